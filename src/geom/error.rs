//! Why geometry could not be built, and the checks that the constructors share.

use super::{Interval, MAX_DEGREE, MAX_NESTING, Point};

/// A constraint of a curve, surface, frame, transform or mesh that its numbers break.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message says what its variant and fields mean")]
pub enum Error {
    #[error("the {what} must be finite, not NaN or infinite")]
    #[non_exhaustive]
    NotFinite { what: &'static str },
    #[error("the {what} is {value}, but must be {allowed}")]
    #[non_exhaustive]
    OutOfRange { what: &'static str, value: f64, allowed: &'static str },
    #[error("the {what} has no length; give a vector that is not zero")]
    #[non_exhaustive]
    ZeroDirection { what: &'static str },
    #[error("the frame's X axis is parallel to its Z axis; give an X axis that points across Z")]
    ParallelAxes,
    #[error(
        "the matrix flattens space or overflows; give one with a finite determinant that is not zero"
    )]
    SingularMatrix,
    #[error(
        "the matrix shears or scales unequally; only rotations, mirrors and uniform scales can place a shape"
    )]
    NotSimilarity,
    #[error("the degree is {degree}, but must be from 1 to {MAX_DEGREE}")]
    #[non_exhaustive]
    Degree { degree: usize },
    #[error(
        "knot {index} is not above the one before; give each value once, with its multiplicity"
    )]
    #[non_exhaustive]
    KnotOrder { index: usize },
    #[error("knot {index} has multiplicity {multiplicity}, but it must be from 1 to {max}")]
    #[non_exhaustive]
    Multiplicity { index: usize, multiplicity: usize, max: usize },
    #[error(
        "the end knots of a periodic B-spline have multiplicities {first} and {last}, but they must be equal"
    )]
    #[non_exhaustive]
    PeriodicEnds { first: usize, last: usize },
    #[error(
        "the knots are too few for degree {degree}; they must span an interval and call for two poles or more"
    )]
    #[non_exhaustive]
    TooFewKnots { degree: usize },
    #[error("there are {found} {what}, but there must be {expected}")]
    #[non_exhaustive]
    Count { what: &'static str, found: usize, expected: usize },
    #[error("the trim starts and ends at {at}; give two different parameters")]
    #[non_exhaustive]
    EmptyTrim { at: f64 },
    #[error("the trim from {first} to {last} leaves its basis, which runs from {min} to {max}")]
    #[non_exhaustive]
    TrimOutsideDomain { first: f64, last: f64, min: f64, max: f64 },
    #[error(
        "the range from {first} to {last} is empty, unbounded or too long; give a short one that runs forwards"
    )]
    #[non_exhaustive]
    Range { first: f64, last: f64 },
    #[error("an offset surface cannot be trimmed backwards; give the lower bound first")]
    BackwardTrimOfOffset,
    #[error(
        "the curve has a corner at parameter {at} and cannot be offset; trim it to one side of the corner"
    )]
    #[non_exhaustive]
    Corner { at: f64 },
    #[error(
        "more than {MAX_NESTING} trims and offsets are nested; apply one to the innermost basis instead"
    )]
    TooDeep,
    #[error(
        "triangle {triangle} uses node {node}, but there are only {nodes} nodes (all counted from 0)"
    )]
    #[non_exhaustive]
    NodeOutOfRange { triangle: usize, node: u32, nodes: usize },
}

pub(super) fn require(
    holds: bool,
    what: &'static str,
    value: f64,
    allowed: &'static str,
) -> Result<f64, Error> {
    if holds { Ok(value) } else { Err(Error::OutOfRange { what, value, allowed }) }
}

#[inline]
pub(super) fn all_finite(
    what: &'static str,
    mut finite: impl Iterator<Item = bool>,
) -> Result<(), Error> {
    if finite.all(|is_finite| is_finite) { Ok(()) } else { Err(Error::NotFinite { what }) }
}

#[inline]
pub(super) fn finite(what: &'static str, value: f64) -> Result<f64, Error> {
    if value.is_finite() { Ok(value) } else { Err(Error::NotFinite { what }) }
}

#[inline]
pub(super) fn finite_point<P: Point>(what: &'static str, point: P) -> Result<P, Error> {
    if point.to_3d().is_finite() { Ok(point) } else { Err(Error::NotFinite { what }) }
}

#[inline]
pub(super) fn non_negative(what: &'static str, value: f64) -> Result<f64, Error> {
    require(finite(what, value)? >= 0.0, what, value, "zero or more")
}

impl Error {
    pub(super) fn range(Interval { first, last }: Interval) -> Self {
        Self::Range { first, last }
    }
}

pub(super) fn bounded(range: Interval) -> Result<Interval, Error> {
    if range.is_bounded() && range.first < range.last {
        Ok(range)
    } else {
        Err(Error::range(range))
    }
}

pub(super) fn count(what: &'static str, found: usize, expected: usize) -> Result<(), Error> {
    if found == expected { Ok(()) } else { Err(Error::Count { what, found, expected }) }
}

/// Checks the control points of a spline whose knots call for `expected` of them.
pub(super) fn control_points<P: Point>(
    poles: &[P],
    weights: Option<&[f64]>,
    expected: usize,
) -> Result<(), Error> {
    count("poles", poles.len(), expected)?;
    all_finite("pole", poles.iter().map(|pole| pole.to_3d().is_finite()))?;
    let Some(weights) = weights else { return Ok(()) };
    count("weights", weights.len(), expected)?;
    for &weight in weights {
        require(finite("weight", weight)? > f64::MIN_POSITIVE, "weight", weight, "more than zero")?;
    }
    Ok(())
}

/// The nesting of a wrapper around something nested `depth` deep.
pub(super) fn one_deeper(depth: usize) -> Result<usize, Error> {
    if depth < MAX_NESTING { Ok(depth + 1) } else { Err(Error::TooDeep) }
}
