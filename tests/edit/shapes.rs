//! Shapes to edit.

use std::f64::consts::TAU;

use brepwright::geom::{Frame, SurfaceKind};
use brepwright::glam::{DVec3, dvec3};
use brepwright::topo::{Face, Model, Shape, Solid, Vertex, Wire};
use brepwright::{edit, make, measure};

use crate::Outcome;
pub use crate::common::shift;

pub fn circle(model: &mut Model, centre: DVec3, radius: f64) -> Outcome<Wire> {
    Ok(make::circle(model, Frame::new(centre, DVec3::Z)?, radius)?)
}

/// 10 × 8 × 2 with a through hole of radius 1.
pub fn plate(model: &mut Model) -> Outcome<Solid> {
    let corners = [(0.0, 0.0), (10.0, 0.0), (10.0, 8.0), (0.0, 8.0)].map(|(x, y)| dvec3(x, y, 0.0));
    let (outline, hole) =
        (make::polygon(model, &corners)?, circle(model, dvec3(7.0, 2.0, 0.0), 1.0)?);
    let face = make::planar_face_with_holes(model, &outline, [hole])?;
    Ok(make::extrude(model, &face, 2.0 * DVec3::Z)?)
}

/// A compsolid of two tubes of radii 1 and 3 and height 2, one on the other, which share a face.
pub fn stacked_tubes(model: &mut Model) -> Outcome<Shape> {
    let corners = [(1.0, 0.0), (3.0, 0.0), (3.0, 2.0), (3.0, 4.0), (1.0, 4.0), (1.0, 2.0)];
    let outline = make::polygon(model, &corners.map(|(radius, z)| dvec3(radius, 0.0, z)))?;
    let section = make::planar_face(model, &outline)?;
    let at =
        |x: f64| measure::select::<Vertex>(model, &section).nearest_to(dvec3(x, 0.0, 2.0)).one();
    let (from, to) = (at(1.0)?, at(3.0)?);
    let halves =
        edit::split_face(model, &section, &section, &from, &to)?.history().follow(&section);
    let profile = make::shell(model, &halves)?;
    Ok(make::revolve(model, &profile, DVec3::ZERO, DVec3::Z, TAU)?.into())
}

/// The (radius, height) outline turned about Z.
pub fn turned(model: &mut Model, outline: &[(f64, f64)]) -> Outcome<Solid> {
    let wire = make::polygon(
        model,
        &outline.iter().map(|&(radius, z)| dvec3(radius, 0.0, z)).collect::<Vec<_>>(),
    )?;
    let face = make::planar_face(model, &wire)?;
    Ok(make::revolve(model, &face, DVec3::ZERO, DVec3::Z, TAU)?)
}

/// A cube of side 4 around a ball of radius 1, which is Face7.
pub fn hollow_cube(model: &mut Model) -> Outcome<Solid> {
    let (cube, ball) = (make::cuboid(model, DVec3::splat(4.0))?, make::sphere(model, 1.0)?);
    let shells = [model.shell(&cube, 1)?, model.shell(&ball, 1)?.moved(&shift(DVec3::splat(2.0)))];
    Ok(make::solid(model, &shells)?)
}

/// The cylindrical faces of one radius about their own axes.
pub fn walls(model: &Model, shape: &Shape, radius: f64) -> Vec<Face> {
    let is_wall = |face: &Face| {
        let surface = model.surface(face).unwrap().unwrap().stored_geometry();
        let distance = |frame: &Frame| surface.point(Default::default()).distance(frame.origin());
        surface.kind() == SurfaceKind::Cylinder
            && surface.frame().is_some_and(|frame| (distance(frame) - radius).abs() < 1e-9)
    };
    model.subshapes::<Face>(shape).unwrap().into_iter().filter(is_wall).collect()
}
