//! Making the edge that divides a face. It runs, as it is oriented, from the first corner to the second.

use glam::DVec2;

use super::Attempt;
use super::corner::Corner;
use crate::algo::FaceDomain;
use crate::edit::Result;
use crate::edit::cut::{GAP_MARGIN, largest_gap};
use crate::geom::{
    BSplineCurve, CONFUSION, Curve, Curve2d, Interval, PARAMETER_CONFUSION, Surface,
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

fn line_on(surface: &Surface, from: DVec2, to: DVec2) -> Result<(Curve, Curve2d, Interval)> {
    let step = to - from;
    let (pcurve, range) =
        (Curve2d::line(from, step.normalize())?, Interval::new(0.0, step.length()));
    if let Some(plane) = surface.plane_frame() {
        return Ok((pcurve.to_3d(plane)?, pcurve, range));
    }
    if step.x.abs() <= PARAMETER_CONFUSION {
        let range = Interval::new(from.y, to.y);
        return Ok((
            surface.u_iso(from.x, range, FIT)?.0,
            Curve2d::line(from * DVec2::X, DVec2::Y)?,
            range,
        ));
    }
    if step.y.abs() <= PARAMETER_CONFUSION {
        let range = Interval::new(from.x, to.x);
        return Ok((
            surface.v_iso(from.y, range, FIT)?.0,
            Curve2d::line(from * DVec2::Y, DVec2::X)?,
            range,
        ));
    }
    let (curve, _) = BSplineCurve::approximate(
        |t| surface.point(pcurve.point(t)),
        &[range.first, range.last],
        FIT,
    )?;
    Ok((curve.into(), pcurve, range))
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
        .all(|(own, end)| own.as_ref().is_some_and(|own| own.is_same(&end.vertex)));
    let divider = if has_corners && model.pcurve(edge, face)?.is_some() {
        edge.clone()
    } else {
        let pcurve = projection(model, face, edge)?;
        new_edge(model, face, curve, pcurve, range, ends)?
    };
    let gap = largest_gap(model, &divider, std::slice::from_ref(face), range)?;
    let allowed = model.tolerance(edge)? + ends[0].tolerance.max(ends[1].tolerance);
    Ok(if gap <= allowed {
        Ok(divider)
    } else {
        Err(format!("the edge is up to {gap:.3e} away from its surface"))
    })
}

/// The edge's curve in (u,v), with the same parameter; a plane needs none.
fn projection(model: &Model, face: &Face, edge: &Edge) -> Result<Option<Curve2d>> {
    const SEEDS: usize = 64;
    let (Some(domain), Some(curve)) = (FaceDomain::new(model, face)?, model.curve(edge)?) else {
        return Ok(None);
    };
    let (surface, to_surface) =
        (domain.surface().stored_geometry(), domain.surface().location().transform().inverse());
    if surface.plane_frame().is_some() {
        return Ok(None);
    }
    let ([low, high], range) = (domain.bounds(), curve.range());
    let (u, v) = (Interval::new(low.x, high.x), Interval::new(low.y, high.y));
    let target = |t: f64| to_surface.point(curve.point(t));
    // The ends may lie on a seam or a pole, where only the way there tells which (u,v) is meant.
    let middles = (0..SEEDS).map(|index| range.at((index as f64 + 0.5) / SEEDS as f64));
    let seeds: Vec<_> = middles.map(|t| surface.closest(target(t), u, v).parameter).collect();
    let seed = |t: f64| {
        seeds[(((t - range.first) / range.length() * SEEDS as f64) as usize).min(SEEDS - 1)]
    };
    let (_, du, dv) = surface.d1(seeds[SEEDS / 2]);
    let uv = |t: f64| surface.closest_from(target(t), seed(t), u, v).parameter;
    let tolerance = FIT / du.length().max(dv.length()).max(1.0);
    Ok(Some(
        BSplineCurve::approximate(uv, &curve.stored_geometry().breaks(range), tolerance)?.0.into(),
    ))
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
    let gap = largest_gap(&builder, &edge, std::slice::from_ref(face), range)?;
    let tolerance = builder.tolerance(face)?.max(GAP_MARGIN * gap);
    builder.update_tolerance(&edge, tolerance)?;
    Ok(edge)
}
