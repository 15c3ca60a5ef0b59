//! Cutting free edges where another, which runs along them, ends.

use glam::DVec3;
use smallvec::SmallVec;

use super::pairing::Pairing;
use crate::algo::Incidence;
use crate::algo::{cut_edge, edge_deviation};
use crate::edit::Result;
use crate::edit::free_edge::{End, FARTHEST, FreeEdge, fractions, is_near, nearest, steps};
use crate::geom::GAP_MARGIN;
use crate::geom::{Boxes, Interval, spans};
use crate::topo::{EdgeCurve, Model};

/// A stretch of an edge whose box holds more tips than this is halved, so that a long edge does not find every vertex.
const FEW_TIPS: usize = 8;
const MOST_HALVINGS: u32 = 24;

/// Cuts the open free edges at T-junctions, and says whether there were any.
pub(super) fn cut(model: &mut Model, incidence: &Incidence, pairing: &mut Pairing) -> Result<bool> {
    let open = pairing.open_edges();
    let found = find(model, &pairing.free_edges, &open, pairing.tolerance);
    for (index, parameters) in open.into_iter().zip(found).filter(|(_, cuts)| !cuts.is_empty()) {
        let free = pairing.free_edges[index].clone();
        let (curve, mut tolerance) = (free.curve(model), free.tolerance);
        let stops = [&[curve.range().first], &parameters[..], &[curve.range().last]].concat();
        for span in spans(&stops) {
            let gap = edge_deviation(model, &free.edge, std::slice::from_ref(&free.face), span)?;
            tolerance = tolerance.max(GAP_MARGIN * gap);
        }
        let points: Vec<_> = parameters.iter().map(|&t| (t, curve.point(t))).collect();
        let mut cuts = Vec::new();
        for (t, point) in points {
            cuts.push((t, model.builder().make_vertex(point, tolerance)?));
        }
        let pieces = cut_edge(model, &free.edge, &cuts, tolerance)?;
        pairing.is_done[index] = true;
        pairing.vertices.forget(&free.edge);
        for piece in &pieces {
            pairing.vertices.watch(model, incidence, piece, Some(free.used.wire))?;
            pairing.free_edges.extend(FreeEdge::new(model, piece, &free.face, free.used)?);
        }
        pairing.cuts.push((free.edge, pieces));
    }
    pairing.is_done.resize(pairing.free_edges.len(), false);
    Ok(!pairing.cuts.is_empty())
}

/// For each open free edge, the increasing parameters to cut it at.
fn find(model: &Model, free_edges: &[FreeEdge], open: &[usize], tolerance: f64) -> Vec<Vec<f64>> {
    // Tip 2n is the start of open free edge n, and 2n + 1 its end.
    let tips = Boxes::<3>::new(
        open.iter()
            .flat_map(|&free| &free_edges[free].ends)
            .map(|end| [end.point - end.tolerance, end.point + end.tolerance].map(Into::into)),
    );

    crate::parallel::map(open, |&index| {
        let (free, curve) = (&free_edges[index], free_edges[index].curve(model));
        let tips = tips_near(&tips, &curve, tolerance + free.slack());
        let mut near: Vec<_> = tips.into_iter().map(|tip| (open[tip / 2], tip % 2)).collect();
        near.retain(|&(other, _)| other != index);
        near.sort_unstable();
        near.dedup();
        let junctions = near.into_iter().filter_map(|(other, end)| {
            junction(model, free, &free_edges[other], &free_edges[other].ends[end], tolerance)
        });
        let mut junctions: Vec<_> = junctions.collect();
        junctions.sort_by(|a, b| a.0.total_cmp(&b.0));
        junctions.dedup_by(|(t, reach), (kept, _)| {
            curve.point(*t).distance(curve.point(*kept)) <= *reach
        });
        junctions.into_iter().map(|(t, _)| t).collect()
    })
}

/// The tips within `margin` of the curve, among others and with repeats.
fn tips_near(tips: &Boxes<3>, curve: &EdgeCurve<'_>, margin: f64) -> Vec<usize> {
    let is_straight = curve.stored_geometry().is_straight();
    let count = if is_straight { 1 } else { 2 * steps(curve) };
    let mut waiting: Vec<_> =
        curve.range().parts(count).map(|span| (span, MOST_HALVINGS)).collect();
    let (mut near, mut found) = (Vec::new(), Vec::new());
    while let Some((span, halvings)) = waiting.pop() {
        let [a, b] = [span.first, span.last].map(|t| curve.point(t));
        if !(is_near(a) && is_near(b)) {
            continue;
        }
        let pad = margin.min(FARTHEST) + if is_straight { 0.0 } else { a.distance(b) / 2.0 };
        let corners = [a.min(b) - pad, a.max(b) + pad].map(Into::into);
        if halvings > 0 && a.distance(b) > margin && tips.is_crowded(corners, FEW_TIPS) {
            waiting.extend(span.parts(2).map(|half| (half, halvings - 1)));
        } else {
            tips.search(corners, 0, &mut found);
            near.append(&mut found);
        }
    }
    near
}

/// Where on `free` the `end` of `other` lies, and within what distance, if that is a T-junction.
fn junction(
    model: &Model,
    free: &FreeEdge,
    other: &FreeEdge,
    end: &End,
    tolerance: f64,
) -> Option<(f64, f64)> {
    let reach = tolerance.max(free.tolerance + end.tolerance.max(other.tolerance));
    let is_at = |point: DVec3, tip: &End| {
        tip.point.distance(point) <= reach.max(tip.tolerance + end.tolerance)
    };
    if free.ends.iter().any(|tip| is_at(end.point, tip)) {
        return None;
    }
    let curve = free.curve(model);
    let (t, gap) = nearest(&curve, end.point);
    let is_inside = curve.range().first < t && t < curve.range().last;
    (gap <= reach && is_inside && run_together(model, free, other, reach)).then_some((t, reach))
}

/// Whether a stretch of `other`, from an end of either free edge to the next, lies on `free`. A mere touch is no junction.
fn run_together(model: &Model, free: &FreeEdge, other: &FreeEdge, reach: f64) -> bool {
    let (curve, along) = (free.curve(model), other.curve(model));
    let feet = free.ends.iter().map(|end| nearest(&along, end.point));
    let mut stops: SmallVec<[f64; 4]> =
        feet.filter(|&(_, gap)| gap <= reach.max(free.slack())).map(|(t, _)| t).collect();
    stops.extend([along.range().first, along.range().last]);
    stops.sort_by(f64::total_cmp);
    stops.windows(2).any(|span| {
        let at = |fraction: f64| along.point(Interval::new(span[0], span[1]).at(fraction));
        at(0.0).distance(at(0.5)) > reach / 2.0
            && fractions(4).skip(1).take(3).all(|fraction| nearest(&curve, at(fraction)).1 <= reach)
    })
}
