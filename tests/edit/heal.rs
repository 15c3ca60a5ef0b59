use std::f64::consts::PI;

use brepwright::edit::{self, Edited, Error, RemoveOptions};
use brepwright::glam::DVec3;
use brepwright::topo::{Face, Kind, Model, Shape};
use brepwright::{make, measure, mesh};

use crate::shapes::{plate, stacked_tubes, turned, walls};
use crate::{Outcome, assert_solid_of, count, records};

/// A hollow body with a neck of radius 1, as (radius, height).
const BOTTLE: [(f64, f64); 8] = [
    (0.0, 0.0),
    (3.0, 0.0),
    (3.0, 5.0),
    (1.0, 5.0),
    (1.0, 4.0),
    (2.0, 4.0),
    (2.0, 1.0),
    (0.0, 1.0),
];

fn heal(model: &mut Model, shape: &Shape, radius: f64) -> Result<Edited, Error> {
    let walls = walls(model, shape, radius);
    assert!(!walls.is_empty());
    edit::remove_faces_with(model, shape, walls, &RemoveOptions::default().heal(true))
}

#[test]
fn a_plate_without_its_bore_is_a_box_whose_stale_meshes_are_gone() -> Outcome {
    let mut model = Model::new();
    let plate = plate(&mut model)?;
    mesh::tessellate(&mut model, &plate)?;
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
    for (outline, solids, volume) in [(dumbbell, 2, 8.0 * PI), (BOTTLE, 1, 33.0 * PI)] {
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
        matches!(&error, Error::CannotHeal { name, edge_name, .. } if format!("{name} {edge_name}") == "Face2 Edge1"),
        "{error}"
    );
    Ok(())
}

#[test]
fn a_body_that_is_open_elsewhere_is_not_taken_for_a_boss() -> Outcome {
    let mut model = Model::new();
    let bottle = turned(&mut model, &BOTTLE)?;
    let neck = walls(&model, &bottle, 1.0).remove(0);
    // The bottom is apart from the neck, and the top touches it, so that only the cavity would be left.
    for side in [-DVec3::Z, DVec3::Z] {
        let other = measure::select::<Face>(&model, &bottle).furthest_along(side).one()?;
        let healed = edit::remove_faces_with(
            &mut model,
            &bottle,
            [neck.clone(), other],
            &RemoveOptions::default().heal(true),
        );
        assert!(matches!(healed, Err(Error::CannotHeal { .. })), "{side}");
    }
    Ok(())
}

#[test]
fn a_bore_through_two_solids_that_share_a_face_goes_from_both_or_neither() -> Outcome {
    let mut model = Model::new();
    let stack = stacked_tubes(&mut model)?;
    let half = walls(&model, &stack, 1.0).remove(0);
    let refused =
        edit::remove_faces_with(&mut model, &stack, [half], &RemoveOptions::default().heal(true));
    assert!(matches!(refused, Err(Error::CannotHeal { .. })));
    let healed = heal(&mut model, &stack, 1.0)?.into_shape();
    assert_solid_of(&model, &healed, 36.0 * PI);
    Ok(())
}

#[test]
fn a_solid_that_was_opened_beside_a_shared_face_is_capped() -> Outcome {
    let mut model = Model::new();
    let stack = stacked_tubes(&mut model)?;
    let side = measure::select::<Face>(&model, &stack).furthest_along(DVec3::Z).one()?;
    let opened = edit::remove_faces(&mut model, &stack, [side])?.into_shape();
    assert_eq!(count(&model, &opened, Kind::Solid), 1);
    let capped = edit::cap(&mut model, &opened)?;
    assert_solid_of(&model, capped.shape(), 32.0 * PI);
    Ok(())
}

#[test]
fn every_floor_of_a_stepped_pocket_goes_with_the_walls() -> Outcome {
    let mut model = Model::new();
    let outline = [
        (0.0, 0.0),
        (3.0, 0.0),
        (3.0, 3.0),
        (2.0, 3.0),
        (2.0, 2.0),
        (1.0, 2.0),
        (1.0, 1.0),
        (0.0, 1.0),
    ];
    let part = turned(&mut model, &outline)?;
    let both = [1.0, 2.0].map(|radius| walls(&model, &part, radius)).concat();
    let healed =
        edit::remove_faces_with(&mut model, &part, both, &RemoveOptions::default().heal(true))?;
    assert_solid_of(&model, healed.shape(), 27.0 * PI);
    Ok(())
}
