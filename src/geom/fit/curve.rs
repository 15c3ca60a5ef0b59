//! Curves through and near points, and the helix.

use std::f64::consts::TAU;

use glam::DVec2;

use super::{Interpolator, checked_tolerance, chord_lengths, least_squares};
use crate::geom::error::{finite, require};
use crate::geom::point::unit;
use crate::geom::{CONFUSION, Curve, CurveIn, Error, Frame, Interval, Point};

/// With these, a helix strays by less than 1e-8 of its radius.
const HELIX_DEGREE: usize = 7;
const HELIX_SPANS_PER_TURN: f64 = 48.0;

const MOST_TURNS: f64 = 1e4;

/// How [`CurveIn::interpolate_with`] ends its curve.
#[derive(Clone, Debug)]
pub struct InterpolateOptions<P: Point> {
    closed: bool,
    tangents: [Option<P>; 2],
}

impl<P: Point> Default for InterpolateOptions<P> {
    fn default() -> Self {
        Self { closed: false, tangents: [None; 2] }
    }
}

impl<P: Point> InterpolateOptions<P> {
    /// Returns smoothly to the first point, which may be repeated at the end. The curve is periodic unless it is given
    /// a tangent, which then serves both ends.
    #[must_use]
    pub fn closed(self, closed: bool) -> Self {
        Self { closed, ..self }
    }

    /// The direction in which the curve leaves its first point. Its length does not matter.
    #[must_use]
    pub fn start_tangent(self, direction: P) -> Self {
        Self { tangents: [Some(direction), self.tangents[1]], ..self }
    }

    /// The direction in which the curve reaches its last point. Its length does not matter.
    #[must_use]
    pub fn end_tangent(self, direction: P) -> Self {
        Self { tangents: [self.tangents[0], Some(direction)], ..self }
    }
}

impl<P: Point> CurveIn<P> {
    /// The C2 cubic B-spline through the points; through three a parabola, and through two a segment. Its parameter at
    /// each point is the length of the polyline up to there. If the last point is the first, it closes in a corner.
    ///
    /// ```
    /// use brepwright::{geom::Curve2d, glam::dvec2};
    ///
    /// let points = [dvec2(0.0, 0.0), dvec2(3.0, 4.0), dvec2(6.0, 0.0), dvec2(9.0, 4.0)];
    /// assert!(Curve2d::interpolate(&points)?.point(10.0).distance(points[2]) < 1e-12);
    /// # Ok::<(), brepwright::geom::Error>(())
    /// ```
    ///
    /// # Errors
    /// If there are fewer than two points, one is not finite, or two in a row coincide.
    #[doc(alias = "GeomAPI_Interpolate", alias = "Geom2dAPI_Interpolate")]
    pub fn interpolate(points: &[P]) -> Result<Self, Error> {
        Self::interpolate_with(points, &InterpolateOptions::default())
    }

    /// As [`interpolate`](Self::interpolate), closed or with end tangents.
    ///
    /// # Errors
    /// As [`interpolate`](Self::interpolate); if a closed curve has fewer than three points, or a tangent is zero.
    pub fn interpolate_with(points: &[P], options: &InterpolateOptions<P>) -> Result<Self, Error> {
        let (mut values, [mut start, mut end]) = (points.to_vec(), options.tangents);
        if options.closed {
            if let [first, .., last] = *points
                && (last - first).length() <= CONFUSION
            {
                values.pop();
            }
            let count = values.len();
            require(
                count >= 3,
                "number of points of a closed curve",
                count as f64,
                "three or more",
            )?;
            values.push(values[0]);
            (start, end) = (start.or(end), end.or(start));
        }
        let mut sites = chord_lengths(std::slice::from_ref(&values))?;
        if let Some(tangent) = start {
            sites.insert(0, sites[0]);
            values.insert(1, unit("start tangent", tangent)?);
        }
        if let Some(tangent) = end {
            sites.push(sites[sites.len() - 1]);
            values.insert(values.len() - 1, unit("end tangent", tangent)?);
        }
        let interpolator = if options.closed && start.is_none() {
            values.pop();
            Interpolator::periodic(&sites)?
        } else {
            Interpolator::cubic(&sites)?
        };
        let poles = interpolator.poles(values);
        Self::bspline(interpolator.knots, poles, None)
    }

    /// A C2 cubic B-spline with few poles, from the first point to the last, that passes within `tolerance` of each in
    /// turn. Its parameter is that of [`interpolate`](Self::interpolate).
    ///
    /// # Errors
    /// As [`interpolate`](Self::interpolate), and if the tolerance is not finite and positive.
    #[doc(alias = "GeomAPI_PointsToBSpline", alias = "Geom2dAPI_PointsToBSpline")]
    pub fn approximate(points: &[P], tolerance: f64) -> Result<Self, Error> {
        let series = [points.to_vec()];
        let (knots, poles) =
            least_squares(&chord_lengths(&series)?, &series, checked_tolerance(tolerance)?)?;
        Self::bspline(knots, poles.concat(), None)
    }
}

impl Curve {
    /// A B-spline within 1e-8 radii of the helix that starts on the frame's X axis, turns towards Y, and rises along Z
    /// by `pitch` with each turn. Its parameter is the angle. A negative pitch, or a left-handed frame, makes it
    /// left-handed.
    ///
    /// # Errors
    /// If the radius is not positive, the pitch is zero, the turns are not from 0 to 10,000, or a number is not finite.
    #[doc(alias = "HelixBRep_BuilderHelix")]
    pub fn helix(frame: Frame, radius: f64, pitch: f64, turns: f64) -> Result<Self, Error> {
        require(finite("radius", radius)? > 0.0, "radius", radius, "more than zero")?;
        require(finite("pitch", pitch)? != 0.0, "pitch", pitch, "more or less than zero")?;
        let rule = "more than zero and at most 10,000";
        require(turns > 0.0 && turns <= MOST_TURNS, "number of turns", turns, rule)?;
        let spans = ((turns * HELIX_SPANS_PER_TURN).ceil() as usize).max(HELIX_DEGREE);
        let sites: Vec<f64> = Interval::new(0.0, turns * TAU).steps(spans).collect();
        let interpolator = Interpolator::new(&sites, HELIX_DEGREE)?;
        let points = sites.iter().map(|&t| (DVec2::from_angle(t) * radius).extend(pitch * t / TAU));
        let poles =
            interpolator.poles(points.collect()).into_iter().map(|pole| frame.to_world(pole));
        Self::bspline(interpolator.knots, poles.collect(), None)
    }
}
