//! Tracing the edges that close a wound.
//!
//! Each spoke is an unfinished edge, a front. A front ends by joining the front that comes the other way between the
//! same two surfaces, or on a third surface, where two new fronts start. The wound is closed when no front is left. A
//! ring has no spoke, so it is either filled or seeded with a pair of fronts. The cheapest move is always made first,
//! and the others are kept in the order of their regret, so that further closures can be had when one proves invalid.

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

/// How many other moves are kept at each choice.
const ALTERNATIVES: usize = 3;

/// What passing a plausible end multiplies a cost by.
const OVERRUN: f64 = 3.0;

/// The cost of any move, as a share of the size of the wound, so that costs have ratios.
const BASE_COST: f64 = 1e-4;

/// The regret of any choice but the first, on top of the logarithm of the ratio of their costs.
const BASE_REGRET: f64 = 0.3;

/// An edge that has yet to find its end.
#[derive(Debug)]
pub(super) struct Front<'w> {
    /// The neighbours on its left and right.
    pub sides: [usize; 2],
    /// In [`Search::nodes`].
    pub node: usize,
    pub origin: Origin<'w>,
    /// Worked out when they are first needed.
    routes: Option<Vec<(Route<'w>, Vec<Hit>)>>,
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
            dead_end: None,
        }
    }

    /// The next most plausible way to end every front.
    pub fn next_closure(&mut self) -> Attempt<Option<State<'w>>> {
        while self.dives < MAX_DIVES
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

    fn dive(&mut self, mut state: State<'w>, regret: f64) -> Attempt<Option<State<'w>>> {
        // By Euler's formula, the edges that are needed are a few for each edge of the rim.
        let most = 3 * self.wound.rim.len() + 8;
        while state.segments.len() < most {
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

    /// The moves of the front that has the cheapest one, in the order of their cost. Spokes go first, since their curves
    /// are known even where their surfaces are tangent.
    fn front_moves(&mut self, state: &State<'w>) -> Attempt<Vec<(f64, Move<'w>)>> {
        for &front in &state.open {
            let is_back = |other: &usize| {
                let origins = [front, *other].map(|front| &self.fronts[front].origin);
                matches!(origins, [Origin::Vertex, Origin::Vertex])
                    && self.is_at(self.fronts[front].node, self.nodes[self.fronts[*other].node])
            };
            if let Some(other) = self.opposite(state, front).find(is_back) {
                return Ok(vec![(1.0, Move::Join { front, route: None, other })]);
            }
        }
        let (spokes, others): (Vec<usize>, Vec<usize>) = state
            .open
            .iter()
            .partition(|&&front| matches!(self.fronts[front].origin, Origin::Spoke(_)));
        for fronts in [spokes, others] {
            let mut best: Vec<(f64, Move<'w>)> = Vec::new();
            for front in fronts {
                self.find_routes(front)?;
                let moves = self.moves_of(state, front);
                if moves
                    .first()
                    .is_some_and(|first| best.first().is_none_or(|best| first.0 < best.0))
                {
                    best = moves;
                }
            }
            if !best.is_empty() {
                return Ok(best);
            }
        }
        Ok(Vec::new())
    }

    /// The open fronts between the same neighbours that run the other way.
    fn opposite<'a>(
        &'a self,
        state: &'a State<'w>,
        front: usize,
    ) -> impl Iterator<Item = usize> + 'a {
        let [left, right] = self.fronts[front].sides;
        state.open.iter().copied().filter(move |&other| self.fronts[other].sides == [right, left])
    }

    fn find_routes(&mut self, front: usize) -> Attempt<()> {
        let (wound, Front { sides, node, origin, routes }) = (self.wound, &mut self.fronts[front]);
        if routes.is_some() {
            return Ok(());
        }
        let (pair, start) = (sides.map(|side| wound.surface(side)), self.nodes[*node]);
        let onward = |branch: Rc<Branch<'w>>, direction: f64| {
            let t = branch.closest(start).parameter();
            Route::new(wound, *sides, branch, t, direction, None)
        };
        let found = match origin {
            Origin::Spoke(index) => {
                let piece = &wound.spokes[*index].piece;
                let branch = piece.prolonged(pair, wound.region)?;
                let direction = branch
                    .roughly(branch.closest(start).parameter())
                    .1
                    .dot(piece.at(1.0).tangent)
                    .signum();
                let (own, run) = (Rc::new(piece.branch(wound.region.reach)), piece.run);
                let retreat = Route::new(
                    wound,
                    *sides,
                    own,
                    run.last,
                    -run.length().signum(),
                    Some(run.first),
                );
                vec![onward(Rc::new(branch), direction), retreat]
            }
            Origin::Seed(branch, direction) => vec![onward(branch.clone(), *direction)],
            Origin::Vertex => {
                let branches = Branch::near(pair, start, wound.region).into_iter();
                let passing = branches.filter(|branch| {
                    branch.closest(start).distance() <= 2.0 * wound.region.tolerance
                });
                passing
                    .map(Rc::new)
                    .flat_map(|branch| {
                        [1.0, -1.0].map(|direction| onward(branch.clone(), direction))
                    })
                    .collect()
            }
        };
        *routes = Some(
            found
                .into_iter()
                .map(|route| {
                    let hits = route.hits(wound);
                    (route, hits)
                })
                .collect(),
        );
        Ok(())
    }

    /// The direction in which a front must leave its node, if that is known.
    fn heading(&self, front: usize) -> Option<DVec3> {
        match &self.fronts[front].origin {
            Origin::Spoke(index) => Some(self.wound.spokes[*index].piece.at(1.0).tangent),
            Origin::Seed(branch, direction) => Some(
                branch.roughly(branch.closest(self.nodes[self.fronts[front].node]).parameter()).1
                    * *direction,
            ),
            Origin::Vertex => None,
        }
    }

    fn moves_of(&self, state: &State<'w>, front: usize) -> Vec<(f64, Move<'w>)> {
        let (wound, Front { origin, node, routes, .. }) = (self.wound, &self.fronts[front]);
        let (base, mut moves) = (BASE_COST * wound.region.size, Vec::new());
        for (index, (route, hits)) in routes.iter().flatten().enumerate() {
            let mut ends = Vec::new();
            for other in self.opposite(state, front) {
                let target = self.nodes[self.fronts[other].node];
                let leaves = matches!(origin, Origin::Seed(..)) || route.is_retreat;
                let Some(t) = route.locate(target, wound.region.tolerance, leaves) else {
                    continue;
                };
                let arrival = route.branch.roughly(t).1 * route.direction();
                // Two spokes that overlap would be cut back past each other.
                if self
                    .heading(other)
                    .is_none_or(|heading| !route.is_retreat && heading.dot(arrival) < 0.0)
                {
                    ends.push((
                        t,
                        target,
                        route.cost(wound, t, target),
                        Move::Join { front, route: Some((index, t)), other },
                    ));
                }
            }
            let joins = ends.len();
            for &hit in hits {
                let is_join = ends[..joins]
                    .iter()
                    .any(|end| end.1.distance(hit.point) <= 2.0 * wound.region.tolerance);
                let stays = self.is_at(*node, hit.point);
                if !is_join && !(stays && index > 0) && self.is_progress(state, front, &hit) {
                    // A vertex of more than three faces is rarer than an edge that leaves it.
                    let factor =
                        if stays && matches!(origin, Origin::Vertex) { OVERRUN } else { 1.0 };
                    ends.push((
                        hit.t,
                        hit.point,
                        hit.cost * factor,
                        Move::Hit { front, route: index, hit },
                    ));
                }
            }
            for (t, point, cost, end) in &ends {
                let is_overrun = ends.iter().any(|(earlier, place, less, _)| {
                    (t - earlier) * route.direction() > 0.0
                        && *less <= 2.0 * cost
                        && place.distance(*point) > 2.0 * wound.region.tolerance
                        && !self.is_at(*node, *place)
                });
                moves.push((base + cost * if is_overrun { OVERRUN } else { 1.0 }, end.clone()));
            }
        }
        moves.sort_by(|a, b| a.0.total_cmp(&b.0));
        moves
    }

    /// Whether a hit brings a new face to its place, or starts a front that another one there can join.
    fn is_progress(&self, state: &State<'w>, front: usize, hit: &Hit) -> bool {
        let is_here = |front: &&Front<'w>| {
            matches!(front.origin, Origin::Vertex) && self.is_at(front.node, hit.point)
        };
        let ended = state
            .segments
            .iter()
            .flat_map(|segment| [Some(segment.front), segment.joined])
            .flatten();
        let mut here = ended
            .chain(state.open.iter().copied())
            .map(|front| &self.fronts[front])
            .filter(is_here);
        if !here.any(|other| other.sides.contains(&hit.neighbour)) {
            return true;
        }
        let [left, right] = self.fronts[front].sides;
        let mut open = state.open.iter().map(|&front| &self.fronts[front]).filter(is_here);
        open.any(|other| {
            other.sides == [hit.neighbour, left] || other.sides == [right, hit.neighbour]
        })
    }

    /// Holes come last, since the edges of other rings may yet reach them.
    fn unsettled_ring(&self, state: &State<'w>) -> Option<usize> {
        let unsettled = (0..self.wound.rings.len()).filter(|&ring| !state.settled[ring]);
        unsettled.min_by_key(|&ring| self.wound.rings[ring].is_hole)
    }

    /// Filling the ring, and seeding an edge between its surface and each of those that are nearest across the wound.
    fn ring_moves(&self, ring: usize) -> Vec<(f64, Move<'w>)> {
        let (wound, own) = (self.wound, &self.wound.rings[ring]);
        let length = |&rim: &usize| {
            wound.rim[rim]
                .points
                .windows(2)
                .map(|pair| pair[0].point.distance(pair[1].point))
                .sum::<f64>()
        };
        let longest = own
            .rim
            .iter()
            .max_by(|a, b| length(a).total_cmp(&length(b)))
            .copied()
            .unwrap_or_default();
        let from = &wound.rim[longest];
        let middle = (from.points.len() - 1) / 2;
        let (point, tangent) = (
            from.points[middle].point.midpoint(from.points[middle + 1].point),
            from.points[middle].tangent,
        );
        let others = (0..wound.rim.len()).filter(|&rim| wound.rim[rim].ring != Some(ring));
        let mut across = Vec::from_iter(others.map(|rim| {
            let nearest = wound.nearest_on(rim, point);
            let detour = if wound.rim[rim].removed == from.removed { 1.0 } else { OVERRUN };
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
