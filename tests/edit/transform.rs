use std::f64::consts::PI;

use brepwright::edit::{self, Error};
use brepwright::geom::{Frame, Surface, Transform};
use brepwright::glam::{DVec3, dvec3};
use brepwright::topo::{Face, Fate, Kind, Location, Model, Shape, Vertex};
use brepwright::{make, mesh};

use crate::shapes::{hollow_cube, plate, shift};
use crate::{Outcome, assert_clean, assert_solid_of, count, records};

fn transforms() -> Outcome<[Transform; 4]> {
    let turn = Transform::rotation(DVec3::X, dvec3(1.0, 2.0, 3.0), 1.0)?;
    let mirror = Transform::plane_mirror(DVec3::Y, DVec3::ONE)?;
    Ok([
        turn,
        mirror,
        Transform::scaling(DVec3::Z, 25.4)?,
        turn * Transform::scaling(DVec3::X, -0.1)?,
    ])
}

#[test]
fn scaled_and_mirrored_solids_are_valid_and_face_outwards() -> Outcome {
    let mut model = Model::new();
    let solids = [
        (plate(&mut model)?, 160.0 - 2.0 * PI),
        (hollow_cube(&mut model)?, 64.0 - 4.0 / 3.0 * PI),
        (make::cone(&mut model, 2.0, 0.0, 3.0)?, 4.0 * PI),
        (make::torus(&mut model, 3.0, 1.0)?, 6.0 * PI * PI),
    ];
    for (solid, volume) in solids {
        mesh::tessellate(&mut model, &solid)?;
        for transform in transforms()? {
            let edited = edit::transform(&mut model, &solid, &transform)?;
            let size = transform.scale().abs();
            assert_solid_of(&model, edited.shape(), volume * size * size * size);
            assert_eq!(
                records(&model, edited.shape(), "Triangulations"),
                count(&model, &solid, Kind::Face)
            );
            for old in model.subshapes::<Vertex>(&solid)? {
                let new = &edited.history().follow(&old)[0];
                assert!(model.point(new)?.distance(transform.point(model.point(&old)?)) < 1e-11);
            }
            let face = model.face(&solid, 1)?;
            assert_eq!(edited.history().follow(&face), [model.face(edited.shape(), 1)?]);
        }
    }
    Ok(())
}

#[test]
fn transforming_keeps_instances_and_flattening_dissolves_them() -> Outcome {
    let mut model = Model::new();
    let can = make::cylinder(&mut model, 1.0, 1.0)?;
    let step = shift(3.0 * DVec3::X);
    let row =
        make::compound(&mut model, [can.clone(), can.moved(&step), can.moved(&step.pow(2)?)])?;
    let larger =
        edit::transform(&mut model, &row, &Transform::scaling(DVec3::ZERO, -2.0)?)?.into_shape();
    assert_solid_of(&model, &larger, 24.0 * PI);
    assert_eq!(
        (records(&model, &larger, "TShapes"), records(&model, &larger, "Locations")),
        (14, 2)
    );

    let flat = edit::flatten(&mut model, &row)?;
    assert_solid_of(&model, flat.shape(), 3.0 * PI);
    assert_eq!(
        (records(&model, flat.shape(), "TShapes"), records(&model, flat.shape(), "Locations")),
        (40, 0)
    );
    assert_eq!(flat.history().fate(&can), Some(Fate::Kept));
    assert_eq!(model.subshapes::<Face>(flat.shape())?.len(), 9);
    Ok(())
}

#[test]
fn flattening_repairs_scaled_and_mirrored_locations() -> Outcome {
    let mut model = Model::new();
    let cone = make::cone(&mut model, 2.0, 0.0, 3.0)?;
    for transform in transforms()? {
        let (placed, size) =
            (Shape::from(cone.moved(&Location::new(transform))), transform.scale().abs());
        let outward = if transform.is_mirror() { placed.reversed() } else { placed.clone() };
        for shape in [placed, outward] {
            let flat = edit::flatten(&mut model, &shape)?.into_shape();
            assert_solid_of(&model, &flat, 4.0 * PI * size * size * size);
        }
    }
    Ok(())
}

#[test]
fn tolerances_cover_the_rounding_of_a_plane_whose_origin_is_far_away() -> Outcome {
    let mut model = Model::new();
    let outline = make::polygon(&mut model, &[DVec3::ZERO, DVec3::X, DVec3::Y])?;
    let plane = model.insert(Surface::plane(Frame::new(dvec3(0.0, 1e10, 0.0), DVec3::Z)?));
    let mut builder = model.builder();
    let face = builder.make_face();
    builder.set_surface(&face, plane, 1e-7)?;
    builder.add(&face, &outline)?;
    for transform in transforms()? {
        let moved = edit::transform(&mut model, &face, &transform)?;
        assert_clean(&model, moved.shape());
    }
    Ok(())
}

#[test]
fn a_shape_cannot_shrink_into_its_tolerance_or_overflow() -> Outcome {
    let mut model = Model::new();
    let cube = make::cuboid(&mut model, DVec3::ONE)?;
    let tiny = edit::transform(&mut model, &cube, &Transform::scaling(DVec3::ZERO, 1e-12)?);
    assert!(matches!(tiny, Err(Error::TooSmall { .. })));
    let far = model.builder().make_vertex(DVec3::splat(1e90), 0.0)?;
    let huge = Transform::scaling(DVec3::ZERO, 1e90)?;
    assert!(matches!(
        edit::transform(&mut model, &far, &(huge * huge * huge)),
        Err(Error::Geometry(_))
    ));
    Ok(())
}
