//! What the searches for the closest point on a curve and on a surface share.

use std::f64::consts::{PI, TAU};

use super::interval::into_period;
use super::{Interval, Point, ROUNDING};

/// The share of a span by which a search keeps inside its ends.
const INSET: f64 = 1e-11;

/// The point of a curve or surface that is closest to a given one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Closest<Parameter, P> {
    pub(crate) parameter: Parameter,
    pub(crate) point: P,
    pub(crate) distance: f64,
}

impl<Parameter: Copy, P: Point> Closest<Parameter, P> {
    getters! {
        /// Where it is: t on a curve, (u, v) on a surface.
        parameter: Parameter,
        /// The point itself.
        point: P,
        /// How far it is from the given one.
        distance: f64,
    }

    #[inline]
    pub(super) fn new(parameter: Parameter, point: P, target: P) -> Self {
        Self { parameter, point, distance: (point - target).length() }
    }

    /// The nearer of the two, or this one if they are equally near.
    pub(super) fn or_nearer(self, other: Self) -> Self {
        if other.distance < self.distance || self.distance.is_nan() { other } else { self }
    }

    /// The size of the rounding errors in the point and its distance.
    pub(super) fn noise(&self) -> f64 {
        8.0 * f64::EPSILON * (self.point.length() + self.distance)
    }
}

/// The most steps of a descent, and the most halvings of each.
pub(super) const MAX_STEPS: usize = 48;

/// The angle in `range` whose direction is nearest to that of (x, y).
pub(super) fn nearest_angle(x: f64, y: f64, range: Interval) -> f64 {
    let start = if range.is_bounded() {
        range.first
    } else {
        range.clamp(0.0).min(range.last - TAU).max(range.first)
    };
    // A direction that only rounding puts before the start is the start, not a whole turn later.
    let angle = into_period(libm::atan2(y, x), start - ROUNDING, TAU);
    if angle > range.at(0.5) + PI && angle > range.last { range.first } else { range.clamp(angle) }
}

/// The part of `range` that holds all the points of a parameter with this domain and period: at most one period, and
/// the domain's end in place of an infinite one.
pub(super) fn searchable(range: Interval, domain: Interval, period: Option<f64>) -> Interval {
    match period {
        Some(period) if range.length() > period => {
            let first = if range.is_bounded() {
                range.first
            } else {
                domain.first.min(range.last - period).max(range.first)
            };
            Interval::new(first, first + period)
        }
        None if !range.is_bounded() => range.within(domain),
        _ => range,
    }
}

/// The part of `range` that is within `reach` of its parameter nearest to 0.
pub(super) fn around_zero(range: Interval, reach: f64) -> Interval {
    let centre = range.clamp(0.0);
    Interval::new(centre - reach, centre + reach).within(range)
}

/// The interval between two parameters without its very ends: at a knot, derivatives may be those of the other side.
pub(super) fn interior(first: f64, last: f64) -> Interval {
    let whole = Interval::new(first, last);
    if whole.is_bounded() {
        Interval::new(whole.at(INSET), whole.at(1.0 - INSET)).within(whole)
    } else {
        whole
    }
}
