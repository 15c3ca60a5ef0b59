//! Vertices, and edges on curves in space.

use std::f64::consts::TAU;

use glam::DVec3;

use super::limits::{
    in_range, require, stands_out, tolerance_at, tolerance_for_points, tolerance_for_sizes,
};
use super::parts::Parts;
use super::sampled_curve::SampledCurve;
use super::{Error, Result};
use crate::geom::{Curve, Frame, Interval, PARAMETER_CONFUSION, is_infinite};
use crate::topo::{Edge, Given, IntoPlaced, Model, Vertex, Wire};

/// A vertex with the least tolerance.
///
/// # Errors
/// If the point is not finite.
#[doc(alias = "BRepBuilderAPI_MakeVertex")]
pub fn vertex(model: &mut Model, point: DVec3) -> Result<Vertex> {
    Parts::new(model, tolerance_for_points("point", &[point])?).vertex(point)
}

/// The straight edge from `start` to `end`. Its parameter is the distance from the start.
///
/// # Errors
/// If a point is not finite, or the two coincide.
#[doc(alias = "BRepBuilderAPI_MakeEdge", alias = "line")]
pub fn segment(model: &mut Model, start: DVec3, end: DVec3) -> Result<Edge> {
    let mut parts = Parts::new(model, tolerance_for_points("ends of a segment", &[start, end])?);
    let ends = [parts.vertex(start)?, parts.vertex(end)?];
    segment_between(model, &ends[0], &ends[1])
}

/// A [`segment`] that holds two existing vertices.
///
/// # Errors
/// If the vertices are within their tolerances of each other; a dead handle.
pub fn segment_between(model: &mut Model, start: &Vertex, end: &Vertex) -> Result<Edge> {
    let (from, to) = (model.point(start)?, model.point(end)?);
    let tolerance = tolerance_for_points("ends of a segment", &[from, to])?;
    let (length, mean) =
        (from.distance(to), model.tolerance(start)?.midpoint(model.tolerance(end)?));
    stands_out("length of a segment", length, mean.max(tolerance))?;
    let ends = [start.forward(), end.forward().reversed()];
    Parts::new(model, tolerance).edge(
        Some(Curve::line(from, (to - from) / length)?),
        (0.0, length),
        ends,
    )
}

/// The circular arc from `start` over `through` to `end`. Its parameter is the angle from the start.
///
/// # Errors
/// [`Error::Collinear`] if the points lie on a line or two coincide; if one is not finite.
#[doc(alias = "GC_MakeArcOfCircle")]
pub fn arc(model: &mut Model, start: DVec3, through: DVec3, end: DVec3) -> Result<Edge> {
    let tolerance = tolerance_for_points("points of an arc", &[start, through, end])?;
    let (a, b) = (through - start, end - start);
    let (normal, longest) = (a.cross(b), a.length().max(b.length()).max(a.distance(b)));
    if normal.length() <= 2.0 * tolerance * longest {
        return Err(Error::Collinear { point: start });
    }
    let to_centre = (b * a.length_squared() - a * b.length_squared()).cross(normal)
        / (2.0 * normal.length_squared());
    let frame = Frame::from_z_and_x(start + to_centre, normal, -to_centre)?;
    let (local, radius) = (frame.to_local(end), to_centre.length());
    let angle = libm::atan2(local.y, local.x).rem_euclid(TAU);
    let mut parts = Parts::new(model, tolerance.max(tolerance_at(radius)));
    stands_out("distance between the ends of an arc", b.length(), parts.tolerance)?;
    let ends = [parts.vertex(start)?, parts.vertex(end)?.reversed()];
    parts.edge(Some(Curve::circle(frame, radius)?), (0.0, angle), ends)
}

/// The closed wire of one circular edge in the frame's XY plane. It starts on the X axis and runs towards Y.
///
/// # Errors
/// If the radius is not positive and finite, or vanishes in the tolerance.
#[doc(alias = "GC_MakeCircle")]
pub fn circle(model: &mut Model, frame: Frame, radius: f64) -> Result<Wire> {
    let tolerance = tolerance_for_sizes(frame.origin().abs().max_element(), &[("radius", radius)])?;
    let edge = edge(model, Curve::circle(frame, radius)?, (0.0, TAU))?;
    Parts::new(model, tolerance).closed_wire([edge])
}

/// The edge on any curve, over `range`. Where its ends meet, it has one vertex. A curve that is given by its key is
/// shared, and the edge takes its location.
///
/// # Errors
/// If the range is empty, unbounded, outside the curve's domain or over a period long, or the curve stays in one point;
/// a dead handle.
#[doc(alias = "BRepBuilderAPI_MakeEdge")]
pub fn edge(
    model: &mut Model,
    curve: impl IntoPlaced<Curve>,
    range: impl Into<Interval>,
) -> Result<Edge> {
    let given = curve.given(model)?;
    let curve = given.get(model);
    let range = checked_range("range", range.into(), curve.domain(), curve.period())?;
    edge_within(model, given, range, 0.0)
}

/// The edge over a range that has been checked, with at least this tolerance.
pub(super) fn edge_within(
    model: &mut Model,
    curve: Given<Curve>,
    range: Interval,
    tolerance: f64,
) -> Result<Edge> {
    let sampled = SampledCurve::new(curve.get(model).clone(), range, tolerance)?;
    stands_out("extent of the edge", sampled.extent(), sampled.tolerance)?;
    let curve = curve.store(model);
    let mut parts = Parts::new(model, sampled.tolerance);
    let first = parts.vertex(sampled.start())?;
    let is_closed = sampled.start().distance(sampled.end()) <= 2.0 * sampled.tolerance;
    let last = if is_closed { first.clone() } else { parts.vertex(sampled.end())? };
    Ok(parts
        .sampled_edge_on(curve.id(), &sampled, [first, last.reversed()])?
        .located(curve.location()))
}

/// The range, less any rounding that takes it past the domain or the period.
pub(super) fn checked_range(
    argument: &'static str,
    range: Interval,
    domain: Interval,
    period: Option<f64>,
) -> Result<Interval> {
    let Interval { first, last } = range;
    for end in [first, last] {
        require(!is_infinite(end), argument, "bounded at both ends", end)?;
        in_range(argument, end)?;
    }
    let range = if let Some(period) = period {
        let fits = range.length() <= period + PARAMETER_CONFUSION;
        require(fits, argument, "at most one period long", range.length())?;
        Interval::new(first, last.min(first + period))
    } else {
        for end in [first, last] {
            let fits = (end - domain.clamp(end)).abs() <= PARAMETER_CONFUSION;
            require(fits, argument, "within the domain at both ends", end)?;
        }
        Interval::new(domain.clamp(first), domain.clamp(last))
    };
    require(range.length() > PARAMETER_CONFUSION, argument, "of positive length", range.length())?;
    Ok(range)
}
