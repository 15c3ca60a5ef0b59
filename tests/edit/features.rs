//! Holes, pockets and bosses: what they refuse, and that healing undoes them. Their sizes are in `tests/make/cases`.

use brepwright::edit::{self, Edited, Error, RemoveOptions};
use brepwright::geom::Frame;
use brepwright::glam::{DVec2, DVec3, dvec3};
use brepwright::topo::{Face, Model, Shape};
use brepwright::{check, make, measure};
use proptest::prelude::*;

use crate::Outcome;
use crate::shapes::{circle, hollow_cube, plate};

#[track_caller]
fn assert_refused(result: Result<Edited, Error>, words: &str) {
    let message = result.unwrap_err().to_string();
    assert!(message.contains(words), "{message:?} lacks {words:?}");
}

#[test]
fn what_is_in_the_way_is_named() -> Outcome {
    let m = &mut Model::new();
    let (plate, down) = (plate(m)?, DVec3::NEG_Z);
    let top = measure::select::<Face>(m, &plate).furthest_along(DVec3::Z).one()?;
    for (x, y, radius) in [(0.5, 4.0, 1.0), (7.0, 2.0, 1.5), (5.01, 2.0, 1.0), (1.0, 4.0, 1.0)] {
        let profile = circle(m, dvec3(x, y, 2.0), radius)?;
        assert_refused(edit::hole(m, &plate, &top, &profile, down), ": Edge");
        assert_refused(edit::imprint(m, &plate, &top, &profile, down), ": Edge");
    }
    let (profile, aside) =
        (circle(m, dvec3(3.0, 4.0, 2.0), 1.0)?, circle(m, dvec3(30.0, 4.0, 2.0), 1.0)?);
    assert_refused(edit::pocket(m, &plate, &top, &profile, down, 2.0), "Face6 is in the way");
    assert_refused(edit::hole(m, &plate, &top, &profile, dvec3(-1.5, 0.0, -1.0)), "is in the way");
    assert_refused(edit::pocket(m, &plate, &top, &profile, -down, 1.0), "points into the material");
    assert_refused(edit::boss(m, &plate, &top, &aside, -down, 1.0), "Face7 is not reached");
    assert_refused(edit::boss(m, &plate, &top, &profile, DVec3::X, 1.0), "profile's normal");
    assert_refused(edit::boss(m, &plate, &top, &profile, -down, f64::NAN), "height");

    let (cube, around) = (hollow_cube(m)?, circle(m, dvec3(1.2, 2.0, 4.0), 0.5)?);
    let top = m.face(&cube, 6)?;
    assert_refused(edit::pocket(m, &cube, &top, &around, down, 3.0), "Face7 is in the way");
    let (ball, wide) = (make::sphere(m, 1.0)?, circle(m, DVec3::X * 0.6, 0.5)?);
    let face = m.face(&ball, 1)?;
    assert_refused(edit::hole(m, &ball, &face, &wide, down), "does not lie all the way under");
    Ok(())
}

proptest! {
    #![proptest_config(crate::common::seeded(17, 18))]

    #[test]
    fn healing_a_feature_gives_the_old_solid_back(
        (which, form, is_round) in (0..3_usize, 0..3_usize, any::<bool>()),
        angle in prop_oneof![Just(0.0), 0.0..6.0],
    ) {
        let m = &mut Model::new();
        let solid: Shape = match which {
            0 => make::cylinder(m, 5.0, 8.0)?,
            1 => make::sphere(m, 6.0)?,
            _ => make::cone(m, 6.0, 4.0, 8.0)?,
        }
        .into();
        let out = DVec2::from_angle(angle).extend(0.0);
        let frame = Frame::from_z_and_x(dvec3(0.0, 0.0, 3.0), out, DVec3::Z)?;
        let corners = [DVec3::X, DVec3::Y, dvec3(-1.0, -1.0, 0.0)].map(|corner| frame.to_world(corner));
        let profile = if is_round { make::circle(m, frame, 1.0)? } else { make::polygon(m, &corners)? };
        let wall = m.face(&solid, 1)?;
        let edited = match form {
            0 => edit::hole(m, &solid, &wall, &profile, -out)?,
            1 => edit::pocket(m, &solid, &wall, &profile, -out, 2.0)?,
            _ => edit::boss(m, &solid, &wall, &profile, out, 2.0)?,
        };
        let added = edited.history().created().iter().filter_map(|new| new.cast::<Face>().ok());
        let healed = edit::remove_faces_with(m, edited.shape(), added, &RemoveOptions::default().heal(true))?;
        let [before, after] = [&solid, healed.shape()].map(|shape| measure::volume(m, shape).unwrap());
        prop_assert!(check::is_valid(m, healed.shape())? && (after / before - 1.0).abs() < 1e-7);
        prop_assert_eq!(m.subshapes::<Face>(healed.shape())?.len(), m.subshapes::<Face>(&solid)?.len());
    }
}

