//! What the records of spline curves and surfaces share. `N` is the number of parameters, 1 or 2.

use smallvec::SmallVec;

use super::Built;
use super::space::Space;
use crate::brep::sink::Sink;
use crate::brep::source::{Parsed, Source};
use crate::geom::{self, Knots};

pub(super) struct Poles<P> {
    pub points: Vec<P>,
    pub weights: Option<Vec<f64>>,
}

impl<P: Space> Poles<P> {
    pub fn read(source: &mut impl Source, count: usize, rational: bool) -> Parsed<Self> {
        let (mut points, mut weights) = (source.room(count), rational.then(|| source.room(count)));
        for _ in 0..count {
            points.push(P::read(source)?);
            if let Some(weights) = &mut weights {
                weights.push(source.real()?);
            }
        }
        Ok(Self { points, weights })
    }
}

/// What the head of a B-spline's record says of one parameter.
#[derive(Clone, Copy, Default)]
pub(super) struct KnotCounts {
    periodic: bool,
    degree: usize,
    pub poles: usize,
    knots: usize,
}

impl KnotCounts {
    pub fn read<const N: usize>(source: &mut impl Source) -> Parsed<[Self; N]> {
        let mut all = [Self::default(); N];
        for counts in &mut all {
            counts.periodic = source.flag()?;
        }
        for counts in &mut all {
            counts.degree = source.degree()?;
        }
        for counts in &mut all {
            counts.poles = source.count("the number of poles")?;
        }
        for counts in &mut all {
            counts.knots = source.count("the number of knots")?;
        }
        Ok(all)
    }

    pub fn read_knots(self, source: &mut impl Source) -> Parsed<Built<Knots>> {
        let mut pairs = SmallVec::<[_; 16]>::new();
        for _ in 0..self.knots {
            pairs.push((source.real()?, source.natural("a multiplicity")?));
        }
        let build = if self.periodic { Knots::periodic } else { Knots::new };
        Ok(build(self.degree, &pairs).and_then(|knots| match knots.pole_count() {
            expected if expected == self.poles => Ok(knots),
            expected => Err(geom::Error::Count { argument: "poles", found: self.poles, expected }),
        }))
    }
}

/// Writes what follows the rational flags of a Bézier record.
pub(super) fn write_bezier<P: Space, const N: usize>(
    sink: &mut impl Sink,
    knots: [&Knots; N],
    poles: &[P],
    weights: Option<&[f64]>,
) {
    knots.iter().for_each(|knots| sink.degree(knots.degree()));
    write_poles(sink, knots[N - 1].pole_count(), poles, weights);
}

/// Writes what follows the rational flags of a B-spline record.
pub(super) fn write_bspline<P: Space, const N: usize>(
    sink: &mut impl Sink,
    knots: [&Knots; N],
    poles: &[P],
    weights: Option<&[f64]>,
) {
    knots.iter().for_each(|knots| sink.flag(knots.is_periodic()));
    knots.iter().for_each(|knots| sink.degree(knots.degree()));
    knots.iter().for_each(|knots| sink.count(knots.pole_count()));
    knots.iter().for_each(|knots| sink.count(knots.iter().count()));
    write_poles(sink, knots[N - 1].pole_count(), poles, weights);
    for knots in knots {
        for (knot, multiplicity) in knots.iter() {
            sink.real(knot);
            sink.count(multiplicity);
        }
        sink.end_line();
    }
}

fn write_poles<P: Space>(
    sink: &mut impl Sink,
    row_length: usize,
    poles: &[P],
    weights: Option<&[f64]>,
) {
    let mut weights = weights.unwrap_or_default().iter();
    for row in poles.chunks(row_length) {
        for pole in row {
            pole.write(sink);
            if let Some(&weight) = weights.next() {
                sink.real(weight);
            }
        }
        sink.end_line();
    }
}
