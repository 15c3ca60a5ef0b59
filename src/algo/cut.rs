//! Cutting an edge into pieces.

use crate::geom::Interval;
use crate::topo::{Data, Edge, EdgeData, Kind, Model, Orientation, Result, Vertex};

/// The forward pieces of an edge cut at increasing parameters inside its range, each at a given vertex. They share the
/// edge's curves and pcurves, have no polygons, and have at least the given tolerance.
pub(crate) fn cut_edge(
    model: &mut Model,
    edge: &Edge,
    cuts: &[(f64, Vertex)],
    tolerance: f64,
) -> Result<Vec<Edge>> {
    cut_edge_with(model, edge, cuts, |_, data, _| data.tolerance = data.tolerance.max(tolerance))
}

/// As [`cut_edge`], where `adjust` may change the data of the piece over each range.
pub(crate) fn cut_edge_with(
    model: &mut Model,
    edge: &Edge,
    cuts: &[(f64, Vertex)],
    mut adjust: impl FnMut(&Model, &mut EdgeData, Interval),
) -> Result<Vec<Edge>> {
    let edge = edge.forward();
    let (whole, [start, end]) = (model.range(&edge)?, model.ends(&edge)?);
    let inner = cuts.iter().map(|(parameter, vertex)| (*parameter, Some(vertex.clone())));
    let stops: Vec<_> =
        [(whole.first, start)].into_iter().chain(inner).chain([(whole.last, end)]).collect();
    let mut inner_vertices = Vec::new();
    for vertex in
        model.explore::<Vertex>(&edge)?.filter(|vertex| !vertex.orientation().is_boundary())
    {
        let parameter = parameter_on(model, &vertex, &edge)?;
        inner_vertices.push((cuts.partition_point(|(cut, _)| *cut <= parameter), vertex));
    }

    let mut pieces = Vec::with_capacity(cuts.len() + 1);
    for (index, ((first, start), (last, end))) in stops.iter().zip(&stops[1..]).enumerate() {
        let range = Interval::new(*first, *last);
        let mut data = restricted(model.edge_data(&edge)?, whole, range);
        adjust(model, &mut data, range);
        let ends = start
            .iter()
            .map(Vertex::forward)
            .chain(end.iter().map(|end| end.oriented(Orientation::Reversed)));
        let inside = inner_vertices
            .iter()
            .filter(|(piece, _)| *piece == index)
            .map(|(_, vertex)| vertex.clone());
        let children = ends.chain(inside).map(|vertex| edge.stored_form(&vertex)).collect();
        let piece = model.assemble_new(Kind::Edge, Data::Edge(data), children)?;
        pieces.push(piece.located(edge.location()).cast()?);
    }
    Ok(pieces)
}

/// The parameter that the vertex stores for the edge, or else that of the curve's nearest point.
fn parameter_on(model: &Model, vertex: &Vertex, edge: &Edge) -> Result<f64> {
    model.parameter(vertex, edge).or_else(|missing| {
        let curve = model.curve(edge)?.ok_or(missing)?;
        let target = curve.location().inverse().point(model.point(vertex)?);
        Ok(curve.stored_geometry().closest(target, curve.range()).parameter())
    })
}

/// A pcurve whose range differs from the edge's is cut in proportion.
fn restricted(data: &EdgeData, whole: Interval, part: Interval) -> EdgeData {
    let mut data =
        data.with_reps(data.reps.iter().filter(|rep| !rep.is_polygon()).cloned().collect());
    let fraction = |t: f64| (t - whole.first) / whole.length();
    for rep in &mut data.reps {
        match rep.range() {
            Some(stored) if !data.same_range && stored != whole => {
                rep.set_range(Interval::new(
                    stored.at(fraction(part.first)),
                    stored.at(fraction(part.last)),
                ));
            }
            _ => rep.set_range(part),
        }
    }
    data
}
