//! Following an intersection by predictor and corrector.

use glam::DVec3;

use super::point::{Common, NEAR_TANGENT, Pair, Tangency, crossing, touching};
use crate::geom::{Curve, Knots};

/// The most that the tangent turns in one step, in radians.
const MAX_TURN: f64 = 0.2;

/// The most that the corrector moves a predicted point, as a share of the step.
const MAX_CORRECTION: f64 = 0.12;

/// The shortest step, as a share of the first.
const MIN_STEP: f64 = 1e-5;

/// The most steps each way.
const MAX_STEPS: usize = 2000;

/// Two surfaces, and how to get back on to their intersection.
#[derive(Clone, Copy, Debug)]
pub(super) struct Marcher<'s> {
    pub pair: Pair<'s>,
    /// Whether the surfaces touch along the curve instead of crossing.
    pub is_tangent: bool,
    /// The scale of the work, which bounds the first step.
    pub size: f64,
    pub tolerance: f64,
}

/// A point of the intersection and the unit tangent there.
type Station = (Common, DVec3);

impl Marcher<'_> {
    /// The point of the intersection beside `point`, in the plane across `direction`.
    pub fn correct(
        &self,
        point: DVec3,
        direction: DVec3,
        near: Option<&Common>,
    ) -> Option<Station> {
        let start = Common::at(self.pair, point, near);
        let (common, tangent) = if self.is_tangent {
            let (common, Tangency::Along(tangent)) = touching(self.pair, start, self.size)? else {
                return None;
            };
            (common, tangent)
        } else {
            let common = crossing(self.pair, start, Some(direction), self.size);
            (common, common.across().normalize_or(direction))
        };
        common
            .is_within(self.tolerance)
            .then(|| (common, tangent * tangent.dot(direction).signum()))
    }

    /// A cubic Hermite spline along the intersection, about by arc length from 0 at `start`, and whether it closes. It
    /// ends at the border of a surface, where branches cross, or at `reach` from the start.
    pub fn guide(&self, start: Station, reach: f64) -> Option<(Curve, bool)> {
        let (ahead, closed) = self.walk(start, reach);
        let mut stations =
            if closed { Vec::new() } else { self.walk((start.0, -start.1), reach).0 };
        stations.reverse();
        stations.iter_mut().for_each(|station| station.1 = -station.1);
        let origin = stations.len();
        stations.push(start);
        stations.extend(ahead);

        let (mut knots, mut poles) = (vec![(0.0, 4)], vec![stations[0].0.point]);
        for (index, pair) in stations.windows(2).enumerate() {
            let [(from, out), (to, into)] = [pair[0], pair[1]];
            let arc = from.point.distance(to.point) * (1.0 + out.distance_squared(into) / 24.0);
            knots.push((knots[index].0 + arc, if index + 2 == stations.len() { 4 } else { 2 }));
            poles.extend([from.point + out * arc / 3.0, to.point - into * arc / 3.0]);
        }
        poles.push(stations[stations.len() - 1].0.point);
        let shift = knots[origin].0;
        knots.iter_mut().for_each(|knot| knot.0 -= shift);
        Some((Curve::bspline(Knots::new(3, &knots).ok()?, poles, None).ok()?, closed))
    }

    /// The stations after `start`, and whether they lead back to it.
    fn walk(&self, start: Station, reach: f64) -> (Vec<Station>, bool) {
        let radius = self.pair[0].radius().min(self.pair[1].radius());
        let first = self.size.min(radius) * MAX_TURN;
        let (mut stations, mut here, mut step) = (Vec::new(), start, first);
        while stations.len() < MAX_STEPS
            && step > MIN_STEP * first
            && here.0.point.distance(start.0.point) < reach
        {
            if stations.len() > 2 && is_next(&here, &start, 1.5 * step) {
                stations.push(start);
                return (stations, true);
            }
            let predicted = here.0.point + here.1 * step;
            let next = self.correct(predicted, here.1, Some(&here.0)).filter(|next| {
                next.0.point.distance(predicted) <= MAX_CORRECTION * step
                    && next.1.distance(here.1) <= MAX_TURN
            });
            let Some(next) = next else {
                step /= 2.0;
                continue;
            };
            // The cross product of the normals turns round where the surfaces are tangent.
            let is_singular = !self.is_tangent && next.0.across().dot(here.0.across()) < 0.0;
            if is_singular && here.0.across().length() > NEAR_TANGENT * MIN_STEP {
                match self.branch_point(&here, step) {
                    Some(end) => {
                        stations.push(end);
                        break;
                    }
                    None => step /= 2.0,
                }
                continue;
            }
            if next.1.distance(here.1) < MAX_TURN / 2.0 {
                step = (1.6 * step).min(self.size.max(here.0.point.distance(start.0.point)) / 4.0);
            }
            stations.push(next);
            here = next;
        }
        (stations, false)
    }

    /// The point within `step` ahead where this branch crosses another.
    fn branch_point(&self, here: &Station, step: f64) -> Option<Station> {
        let (common, Tangency::Saddle([a, b])) = touching(self.pair, here.0, self.size)? else {
            return None;
        };
        let along = if a.dot(here.1).abs() > b.dot(here.1).abs() { a } else { b };
        let end = (common, along * along.dot(here.1).signum());
        (common.is_within(self.tolerance) && is_next(here, &end, 1.5 * step)).then_some(end)
    }
}

/// Whether one step of at most this length leads from one station to the other.
fn is_next(from: &Station, to: &Station, longest: f64) -> bool {
    let chord = to.0.point - from.0.point;
    let mean = (from.1 + to.1).normalize_or_zero();
    chord.length() <= longest
        && from.1.distance(to.1) <= 2.0 * MAX_TURN
        && chord.normalize_or_zero().distance(mean) <= MAX_TURN / 4.0
}
