//! A face's region of the (u,v) plane: its loops, its bounds, and which points it holds.

use std::ops::Range;

use glam::{DVec2, DVec3, dvec2};

use super::containment::Containment;
use super::{Breaks, Result, UvArc, UvBoundary};
use crate::geom::quadrature::{Quadrature, integrate_cubic};
use crate::geom::{
    Interval, OrientedBox, Surface, distance_to_segment, root, spans, uv_bounds, visit_turns,
};
use crate::topo::{Face, Model, PlacedRef, Wire};

/// The share of the face's (u,v) size by which an interior point should clear the boundary.
const CLEARANCE: f64 = 1e-3;
/// How closely two rules must agree on a loop's area, as a share of its box.
const AREA_AGREEMENT: f64 = 1e-6;

/// A stretch of an arc that is monotone in u and in v, so that its ends span its bounding box.
#[derive(Clone, Copy, Debug)]
struct MonotoneArc {
    arc: usize,
    range: Interval,
    ends: [DVec2; 2],
}

/// One wire of a [`FaceDomain`].
#[derive(Debug)]
pub(crate) struct DomainLoop {
    /// The wire, as the forward face uses it.
    pub wire: Wire,
    /// The area that it encloses in (u,v): positive if it runs counter-clockwise, as an outer wire should.
    pub signed_area: f64,
    /// The lowest and the highest u and v.
    pub bounds: [DVec2; 2],
    stretches: Range<usize>,
}

/// The region that a face, taken as forward, covers in (u,v). Internal and external edges bound nothing, gaps between
/// pcurves are bridged, and a face without wires covers its whole surface.
#[derive(Debug)]
pub(crate) struct FaceDomain<'m> {
    boundary: UvBoundary<'m>,
    stretches: Vec<MonotoneArc>,
    loops: Vec<DomainLoop>,
    bounds: [DVec2; 2],
}

impl<'m> FaceDomain<'m> {
    /// `None` for a face without a surface. Fails if an edge has no pcurve.
    pub fn new(model: &'m Model, face: &Face) -> Result<Option<Self>> {
        let Some(boundary) = UvBoundary::new(model, face)? else { return Ok(None) };
        let mut stretches = Vec::with_capacity(2 * boundary.arcs.len());
        for (index, arc) in boundary.arcs.iter().enumerate() {
            add_stretches(index, arc, &mut stretches);
        }
        let first_of = |arc: usize| stretches.partition_point(|stretch| stretch.arc < arc);
        let loops = (boundary.wires.iter())
            .map(|(wire, arcs)| {
                let range = first_of(arcs.start)..first_of(arcs.end);
                let bounds = bounds_of(&stretches[range.clone()]);
                let signed_area = signed_area(&boundary.arcs[arcs.clone()], bounds);
                DomainLoop { wire: wire.clone(), signed_area, bounds, stretches: range }
            })
            .collect();
        Ok(Some(Self { bounds: bounds_of(&stretches), boundary, stretches, loops }))
    }

