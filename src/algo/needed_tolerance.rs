//! The least tolerances that a shape's geometry allows.

use glam::DVec3;
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::{Holders, SpaceCurve, Support, raised_to, represented_point};
use crate::geom::{CONFUSION, largest_distance};
use crate::parallel;
use crate::topo::{Data, EdgeData, Kind, Model, Result, Shape, ShapeKey};

/// What each face, edge and vertex needs whose tolerance is above `floor`; never more than it has. An edge needs to
/// cover its deviation, and a vertex its edges' tolerances and ends. A shape that is only a mesh keeps what it has.
pub(crate) fn needed_tolerances(
    model: &Model,
    root: &Shape,
    floor: f64,
) -> Result<IndexMap<ShapeKey, f64, FxBuildHasher>> {
    let tolerance = |key: ShapeKey| model.node(key).data.tolerance().unwrap_or(0.0);
    let mut keys = model.tshapes(root)?;
    keys.retain(|&key| tolerance(key) > floor);
    let mut needs = IndexMap::<_, f64, FxBuildHasher>::default();
    if keys.is_empty() {
        return Ok(needs);
    }
    let holders = Holders::new(model, root)?;
    for kind in [Kind::Face, Kind::Edge, Kind::Vertex] {
        let due: Vec<_> =
            keys.iter().copied().filter(|&key| model.node(key).kind == kind).collect();
        let of_holders = |key: ShapeKey, kind: Kind| {
            let above = holders.above(model, key, kind).into_iter().map(|(holder, _)| holder.key());
            above
                .map(|holder| needs.get(&holder).copied().unwrap_or(tolerance(holder)))
                .fold(CONFUSION, f64::max)
        };
        let need = |&key: &ShapeKey| match &model.node(key).data {
            Data::Face(face) => face.surface.as_ref().map(|_| CONFUSION),
            Data::Edge(edge) => {
                let gap = edge_gap(model, key, edge, &holders.supports(model, key, edge))?;
                Some(raised_to(of_holders(key, Kind::Face), gap))
            }
            Data::Vertex(vertex) => {
                let represented = vertex.reps.iter().map(|rep| represented_point(model, rep));
                let points = holders.edge_ends(model, key).into_iter().chain(represented);
                let gap = points.map(|point| point.distance(vertex.point)).fold(0.0, f64::max);
                Some(raised_to(of_holders(key, Kind::Edge), gap))
            }
            Data::None => None,
        };
        let found = parallel::map(&due, |key| need(key).map(|need| need.min(tolerance(*key))));
        needs.extend(due.into_iter().zip(found).filter_map(|(key, need)| Some((key, need?))));
    }
    Ok(needs)
}

/// How far the edge's pcurves are from its curve or, if it is degenerated, from its vertex.
fn edge_gap(
    model: &Model,
    key: ShapeKey,
    edge: &EdgeData,
    supports: &[Support<'_>],
) -> Option<f64> {
    if let Some(curve) = SpaceCurve::of(model, edge) {
        return Some(curve.deviation(supports));
    }
    let vertex = model.node(key).children.first().filter(|_| edge.degenerated)?;
    let point: DVec3 = model.point(&vertex.cast().ok()?).ok()?;
    let gaps = supports.iter().flat_map(|support| {
        support.pcurves.iter().map(move |pcurve| {
            largest_distance(
                |t| support.point(pcurve.point(t)).distance(point),
                &pcurve.breaks(support.range),
            )
        })
    });
    Some(gaps.fold(0.0, f64::max))
}
