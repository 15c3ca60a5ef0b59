//! Shapes that only hold others.

use std::borrow::Borrow;

use super::Result;
use super::limits::at_least;
use crate::topo::{CompSolid, Compound, Kind, Model, Shape, Solid, owned};

/// A compound of any shapes, in the order given. It may be empty.
///
/// An array holds one type, so handles of several kinds go in as plain shapes:
///
/// ```
/// use brepwright::{glam::DVec3, make, topo::Model};
///
/// let mut model = Model::new();
/// let (ball, point) = (make::sphere(&mut model, 1.0)?, make::vertex(&mut model, DVec3::ONE)?);
/// let both = make::compound(&mut model, [ball.as_ref(), point.as_ref()])?;
/// assert_eq!(model.children(&both)?.len(), 2);
/// # Ok::<(), brepwright::Error>(())
/// ```
///
/// # Errors
/// A dead handle.
#[doc(alias = "MakeCompound")]
pub fn compound(
    model: &mut Model,
    shapes: impl IntoIterator<Item = impl AsRef<Shape>>,
) -> Result<Compound> {
    let shapes = shapes.into_iter().map(|shape| shape.as_ref().clone());
    Ok(model.group(Kind::Compound, shapes)?.cast()?)
}

/// A compsolid of solids, in the order given. By convention they are joined by shared faces, as those of an extruded
/// shell are; like OpenCASCADE, this does not insist on it.
///
/// # Errors
/// If there is no solid; a dead handle.
#[doc(alias = "MakeCompSolid")]
pub fn compsolid(
    model: &mut Model,
    solids: impl IntoIterator<Item = impl Borrow<Solid>>,
) -> Result<CompSolid> {
    let solids: Vec<Solid> = owned(solids);
    at_least("a compsolid", 1, "one solid", solids.len())?;
    Ok(model.group(Kind::CompSolid, solids.into_iter().map(Solid::into))?.cast()?)
}
