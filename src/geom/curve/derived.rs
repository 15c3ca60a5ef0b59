//! Curves defined by another curve: trims and offsets.

use std::array::from_fn;

use glam::DVec3;

use super::{Curve, Curve2d, CurveIn};
use crate::geom::error::{finite, one_deeper};
use crate::geom::point::{Direction, unit};
use crate::geom::trim::Trim;
use crate::geom::{Error, Interval, Point, jet};

/// The share of the domain by which to step away from a point without a tangent.
const BESIDE: f64 = 1e-8;

/// A piece of another curve.
#[doc(alias = "Geom_TrimmedCurve", alias = "Geom2d_TrimmedCurve")]
#[derive(Clone, Debug, PartialEq)]
pub struct TrimmedCurve<P: Point> {
    stored_basis: CurveIn<P>,
    /// What is evaluated instead, if the trim runs backwards.
    reversed_basis: Option<Box<CurveIn<P>>>,
    pub(super) trim: Trim,
    depth: usize,
}

impl<P: Point> TrimmedCurve<P> {
    /// The curve that is evaluated: never a trimmed one, and reversed if the trim runs backwards.
    pub fn basis(&self) -> &CurveIn<P> {
        self.reversed_basis.as_deref().unwrap_or_else(|| self.stored_basis.untrimmed())
    }

    /// The basis as it was given.
    pub fn stored_basis(&self) -> &CurveIn<P> {
        &self.stored_basis
    }

    /// The bounds as they were given. [`CurveIn::domain`] has the evaluated ones.
    pub fn stored_range(&self) -> Interval {
        self.trim.stored
    }
}

/// The curve `B + distance·unit(B′ × direction)`. In the plane, a positive distance is to the right of B.
#[doc(alias = "Geom_OffsetCurve", alias = "Geom2d_OffsetCurve")]
#[derive(Clone, Debug, PartialEq)]
pub struct OffsetCurve<P: Point> {
    stored_basis: CurveIn<P>,
    stored_distance: f64,
    stored_direction: DVec3,
    distance: f64,
    direction: DVec3,
    depth: usize,
}

impl<P: Point> OffsetCurve<P> {
    /// The curve B under all trims and offsets.
    pub fn basis(&self) -> &CurveIn<P> {
        match self.stored_basis.untrimmed() {
            CurveIn::Offset(inner) => inner.basis(),
            basis => basis,
        }
    }

    /// The basis as it was given.
    pub fn stored_basis(&self) -> &CurveIn<P> {
        &self.stored_basis
    }

    getters! {
        /// The distance from [`OffsetCurve::basis`], with nested offsets merged.
        distance: f64,
        /// The unit reference direction, with nested offsets merged. In the plane it is Z.
        direction: DVec3,
        /// The distance as it was given.
        stored_distance: f64,
        /// The reference direction as it was given. In the plane it is Z.
        stored_direction: DVec3,
    }

    pub(super) fn derivatives<const N: usize>(&self, t: f64) -> [P; N] {
        // Each order needs the next one of the basis. Nothing asks an offset for more than the third.
        let basis: [P; 5] = match N {
            1 => jet::padded(&self.basis().derivatives::<2>(t)),
            2 => jet::padded(&self.basis().derivatives::<3>(t)),
            3 => jet::padded(&self.basis().derivatives::<4>(t)),
            _ => self.basis().derivatives(t),
        };
        let tangent: [P; N] = jet::padded(&basis[1..]);
        let side = tangent.map(|derivative| [P::from_3d(derivative.to_3d().cross(self.direction))]);
        let side = if side[0][0] == P::default() {
            jet::padded(&[[self.side_at_rest(t)]])
        } else {
            jet::normalised(side)
        };
        from_fn(|order| basis[order] + side[order][0] * self.distance)
    }

    /// The side to move to where the basis stands still: that of a parameter just beside `t`.
    #[cold]
    fn side_at_rest(&self, t: f64) -> P {
        let beside = t + self.stored_basis.domain().inward_step(t) * BESIDE;
        P::from_3d(self.basis().d1(beside).1.to_3d().cross(self.direction).normalize_or_zero())
    }
}

impl<P: Point> CurveIn<P> {
    /// The piece of `basis` over `range`.
    ///
    /// On a periodic basis the range is moved by whole periods to start in the first one. On any other, a range that
    /// runs backwards reverses the basis, and the domain is the range's image under that reversal.
    ///
    /// # Errors
    /// If the range is empty, not finite or outside the basis's domain, or the nesting is too deep.
    pub fn trimmed(basis: Self, range: impl Into<Interval>) -> Result<Self, Error> {
        let (depth, whole) = (one_deeper(basis.depth())?, basis.untrimmed());
        let trim = Trim::new(range.into(), whole.domain(), whole.period(), whole.reversal_pivot())?;
        let reversed_basis =
            if trim.reverses { Some(Box::new(whole.reversed_whole()?)) } else { None };
        Ok(Self::Trimmed(Box::new(TrimmedCurve {
            stored_basis: basis,
            reversed_basis,
            trim,
            depth,
        })))
    }

    /// The offset in either dimension; in the plane, `direction` must be Z.
    pub(crate) fn offset_across(
        basis: Self,
        distance: f64,
        direction: DVec3,
    ) -> Result<Self, Error> {
        let (stored_distance, depth) =
            (finite("offset distance", distance)?, one_deeper(basis.depth())?);
        let Direction { stored: stored_direction, unit: direction } =
            Direction::new("offset direction", direction)?;
        let (distance, direction) = match basis.untrimmed() {
            Self::Offset(inner) if inner.direction == direction => {
                (distance + inner.distance, direction)
            }
            Self::Offset(inner) => {
                let sum = direction * distance + inner.direction * inner.distance;
                (sum.length(), unit("sum of the nested offsets", sum)?)
            }
            _ => (distance, direction),
        };
        finite("offset distance", distance)?;
        if let Some(at) = basis.spline().and_then(|spline| spline.corner_in(basis.domain())) {
            return Err(Error::Corner { at });
        }
        let offset = OffsetCurve {
            stored_basis: basis,
            stored_distance,
            stored_direction,
            distance,
            direction,
            depth,
        };
        Ok(Self::Offset(Box::new(offset)))
    }

    /// This curve, trimmed to a domain derived from its own by arithmetic, which rounding may have carried outside.
    pub(super) fn restricted(self, domain: Interval) -> Result<Self, Error> {
        let domain = if self.period().is_some() { domain } else { domain.within(self.domain()) };
        if domain == self.domain() { Ok(self) } else { Self::trimmed(self, domain) }
    }

    fn depth(&self) -> usize {
        match self {
            Self::Trimmed(trimmed) => trimmed.depth,
            Self::Offset(offset) => offset.depth,
            _ => 0,
        }
    }
}

impl Curve {
    /// The curve at `distance` from `basis`, towards its tangent × `direction`.
    ///
    /// # Errors
    /// If the basis has a corner, the direction is zero, a number is not finite, or the nesting is too deep.
    pub fn offset(basis: Self, distance: f64, direction: DVec3) -> Result<Self, Error> {
        Self::offset_across(basis, distance, direction)
    }
}

impl Curve2d {
    /// The curve at `distance` to the right of `basis`.
    ///
    /// # Errors
    /// If the basis has a corner, the distance is not finite, or the nesting is too deep.
    pub fn offset(basis: Self, distance: f64) -> Result<Self, Error> {
        Self::offset_across(basis, distance, DVec3::Z)
    }
}
