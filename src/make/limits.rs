//! Which sizes and angles make a shape, and the tolerance that it needs.

use std::f64::consts::TAU;

use glam::DVec3;

use super::{Error, Result};
use crate::geom::CONFUSION;

/// Sizes and coordinates stay below this, so that volumes and moments neither overflow nor stand for infinity.
const LARGEST: f64 = 1e30;

/// The least angle of a turn, in radians, however large its radius.
const LEAST_ANGLE: f64 = 1e-8;

/// How far an angle may exceed a full turn and still count as one.
const MOST_EXCESS_ANGLE: f64 = 1e-6;

/// The tolerance that covers rounding where coordinates are as large as `reach`.
#[inline]
pub(super) fn tolerance_at(reach: f64) -> f64 {
    CONFUSION.max(reach * (32.0 * f64::EPSILON))
}

#[inline]
pub(super) fn require(
    holds: bool,
    argument: &'static str,
    rule: &'static str,
    value: f64,
) -> Result<()> {
    if holds { Ok(()) } else { Err(Error::InvalidArgument { argument, rule, value }) }
}

#[inline]
pub(super) fn in_range(argument: &'static str, value: f64) -> Result<()> {
    require(value.is_finite(), argument, "finite", value)?;
    require(value.abs() < LARGEST, argument, "less than 1e30 in magnitude", value)
}

/// Two vertices that are `length` apart must not overlap.
#[inline]
pub(super) fn stands_out(argument: &'static str, length: f64, tolerance: f64) -> Result<()> {
    let least = 2.0 * tolerance;
    if length > least { Ok(()) } else { Err(Error::TooSmall { argument, value: length, least }) }
}

/// Checks the named sizes of a shape that starts `offset` from the origin, and gives its tolerance.
#[inline]
pub(super) fn tolerance_for_sizes(offset: f64, sizes: &[(&'static str, f64)]) -> Result<f64> {
    in_range("frame's distance from the origin", offset)?;
    for &(argument, size) in sizes {
        in_range(argument, size)?;
        require(size > 0.0, argument, "positive", size)?;
    }
    let tolerance = tolerance_at(offset + sizes.iter().map(|(_, size)| size).sum::<f64>());
    sizes.iter().try_for_each(|&(argument, size)| stands_out(argument, size, tolerance))?;
    Ok(tolerance)
}

/// Checks a positive angle that is turned at `radius`. One that ends where it began becomes exactly a full turn.
#[inline]
pub(super) fn turn(angle: f64, radius: f64, tolerance: f64) -> Result<f64> {
    require(angle.is_finite(), "angle", "finite", angle)?;
    require(angle > 0.0, "angle", "positive", angle)?;
    let least = (2.0 * tolerance / radius).max(LEAST_ANGLE);
    require(
        angle <= TAU + least.min(MOST_EXCESS_ANGLE),
        "angle",
        "at most a full turn (2π)",
        angle,
    )?;
    if angle >= TAU - least {
        Ok(TAU)
    } else if angle > least {
        Ok(angle)
    } else {
        Err(Error::TooSmall { argument: "angle in radians", value: angle, least })
    }
}

/// Checks the points, and gives the tolerance that covers rounding among them.
pub(super) fn tolerance_for_points(argument: &'static str, points: &[DVec3]) -> Result<f64> {
    points.iter().flat_map(DVec3::to_array).try_for_each(|value| in_range(argument, value))?;
    Ok(tolerance_among(points.iter().copied()))
}

pub(super) fn tolerance_among(points: impl IntoIterator<Item = DVec3>) -> f64 {
    tolerance_at(points.into_iter().map(|point| point.abs().element_sum()).fold(0.0, f64::max))
}

/// The tolerance that safely holds a deviation which was found by sampling.
pub(crate) fn covering(deviation: f64) -> f64 {
    1.25 * deviation
}

pub(super) fn at_least(
    what: &'static str,
    least: usize,
    needs: &'static str,
    count: usize,
) -> Result<()> {
    if count >= least { Ok(()) } else { Err(Error::TooFew { what, needs, count }) }
}
