//! Domains, periods and knots of surfaces.

use std::f64::consts::{FRAC_PI_2, TAU};

use glam::{DVec2, dvec2};

use super::{Along, Surface};
use crate::geom::{Curve, Interval};

impl Surface {
    /// The values of u where the surface is defined; one period, if u is periodic.
    #[doc(alias = "Bounds")]
    pub fn u_domain(&self) -> Interval {
        self.domain(Along::U)
    }

    /// The values of v where the surface is defined; one period, if v is periodic.
    pub fn v_domain(&self) -> Interval {
        self.domain(Along::V)
    }

    /// The period in u, if there is one. A trimmed surface has one only if it keeps a whole period of its basis.
    #[doc(alias = "IsUPeriodic")]
    pub fn u_period(&self) -> Option<f64> {
        self.period(Along::U)
    }

    /// The period in v, if there is one. A trimmed surface has one only if it keeps a whole period of its basis.
    #[doc(alias = "IsVPeriodic")]
    pub fn v_period(&self) -> Option<f64> {
        self.period(Along::V)
    }

    /// The ends of `range` and the u knots between them, as [`CurveIn::breaks`](crate::geom::CurveIn::breaks) gives.
    pub(crate) fn u_breaks(&self, range: Interval) -> Vec<f64> {
        self.breaks(Along::U, range)
    }

    /// The ends of `range` and the v knots between them, as [`CurveIn::breaks`](crate::geom::CurveIn::breaks) gives.
    pub(crate) fn v_breaks(&self, range: Interval) -> Vec<f64> {
        self.breaks(Along::V, range)
    }

    /// The curve whose parameter this is, on an extrusion or a revolution.
    pub(super) fn swept_curve(&self, along: Along) -> Option<&Curve> {
        match (self, along) {
            (Self::Extrusion(extrusion), Along::U) => Some(extrusion.curve()),
            (Self::Revolution(revolution), Along::V) => Some(revolution.curve()),
            _ => None,
        }
    }

    /// Whether this parameter is an angle that goes all the way round.
    pub(super) fn turns(&self, along: Along) -> bool {
        matches!(
            (self, along),
            (Self::Torus(_), _)
                | (
                    Self::Cylinder(_) | Self::Cone(_) | Self::Sphere(_) | Self::Revolution(_),
                    Along::U
                )
        )
    }

    pub(super) fn domain(&self, along: Along) -> Interval {
        match self {
            _ if self.turns(along) => Interval::FULL_TURN,
            Self::Sphere(_) => Interval::new(-FRAC_PI_2, FRAC_PI_2),
            Self::Bezier(bezier) => bezier.spline().knots[along as usize].domain(),
            Self::BSpline(spline) => spline.knots[along as usize].domain(),
            Self::Trimmed(trimmed) => trimmed.trims[along as usize].domain,
            Self::Offset(offset) => offset.stored_basis().domain(along),
            _ => self.swept_curve(along).map_or(Interval::UNBOUNDED, Curve::domain),
        }
    }

    pub(super) fn period(&self, along: Along) -> Option<f64> {
        match self {
            _ if self.turns(along) => Some(TAU),
            Self::BSpline(spline) => spline.knots[along as usize].period(),
            Self::Trimmed(trimmed) => trimmed.trims[along as usize].period,
            Self::Offset(offset) => offset.stored_basis().period(along),
            _ => self.swept_curve(along)?.period(),
        }
    }

    pub(super) fn breaks(&self, along: Along, range: Interval) -> Vec<f64> {
        match self.untrimmed() {
            Self::BSpline(spline) => spline.knots[along as usize].breaks(range),
            Self::Offset(offset) => offset.basis().breaks(along, range),
            other => other
                .swept_curve(along)
                .map_or_else(|| vec![range.first, range.last], |curve| curve.breaks(range)),
        }
    }

    /// A step of the domain's size that leads from `uv` towards its middle.
    pub(super) fn inward_step(&self, uv: DVec2) -> DVec2 {
        dvec2(self.u_domain().inward_step(uv.x), self.v_domain().inward_step(uv.y))
    }
}
