//! Pcurves that double back along themselves.
//!
//! OpenCASCADE passes an exact retrace. Once the two passes differ by more than rounding, its verdict hangs on their
//! last digits: it rejects about a third of the curves that double back once, and nine in ten of those that do so twice.

use glam::DVec2;

use super::CheckedFace;
use super::polygon::WirePolygon;
use crate::check::fault::Faults;
use crate::check::{Code, Severity};
use crate::geom::CONFUSION;
use crate::geom::chord::reversals;

/// Passes that are nearer to each other than this share of their coordinates coincide.
const ROUNDING: f64 = 2e-15;

/// How many chords on either side of a reversal show how far the passes are apart.
const CHORDS_BESIDE: usize = 8;

/// OpenCASCADE overlooks a retrace that this many even steps along the curve do.
const STEPS_SEEN: usize = 600;

/// Doubling back twice takes this many reversals.
const REJECTED_REVERSALS: usize = 4;

pub(super) fn check(face: &CheckedFace<'_>, polygon: &WirePolygon<'_>, faults: &mut Faults) {
    for pieces in polygon.pieces.chunk_by(|a, b| a.link == b.link) {
        let (link, start) = (pieces[0].link, pieces[0].chord.ends[0]);
        let pcurve = &polygon.pcurves[link];
        let points =
            || std::iter::once(start).chain(pieces.iter().map(|piece| piece.chord.ends[1]));
        let mut turns = reversals(points()).into_iter().filter(|_| !pcurve.is_polyline());
        let tip = turns.find_map(|turn| {
            let beside = points().take(turn + CHORDS_BESIDE + 1);
            let beside = Vec::from_iter(beside.skip(turn.saturating_sub(CHORDS_BESIDE)));
            points().nth(turn).filter(|&tip| is_roughly_on_a_line(tip, &beside))
        });
        let Some(tip) = tip else { continue };
        let seen = reversals(pcurve.range().steps(STEPS_SEEN).map(|t| pcurve.point(t)));
        let fault = faults.add(Code::RetracedPcurve).on(&polygon.chain.links[link].edge);
        fault.at(face.surface.point(tip));
        if seen.len() >= REJECTED_REVERSALS {
            fault.graded(Severity::Error);
        }
    }
}

/// Whether the points keep to one line through `tip`, but not exactly.
fn is_roughly_on_a_line(tip: DVec2, points: &[DVec2]) -> bool {
    let offsets = points.iter().map(|&point| point - tip);
    let farthest = offsets.clone().max_by(|a, b| a.length().total_cmp(&b.length()));
    let along = farthest.unwrap_or_default().normalize_or_zero();
    let width = offsets.map(|offset| along.perp_dot(offset).abs()).fold(0.0, f64::max);
    ROUNDING * tip.abs().max_element() < width && width <= CONFUSION
}
