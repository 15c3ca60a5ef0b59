//! Edges, silhouettes, the rings around findings, and the axes.

use glam::{DVec2, DVec3, Vec3Swizzles, dvec2};
use rustc_hash::FxHashSet;

use super::camera::Camera;
use super::glyphs;
use super::ink::{Ink, Pen, steps};
use super::raster::{Raster, centre_of};
use super::scene::Scene;

pub(super) fn draw(scene: &Scene, raster: &Raster, camera: &Camera, ink: &mut Ink) {
    silhouettes(raster, 0.55 * camera.unit(), ink);
    for (pen, range) in &scene.lines {
        let mut dot = |point: DVec3| {
            if raster.shows(point) {
                ink.dot(*pen, point.xy());
            }
        };
        match &scene.points[range.clone()] {
            [vertex] => dot(*vertex),
            points => points.windows(2).for_each(|ends| {
                let length = ends[0].xy().distance(ends[1].xy());
                steps(length).for_each(|fraction| dot(ends[0].lerp(ends[1], fraction)))
            }),
        }
    }
    let [errors, warnings] = scene.marks.clone().map(|range| &scene.points[range]);
    rings(errors, [Pen::Error, Pen::HiddenError], raster, 9.0 * camera.unit(), ink);
    rings(warnings, [Pen::Warning, Pen::HiddenWarning], raster, 6.0 * camera.unit(), ink);
    axes(camera, ink);
}

/// Draws between neighbouring samples whose triangles do not meet.
fn silhouettes(raster: &Raster, radius: f64, ink: &mut Ink) {
    for y in 0..raster.size[1] {
        for x in 0..raster.size[0] {
            for next in [[x + 1, y], [x, y + 1]] {
                if is_break(raster, [x, y], next) {
                    ink.disc(Pen::Edge, centre_of([x, y]).midpoint(centre_of(next)), radius);
                }
            }
        }
    }
}

fn is_break(raster: &Raster, here: [usize; 2], there: [usize; 2]) -> bool {
    // Depths, in samples. The facets of one face fold a little where its silhouette ends, which must not show.
    const SMALLEST_STEP: f64 = 3.0;
    const SMALLEST_FOLD: f64 = 40.0;
    let (Some((first, a)), Some((second, b))) = (raster.at(here), raster.at(there)) else {
        return raster.at(here).is_some() != raster.at(there).is_some();
    };
    if first.corners.iter().any(|corner| second.corners.contains(corner)) {
        return false;
    }
    let [p, q] = [here, there].map(centre_of);
    let (before, after) = (a.depth(p) - b.depth(p), a.depth(q) - b.depth(q));
    let planes_miss = before * after > 0.0 && before.abs().min(after.abs()) > SMALLEST_STEP;
    let step = (a.depth(p) - b.depth(q)).abs();
    if first.face == second.face {
        step > SMALLEST_FOLD && (planes_miss || step > 3.0 * SMALLEST_FOLD)
    } else {
        planes_miss || step > SMALLEST_FOLD
    }
}

/// A ring around each point, paler if the point is hidden.
fn rings(points: &[DVec3], [seen, hidden]: [Pen; 2], raster: &Raster, radius: f64, ink: &mut Ink) {
    let mut drawn = FxHashSet::default();
    for &point in points {
        let pen = if raster.shows(point) { seen } else { hidden };
        if drawn.insert(((point.xy() / radius).as_ivec2(), pen as u8)) {
            let ring = glyphs::arc([0.0, 360.0]).map(|unit| point.xy() + unit * radius);
            ink.path(Pen::Halo, ring.clone());
            ink.path(pen, ring);
            ink.dot(pen, point.xy());
        }
    }
}

/// The world's axes, in the lower left corner of a picture that has room for them.
fn axes(camera: &Camera, ink: &mut Ink) {
    let unit = camera.unit();
    if camera.extent().min_element() < 400.0 * unit {
        return;
    }
    let origin = dvec2(38.0 * unit, camera.extent().y - 38.0 * unit);
    let styles = [("X", Pen::AxisX), ("Y", Pen::AxisY), ("Z", Pen::AxisZ)];
    for (axis, (letter, pen)) in DVec3::AXES.into_iter().zip(styles) {
        let along: DVec2 = (camera.rotation * axis).xy();
        if along.length() > 0.2 {
            let tip = origin + along * 22.0 * unit;
            ink.line(pen, origin, tip);
            glyphs::write(ink, pen, letter, tip + along.normalize() * 8.0 * unit, 8.0 * unit);
        }
    }
}
