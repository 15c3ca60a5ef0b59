//! Faces over openings that are not planar.

use super::patch::patches;
use crate::algo::{Completion, Incidence, complete_faces};
use crate::check;
use crate::edit::{Edited, Result};
use crate::geom::{CONFUSION, Surface};
use crate::topo::{Edge, Face, Inventory, Kind, Model, Shape, Vertex};

/// A rim lies on a neighbour's surface if it is within this many times its largest tolerance of it.
const SLACK: f64 = 10.0;

/// A compound of `shape` and a face for each rim that can have one, which shares the rim's edges.
/// Each rim runs as its neighbours, the `faces`, use its edges.
pub(super) fn filled(
    model: &mut Model,
    shape: &Shape,
    faces: &[Face],
    rims: &[&[Edge]],
) -> Result<Option<Edited>> {
    let (incidence, mut drafts) = (Incidence::of(model, faces)?, Vec::new());
    for rim in rims {
        let draft = match on_a_neighbour(model, faces, &incidence, rim)? {
            None => on_a_patch(model, rim)?,
            found => found,
        };
        drafts.extend(draft);
    }
    if drafts.is_empty() {
        return Ok(None);
    }
    let all = model.group(
        Kind::Compound,
        [shape.clone()].into_iter().chain(drafts.iter().cloned().map(Shape::from)),
    )?;
    let completed =
        complete_faces(model, &mut Inventory::of(model, &all)?, &drafts, &trusting(f64::INFINITY))?;
    Ok(Some(Edited::new(model, Inventory::of(model, shape)?, (completed.shape, completed.images))?))
}

fn trusting(max_tolerance: f64) -> Completion {
    Completion { max_tolerance, several_regions: true }
}

/// The face to the left of these edges, still without pcurves, provided that it can be completed to a valid one.
fn draft(
    model: &mut Model,
    surface: Surface,
    edges: impl Iterator<Item = Edge>,
    gap: f64,
) -> Result<Option<Face>> {
    let wire = model.group(Kind::Wire, edges.map(Shape::from))?;
    let mut tolerance = gap;
    for vertex in model.explore::<Vertex>(&wire)? {
        tolerance = tolerance.max(SLACK * model.tolerance(&vertex)?);
    }
    let mut builder = model.builder();
    let face = builder.make_face();
    builder.set_surface(&face, surface, CONFUSION)?;
    builder.add(&face, &wire)?;
    let trial = complete_faces(
        model,
        &mut Inventory::of(model, &face)?,
        std::slice::from_ref(&face),
        &trusting(tolerance),
    )?;
    let is_sound = trial.outcomes.iter().all(Result::is_ok)
        && trial.shape.kind() == Kind::Face
        && check::is_valid(model, &trial.shape)?;
    Ok(is_sound.then_some(face))
}

/// The face that continues a neighbour across the opening.
fn on_a_neighbour(
    model: &mut Model,
    faces: &[Face],
    incidence: &Incidence,
    rim: &[Edge],
) -> Result<Option<Face>> {
    let mut tried = Vec::new();
    for edge in rim {
        let used = incidence.edges[&edge.forward()][0];
        let Some(placed) = model.surface(&faces[used.face])? else { continue };
        if placed.stored_geometry().plane_frame().is_some() || tried.contains(placed.placed()) {
            continue;
        }
        tried.push(placed.placed().clone());
        // Whether the neighbour, taken as forward, runs as the rim does. The new face must run against it.
        let runs_alike =
            (used.is_reversed() != faces[used.face].is_reversed()) == edge.is_reversed();
        let edges = rim.iter().map(|edge| if runs_alike { edge.reversed() } else { edge.clone() });
        if let Some(face) = draft(model, placed.transformed()?, edges, 0.0)? {
            return Ok(Some(face));
        }
    }
    Ok(None)
}

/// The face on the first patch that gives one.
fn on_a_patch(model: &mut Model, rim: &[Edge]) -> Result<Option<Face>> {
    let (patches, gap) = patches(model, rim)?;
    for surface in patches {
        if let Some(face) = draft(model, surface, rim.iter().cloned(), gap)? {
            return Ok(Some(face));
        }
    }
    Ok(None)
}
