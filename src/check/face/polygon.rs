//! A wire in (u,v), cut into nearly straight pieces.

use glam::DVec2;

use crate::check::edge::near_part;
use crate::check::wire::Chain;
use crate::geom::chord::{Chord, PlaneCurve, TOUCH};
use crate::geom::{Interval, spans};
use crate::topo::Pcurve;

/// A curved pcurve is cut into at least this many chords.
const FEWEST_CHORDS: usize = 3;

/// Beyond this, a coordinate stands for infinity.
const HUGE: f64 = 1e100;

impl PlaneCurve for Pcurve<'_> {
    fn range(&self) -> Interval {
        self.range()
    }

    fn point(&self, t: f64) -> DVec2 {
        self.point(t)
    }

    fn d1(&self, t: f64) -> (DVec2, DVec2) {
        self.d1(t)
    }
}

/// A chord of one link's pcurve.
#[derive(Clone, Copy, Debug)]
pub(super) struct Piece {
    pub link: usize,
    pub chord: Chord,
}

/// A wire that closes in (u,v), or that runs off to infinity.
pub(super) struct WirePolygon<'a> {
    pub chain: &'a Chain,
    /// One for each link.
    pub pcurves: Vec<Pcurve<'a>>,
    pub pieces: Vec<Piece>,
}

impl<'a> WirePolygon<'a> {
    pub fn new(chain: &'a Chain, pcurves: Vec<Pcurve<'a>>) -> Self {
        let mut pieces = Vec::with_capacity(4 * pcurves.len());
        for (link, pcurve) in pcurves.iter().enumerate() {
            cut(pcurve, |chord| pieces.push(Piece { link, chord }));
        }
        pieces.retain(|Piece { chord, .. }| {
            [chord.ends[0], chord.ends[1], chord.middle].iter().all(|point| point.length() < HUGE)
        });
        Self { chain, pcurves, pieces }
    }

    /// A few points spread along the forward and reversed edges, or else along the others.
    pub fn probes(&self) -> impl Iterator<Item = DVec2> {
        const MOST_PROBES: usize = 64;
        let is_boundary = |piece: &Piece| self.chain.links[piece.link].is_boundary();
        let has_boundary = self.pieces.iter().any(is_boundary);
        let pieces = self.pieces.iter().filter(move |piece| is_boundary(piece) == has_boundary);
        pieces.step_by(1 + self.pieces.len() / MOST_PROBES).map(|piece| piece.chord.middle)
    }
}

fn cut(pcurve: &Pcurve<'_>, mut visit: impl FnMut(Chord)) {
    let range = near_part(pcurve.range());
    if pcurve.is_straight() {
        return visit(Chord::straight(pcurve, range));
    }
    let breaks =
        if range == pcurve.range() { pcurve.breaks() } else { vec![range.first, range.last] };
    let steps = FEWEST_CHORDS.div_ceil(breaks.len().max(2) - 1);
    Chord::along(pcurve, spans(&breaks).flat_map(|span| span.parts(steps)), TOUCH, &mut visit);
}
