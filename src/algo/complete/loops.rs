//! The loops of a wire that does not chain into one: it may run the wrong way, have idle seams, or touch itself.

use glam::DVec2;
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::Result;
use super::boundary::{Boundary, Loop, LoopEdge};

/// How many closed edges of a wire are tried the other way round.
const MOST_FLIPS: usize = 4;

impl Boundary<'_> {
    /// The loops of the given wires.
    pub fn loops(&mut self, is_trusted: bool) -> Result<Vec<Loop>> {
        let mut loops = Vec::new();
        for wire in 0..self.wires.len() {
            let edges = std::mem::take(&mut self.wires[wire].edges);
            let chained = self.chain(&edges)?;
            if chained.len() > 1 && !is_trusted {
                loops.extend(self.rechain(&edges, chained)?);
            } else {
                loops.extend(self.without_idle_seams(&edges, chained)?);
            }
        }
        Ok(loops)
    }

    /// The edges that are not used both ways.
    fn single(edges: &[LoopEdge]) -> Vec<LoopEdge> {
        let mut uses: Vec<_> = edges.iter().map(|edge| (edge.segment, edge.reversed)).collect();
        uses.sort_unstable();
        let is_single =
            |edge: &&LoopEdge| uses.binary_search(&(edge.segment, !edge.reversed)).is_err();
        edges.iter().filter(is_single).copied().collect()
    }

    /// Seams that leave a wire in several loops with rings among them cut nothing open, and are dropped.
    fn without_idle_seams(&mut self, edges: &[LoopEdge], chained: Vec<Loop>) -> Result<Vec<Loop>> {
        if chained.len() < 2 || !chained.iter().any(Loop::is_ring) {
            return Ok(chained);
        }
        self.chain(&Self::single(edges))
    }

    /// A wire that falls into several loops may run the wrong way, whole or in a closed edge, or may touch itself.
    fn rechain(&mut self, edges: &[LoopEdge], chained: Vec<Loop>) -> Result<Vec<Loop>> {
        let single = Self::single(edges);
        if single.len() < edges.len() {
            let closed = single.iter().filter(|edge| self.node(edge, 0) == self.node(edge, 1));
            let flips: Vec<_> = closed.map(|edge| Some(edge.segment)).take(MOST_FLIPS).collect();
            for only in [None].into_iter().chain(flips) {
                let flips = |edge: &LoopEdge| only.is_none_or(|only| only == edge.segment);
                let other: Vec<_> = edges
                    .iter()
                    .map(|edge| if flips(edge) { edge.flipped() } else { *edge })
                    .collect();
                if let Ok(loops) = self.chain(&other)
                    && matches!(&loops[..], [only] if only.is_outer())
                {
                    self.additions.rewound += 1;
                    return Ok(loops);
                }
            }
        }
        let loops = self.without_idle_seams(edges, chained)?;
        Ok(self.spliced(loops))
    }

    /// Joins the loops that touch at a vertex and run the same way, as the lobes of one wire do.
    fn spliced(&self, loops: Vec<Loop>) -> Vec<Loop> {
        let mut joined: Vec<Loop> = Vec::new();
        for mut boundary_loop in loops {
            let mut index = 0;
            while index < joined.len() {
                match self.splice(&joined[index], &boundary_loop) {
                    Some(both) => {
                        boundary_loop = both;
                        joined.remove(index);
                    }
                    None => index += 1,
                }
            }
            joined.push(boundary_loop);
        }
        joined
    }

    fn splice(&self, host: &Loop, guest: &Loop) -> Option<Loop> {
        if host.is_ring() || guest.is_ring() || host.is_outer() != guest.is_outer() {
            return None;
        }
        let (at, from) = host.edges.iter().enumerate().find_map(|(at, edge)| {
            let from =
                guest.edges.iter().position(|other| self.node(other, 0) == self.node(edge, 0))?;
            Some((at, from))
        })?;
        let step = self.uv_at(&host.edges[at], 0.0) - self.uv_at(&guest.edges[from], 0.0);
        let by = self.space.whole_periods(step);
        let lobe = guest.edges[from..].iter().chain(&guest.edges[..from]);
        let mut edges = host.edges.clone();
        edges.splice(at..at, lobe.map(|edge| LoopEdge { shift: edge.shift + by, ..*edge }));
        (!self.is_gap(step - by)).then(|| self.loop_of(edges, DVec2::ZERO))
    }

    /// A loop as several, where a hole touches the rest at a vertex. OpenCASCADE cannot always follow a wire through
    /// such a point. What is left of an outer loop comes first.
    pub fn unpinched(&self, whole: Loop) -> Vec<Loop> {
        let (mut lobes, mut path) = (Vec::new(), Vec::<LoopEdge>::new());
        let mut starts = IndexSet::<usize, FxBuildHasher>::default();
        for edge in &whole.edges {
            if let Some(first) = starts.get_index_of(&self.node(edge, 0)) {
                starts.truncate(first);
                lobes.push(self.loop_of(path.split_off(first), DVec2::ZERO));
            }
            starts.insert(self.node(edge, 0));
            path.push(*edge);
        }
        if lobes.is_empty() || Self::single(&whole.edges).len() < whole.edges.len() {
            return vec![whole];
        }
        lobes.push(self.loop_of(path, DVec2::ZERO));
        let is_hole = |lobe: &Loop| {
            lobe.area < 0.0 && !self.is_gap(lobe.points[0] - lobe.points[lobe.points.len() - 2])
        };
        lobes.sort_by_key(|lobe| !lobe.is_outer());
        if lobes[usize::from(whole.is_outer())..].iter().all(is_hole) { lobes } else { vec![whole] }
    }
}
