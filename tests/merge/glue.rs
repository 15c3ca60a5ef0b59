//! `glue`.

use std::f64::consts::PI;

use brepwright::edit::{self, GlueOptions};
use brepwright::geom::Transform;
use brepwright::glam::DVec3;
use brepwright::topo::{Kind, Location, Model, Shape};
use brepwright::{make, mesh};

use crate::{Outcome, assert_is, block, count, problem, shift};

#[test]
fn two_boxes_share_a_face_to_which_the_history_leads() -> Outcome {
    let model = &mut Model::new();
    let boxes = problem(model, "touching-boxes.brep")?;
    mesh::tessellate(model, &boxes)?;
    let glued = edit::glue(model, &boxes)?;
    assert_is(model, glued.shape(), [11, 20, 12], brepwright::measure::volume(model, &boxes)?);
    assert_eq!(
        (count(model, glued.shape(), Kind::Solid), glued.shared().len(), glued.overlaps().len()),
        (2, 1, 0)
    );
    let follow = |number| glued.history().follow_one(&model.face(&boxes, number).unwrap()).unwrap();
    let sides =
        Vec::from_iter((1..=12).map(follow).filter(|face| face.is_same(&glued.shared()[0])));
    assert_eq!(sides, [sides[0].clone(), sides[0].reversed()]);
    assert_eq!(edit::glue(model, glued.shape())?.shape(), glued.shape());
    Ok(())
}

#[test]
fn a_lattice_of_instances_becomes_conformal() -> Outcome {
    let model = &mut Model::new();
    let cube = block(model, [1.0; 3], [0.0; 3])?;
    let cells =
        (0..27).map(|cell| cube.moved(&shift([cell % 3, cell / 3 % 3, cell / 9].map(f64::from))));
    let lattice = make::compound(model, cells)?;
    let glued = edit::glue(model, &lattice)?;
    assert_is(model, glued.shape(), [108, 144, 64], 27.0);
    assert!(glued.overlaps().is_empty());
    Ok(())
}

#[test]
fn circles_that_start_in_different_places_are_cut() -> Outcome {
    let model = &mut Model::new();
    let can = Shape::from(make::cylinder(model, 1.0, 2.0)?);
    let turned = Location::new(Transform::rotation(DVec3::ZERO, DVec3::Z, 1.0)?);
    let stack = make::compound(model, [can.moved(&turned).moved(&shift(DVec3::Z * 2.0)), can])?;
    let glued = edit::glue(model, &stack)?;
    assert_is(model, glued.shape(), [5, 6, 4], 4.0 * PI);
    Ok(())
}

#[test]
fn a_gap_is_closed_only_within_the_tolerance() -> Outcome {
    let model = &mut Model::new();
    let pair = [block(model, [1.0; 3], [0.0; 3])?, block(model, [1.0; 3], [1.0001, 0.0, 0.0])?];
    let pair = make::compound(model, pair)?;
    assert_eq!(edit::glue(model, &pair)?.shape(), &*pair);
    let glued = edit::glue_with(model, &pair, &GlueOptions::default().tolerance(1e-3))?;
    assert_eq!(count(model, glued.shape(), Kind::Face), 11);
    let edge = model.edge(&glued.shared()[0], 1)?;
    let tolerance = model.tolerance(&edge)?;
    assert!(tolerance < 2e-4 && brepwright::check::is_valid(model, glued.shape())?, "{tolerance}");
    Ok(())
}

#[test]
fn faces_that_overlap_in_part_are_reported_and_left() -> Outcome {
    let model = &mut Model::new();
    for (size, at, overlaps) in [
        ([1.0, 1.0, 1.0], [4.0, 0.0, 1.0], 1),
        ([10.0, 1.0, 1.0], [0.1, 0.0, 1.0], 1),
        ([0.5, 20.0, 1.0], [1.0, -3.0, 1.0], 1),
        ([10.0, 1.0, 1.0], [0.0, 1.0, 1.0], 0),
        ([10.0, 1.0, 1.0], [0.0, 0.0, 0.0], 0),
    ] {
        let pair = [block(model, [10.0, 1.0, 1.0], [0.0; 3])?, block(model, size, at)?];
        let pair = make::compound(model, pair)?;
        let glued = edit::glue(model, &pair)?;
        assert_eq!(
            (glued.shape(), glued.overlaps().len()),
            (&*pair, overlaps),
            "{size:?} at {at:?}"
        );
    }
    Ok(())
}

#[test]
#[cfg(feature = "cli")]
fn the_commands_write_the_result_and_name_what_they_left() -> Outcome {
    use crate::common::command::run;
    let (model, folder) = (&mut Model::new(), tempfile::tempdir()?);
    let stack = [block(model, [2.0; 3], [0.0; 3])?, block(model, [1.0; 3], [0.0, 0.0, 2.0])?];
    let stack = Shape::from(make::compound(model, stack)?);
    for (name, shape) in
        [("stack.brep", stack), ("split.brep", problem(model, "split-edges.brep")?)]
    {
        brepwright::brep::write_file(folder.path().join(name), model, &shape)?;
    }
    let (status, _, message) = run(&folder, "glue stack.brep -o out.brep");
    assert!(status == 0 && message.contains("only in part: Face6 with Face11"), "{message}");
    assert_eq!(
        run(&folder, "merge-faces split.brep -o out.brep"),
        (0, String::new(), String::new())
    );
    assert!(run(&folder, "info out.brep").1.contains("edge 15"));
    Ok(())
}
