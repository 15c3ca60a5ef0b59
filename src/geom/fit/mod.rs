//! B-splines through and near points.

mod curve;
mod membrane;
mod sparse;
mod surface;

use super::error::{finite_points, require};
use super::{CONFUSION, Error, Interval, Knots, MAX_DEGREE, Point};
pub use curve::InterpolateOptions;
use sparse::{Factors, Row};

const CUBIC: usize = 3;

/// Finds the poles of splines that take given values at the same parameters, the sites.
pub(crate) struct Interpolator {
    pub knots: Knots,
    factors: Factors,
}

impl Interpolator {
    /// Cubic, or less for fewer than four sites.
    pub fn cubic(sites: &[f64]) -> Result<Self, Error> {
        Self::new(sites, CUBIC)
    }

    /// Of an odd degree, with not-a-knot ends. Where the first or last site is repeated, the inner of the two values
    /// is the derivative.
    fn new(sites: &[f64], degree: usize) -> Result<Self, Error> {
        let (degree, last) = (degree.min(sites.len() - 1), sites.len() - 1);
        let inner = sites.iter().skip(degree.div_ceil(2)).take(last - degree);
        let range = Interval::new(sites[0], sites[last]);
        let knots = Knots::clamped(degree, range, inner.map(|&site| (site, 1)))?;
        let rows = sites.iter().enumerate().map(|(index, &site)| {
            let is_derivative =
                0 < index && index < last && (site == range.first || site == range.last);
            basis_at(&knots, site, usize::from(is_derivative))
        });
        Ok(Self { factors: Factors::new(&rows.collect::<Vec<_>>()), knots })
    }

    /// Cubic. The last site is the first again, a period later, and has no value.
    fn periodic(sites: &[f64]) -> Result<Self, Error> {
        let knots = Knots::periodic(CUBIC, &Vec::from_iter(sites.iter().map(|&site| (site, 1))))?;
        let mut rows: Vec<_> =
            sites[..sites.len() - 1].iter().map(|&t| basis_at(&knots, t, 0)).collect();
        // Each site weighs the next pole most, which must come to lie on the diagonal.
        rows.rotate_right(1);
        Ok(Self { factors: Factors::new(&rows), knots })
    }

    pub fn poles<P: Point>(&self, mut values: Vec<P>) -> Vec<P> {
        values.rotate_right(usize::from(self.knots.is_periodic()));
        self.factors.solve(values)
    }
}

/// The poles that count at `t`, with their weights in the point (order 0) or in a derivative (1 or 2).
fn basis_at(knots: &Knots, t: f64, order: usize) -> Row {
    let (span, mut scratch) = (knots.span(t), [[0.0; 3]; MAX_DEGREE + 1]);
    let functions = knots.basis(span, &mut scratch).iter().enumerate();
    functions
        .map(|(offset, values)| (knots.pole(span.first_function + offset), values[order]))
        .collect()
}

/// Chord-length parameters that several series of as many points share: the running sum of their mean steps.
pub(crate) fn chord_lengths<P: Point>(series: &[Vec<P>]) -> Result<Vec<f64>, Error> {
    let count = series.first().map_or(0, Vec::len);
    require(count >= 2, "number of points", count as f64, "two or more")?;
    series.iter().try_for_each(|points| finite_points("point", points))?;
    let mut sites = vec![0.0];
    for index in 1..count {
        let steps = series.iter().map(|points| (points[index] - points[index - 1]).length());
        let step = steps.sum::<f64>() / series.len() as f64;
        require(step > CONFUSION, "distance between two points in a row", step, "more than 1e-7")?;
        sites.push(sites[index - 1] + step);
    }
    Ok(sites)
}

/// Cubic splines on common knots that start and end at each series' ends, and pass within `tolerance` of the rest.
///
/// By least squares. Each span that misses a point gets a knot at its middle site, so at worst they interpolate.
fn least_squares<P: Point>(
    sites: &[f64],
    series: &[Vec<P>],
    tolerance: f64,
) -> Result<(Knots, Vec<Vec<P>>), Error> {
    let (last, mut cuts) = (sites.len() - 1, Vec::<usize>::new());
    while cuts.len() + CUBIC < last {
        let inner = cuts.iter().map(|&cut| (sites[cut], 1));
        let knots = Knots::clamped(CUBIC, Interval::new(sites[0], sites[last]), inner)?;
        let rows: Vec<Row> = sites.iter().map(|&site| basis_at(&knots, site, 0)).collect();
        let poles = solve_normal_equations(&rows, knots.pole_count(), series);
        let fits = |site: usize| {
            series.iter().zip(&poles).all(|(points, poles)| {
                let miss = rows[site]
                    .iter()
                    .fold(points[site], |rest, &(pole, weight)| rest - poles[pole] * weight);
                miss.length() <= tolerance
            })
        };
        if (0..=last).all(fits) {
            return Ok((knots, poles));
        }
        let ends = [&[1][..], &cuts, &[last - 1]].concat();
        let spans = ends.windows(2).filter(|span| span[1] - span[0] > 1);
        let (missed, rest): (Vec<_>, Vec<_>) =
            spans.partition(|span| !(span[0] - 1..=span[1] + 1).all(fits));
        cuts.extend(
            if missed.is_empty() { rest } else { missed }
                .iter()
                .map(|span| span[0].midpoint(span[1])),
        );
        cuts.sort_unstable();
    }
    let interpolator = Interpolator::cubic(sites)?;
    let poles = series.iter().map(|points| interpolator.poles(points.clone())).collect();
    Ok((interpolator.knots, poles))
}

/// The poles of each series, of which the first and the last are its ends.
fn solve_normal_equations<P: Point>(rows: &[Row], count: usize, series: &[Vec<P>]) -> Vec<Vec<P>> {
    let mut normal = vec![Row::new(); count];
    for row in rows {
        for &(pole, weight) in row {
            normal[pole].extend(row.iter().map(|&(other, factor)| (other, weight * factor)));
        }
    }
    (normal[0], normal[count - 1]) = (vec![(0, 1.0)], vec![(count - 1, 1.0)]);
    let factors = Factors::new(&normal);
    let solve = |points: &Vec<P>| {
        let mut sums = vec![P::default(); count];
        for (row, &point) in rows.iter().zip(points) {
            row.iter().for_each(|&(pole, weight)| sums[pole] += point * weight);
        }
        (sums[0], sums[count - 1]) = (points[0], points[points.len() - 1]);
        factors.solve(sums)
    };
    series.iter().map(solve).collect()
}

fn checked_tolerance(tolerance: f64) -> Result<f64, Error> {
    require(
        tolerance > 0.0 && tolerance.is_finite(),
        "tolerance",
        tolerance,
        "finite and more than zero",
    )
}
