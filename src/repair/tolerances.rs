//! Covering the gaps between an edge and its faces, and between a vertex and its edges.
//!
//! A narrow gap raises the tolerance. A wide one more likely means that one curve or point is wrong, and that is
//! replaced if all the others agree on where it belongs.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Result;
use super::curves::{Lifted, best_lift, fit_for, set_curve};
use super::job::{Job, Rebuilt};
use super::parameters::{Refit, refit, set_pcurves};
use crate::algo::{
    Holders, SpaceCurve, Support, TShapeEdits, raised_to, represented_point, rough_size,
};
use crate::check::Code;
use crate::geom::bounds::Bounds;
use crate::geom::{CONFUSION, Curve2d};
use crate::parallel;
use crate::topo::{Data, EdgeData, Kind, Model, Shape};

/// A gap is wide if it is more than this share of the largest tolerance.
const WIDE_SHARE: f64 = 1e-2;

/// New geometry must narrow a wide gap at least this many times to be taken.
const CLEARLY_NEARER: f64 = 100.0;

/// A gap of more than this share of its edge's length is no error of approximation.
const BENT_SHARE: f64 = 0.02;

/// A gap this many times wider than where `check` looked is a spike between its samples, and is not covered.
const SPIKE: f64 = 5.0;

enum Remedy {
    Raise(f64),
    Curve(Box<Lifted>),
    Pcurves(Vec<Refit>),
}

pub(super) fn cover(job: &mut Job<'_>) -> Result<Rebuilt> {
    let (holders, mut edits, limit) = (job.holders()?, TShapeEdits::default(), job.max_tolerance());
    let (edges, model) =
        (job.blamed_for(&holders, Kind::Edge, |code| code == Code::EdgeOffSurface), &*job.model);
    let found: FxHashMap<_, _> = job
        .findings
        .iter()
        .filter_map(|finding| Some((finding.shape().key(), finding.measured()?)))
        .collect();
    let remedies = parallel::map(&edges, |edge| {
        remedy(model, &holders, edge, *found.get(&edge.key())?, limit)
    });
    // The vertices of an edge that gets new geometry wait for the next round, to be measured against that.
    let mut done = FxHashSet::default();
    let mut vertices = job.blamed(&holders, Kind::Vertex);
    for (edge, remedy) in edges.iter().zip(remedies) {
        let (Some(remedy), Data::Edge(mut data)) =
            (remedy, job.model.node(edge.key()).data.clone())
        else {
            continue;
        };
        if !matches!(remedy, Remedy::Raise(_)) {
            done.extend(job.model.stored_children(edge)?.iter().map(Shape::key));
        }
        match (remedy, data.range()) {
            (Remedy::Raise(gap), _) => {
                data.tolerance = raised_to(data.tolerance, gap);
                vertices.extend(job.model.stored_children(edge)?.iter().map(Shape::bare));
            }
            (Remedy::Curve(lifted), _) => {
                job.note(edge, "gave it a new curve, where its faces and vertices agree");
                data.reps.retain(|rep| !matches!(rep, crate::topo::EdgeRep::Polygon3d { .. }));
                set_curve(job.model, &mut data, *lifted);
            }
            (Remedy::Pcurves(refits), Some(range)) => {
                job.note(edge, "projected it anew onto its faces");
                set_pcurves(job.model, &mut data, range, refits);
            }
            (Remedy::Pcurves(_), None) => continue,
        }
        set_edge_data(job, &mut edits, edge, data);
    }
    for vertex in vertices.iter().filter(|vertex| done.insert(vertex.key())) {
        cover_vertex(job, &holders, &mut edits, vertex, limit);
    }
    job.apply(&edits)
}

/// Gives an edge new data. If that raises its tolerance, its vertices follow.
pub(super) fn set_edge_data(
    job: &mut Job<'_>,
    edits: &mut TShapeEdits,
    edge: &Shape,
    data: EdgeData,
) {
    if edits.raise_vertices(job.model, edge.key(), data.tolerance) {
        job.note(
            edge,
            format!("raised its tolerance, and its vertices' with it, to {:.3e}", data.tolerance),
        );
    }
    edits.data.insert(edge.key(), Data::Edge(data));
}

