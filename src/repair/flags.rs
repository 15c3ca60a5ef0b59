//! Bookkeeping that is out of date: closed flags, and pcurves that no face uses.

use super::Result;
use super::job::{Job, Rebuilt};
use crate::algo::TShapeEdits;
use crate::geom::Surface;
use crate::topo::{Data, Flag, Id};

pub(super) fn correct(job: &mut Job<'_>) -> Result<Rebuilt> {
    let mut edits = TShapeEdits::default();
    for finding in std::mem::take(&mut job.findings) {
        let old = finding.shape().bare();
        let is_closed = job.model.is_closed(&old)?;
        if job.model.flags(&old)?.contains(Flag::Closed) != is_closed {
            let children = job.model.stored_children(&old)?.to_vec();
            edits.replacements.insert(old.key(), [job.refilled(&old, children)?].into());
            job.note(
                &old,
                if is_closed { "set its closed flag" } else { "cleared its closed flag" },
            );
        }
    }
    job.apply(&edits)
}

/// An edge keeps the pcurves that are its only geometry.
pub(super) fn prune(job: &mut Job<'_>) -> Result<Rebuilt> {
    let surface = |key| match &job.model.node(key).data {
        Data::Face(face) => face.surface.as_ref().map(|surface| surface.id()),
        _ => None,
    };
    let used: rustc_hash::FxHashSet<Id<Surface>> =
        job.model.tshapes(&job.root)?.into_iter().filter_map(surface).collect();
    let mut edits = TShapeEdits::default();
    for finding in std::mem::take(&mut job.findings) {
        let edge = finding.shape();
        let mut data = job.model.edge_data(&edge.cast()?)?.clone();
        data.reps.retain(|rep| rep.surfaces().iter().all(|surface| used.contains(&surface.id())));
        if data.range().is_some() {
            edits.data.insert(edge.key(), Data::Edge(data));
            job.note(edge, "dropped its pcurves on surfaces that no face uses");
        }
    }
    job.apply(&edits)
}
