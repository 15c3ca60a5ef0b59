//! Pairing up free edges where more than two faces meet, so that the shells enclose cells.

use std::f64::consts::{PI, TAU};

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::matching::Match;
use super::pairing::Pairing;
use crate::topo::Model;

/// Faces that meet at a smaller angle lie on each other.
const LEAST_ANGLE: f64 = 1e-3;

/// A match, as one of its free edges sees it.
#[derive(Clone, Copy)]
struct Offer {
    candidate: Match,
    other: usize,
    /// From this free edge's face to the other's, turning through the back of this one; `None` if they lie on each other.
    angle: Option<f64>,
}

/// A free edge, and whether the cell lies behind its face rather than in front.
type Lead = (usize, bool);

struct Growth<'p> {
    pairing: &'p mut Pairing,
    offers: IndexMap<usize, Vec<Offer>, FxBuildHasher>,
    /// Each free edge's sheet before any of these matches is sewn, and whether its face is upside down there.
    places: FxHashMap<usize, (usize, bool)>,
    /// The free edges of the sheets that no cell has reached yet.
    waiting: FxHashMap<usize, Vec<usize>>,
    /// Faces that lie on those of a finished cell, and so bound the next.
    twins: Vec<Lead>,
}

/// Sews within a sheet where that can be done. Then cells grow, each face taking its nearest neighbour on the inside.
pub(super) fn settle(model: &Model, pairing: &mut Pairing, contested: &[Match]) {
    let mut growth = Growth::new(model, pairing, contested);
    for offer in growth.offers.values().flatten().filter(|offer| offer.angle.is_some()) {
        if growth.pairing.agrees(&offer.candidate) == Some(true) {
            growth.pairing.sew(offer.candidate);
        }
    }
    for seed in growth.seeds() {
        growth.grow(seed);
        while let Some(twin) = growth.twins.pop() {
            growth.grow(twin);
        }
    }
    contested.iter().for_each(|&candidate| _ = pairing.sew(candidate));
}

impl<'p> Growth<'p> {
    fn new(model: &Model, pairing: &'p mut Pairing, contested: &[Match]) -> Self {
        let mut offers = IndexMap::<usize, Vec<Offer>, FxBuildHasher>::default();
        for &candidate in contested {
            let [a, b] = candidate.free_edges.map(|free| &pairing.free_edges[free]);
            let curve = a.curve(model);
            let middle = curve.point(curve.range().at(0.5));
            let frames = [a, b].map(|free| free.normal_and_inward(model, middle));
            for (this, other) in [(0, 1), (1, 0)] {
                let angle =
                    frames[this].zip(frames[other]).map_or(PI, |((normal, inward), (_, to))| {
                        libm::atan2(-normal.dot(to), inward.dot(to))
                    });
                let angle = (angle.abs() > LEAST_ANGLE).then(|| angle.rem_euclid(TAU));
                let offer = Offer { candidate, other: candidate.free_edges[other], angle };
                offers.entry(candidate.free_edges[this]).or_default().push(offer);
            }
        }
        let (mut places, mut waiting) = (FxHashMap::default(), FxHashMap::<_, Vec<_>>::default());
        for &free in offers.keys() {
            let place = pairing.sheets.place(pairing.free_edges[free].used.face);
            places.insert(free, place);
            waiting.entry(place.0).or_default().push(free);
        }
        Self { pairing, offers, places, waiting, twins: Vec::new() }
    }

    /// Where to start, the surest first: a doubled face has a cell on either side; a face may be oriented rightly; and
    /// failing that, the narrowest wedge is likely to be inside.
    fn seeds(&self) -> Vec<Lead> {
        let rank = |(&free, offers): (&usize, &Vec<Offer>)| {
            let angles = || offers.iter().filter_map(|offer| offer.angle);
            let encloses = |offer: &Offer| {
                offer.angle.is_some_and(|angle| angle <= PI)
                    && !self.pairing.needs_turn(&offer.candidate)
            };
            if angles().count() < offers.len() {
                (0, (free, true))
            } else if offers.iter().any(encloses) {
                (1, (free, true))
            } else {
                (2, (free, angles().fold(TAU, f64::min) + angles().fold(0.0, f64::max) <= TAU))
            }
        };
        let mut seeds: Vec<_> = self.offers.iter().map(rank).collect();
        seeds.sort_by_key(|(rank, _)| *rank);
        seeds.into_iter().map(|(_, lead)| lead).collect()
    }

    fn grow(&mut self, seed: Lead) {
        let mut leads = vec![seed];
        while let Some((lead, is_behind)) = leads.pop() {
            let (sheet, is_turned) = self.places[&lead];
            for free in self.waiting.remove(&sheet).into_iter().flatten() {
                leads.extend(self.extend(free, is_behind ^ is_turned ^ self.places[&free].1));
            }
        }
    }

    /// Sews the free edge to a face of its own sheet, or else to the first that it meets on turning into the cell.
    fn extend(&mut self, free: usize, is_behind: bool) -> Option<Lead> {
        let mut choices = Vec::new();
        for &Offer { candidate, other, angle } in &self.offers[&free] {
            // This holds for a twin too: if it needs no turn it faces the other way, and its cell is on the other side.
            let onward = (other, is_behind ^ self.pairing.needs_turn(&candidate));
            let Some(angle) = angle else {
                self.twins.push(onward);
                continue;
            };
            let is_stranger = self.pairing.agrees(&candidate).is_none();
            choices.push((
                is_stranger,
                if is_behind { angle } else { TAU - angle },
                candidate,
                onward,
            ));
        }
        choices.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
        choices.into_iter().find(|choice| self.pairing.sew(choice.2)).map(|choice| choice.3)
    }
}
