//! An edge on its own: its curve, range, flags and polygons.

use glam::DVec3;
use rustc_hash::FxHashSet;

use super::fault::{Deviation, Fault, Faults};
use super::{Code, conventions, vertex};
use crate::geom::bounds::Bounds;
use crate::geom::{CurveIn, Interval, PARAMETER_CONFUSION, Point, Surface};
use crate::topo::{Edge, EdgeCurve, EdgeRep, Id, Model, Result};

/// OpenCASCADE compares curves at this many evenly spaced parameters.
const SAMPLES: usize = 23;

/// How much of an unbounded range is looked at.
const REACH: f64 = 1e3;

pub(super) fn check(
    model: &Model,
    edge: &Edge,
    used_surfaces: &FxHashSet<Id<Surface>>,
    faults: &mut Faults,
) -> Result<()> {
    let data = model.edge_data(edge)?;
    if data.same_parameter && !data.same_range {
        let text = "the edge's same-parameter flag is on but its same-range flag is off";
        faults.add(Code::RangeMismatch).saying(text, &[]);
    }
    match model.curve(edge)? {
        None if data.degenerated => {}
        None => _ = faults.add(Code::MissingCurve),
        Some(_) if data.degenerated => _ = faults.add(Code::DegeneratedWithCurve),
        Some(curve) => {
            check_range(curve.stored_geometry(), curve.range(), "curve", faults);
            check_polygons(model, edge, &curve, faults)?;
        }
    }
    vertex::check_in_edge(model, edge, faults)?;
    conventions::check_pcurves_are_used(model, edge, used_surfaces, faults)
}

/// The parameters at which curves are compared.
pub(super) fn samples(range: Interval) -> impl Iterator<Item = f64> + Clone {
    near_part(range).steps(SAMPLES - 1)
}

/// The range itself, or a finite stretch of it.
pub(super) fn near_part(range: Interval) -> Interval {
    match [range.first, range.last].map(crate::geom::is_infinite) {
        [false, false] => range,
        [false, true] => Interval::new(range.first, range.first + REACH),
        [true, false] => Interval::new(range.last - REACH, range.last),
        [true, true] => Interval::new(-REACH, REACH),
    }
}

/// What is wrong with a range, and by how much. It must increase, and stay within one period or else within the domain
/// of the curve under any trim.
pub(crate) fn range_fault<P: Point>(
    curve: &CurveIn<P>,
    range: Interval,
) -> Option<(&'static str, f64)> {
    let (basis, Interval { first, last }) = (curve.untrimmed(), range);
    let fault = match (basis.period(), basis.domain()) {
        _ if last <= first => return Some(("does not increase", first - last)),
        (Some(period), _) => ("is longer than one period", range.length() - period),
        (None, domain) => ("leaves its domain", (domain.first - first).max(last - domain.last)),
    };
    (fault.1 > PARAMETER_CONFUSION).then_some(fault)
}

pub(super) fn check_range<'f, P: Point>(
    curve: &CurveIn<P>,
    range: Interval,
    what: &str,
    faults: &'f mut Faults,
) -> Option<&'f mut Fault> {
    let (problem, excess) = range_fault(curve, range)?;
    let text =
        format!("the range of the edge's {what}, {} to {}, {problem}", range.first, range.last);
    let allowed = if range.length() > 0.0 { PARAMETER_CONFUSION } else { 0.0 };
    Some(faults.add(Code::InvalidRange).measuring(excess, allowed).saying(text, &[]))
}

fn check_polygons(
    model: &Model,
    edge: &Edge,
    curve: &EdgeCurve<'_>,
    faults: &mut Faults,
) -> Result<()> {
    for rep in model.edge_reps(edge)? {
        // Of a seam's two polygons, OpenCASCADE looks at the second alone.
        let (EdgeRep::PolygonOnTriangulation { polygon, triangulation }
        | EdgeRep::SeamPolygons { reversed: polygon, triangulation, .. }) = rep
        else {
            continue;
        };
        let (polygon, mesh) = (model.stored(*polygon), model.stored(triangulation.id()));
        if polygon.nodes().iter().any(|&node| node as usize >= mesh.nodes().len()) {
            let text = "the edge's polygon names a node that its mesh does not have";
            faults.add(Code::PolygonOffCurve).saying(text, &[]);
            continue;
        }
        let location = edge.location() * triangulation.location();
        let nodes = polygon.nodes().iter().map(|&node| location.point(mesh.nodes()[node as usize]));
        let allowed = polygon.deflection() + model.tolerance(edge)?;
        let deviation = match polygon.parameters() {
            Some(parameters) => {
                Deviation::worst(nodes.zip(parameters.iter().map(|&t| curve.point(t))))
            }
            None => overhang(curve, nodes),
        };
        deviation.report(allowed, Code::PolygonOffCurve, faults);
    }
    Ok(())
}

/// How far the curve sticks out of the box around some nodes, along any one axis.
fn overhang(curve: &EdgeCurve<'_>, nodes: impl Iterator<Item = DVec3>) -> Deviation {
    let bounds = Bounds::around(nodes);
    let (low, high) = (bounds.min(), bounds.max());
    Deviation::worst(samples(curve.range()).map(|t| {
        let point = curve.point(t);
        (point, point + DVec3::X * (low - point).max(point - high).max_element().max(0.0))
    }))
}
