//! Giving an edge's curve and pcurves one sound range and one parameter.

use smallvec::SmallVec;

use super::Result;
use super::curves::fit_for;
use super::job::{Job, Rebuilt, counted};
use super::tolerances::set_edge_data;
use crate::algo::{SpaceCurve, Support, TShapeEdits, raised_to};
use crate::check::range_fault;
use crate::geom::{CONFUSION, Curve2d, CurveIn, Interval, ParameterSpace, Point, Surface};
use crate::parallel;
use crate::topo::{Data, EdgeData, EdgeRep, Kind, Model, Placed, Shape};

/// The pcurves that an edge is to have on one surface.
pub(super) struct Refit {
    pub surface: Placed<Surface>,
    /// None if the old ones serve.
    pub pcurves: SmallVec<[Curve2d; 1]>,
    pub deviation: f64,
}

pub(super) fn align(job: &mut Job<'_>) -> Result<Rebuilt> {
    let (holders, mut edits, limit) = (job.holders()?, TShapeEdits::default(), job.max_tolerance());
    let mut edges = Vec::new();
    for edge in job.blamed(&holders, Kind::Edge) {
        match extended(job.model, &edge) {
            Some(data) => {
                edits.data.insert(edge.key(), Data::Edge(data));
                job.note(&edge, "extended its splines over its range");
            }
            None => edges.push(edge),
        }
    }
    let model = &*job.model;
    let found = parallel::map(&edges, |edge| {
        let Data::Edge(data) = &model.node(edge.key()).data else { return None };
        let Some(curve) = SpaceCurve::of(model, data) else {
            return Some((data.range()?, Vec::new()));
        };
        let curve = SpaceCurve { range: sound_range(model, edge, &curve, limit)?, ..curve };
        let supports = holders
            .supports(model, edge.key(), data)
            .into_iter()
            .filter(|support| !support.pcurves.is_empty());
        let refits = supports.map(|support| refit(&curve, &support, data.tolerance.max(CONFUSION)));
        let allowed = |refit: &Refit| refit.deviation <= limit.max(data.tolerance);
        Some((curve.range, refits.map(|refit| refit.filter(allowed)).collect::<Option<Vec<_>>>()?))
    });
    for (edge, found) in edges.iter().zip(found) {
        let (Some((range, refits)), Data::Edge(old)) =
            (found, job.model.node(edge.key()).data.clone())
        else {
            continue;
        };
        let mut data = EdgeData { same_parameter: true, same_range: true, ..old.clone() };
        let new = refits.iter().filter(|refit| !refit.pcurves.is_empty()).count();
        if old.curve_rep().is_some() {
            // A pcurve that no face uses cannot stay under flags that it may not live up to.
            let is_used =
                |surface: &Placed<Surface>| refits.iter().any(|refit| refit.surface == *surface);
            data.reps.retain(|rep| rep.pcurve_surface().is_none_or(is_used));
            set_pcurves(job.model, &mut data, range, refits);
        }
        if data == old {
            continue;
        }
        job.note(
            edge,
            match new {
                _ if old.range() != Some(range) => {
                    format!("gave it the range from {} to {}", range.first, range.last)
                }
                0 if data.reps == old.reps => "set its same-range and same-parameter flags".into(),
                0 => "gave its pcurves the range of its curve".into(),
                _ => format!("gave {} the parameter of its curve", counted(new, "pcurve")),
            },
        );
        set_edge_data(job, &mut edits, edge, data);
    }
    job.apply(&edits)
}

/// The edge's data with the same points, if its range runs past the end of its spline and yet ends at its vertices.
fn extended(model: &mut Model, edge: &Shape) -> Option<EdgeData> {
    fn extension<P: Point>(curve: &CurveIn<P>, range: Interval) -> Option<CurveIn<P>> {
        let overruns = curve.period().is_none() && range_fault(curve, range).is_some();
        curve.spline().filter(|_| overruns)?;
        Some(curve.to_bspline(range, CONFUSION).ok()?.0.into())
    }
    let typed = edge.cast().ok()?;
    let (curve, mut data) = (model.curve(&typed).ok()??, model.edge_data(&typed).ok()?.clone());
    let (range, longer) = (curve.range(), extension(curve.stored_geometry(), curve.range())?);
    for (vertex, t) in model.ends(&typed).ok()?.iter().zip([range.first, range.last]) {
        let vertex = vertex.as_ref()?;
        if model.point(vertex).ok()?.distance(curve.point(t)) > model.tolerance(vertex).ok()? {
            return None;
        }
    }
    let longer = model.insert(longer);
    for rep in &mut data.reps {
        match rep {
            EdgeRep::Curve { curve, .. } => curve.id = longer,
            EdgeRep::Pcurve { pcurve, range, .. } => {
                *pcurve = extension(model.stored(*pcurve), *range)
                    .map_or(*pcurve, |new| model.insert(new));
            }
            _ => {}
        }
    }
    Some(data)
}

