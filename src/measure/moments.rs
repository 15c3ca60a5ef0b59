//! The moments of a distribution of mass, up to the second order.

use std::array::from_fn;

use glam::{DMat3, DVec3};

use crate::geom::Transform;

/// How many monomials have a degree of at most 2. An integral over `N` of them, 1 or this many, gives the mass alone or
/// all the moments.
pub(super) const ALL: usize = 10;

const DEGREES: [usize; ALL] = [0, 1, 1, 1, 2, 2, 2, 2, 2, 2];

/// `weight` times the first `N` monomials of `p`.
#[inline]
pub(super) fn monomials<const N: usize>(p: DVec3, weight: f64) -> [f64; N] {
    let DVec3 { x, y, z } = p;
    let all = [1.0, x, y, z, x * x, y * y, z * z, x * y, y * z, z * x];
    from_fn(|i| weight * all[i])
}

/// What carries the mass.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Dimension {
    Length,
    Area,
    /// A face stands for the cone that joins it to the origin, counted negative where it faces the origin.
    Volume,
}

impl Dimension {
    /// The mass of an element of surface, with the area and direction of `normal`, at `p` from the origin.
    #[inline]
    pub fn density(self, p: DVec3, normal: DVec3) -> f64 {
        if self == Self::Volume { p.dot(normal) } else { normal.length() }
    }

    /// What a similarity does to the mass. A mirror turns a solid inside out.
    pub fn factor(self, transform: &Transform) -> f64 {
        let scale = transform.scale();
        match self {
            Self::Length => scale.abs(),
            Self::Area => scale * scale,
            Self::Volume => scale * scale * scale,
        }
    }
}

/// The integrals of 1, p and p·pᵀ, with p measured from a nearby origin so that nothing cancels. The mass of something
/// unbounded is NaN.
#[derive(Clone, Copy, Debug)]
pub(super) struct Moments {
    pub origin: DVec3,
    pub mass: f64,
    pub first: DVec3,
    pub second: DMat3,
}

impl Moments {
    pub const ZERO: Self =
        Self { origin: DVec3::ZERO, mass: 0.0, first: DVec3::ZERO, second: DMat3::ZERO };
    pub const UNBOUNDED: Self = Self { mass: f64::NAN, ..Self::ZERO };

    /// From the integrals of [`Dimension::density`] times the [`monomials`].
    pub fn new<const N: usize>(dimension: Dimension, origin: DVec3, integrals: [f64; N]) -> Self {
        let [mass, x, y, z, xx, yy, zz, xy, yz, zx] = from_fn(|i| match integrals.get(i) {
            Some(value) if dimension == Dimension::Volume => value / (3 + DEGREES[i]) as f64,
            value => value.copied().unwrap_or(0.0),
        });
        let second = DMat3::from_cols_array(&[xx, xy, zx, xy, yy, yz, zx, yz, zz]);
        Self { origin, mass, first: DVec3::new(x, y, z), second }
    }

    /// The moments once moved by `transform`, with the mass multiplied by `factor`.
    pub fn placed(&self, transform: &Transform, factor: f64) -> Self {
        let linear = transform.affine().matrix3;
        Self {
            origin: transform.point(self.origin),
            mass: factor * self.mass,
            first: factor * (linear * self.first),
            second: linear * self.second * linear.transpose() * factor,
        }
    }

    /// The same distribution, measured from another origin.
    pub fn about(&self, origin: DVec3) -> Self {
        let shift = self.origin - origin;
        let first = self.first + self.mass * shift;
        let second = self.second + outer(first, shift) + outer(shift, self.first);
        Self { origin, mass: self.mass, first, second }
    }

    pub fn plus(self, other: Self) -> Self {
        if self.mass == 0.0 && self.first == DVec3::ZERO && self.second == DMat3::ZERO {
            return other;
        }
        let other = other.about(self.origin);
        Self {
            origin: self.origin,
            mass: self.mass + other.mass,
            first: self.first + other.first,
            second: self.second + other.second,
        }
    }
}

fn outer(a: DVec3, b: DVec3) -> DMat3 {
    DMat3::from_cols(a * b.x, a * b.y, a * b.z)
}

/// What each of the `N` integrals may be off by, if the first may be off by `error` and the mass lies within `reach`.
pub(super) fn tolerances<const N: usize>(error: f64, reach: f64) -> [f64; N] {
    from_fn(|i| error * [1.0, reach, reach * reach][DEGREES[i]])
}
