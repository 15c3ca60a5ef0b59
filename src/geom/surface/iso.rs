//! The curves along which one parameter of a surface is constant.

use glam::{DVec2, DVec3, DVec4, dvec2};

use super::{Along, BSplineSurface, Surface};
use crate::geom::error::{bounded, finite};
use crate::geom::{BSplineCurve, Curve, Error, Frame, Interval, MAX_DEGREE, Transform};

impl Surface {
    /// The curve at this u, whose parameter is v, and how far it is from the surface.
    ///
    /// It is exact and not trimmed to `v_range`, except on an offset that is not elementary, where it is
    /// approximated over that range within `tolerance`.
    ///
    /// Fails if u is not finite; or an approximation is needed and the range is empty or unbounded, or the tolerance is
    /// not positive.
    pub(crate) fn u_iso(
        &self,
        u: f64,
        v_range: Interval,
        tolerance: f64,
    ) -> Result<(Curve, f64), Error> {
        self.untrimmed().iso(Along::V, finite("parameter", u)?, v_range, tolerance)
    }

    /// The curve at this v, whose parameter is u, and how far it is from the surface. See [`Surface::u_iso`].
    ///
    /// Fails like [`Surface::u_iso`].
    pub(crate) fn v_iso(
        &self,
        v: f64,
        u_range: Interval,
        tolerance: f64,
    ) -> Result<(Curve, f64), Error> {
        self.untrimmed().iso(Along::U, finite("parameter", v)?, u_range, tolerance)
    }

    /// The curve that runs `along` one parameter while the other is `fixed`.
    fn iso(
        &self,
        along: Along,
        fixed: f64,
        range: Interval,
        tolerance: f64,
    ) -> Result<(Curve, f64), Error> {
        let uv = |t: f64| if along == Along::U { dvec2(t, fixed) } else { dvec2(fixed, t) };
        let exact =
            match (self, along) {
                (Self::Extrusion(swept), Along::U) => {
                    swept.curve().transformed(&Transform::translation(swept.direction() * fixed)?)
                }
                (Self::Revolution(swept), Along::V) => swept
                    .curve()
                    .transformed(&Transform::rotation(swept.origin(), swept.axis(), fixed)?),
                (Self::Bezier(bezier), _) => {
                    let (poles, weights) = bezier.spline().iso_poles(along, fixed);
                    Curve::bezier(poles, weights)
                }
                (Self::BSpline(spline), _) => {
                    let (poles, weights) = spline.iso_poles(along, fixed);
                    Curve::bspline(spline.knots[along as usize].clone(), poles, weights)
                }
                (Self::Offset(offset), _) if offset.elementary_basis().is_none() => {
                    let breaks = self.breaks(along, bounded(range)?);
                    let (spline, error) =
                        BSplineCurve::approximate(|t| self.point(uv(t)), &breaks, tolerance)?;
                    return Ok((spline.into(), error));
                }
                (Self::Offset(offset), _) => self.line_or_circle(offset.basis(), along, uv(0.0)),
                _ => self.line_or_circle(self, along, uv(0.0)),
            };
        Ok((exact?, 0.0))
    }

    /// The iso-curve that starts at `start`, on a surface whose iso-curves are of the same kinds as those of `model`.
    fn line_or_circle(&self, model: &Self, along: Along, start: DVec2) -> Result<Curve, Error> {
        let (point, du, dv, duu, _, dvv) = self.d2(start);
        let (tangent, inward) = if along == Along::U { (du, duu) } else { (dv, dvv) };
        if !model.turns(along) && !matches!(model, Self::Sphere(_)) {
            return Curve::line(point, tangent);
        }
        let (centre, radius) = (point + inward, tangent.length());
        // A circle of no size has no plane of its own.
        let frame = Frame::from_z_and_x(centre, tangent.cross(inward), -inward)
            .or_else(|_| Frame::new(centre, DVec3::Z))?;
        Curve::circle(frame, radius)
    }
}

impl BSplineSurface {
    fn iso_poles(&self, along: Along, fixed: f64) -> (Vec<DVec3>, Option<Vec<f64>>) {
        let (running, across) = (&self.knots[along as usize], &self.knots[1 - along as usize]);
        let row = self.v_knots().pole_count();
        let (running_stride, across_stride) = if along == Along::U { (row, 1) } else { (1, row) };
        let (span, mut scratch) = (across.span(fixed), [[0.0]; MAX_DEGREE + 1]);
        let basis = across.basis(span, &mut scratch);
        let blend = |pole: usize| {
            basis.iter().enumerate().fold(DVec4::ZERO, |sum, (offset, [share])| {
                let index = pole * running_stride
                    + across.pole(span.first_function + offset) * across_stride;
                sum + self.poles()[index].extend(1.0)
                    * (share * self.weights().map_or(1.0, |weights| weights[index]))
            })
        };
        let blended: Vec<_> = (0..running.pole_count()).map(blend).collect();
        let weights = self.weights().map(|_| blended.iter().map(|pole| pole.w).collect());
        (blended.iter().map(|pole| pole.truncate() / pole.w).collect(), weights)
    }
}
