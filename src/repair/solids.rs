//! Turning a solid's outer shell outward and its cavities inward.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::Result;
use super::job::{Job, Rebuilt};
use crate::algo::TShapeEdits;
use crate::make;
use crate::topo::{Kind, Shape, Shapes, Shell};

pub(super) fn nest(job: &mut Job<'_>) -> Result<Rebuilt> {
    // One TShape may be right where it is used forward, and wrong where it is reversed.
    let mut mended = IndexMap::<_, Option<Shapes>, FxBuildHasher>::default();
    let blamed: rustc_hash::FxHashSet<_> =
        job.blamed(&job.holders()?, Kind::Solid).iter().map(Shape::key).collect();
    let mut replaced = Vec::new();
    for solid in job.inventory()?.shapes().iter().filter(|shape| blamed.contains(&shape.key())) {
        let used = if solid.is_reversed() { solid.bare().reversed() } else { solid.bare() };
        if !mended.contains_key(&used) {
            mended.insert(used.clone(), nested(job, &used)?);
        }
        if let Some(new) = &mended[&used] {
            let placed = new.iter().map(|new| new.moved(solid.location()));
            replaced.push((used.located(solid.location()), placed.collect::<Shapes>()));
        }
    }
    job.apply_with(&TShapeEdits::default(), |all| {
        replaced.into_iter().for_each(|(old, new)| all.replace(&old, new))
    })
}

/// The solids that the shells of this use of a solid bound, if they are not what it is.
fn nested(job: &mut Job<'_>, solid: &Shape) -> Result<Option<Shapes>> {
    let (mut walls, mut rest) = (Vec::<Shell>::new(), Vec::new());
    for child in job.model.children(solid)? {
        match child.cast() {
            Ok(shell) if child.orientation().is_boundary() && job.model.is_closed(&child)? => {
                walls.push(shell)
            }
            _ => rest.push(child),
        }
    }
    let nests = match make::nested_shells(job.model, &walls) {
        Err(make::Error::Topology(error)) => return Err(error.into()),
        Err(_) => return Ok(None),
        Ok(nests) => nests,
    };
    let given: rustc_hash::FxHashSet<_> = walls.iter().collect();
    let turned: Vec<_> = nests.iter().flatten().filter(|shell| !given.contains(shell)).collect();
    if nests.len() == 1 && turned.is_empty()
        || nests.len() > 1 && (job.is_sparing || !rest.is_empty())
    {
        return Ok(None);
    }
    for shell in turned {
        job.note(shell, "reversed it, to face away from the material");
    }
    if nests.len() > 1 {
        job.note(solid, format!("made a solid of each of its {} outer shells", nests.len()));
    }
    let solids = nests.into_iter().map(|shells| {
        let children = shells.into_iter().map(Shape::from).chain(rest.iter().cloned());
        Ok(job.model.group(Kind::Solid, children)?)
    });
    solids.collect::<Result<_>>().map(Some)
}
