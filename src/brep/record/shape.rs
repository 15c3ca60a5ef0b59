//! The records of TShapes.

use smallvec::SmallVec;

use super::numbering::Numbering;
use super::tables::{Resolver, Tables};
use super::{edge, vertex};
use crate::brep::sink::Sink;
use crate::brep::source::{Fault, Parsed, Reference, Source};
use crate::topo::{Data, FaceData, Flags, Kind, Shape, TShape};

const REFERENCES_PER_LINE: usize = 10;

/// A TShape whose children are still numbers, so that it can be read before they are.
pub(in crate::brep) struct ShapeRecord {
    pub kind: Kind,
    pub flags: Flags,
    pub data: Data,
    pub children: SmallVec<[Reference; 4]>,
    /// The references to geometry and locations that led nowhere, and were left out of `data`.
    pub missing: Vec<Fault>,
}

pub(in crate::brep) fn read(source: &mut impl Source, tables: &Tables) -> Parsed<ShapeRecord> {
    let mut resolver = Resolver::new(tables);
    let kind = source.shape_kind()?;
    let data = match kind {
        Kind::Vertex => Data::Vertex(vertex::read(source, &mut resolver)?),
        Kind::Edge => Data::Edge(edge::read(source, &mut resolver)?),
        Kind::Face => Data::Face(read_face(source, &mut resolver)?),
        _ => Data::None,
    };
    let flags = source.shape_flags()?;
    let mut children = SmallVec::new();
    while let Some(child) = source.reference()? {
        children.push(child);
    }
    Ok(ShapeRecord { kind, flags, data, children, missing: resolver.into_missing() })
}

fn read_face(source: &mut impl Source, resolver: &mut Resolver) -> Parsed<FaceData> {
    if source.bare_mesh_mark() {
        let triangulation = resolver.id(source)?;
        return Ok(FaceData {
            tolerance: f64::EPSILON,
            natural_restriction: false,
            surface: None,
            triangulation,
        });
    }
    let (natural_restriction, tolerance) = (source.flag()?, source.real()?);
    let (surface, location) = (resolver.id_or_zero(source)?, resolver.location(source)?);
    let triangulation = if source.mesh_mark()? { resolver.id_or_zero(source)? } else { None };
    Ok(FaceData {
        tolerance,
        natural_restriction,
        surface: surface.map(|id| id.at(location)),
        triangulation,
    })
}

pub(in crate::brep) fn write(tshape: &TShape, numbering: &Numbering, sink: &mut impl Sink) {
    sink.shape_kind(tshape.kind);
    match &tshape.data {
        Data::Vertex(data) => vertex::write(data, numbering, sink),
        Data::Edge(data) => edge::write(data, numbering, sink),
        Data::Face(data) => write_face(data, numbering, sink),
        Data::None => {}
    }
    sink.shape_flags(tshape.flags);
    for (index, child) in tshape.children.iter().enumerate() {
        if index > 0 && index % REFERENCES_PER_LINE == 0 {
            sink.end_line();
        }
        write_reference(child, numbering, sink);
    }
    sink.end_references();
    sink.end_line();
}

fn write_face(face: &FaceData, numbering: &Numbering, sink: &mut impl Sink) {
    sink.flag(face.natural_restriction);
    sink.real(face.tolerance);
    match &face.surface {
        Some(surface) => numbering.write_placed(surface, sink),
        None => [0, 0].into_iter().for_each(|none| sink.integer(none)),
    }
    sink.face_mesh(numbering.face_mesh(face).map(|mesh| numbering.id(mesh)));
}

#[inline]
fn write_reference(shape: &Shape, numbering: &Numbering, sink: &mut impl Sink) {
    sink.reference(
        shape.orientation(),
        numbering.shape(shape),
        numbering.location(shape.location()),
    );
}

pub(in crate::brep) fn write_root(
    root: Option<&Shape>,
    numbering: &Numbering,
    sink: &mut impl Sink,
) {
    sink.end_line();
    match root {
        Some(root) => write_reference(root, numbering, sink),
        None => sink.end_references(),
    }
    sink.end_line();
}
