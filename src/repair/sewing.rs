//! Sewing a solid or a shell whose faces meet but share no edge.

use super::Result;
use super::job::{Job, Rebuilt};
use crate::algo::{Holders, Incidence};
use crate::check::are_valid;
use crate::edit::{self, Edited, SewOptions};
use crate::geom::CONFUSION;
use crate::topo::{Face, Kind, Model, Shape, Shapes};

/// Each try at sewing allows a gap this many times wider than the last.
const WIDENING: f64 = 100.0;

pub(super) fn sew(job: &mut Job<'_>) -> Result<Rebuilt> {
    let (holders, limit, mut results) = (job.holders()?, job.max_tolerance(), Vec::new());
    for body in bodies(job, &holders) {
        let faces = job.model.subshapes::<Face>(&body)?;
        if Incidence::of(job.model, &faces)?.free().next().is_none() {
            continue;
        }
        let wider = |&gap: &f64| (gap < limit).then(|| limit.min(gap * WIDENING));
        for gap in std::iter::successors(Some(limit.min(10.0 * CONFUSION)), wider) {
            if let Some((new, sewn)) = sewn(job.model, &body, &faces, gap)? {
                job.note(&body, format!("sewed its faces, across gaps of at most {gap:.1e}"));
                results.push((body, new, sewn.history().clone()));
                break;
            }
        }
    }
    job.splice(results)
}

/// The blamed solids, and the blamed shells that are in none.
pub(super) fn bodies(job: &Job<'_>, holders: &Holders) -> Vec<Shape> {
    let is_free = |shell: &Shape| holders.above(job.model, shell.key(), Kind::Solid).is_empty();
    let shells = job.blamed(holders, Kind::Shell).into_iter().filter(is_free);
    job.blamed(holders, Kind::Solid).into_iter().chain(shells).collect()
}

/// What stands for the body when these faces of it are sewn, provided that it is valid and has them all: solids for a
/// solid, and one shell for a shell.
pub(super) fn sewn(
    model: &mut Model,
    body: &Shape,
    faces: &[Face],
    gap: f64,
) -> Result<Option<(Shapes, Edited)>> {
    let loose = model.group(Kind::Compound, faces.iter().cloned().map(Shape::from))?;
    let sewn: Edited = match edit::sew_with(model, &loose, &SewOptions::default().tolerance(gap)) {
        Err(edit::Error::Topology(error)) => return Err(error.into()),
        Err(_) => return Ok(None),
        Ok(sewn) => sewn.into(),
    };
    let parts = model.subshapes::<Shape>(sewn.shape())?.into_iter();
    let parts: Shapes = parts.filter(|part| part.kind() == body.kind()).collect();
    let held =
        parts.iter().map(|part| Ok(model.subshapes::<Face>(part)?.len())).sum::<Result<usize>>()?;
    let has_only_shells =
        model.stored_children(body)?.iter().all(|child| child.kind() <= Kind::Face);
    let is_whole =
        held == faces.len() && has_only_shells && (body.kind() == Kind::Solid || parts.len() == 1);
    Ok((is_whole && are_valid(model, &parts)?).then_some((parts, sewn)))
}
