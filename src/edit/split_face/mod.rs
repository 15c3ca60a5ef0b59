//! Splitting a face in two.

mod corner;
mod divider;
mod halves;

use self::corner::{Corner, corners};
use self::halves::halves;
use super::orphans::Removal;
use super::{Edited, Error, Result};
use crate::topo::{self, Edge, Face, Inventory, Model, Shape, Substitutions, Vertex};

/// A result that can also be a refusal, with its reason.
type Attempt<T> = Result<Result<T, String>>;

/// Splits a face along a new edge between two vertices of one of its wires. The edge is straight in the surface's (u,v)
/// plane. The history leads from the face to its two halves, and lists the edge as created.
///
/// ```
/// use brepwright::{edit, glam::DVec3, make, topo::Model};
///
/// let mut model = Model::new();
/// let cube = make::cuboid(&mut model, DVec3::ONE)?;
/// let face = model.face(&cube, 1)?;
/// let (from, to) = (model.vertex(&face, 1)?, model.vertex(&face, 4)?);
/// let split = edit::split_face(&mut model, &cube, &face, &from, &to)?;
/// assert_eq!(split.history().follow(&face).len(), 2);
/// # Ok::<(), brepwright::Error>(())
/// ```
///
/// # Errors
/// [`Error::CannotSplit`] if the vertices are not on one wire of the face, the line between them leaves the face or
/// runs along its boundary, or a half of a valid face would be invalid; [`topo::Error::NotASubshape`] if the face is
/// not in `shape`; a dead handle.
pub fn split_face(
    model: &mut Model,
    shape: &Shape,
    face: &Face,
    from: &Vertex,
    to: &Vertex,
) -> Result<Edited> {
    model.tshape(from).and(model.tshape(to))?;
    split(model, shape, face, |model, face, corners| {
        let mut pairs =
            corner::pairs(corners, |corner| [from, to].map(|end| corner.vertex.is_same(end)));
        pairs.sort_by(|[a, b], [c, d]| a.uv.distance(b.uv).total_cmp(&c.uv.distance(d.uv)));
        first_that_splits(model, face, pairs, |model, ends| divider::straight(model, face, ends))
    })
}

/// Splits a face along an edge that lies on it and whose ends are at two vertices of one of its wires. Where the edge
/// lacks a pcurve there, or has vertices of its own, the result holds a copy that fits.
///
/// # Errors
/// As [`split_face`], and [`Error::CannotSplit`] if the edge does not lie on the face's surface.
#[doc(alias = "BRepFeat_SplitShape")]
pub fn split_face_along(
    model: &mut Model,
    shape: &Shape,
    face: &Face,
    edge: &Edge,
) -> Result<Edited> {
    let edge = edge.forward();
    let curve = model.curve(&edge)?.ok_or_else(|| topo::Error::missing(&edge, "3D curve"))?;
    let points = [curve.range().first, curve.range().last].map(|t| curve.point(t));
    let tolerance = model.tolerance(&edge)?;
    split(model, shape, face, |model, face, corners| {
        let is_at = |corner: &Corner| {
            points.map(|point| corner.point.distance(point) <= corner.tolerance + tolerance)
        };
        first_that_splits(model, face, corner::pairs(corners, is_at), |model, ends| {
            divider::along(model, face, &edge, ends)
        })
    })
}

fn split(
    model: &mut Model,
    shape: &Shape,
    face: &Face,
    attempt: impl FnOnce(&mut Model, &Face, &[Corner]) -> Attempt<[Shape; 2]>,
) -> Result<Edited> {
    let mut inventory = Inventory::of(model, shape)?;
    let faces = inventory.require(model, [face])?;
    let face = face.forward();
    let corners = corners(model, &face)?;
    let new = attempt(model, &face, &corners)?;
    let new = new.map_err(|problem| Error::cannot_split(model, shape, &face, problem))?;
    let mut substitutions = Substitutions::default();
    substitutions.replace(&face, new.clone());
    new.iter().try_for_each(|half| inventory.admit(model, half))?;
    Removal { faces, ..Removal::default() }.drop_orphans(
        model,
        inventory.shapes(),
        &mut substitutions,
    );
    let rebuilt = model.rebuild(&mut inventory, substitutions)?;
    Edited::new(model, inventory, rebuilt)
}

/// A vertex on a seam, at a pole or where a wire touches itself is several corners, so each pair of them is tried.
fn first_that_splits(
    model: &mut Model,
    face: &Face,
    pairs: Vec<[&Corner; 2]>,
    mut divider: impl FnMut(&mut Model, [&Corner; 2]) -> Attempt<Edge>,
) -> Attempt<[Shape; 2]> {
    let mut refusal = None;
    for ends in pairs {
        let attempt = match divider(model, ends)? {
            Ok(edge) => halves(model, face, &edge, ends)?,
            Err(reason) => Err(reason),
        };
        match attempt {
            Ok(halves) => return Ok(Ok(halves)),
            Err(reason) => refusal = refusal.or(Some(reason)),
        }
    }
    Ok(Err(refusal.unwrap_or_else(|| {
        "the ends must be at two vertices of one of its wires; split its edges first".into()
    })))
}
