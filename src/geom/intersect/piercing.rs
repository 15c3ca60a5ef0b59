//! Where a curve meets a surface: the roots of the signed distance along it.

use glam::DVec3;

use crate::geom::{Curve, Height, Implicit, Interval, Sampling, Surface, root, spans};

/// The most that the tangent turns between two samples, in radians.
const MAX_TURN: f64 = 0.35;

/// How often a stretch is halved for its own sake or a free-form surface's, at most.
const MAX_HALVINGS: usize = 6;

/// How often it is halved to get round the axis or the centre of a surface.
const MAX_DEPTH: usize = 40;

/// How much longer than its chord a stretch between samples may be.
const ARC_PER_CHORD: f64 = 1.05;

/// The sine of the angle under which a curve runs along a surface.
const GRAZING: f64 = 1e-4;

/// A point of a curve.
#[derive(Clone, Copy, Debug)]
pub(crate) struct CurvePoint {
    pub t: f64,
    pub point: DVec3,
    /// A unit vector.
    pub tangent: DVec3,
}

impl CurvePoint {
    pub fn new(t: f64, (point, derivative): (DVec3, DVec3)) -> Self {
        Self { t, point, tangent: derivative.normalize_or_zero() }
    }
}

/// Points at the breaks, which may fall, and between them wherever the tangent turns much.
pub(crate) fn flatten(d1: impl Fn(f64) -> (DVec3, DVec3), breaks: &[f64]) -> Vec<CurvePoint> {
    let at = |t: f64| CurvePoint::new(t, d1(t));
    let mut points = vec![at(breaks[0])];
    for span in spans(breaks) {
        let mut pending = vec![(at(span.last), 0)];
        while let Some((to, depth)) = pending.pop() {
            let from = points[points.len() - 1];
            let middle = at(from.t.midpoint(to.t));
            let turn = from.tangent.distance(middle.tangent) + middle.tangent.distance(to.tangent);
            if turn > MAX_TURN && depth < MAX_HALVINGS {
                pending.extend([(to, depth + 1), (middle, depth + 1)]);
            } else {
                points.push(to);
            }
        }
    }
    points
}

/// A point where a curve crosses or touches a surface.
#[doc(alias = "IntCurveSurface_IntersectionPoint")]
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Piercing {
    pub(crate) parameter: f64,
    pub(crate) point: DVec3,
    pub(crate) is_tangent: bool,
}

impl Piercing {
    getters! {
        /// Where it is on the curve.
        parameter: f64,
        /// The point of the curve.
        point: DVec3,
        /// Whether the curve touches the surface there, and does not cross it.
        is_tangent: bool,
    }
}

struct Search<'a, F> {
    d1: F,
    surface: &'a Implicit,
    tolerance: f64,
    found: Vec<Piercing>,
}

type Probe = (CurvePoint, Height);

/// Where the curve `d1`, which `points` [`flatten`], meets the surface, in their order. Where it runs in the surface
/// nothing is found. A dip that stays within the tolerance is one point of contact, not two crossings.
pub(crate) fn piercings(
    d1: impl Fn(f64) -> (DVec3, DVec3),
    points: &[CurvePoint],
    surface: &Implicit,
    tolerance: f64,
) -> Vec<Piercing> {
    let mut search = Search { d1, surface, tolerance, found: Vec::new() };
    let probe = |at: CurvePoint| (at, surface.height(at.point));
    let (mut clear, mut last) = (0.0, None::<Probe>);
    for pair in points.windows(2) {
        // The distance changes no faster than the curve moves, so stretches that cannot reach the surface are skipped.
        let arc = ARC_PER_CHORD * pair[0].point.distance(pair[1].point);
        if clear <= arc {
            clear = surface.clearance(pair[0].point) - tolerance;
        }
        if clear > arc {
            (clear, last) = (clear - arc, None);
            continue;
        }
        let (from, to) = (last.unwrap_or_else(|| probe(pair[0])), probe(pair[1]));
        search.between(from, to, 0);
        (clear, last) = (0.0, Some(to));
    }
    // An end that stops within the tolerance counts too.
    for (end, position) in [(points[points.len() - 1], search.found.len()), (points[0], 0)] {
        if surface.clearance(end.point) > tolerance
            || search.found.iter().any(|hit| hit.point.distance(end.point) <= tolerance)
        {
            continue;
        }
        let (end, middle) = (probe(end), points[0].t.midpoint(points[points.len() - 1].t));
        if search.is_on(&end) && !search.is_on(&search.probe(middle, &end)) {
            let is_tangent = slope(&end).abs() < GRAZING;
            search
                .found
                .insert(position, Piercing { parameter: end.0.t, point: end.0.point, is_tangent });
        }
    }
    search.merged()
}

