//! The colour of each sample, and of each pixel.

use glam::{DVec2, DVec3, Vec3Swizzles, dvec3};

use super::camera::Camera;
use super::ink::Ink;
use super::raster::{Facet, Raster, centre_of};
use super::scene::Triangle;
use crate::parallel;

const BACKGROUND: DVec3 = DVec3::splat(255.0);
const OUTSIDE: DVec3 = dvec3(158.0, 190.0, 226.0);
const INSIDE: DVec3 = dvec3(250.0, 190.0, 88.0);
const FLAGGED: DVec3 = dvec3(246.0, 120.0, 112.0);

// Unit vectors in picture coordinates: a light from the upper left, a weaker one from the lower right, and the
// direction halfway between the first and the viewer.
const KEY: DVec3 = dvec3(-0.36, -0.64, 0.6788);
const FILL: DVec3 = dvec3(0.8, 0.36, 0.48);
const HALFWAY: DVec3 = dvec3(-0.1965, -0.3493, 0.9162);

/// Averages the samples of each pixel.
pub(super) fn resolve(raster: &Raster, ink: &Ink, camera: &Camera) -> Vec<[u8; 3]> {
    let ([width, height], density) = (camera.pixels, camera.density);
    let pixel = |x: usize, y: usize| {
        let samples = (0..density * density)
            .map(|index| [x * density + index % density, y * density + index / density]);
        let sum: DVec3 = samples.map(|sample| colour(raster, ink, sample)).sum();
        (sum / (density * density) as f64).to_array().map(|channel| (channel + 0.5) as u8)
    };
    let rows = Vec::from_iter(0..height);
    parallel::map(&rows, |&y| Vec::from_iter((0..width).map(|x| pixel(x, y)))).concat()
}

fn colour(raster: &Raster, ink: &Ink, sample: [usize; 2]) -> DVec3 {
    if let Some(pen) = ink.at(sample) {
        return pen.colour().map(f64::from).into();
    }
    let Some((triangle, facet)) = raster.at(sample) else { return BACKGROUND };
    let normal = normal_at(raster, triangle, facet, centre_of(sample));
    let base = match (triangle.is_flagged, facet.faces_viewer) {
        (true, _) => FLAGGED,
        (false, true) => OUTSIDE,
        (false, false) => INSIDE,
    };
    let light = 0.5 + 0.52 * normal.dot(KEY).max(0.0) + 0.16 * normal.dot(FILL).max(0.0);
    let gleam = (0..5).fold(normal.dot(HALFWAY).max(0.0), |power, _| power * power);
    (base * light + 22.0 * gleam).min(BACKGROUND)
}

/// The smooth normal of the side that shows.
fn normal_at(raster: &Raster, triangle: &Triangle, facet: &Facet, at: DVec2) -> DVec3 {
    let [a, b, c] = raster.corners(triangle).map(|corner| corner.xy() - at);
    let [p, q, r] = triangle.corners.map(|corner| raster.scene.normals[corner as usize].as_dvec3());
    let blend = p * b.perp_dot(c).abs() + q * c.perp_dot(a).abs() + r * a.perp_dot(b).abs();
    if facet.faces_viewer { blend } else { -blend }.normalize_or(DVec3::Z)
}
