//! Vertices against the curves, pcurves and surfaces that they lie on.

use super::fault::{Deviation, Faults};
use super::{Code, conventions};
use crate::geom::Surface;
use crate::topo::{Edge, EdgeRep, Face, Model, Orientation, PlacedRef, Result, Vertex, VertexRep};

/// Checks the vertices of a forward edge.
pub(super) fn check_in_edge(model: &Model, edge: &Edge, faults: &mut Faults) -> Result<()> {
    let (curve, edge_tolerance) = (model.curve(edge)?, model.tolerance(edge)?);
    for vertex in model.explore::<Vertex>(edge)? {
        let (point, vertex_tolerance) = (model.point(&vertex)?, model.tolerance(&vertex)?);
        let mut compare = |target, code| {
            Deviation::worst([(point, target)])
                .report(vertex_tolerance.max(edge_tolerance), code, faults)
                .map(|fault| fault.on(&vertex));
        };
        if let Some(curve) = &curve {
            match vertex.orientation() {
                Orientation::Forward => {
                    compare(curve.point(curve.range().first), Code::VertexOffCurve)
                }
                Orientation::Reversed => {
                    compare(curve.point(curve.range().last), Code::VertexOffCurve)
                }
                _ => {}
            }
        }
        for rep in model.vertex_reps(&vertex)? {
            match (rep, &curve) {
                (VertexRep::OnCurve { parameter, curve: stored }, Some(curve))
                    if stored.moved(vertex.location()) == *curve.placed() =>
                {
                    compare(curve.point(*parameter), Code::VertexOffCurve);
                }
                (VertexRep::OnPcurve { parameter, pcurve, surface }, _) => {
                    let surface = surface.moved(vertex.location());
                    let on_surface =
                        model.edge_data(edge)?.pcurve_rep(&surface.relative_to(edge.location()));
                    let holds_pcurve = |rep: &EdgeRep| {
                        [false, true].iter().any(|&side| rep.pcurve(side) == Some(*pcurve))
                    };
                    if on_surface.is_some_and(holds_pcurve) {
                        let uv = model.stored(*pcurve).point(*parameter);
                        let target = surface.location().point(model.stored(surface.id()).point(uv));
                        compare(target, Code::VertexOffPcurve);
                    }
                }
                _ => {}
            }
        }
        conventions::check_tolerance_order(model, &vertex, edge, faults)?;
    }
    Ok(())
}

/// Checks the (u,v) point that a vertex may store for a face.
pub(super) fn check_in_face(
    model: &Model,
    vertex: &Vertex,
    face: &Face,
    surface: &PlacedRef<'_, Surface>,
    faults: &mut Faults,
) -> Result<()> {
    for rep in model.vertex_reps(vertex)? {
        if let VertexRep::OnSurface { uv, surface: stored } = rep
            && stored.moved(vertex.location()) == *surface.placed()
        {
            let allowed = model.tolerance(vertex)?.max(model.tolerance(face)?);
            Deviation::worst([(model.point(vertex)?, surface.point(*uv))])
                .report(allowed, Code::VertexOffSurface, faults)
                .map(|fault| fault.on(vertex));
        }
    }
    Ok(())
}
