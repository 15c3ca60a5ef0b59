//! Poles: the lines of a surface's (u,v) plane that are a single point in space.

use glam::DVec3;

use super::periodic::{CLEARLY_WIDER, SIDE_STEPS};
use super::{Along, Surface};
use crate::geom::deviation::golden_minimum;
use crate::geom::{Interval, subdivided};

/// Enough steps of golden-section search to reach the last digit.
const SEARCH_STEPS: usize = 72;

/// A sphere's pole, a cone's apex or a collapsed side of a patch.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pole {
    /// The parameter that is constant: 0 for u and 1 for v.
    pub fixed: usize,
    pub value: f64,
    pub point: DVec3,
    /// How far from the point the line's image gets.
    pub radius: f64,
}

impl Surface {
    /// The poles whose radius is within `tolerance`.
    pub(super) fn poles(&self, tolerance: f64) -> Vec<Pole> {
        let mut poles = Vec::new();
        if matches!(self, Self::Plane(_) | Self::Cylinder(_) | Self::Extrusion(_)) {
            return poles;
        }
        for fixed in [Along::U, Along::V] {
            let domain = self.domain(fixed);
            if self.period(fixed).is_none() && domain.is_bounded() {
                let width = || self.collapsed(fixed, domain.at(0.5), f64::MAX);
                let sides = [domain.first, domain.last].into_iter();
                poles.extend(
                    sides.filter_map(|side| self.collapsed(fixed, side, tolerance)).filter(
                        |pole| {
                            width()
                                .is_some_and(|middle| middle.radius > CLEARLY_WIDER * pole.radius)
                        },
                    ),
                );
            }
        }
        let inner = self.nearest_to_axis().into_iter();
        poles.extend(inner.filter_map(|v| self.collapsed(Along::V, v, tolerance)));
        poles
    }

    fn collapsed(&self, fixed: Along, value: f64, tolerance: f64) -> Option<Pole> {
        let across = Some(self.domain(fixed.other())).filter(|domain| domain.is_bounded())?;
        let mut points = across.steps(SIDE_STEPS).map(|other| self.point(fixed.uv(value, other)));
        let point = points.next()?;
        let radius = points.try_fold(0.0_f64, |radius, other| {
            Some(radius.max(other.distance(point))).filter(|&radius| radius <= tolerance)
        })?;
        Some(Pole { fixed: fixed as usize, value, point, radius })
    }

    /// The values of v inside the domain at which a revolved profile is locally nearest to its axis.
    fn nearest_to_axis(&self) -> Vec<f64> {
        let basis = if let Self::Offset(offset) = self { offset.basis() } else { self };
        // Su is as long as the radius.
        let arm = |v: f64| self.d1(Along::V.uv(v, 0.0)).1;
        let domain = self.v_domain();
        match (self, basis) {
            (Self::Torus(torus), _) if torus.radius() > torus.minor_radius() => Vec::new(),
            (Self::Torus(torus), _) => {
                let angle = libm::acos(-torus.radius() / torus.minor_radius());
                let mut both = vec![angle, domain.last - angle];
                both.dedup();
                both
            }
            (_, Self::Cone(_) | Self::Revolution(_)) if !domain.is_bounded() => {
                let (start, slope) = (arm(0.0), arm(1.0) - arm(0.0));
                let v = -start.dot(slope) / slope.length_squared();
                Vec::from_iter(v.is_finite().then_some(v))
            }
            (_, Self::Cone(_) | Self::Revolution(_) | Self::Torus(_)) => {
                let breaks = self.v_breaks(domain);
                let mut values: Vec<_> =
                    subdivided(&breaks, 2.max(32 / breaks.len()), 0.5).collect();
                if let Some(period) = self.v_period() {
                    values.extend([values[0] + period, values[1] + period]);
                }
                let radii: Vec<_> = values.iter().map(|&v| arm(v).length()).collect();
                let dips = (1..values.len() - 1)
                    .filter(|&at| radii[at] < radii[at - 1] && radii[at] <= radii[at + 1]);
                let around = dips.map(|at| Interval::new(values[at - 1], values[at + 1]));
                around.map(|span| golden_minimum(|v| arm(v).length(), span, SEARCH_STEPS)).collect()
            }
            _ => Vec::new(),
        }
    }
}
