//! Valid shapes to break, ways to break them, and the one assertion that the tests share.

use brepwright::check::{self, Code, Finding, Severity};
use brepwright::geom::{Curve, Curve2d, Frame, Surface};
use brepwright::glam::{DVec2, DVec3, dvec3};
use brepwright::make;
use brepwright::topo::{Edge, Face, Flag, Kind, Model, Shape, Solid, Vertex, Wire};

pub use crate::common::{Outcome, shift};

/// The codes of all findings, after making sure that both ways to a verdict agree.
pub fn codes(model: &Model, shape: &Shape) -> Outcome<Vec<Code>> {
    let report = check::check(model, shape)?;
    assert_eq!(check::is_valid(model, shape)?, report.is_valid());
    Ok(report.findings().iter().map(Finding::code).collect())
}

#[track_caller]
fn only(model: &Model, shape: &Shape, code: Code, severity: Severity) -> Outcome<Finding> {
    let report = check::check(model, shape)?;
    assert_eq!(codes(model, shape)?, [code], "{:#?}", report.findings());
    assert_eq!(report.findings()[0].severity(), severity);
    assert_eq!(report.is_valid(), severity == Severity::Warning);
    Ok(report.findings()[0].clone())
}

#[track_caller]
pub fn only_error(model: &Model, shape: &Shape, code: Code) -> Outcome<Finding> {
    only(model, shape, code, Severity::Error)
}

#[track_caller]
pub fn only_warning(model: &Model, shape: &Shape, code: Code) -> Outcome<Finding> {
    only(model, shape, code, Severity::Warning)
}

pub fn cube(model: &mut Model) -> Outcome<Solid> {
    Ok(make::cuboid(model, DVec3::splat(10.0))?)
}

/// The shell of a cube that reaches from `low` to `high` on every axis.
pub fn cube_shell(model: &mut Model, low: f64, high: f64) -> Outcome<Shape> {
    let solid = make::cuboid(model, DVec3::splat(high - low))?;
    Ok(model.shell(&solid, 1)?.moved(&shift(DVec3::splat(low))).into())
}

/// A wire, shell or solid of the children as they are, with a true closed flag.
pub fn group(model: &mut Model, kind: Kind, children: &[Shape]) -> Outcome<Shape> {
    let mut builder = model.builder();
    let parent: Shape = match kind {
        Kind::Wire => builder.make_wire().into(),
        Kind::Shell => builder.make_shell().into(),
        _ => builder.make_solid().into(),
    };
    children.iter().try_for_each(|child| builder.add(&parent, child))?;
    let is_closed = builder.is_closed(&parent)?;
    builder.set_flag(&parent, Flag::Closed, is_closed)?;
    Ok(parent)
}

pub fn solid_of_faces(model: &mut Model, faces: &[Shape]) -> Outcome<Shape> {
    let shell = group(model, Kind::Shell, faces)?;
    group(model, Kind::Solid, &[shell])
}

/// Puts other shapes in the place of one child, in place.
pub fn swap_child(model: &mut Model, parent: &Shape, old: &Shape, new: &[Shape]) -> Outcome {
    let mut builder = model.builder();
    builder.thaw(parent)?;
    builder.remove(parent, old)?;
    Ok(new.iter().try_for_each(|child| builder.add(parent, child))?)
}

pub fn vertices(model: &mut Model, points: &[[f64; 2]]) -> Outcome<Vec<Vertex>> {
    Ok(points
        .iter()
        .map(|&[x, y]| make::vertex(model, dvec3(x, y, 0.0)))
        .collect::<Result<_, _>>()?)
}

/// The straight edges that go round the corners.
pub fn sides(model: &mut Model, corners: &[Vertex]) -> Outcome<Vec<Shape>> {
    let next = corners.iter().cycle().skip(1);
    let side = |(start, end)| Ok(make::segment_between(model, start, end)?.into());
    corners.iter().zip(next).map(side).collect()
}

pub fn polygon(model: &mut Model, points: &[[f64; 2]]) -> Outcome<Shape> {
    let corners = vertices(model, points)?;
    let edges = sides(model, &corners)?;
    group(model, Kind::Wire, &edges)
}

/// An anticlockwise square.
pub fn square(model: &mut Model, low: f64, high: f64) -> Outcome<Shape> {
    polygon(model, &[[low, low], [high, low], [high, high], [low, high]])
}

/// An anticlockwise circle.
pub fn circle(model: &mut Model, [x, y]: [f64; 2], radius: f64) -> Outcome<Shape> {
    let curve = Curve::circle(Frame::from_z_and_x(dvec3(x, y, 0.0), DVec3::Z, DVec3::X)?, radius)?;
    let edge = make::edge(model, curve, (0.0, std::f64::consts::TAU))?;
    group(model, Kind::Wire, &[edge.into()])
}

/// An edge on any curve, whether or not that meets the vertices.
pub fn edge_on(
    model: &mut Model,
    curve: Curve,
    range: (f64, f64),
    ends: [&Vertex; 2],
) -> Outcome<Edge> {
    let curve = model.insert(curve);
    let mut builder = model.builder();
    let edge = builder.make_edge();
    builder.set_curve(&edge, curve, 1e-7)?;
    builder.set_range(&edge, range)?;
    builder.add(&edge, &ends[0].forward())?;
    builder.add(&edge, &ends[1].reversed())?;
    Ok(edge)
}

/// A face on the XY plane with the wires as they are.
pub fn flat_face(model: &mut Model, wires: &[Shape]) -> Outcome<Face> {
    let plane = model.insert(Surface::plane(Frame::XYZ));
    let mut builder = model.builder();
    let face = builder.make_face();
    builder.set_surface(&face, plane, 1e-7)?;
    wires.iter().try_for_each(|wire| builder.add(&face, &wire.cast::<Wire>()?))?;
    Ok(face)
}

/// A solid cylinder of radius 1, and the parts of its side.
pub struct Can {
    pub solid: Solid,
    pub side: Face,
    pub seam: Edge,
    pub rim: Edge,
}

pub fn can(model: &mut Model) -> Outcome<Can> {
    let solid = make::cylinder(model, 1.0, 5.0)?;
    let side = model.face(&solid, 1)?;
    let edges = model.subshapes::<Edge>(&side)?;
    let find = |is_seam| edges.iter().find(|edge| model.is_seam(edge, &side) == Ok(is_seam));
    let (seam, rim) = find(true).zip(find(false)).ok_or("the first face is not the side")?;
    Ok(Can { seam: seam.forward(), rim: rim.clone(), solid, side })
}

/// Moves a straight pcurve.
pub fn shift_pcurve(
    model: &mut Model,
    edge: &Edge,
    face: &Face,
    by: DVec2,
    tolerance: f64,
) -> Outcome {
    let (origin, direction) = model.pcurve(edge, face)?.ok_or("no pcurve")?.d1(0.0);
    let moved = model.insert(Curve2d::line(origin + by, direction)?);
    Ok(model.builder().set_pcurve(edge, face, moved, tolerance)?)
}
