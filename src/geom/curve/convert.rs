//! The B-spline form of any curve, and of a B-spline on finer knots or of a higher degree.

use std::f64::consts::FRAC_PI_3;

use glam::DVec4;

use super::{BSplineCurve, CurveIn};
use crate::geom::error::bounded;
use crate::geom::{Error, Interval, Knots, Point};

/// The most arcs that a conic is cut into.
const MAX_ARCS: f64 = 1024.0;

/// Keeps rounding from adding an arc to a whole number of them.
const COUNT_ROUNDING: f64 = 1e-9;
/// Knots from 0 to 1 that differ by no more than this are one.
const SAME_KNOT: f64 = 1e-12;

impl<P: Point> CurveIn<P> {
    /// The piece over `range` as a clamped B-spline whose domain is `range`, and how far that is from this curve.
    ///
    /// An offset curve is approximated within `tolerance`; all others are exact. The parameter is kept too, except on
    /// circles, ellipses and hyperbolas, where it agrees only at the knots.
    ///
    /// Fails if the range is empty, unbounded or many periods long, or an offset curve is given no positive tolerance.
    pub(crate) fn to_bspline(
        &self,
        range: Interval,
        tolerance: f64,
    ) -> Result<(BSplineCurve<P>, f64), Error> {
        bounded(range)?;
        let exact = match (self.untrimmed(), self.spline()) {
            (_, Some(spline)) => spline.piece(range),
            (Self::Offset(_), _) => {
                return BSplineCurve::approximate(
                    |t| self.point(t),
                    &self.breaks(range),
                    tolerance,
                );
            }
            (Self::Line(_), _) => {
                BSplineCurve::segment(range, [self.point(range.first), self.point(range.last)])
            }
            (Self::Parabola(_), _) => self.arcs(range, f64::MAX, |half| (half, 1.0)),
            (Self::Hyperbola(_), _) => {
                self.arcs(range, 1.0, |half| (libm::tanh(half), libm::cosh(half)))
            }
            _ => self.arcs(range, FRAC_PI_3, |half| (libm::tan(half), libm::cos(half))),
        };
        Ok((exact?, 0.0))
    }

    /// A conic as rational quadratic arcs. From half an arc's range, `middle` gives how many first derivatives its
    /// middle pole lies from its first, and that pole's weight.
    fn arcs(
        &self,
        range: Interval,
        longest_half: f64,
        middle: fn(f64) -> (f64, f64),
    ) -> Result<BSplineCurve<P>, Error> {
        let count = (range.length() / 2.0 / longest_half - COUNT_ROUNDING).ceil().max(1.0);
        if count > MAX_ARCS {
            return Err(Error::InvalidRange { range });
        }
        let (reach, weight) = middle(range.length() / 2.0 / count);
        let starts = (0..count as usize).map(|arc| range.at(arc as f64 / count));
        let arc_poles = starts
            .clone()
            .map(|t| self.d1(t))
            .flat_map(|(point, tangent)| [point, point + tangent * reach]);
        let poles: Vec<_> = arc_poles.chain([self.point(range.last)]).collect();
        let weights =
            (weight != 1.0).then(|| [1.0, weight].into_iter().cycle().take(poles.len()).collect());
        BSplineCurve::new(Knots::clamped(2, range, starts.skip(1).map(|t| (t, 2)))?, poles, weights)
    }
}

impl<P: Point> BSplineCurve<P> {
    /// The straight line that runs between `ends` while the parameter runs through `range`.
    pub(crate) fn segment(range: Interval, ends: [P; 2]) -> Result<Self, Error> {
        Self::new(Knots::new(1, &[(range.first, 2), (range.last, 2)])?, ends.into(), None)
    }

    /// This curve and `other` with one degree and the same clamped knots from 0 to 1, so that their poles pair up.
    /// Their shapes are kept, and each one's parameter changes linearly.
    ///
    /// Fails if the numbers overflow.
    pub(crate) fn compatible_with(&self, other: &Self) -> Result<[Self; 2], Error> {
        let degree = self.knots().degree().max(other.knots().degree());
        let mut inner = Vec::new();
        for knots in [self.knots(), other.knots()] {
            let (domain, raise) = (knots.domain(), degree - knots.degree());
            let inside = knots.inside(domain).into_iter().flatten();
            inner.extend(inside.map(|(knot, multiplicity)| {
                ((knot - domain.first) / domain.length(), multiplicity + raise)
            }));
        }
        inner.sort_by(|a, b| a.0.total_cmp(&b.0));
        let merged = inner
            .chunk_by(|a, b| b.0 - a.0 <= SAME_KNOT)
            .map(|same| (same[0].0, same.iter().fold(1, |most, knot| most.max(knot.1))));
        let knots = Knots::clamped(degree, Interval::new(0.0, 1.0), merged)?;
        let convert =
            |spline: &Self| spline.on_knots(knots.clone(), |t| spline.knots().domain().at(t));
        Ok([convert(self)?, convert(other)?])
    }