/// The curve's range if nothing is wrong with it, and else the part between the edge's vertices.
fn sound_range(
    model: &Model,
    edge: &Shape,
    curve: &SpaceCurve<'_>,
    limit: f64,
) -> Option<Interval> {
    if range_fault(curve.curve, curve.range).is_none() {
        return Some(curve.range);
    }
    let (basis, to_curve) = (curve.curve.untrimmed(), curve.location.inverse());
    let [Some(start), Some(end)] = model.ends(&edge.cast().ok()?).ok()? else { return None };
    let [start, end] =
        [start, end].map(|vertex| model.point(&vertex).map(|point| to_curve.point(point)));
    let (ends, domain) = ([start.ok()?, end.ok()?], basis.domain());
    let [first, last] = ends.map(|point| basis.closest(point, domain).parameter());
    let candidates = match basis.period() {
        Some(period) if model.is_closed(edge).ok()? => [
            Interval::new(curve.range.first, curve.range.first + period),
            Interval::new(first, first + period),
        ],
        Some(period) => [Interval::new(first, first + (last - first).rem_euclid(period)); 2],
        None => [
            Interval::new(first, last),
            Interval::new(domain.clamp(curve.range.first), domain.clamp(curve.range.last)),
        ],
    };
    candidates.into_iter().find(|&range| {
        let reaches = |end: usize, t: f64| basis.point(t).distance(ends[end]) <= limit;
        range_fault(basis, range).is_none() && reaches(0, range.first) && reaches(1, range.last)
    })
}

/// The least change that brings the support's pcurves within `tolerance` of the curve, or else the best: none, a
/// change of range in proportion, or a new projection in the same period.
pub(super) fn refit(
    curve: &SpaceCurve<'_>,
    support: &Support<'_>,
    tolerance: f64,
) -> Option<Refit> {
    let stretched = || {
        let old = support.pcurves.iter().filter(|_| support.range != curve.range);
        let new = old.map(|pcurve| pcurve.stretched(support.range, curve.range, false));
        measured(
            curve,
            support,
            new.collect::<Option<_>>().filter(|new: &SmallVec<_>| !new.is_empty())?,
        )
    };
    let ways: [&dyn Fn() -> Option<Refit>; 3] =
        [&|| measured(curve, support, SmallVec::new()), &stretched, &|| {
            reprojected(curve, support, tolerance)
        }];
    let mut best: Option<Refit> = None;
    for way in ways {
        let found = way();
        // A new pcurve must be clearly better to be worth the change.
        best = match (best, found) {
            (Some(best), Some(found)) if 2.0 * found.deviation > best.deviation => Some(best),
            (best, found) => found.or(best),
        };
        if best.as_ref().is_some_and(|best| best.deviation <= tolerance) {
            break;
        }
    }
    best
}

/// How far the curve is from these pcurves, or without any from the support's own, over the curve's range.
fn measured(
    curve: &SpaceCurve<'_>,
    support: &Support<'_>,
    pcurves: SmallVec<[Curve2d; 1]>,
) -> Option<Refit> {
    let aligned = Support { range: curve.range, ..support.clone() };
    let used = || pcurves.iter().chain(support.pcurves.iter().copied().skip(pcurves.len()));
    if used().any(|pcurve| range_fault(pcurve, curve.range).is_some()) {
        return None;
    }
    let deviation = used().map(|pcurve| curve.deviation_from(&aligned, pcurve)).fold(0.0, f64::max);
    Some(Refit { surface: support.placed.clone(), pcurves, deviation })
}

/// A new projection of the curve, in the period of each pcurve that the support has.
pub(super) fn reprojected(
    curve: &SpaceCurve<'_>,
    support: &Support<'_>,
    tolerance: f64,
) -> Option<Refit> {
    let local = curve
        .curve
        .transformed(curve.location.relative_to(support.placed.location()).transform())
        .ok()?;
    let space = ParameterSpace::new(support.surface, tolerance);
    let (new, _) = space.project(&local, curve.range, fit_for(tolerance), tolerance).ok()?;
    let beside = |old: &&Curve2d| {
        let step = old.point(support.range.at(0.5)) - new.point(curve.range.at(0.5));
        new.translated(space.whole_periods(step)).ok()
    };
    measured(curve, support, support.pcurves.iter().map(beside).collect::<Option<_>>()?)
}

/// Gives the data the range, the pcurves, and the tolerance that they need.
pub(super) fn set_pcurves(
    model: &mut Model,
    data: &mut EdgeData,
    range: Interval,
    refits: Vec<Refit>,
) {
    data.reps
        .iter_mut()
        .filter(|rep| rep.range().is_some_and(|stored| stored != range))
        .for_each(|rep| rep.set_range(range));
    for Refit { surface, pcurves, deviation } in refits {
        data.tolerance = raised_to(data.tolerance, deviation);
        let ids: SmallVec<[_; 2]> =
            pcurves.into_iter().map(|pcurve| model.insert(pcurve)).collect();
        let rep = data.reps.iter_mut().find(|rep| rep.pcurve_surface() == Some(&surface));
        match (rep, &ids[..]) {
            (Some(EdgeRep::Pcurve { pcurve, uv_ends, .. }), &[new]) => {
                (*pcurve, *uv_ends) = (new, None)
            }
            (Some(EdgeRep::Seam { forward, reversed, uv_ends, .. }), &[first, second]) => {
                (*forward, *reversed, *uv_ends) = (first, second, None);
            }
            _ => {}
        }
    }
}
