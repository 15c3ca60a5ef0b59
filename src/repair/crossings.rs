//! Widening vertices to hold the crossings beside them.

use super::Result;
use super::job::{Job, Rebuilt};
use crate::algo::TShapeEdits;
use crate::check::{self, Code};
use crate::geom::GAP_MARGIN;
use crate::topo::{Inventory, Kind, Shape, Vertex};

/// The most times that a face is checked for a further crossing, for each of its vertices.
const TRIES_PER_VERTEX: usize = 3;

/// And in all, since each takes a check of the face.
const MOST_TRIES: usize = 64;

pub(super) fn cover(job: &mut Job<'_>) -> Result<Rebuilt> {
    let mut edits = TShapeEdits::default();
    for face in job.blamed(&job.holders()?, Kind::Face) {
        for (vertex, tolerance) in widenings(job, &face)? {
            if edits.raise(job.model, vertex.key(), tolerance) {
                job.note(
                    &vertex,
                    format!(
                        "raised its tolerance to {tolerance:.3e}, to hold a crossing of its edges"
                    ),
                );
            }
        }
    }
    job.apply(&edits)
}

/// The tolerances with which none of the face's wires crosses itself; none if that takes more than is allowed.
fn widenings(job: &mut Job<'_>, face: &Shape) -> Result<Vec<(Vertex, f64)>> {
    let (limit, vertices) = (job.max_tolerance(), job.model.subshapes::<Vertex>(face)?);
    let points =
        vertices.iter().map(|vertex| job.model.point(vertex)).collect::<Result<Vec<_>, _>>()?;
    let (mut edits, mut trial) = (TShapeEdits::default(), face.clone());
    for _ in 0..MOST_TRIES.min(TRIES_PER_VERTEX * vertices.len() + 1) {
        let report = check::check(job.model, &trial)?;
        let crossings =
            report.findings().iter().filter(|finding| finding.code() == Code::SelfCrossingWire);
        let crossings: Vec<_> = crossings.filter_map(check::Finding::point).collect();
        if crossings.is_empty() {
            let widened =
                vertices.into_iter().filter(|vertex| edits.data.contains_key(&vertex.key()));
            return Ok(widened
                .map(|vertex| (vertex.clone(), edits.tolerance(job.model, vertex.key())))
                .collect());
        }
        for crossing in crossings {
            // A vertex that holds the crossing already does not belong to both edges.
            let reaches =
                points.iter().map(|point| GAP_MARGIN * point.distance(crossing)).zip(&vertices);
            let short =
                reaches.filter(|(reach, vertex)| *reach > edits.tolerance(job.model, vertex.key()));
            match short.min_by(|a, b| a.0.total_cmp(&b.0)) {
                Some((reach, vertex)) if reach <= limit => {
                    _ = edits.raise(job.model, vertex.key(), reach)
                }
                _ => return Ok(Vec::new()),
            }
        }
        let mut inventory = Inventory::of(job.model, face)?;
        let substitutions = edits.substitutions(job.model, &inventory);
        trial = job.model.rebuild(&mut inventory, substitutions)?.0;
    }
    Ok(Vec::new())
}
