//! Applying scaled and mirrored locations to the geometry.

use super::Result;
use super::job::{Job, Rebuilt};
use super::tighten::lowered;
use crate::check::is_distorting;
use crate::edit;
use crate::topo::{Fate, Images, Kind, Shape, ShapeSet, Substitutions};

pub(super) fn apply(job: &mut Job<'_>) -> Result<Rebuilt> {
    let mut parts = outermost_distorted(job)?;
    // Less than a solid may share edges and vertices with what is not distorted.
    if parts.iter().any(|part| part.kind() > Kind::Solid) {
        parts = vec![job.root.forward()];
    }
    let together = job.model.group(Kind::Compound, parts.iter().cloned())?;
    let mut flat = match edit::flatten(job.model, &together) {
        Err(edit::Error::Topology(error)) => return Err(error.into()),
        Err(_) => return Ok(job.unchanged()),
        Ok(flat) => flat,
    };
    if job.is_sparing {
        // Tolerances are scaled with the geometry, which seldom needs that.
        let mut floors = rustc_hash::FxHashMap::default();
        for (old, fate) in flat.history().iter() {
            if let (Fate::Changed(new), Ok(tolerance)) = (fate, job.model.tolerance(&old)) {
                floors.extend(new.iter().map(|new| (new.key(), tolerance)));
            }
        }
        flat = flat.then(&lowered(job.model, flat.shape(), |key| floors.get(&key).copied())?.0);
    }
    let mut images = Images::default();
    for (old, _) in flat.history().iter().filter(|(_, fate)| *fate != Fate::Kept) {
        *images.entry(&old) = flat.history().follow(&old.forward()).into();
    }
    for finding in std::mem::take(&mut job.findings) {
        let what =
            if finding.code() == crate::check::Code::ScaledLocation { "scale" } else { "mirror" };
        job.note(finding.shape(), format!("applied the {what} of its location to its geometry"));
    }
    let mut substitutions = Substitutions::default();
    for part in &parts {
        substitutions.replace_finally(part, flat.history().follow(part));
    }
    let (shape, above) = job.model.rebuild(&mut job.inventory()?, substitutions)?;
    images.extend(above);
    Ok((shape, images))
}

/// The forward shapes at which a scale or a mirror begins, in every instance.
fn outermost_distorted(job: &Job<'_>) -> Result<Vec<Shape>> {
    let (mut parts, mut seen, mut walk) =
        (Vec::new(), ShapeSet::default(), job.model.walk(&job.root)?);
    while let Some(shape) = walk.next() {
        match seen.insert(&shape) {
            true if is_distorting(shape.location()) => parts.push(shape.forward()),
            true => walk.descend(shape),
            false => {}
        }
    }
    Ok(parts)
}
