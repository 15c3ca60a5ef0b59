//! Faces that have only a surface and their real boundaries.

use std::f64::consts::{PI, TAU};

use brepwright::geom::{Curve, Curve2d, Frame, Frame2d, Knots, Surface};
use brepwright::glam::{DVec2, DVec3, dvec2, dvec3};
use brepwright::measure::{area, volume};
use brepwright::topo::{Edge, Model, Wire};
use brepwright::{make, repair};

use crate::common::Outcome;
use crate::support::{
    assert_close, closed, counts, face, largest_tolerance, mended, read, ring, solid, wire,
};

const X: DVec3 = DVec3::X;
const Z: DVec3 = DVec3::Z;

/// A clockwise circle in (u,v), of which only the 3D curve is kept.
fn hole(model: &mut Model, surface: &Surface, centre: DVec2, radius: f64) -> Outcome<Wire> {
    let circle =
        Curve2d::circle(Frame2d::from_axes(centre, dvec2(0.6, 0.8), dvec2(0.8, -0.6))?, radius)?;
    let drawn = make::edge_on_surface(model, surface.clone(), circle, (0.0, TAU))?;
    let curve = model.curve(&drawn)?.ok_or("no curve")?.stored_geometry().clone();
    closed(model, curve)
}

#[test]
fn the_sample_files_get_their_seam_and_pcurves() -> Outcome {
    let (mut model, can) = read("problems/cylinder-without-seam.brep")?;
    let can = mended(&mut model, &can).into_shape();
    assert_eq!(counts(&model, &can), [3, 3, 2]);
    assert_close(volume(&model, &can)?, 2000.0 * PI);

    let (mut model, wall) = read("problems/curved-face-without-pcurves.brep")?;
    let wall = mended(&mut model, &wall).into_shape();
    assert_eq!(counts(&model, &wall), [1, 4, 4]);
    assert_close(area(&model, &wall)?, 100.0 * PI);
    Ok(())
}

#[test]
fn a_closed_surface_without_wires_gets_its_seams() -> Outcome {
    let ball = (Surface::sphere(Frame::XYZ, 2.0)?, [1, 3, 2], 32.0 / 3.0 * PI);
    let torus = (Surface::torus(Frame::XYZ, 3.0, 1.0)?, [1, 2, 1], 6.0 * PI * PI);
    for (surface, parts, expected) in [ball, torus] {
        let mut model = Model::new();
        let skin = face(&mut model, surface, &[])?;
        let body = solid(&mut model, &[&[skin]])?;
        let body = mended(&mut model, &body).into_shape();
        assert_eq!(counts(&model, &body), parts);
        assert_close(volume(&model, &body)?, expected);
    }
    Ok(())
}

#[test]
fn a_cone_reaches_its_apex_whichever_way_its_rim_runs() -> Outcome {
    for axis in [Z, -Z] {
        let mut model = Model::new();
        let rim = ring(&mut model, DVec3::ZERO, axis, DVec3::Y, 3.0)?;
        let mantle = face(
            &mut model,
            Surface::cone(Frame::XYZ, 3.0, -libm::atan(0.75))?,
            std::slice::from_ref(&rim),
        )?;
        let base = face(&mut model, Surface::plane(Frame::XYZ), &[rim])?;
        let cone = solid(&mut model, &[&[mantle, base]])?;
        let cone = mended(&mut model, &cone).into_shape();
        assert_eq!(counts(&model, &cone), [2, 3, 2]);
        assert_close(volume(&model, &cone)?, 12.0 * PI);
        assert_eq!(largest_tolerance(&model, &cone), 1e-7);
    }
    Ok(())
}

#[test]
fn a_seam_between_vertices_that_do_not_line_up_cuts_an_edge_in_its_neighbour_too() -> Outcome {
    let mut model = Model::new();
    let (low, high) =
        (ring(&mut model, DVec3::ZERO, Z, X, 1.0)?, ring(&mut model, 2.0 * Z, Z, DVec3::Y, 1.0)?);
    let rim = model.subshapes::<Edge>(&high)?.remove(0);
    let wall =
        face(&mut model, Surface::cylinder(Frame::XYZ, 1.0)?, &[low.clone(), high.reversed()])?;
    let bottom = face(&mut model, Surface::plane(Frame::XYZ), &[low])?;
    let top = face(&mut model, Surface::plane(Frame::at(2.0 * Z)?), &[high])?;
    let can = solid(&mut model, &[&[wall, bottom.reversed(), top]])?;
    let repaired = mended(&mut model, &can);
    assert_eq!(counts(&model, repaired.shape()), [3, 4, 3]);
    assert_eq!(repaired.history().follow(&rim).len(), 2);
    assert_close(volume(&model, repaired.shape())?, TAU);
    Ok(())
}

