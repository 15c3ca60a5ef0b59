//! Bézier and B-spline surfaces.

use glam::{DVec2, DVec3};

use super::Surface;
use super::evaluate::Partials;
use crate::geom::error::control_points;
use crate::geom::{Error, Knots, MAX_DEGREE, jet};

/// A tensor-product B-spline surface, which may be rational, and periodic or unclamped in either direction.
#[doc(alias = "Geom_BSplineSurface", alias = "NURBS")]
#[derive(Clone, Debug, PartialEq)]
pub struct BSplineSurface {
    pub(super) knots: [Knots; 2],
    poles: Box<[DVec3]>,
    weights: Option<Box<[f64]>>,
    rational_flags: [bool; 2],
}

/// A tensor-product Bézier surface over the unit square, which may be rational.
#[doc(alias = "Geom_BezierSurface")]
#[derive(Clone, Debug, PartialEq)]
pub struct BezierSurface(BSplineSurface);

impl BezierSurface {
    /// Its degrees, poles and weights, as a B-spline of one patch.
    #[inline]
    pub fn spline(&self) -> &BSplineSurface {
        &self.0
    }
}

impl Surface {
    /// The Bézier surface of these degrees. The poles, and the weights if it is rational, run with v fastest.
    ///
    /// # Errors
    /// Unless the degrees are from 1 to 25, there are `(u_degree + 1)·(v_degree + 1)` finite poles, and there is a
    /// positive weight for each or no weights.
    pub fn bezier(
        u_degree: usize,
        v_degree: usize,
        poles: Vec<DVec3>,
        weights: Option<Vec<f64>>,
    ) -> Result<Self, Error> {
        let knots = [
            Knots::bezier(u_degree.saturating_add(1))?,
            Knots::bezier(v_degree.saturating_add(1))?,
        ];
        Ok(Self::Bezier(Box::new(BezierSurface(BSplineSurface::new(knots, poles, weights)?))))
    }

    /// The B-spline surface on these knots. The poles, and the weights if it is rational, run with v fastest.
    ///
    /// # Errors
    /// Unless there are as many finite poles as the knots call for, and a positive weight for each or no weights.
    pub fn bspline(
        u_knots: Knots,
        v_knots: Knots,
        poles: Vec<DVec3>,
        weights: Option<Vec<f64>>,
    ) -> Result<Self, Error> {
        Ok(Self::BSpline(Box::new(BSplineSurface::new([u_knots, v_knots], poles, weights)?)))
    }

    /// Keeps the two rational flags of a file's record, provided that they agree with there being weights.
    pub(crate) fn with_rational_flags(mut self, flags: [bool; 2]) -> Self {
        let spline = match &mut self {
            Self::Bezier(bezier) => &mut bezier.0,
            Self::BSpline(spline) => spline,
            _ => return self,
        };
        if flags.contains(&true) == spline.weights.is_some() {
            spline.rational_flags = flags;
        }
        self
    }

    /// A surface of the same kind as this spline, with other numbers.
    pub(super) fn respline(
        &self,
        [u, v]: [Knots; 2],
        poles: Vec<DVec3>,
        weights: Option<Vec<f64>>,
    ) -> Result<Self, Error> {
        match self {
            Self::Bezier(_) => Self::bezier(u.degree(), v.degree(), poles, weights),
            _ => Self::bspline(u, v, poles, weights),
        }
    }
}

impl BSplineSurface {
    fn new(knots: [Knots; 2], poles: Vec<DVec3>, weights: Option<Vec<f64>>) -> Result<Self, Error> {
        let row = knots[1].pole_count();
        control_points(&poles, weights.as_deref(), knots[0].pole_count().saturating_mul(row))?;
        let rational_flags = weights.as_deref().map_or([false; 2], |weights| {
            let along_v = weights
                .chunks(row)
                .any(|weights| weights.iter().any(|&weight| weight != weights[0]));
            let along_u = weights[row..] != weights[..weights.len() - row];
            [along_v || !along_u, along_u || !along_v]
        });
        Ok(Self { knots, poles: poles.into(), weights: weights.map(Vec::into), rational_flags })
    }

    /// The degree and the knots in u.
    #[inline]
    pub fn u_knots(&self) -> &Knots {
        &self.knots[0]
    }

    /// The degree and the knots in v.
    #[inline]
    pub fn v_knots(&self) -> &Knots {
        &self.knots[1]
    }

    /// The control points, with v fastest, not multiplied by their weights.
    #[inline]
    pub fn poles(&self) -> &[DVec3] {
        &self.poles
    }

    /// Each pole's weight, if weights were given, even if they are all equal.
    #[inline]
    pub fn weights(&self) -> Option<&[f64]> {
        self.weights.as_deref()
    }

    /// The u and v rational flags of its record in a file; at least one is set exactly if there are weights.
    /// OpenCASCADE sets the first when the weights vary along v, and the second when they vary along u.
    pub(crate) fn rational_flags(&self) -> [bool; 2] {
        self.rational_flags
    }

    pub(super) fn partials<const N: usize>(&self, uv: DVec2) -> Partials<N> {
        match self.u_knots().degree().max(self.v_knots().degree()) {
            ..4 => self.blend::<N, 4>(uv),
            4..10 => self.blend::<N, 10>(uv),
            _ => self.blend::<N, { MAX_DEGREE + 1 }>(uv),
        }
    }

    /// Evaluates with room for `ROOM` basis functions in each direction.
    fn blend<const N: usize, const ROOM: usize>(&self, uv: DVec2) -> Partials<N> {
        let [u_knots, v_knots] = &self.knots;
        let (u_span, v_span) = (u_knots.span(uv.x), v_knots.span(uv.y));
        let (mut u_scratch, mut v_scratch) = ([[0.0; N]; ROOM], [[0.0; N]; ROOM]);
        let (u_basis, v_basis) =
            (u_knots.basis(u_span, &mut u_scratch), v_knots.basis(v_span, &mut v_scratch));
        let mut sum = [[DVec3::ZERO; N]; N];
        let mut weight_sum = [[0.0; N]; N];
        for (offset, function) in u_basis.iter().enumerate() {
            let row = u_knots.pole(u_span.first_function + offset) * v_knots.pole_count();
            let (row_sum, row_weight) = self.blend_row(row, v_span.first_function, v_basis);
            for i in 0..N {
                for j in 0..N - i {
                    sum[i][j] += row_sum[j] * function[i];
                    weight_sum[i][j] += row_weight[j] * function[i];
                }
            }
        }
        if self.weights.is_some() { jet::quotient(sum, &weight_sum) } else { sum }
    }

    /// The derivatives in v of the weighted poles of the row that starts at index `row`, and those of their weights.
    #[inline(always)]
    pub(super) fn blend_row<const N: usize>(
        &self,
        row: usize,
        first_function: usize,
        basis: &[[f64; N]],
    ) -> ([DVec3; N], [f64; N]) {
        let (mut sum, mut weight_sum) = ([DVec3::ZERO; N], [0.0; N]);
        for (offset, function) in basis.iter().enumerate() {
            let index = row + self.v_knots().pole(first_function + offset);
            let mut pole = self.poles[index];
            if let Some(weights) = &self.weights {
                pole *= weights[index];
                for order in 0..N {
                    weight_sum[order] += weights[index] * function[order];
                }
            }
            for order in 0..N {
                sum[order] += pole * function[order];
            }
        }
        (sum, weight_sum)
    }
}
