//! How a profile moves.

use std::f64::consts::TAU;

use glam::DVec3;

use crate::geom::{CONFUSION, Curve, Frame, Transform};
use crate::make::Result;
use crate::make::limits::{require, stands_out, tolerance_among, tolerance_for_points, turn};

/// A slide along an axis, or a turn about it.
pub(super) struct Motion {
    pub axis: Axis,
    pub turns: bool,
    /// The distance or the angle, which is positive.
    pub span: f64,
    /// From the start to the end; `None` for a full turn.
    pub transform: Option<Transform>,
    /// What covers the rounding that the motion adds.
    pub tolerance: f64,
}

#[derive(Clone, Copy)]
pub(super) struct Axis {
    pub origin: DVec3,
    pub direction: DVec3,
}

impl Axis {
    pub fn height(self, point: DVec3) -> f64 {
        (point - self.origin).dot(self.direction)
    }

    /// The point of the axis that is nearest to `point`.
    pub fn foot(self, point: DVec3) -> DVec3 {
        self.origin + self.direction * self.height(point)
    }

    /// The vector from the axis straight out to `point`.
    pub fn radial(self, point: DVec3) -> DVec3 {
        (point - self.origin) - self.direction * self.height(point)
    }
}

impl Motion {
    pub fn slide(vector: DVec3) -> Result<Self> {
        tolerance_for_points("vector", &[vector])?;
        let tolerance = tolerance_among([2.0 * vector]);
        let span = vector.length();
        stands_out("length of the vector", span, tolerance)?;
        let axis = Axis { origin: DVec3::ZERO, direction: vector / span };
        Ok(Self {
            axis,
            turns: false,
            span,
            transform: Some(Transform::translation(vector)?),
            tolerance,
        })
    }

    pub fn turn(origin: DVec3, direction: DVec3, angle: f64) -> Result<Self> {
        tolerance_for_points("origin of the axis", &[origin])?;
        let tolerance = tolerance_among([2.0 * origin]);
        tolerance_for_points("direction of the axis", &[direction])?;
        require(direction != DVec3::ZERO, "length of the axis", "more than zero", 0.0)?;
        require(angle != 0.0, "angle", "more or less than zero", angle)?;
        let span = turn(angle.abs(), 1.0, CONFUSION)?;
        let direction = Frame::new(origin, direction * angle.signum())?.z();
        let transform =
            (span < TAU).then(|| Transform::rotation(origin, direction, span)).transpose()?;
        Ok(Self { axis: Axis { origin, direction }, turns: true, span, transform, tolerance })
    }

    /// Which way `point` sets out, as a length: the whole slide, or the turn through one radian.
    pub fn velocity(&self, point: DVec3) -> DVec3 {
        let Axis { origin, direction } = self.axis;
        if self.turns { direction.cross(point - origin) } else { direction * self.span }
    }

    /// Whether `point` stays where it is.
    pub fn rests(&self, point: DVec3, tolerance: f64) -> bool {
        self.turns && self.axis.radial(point).length() <= tolerance
    }

    /// The curve that `point` follows, from 0 to the span.
    pub fn path(&self, point: DVec3) -> Result<Curve> {
        let (axis, radial) = (self.axis, self.axis.radial(point));
        Ok(if self.turns {
            Curve::circle(
                Frame::from_z_and_x(axis.foot(point), axis.direction, radial)?,
                radial.length(),
            )?
        } else {
            Curve::line(point, axis.direction)?
        })
    }
}
