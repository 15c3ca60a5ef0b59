//! Cusps between circles. Rounding makes tangent circles cut each other, far from the corner for so small a depth,
//! and OpenCASCADE accepts that only within the vertex.

use std::f64::consts::PI;

use glam::DVec3;

use crate::geom::chord::{TOUCH, circles_overlap};
use crate::geom::{Curve, CurveKind, GAP_MARGIN};
use crate::topo::{Edge, Face, Model, Result, Vertex, Wire};

/// The share of their coordinates by which the circles may move, as they are placed and projected onto a plane.
const ROUNDING: f64 = 8.0 * f64::EPSILON;

/// The tolerances with which the vertices of a loop hold the crossings in its cusps. The edges run head to tail.
pub(super) fn cusps(model: &Model, edges: &[Edge]) -> Result<Vec<(Vertex, f64)>> {
    let mut found = Vec::new();
    for (edge, next) in edges.iter().zip(edges.iter().cycle().skip(1)) {
        let Some(a) = Arc::leaving(model, &edge.reversed())? else { continue };
        let Some(b) = Arc::leaving(model, next)? else { continue };
        let tolerance = model.tolerance(&a.vertex)?;
        let radii = [&a, &b].map(|arc| arc.start.distance(arc.centre));
        let depth = circles_overlap(a.centre.distance(b.centre), radii);
        let deepest = depth + ROUNDING * (a.start.abs().element_sum() + radii[0].max(radii[1]));
        // They part as the square of the distance from the corner.
        let reach = (2.0 * deepest / a.curvature().distance(b.curvature())).sqrt();
        let is_cusp = a.tangent.dot(b.tangent) > 0.0 && depth <= tolerance;
        if is_cusp
            && deepest > TOUCH
            && tolerance < 2.0 * reach
            && 2.0 * reach < a.length.min(b.length)
        {
            // Where they are tangent may be as far again from the vertex.
            found.push((a.vertex, GAP_MARGIN * 2.0 * reach));
        }
    }
    Ok(found)
}

/// The [`cusps`] of a face, if it is planar, in those of its wires that are chains.
pub(crate) fn cusps_of_face(model: &Model, face: &Face) -> Result<Vec<(Vertex, f64)>> {
    let is_planar =
        model.surface(face)?.is_some_and(|own| own.stored_geometry().plane_frame().is_some());
    let wires = model.explore::<Wire>(face)?.filter(|_| is_planar);
    let chains = wires.filter_map(|wire| model.ordered_edges(&wire, None).ok());
    Ok(chains.map(|edges| cusps(model, &edges)).collect::<Result<Vec<_>>>()?.concat())
}

/// A circular edge, at its start.
struct Arc {
    vertex: Vertex,
    start: DVec3,
    tangent: DVec3,
    centre: DVec3,
    length: f64,
}

impl Arc {
    fn leaving(model: &Model, edge: &Edge) -> Result<Option<Self>> {
        let is_circle = |curve: &Curve| curve.untrimmed().kind() == CurveKind::Circle;
        let Some(curve) = model.curve(edge)?.filter(|own| is_circle(own.stored_geometry())) else {
            return Ok(None);
        };
        let (range, end) = (curve.range(), usize::from(edge.is_reversed()));
        let t = [range.first, range.last][end];
        let (start, tangent) = curve.d1(t);
        Ok(model.ends(&edge.forward())?[end].clone().map(|vertex| Self {
            vertex,
            start,
            tangent: if edge.is_reversed() { -tangent } else { tangent },
            centre: start.midpoint(curve.point(t + PI)),
            length: tangent.length() * range.length(),
        }))
    }

    fn curvature(&self) -> DVec3 {
        (self.centre - self.start) / self.centre.distance_squared(self.start)
    }
}
