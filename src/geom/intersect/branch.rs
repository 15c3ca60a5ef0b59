//! One branch of the intersection of two surfaces.

use std::cell::Cell;

use glam::DVec3;

use super::exact::line_or_conic;
use super::march::Marcher;
use super::piercing::{CurvePoint, Piercing, piercings};
use super::point::{Common, NEAR_TANGENT, Pair, TANGENT, Tangency, crossing, touching};
use crate::geom::{BSplineCurve, CONFUSION, Closest, Curve, Error, Implicit, Interval};

/// How far a guide may be from its branch, as a share of the size of the region.
const GUIDE_ERROR: f64 = 1e-4;

/// How many points of a branch are computed for each span of its guide, at most: enough to halve it three times.
const POINTS_PER_SPAN: usize = 320;

/// Where an intersection is looked for.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Region {
    /// The size of the place that matters, over which a line or conic must fit.
    pub size: f64,
    /// How far a branch is followed from where it was found.
    pub reach: f64,
    /// The gap that counts as none.
    pub tolerance: f64,
}

/// A curve that lies on two surfaces: exact, or a guide whose points are corrected on demand, so that only the piece
/// that is wanted has to be fitted.
#[derive(Clone, Debug)]
pub(crate) struct Branch<'s> {
    curve: Curve,
    /// One period, if it is closed.
    range: Interval,
    is_closed: bool,
    marcher: Option<Marcher<'s>>,
    /// The joints of a guide, between which it is nearly straight.
    joints: Vec<(f64, DVec3)>,
}

impl<'s> Branch<'s> {
    /// The branch that Newton's method finds from `near`, or both where that is a point at which two cross.
    pub fn near(pair: Pair<'s>, near: DVec3, region: Region) -> Vec<Self> {
        let Region { size, tolerance, .. } = region;
        let start = Common::at(pair, near, None);
        let is_touching = |at: &Common| at.is_within(tolerance) && at.across().length() < TANGENT;
        // Newton's method cannot start where the normals are parallel.
        let start = if start.across().length() < TANGENT && !is_touching(&start) {
            let step = size.min(pair[0].radius()).min(pair[1].radius()) / 4.0;
            Common::at(
                pair,
                near + start.heights[0].normal.normalize_or(DVec3::Z).any_orthonormal_vector()
                    * step,
                Some(&start),
            )
        } else {
            start
        };
        let found = if is_touching(&start) { start } else { crossing(pair, start, None, size) };
        let contact = (found.across().length() < NEAR_TANGENT || !found.is_within(tolerance))
            .then(|| touching(pair, found, size))
            .flatten()
            .filter(|(at, _)| at.is_within(tolerance / 2.0));
        let follow =
            |at, direction, is_tangent| Self::from(pair, at, direction, is_tangent, region);
        match contact {
            Some((at, Tangency::Along(direction))) => Vec::from_iter(follow(at, direction, true)),
            Some((at, Tangency::Saddle(directions))) => {
                directions.into_iter().filter_map(|along| follow(at, along, false)).collect()
            }
            None if found.is_within(tolerance) && !is_touching(&found) => {
                Vec::from_iter(follow(found, found.across().normalize(), false))
            }
            _ => Vec::new(),
        }
    }

    fn from(
        pair: Pair<'s>,
        at: Common,
        direction: DVec3,
        is_tangent: bool,
        region: Region,
    ) -> Option<Self> {
        let Region { size, reach, tolerance } = region;
        if let Some(curve) = line_or_conic(pair, &at, direction, size, tolerance) {
            let mut branch = Self::exact(curve, at.point, reach);
            if !pair.iter().all(|surface| surface.is_elementary()) {
                branch.clip(pair, at.point, tolerance);
            }
            return Some(branch);
        }
        let marcher = Marcher { pair, is_tangent, size, tolerance };
        let (curve, is_closed) = marcher.guide((at, direction), reach)?;
        let range = curve.domain();
        let joints = curve.breaks(range).into_iter().map(|t| (t, curve.point(t))).collect();
        Some(Self { range, curve, is_closed, marcher: Some(marcher), joints })
    }

