//! Chaining edges into loops on the surface.
//!
//! Where several edges leave a vertex, a loop takes the leftmost, as in tracing the faces of a planar graph. At a pole
//! it runs along the pole's line, with the material on its left, to the first edge that leaves it.

use std::f64::consts::TAU;

use glam::DVec2;
use smallvec::SmallVec;

use super::boundary::{Boundary, Loop, LoopEdge, Segment};
use super::{Incomplete, Result};
use crate::geom::{CONFUSION, Curve2d, FreeStarts, Interval, Pole};

/// A step in (u,v) below this share of the domain is a joint, as OpenCASCADE's analyser has it, and not a gap.
const JOINT_SHARE: f64 = 0.01;

/// A step in (u,v) above this share of the domain needs a degenerated edge, even where it stays within a vertex.
const WAIST_SHARE: f64 = 0.1;

/// A step along a pole below this share of the domain needs no degenerated edge.
const SHORTEST_POLE_EDGE: f64 = 1e-3;

/// A stored degenerated edge serves if its ends are right within this share of the domain.
const POLE_EDGE_FIT: f64 = 1e-5;

/// Edges' directions at a vertex are those of chords over this share of the shortest, which tells tangent ones apart.
const CHORD_SHARE: f64 = 0.02;

/// How to get from the end of one edge to the start of the next.
struct Joint {
    /// The next edge's shift.
    shift: DVec2,
    /// Whether the two still do not meet.
    is_gap: bool,
    /// How far it is along a pole, in the direction that has the material on the left.
    travel: Option<f64>,
    /// The ends of the degenerated edge between them, if one is needed.
    pole_edge: Option<[DVec2; 2]>,
}

