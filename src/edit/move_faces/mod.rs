//! Giving faces other surfaces, and making their edges and vertices follow.

mod follow;
mod motion;

use std::borrow::Borrow;

use super::local::{Adjacency, Stop};
use super::{Edited, Error, Result};
use crate::geom::{Surface, Transform};
use crate::topo::{Face, Images, Inventory, Location, Model, Shape, owned};
use motion::Motion;

/// Which faces [`offset_faces_with`] and [`move_faces_with`] take along.
#[derive(Clone, Debug, Default)]
pub struct MoveOptions {
    tangent: bool,
}

impl MoveOptions {
    /// Also moves every face that joins a moved one smoothly, such as its fillets, and in turn those that join these.
    #[must_use]
    pub fn tangent(self, tangent: bool) -> Self {
        Self { tangent }
    }
}

/// Moves faces along their normals: out of the material for a positive distance, so that a wall gets thicker and a bore
/// narrower. Their neighbours grow or shrink to meet them, and no face, edge or vertex comes or goes but for seams.
///
/// ```
/// use brepwright::{edit, make, measure, topo::Model};
///
/// let mut model = Model::new();
/// let rod = make::cylinder(&mut model, 2.0, 10.0)?;
/// let wall = model.face(&rod, 1)?;
/// let thicker = edit::offset_faces(&mut model, &rod, [wall], 1.0)?;
/// assert!((measure::volume(&model, thicker.shape())? - 90.0 * std::f64::consts::PI).abs() < 1e-9);
/// # Ok::<(), brepwright::Error>(())
/// ```
///
/// # Errors
/// [`Error::CannotMoveFaces`] names an edge that would vanish, faces that would no longer meet or would cross, or a face
/// that would shrink past its centre of curvature; [`Error::InvalidArgument`] for a distance that is not finite;
/// [`NotASubshape`](crate::topo::Error::NotASubshape) for a face that is not in `shape`; a dead handle.
#[doc(alias = "BRepOffset_MakeOffset::SetOffsetOnFace", alias = "thicken")]
pub fn offset_faces(
    model: &mut Model,
    shape: &Shape,
    faces: impl IntoIterator<Item = impl Borrow<Face>>,
    distance: f64,
) -> Result<Edited> {
    offset_faces_with(model, shape, faces, distance, &MoveOptions::default())
}

/// As [`offset_faces`], with options.
///
/// # Errors
/// As [`offset_faces`].
pub fn offset_faces_with(
    model: &mut Model,
    shape: &Shape,
    faces: impl IntoIterator<Item = impl Borrow<Face>>,
    distance: f64,
    options: &MoveOptions,
) -> Result<Edited> {
    if !distance.is_finite() {
        return Err(Error::InvalidArgument {
            argument: "distance",
            rule: "finite",
            value: distance,
        });
    }
    change(model, shape, owned(faces), Motion::Offset(distance), options)
}

/// Moves faces by a rigid transform, to shift a hole or tilt a side. The rest is as for [`offset_faces`].
///
/// # Errors
/// As [`offset_faces`], and [`Error::InvalidArgument`] for a transform that scales or mirrors.
#[doc(alias = "BRepOffsetAPI_DraftAngle", alias = "tweak")]
pub fn move_faces(
    model: &mut Model,
    shape: &Shape,
    faces: impl IntoIterator<Item = impl Borrow<Face>>,
    transform: &Transform,
) -> Result<Edited> {
    move_faces_with(model, shape, faces, transform, &MoveOptions::default())
}

/// As [`move_faces`], with options.
///
/// # Errors
/// As [`move_faces`].
pub fn move_faces_with(
    model: &mut Model,
    shape: &Shape,
    faces: impl IntoIterator<Item = impl Borrow<Face>>,
    transform: &Transform,
    options: &MoveOptions,
) -> Result<Edited> {
    if transform.is_mirror() || Location::new(*transform).scale().is_some() {
        return Err(Error::InvalidArgument {
            argument: "scale of the transform",
            rule: "1",
            value: transform.scale(),
        });
    }
    change(model, shape, owned(faces), Motion::Rigid(transform), options)
}

/// Puts a face on another surface, which is given in the coordinates of `shape`. The outside stays on the side where it
/// was, whichever way the surface's normal points. The rest is as for [`offset_faces`].
///
/// # Errors
/// As [`offset_faces`].
#[doc(alias = "BRepTools_Modifier", alias = "replace_face")]
pub fn replace_surface(
    model: &mut Model,
    shape: &Shape,
    face: &Face,
    surface: &Surface,
) -> Result<Edited> {
    change(model, shape, vec![face.clone()], Motion::Onto(surface), &MoveOptions::default())
}

fn change(
    model: &mut Model,
    shape: &Shape,
    faces: Vec<Face>,
    motion: Motion<'_>,
    options: &MoveOptions,
) -> Result<Edited> {
    let inventory = Inventory::of(model, shape)?;
    let faces = inventory.require(model, faces)?;
    if faces.is_empty() || motion.is_none() {
        return Edited::new(model, inventory, (shape.clone(), Images::default()));
    }
    let adjacency = Adjacency::of(model, shape)?;
    let given = Vec::from_iter(faces.shapes().iter().filter_map(|face| adjacency.number(face)));
    let moved = adjacency.spread(model, &given, |edge, faces| {
        Ok::<_, Error>(options.tangent && adjacency.is_smooth(model, edge, faces)?)
    })?;
    let draft = follow::draft(model, &adjacency, &moved, motion);
    match draft.and_then(|draft| draft.apply(model, shape, &adjacency, false)) {
        Ok(edited) => Ok(edited),
        Err(Stop::Error(error)) => Err(error),
        Err(Stop::Failed(failure)) => {
            let names = model.names(shape)?;
            let faces = faces.shapes().iter().filter_map(|face| names.name(face)).collect();
            Err(Error::CannotMoveFaces {
                faces,
                problem: failure.describe(&names),
                shapes: failure.shapes.into_iter().filter(|shape| model.contains(shape)).collect(),
            })
        }
    }
}
