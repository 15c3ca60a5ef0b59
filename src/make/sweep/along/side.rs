//! The surfaces and rails that a profile sweeps out along one leg.

use glam::{DAffine3, DVec2, DVec3};

use super::stretch::Stretch;
use crate::geom::{BSplineCurve, Curve, Frame, Interval, PARAMETER_CONFUSION, Surface, Transform};
use crate::make::Result;
use crate::make::sampled_curve::{SampledCurve, SplineForm};
use crate::make::sweep::motion::Motion;
use crate::make::sweep::swept_surface::{Generatrix, SweptSurface};
use crate::topo::Shape;

/// The motion along a leg, over the part that the sweep covers.
pub(super) enum Travel<'a> {
    Simple {
        motion: &'a Motion,
        start: DAffine3,
        first: f64,
    },
    /// B-splines on common knots, from 0 to 1, for the trajectories of a point and of three more that lie `size` from it
    /// along the axes. Any other is an affine combination of those.
    Free {
        trajectories: Vec<BSplineCurve<DVec3>>,
        centre: DVec3,
        size: f64,
        range: Interval,
    },
}

/// What one curve sweeps out.
#[allow(clippy::large_enum_variant, reason = "one is made and used up at a time")]
pub(super) enum SweptSide {
    Flat(Frame),
    Curved(Surface, Chart),
}

/// Where a point of the curve lies on its surface.
pub(super) struct Chart {
    /// The curve's B-spline form, if the surface has that one's parameter.
    pub form: Option<SplineForm>,
    origin: DVec2,
    pub along: DVec2,
    pub across: DVec2,
}

impl Chart {
    /// The (u,v) of the curve's point at `t`, where the rails' parameter is `w`.
    pub fn uv(&self, t: f64, w: f64) -> DVec2 {
        self.origin
            + self.along * self.form.as_ref().map_or(t, |form| form.parameter(t))
            + self.across * w
    }
}

impl<'a> Travel<'a> {
    /// For a profile within `size` of `centre`, which a free-form leg carries to within `precision`.
    pub fn new(
        stretch: &Stretch<'a>,
        range: Interval,
        centre: DVec3,
        size: f64,
        precision: f64,
    ) -> Result<Self> {
        let (leg, shear_ends) = (stretch.leg, Vec::from_iter(stretch.shear_ends()));
        let first = leg.range().first;
        if let Some(motion) = leg.motion.as_ref().filter(|_| shear_ends.is_empty()) {
            return Ok(Self::Simple { motion, start: leg.pose(first).frame, first });
        }
        let mut breaks =
            [vec![range.first, range.last], leg.sampled.curve.breaks(leg.range()), shear_ends]
                .concat();
        breaks.retain(|&t| range.contains(t));
        breaks.sort_by(f64::total_cmp);
        breaks.dedup_by(|a, b| *a - *b <= PARAMETER_CONFUSION * range.length());
        breaks.last_mut().into_iter().for_each(|last| *last = range.last);
        let trajectory = |axis: DVec3| {
            let point = |t: f64| stretch.point(t, centre + axis * size);
            Ok(BSplineCurve::approximate(point, &breaks, precision)?.0)
        };
        let axes = [DVec3::ZERO, DVec3::X, DVec3::Y, DVec3::Z].into_iter();
        let trajectories =
            BSplineCurve::all_compatible(&axes.map(trajectory).collect::<Result<Vec<_>>>()?)?;
        Ok(Self::Free { trajectories, centre, size, range })
    }

    /// The rails' parameter where the leg's is `t`.
    pub fn parameter(&self, t: f64) -> f64 {
        match self {
            Self::Simple { first, .. } => t - first,
            Self::Free { range, .. } => (t - range.first) / range.length(),
        }
    }

    /// The trajectory of a point of the profile.
    pub fn rail(&self, local: DVec3) -> Result<Curve> {
        match self {
            Self::Simple { motion, start, .. } => motion.path(start.transform_point3(local)),
            Self::Free { trajectories, centre, size, .. } => {
                let poles = combined(trajectories, (local - *centre) / *size).collect();
                Ok(Curve::bspline(trajectories[0].knots().clone(), poles, None)?)
            }
        }
    }

    /// What the curve of `edge`, given in the frame that carries it, sweeps out.
    pub fn side(&self, edge: &Shape, profile: &SampledCurve) -> Result<SweptSide> {
        match self {
            Self::Simple { motion, start, .. } => {
                let sampled = &profile.moved(&Transform::from_affine(*start)?)?;
                Ok(match (Generatrix { edge, sampled, motion }).surface()? {
                    SweptSurface::Flat(frame) => SweptSide::Flat(frame),
                    SweptSurface::Curved(patch) => {
                        let ((origin, along), (_, across)) =
                            (patch.pcurves[0].d1(0.0), patch.pcurves[3].d1(0.0));
                        SweptSide::Curved(
                            patch.surface,
                            Chart { form: None, origin, along, across },
                        )
                    }
                })
            }
            Self::Free { trajectories, centre, size, .. } => {
                let (form, count) = (SplineForm::of(profile)?, trajectories[0].poles().len());
                let poles = form
                    .spline
                    .poles()
                    .iter()
                    .flat_map(|&pole| combined(trajectories, (pole - *centre) / *size));
                let weights = form.spline.weights().map(|weights| {
                    weights.iter().flat_map(|&weight| vec![weight; count]).collect()
                });
                let (u_knots, v_knots) =
                    (form.spline.knots().clone(), trajectories[0].knots().clone());
                let surface = Surface::bspline(u_knots, v_knots, poles.collect(), weights)?;
                let chart = Chart {
                    form: Some(form),
                    origin: DVec2::ZERO,
                    along: DVec2::X,
                    across: DVec2::Y,
                };
                Ok(SweptSide::Curved(surface, chart))
            }
        }
    }
}

/// The poles of the trajectory that has these coordinates among the four.
fn combined(trajectories: &[BSplineCurve<DVec3>], at: DVec3) -> impl Iterator<Item = DVec3> {
    trajectories[0].poles().iter().enumerate().map(move |(index, &base)| {
        (0..3)
            .fold(base, |sum, axis| sum + (trajectories[axis + 1].poles()[index] - base) * at[axis])
    })
}
