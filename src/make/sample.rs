//! Looking at an edge through samples of its curve.

use super::{Error, Result};
use crate::geom::{self, CurveIn, Interval, Point, Sampling};
use crate::topo::{Edge, EdgeCurve, Model, Vertex};

/// Parameters from one end of `range` to the other, between which the curve turns only a little.
pub(super) fn parameters<P: Point>(curve: &CurveIn<P>, range: Interval) -> Vec<f64> {
    curve.samples(Sampling::Chords, range)
}

/// The breaks, with each span cut into equal parts.
pub(super) fn subdivided(breaks: &[f64], parts: usize) -> Vec<f64> {
    geom::subdivided(breaks, parts, 0.0).chain(breaks.last().copied()).collect()
}

/// The edge's 3D curve, which must be bounded.
pub(super) fn bounded_curve<'m>(model: &'m Model, edge: &Edge) -> Result<EdgeCurve<'m>> {
    let missing = || Error::unsuitable(edge, "has no 3D curve; give it one, or leave it out");
    let curve = model.curve(edge)?.ok_or_else(missing)?;
    if curve.range().is_bounded() && curve.range().length() > 0.0 {
        Ok(curve)
    } else {
        Err(Error::unsuitable(edge, "has an empty or unbounded range; give it two ends"))
    }
}

/// The vertices at which the edge starts and ends, both taken as forward.
pub(super) fn both_ends(model: &Model, edge: &Edge) -> Result<[Vertex; 2]> {
    match model.ends(edge)? {
        [Some(start), Some(end)] => Ok([start.forward(), end.forward()]),
        _ => Err(Error::unsuitable(edge, "lacks a vertex at one end; give it two ends")),
    }
}