    /// The placed surface.
    pub fn surface(&self) -> &PlacedRef<'m, Surface> {
        &self.boundary.surface
    }

    /// The wires that have a forward or reversed edge, in stored order.
    pub fn loops(&self) -> &[DomainLoop] {
        &self.loops
    }

    /// The first of the loops that enclose the most area, whichever way it runs.
    pub fn outer_loop(&self) -> Option<&DomainLoop> {
        self.loops.iter().rev().max_by(|a, b| a.signed_area.abs().total_cmp(&b.signed_area.abs()))
    }

    /// The lowest and the highest u and v. Infinite ranges are cut off far away.
    pub fn bounds(&self) -> [DVec2; 2] {
        self.bounds
    }

    pub fn is_bounded(&self) -> bool {
        self.boundary.is_bounded
    }

    /// Where `uv`, moved by whole periods if that helps, lies. `tolerance` is a distance in space.
    pub fn classify(&self, uv: DVec2, tolerance: f64) -> Containment {
        let (speed, mut found) = (self.speed(uv), Containment::Outside);
        let (surface, [low, high]) = (self.surface().stored_geometry(), self.bounds);
        let slack = tolerance / speed;
        for u in images(uv.x, surface.u_period(), low.x, high.x, slack.x) {
            for v in images(uv.y, surface.v_period(), low.y, high.y, slack.y) {
                match self.classify_among(&self.stretches, dvec2(u, v), speed, tolerance) {
                    Containment::Inside => return Containment::Inside,
                    Containment::OnBoundary => found = Containment::OnBoundary,
                    Containment::Outside => {}
                }
            }
        }
        found
    }

    /// Where `uv` itself lies against one loop, whichever way that runs. `tolerance` is a distance in space.
    pub fn classify_in_loop(&self, ring: &DomainLoop, uv: DVec2, tolerance: f64) -> Containment {
        self.classify_among(&self.stretches[ring.stretches.clone()], uv, self.speed(uv), tolerance)
    }

    /// A box around one loop that lies along it, in the XY plane.
    pub fn hull(&self, ring: &DomainLoop) -> OrientedBox {
        let corners = self.stretches[ring.stretches.clone()].iter().flat_map(|stretch| {
            let ([a, b], is_straight) =
                (stretch.ends, self.boundary.arcs[stretch.arc].is_straight());
            if is_straight { [a, b, a, b] } else { [a, b, dvec2(a.x, b.y), dvec2(b.x, a.y)] }
        });
        OrientedBox::around(corners.map(|uv| uv.extend(0.0)), DVec3::Z, 0.0)
    }

    /// A point well inside, or `None` if the face has no area.
    pub fn interior_point(&self) -> Option<DVec2> {
        let [low, high] = self.bounds;
        let clearance = CLEARANCE * (high - low);
        let mut fallback = None;
        // Irregular heights, so that the lines miss the corners of symmetric faces.
        for fraction in [0.4871, 0.3119, 0.6907, 0.1433, 0.8821, 0.0213, 0.9767] {
            let v = low.y + fraction * (high.y - low.y);
            let crossing = self.stretches.iter().filter(|stretch| stretch.straddles(v));
            let mut crossings: Vec<f64> =
                crossing.map(|stretch| self.crossing(stretch, v)).collect();
            crossings.sort_by(f64::total_cmp);
            let chords = spans(&crossings).step_by(2).filter(|chord| chord.length() > 0.0);
            if let Some(widest) = chords.max_by(|a, b| a.length().total_cmp(&b.length())) {
                let uv = dvec2(widest.at(0.5), v);
                if !self
                    .stretches
                    .iter()
                    .any(|stretch| self.is_near(stretch, uv, 1.0 / clearance, 1.0, 0))
                {
                    return Some(uv);
                }
                fallback = fallback.or(Some(uv));
            }
        }
        fallback
    }

    /// How far a unit step in u and in v goes in space.
    fn speed(&self, uv: DVec2) -> DVec2 {
        let (_, du, dv) = self.surface().d1(uv);
        dvec2(du.length(), dv.length())
    }

    /// The even-odd rule, along a ray in u.
    fn classify_among(
        &self,
        stretches: &[MonotoneArc],
        uv: DVec2,
        speed: DVec2,
        tolerance: f64,
    ) -> Containment {
        let mut inside = false;
        for stretch in stretches {
            if self.is_near(stretch, uv, speed, tolerance, 0) {
                return Containment::OnBoundary;
            }
            if stretch.straddles(uv.y) && uv.x < stretch.ends[0].x.max(stretch.ends[1].x) {
                inside ^= uv.x < stretch.ends[0].x.min(stretch.ends[1].x)
                    || uv.x < self.crossing(stretch, uv.y);
            }
        }
        if inside { Containment::Inside } else { Containment::Outside }
    }

    /// The u at which a stretch that straddles `v` crosses it.
    fn crossing(&self, stretch: &MonotoneArc, v: f64) -> f64 {
        let arc = &self.boundary.arcs[stretch.arc];
        arc.point(root(stretch.range, stretch.ends.map(|end| end.y - v), |t| arc.point(t).y - v)).x
    }

    /// Whether the stretch comes within `reach` of `uv`, once u and v are multiplied by `speed`.
    fn is_near(
        &self,
        stretch: &MonotoneArc,
        uv: DVec2,
        speed: DVec2,
        reach: f64,
        depth: u32,
    ) -> bool {
        let [a, b] = stretch.ends.map(|end| (end - uv) * speed);
        let to_box = DVec2::ZERO.max(a.min(b)).min(a.max(b)).length_squared();
        if to_box > reach * reach || !(a + b).is_finite() {
            return false;
        }
        let arc = &self.boundary.arcs[stretch.arc];
        if arc.is_straight() || a.distance(b) <= reach / 8.0 || depth == 52 {
            return distance_to_segment(DVec2::ZERO, a, b) <= reach;
        }
        let t = stretch.range.at(0.5);
        let middle = arc.point(t);
        [
            ((stretch.range.first, t), [stretch.ends[0], middle]),
            ((t, stretch.range.last), [middle, stretch.ends[1]]),
        ]
        .into_iter()
        .map(|(range, ends)| MonotoneArc { arc: stretch.arc, range: range.into(), ends })
        .any(|half| self.is_near(&half, uv, speed, reach, depth + 1))
    }
}