fn remedy(
    model: &Model,
    holders: &Holders,
    edge: &Shape,
    found: f64,
    limit: f64,
) -> Option<Remedy> {
    let Data::Edge(data) = &model.node(edge.key()).data else { return None };
    let (curve, supports) =
        (SpaceCurve::of(model, data)?, holders.supports(model, edge.key(), data));
    let (gap, tolerance) = (curve.deviation(&supports), data.tolerance.max(CONFUSION));
    let gap = if gap > SPIKE * found { found } else { gap };
    let length = rough_size(model, edge);
    let is_bent = gap > limit || gap > WIDE_SHARE * limit && gap > BENT_SHARE * length;
    if is_bent && curve.range.is_bounded() {
        let enough = (gap / CLEARLY_NEARER).min(limit).max(tolerance);
        let (stored, implied): (Vec<_>, Vec<_>) =
            supports.iter().cloned().partition(|support| !support.pcurves.is_empty());
        let refits: Option<Vec<_>> =
            stored.iter().map(|support| refit(&curve, support, tolerance)).collect();
        let is_enough = |refits: &Vec<Refit>| refits.iter().all(|refit| refit.deviation <= enough);
        if let Some(refits) =
            refits.filter(is_enough).filter(|_| curve.deviation(&implied) <= enough)
        {
            return Some(Remedy::Pcurves(refits));
        }
        if let Some(lifted) = agreed_curve(&curve, &supports, tolerance)
            && lifted.deviation <= enough
            && meets_vertices(model, edge, &lifted, enough)
        {
            return Some(Remedy::Curve(Box::new(lifted)));
        }
    }
    (gap <= limit).then_some(Remedy::Raise(gap))
}

/// The best image of a pcurve, where the projections onto planes count as pcurves too.
fn agreed_curve(
    curve: &SpaceCurve<'_>,
    supports: &[Support<'_>],
    tolerance: f64,
) -> Option<Lifted> {
    let projection = |support: &Support<'_>| -> Option<Curve2d> {
        let local = curve
            .curve
            .transformed(curve.location.relative_to(support.placed.location()).transform())
            .ok()?;
        Some(support.surface.project(&local, curve.range, fit_for(tolerance)).ok()?.0)
    };
    let on_planes =
        supports.iter().filter(|support| support.pcurves.is_empty()).filter_map(|support| {
            let (location, range) = (support.placed.location().clone(), curve.range);
            let (flat, _) = support.surface.lift(&projection(support)?, range, CONFUSION).ok()?;
            let deviation =
                SpaceCurve { curve: &flat, location: &location, range }.deviation(supports);
            Some(Lifted { curve: flat, location, range, deviation })
        });
    best_lift(supports, tolerance)
        .into_iter()
        .chain(on_planes)
        .min_by(|a, b| a.deviation.total_cmp(&b.deviation))
}

fn meets_vertices(model: &Model, edge: &Shape, lifted: &Lifted, slack: f64) -> bool {
    let Ok(ends) = edge.cast().and_then(|edge| model.ends(&edge)) else { return false };
    ends.iter().zip([lifted.range.first, lifted.range.last]).all(|(vertex, t)| {
        vertex.as_ref().is_none_or(|vertex| {
            let end = lifted.location.point(lifted.curve.point(t));
            matches!((model.point(vertex), model.tolerance(vertex)), (Ok(at), Ok(reach)) if at.distance(end) <= reach.max(slack))
        })
    })
}

fn cover_vertex(
    job: &mut Job<'_>,
    holders: &Holders,
    edits: &mut TShapeEdits,
    vertex: &Shape,
    limit: f64,
) {
    let tolerance = edits.tolerance(job.model, vertex.key());
    let Data::Vertex(mut data) = edits.data_mut(job.model, vertex.key()).clone() else { return };
    let mut targets = holders.edge_ends(job.model, vertex.key());
    let farthest = |from: glam::DVec3, targets: &[glam::DVec3]| {
        targets.iter().map(|target| target.distance(from)).fold(0.0, f64::max)
    };
    let (gap, centre) =
        (farthest(data.point, &targets), Bounds::around(targets.iter().copied()).centre());
    let is_misplaced = gap > tolerance && gap > WIDE_SHARE * limit && {
        let spread = farthest(centre, &targets);
        spread <= limit.max(tolerance)
            && (gap > limit || spread <= tolerance.max(gap / CLEARLY_NEARER))
    };
    let mut notes = Vec::new();
    if is_misplaced {
        notes.push(format!(
            "moved it by {:.3e} to where its edges end",
            centre.distance(data.point)
        ));
        data.point = centre;
    }
    let is_near =
        |rep: &&_| represented_point(job.model, rep).distance(data.point) <= limit.max(tolerance);
    let reps: Box<[_]> = data.reps.iter().filter(is_near).cloned().collect();
    if reps.len() < data.reps.len() && !targets.is_empty() {
        notes.push("dropped the parameters that put it elsewhere".into());
        data.reps = reps;
    }
    targets.extend(data.reps.iter().map(|rep| represented_point(job.model, rep)));
    let gap = farthest(data.point, &targets);
    if gap > limit.max(tolerance) {
        return;
    }
    if gap > tolerance {
        data.tolerance = raised_to(tolerance, gap);
        notes.push(format!("raised its tolerance to {:.3e}", data.tolerance));
    }
    notes.into_iter().for_each(|note| job.note(vertex, note));
    edits.data.insert(vertex.key(), Data::Vertex(data));
}
