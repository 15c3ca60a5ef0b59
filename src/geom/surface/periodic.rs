//! The periodic form of a spline surface that is closed, on which a pcurve may cross the closure.

use glam::DVec2;

use super::{Along, BSplineSurface, Surface};
use crate::geom::{CONFUSION, Curve, Interval, Knots, subdivided};

/// At how many steps a side of the domain is looked at.
pub(super) const SIDE_STEPS: usize = 7;

/// How many times wider than a gap a surface must be, for the gap not to be its whole width.
pub(super) const CLEARLY_WIDER: f64 = 10.0;

impl Along {
    pub(super) fn other(self) -> Self {
        if self == Self::U { Self::V } else { Self::U }
    }

    /// The (u,v) point at which this parameter is `own`, and the other is `other`.
    pub(super) fn uv(self, along_it: f64, other: f64) -> DVec2 {
        if self == Self::U { DVec2::new(along_it, other) } else { DVec2::new(other, along_it) }
    }
}

impl Surface {
    /// The same points at the same (u,v), periodic in one more parameter, if the two sides meet within `tolerance`.
    pub(super) fn made_periodic(&self, along: Along, tolerance: f64) -> Option<Self> {
        let (domain, across) = (self.domain(along), self.domain(along.other()));
        if self.period(along).is_some() || !domain.is_bounded() {
            return None;
        }
        let others = if across.is_bounded() { across } else { Interval::new(0.0, 1.0) };
        let (others, mut gap, mut width) = (others.steps(SIDE_STEPS), 0.0_f64, 0.0_f64);
        for other in others.clone() {
            let at = |fraction: f64| self.point(along.uv(domain.at(fraction), other));
            gap = gap.max(at(0.0).distance(at(1.0)));
            if gap > tolerance {
                return None;
            }
            width = width.max(at(0.0).distance(at(0.5)));
        }
        let periodic = self.with_period(along).filter(|_| width > CLEARLY_WIDER * gap)?;
        let breaks = self.breaks(along, domain);
        let agrees =
            |uv: DVec2| self.point(uv).distance(periodic.point(uv)) <= 2.0 * gap + CONFUSION;
        [&breaks[..2], &breaks[breaks.len() - 2..]]
            .into_iter()
            .flat_map(|span| subdivided(span, 2, 0.5))
            .all(|along_it| others.clone().all(|other| agrees(along.uv(along_it, other))))
            .then_some(periodic)
    }

    fn with_period(&self, along: Along) -> Option<Self> {
        match self {
            Self::Extrusion(swept) => {
                Self::extrusion(periodic_curve(swept.curve())?, swept.direction()).ok()
            }
            Self::Revolution(swept) => {
                Self::revolution(periodic_curve(swept.curve())?, swept.origin(), swept.axis()).ok()
            }
            Self::Offset(offset) => {
                Self::offset(offset.basis().with_period(along)?, offset.distance()).ok()
            }
            _ => periodic_spline(self.spline()?, along),
        }
    }
}

/// The knots of the domain as one period. They call for the first poles of the spline, without those that repeat them.
fn periodic_knots(knots: &Knots) -> Option<Knots> {
    let (domain, degree) = (knots.domain(), knots.degree());
    let inside = knots.iter().filter(|&(knot, _)| domain.contains(knot));
    let inside: Vec<_> = inside.map(|(knot, times)| (knot, times.min(degree))).collect();
    Knots::periodic(degree, &inside).ok()
}

fn periodic_curve(curve: &Curve) -> Option<Curve> {
    let spline = curve.spline()?;
    let knots = periodic_knots(spline.knots()).filter(|knots| knots.domain() == curve.domain())?;
    let kept = ..knots.pole_count();
    let weights = spline.weights().map(|weights| weights[kept].to_vec());
    Curve::bspline(knots, spline.poles()[kept].to_vec(), weights).ok()
}

fn periodic_spline(spline: &BSplineSurface, along: Along) -> Option<Surface> {
    let (row, mut knots) = (spline.v_knots().pole_count(), spline.knots.clone());
    knots[along as usize] = periodic_knots(&knots[along as usize])?;
    let [u, v] = knots;
    let columns = v.pole_count();
    let kept = (0..u.pole_count()).flat_map(|index| index * row..index * row + columns);
    let weights = spline.weights().map(|weights| kept.clone().map(|at| weights[at]).collect());
    Surface::bspline(u, v, kept.map(|at| spline.poles()[at]).collect(), weights).ok()
}
