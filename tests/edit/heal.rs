use std::f64::consts::PI;

use brepwright::edit::{self, Edited, Error, RemoveOptions};
use brepwright::topo::{Kind, Model, Shape};
use brepwright::{make, mesh};

use crate::shapes::{plate, turned, walls};
use crate::{Outcome, assert_solid_of, count, records};

fn heal(model: &mut Model, shape: &Shape, radius: f64) -> Result<Edited, Error> {
    let walls = walls(model, shape, radius);
    assert!(!walls.is_empty());
    edit::remove_faces_with(model, shape, walls, &RemoveOptions::default().heal(true))
}

#[test]
fn a_plate_without_its_bore_is_a_box_whose_stale_meshes_are_gone() -> Outcome {
    let mut model = Model::new();
    let plate = plate(&mut model)?;
    assert!(mesh::tessellate(&mut model, &plate)?.failures().is_empty());
    let healed = heal(&mut model, &plate, 1.0)?.into_shape();
    assert_solid_of(&model, &healed, 160.0);
    assert_eq!(
        [Kind::Face, Kind::Wire, Kind::Edge].map(|kind| count(&model, &healed, kind)),
        [6, 6, 12]
    );
    assert_eq!((healed.kind(), records(&model, &healed, "Triangulations")), (Kind::Solid, 4));
    Ok(())
}

#[test]
fn the_floor_of_a_pocket_and_the_top_of_a_boss_go_with_the_wall() -> Outcome {
    for floor in [1.0, 3.0] {
        let mut model = Model::new();
        let part = turned(
            &mut model,
            &[(0.0, 0.0), (3.0, 0.0), (3.0, 2.0), (1.0, 2.0), (1.0, floor), (0.0, floor)],
        )?;
        let healed = heal(&mut model, &part, 1.0)?.into_shape();
        assert_solid_of(&model, &healed, 18.0 * PI);
        assert_eq!((healed.kind(), count(&model, &healed, Kind::Face)), (Kind::Solid, 3));
    }
    Ok(())
}

#[test]
fn closed_pieces_become_solids_or_cavities() -> Outcome {
    let mut model = Model::new();
    let dumbbell = [
        (0.0, 0.0),
        (2.0, 0.0),
        (2.0, 1.0),
        (1.0, 1.0),
        (1.0, 4.0),
        (2.0, 4.0),
        (2.0, 5.0),
        (0.0, 5.0),
    ];
    let bottle = [
        (0.0, 0.0),
        (3.0, 0.0),
        (3.0, 5.0),
        (1.0, 5.0),
        (1.0, 4.0),
        (2.0, 4.0),
        (2.0, 1.0),
        (0.0, 1.0),
    ];
    for (outline, solids, volume) in [(dumbbell, 2, 8.0 * PI), (bottle, 1, 33.0 * PI)] {
        let part = turned(&mut model, &outline)?;
        let healed = heal(&mut model, &part, 1.0)?.into_shape();
        assert_solid_of(&model, &healed, volume);
        assert_eq!(
            [Kind::Solid, Kind::Shell].map(|kind| count(&model, &healed, kind)),
            [solids, 2]
        );
    }
    Ok(())
}

#[test]
fn an_opening_that_is_no_hole_is_refused_by_name() -> Outcome {
    let mut model = Model::new();
    let can = make::cylinder(&mut model, 1.0, 2.0)?;
    let error = heal(&mut model, &can, 1.0).unwrap_err();
    assert!(
        matches!(&error, Error::CannotHeal { face, edge, .. } if face == "Face2" && edge == "Edge1"),
        "{error}"
    );
    Ok(())
}
