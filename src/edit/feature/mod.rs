//! Holes, pockets, bosses and imprints: a planar profile, carried along a direction onto a face.
//!
//! The profile is projected onto the face ([`projection`]), and walls are built from there. Once nothing else is found
//! in their way ([`clearance`]), each projection becomes a new loop of its face, whose seams are then laid anew.

mod clearance;
mod projection;
mod tool;

use glam::DVec3;

use super::heal::inner_wires::face_with;
use super::orphans::Removal;
use super::verify::keeping_validity;
use super::{Edited, Error, Result, flatten};
use crate::algo::{Completion, complete_faces};
use crate::make::{self, PrismEnd};
use crate::topo::{
    Edge, Face, Inventory, Kind, Model, Shape, ShapeSet, Shell, Substitutions, Wire,
};
use projection::Projection;
use tool::Tool;

/// Cuts a hole through a solid, from `face` to the next face in `direction`, which points into the material.
///
/// The profile is a closed planar wire. It may lie anywhere along the direction, and is projected onto the face where
/// that is nearest. Faces may be of any kind, and their seams may be crossed. Straight edges of the profile give planar
/// walls, and circles square to the direction cylinders. The history lists the walls as created.
///
/// This is a local operation, not a Boolean one: the hole must enter within one face and leave within one.
///
/// ```
/// use brepwright::glam::{DVec3, dvec3};
/// use brepwright::{edit, geom::Frame, make, topo::{Face, Model}};
///
/// let mut model = Model::new();
/// let shaft = make::cylinder(&mut model, 5.0, 20.0)?;
/// let circle = make::circle(&mut model, Frame::new(dvec3(5.0, 0.0, 10.0), DVec3::X)?, 2.0)?;
/// let wall = model.face(&shaft, 1)?;
/// let drilled = edit::hole(&mut model, &shaft, &wall, &circle, DVec3::NEG_X)?;
/// assert_eq!(model.subshapes::<Face>(drilled.shape())?.len(), 4);
/// # Ok::<(), brepwright::Error>(())
/// ```
///
/// # Errors
/// [`Error::CannotPlace`] names the edge or the face that the profile runs over or into, or the face that it misses;
/// [`Error::Make`] if the profile bounds no planar face; [`Error::InvalidArgument`] if the direction is zero or lies in
/// its plane; [`NotASubshape`](crate::topo::Error::NotASubshape) if the face is not in `shape`; a dead handle.
#[doc(alias = "BRepFeat_MakePrism::PerformThruAll", alias = "BRepFeat_MakeCylindricalHole")]
pub fn hole(
    model: &mut Model,
    shape: &Shape,
    face: &Face,
    profile: &Wire,
    direction: DVec3,
) -> Result<Edited> {
    feature(model, shape, face, profile, direction, Form::Hole)
}

/// As [`hole`], but ends in a floor that is parallel to the profile, `depth` beyond where its centre meets the face.
///
/// # Errors
/// As [`hole`], and if the depth is not positive or leaves part of the floor above the face.
#[doc(alias = "BRepFeat_MakePrism")]
pub fn pocket(
    model: &mut Model,
    shape: &Shape,
    face: &Face,
    profile: &Wire,
    direction: DVec3,
    depth: f64,
) -> Result<Edited> {
    feature(model, shape, face, profile, direction, Form::Pocket(positive("depth", depth)?))
}

/// As [`pocket`], but adds material: `direction` points out of the face.
///
/// # Errors
/// As [`pocket`].
#[doc(alias = "BRepFeat_MakePrism", alias = "pad")]
pub fn boss(
    model: &mut Model,
    shape: &Shape,
    face: &Face,
    profile: &Wire,
    direction: DVec3,
    height: f64,
) -> Result<Edited> {
    feature(model, shape, face, profile, direction, Form::Boss(positive("height", height)?))
}

/// Divides a face along the projection of a profile, as for [`hole`] but either way along `direction`. The history leads
/// from the face to the part outside the profile, and then the part inside.
///
/// # Errors
/// As [`hole`].
#[doc(alias = "BRepFeat_SplitShape", alias = "BRepProj_Projection")]
pub fn imprint(
    model: &mut Model,
    shape: &Shape,
    face: &Face,
    profile: &Wire,
    direction: DVec3,
) -> Result<Edited> {
    feature(model, shape, face, profile, direction, Form::Imprint)
}

