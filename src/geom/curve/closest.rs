//! The closest point on a curve.

use super::CurveIn;
use crate::geom::closest::{MAX_STEPS, around_zero, interior, nearest_angle, searchable};
use crate::geom::{Closest, Interval, Point, Sampling};

/// The share of the range by which a descent leaves a point where the curve stands still.
const NUDGE: f64 = 1e-3;

impl<P: Point> CurveIn<P> {
    /// The point with its parameter in `range` that is closest to `target`.
    ///
    /// Lines and circles have a closed form. Other curves are sampled span by span, and each dip is refined.
    ///
    /// ```
    /// use brepwright::geom::Curve;
    /// use brepwright::glam::{DVec3, dvec3};
    ///
    /// let closest = Curve::line(DVec3::ZERO, DVec3::X)?.closest(dvec3(5.0, 4.0, 0.0), 0.0..=2.0);
    /// assert_eq!((closest.parameter(), closest.distance()), (2.0, 5.0));
    /// # Ok::<(), brepwright::geom::Error>(())
    /// ```
    #[doc(alias = "GeomAPI_ProjectPointOnCurve", alias = "project")]
    pub fn closest(&self, target: P, range: impl Into<Interval>) -> Closest<f64, P> {
        let range = range.into();
        let t = match self.untrimmed() {
            Self::Line(line) => range.clamp((target - line.origin()).dot(line.direction())),
            Self::Circle(circle) => {
                let [centre, x, y] = P::frame_axes(circle.frame());
                nearest_angle((target - centre).dot(x), (target - centre).dot(y), range)
            }
            whole => return whole.search(target, range),
        };
        Closest::new(t, self.point(t), target)
    }

    /// The locally closest point to `target` that is reached by going downhill from `seed`, staying in `range`.
    pub(crate) fn closest_from(&self, target: P, seed: f64, range: Interval) -> Closest<f64, P> {
        let probe = |t: f64| {
            let (point, tangent, bend) = self.d2(t);
            (Closest::new(t, point, target), tangent, bend)
        };
        let (mut here, mut tangent, mut bend) = probe(range.clamp(seed));
        let longest_step = self.period().map_or(f64::INFINITY, |period| period / 8.0);
        for _ in 0..MAX_STEPS {
            let (away, speed_squared) = (here.point - target, tangent.dot(tangent));
            let curvature = speed_squared + away.dot(bend);
            let newton =
                -away.dot(tangent) / if curvature > 0.0 { curvature } else { speed_squared };
            // Where the curve stands still the slope says nothing, so a small step inward is tried.
            let at_rest = speed_squared.sqrt() * range.length().min(1.0) <= here.noise();
            let step = if at_rest { range.inward_step(here.parameter) * NUDGE } else { newton };
            let mut step = range.clamp(here.parameter + step.max(-longest_step).min(longest_step))
                - here.parameter;
            if !at_rest && step.abs() * speed_squared.sqrt() <= here.noise() {
                break;
            }
            let downhill = (0..MAX_STEPS).find_map(|_| {
                let next = probe(range.clamp(here.parameter + step));
                step /= 2.0;
                (next.0.distance <= here.distance + here.noise()).then_some(next)
            });
            let Some(next) = downhill.filter(|next| next.0.parameter != here.parameter) else {
                break;
            };
            (here, tangent, bend) = next;
        }
        here
    }

    fn search(&self, target: P, range: Interval) -> Closest<f64, P> {
        let probe = |t: f64| Closest::new(t, self.point(t), target);
        let range = searchable(range, self.domain(), self.period());
        let range =
            around_zero(range, self.parameter_reach(2.0 * probe(range.clamp(0.0)).distance));
        let samples: Vec<_> =
            self.samples(Sampling::Closest, range).into_iter().map(probe).collect();
        let is_dip = |index: usize| {
            let around = &samples[index.saturating_sub(1)..samples.len().min(index + 2)];
            around.iter().all(|other| other.distance >= samples[index].distance)
        };
        let mut best = samples.iter().copied().fold(samples[0], Closest::or_nearer);
        // Gap by gap, so that no descent has to cross a corner.
        for (index, gap) in samples.windows(2).enumerate() {
            // The curve can pass closer than two samples by about the chord between them.
            let (nearer, chord) =
                (gap[0].distance.min(gap[1].distance), (gap[1].point - gap[0].point).length());
            if nearer - chord < best.distance
                && (nearer < chord || is_dip(index) || is_dip(index + 1))
            {
                let gap = interior(gap[0].parameter, gap[1].parameter);
                best = best.or_nearer(self.closest_from(target, gap.at(0.5), gap));
            }
        }
        best
    }

    /// How much the parameter can change while the point stays within `distance` of where it was.
    pub(in crate::geom) fn parameter_reach(&self, distance: f64) -> f64 {
        match self.untrimmed() {
            Self::Line(_) | Self::Parabola(_) => distance,
            Self::Hyperbola(hyperbola) => {
                libm::acosh(1.0 + distance / hyperbola.major_radius().max(hyperbola.minor_radius()))
                    + 1.0
            }
            Self::Offset(offset) => {
                offset.basis().parameter_reach(distance + 2.0 * offset.distance().abs())
            }
            _ => f64::INFINITY,
        }
    }
}
