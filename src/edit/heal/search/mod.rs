//! Tracing the edges that close a wound.
//!
//! Each spoke is an unfinished edge, a front. A front ends by joining the front that comes the other way between the
//! same two surfaces, or on a third surface, where two new fronts start. The wound is closed when no front is left. A
//! ring has no spoke, so it is either filled or seeded with a pair of fronts. The cheapest move is always made first,
//! and the others are kept in the order of their regret, so that further closures can be had when one proves invalid.

mod fronts;
mod rings;

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

use glam::DVec3;

use super::route::{Hit, Route};
use super::wound::Wound;
use crate::edit::local::{Adjacency, Attempt, Failure};
use crate::geom::Interval;
use crate::geom::intersect::Branch;

/// How many times the search starts again from an earlier choice, at most.
const MAX_DIVES: usize = 48;

/// After weighing the moves of so many fronts the search does not start again, which bounds it on a large wound.
const MAX_WEIGHED: usize = 6000;

/// After this [effort](Wound::effort) on free-form surfaces, a few tenths of a second, it does not either.
const MAX_EFFORT: usize = 2_000_000;

/// How many times that effort a dive that is under way may reach.
const OVERDRAFT: usize = 6;

/// How many other moves are kept at each choice.
const ALTERNATIVES: usize = 3;

/// What passing a plausible end multiplies a cost by.
const OVERRUN: f64 = 3.0;

/// The cost of any move, as a share of the size of the wound, so that costs have ratios.
const BASE_COST: f64 = 1e-4;

/// The regret of any choice but the first, on top of the logarithm of the ratio of their costs.
const BASE_REGRET: f64 = 0.3;

/// The routes of a front, each with its hits.
type Routes<'w> = Rc<[(Route<'w>, Vec<Hit>)]>;

/// An edge that has yet to find its end.
#[derive(Debug)]
pub(super) struct Front<'w> {
    /// The neighbours on its left and right.
    pub sides: [usize; 2],
    /// In [`Search::nodes`].
    pub node: usize,
    pub origin: Origin<'w>,
    /// Worked out when they are first needed.
    routes: Option<Routes<'w>>,
}

#[derive(Clone, Debug)]
pub(super) enum Origin<'w> {
    /// In [`Wound::spokes`].
    Spoke(usize),
    /// A point amid an edge, and the way along it.
    Seed(Rc<Branch<'w>>, f64),
    /// A new vertex, which the edge may leave either way.
    Vertex,
}

/// A front with the end that it has found.
#[derive(Clone, Debug)]
pub(super) struct Segment<'w> {
    pub front: usize,
    /// The branch and the run along it; none if the front ends where it starts.
    pub path: Option<(Rc<Branch<'w>>, Interval)>,
    pub is_retreat: bool,
    pub node: usize,
    /// The front that it has joined.
    pub joined: Option<usize>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct State<'w> {
    open: Vec<usize>,
    pub segments: Vec<Segment<'w>>,
    /// The rings that have been filled or seeded, or that an edge has come near.
    settled: Vec<bool>,
}

#[derive(Clone, Debug)]
enum Move<'w> {
    Join { front: usize, route: Option<(usize, f64)>, other: usize },
    Hit { front: usize, route: usize, hit: Hit },
    Fill { ring: usize },
    Seed { ring: usize, sides: [usize; 2], branch: Rc<Branch<'w>>, t: f64, direction: f64 },
}

pub(super) struct Search<'w> {
    pub wound: &'w Wound,
    pub fronts: Vec<Front<'w>>,
    pub nodes: Vec<DVec3>,
    /// Choices that were passed over, and their order by regret.
    choices: Vec<Option<(Rc<State<'w>>, Option<Move<'w>>)>>,
    queue: BinaryHeap<Reverse<(u64, usize)>>,
    dives: usize,
    /// How often the moves of a front have been weighed.
    weighed: usize,
    /// How many fronts on free-form surfaces have been followed.
    marches: usize,
    /// The neighbours on either side of the front that the first dive could not end.
    dead_end: Option<[usize; 2]>,
}

impl<'w> Search<'w> {
    pub fn new(wound: &'w Wound) -> Self {
        let fronts = wound.spokes.iter().enumerate().map(|(index, spoke)| Front {
            sides: spoke.faces.map(|face| wound.neighbour_of(face)),
            node: index,
            origin: Origin::Spoke(index),
            routes: None,
        });
        let start = State {
            open: Vec::from_iter(0..wound.spokes.len()),
            segments: Vec::new(),
            settled: vec![false; wound.rings.len()],
        };
        Self {
            wound,
            fronts: fronts.collect(),
            nodes: wound.spokes.iter().map(|spoke| spoke.piece.at(1.0).point).collect(),
            choices: vec![Some((Rc::new(start), None))],
            queue: BinaryHeap::from([Reverse((0, 0))]),
            dives: 0,
            weighed: 0,
            marches: 0,
            dead_end: None,
        }
    }

