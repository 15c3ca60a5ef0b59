//! A wire in (u,v), cut into nearly straight pieces.

use glam::DVec2;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use crate::check::edge::near_part;
use crate::check::wire::Chain;
use crate::geom::Interval;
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
        let (chord, offset) = (ends[1] - ends[0], middle - ends[0]);
        let along =
            (offset.dot(chord) / chord.length_squared().max(f64::MIN_POSITIVE)).clamp(0.0, 1.0);
        Self { link, range, ends, middle, bulge: BULGE_MARGIN * offset.distance(chord * along) }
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

    pub fn bounds(&self) -> Bounds {
        let ([a, b], margin) = (self.ends, self.bulge + TOUCH);
        Bounds { low: a.min(b) - margin, high: a.max(b) + margin }
    }

    fn is_sane(&self) -> bool {
        const HUGE: f64 = 1e100;
        [self.ends[0], self.ends[1], self.middle].iter().all(|point| point.length() < HUGE)
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Bounds {
    pub low: DVec2,
    pub high: DVec2,
}

impl Bounds {
    fn meets(&self, other: &Self) -> bool {
        (self.low.cmple(other.high) & other.low.cmple(self.high)).all()
    }
}

/// Finds the boxes that meet a box: by looking at each while they are few.
pub(super) enum BoxIndex {
    Few(Vec<Bounds>),
    Many(RTree<GeomWithData<Rectangle<[f64; 2]>, usize>>),
}

impl BoxIndex {
    pub fn new(boxes: impl Iterator<Item = Bounds>) -> Self {
        const FEW: usize = 200;
        let boxes: Vec<Bounds> = boxes.collect();
        if boxes.len() <= FEW {
            return Self::Few(boxes);
        }
        let entry = |(index, Bounds { low, high }): (usize, Bounds)| {
            GeomWithData::new(Rectangle::from_corners(low.into(), high.into()), index)
        };
        Self::Many(RTree::bulk_load(boxes.into_iter().enumerate().map(entry).collect()))
    }

    /// Replaces `found` by the numbers, from `first` up and in order, of the boxes that meet `query`.
    pub fn search(&self, query: Bounds, first: usize, found: &mut Vec<usize>) {
        found.clear();
        match self {
            Self::Few(boxes) => {
                found.extend((first..boxes.len()).filter(|&index| boxes[index].meets(&query)));
            }
            Self::Many(tree) => {
                let envelope = AABB::from_corners(query.low.into(), query.high.into());
                let hits = tree.locate_in_envelope_intersecting(envelope).map(|hit| hit.data);
                found.extend(hits.filter(|&index| index >= first));
                found.sort_unstable();
            }
        }
    }
}

/// A wire that closes in (u,v), or that runs off to infinity.
pub(super) struct Outline<'a> {
    pub chain: &'a Chain,
    /// One for each link.
    pub pcurves: Vec<Pcurve<'a>>,
    pub pieces: Vec<Piece>,
}

impl<'a> Outline<'a> {
    pub fn new(chain: &'a Chain, pcurves: Vec<Pcurve<'a>>) -> Self {
        let mut pieces = Vec::with_capacity(4 * pcurves.len());
        for (link, pcurve) in pcurves.iter().enumerate() {
            cut(link, pcurve, &mut pieces);
        }
        pieces.retain(Piece::is_sane);

        Self { chain, pcurves, pieces }
    }

    /// A point on the first forward or reversed edge, or else on the first edge.
    pub fn probe(&self) -> Option<DVec2> {
        let is_boundary = |piece: &&Piece| self.chain.links[piece.link].is_boundary();
        self.pieces.iter().find(is_boundary).or(self.pieces.first()).map(|piece| piece.middle)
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
    for span in breaks.windows(2).map(|pair| Interval::new(pair[0], pair[1])) {
        for step in 0..steps {
            let [first, last] = [step, step + 1].map(|step| span.at(step as f64 / steps as f64));
            let end = pcurve.point(last);
            let piece = Piece::new(link, pcurve, Interval::new(first, last), [start, end]);
            flatten(piece, pcurve, MOST_HALVINGS, pieces);
            start = end;
        }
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
