//! Closing the holes that removed faces leave in their neighbours.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::orphans::{boundary_edges, faces_among};
use super::{Edited, Error, Result};
use crate::measure;
use crate::topo::{
    Data, Edge, Face, FaceData, Fate, Flags, Kind, Model, Shape, ShapeSet, Shell, Solid, TShape,
    connected_groups,
};

/// What healing does beyond removing the faces themselves.
#[derive(Default)]
pub(super) struct Plan {
    /// Forward faces that lose inner wires, each with the children that it keeps.
    pub filled: IndexMap<Face, Vec<Shape>, FxBuildHasher>,
    /// Forward faces that were attached only through the removed ones.
    pub cut_off: Vec<Shape>,
    /// Where the first of those was torn off.
    first_tear: Option<Tear>,
}

/// A remaining face, and an edge of it that has lost its other face.
type Tear = (Face, Edge);

pub(super) fn plan(model: &Model, root: &Shape, removed: &ShapeSet) -> Result<Plan> {
    let (mut plan, shells) = (Plan::default(), model.ancestors::<Shell, Solid>(root)?);
    for (shell, solids) in shells.iter() {
        if let Some(tear) = plan.heal_shell(model, &shell, removed)?.filter(|_| !solids.is_empty())
        {
            return Err(refusal(model, root, &tear)?);
        }
    }
    if plan.filled.is_empty() {
        return Ok(plan);
    }
    // A filled face may also belong to another solid, in which the hole goes on.
    let cut_off: FxHashSet<_> = plan.cut_off.iter().collect();
    for (shell, _) in shells.iter().filter(|(_, solids)| !solids.is_empty()) {
        let stays = |face: &Shape| !removed.contains(face) && !cut_off.contains(face);
        let faces: Vec<Shape> =
            model.children(&shell)?.map(|face| face.forward()).filter(stays).collect();
        if let Some(tear) = plan.unhealed_hole(model, &faces)? {
            return Err(refusal(model, root, &tear)?);
        }
    }
    Ok(plan)
}

fn refusal(model: &Model, root: &Shape, (face, edge): &Tear) -> Result<Error> {
    let (name, edge_name) = (model.name_in(root, face)?, model.name_in(root, edge)?);
    Ok(Error::CannotHeal { shape: face.clone().into(), name, edge: edge.clone().into(), edge_name })
}

impl Plan {
    /// Plans for one shell, and gives a place where it would stay open.
    fn heal_shell(
        &mut self,
        model: &Model,
        shell: &Shell,
        removed: &ShapeSet,
    ) -> Result<Option<Tear>> {
        let (gone, staying): (Vec<_>, Vec<_>) =
            model.children(shell)?.partition(|face| removed.contains(face));
        if gone.is_empty() {
            return Ok(None);
        }
        let loose = loosened_edges(model, &gone, &staying)?;
        let (mut torn, mut reached) = (Vec::new(), FxHashSet::default());
        for piece in connected_groups(model, &staying, Kind::Edge) {
            match fill_holes(model, &piece, &loose, self)? {
                Some(tear) => torn.push((tear, piece)),
                None => reached.extend(edges_of(model, &piece)?),
            }
        }
        let mut patches = Vec::new();
        for patch in connected_groups(model, &gone, Kind::Edge) {
            patches.push(edges_of(model, &patch)?);
        }
        // A piece goes only if nothing but the walls of healed holes held it. Each step of a stepped pocket bares the
        // next.
        let mut walls = FxHashSet::default();
        while !reached.is_empty() && !torn.is_empty() {
            walls.extend(
                patches
                    .extract_if(.., |edges| edges.iter().any(|edge| reached.contains(edge)))
                    .flatten(),
            );
            reached.clear();
            for (tear, piece) in std::mem::take(&mut torn) {
                if self.is_held_only_by(model, &piece, &loose, &walls)? {
                    reached.extend(edges_of(model, &piece)?);
                    self.first_tear.get_or_insert(tear);
                    self.cut_off.extend(piece.iter().map(Shape::forward));
                } else {
                    torn.push((tear, piece));
                }
            }
        }
        Ok(torn.into_iter().next().map(|(tear, _)| tear))
    }

    /// Whether each loose edge that the piece keeps is one of `walls`.
    fn is_held_only_by(
        &self,
        model: &Model,
        piece: &[Shape],
        loose: &FxHashSet<Edge>,
        walls: &FxHashSet<Edge>,
    ) -> Result<bool> {
        let kept =
            |face: Face| self.filled.get(&face).cloned().unwrap_or_else(|| vec![face.into()]);
        let edges = edges_of(model, &faces_among(piece).flat_map(kept).collect::<Vec<_>>())?;
        Ok(edges.iter().all(|edge| !loose.contains(edge) || walls.contains(edge)))
    }

    /// One of the faces that still leans on a wire which another of them is to lose.
    fn unhealed_hole(&self, model: &Model, faces: &[Shape]) -> Result<Option<Tear>> {
        let (mut dropped, mut kept) = (FxHashSet::default(), Vec::new());
        for face in faces_among(faces) {
            let Some(wires) = self.filled.get(&face) else {
                kept.push(face.into());
                continue;
            };
            let lost: Vec<_> =
                model.children(&face)?.filter(|child| !wires.contains(child)).collect();
            dropped.extend(edges_of(model, &lost)?);
        }
        if dropped.is_empty() {
            return Ok(None);
        }
        find_tear(model, &kept, |edge| dropped.contains(edge))
    }

    /// Refuses a result in which the piece that was cut off was the outside of a solid, so that only a cavity is left.
    pub fn check_result(&self, model: &Model, root: &Shape, healed: &Edited) -> Result<()> {
        let Some(tear) = &self.first_tear else { return Ok(()) };
        for old in model.subshapes::<Solid>(root)? {
            let Some(Fate::Changed(pieces)) = healed.history.fate(&old) else { continue };
            let volume = |shape: &Shape| {
                measure::enclosed_volume(model, shape).ok().flatten().unwrap_or(0.0)
            };
            if volume(&old) * pieces.iter().map(volume).sum::<f64>() < 0.0 {
                return Err(refusal(model, root, tear)?);
            }
        }
        Ok(())
    }
}

/// The forward boundary edges of all the shapes.
fn edges_of(model: &Model, shapes: &[Shape]) -> Result<Vec<Edge>> {
    let mut edges = Vec::new();
    for shape in shapes {
        edges.extend(boundary_edges(model, shape)?.map(|edge| edge.forward()));
    }
    Ok(edges)
}

/// The first of the faces that has a forward edge for which `is_torn` holds.
fn find_tear(
    model: &Model,
    faces: &[Shape],
    is_torn: impl Fn(&Edge) -> bool,
) -> Result<Option<Tear>> {
    for face in faces_among(faces) {
        if let Some(edge) = boundary_edges(model, &face)?.find(|edge| is_torn(&edge.forward())) {
            return Ok(Some((face.clone(), edge)));
        }
    }
    Ok(None)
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
) -> Result<Option<Tear>> {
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
        Flags::initial(Kind::Face),
        data,
        children,
    ))?;
    Ok(face.located(old.location()))
}
