//! Which edges are joined, and which are not.

use std::f64::consts::TAU;

use brepwright::glam::{DVec3, dvec3};
use brepwright::topo::{Edge, Fate, Kind, Model, Shape};
use brepwright::{edit, make};

use crate::pieces::*;

fn jittered(faces: &[Shape], by: f64) -> Outcome<Vec<Shape>> {
    let step = |n: f64| dvec3(libm::sin(n), libm::cos(3.0 * n), libm::sin(7.0 * n + 1.0));
    let moved = |(index, face)| shifted(face, step(index as f64).normalize() * by);
    faces.iter().enumerate().map(moved).collect()
}

#[test]
fn a_cube_closes_without_gaining_tolerance() -> Outcome {
    let model = &mut Model::new();
    let faces = cube(model, DVec3::ZERO, 2.0)?;
    let sewn = sew(model, &faces)?;
    assert_eq!((sewn.shape().kind(), counts(model, sewn.shape())), (Kind::Solid, [6, 12, 8]));
    assert_solids(model, sewn.shape(), &[8.0]);
    assert_eq!(largest_tolerance(model, sewn.shape()), 1e-7);
    assert!(sewn.free_edges().is_empty() && sewn.non_manifold_edges().is_empty());
    Ok(())
}

#[test]
fn gaps_close_within_the_tolerance_only_and_set_the_new_tolerances() -> Outcome {
    let model = &mut Model::new();
    let faces = jittered(&cube(model, DVec3::ZERO, 2.0)?, 1e-3)?;
    assert_eq!(sew(model, &faces)?.free_edges().len(), 24);
    let sewn = sew_within(model, &faces, 0.1)?;
    assert_solids_within(model, sewn.shape(), &[8.0], 1e-2);
    assert!(largest_tolerance(model, sewn.shape()) < 2.2e-3);
    Ok(())
}

#[test]
fn tolerances_of_their_own_bridge_gaps() -> Outcome {
    let model = &mut Model::new();
    let faces = jittered(&cube(model, DVec3::ZERO, 2.0)?, 1e-3)?;
    for face in &faces {
        for edge in model.subshapes::<Edge>(face)? {
            model.builder().update_tolerance(&edge, 1.1e-3)?;
        }
    }
    let sewn = sew(model, &faces)?;
    assert_solids_within(model, sewn.shape(), &[8.0], 1e-2);
    Ok(())
}

#[test]
fn features_smaller_than_the_tolerance_survive() -> Outcome {
    let model = &mut Model::new();
    let plate = prism(model, &square([0.0; 2], 1.0), [0.0, 1e-3])?;
    for tolerance in [1e-2, 10.0, 1e300] {
        let sewn = sew_within(model, &plate, tolerance)?;
        assert_eq!(counts(model, sewn.shape()), [6, 12, 8]);
        assert_solids(model, sewn.shape(), &[1e-3]);
    }
    Ok(())
}

#[test]
fn a_short_edge_without_a_partner_goes() -> Outcome {
    let model = &mut Model::new();
    let mut faces = cube(model, DVec3::ZERO, 1.0)?;
    let clipped = [[1e-4, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0], [0.0, 1e-4]];
    faces[5] = polygon(model, &at_height(&clipped, 1.0))?;
    let short = model.edge(&faces[5], 5)?;
    let sewn = sew_within(model, &faces, 1e-3)?;
    assert_eq!(counts(model, sewn.shape()), [6, 12, 8]);
    assert_solids_within(model, sewn.shape(), &[1.0], 1e-3);
    assert_eq!(sewn.history().fate(&short), Some(Fate::Deleted));
    Ok(())
}

#[test]
fn a_sliver_is_not_collapsed() -> Outcome {
    let model = &mut Model::new();
    let sliver = [[0.0, 0.0], [1.0, -1e-4], [1.0, 1e-4]];
    let above = [[0.0, 0.0], [1.0, 1e-4], [1.0, 1.0]];
    let below = [[0.0, 0.0], [1.0, -1.0], [1.0, -1e-4]];
    let faces = [sliver, above, below].map(|own| polygon(model, &at_height(&own, 0.0)).unwrap());
    let sewn = sew_within(model, &faces, 1e-2)?;
    assert_eq!((sewn.shape().kind(), counts(model, sewn.shape())), (Kind::Shell, [3, 7, 5]));
    Ok(())
}

#[test]
fn edges_are_cut_at_t_junctions() -> Outcome {
    let model = &mut Model::new();
    let mut faces = cube(model, DVec3::ZERO, 3.0)?;
    let long = model.edge(&faces[0], 3)?;
    faces.pop();
    for [left, right] in [[0.0, 1.0], [1.0, 2.0], [2.0, 3.0]] {
        let strip = [[left, 0.0], [right, 0.0], [right, 3.0], [left, 3.0]];
        faces.push(polygon(model, &at_height(&strip, 3.0))?);
    }
    let sewn = sew(model, &faces)?;
    assert_eq!(counts(model, sewn.shape()), [8, 18, 12]);
    assert_solids(model, sewn.shape(), &[27.0]);
    assert_eq!(sewn.history().follow(&long).len(), 3);

    let sewn = sew_within(model, &jittered(&faces, 1e-3)?, 3e-3)?;
    assert_eq!(counts(model, sewn.shape()), [8, 18, 12]);
    Ok(())
}