impl Boundary<'_> {
    /// The loop run through backwards.
    pub fn reversed(&mut self, given: &Loop) -> Result<Loop> {
        self.additions.rewound += 1;
        let edges = given.edges.iter().rev().filter(|edge| !edge.is_on_pole);
        let mut edges = edges.map(|edge| edge.flipped());
        let mut laid = Vec::from_iter(edges.next());
        let first = *laid.first().ok_or(Incomplete::Open)?;
        for edge in edges {
            let shift = self.lead_on(&mut laid, &edge)?;
            laid.push(LoopEdge { shift, ..edge });
        }
        let closing = self.lead_on(&mut laid, &first)? - first.shift;
        Ok(self.loop_of(laid, closing))
    }

    /// The loops that the edges form, with a degenerated edge wherever one passes a pole.
    pub fn chain(&mut self, edges: &[LoopEdge]) -> Result<Vec<Loop>> {
        let mut starts = FreeStarts::new(edges.iter().map(|edge| self.node(edge, 0)).zip(0..));
        let mut loops = Vec::new();
        for first in 0..edges.len() {
            let origin = self.node(&edges[first], 0);
            if !starts.take(origin, first) {
                continue;
            }
            let mut laid = vec![edges[first]];
            loop {
                let last = laid[laid.len() - 1];
                let node = self.node(&last, 1);
                let ways = (node == origin).then_some(first).into_iter().chain(starts.at(node));
                let ways = SmallVec::<[usize; 4]>::from_iter(ways);
                let next = self.leftmost(&last, edges, &ways).ok_or(Incomplete::Open)?;
                let shift = self.lead_on(&mut laid, &edges[next])?;
                if next == first {
                    loops.push(self.loop_of(laid, shift - edges[first].shift));
                    break;
                }
                starts.take(node, next);
                laid.push(LoopEdge { shift, ..edges[next] });
            }
        }
        Ok(loops)
    }

    /// Adds the degenerated edge that leads to `next`, if it takes one, and gives the shift that `next` needs.
    fn lead_on(&mut self, laid: &mut Vec<LoopEdge>, next: &LoopEdge) -> Result<DVec2> {
        let joint = self.joint(&laid[laid.len() - 1], next);
        if joint.is_gap {
            return Err(Incomplete::Gap);
        }
        if let Some(ends) = joint.pole_edge {
            laid.push(self.pole_edge(self.node(next, 0), ends)?);
        }
        Ok(joint.shift)
    }

    fn leftmost(&self, last: &LoopEdge, edges: &[LoopEdge], ways: &[usize]) -> Option<usize> {
        if ways.len() < 2 {
            return ways.first().copied();
        }
        let back = last.flipped();
        let chord = |edge: &LoopEdge, share: f64| self.uv_at(edge, share) - self.uv_at(edge, 0.0);
        let lengths = ways.iter().map(|&way| &edges[way]).chain([&back]);
        let shortest =
            lengths.map(|edge| chord(edge, CHORD_SHARE).length()).fold(f64::MAX, f64::min);
        let direction = |edge: &LoopEdge| {
            chord(edge, CHORD_SHARE * (shortest / chord(edge, CHORD_SHARE).length()).min(1.0))
        };
        let rank = |way: &usize| {
            let (next, joint) = (&edges[*way], self.joint(last, &edges[*way]));
            let turn = match joint.travel {
                Some(travel) => {
                    if travel < 0.0 && joint.pole_edge.is_some() {
                        f64::MAX
                    } else {
                        travel
                    }
                }
                None if (next.segment, next.reversed) == (back.segment, back.reversed) => TAU,
                None => {
                    let (from, to) = (direction(&back), direction(next));
                    libm::atan2(to.perp_dot(from), to.dot(from)).rem_euclid(TAU)
                }
            };
            (joint.is_gap, turn)
        };
        ways.iter()
            .map(|way| (rank(way), *way))
            .min_by(|(a, _), (b, _)| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)))
            .map(|(_, way)| way)
    }

    /// The length of a period, or else of the domain.
    pub fn extent(&self, axis: usize) -> f64 {
        self.space.periods[axis].unwrap_or(self.space.domains[axis].length())
    }

    pub fn is_gap(&self, step: DVec2) -> bool {
        (0..2).any(|axis| step[axis].abs() > JOINT_SHARE * self.extent(axis))
    }

    fn joint(&self, last: &LoopEdge, next: &LoopEdge) -> Joint {
        let (from, to) = (self.uv_at(last, 1.0), self.uv_at(next, 0.0));
        let (node, mut by) = (self.node(next, 0), self.space.whole_periods(from - to));
        let Some(Pole { fixed, .. }) = self.pole_at(node, from) else {
            // A step that is long in (u,v) may be nothing in space, where the surface is narrow.
            let was_bridged = self.pole_edges.iter().any(|edge| self.node(edge, 0) == node);
            let (step, node) = (to + by - from, &self.nodes[node]);
            let away = || self.space.surface().point(from.midpoint(to + by)).distance(node.point);
            let is_gap =
                self.is_gap(step) && away() > (2.0 * node.tolerance).max(JOINT_SHARE * self.size);
            let is_waist = was_bridged && self.is_gap(step)
                || (0..2).any(|axis| step[axis].abs() > WAIST_SHARE * self.extent(axis));
            let pole_edge = (is_waist && away() <= 2.0 * node.tolerance).then_some([from, to + by]);
            return Joint { shift: next.shift + by, is_gap, travel: None, pole_edge };
        };
        let (along, side) = (1 - fixed, (self.uv_at(last, 0.5) - from)[fixed].signum());
        let sense = if fixed == 1 { side } else { -side };
        let shortest = SHORTEST_POLE_EDGE * self.extent(along);
        let mut travel = (to + by - from)[along] * sense;
        if let Some(period) = self.space.periods[along] {
            let turns_back = next.segment == last.segment && next.reversed != last.reversed;
            if travel < -shortest || turns_back {
                travel += period;
                by[along] += sense * period;
            }
        }
        let pole_edge = (travel.abs() > shortest).then_some([from, to + by]);
        // Both sides of a horn torus's pole meet in one line.
        let changes_side = (self.uv_at(next, 0.5) - to)[fixed].signum() != side;
        let travel = Some(if changes_side && self.space.periods[fixed].is_some() {
            f64::MAX
        } else {
            travel
        });
        Joint { shift: next.shift + by, is_gap: false, travel, pole_edge }
    }

    /// A degenerated edge between two (u,v) points: one that the face has, or a new one.
    fn pole_edge(&mut self, node: usize, [from, to]: [DVec2; 2]) -> Result<LoopEdge> {
        let slack = POLE_EDGE_FIT * self.extent(0).min(self.extent(1));
        let stored = self.pole_edges.iter().filter(|edge| self.node(edge, 0) == node);
        let fitting = stored.flat_map(|edge| [*edge, edge.flipped()]).find_map(|edge| {
            let shift = self.space.whole_periods(from - self.uv_at(&edge, 0.0));
            let edge = LoopEdge { shift, ..edge };
            let miss =
                self.uv_at(&edge, 0.0).distance(from).max(self.uv_at(&edge, 1.0).distance(to));
            (miss <= slack).then_some(edge)
        });
        if let Some(edge) = fitting {
            return Ok(edge);
        }
        let range = Interval::new(0.0, from.distance(to));
        let pcurve = self.add_pcurve(Curve2d::line(from, (to - from).normalize())?, None);
        let segment =
            Segment { edge: None, curve: None, range, ends: [node; 2], tolerance: CONFUSION };
        Ok(LoopEdge { is_on_pole: true, ..LoopEdge::new(self.add_segment(segment), pcurve) })
    }
}