impl MonotoneArc {
    /// Half-open, so that a line through a joint crosses just one of the two stretches there.
    fn straddles(&self, v: f64) -> bool {
        (self.ends[0].y <= v) != (self.ends[1].y <= v)
    }
}

fn add_stretches(index: usize, arc: &UvArc<'_>, stretches: &mut Vec<MonotoneArc>) {
    let mut cuts = Breaks::new();
    if !arc.is_straight() {
        visit_turns(&arc.breaks(), arc.samples, |t| arc.d1(t).1.to_array(), |t| cuts.push(t));
        cuts.sort_by(f64::total_cmp);
    }
    let [start, end] = if arc.backwards { [arc.ends[1], arc.ends[0]] } else { arc.ends };
    let mut from = (arc.range.first, start);
    for to in cuts.iter().map(|&t| (t, arc.point(t))).chain([(arc.range.last, end)]) {
        stretches.push(MonotoneArc {
            arc: index,
            range: (from.0, to.0).into(),
            ends: [from.1, to.1],
        });
        from = to;
    }
}

fn bounds_of(stretches: &[MonotoneArc]) -> [DVec2; 2] {
    uv_bounds(stretches.iter().flat_map(|stretch| stretch.ends))
}

/// By Green's theorem.
fn signed_area(arcs: &[UvArc<'_>], [low, high]: [DVec2; 2]) -> f64 {
    let (quadrature, tolerance) =
        (Quadrature::new(), [AREA_AGREEMENT * (high - low).element_product()]);
    let under = |arc: &UvArc<'_>| {
        let strip = |t| {
            let (uv, tangent) = arc.d1(t);
            [(uv.x - low.x) * tangent.y]
        };
        if arc.is_straight() {
            return integrate_cubic(arc.range, strip)[0];
        }
        let breaks = arc.breaks();
        quadrature.allow(breaks.len());
        spans(&breaks).map(|span| quadrature.integrate(span, &tolerance, strip)[0]).sum()
    };
    arcs.iter().map(|arc| arc.sign() * under(arc)).sum()
}

/// The values of `t` plus whole periods that lie within `slack` of the range from `low` to `high`.
fn images(
    t: f64,
    period: Option<f64>,
    low: f64,
    high: f64,
    slack: f64,
) -> impl Iterator<Item = f64> {
    const MOST_IMAGES: usize = 256;
    let (first, step, count) = period.map_or((t, 0.0, 1), |period| {
        let slack = slack.min(period / 2.0);
        let first = t + ((low - slack - t) / period).ceil() * period;
        (first, period, ((high + slack - first) / period + 1.0) as usize)
    });
    (0..count.min(MOST_IMAGES)).map(move |index| first + index as f64 * step)
}
