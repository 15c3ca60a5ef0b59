//! The moves that are open to a ring.

use std::rc::Rc;

use super::{ALTERNATIVES, BASE_COST, Move, OVERRUN, Search, State};
use crate::geom::intersect::Branch;

impl<'w> Search<'w> {
    /// Holes come last, since the edges of other rings may yet reach them.
    pub(super) fn unsettled_ring(&self, state: &State<'w>) -> Option<usize> {
        let unsettled = (0..self.wound.rings.len()).filter(|&ring| !state.settled[ring]);
        unsettled.min_by_key(|&ring| self.wound.rings[ring].is_hole)
    }

    /// Filling the ring, and seeding an edge between its surface and each of those that are nearest across the wound.
    pub(super) fn ring_moves(&self, ring: usize) -> Vec<(f64, Move<'w>)> {
        let (wound, own) = (self.wound, &self.wound.rings[ring]);
        let edges = own.rim.iter().map(|&rim| &wound.rim[rim]);
        let Some(from) = edges.max_by(|a, b| a.length().total_cmp(&b.length())) else {
            return Vec::new();
        };
        let (point, tangent) = from.middle();
        let others = (0..wound.rim.len()).filter(|&rim| wound.rim[rim].ring != Some(ring));
        let mut across = Vec::from_iter(others.map(|rim| {
            let nearest = wound.nearest_on(rim, point);
            let detour = if wound.rim[rim].across == from.across { 1.0 } else { OVERRUN };
            (
                nearest.distance * detour + BASE_COST * wound.region.size,
                wound.neighbour_of(nearest.face),
                nearest.point,
            )
        }));
        across.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (mut moves, mut tried) = (Vec::new(), Vec::new());
        let mut fill = across.first().map_or(1.0, |first| first.0)
            * if own.is_hole { 1.0 / OVERRUN } else { OVERRUN };
        for (cost, other, opposite) in across {
            if tried.contains(&other) || tried.len() >= ALTERNATIVES {
                continue;
            }
            tried.push(other);
            if other == own.neighbour {
                fill = fill.min(cost);
                continue;
            }
            let (sides, near) = ([own.neighbour, other], point.midpoint(opposite));
            for branch in Branch::near(sides.map(|side| wound.surface(side)), near, wound.region) {
                let closest = branch.closest(near);
                if closest.distance() <= wound.region.reach {
                    let (t, branch) = (closest.parameter(), Rc::new(branch));
                    let direction = branch.roughly(t).1.dot(tangent).signum();
                    moves.push((cost, Move::Seed { ring, sides, branch, t, direction }));
                }
            }
        }
        // A plane does not close round the outside of a face.
        let is_alone = wound.neighbours[own.neighbour].rim.len() == own.rim.len();
        if own.is_hole || !is_alone || wound.surface(own.neighbour).radius().is_finite() {
            moves.push((fill, Move::Fill { ring }));
        }
        moves.sort_by(|a, b| a.0.total_cmp(&b.0));
        moves
    }
}
