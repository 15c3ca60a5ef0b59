//! Faces over openings that are not planar.

use glam::DVec3;

use crate::algo::{Completion, Incidence, complete_faces};
use crate::check;
use crate::edit::{Edited, Result};
use crate::geom::bounds::Bounds;
use crate::geom::{CONFUSION, Surface};
use crate::make::{self, PlanarLoop};
use crate::topo::{Edge, Face, Inventory, Kind, Model, Shape, Vertex};

/// A rim lies on a neighbour's surface if it is within this many times its largest tolerance of it.
const SLACK: f64 = 10.0;

/// How many spans a patch has each way, until it is within `FINE` of the rim's size.
const SPANS: [usize; 4] = [4, 8, 16, 32];
const FINE: f64 = 1e-7;

/// A patch that misses its rim by more than this share of the rim's size is not used.
const COARSE: f64 = 1e-3;

/// How many points of a rim there are for each span of its patch.
const POINTS_PER_SPAN: f64 = 8.0;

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

/// The face on a height field over the rim's mean plane, seen across which the rim must not cross itself.
fn on_a_patch(model: &mut Model, rim: &[Edge]) -> Result<Option<Face>> {
    let frame = make::fit_plane(model, rim)?;
    match make::refuse_crossings(&[PlanarLoop::new(model, rim, &frame)?]) {
        Err(make::Error::Crossing { .. }) => return Ok(None),
        other => other?,
    }
    let size = Bounds::around(points(model, rim, f64::INFINITY)?).size().length();
    let mut patch = None;
    for spans in SPANS {
        let points = points(model, rim, size / (POINTS_PER_SPAN * spans as f64))?;
        if patch.insert(Surface::membrane(&frame, &points, spans)?).1
            <= (FINE * size).max(CONFUSION)
        {
            break;
        }
    }
    patch.map_or(Ok(None), |(surface, _)| draft(model, surface, rim.iter().cloned(), COARSE * size))
}

/// Points of the edges, about `spacing` apart or nearer.
fn points(model: &Model, edges: &[Edge], spacing: f64) -> Result<Vec<DVec3>> {
    const FEWEST_STEPS: usize = 8;
    let mut points = Vec::new();
    for edge in edges {
        let Some(curve) = model.curve(edge)? else { continue };
        let steps = (crate::measure::length(model, edge)? / spacing) as usize;
        points.extend(curve.range().steps(steps.max(FEWEST_STEPS)).map(|t| curve.point(t)));
    }
    Ok(points)
}