#[derive(Clone, Copy, PartialEq)]
enum Form {
    Hole,
    Pocket(f64),
    Boss(f64),
    Imprint,
}

/// Where the walls end.
#[derive(Clone, Copy)]
enum End<'a> {
    /// There are none.
    AtOnce,
    /// At this distance from the profile.
    Flat(f64),
    On(&'a Projection),
}

fn positive(argument: &'static str, value: f64) -> Result<f64> {
    let is_fit = value > 0.0 && !crate::geom::is_infinite(value);
    is_fit.then_some(value).ok_or(Error::InvalidArgument {
        argument,
        rule: "finite and positive",
        value,
    })
}

fn feature(
    model: &mut Model,
    shape: &Shape,
    face: &Face,
    profile: &Wire,
    direction: DVec3,
    form: Form,
) -> Result<Edited> {
    let inventory = Inventory::of(model, shape)?;
    inventory.require(model, [face])?;
    // New edges would have to undo such a location, which OpenCASCADE cannot check.
    if face.location().scale().is_some() || face.location().transform().is_mirror() {
        let flat = flatten(model, shape)?;
        let face = flat.history().follow_one(face)?;
        return Ok(flat.then(&feature(model, flat.shape(), &face, profile, direction, form)?));
    }
    let profile = make::planar_face(model, profile)?;
    let tool = Tool::new(model, shape, face, &profile, direction)?;
    let entry = tool.entry(form)?;
    let exit = (form == Form::Hole).then(|| tool.exit(&entry)).transpose()?;
    let end = match (form, &exit) {
        (Form::Pocket(length) | Form::Boss(length), _) => {
            End::Flat(entry.rough_distance(tool.centre) + length)
        }
        (_, Some(exit)) => End::On(exit),
        _ => End::AtOnce,
    };
    let crossed = clearance::require(&tool, &entry, end)?;

    let (wire, axis) = (tool.wire.clone(), (tool.centre, tool.direction));
    let (to_entry, to_exit) = (
        |point| entry.distance(point),
        |point| exit.as_ref().map_or(f64::NAN, |exit| exit.distance(point)),
    );
    let ends = [PrismEnd::Varying(&to_entry)].into_iter().chain(match end {
        End::AtOnce => None,
        End::Flat(distance) => Some(PrismEnd::Flat(distance)),
        End::On(_) => Some(PrismEnd::Varying(&to_exit)),
    });
    // The rims run anticlockwise about the direction, and the walls point away from the prism.
    let (rims, mut added) = make::prism(model, &wire, axis, &Vec::from_iter(ends))?;
    if let End::Flat(_) = end {
        added.push(make::planar_face_in_place(model, &rims[1])?);
    }
    if !entry.faces_along {
        added.iter_mut().for_each(|face| *face = face.reversed());
    }
    let inner = if entry.faces_along { rims[0].reversed() } else { rims[0].clone() };
    let mut loops = vec![(entry.face.clone(), vec![inner.clone()])];
    match &exit {
        Some(exit) if exit.face == entry.face => loops[0].1.push(rims[1].reversed()),
        Some(exit) => loops.push((exit.face.clone(), vec![rims[1].reversed()])),
        None => {}
    }

    let mut changes: Vec<(Face, Vec<Face>)> = Vec::new();
    for (old, wires) in loops {
        let kept = kept_children(model, &old, &crossed)?;
        changes.push((old.clone(), vec![with_loops(model, &old, kept, &wires)?]));
    }
    if form == Form::Imprint {
        changes[0].1.push(inner_part(model, &entry.face, &inner.reversed())?);
    }
    let edited = put_in(model, inventory, &changes, added)?;
    keeping_validity(model, shape, edited)
}

/// Replaces each old face by its drafts, puts the `added` faces beside the first, and completes the drafts.
fn put_in(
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
fn kept_children(model: &mut Model, face: &Face, crossed: &ShapeSet) -> Result<Vec<Shape>> {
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
fn with_loops(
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
fn inner_part(model: &mut Model, old: &Face, wire: &Wire) -> Result<Face> {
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
