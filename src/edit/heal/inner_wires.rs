//! Healing that needs no geometry: dropping the inner wires that removed faces leave in their neighbours.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::algo::Incidence;
use crate::edit::local::{Failure, Growth, region};
use crate::edit::orphans::{boundary_edges, faces_among};
use crate::edit::remove::remove_planned;
use crate::edit::{Edited, Result};
use crate::measure;
use crate::topo::{
    Data, Edge, Face, FaceData, Fate, Inventory, Kind, Model, Shape, ShapeSet, Shell, Solid,
    Vertex, connected_groups,
};

/// What healing does beyond removing the faces themselves.
#[derive(Default)]
pub(in crate::edit) struct Plan {
    /// Forward faces that lose inner wires, each with the children that it keeps.
    pub filled: IndexMap<Face, Vec<Shape>, FxBuildHasher>,
    /// Forward faces that were attached only through the removed ones.
    pub cut_off: Vec<Shape>,
    /// Where the first of those was torn off.
    pub(super) first_tear: Option<Tear>,
    /// Whether a shell that is in no solid stays open.
    pub leaves_open: bool,
}

/// A remaining face, and an edge of it that has lost its other face.
pub(super) type Tear = (Face, Edge);

/// A hole that cannot be dropped, and what would run through it, if that is why.
pub(super) type Refusal = (Tear, Option<Failure>);

/// The plan, or a place where a solid would stay open.
pub(super) fn plan(model: &Model, root: &Shape, removed: &ShapeSet) -> Result<Result<Plan, Tear>> {
    let (mut plan, shells) = (Plan::default(), model.ancestors::<Shell, Solid>(root)?);
    for (shell, solids) in shells.iter() {
        match plan.heal_shell(model, &shell, removed)? {
            Some(tear) if !solids.is_empty() => return Ok(Err(tear)),
            tear => plan.leaves_open |= tear.is_some(),
        }
    }
    if plan.filled.is_empty() {
        return Ok(Ok(plan));
    }
    // A filled face may also belong to another solid, in which the hole goes on.
    let cut_off: FxHashSet<_> = plan.cut_off.iter().collect();
    for (shell, _) in shells.iter().filter(|(_, solids)| !solids.is_empty()) {
        let stays = |face: &Shape| !removed.contains(face) && !cut_off.contains(face);
        let faces: Vec<Shape> =
            model.children(&shell)?.map(|face| face.forward()).filter(stays).collect();
        if let Some(tear) = plan.unhealed_hole(model, &faces)? {
            return Ok(Err(tear));
        }
    }
    Ok(Ok(plan))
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

    /// Removes the faces as planned, or gives a place where that would leave no sound solid.
    pub(super) fn apply(
        &self,
        model: &mut Model,
        inventory: Inventory,
        removed: ShapeSet,
        keep_solids: bool,
    ) -> Result<Result<Edited, Refusal>> {
        let root = inventory.root().clone();
        let healed = remove_planned(model, inventory, removed, self, keep_solids)?;
        let tear = match self.lost_outside(model, &root, &healed)? {
            None => self.obstructed(model, &root, &healed)?,
            Some(tear) => Some((tear, None)),
        };
        Ok(tear.map_or(Ok(healed), Err))
    }

    /// A filled hole, if another face runs through one of them.
    fn obstructed(&self, model: &Model, root: &Shape, healed: &Edited) -> Result<Option<Refusal>> {
        let (mut faces, mut regions, mut tolerance, mut tears) =
            (Vec::new(), Vec::new(), 0.0_f64, Vec::new());
        for (old, kept) in &self.filled {
            let (kept, is_flat) = (
                FxHashSet::from_iter(kept),
                model
                    .surface(old)?
                    .is_some_and(|surface| surface.stored_geometry().plane_frame().is_some()),
            );
            for wire in model.children(old)?.filter(|wire| !kept.contains(wire)) {
                let Some(bounds) = measure::if_bounded(measure::bounds(model, &wire))?.flatten()
                else {
                    continue;
                };
                for vertex in model.explore::<Vertex>(&wire)? {
                    tolerance = tolerance.max(region(bounds, model.tolerance(&vertex)?).tolerance);
                }
                // A curved face bulges over its hole by less than the hole's size.
                regions.push(bounds.padded(if is_flat {
                    tolerance
                } else {
                    bounds.size().length() / 2.0
                }));
                tears.push(boundary_edges(model, &wire)?.next().map(|edge| (old.clone(), edge)));
            }
            faces.push((vec![old.clone()], healed.history.follow(old)));
        }
        match (Growth { faces, regions: &regions, tolerance })
            .refuse_interference(model, root, healed)
        {
            // Faces that cannot be measured, as in a shape that is yet to be repaired, stand in no way.
            Err(stop) => {
                let failure = stop.failure()?;
                let Some(place) = failure.crossing else { return Ok(None) };
                let hole = regions.iter().position(|region| region.contains(place));
                let tear = hole.and_then(|hole| tears[hole].clone());
                Ok(tear.or(tears.into_iter().flatten().next()).map(|tear| (tear, Some(failure))))
            }
            Ok(()) => Ok(None),
        }
    }

    /// Where a piece was cut off that was the outside of a solid, so that only a cavity is left.
    fn lost_outside(&self, model: &Model, root: &Shape, healed: &Edited) -> Result<Option<Tear>> {
        let Some(tear) = &self.first_tear else { return Ok(None) };
        for old in model.subshapes::<Solid>(root)? {
            let Some(Fate::Changed(pieces)) = healed.history.fate(&old) else { continue };
            let (before, mut after) = (measure::enclosed_volume(model, &old)?, 0.0);
            for piece in &pieces {
                after += measure::enclosed_volume(model, piece)?.into_iter().sum::<f64>();
            }
            if before.is_some_and(|before| before * after < 0.0) {
                return Ok(Some(tear.clone()));
            }
        }
        Ok(None)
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
    let staying = Incidence::of(model, &Vec::from_iter(faces_among(staying)))?;
    let is_loose = |edge: &Edge| staying.edges.get(edge).is_some_and(|coedges| coedges.len() == 1);
    Ok(edges_of(model, gone)?.into_iter().filter(is_loose).collect())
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
pub(in crate::edit) fn face_with(
    model: &mut Model,
    old: &Face,
    children: &[Shape],
) -> Result<Shape> {
    let data = Data::Face(FaceData {
        triangulation: None,
        natural_restriction: false,
        ..model.face_data(old)?.clone()
    });
    let children = children.iter().map(|child| old.stored_form(child)).collect();
    let face = model.assemble_new(Kind::Face, data, children)?;
    Ok(face.located(old.location()))
}
