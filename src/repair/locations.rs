//! Applying scaled and mirrored locations to the geometry.
//!
//! Such a location is a scale about the origin, which is negative for a mirror, followed by a rigid motion. Only the
//! scale goes into the geometry, so all the instances that have one scale still share their TShapes.

use glam::DVec3;
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::Result;
use super::job::{Job, Rebuilt};
use super::tighten::lowered;
use crate::check::{Code, is_distorting};
use crate::edit::{self, Edited};
use crate::geom::Transform;
use crate::topo::{Fate, Images, Kind, Location, Shape, ShapeSet, Substitutions, Vertex};

/// Scales that agree in this many of their 52 binary places are one.
const SCALE_PLACES: u32 = 44;

pub(super) fn apply(job: &mut Job<'_>) -> Result<Rebuilt> {
    let rebuilt = match scale_parts(job)? {
        Some(rebuilt) => rebuilt,
        None => flatten_root(job)?,
    };
    for finding in std::mem::take(&mut job.findings) {
        let what = if finding.code() == Code::ScaledLocation { "scale" } else { "mirror" };
        job.note(finding.shape(), format!("applied the {what} of its location to its geometry"));
    }
    Ok(rebuilt)
}

/// `None` if the distorted parts are tied to something that is placed otherwise.
fn scale_parts(job: &mut Job<'_>) -> Result<Option<Rebuilt>> {
    let Some(parts) = outermost_distorted(job)? else { return Ok(None) };
    let mut by_scale = IndexMap::<u64, Vec<&Shape>, FxBuildHasher>::default();
    for part in &parts {
        let unit = 1 << (52 - SCALE_PLACES);
        let rounded = (part.location().transform().scale().to_bits() + unit / 2) / unit * unit;
        by_scale.entry(rounded).or_default().push(part);
    }
    let (mut images, mut motions) = (Images::default(), FxHashMap::default());
    for (scale, parts) in by_scale {
        let Ok(scaling) = Transform::scaling(DVec3::ZERO, f64::from_bits(scale)) else {
            return Ok(None);
        };
        let together = job.model.group(Kind::Compound, parts.iter().map(|part| part.bare()))?;
        let scaled = edit::transform(job.model, &together, &scaling);
        let Some(scaled) = sparing_tolerances(job, scaled)? else { return Ok(None) };
        for part in parts {
            let whole = part.location().transform();
            let Ok(unscaling) = Transform::scaling(DVec3::ZERO, whole.scale().recip()) else {
                return Ok(None);
            };
            let motion =
                motions.entry(part.location()).or_insert_with(|| Location::new(*whole * unscaling));
            for old in job.model.subshapes::<Shape>(&part.bare())? {
                let new = scaled.history().follow(&old.forward());
                *images.entry(&old.moved(part.location())) =
                    new.iter().map(|new| new.moved(motion)).collect();
            }
        }
    }
    let mut substitutions = Substitutions::default();
    for part in &parts {
        substitutions.replace_finally(part, images.get(part).into_iter().flatten().cloned());
    }
    let (shape, above) = job.model.rebuild(&mut job.inventory()?, substitutions)?;
    images.extend(above);
    let vertices = |shape| job.model.subshapes::<Vertex>(shape).map(|all| all.len());
    Ok((vertices(&shape)? == vertices(&job.root)?).then_some((shape, images)))
}

/// Makes a copy of every instance.
fn flatten_root(job: &mut Job<'_>) -> Result<Rebuilt> {
    let flat = edit::flatten(job.model, &job.root);
    let Some(flat) = sparing_tolerances(job, flat)? else { return Ok(job.unchanged()) };
    let mut images = Images::default();
    for (old, _) in flat.history().iter().filter(|(_, fate)| *fate != Fate::Kept) {
        *images.entry(&old) = flat.history().follow(&old.forward()).into();
    }
    Ok((flat.into_shape(), images))
}

/// The edit, unless it was refused. It has scaled the tolerances too, which a valid shape seldom needs.
fn sparing_tolerances(
    job: &mut Job<'_>,
    edit: Result<Edited, edit::Error>,
) -> Result<Option<Edited>> {
    let edited = match edit {
        Err(edit::Error::Topology(error)) => return Err(error.into()),
        Ok(edited) if job.is_sparing => edited,
        other => return Ok(other.ok()),
    };
    let mut floors = FxHashMap::default();
    for (old, fate) in edited.history().iter() {
        if let (Fate::Changed(new), Ok(tolerance)) = (fate, job.model.tolerance(&old)) {
            floors.extend(new.iter().map(|new| (new.key(), tolerance)));
        }
    }
    let (tight, _) = lowered(job.model, edited.shape(), |key| floors.get(&key).copied())?;
    Ok(Some(edited.then(&tight)))
}

/// The forward shapes at which a scale or a mirror begins, in every instance; `None` if one is a part of a solid, a
/// face or the like.
fn outermost_distorted(job: &Job<'_>) -> Result<Option<Vec<Shape>>> {
    let (mut parts, mut seen, mut walk) =
        (Vec::new(), ShapeSet::default(), job.model.walk(&job.root)?);
    while let Some(shape) = walk.next() {
        if !seen.insert(&shape) {
            continue;
        }
        let mut children = job.model.stored_children(&shape)?.iter();
        if is_distorting(shape.location()) {
            parts.push(shape.forward());
        } else if shape.kind() > Kind::CompSolid
            && children.any(|child| is_distorting(child.location()))
        {
            return Ok(None);
        } else {
            walk.descend(shape);
        }
    }
    Ok(Some(parts))
}
