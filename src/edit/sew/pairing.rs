//! Choosing which matches to sew.

use rustc_hash::FxHashSet;

use super::cells;
use super::matching::{self, Match};
use super::vertex_clusters::VertexClusters;
use crate::algo::{Incidence, Sheets};
use crate::edit::Result;
use crate::edit::assemble::LooseFaces;
use crate::edit::free_edge::FreeEdge;
use crate::geom::CONFUSION;
use crate::topo::{Edge, Model};

/// A match gives way to one of either free edge whose gap is this many times smaller.
const CLEARLY_BETTER: f64 = 4.0;

/// The decisions of one sewing, before anything is built from them.
pub(super) struct Pairing {
    pub tolerance: f64,
    pub free_edges: Vec<FreeEdge>,
    /// Whether each free edge has been sewn or cut.
    pub is_done: Vec<bool>,
    pub chosen: Vec<Match>,
    /// The edges that were cut at T-junctions, with their pieces.
    pub cuts: Vec<(Edge, Vec<Edge>)>,
    pub vertices: VertexClusters,
    pub sheets: Sheets,
    /// The free edges that matched several others equally well.
    pub contested: Vec<usize>,
    /// The free edges whose match would have left a sheet with one side.
    pub twisted: Vec<usize>,
}

impl Pairing {
    pub fn new(
        model: &Model,
        loose: &LooseFaces,
        incidence: &Incidence,
        tolerance: f64,
    ) -> Result<Self> {
        // An edge that something else lies on would lose that pcurve in a merge.
        let mut pinned = FxHashSet::default();
        let others = loose.finished.iter().chain(loose.embedded.iter().map(|(_, shape)| shape));
        for shape in others.filter(|_| !loose.faces.is_empty()) {
            pinned.extend(model.explore::<Edge>(shape)?.map(|edge| edge.forward()));
        }
        let (mut free_edges, mut vertices) = (Vec::new(), VertexClusters::new(tolerance));
        for (edge, uses) in &incidence.edges {
            let free = match uses[..] {
                [used] if !pinned.contains(edge) && !incidence.inner.contains(edge) => {
                    FreeEdge::new(model, edge, &loose.faces[used.face], used)?
                }
                _ => None,
            };
            vertices.watch(model, incidence, edge, free.as_ref().map(|free| free.used.wire))?;
            free_edges.extend(free);
        }
        Ok(Self {
            tolerance,
            is_done: vec![false; free_edges.len()],
            free_edges,
            chosen: Vec::new(),
            cuts: Vec::new(),
            vertices,
            sheets: incidence.sheets(),
            contested: Vec::new(),
            twisted: Vec::new(),
        })
    }

    pub fn is_open(&self, free: usize) -> bool {
        !self.is_done[free] && !self.vertices.collapsed.contains(&self.free_edges[free].edge)
    }

    pub fn open_edges(&self) -> Vec<usize> {
        (0..self.free_edges.len()).filter(|&free| self.is_open(free)).collect()
    }

    fn is_available(&self, candidate: &Match) -> bool {
        candidate.free_edges.iter().all(|&free| self.is_open(free))
    }

    /// Sews the open free edges that coincide, the closest first, so that features smaller than the tolerance survive.
    pub fn pair_up(&mut self, model: &Model) {
        let mut waiting =
            matching::find(model, &self.free_edges, &self.open_edges(), self.tolerance);
        waiting.sort_by(|a, b| a.gap.total_cmp(&b.gap));
        while !waiting.is_empty() {
            let mut best = vec![f64::INFINITY; self.free_edges.len()];
            for candidate in waiting.iter().rev() {
                candidate.free_edges.iter().for_each(|&free| best[free] = candidate.gap);
            }
            let is_good = |candidate: &Match| {
                let bar = best[candidate.free_edges[0]].min(best[candidate.free_edges[1]]);
                candidate.gap <= CLEARLY_BETTER * bar + CONFUSION / CLEARLY_BETTER
            };
            let front: Vec<Match>;
            (front, waiting) = waiting.into_iter().partition(is_good);
            self.sew_front(model, front);
            waiting.retain(|candidate| self.is_available(candidate));
        }
    }

    /// Merges the vertices in which the rims that are left touch.
    pub fn pinch(&mut self) {
        for ends in matching::touching(&self.free_edges, &self.open_edges(), self.tolerance) {
            self.vertices.pinch(ends.map(|end| &end.vertex));
        }
    }

    fn sew_front(&mut self, model: &Model, front: Vec<Match>) {
        let mut offers = vec![0_usize; self.free_edges.len()];
        front.iter().flat_map(|candidate| candidate.free_edges).for_each(|free| offers[free] += 1);
        let (plain, contested): (Vec<_>, Vec<_>) = front
            .into_iter()
            .partition(|candidate| candidate.free_edges.iter().all(|&free| offers[free] == 1));
        for candidate in plain {
            if self.agrees(&candidate) == Some(false) {
                self.twisted.extend(candidate.free_edges);
            }
            self.sew(candidate);
        }
        self.contested.extend(contested.iter().flat_map(|candidate| candidate.free_edges));
        cells::settle(model, self, &contested);
    }

    /// Whether the two faces run along the edge the same way.
    pub fn needs_turn(&self, candidate: &Match) -> bool {
        let [a, b] = candidate.free_edges.map(|free| self.free_edges[free].used.is_reversed());
        (a == b) != candidate.opposite
    }

    /// Whether the match keeps its sheet two-sided; `None` if it is between two sheets.
    pub fn agrees(&mut self, candidate: &Match) -> Option<bool> {
        let [a, b] = candidate.free_edges.map(|free| self.free_edges[free].used.face);
        self.sheets.agree(a, b, self.needs_turn(candidate))
    }

    /// Refuses if either free edge is taken, or the result would be one-sided or lose an edge that it needs.
    pub fn sew(&mut self, candidate: Match) -> bool {
        if !self.is_available(&candidate) || self.agrees(&candidate) == Some(false) {
            return false;
        }
        let [a, b] = candidate.free_edges.map(|free| &self.free_edges[free]);
        if !self.vertices.join(a, b, candidate.opposite) {
            return false;
        }
        self.sheets.join(a.used.face, b.used.face, self.needs_turn(&candidate));
        candidate.free_edges.iter().for_each(|&free| self.is_done[free] = true);
        self.chosen.push(candidate);
        true
    }
}
