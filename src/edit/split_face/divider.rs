//! Making the edge that divides a face. It runs, as it is oriented, from the first corner to the second.

use glam::DVec2;

use super::Attempt;
use super::corner::Corner;
use crate::algo::FaceDomain;
use crate::algo::edge_deviation;
use crate::edit::Result;
use crate::geom::{
    CONFUSION, Curve, Curve2d, GAP_MARGIN, Interval, PARAMETER_CONFUSION, ParameterSpace, Surface,
};
use crate::topo::{Edge, Error, Face, Model, Placed};

/// How closely a fitted curve follows the true one.
const FIT: f64 = 0.1 * CONFUSION;

/// A new edge that is straight in (u,v).
pub(super) fn straight(model: &mut Model, face: &Face, [from, to]: [&Corner; 2]) -> Attempt<Edge> {
    let surface = model.surface(face)?.ok_or_else(|| Error::missing(face, "surface"))?;
    let step = to.uv - from.uv;
    if surface.point(from.uv + 0.5 * step).distance(from.point) <= from.tolerance {
        return Ok(Err("the two vertices are at one point".into()));
    }
    // An iso-curve runs the way that its parameter grows.
    let backwards = step.element_sum() < 0.0;
    let [from, to] = if backwards { [to, from] } else { [from, to] };
    let (curve, pcurve, range) = line_on(surface.stored_geometry(), from.uv, to.uv)?;
    let location = surface.location().clone();
    let curve = model.insert(curve).at(&location);
    let edge = new_edge(model, face, curve, Some(pcurve), range, [from, to])?;
    Ok(Ok(if backwards { edge.reversed() } else { edge }))
}

/// Along u or v of a curved surface, the parameter is the surface's own.
fn line_on(surface: &Surface, from: DVec2, to: DVec2) -> Result<(Curve, Curve2d, Interval)> {
    let step = to - from;
    let is_iso = step.abs().min_element() <= PARAMETER_CONFUSION && surface.plane_frame().is_none();
    let (pcurve, range) = if is_iso {
        let axis = step.abs().max_position();
        let pcurve = Curve2d::line(from * DVec2::AXES[1 - axis], DVec2::AXES[axis])?;
        (pcurve, Interval::new(from[axis], to[axis]))
    } else {
        (Curve2d::line(from, step.normalize())?, Interval::new(0.0, step.length()))
    };
    Ok((surface.lift(&pcurve, range, FIT)?.0, pcurve, range))
}

/// The given forward edge, or a copy that has the face's vertices and a pcurve on it.
pub(super) fn along(
    model: &mut Model,
    face: &Face,
    edge: &Edge,
    ends: [&Corner; 2],
) -> Attempt<Edge> {
    let curve = model.curve(edge)?.ok_or_else(|| Error::missing(edge, "3D curve"))?;
    let (curve, range) = (curve.placed().clone(), curve.range());
    let has_corners = (model.ends(edge)?.iter().zip(ends))
        .all(|(vertex, end)| vertex.as_ref().is_some_and(|vertex| vertex.is_same(&end.vertex)));
    let divider = if has_corners && model.pcurve(edge, face)?.is_some() {
        edge.clone()
    } else {
        let pcurve = projection(model, face, edge)?;
        new_edge(model, face, curve, pcurve, range, ends)?
    };
    let gap = edge_deviation(model, &divider, std::slice::from_ref(face), range)?;
    let allowed = model.tolerance(edge)? + ends[0].tolerance.max(ends[1].tolerance);
    Ok(if gap <= allowed {
        Ok(divider)
    } else {
        Err(format!("the edge is up to {gap:.3e} away from its surface"))
    })
}

/// The edge's curve in (u,v), with the same parameter; a plane needs none.
fn projection(model: &Model, face: &Face, edge: &Edge) -> Result<Option<Curve2d>> {
    let (Some(domain), Some(curve)) = (FaceDomain::new(model, face)?, model.curve(edge)?) else {
        return Ok(None);
    };
    let (surface, range) = (domain.surface(), curve.range());
    if surface.stored_geometry().plane_frame().is_some() {
        return Ok(None);
    }
    let to_surface = curve.location().relative_to(surface.location());
    let curve = curve.stored_geometry().transformed(to_surface.transform())?;
    let space = ParameterSpace::new(surface.stored_geometry(), CONFUSION);
    let (pcurve, _) = space.project(&curve, range, FIT, model.tolerance(edge)?)?;
    let [low, high] = domain.bounds();
    let into_face = space.whole_periods(low.midpoint(high) - pcurve.point(range.at(0.5)));
    Ok(Some(pcurve.translated(into_face)?))
}

fn new_edge(
    model: &mut Model,
    face: &Face,
    curve: Placed<Curve>,
    pcurve: Option<Curve2d>,
    range: Interval,
    [from, to]: [&Corner; 2],
) -> Result<Edge> {
    let mut builder = model.builder();
    let edge = builder.make_edge();
    builder.set_curve(&edge, curve, CONFUSION)?;
    if let Some(pcurve) = pcurve {
        builder.set_pcurve(&edge, face, pcurve, CONFUSION)?;
    }
    builder.set_range(&edge, range)?;
    builder.add(&edge, &from.vertex)?;
    builder.add(&edge, &to.vertex.reversed())?;
    let gap = edge_deviation(&builder, &edge, std::slice::from_ref(face), range)?;
    let tolerance = builder.tolerance(face)?.max(GAP_MARGIN * gap);
    builder.update_tolerance(&edge, tolerance)?;
    Ok(edge)
}
