//! Surfaces.

use std::f64::consts::{PI, TAU};

use glam::DVec3;

use super::geometry::{Geometry, ParameterMap};
use crate::geom::{self, Curve, Frame, Interval, Surface, Torus};
use crate::step::error::Result;
use crate::step::part21::{Blame, Entity};

impl Geometry<'_> {
    /// The surface, whose normal is the one that the standard defines, and the maps of its two parameters.
    pub fn surface(&mut self, entity: Entity<'_>) -> Result<(Surface, [ParameterMap; 2])> {
        self.nested(entity, |this| this.surface_by_kind(entity))
    }

    fn surface_by_kind(&mut self, entity: Entity<'_>) -> Result<(Surface, [ParameterMap; 2])> {
        let context = self.context;
        let (frame, length) = (|| context.frame(entity.at(1)), |at| context.length(entity.at(at)));
        let [linear, angular] = [context.length, context.angle].map(ParameterMap::scaling);
        let (surface, maps) = match entity.kind() {
            "PLANE" => (Ok(Surface::plane(frame()?)), [linear; 2]),
            "CYLINDRICAL_SURFACE" => (Surface::cylinder(frame()?, length(2)?), [angular, linear]),
            "CONICAL_SURFACE" => {
                let (frame, radius) = (frame()?, length(2)?);
                let half_angle = entity.at(3).number()? * context.angle;
                // The standard measures v along the axis, the model along the side.
                let slant = ParameterMap::scaling(context.length / libm::cos(half_angle));
                let is_cylinder = half_angle == 0.0;
                let cone = Surface::cone(frame, radius, half_angle);
                (
                    if is_cylinder { Surface::cylinder(frame, radius) } else { cone },
                    [angular, slant],
                )
            }
            "SPHERICAL_SURFACE" => (Surface::sphere(frame()?, length(2)?), [angular; 2]),
            // Some systems make the major radius negative to mean the part inside a torus that crosses its axis.
            "TOROIDAL_SURFACE" if length(2)? < 0.0 && length(3)? > -length(2)? => {
                (spindle(frame()?, -length(2)?, length(3)?), [angular; 2])
            }
            "DEGENERATE_TOROIDAL_SURFACE" if !entity.at(4).boolean()? => {
                let half_turn = ParameterMap { shift: PI, ..angular };
                let v = ParameterMap { scale: -angular.scale, shift: PI };
                (spindle(frame()?, length(2)?, length(3)?), [half_turn, v])
            }
            "TOROIDAL_SURFACE" | "DEGENERATE_TOROIDAL_SURFACE" => {
                (Surface::torus(frame()?, length(2)?.abs(), length(3)?), [angular; 2])
            }
            "SURFACE_OF_LINEAR_EXTRUSION" => {
                let (curve, map) = self.curve(entity.at(1).entity()?)?;
                let (direction, speed) = context.vector(entity.at(2))?;
                (Surface::extrusion(curve, direction), [map, ParameterMap::scaling(speed)])
            }
            "SURFACE_OF_REVOLUTION" => {
                let (curve, map) = self.curve(entity.at(1).entity()?)?;
                let axis = context.frame(entity.at(2))?;
                (Surface::revolution(curve, axis.origin(), axis.z()), [angular, map])
            }
            "B_SPLINE_SURFACE_WITH_KNOTS"
            | "BEZIER_SURFACE"
            | "UNIFORM_SURFACE"
            | "QUASI_UNIFORM_SURFACE" => {
                (Ok(self.spline_surface(entity)?), [ParameterMap::SAME; 2])
            }
            "OFFSET_SURFACE" => {
                let (basis, maps) = self.surface(entity.at(1).entity()?)?;
                let side = if is_turned_over(entity.at(1).entity()?)? { -1.0 } else { 1.0 };
                (Surface::offset(basis, side * length(2)?), maps)
            }
            "RECTANGULAR_TRIMMED_SURFACE" => {
                let (basis, maps) = self.surface(entity.at(1).entity()?)?;
                let [u, v] = trims(entity, &basis, maps)?;
                (Surface::trimmed(basis, u, v), maps)
            }
            "CURVE_BOUNDED_SURFACE" => return self.surface(entity.at(1).entity()?),
            "SURFACE_REPLICA" => {
                let (parent, maps) = self.surface(entity.at(1).entity()?)?;
                let transform = context.transform(entity.at(2))?;
                let factors = parent.parameter_scale(&transform);
                let scaled = |index: usize| ParameterMap {
                    scale: maps[index].scale * factors[index],
                    shift: maps[index].shift * factors[index],
                };
                (parent.transformed(&transform), [0, 1].map(scaled))
            }
            _ => return Err(entity.is_not("a surface")),
        };
        Ok((surface.blame(entity)?, maps))
    }
}

/// Whether trims that run against their basis have turned the normal of a surface over. [`Geometry::surface`] leaves
/// the basis as it is.
pub(super) fn is_turned_over(mut entity: Entity<'_>) -> Result<bool> {
    let mut is_turned = false;
    while ["RECTANGULAR_TRIMMED_SURFACE", "OFFSET_SURFACE"].contains(&entity.kind()) {
        is_turned ^= entity.kind() != "OFFSET_SURFACE"
            && entity.at(6).boolean()? != entity.at(7).boolean()?;
        entity = entity.at(1).entity()?;
    }
    Ok(is_turned)
}

fn trims(entity: Entity<'_>, basis: &Surface, maps: [ParameterMap; 2]) -> Result<[Interval; 2]> {
    let basis = basis.untrimmed();
    let trim = |index: usize, domain: Interval, period: Option<f64>| {
        let end = |end: usize| entity.at(2 + 2 * index + end).number().map(|t| maps[index].of(t));
        let (from, to) = (end(0)?, end(1)?);
        Ok::<_, crate::step::ReadError>(match period {
            Some(_) if entity.at(6 + index).boolean()? => Interval::new(from, to),
            Some(_) => Interval::new(to, from),
            None => Interval::new(domain.clamp(from.min(to)), domain.clamp(from.max(to))),
        })
    };
    Ok([trim(0, basis.u_domain(), basis.u_period())?, trim(1, basis.v_domain(), basis.v_period())?])
}

/// The inner part of a torus that crosses its axis, with its normal pointing out of it. As a surface of its own it has
/// poles, and no point of it can be taken for one of the outer part.
fn spindle(frame: Frame, radius: f64, minor_radius: f64) -> Result<Surface, geom::Error> {
    let centre = frame.origin() - frame.x() * radius;
    let circle = Curve::circle(Frame::from_z_and_x(centre, -frame.y(), frame.x())?, minor_radius)?;
    let tip = libm::acos(radius / minor_radius);
    let arc = Curve::trimmed(circle, (TAU - tip, TAU + tip))?;
    Surface::revolution(arc, frame.origin(), frame.z())
}

/// For a torus that crosses its axis, the inner part if the points lie on that. Its normal is opposite to the torus's.
pub(super) fn spindle_through(
    torus: &Torus,
    points: impl Iterator<Item = DVec3>,
) -> Option<Surface> {
    let (frame, radius, minor_radius) = (*torus.frame(), torus.radius(), torus.minor_radius());
    let preference = |point: DVec3| {
        let local = frame.to_local(point);
        let from = |centre| {
            (libm::hypot(local.truncate().length() - centre, local.z) - minor_radius).abs()
        };
        from(radius) - from(-radius)
    };
    let is_inner = minor_radius > radius && points.map(preference).sum::<f64>() > geom::CONFUSION;
    is_inner.then(|| spindle(frame, radius, minor_radius).ok())?
}
