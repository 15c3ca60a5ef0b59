//! The plane that a loop lies in.

use glam::DVec3;

use crate::geom::Frame;
use crate::make::limits::{tolerance_among, tolerance_for_points};
use crate::make::sample::{bounded_curve, parameters};
use crate::make::{Error, Result};
use crate::topo::{Edge, Model};

/// The plane that best fits a loop of edges which run head to tail, about whose Z axis the loop runs counter-clockwise.
/// [`furthest_from_plane`] tells how well it fits.
pub(crate) fn fit_plane(model: &Model, edges: &[Edge]) -> Result<Frame> {
    let mut points = Vec::with_capacity(2 * edges.len());
    for edge in edges {
        let (curve, start) = (bounded_curve(model, edge)?, points.len());
        points.extend(
            parameters(curve.stored_geometry(), curve.range()).into_iter().map(|t| curve.point(t)),
        );
        if edge.is_reversed() {
            points[start..].reverse();
        }
    }
    tolerance_for_points("coordinates of a loop", &points)?;
    let point = points.first().copied().unwrap_or_default();
    plane_through(&points).ok_or(Error::Collinear { point })
}

/// How far the edge gets from the frame's XY plane, and where.
pub(crate) fn furthest_from_plane(
    model: &Model,
    edge: &Edge,
    frame: &Frame,
) -> Result<(f64, DVec3)> {
    let curve = bounded_curve(model, edge)?;
    let points =
        parameters(curve.stored_geometry(), curve.range()).into_iter().map(|t| curve.point(t));
    let heights = points.map(|point| ((point - frame.origin()).dot(frame.z()).abs(), point));
    Ok(heights.fold((0.0, frame.origin()), |a, b| if b.0 > a.0 { b } else { a }))
}

/// The plane that best fits a closed polygon, or `None` if its points lie on a line.
pub(crate) fn plane_through(points: &[DVec3]) -> Option<Frame> {
    let origin = *points.first()?;
    let offsets = || points.iter().map(|&point| point - origin);
    let longest = |a: DVec3, b: DVec3| if b.length_squared() > a.length_squared() { b } else { a };
    let along = offsets().reduce(longest)?.try_normalize()?;
    let widest = offsets().map(|offset| along.cross(offset)).reduce(longest)?;
    if widest.length() <= tolerance_among(points.iter().copied()) {
        return None;
    }
    // The vector area averages noise out, but vanishes for a figure of eight; the widest triangle never does.
    let area: DVec3 = offsets().zip(offsets().skip(1)).map(|(a, b)| a.cross(b)).sum();
    let spanned = widest.normalize() * widest.dot(area).signum();
    let heights = |normal: DVec3| {
        let heights = offsets().map(|offset| offset.dot(normal));
        heights.fold((0.0_f64, 0.0_f64), |(low, high), height| (low.min(height), high.max(height)))
    };
    let candidates = area.try_normalize().into_iter().chain([spanned]);
    let (normal, (low, high)) = candidates
        .map(|normal| (normal, heights(normal)))
        .min_by(|(_, a), (_, b)| (a.1 - a.0).total_cmp(&(b.1 - b.0)))?;
    Frame::new(origin + normal * low.midpoint(high), normal).ok()
}
