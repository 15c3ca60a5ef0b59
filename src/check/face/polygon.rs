//! A wire in (u,v), cut into nearly straight pieces.

use glam::DVec2;

use crate::check::edge::near_part;
use crate::check::wire::Chain;
use crate::geom::{Corners, Interval, distance_to_segment, spans};
use crate::topo::Pcurve;

/// A piece is halved while it bulges by more than this share of its length, up to `MOST_HALVINGS` times.
const FLATNESS: f64 = 0.06;
const MOST_HALVINGS: u32 = 5;

/// A curve can bulge more elsewhere than in the middle of a piece.
const BULGE_MARGIN: f64 = 2.0;

/// Curves closer than this in (u,v) touch.
pub(super) const TOUCH: f64 = 1e-10;

/// A stretch of one pcurve, in the direction of its parameter.
#[derive(Clone, Copy, Debug)]
pub(super) struct Piece {
    pub link: usize,
    pub range: Interval,
    pub ends: [DVec2; 2],
    pub middle: DVec2,
    /// How far the curve may be from the chord.
    pub bulge: f64,
}

impl Piece {
    fn new(link: usize, pcurve: &Pcurve<'_>, range: Interval, ends: [DVec2; 2]) -> Self {
        let middle = pcurve.point(range.at(0.5));
        let off = distance_to_segment(middle - ends[0], DVec2::ZERO, ends[1] - ends[0]);
        Self { link, range, ends, middle, bulge: BULGE_MARGIN * off }
    }

    pub fn chord(&self) -> DVec2 {
        self.ends[1] - self.ends[0]
    }

    fn halves(&self, pcurve: &Pcurve<'_>) -> [Self; 2] {
        let (Interval { first, last }, cut) = (self.range, self.range.at(0.5));
        [
            Self::new(self.link, pcurve, Interval::new(first, cut), [self.ends[0], self.middle]),
            Self::new(self.link, pcurve, Interval::new(cut, last), [self.middle, self.ends[1]]),
        ]
    }

    pub fn bounds(&self) -> Corners<2> {
        let ([a, b], margin) = (self.ends, self.bulge + TOUCH);
        [(a.min(b) - margin).into(), (a.max(b) + margin).into()]
    }

    fn is_sane(&self) -> bool {
        const HUGE: f64 = 1e100;
        [self.ends[0], self.ends[1], self.middle].iter().all(|point| point.length() < HUGE)
    }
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
            cut(link, pcurve, &mut pieces);
        }
        pieces.retain(Piece::is_sane);

        Self { chain, pcurves, pieces }
    }

    /// A few points spread along the forward and reversed edges, or else along the others.
    pub fn probes(&self) -> impl Iterator<Item = DVec2> {
        const MOST_PROBES: usize = 64;
        let is_boundary = |piece: &Piece| self.chain.links[piece.link].is_boundary();
        let has_boundary = self.pieces.iter().any(is_boundary);
        let pieces = self.pieces.iter().filter(move |piece| is_boundary(piece) == has_boundary);
        pieces.step_by(1 + self.pieces.len() / MOST_PROBES).map(|piece| piece.middle)
    }
}

fn cut(link: usize, pcurve: &Pcurve<'_>, pieces: &mut Vec<Piece>) {
    const FEWEST_PIECES: usize = 3;
    let range = near_part(pcurve.range());
    let mut start = pcurve.point(range.first);
    if pcurve.is_straight() {
        let end = pcurve.point(range.last);
        pieces.push(Piece {
            link,
            range,
            ends: [start, end],
            middle: start.midpoint(end),
            bulge: 0.0,
        });
        return;
    }
    let breaks =
        if range == pcurve.range() { pcurve.breaks() } else { vec![range.first, range.last] };
    let steps = FEWEST_PIECES.div_ceil(breaks.len().max(2) - 1);
    for part in spans(&breaks).flat_map(|span| span.parts(steps)) {
        let end = pcurve.point(part.last);
        flatten(Piece::new(link, pcurve, part, [start, end]), pcurve, MOST_HALVINGS, pieces);
        start = end;
    }
}

fn flatten(piece: Piece, pcurve: &Pcurve<'_>, halvings: u32, pieces: &mut Vec<Piece>) {
    if halvings > 0 && piece.bulge > TOUCH + BULGE_MARGIN * FLATNESS * piece.chord().length() {
        piece
            .halves(pcurve)
            .into_iter()
            .for_each(|half| flatten(half, pcurve, halvings - 1, pieces));
    } else {
        pieces.push(piece);
    }
}
