//! What reading curves and surfaces shares: the way down through their definitions, and their parameters.

use super::context::Context;
use super::job::Job;
use crate::brep::Excess;
use crate::step::Problem;
use crate::step::error::Result;
use crate::step::part21::{Entity, Field};
use glam::{DVec3, dvec2};

/// Takes a parameter as STEP defines it to the model's.
#[derive(Clone, Copy, Debug)]
pub(super) struct ParameterMap {
    pub scale: f64,
    pub shift: f64,
}

impl ParameterMap {
    pub const SAME: Self = Self::scaling(1.0);

    pub const fn scaling(scale: f64) -> Self {
        Self { scale, shift: 0.0 }
    }

    pub fn of(self, parameter: f64) -> f64 {
        parameter * self.scale + self.shift
    }

    pub fn inverse_of(self, parameter: f64) -> f64 {
        (parameter - self.shift) / self.scale
    }
}

/// Reads the geometry of one context.
pub(super) struct Geometry<'a> {
    pub job: &'a Job<'a>,
    pub context: Context,
    /// The entities whose definitions are being read, from the outermost.
    path: Vec<u64>,
}

impl<'a> Geometry<'a> {
    pub fn new(job: &'a Job<'a>, context: Context) -> Self {
        Self { job, context, path: Vec::new() }
    }

    /// Reads an entity that others may be nested in, unless it is nested in itself or too deep.
    pub fn nested<T>(
        &mut self,
        entity: Entity<'_>,
        read: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        if self.path.contains(&entity.number()) {
            return Err(entity.error(Problem::Circular));
        }
        // The limit counts what wraps the innermost curve or surface; a surface curve adds no level to the result.
        let allowed = self.job.limits().geometry_depth;
        if self.path.len() > allowed + 1 {
            let (what, limit) = ("the nesting of curves and surfaces", "geometry_depth");
            return Err(entity.error(Excess { what, limit, allowed: allowed as u64 }));
        }
        self.job.spend(entity, 1)?;
        self.path.push(entity.number());
        let result = read(self);
        self.path.pop();
        result
    }

    /// A point of any kind.
    pub fn point(&mut self, entity: Entity<'_>) -> Result<DVec3> {
        let parameter = |index| Field::number(entity.at(index));
        match entity.kind() {
            "CARTESIAN_POINT" => self.context.point_of(entity),
            "POINT_ON_CURVE" => {
                let (curve, map) = self.curve(entity.at(1).entity()?)?;
                Ok(curve.point(map.of(parameter(2)?)))
            }
            "POINT_ON_SURFACE" => {
                let (surface, [u, v]) = self.surface(entity.at(1).entity()?)?;
                Ok(surface.point(dvec2(u.of(parameter(2)?), v.of(parameter(3)?))))
            }
            _ => Err(entity.is_not("a point")),
        }
    }
}
