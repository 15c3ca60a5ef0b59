//! A surface cut into rectangles so nearly flat that Newton's method is safe on each.

use std::f64::consts::FRAC_PI_4;

use glam::{DVec2, DVec3, dvec2};

use super::newton::{ascent, tangent_step};
use crate::geom::bounds::Bounds;
use crate::geom::closest::interior;
use crate::geom::{Interval, ROUNDING, Ray, Sampling, Surface, spans};

/// A patch is flat enough once its normals and tangents are within this chord of the middle ones.
const FLAT: f64 = 0.45;
const MOST_PATCHES: usize = 1 << 16;

/// The share of a patch's size that is added to its box and its thickness.
const MARGIN: f64 = 1e-6;
/// The cosine with the normal below which a ray grazes even a plane.
const LEAST_STEEPNESS: f64 = 1e-3;
/// The share of a patch's size within which a point is on the ray.
const LARGEST_MISS: f64 = 1e-11;
/// The share of a patch below which a move ends Newton's method.
const STALLED: f64 = 1e-10;
/// The share below which the full step then shows a crossing, and no stop at the patch's side.
const CONVERGED: f64 = 1e-8;
/// The share of a patch by which (u,v) keeps inside it.
const INSET: f64 = 1e-12;

/// A rectangle of (u,v), with what a 3×3 grid of points and tangents tells of the surface there.
#[derive(Clone, Debug)]
pub(crate) struct FlatPatch {
    low: DVec2,
    high: DVec2,
    /// Holds the samples and the tangent planes around them, and so the patch.
    pub bounds: Bounds,
    centre: DVec3,
    normal: DVec3,
    /// How far the patch may be from the tangent plane at the centre.
    thickness: f64,
    /// How far the unit normals are from the one at the centre.
    spread: f64,
    /// How much the unit tangents turn along u and along v.
    bend: DVec2,
    /// The length along u and along v.
    size: DVec2,
}

/// Covers a rectangle with flat patches, none of which crosses a knot.
pub(crate) fn flat_patches(surface: &Surface, [low, high]: [DVec2; 2]) -> Vec<FlatPatch> {
    // Further periods only repeat the points of the first.
    let period =
        [surface.u_period(), surface.v_period()].map(|period| period.unwrap_or(f64::INFINITY));
    let high = high.min(low + DVec2::from(period));
    let u = first_cuts(surface, 0, surface.u_breaks((low.x, high.x).into()));
    let v = first_cuts(surface, 1, surface.v_breaks((low.y, high.y).into()));
    let mut done = Vec::new();
    for (u, v) in u.iter().flat_map(|u| v.iter().map(move |v| (u, v))) {
        let first = FlatPatch::new(surface, dvec2(u.first, v.first), dvec2(u.last, v.last));
        first.refine(surface, 8, &mut done);
    }
    done
}

/// Cuts the spans of one direction finely enough that three samples to a part miss no wave.
fn first_cuts(surface: &Surface, axis: usize, breaks: Vec<f64>) -> Vec<Interval> {
    let count = |span: Interval| parts_per_span(surface, axis, span).clamp(1, 256);
    spans(&breaks).flat_map(|span| span.parts(count(span))).collect()
}

fn parts_per_span(surface: &Surface, axis: usize, span: Interval) -> usize {
    match (surface.untrimmed(), axis) {
        (Surface::Offset(offset), _) => parts_per_span(offset.basis(), axis, span),
        (Surface::Plane(_), _)
        | (Surface::Cylinder(_) | Surface::Cone(_) | Surface::Extrusion(_), 1) => 1,
        (Surface::Extrusion(swept), _) => swept.curve().samples_per_span(Sampling::Turns, span),
        (Surface::Revolution(swept), 1) => swept.curve().samples_per_span(Sampling::Turns, span),
        (other, _) => match other.spline() {
            Some(spline) => [spline.u_knots(), spline.v_knots()][axis].degree().div_ceil(3),
            None => (span.length() / FRAC_PI_4).ceil() as usize,
        },
    }
}

impl FlatPatch {
    fn new(surface: &Surface, low: DVec2, high: DVec2) -> Self {
        // Just inside, since a knot may be a crease and a side may be a pole.
        const SHARES: [f64; 3] = [1e-7, 0.5, 1.0 - 1e-7];
        let extent = high - low;
        let grid = SHARES.map(|u| SHARES.map(|v| surface.d1(low + extent * dvec2(u, v))));
        let (centre, du, dv) = grid[1][1];
        let normal = du.cross(dv).normalize_or_zero();
        let (mut bounds, mut thickness, mut spread) = (Bounds::EMPTY, 0.0f64, 0.0f64);
        let (mut bend, mut size) = (DVec2::ZERO, DVec2::ZERO);
        let steps: [&[f64]; 3] = [&[0.0, 0.3], &[-0.3, 0.3], &[-0.3, 0.0]];
        for (i, j) in (0..9).map(|index| (index / 3, index % 3)) {
            let (point, du, dv) = grid[i][j];
            for (a, b) in steps[i].iter().flat_map(|a| steps[j].iter().map(move |b| (a, b))) {
                let corner = point + du * (a * extent.x) + dv * (b * extent.y);
                bounds.add(corner);
                thickness = thickness.max((corner - centre).dot(normal).abs());
            }
            let turn = |a: DVec3, b: DVec3| {
                a.try_normalize().zip(b.try_normalize()).map_or(0.0, |(a, b)| a.distance(b))
            };
            spread = spread.max(turn(du.cross(dv), normal));
            bend = bend.max(dvec2(turn(du, grid[1][j].1), turn(dv, grid[i][1].2)));
            size = size.max(dvec2(du.length(), dv.length()) * extent);
        }
        let margin = MARGIN * size.element_sum();
        let (bounds, thickness) =
            (bounds.padded(margin + 0.1 * thickness), 1.2 * thickness + margin);
        Self { low, high, bounds, centre, normal, thickness, spread, bend, size }
    }

