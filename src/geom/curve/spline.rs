//! Bézier and B-spline curves.

use super::CurveIn;
use crate::geom::error::control_points;
use crate::geom::knots::Span;
use crate::geom::{Error, Interval, Knots, MAX_DEGREE, Point, jet};

/// A B-spline curve, which may be rational, periodic or unclamped.
#[doc(alias = "Geom_BSplineCurve", alias = "Geom2d_BSplineCurve", alias = "NURBS")]
#[derive(Clone, Debug, PartialEq)]
pub struct BSplineCurve<P: Point> {
    knots: Knots,
    poles: Box<[P]>,
    weights: Option<Box<[f64]>>,
}

/// A Bézier curve over the parameters 0 to 1, which may be rational.
#[doc(alias = "Geom_BezierCurve", alias = "Geom2d_BezierCurve")]
#[derive(Clone, Debug, PartialEq)]
pub struct BezierCurve<P: Point>(BSplineCurve<P>);

impl<P: Point> BezierCurve<P> {
    /// Its degree, poles and weights, as a B-spline of one span.
    #[inline]
    pub fn spline(&self) -> &BSplineCurve<P> {
        &self.0
    }
}

impl<P: Point> CurveIn<P> {
    /// The Bézier curve of these poles; rational, if there are weights.
    ///
    /// # Errors
    /// Unless there are 2 to 26 finite poles, and a positive weight for each or no weights.
    pub fn bezier(poles: Vec<P>, weights: Option<Vec<f64>>) -> Result<Self, Error> {
        let spline = BSplineCurve::new(Knots::bezier(poles.len())?, poles, weights)?;
        Ok(Self::Bezier(Box::new(BezierCurve(spline))))
    }

    /// The B-spline curve of these poles; rational, if there are weights. Poles are not multiplied by their weights.
    ///
    /// # Errors
    /// Unless there are as many finite poles as the knots call for, and a positive weight for each or no weights.
    pub fn bspline(knots: Knots, poles: Vec<P>, weights: Option<Vec<f64>>) -> Result<Self, Error> {
        BSplineCurve::new(knots, poles, weights).map(Self::from)
    }
}

impl<P: Point> From<BSplineCurve<P>> for CurveIn<P> {
    fn from(spline: BSplineCurve<P>) -> Self {
        Self::BSpline(Box::new(spline))
    }
}

impl<P: Point> BSplineCurve<P> {
    pub(in crate::geom) fn new(
        knots: Knots,
        poles: Vec<P>,
        weights: Option<Vec<f64>>,
    ) -> Result<Self, Error> {
        control_points(&poles, weights.as_deref(), knots.pole_count())?;
        Ok(Self { knots, poles: poles.into(), weights: weights.map(Vec::into) })
    }

    /// The degree and the knots.
    #[inline]
    pub fn knots(&self) -> &Knots {
        &self.knots
    }

    /// The control points, not multiplied by their weights.
    #[inline]
    pub fn poles(&self) -> &[P] {
        &self.poles
    }

    /// Each pole's weight, if weights were given, even if they are all equal.
    #[inline]
    pub fn weights(&self) -> Option<&[f64]> {
        self.weights.as_deref()
    }

    pub(in crate::geom) fn derivatives<const N: usize>(&self, t: f64) -> [P; N] {
        self.on_span(self.knots.span(t))
    }

    #[inline(always)]
    fn on_span<const N: usize>(&self, span: Span) -> [P; N] {
        match self.knots.degree() {
            ..4 => self.blend(span, self.knots.basis(span, &mut [[0.0; N]; 4])),
            4..10 => self.blend(span, self.knots.basis(span, &mut [[0.0; N]; 10])),
            _ => self.blend(span, self.knots.basis(span, &mut [[0.0; N]; MAX_DEGREE + 1])),
        }
    }

    #[inline(always)]
    fn blend<const N: usize>(&self, span: Span, basis: &[[f64; N]]) -> [P; N] {
        let mut sum = [[P::default()]; N];
        let mut weight_sum = [[0.0]; N];
        for (offset, function) in basis.iter().enumerate() {
            let index = self.knots.pole(span.first_function + offset);
            let (pole, weight) =
                (self.poles[index], self.weights().map_or(1.0, |weights| weights[index]));
            for order in 0..N {
                let share = function[order] * weight;
                sum[order][0] += pole * share;
                weight_sum[order][0] += share;
            }
        }
        if self.weights.is_some() {
            sum = jet::quotient(sum, &weight_sum);
        }
        std::array::from_fn(|order| sum[order][0])
    }

    /// The first knot strictly inside `range` where the tangent's direction jumps.
    pub(super) fn corner_in(&self, range: Interval) -> Option<f64> {
        const SMOOTH_ANGLE: f64 = 1e-9;
        let domain = self.knots.domain();
        let inside = |range: Interval, t: f64| range.first < t && t < range.last;
        let direction = |span| self.on_span::<2>(span)[1].to_3d().normalize_or_zero();
        self.knots
            .iter()
            .filter(|&(t, multiplicity)| {
                multiplicity >= self.knots.degree() && inside(range, t) && inside(domain, t)
            })
            .map(|(t, _)| t)
            .find(|&t| {
                direction(self.knots.span_before(t)).distance(direction(self.knots.span(t)))
                    > SMOOTH_ANGLE
            })
    }
}
