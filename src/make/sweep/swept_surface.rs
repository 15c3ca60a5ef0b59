//! The simplest surface that a moving curve sweeps out.

use std::f64::consts::TAU;

use glam::{DVec2, DVec3, dvec2};

use super::motion::{Axis, Motion};
use crate::geom::{Curve, Curve2d, Frame, Interval, PARAMETER_CONFUSION, Surface};
use crate::make::patch::Patch;
use crate::make::sampled_curve::SampledCurve;
use crate::make::{Error, Result};
use crate::topo::Shape;

/// The angle by which a planar curve may turn back against its motion.
const MOST_BACKWARD_ANGLE: f64 = 1e-6;

#[allow(clippy::large_enum_variant, reason = "one is made and used up at a time")]
pub(super) enum SweptSurface {
    /// The frame's Z axis is the curve's tangent × its velocity.
    Flat(Frame),
    /// The bottom is where the curve starts out, and the right is the path of its end.
    Curved(Patch),
}

/// A curve of `edge` that does not lie on the axis of a turn, and its motion.
pub(super) struct Generatrix<'a> {
    pub edge: &'a Shape,
    pub sampled: &'a SampledCurve,
    pub motion: &'a Motion,
}

impl Generatrix<'_> {
    pub fn surface(&self) -> Result<SweptSurface> {
        if self.motion.turns { self.turned() } else { self.slid() }
    }

    /// How far the curve may be from a simpler one that is taken for it.
    fn slack(&self) -> f64 {
        0.75 * self.sampled.tolerance
    }

    fn slid(&self) -> Result<SweptSurface> {
        let (sampled, direction) = (self.sampled, self.motion.axis.direction);
        let axis = Axis { origin: sampled.start(), direction };
        if let Some(across) = self.spoke_about(axis) {
            self.require_progress(|_| across)?;
            return Ok(SweptSurface::Flat(Frame::from_z_and_x(
                sampled.start(),
                across.cross(direction),
                across,
            )?));
        }
        if let Curve::Circle(circle) = sampled.curve.untrimmed()
            && circle.frame().z().cross(direction).length() * circle.radius() <= self.slack()
        {
            let (plane, sense) = (circle.frame(), circle.frame().z().dot(direction).signum());
            let frame = Frame::from_z_and_x(plane.origin(), direction * sense, plane.x())?;
            return self.curved(
                Surface::cylinder(frame, circle.radius())?,
                DVec2::ZERO,
                DVec2::X,
                DVec2::Y * sense,
            );
        }
        self.curved(
            Surface::extrusion(sampled.curve.clone(), direction)?,
            DVec2::ZERO,
            DVec2::X,
            DVec2::Y,
        )
    }

    /// The direction from the axis to the curve, if the two lie in one plane.
    pub fn spoke_about(&self, axis: Axis) -> Option<DVec3> {
        let furthest = axis.radial(self.sampled.peak(|point| axis.radial(point).length_squared()));
        let spoke = furthest.normalize_or_zero();
        let normal = axis.direction.cross(spoke);
        let in_plane = |point: &DVec3| axis.radial(*point).dot(normal).abs() <= self.slack();
        self.sampled.points.iter().all(in_plane).then_some(spoke)
    }

    fn turned(&self) -> Result<SweptSurface> {
        let (sampled, axis) = (self.sampled, self.motion.axis);
        let spoke = self.spoke_about(axis);
        self.require_one_side(spoke)?;
        let (start, end) = (axis.radial(sampled.start()), axis.radial(sampled.end()));
        let level = axis.height(sampled.start());
        if sampled.points.iter().all(|&point| (axis.height(point) - level).abs() <= self.slack()) {
            let (sense, outer) =
                if end.length() > start.length() { (1.0, end) } else { (-1.0, start) };
            let outward = |point| {
                if self.motion.rests(point, sampled.tolerance) {
                    DVec3::ZERO
                } else {
                    axis.radial(point).normalize()
                }
            };
            self.require_progress(|point| spoke.unwrap_or_else(|| outward(point)) * sense)?;
            return Ok(SweptSurface::Flat(Frame::from_z_and_x(
                axis.foot(sampled.start()),
                axis.direction * sense,
                outer,
            )?));
        }
        if let Some(spoke) = spoke
            && let Some((surface, offset, sense)) = self.elementary(spoke)?
        {
            return self.curved(surface, dvec2(0.0, offset), dvec2(0.0, sense), DVec2::X);
        }
        let surface = Surface::revolution(sampled.curve.clone(), axis.origin, axis.direction)?;
        self.curved(surface, DVec2::ZERO, DVec2::Y, DVec2::X)
    }

    /// The cylinder, cone, sphere or torus of a meridian, with the offset and the sign that take its parameter to v.
    fn elementary(&self, spoke: DVec3) -> Result<Option<(Surface, f64, f64)>> {
        let (sampled, axis) = (self.sampled, self.motion.axis);
        let level_with = |point| Frame::from_z_and_x(axis.foot(point), axis.direction, spoke);
        let in_half_plane = |frame: &Frame, point| {
            let local = frame.to_local(point);
            dvec2(local.x, local.z)
        };
        match sampled.curve.untrimmed() {
            Curve::Line(_) => {
                let frame = level_with(sampled.start())?;
                let [start, end] =
                    [sampled.start(), sampled.end()].map(|point| in_half_plane(&frame, point));
                let sense = (end.y - start.y).signum();
                Ok(Some((
                    conical(frame, start.x, end - start, self.slack())?,
                    -sense * sampled.range.first,
                    sense,
                )))
            }
            Curve::Circle(circle) => {
                let (plane, radius) = (circle.frame(), circle.radius());
                let frame = level_with(plane.origin())?;
                let (centre, middle) =
                    (in_half_plane(&frame, plane.origin()), sampled.range.at(0.5));
                let outward = in_half_plane(&frame, sampled.curve.point(middle)) - centre;
                let sense = -plane.z().dot(frame.y()).signum();
                let latitude = libm::atan2(outward.y, outward.x);
                let offset = latitude - sense * middle;
                Ok(if centre.x.abs() <= self.slack() {
                    Some((Surface::sphere(frame, radius)?, offset, sense))
                } else if centre.x > 0.0 {
                    let is_low = latitude - sampled.range.length() / 2.0 < -PARAMETER_CONFUSION;
                    let offset = if is_low { offset + TAU } else { offset };
                    Some((Surface::torus(frame, centre.x, radius)?, offset, sense))
                } else {
                    None
                })
            }
            _ => Ok(None),
        }
    }

    /// The surface on which the curve's point at t, moved by s, is at `origin + t·along + s·across`.
    fn curved(
        &self,
        surface: Surface,
        origin: DVec2,
        along: DVec2,
        across: DVec2,
    ) -> Result<SweptSurface> {
        let Interval { first, last } = self.sampled.range;
        let pcurves = [
            Curve2d::line(origin, along)?,
            Curve2d::line(origin + along * last, across)?,
            Curve2d::line(origin + across * self.motion.span, along)?,
            Curve2d::line(origin + along * first, across)?,
        ];
        Ok(SweptSurface::Curved(Patch {
            surface,
            pcurves,
            clockwise: along.perp_dot(across) < 0.0,
        }))
    }

    /// In a plane, the curve must keep going `onward`, across its plane motion.
    fn require_progress(&self, onward: impl Fn(DVec3) -> DVec3) -> Result<()> {
        let sampled = self.sampled;
        let turns_back =
            sampled.parameters.iter().map(|&t| sampled.curve.d1(t)).find(|&(point, tangent)| {
                tangent.dot(onward(point)) < -MOST_BACKWARD_ANGLE * tangent.length()
            });
        let gain = |point: DVec3| (point - self.motion.axis.foot(point)).dot(onward(point));
        let stalls = gain(sampled.end()) - gain(sampled.start()) <= 2.0 * sampled.tolerance;
        let point = turns_back.map(|(point, _)| point).or(stalls.then(|| sampled.start()));
        point.map_or(Ok(()), |point| Err(Error::AlongProfile { shape: self.edge.clone(), point }))
    }

    /// A meridian may touch the axis anywhere, and any other curve at its ends.
    fn require_one_side(&self, spoke: Option<DVec3>) -> Result<()> {
        let (sampled, axis) = (self.sampled, self.motion.axis);
        let crossing = if let Some(spoke) = spoke {
            let out = |point| axis.radial(point).dot(spoke);
            sampled.dips(out).find(|&point| out(point) < -sampled.tolerance)
        } else {
            let is_end = |point: DVec3| {
                [sampled.start(), sampled.end()]
                    .iter()
                    .any(|end| end.distance(point) <= 4.0 * sampled.tolerance)
            };
            let mut nearest = sampled.dips(|point| axis.radial(point).length_squared());
            nearest.find(|&point| self.motion.rests(point, sampled.tolerance) && !is_end(point))
        };
        crossing.map_or(Ok(()), |point| Err(Error::CrossesAxis { shape: self.edge.clone(), point }))
    }
}

/// The cone that has `radius` at the frame's origin and changes by `slope` in (radius, height); a cylinder, if the
/// radius changes by no more than `slack`.
pub(in crate::make) fn conical(
    frame: Frame,
    radius: f64,
    slope: DVec2,
    slack: f64,
) -> Result<Surface> {
    Ok(if slope.x.abs() <= slack {
        Surface::cylinder(frame, radius.max(0.0))?
    } else {
        Surface::cone(frame, radius.max(0.0), libm::atan(slope.x / slope.y))?
    })
}