    fn refine(self, surface: &Surface, halvings: u32, done: &mut Vec<FlatPatch>) {
        let is_curved = self.spread.max(self.bend.max_element()) > FLAT;
        if is_curved && halvings > 0 && done.len() < MOST_PATCHES {
            self.halves(surface)
                .into_iter()
                .for_each(|half| half.refine(surface, halvings - 1, done));
        } else {
            done.push(self);
        }
    }

    /// Cut across the direction that bends most or, if the patch only twists, across the longer one.
    fn halves(&self, surface: &Surface) -> [Self; 2] {
        let by = if self.bend.max_element() > self.spread / 3.0 { self.bend } else { self.size };
        let axis = usize::from(by.y > by.x);
        let (mut first_high, mut second_low) = (self.high, self.low);
        first_high[axis] = self.middle()[axis];
        second_low[axis] = first_high[axis];
        [Self::new(surface, self.low, first_high), Self::new(surface, second_low, self.high)]
    }

    fn middle(&self) -> DVec2 {
        self.low.midpoint(self.high)
    }

    /// Adds the distance and (u,v) of each place where the ray crosses the patch; one on a side may come twice. `None`
    /// if the ray grazes the patch so that they cannot be told.
    pub fn cross(
        &self,
        surface: &Surface,
        ray: Ray,
        halvings: u32,
        found: &mut Vec<(f64, DVec2)>,
    ) -> Option<()> {
        let Some(range) = self.bounds.clip(ray.origin, ray.direction) else { return Some(()) };
        let [a, b] = [range.first, range.last]
            .map(|t| (ray.origin + ray.direction * t - self.centre).dot(self.normal));
        if a.min(b) > self.thickness || a.max(b) < -self.thickness {
            return Some(());
        }
        // A ray that is steep against every normal crosses at most once.
        if self.normal.dot(ray.direction).abs() > 1.3 * self.spread + LEAST_STEEPNESS
            && let Some(crossing) = self.solve_crossing(surface, ray)
        {
            found.extend(crossing);
            return Some(());
        }
        let left = halvings.checked_sub(1)?;
        self.halves(surface).iter().try_for_each(|half| half.cross(surface, ray, left, found))
    }

    /// Newton's method, kept in the patch. The inner `None` says that the crossing is outside; the outer, that it
    /// failed.
    fn solve_crossing(&self, surface: &Surface, ray: Ray) -> Option<Option<(f64, DVec2)>> {
        let (extent, mut uv) = (self.high - self.low, self.middle());
        for _ in 0..24 {
            let (point, du, dv) = surface.d1(uv);
            let miss = ray.direction.cross(ray.origin - point).cross(ray.direction);
            if miss.length() <= LARGEST_MISS * self.size.min_element() + ROUNDING * point.length() {
                return Some(Some(((point - ray.origin).dot(ray.direction), uv)));
            }
            let step = tangent_step(du, dv, miss, ray.direction);
            let next = self.kept_inside(uv + step)?;
            if ((next - uv) / extent).abs().max_element() < STALLED {
                let is_here = (step / extent).abs().max_element() < CONVERGED;
                return Some(is_here.then(|| ((point - ray.origin).dot(ray.direction), uv)));
            }
            uv = next;
        }
        None
    }

    /// The nearest (u,v) that is evaluated on this patch's side of every knot.
    fn kept_inside(&self, uv: DVec2) -> Option<DVec2> {
        let inset = INSET * (self.high - self.low);
        uv.is_finite().then(|| uv.max(self.low + inset).min(self.high - inset))
    }

    /// The (u,v) of the patch that is nearest to a point very close to it.
    pub fn foot(&self, surface: &Surface, target: DVec3) -> DVec2 {
        let [u, v] = [0, 1].map(|axis| interior(self.low[axis], self.high[axis]));
        surface.closest_from(target, self.middle(), u, v).parameter
    }

    /// The (u,v) at which the patch reaches furthest along `direction`, by Newton's method made to climb.
    pub fn summit(&self, surface: &Surface, direction: DVec3) -> DVec2 {
        let (extent, mut uv) = (self.high - self.low, self.middle());
        for _ in 0..48 {
            let (point, du, dv, duu, duv, dvv) = surface.d2(uv);
            let gradient = dvec2(du.dot(direction), dv.dot(direction));
            let [mut uu, mut mixed, mut vv] = [duu, duv, dvv].map(|second| -second.dot(direction));
            if uu <= 0.0 || uu * vv <= mixed * mixed {
                // No top to aim at: go uphill, by at most the patch's size.
                [uu, vv] = dvec2(uu, vv).max(gradient.abs() / extent).to_array();
                mixed = 0.0;
            }
            let allowed = |step| Some(self.kept_inside(uv + step)? - uv);
            let Some(step) = ascent(gradient, [uu, mixed, vv], allowed) else { break };
            let mut tries = [1.0, 0.5, 0.2, 0.05, 0.01].into_iter().map(|share| uv + step * share);
            match tries.find(|&next| (surface.point(next) - point).dot(direction) > 0.0) {
                Some(next) => uv = next,
                None => break,
            }
        }
        uv
    }
}
