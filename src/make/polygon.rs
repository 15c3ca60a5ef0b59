//! Wires of straight edges.

use glam::DVec3;

use super::edge::segment_between;
use super::limits::{at_least, tolerance_for_points};
use super::parts::Parts;
use super::planar::{PlanarLoop, plane_through, refuse_crossings};
use super::{Error, Result};
use crate::topo::{Edge, Kind, Model, Vertex, Wire};

/// The closed wire from each point to the next and back to the first, which may be repeated at the end. It need not be
/// planar.
///
/// # Errors
/// [`Error::Crossing`] if it is planar and crosses or touches itself; if there are fewer than three points, they lie on
/// a line, one is not finite or two in a row coincide.
#[doc(alias = "BRepBuilderAPI_MakePolygon")]
pub fn polygon(model: &mut Model, points: &[DVec3]) -> Result<Wire> {
    let tolerance = tolerance_for_points("points of a polygon", points)?;
    let points = if returns(points, tolerance) { &points[..points.len() - 1] } else { points };
    at_least("a polygon", 3, "three points", points.len())?;
    let mut vertices = vertices(model, points, tolerance)?;
    vertices.push(vertices[0].clone());
    let edges = segments(model, &vertices)?;
    refuse_planar_crossings(model, points, &edges, tolerance)?;
    Parts::new(model, tolerance).closed_wire(edges)
}

/// Fails if the corners of a loop lie on a line, or lie in a plane in which its edges cross.
pub(super) fn refuse_planar_crossings(
    model: &Model,
    corners: &[DVec3],
    edges: &[Edge],
    tolerance: f64,
) -> Result<()> {
    let frame = plane_through(corners).ok_or(Error::Collinear { point: corners[0] })?;
    if corners.iter().all(|&point| frame.to_local(point).z.abs() <= tolerance) {
        refuse_crossings(&[PlanarLoop::new(model, edges, &frame)?])?;
    }
    Ok(())
}

/// The open wire from each point to the next. If the last point is the first again, it is a [`polygon`].
///
/// # Errors
/// If there are fewer than two points, one is not finite or two in a row coincide.
#[doc(alias = "BRepBuilderAPI_MakePolygon")]
pub fn polyline(model: &mut Model, points: &[DVec3]) -> Result<Wire> {
    at_least("a polyline", 2, "two points", points.len())?;
    let tolerance = tolerance_for_points("points of a polyline", points)?;
    if points.len() > 2 && returns(points, tolerance) {
        return polygon(model, points);
    }
    let vertices = vertices(model, points, tolerance)?;
    let edges = segments(model, &vertices)?;
    Ok(model.group(Kind::Wire, edges.into_iter().map(Edge::into))?.cast()?)
}

fn returns(points: &[DVec3], tolerance: f64) -> bool {
    matches!(points, [first, .., last] if first.distance(*last) <= 2.0 * tolerance)
}

pub(super) fn vertices(model: &mut Model, points: &[DVec3], tolerance: f64) -> Result<Vec<Vertex>> {
    let mut parts = Parts::new(model, tolerance);
    points.iter().map(|&point| parts.vertex(point)).collect()
}

fn segments(model: &mut Model, vertices: &[Vertex]) -> Result<Vec<Edge>> {
    vertices.windows(2).map(|ends| segment_between(model, &ends[0], &ends[1])).collect()
}