    /// A curve that needs no correction, within `reach` of `near` if it has no ends.
    pub fn exact(curve: Curve, near: DVec3, reach: f64) -> Self {
        let mut range = curve.domain();
        let is_closed = curve.period().is_some();
        if !range.is_bounded() {
            let (t, half) = (curve.closest(near, range).parameter(), curve.parameter_reach(reach));
            range = Interval::new(t - half, t + half).within(range);
        }
        Self { curve, range, is_closed, marcher: None, joints: Vec::new() }
    }

    /// Ends an exact curve where it leaves a surface, by stepping out from `inside` and bisecting.
    fn clip(&mut self, pair: Pair<'_>, inside: DVec3, tolerance: f64) {
        const STEPS: usize = 24;
        const BISECTIONS: usize = 30;
        let start = self.closest(inside).parameter();
        let is_on = |t: f64| Common::at(pair, self.curve.point(t), None).is_within(tolerance);
        let ends = self
            .period()
            .map_or([self.range.first, self.range.last], |period| [start - period, start + period]);
        let [first, last] = ends.map(|end| {
            let mut part = Interval::new(start, end).parts(STEPS).find(|part| !is_on(part.last))?;
            for _ in 0..BISECTIONS {
                let middle = part.at(0.5);
                *(if is_on(middle) { &mut part.first } else { &mut part.last }) = middle;
            }
            Some(part.first)
        });
        if first.or(last).is_some() {
            self.range = Interval::new(first.unwrap_or(ends[0]), last.unwrap_or(ends[1]));
            self.is_closed = false;
        }
    }

    /// The curve itself if it is exact, and else one that is close to the branch.
    pub fn guide(&self) -> &Curve {
        &self.curve
    }

    pub fn is_exact(&self) -> bool {
        self.marcher.is_none()
    }

    pub fn range(&self) -> Interval {
        self.range
    }

    pub fn period(&self) -> Option<f64> {
        self.is_closed.then(|| self.range.length())
    }

    /// The parameter of the same point as `t` that is nearest to `near`.
    pub fn nearest_turn(&self, t: f64, near: f64) -> f64 {
        self.period().map_or(t, |period| t + ((near - t) / period).round() * period)
    }

    /// The point and the derivative of the guide.
    pub fn roughly(&self, t: f64) -> (DVec3, DVec3) {
        let wraps = self.is_closed && !self.is_exact();
        let first = self.range.first;
        self.curve.d1(if wraps { first + (t - first).rem_euclid(self.range.length()) } else { t })
    }

    /// The point, and the derivative, whose length is that of the guide's.
    pub fn d1(&self, t: f64) -> (DVec3, DVec3) {
        self.corrected(t, &mut None)
    }

    pub fn point(&self, t: f64) -> DVec3 {
        self.d1(t).0
    }

    fn corrected(&self, t: f64, last: &mut Option<Common>) -> (DVec3, DVec3) {
        let (point, derivative) = self.roughly(t);
        let Some(marcher) = &self.marcher else { return (point, derivative) };
        let Some((common, tangent)) = marcher.correct(point, derivative.normalize(), last.as_ref())
        else {
            return (point, derivative);
        };
        *last = Some(common);
        let is_regular = marcher.is_tangent || common.across().length() > TANGENT;
        (common.point, if is_regular { tangent * derivative.length() } else { derivative })
    }

    pub fn closest(&self, target: DVec3) -> Closest<f64, DVec3> {
        if self.is_exact() {
            return self.curve.closest(target, self.range);
        }
        let nearest_of = |pair: &[(f64, DVec3)]| {
            let (offset, chord) = (target - pair[0].1, pair[1].1 - pair[0].1);
            let along = (offset.dot(chord) / chord.length_squared()).clamp(0.0, 1.0);
            (offset.distance_squared(chord * along), Interval::new(pair[0].0, pair[1].0).at(along))
        };
        let nearest = self.joints.windows(2).map(nearest_of).min_by(|a, b| a.0.total_cmp(&b.0));
        let t = nearest.map_or(self.range.first, |(_, t)| t);
        // Gauss-Newton steps, on the guide and then on the branch. They diverge beyond the centre of curvature.
        let step = |t: f64, (point, derivative): (DVec3, DVec3)| {
            let next = t + (target - point).dot(derivative) / derivative.length_squared();
            let next = if self.is_closed { next } else { self.range.clamp(next) };
            let gap = |t: f64| self.roughly(t).0.distance(target);
            if gap(next) <= gap(t) + point.distance(self.roughly(t).0) { next } else { t }
        };
        let t = (0..2).fold(t, |t, _| step(t, self.roughly(t)));
        let t = step(t, self.d1(t));
        Closest::new(t, self.point(t), target)
    }

