//! Shapes that only hold others.

use super::Result;
use crate::topo::{Compound, Kind, Model, Shape};

/// A compound of any shapes, in the order given. It may be empty.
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
