//! Lining up the children of two shapes.

use std::collections::BTreeSet;

use glam::DVec3;
use rustc_hash::FxHashMap;

use super::metric::Partners;
use super::operand::{Ball, Operand};
use crate::topo::{Shape, ShapeKey};

/// How many look-alikes are searched for one with the same orientation.
const LOOK_ALIKES: usize = 8;

/// Likeness is tried for each pair of leftovers, so only for so many.
const MOST_TRIED_PAIRS: usize = 1 << 20;

/// What rounding can do to a ball, as a share of its reach from the origin.
const RELATIVE_ROUNDING: f64 = 1e-10;
/// The same, as a distance, for a ball at the origin.
const ABSOLUTE_ROUNDING: f64 = 1e-12;

/// Which child of the first shape stands for which of the second, so far.
pub(super) struct Lineup<'s> {
    operands: &'s [Operand<'s>; 2],
    pub children: [&'s [Shape]; 2],
    /// Indices into `children`.
    pub matches: Vec<[usize; 2]>,
    pub left: [Vec<usize>; 2],
}

impl<'s> Lineup<'s> {
    /// Matches the children that lie in the same place.
    pub fn new(operands: &'s [Operand<'s>; 2], parents: &[Shape; 2]) -> Self {
        let children = [0, 1].map(|side| operands[side].tshape(&parents[side]).children.as_slice());
        let mut lineup = Self { operands, children, matches: Vec::new(), left: Default::default() };
        for index in 0..children[0].len().max(children[1].len()) {
            let present = children.map(|children| index < children.len());
            if present == [true; 2] && lineup.coincide([index; 2]) {
                lineup.matches.push([index; 2]);
            } else {
                (0..2).filter(|&side| present[side]).for_each(|side| lineup.left[side].push(index));
            }
        }
        if lineup.has_candidates() {
            lineup.match_by_place();
        }
        lineup
    }

    pub fn has_candidates(&self) -> bool {
        self.left.iter().all(|left| !left.is_empty())
    }

    /// Matches what it can of the rest, which have been edited or replaced.
    pub fn guess(&mut self, partners: &Partners<ShapeKey>) {
        self.match_partners(partners);
        if self.left[0] == self.left[1] {
            self.accept(self.left[0].iter().map(|&index| [index; 2]).collect());
        } else if self.left[0].len().saturating_mul(self.left[1].len()) <= MOST_TRIED_PAIRS {
            self.match_by_likeness();
        }
    }

    fn ball(&self, side: usize, index: usize) -> Ball {
        self.operands[side].placed_ball(&self.children[side][index])
    }

    fn coincide(&self, [i, j]: [usize; 2]) -> bool {
        let (a, b) = (self.ball(0, i), self.ball(1, j));
        let tshapes =
            [(0, i), (1, j)].map(|(s, index)| self.operands[s].tshape(&self.children[s][index]));
        let [first, second] = tshapes.map(|tshape| (tshape.kind, tshape.children.len()));
        // Editing a part can move each of its instances to where its neighbour was, so origins must agree too.
        let [p, q] = [(0, i), (1, j)]
            .map(|(s, index)| self.children[s][index].location().point(DVec3::ZERO));
        first == second && gap(a, b) <= slack(a) && p.distance(q) <= slack(Ball { centre: p, ..a })
    }

    fn accept(&mut self, found: Vec<[usize; 2]>) {
        for side in 0..2 {
            let taken = BTreeSet::from_iter(found.iter().map(|pair| pair[side]));
            self.left[side].retain(|index| !taken.contains(index));
        }
        self.matches.extend(found);
    }

    fn match_by_place(&mut self) {
        let key = |ball: Ball, shift: f64| {
            // An oblique direction keeps the members of a grid apart.
            let along = ball.centre.dot(DVec3::new(0.7243, 0.5381, 0.3119)) + 0.8573 * ball.radius;
            let bits = (along + shift).to_bits() as i64;
            if bits < 0 { bits ^ i64::MAX } else { bits }
        };
        let mut sorted =
            BTreeSet::from_iter(self.left[1].iter().map(|&j| (key(self.ball(1, j), 0.0), j)));
        let mut found = Vec::new();
        for &i in &self.left[0] {
            let ball = self.ball(0, i);
            let near = sorted.range((key(ball, -slack(ball)), 0)..).take(LOOK_ALIKES);
            let best = near.filter(|&&(_, j)| self.coincide([i, j])).min_by_key(|&&(_, j)| {
                (self.children[0][i].orientation() != self.children[1][j].orientation(), j)
            });
            if let Some(&entry) = best {
                sorted.remove(&entry);
                found.push([i, entry.1]);
            }
        }
        self.accept(found);
    }

    /// Matches uses of TShapes that are known to stand for each other.
    fn match_partners(&mut self, partners: &Partners<ShapeKey>) {
        let mut uses = FxHashMap::<ShapeKey, Vec<usize>>::default();
        for &j in self.left[1].iter().rev() {
            uses.entry(self.children[1][j].key()).or_default().push(j);
        }
        let found = self.left[0].iter().filter_map(|&i| {
            Some([i, uses.get_mut(partners.of(0, &self.children[0][i].key())?)?.pop()?])
        });
        self.accept(found.collect());
    }

    /// Matches those that lie in nearly the same place, the closest first.
    fn match_by_likeness(&mut self) {
        let mut candidates = Vec::new();
        for &i in &self.left[0] {
            for &j in &self.left[1] {
                let (a, b) = (self.ball(0, i), self.ball(1, j));
                if gap(a, b) <= 0.25 * (a.radius + b.radius) {
                    candidates.push((gap(a, b), [i, j]));
                }
            }
        }
        candidates.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut taken = BTreeSet::new();
        candidates.retain(|&(_, [i, j])| {
            !taken.contains(&(1, j)) && taken.insert((0, i)) && taken.insert((1, j))
        });
        self.accept(candidates.into_iter().map(|(_, pair)| pair).collect());
    }
}

fn gap(a: Ball, b: Ball) -> f64 {
    a.centre.distance(b.centre) + (a.radius - b.radius).abs()
}

/// What rounding can do to a ball. The caller's tolerance has no part in it: a wide one would confuse neighbours.
fn slack(ball: Ball) -> f64 {
    RELATIVE_ROUNDING * ball.reach_from(DVec3::ZERO) + ABSOLUTE_ROUNDING
}
