//! Fillets: faces that leave two others tangentially, and curve more sharply across those edges than they do.

use glam::DVec3;

use super::part::{Border, FaceFacts, Part, is_within};
use super::{Feature, FeatureKind};
use crate::edit::Result;
use crate::geom::{Surface, tangent_step};
use crate::topo::Edge;

/// The share by which the curvature must jump at the edge of a fillet.
const JUMP: f64 = 0.1;

/// The cosine of the angle that a fillet turns through, under which it is a full round between parallel faces.
const FULL_ROUND: f64 = -0.995;

/// The fractions of its length at which a fillet's radius is measured, besides the middle.
const NEAR_ENDS: [f64; 2] = [0.05, 0.95];

/// How many times its fillets' radius the boundary of a corner may be long.
const CORNER_PERIMETER: f64 = 12.0;

pub(super) fn find(part: &mut Part<'_>, size: f64) -> Result<Vec<Feature>> {
    let sizes = (0..part.faces.len())
        .map(|face| if part.is_taken[face] { Ok(None) } else { radius(part, face, size) });
    let sizes = sizes.collect::<Result<Vec<_>>>()?;
    let may_be_corner = |facts: &FaceFacts, radius: f64| {
        !matches!(facts.elementary, Some(Surface::Plane(_) | Surface::Cylinder(_)))
            && facts.borders.iter().filter(|border| border.is_smooth).count() >= 2
            && facts.borders.iter().map(|border| border.length).sum::<f64>()
                <= CORNER_PERIMETER * radius
    };
    part.blends(FeatureKind::Fillet, &sizes, may_be_corner)
}

/// The radius of a fillet up to `limit`, which is negative if it is concave.
fn radius(part: &Part<'_>, face: usize, limit: f64) -> Result<Option<f64>> {
    let mut springs: Vec<(&Border, f64)> = Vec::new();
    for border in part.faces[face].borders.iter().filter(|border| border.is_smooth) {
        let [here, other] =
            [face, border.other].map(|face| curvature(part, &border.edge, face, 0.5));
        let (here, other) = (here?, other?);
        if is_within(1.0 / here.abs(), limit)
            && (here - other).abs() > JUMP * here.abs()
            && other / here < 1.0
        {
            springs.push((border, here));
        }
    }
    // The sharpest curvature is across the fillet; round a corner it may curve along its length too.
    let sharpest = springs.iter().map(|spring| spring.1).max_by(|a, b| a.abs().total_cmp(&b.abs()));
    let Some(&(first, _)) = springs.iter().find(|spring| Some(spring.1) == sharpest) else {
        return Ok(None);
    };
    let faces_it = |border: &&Border| {
        let across =
            border.points.iter().chain([&border.middle]).map(|at| at.point - first.middle.point);
        !std::ptr::eq(*border, first)
            && across.into_iter().any(|across| across.normalize_or_zero().dot(first.inward()) > 0.0)
            && border.other != first.other
    };
    let opposite = Vec::from_iter(springs.iter().map(|spring| spring.0).filter(faces_it));
    let FaceFacts { elementary, borders, .. } = &part.faces[face];
    // A seam may divide a round.
    let is_alike = |other: usize| match (elementary, &part.faces[other].elementary) {
        (Some(Surface::Cylinder(a)), Some(Surface::Cylinder(b))) => {
            is_within(a.radius(), b.radius()) && is_within(b.radius(), a.radius())
        }
        _ => false,
    };
    let halves = borders.iter().filter(|border| border.is_smooth && is_alike(border.other));
    let mut around = borders.iter().chain(halves.flat_map(|half| &part.faces[half.other].borders));
    let is_full_round = matches!(elementary, Some(Surface::Cylinder(_)))
        && around.any(|border| border.normals[0].dot(first.normals[0]) < FULL_ROUND);
    // One that has used up the face beside it, or has rolled over an edge, is tangent on one side only.
    let is_rolled =
        matches!(elementary, Some(Surface::Cylinder(_) | Surface::Torus(_))) && borders.len() > 1;
    let Some(mut least) =
        sharpest.filter(|_| !is_full_round && (!opposite.is_empty() || is_rolled))
    else {
        return Ok(None);
    };
    // The radius of a free-form fillet may vary.
    for fraction in NEAR_ENDS.into_iter().filter(|_| elementary.is_none()) {
        least =
            least.abs().min(curvature(part, &first.edge, face, fraction)?.abs()).copysign(least);
    }
    Ok(Some(1.0 / least).filter(|radius| is_within(radius.abs(), limit)))
}

/// The normal curvature of a face across an edge, this fraction of the way along it: positive where it is convex.
fn curvature(part: &Part<'_>, edge: &Edge, face: usize, fraction: f64) -> Result<f64> {
    let (model, face) = (part.model, &part.adjacency.faces[face]);
    let Some((surface, pcurve)) = model.surface(face)?.zip(model.pcurve(edge, face)?) else {
        return Ok(0.0);
    };
    let (uv, along) = pcurve.d1(pcurve.range().at(fraction));
    let Some(normal) = model.normal(face, uv)? else { return Ok(0.0) };
    let (_, du, dv, duu, duv, dvv) = surface.stored_geometry().d2(uv);
    let place = |vector: DVec3| surface.location().vector(vector);
    let direction = normal.cross(place(du * along.x + dv * along.y)).normalize_or_zero();
    let step = tangent_step(place(du), place(dv), direction, normal);
    let bend = place(duu * step.x * step.x + duv * 2.0 * step.x * step.y + dvv * step.y * step.y);
    Ok(-bend.dot(normal))
}
