//! How far an edge's pcurves stray from its 3D curve.

use glam::{DVec2, DVec3};
use smallvec::SmallVec;

use crate::geom::{
    CONFUSION, Curve, Curve2d, GAP_MARGIN, Interval, Surface, largest_distance, merged_breaks,
};
use crate::topo::{Edge, EdgeData, EdgeRep, Face, Location, Model, Placed, Result};

/// The tolerance, raised to cover a measured gap if it does not.
pub(crate) fn raised_to(tolerance: f64, gap: f64) -> f64 {
    if gap > tolerance.max(CONFUSION) { GAP_MARGIN * gap } else { tolerance }
}

/// The farthest that the edge's pcurves on the faces stray from its curve over a part of its range; 0 without them.
pub(crate) fn edge_deviation(
    model: &Model,
    edge: &Edge,
    faces: &[Face],
    range: Interval,
) -> Result<f64> {
    let Some(curve) = model.curve(edge)?.filter(|_| range.is_bounded()) else { return Ok(0.0) };
    let mut deviation = 0.0_f64;
    for face in faces {
        let Some(surface) = model.surface(face)? else { continue };
        let mut measured = None;
        for side in [edge.forward(), edge.forward().reversed()] {
            let Some(pcurve) = model.pcurve(&side, face)? else { continue };
            if measured.replace(pcurve.id()) == Some(pcurve.id()) {
                continue;
            }
            let knots = pcurve.stored_geometry().map_or(Vec::new(), |knots| knots.breaks(range));
            let breaks = merged_breaks(curve.stored_geometry().breaks(range), knots);
            let distance = |t: f64| curve.point(t).distance(surface.point(pcurve.point(t)));
            deviation = deviation.max(largest_distance(distance, &breaks));
        }
    }
    Ok(deviation)
}

/// The same for every pcurve that an edge's data holds, over the whole range.
pub(crate) fn stored_deviation(model: &Model, data: &EdgeData) -> f64 {
    let surfaces = data.reps.iter().filter_map(EdgeRep::pcurve_surface);
    let supports: Vec<_> =
        surfaces.filter_map(|knots| Support::new(model, knots.clone(), data)).collect();
    SpaceCurve::of(model, data).map_or(0.0, |curve| curve.deviation(&supports))
}

/// A surface that an edge lies on, in the edge's frame.
#[derive(Clone)]
pub(crate) struct Support<'m> {
    pub placed: Placed<Surface>,
    pub surface: &'m Surface,
    /// Two for a seam, and none where the surface is a plane onto which the curve is projected.
    pub pcurves: SmallVec<[&'m Curve2d; 2]>,
    pub range: Interval,
}

impl<'m> Support<'m> {
    /// `None` for a curved surface on which the edge has no pcurve.
    pub fn new(model: &'m Model, placed: Placed<Surface>, data: &EdgeData) -> Option<Self> {
        let (surface, rep) = (model.stored(placed.id()), data.pcurve_rep(&placed));
        let range = match rep {
            Some(rep) => rep.range(),
            None => surface.plane_frame().and(data.range()),
        }?;
        let sides = if matches!(rep, Some(EdgeRep::Seam { .. })) { 2 } else { 1 };
        let ids = [false, true].into_iter().take(sides).filter_map(|side| rep?.pcurve(side));
        Some(Self { placed, surface, pcurves: ids.map(|id| model.stored(id)).collect(), range })
    }

    pub fn point(&self, uv: DVec2) -> DVec3 {
        self.placed.location().point(self.surface.point(uv))
    }
}

/// A 3D curve that an edge has or might be given, in the edge's frame.
#[derive(Clone, Copy)]
pub(crate) struct SpaceCurve<'a> {
    pub curve: &'a Curve,
    pub location: &'a Location,
    pub range: Interval,
}

impl<'a> SpaceCurve<'a> {
    pub fn of(model: &'a Model, data: &'a EdgeData) -> Option<Self> {
        let EdgeRep::Curve { curve, range } = data.curve_rep()? else { return None };
        Some(Self { curve: model.stored(curve.id()), location: curve.location(), range: *range })
    }

    pub fn point(&self, t: f64) -> DVec3 {
        self.location.point(self.curve.point(t))
    }

    /// The farthest that it is from any of the supports.
    pub fn deviation(&self, supports: &[Support<'_>]) -> f64 {
        let from = |support: &Support<'_>| match support.surface.plane_frame() {
            Some(plane) if support.pcurves.is_empty() => {
                let to_plane = support.placed.location().inverse();
                self.largest(|t| plane.to_local(to_plane.point(self.point(t))).z.abs(), Vec::new())
            }
            _ => support
                .pcurves
                .iter()
                .map(|knots| self.deviation_from(support, knots))
                .fold(0.0, f64::max),
        };
        supports.iter().map(from).fold(0.0, f64::max)
    }

    /// How far it is from this pcurve on the support's surface. Their ranges are run through in proportion.
    pub fn deviation_from(&self, support: &Support<'_>, pcurve: &Curve2d) -> f64 {
        if support.range != self.range {
            let knots = |t: f64| support.range.at((t - self.range.first) / self.range.length());
            return self.largest(
                |t| self.point(t).distance(support.point(pcurve.point(knots(t)))),
                Vec::new(),
            );
        }
        self.largest(
            |t| self.point(t).distance(support.point(pcurve.point(t))),
            pcurve.breaks(self.range),
        )
    }

    fn largest(&self, distance: impl Fn(f64) -> f64, breaks: Vec<f64>) -> f64 {
        if !self.range.is_bounded() {
            return distance(self.range.clamp(0.0));
        }
        largest_distance(distance, &merged_breaks(self.curve.breaks(self.range), breaks))
    }
}
