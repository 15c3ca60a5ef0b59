//! What to do about a boundary whose polylines cross, or enclose the wrong thing.
//!
//! Mostly the polylines are too coarse, and finer ones are asked for. Where the pcurves themselves cross, as they may
//! within their tolerance, nodes are moved on the chart alone. Their points stay, so the mesh still meets its
//! neighbours.

use glam::DVec2;

use super::Reason;
use super::boundary::{Boundary, Source};
use super::chart::{Chart, EXTENT, Projection};
use super::plan::FacePlan;
use super::polyline::Polyline;
use crate::geom::distance_to_segment;

/// The share of the chart by which crossing sides are first moved apart.
const FIRST_PUSH: f64 = 1e-9;
/// The share by which they are moved at most.
const LARGEST_PUSH: f64 = 0.02;

/// A boundary on its chart.
pub(super) struct ChartedBoundary<'a> {
    pub face: &'a FacePlan<'a>,
    pub lines: &'a [Result<Polyline, Reason>],
    pub boundary: &'a Boundary,
    pub projection: &'a Projection,
    pub places: Vec<DVec2>,
}

impl ChartedBoundary<'_> {
    fn ends(&self, side: usize) -> [DVec2; 2] {
        self.boundary.sides[side].nodes.map(|node| self.places[node as usize])
    }

    fn distance(&self, place: DVec2, side: usize) -> f64 {
        let [from, to] = self.ends(side);
        distance_to_segment(place, from, to)
    }

    /// How far the pcurve leaves a side.
    fn bulge(&self, side: usize) -> f64 {
        let Some([used, segment]) = self.boundary.sides[side].source else { return 0.0 };
        let used = &self.face.uses[used as usize];
        let Ok(line) = &self.lines[used.index] else { return 0.0 };
        let [from, to] = [0, 1].map(|end| line.parameters[segment as usize + end]);
        let off = |part: f64| {
            self.distance(self.projection.place(used.uv(from + part * (to - from))), side)
        };
        off(0.3).max(off(0.7))
    }

    /// Of each pair, the side that bulges more. Halving both would keep the sides of a cusp crossing for ever.
    pub fn culprits(&self, pairs: &[[usize; 2]]) -> Vec<usize> {
        pairs.iter().map(|&[a, b]| if self.bulge(a) >= self.bulge(b) { a } else { b }).collect()
    }

    /// Those of the sides that halving would bring closer to their pcurves.
    pub fn coarse(&self, sides: impl IntoIterator<Item = usize>) -> Vec<Source> {
        const ROUNDING: f64 = 4.0;
        let bulging = sides.into_iter().filter(|&side| self.bulge(side) > ROUNDING);
        bulging.filter_map(|side| self.boundary.sides[side].source).collect()
    }

    /// The loops that have the face on their right.
    pub fn backward_loops(&self, chart: &Chart) -> Vec<usize> {
        let is_backward = |&index: &usize| {
            let mut sides = self.boundary.sides[self.boundary.loops[index].clone()].iter();
            sides.find_map(|side| chart.is_backward(side.nodes)).unwrap_or(true)
        };
        (0..self.boundary.loops.len()).filter(is_backward).collect()
    }

    /// The sides whose coarseness may be why loops are backward: a thin loop that its chords turn inside out, or a
    /// chord that passes on the wrong side of a whole hole.
    pub fn misleading_sides(&self, backward: &[usize]) -> Vec<usize> {
        const MAX_LOOPS: usize = 64;
        let bulges: Vec<_> = (0..self.boundary.sides.len()).map(|side| self.bulge(side)).collect();
        let mut suspects = Vec::new();
        for sides in
            backward.iter().take(MAX_LOOPS).map(|&index| self.boundary.loops[index].clone())
        {
            let (mut area, mut doubt) = (0.0, 0.0);
            let first = self.places[sides.start];
            for side in sides.clone() {
                let [from, to] = self.ends(side);
                area += 0.5 * (from - first).perp_dot(to - first);
                doubt += bulges[side] * from.distance(to);
            }
            if f64::abs(area) <= doubt {
                suspects.extend(sides.clone());
            }
            let others = (0..bulges.len()).filter(|side| !sides.contains(side));
            suspects.extend(others.filter(|&side| self.distance(first, side) < 1.5 * bulges[side]));
        }
        suspects
    }

    /// Moves places until the boundary can be triangulated.
    pub fn resolve_crossings(
        &mut self,
        mut pairs: Vec<[usize; 2]>,
        room: usize,
    ) -> Result<Chart, Reason> {
        const ATTEMPTS: usize = 40;
        let mut push = FIRST_PUSH * EXTENT;
        for _ in 0..ATTEMPTS {
            let mut crossing = pairs.into_flattened();
            crossing.sort_unstable();
            crossing.dedup();
            if !self.untwist(&crossing) {
                push *= 3.0;
                if push > LARGEST_PUSH * EXTENT {
                    break;
                }
                self.push_apart(&crossing, push);
            }
            match Chart::new(self.boundary, &self.places, room) {
                Ok(chart) => return Ok(chart),
                Err(left) => pairs = left,
            }
        }
        Err(Reason::CrossingWires)
    }

    /// Undoes the small curls of each loop, by giving the nodes between two crossing sides their places in reverse.
    fn untwist(&mut self, crossing: &[usize]) -> bool {
        const REACH: usize = 256;
        let mut has_changed = false;
        for &first in crossing {
            let loops = &self.boundary.loops;
            let sides = loops[loops.partition_point(|sides| sides.end <= first)].clone();
            let after = |steps: usize| sides.start + (first - sides.start + steps) % sides.len();
            let crosses = |&steps: &usize| cross(self.ends(first), self.ends(after(steps)));
            let Some(steps) = (2..=REACH.min(sides.len() / 2)).find(crosses) else { continue };
            if self.is_slight((0..=steps + 1).map(after)) {
                (0..steps / 2).for_each(|at| self.places.swap(after(1 + at), after(steps - at)));
                has_changed = true;
            }
        }
        has_changed
    }

    /// Whether a curl is lost in the deflection or tolerance. The first and last of its nodes lie beyond the crossing.
    fn is_slight(&self, nodes: impl Iterator<Item = usize>) -> bool {
        let points: Vec<_> = nodes.map(|node| self.boundary.nodes[node].point).collect();
        let (curl, beyond) = (&points[1..points.len() - 1], [points[0], points[points.len() - 1]]);
        let last = curl[curl.len() - 1];
        let width = distance_to_segment(curl[0], last, beyond[1])
            .min(distance_to_segment(last, beyond[0], curl[0]));
        width <= 2.0 * self.face.target.deflection.max(self.face.tolerance)
    }

    /// Moves the ends of sides away from the face, which widens it where it is pinched.
    fn push_apart(&mut self, sides: &[usize], distance: f64) {
        let outward = |&side: &usize| {
            let [from, to] = self.ends(side);
            (side, (from - to).perp().normalize_or(DVec2::X) * distance)
        };
        for (side, push) in sides.iter().map(outward).collect::<Vec<_>>() {
            for node in self.boundary.sides[side].nodes {
                self.places[node as usize] += push.round();
            }
        }
    }
}

fn cross([a, b]: [DVec2; 2], [c, d]: [DVec2; 2]) -> bool {
    let parts = |from: DVec2, to: DVec2, p: DVec2, q: DVec2| {
        (to - from).perp_dot(p - from) * (to - from).perp_dot(q - from) < 0.0
    };
    parts(a, b, c, d) && parts(c, d, a, b)
}
