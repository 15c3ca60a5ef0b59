//! The one curve that a path of edges lies on.

use glam::DVec3;

use crate::edit::Result;
use crate::edit::free_edge::{fractions, steps};
use crate::geom::{Curve, Interval, PARAMETER_CONFUSION};
use crate::topo::{Edge, EdgeCurve, Model, Vertex};

pub(super) struct CommonCurve {
    pub curve: Curve,
    pub range: Interval,
    /// Whether it runs against the path.
    pub is_reversed: bool,
}

/// The line or circle through the whole path; or else the curve of its longest edge, if the others go on along that
/// or are further pieces of its B-spline.
/// Each edge must have a bounded curve, and be oriented along the path.
pub(super) fn common_curve(
    model: &Model,
    path: &[Edge],
    tolerance: f64,
) -> Result<Option<CommonCurve>> {
    let mut curves = Vec::<EdgeCurve<'_>>::with_capacity(path.len());
    for edge in path {
        curves.extend(model.curve(edge)?);
    }
    let samples = Vec::from_iter(curves.iter().zip(path).map(|(curve, edge)| {
        let along =
            fractions(steps(curve)).map(|at| if edge.is_reversed() { 1.0 - at } else { at });
        Vec::from_iter(along.map(|at| curve.point(curve.range().at(at))))
    }));
    let points = samples.concat();
    let (start, end) = (points[0], points[points.len() - 1]);
    let ends = end_vertices(model, path)?;
    let is_closed = matches!(&ends, [Some(first), Some(last)] if first.is_same(last));
    let along = |curve: Curve, first: f64, points: &[DVec3], is_reversed| {
        let last = march(&curve, first, points, 1.0, tolerance)?;
        finished(curve, Interval::new(first, last), is_closed, is_reversed)
    };
    if let Some(line) =
        Curve::line(start, end - start).ok().and_then(|line| along(line, 0.0, &points, false))
    {
        return Ok(Some(line));
    }
    if curves.iter().all(|curve| curve.stored_geometry().is_straight()) {
        return Ok(None);
    }

    let length = |points: &[DVec3]| points.windows(2).map(|at| at[0].distance(at[1])).sum::<f64>();
    let longest =
        (0..path.len()).max_by(|&a, &b| length(&samples[a]).total_cmp(&length(&samples[b])));
    let lead = longest.unwrap_or(0);
    let (carrier, range) = curves[lead].transformed()?;
    let (mut carrier, is_reversed) = (carrier.untrimmed().clone(), path[lead].is_reversed());
    for piece in curves[lead + 1..].iter().chain(curves[..lead].iter().rev()) {
        if carrier.spline().is_some() {
            carrier = carrier.concatenated(&piece.transformed()?.0, tolerance).unwrap_or(carrier);
        }
    }
    let (mut before, mut after) = (samples[..lead].concat(), samples[lead + 1..].concat());
    before.reverse();
    if is_reversed {
        std::mem::swap(&mut before, &mut after);
    }
    let first = march(&carrier, range.first, &before, -1.0, tolerance);
    let range = first.zip(march(&carrier, range.last, &after, 1.0, tolerance));
    let extended = range.and_then(|(first, last)| {
        finished(carrier, Interval::new(first, last), is_closed, is_reversed)
    });
    Ok(extended.or_else(|| {
        let [second, third] = [1, 2].map(|third| points[third * (points.len() - 1) / 3]);
        along(Curve::circle_through(start, second, third)?, 0.0, &points, false)
    }))
}

/// The vertices at the start and at the end of a path.
pub(super) fn end_vertices(model: &Model, path: &[Edge]) -> Result<[Option<Vertex>; 2]> {
    let end = |edge: &Edge, at: usize| -> Result<_> {
        Ok(model.ends(&edge.forward())?[at ^ usize::from(edge.is_reversed())].clone())
    };
    Ok([end(&path[0], 0)?, end(&path[path.len() - 1], 1)?])
}

/// Follows the points along a curve from `t`, forwards or backwards by the sign of `way`. Gives the last one's
/// parameter, unless one is off the curve or lies behind.
fn march(curve: &Curve, mut t: f64, points: &[DVec3], way: f64, tolerance: f64) -> Option<f64> {
    let domain = curve.domain();
    for &point in points {
        // Within a period, the nearest point ahead; a point that is behind by rounding alone is where the march is.
        let limit = match curve.period() {
            Some(period) => t + way * period / 2.0,
            None if way > 0.0 => domain.last.max(t),
            None => domain.first.min(t),
        };
        let closest = curve.closest(point, Interval::new(t.min(limit), t.max(limit)));
        t = (closest.distance() <= tolerance).then_some(closest.parameter())?;
    }
    Some(t)
}

/// A closed path takes exactly one period, and no path more.
fn finished(
    curve: Curve,
    mut range: Interval,
    is_closed: bool,
    is_reversed: bool,
) -> Option<CommonCurve> {
    if let Some(period) = curve.period() {
        let turns = (range.length() / period).round();
        let periods_off =
            (range.first - curve.domain().first + PARAMETER_CONFUSION).div_euclid(period);
        let first = range.first - periods_off * period;
        let length = if is_closed { turns * period } else { range.length() };
        range = Interval::new(first, first + length);
        if length > period {
            return None;
        }
    }
    (range.length() > PARAMETER_CONFUSION).then_some(CommonCurve { curve, range, is_reversed })
}
