//! Projecting a curve onto a surface, to give a pcurve with the same parameter.
//!
//! The curve is first followed by point inversion, from its middle outward. If the feet lie evenly along a line of the
//! (u,v) plane, the pcurve is that line. Otherwise they seed the inversions to which a B-spline is fitted.

use glam::{DVec2, DVec3};

use super::pole::Pole;
use super::{ParameterSpace, Surface};
use crate::geom::error::bounded;
use crate::geom::{BSplineCurve, CONFUSION, Closest, Curve, Curve2d, Error, Interval, subdivided};

/// A curve that misses a pole by less than this share of its length is taken to meet it.
const POLE_SHARE: f64 = 1e-5;

/// A curve that misses a pole by more than this share of its length does not meet it, whatever the tolerances.
const MOST_POLE_SHARE: f64 = 1e-2;

/// How far from a pole, as a share of the range, the direction in which a curve leaves it is read.
const BESIDE_POLE: f64 = 1e-5;

/// The longest step from one foot to the next, in periods.
const LONGEST_STEP: f64 = 1.0 / 6.0;

/// How often a step is halved to get below that.
const MOST_HALVINGS: usize = 24;

/// No step is halved once there are this many feet.
const MOST_FEET: usize = 1 << 16;

/// A step whose foot is further off than the last by this share of its length has lost the curve.
const LOST: f64 = 1e-2;

/// The fit need be no closer than this share of the curve's own distance from the surface.
const FIT_SHARE: f64 = 0.1;

/// How many times the slack at the feet a simple pcurve may stray between them.
const SLACK_BETWEEN: f64 = 3.0;

type Foot = (f64, Closest<DVec2, DVec3>);

impl Surface {
    /// As [`ParameterSpace::project`], for one curve. On a surface that is closed without being periodic, the curve
    /// must not cross the closure; if it does, the deviation says so.
    pub(crate) fn project(
        &self,
        curve: &Curve,
        range: Interval,
        tolerance: f64,
    ) -> Result<(Curve2d, f64), Error> {
        let space = ParameterSpace::new(self, tolerance.max(CONFUSION));
        let (pcurve, deviation) = space.project(curve, range, tolerance, CONFUSION)?;
        if space.periods == [self.untrimmed().u_period(), self.untrimmed().v_period()] {
            return Ok((pcurve, deviation));
        }
        let deviation = self.deviation(curve, &pcurve, range);
        Ok((pcurve, deviation))
    }
}

impl ParameterSpace<'_> {
    /// The pcurve of `curve` over `range`, and how far its image gets from the curve at the same parameter.
    ///
    /// It is exact on a plane, a line where that serves, and otherwise a B-spline that is fitted within `tolerance`. It
    /// is continuous across periods, with its middle in the domain. An end within `reach` of a pole is put on the pole;
    /// a curve that passes through one must first be cut at its [`pole_crossings`](Self::pole_crossings).
    ///
    /// Fails if the range is empty or unbounded, the tolerance is not positive, or numbers overflow.
    pub fn project(
        &self,
        curve: &Curve,
        range: Interval,
        tolerance: f64,
        reach: f64,
    ) -> Result<(Curve2d, f64), Error> {
        let surface = self.surface();
        if let Some(frame) = surface.plane_frame() {
            let pcurve = curve.to_2d(frame, bounded(range)?, tolerance)?;
            let deviation = surface.deviation(curve, &pcurve, range);
            return Ok((pcurve, deviation));
        }
        let projection = Projection::new(self, curve, bounded(range)?, reach);
        let measured = |pcurve: Curve2d| {
            let deviation = surface.deviation(curve, &pcurve, range);
            (pcurve, deviation)
        };
        let slack = tolerance.max(projection.distance);
        let is_close = |found: &(Curve2d, f64)| found.1 <= SLACK_BETWEEN * slack;
        let constants = projection.constants(slack);
        // Where the surface folds or comes to a halt at an end of the curve, the feet there are uncertain.
        let insets = [(0, slack), (projection.feet.len() / 4, slack + tolerance)].into_iter();
        let lines = insets.filter_map(|(inset, slack)| projection.line(inset, constants, slack));
        if let Some(line) = lines.map(measured).find(is_close) {
            return Ok(line);
        }
        let tolerance = tolerance.max(FIT_SHARE * projection.distance);
        // The fit looks at each of its spans more closely than the measurement does.
        let fitted = |constants| {
            let (pcurve, error) = projection.spline(constants, tolerance)?;
            let (pcurve, deviation) = measured(pcurve);
            Ok((pcurve, deviation.max(error.min(tolerance))))
        };
        let spline = fitted(constants)?;
        if constants == [None; 2] || is_close(&spline) {
            return Ok(spline);
        }
        let free = fitted([None; 2])?;
        Ok(if free.1 < spline.1 { free } else { spline })
    }

    /// The parameters, in order, at which the curve passes through a pole between its ends.
    pub fn pole_crossings(&self, curve: &Curve, range: Interval, reach: f64) -> Vec<f64> {
        if self.poles.is_empty() {
            return Vec::new();
        }
        let length = rough_length(curve, range);
        let crossing = |pole: &Pole| {
            let reach = pole_reach(pole, length, reach)?;
            let nearest = curve.closest(pole.point, range);
            let is_clear = |t: f64| curve.point(t).distance(pole.point) > 2.0 * reach;
            (nearest.distance <= reach && is_clear(range.first) && is_clear(range.last))
                .then_some(nearest.parameter)
        };
        let mut crossings: Vec<_> = self.poles.iter().filter_map(crossing).collect();
        crossings.sort_by(f64::total_cmp);
        crossings.dedup();
        crossings
    }
}

