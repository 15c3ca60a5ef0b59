//! The moves that are open to a front.

use std::rc::Rc;

use glam::DVec3;

use super::{BASE_COST, Front, Move, OVERRUN, Origin, Search, State};
use crate::edit::heal::route::{Hit, Route};
use crate::edit::local::Attempt;
use crate::geom::intersect::Branch;

impl<'w> Search<'w> {
    /// The moves of the front that has the cheapest one, in the order of their cost. Spokes go first, since their curves
    /// are known even where their surfaces are tangent.
    pub(super) fn front_moves(&mut self, state: &State<'w>) -> Attempt<Vec<(f64, Move<'w>)>> {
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
                if self.is_overdrawn() {
                    return Ok(Vec::new());
                }
                self.find_routes(front)?;
                if best.first().is_some_and(|best| best.0 <= self.least_cost(state, front)) {
                    continue;
                }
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

    /// A bound under the costs of a front's moves that is quick to find.
    fn least_cost(&self, state: &State<'w>, front: usize) -> f64 {
        if self.opposite(state, front).next().is_some() {
            return 0.0;
        }
        let routes = self.fronts[front].routes.iter().flat_map(|routes| routes.iter());
        let hits = routes.filter_map(|(_, hits)| hits.first());
        BASE_COST * self.wound.region.size + hits.map(|hit| hit.cost).fold(f64::INFINITY, f64::min)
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
        if self.fronts[front].routes.is_some() {
            return Ok(());
        }
        // Another dive may have been here.
        let Front { sides, node, origin, .. } = &self.fronts[front];
        let is_twin = |other: &&Front<'w>| {
            other.sides == *sides
                && matches!([origin, &other.origin], [Origin::Vertex, Origin::Vertex])
                && self.nodes[other.node] == self.nodes[*node]
        };
        let known = self.fronts.iter().filter(is_twin).find_map(|twin| twin.routes.clone());
        let (wound, Front { sides, node, origin, routes }) = (self.wound, &mut self.fronts[front]);
        if known.is_some() {
            *routes = known;
            return Ok(());
        }
        let (pair, start) = (sides.map(|side| wound.surface(side)), self.nodes[*node]);
        self.marches += usize::from(!pair.iter().all(|surface| surface.is_elementary()));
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
        for (index, (route, hits)) in routes.iter().flat_map(|routes| routes.iter()).enumerate() {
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
                if !is_join && (!stays || index == 0) && self.is_progress(state, front, &hit) {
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
}
