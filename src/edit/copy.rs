//! Deep copies.

use super::{Edited, Result};
use crate::topo::{History, Model, Shape};

/// Copies a shape with all its sub-shapes and geometry, so that the copy shares nothing with it but locations.
/// What is shared within the shape is shared within the copy.
///
/// # Errors
/// A dead handle.
#[doc(alias = "BRepBuilderAPI_Copy")]
pub fn copy(model: &mut Model, shape: &Shape) -> Result<Edited> {
    copy_from(model, None, shape)
}

/// As [`copy`], for a shape of another model. The history leads from handles of `source` to handles of `model`.
///
/// # Errors
/// A handle that is dead in `source`.
pub fn import(model: &mut Model, source: &Model, shape: &Shape) -> Result<Edited> {
    copy_from(model, Some(source), shape)
}

fn copy_from(model: &mut Model, source: Option<&Model>, shape: &Shape) -> Result<Edited> {
    let copies = model.deep_copy(source, shape)?;
    let history = History::one_to_one(source.unwrap_or(model), shape, |old| copies.of(old))?;
    Ok(Edited { shape: copies.of(shape), history })
}
