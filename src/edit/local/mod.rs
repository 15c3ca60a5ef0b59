//! Local operations: the topology around a change stays, and its edges and vertices are recomputed from the surfaces.
//!
//! Healing and the moving of faces each work out a [`Draft`] of new vertices, edges and faces from the faces'
//! [`Support`]s. One routine builds a draft into the shape, completes its faces, and refuses a result that is invalid or
//! passes through itself.

mod adjacency;
mod draft;
mod edge_curve;
mod failure;
mod interference;
mod support;
mod verify;

pub(super) use adjacency::Adjacency;
pub(super) use draft::{Draft, DraftEdge, DraftFace, DraftVertex, End};
pub(super) use edge_curve::{EdgePiece, seam_crossing, span_on};
pub(super) use failure::{Attempt, Failure, Stop};
pub(super) use interference::Growth;
pub(super) use support::{RECOGNITION, Support};

use crate::geom::CONFUSION;
use crate::geom::bounds::Bounds;
use crate::geom::intersect::Region;

/// How many times the size of a change its surfaces are followed: enough for faces that meet at five degrees.
const REACH: f64 = 12.0;

/// How many times the tolerance around a change a gap may be, since extending a surface magnifies its errors.
const GAP_GROWTH: f64 = 4.0;

/// The least gap that counts as none, as a share of the size of the change.
const LEAST_GAP: f64 = 1e-7;

/// The largest gap that does, as a share of that size.
const LARGEST_GAP: f64 = 2e-3;

/// The scale of a change that fills this box, among shapes with this tolerance.
pub(super) fn region(bounds: Bounds, tolerance: f64) -> Region {
    let size = bounds.size().length().max(CONFUSION);
    let gap =
        (GAP_GROWTH * tolerance).min(LARGEST_GAP * size).max(LEAST_GAP * size + 10.0 * CONFUSION);
    Region { size, reach: REACH * size, tolerance: gap }
}