fn slope((at, height): &Probe) -> f64 {
    at.tangent.dot(height.normal)
}

impl<F: Fn(f64) -> (DVec3, DVec3)> Search<'_, F> {
    fn probe(&self, t: f64, near: &Probe) -> Probe {
        let at = CurvePoint::new(t, (self.d1)(t));
        (at, self.surface.height_near(at.point, near.1.foot))
    }

    fn is_on(&self, (_, height): &Probe) -> bool {
        height.is_over && height.distance.abs() <= self.tolerance
    }

    fn between(&mut self, from: Probe, to: Probe, depth: usize) {
        let (chord, distances) =
            (from.0.point.distance(to.0.point), [from.1.distance, to.1.distance]);
        let is_level = slope(&from).abs() < GRAZING && slope(&to).abs() < GRAZING;
        let is_clear = distances[0] * distances[1] > 0.0
            && (distances[0] + distances[1]).abs() > ARC_PER_CHORD * chord + 2.0 * self.tolerance;
        if is_clear || (is_level && self.is_on(&from) && self.is_on(&to)) {
            return;
        }
        // A torus can have the same normal at both ends of a stretch that passes through it.
        let may_recross = chord > self.surface.radius()
            && depth < MAX_DEPTH / 2
            && matches!(self.surface.surface().untrimmed(), Surface::Torus(_));
        let bends = may_recross
            || (from.1.normal.distance(to.1.normal) > 2.0 * MAX_TURN
                && (self.surface.is_elementary() || depth < MAX_HALVINGS));
        let is_long = !self.surface.is_elementary() && chord > self.surface.radius();
        if depth < MAX_DEPTH
            && chord > self.tolerance
            && (bends || (is_long && depth < MAX_HALVINGS))
        {
            let middle = self.probe(from.0.t.midpoint(to.0.t), &from);
            self.between(from, middle, depth + 1);
            return self.between(middle, to, depth + 1);
        }
        if (slope(&from) < 0.0) == (slope(&to) < 0.0) {
            return self.cross(&from, &to);
        }
        let range = Interval::new(from.0.t, to.0.t);
        let t = root(range, [slope(&from), slope(&to)], |t| slope(&self.probe(t, &from)));
        let turn = self.probe(t, &from);
        if self.is_on(&turn) {
            self.found.push(Piercing { parameter: t, point: turn.0.point, is_tangent: true });
        } else {
            self.cross(&from, &turn);
            self.cross(&turn, &to);
        }
    }

    /// Finds the root of a distance that is monotonic between the two.
    fn cross(&mut self, from: &Probe, to: &Probe) {
        let ends = [from.1.distance, to.1.distance];
        if (ends[0] < 0.0) != (ends[1] < 0.0) {
            let t = root(Interval::new(from.0.t, to.0.t), ends, |t| self.probe(t, from).1.distance);
            let hit = self.probe(t, from);
            if self.is_on(&hit) {
                self.found.push(Piercing { parameter: t, point: hit.0.point, is_tangent: false });
            }
        }
    }

    /// Keeps one of the points between which the curve never leaves the tolerance: a point of contact, if there is one.
    fn merged(mut self) -> Vec<Piercing> {
        let mut kept: Vec<Piercing> = Vec::new();
        for hit in std::mem::take(&mut self.found) {
            let stays_on = |last: &&mut Piercing| {
                let mut between = Interval::new(last.parameter, hit.parameter).steps(3);
                between.all(|t| self.surface.holds((self.d1)(t).0, self.tolerance))
            };
            match kept.last_mut().filter(stays_on) {
                Some(last) if hit.is_tangent => *last = hit,
                Some(_) => {}
                None => kept.push(hit),
            }
        }
        kept
    }
}

impl Curve {
    /// [`flatten`] over a range.
    pub(crate) fn flattened(&self, range: Interval) -> Vec<CurvePoint> {
        flatten(|t| self.d1(t), &self.samples(Sampling::Turns, range))
    }
}
