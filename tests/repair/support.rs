//! Building unfinished shapes, and judging repairs.

use brepwright::geom::{Curve, Frame, Surface};
use brepwright::glam::DVec3;
use brepwright::repair::{self, Repaired};
use brepwright::topo::{Edge, Face, Kind, Model, Shape, Wire};
use brepwright::{brep, check, make};

use crate::common::{Outcome, count, fixture};

pub fn read(name: &str) -> Outcome<(Model, Shape)> {
    let mut model = Model::new();
    let shape = brep::read_file(&mut model, fixture(name))?.shape()?.clone();
    Ok((model, shape))
}

/// A circle that starts towards `start` and runs anticlockwise about `axis`.
pub fn ring(
    model: &mut Model,
    centre: DVec3,
    axis: DVec3,
    start: DVec3,
    radius: f64,
) -> Outcome<Wire> {
    Ok(make::circle(model, Frame::from_z_and_x(centre, axis, start)?, radius)?)
}

/// A wire of the edges as they are.
pub fn wire(model: &mut Model, edges: &[Edge]) -> Outcome<Wire> {
    let mut builder = model.builder();
    let wire = builder.make_wire();
    edges.iter().try_for_each(|edge| builder.add(&wire, edge))?;
    Ok(wire)
}

/// The closed wire of a curve over its whole domain.
pub fn closed(model: &mut Model, curve: Curve) -> Outcome<Wire> {
    let range = curve.domain();
    let edge = make::edge(model, curve, range)?;
    wire(model, &[edge])
}

/// A face without pcurves.
pub fn face(model: &mut Model, surface: Surface, wires: &[Wire]) -> Outcome<Face> {
    let mut builder = model.builder();
    let face = builder.make_face();
    builder.set_surface(&face, surface, 1e-7)?;
    wires.iter().try_for_each(|wire| builder.add(&face, wire))?;
    Ok(face)
}

/// A solid with a shell for each list of faces, as they are.
pub fn solid(model: &mut Model, shells: &[&[Face]]) -> Outcome<Shape> {
    let mut builder = model.builder();
    let solid = builder.make_solid();
    for faces in shells {
        let shell = builder.make_shell();
        faces.iter().try_for_each(|face| builder.add(&shell, face))?;
        builder.add(&solid, &shell)?;
    }
    Ok(solid.into())
}

/// Repairs a shape that has findings, and requires that none is left and the input is as it was.
#[track_caller]
pub fn mended(model: &mut Model, shape: &Shape) -> Repaired {
    let before = check::check(model, shape).unwrap();
    let repaired = repair::repair(model, shape).unwrap();
    assert!(repaired.report().findings().is_empty(), "{before}\nbecame {}", repaired.report());
    assert!(!repaired.changes().is_empty());
    assert_eq!(check::check(model, shape).unwrap(), before);
    repaired
}

/// The numbers of faces, edges and vertices.
pub fn counts(model: &Model, shape: &Shape) -> [usize; 3] {
    [Kind::Face, Kind::Edge, Kind::Vertex].map(|kind| count(model, shape, kind))
}

pub fn largest_tolerance(model: &Model, shape: &Shape) -> f64 {
    let parts = model.subshapes::<Shape>(shape).unwrap();
    parts.iter().filter_map(|part| model.tolerance(part).ok()).fold(0.0, f64::max)
}

#[track_caller]
pub fn assert_close(found: f64, expected: f64) {
    assert!((found - expected).abs() <= 1e-6 * expected.abs(), "{found} is not {expected}");
}
