//! Why geometry could not be built, and the checks that the constructors share.

use super::{Interval, MAX_NESTING, Point};

/// A constraint of a curve, surface, frame, transform or mesh that its numbers break.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A number is out of range, NaN or infinite.
    #[error("the {argument} must be {rule}, but is {value:?}")]
    #[non_exhaustive]
    InvalidArgument {
        /// Which argument.
        argument: &'static str,
        /// What it must be.
        rule: &'static str,
        /// What it was; of a point or a list, the first number that breaks the rule.
        value: f64,
    },
    /// A direction is the zero vector.
    #[error("the {argument} has no length; give a vector that is not zero")]
    #[non_exhaustive]
    ZeroDirection {
        /// Which direction.
        argument: &'static str,
    },
    /// A frame's X and Z axes lie along one line.
    #[error("the frame's X axis is parallel to its Z axis; give an X axis that points across Z")]
    ParallelAxes,
    /// A transform has no inverse.
    #[error(
        "the matrix flattens space or overflows; give one with a finite determinant that is not zero"
    )]
    SingularMatrix,
    /// A matrix does not keep angles.
    #[error(
        "the matrix shears or scales unequally; only rotations, mirrors and uniform scales can place a shape"
    )]
    NotSimilarity,
    /// The knots do not increase.
    #[error(
        "knot {index} is not above the one before; give each value once, with its multiplicity"
    )]
    #[non_exhaustive]
    KnotOrder {
        /// Which knot, from 0.
        index: usize,
    },
    /// A knot is repeated too often, or never.
    #[error("knot {index} has multiplicity {multiplicity}, but it must be from 1 to {max}")]
    #[non_exhaustive]
    Multiplicity {
        /// Which knot, from 0.
        index: usize,
        /// What it was given.
        multiplicity: usize,
        /// The most that it may have.
        max: usize,
    },
    /// The two ends of periodic knots, which are one knot, differ in multiplicity.
    #[error(
        "the end knots of a periodic B-spline have multiplicities {first} and {last}, but they must be equal"
    )]
    #[non_exhaustive]
    PeriodicEnds {
        /// The multiplicity of the first knot.
        first: usize,
        /// The multiplicity of the last knot.
        last: usize,
    },
    /// The knots leave no domain.
    #[error(
        "the knots are too few for degree {degree}; they must span an interval and call for two poles or more"
    )]
    #[non_exhaustive]
    TooFewKnots {
        /// The degree that was asked for.
        degree: usize,
    },
    /// A list has the wrong length.
    #[error("there are {found} {argument}, but there must be {expected}")]
    #[non_exhaustive]
    Count {
        /// Which list.
        argument: &'static str,
        /// How long it is.
        found: usize,
        /// How long it must be.
        expected: usize,
    },
    /// A trim keeps nothing.
    #[error("the trim starts and ends at {at}; give two different parameters")]
    #[non_exhaustive]
    EmptyTrim {
        /// Both of its bounds.
        at: f64,
    },
    /// A trim reaches beyond a basis that is not periodic.
    #[error(
        "the trim from {} to {} leaves its basis, which runs from {} to {}",
        range.first, range.last, domain.first, domain.last
    )]
    #[non_exhaustive]
    TrimOutsideDomain {
        /// The bounds of the trim.
        range: Interval,
        /// Where the basis is defined.
        domain: Interval,
    },
    /// A curve cannot be converted or fitted over a range.
    #[error(
        "the range from {} to {} is empty, unbounded or too long; give a short one that runs forwards",
        range.first, range.last
    )]
    #[non_exhaustive]
    InvalidRange {
        /// What was given.
        range: Interval,
    },
    /// A trim would have to reverse an offset surface, which would move it to the other side of its basis.
    #[error("an offset surface cannot be trimmed backwards; give the lower bound first")]
    BackwardTrimOfOffset,
    /// The basis of an offset curve is not smooth.
    #[error(
        "the curve has a corner at parameter {at} and cannot be offset; trim it to one side of the corner"
    )]
    #[non_exhaustive]
    Corner {
        /// The parameter of the first corner.
        at: f64,
    },
    /// More than [`MAX_NESTING`] trims and offsets would wrap one curve or surface.
    #[error(
        "more than {MAX_NESTING} trims and offsets are nested; apply one to the innermost basis instead"
    )]
    TooDeep,
    /// A corner of a triangle is no node of its mesh.
    #[error(
        "triangle {triangle} uses node {node}, but there are only {nodes} nodes (all counted from 0)"
    )]
    #[non_exhaustive]
    NodeOutOfRange {
        /// Which triangle, from 0.
        triangle: usize,
        /// The node that it names, from 0.
        node: u32,
        /// How many nodes there are.
        nodes: usize,
    },
}

#[inline]
pub(super) fn require(
    holds: bool,
    argument: &'static str,
    value: f64,
    rule: &'static str,
) -> Result<f64, Error> {
    if holds { Ok(value) } else { Err(Error::InvalidArgument { argument, rule, value }) }
}

#[inline]
pub(super) fn finite(argument: &'static str, value: f64) -> Result<f64, Error> {
    require(value.is_finite(), argument, value, "finite")
}

#[inline]
pub(super) fn all_finite(
    argument: &'static str,
    values: impl IntoIterator<Item = f64>,
) -> Result<(), Error> {
    values.into_iter().try_for_each(|value| finite(argument, value).map(drop))
}

#[inline]
pub(crate) fn finite_point<P: Point>(argument: &'static str, point: P) -> Result<P, Error> {
    let spatial = point.to_3d();
    if !spatial.is_finite() {
        all_finite(argument, spatial.to_array())?;
    }
    Ok(point)
}

#[inline]
pub(super) fn finite_points<P: Point>(argument: &'static str, points: &[P]) -> Result<(), Error> {
    points.iter().try_for_each(|&point| finite_point(argument, point).map(drop))
}

#[inline]
pub(super) fn non_negative(argument: &'static str, value: f64) -> Result<f64, Error> {
    require(finite(argument, value)? >= 0.0, argument, value, "zero or more")
}

pub(super) fn bounded(range: Interval) -> Result<Interval, Error> {
    if range.is_bounded() && range.first < range.last {
        Ok(range)
    } else {
        Err(Error::InvalidRange { range })
    }
}

pub(super) fn count(argument: &'static str, found: usize, expected: usize) -> Result<(), Error> {
    if found == expected { Ok(()) } else { Err(Error::Count { argument, found, expected }) }
}

/// Checks the control points of a spline whose knots call for `expected` of them.
pub(super) fn control_points<P: Point>(
    poles: &[P],
    weights: Option<&[f64]>,
    expected: usize,
) -> Result<(), Error> {
    count("poles", poles.len(), expected)?;
    finite_points("pole", poles)?;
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
