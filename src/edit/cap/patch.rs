//! Smooth surfaces across a rim. The rim is laid out in a (u,v) plane, and a thin plate is fitted to it there.

use std::f64::consts::TAU;

use glam::{DVec2, DVec3, dvec2};

use crate::edit::Result;
use crate::geom::bounds::Bounds;
use crate::geom::chord::polygon_encloses;
use crate::geom::{CONFUSION, Interval, Surface};
use crate::make::{self, PlanarLoop};
use crate::measure;
use crate::topo::{Edge, Model};

/// How many spans a patch has each way, until it is within `FINE` of the rim's size.
const SPANS: [usize; 4] = [4, 8, 16, 32];
const FINE: f64 = 1e-7;

/// A height field that misses its rim by less than this share of the rim's size needs no rival.
const FAIR: f64 = 1e-4;

/// A patch that misses its rim by more than this share is not used.
const COARSE: f64 = 1e-3;

/// How many points of a rim there are for each span of its patch, and at least on each edge.
const POINTS_PER_SPAN: usize = 8;

/// The angle by which a rim must turn at a vertex for that to be a corner.
const LEAST_CORNER: f64 = 0.02;

/// How many steps each way a patch is searched for folds in.
const FOLD_STEPS: usize = 48;

/// A point of a rim, and whether the rim has a corner there.
type Sample = (DVec3, bool);

/// The patches across a rim, closest first, and how far from it one may be.
///
/// A height field over the rim's mean plane cannot fold, but fails where the rim is steep or crosses itself in that view.
/// There the rim is laid round a convex outline instead.
pub(super) fn patches(model: &Model, rim: &[Edge]) -> Result<(Vec<Surface>, f64)> {
    let outline = samples(model, rim, f64::INFINITY)?;
    let size = Bounds::around(outline.iter().map(|sample| sample.0)).size().length();
    let fitted = |layout: &dyn Fn(&[Sample]) -> Vec<DVec2>| -> Result<(Surface, f64)> {
        let fit = |spans: usize| -> Result<_> {
            let samples = samples(model, rim, size / (POINTS_PER_SPAN * spans) as f64)?;
            let points = layout(&samples).into_iter().zip(samples.iter().map(|sample| sample.0));
            Ok(Surface::membrane(&Vec::from_iter(points), spans)?)
        };
        let is_fine = |patch: &(Surface, f64)| patch.1 <= (FINE * size).max(CONFUSION);
        let finer = |patch, &spans| if is_fine(&patch) { Ok(patch) } else { fit(spans) };
        SPANS[1..].iter().try_fold(fit(SPANS[0])?, finer)
    };
    let (frame, mut patches) = (make::fit_plane(model, rim)?, Vec::new());
    match make::refuse_crossings(&[PlanarLoop::new(model, rim, &frame)?]) {
        Err(make::Error::Crossing { .. }) => {}
        other => {
            other?;
            let seen = |sample: &Sample| frame.to_local(sample.0).truncate();
            patches.push(fitted(&|samples| samples.iter().map(seen).collect())?);
        }
    }
    if patches.iter().all(|patch| patch.1 > FAIR * size) {
        let patch = fitted(&convex_layout)?;
        patches.extend((!folds(&patch.0, &convex_layout(&outline))).then_some(patch));
    }
    patches.sort_by(|a, b| a.1.total_cmp(&b.1));
    Ok((patches.into_iter().map(|patch| patch.0).collect(), COARSE * size))
}

/// Points in order round the rim, about `spacing` apart or nearer.
fn samples(model: &Model, rim: &[Edge], spacing: f64) -> Result<Vec<Sample>> {
    let mut curves = Vec::new();
    for edge in rim {
        let Some(curve) = model.curve(edge)? else { continue };
        let Interval { first, last } = curve.range();
        let range = if edge.is_reversed() { (last, first) } else { (first, last) };
        curves.push((curve, Interval::from(range), measure::length(model, edge)?));
    }
    let mut samples = Vec::new();
    let befores = curves.iter().cycle().skip(curves.len().saturating_sub(1));
    for ((curve, range, length), (before, earlier, _)) in curves.iter().zip(befores) {
        let arriving = (before.d1(earlier.last).1 * earlier.length()).normalize_or_zero();
        let leaving = (curve.d1(range.first).1 * range.length()).normalize_or_zero();
        let is_corner = arriving.distance(leaving) > LEAST_CORNER;
        let steps = ((length / spacing) as usize).max(POINTS_PER_SPAN);
        let points = range.steps(steps).take(steps).map(|t| curve.point(t));
        samples.extend(points.enumerate().map(|(index, point)| (point, is_corner && index == 0)));
    }
    Ok(samples)
}

/// Lays the samples out by arc length round a polygon with a corner for each of theirs, which alone lets a smooth surface
/// follow one. Two corners make a lens, and fewer a circle.
fn convex_layout(samples: &[Sample]) -> Vec<DVec2> {
    let mut angles = vec![0.0];
    for (from, to) in samples.iter().zip(samples.iter().cycle().skip(1)) {
        angles.push(angles[angles.len() - 1] + from.0.distance(to.0));
    }
    let scale = TAU / angles[samples.len()];
    let angles = || angles[..samples.len()].iter().map(|length| length * scale);
    let mut corners: Vec<f64> =
        angles().zip(samples).filter(|(_, sample)| sample.1).map(|(angle, _)| angle).collect();
    let [first, .., last] = corners[..] else { return angles().map(DVec2::from_angle).collect() };
    let bulge = if corners.len() == 2 { 1.0 } else { 0.0 };
    corners = [&[last - TAU][..], &corners, &[first + TAU]].concat();
    let place = |angle: f64| {
        let next = corners.partition_point(|&corner| corner <= angle);
        let [from, to] = [corners[next - 1], corners[next]];
        let (share, [a, b]) = ((angle - from) / (to - from), [from, to].map(DVec2::from_angle));
        a.lerp(b, share) - (b - a).perp() * (bulge * share * (1.0 - share))
    };
    angles().map(place).collect()
}

/// Whether the normal turns over between neighbouring points of a grid inside the outline.
fn folds(surface: &Surface, outline: &[DVec2]) -> bool {
    let normal = |uv: DVec2| {
        let (_, du, dv) = surface.d1(uv);
        polygon_encloses(outline, uv).then(|| du.cross(dv))
    };
    let row = |u| Vec::from_iter(surface.v_domain().steps(FOLD_STEPS).map(|v| normal(dvec2(u, v))));
    let grid = Vec::from_iter(surface.u_domain().steps(FOLD_STEPS).map(row));
    let along = grid.iter().flat_map(|row| row.iter().zip(&row[1..]));
    let across = grid.windows(2).flat_map(|rows| rows[0].iter().zip(&rows[1]));
    along.chain(across).any(|(a, b)| a.zip(*b).is_some_and(|(a, b)| a.dot(b) <= 0.0))
}