fn rough_length(curve: &Curve, range: Interval) -> f64 {
    range.parts(3).map(|part| curve.point(part.first).distance(curve.point(part.last))).sum()
}

/// How near a curve of this length must come to meet the pole; `None` if on its scale the pole is no point.
fn pole_reach(pole: &Pole, length: f64, reach: f64) -> Option<f64> {
    let least = POLE_SHARE * length;
    (pole.radius <= least).then(|| (2.0 * reach).min(MOST_POLE_SHARE * length).max(least))
}

struct Projection<'a> {
    space: &'a ParameterSpace<'a>,
    curve: &'a Curve,
    range: Interval,
    /// The pole that each end is on.
    poles: [Option<&'a Pole>; 2],
    /// In order. An end that is on a pole has none.
    feet: Vec<Foot>,
    /// The largest of the feet's.
    distance: f64,
    /// The largest |Su| and |Sv| at the feet.
    speeds: DVec2,
}

impl<'a> Projection<'a> {
    fn new(space: &'a ParameterSpace<'a>, curve: &'a Curve, range: Interval, reach: f64) -> Self {
        let length = if space.poles.is_empty() { 0.0 } else { rough_length(curve, range) };
        let poles = [range.first, range.last].map(|t| {
            space.poles.iter().find(|pole| {
                pole_reach(pole, length, reach)
                    .is_some_and(|reach| curve.point(t).distance(pole.point) <= reach)
            })
        });
        let breaks = curve.breaks(range);
        let parts = 2.max(8_usize.div_ceil(breaks.len() - 1));
        let stops = subdivided(&breaks, parts, 0.0).skip(usize::from(poles[0].is_some()));
        let stops: Vec<_> = stops.chain(poles[1].is_none().then_some(range.last)).collect();
        let (before, after) = stops.split_at(stops.len() / 2);

        let middle = (after[0], space.foot(curve.point(after[0])));
        let (feet, speeds) = (vec![middle], DVec2::ZERO);
        let mut this = Self { space, curve, range, poles, feet, distance: 0.0, speeds };
        before.iter().rev().for_each(|&t| this.step_to(t, MOST_HALVINGS));
        this.feet.reverse();
        after[1..].iter().for_each(|&t| this.step_to(t, MOST_HALVINGS));
        this.centre();
        for (_, foot) in &this.feet {
            let (_, du, dv) = space.surface().d1(foot.parameter);
            this.speeds = this.speeds.max(DVec2::new(du.length(), dv.length()));
            this.distance = this.distance.max(foot.distance);
        }
        this
    }

    /// Adds the foot at `t`, after as many as it takes to get there from the last one.
    fn step_to(&mut self, t: f64, halvings: usize) {
        let (space, (from, last)) = (self.space, self.feet[self.feet.len() - 1]);
        let target = self.curve.point(t);
        let mut foot = space.foot_from(target, last.parameter);
        if foot.distance > 2.0 * last.distance + LOST * target.distance(last.point) {
            foot = foot.or_nearer(space.beside(space.foot(target), last.parameter));
        }
        let step = (foot.parameter - last.parameter).abs();
        let is_long =
            |axis: usize| space.periods[axis].is_some_and(|by| step[axis] > LONGEST_STEP * by);
        // Noise in the feet would otherwise double the work at each level.
        let may_halve = halvings > 0 && self.feet.len() < MOST_FEET;
        if may_halve && (is_long(0) || is_long(1)) {
            self.step_to(from.midpoint(t), halvings - 1);
            self.step_to(t, halvings - 1);
        } else {
            self.feet.push((t, foot));
        }
    }

    /// Moves the feet by whole periods, so that their middle is in the domain.
    fn centre(&mut self) {
        let [low, high] = self.extent();
        let centre = DVec2::from(self.space.domains.map(|domain| domain.at(0.5)));
        let shift = self.space.whole_periods(centre - low.midpoint(high));
        self.feet.iter_mut().for_each(|(_, foot)| foot.parameter += shift);
    }

    fn extent(&self) -> [DVec2; 2] {
        let points = self.feet.iter().map(|(_, foot)| foot.parameter);
        points.fold([DVec2::MAX, DVec2::MIN], |[low, high], uv| [low.min(uv), high.max(uv)])
    }

