//! The ways that an unfinished edge can go, and how plausible each is.
//!
//! The edges that close a wound stay near the rims of their two faces and run as those do, and an edge ends on a third
//! face near that face's rim. So a cost is a distance from rims.

use std::rc::Rc;

use glam::DVec3;

use super::wound::Wound;
use crate::geom::Interval;
use crate::geom::intersect::{Branch, CurvePoint, flatten};

/// How many stations span the size of the wound, at least.
const STATIONS: f64 = 12.0;

/// How much further from the start each station may be than the last.
const SPREAD: f64 = 1.3;

/// The most stations on a route before it is flattened.
const MAX_STATIONS: usize = 96;

/// What ending on a face without a rim multiplies a cost by.
const CORNER: f64 = 2.0;

/// How many of the cheapest hits of a route are kept.
const MAX_HITS: usize = 10;

/// One direction along a branch, from where an edge has got to.
#[derive(Debug)]
pub(super) struct Route<'w> {
    pub branch: Rc<Branch<'w>>,
    /// From the start to as far as it goes.
    pub run: Interval,
    /// Whether it leads back along a spoke, which is then cut short.
    pub is_retreat: bool,
    sides: [usize; 2],
    stations: Vec<CurvePoint>,
    /// For each station, the furthest that the route has been from the rims, and how well it has run with them.
    costs: Vec<Progress>,
}

#[derive(Clone, Copy, Debug, Default)]
struct Progress {
    furthest: f64,
    length: f64,
    /// The length, weighted by the cosine of the angle to the rims.
    aligned: f64,
}

/// A place on a route where it meets a third neighbour.
#[derive(Clone, Copy, Debug)]
pub(super) struct Hit {
    pub neighbour: usize,
    pub t: f64,
    pub point: DVec3,
    pub cost: f64,
}

impl<'w> Route<'w> {
    /// From `start` with or against the branch, by the sign of `direction`, until `stop` or the end of the branch.
    pub fn new(
        wound: &Wound,
        sides: [usize; 2],
        branch: Rc<Branch<'w>>,
        start: f64,
        direction: f64,
        stop: Option<f64>,
    ) -> Self {
        let range = branch.range();
        let natural = branch
            .period()
            .map_or(if direction > 0.0 { range.last } else { range.first }, |period| {
                start + period * direction
            });
        let mut route = Self {
            run: Interval::new(start, stop.unwrap_or(natural)),
            branch,
            is_retreat: stop.is_some(),
            sides,
            stations: Vec::new(),
            costs: Vec::new(),
        };
        let (mut breaks, mut travelled) = (vec![start], 0.0);
        while breaks.len() < MAX_STATIONS
            && (route.run.last - breaks[breaks.len() - 1]) * direction > 0.0
        {
            let t = breaks[breaks.len() - 1];
            let length = (wound.region.size / STATIONS)
                .max((travelled - wound.region.size) * (SPREAD - 1.0));
            let step =
                (length / route.branch.roughly(t).1.length()).min(route.run.length().abs() / 4.0);
            breaks.push(if step < (route.run.last - t).abs() {
                t + step * direction
            } else {
                route.run.last
            });
            travelled += length;
        }
        let mut progress = Progress::default();
        for station in flatten(|t| route.branch.roughly(t), &breaks) {
            let chord =
                route.stations.last().map_or(0.0, |last| last.point.distance(station.point));
            progress =
                route.advanced(wound, progress, station.point, station.tangent * direction, chord);
            route.stations.push(station);
            route.costs.push(progress);
            if progress.furthest > wound.stray() {
                break;
            }
        }
        route.run.last = route.stations[route.stations.len() - 1].t;
        route
    }

    fn advanced(
        &self,
        wound: &Wound,
        so_far: Progress,
        point: DVec3,
        tangent: DVec3,
        chord: f64,
    ) -> Progress {
        let [left, right] = self.sides.map(|side| wound.nearest(side, point));
        Progress {
            furthest: so_far.furthest.max(left.distance + right.distance),
            length: so_far.length + chord,
            aligned: so_far.aligned + chord * tangent.dot(left.tangent - right.tangent) / 2.0,
        }
    }

    pub fn direction(&self) -> f64 {
        self.run.length().signum()
    }

    /// The cost of going as far as `t`.
    pub fn cost(&self, wound: &Wound, t: f64, point: DVec3) -> f64 {
        let passed = self
            .stations
            .partition_point(|station| (t - station.t) * self.direction() >= 0.0)
            .max(1)
            - 1;
        let chord = self.stations[passed].point.distance(point);
        let tangent = self.stations[passed].tangent * self.direction();
        let Progress { furthest, length, aligned } =
            self.advanced(wound, self.costs[passed], point, tangent, chord);
        let alignment = if self.is_retreat || length <= wound.region.tolerance {
            0.0
        } else {
            aligned / length
        };
        furthest * (2.0 - alignment)
    }

    /// Where the route passes through a point. On a closed branch the start counts as the end, if `leaves`.
    pub fn locate(&self, target: DVec3, tolerance: f64, leaves: bool) -> Option<f64> {
        let is_near = |pair: &[CurvePoint]| {
            let reach = pair[0].point.distance(pair[1].point) + 2.0 * tolerance;
            pair.iter().any(|station| station.point.distance(target) <= reach)
        };
        if !leaves && self.stations[0].point.distance(target) <= tolerance {
            return Some(self.run.first);
        }
        if !self.stations.windows(2).any(is_near) {
            return None;
        }
        let closest = self.branch.closest(target);
        let slack = tolerance / self.branch.roughly(closest.parameter()).1.length();
        let middle = self
            .branch
            .period()
            .map_or(0.0, |period| self.run.first + (period / 2.0 + slack) * self.direction());
        let t = self.branch.nearest_turn(closest.parameter(), middle);
        let along = (t - self.run.first) * self.direction();
        (closest.distance() <= tolerance && along > 0.0 && along <= self.run.length().abs() + slack)
            .then_some(t)
    }

    /// The likeliest places where the route meets another neighbour.
    pub fn hits(&self, wound: &Wound) -> Vec<Hit> {
        let mut hits = Vec::new();
        if self.stations.len() < 2 {
            return hits;
        }
        let tolerance = wound.region.tolerance;
        for neighbour in
            (0..wound.neighbours.len()).filter(|neighbour| !self.sides.contains(neighbour))
        {
            let surface = wound.surface(neighbour);
            for hit in self.branch.piercings(&self.stations, surface, tolerance) {
                let cost = self.cost(wound, hit.parameter, hit.point)
                    + 2.0 * wound.nearest(neighbour, hit.point).distance;
                // A face that touches the wound only at a vertex seldom grows.
                let cost =
                    if wound.neighbours[neighbour].rim.is_empty() { CORNER * cost } else { cost };
                hits.push(Hit { neighbour, t: hit.parameter, point: hit.point, cost });
            }
        }
        hits.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        hits.truncate(MAX_HITS);
        hits
    }
}
