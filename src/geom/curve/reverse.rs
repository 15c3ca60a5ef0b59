//! Running through a curve the other way.

use std::f64::consts::TAU;

use super::{BSplineCurve, CurveIn};
use crate::geom::{Error, Point};

impl<P: Point> CurveIn<P> {
    /// The same points in the opposite order, and the `pivot` such that the result at `pivot - t` is this curve at `t`.
    /// `Interval::reflected` carries a range over.
    ///
    /// Fails if two knots are so close that reflecting them makes them one.
    pub(crate) fn reversed(&self) -> Result<(Self, f64), Error> {
        Ok((self.reversed_whole()?, self.reversal_pivot()))
    }

    pub(in crate::geom) fn reversal_pivot(&self) -> f64 {
        match self {
            Self::Line(_) | Self::Parabola(_) | Self::Hyperbola(_) => 0.0,
            Self::Circle(_) | Self::Ellipse(_) => TAU,
            Self::Bezier(_) | Self::BSpline(_) => self.domain().first + self.domain().last,
            Self::Trimmed(trimmed) => trimmed.basis().reversal_pivot(),
            Self::Offset(offset) => offset.basis().reversal_pivot(),
        }
    }

    pub(in crate::geom) fn reversed_whole(&self) -> Result<Self, Error> {
        let flipped = |frame: &P::Frame, x_sign: f64| {
            let [origin, x, y] = P::frame_axes(frame);
            P::frame_from(origin, x * x_sign, -y)
        };
        match self {
            Self::Line(line) => Self::line(line.origin(), -line.direction()),
            Self::Circle(circle) => Self::circle(flipped(circle.frame(), 1.0)?, circle.radius()),
            Self::Ellipse(ellipse) => Self::ellipse(
                flipped(ellipse.frame(), 1.0)?,
                ellipse.major_radius(),
                ellipse.minor_radius(),
            ),
            Self::Parabola(parabola) => {
                let x_sign = if parabola.focal_length() == 0.0 { -1.0 } else { 1.0 };
                Self::parabola(flipped(parabola.frame(), x_sign)?, parabola.focal_length())
            }
            Self::Hyperbola(hyperbola) => Self::hyperbola(
                flipped(hyperbola.frame(), 1.0)?,
                hyperbola.major_radius(),
                hyperbola.minor_radius(),
            ),
            Self::Bezier(bezier) => {
                let (poles, weights) = reversed_control_points(bezier.spline());
                Self::bezier(poles, weights)
            }
            Self::BSpline(spline) => {
                let (poles, weights) = reversed_control_points(spline);
                Self::bspline(spline.knots().reversed()?, poles, weights)
            }
            Self::Trimmed(trimmed) => Self::trimmed(
                trimmed.basis().reversed_whole()?,
                self.domain().reflected(self.reversal_pivot()),
            ),
            Self::Offset(offset) => {
                let domain = self.domain().reflected(self.reversal_pivot());
                let basis = offset.basis().reversed_whole()?.restricted(domain)?;
                Self::offset_across(basis, -offset.distance(), offset.direction())
            }
        }
    }
}

fn reversed_control_points<P: Point>(spline: &BSplineCurve<P>) -> (Vec<P>, Option<Vec<f64>>) {
    let order = (0..spline.poles().len()).map(|index| spline.knots().reversed_pole(index));
    let poles = order.clone().map(|index| spline.poles()[index]).collect();
    (poles, spline.weights().map(|weights| order.map(|index| weights[index]).collect()))
}
