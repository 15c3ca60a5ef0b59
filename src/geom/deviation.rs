//! How far apart two curves with one parameter get.

use super::{Curve, Curve2d, Interval, Surface, subdivided};

/// OpenCASCADE compares a curve with its pcurves at this many equal steps.
pub(crate) const CONTROL_STEPS: usize = 22;

/// What a measured gap is multiplied by, to make a tolerance that holds between the samples.
pub(crate) const GAP_MARGIN: f64 = 1.05;

/// A distance that is too far below the least tolerance to be worth a closer look.
const NEGLIGIBLE: f64 = 1e-9;

/// The error of a fitted quintic has five lobes in each span.
const SAMPLES_PER_SPAN: usize = 21;

/// The largest `distance` from the first break to the last, between which it is smooth; infinite if one is no number.
/// The samples include OpenCASCADE's, and the highest is refined by golden-section search.
pub(crate) fn largest_distance(distance: impl Fn(f64) -> f64, breaks: &[f64]) -> f64 {
    let range = Interval::new(breaks[0], breaks[breaks.len() - 1]);
    let distance =
        |t: f64| Some(distance(t)).filter(|value| !value.is_nan()).unwrap_or(f64::INFINITY);
    let higher = |peak: (f64, f64), t: f64| match distance(t) {
        value if value > peak.1 => (t, value),
        _ => peak,
    };
    let mut peak = range.steps(CONTROL_STEPS).fold((range.first, 0.0), higher);
    let spans = breaks.len() - 1;
    if spans == 1 && peak.1 < NEGLIGIBLE {
        return peak.1;
    }
    let parts = SAMPLES_PER_SPAN.max(3 * CONTROL_STEPS / spans);
    peak = subdivided(breaks, parts, 0.5).fold(peak, higher);
    if peak.1 < NEGLIGIBLE {
        return peak.1;
    }
    let span = breaks[1..spans].partition_point(|&knot| knot <= peak.0);
    let step = (breaks[span + 1] - breaks[span]) / parts as f64;
    let around = Interval::new(peak.0 - step, peak.0 + step).within(range);
    higher(peak, golden_minimum(|t| -distance(t), around, 8)).1
}

/// Where a function with one dip in `range` is least, after so many steps of golden-section search.
pub(super) fn golden_minimum(function: impl Fn(f64) -> f64, range: Interval, steps: usize) -> f64 {
    const SHORTER_PART: f64 = 0.381_966_011_250_105_1;
    let (mut near, mut far, mut best) = (range.first, range.last, range.at(SHORTER_PART));
    let mut least = function(best);
    for _ in 0..steps {
        let probe = best + (far - best) * SHORTER_PART;
        match function(probe) {
            value if value < least => (near, best, least) = (best, probe, value),
            _ => (near, far) = (probe, near),
        }
    }
    best
}

/// The breaks of two curves over one range, in order.
pub(crate) fn merged_breaks(mut breaks: Vec<f64>, others: Vec<f64>) -> Vec<f64> {
    if others.len() > 2 {
        breaks.extend(others);
        breaks.sort_by(f64::total_cmp);
        breaks.dedup();
    }
    breaks
}

impl Surface {
    /// How far the image of `pcurve` gets from `curve` at the same parameter.
    pub(crate) fn deviation(&self, curve: &Curve, pcurve: &Curve2d, range: Interval) -> f64 {
        let distance = |t: f64| curve.point(t).distance(self.point(pcurve.point(t)));
        if self.plane_frame().is_some() && curve.is_straight() && pcurve.is_straight() {
            return distance(range.first).max(distance(range.last));
        }
        largest_distance(distance, &merged_breaks(curve.breaks(range), pcurve.breaks(range)))
    }
}
