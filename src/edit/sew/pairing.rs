//! Choosing which matches to sew.

use rustc_hash::FxHashSet;

use super::cells;
use super::corners::Corners;
use super::matching::{self, Match};
use super::side::Side;
use super::survey::Stock;
use crate::algo::{Incidence, Sheets};
use crate::edit::Result;
use crate::geom::CONFUSION;
use crate::topo::{Edge, Model};

/// A match gives way to one of either side whose gap is this many times smaller.
const CLEARLY_BETTER: f64 = 4.0;

/// The decisions of one sewing, before anything is built from them.
pub(super) struct Pairing {
    pub tolerance: f64,
    pub sides: Vec<Side>,
    /// Whether each side has been sewn or cut.
    pub is_done: Vec<bool>,
    pub chosen: Vec<Match>,
    /// The edges that were cut at T-junctions, with their pieces.
    pub cuts: Vec<(Edge, Vec<Edge>)>,
    pub corners: Corners,
    pub sheets: Sheets,
    /// The sides that matched several others equally well.
    pub contested: Vec<usize>,
    /// The sides whose match would have left a sheet with one side.
    pub twisted: Vec<usize>,
}

impl Pairing {
    pub fn new(
        model: &Model,
        stock: &Stock,
        incidence: &Incidence,
        tolerance: f64,
    ) -> Result<Self> {
        // An edge that something else lies on would lose that pcurve in a merge.
        let mut pinned = FxHashSet::default();
        let others = stock.finished.iter().chain(stock.passengers.iter().map(|(_, shape)| shape));
        for shape in others.filter(|_| !stock.faces.is_empty()) {
            pinned.extend(model.explore::<Edge>(shape)?.map(|edge| edge.forward()));
        }
        let (mut sides, mut corners) = (Vec::new(), Corners::new(tolerance));
        for (edge, uses) in &incidence.edges {
            let side = match uses[..] {
                [used] if !pinned.contains(edge) && !incidence.inner.contains(edge) => {
                    Side::new(model, edge, &stock.faces[used.face], used)?
                }
                _ => None,
            };
            corners.watch(model, incidence, edge, side.as_ref().map(|side| side.used.wire))?;
            sides.extend(side);
        }
        Ok(Self {
            tolerance,
            is_done: vec![false; sides.len()],
            sides,
            chosen: Vec::new(),
            cuts: Vec::new(),
            corners,
            sheets: incidence.sheets(),
            contested: Vec::new(),
            twisted: Vec::new(),
        })
    }

    pub fn is_open(&self, side: usize) -> bool {
        !self.is_done[side] && !self.corners.collapsed.contains(&self.sides[side].edge)
    }

    pub fn open_sides(&self) -> Vec<usize> {
        (0..self.sides.len()).filter(|&side| self.is_open(side)).collect()
    }

    fn is_available(&self, candidate: &Match) -> bool {
        candidate.sides.iter().all(|&side| self.is_open(side))
    }

    /// Sews the open sides that coincide, the closest first, so that features smaller than the tolerance survive.
    pub fn pair_up(&mut self, model: &Model) {
        let mut waiting = matching::find(model, &self.sides, &self.open_sides(), self.tolerance);
        waiting.sort_by(|a, b| a.gap.total_cmp(&b.gap));
        while !waiting.is_empty() {
            let mut best = vec![f64::INFINITY; self.sides.len()];
            for candidate in waiting.iter().rev() {
                candidate.sides.iter().for_each(|&side| best[side] = candidate.gap);
            }
            let is_good = |candidate: &Match| {
                let bar = best[candidate.sides[0]].min(best[candidate.sides[1]]);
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
        for ends in matching::touching(&self.sides, &self.open_sides(), self.tolerance) {
            self.corners.pinch(ends.map(|end| &end.vertex));
        }
    }

    fn sew_front(&mut self, model: &Model, front: Vec<Match>) {
        let mut offers = vec![0_usize; self.sides.len()];
        front.iter().flat_map(|candidate| candidate.sides).for_each(|side| offers[side] += 1);
        let (plain, contested): (Vec<_>, Vec<_>) = front
            .into_iter()
            .partition(|candidate| candidate.sides.iter().all(|&side| offers[side] == 1));
        for candidate in plain {
            if self.agrees(&candidate) == Some(false) {
                self.twisted.extend(candidate.sides);
            }
            self.sew(candidate);
        }
        self.contested.extend(contested.iter().flat_map(|candidate| candidate.sides));
        cells::settle(model, self, &contested);
    }

    /// Whether the two faces run along the edge the same way.
    pub fn needs_turn(&self, candidate: &Match) -> bool {
        let [a, b] = candidate.sides.map(|side| self.sides[side].used.is_reversed());
        (a == b) != candidate.opposite
    }

    /// Whether the match keeps its sheet two-sided; `None` if it is between two sheets.
    pub fn agrees(&mut self, candidate: &Match) -> Option<bool> {
        let [a, b] = candidate.sides.map(|side| self.sides[side].used.face);
        self.sheets.agree(a, b, self.needs_turn(candidate))
    }

    /// Refuses if either side is taken, or the result would be one-sided or lose an edge that it needs.
    pub fn sew(&mut self, candidate: Match) -> bool {
        if !self.is_available(&candidate) || self.agrees(&candidate) == Some(false) {
            return false;
        }
        let [a, b] = candidate.sides.map(|side| &self.sides[side]);
        if !self.corners.join(a, b, candidate.opposite) {
            return false;
        }
        self.sheets.join(a.used.face, b.used.face, self.needs_turn(&candidate));
        candidate.sides.iter().for_each(|&side| self.is_done[side] = true);
        self.chosen.push(candidate);
        true
    }
}
