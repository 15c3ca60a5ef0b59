//! A B-spline surface along one value of v, for evaluating many points there.

use glam::{DVec2, DVec3, DVec4, dvec2};

use super::BSplineSurface;
use crate::geom::{Interval, MAX_DEGREE};

/// Powers lose digits at higher degrees.
const MOST_TERMS: usize = 10;

/// The share of a range by which its span is looked up inside its ends, which may be knots.
const INSET: f64 = 1e-6;
/// The share of a range by which its length may change when it is moved into the first period.
const SAME_PERIOD: f64 = 1e-3;

/// The weighted point and its derivative in v, on one knot span, as polynomials in the distance from `centre`.
pub(crate) struct Row {
    centre: f64,
    degree: usize,
    terms: [[DVec4; 2]; MOST_TERMS],
}

impl BSplineSurface {
    /// The row over a range of u, or `None` if a knot lies inside that or the degree is too high.
    pub(crate) fn row(&self, u_range: Interval, v: f64) -> Option<Row> {
        let [first, last] =
            [INSET, 1.0 - INSET].map(|share| self.u_knots().span(u_range.at(share)));
        let is_one_span = first.first_function == last.first_function
            && (last.t - first.t - u_range.length()).abs() <= SAME_PERIOD * u_range.length().abs();
        let uv = dvec2(u_range.at(0.5), v);
        match self.u_knots().degree() {
            ..4 if is_one_span => Some(self.expand::<4>(uv)),
            ..MOST_TERMS if is_one_span => Some(self.expand::<MOST_TERMS>(uv)),
            _ => None,
        }
    }

    /// Taylor's expansion in u about `uv`, which is exact since the degree is below `N`.
    fn expand<const N: usize>(&self, uv: DVec2) -> Row {
        let [u_knots, v_knots] = &self.knots;
        let (u_span, v_span) = (u_knots.span(uv.x), v_knots.span(uv.y));
        let (mut u_scratch, mut v_scratch) = ([[0.0; N]; N], [[0.0; 2]; MAX_DEGREE + 1]);
        let v_basis = v_knots.basis(v_span, &mut v_scratch);
        let mut row = Row { centre: uv.x, degree: u_knots.degree(), terms: Default::default() };
        for (offset, derivatives) in u_knots.basis(u_span, &mut u_scratch).iter().enumerate() {
            let start = u_knots.pole(u_span.first_function + offset) * v_knots.pole_count();
            let (points, mut weights) = self.blend_row(start, v_span.first_function, v_basis);
            if self.weights().is_none() {
                weights = [1.0, 0.0];
            }
            let mut factorial = 1.0;
            for (order, term) in row.terms[..=row.degree].iter_mut().enumerate() {
                let share = derivatives[order] / factorial;
                term[0] += points[0].extend(weights[0]) * share;
                term[1] += points[1].extend(weights[1]) * share;
                factorial *= (order + 1) as f64;
            }
        }
        row
    }
}

impl Row {
    /// The point and the first derivatives at `u`: `(S, Su, Sv)`.
    #[inline]
    pub fn d1(&self, u: f64) -> (DVec3, DVec3, DVec3) {
        let x = u - self.centre;
        let ([mut value, mut dv], mut du) = (self.terms[self.degree], DVec4::ZERO);
        for term in self.terms[..self.degree].iter().rev() {
            du = du * x + value;
            value = value * x + term[0];
            dv = dv * x + term[1];
        }
        let inverse = 1.0 / value.w;
        let point = value.truncate() * inverse;
        (point, (du.truncate() - point * du.w) * inverse, (dv.truncate() - point * dv.w) * inverse)
    }
}