    /// The ends of `range`, which may pass the end of a period, and the joints of the guide between them.
    pub fn breaks(&self, range: Interval) -> Vec<f64> {
        let Some(period) = self.period().filter(|_| !self.is_exact()) else {
            return self.curve.breaks(range);
        };
        let first_turn = ((range.first - self.range.first) / period).floor();
        let joints = self.curve.breaks(self.range);
        let turns = (0..3).map(|turn| (first_turn + f64::from(turn)) * period);
        let inner = turns.flat_map(|shift| joints[1..].iter().map(move |joint| joint + shift));
        let inner = inner.filter(|&t| range.first < t && t < range.last);
        [range.first].into_iter().chain(inner).chain([range.last]).collect()
    }

    /// A curve with the same parameter over `range`, and how far it is from the branch.
    pub fn curve(&self, range: Interval) -> Result<(Curve, f64), Error> {
        /// The share of the range within which a joint beside an end is dropped, as it would leave a sliver of a span.
        const SLIVER: f64 = 1e-3;
        let Some(marcher) = &self.marcher else { return Ok((self.curve.clone(), 0.0)) };
        let mut breaks = self.breaks(range);
        let inner = Interval::new(range.at(SLIVER), range.at(1.0 - SLIVER));
        breaks.retain(|&t| t == range.first || t == range.last || inner.contains(t));
        let fit = |tolerance: f64| {
            // Noise cannot be fitted, so once too many points have been asked for, they cease to be numbers.
            let (mut last, mut left) = (None, POINTS_PER_SPAN * (breaks.len() + 4));
            let point = |t: f64| match left.checked_sub(1) {
                Some(rest) => {
                    left = rest;
                    self.corrected(t, &mut last).0
                }
                None => DVec3::NAN,
            };
            BSplineCurve::approximate(point, &breaks, tolerance / 2.0)
        };
        // The place of a tangent contact is only as certain as the surfaces are.
        let finest = if marcher.is_tangent {
            None
        } else {
            fit(CONFUSION.max(marcher.tolerance / 16.0)).ok()
        };
        let (spline, error) = finest
            .map_or_else(|| fit(marcher.tolerance), Ok)
            .map_err(|_| Error::InvalidRange { range })?;
        Ok((spline.into(), error))
    }

    /// Where the branch meets a surface, among points that [`flatten`](super::flatten) its guide. A marched branch is
    /// corrected only around the places where its guide does.
    pub fn piercings(
        &self,
        points: &[CurvePoint],
        surface: &Implicit,
        tolerance: f64,
    ) -> Vec<Piercing> {
        let Some(marcher) = &self.marcher else {
            return piercings(|t| self.d1(t), points, surface, tolerance);
        };
        let (rough, whole) = (
            tolerance + GUIDE_ERROR * marcher.size,
            Interval::new(points[0].t, points[points.len() - 1].t).sorted(),
        );
        let mut found = Vec::new();
        for hit in piercings(|t| self.roughly(t), points, surface, rough) {
            let half = if hit.is_tangent {
                (rough * marcher.size).sqrt() * 4.0
            } else {
                rough / NEAR_TANGENT
            };
            let around = Interval::new(hit.parameter - half, hit.parameter + half).within(whole);
            let last = Cell::new(None);
            let d1 = |t: f64| {
                let mut near = last.get();
                let corrected = self.corrected(t, &mut near);
                last.set(near);
                corrected
            };
            found.extend(piercings(
                d1,
                &[around.first, around.last].map(|t| CurvePoint::new(t, d1(t))),
                surface,
                tolerance,
            ));
        }
        found
    }
}
