//! For the edits whose fit only the geometry can tell: refusing a result that has become invalid.

use super::{Edited, Error, Result};
use crate::check::{self, Finding, Severity};
use crate::topo::{Fate, Kind, Model, Shape, ShapeSet};

/// Passes `edited` on unless a part that it changed is invalid while all that it changed was valid before.
pub(super) fn keeping_validity(model: &Model, input: &Shape, edited: Edited) -> Result<Edited> {
    for new in changed_parts(model, &edited.shape, &edited)? {
        if let Some(finding) = first_error(model, &new)? {
            for old in changed_parts(model, input, &edited)? {
                if !check::is_valid(model, &old)? {
                    return Ok(edited);
                }
            }
            return Err(Error::WouldBeInvalid { finding: Box::new(finding) });
        }
    }
    Ok(edited)
}

/// What is wrong with a shape, if anything.
pub(super) fn first_error(model: &Model, shape: &Shape) -> Result<Option<Finding>> {
    let report = check::check(model, shape)?;
    Ok(report.findings().iter().find(|finding| finding.severity() == Severity::Error).cloned())
}

/// The outermost shapes other than compounds that the edit did not keep.
fn changed_parts(model: &Model, root: &Shape, edited: &Edited) -> Result<Vec<Shape>> {
    let (mut parts, mut walk) = (Vec::new(), model.walk(root)?);
    // Nested compounds can multiply uses without bound, so each shape is looked at once.
    let mut seen = ShapeSet::default();
    while let Some(shape) = walk.next() {
        match (edited.history.fate(&shape), shape.kind()) {
            _ if !seen.insert(&shape) => {}
            (Some(Fate::Kept), _) => {}
            (_, Kind::Compound) => walk.descend(shape),
            _ => parts.push(shape),
        }
    }
    Ok(parts)
}
