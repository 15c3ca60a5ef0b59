//! How far an edge's pcurves stray from its 3D curve.

use crate::geom::{
    CONFUSION, Curve, Curve2d, GAP_MARGIN, Interval, Surface, largest_distance, merged_breaks,
};
use crate::topo::{Edge, EdgeData, EdgeRep, Face, Id, Model, Placed, Result};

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
            let own = pcurve.stored_geometry().map_or(Vec::new(), |own| own.breaks(range));
            let breaks = merged_breaks(curve.stored_geometry().breaks(range), own);
            let distance = |t: f64| curve.point(t).distance(surface.point(pcurve.point(t)));
            deviation = deviation.max(largest_distance(distance, &breaks));
        }
    }
    Ok(deviation)
}

/// The same for every pcurve that an edge's data holds, over the whole range.
pub(crate) fn stored_deviation(model: &Model, data: &EdgeData) -> f64 {
    let Some(EdgeRep::Curve { curve, range }) = data.curve_rep() else { return 0.0 };
    let (curve, range) = ((model.stored(curve.id()), curve), *range);
    let deviations = data.reps.iter().flat_map(|rep| {
        pcurves_of(rep).map(move |(pcurve, surface)| {
            deviation_between(model, curve, surface, model.stored(pcurve), range)
        })
    });
    deviations.fold(0.0, f64::max)
}

/// The one or two pcurves of a representation, if it has any, with their surface.
pub(crate) fn pcurves_of(rep: &EdgeRep) -> impl Iterator<Item = (Id<Curve2d>, &Placed<Surface>)> {
    let sides = if matches!(rep, EdgeRep::Seam { .. }) { 2 } else { 1 };
    [false, true]
        .into_iter()
        .take(sides)
        .filter_map(|side| rep.pcurve(side).zip(rep.pcurve_surface()))
}

fn deviation_between(
    model: &Model,
    (curve, placed): (&Curve, &Placed<Curve>),
    surface: &Placed<Surface>,
    pcurve: &Curve2d,
    range: Interval,
) -> f64 {
    if !range.is_bounded() {
        return 0.0;
    }
    let geometry = model.stored(surface.id());
    let distance = |t: f64| {
        let on_surface = surface.location().point(geometry.point(pcurve.point(t)));
        placed.location().point(curve.point(t)).distance(on_surface)
    };
    largest_distance(distance, &merged_breaks(curve.breaks(range), pcurve.breaks(range)))
}