#[test]
fn a_scaled_mirror_image_takes_a_hole() -> Outcome {
    let m = &mut Model::new();
    let image = brepwright::geom::Transform::scaling(DVec3::ZERO, -2.0)?;
    let cube = make::cuboid(m, DVec3::splat(5.0))?.moved(&brepwright::topo::Location::new(image));
    let (top, profile) = (m.face(&cube, 5)?, circle(m, dvec3(-5.0, -5.0, 0.0), 1.0)?);
    let drilled = edit::hole(m, &cube, &top, &profile, DVec3::NEG_Z)?;
    assert!(check::is_valid(m, drilled.shape())?);
    assert_eq!(m.stored_children(drilled.history().follow_one(&top)?.as_ref())?.len(), 2);
    let volume = measure::volume(m, drilled.shape())?;
    assert!((volume - (1000.0 - 10.0 * std::f64::consts::PI)).abs() < 1e-6, "{volume}");
    Ok(())
}

#[test]
fn an_opening_with_steep_corners_is_filled() -> Outcome {
    let m = &mut Model::new();
    let cube = make::cuboid(m, DVec3::splat(10.0))?;
    let neighbours = [m.face(&cube, 2)?, m.face(&cube, 6)?];
    let opened = edit::remove_faces(m, &cube, neighbours)?.into_shape();
    let filled = edit::cap_with(m, &opened, &edit::CapOptions::default().fill(true))?;
    assert!(filled.openings().is_empty() && check::is_valid(m, filled.shape())?);
    // Between the wedge under the opening's diagonal and the whole cube.
    assert!((600.0..900.0).contains(&measure::volume(m, filled.shape())?));
    Ok(())
}

#[test]
fn only_the_scaled_body_of_an_assembly_is_flattened() -> Outcome {
    let m = &mut Model::new();
    let half = brepwright::geom::Transform::scaling(dvec3(40.0, 0.0, 0.0), 0.5)?;
    let cube = make::cuboid(m, DVec3::splat(10.0))?;
    let small = cube.moved(&brepwright::topo::Location::new(half));
    let (both, top) = (make::compound(m, [cube.clone(), small.clone()])?, m.face(&small, 6)?);
    let profile = circle(m, dvec3(22.5, 2.5, 5.0), 1.0)?;
    let drilled = edit::hole(m, &both, &top, &profile, DVec3::NEG_Z)?;
    assert_eq!(drilled.history().follow_one(&cube)?, cube);
    let volume = measure::volume(m, drilled.shape())?;
    assert!((volume - (1125.0 - 5.0 * std::f64::consts::PI)).abs() < 1e-6, "{volume}");

    let (wide, before) = (circle(m, dvec3(22.5, 2.5, 5.0), 3.0)?, m.tshape_count());
    let refusal = edit::hole(m, &both, &top, &wide, DVec3::NEG_Z).unwrap_err();
    let Error::CannotPlace { shape: culprit, .. } = refusal else { panic!("{refusal}") };
    assert!(m.subshapes::<Shape>(&small)?.iter().any(|part| part.is_same(&culprit)));
    assert_eq!(m.tshape_count(), before);

    let opened = edit::remove_faces(m, &both, [top])?.into_shape();
    let capped = edit::cap(m, &opened)?;
    assert_eq!(capped.history().follow_one(&cube)?, cube);
    assert!(check::is_valid(m, capped.shape())?);
    assert!((measure::volume(m, capped.shape())? - 1125.0).abs() < 1e-6);
    Ok(())
}
