//! Ranges of parameters.

use std::ops::{Range, RangeInclusive};

use super::INFINITE;

/// Whether a parameter stands for infinity: its magnitude is 1e100 or more.
#[doc(alias = "Precision::IsInfinite")]
#[inline]
pub fn is_infinite(value: f64) -> bool {
    value.abs() >= 1e100
}

/// The parameters from `first` to `last`, both included. Functions that take one also take a range or a pair.
///
/// ```
/// use brepwright::geom::Interval;
///
/// let unit = Interval::new(0.0, 1.0);
/// assert_eq!([Interval::from(0.0..1.0), (0.0..=1.0).into(), (0.0, 1.0).into()], [unit; 3]);
/// assert_eq!(unit.at(0.25), 0.25);
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Interval {
    /// Where it starts.
    pub first: f64,
    /// Where it ends.
    pub last: f64,
}

impl Interval {
    /// All parameters.
    pub const UNBOUNDED: Self = Self::new(-INFINITE, INFINITE);

    /// From 0 to 2π.
    pub const FULL_TURN: Self = Self::new(0.0, std::f64::consts::TAU);

    /// The interval with these ends, which are not sorted or checked.
    #[inline]
    pub const fn new(first: f64, last: f64) -> Self {
        Self { first, last }
    }

    /// Whether both ends are numbers that do not stand for infinity.
    #[inline]
    pub fn is_bounded(self) -> bool {
        [self.first, self.last].iter().all(|&end| !end.is_nan() && !is_infinite(end))
    }

    /// `last - first`.
    #[inline]
    pub fn length(self) -> f64 {
        self.last - self.first
    }

    /// The parameter that lies this fraction of the way along; exactly `first` at 0 and `last` at 1.
    #[inline]
    pub fn at(self, fraction: f64) -> f64 {
        self.first * (1.0 - fraction) + self.last * fraction
    }

    /// Whether `t` lies between the ends or on one.
    #[inline]
    pub fn contains(self, t: f64) -> bool {
        self.first <= t && t <= self.last
    }

    /// The parameter in the interval that is nearest to `t`.
    #[inline]
    pub fn clamp(self, t: f64) -> f64 {
        t.max(self.first).min(self.last)
    }

    /// The same ends, the lower first.
    pub(crate) fn sorted(self) -> Self {
        Self::new(self.first.min(self.last), self.first.max(self.last))
    }

    /// The interval of the parameters `pivot - t`, which a reversed curve runs through.
    pub(crate) fn reflected(self, pivot: f64) -> Self {
        Self::new(pivot - self.last, pivot - self.first)
    }

    /// Both ends times a positive factor. An infinite end stays as it is.
    pub(crate) fn scaled(self, factor: f64) -> Self {
        let scale = |end: f64| if is_infinite(end) { end } else { end * factor };
        Self::new(scale(self.first), scale(self.last))
    }

    /// The interval cut into equal parts.
    pub(crate) fn parts(self, count: usize) -> impl Iterator<Item = Self> + Clone {
        let at = move |index: usize| self.at(index as f64 / count as f64);
        (0..count).map(move |index| Self::new(at(index), at(index + 1)))
    }

    /// The ends of so many equal [`parts`](Self::parts), from `first` to `last`.
    pub(crate) fn steps(self, count: usize) -> impl Iterator<Item = f64> + Clone {
        (0..=count).map(move |index| self.at(index as f64 / count as f64))
    }

    /// Both ends moved into `bounds`.
    pub(crate) fn within(self, bounds: Self) -> Self {
        Self::new(bounds.clamp(self.first), bounds.clamp(self.last))
    }

    /// A step of the interval's size, or 1 if it has none, that leads from `t` towards the middle.
    pub(super) fn inward_step(self, t: f64) -> f64 {
        let size = if self.is_bounded() { self.length() } else { 1.0 };
        if t - self.first <= self.last - t { size } else { -size }
    }
}

impl From<(f64, f64)> for Interval {
    fn from((first, last): (f64, f64)) -> Self {
        Self::new(first, last)
    }
}

/// The end is included, as in every interval.
impl From<Range<f64>> for Interval {
    fn from(range: Range<f64>) -> Self {
        Self::new(range.start, range.end)
    }
}

impl From<RangeInclusive<f64>> for Interval {
    fn from(range: RangeInclusive<f64>) -> Self {
        range.into_inner().into()
    }
}

/// `t` moved by whole periods to lie from `start` up to `start + period`.
#[inline]
pub(super) fn into_period(t: f64, start: f64, period: f64) -> f64 {
    t - ((t - start) / period).floor() * period
}

/// The intervals between successive breaks.
pub(crate) fn spans(breaks: &[f64]) -> impl Iterator<Item = Interval> + Clone {
    breaks.windows(2).map(|pair| Interval::new(pair[0], pair[1]))
}

/// The parameters `phase` of the way through each of `parts` equal parts of each span.
pub(crate) fn subdivided(breaks: &[f64], parts: usize, phase: f64) -> impl Iterator<Item = f64> {
    spans(breaks).flat_map(move |span| {
        (0..parts).map(move |part| span.at((part as f64 + phase) / parts as f64))
    })
}
