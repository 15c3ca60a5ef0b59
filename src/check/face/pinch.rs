//! Wires that pass twice through one point of (u,v), where OpenCASCADE may lose its way.
//!
//! It walks a wire twice from its first edge. Where several edges lead on, one walk takes the sharpest turn and the
//! other the leftmost, and each must cover the wire. So the verdict depends on which edge is stored first.

use std::f64::consts::TAU;

use glam::DVec2;
use smallvec::SmallVec;

use super::CheckedFace;
use super::polygon::WirePolygon;
use crate::check::Code;
use crate::check::fault::Faults;
use crate::geom::{CONFUSION, FreeStarts};
use crate::topo::Result;

/// Between turns that differ by less than this many radians, OpenCASCADE's choice is not known.
const CLEAR_CHOICE: f64 = 0.02;

/// An edge's direction at an end is that of the chord over this share of its range.
const CHORD_SHARE: f64 = 0.01;

/// One end of a link, and the direction from there into the link.
#[derive(Clone, Copy)]
struct End {
    point: DVec2,
    inward: DVec2,
}

pub(super) fn check(
    face: &CheckedFace<'_>,
    polygon: &WirePolygon<'_>,
    faults: &mut Faults,
) -> Result<()> {
    let chain = polygon.chain;
    // The wire of a whole cylinder or sphere, with its two vertices, is not worth the walks.
    let is_pinched = (3..chain.links.len()).contains(&chain.vertices.len())
        && chain.boundary().count() == chain.links.len();
    let sharpest = |turn: f64| turn.min(TAU - turn);
    if is_pinched
        && let Some(vertex) = dead_end(polygon, sharpest).or_else(|| dead_end(polygon, |turn| turn))
    {
        let vertex = &chain.vertices[vertex];
        let text = "the wire passes twice through {0}, and from its first edge OpenCASCADE cannot follow it there";
        faults
            .add(Code::PinchedWire)
            .on(&chain.wire)
            .at(face.model.point(vertex)?)
            .saying(text, &[vertex]);
    }
    Ok(())
}

/// The vertex at which a walk last had a choice, if it then ends early. It takes the way of least `rank`, which is
/// given the clockwise angle from the way back.
fn dead_end(polygon: &WirePolygon<'_>, rank: impl Fn(f64) -> f64) -> Option<usize> {
    let links = &polygon.chain.links;
    let end = |link: usize, side: usize| {
        let (pcurve, is_last) =
            (&polygon.pcurves[link], (side == 1) != links[link].edge.is_reversed());
        let shares = if is_last { [1.0, 1.0 - CHORD_SHARE] } else { [0.0, CHORD_SHARE] };
        let [point, inside] = shares.map(|share| pcurve.point(pcurve.range().at(share)));
        End { point, inward: inside - point }
    };
    let starts = (1..links.len()).map(|link| Some((links[link].ends[0]?, link)));
    let mut starts = FreeStarts::new(starts.collect::<Option<Vec<_>>>()?);
    let (mut current, mut pinch) = (0, None);
    for _ in 1..links.len() {
        let vertex = links[current].ends[1]?;
        let mut ways: SmallVec<[usize; 4]> = starts.at(vertex).collect();
        if ways.len() > 1 {
            let back = end(current, 1);
            let gap = |way: usize| end(way, 0).point.distance(back.point);
            let turn = |way: usize| {
                let onward = end(way, 0).inward;
                libm::atan2(onward.perp_dot(back.inward), onward.dot(back.inward)).rem_euclid(TAU)
            };
            let nearest = ways.iter().map(|&way| gap(way)).fold(f64::INFINITY, f64::min);
            ways.retain(|way| gap(*way) <= nearest + CONFUSION);
            if ways.len() > 1 {
                ways.retain(|way| !links[*way].edge.is_same(&links[current].edge));
                ways.sort_by(|&a, &b| rank(turn(a)).total_cmp(&rank(turn(b))));
                pinch = Some(vertex);
            }
            if let [best, other, ..] = ways[..] {
                // A way that leads straight back may be on either side.
                let is_clear = |way| (CLEAR_CHOICE..TAU - CLEAR_CHOICE).contains(&turn(way));
                let is_known = rank(TAU) == rank(0.0) || ways.iter().copied().all(is_clear);
                if !is_known || rank(turn(other)) - rank(turn(best)) < CLEAR_CHOICE {
                    return None;
                }
            }
        }
        let Some(&next) = ways.first() else { return pinch };
        starts.take(vertex, next);
        current = next;
    }
    None
}
