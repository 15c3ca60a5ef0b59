//! The layout of a surface's (u,v) plane, and finding points in it.

use std::borrow::Cow;
use std::sync::OnceLock;

use glam::{DVec2, DVec3, dvec2};

use super::pole::Pole;
use super::{Along, Surface};
use crate::geom::{Closest, Interval, subdivided};

/// The most rows or columns of the grid of seeds.
const MOST_GRID_LINES: usize = 48;

/// How many of the nearest seeds are tried before the whole surface is searched.
const SEEDS_TRIED: usize = 4;

/// A point that is within this share of a grid cell from the surface is taken to have found its foot.
const ON_SURFACE: f64 = 1e-3;

/// The distance of a foot, and how near it is to a knot as a share of the domain, at which it may have stalled there.
const STALLED: f64 = 1e-8;
const ON_KNOT: f64 = 1e-4;

/// How far from that knot the foot is looked for again, as a share of the domain.
const RESTART: f64 = 1e-2;

/// Where a surface closes and where it collapses. It serves all the curves that are projected onto one surface.
pub(crate) struct ParameterSpace<'s> {
    /// The surface under any trim, in its periodic form where it is closed without being periodic.
    surface: Cow<'s, Surface>,
    /// Those of the surface as it was given.
    pub domains: [Interval; 2],
    pub periods: [Option<f64>; 2],
    pub poles: Vec<Pole>,
    seeds: OnceLock<Vec<(DVec2, DVec3)>>,
}

impl<'s> ParameterSpace<'s> {
    /// Sides of the domain that meet or collapse within `tolerance` count as closed, or as poles.
    pub fn new(given: &'s Surface, tolerance: f64) -> Self {
        let mut surface = Cow::Borrowed(given.untrimmed());
        if given.frame().is_none() {
            for along in [Along::U, Along::V] {
                surface = surface.made_periodic(along, tolerance).map_or(surface, Cow::Owned);
            }
        }
        Self {
            domains: [given.u_domain(), given.v_domain()],
            periods: [surface.u_period(), surface.v_period()],
            poles: surface.poles(tolerance),
            surface,
            seeds: OnceLock::new(),
        }
    }

    /// A surface with the points of the given one, on which all the periods hold.
    pub fn surface(&self) -> &Surface {
        &self.surface
    }

    /// The whole periods that are nearest to `step`.
    pub fn whole_periods(&self, step: DVec2) -> DVec2 {
        let whole =
            |axis: usize| self.periods[axis].map_or(0.0, |by| (step[axis] / by).round() * by);
        dvec2(whole(0), whole(1))
    }

    /// The foot of `target` that is reached from `seed`, within half a period of it.
    pub fn foot_from(&self, target: DVec3, seed: DVec2) -> Closest<DVec2, DVec3> {
        let surface = self.surface();
        if surface.frame().is_some() {
            return self.beside(self.foot(target), seed);
        }
        let [u, v] = [Along::U, Along::V].map(|along| match self.periods[along as usize] {
            Some(_) => Interval::UNBOUNDED,
            None => surface.domain(along),
        });
        let mut foot = surface.closest_from(target, seed, u, v);
        // A descent can stall on a crease, so from a knot it starts again on either side.
        for (axis, along) in [Along::U, Along::V].into_iter().enumerate() {
            let (at, length) = (foot.parameter[axis], self.domains[axis].length());
            let around = Interval::new(at - ON_KNOT * length, at + ON_KNOT * length);
            if foot.distance > STALLED
                && self.domains[axis].is_bounded()
                && surface.breaks(along, around).len() > 2
            {
                for side in [-RESTART, RESTART] {
                    let again = surface.closest_from(
                        target,
                        foot.parameter + DVec2::AXES[axis] * side * length,
                        u,
                        v,
                    );
                    foot = if 2.0 * again.distance < foot.distance { again } else { foot };
                }
            }
        }
        self.beside(foot, seed)
    }

    /// The same foot, moved by whole periods to be nearest to `uv`.
    pub(super) fn beside(&self, foot: Closest<DVec2, DVec3>, uv: DVec2) -> Closest<DVec2, DVec3> {
        Closest { parameter: foot.parameter + self.whole_periods(uv - foot.parameter), ..foot }
    }

    /// The foot of a point that is expected to lie on the surface.
    pub fn foot(&self, target: DVec3) -> Closest<DVec2, DVec3> {
        let (surface, [u, v]) = (self.surface(), self.domains);
        if surface.frame().is_some() {
            return surface.closest(target, surface.u_domain(), surface.v_domain());
        }
        let seeds = self.seeds.get_or_init(|| self.grid()).iter();
        let mut nearest: Vec<_> =
            seeds.map(|(uv, at)| (at.distance_squared(target), *uv)).collect();
        if nearest.len() > SEEDS_TRIED {
            let by_distance = |a: &(f64, DVec2), b: &(f64, DVec2)| a.0.total_cmp(&b.0);
            let (tried, next, _) = nearest.select_nth_unstable_by(SEEDS_TRIED, by_distance);
            tried.sort_by(by_distance);
            let mut feet = tried.iter().map(|&(_, seed)| self.foot_from(target, seed));
            if let Some(foot) = feet.find(|foot| foot.distance <= ON_SURFACE * next.0.sqrt()) {
                return foot;
            }
        }
        self.foot_from(target, surface.closest(target, u, v).parameter)
    }

    /// Points all over the surface; none if it is unbounded.
    fn grid(&self) -> Vec<(DVec2, DVec3)> {
        if !self.domains.iter().all(|domain| domain.is_bounded()) {
            return Vec::new();
        }
        let [us, vs] = [Along::U, Along::V].map(|along| {
            let breaks = self.surface.breaks(along, self.domains[along as usize]);
            let parts = 1.max(8 / (breaks.len() - 1));
            let stride = (breaks.len() - 1).div_ceil(MOST_GRID_LINES);
            subdivided(&breaks, parts, 0.5).step_by(stride).collect::<Vec<_>>()
        });
        let nodes = us.iter().flat_map(|&u| vs.iter().map(move |&v| dvec2(u, v)));
        nodes.map(|uv| (uv, self.surface.point(uv))).collect()
    }
}
