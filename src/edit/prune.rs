//! Dropping representations that no face uses, and taking sub-shapes out without them.

use rustc_hash::FxHashSet;

use super::rewrite::rewrite_data;
use super::{Edited, Result};
use crate::geom::{Surface, Triangulation};
use crate::topo::{
    Data, EdgeData, EdgeRep, Images, Inventory, Kind, Model, Placed, Shape, ShapeKey, VertexData,
};

/// Drops the pcurves, continuities, polygons and vertex representations that belong to no face of `shape`, and with
/// them the surfaces and meshes that only they named. An edge keeps the pcurves that are its only geometry.
///
/// # Errors
/// A dead handle.
#[doc(alias = "BRepTools::RemoveUnusedPCurves")]
pub fn prune(model: &mut Model, shape: &Shape) -> Result<Edited> {
    let mut inventory = Inventory::of(model, shape)?;
    let pruned = pruned(model, &mut inventory)?;
    Edited::new(model, inventory, pruned)
}

/// Takes sub-shapes out of `shape`, where they are and [pruned](prune) of what belonged to the rest: the sub-shape
/// itself if there is one, and otherwise a compound of them.
///
/// # Errors
/// [`NotASubshape`](crate::topo::Error::NotASubshape) for a part that is not in `shape` at that location; a dead
/// handle.
pub fn extract(
    model: &mut Model,
    shape: &Shape,
    parts: impl IntoIterator<Item = impl AsRef<Shape>>,
) -> Result<Edited> {
    let mut seen = FxHashSet::default();
    let parts: Vec<Shape> = parts
        .into_iter()
        .map(|part| part.as_ref().clone())
        .filter(|part| seen.insert(part.forward()))
        .collect();
    let inventory = Inventory::of(model, shape)?;
    inventory.require(model, &parts)?;
    let selection = match <[Shape; 1]>::try_from(parts) {
        Ok([only]) => only,
        Err(parts) => model.group(Kind::Compound, parts)?,
    };
    let mut selection = Inventory::of(model, &selection)?;
    let pruned = pruned(model, &mut selection)?;
    Edited::new(model, inventory, pruned)
}

/// The surfaces and meshes that faces give each edge and vertex, as that TShape stores them.
#[derive(Default)]
struct Needed {
    surfaces: FxHashSet<(ShapeKey, Placed<Surface>)>,
    meshes: FxHashSet<(ShapeKey, Placed<Triangulation>)>,
}

fn pruned(model: &mut Model, inventory: &mut Inventory) -> Result<(Shape, Images)> {
    let mut needed = Needed::default();
    for key in model.tshapes(inventory.root())? {
        let Data::Face(face) = &model.node(key).data else { continue };
        for part in
            model.explore::<Shape>(&model.shape_of(key))?.filter(|part| part.kind() >= Kind::Edge)
        {
            let to_part = part.location().inverse();
            needed
                .surfaces
                .extend(face.surface.as_ref().map(|surface| (part.key(), surface.moved(&to_part))));
            needed.meshes.extend(face.triangulation.map(|mesh| (part.key(), mesh.at(&to_part))));
        }
    }
    rewrite_data(model, inventory, |key, data| match data {
        Data::Edge(edge) => Some(Data::Edge(needed.edge(key, edge))),
        Data::Vertex(vertex) => Some(Data::Vertex(needed.vertex(key, vertex))),
        _ => None,
    })
}

impl Needed {
    fn has_surface(&self, key: ShapeKey, surface: &Placed<Surface>) -> bool {
        self.surfaces.contains(&(key, surface.clone()))
    }

    fn edge(&self, key: ShapeKey, edge: &EdgeData) -> EdgeData {
        let is_used = |rep: &EdgeRep| {
            rep.surfaces().iter().all(|surface| self.has_surface(key, surface))
                && rep.triangulation().is_none_or(|mesh| self.meshes.contains(&(key, mesh.clone())))
        };
        let has_geometry = edge.reps.iter().any(|rep| is_used(rep) && rep.range().is_some());
        let stays = |rep: &&EdgeRep| is_used(rep) || !has_geometry && rep.range().is_some();
        edge.with_reps(edge.reps.iter().filter(stays).cloned().collect())
    }

    fn vertex(&self, key: ShapeKey, vertex: &VertexData) -> VertexData {
        let kept = vertex
            .reps
            .iter()
            .filter(|rep| rep.surface().is_none_or(|surface| self.has_surface(key, surface)));
        VertexData { reps: kept.cloned().collect(), ..*vertex }
    }
}
