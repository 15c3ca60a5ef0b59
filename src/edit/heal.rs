//! Closing the holes that removed faces leave in their neighbours.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::traces::{boundary_edges, faces_among};
use super::{Error, Result};
use crate::topo::{
    Data, Edge, Face, FaceData, Kind, Model, Shape, Shell, Solid, TShape, connected_groups,
};

/// What healing does beyond removing the faces themselves.
#[derive(Default)]
pub(super) struct Plan {
    /// Forward faces that lose inner wires, each with the children that it keeps.
    pub filled: IndexMap<Face, Vec<Shape>, FxBuildHasher>,
    /// Forward faces that were attached only through the removed ones.
    pub cut_off: Vec<Shape>,
}

pub(super) fn plan(model: &Model, root: &Shape, removed: &FxHashSet<Shape>) -> Result<Plan> {
    let mut plan = Plan::default();
    for (shell, solids) in model.ancestors::<Shell, Solid>(root)?.iter() {
        let (gone, staying): (Vec<_>, Vec<_>) =
            model.children(&shell)?.partition(|face| removed.contains(&face.forward()));
        if gone.is_empty() {
            continue;
        }
        let loose = loosened_edges(model, &gone, &staying)?;
        let (mut torn, mut has_whole_piece) = (Vec::new(), false);
        for piece in connected_groups::<Edge>(model, &staying)? {
            match fill_holes(model, &piece, &loose, &mut plan)? {
                Some(tear) => torn.push((tear, piece)),
                None => has_whole_piece = true,
            }
        }
        if has_whole_piece {
            plan.cut_off
                .extend(torn.into_iter().flat_map(|(_, piece)| piece).map(|face| face.forward()));
        } else if let Some(((face, edge), _)) = torn.first().filter(|_| !solids.is_empty()) {
            let names = model.names(root)?;
            return Err(Error::CannotHeal {
                face: names.describe(face),
                edge: names.describe(edge),
            });
        }
    }
    Ok(plan)
}

/// The forward edges of the removed faces that only one remaining face still uses.
fn loosened_edges(model: &Model, gone: &[Shape], staying: &[Shape]) -> Result<FxHashSet<Edge>> {
    let mut uses = FxHashMap::<Edge, u32>::default();
    for face in gone {
        uses.extend(boundary_edges(model, face)?.map(|edge| (edge.forward(), 0)));
    }
    for face in staying {
        for edge in boundary_edges(model, face)? {
            uses.entry(edge.forward()).and_modify(|count| *count += 1);
        }
    }
    Ok(uses.into_iter().filter(|(_, count)| *count == 1).map(|(edge, _)| edge).collect())
}

/// Plans to drop each inner wire of the piece that is loose all round. Gives a loose edge that remains, with its face.
fn fill_holes(
    model: &Model,
    piece: &[Shape],
    loose: &FxHashSet<Edge>,
    plan: &mut Plan,
) -> Result<Option<(Face, Edge)>> {
    let is_loose = |edge: &Edge| loose.contains(&edge.forward());
    let mut tear = None;
    for face in faces_among(piece) {
        if !boundary_edges(model, &face)?.any(|edge| is_loose(&edge)) {
            continue;
        }
        let outer = model.surface(&face)?.map(|_| model.outer_wire(&face)).transpose()?.flatten();
        let mut kept = Vec::new();
        for child in model.children(&face)? {
            let first_loose = boundary_edges(model, &child)?.find(is_loose);
            let is_inner = outer.as_ref().is_some_and(|outer| !outer.is_same(&child));
            if !(is_inner
                && first_loose.is_some()
                && boundary_edges(model, &child)?.all(|edge| is_loose(&edge)))
            {
                tear = tear.or(first_loose.map(|edge| (face.clone(), edge)));
                kept.push(child);
            }
        }
        if kept.len() < model.stored_children(&face)?.len() {
            plan.filled.insert(face, kept);
        }
    }
    Ok(tear)
}

/// A face on the surface of `old`, which is forward, with other children and no mesh.
pub(super) fn face_with(model: &mut Model, old: &Face, children: &[Shape]) -> Result<Shape> {
    let data = Data::Face(FaceData {
        triangulation: None,
        natural_restriction: false,
        ..model.face_data(old)?.clone()
    });
    let children = children.iter().map(|child| old.stored_form(child)).collect();
    let face = model.assemble(TShape::from_parts(
        Kind::Face,
        TShape::new(Kind::Face).flags,
        data,
        children,
    ))?;
    Ok(face.located(old.location()))
}
