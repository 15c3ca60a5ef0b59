//! Spreading nodes along one parameter, according to how much each stretch needs.

use std::f64::consts::PI;

use glam::DVec3;
use smallvec::{SmallVec, smallvec};

use super::options::Accuracy;
use crate::geom::Interval;

/// A need that exceeds a whole number of segments by no more than this is rounding.
const SLACK: f64 = 1e-3;

/// The share of a length, for each radian of the angle asked for, below which it is never cut.
const FINEST_SHARE: f64 = 1e-3;

/// A parameter at which geometry is probed.
#[derive(Clone, Copy)]
pub(super) struct Station {
    pub t: f64,
    /// The knot that lies between the station before and this one, each a hair's breadth from it.
    pub knot: Option<f64>,
}

/// Stations that cut each span between `breaks` into equal parts: at least `per_span`, and `in_all` together.
pub(super) fn stations(breaks: &[f64], per_span: usize, in_all: usize) -> Vec<Station> {
    // Keeps each station within its own span, and off a pole.
    const INSET: f64 = 1e-7;
    let parts = per_span.max(in_all.div_ceil(breaks.len() - 1));
    let in_span = |(index, ends): (usize, &[f64])| {
        let span = Interval::new(ends[0], ends[1]);
        (0..=parts).map(move |part| Station {
            t: span.at((part as f64 / parts as f64).clamp(INSET, 1.0 - INSET)),
            knot: (index > 0 && part == 0).then_some(span.first),
        })
    };
    breaks.windows(2).enumerate().flat_map(in_span).collect()
}

/// How many segments a stretch of this length needs for turning by `turn`, of which `bend` takes it away from its
/// chord. For the angle's sake no segment gets much shorter than `finest`.
pub(super) fn need(length: f64, turn: f64, bend: f64, sag: f64, angle: f64, finest: f64) -> f64 {
    (length * bend / (8.0 * sag)).sqrt().max((turn / angle).min(length / finest))
}

/// The length below which wiggles of something `size` long are noise.
pub(super) fn finest(size: f64, target: Accuracy) -> f64 {
    (0.1 * target.deflection).min(FINEST_SHARE * target.angle * size)
}

/// The angle between two unit vectors; 0 if either is zero.
pub(super) fn turn(a: DVec3, b: DVec3) -> f64 {
    if a == DVec3::ZERO || b == DVec3::ZERO {
        return 0.0;
    }
    2.0 * libm::asin((0.5 * a.distance(b)).min(1.0))
}

/// How much longer than its chord an arc is that turns by so much.
pub(super) fn arc_over_chord(turn: f64) -> f64 {
    1.0 + turn.min(PI) * turn.min(PI) / 24.0
}

/// Whether a turn at a knot is a corner, which needs a node exactly there.
pub(super) fn is_corner(turn: f64, target: Accuracy) -> bool {
    turn > 0.25 * target.angle
}

#[derive(Clone, Copy)]
struct Stop {
    t: f64,
    /// The segments needed from the start up to here.
    need: f64,
    is_node: bool,
}

/// How many segments each stretch of a range needs.
pub(super) struct Spacing {
    stops: SmallVec<[Stop; 2]>,
}

impl Spacing {
    /// The same need everywhere.
    pub fn even(range: Interval, need: f64) -> Self {
        let stop = |t, need| Stop { t, need, is_node: true };
        Self { stops: smallvec![stop(range.first, 0.0), stop(range.last, need)] }
    }

    /// `stretch` gives the need from one station to the next, and whether that is a corner if it crosses a knot.
    pub fn measured(
        range: Interval,
        stations: &[Station],
        mut stretch: impl FnMut(usize) -> (f64, bool),
    ) -> Self {
        let mut stops: SmallVec<_> = smallvec![Stop { t: range.first, need: 0.0, is_node: true }];
        let mut total = 0.0;
        for (index, station) in stations[1..].iter().enumerate() {
            let (need, is_corner) = stretch(index);
            let last = stops.len() - 1;
            match station.knot {
                Some(t) => stops[last] = Stop { t, need: total, is_node: is_corner },
                None => {
                    total += need.max(0.0);
                    stops.push(Stop { t: station.t, need: total, is_node: false });
                }
            }
        }
        let last = stops.len() - 1;
        stops[last] = Stop { t: range.last, need: total, is_node: true };
        Self { stops }
    }

    /// The need of the whole range, before rounding.
    pub fn need(&self) -> f64 {
        self.stops[self.stops.len() - 1].need
    }

    fn pieces(&self) -> impl Iterator<Item = &[Stop]> {
        let mut start = 0;
        (1..self.stops.len()).filter(|&end| self.stops[end].is_node).map(move |end| {
            let piece = &self.stops[start..=end];
            start = end;
            piece
        })
    }

    /// How many segments [`divide`](Self::divide) makes, which may be far too many.
    pub fn segments(&self) -> f64 {
        self.pieces().map(segments).sum()
    }

    /// The parameters of the nodes, both ends included.
    pub fn divide(&self) -> Vec<f64> {
        let mut nodes = Vec::with_capacity(self.segments() as usize + 1);
        nodes.push(self.stops[0].t);
        for piece in self.pieces() {
            let (count, end) = (segments(piece), piece[piece.len() - 1]);
            let (needs, mut at) = (Interval::new(piece[0].need, end.need), 0);
            for node in 1..count as usize {
                let need = needs.at(node as f64 / count);
                while at + 2 < piece.len() && piece[at + 1].need < need {
                    at += 1;
                }
                let (from, to) = (piece[at], piece[at + 1]);
                nodes.push(from.t + (to.t - from.t) * (need - from.need) / (to.need - from.need));
            }
            nodes.push(end.t);
        }
        nodes
    }
}

fn segments(piece: &[Stop]) -> f64 {
    (piece[piece.len() - 1].need - piece[0].need - SLACK).ceil().max(1.0)
}
