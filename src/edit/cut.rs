//! Cutting an edge into pieces, and the tolerance that a piece needs.

use super::Result;
use crate::geom::Interval;
use crate::topo::{
    self, Data, Edge, EdgeData, Face, Flags, Kind, Model, Orientation, TShape, Vertex,
};

/// What a gap that was found by dense sampling is multiplied by, to make a tolerance that holds between the samples.
pub(super) const GAP_MARGIN: f64 = 1.05;

/// The farthest that the faces' pcurves stray from the edge's curve over a part of its range.
pub(super) fn largest_gap(
    model: &Model,
    edge: &Edge,
    faces: &[Face],
    range: Interval,
) -> topo::Result<f64> {
    /// A multiple of the 22 steps at which OpenCASCADE compares them.
    const STEPS: u32 = 88;
    let Some(curve) = model.curve(edge)?.filter(|_| range.is_bounded()) else { return Ok(0.0) };
    let mut gap = 0.0_f64;
    for face in faces {
        let Some(surface) = model.surface(face)? else { continue };
        for side in [edge.forward(), edge.oriented(Orientation::Reversed)] {
            let Some(pcurve) = model.pcurve(&side, face)? else { continue };
            for t in (0..=STEPS).map(|step| range.at(f64::from(step) / f64::from(STEPS))) {
                gap = gap.max(curve.point(t).distance(surface.point(pcurve.point(t))));
            }
        }
    }
    Ok(gap)
}

/// The forward pieces of an edge cut at increasing parameters inside its range, each at a given vertex. They share the
/// edge's curves and pcurves, have no polygons, and have at least the given tolerance.
pub(super) fn cut_edge(
    model: &mut Model,
    edge: &Edge,
    cuts: &[(f64, Vertex)],
    tolerance: f64,
) -> Result<Vec<Edge>> {
    let edge = edge.forward();
    let (whole, [start, end]) = (model.range(&edge)?, model.ends(&edge)?);
    let inner = cuts.iter().map(|(parameter, vertex)| (*parameter, Some(vertex.clone())));
    let stops: Vec<_> =
        [(whole.first, start)].into_iter().chain(inner).chain([(whole.last, end)]).collect();
    let mut passengers = Vec::new();
    for vertex in
        model.explore::<Vertex>(&edge)?.filter(|vertex| !vertex.orientation().is_boundary())
    {
        let parameter = model.parameter(&vertex, &edge).unwrap_or(whole.first);
        passengers.push((cuts.partition_point(|(cut, _)| *cut <= parameter), vertex));
    }

    let mut pieces = Vec::with_capacity(cuts.len() + 1);
    for (index, ((first, start), (last, end))) in stops.iter().zip(&stops[1..]).enumerate() {
        let mut data = restricted(model.edge_data(&edge)?, whole, Interval::new(*first, *last));
        data.tolerance = data.tolerance.max(tolerance);
        let ends = start
            .iter()
            .map(Vertex::forward)
            .chain(end.iter().map(|end| end.oriented(Orientation::Reversed)));
        let inside = passengers
            .iter()
            .filter(|(piece, _)| *piece == index)
            .map(|(_, vertex)| vertex.clone());
        let children = ends.chain(inside).map(|vertex| edge.stored_form(&vertex)).collect();
        let piece = model.assemble(TShape::from_parts(
            Kind::Edge,
            Flags::initial(Kind::Edge),
            Data::Edge(data),
            children,
        ))?;
        pieces.push(piece.located(edge.location()).cast()?);
    }
    Ok(pieces)
}

/// A pcurve whose range differs from the edge's is cut in proportion.
fn restricted(data: &EdgeData, whole: Interval, part: Interval) -> EdgeData {
    let mut data =
        data.with_reps(data.reps.iter().filter(|rep| !rep.is_polygon()).cloned().collect());
    let fraction = |t: f64| (t - whole.first) / whole.length();
    for rep in &mut data.reps {
        match rep.range() {
            Some(own) if !data.same_range && own != whole => {
                rep.set_range(Interval::new(
                    own.at(fraction(part.first)),
                    own.at(fraction(part.last)),
                ));
            }
            _ => rep.set_range(part),
        }
    }
    data
}
