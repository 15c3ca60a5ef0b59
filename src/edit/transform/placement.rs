//! What of a location is applied to the geometry, and what remains a location.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::edit::Result;
use crate::edit::orphans::faces_among;
use crate::geom::{Surface, Transform, Triangulation};
use crate::topo::{EdgeRep, Location, Model, Orientation, Placed, Shape};

pub(super) enum Placement {
    /// Applies one transformation T to everything. Each datum D becomes T·D·T⁻¹, so that instances stay instances.
    Transforming { by: Location, datums: FxHashMap<Location, Location> },
    /// Applies each thing's location to it. The sets hold what the faces carry.
    Flattening { surfaces: FxHashSet<Placed<Surface>>, meshes: FxHashSet<Placed<Triangulation>> },
}

impl Placement {
    pub fn transforming(by: Transform) -> Self {
        Self::Transforming { by: Location::new(by), datums: FxHashMap::default() }
    }

    pub fn flattening(model: &Model, shapes: &[Shape]) -> Result<Self> {
        let (mut surfaces, mut meshes) = (FxHashSet::default(), FxHashSet::default());
        for face in faces_among(shapes) {
            surfaces.extend(model.surface(&face)?.map(|surface| surface.placed().clone()));
            meshes.extend(model.triangulation(&face)?.map(|mesh| mesh.placed().clone()));
        }
        Ok(Self::Flattening { surfaces, meshes })
    }

    /// What is applied to something that a node at `node` stores at `stored`.
    pub fn applied(&self, node: &Location, stored: &Location) -> Location {
        match self {
            Self::Transforming { by, .. } => by.clone(),
            Self::Flattening { .. } => node * stored,
        }
    }

    /// The node of a placed shape: forward, and located by what is applied to it.
    pub fn place(&self, shape: &Shape) -> Shape {
        shape.with(self.applied(shape.location(), &Location::IDENTITY), Orientation::Forward)
    }

    /// What a stored location becomes.
    pub fn remainder(&mut self, stored: &Location) -> Result<Location> {
        let Self::Transforming { by, datums } = self else { return Ok(Location::IDENTITY) };
        let by = *by.transform();
        let mut factors = Vec::new();
        for (datum, power) in stored.factors() {
            let conjugate = || Location::new(by * *datum.transform() * by.inverse());
            factors.push(datums.entry(datum.clone()).or_insert_with(conjugate).pow(power)?);
        }
        Ok(factors.iter().rev().fold(Location::IDENTITY, |product, factor| product * factor))
    }

    pub fn mirrors_everything(&self) -> bool {
        matches!(self, Self::Transforming { by, .. } if by.transform().is_mirror())
    }

    /// Whether a representation serves only other instances of the edge, so that transforming it would copy geometry in vain.
    pub fn is_for_another_instance(&self, node: &Location, rep: &EdgeRep) -> bool {
        fn is_stray<T>(carried: &FxHashSet<Placed<T>>, placed: Placed<T>) -> bool {
            !placed.location.is_identity() && !carried.contains(&placed)
        }
        let Self::Flattening { surfaces, meshes } = self else { return false };
        rep.surfaces().iter().any(|surface| is_stray(surfaces, surface.moved(node)))
            || rep.triangulation().is_some_and(|mesh| is_stray(meshes, mesh.moved(node)))
    }
}
