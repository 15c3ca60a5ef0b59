//! How many samples show a curve's shape, and where its coordinates stop rising or falling.

use std::f64::consts::FRAC_PI_2;

use crate::geom::{CurveIn, Interval, Point, root, spans, subdivided};

/// More samples than this to a span are only asked for by a range of absurdly many periods.
const MOST_SAMPLES: f64 = 4096.0;

/// The share of a span by which tangents are taken inside its ends.
const INSET: f64 = 1e-9;
/// The share of a tangent's size below which a change in one component is rounding.
const TANGENT_ROUNDING: f64 = 1e-13;

/// What a curve's samples are for.
#[derive(Clone, Copy)]
pub(crate) enum Sampling {
    /// To see every turn of the tangent.
    Turns,
    /// To see every dip in the distance from a point.
    Closest,
    /// To be joined by chords, along each of which the curve turns only a little.
    Chords,
}

impl<P: Point> CurveIn<P> {
    /// Into how many equal parts to cut each smooth span within `range`.
    pub(crate) fn samples_per_span(&self, purpose: Sampling, range: Interval) -> usize {
        use Sampling::{Chords, Closest, Turns};
        let degree = self.spline().map(|spline| spline.knots().degree());
        match (purpose, self.untrimmed(), degree) {
            (Turns, Self::Line(_) | Self::Parabola(_) | Self::Hyperbola(_), _) => 1,
            (Turns, Self::Circle(_) | Self::Ellipse(_), _) => {
                ((range.length().abs() / FRAC_PI_2 + 1.0).min(MOST_SAMPLES) as usize).max(1)
            }
            (Turns, Self::Offset(offset), _) => {
                4 * offset.basis().samples_per_span(Turns, range).clamp(4, 1024)
            }
            (Turns, _, degree) => degree.map_or(16, |degree| 2 * degree - 1),
            (Closest, Self::Offset(offset), _) => {
                2 * offset.basis().samples_per_span(Closest, range)
            }
            (Closest, _, degree) => degree.map_or(32, |degree| 3 * degree),
            (Chords, _, Some(1)) => 1,
            (Chords, _, degree) => degree.map_or(32, |degree| 2 * degree),
        }
    }

    /// Parameters from one end of `range` to the other, with the knots among them. Few spans get more each.
    pub(crate) fn samples(&self, purpose: Sampling, range: Interval) -> Vec<f64> {
        if matches!(purpose, Sampling::Chords) && self.is_straight() {
            return vec![range.first, range.last];
        }
        let (breaks, parts) = (self.breaks(range), self.samples_per_span(purpose, range));
        let least = match purpose {
            Sampling::Closest => 32 / breaks.len(),
            Sampling::Chords if parts > 1 => 24 / (breaks.len() - 1),
            _ => 1,
        };
        subdivided(&breaks, parts.max(least), 0.0).chain([range.last]).collect()
    }

    /// How many equal steps over the whole of `range` show the shape, for comparing with a curve that has other knots.
    pub(crate) fn even_steps(&self, range: Interval) -> usize {
        if self.is_straight() { 2 } else { (2 * self.breaks(range).len()).clamp(9, 255) }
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
        let span = Interval::new(span.at(INSET), span.at(1.0 - INSET));
        let mut here = tangent(span.first);
        if let Some((t, _)) = before.filter(|(_, slope)| (0..N).any(|i| slope[i] * here[i] <= 0.0))
        {
            let knot = breaks.partition_point(|&knot| knot < t);
            visit(breaks.get(knot).copied().unwrap_or(t));
        }
        for step in span.parts(samples) {
            let next = tangent(step.last);
            let noise =
                TANGENT_ROUNDING * here.iter().chain(&next).map(|slope| slope.abs()).sum::<f64>();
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
