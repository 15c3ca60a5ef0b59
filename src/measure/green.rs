//! Integrals over a face, by Green's theorem: along the outline, of the integral over a strip that runs in u.

use glam::{DVec2, DVec3, dvec2};

use super::moments::{Dimension, Moments, monomials, tolerances};
use crate::algo::{Breaks, UvArc, UvBoundary};
use crate::geom::quadrature::{Quadrature, integrate_cubic, scaled, sum};
use crate::geom::{Interval, Surface, root, spans, uv_bounds};

/// How closely two rules must agree, as a share of the whole face's integral.
pub(super) const AGREEMENT: f64 = 1e-8;

/// The same for [`Precision::Rough`].
const ROUGH_AGREEMENT: f64 = 1e-4;

/// How often a face may wind round its surface and still be measured.
const MOST_PERIODS: f64 = 1e4;

/// The relative error that rounding leaves in a point or a parameter.
const ROUNDING: f64 = 1e-14;
/// The share of the outline's size up to which a gap between pcurves is due to tolerances.
const WIDEST_SLACK: f64 = 1e-2;
/// The share of that size below which an arc needs no refinement and crosses no knot.
const SHORT_ARC: f64 = 1e-9;
/// The share of that size within which an arc keeps to one v.
const LEVEL: f64 = 1e-11;
/// The share of that size below which one sample gives a strip.
const SHORT_STRIP: f64 = 1e-7;

/// How much care an integral takes.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Precision {
    Full,
    /// About four digits, by rules that run across knots.
    Rough,
}

/// How the surface depends on u, which decides how a strip is integrated.
#[derive(Clone, Copy)]
enum Strip {
    Flat,
    /// A turn about the axis through a point.
    Turned(DVec3, DVec3),
    General,
}

impl Strip {
    fn of(surface: &Surface) -> Self {
        match surface.untrimmed() {
            Surface::Plane(_) => Self::Flat,
            Surface::Revolution(swept) => Self::Turned(swept.origin(), swept.axis()),
            Surface::Offset(offset) => Self::of(offset.basis()),
            other => {
                other.frame().map_or(Self::General, |frame| Self::Turned(frame.origin(), frame.z()))
            }
        }
    }
}

struct FaceIntegral<'a, const N: usize> {
    surface: &'a Surface,
    sweep: Strip,
    dimension: Dimension,
    precision: Precision,
    origin: DVec3,
    /// The size of the outline in (u,v).
    extent: DVec2,
    /// The u at which every strip starts.
    left: f64,
    /// The surface's knots in u and in v, within the outline.
    knots: [Vec<f64>; 2],
    tolerance: [f64; N],
    quadrature: Quadrature,
}

/// The moments of a forward face, in the frame of its surface. A volume is that of the cone from `apex`.
pub(super) fn face_moments<const N: usize>(
    boundary: &UvBoundary<'_>,
    dimension: Dimension,
    apex: Option<DVec3>,
    precision: Precision,
) -> Moments {
    if !boundary.is_bounded {
        return Moments::UNBOUNDED;
    }
    let mut integral = FaceIntegral::<N>::new(boundary, dimension, apex, precision);
    if !integral.break_at_periods(boundary) {
        return Moments::UNBOUNDED;
    }
    let arcs = boundary.arcs.iter().filter(|arc| !integral.is_slack(arc));
    let total = arcs.map(|arc| integral.along(arc)).fold([0.0; N], sum);
    // An area is positive even if the wires run the wrong way.
    let sign = if dimension == Dimension::Area { total[0].signum() } else { 1.0 };
    Moments::new(dimension, integral.origin, scaled(total, sign))
}

