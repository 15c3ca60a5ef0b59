//! Cutting sides where another, which runs along them, ends.

use glam::DVec3;
use smallvec::SmallVec;

use super::pairing::Pairing;
use super::side::{End, Side, boxes, fractions, nearest};
use crate::algo::Incidence;
use crate::edit::Result;
use crate::edit::cut::{GAP_MARGIN, cut_edge, largest_gap};
use crate::geom::{Boxes, Interval, spans};
use crate::topo::Model;

/// Into how many boxes a side is cut at most, so that a long slanting one does not find every vertex.
const MOST_BOXES: f64 = 1024.0;

/// Cuts the open sides at T-junctions, and says whether there were any.
pub(super) fn cut(model: &mut Model, incidence: &Incidence, pairing: &mut Pairing) -> Result<bool> {
    let open = pairing.open_sides();
    let found = find(model, &pairing.sides, &open, pairing.tolerance);
    for (index, parameters) in open.into_iter().zip(found).filter(|(_, cuts)| !cuts.is_empty()) {
        let side = pairing.sides[index].clone();
        let (curve, mut tolerance) = (side.curve(model), side.tolerance);
        let stops = [&[curve.range().first], &parameters[..], &[curve.range().last]].concat();
        for span in spans(&stops) {
            let gap = largest_gap(model, &side.edge, std::slice::from_ref(&side.face), span)?;
            tolerance = tolerance.max(GAP_MARGIN * gap);
        }
        let points: Vec<_> = parameters.iter().map(|&t| (t, curve.point(t))).collect();
        let mut cuts = Vec::new();
        for (t, point) in points {
            cuts.push((t, model.builder().make_vertex(point, tolerance)?));
        }
        let pieces = cut_edge(model, &side.edge, &cuts, tolerance)?;
        pairing.is_done[index] = true;
        pairing.corners.forget(&side.edge);
        for piece in &pieces {
            pairing.corners.watch(model, incidence, piece, Some(side.used.wire))?;
            pairing.sides.extend(Side::new(model, piece, &side.face, side.used)?);
        }
        pairing.cuts.push((side.edge, pieces));
    }
    pairing.is_done.resize(pairing.sides.len(), false);
    Ok(!pairing.cuts.is_empty())
}

/// For each open side, the increasing parameters to cut it at.
fn find(model: &Model, sides: &[Side], open: &[usize], tolerance: f64) -> Vec<Vec<f64>> {
    // Tip 2n is the start of open side n, and 2n + 1 its end.
    let tips = Boxes::<3>::new(
        open.iter()
            .flat_map(|&side| &sides[side].ends)
            .map(|end| [end.point - end.tolerance, end.point + end.tolerance].map(Into::into)),
    );
    let chord = |side: usize| sides[side].ends[0].point.distance(sides[side].ends[1].point);
    let mut chords: Vec<f64> = open.iter().copied().map(chord).collect();
    chords.sort_by(f64::total_cmp);
    let usual_length = chords.get(chords.len() / 2).copied().unwrap_or_default().max(tolerance);

    crate::parallel::map(open, |&index| {
        let (side, curve) = (&sides[index], sides[index].curve(model));
        let parts = (chord(index) / usual_length / 2.0).min(MOST_BOXES) as usize;
        let (mut near, mut found) = (Vec::new(), Vec::new());
        for corners in boxes(&curve, tolerance + side.slack(), parts) {
            tips.search(corners.map(Into::into), 0, &mut found);
            near.extend(found.iter().map(|tip| (open[tip / 2], tip % 2)));
        }
        near.retain(|&(other, _)| other != index);
        near.sort_unstable();
        near.dedup();
        let junctions = near.into_iter().filter_map(|(other, end)| {
            junction(model, side, &sides[other], &sides[other].ends[end], tolerance)
        });
        let mut junctions: Vec<_> = junctions.collect();
        junctions.sort_by(|a, b| a.0.total_cmp(&b.0));
        junctions.dedup_by(|(t, reach), (kept, _)| {
            curve.point(*t).distance(curve.point(*kept)) <= *reach
        });
        junctions.into_iter().map(|(t, _)| t).collect()
    })
}

/// Where on `side` the `end` of `other` lies, and within what distance, if that is a T-junction.
fn junction(
    model: &Model,
    side: &Side,
    other: &Side,
    end: &End,
    tolerance: f64,
) -> Option<(f64, f64)> {
    let reach = tolerance.max(side.tolerance + end.tolerance.max(other.tolerance));
    let is_at = |point: DVec3, own: &End| {
        own.point.distance(point) <= reach.max(own.tolerance + end.tolerance)
    };
    if side.ends.iter().any(|own| is_at(end.point, own)) {
        return None;
    }
    let curve = side.curve(model);
    let (t, gap) = nearest(&curve, end.point);
    let is_inside = curve.range().first < t && t < curve.range().last;
    (gap <= reach && is_inside && run_together(model, side, other, reach)).then_some((t, reach))
}

/// Whether a stretch of `other`, from an end of either side to the next, lies on `side`. A mere touch is no junction.
fn run_together(model: &Model, side: &Side, other: &Side, reach: f64) -> bool {
    let (curve, along) = (side.curve(model), other.curve(model));
    let feet = side.ends.iter().map(|end| nearest(&along, end.point));
    let mut stops: SmallVec<[f64; 4]> =
        feet.filter(|&(_, gap)| gap <= reach.max(side.slack())).map(|(t, _)| t).collect();
    stops.extend([along.range().first, along.range().last]);
    stops.sort_by(f64::total_cmp);
    stops.windows(2).any(|span| {
        let at = |fraction: f64| along.point(Interval::new(span[0], span[1]).at(fraction));
        at(0.0).distance(at(0.5)) > reach / 2.0
            && fractions(4).skip(1).take(3).all(|fraction| nearest(&curve, at(fraction)).1 <= reach)
    })
}