    /// As [`compatible_with`](Self::compatible_with), for any number of curves.
    pub(crate) fn all_compatible(splines: &[Self]) -> Result<Vec<Self>, Error> {
        let Some(mut finest) = splines.first().cloned() else { return Ok(Vec::new()) };
        for spline in splines {
            [finest, _] = finest.compatible_with(spline)?;
        }
        let convert = |spline: &Self| {
            spline.on_knots(finest.knots().clone(), |t| spline.knots().domain().at(t))
        };
        splines.iter().map(convert).collect()
    }

    pub(in crate::geom) fn piece(&self, range: Interval) -> Result<Self, Error> {
        let degree = self.knots().degree();
        let inner = self.knots().inside(range).ok_or(Error::InvalidRange { range })?;
        let knots = Knots::clamped(
            degree,
            range,
            inner.map(|(knot, multiplicity)| (knot, multiplicity.min(degree))),
        )?;
        if knots == *self.knots() { Ok(self.clone()) } else { self.on_knots(knots, |t| t) }
    }

    /// The same curve on clamped knots that can express it; `own` maps their parameter linearly to this curve's.
    /// Each pole is the blossom at its knots, which cuts, inserts knots and raises the degree all at once.
    pub(in crate::geom) fn on_knots(
        &self,
        knots: Knots,
        to_old: impl Fn(f64) -> f64,
    ) -> Result<Self, Error> {
        let flat: Vec<_> = knots.flat().iter().map(|&knot| to_old(knot)).collect();
        let blossoms: Vec<_> =
            flat.windows(knots.degree() + 2).map(|support| self.pole_over(support)).collect();
        let weights = self.weights().map(|_| blossoms.iter().map(|pole| pole.w).collect());
        let poles = blossoms
            .iter()
            .map(|pole| P::from_3d(pole.truncate() / if weights.is_some() { pole.w } else { 1.0 }));
        Self::new(knots, poles.collect(), weights)
    }

    /// The homogeneous pole of the basis function that has these knots.
    fn pole_over(&self, support: &[f64]) -> DVec4 {
        let arguments = &support[1..support.len() - 1];
        // Any span of the support gives the same pole; the one that extrapolates least rounds least.
        let (low, high) = (arguments[0], arguments[arguments.len() - 1]);
        let merit = |span: &[f64]| {
            (span[1] - span[0]) / ((span[1] - low).max(high - span[0]) + f64::MIN_POSITIVE)
        };
        let best =
            support.windows(2).max_by(|a, b| merit(a).total_cmp(&merit(b))).unwrap_or(support);
        self.blossom(best[0].midpoint(best[1]), arguments)
    }

    /// The blossom of the polynomial piece around `t`, raised to as many arguments as are given. That is the mean of
    /// de Boor's algorithm over all ways to pick as many of them as the degree.
    fn blossom(&self, t: f64, arguments: &[f64]) -> DVec4 {
        let (degree, span) = (self.knots().degree(), self.knots().span(t));
        let (knots, shift) = (&self.knots().flat()[span.first_function + 1..], t - span.t);
        let homogeneous = |offset: usize| {
            let index = self.knots().pole(span.first_function + offset);
            self.poles()[index].to_3d().extend(1.0)
                * self.weights().map_or(1.0, |weights| weights[index])
        };
        // Row `level` is the mean over all ways to pick that many of the arguments seen so far.
        let mut rows: Vec<_> =
            (0..=degree).map(|level| vec![DVec4::ZERO; degree + 1 - level]).collect();
        rows[0] = (0..=degree).map(homogeneous).collect();
        for (seen, argument) in (1..).zip(arguments) {
            let fewest = (degree + seen).saturating_sub(arguments.len()).max(1);
            for level in (fewest..=degree.min(seen)).rev() {
                for index in 0..=degree - level {
                    let (low, high) = (knots[index + level - 1], knots[index + degree]);
                    let picked = rows[level - 1][index]
                        .lerp(rows[level - 1][index + 1], (argument - shift - low) / (high - low));
                    rows[level][index] =
                        rows[level][index].lerp(picked, level as f64 / seen as f64);
                }
            }
        }
        rows[degree][0]
    }
}