#[test]
fn a_seam_goes_round_a_hole_or_through_it_where_there_is_no_way_round() -> Outcome {
    let surface = Surface::cylinder(Frame::XYZ, 1.0)?;
    for (centres, wires) in
        [(vec![dvec2(0.0, 5.0)], 2), (vec![dvec2(0.0, 2.0), dvec2(2.0, 5.0), dvec2(4.0, 8.0)], 3)]
    {
        let mut model = Model::new();
        let mut all = vec![
            ring(&mut model, DVec3::ZERO, Z, X, 1.0)?,
            ring(&mut model, 10.0 * Z, -Z, X, 1.0)?,
        ];
        for &centre in &centres {
            all.push(hole(&mut model, &surface, centre, 1.3)?);
        }
        let wall = face(&mut model, surface.clone(), &all)?;
        let wall = mended(&mut model, &wall).into_shape();
        assert_eq!(model.subshapes::<Wire>(&wall)?.len(), wires);
        assert_close(area(&model, &wall)?, 10.0 * TAU - centres.len() as f64 * PI * 1.3 * 1.3);
    }
    Ok(())
}

#[test]
fn a_hole_alone_leaves_the_rest_of_a_closed_surface() -> Outcome {
    let ball = (Surface::sphere(Frame::XYZ, 2.0)?, 16.0 * PI);
    for (surface, whole) in [ball, (Surface::torus(Frame::XYZ, 3.0, 1.0)?, 12.0 * PI * PI)] {
        let mut model = Model::new();
        let outline = hole(&mut model, &surface, DVec2::ZERO, 0.5)?;
        let mut areas = 0.0;
        for outline in [outline.reversed(), outline] {
            let part = face(&mut model, surface.clone(), &[outline])?;
            let part = mended(&mut model, &part).into_shape();
            areas += area(&model, &part)?;
        }
        assert_close(areas, whole);
    }
    Ok(())
}

#[test]
fn a_circle_through_both_poles_is_cut_at_them() -> Outcome {
    let mut model = Model::new();
    let rim = ring(&mut model, DVec3::ZERO, DVec3::Y, X, 1.0)?;
    let dome = face(&mut model, Surface::sphere(Frame::XYZ, 1.0)?, std::slice::from_ref(&rim))?;
    let base = face(&mut model, Surface::plane(Frame::new(DVec3::ZERO, DVec3::Y)?), &[rim])?;
    let half = solid(&mut model, &[&[dome, base.reversed()]])?;
    let half = mended(&mut model, &half).into_shape();
    assert_eq!(counts(&model, &half), [2, 5, 3]);
    assert_close(volume(&model, &half)?, TAU / 3.0);
    assert!(brepwright::measure::bounds(&model, &half)?.ok_or("no bounds")?.max().y > 0.99);
    Ok(())
}

#[test]
fn a_face_may_lie_across_the_closure_of_a_spline_that_is_not_periodic() -> Outcome {
    let square = [
        dvec2(1.0, 0.0),
        dvec2(1.0, 1.0),
        dvec2(-1.0, 1.0),
        dvec2(-1.0, -1.0),
        dvec2(1.0, -1.0),
        dvec2(1.0, 0.0),
    ];
    let knots = Knots::new(1, &[(0.0, 2), (1.0, 1), (3.0, 1), (5.0, 1), (7.0, 1), (8.0, 2)])?;
    let tube = Surface::extrusion(
        Curve::bspline(knots, square.map(|at| at.extend(0.0)).into(), None)?,
        Z,
    )?;
    let mut model = Model::new();
    let window = ring(&mut model, dvec3(1.0, 0.1, 0.0), X, Z, 0.5)?;
    let patch = face(&mut model, tube, &[window])?;
    let repaired = mended(&mut model, &patch);
    assert_close(area(&model, repaired.shape())?, PI / 4.0);
    assert!(repaired.changes()[0].message().contains("periodic"));
    Ok(())
}

#[test]
fn a_boundary_far_from_its_surface_is_left_and_reported() -> Outcome {
    let mut model = Model::new();
    let corners = [dvec3(1.0, 0.0, 0.0), dvec3(0.0, 1.0, 0.0), dvec3(0.0, 1.0, 1.0)];
    let outline = make::polygon(&mut model, &corners)?;
    let edges = model.subshapes::<Edge>(&outline)?;
    let outline = wire(&mut model, &edges)?;
    let chord = face(&mut model, Surface::cylinder(Frame::XYZ, 1.0)?, &[outline])?;
    let repaired = repair::repair(&mut model, &chord)?;
    assert!(!repaired.report().is_valid());
    assert_eq!(counts(&model, repaired.shape()), [1, 3, 3]);
    assert_eq!(largest_tolerance(&model, repaired.shape()), 1e-7);
    Ok(())
}