impl<'a, const N: usize> FaceIntegral<'a, N> {
    fn new(
        boundary: &UvBoundary<'a>,
        dimension: Dimension,
        apex: Option<DVec3>,
        precision: Precision,
    ) -> Self {
        let surface = boundary.surface.stored_geometry();
        let (sweep, [low, high]) = (Strip::of(surface), sampled_bounds(&boundary.arcs));
        let extent = high - low;
        let samples = [dvec2(0.5, 0.5), dvec2(0.17, 0.29), dvec2(0.79, 0.88)]
            .map(|fraction| surface.d1(low + extent * fraction));
        let origin = apex.unwrap_or(samples[0].0);
        let (mut area, mut reach) = (0.0, 0.0f64);
        for (point, du, dv) in samples {
            area += du.cross(dv).length() * extent.element_product() / 3.0;
            reach = reach.max(point.distance(origin));
        }
        let size = if dimension == Dimension::Volume { area * reach } else { area };
        let is_full = precision == Precision::Full;
        let agreement = if is_full { AGREEMENT } else { ROUGH_AGREEMENT };
        // Far from the world's origin, rounding is all that finer rules would see.
        let agreement = agreement.max(ROUNDING * samples[0].0.length() / reach);
        let has_knots = is_full && !matches!(sweep, Strip::Flat) && surface.frame().is_none();
        let knots = if has_knots { knots_around(surface, low, high) } else { Default::default() };
        Self {
            surface,
            sweep,
            dimension,
            precision,
            origin,
            extent,
            left: low.x,
            knots,
            tolerance: tolerances(agreement * size, reach),
            quadrature: Quadrature::new(),
        }
    }

    /// Makes each period of a face that winds round many times a piece of its own, since rules that sample several at
    /// once can agree by chance. Returns whether they are few enough.
    fn break_at_periods(&mut self, boundary: &UvBoundary<'_>) -> bool {
        for (axis, period) in
            [self.surface.u_period(), self.surface.v_period()].into_iter().enumerate()
        {
            let Some(period) = period.filter(|period| self.extent[axis] > 1.5 * period) else {
                continue;
            };
            let count = (self.extent[axis] / period).ceil();
            if count > MOST_PERIODS {
                return false;
            }
            if self.knots[axis].is_empty() {
                let low = sampled_bounds(&boundary.arcs)[0][axis];
                self.knots[axis] =
                    (1..count as usize).map(|index| low + index as f64 * period).collect();
            }
        }
        true
    }

    /// Whether an arc only spans the play that tolerances leave between two pcurves. OpenCASCADE integrates along the
    /// edges alone, so such a gap is left open here too; a wide one stands for a missing edge, and is not.
    fn is_slack(&self, arc: &UvArc<'_>) -> bool {
        arc.is_bridge && (arc.ends[1] - arc.ends[0]).abs().cmple(WIDEST_SLACK * self.extent).all()
    }

    fn along(&self, arc: &UvArc<'_>) -> [f64; N] {
        let integrand = |t| {
            let (uv, tangent) = arc.d1(t);
            if (tangent.y * arc.range.length()).abs() <= ROUNDING * self.extent.y {
                return [0.0; N];
            }
            scaled(self.strip(uv), tangent.y)
        };
        if arc.is_straight() {
            let [start, end] = arc.ends;
            if start.y == end.y || (start.x == self.left && end.x == self.left) {
                return [0.0; N];
            }
            if matches!(self.sweep, Strip::Flat) || start.distance(end) < SHORT_ARC * self.extent.y
            {
                return integrate_cubic(arc.range, integrand);
            }
        }
        let breaks = self.smooth_breaks(arc);
        self.quadrature.allow(breaks.len() * (self.knots[0].len() + 1));
        let pieces = spans(&breaks).map(|span| match self.nearly_level(arc, span) {
            Some((middle, rise)) => scaled(self.strip(middle), rise),
            None => self.quadrature.integrate(span, &self.tolerance, integrand),
        });
        scaled(pieces.fold([0.0; N], sum), arc.sign())
    }

    /// The middle and the rise of a span that is fitted to a line of constant v, for which one strip is enough.
    fn nearly_level(&self, arc: &UvArc<'_>, span: Interval) -> Option<(DVec2, f64)> {
        let start = arc.point(span.first).y;
        let is_level =
            |share: f64| (arc.point(span.at(share)).y - start).abs() < LEVEL * self.extent.y;
        let all_level = [1.0, 0.41, 0.13, 0.77].into_iter().all(is_level);
        all_level.then(|| (arc.point(span.at(0.5)), arc.point(span.last).y - start))
    }

