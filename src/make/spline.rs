//! Wires of one free-form edge.

use glam::DVec3;

use super::Result;
use super::edge::edge;
use crate::geom::{Curve, Frame, InterpolateOptions};
use crate::topo::{Kind, Model, Wire};

/// The wire of one edge through the points, on the curve of [`Curve::interpolate`]. If the last point is the first, it
/// closes in a corner, as an aerofoil does.
///
/// # Errors
/// If there are fewer than two points, one is not finite, or two in a row coincide.
#[doc(alias = "GeomAPI_Interpolate")]
pub fn spline(model: &mut Model, points: &[DVec3]) -> Result<Wire> {
    spline_with(model, points, &InterpolateOptions::default())
}

/// A [`spline`] that closes smoothly, or has given end tangents.
///
/// # Errors
/// As [`Curve::interpolate_with`].
pub fn spline_with(
    model: &mut Model,
    points: &[DVec3],
    options: &InterpolateOptions<DVec3>,
) -> Result<Wire> {
    whole(model, Curve::interpolate_with(points, options)?)
}

/// The wire of one edge on a [`Curve::helix`].
///
/// # Errors
/// As [`Curve::helix`].
pub fn helix(model: &mut Model, frame: Frame, radius: f64, pitch: f64, turns: f64) -> Result<Wire> {
    whole(model, Curve::helix(frame, radius, pitch, turns)?)
}

fn whole(model: &mut Model, curve: Curve) -> Result<Wire> {
    let range = curve.domain();
    let edge = edge(model, curve, range)?;
    Ok(model.group(Kind::Wire, [edge.into()])?.cast()?)
}
