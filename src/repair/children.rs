//! Repeated, empty and misoriented children.

use rustc_hash::FxHashSet;

use super::Result;
use super::job::{Job, Rebuilt, counted};
use crate::algo::TShapeEdits;
use crate::check::Code;
use crate::topo::{Kind, Model, Orientation, Shape, ShapeKey, ShapeSet, Shapes};

pub(super) fn tidy(job: &mut Job<'_>) -> Result<Rebuilt> {
    let (holders, mut edits) = (job.holders()?, TShapeEdits::default());
    let misoriented =
        job.findings.iter().filter(|finding| finding.code() == Code::MisorientedChild);
    let misoriented: FxHashSet<_> = misoriented.map(|finding| finding.shape().key()).collect();
    for kind in [Kind::Wire, Kind::Face, Kind::Shell, Kind::Solid] {
        for parent in job.blamed(&holders, kind) {
            let stored = job.model.stored_children(&parent)?.to_vec();
            if stored.is_empty() && matches!(kind, Kind::Wire | Kind::Shell) {
                edits.replacements.insert(parent.key(), Shapes::new());
                job.note(&parent, "removed it, since it is empty");
                continue;
            }
            let children = match kind {
                Kind::Wire => edges_once(job, &parent, &stored)?,
                Kind::Solid => shells_apart(job, &parent, &stored)?,
                _ => each_once(job, &parent, &stored),
            };
            let children = well_oriented(job, &parent, children, &misoriented)?;
            if children != stored {
                edits.replacements.insert(parent.key(), [job.refilled(&parent, children)?].into());
            }
        }
    }
    job.apply(&edits)
}

fn note_dropped(job: &mut Job<'_>, parent: &Shape, before: &[Shape], after: usize) {
    if after < before.len() {
        let noun = format!("repeated {}", before[0].kind());
        job.note(parent, format!("dropped {}", counted(before.len() - after, &noun)));
    }
}

fn each_once(job: &mut Job<'_>, parent: &Shape, stored: &[Shape]) -> Vec<Shape> {
    let mut seen = ShapeSet::default();
    let children: Vec<_> = stored.iter().filter(|child| seen.insert(child)).cloned().collect();
    note_dropped(job, parent, stored, children.len());
    children
}

/// An edge that a wire needs twice to close is a seam with one use reversed. Any other repeat is dropped.
fn edges_once(job: &mut Job<'_>, wire: &Shape, stored: &[Shape]) -> Result<Vec<Shape>> {
    let (all, mut seen): (FxHashSet<_>, _) = (stored.iter().collect(), FxHashSet::default());
    let mut children = Vec::new();
    let is_closed = job.model.is_closed(wire)?;
    for edge in stored {
        if !edge.orientation().is_boundary() || seen.insert(edge.clone()) {
            children.push(edge.clone());
        } else if is_closed
            && is_needed_twice(job.model, edge)?
            && !all.contains(&edge.reversed())
            && seen.insert(edge.reversed())
        {
            children.push(edge.reversed());
            job.note(edge, "reversed one of its two uses in a wire");
        }
    }
    note_dropped(job, wire, stored, children.len());
    Ok(children)
}

/// Whether a wire that closes with two uses of the edge would not with one.
fn is_needed_twice(model: &Model, edge: &Shape) -> Result<bool> {
    let is_seam = |rep: &_| matches!(rep, crate::topo::EdgeRep::Seam { .. });
    Ok(!model.is_closed(edge)? || model.edge_reps(&edge.cast()?)?.iter().any(is_seam))
}

/// Without the shells all of whose faces an earlier one has.
fn shells_apart(job: &mut Job<'_>, solid: &Shape, stored: &[Shape]) -> Result<Vec<Shape>> {
    let (mut seen, mut children) = (ShapeSet::default(), Vec::new());
    for child in stored {
        let faces = job.model.children(child)?;
        let (count, new) = (faces.len(), faces.filter(|face| seen.insert(face)).count());
        if child.kind() != Kind::Shell || count == 0 || new > 0 {
            children.push(child.clone());
        }
    }
    note_dropped(job, solid, stored, children.len());
    Ok(children)
}

/// A solid's own edges and vertices become internal. A face's internal wire hands its orientation to its edges.
fn well_oriented(
    job: &mut Job<'_>,
    parent: &Shape,
    mut children: Vec<Shape>,
    blamed: &FxHashSet<ShapeKey>,
) -> Result<Vec<Shape>> {
    for child in &mut children {
        match (parent.kind(), child.kind()) {
            _ if !blamed.contains(&child.key()) => {}
            (Kind::Solid, Kind::Edge | Kind::Vertex)
                if child.orientation() != Orientation::Internal =>
            {
                *child = child.oriented(Orientation::Internal);
                job.note(child, "made it internal to its solid");
            }
            (Kind::Face, Kind::Wire) if !child.orientation().is_boundary() => {
                job.note(child, format!("made its edges {} in its place", child.orientation()));
                let edges = job.model.children(child)?.collect::<Vec<_>>();
                *child = job.model.group(Kind::Wire, edges)?;
            }
            _ => {}
        }
    }
    Ok(children)
}
