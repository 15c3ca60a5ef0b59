//! Making an edge's 3D curve from its pcurves.

use super::Result;
use super::job::{Job, Rebuilt};
use crate::algo::{SpaceCurve, Support, TShapeEdits, raised_to, rough_size};
use crate::geom::{CONFUSION, Curve, Interval, largest_distance};
use crate::parallel;
use crate::topo::{Data, EdgeData, EdgeRep, Kind, Location, Model, Shape};

/// A curve is fitted within this share of the edge's tolerance, since each neighbour adds its own deviation.
const FIT_SHARE: f64 = 0.1;

/// It is never fitted more coarsely than this, so that the tolerance can be lowered later.
const COARSEST_FIT: f64 = 10.0 * CONFUSION;

/// A tolerance must be this many times a new curve's deviation, which OpenCASCADE measures from its own projections.
const LEAST_MARGIN: f64 = 1.01;

/// The image of one of an edge's pcurves.
pub(super) struct Lifted {
    pub curve: Curve,
    pub location: Location,
    pub range: Interval,
    /// From all the edge's supports.
    pub deviation: f64,
}

pub(super) fn fit_for(tolerance: f64) -> f64 {
    (FIT_SHARE * tolerance).clamp(CONFUSION / 2.0, COARSEST_FIT)
}

pub(super) fn supply(job: &mut Job<'_>) -> Result<Rebuilt> {
    let (holders, mut edits) = (job.holders()?, TShapeEdits::default());
    let (edges, model) = (job.blamed(&holders, Kind::Edge), &*job.model);
    let found = parallel::map(&edges, |edge| {
        let Data::Edge(data) = &model.node(edge.key()).data else { return None };
        let mut supports = holders.supports(model, edge.key(), data);
        if supports.is_empty() {
            let surfaces = data.reps.iter().filter_map(EdgeRep::pcurve_surface);
            supports
                .extend(surfaces.filter_map(|surface| Support::new(model, surface.clone(), data)));
        }
        let is_point = is_point(model, edge, data, &supports);
        Some((
            is_point,
            if is_point || data.curve_rep().is_some() {
                None
            } else {
                best_lift(&supports, data.tolerance)
            },
        ))
    });
    for (edge, found) in edges.iter().zip(found) {
        let (Some((is_point, lifted)), Data::Edge(mut data)) =
            (found, job.model.node(edge.key()).data.clone())
        else {
            continue;
        };
        let has_curve = data.curve_rep().is_some();
        data.degenerated = is_point;
        match lifted {
            _ if is_point => {
                data.reps.retain(|rep| !rep.is_curve());
                job.note(
                    edge,
                    if has_curve {
                        "dropped its curve, since it is a point"
                    } else {
                        "flagged it as degenerated, since it is a point"
                    },
                );
            }
            _ if has_curve => job.note(edge, "cleared its degenerated flag"),
            Some(lifted) => {
                job.note(edge, format!("gave it a {} from its pcurves", lifted.curve.kind()));
                // A gap beyond the tolerance is for `check` to find, and for the tolerances to cover.
                let is_within = CONFUSION < lifted.deviation && lifted.deviation <= data.tolerance;
                let deviation = if is_within { LEAST_MARGIN * lifted.deviation } else { 0.0 };
                set_curve(job.model, &mut data, Lifted { deviation, ..lifted });
            }
            None => continue,
        }
        super::tolerances::set_edge_data(job, &mut edits, edge, data);
    }
    job.apply(&edits)
}

/// Gives the data the curve, and the tolerance that it needs.
pub(super) fn set_curve(model: &mut Model, data: &mut EdgeData, lifted: Lifted) {
    data.reps.retain(|rep| !rep.is_curve());
    data.reps.insert(
        0,
        EdgeRep::Curve {
            curve: model.insert(lifted.curve).at(&lifted.location),
            range: lifted.range,
        },
    );
    (data.tolerance, data.vacant_range) = (raised_to(data.tolerance, lifted.deviation), None);
}

/// Whether the edge starts and ends at one vertex, and never leaves its tolerance.
fn is_point(model: &Model, edge: &Shape, data: &EdgeData, supports: &[Support<'_>]) -> bool {
    let vertex =
        model.node(edge.key()).children.first().filter(|_| model.is_closed(edge) == Ok(true));
    let Some(Ok(tolerance)) = vertex.map(|vertex| model.tolerance(vertex)) else { return false };
    if data.curve_rep().is_some() {
        return rough_size(model, edge) <= 2.0 * tolerance;
    }
    supports.iter().find_map(|support| Some((support, *support.pcurves.first()?))).is_some_and(
        |(support, pcurve)| {
            let image = |t: f64| support.point(pcurve.point(t));
            let start = image(support.range.first);
            largest_distance(|t| image(t).distance(start), &pcurve.breaks(support.range))
                <= 2.0 * tolerance
        },
    )
}

/// The image that is nearest to all the supports. The simplest are tried first, and one within `tolerance` is taken.
pub(super) fn best_lift(supports: &[Support<'_>], tolerance: f64) -> Option<Lifted> {
    let mut sources: Vec<_> =
        supports.iter().filter_map(|support| Some((support, *support.pcurves.first()?))).collect();
    sources.sort_by_key(|(support, pcurve)| {
        (support.surface.plane_frame().is_none(), !pcurve.is_affine(), support.surface.kind())
    });
    let mut best: Option<Lifted> = None;
    for (support, pcurve) in sources {
        let (location, range) = (support.placed.location().clone(), support.range);
        let Ok((curve, _)) = support.surface.lift(pcurve, range, fit_for(tolerance)) else {
            continue;
        };
        let deviation =
            SpaceCurve { curve: &curve, location: &location, range }.deviation(supports);
        if best.as_ref().is_none_or(|best| deviation < best.deviation) {
            best = Some(Lifted { curve, location, range, deviation });
        }
        if deviation <= tolerance.max(CONFUSION) {
            break;
        }
    }
    best
}
