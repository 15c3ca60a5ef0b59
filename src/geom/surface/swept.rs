//! Surfaces that a moving curve sweeps out.

use glam::{DVec2, DVec3};

use super::Surface;
use super::evaluate::Partials;
use crate::geom::error::finite_point;
use crate::geom::point::Direction;
use crate::geom::{Curve, Error, jet};

/// The surface `curve(u) + v·direction`.
#[doc(alias = "Geom_SurfaceOfLinearExtrusion")]
#[derive(Clone, Debug, PartialEq)]
pub struct Extrusion {
    curve: Curve,
    direction: Direction<DVec3>,
}

impl Extrusion {
    /// The curve at v = 0.
    pub fn curve(&self) -> &Curve {
        &self.curve
    }

    /// The unit direction.
    pub fn direction(&self) -> DVec3 {
        self.direction.unit
    }

    /// The direction as it was given.
    pub fn stored_direction(&self) -> DVec3 {
        self.direction.stored
    }

    pub(super) fn partials<const N: usize>(&self, uv: DVec2) -> Partials<N> {
        let curve = self.curve.derivatives::<N>(uv.x);
        let mut partials = curve.map(|derivative| jet::padded(&[derivative]));
        partials[0] = jet::padded(&[curve[0] + self.direction() * uv.y, self.direction()]);
        partials
    }
}

/// The surface of `curve(v)` turned by the angle u about an axis, by the right-hand rule.
#[doc(alias = "Geom_SurfaceOfRevolution")]
#[derive(Clone, Debug, PartialEq)]
pub struct Revolution {
    curve: Curve,
    origin: DVec3,
    axis: Direction<DVec3>,
}

impl Revolution {
    /// The curve at u = 0.
    pub fn curve(&self) -> &Curve {
        &self.curve
    }

    getters! {
        /// A point on the axis.
        origin: DVec3,
    }

    /// The unit direction of the axis.
    pub fn axis(&self) -> DVec3 {
        self.axis.unit
    }

    /// The direction of the axis as it was given.
    pub fn stored_axis(&self) -> DVec3 {
        self.axis.stored
    }

    pub(super) fn partials<const N: usize>(&self, uv: DVec2) -> Partials<N> {
        let (turn, axis) = (jet::circular::<N>(uv.x), self.axis());
        let mut curve = self.curve.derivatives::<N>(uv.y);
        curve[0] -= self.origin;
        let mut partials = [[DVec3::ZERO; N]; N];
        for (j, derivative) in curve.into_iter().enumerate() {
            let along = axis * axis.dot(derivative);
            let (radial, across) = (derivative - along, axis.cross(derivative));
            for i in 0..N - j {
                partials[i][j] = radial * turn[i][0] + across * turn[i][1];
            }
            partials[0][j] += along;
        }
        partials[0][0] += self.origin;
        partials
    }
}

impl Surface {
    /// An [`Extrusion`].
    ///
    /// # Errors
    /// If the direction is zero or not finite.
    pub fn extrusion(curve: Curve, direction: DVec3) -> Result<Self, Error> {
        Ok(Self::Extrusion(Box::new(Extrusion {
            curve,
            direction: Direction::new("direction", direction)?,
        })))
    }

    /// A [`Revolution`] about the line through `origin` along `axis`.
    ///
    /// # Errors
    /// If the axis is zero or a number is not finite.
    pub fn revolution(curve: Curve, origin: DVec3, axis: DVec3) -> Result<Self, Error> {
        let (origin, axis) = (finite_point("origin", origin)?, Direction::new("axis", axis)?);
        Ok(Self::Revolution(Box::new(Revolution { curve, origin, axis })))
    }
}
