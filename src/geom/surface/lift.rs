//! Lifting a pcurve to a curve in space.

use glam::DVec3;

use super::Surface;
use crate::geom::error::bounded;
use crate::geom::{BSplineCurve, Curve, Curve2d, Error, Frame, Interval, PARAMETER_CONFUSION};

impl Surface {
    /// The image of `pcurve` over `range`, with the same parameter, and how far it is from the true image.
    ///
    /// It is exact on a plane, and along u or v where a curve can keep the parameter. Otherwise it is a B-spline that
    /// is fitted within `tolerance`, if that can be reached.
    ///
    /// Fails if the range is empty or unbounded, the tolerance is not positive, or numbers overflow.
    pub(crate) fn lift(
        &self,
        pcurve: &Curve2d,
        range: Interval,
        tolerance: f64,
    ) -> Result<(Curve, f64), Error> {
        if let Some(frame) = self.plane_frame() {
            return Ok((pcurve.to_3d(frame)?, 0.0));
        }
        bounded(range)?;
        let fitting = |curve: Option<Curve>| {
            let deviation = self.deviation(curve.as_ref()?, pcurve, range);
            curve.filter(|_| deviation <= tolerance).map(|curve| (curve, deviation))
        };
        if pcurve.is_affine()
            && let Some(exact) = fitting(self.osculating(pcurve, range))
                .or_else(|| fitting(self.iso_along(pcurve, range, tolerance)))
        {
            return Ok(exact);
        }
        let image = |t: f64| self.point(pcurve.point(t));
        let (spline, error) = BSplineCurve::approximate(image, &pcurve.breaks(range), tolerance)?;
        Ok((spline.into(), error))
    }

    /// The line or circle that osculates the image of a straight pcurve along u or v.
    fn osculating(&self, pcurve: &Curve2d, range: Interval) -> Option<Curve> {
        let (t, (uv, step)) = (range.at(0.5), pcurve.d1(range.at(0.5)));
        if step.abs().min_element() > PARAMETER_CONFUSION {
            return None;
        }
        let (point, du, dv, duu, _, dvv) = self.d2(uv);
        let tangent = du * step.x + dv * step.y;
        let inward = if step.y.abs() < step.x.abs() { duu } else { dvv };
        if inward == DVec3::ZERO {
            return Curve::line(point - tangent * t, tangent).ok();
        }
        let start = -inward * libm::cos(t) - tangent * libm::sin(t);
        let frame = Frame::from_z_and_x(point + inward, tangent.cross(inward), start).ok()?;
        Curve::circle(frame, inward.length()).ok()
    }

    /// The iso-curve under a straight pcurve along u or v, with the pcurve's parameter.
    fn iso_along(&self, pcurve: &Curve2d, range: Interval, tolerance: f64) -> Option<Curve> {
        let [from, to] = [range.first, range.last].map(|t| pcurve.point(t));
        let (step, low, high) = ((to - from).abs(), from.min(to), from.max(to));
        let running = usize::from(step.y > step.x);
        if step[1 - running] > PARAMETER_CONFUSION {
            return None;
        }
        let covered = Interval::new(low[running], high[running]);
        let iso = if running == 0 { Self::v_iso } else { Self::u_iso };
        let (curve, _) = iso(self, from[1 - running], covered, tolerance).ok()?;
        curve.stretched(covered, range, to[running] < from[running])
    }
}
