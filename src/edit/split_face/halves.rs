//! The two faces on either side of a dividing edge.

use glam::DVec2;

use super::Attempt;
use super::corner::Corner;
use crate::algo::FaceDomain;
use crate::check;
use crate::edit::Result;
use crate::edit::heal::inner_wires::face_with;
use crate::edit::verify::first_error;
use crate::measure::Containment;
use crate::topo::{Edge, Error, Face, Kind, Model, Shape, Vertex};

pub(super) fn halves(
    model: &mut Model,
    face: &Face,
    divider: &Edge,
    [from, to]: [&Corner; 2],
) -> Attempt<[Shape; 2]> {
    if !runs_inside(model, face, divider)? {
        return Ok(Err("the edge leaves the face or runs along its boundary".into()));
    }
    let edges = model.ordered_edges(&from.wire, Some(face))?;
    let closed_by = |start: &Corner, end: &Corner, divider: Edge| -> Vec<Shape> {
        let count = (end.position + edges.len() - start.position) % edges.len();
        edges
            .iter()
            .cycle()
            .skip(start.position)
            .take(count)
            .cloned()
            .chain([divider])
            .map(Shape::from)
            .collect()
    };
    let mut loops = [closed_by(from, to, divider.reversed()), closed_by(to, from, divider.clone())];
    // Where a hole's wire is divided, one loop bounds a new face and the other is the hole, enlarged.
    let mut enclosure = enclosed_by(model, face, &loops[0])?;
    if domain(model, &enclosure)?.loops().iter().all(|wire| wire.signed_area < 0.0) {
        loops.swap(0, 1);
        enclosure = enclosed_by(model, face, &loops[0])?;
    }

    let inside = domain(model, &enclosure)?;
    let side = |part: &Shape| {
        Ok::<_, crate::edit::Error>(usize::from(
            inside.classify(sample(model, face, part)?, 0.0) != Containment::Inside,
        ))
    };
    for edge in model
        .children(&from.wire)?
        .filter(|edge| !edge.orientation().is_boundary() && !edge.is_same(divider))
    {
        loops[side(&edge)?].push(edge);
    }
    let mut others = [Vec::new(), Vec::new()];
    for child in model.children(face)?.filter(|child| *child != *from.wire) {
        others[side(&child)?].push(child);
    }

    let is_hole = model.outer_wire(face)?.as_ref() != Some(&from.wire);
    let ([enclosing, remaining], [mut within, mut beside]) = (loops, others);
    within.insert(0, model.group(Kind::Wire, enclosing)?);
    beside.insert(if is_hole { beside.len() } else { 0 }, model.group(Kind::Wire, remaining)?);
    let halves = [face_with(model, face, &within)?, face_with(model, face, &beside)?];
    for half in &halves {
        if let Some(cause) = first_error(model, half)?
            && check::is_valid(model, face)?
        {
            return Ok(Err(format!("a half would be invalid: {cause}")));
        }
    }
    Ok(Ok(halves))
}

fn domain<'m>(model: &'m Model, face: &Face) -> Result<FaceDomain<'m>> {
    Ok(FaceDomain::new(model, face)?.ok_or_else(|| Error::missing(face, "surface"))?)
}

fn runs_inside(model: &Model, face: &Face, edge: &Edge) -> Result<bool> {
    let (domain, tolerance) = (domain(model, face)?, model.tolerance(face)?);
    Ok(model.pcurve(edge, face)?.is_some_and(|pcurve| {
        let points = [0.21, 0.5, 0.77].map(|fraction| pcurve.point(pcurve.range().at(fraction)));
        points.iter().all(|&uv| domain.classify(uv, tolerance) == Containment::Inside)
    }))
}

fn enclosed_by(model: &mut Model, face: &Face, edges: &[Shape]) -> Result<Face> {
    let wire = model.group(Kind::Wire, edges.iter().cloned())?;
    Ok(face_with(model, face, &[wire])?.cast()?)
}

/// A (u,v) point of a wire, edge or vertex of the face.
fn sample(model: &Model, face: &Face, part: &Shape) -> Result<DVec2> {
    let Some(edge) = model.explore::<Edge>(part)?.next() else {
        // A vertex may store no (u,v) point, so it is projected.
        let vertex =
            model.explore::<Vertex>(part)?.next().ok_or_else(|| Error::missing(part, "edge"))?;
        let domain = domain(model, face)?;
        let ([low, high], surface) = (domain.bounds(), domain.surface());
        let point = surface.location().transform().inverse().point(model.point(&vertex)?);
        return Ok(surface
            .stored_geometry()
            .closest(point, (low.x, high.x), (low.y, high.y))
            .parameter);
    };
    let pcurve =
        model.pcurve(&edge, face)?.ok_or_else(|| Error::missing(&edge, "pcurve on the face"))?;
    Ok(pcurve.point(pcurve.range().at(0.5)))
}
