//! Inputs that lie where they did, but through locations that move, mirror and scale them.

use brepwright::geom::{CONFUSION, Frame, Transform};
use brepwright::glam::DVec3;
use brepwright::topo::{Handle, Location, Shape, Vertex};
use brepwright::{check, edit, measure};

use super::{Bench, Outcome};

impl Bench {
    /// A bench of sizes from 1e-3 to 1e5, at times far from the origin, whose edges, wires and faces come in disguise.
    pub fn in_disguise(seed: u64) -> Outcome<Self> {
        let mut bench = Self::new(seed)?;
        bench.unit = libm::pow(10.0, bench.between(-3.0, 5.0));
        let distance = (bench.unit * libm::pow(10.0, bench.between(0.0, 5.0))).min(1e7);
        bench.frame =
            Frame::from_z_and_x(bench.vector() * distance, bench.vector(), bench.vector())?;
        bench.disguises = true;
        Ok(bench)
    }

    /// A motion near the shape, which may also mirror and scale.
    pub fn similarity(&mut self, shape: &Shape) -> Outcome<Transform> {
        let bounds = measure::bounds(&self.model, shape)?;
        let centre =
            bounds.map_or(DVec3::ZERO, |bounds| bounds.centre() + bounds.size() * self.vector());
        let mut transform = Transform::rotation(centre, self.vector(), self.between(0.0, 6.0))?;
        if self.toss() {
            transform = transform * Transform::plane_mirror(centre, self.vector())?;
        }
        if self.toss() {
            transform =
                transform * Transform::scaling(centre, libm::pow(3.0, self.between(-1.0, 1.0)))?;
        }
        Ok(transform)
    }

    /// Half of the time, a copy with the inverse of its location applied to its geometry, provided that this is valid.
    pub fn disguised<T: Handle>(&mut self, given: &T) -> Outcome<T> {
        let shape: &Shape = given.as_ref();
        if !self.disguises || self.toss() {
            return Ok(given.clone());
        }
        let by = self.similarity(shape)?;
        let Ok(copy) = edit::transform(&mut self.model, shape, &by.inverse()) else {
            return Ok(given.clone());
        };
        let copy = copy.shape().moved(&Location::new(by));
        Ok(if check::is_valid(&self.model, &copy)? { copy.cast()? } else { given.clone() })
    }

    /// The share of a result's size by which it may be off: a millionth, and what its tolerances leave open.
    pub fn precision(&self, shape: &Shape) -> Outcome<f64> {
        let mut tolerance = CONFUSION;
        for vertex in self.model.explore::<Vertex>(shape)? {
            tolerance = tolerance.max(self.model.tolerance(&vertex)?);
        }
        let size =
            measure::bounds(&self.model, shape)?.map_or(1.0, |bounds| bounds.size().length());
        Ok(1e-6 + 10.0 * tolerance / size)
    }
}
