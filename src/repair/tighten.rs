//! Lowering tolerances to what the geometry needs, and putting them in order.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Result;
use super::job::{Job, Rebuilt};
use crate::algo::{Holders, TShapeEdits, needed_tolerances};
use crate::check::{self, Severity};
use crate::edit::Edited;
use crate::geom::CONFUSION;
use crate::topo::{Fate, Images, Inventory, Kind, Model, Shape, ShapeKey};

/// A tolerance is lowered only if that takes more than this share off it.
const WORTH_LOWERING: f64 = 1e-3;

pub(super) fn lower(job: &mut Job<'_>) -> Result<Rebuilt> {
    lower_to(job, |_| Some(0.0))
}

/// The greater of two tolerances is lowered where the geometry allows. Otherwise the lesser is raised, unless the shape
/// was valid.
pub(super) fn order(job: &mut Job<'_>) -> Result<Rebuilt> {
    let (holders, mut floors, mut edits) =
        (job.holders()?, FxHashMap::default(), TShapeEdits::default());
    let parts: Vec<_> = job.findings.iter().map(|finding| finding.shape().clone()).collect();
    for part in &parts {
        let current = job.model.tolerance(part)?;
        for kind in [Kind::Edge, Kind::Face].into_iter().filter(|&kind| kind < part.kind()) {
            for (whole, _) in holders.above(job.model, part.key(), kind) {
                floors
                    .entry(whole.key())
                    .and_modify(|floor| *floor = current.min(*floor))
                    .or_insert(current);
            }
        }
    }
    let rebuilt = lower_to(job, |key| floors.get(&key).copied())?;
    if !job.notes.is_empty() || job.is_sparing {
        return Ok(rebuilt);
    }
    for part in &parts {
        let wholes = [Kind::Edge, Kind::Face]
            .into_iter()
            .flat_map(|kind| holders.above(job.model, part.key(), kind));
        let least =
            wholes.map(|(whole, _)| edits.tolerance(job.model, whole.key())).fold(0.0, f64::max);
        if least <= job.max_tolerance() && edits.raise(job.model, part.key(), least) {
            job.note(
                part,
                format!("raised its tolerance to {least:.3e}, which a shape that holds it has"),
            );
        }
    }
    job.apply(&edits)
}

fn lower_to(job: &mut Job<'_>, floor: impl Fn(ShapeKey) -> Option<f64>) -> Result<Rebuilt> {
    let (edited, tolerances) = lowered(job.model, &job.root, floor)?;
    for (key, tolerance) in tolerances {
        job.notes.push((key, format!("lowered its tolerance to {tolerance:.3e}")));
    }
    let changed = edited.history().iter().filter(|(_, fate)| *fate != Fate::Kept);
    let images: Images = changed
        .map(|(old, _)| (old.clone(), edited.history().follow(&old.forward()).into()))
        .collect();
    Ok((edited.into_shape(), images))
}

/// Lowers the tolerance of each TShape that has a floor as far towards that as the geometry allows, and lists them.
/// Where that would be an error, as when a vertex no longer holds a crossing, the shapes around it keep theirs.
pub(super) fn lowered(
    model: &mut Model,
    root: &Shape,
    floor: impl Fn(ShapeKey) -> Option<f64>,
) -> Result<(Edited, Vec<(ShapeKey, f64)>)> {
    let has = |key: ShapeKey| model.node(key).data.tolerance().unwrap_or(0.0);
    let needs = needed_tolerances(model, root, CONFUSION)?.into_iter();
    let due = needs.filter_map(|(key, need)| Some((key, need.max(floor(key)?))));
    let mut due: Vec<_> =
        due.filter(|&(key, new)| new < (1.0 - WORTH_LOWERING) * has(key)).collect();
    loop {
        let (mut edits, mut inventory) = (TShapeEdits::default(), Inventory::of(model, root)?);
        due.iter().for_each(|&(key, tolerance)| edits.set_tolerance(model, key, tolerance));
        let substitutions = edits.substitutions(model, &inventory);
        let (shape, images) = model.rebuild(&mut inventory, substitutions)?;
        let (spared, count) = (
            if due.is_empty() {
                FxHashSet::default()
            } else {
                around_errors(model, &shape, &images)?
            },
            due.len(),
        );
        due.retain(|(key, _)| !spared.contains(key));
        if due.len() == count {
            return Ok((Edited::new(model, inventory, (shape, images))?, due));
        }
    }
}

/// The old edges and vertices of the wires in which the result has errors, or of the edges outside wires.
fn around_errors(model: &Model, result: &Shape, images: &Images) -> Result<FxHashSet<ShapeKey>> {
    let report = check::check(model, result)?;
    let (mut suspects, mut holders) = (FxHashSet::default(), None);
    for finding in report.findings().iter().filter(|finding| finding.severity() == Severity::Error)
    {
        let shape = finding.shape();
        if shape.kind() == Kind::Vertex {
            let holders = match &holders {
                Some(holders) => holders,
                None => holders.insert(Holders::new(model, result)?),
            };
            suspects.extend(
                holders.above(model, shape.key(), Kind::Edge).iter().map(|(edge, _)| edge.key()),
            );
        }
        if shape.kind() >= Kind::Wire {
            suspects.extend(model.tshapes(shape)?);
        }
    }
    let old = images.iter().filter(|(_, new)| new.iter().any(|new| suspects.contains(&new.key())));
    let mut spared = FxHashSet::default();
    for (old, _) in old {
        spared.extend(model.tshapes(old)?);
    }
    Ok(spared)
}