#[test]
fn staggered_edges_share_their_overlap_and_a_touch_cuts_nothing() -> Outcome {
    let model = &mut Model::new();
    let brick = polygon(model, &at_height(&square([0.0; 2], 2.0), 0.0))?;
    let next = polygon(model, &at_height(&square([1.0, 2.0], 2.0), 0.0))?;
    let sewn = sew(model, &[brick.clone(), next])?;
    assert_eq!((counts(model, sewn.shape()), sewn.free_edges().len()), ([2, 9, 8], 8));

    let tip = polygon(model, &at_height(&[[1.0, 2.0], [2.0, 3.0], [0.0, 3.0]], 0.0))?;
    assert_eq!(sew(model, &[brick.clone(), tip])?.history().fate(&brick), Some(Fate::Kept));
    Ok(())
}

#[test]
fn a_fin_stays_free_and_is_reported() -> Outcome {
    let model = &mut Model::new();
    let fin = polygon(model, &[DVec3::ZERO, DVec3::Z, dvec3(1.0, -0.2, 0.5)])?;
    let faces = [vec![fin.clone()], cube(model, DVec3::ZERO, 1.0)?].concat();
    let sewn = sew(model, &faces)?;
    assert_solids(model, sewn.shape(), &[1.0]);
    assert_eq!(sewn.history().fate(&fin), Some(Fate::Kept));
    assert_eq!((sewn.free_edges().len(), sewn.non_manifold_edges().len()), (3, 2));
    Ok(())
}

#[test]
fn cubes_that_touch_stay_apart() -> Outcome {
    for corner in [DVec3::ONE, dvec3(1.0, 1.0, 0.0), DVec3::X] {
        let model = &mut Model::new();
        let faces = [cube(model, DVec3::ZERO, 1.0)?, cube(model, corner, 1.0)?].concat();
        let sewn = sew(model, &faces)?;
        assert_solids(model, sewn.shape(), &[1.0, 1.0]);
        assert_eq!(sewn.non_manifold_edges().is_empty(), corner == DVec3::ONE);
    }
    Ok(())
}

#[test]
fn a_block_of_cubes_comes_apart_into_its_cells() -> Outcome {
    let model = &mut Model::new();
    let mut faces = Vec::new();
    for index in 0..27 {
        let corner = DVec3::from([1, 3, 9].map(|stride| f64::from(index / stride % 3)));
        faces.extend(cube(model, corner, 1.0)?);
    }
    let mixed = (0..faces.len()).map(|n| (n, &faces[n * 37 % faces.len()]));
    let mixed: Vec<_> =
        mixed.map(|(n, face)| if n % 3 == 0 { face.reversed() } else { face.clone() }).collect();
    let sewn = sew(model, &mixed)?;
    assert_solids(model, sewn.shape(), &[1.0; 27]);
    Ok(())
}

#[test]
fn a_doubled_face_makes_no_solid() -> Outcome {
    let model = &mut Model::new();
    let faces = [(); 2].map(|()| polygon(model, &[DVec3::ZERO, DVec3::X, DVec3::Y]).unwrap());
    let sewn = sew(model, &faces)?;
    assert_solids(model, sewn.shape(), &[]);
    Ok(())
}

#[test]
fn a_moebius_strip_is_left_open_at_one_edge() -> Outcome {
    let model = &mut Model::new();
    let rung = |step: u32| {
        let angle = TAU * f64::from(step) / 12.0;
        let out = dvec3(libm::cos(angle), libm::sin(angle), 0.0);
        let across = out * libm::cos(angle / 2.0) + DVec3::Z * libm::sin(angle / 2.0);
        [5.0 * out - across, 5.0 * out + across]
    };
    let mut faces = Vec::new();
    for ([a, b], [c, d]) in (0..12).map(|step| (rung(step), rung(step + 1))) {
        faces.extend([polygon(model, &[a, b, c])?, polygon(model, &[b, c, d])?]);
    }
    let sewn = sew(model, &faces)?;
    assert_eq!(sewn.shape().kind(), Kind::Shell);
    assert_eq!((sewn.non_orientable_edges().len(), sewn.free_edges().len()), (2, 26));
    assert!(sewn.non_orientable_edges().iter().all(|edge| sewn.free_edges().contains(edge)));
    Ok(())
}

#[test]
fn a_tolerance_that_is_no_distance_is_refused() -> Outcome {
    let model = &mut Model::new();
    let ball = make::sphere(model, 1.0)?;
    for tolerance in [-1.0, f64::NAN, f64::INFINITY] {
        let sewn = edit::sew_with(model, &ball, &edit::SewOptions::default().tolerance(tolerance));
        assert!(matches!(sewn, Err(edit::Error::InvalidArgument { .. })));
    }
    Ok(())
}
