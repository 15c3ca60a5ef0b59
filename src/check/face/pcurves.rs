//! Edges against the surface of their face.

use glam::{DVec2, dvec2};

use super::CheckedFace;
use crate::check::edge::{check_range, near_part, range_fault, samples};
use crate::check::fault::{Deviation, Faults};
use crate::check::wire::Chain;
use crate::check::{Code, Severity, conventions};
use crate::geom::{Curve, PARAMETER_CONFUSION, Surface};
use crate::topo::{Edge, EdgeCurve, Pcurve, Result};

/// Checks each edge of a wire, and gives their pcurves if all can be trusted.
pub(super) fn check<'m>(
    checked: &CheckedFace<'m>,
    chain: &Chain,
    faults: &mut Faults,
) -> Result<Option<Vec<Pcurve<'m>>>> {
    let CheckedFace { model, face, .. } = *checked;
    let mut trusted = Vec::with_capacity(chain.links.len());
    for edge in chain.links.iter().map(|link| &link.edge) {
        conventions::check_tolerance_order(model, edge, face, faults)?;
        let (curve, degenerated) = (model.curve(edge)?, model.is_degenerated(edge)?);
        match (model.pcurve(edge, face)?, curve) {
            (Some(pcurve), Some(curve)) if !degenerated => {
                let before = faults.list.len();
                check_edge(checked, edge, &curve, &pcurve, faults)?;
                if faults.list.len() == before
                    && range_fault(curve.stored_geometry(), curve.range()).is_none()
                {
                    trusted.push(pcurve);
                }
            }
            (Some(pcurve), _) => trusted.push(pcurve),
            // The edge's own check reports the missing curve, whose projection would have served.
            (None, None)
                if !degenerated && checked.surface.stored_geometry().plane_frame().is_some() => {}
            (None, _) => _ = faults.add(Code::MissingPcurve).on(edge),
        }
    }
    Ok((trusted.len() == chain.links.len()).then_some(trusted))
}

fn check_edge(
    checked: &CheckedFace<'_>,
    edge: &Edge,
    curve: &EdgeCurve<'_>,
    pcurve: &Pcurve<'_>,
    faults: &mut Faults,
) -> Result<()> {
    let (data, range, pcurve_range) =
        (checked.model.edge_data(edge)?, curve.range(), pcurve.range());
    let mismatch =
        (range.first - pcurve_range.first).abs().max((range.last - pcurve_range.last).abs());
    if mismatch > PARAMETER_CONFUSION {
        faults.add(Code::RangeMismatch).on(edge).measuring(mismatch, PARAMETER_CONFUSION);
    } else if !data.same_range {
        let text = "the edge bounds a face but its same-range flag is off";
        faults.add(Code::RangeMismatch).on(edge).saying(text, &[]);
    } else if !data.same_parameter {
        faults.add(Code::NotSameParameter).on(edge);
    } else if let Some(fault) = pcurve
        .stored_geometry()
        .and_then(|stored| check_range(stored, pcurve_range, "pcurve", faults))
    {
        fault.on(edge);
    } else {
        check_deviation(checked, edge, curve, pcurve, faults)?;
    }
    Ok(())
}

fn check_deviation(
    checked: &CheckedFace<'_>,
    edge: &Edge,
    curve: &EdgeCurve<'_>,
    pcurve: &Pcurve<'_>,
    faults: &mut Faults,
) -> Result<()> {
    let (surface, allowed) = (&checked.surface, checked.model.tolerance(edge)?);
    let pair = |t| (curve.point(t), surface.point(pcurve.point(t)));
    let is_linear = surface.stored_geometry().plane_frame().is_some()
        && curve.stored_geometry().is_straight()
        && pcurve.is_straight();
    let deviation = if is_linear {
        let range = near_part(curve.range());
        Deviation::worst([range.first, range.last].map(pair))
    } else {
        Deviation::worst(samples(curve.range()).map(pair))
    };
    if let Some(fault) = deviation.report(allowed, Code::EdgeOffSurface, faults) {
        fault.on(edge);
        if pcurve.id().is_none() {
            fault.saying("the edge's curve leaves the plane of the face", &[]);
        }
    } else if let Some(scale) = surface.location().scale().filter(|_| pcurve.id().is_some()) {
        // OpenCASCADE scales the surface and keeps the pcurve, so parameters that are lengths go astray.
        let shrink =
            DVec2::ONE + length_parameters(surface.stored_geometry()) * (1.0 / scale - 1.0);
        let pair = |t| (curve.point(t), surface.point(pcurve.point(t) * shrink));
        Deviation::worst(samples(curve.range()).map(pair))
            .report(allowed, Code::ScaledLocation, faults)
            .map(|fault| fault.graded(Severity::Error));
    }
    Ok(())
}

/// 1 for each of u and v that is a length, and 0 for an angle or a spline's parameter.
fn length_parameters(surface: &Surface) -> DVec2 {
    let along = |curve: &Curve| f64::from(curve.is_straight());
    match surface.untrimmed() {
        Surface::Plane(_) => DVec2::ONE,
        Surface::Cylinder(_) | Surface::Cone(_) => DVec2::Y,
        Surface::Extrusion(extrusion) => dvec2(along(extrusion.curve()), 1.0),
        Surface::Revolution(revolution) => dvec2(0.0, along(revolution.curve())),
        Surface::Offset(offset) => length_parameters(offset.basis()),
        _ => DVec2::ZERO,
    }
}
