//! The closest point on a surface.

use std::iter::once;

use glam::{DVec2, DVec3, dvec2};

use super::newton::descent;
use super::{Along, Surface};
use crate::geom::closest::{MAX_STEPS, around_zero, interior, nearest_angle, searchable};
use crate::geom::{Closest, Frame, Interval, Sampling, subdivided};

/// The most rows or columns of the grid that seeds a search.
const MAX_GRID: usize = 256;

/// How many of the grid's points are refined, at most.
const MAX_SEEDS: usize = 8;

/// The share of the range by which the outermost grid lines lie inside it.
const GRID_INSET: f64 = 1e-5;

impl Surface {
    /// The point with its parameters in these ranges that is closest to `target`.
    ///
    /// Elementary surfaces have a closed form. Others are sampled on a grid whose deepest dips are refined, which is
    /// slow: along a path, find the first point with this and the rest with [`Surface::closest_from`]. Where a
    /// surface folds more finely than the grid, the point found may be only locally the closest.
    ///
    /// ```
    /// use brepwright::geom::{Frame, Surface};
    /// use brepwright::glam::{dvec2, dvec3};
    ///
    /// let cylinder = Surface::cylinder(Frame::XYZ, 1.0)?;
    /// let closest = cylinder.closest(dvec3(3.0, 0.0, 7.0), cylinder.u_domain(), cylinder.v_domain());
    /// assert_eq!((closest.parameter(), closest.distance()), (dvec2(0.0, 7.0), 2.0));
    /// # Ok::<(), brepwright::geom::Error>(())
    /// ```
    #[doc(alias = "GeomAPI_ProjectPointOnSurf", alias = "project")]
    pub fn closest(
        &self,
        target: DVec3,
        u_range: impl Into<Interval>,
        v_range: impl Into<Interval>,
    ) -> Closest<DVec2, DVec3> {
        let (u_range, v_range): (Interval, Interval) = (u_range.into(), v_range.into());
        match self.frame() {
            Some(frame) => self.untrimmed().closest_elementary(frame, target, u_range, v_range),
            None => self.untrimmed().search(target, u_range, v_range),
        }
    }

    /// The locally closest point to `target` that is reached by going downhill from `seed`, staying in the ranges.
    #[doc(alias = "ShapeAnalysis_Surface::NextValueOfUV")]
    pub fn closest_from(
        &self,
        target: DVec3,
        seed: DVec2,
        u_range: impl Into<Interval>,
        v_range: impl Into<Interval>,
    ) -> Closest<DVec2, DVec3> {
        let (u_range, v_range): (Interval, Interval) = (u_range.into(), v_range.into());
        let clamp = |uv: DVec2| dvec2(u_range.clamp(uv.x), v_range.clamp(uv.y));
        let probe = |uv: DVec2| {
            let partials = self.partials::<3>(uv);
            (Closest::new(uv, partials[0][0], target), partials)
        };
        let longest = |along| self.period(along).map_or(f64::INFINITY, |period| period / 8.0);
        let longest_step = dvec2(longest(Along::U), longest(Along::V));
        let (mut here, mut partials) = probe(clamp(seed));
        for _ in 0..MAX_STEPS {
            let mut step =
                descent(&partials, target, |step| clamp(here.parameter + step) - here.parameter);
            if (partials[1][0] * step.x + partials[0][1] * step.y).length() <= here.noise() {
                break;
            }
            step /= (step.abs() / longest_step).max_element().max(1.0);
            let downhill = (0..MAX_STEPS).find_map(|_| {
                let next = probe(clamp(here.parameter + step));
                step /= 2.0;
                (next.0.distance <= here.distance + here.noise()).then_some(next)
            });
            let Some(next) = downhill.filter(|next| next.0.parameter != here.parameter) else {
                break;
            };
            (here, partials) = next;
        }
        here
    }

