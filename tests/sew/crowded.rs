//! Parts whose boxes nearly all overlap, which are searched in other ways than small ones.

use std::f64::consts::{PI, TAU};

use brepwright::geom::Transform;
use brepwright::glam::{DVec3, dvec3};
use brepwright::topo::{Location, Model, Shape, Solid};
use brepwright::{edit, make, measure};

use crate::pieces::*;

#[test]
fn concentric_walls_are_capped_in_pairs_and_a_cavity_finds_its_ring() -> Outcome {
    let model = &mut Model::new();
    let mut parts: Vec<Shape> = Vec::new();
    for radius in 1..=48 {
        let can = make::cylinder(model, radius.into(), 1.0)?;
        parts.push(model.face(&can, 1)?.into());
    }
    let block = make::cuboid(model, DVec3::splat(0.25))?;
    // In the ring between 39 and 40, and in the gap beside it.
    for x in [39.3, 40.3] {
        parts.push(shifted(&model.shell(&block, 1)?.into(), dvec3(x, 0.0, 0.3))?);
    }
    let tilt = Location::new(Transform::rotation(DVec3::ZERO, dvec3(1.0, 2.0, 0.0), 0.7)?);
    let walls = make::compound(model, &parts)?.moved(&tilt);
    let capped = edit::cap(model, &walls)?;

    let solids = model.subshapes::<Solid>(capped.shape())?;
    let mut volumes: Vec<f64> =
        solids.iter().map(|solid| measure::volume(model, solid).unwrap()).collect();
    volumes.sort_by(f64::total_cmp);
    let small = 0.25 * 0.25 * 0.25;
    let ring = |outer: i32| PI * f64::from(2 * outer - 1) - if outer == 40 { small } else { 0.0 };
    let expected: Vec<f64> = std::iter::once(small).chain((2..=48).step_by(2).map(ring)).collect();
    assert_eq!(volumes.len(), expected.len());
    assert!(volumes.iter().zip(&expected).all(|(a, b)| (a - b).abs() < 1e-6), "{volumes:?}");
    Ok(())
}

#[test]
fn an_opening_among_a_fan_of_loose_triangles_is_the_only_one_capped() -> Outcome {
    let model = &mut Model::new();
    let rim = |step: i32| {
        let (sin, cos) = libm::sincos(TAU * f64::from(step) / 300.0);
        dvec3(100.0 * cos, 100.0 * sin, 0.0)
    };
    let mut parts = Vec::new();
    for step in 0..300 {
        parts.push(polygon(model, &[rim(step), rim(step + 1), dvec3(0.0, 0.0, 100.0)])?);
    }
    let can = make::cylinder(model, 2.0, 3.0)?;
    parts.push(model.face(&can, 1)?.into());
    let loose = make::compound(model, &parts)?;
    let capped = edit::cap(model, &loose)?;
    assert!(capped.openings().is_empty());
    assert_solids(model, capped.shape(), &[12.0 * PI]);
    Ok(())
}

#[test]
fn a_long_slanted_edge_is_cut_at_each_of_many_junctions() -> Outcome {
    let model = &mut Model::new();
    let slanted = |[x, y]: [f64; 2]| dvec3(x - y, x + y, 0.0);
    let mut faces =
        vec![polygon(model, &[[0.0, -1.0], [150.0, -1.0], [150.0, 0.0], [0.0, 0.0]].map(slanted))?];
    for x in 0..150 {
        faces.push(polygon(model, &square([x.into(), 0.0], 1.0).map(slanted))?);
    }
    let sewn = sew(model, &faces)?;
    assert_eq!(sewn.free_edges().len(), 3 + 150 + 2);
    Ok(())
}
