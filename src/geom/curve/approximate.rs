//! Fitting a B-spline to any function of one parameter.

use std::array::from_fn;

use super::BSplineCurve;
use crate::geom::error::{bounded, finite_point, require};
use crate::geom::{Error, Interval, Knots, Point, spans};

const DEGREE: usize = 5;

/// Where a piece is sampled, as fractions of its span: Chebyshev's extrema, every fourth of which is interpolated.
const SAMPLES: usize = 4 * DEGREE + 1;

/// How much larger than at the samples the error may be between them.
const SAMPLING_MARGIN: f64 = 1.1;

/// The share of the parameters' size below which a piece is not halved.
const NARROWEST_PIECE: f64 = 1e-12;

impl<P: Point> BSplineCurve<P> {
    /// A C1 B-spline that follows `function` with the same parameter, and the largest distance between the two.
    ///
    /// `breaks` holds the ends of the range and, between them, any parameters where the function is not smooth. Spans
    /// are halved until the distance, which is found by sampling, is within `tolerance`. If that takes thousands of
    /// spans, as with a jump or noise, the search stops and the distance returned is larger.
    ///
    /// Fails if the breaks are not two or more increasing, bounded numbers, the tolerance is not positive, or the
    /// function gives a point that is not finite.
    pub(crate) fn approximate(
        mut function: impl FnMut(f64) -> P,
        breaks: &[f64],
        tolerance: f64,
    ) -> Result<(Self, f64), Error> {
        require(tolerance > 0.0, "tolerance", tolerance, "more than zero")?;
        require(breaks.len() >= 2, "number of breaks", breaks.len() as f64, "two or more")?;
        let fractions = from_fn(|index| {
            (1.0 - libm::cos(std::f64::consts::PI * index as f64 / (SAMPLES - 1) as f64)) / 2.0
        });
        let basis = fractions.map(bernstein);
        let mut fit = |span: Interval| {
            Piece::fit(bounded(span)?, fractions.map(|at| function(span.at(at))), &basis)
        };
        let mut pieces = spans(breaks).map(&mut fit).collect::<Result<Vec<_>, _>>()?;
        let range = Interval::new(breaks[0], breaks[breaks.len() - 1]);
        let narrowest =
            NARROWEST_PIECE * range.length().max(range.first.abs()).max(range.last.abs());
        loop {
            let errors: Vec<_> =
                (0..pieces.len()).map(|index| error_when_joined(&pieces, index, &basis)).collect();
            let must_split =
                |piece: &Piece<P>, error: f64| error > tolerance && piece.span.length() > narrowest;
            let settled =
                !pieces.iter().zip(&errors).any(|(piece, &error)| must_split(piece, error));
            if settled || pieces.len() > 2048 + 64 * breaks.len() {
                return Ok((join(&pieces, range)?, errors.into_iter().fold(0.0, f64::max)));
            }
            for (piece, error) in std::mem::take(&mut pieces).into_iter().zip(errors) {
                if must_split(&piece, error) {
                    let Interval { first, last } = piece.span;
                    pieces.push(fit(Interval::new(first, piece.span.at(0.5)))?);
                    pieces.push(fit(Interval::new(piece.span.at(0.5), last))?);
                } else {
                    pieces.push(piece);
                }
            }
        }
    }
}

/// The Bernstein polynomials at each sample.
type Basis = [[f64; DEGREE + 1]; SAMPLES];

/// The Bézier curve that interpolates the function over one span.
struct Piece<P> {
    span: Interval,
    samples: [P; SAMPLES],
    poles: [P; DEGREE + 1],
}

impl<P: Point> Piece<P> {
    fn fit(span: Interval, samples: [P; SAMPLES], basis: &Basis) -> Result<Self, Error> {
        for sample in samples {
            finite_point("point to approximate", sample)?;
        }
        // Gauss-Jordan; the matrix is totally positive, so it needs no pivoting.
        let mut rows: [_; DEGREE + 1] = from_fn(|node| (basis[4 * node], samples[4 * node]));
        for pivot in 0..=DEGREE {
            let (pivot_row, pivot_point) = rows[pivot];
            for (_, (row, point)) in
                rows.iter_mut().enumerate().filter(|&(index, _)| index != pivot)
            {
                let factor = row[pivot] / pivot_row[pivot];
                *row = from_fn(|column| row[column] - pivot_row[column] * factor);
                *point -= pivot_point * factor;
            }
        }
        Ok(Self { span, samples, poles: from_fn(|node| rows[node].1 * (1.0 / rows[node].0[node])) })
    }

    /// Where this piece and the next meet once their shared pole is dropped, which makes the joint C1.
    fn joint(&self, next: &Self) -> P {
        let share = self.span.length() / (self.span.length() + next.span.length());
        self.poles[DEGREE - 1] + (next.poles[1] - self.poles[DEGREE - 1]) * share
    }
}

fn error_when_joined<P: Point>(pieces: &[Piece<P>], index: usize, basis: &Basis) -> f64 {
    let piece = &pieces[index];
    let mut poles = piece.poles;
    if index > 0 {
        poles[0] = pieces[index - 1].joint(piece);
    }
    if let Some(next) = pieces.get(index + 1) {
        poles[DEGREE] = piece.joint(next);
    }
    let miss = |(&sample, weights): (&P, &[f64; DEGREE + 1])| {
        poles
            .iter()
            .zip(weights)
            .fold(sample, |rest, (&pole, &weight)| rest - pole * weight)
            .length()
    };
    SAMPLING_MARGIN * piece.samples.iter().zip(basis).map(miss).fold(0.0, f64::max)
}

fn join<P: Point>(pieces: &[Piece<P>], range: Interval) -> Result<BSplineCurve<P>, Error> {
    let knots = Knots::clamped(
        DEGREE,
        range,
        pieces[1..].iter().map(|piece| (piece.span.first, DEGREE - 1)),
    )?;
    let mut poles = vec![pieces[0].poles[0]];
    poles.extend(pieces.iter().flat_map(|piece| &piece.poles[1..DEGREE]));
    poles.push(pieces[pieces.len() - 1].poles[DEGREE]);
    BSplineCurve::new(knots, poles, None)
}

fn bernstein(t: f64) -> [f64; DEGREE + 1] {
    let constant = from_fn(|index| f64::from(index == 0));
    (0..DEGREE).fold(constant, |lower, _| {
        from_fn(|index| {
            lower[index] * (1.0 - t) + if index > 0 { lower[index - 1] * t } else { 0.0 }
        })
    })
}
