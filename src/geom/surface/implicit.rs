//! A surface as the zero set of its signed distance.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use glam::{DVec2, DVec3, dvec2};

use super::{Along, Surface};
use crate::geom::bounds::Bounds;
use crate::geom::{CONFUSION, Interval, Knots, subdivided};

/// The most rows or columns of the samples that seed the search on a free-form surface.
const MAX_ROWS: usize = 48;

/// The fewest of them.
const MIN_ROWS: usize = 10;

/// How many samples seed the search for one point, at most.
const SEEDS: usize = 3;

/// The sine of the angle by which the way to a foot may differ from the normal, if the foot is not on the border.
const OBLIQUE: f64 = 1e-5;

/// A surface with the distance to it, which is positive on one side.
#[derive(Clone, Debug)]
pub(crate) struct Implicit {
    surface: Surface,
    /// Turns the gradient of the closed form, or the normal of a free-form surface, to the positive side.
    sense: f64,
    /// -1 on the part of a cone or a torus whose profile has crossed the axis, and else 1.
    nappe: f64,
    /// Empty if the distance has a closed form.
    samples: Vec<(DVec2, DVec3)>,
    /// How many samples make a row.
    columns: usize,
    /// How many feet have been looked for, by this surface and its clones.
    descents: Arc<AtomicUsize>,
    /// Whether the surface closes up in u and in v without being periodic.
    closed: [bool; 2],
    /// How far a point of the surface may be from the nearest sample.
    spacing: f64,
    /// About the smallest radius of curvature.
    radius: f64,
}

/// Where a point stands against a surface.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Height {
    pub distance: f64,
    /// The unit gradient of the distance.
    pub normal: DVec3,
    /// False beyond the border of the surface, where the distance is that to the tangent plane at the border.
    pub is_over: bool,
    /// The parameters of the foot on a free-form surface, which seed the search for a point nearby.
    pub foot: Option<DVec2>,
}

impl Implicit {
    /// The distance is positive along the normal at `uv`, or against it if `reversed`. A swept surface without bounds
    /// is searched within `reach` of `uv`.
    pub fn new(surface: Surface, uv: DVec2, reversed: bool, reach: f64) -> Self {
        let sense = if reversed { -1.0 } else { 1.0 };
        let mut implicit = Self {
            surface,
            sense: 1.0,
            nappe: 1.0,
            samples: Vec::new(),
            columns: 0,
            descents: Arc::default(),
            closed: [false; 2],
            spacing: 0.0,
            radius: f64::INFINITY,
        };
        let Some(&frame) = implicit.surface.frame() else {
            implicit.sample(uv, reach);
            return Self { sense, ..implicit };
        };
        let point = implicit.surface.point(uv);
        let outward = frame.to_local(point).truncate().dot(DVec2::from_angle(uv.x));
        implicit.radius = match implicit.surface.untrimmed() {
            Surface::Cylinder(cylinder) => cylinder.radius(),
            Surface::Sphere(sphere) => sphere.radius(),
            Surface::Torus(torus) => torus.minor_radius(),
            Surface::Cone(_) => outward.abs(),
            _ => f64::INFINITY,
        };
        if matches!(implicit.surface.untrimmed(), Surface::Cone(_) | Surface::Torus(_)) {
            implicit.nappe = if outward < -CONFUSION { -1.0 } else { 1.0 };
        }
        let gradient = implicit.height(point).normal;
        let agrees = implicit.surface.normal(uv).is_none_or(|normal| normal.dot(gradient) > 0.0);
        Self { sense: if agrees { sense } else { -sense }, ..implicit }
    }

    pub fn surface(&self) -> &Surface {
        &self.surface
    }

    /// The rest of a cone, or of a torus whose tube crosses the axis.
    pub fn other_nappe(&self) -> Option<Self> {
        let has_two = match self.surface.untrimmed() {
            Surface::Torus(torus) => torus.minor_radius() > torus.radius(),
            other => matches!(other, Surface::Cone(_)),
        };
        has_two.then(|| Self { nappe: -self.nappe, ..self.clone() })
    }

    /// The size of the surface's finest bends; infinite on a plane.
    pub fn radius(&self) -> f64 {
        self.radius
    }

    /// About the size of a free-form surface; infinite for an elementary one.
    pub fn extent(&self) -> f64 {
        let around = Bounds::around(self.samples.iter().map(|(_, point)| *point));
        if self.is_elementary() { f64::INFINITY } else { around.size().length() + self.spacing }
    }

