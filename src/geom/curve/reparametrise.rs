//! The same curve over another range of parameters.

use super::{BSplineCurve, CurveIn};
use crate::geom::{CONFUSION, Error, Interval, Knots, Point};

/// The relative difference under which two lengths are equal.
const SAME_LENGTH: f64 = 1e-12;

fn is_as_long(length: f64, range: Interval) -> bool {
    (length - range.length()).abs() <= SAME_LENGTH * range.length()
}

impl<P: Point> CurveIn<P> {
    /// The curve that runs evenly between `ends` over `range`: a line if that has unit speed, and else a B-spline.
    ///
    /// Fails if the range is empty or a number is not finite.
    pub(crate) fn straight(range: Interval, [start, end]: [P; 2]) -> Result<Self, Error> {
        let length = (end - start).length();
        if length > 0.0 && is_as_long(length, range) {
            let direction = (end - start) * (1.0 / length);
            return Self::line(start - direction * range.first, direction);
        }
        BSplineCurve::segment(range, [start, end]).map(Self::from)
    }

    /// Whether the curve runs along a line at a constant speed.
    pub(crate) fn is_affine(&self) -> bool {
        let is_segment =
            |spline: &BSplineCurve<P>| spline.poles().len() == 2 && spline.weights().is_none();
        self.is_straight() || self.spline().is_some_and(is_segment) && self.period().is_none()
    }

    /// The part over `from` run through in proportion over `to`, and backwards if `opposite`; `None` where no kind of
    /// curve expresses that exactly.
    pub(crate) fn stretched(&self, from: Interval, to: Interval, opposite: bool) -> Option<Self> {
        if self.is_straight() {
            let [start, end] = [from.first, from.last].map(|t| self.point(t));
            return Self::straight(to, if opposite { [end, start] } else { [start, end] }).ok();
        }
        let (mut curve, mut from) = (self.untrimmed().clone(), from);
        if opposite {
            let (reversed, pivot) = curve.reversed().ok()?;
            (curve, from) = (reversed, from.reflected(pivot));
        }
        match &curve {
            _ if from == to => Some(curve),
            Self::Circle(circle) if is_as_long(from.length(), to) => {
                let [centre, ..] = P::frame_axes(circle.frame());
                let (start, tangent) = curve.d1(from.first - to.first);
                let frame = P::frame_from(centre, start - centre, tangent).ok()?;
                Self::circle(frame, circle.radius()).ok()
            }
            Self::BSpline(_) | Self::Bezier(_) => {
                let (piece, _) = curve.to_bspline(from, CONFUSION).ok()?;
                let moved = |(t, times)| (to.at((t - from.first) / from.length()), times);
                let knots: Vec<_> = piece.knots().iter().map(moved).collect();
                let knots = Knots::new(piece.knots().degree(), &knots).ok()?;
                Self::bspline(knots, piece.poles().to_vec(), piece.weights().map(Vec::from)).ok()
            }
            _ => None,
        }
    }
}