    /// The arc's own knots, and the places where it crosses the surface's.
    fn smooth_breaks(&self, arc: &UvArc<'_>) -> Breaks {
        let arc_breaks = match self.precision {
            Precision::Full => arc.breaks(),
            Precision::Rough => [arc.range.first, arc.range.last].into_iter().collect(),
        };
        if self.knots.iter().all(Vec::is_empty) {
            return arc_breaks;
        }
        let mut breaks = arc_breaks.clone();
        let mut start = arc.point(arc.range.first);
        for step in spans(&arc_breaks).flat_map(|span| span.parts(arc.samples)) {
            let end = arc.point(step.last);
            for (axis, knots) in self.knots.iter().enumerate() {
                let (a, b) = (start[axis], end[axis]);
                if (a - b).abs() > SHORT_ARC * self.extent[axis] {
                    breaks.extend(between(knots, a, b).iter().map(|knot| {
                        root(step, [a - knot, b - knot], |t| arc.point(t)[axis] - knot)
                    }));
                }
            }
            start = end;
        }
        breaks[1..].sort_by(
            |a, b| {
                if arc.range.length() < 0.0 { b.total_cmp(a) } else { a.total_cmp(b) }
            },
        );
        breaks.dedup_by(|a, b| (*a - *b).abs() <= ROUNDING * arc.range.length());
        breaks
    }

    /// The integral over u, from the left to `uv`.
    fn strip(&self, uv: DVec2) -> [f64; N] {
        let range = Interval::new(self.left, uv.x);
        let element = |u| self.element(self.surface.d1(dvec2(u, uv.y)));
        match self.sweep {
            _ if range.length().abs() < SHORT_STRIP * self.extent.x => {
                scaled(element(range.at(0.5)), range.length())
            }
            Strip::Flat if N == 1 => scaled(element(range.first), range.length()),
            Strip::Flat => integrate_cubic(range, element),
            Strip::Turned(centre, axis) if N == 1 => [self.turned_strip(centre, axis, uv); N],
            _ if range.first < range.last => self.general_strip(range, uv.y),
            _ => scaled(self.general_strip(Interval::new(range.last, range.first), uv.y), -1.0),
        }
    }

    #[inline]
    fn element(&self, (point, du, dv): (DVec3, DVec3, DVec3)) -> [f64; N] {
        let p = point - self.origin;
        monomials(p, self.dimension.density(p, du.cross(dv)))
    }

    fn general_strip(&self, range: Interval, v: f64) -> [f64; N] {
        let (quadrature, tolerance) =
            (&self.quadrature, scaled(self.tolerance, 1.0 / self.extent.y));
        let (mut from, mut total) = (range.first, [0.0; N]);
        for &to in between(&self.knots[0], range.first, range.last).iter().chain([&range.last]) {
            let span = Interval::new(from, to);
            let part = match self.surface.spline().and_then(|spline| spline.row(span, v)) {
                Some(row) => quadrature.integrate(span, &tolerance, |u| self.element(row.d1(u))),
                None => quadrature
                    .integrate(span, &tolerance, |u| self.element(self.surface.d1(dvec2(u, v)))),
            };
            (from, total) = (to, sum(total, part));
        }
        total
    }

    /// The mass of a strip in closed form: only the part of the normal across the axis varies along it.
    fn turned_strip(&self, centre: DVec3, axis: DVec3, uv: DVec2) -> f64 {
        let angle = uv.x - self.left;
        let (point, du, dv) = self.surface.d1(dvec2(self.left + angle / 2.0, uv.y));
        let normal = du.cross(dv);
        let as_if_straight = angle * self.dimension.density(point - self.origin, normal);
        if self.dimension == Dimension::Area {
            return as_if_straight;
        }
        let across = normal - axis * normal.dot(axis);
        as_if_straight + (2.0 * libm::sin(angle / 2.0) - angle) * across.dot(centre - self.origin)
    }
}

/// Nearly the bounds of the outline.
fn sampled_bounds(arcs: &[UvArc<'_>]) -> [DVec2; 2] {
    uv_bounds(arcs.iter().flat_map(|arc| {
        let inner: &[f64] = if arc.is_straight() { &[] } else { &[0.25, 0.5, 0.75] };
        inner.iter().map(|&share| arc.point(arc.range.at(share))).chain(arc.ends)
    }))
}

/// The knots in u and in v, in and around a rectangle that the outline may leave a little.
fn knots_around(surface: &Surface, low: DVec2, high: DVec2) -> [Vec<f64>; 2] {
    let (low, high) = (low - (high - low), high + (high - low));
    [surface.u_breaks((low.x, high.x).into()), surface.v_breaks((low.y, high.y).into())]
        .map(|breaks| breaks[1..breaks.len() - 1].to_vec())
}

/// The sorted `knots` that lie strictly between `a` and `b`.
fn between(knots: &[f64], a: f64, b: f64) -> &[f64] {
    let above = &knots[knots.partition_point(|&knot| knot <= a.min(b))..];
    &above[..above.partition_point(|&knot| knot < a.max(b))]
}
