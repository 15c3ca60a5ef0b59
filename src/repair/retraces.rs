//! Pcurves that double back along themselves, as a failed reparametrisation leaves them.

use glam::DVec2;

use super::Result;
use super::job::{Job, Rebuilt, counted};
use super::parameters::{Refit, reprojected, set_pcurves};
use crate::algo::{Holders, SpaceCurve, Support, TShapeEdits};
use crate::geom::chord::reversals;
use crate::geom::{CONFUSION, Curve2d, Interval, subdivided};
use crate::parallel;
use crate::topo::{Data, Edge, EdgeRep, Kind, Model, ShapeSet};

/// How many steps along each span of a pcurve show whether it doubles back.
const STEPS_PER_SPAN: usize = 32;

/// The furthest in (u,v) that poles are moved onto a line, which is too little to need measuring in space.
const NOISE: f64 = 1e-9;

/// Poles that are within this share of their coordinates from a line are on it.
const ROUNDING: f64 = 4.0 * f64::EPSILON;

pub(super) fn mend(job: &mut Job<'_>) -> Result<Rebuilt> {
    let (holders, mut edits, mut edges) =
        (job.holders()?, TShapeEdits::default(), ShapeSet::default());
    for face in job.blamed(&holders, Kind::Face) {
        edges.extend(job.model.explore::<Edge>(&face)?.map(|edge| edge.bare()));
    }
    let model = &*job.model;
    let found = parallel::map(edges.shapes(), |edge| refits(model, &holders, &edge.cast().ok()?));
    for (edge, found) in edges.shapes().iter().zip(found) {
        let Some((range, refits)) = found else { continue };
        let mut data = job.model.edge_data(&edge.cast()?)?.clone();
        job.note(edge, format!("replaced {} that doubled back", counted(refits.len(), "pcurve")));
        set_pcurves(job.model, &mut data, range, refits);
        edits.data.insert(edge.key(), Data::Edge(data));
    }
    job.apply(&edits)
}

/// For each pcurve that doubles back: the same without its noise, which OpenCASCADE accepts; or else a projection that
/// is within the edge's tolerance and does not double back.
fn refits(model: &Model, holders: &Holders, edge: &Edge) -> Option<(Interval, Vec<Refit>)> {
    let data = model.edge_data(edge).ok()?;
    let (curve, tolerance) = (SpaceCurve::of(model, data)?, data.tolerance.max(CONFUSION));
    if data.reps.iter().filter_map(EdgeRep::range).any(|range| range != curve.range) {
        return None;
    }
    let doubles_back = |pcurve: &Curve2d| {
        let breaks = pcurve.breaks(curve.range);
        let steps = subdivided(&breaks, STEPS_PER_SPAN, 0.0).chain([curve.range.last]);
        pcurve.untrimmed().spline().is_some()
            && !reversals(steps.map(|t| pcurve.point(t))).is_empty()
    };
    let refit = |support: &Support<'_>| {
        if let Some(pcurves) = support.pcurves.iter().copied().map(straightened).collect() {
            return Some(Refit { surface: support.placed.clone(), pcurves, deviation: 0.0 });
        }
        let projected = reprojected(&curve, support, tolerance);
        projected.filter(|new| new.deviation <= tolerance && !new.pcurves.iter().any(doubles_back))
    };
    let supports = holders.supports(model, edge.key(), data);
    let faulty =
        supports.iter().filter(|support| support.pcurves.iter().copied().any(doubles_back));
    let refits = Vec::from_iter(faulty.filter_map(refit));
    (!refits.is_empty()).then_some((curve.range, refits))
}

/// The spline with its poles exactly on the line between its ends, if they are nearly so.
fn straightened(pcurve: &Curve2d) -> Option<Curve2d> {
    let spline = pcurve.untrimmed().spline()?;
    let (&start, &end) = spline.poles().first().zip(spline.poles().last())?;
    let step = end - start;
    let along =
        DVec2::select(step.abs().cmple(DVec2::splat(NOISE)), DVec2::ZERO, step).try_normalize()?;
    let poles =
        Vec::from_iter(spline.poles().iter().map(|&pole| start + along * along.dot(pole - start)));
    let moves = poles.iter().zip(spline.poles()).map(|(new, &old)| new.distance(old));
    let rounding = ROUNDING * start.abs().max(end.abs()).max_element();
    (rounding..NOISE).contains(&moves.fold(0.0, f64::max)).then(|| {
        Curve2d::bspline(spline.knots().clone(), poles, spline.weights().map(Vec::from)).ok()
    })?
}
