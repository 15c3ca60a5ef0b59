//! Giving faces the loops of a feature, and putting its walls into their shell.

use crate::algo::{Completion, complete_faces};
use crate::edit::heal::inner_wires::face_with;
use crate::edit::orphans::Removal;
use crate::edit::{Edited, Error, Result};
use crate::make;
use crate::topo::{
    Edge, Face, Inventory, Kind, Model, Shape, ShapeSet, Shell, Substitutions, Wire,
};

/// Replaces each old face by its drafts, puts the `added` faces beside the first, and completes the drafts.
pub(super) fn put_in(
    model: &mut Model,
    mut inventory: Inventory,
    changes: &[(Face, Vec<Face>)],
    mut added: Vec<Face>,
) -> Result<Edited> {
    let (root, (entry, pieces)) = (inventory.root().clone(), &changes[0]);
    let (mut substitutions, mut removal) = (Substitutions::default(), Removal::default());
    if let Some((exit, drafts)) = changes.get(1) {
        substitutions.replace(exit, drafts.iter().cloned().map(Shape::from));
        added.extend(join_shells(model, &root, [entry, exit], &mut substitutions)?);
    }
    substitutions.replace(entry, pieces.iter().cloned().chain(added).map(Shape::from));
    removal.meshes.extend(changes.iter().map(|(old, _)| Shape::from(old.forward())));
    removal.drop_orphans(model, inventory.shapes(), &mut substitutions);
    let (drafted, mut images) = model.rebuild(&mut inventory, substitutions)?;
    // The added faces stand in the entry's place in its shell, but are no images of it.
    let successors = images.entry(entry);
    if entry.is_reversed() {
        successors.reverse();
    }
    successors.truncate(pieces.len());
    let mut drafts = Vec::new();
    for (old, _) in changes {
        drafts.extend(
            images.entry(old).iter().map(Shape::cast::<Face>).collect::<Result<Vec<_>, _>>()?,
        );
    }
    let drafted = Edited::new(model, inventory, (drafted, images))?;

    let mut inventory = Inventory::of(model, drafted.shape())?;
    let completion = Completion { max_tolerance: f64::INFINITY, several_regions: true };
    let completed = complete_faces(model, &mut inventory, &drafts, &completion)?;
    let owners = changes.iter().flat_map(|(old, drafts)| drafts.iter().map(move |_| old));
    if let Some((old, Err(cause))) =
        owners.zip(&completed.outcomes).find(|(_, outcome)| outcome.is_err())
    {
        return Err(Error::cannot_place(
            model,
            &root,
            old,
            format!("cannot take the new loop, since {cause}"),
        ));
    }
    Ok(drafted.then(&Edited::new(model, inventory, (completed.shape, completed.images))?))
}

/// What the forward face holds; if one of its seams is `crossed`, without its seams and degenerated edges.
pub(super) fn kept_children(
    model: &mut Model,
    face: &Face,
    crossed: &ShapeSet,
) -> Result<Vec<Shape>> {
    let (face, mut kept) = (face.forward(), Vec::new());
    let (seams, children): (_, Vec<Shape>) =
        (make::edges_used_twice(model, &face)?, model.children(&face)?.collect());
    if !seams.shapes().iter().any(|seam| crossed.contains(seam)) {
        return Ok(children);
    }
    for child in children {
        let (all, mut real) = (model.explore::<Edge>(&child)?.count(), Vec::new());
        for edge in model.explore::<Edge>(&child)? {
            real.extend(
                (!seams.contains(&edge) && !model.is_degenerated(&edge)?)
                    .then(|| Shape::from(edge)),
            );
        }
        if real.len() == all {
            kept.push(child);
        } else if !real.is_empty() {
            kept.push(model.group(Kind::Wire, real)?);
        }
    }
    Ok(kept)
}

/// A face like `old`, as it is oriented, with these children of the forward face and these loops.
pub(super) fn with_loops(
    model: &mut Model,
    old: &Face,
    mut children: Vec<Shape>,
    loops: &[Wire],
) -> Result<Face> {
    children.extend(
        loops
            .iter()
            .map(|wire| if old.is_reversed() { wire.reversed() } else { wire.clone() }.into()),
    );
    Ok(face_with(model, &old.forward(), &children)?.oriented(old.orientation()).cast()?)
}

/// The part of a face inside a loop. Across a seam, it may need pcurves a period from those of the rest, so it gets a
/// copy of the surface.
pub(super) fn inner_part(model: &mut Model, old: &Face, wire: &Wire) -> Result<Face> {
    let face = with_loops(model, old, Vec::new(), std::slice::from_ref(wire))?;
    if let Some(placed) = model.surface(&face)? {
        let (surface, location) = (placed.stored_geometry().clone(), placed.location().clone());
        let (surface, tolerance) = (model.insert(surface).at(&location), model.tolerance(old)?);
        model.builder().set_surface(&face, surface, tolerance)?;
    }
    Ok(face)
}

/// Where a hole leads from one shell of a solid to another, removes that one and gives its faces.
fn join_shells(
    model: &Model,
    root: &Shape,
    [entry, exit]: [&Face; 2],
    substitutions: &mut Substitutions,
) -> Result<Vec<Face>> {
    for shell in model.explore::<Shell>(root)? {
        let faces: Vec<Face> = model.explore(&shell)?.collect();
        if faces.contains(exit) && !faces.contains(entry) {
            substitutions.remove(&shell);
            return Ok(faces);
        }
    }
    Ok(Vec::new())
}
