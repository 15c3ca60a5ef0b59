//! A quick proof that a shell encloses a positive volume, which saves integrating over its faces.
//!
//! Each face is replaced by a fan of triangles over its edges. A spline face and its fan both lie in any box around the
//! poles, so the box's volume bounds the error.

use glam::{DMat3, DVec3};

use crate::geom::bounds::Bounds;
use crate::geom::{CONFUSION, Surface};
use crate::topo::{Edge, Face, Model, PlacedRef, Result, Shape};

const CHORDS_PER_CURVE: usize = 3;

/// `false` only says that the proof failed.
pub(super) fn is_surely_positive(model: &Model, shell: &Shape) -> Result<bool> {
    let (mut least_volume, mut origin) = (0.0, None);
    for face in model.explore::<Face>(shell)? {
        let is_known = |surface: &PlacedRef<'_, Surface>| {
            surface.stored_geometry().plane_frame().is_some()
                || surface.stored_geometry().spline().is_some()
        };
        let Some(surface) = model.surface(&face)?.filter(is_known) else { return Ok(false) };
        let Some((apex, area)) = fan(model, &face)? else { return Ok(false) };
        least_volume +=
            (apex - *origin.get_or_insert(apex)).dot(area) / 3.0 - hull_volume(&surface, area);
    }
    Ok(least_volume > 0.0)
}

/// A point of the face's boundary, and the vector area of that boundary.
fn fan(model: &Model, face: &Face) -> Result<Option<(DVec3, DVec3)>> {
    let (mut apex, mut area) = (None, DVec3::ZERO);
    for edge in model.explore::<Edge>(face)? {
        let Some(curve) = model.curve(&edge)? else { continue };
        let chords = if curve.stored_geometry().is_straight() { 1 } else { CHORDS_PER_CURVE };
        let mut from = curve.point(curve.range().first);
        let apex = *apex.get_or_insert(from);
        for to in curve.range().steps(chords).skip(1).map(|t| curve.point(t)) {
            area += 0.5 * edge.orientation().sign() * (from - apex).cross(to - apex);
            from = to;
        }
    }
    Ok(apex.map(|apex| (apex, area)))
}

/// The volume of a box around the surface's poles that has one side across `normal`; 0 for a plane.
fn hull_volume(surface: &PlacedRef<'_, Surface>, normal: DVec3) -> f64 {
    let Some(spline) = surface.stored_geometry().spline() else { return 0.0 };
    let poles = spline.poles().iter().map(|&pole| surface.location().point(pole));
    let (z, first) = (normal.normalize_or(DVec3::Z), poles.clone().next().unwrap_or_default());
    let across =
        poles.clone().map(|pole| z.cross(pole - first)).find(|across| across.length() > CONFUSION);
    let x = across.map_or(z.any_orthonormal_vector(), DVec3::normalize);
    let to_box = DMat3::from_cols(x, z.cross(x), z).transpose();
    Bounds::around(poles.map(|pole| to_box * pole)).size().element_product()
}
