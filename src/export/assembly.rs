//! A shape as distinct parts and their instances, so that a file can be written one instance at a time.

use glam::DVec3;
use indexmap::IndexMap;
use indexmap::map::Entry;
use rustc_hash::FxBuildHasher;

use super::face_mesh::{FaceMesh, FaceMeshes};
use super::parts::{Contents, parts, refuse_too_large};
use super::{Error, Format, Result};
use crate::measure::polyline;
use crate::topo::{Face, Location, Model, Shape};

/// Instances share a mesh, but each one of a face or edge that lacks it is listed.
const MOST_UNMESHED: usize = 1 << 22;

/// After so many points, those of earlier instances are forgotten. Until then, instances that touch are welded too.
const MOST_REMEMBERED_POINTS: usize = 1 << 16;

/// A solid or a loose shape, without its location.
pub(super) struct Part {
    pub contents: Contents,
    /// The centre of the box around its meshes, and half that box's diagonal.
    pub centre: DVec3,
    pub radius: f64,
}

pub(super) struct Assembly<'m> {
    pub model: &'m Model,
    pub parts: Vec<Part>,
    /// Each placed part, with its index in `parts`. A part's first instance comes before those of later parts.
    pub instances: Vec<(Shape, usize)>,
}

impl<'m> Assembly<'m> {
    /// Takes what the format holds of a shape.
    pub fn of(model: &'m Model, root: &Shape, format: Format) -> Result<Self> {
        let placed = parts(model, root)?;
        if format != Format::Glb {
            refuse_too_large(model, &placed)?;
        }
        let mut parts = IndexMap::<Shape, Part, FxBuildHasher>::default();
        let mut instances = Vec::with_capacity(placed.len());
        for instance in placed {
            let entry = parts.entry(instance.located(&Location::IDENTITY));
            instances.push((instance, entry.index()));
            if let Entry::Vacant(entry) = entry {
                let mut contents = Contents::of(model, std::slice::from_ref(entry.key()))?;
                if format == Format::Stl {
                    contents.faces.retain(|face| face.orientation().is_boundary());
                    contents = Contents { faces: contents.faces, ..Contents::default() };
                }
                entry.insert(Part::of(model, contents)?);
            }
        }
        Ok(Self { model, parts: parts.into_values().collect(), instances })
    }

    /// The placed faces and loose edges that have no mesh.
    pub fn unmeshed(&self) -> Result<Vec<Shape>> {
        let lacking = self.parts.iter().map(|part| part.contents.unmeshed(self.model));
        let lacking = lacking.collect::<Result<Vec<_>>>()?;
        let mut found = Vec::new();
        for (instance, part) in &self.instances {
            let count = found.len() + lacking[*part].len();
            Error::at_most(MOST_UNMESHED, "faces and edges without a mesh", count)?;
            found.extend(lacking[*part].iter().map(|shape| shape.moved(instance.location())));
        }
        Ok(found)
    }

    /// The faces of all parts, unplaced.
    pub fn faces(&self) -> impl Iterator<Item = &Face> {
        self.parts.iter().flat_map(|part| &part.contents.faces)
    }

    /// Visits the mesh of every placed face. The flag is set where no later face is welded to an earlier one.
    pub fn each_face(
        &self,
        meshes: &mut FaceMeshes,
        mut visit: impl FnMut(&Face, FaceMesh, bool) -> Result<()>,
    ) -> Result<()> {
        let (mut parts_met, mut points, mut last) = (0, 0, &Location::IDENTITY);
        meshes.forget_neighbours();
        for (instance, part) in &self.instances {
            // Loose faces that belong together are placed alike, and must not be parted.
            let is_new_copy = *part < parts_met && instance.location() != last;
            if is_new_copy && points > MOST_REMEMBERED_POINTS {
                meshes.forget_neighbours();
                points = 0;
            }
            (parts_met, last) = (parts_met.max(part + 1), instance.location());
            for face in &self.parts[*part].contents.faces {
                let face = face.moved(instance.location());
                let mesh = meshes.sides_of(&face)?;
                let is_apart = points == 0;
                points += mesh.points.len();
                visit(&face, mesh, is_apart)?;
            }
        }
        Ok(())
    }
}

impl Part {
    fn of(model: &Model, contents: Contents) -> Result<Self> {
        let (mut low, mut high) = (DVec3::INFINITY, DVec3::NEG_INFINITY);
        let mut add = |point| (low, high) = (low.min(point), high.max(point));
        for face in &contents.faces {
            let nodes =
                model.triangulation(face)?.map_or(&[][..], |mesh| mesh.stored_geometry().nodes());
            nodes.iter().for_each(|&node| add(face.location().point(node)));
        }
        for edge in &contents.edges {
            polyline(model, edge)?.into_iter().flatten().for_each(&mut add);
        }
        for vertex in &contents.vertices {
            add(model.point(vertex)?);
        }
        let (low, high) = if low.x <= high.x { (low, high) } else { Default::default() };
        Ok(Self { contents, centre: low.midpoint(high), radius: low.distance(high) / 2.0 })
    }
}