    /// Whether a free-form surface closes up in u (0) or in v (1).
    pub fn is_closed(&self, axis: usize) -> bool {
        self.closed[axis]
    }

    /// Whether it is a plane, cylinder, cone, sphere or torus.
    pub fn is_elementary(&self) -> bool {
        self.samples.is_empty()
    }

    /// A measure of the time that has gone into distances from a free-form surface, in poles blended. Unlike a clock, it
    /// gives a search the same bound on every machine.
    pub fn effort(&self) -> usize {
        let order = |knots: &Knots| knots.degree().max(3) + 1;
        let spline = self.surface.spline();
        let poles = spline.map_or(32, |spline| order(spline.u_knots()) * order(spline.v_knots()));
        poles * self.descents.load(Ordering::Relaxed)
    }

    pub fn height(&self, point: DVec3) -> Height {
        self.height_near(point, None)
    }

    /// As [`height`](Self::height), and quicker given the foot of a point nearby.
    pub fn height_near(&self, point: DVec3, foot: Option<DVec2>) -> Height {
        let Some(frame) = self.surface.frame() else {
            let near = foot.map(|foot| self.descend(point, foot).1).filter(|near| near.is_over);
            return near.unwrap_or_else(|| self.search(point));
        };
        let local = frame.to_local(point);
        let radial = local.truncate().normalize_or(DVec2::X) * self.nappe;
        let meridian = dvec2(local.truncate().dot(radial), local.z);
        let from_circle = |centre: f64, radius: f64| {
            let away = meridian - DVec2::X * centre;
            (away.length() - radius, away.normalize_or(DVec2::X))
        };
        let (distance, slope) = match self.surface.untrimmed() {
            Surface::Cylinder(cylinder) => (meridian.x - cylinder.radius(), DVec2::X),
            Surface::Cone(cone) => {
                let slope = DVec2::from_angle(-cone.half_angle());
                ((meridian - DVec2::X * cone.radius()).dot(slope), slope)
            }
            Surface::Sphere(sphere) => from_circle(0.0, sphere.radius()),
            Surface::Torus(torus) => from_circle(torus.radius(), torus.minor_radius()),
            _ => (local.z, DVec2::Y),
        };
        let [x, y, z] = frame.axes();
        let normal = (x * radial.x + y * radial.y) * slope.x + z * slope.y;
        Height {
            distance: distance * self.sense,
            normal: normal * self.sense,
            is_over: true,
            foot: None,
        }
    }

    /// A distance within which the surface does not come of the point. It is quick to find, and may be negative.
    pub fn clearance(&self, point: DVec3) -> f64 {
        let nearest =
            self.samples.iter().map(|(_, sample)| sample.distance_squared(point)).reduce(f64::min);
        nearest.map_or_else(
            || self.height(point).distance.abs(),
            |nearest| nearest.sqrt() - self.spacing,
        )
    }

    /// The parameters of the point's foot.
    pub fn parameters(&self, point: DVec3) -> DVec2 {
        self.height(point).foot.unwrap_or_else(|| {
            let whole = self.surface.untrimmed();
            whole.closest(point, whole.u_domain(), whole.v_domain()).parameter()
        })
    }

    /// Whether the point is on the surface.
    pub fn holds(&self, point: DVec3, tolerance: f64) -> bool {
        let height = self.height(point);
        height.is_over && height.distance.abs() <= tolerance
    }

    /// Whether `other`, over the box `[low, high]` of its parameters, lies on this surface with the same positive side.
    /// Elementary surfaces must agree all round.
    pub fn coincides(&self, other: &Self, [low, high]: [DVec2; 2], tolerance: f64) -> bool {
        const ROWS: usize = 4;
        let (surface, is_elementary) = (other.surface.untrimmed(), other.is_elementary());
        if self.is_elementary() != is_elementary
            || (is_elementary && self.surface.untrimmed().kind() != surface.kind())
        {
            return false;
        }
        let whole_turn = is_elementary && surface.u_period().is_some();
        let us = if whole_turn { Interval::FULL_TURN } else { Interval::new(low.x, high.x) };
        let middles = |range: Interval| range.parts(ROWS).map(|part| part.at(0.5));
        middles(us).all(|u| {
            middles(Interval::new(low.y, high.y)).all(|v| {
                let (uv, point) = (dvec2(u, v), surface.point(dvec2(u, v)));
                let height = self.height(point);
                height.is_over
                    && height.distance.abs() <= tolerance
                    && height.normal.dot(other.height_near(point, Some(uv)).normal) > 0.0
            })
        })
    }

