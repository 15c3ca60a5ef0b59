//! Where a curve's coordinates stop rising or falling.

use std::f64::consts::FRAC_PI_2;

use crate::geom::{CurveIn, Interval, Point, root, spans};

/// More samples than this to a span are only asked for by a range of absurdly many periods.
const MOST_SAMPLES: f64 = 4096.0;

/// How many samples of a smooth span of `curve` see every turn of its tangent.
pub(crate) fn samples_per_span<P: Point>(curve: &CurveIn<P>, range: Interval) -> usize {
    let quarters = (range.length().abs() / FRAC_PI_2 + 1.0).min(MOST_SAMPLES) as usize;
    match curve.untrimmed() {
        CurveIn::Line(_) | CurveIn::Parabola(_) | CurveIn::Hyperbola(_) => 1,
        CurveIn::Circle(_) | CurveIn::Ellipse(_) => quarters.max(1),
        CurveIn::Offset(offset) => 4 * samples_per_span(offset.basis(), range).clamp(4, 1024),
        other => other.spline().map_or(16, |spline| 2 * spline.knots().degree() - 1),
    }
}

/// Visits, in no particular order, each parameter between the breaks where a component of `tangent` changes sign.
pub(crate) fn visit_turns<const N: usize>(
    breaks: &[f64],
    samples: usize,
    tangent: impl Fn(f64) -> [f64; N],
    mut visit: impl FnMut(f64),
) {
    let mut before: Option<(f64, [f64; N])> = None;
    for span in spans(breaks) {
        // Just inside the span, since a knot may be a corner and an end may have no tangent.
        let span = Interval::new(span.at(1e-9), span.at(1.0 - 1e-9));
        let mut here = tangent(span.first);
        if let Some((t, _)) = before.filter(|(_, slope)| (0..N).any(|i| slope[i] * here[i] <= 0.0))
        {
            let knot = breaks.partition_point(|&knot| knot < t);
            visit(breaks.get(knot).copied().unwrap_or(t));
        }
        for step in span.parts(samples) {
            let next = tangent(step.last);
            let noise = 1e-13 * here.iter().chain(&next).map(|slope| slope.abs()).sum::<f64>();
            for i in 0..N {
                if (here[i] < 0.0) != (next[i] < 0.0) && (here[i] - next[i]).abs() > noise {
                    visit(root(step, [here[i], next[i]], |t| tangent(t)[i]));
                }
            }
            here = next;
        }
        before = Some((span.last, here));
    }
}