    /// The next most plausible way to end every front.
    pub fn next_closure(&mut self) -> Attempt<Option<State<'w>>> {
        while (self.dives == 0 || !self.is_spent())
            && let Some(Reverse((regret, index))) = self.queue.pop()
        {
            self.dives += 1;
            let Some((state, first)) = self.choices[index].take() else { continue };
            let mut state = State::clone(&state);
            first.into_iter().for_each(|first| self.make(&mut state, first));
            if let Some(closed) = self.dive(state, f64::from_bits(regret))? {
                return Ok(Some(closed));
            }
        }
        Ok(None)
    }

    /// Why there is no closure.
    pub fn failure(&self, adjacency: &Adjacency) -> Failure {
        let face =
            |neighbour: usize| &*adjacency.faces[self.wound.neighbours[neighbour].faces[0].0];
        if self.is_spent() || self.marches >= self.most_segments() {
            return Failure::new(
                "the search found no way for {} and the other neighbours to meet",
                [face(0)],
            );
        }
        match (self.dead_end, self.wound.rings.iter().min_by_key(|ring| ring.is_hole)) {
            (Some(sides), _) => {
                Failure::new("no other face ends the edge between {} and {}", sides.map(face))
            }
            (_, Some(ring)) => {
                Failure::new("{} meets no other face when it is extended", [face(ring.neighbour)])
            }
            _ => Failure::new("no face is left", []),
        }
    }

    fn is_spent(&self) -> bool {
        self.dives >= MAX_DIVES || self.weighed >= MAX_WEIGHED || self.wound.effort() >= MAX_EFFORT
    }

    /// How much has been searched, where 1 is as much as may be before the last dive.
    pub fn work(&self) -> f64 {
        self.weighed as f64 / MAX_WEIGHED as f64 + self.wound.effort() as f64 / MAX_EFFORT as f64
    }

    fn is_overdrawn(&self) -> bool {
        self.wound.effort() >= OVERDRAFT * MAX_EFFORT
    }

    /// By Euler's formula, the edges that are needed are a few for each edge of the rim.
    fn most_segments(&self) -> usize {
        3 * self.wound.rim.len() + 8
    }

    fn dive(&mut self, mut state: State<'w>, regret: f64) -> Attempt<Option<State<'w>>> {
        let most = self.most_segments();
        while state.segments.len() < most && self.marches < most && !self.is_overdrawn() {
            self.weighed += state.open.len();
            let mut moves = match state.open.is_empty() {
                false => self.front_moves(&state)?,
                true => match self.unsettled_ring(&state) {
                    Some(ring) => self.ring_moves(ring),
                    None => return Ok(Some(state)),
                },
            }
            .into_iter();
            let Some((least, best)) = moves.next() else { break };
            let mut shared = None;
            for (cost, other) in moves.take(ALTERNATIVES) {
                // Positive numbers are ordered as their bits are.
                let regret = regret + BASE_REGRET + libm::log(cost / least).max(0.0);
                self.queue.push(Reverse((regret.to_bits(), self.choices.len())));
                self.choices.push(Some((
                    Rc::clone(shared.get_or_insert_with(|| Rc::new(state.clone()))),
                    Some(other),
                )));
            }
            self.make(&mut state, best);
        }
        self.dead_end = self.dead_end.or(state.open.first().map(|&front| self.fronts[front].sides));
        Ok(None)
    }

    fn add_front(&mut self, state: &mut State<'w>, sides: [usize; 2], origin: Origin<'w>) {
        state.open.push(self.fronts.len());
        self.fronts.push(Front { sides, node: self.nodes.len() - 1, origin, routes: None });
    }

    fn make(&mut self, state: &mut State<'w>, chosen: Move<'w>) {
        let (front, route, node, joined) = match chosen {
            Move::Fill { ring } => return state.settled[ring] = true,
            Move::Seed { ring, sides: [left, right], branch, t, direction } => {
                state.settled[ring] = true;
                self.nodes.push(branch.point(t));
                self.add_front(state, [left, right], Origin::Seed(branch.clone(), direction));
                return self.add_front(state, [right, left], Origin::Seed(branch, -direction));
            }
            Move::Join { front, route, other } => {
                (front, route, self.fronts[other].node, Some(other))
            }
            Move::Hit { front, route, hit } => {
                let [left, right] = self.fronts[front].sides;
                self.nodes.push(hit.point);
                self.add_front(state, [left, hit.neighbour], Origin::Vertex);
                self.add_front(state, [hit.neighbour, right], Origin::Vertex);
                (front, Some((route, hit.t)), self.nodes.len() - 1, None)
            }
        };
        state.open.retain(|&open| open != front && Some(open) != joined);
        let route =
            route.and_then(|(index, t)| Some((&self.fronts[front].routes.as_ref()?[index].0, t)));
        let path =
            route.map(|(route, t)| (route.branch.clone(), Interval::new(route.run.first, t)));
        let path = path.filter(|(branch, run)| {
            !self.is_at(self.fronts[front].node, branch.point(run.at(0.5)))
        });
        for (branch, run) in path.iter() {
            for side in self.fronts[front].sides {
                let nearest = self.wound.nearest(side, branch.roughly(run.at(0.5)).0);
                nearest
                    .rim
                    .and_then(|rim| self.wound.rim[rim].ring)
                    .into_iter()
                    .for_each(|ring| state.settled[ring] = true);
            }
        }
        let is_retreat = route.is_some_and(|(route, _)| route.is_retreat);
        state.segments.push(Segment { front, path, is_retreat, node, joined });
    }

    fn is_at(&self, node: usize, point: DVec3) -> bool {
        self.nodes[node].distance(point) <= self.wound.region.tolerance
    }
}
