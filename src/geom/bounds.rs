//! Boxes along the world's axes.

use glam::{DVec2, DVec3};

use crate::geom::{Interval, Transform, is_infinite};

/// A box along the world's axes, from [`bounds`](crate::measure::bounds()).
#[doc(alias = "Bnd_Box")]
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    min: DVec3,
    max: DVec3,
}

impl Bounds {
    pub(crate) const EMPTY: Self = Self { min: DVec3::INFINITY, max: DVec3::NEG_INFINITY };
    pub(crate) const EVERYTHING: Self = Self { min: DVec3::NEG_INFINITY, max: DVec3::INFINITY };

    /// The corner with the lowest coordinates.
    pub fn min(&self) -> DVec3 {
        self.min
    }

    /// The corner with the highest coordinates.
    pub fn max(&self) -> DVec3 {
        self.max
    }

    /// The length of each side.
    pub fn size(&self) -> DVec3 {
        self.max - self.min
    }

    /// The point halfway between the corners.
    pub fn centre(&self) -> DVec3 {
        self.min.midpoint(self.max)
    }

    /// Whether the point is in the box or on it.
    pub fn contains(&self, point: DVec3) -> bool {
        self.min.cmple(point).all() && point.cmple(self.max).all()
    }

    pub(crate) fn around(points: impl IntoIterator<Item = DVec3>) -> Self {
        let mut bounds = Self::EMPTY;
        points.into_iter().for_each(|point| bounds.add(point));
        bounds
    }

    /// Grows to hold the point. One that has overflowed leaves the box unbounded.
    #[inline]
    pub(crate) fn add(&mut self, point: DVec3) {
        let added = if point.is_nan() { Self::EVERYTHING } else { Self { min: point, max: point } };
        *self = self.union(added);
    }

    #[inline]
    pub(crate) fn union(self, other: Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max) }
    }

    pub(crate) fn padded(self, margin: f64) -> Self {
        Self { min: self.min - margin, max: self.max + margin }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.min.x > self.max.x
    }

    /// The box, unless it is empty or unbounded.
    pub(crate) fn finite(self) -> Option<Self> {
        let farthest = self.min.abs().max(self.max.abs()).max_element();
        (self.min.is_finite() && self.max.is_finite() && !is_infinite(farthest)).then_some(self)
    }

    /// A box around this one once it is moved.
    pub(crate) fn placed(self, transform: &Transform) -> Self {
        if self.finite().is_none() {
            return if self.is_empty() { self } else { Self::EVERYTHING };
        }
        let half = transform.affine().matrix3.abs() * (self.size() / 2.0);
        let centre = transform.point(self.centre());
        Self::around([centre - half, centre + half])
    }

    /// The highest value of `point · direction` in a box that is finite or empty.
    pub(crate) fn reach(&self, direction: DVec3) -> f64 {
        if self.is_empty() {
            return f64::NEG_INFINITY;
        }
        (self.min * direction).max(self.max * direction).element_sum()
    }

    /// The distances, from 0 up, at which a ray is in the box. No component of the direction may be zero.
    pub(crate) fn clip(&self, origin: DVec3, direction: DVec3) -> Option<Interval> {
        let [a, b] = [self.min, self.max].map(|corner| (corner - origin) / direction);
        let range = Interval::new(a.min(b).max_element().max(0.0), a.max(b).min_element());
        (range.first <= range.last).then_some(range)
    }
}

/// The lowest and the highest u and v; without points, infinite and the wrong way round.
#[inline]
pub(crate) fn uv_bounds(points: impl IntoIterator<Item = DVec2>) -> [DVec2; 2] {
    let empty = [DVec2::INFINITY, DVec2::NEG_INFINITY];
    points.into_iter().fold(empty, |[low, high], uv| [low.min(uv), high.max(uv)])
}
