//! Curves in the plane as chains of chords, and where they meet.

mod contact;

use glam::{DVec2, DVec3};

use super::{Corners, Interval, OrientedBox, distance_to_segment};
pub(crate) use contact::{Contact, Stretch};

/// Curves closer than this in (u,v) touch, in OpenCASCADE's analyser.
pub(crate) const TOUCH: f64 = 1e-10;

/// A polyline turns straight back where the cosine between its steps is below this.
const REVERSAL_COSINE: f64 = -0.99;

/// A chord is halved while its curve bulges by more than this share of its length, up to `MOST_HALVINGS` times.
const FLATNESS: f64 = 0.06;
const MOST_HALVINGS: u32 = 5;

/// It is halved too while its middle is further than this share of its length from halfway, as near a turning point.
const MOST_LAG: f64 = 0.2;

/// A curve can bulge more elsewhere than in the middle of a chord.
const SAG_MARGIN: f64 = 2.0;

/// A bounded curve in a plane.
pub(crate) trait PlaneCurve {
    fn range(&self) -> Interval;
    fn point(&self, t: f64) -> DVec2;
    fn d1(&self, t: f64) -> (DVec2, DVec2);
}

/// The segment between two points of a curve, in the direction of its parameter.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Chord {
    pub range: Interval,
    pub ends: [DVec2; 2],
    /// The curve's point halfway through the range.
    pub middle: DVec2,
    /// How far the curve may be from the chord.
    pub sag: f64,
}

impl Chord {
    /// The chord of a line.
    pub fn straight(curve: &impl PlaneCurve, range: Interval) -> Self {
        let ends = [curve.point(range.first), curve.point(range.last)];
        Self { range, ends, middle: ends[0].midpoint(ends[1]), sag: 0.0 }
    }

    /// Visits chords along consecutive spans, each halved until it is nearly straight or sags by less than `least_sag`.
    pub fn along(
        curve: &impl PlaneCurve,
        spans: impl IntoIterator<Item = Interval>,
        least_sag: f64,
        visit: &mut impl FnMut(Self),
    ) {
        let mut reached = None;
        for span in spans {
            let ends = [reached.unwrap_or_else(|| curve.point(span.first)), curve.point(span.last)];
            Self::new(curve, span, ends).flatten(curve, least_sag, MOST_HALVINGS, visit);
            reached = Some(ends[1]);
        }
    }

    fn new(curve: &impl PlaneCurve, range: Interval, ends: [DVec2; 2]) -> Self {
        let middle = curve.point(range.at(0.5));
        let off = distance_to_segment(middle - ends[0], DVec2::ZERO, ends[1] - ends[0]);
        Self { range, ends, middle, sag: SAG_MARGIN * off }
    }

    fn flatten(
        self,
        curve: &impl PlaneCurve,
        least_sag: f64,
        halvings: u32,
        visit: &mut impl FnMut(Self),
    ) {
        let length = self.vector().length();
        let bulges = self.sag > least_sag + SAG_MARGIN * FLATNESS * length;
        let lag = self.middle.distance(self.ends[0].midpoint(self.ends[1]));
        if halvings > 0 && (bulges || lag > least_sag + MOST_LAG * length) {
            for half in self.halves(curve) {
                half.flatten(curve, least_sag, halvings - 1, visit);
            }
        } else {
            visit(self);
        }
    }

    pub fn halves(&self, curve: &impl PlaneCurve) -> [Self; 2] {
        let (Interval { first, last }, cut) = (self.range, self.range.at(0.5));
        [
            Self::new(curve, Interval::new(first, cut), [self.ends[0], self.middle]),
            Self::new(curve, Interval::new(cut, last), [self.middle, self.ends[1]]),
        ]
    }

    pub fn vector(&self) -> DVec2 {
        self.ends[1] - self.ends[0]
    }

    /// How far the curve's direction may turn from the chord's, in radians.
    pub fn spread(&self) -> f64 {
        4.0 * self.sag / self.vector().length()
    }

    /// The box along the chord that holds its curve with a margin, in the XY plane.
    pub fn hull(&self, margin: f64) -> OrientedBox {
        OrientedBox::around(
            self.ends.iter().map(|end| end.extend(0.0)),
            DVec3::Z,
            self.sag + margin,
        )
    }

    pub fn bounds(&self, margin: f64) -> Corners<2> {
        let ([a, b], margin) = (self.ends, self.sag + margin);
        [(a.min(b) - margin).into(), (a.max(b) + margin).into()]
    }
}

/// How often the ray from `point` along X crosses a segment, for the even-odd rule.
pub(crate) fn ray_crossings([a, b]: [DVec2; 2], point: DVec2) -> usize {
    let straddles = (a.y > point.y) != (b.y > point.y);
    usize::from(straddles && ((b - a).perp_dot(point - a) > 0.0) == (b.y > a.y))
}

/// Whether a polygon, which closes from its last corner to its first, goes round a point, by the even-odd rule.
pub(crate) fn polygon_encloses(corners: &[DVec2], point: DVec2) -> bool {
    let sides = corners.iter().zip(corners.iter().cycle().skip(1));
    sides.map(|(&a, &b)| ray_crossings([a, b], point)).sum::<usize>() % 2 == 1
}

/// How deeply two circles cut into each other, whose centres are this far apart. It is zero where they are tangent.
pub(crate) fn circles_overlap(distance: f64, [a, b]: [f64; 2]) -> f64 {
    (a + b - distance).min(distance - (a - b).abs())
}

/// The numbers of the points at which a polyline turns straight back.
pub(crate) fn reversals(points: impl IntoIterator<Item = DVec2>) -> Vec<usize> {
    let (mut found, mut last, mut heading) = (Vec::new(), None::<(usize, DVec2)>, DVec2::ZERO);
    for (number, point) in points.into_iter().enumerate() {
        let (corner, from) = *last.get_or_insert((number, point));
        if point.distance_squared(from) > TOUCH * TOUCH {
            let direction = (point - from).normalize();
            found.extend((direction.dot(heading) < REVERSAL_COSINE).then_some(corner));
            (last, heading) = (Some((number, point)), direction);
        }
    }
    found
}
