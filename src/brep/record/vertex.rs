//! The data of a vertex's record.

use glam::{DVec2, DVec3, dvec2};

use super::numbering::Numbering;
use super::space::Space;
use super::tables::Resolver;
use crate::brep::sink::Sink;
use crate::brep::source::{Parsed, Source};
use crate::geom::CONFUSION;
use crate::topo::{Model, VertexData, VertexRep};

pub(super) fn read(source: &mut impl Source, resolver: &mut Resolver) -> Parsed<VertexData> {
    let (tolerance, point) = (source.real()?, DVec3::read(source)?);
    let mut reps = Vec::new();
    loop {
        let (kind, parameter) = source.vertex_rep_start()?;
        reps.extend(match kind {
            0 => return Ok(VertexData { tolerance, point, reps: reps.into() }),
            1 => resolver.placed(source)?.map(|curve| VertexRep::OnCurve { parameter, curve }),
            2 => {
                let on = resolver.id(source)?.zip(resolver.placed(source)?);
                on.map(|(pcurve, surface)| VertexRep::OnPcurve { parameter, pcurve, surface })
            }
            _ => {
                let uv = dvec2(parameter, source.real()?);
                resolver.placed(source)?.map(|surface| VertexRep::OnSurface { uv, surface })
            }
        });
    }
}

pub(super) fn write(vertex: &VertexData, numbering: &Numbering, sink: &mut impl Sink) {
    sink.real(vertex.tolerance);
    sink.end_line();
    vertex.point.write(sink);
    sink.end_line();
    for rep in &vertex.reps {
        match rep {
            VertexRep::OnCurve { parameter, curve } => {
                sink.vertex_rep_start(1, *parameter);
                numbering.write_placed(curve, sink);
            }
            VertexRep::OnPcurve { parameter, pcurve, surface } => {
                sink.vertex_rep_start(2, *parameter);
                sink.integer(numbering.id(*pcurve));
                numbering.write_placed(surface, sink);
            }
            VertexRep::OnSurface { uv, surface } => {
                sink.vertex_rep_start(3, uv.x);
                sink.real(uv.y);
                numbering.write_placed(surface, sink);
            }
        }
        sink.end_line();
    }
    sink.vertex_rep_start(0, 0.0);
    sink.end_line();
}

/// In binary files OpenCASCADE writes a point on a surface v first, and yet reads it u first, as other writers have it.
/// The two are swapped here where that, and only that, puts the point at the vertex.
pub(in crate::brep) fn settle_uv_order(vertex: &mut VertexData, model: &Model) {
    /// How much nearer the swapped pair must be if it, too, is outside the tolerance.
    const FAR_NEARER: f64 = 0.1;
    let tolerance = vertex.tolerance.max(CONFUSION);
    for rep in &mut vertex.reps {
        let VertexRep::OnSurface { uv, surface } = rep else { continue };
        let gap = |uv: DVec2| {
            surface.location.point(model.stored(surface.id).point(uv)).distance(vertex.point)
        };
        let swapped = dvec2(uv.y, uv.x);
        let as_read = gap(*uv);
        if as_read.is_finite()
            && as_read > tolerance
            && gap(swapped) <= tolerance.max(as_read * FAR_NEARER)
        {
            *uv = swapped;
        }
    }
}
