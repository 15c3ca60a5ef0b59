//! Holes, pockets, bosses and imprints: a planar profile, carried along a direction onto a face.
//!
//! The profile is projected onto the face ([`projection`]), and walls are built from there. Once nothing else is found
//! in their way ([`clearance`]), each projection becomes a new loop of its face ([`splice`]), whose seams are laid anew.

mod clearance;
mod projection;
mod splice;
mod tool;

use glam::DVec3;

use super::transform::flatten_around;
use super::verify::keeping_validity;
use super::{Edited, Error, Result};
use crate::check::is_distorting;
use crate::make::{self, PrismEnd};
use crate::topo::{Face, Inventory, Model, Shape, Wire};
use projection::Projection;
use splice::{inner_part, kept_children, put_in, with_loops};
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
    let build = if is_distorting(face.location()) { on_distorted_face } else { on_rigid_face };
    model.transaction(|model| build(model, shape, face, profile, direction, form))
}

fn on_distorted_face(
    model: &mut Model,
    shape: &Shape,
    face: &Face,
    profile: &Wire,
    direction: DVec3,
    form: Form,
) -> Result<Edited> {
    // New edges would have to undo the scale or the mirror, which OpenCASCADE cannot check.
    Inventory::of(model, shape)?.require(model, [face])?;
    let flat = flatten_around(model, shape, &[face.clone().into()])?;
    let face = flat.history().follow_one(face)?;
    match on_rigid_face(model, flat.shape(), &face, profile, direction, form) {
        Err(Error::CannotPlace { shape: copy, problem, .. }) => {
            let is_source =
                |old: &Shape| flat.history().follow(old).iter().any(|new| new.is_same(&copy));
            let source = model.subshapes::<Shape>(shape)?.into_iter().find(is_source);
            Err(Error::cannot_place(model, shape, source.as_ref().unwrap_or(&copy), problem))
        }
        edited => Ok(flat.then(&edited?)),
    }
}

fn on_rigid_face(
    model: &mut Model,
    shape: &Shape,
    face: &Face,
    profile: &Wire,
    direction: DVec3,
    form: Form,
) -> Result<Edited> {
    let inventory = Inventory::of(model, shape)?;
    inventory.require(model, [face])?;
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