    fn closest_elementary(
        &self,
        frame: &Frame,
        target: DVec3,
        u_range: Interval,
        v_range: Interval,
    ) -> Closest<DVec2, DVec3> {
        let probe = |uv: DVec2| Closest::new(uv, self.point(uv), target);
        let local = frame.to_local(target);
        let on_side = |side: f64| {
            let u = nearest_angle(side * local.x, side * local.y, u_range);
            let radial = || DVec2::from_angle(u).dot(local.truncate());
            let v = match self {
                Self::Cone(cone) => {
                    let (sin, cos) = libm::sincos(cone.half_angle());
                    v_range.clamp((radial() - cone.radius()) * sin + local.z * cos)
                }
                Self::Sphere(_) => {
                    nearest_angle(radial(), local.z, searchable(v_range, self.v_domain(), None))
                }
                Self::Torus(torus) => nearest_angle(radial() - torus.radius(), local.z, v_range),
                _ => v_range.clamp(local.z),
            };
            probe(dvec2(u, v))
        };
        // Where the profile crosses the axis, the nearest meridian may be the one that starts opposite.
        let either_side = || {
            let (near, far) = (on_side(1.0), on_side(-1.0));
            if far.distance < near.distance - near.noise() { far } else { near }
        };
        match self {
            Self::Plane(_) => probe(dvec2(u_range.clamp(local.x), v_range.clamp(local.y))),
            Self::Cone(_) => either_side(),
            Self::Torus(torus) if torus.minor_radius() > torus.radius() => either_side(),
            _ => on_side(1.0),
        }
    }

    fn search(&self, target: DVec3, u_range: Interval, v_range: Interval) -> Closest<DVec2, DVec3> {
        let u_range = searchable(u_range, self.u_domain(), self.u_period());
        let v_range = searchable(v_range, self.v_domain(), self.v_period());
        let probe = |uv: DVec2| Closest::new(uv, self.point(uv), target);
        let start = probe(dvec2(u_range.clamp(0.0), v_range.clamp(0.0)));
        let us = self.grid_lines(Along::U, u_range, 2.0 * start.distance);
        let vs = self.grid_lines(Along::V, v_range, 2.0 * start.distance);
        let grid: Vec<_> =
            us.iter().flat_map(|&u| vs.iter().map(move |&v| dvec2(u, v))).map(probe).collect();
        let is_dip = |index: usize| {
            let around = |at: usize, count: usize| at.saturating_sub(1)..(at + 2).min(count);
            around(index / vs.len(), us.len()).all(|row| {
                around(index % vs.len(), vs.len())
                    .all(|column| grid[row * vs.len() + column].distance >= grid[index].distance)
            })
        };
        // Dips come first; the nearest other points catch a fold that passes between the grid's lines.
        let mut seeds: Vec<_> =
            grid.iter().enumerate().map(|(index, sample)| (!is_dip(index), sample)).collect();
        seeds.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.distance.total_cmp(&b.1.distance)));
        let (u_breaks, v_breaks) = (self.u_breaks(u_range), self.v_breaks(v_range));
        let mut best = start;
        for (_, seed) in seeds.into_iter().take(MAX_SEEDS) {
            // First within the seed's own patch, because a descent stalls on a crease unless that is a bound.
            let [u_span, v_span] = [(&u_breaks, seed.parameter.x), (&v_breaks, seed.parameter.y)]
                .map(|(breaks, t)| span_around(breaks, t));
            let in_patch = self.closest_from(target, seed.parameter, u_span, v_span);
            best = best.or_nearer(self.closest_from(target, in_patch.parameter, u_range, v_range));
            if best.distance <= best.noise() {
                break;
            }
        }
        best
    }

    /// Where to sample one parameter, to cover the points within `distance` of the one at parameter 0.
    fn grid_lines(&self, along: Along, range: Interval, distance: f64) -> Vec<f64> {
        let (reach, per_span) = match (self, self.swept_curve(along), self.spline()) {
            (Self::Offset(offset), ..) => {
                return offset.basis().grid_lines(
                    along,
                    range,
                    distance + 2.0 * offset.distance().abs(),
                );
            }
            (_, Some(curve), _) => {
                (curve.parameter_reach(distance), curve.samples_per_span(Sampling::Closest, range))
            }
            (_, _, Some(spline)) => (f64::INFINITY, 2 * spline.knots[along as usize].degree()),
            _ => (distance, 16),
        };
        let breaks =
            self.breaks(along, if range.is_bounded() { range } else { around_zero(range, reach) });
        let parts = per_span.max(12 / (breaks.len() - 1));
        let middles = subdivided(&breaks, parts, 0.5)
            .step_by((parts * (breaks.len() - 1)).div_ceil(MAX_GRID));
        // Just inside the ends, since a seed on a pole could not tell which way to leave it.
        let ends = Interval::new(breaks[0], breaks[breaks.len() - 1]);
        once(ends.at(GRID_INSET)).chain(middles).chain(once(ends.at(1.0 - GRID_INSET))).collect()
    }
}

/// The span between two neighbouring breaks that holds `t`.
fn span_around(breaks: &[f64], t: f64) -> Interval {
    let index = breaks[1..breaks.len() - 1].partition_point(|&knot| knot <= t);
    interior(breaks[index], breaks[index + 1])
}