    /// Whether a curve through these (u,v) points passes within `slack` of each foot.
    fn is_followed_by(&self, uv: impl Fn(&Foot) -> DVec2, slack: f64) -> bool {
        let surface = self.space.surface();
        self.feet.iter().all(|foot| {
            let miss = ((uv(foot) - foot.1.parameter).abs() * self.speeds).element_sum();
            miss <= slack || surface.point(uv(foot)).distance(foot.1.point) <= slack
        })
    }

    /// The value of u or v, if the curve keeps to one. An end of the domain is preferred.
    fn constants(&self, slack: f64) -> [Option<f64>; 2] {
        let middle = self.feet[self.feet.len() / 2].1.parameter;
        let [low, high] = self.extent();
        let steadier = ((high - low) * self.speeds).min_position();
        let domain = self.space.domains[steadier];
        let is_near =
            |value: &f64| (value - middle[steadier]).abs() * self.speeds[steadier] <= slack;
        let mut values = [domain.first, domain.last, middle[steadier]].into_iter().filter(is_near);
        let only = |value: f64| std::array::from_fn(|axis| (axis == steadier).then_some(value));
        values
            .find(|&value| self.is_followed_by(|foot| pinned(foot.1.parameter, only(value)), slack))
            .map_or([None; 2], only)
    }

    /// The line through the feet that are `inset` from the first and the last, if all the others follow it.
    fn line(&self, inset: usize, constants: [Option<f64>; 2], slack: f64) -> Option<Curve2d> {
        let [(from, start), (to, end)] = [self.feet[inset], self.feet[self.feet.len() - 1 - inset]]
            .map(|(t, foot)| (t, pinned(foot.parameter, constants)));
        let follows =
            |speed: DVec2| self.is_followed_by(|(t, _)| start + speed * (t - from), slack);
        let (speed, unit) = ((end - start) / (to - from), (end - start).try_normalize()?);
        if follows(unit) {
            return Curve2d::line(start - unit * from, unit).ok();
        }
        let ends = [self.range.first, self.range.last].map(|t| start + speed * (t - from));
        follows(speed).then(|| Curve2d::straight(self.range, ends).ok())?
    }

    /// The B-spline through the feet, and about how far in space it is from them.
    fn spline(&self, constants: [Option<f64>; 2], tolerance: f64) -> Result<(Curve2d, f64), Error> {
        let (range, ends) = (self.range, [self.range.first, self.range.last]);
        // The curve is bent onto the poles that it ends on. A near miss would make the other parameter swing.
        let [at_first, at_last] = [0, 1].map(|end| {
            self.poles[end].map_or(DVec3::ZERO, |pole| pole.point - self.curve.point(ends[end]))
        });
        let foot = |t: f64| {
            let bend = at_first.lerp(at_last, (t - range.first) / range.length());
            self.space.foot_from(self.curve.point(t) + bend, self.seed(t)).parameter
        };
        let uv = |t: f64| {
            let on_pole = (0..2).find_map(|end| {
                let inward = BESIDE_POLE * (ends[1 - end] - ends[end]);
                let pole = self.poles[end].filter(|_| (t - ends[end]).abs() < inward.abs())?;
                Some((pole, ends[end], inward))
            });
            let Some((pole, end, inward)) = on_pole else { return foot(t) };
            let near = foot(end + inward);
            let mut limit = 2.0 * near - foot(end + 2.0 * inward);
            let turns = self.space.whole_periods(limit - pole.value)[pole.fixed];
            limit[pole.fixed] = pole.value + turns;
            limit.lerp(near, (t - end) / inward)
        };
        // The fit is made where a step in u or v is as long as it is in space.
        let scale = self.speeds.max(DVec2::splat(CONFUSION));
        let breaks = self.curve.breaks(range);
        let scaled = |t: f64| pinned(uv(t), constants) * scale;
        let (fitted, error) = BSplineCurve::approximate(scaled, &breaks, tolerance / 2.0)?;
        let poles = fitted.poles().iter().map(|&pole| pinned(pole / scale, constants)).collect();
        Ok((Curve2d::bspline(fitted.knots().clone(), poles, None)?, error))
    }

    /// The feet's polyline at `t`, or its nearer end.
    fn seed(&self, t: f64) -> DVec2 {
        let next = self.feet.partition_point(|foot| foot.0 <= t).clamp(1, self.feet.len() - 1);
        let [(from, start), (to, end)] = [self.feet[next - 1], self.feet[next]];
        start.parameter.lerp(end.parameter, ((t - from) / (to - from)).clamp(0.0, 1.0))
    }
}

fn pinned(uv: DVec2, [u, v]: [Option<f64>; 2]) -> DVec2 {
    DVec2::new(u.unwrap_or(uv.x), v.unwrap_or(uv.y))
}
