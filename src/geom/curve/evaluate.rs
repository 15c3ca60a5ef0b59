//! Points, derivatives and domains of curves.

use std::array::from_fn;
use std::f64::consts::TAU;

use super::CurveIn;
use crate::geom::{Interval, Point, jet};

impl<P: Point> CurveIn<P> {
    /// The point at `t`.
    #[doc(alias = "Value", alias = "D0")]
    #[inline]
    pub fn point(&self, t: f64) -> P {
        self.derivatives::<1>(t)[0]
    }

    /// The point and the first derivative at `t`.
    #[inline]
    pub fn d1(&self, t: f64) -> (P, P) {
        self.derivatives::<2>(t).into()
    }

    /// The point and the first and second derivatives at `t`.
    #[inline]
    pub fn d2(&self, t: f64) -> (P, P, P) {
        self.derivatives::<3>(t).into()
    }

    /// The derivatives of orders 0 to `N - 1`.
    pub(in crate::geom) fn derivatives<const N: usize>(&self, t: f64) -> [P; N] {
        match self {
            Self::Line(line) => {
                jet::padded(&[line.origin() + line.direction() * t, line.direction()])
            }
            Self::Circle(circle) => {
                in_frame(circle.frame(), [circle.radius(); 2], jet::circular(t))
            }
            Self::Ellipse(ellipse) => in_frame(
                ellipse.frame(),
                [ellipse.major_radius(), ellipse.minor_radius()],
                jet::circular(t),
            ),
            Self::Parabola(parabola) if parabola.focal_length() == 0.0 => {
                in_frame(parabola.frame(), [1.0; 2], jet::padded(&[[t, 0.0], [1.0, 0.0]]))
            }
            Self::Parabola(parabola) => {
                let local = jet::padded(&[[t * t, t], [2.0 * t, 1.0], [2.0, 0.0]]);
                in_frame(parabola.frame(), [0.25 / parabola.focal_length(), 1.0], local)
            }
            Self::Hyperbola(hyperbola) => {
                let (cosh, sinh) = (libm::cosh(t), libm::sinh(t));
                let local =
                    from_fn(|order| if order % 2 == 0 { [cosh, sinh] } else { [sinh, cosh] });
                in_frame(
                    hyperbola.frame(),
                    [hyperbola.major_radius(), hyperbola.minor_radius()],
                    local,
                )
            }
            Self::Bezier(bezier) => bezier.spline().derivatives(t),
            Self::BSpline(spline) => spline.derivatives(t),
            Self::Trimmed(trimmed) => trimmed.basis().derivatives(t),
            Self::Offset(offset) => offset.derivatives(t),
        }
    }

    /// The parameters where the curve is defined; one period, if it is periodic.
    #[doc(alias = "FirstParameter", alias = "LastParameter")]
    pub fn domain(&self) -> Interval {
        match self {
            Self::Line(_) | Self::Parabola(_) | Self::Hyperbola(_) => Interval::UNBOUNDED,
            Self::Circle(_) | Self::Ellipse(_) => Interval::FULL_TURN,
            Self::Bezier(bezier) => bezier.spline().knots().domain(),
            Self::BSpline(spline) => spline.knots().domain(),
            Self::Trimmed(trimmed) => trimmed.trim.domain,
            Self::Offset(offset) => offset.stored_basis().domain(),
        }
    }

    /// The period, if the curve is periodic. A trimmed curve is so only if it keeps a whole period of its basis.
    #[doc(alias = "IsPeriodic")]
    pub fn period(&self) -> Option<f64> {
        match self {
            Self::Line(_) | Self::Parabola(_) | Self::Hyperbola(_) | Self::Bezier(_) => None,
            Self::Circle(_) | Self::Ellipse(_) => Some(TAU),
            Self::BSpline(spline) => spline.knots().period(),
            Self::Trimmed(trimmed) => trimmed.trim.period,
            Self::Offset(offset) => offset.stored_basis().period(),
        }
    }

    /// The ends of `range` and the knots between them, in order: the curve is smooth from each to the next.
    /// A range of more than 16 periods gives only its ends.
    pub(crate) fn breaks(&self, range: Interval) -> Vec<f64> {
        match self.untrimmed() {
            Self::BSpline(spline) => spline.knots().breaks(range),
            Self::Offset(offset) => offset.basis().breaks(range),
            _ => vec![range.first, range.last],
        }
    }
}

/// Places derivatives that are given along the axes of `frame`, in units of `radii`.
#[inline(always)]
fn in_frame<P: Point, const N: usize>(
    frame: &P::Frame,
    radii: [f64; 2],
    local: [[f64; 2]; N],
) -> [P; N] {
    let [origin, x, y] = P::frame_axes(frame);
    let mut placed: [P; N] =
        from_fn(|order| x * (radii[0] * local[order][0]) + y * (radii[1] * local[order][1]));
    placed[0] += origin;
    placed
}
