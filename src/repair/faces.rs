//! Completing faces: pcurves, seams, degenerated edges, and the direction and place of their wires.

use super::Result;
use super::job::{Job, Rebuilt, counted};
use crate::algo::{
    Additions, Coedge, Completion, DomainLoop, FaceDomain, Holders, Incidence, TShapeEdits,
    complete_faces,
};
use crate::check::Code;
use crate::topo::{Edge, Face, Kind, Model, Shape};

pub(super) fn add_pcurves(job: &mut Job<'_>) -> Result<Rebuilt> {
    let mut faces = Vec::new();
    for face in job.blamed(&job.holders()?, Kind::Face) {
        if lacks_pcurve(job.model, &face.cast()?)? {
            faces.push(face);
        }
    }
    completed(job, &faces, false)
}

fn lacks_pcurve(model: &Model, face: &Face) -> Result<bool> {
    let has_surface = model.surface(face)?.is_some();
    model.explore::<Edge>(face)?.try_fold(false, |lacks, edge| {
        Ok(lacks || has_surface && model.pcurve(&edge, face)?.is_none())
    })
}

pub(super) fn complete(job: &mut Job<'_>) -> Result<Rebuilt> {
    let counts = |code| !job.is_sparing || code == Code::MissingSeam;
    let faces = job.blamed_for(&job.holders()?, Kind::Face, counts);
    completed(job, &faces, false)
}

/// Tries for each face, in turn, to shift its wires, to part it into its regions, and to drop its stray holes.
pub(super) fn sort_holes(job: &mut Job<'_>) -> Result<Rebuilt> {
    let holders = job.holders()?;
    let faces = job.blamed(&holders, Kind::Face);
    let has_island = |face: &&Shape| {
        let domain = face.cast().ok().and_then(|face| FaceDomain::new(job.model, &face).ok()?);
        domain.is_some_and(|ring| {
            ring.loops().iter().filter(|ring| ring.signed_area > 0.0).count() > 1
        })
    };
    let with_islands = faces.iter().filter(has_island).cloned().collect();
    for (faces, several_regions) in [(faces.clone(), false), (with_islands, true)] {
        let rebuilt =
            job.where_it_helps(faces, |job, faces| completed(job, faces, several_regions))?;
        if rebuilt.0 != job.root && !job.notes.is_empty() {
            return Ok(rebuilt);
        }
    }
    job.where_it_helps(faces, |job, faces| without_stray_holes(job, &holders, faces))
}

fn completed(job: &mut Job<'_>, faces: &[Shape], several_regions: bool) -> Result<Rebuilt> {
    let faces = faces.iter().map(Shape::cast).collect::<Result<Vec<Face>, _>>()?;
    let completion = Completion { max_tolerance: job.max_tolerance(), several_regions };
    let done = complete_faces(job.model, &mut job.inventory()?, &faces, &completion)?;
    for (face, outcome) in faces.iter().zip(&done.outcomes) {
        outcome.iter().filter_map(described).for_each(|message| job.note(face, message));
    }
    Ok((done.shape, done.images))
}

fn described(additions: &Additions) -> Option<String> {
    let counts = [
        ("added", additions.pcurves, "pcurve"),
        ("shifted", additions.shifted, "pcurve"),
        ("added", additions.seams, "seam edge"),
        ("added", additions.degenerated, "degenerated edge"),
        ("made", additions.cuts, "cut"),
        ("reversed", additions.rewound, "loop"),
        ("made", if additions.regions > 1 { additions.regions } else { 0 }, "face"),
    ];
    let counts = counts.into_iter().filter(|(_, count, _)| *count > 0);
    let mut parts: Vec<_> =
        counts.map(|(verb, count, noun)| format!("{verb} {}", counted(count, noun))).collect();
    parts.extend(additions.made_periodic.then(|| "made its surface periodic".into()));
    parts
        .extend((parts.is_empty() && additions.rechained).then(|| "chained its edges anew".into()));
    parts.extend(
        additions.gap.map(|gap| format!("raised tolerances to cover gaps of up to {gap:.3e}")),
    );
    (!parts.is_empty()).then(|| parts.join(", "))
}

/// A hole outside the material takes nothing away. It stays if its face's own part of a shell needs it.
fn without_stray_holes(job: &mut Job<'_>, holders: &Holders, faces: &[Shape]) -> Result<Rebuilt> {
    let (strays, mut edits) = (
        job.blamed_for(holders, Kind::Wire, |code| code != Code::CrossingWires),
        TShapeEdits::default(),
    );
    for face in faces {
        let Ok(Some(domain)) = FaceDomain::new(job.model, &face.cast()?) else { continue };
        let mut holes = Vec::new();
        for DomainLoop { wire, signed_area, .. } in domain.loops() {
            let is_stray = *signed_area < 0.0 && strays.iter().any(|stray| stray.is_partner(wire));
            if is_stray && is_dispensable(job.model, holders, face, wire)? {
                holes.push(wire.clone());
            }
        }
        let mut children = job.model.stored_children(face)?.to_vec();
        children.retain(|child| !holes.iter().any(|hole| hole.is_same(child)));
        if !holes.is_empty() {
            edits.replacements.insert(face.key(), [job.refilled(face, children)?].into());
            job.note(face, format!("dropped {} that lay outside it", counted(holes.len(), "hole")));
        }
    }
    job.apply(&edits)
}

/// Whether the faces across a hole, if there are any, are joined to its face by nothing else.
fn is_dispensable(model: &Model, holders: &Holders, face: &Shape, hole: &Shape) -> Result<bool> {
    for (shell, used) in holders.above(model, face.key(), Kind::Shell) {
        let faces: Vec<Face> = model.explore(&shell)?.collect();
        let incidence = Incidence::of(model, &faces)?;
        let is_own = |coedge: &Coedge| {
            faces[coedge.face].is_same(&used) && incidence.wires[coedge.wire].is_partner(hole)
        };
        let mut parts = incidence.components(|coedges| !coedges.iter().any(is_own));
        for coedges in incidence.edges.values().filter(|coedges| coedges.iter().any(is_own)) {
            if coedges.windows(2).any(|pair| parts.find(pair[0].face) == parts.find(pair[1].face)) {
                return Ok(false);
            }
        }
    }
    Ok(true)
}
