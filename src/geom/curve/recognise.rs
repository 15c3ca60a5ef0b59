//! Canonical recognition: the line or circle that a curve really is.

use glam::DVec3;

use super::Curve;
use crate::geom::{Frame, Interval};

/// How many points of a curve are measured.
const MEASURED: usize = 23;

impl Curve {
    /// The line or circle that is within `tolerance` of the function over the range, if there is one. It runs the same
    /// way, and its parameter is 0 at the start.
    pub(crate) fn line_or_circle(
        function: impl Fn(f64) -> DVec3,
        range: Interval,
        tolerance: f64,
    ) -> Option<Self> {
        let [start, first, second, end] =
            [0.0, 1.0, 2.0, 3.0].map(|at| function(range.at(at / 3.0)));
        let fits = |curve: &Self| {
            let mut points = range.steps(MEASURED).map(&function);
            points.all(|point| curve.closest(point, curve.domain()).distance() <= tolerance)
        };
        let line = Self::line(start, end - start).ok().filter(fits);
        line.or_else(|| Self::circle_through(start, first, second).filter(fits))
    }

    /// The circle that starts at the first point and passes the others in turn; `None` if they lie on a line.
    pub(crate) fn circle_through(start: DVec3, first: DVec3, second: DVec3) -> Option<Self> {
        let (a, b) = (first - start, second - start);
        let axis = a.cross(b);
        let to_centre = (b * a.length_squared() - a * b.length_squared()).cross(axis)
            / (2.0 * axis.length_squared());
        let frame = Frame::from_z_and_x(start + to_centre, axis, -to_centre).ok()?;
        Self::circle(frame, to_centre.length()).ok()
    }
}