    fn descend(&self, point: DVec3, seed: DVec2) -> (f64, Height) {
        self.descents.fetch_add(1, Ordering::Relaxed);
        let [u_range, v_range] = [Along::U, Along::V].map(|along| {
            self.surface.period(along).map_or(self.surface.domain(along), |_| Interval::UNBOUNDED)
        });
        let closest = self.surface.closest_from(point, seed, u_range, v_range);
        let (uv, away) = (closest.parameter(), point - closest.point());
        let normal = self.surface.normal(uv).unwrap_or_default() * self.sense;
        let distance = away.dot(normal);
        let is_over = (away - normal * distance).length() <= CONFUSION + OBLIQUE * distance.abs();
        (closest.distance(), Height { distance, normal, is_over, foot: Some(uv) })
    }

    /// Descends from the nearest samples, and across a closed border where that stops the descent.
    fn search(&self, point: DVec3) -> Height {
        let mut seeds = [(f64::INFINITY, 0); SEEDS];
        for (index, (_, sample)) in self.samples.iter().enumerate() {
            let mut seed = (sample.distance_squared(point), index);
            if seed.0 < seeds[SEEDS - 1].0 {
                for slot in &mut seeds {
                    if seed.0 < slot.0 {
                        std::mem::swap(slot, &mut seed);
                    }
                }
            }
        }
        let nearest = seeds[0].1;
        let mut best = self.descend(point, self.samples[nearest].0);
        for &(_, seed) in &seeds[1..] {
            // The samples of one cell lead to the same foot.
            let is_beside = (seed / self.columns).abs_diff(nearest / self.columns) <= 1
                && (seed % self.columns).abs_diff(nearest % self.columns) <= 1;
            if best.0 > CONFUSION && !is_beside {
                best = nearer(best, self.descend(point, self.samples[seed].0));
            }
        }
        for (index, along) in [Along::U, Along::V].into_iter().enumerate() {
            if let Some(mut uv) = best.1.foot.filter(|_| self.closed[index] && !best.1.is_over) {
                let domain = self.surface.domain(along);
                uv[index] = domain.first + domain.last - uv[index];
                best = nearer(best, self.descend(point, uv));
            }
        }
        best.1
    }

    fn sample(&mut self, centre: DVec2, reach: f64) {
        let ranges = [Along::U, Along::V].map(|along| {
            let (domain, middle) = (self.surface.domain(along), centre[along as usize]);
            if domain.is_bounded() { domain } else { Interval::new(middle - reach, middle + reach) }
        });
        let [us, vs] = [Along::U, Along::V].map(|along| {
            let breaks = self.surface.breaks(along, ranges[along as usize]);
            let spans = breaks.len() - 1;
            let parts = MIN_ROWS.div_ceil(spans).max(4);
            Vec::from_iter(
                subdivided(&breaks, parts, 0.5).step_by((parts * spans).div_ceil(MAX_ROWS)),
            )
        });
        self.columns = vs.len();
        let mut curvatures = Vec::new();
        for uv in us.iter().flat_map(|&u| vs.iter().map(move |&v| dvec2(u, v))) {
            let (point, du, dv, duu, _, dvv) = self.surface.d2(uv);
            let normal = du.cross(dv).normalize_or_zero();
            let bend =
                |first: DVec3, second: DVec3| second.dot(normal).abs() / first.length_squared();
            curvatures.push(bend(du, duu).max(bend(dv, dvv)));
            self.samples.push((uv, point));
        }
        let diagonals = self.samples.iter().zip(&self.samples[vs.len() + 1..]).enumerate();
        let diagonals = diagonals.filter(|(index, _)| (index + 1) % vs.len() != 0);
        self.spacing = diagonals.map(|(_, (a, b))| a.1.distance(b.1)).fold(0.0, f64::max);
        // The ninth decile, since curvature has no bound beside a pole.
        curvatures.sort_by(f64::total_cmp);
        self.radius = 1.0 / curvatures[curvatures.len() * 9 / 10];
        let meets =
            |a: DVec2, b: DVec2| self.surface.point(a).distance(self.surface.point(b)) <= CONFUSION;
        let [u, v] = ranges;
        self.closed = [
            vs.iter().all(|&at| meets(dvec2(u.first, at), dvec2(u.last, at))),
            us.iter().all(|&at| meets(dvec2(at, v.first), dvec2(at, v.last))),
        ];
    }
}

fn nearer(a: (f64, Height), b: (f64, Height)) -> (f64, Height) {
    if b.0 < a.0 { b } else { a }
}
