//! The records of polygons and triangulations.

use glam::{DVec2, DVec3};

use super::space::Space;
use super::{Built, Nesting, Record};
use crate::brep::Section;
use crate::brep::sink::Sink;
use crate::brep::source::{Parsed, Source};
use crate::geom::{Polygon3d, PolygonOnTriangulation, Triangulation};

/// Files count nodes from 1. Wrapping keeps a polygon's stray number, which OpenCASCADE loads, as it is.
#[inline(always)]
fn read_node(source: &mut impl Source) -> Parsed<u32> {
    Ok(source.integer("a node's number")?.wrapping_sub(1) as u32)
}

fn write_nodes(sink: &mut impl Sink, nodes: &[u32]) {
    nodes.iter().for_each(|node| sink.integer(node.wrapping_add(1) as i32));
}

fn write_points(sink: &mut impl Sink, points: &[impl Space]) {
    points.iter().for_each(|point| point.write(sink));
}

impl Record for Polygon3d {
    const SECTION: Section = Section::Polygons3d;

    fn read(source: &mut impl Source, _: Nesting) -> Parsed<Built<Self>> {
        let (count, has_parameters) = (source.count("the number of nodes")?, source.flag()?);
        let (deflection, nodes) = (source.real()?, source.list(count, DVec3::read)?);
        Ok(Self::new(nodes, source.list_if(has_parameters, count, Source::real)?, deflection))
    }

    fn write(&self, sink: &mut impl Sink) {
        sink.count(self.nodes().len());
        sink.flag(self.parameters().is_some());
        sink.real(self.deflection());
        sink.end_line();
        write_points(sink, self.nodes());
        sink.reals(self.parameters().unwrap_or_default());
        sink.end_line();
    }

    fn size(&self) -> usize {
        3 + 4 * self.nodes().len()
    }
}

impl Record for PolygonOnTriangulation {
    const SECTION: Section = Section::PolygonsOnTriangulations;

    fn read(source: &mut impl Source, _: Nesting) -> Parsed<Built<Self>> {
        let count = source.count("the number of nodes")?;
        let nodes = source.list(count, read_node)?;
        source.polygon_mark()?;
        let (deflection, has_parameters) = (source.real()?, source.flag()?);
        Ok(Self::new(nodes, source.list_if(has_parameters, count, Source::real)?, deflection))
    }

    fn write(&self, sink: &mut impl Sink) {
        sink.count(self.nodes().len());
        write_nodes(sink, self.nodes());
        sink.polygon_mark();
        sink.real(self.deflection());
        sink.flag(self.parameters().is_some());
        sink.reals(self.parameters().unwrap_or_default());
        sink.end_line();
    }

    fn size(&self) -> usize {
        3 + 2 * self.nodes().len()
    }
}

impl Record for Triangulation {
    const SECTION: Section = Section::Triangulations;

    fn read(source: &mut impl Source, _: Nesting) -> Parsed<Built<Self>> {
        let count = source.count("the number of nodes")?;
        let (triangle_count, has_uv) = (source.count("the number of triangles")?, source.flag()?);
        let has_normals = source.format().holds_normals() && source.flag()?;
        let (deflection, nodes) = (source.real()?, source.list(count, DVec3::read)?);
        let uv = source.list_if(has_uv, count, DVec2::read)?;
        let triangles = source.list(triangle_count, |source| {
            Ok([read_node(source)?, read_node(source)?, read_node(source)?])
        })?;
        let normals = source.list_if(has_normals, count, |source| {
            Ok([source.single()?, source.single()?, source.single()?])
        })?;
        Ok(Self::new(nodes, uv, triangles, normals, deflection))
    }

    fn write(&self, sink: &mut impl Sink) {
        write_triangulation(self, true, sink);
    }

    fn size(&self) -> usize {
        5 + 5 * self.nodes().len() + 2 * self.triangles().len()
    }
}

/// Writes a triangulation, with its normals if they are wanted and the format has room for them.
pub(in crate::brep) fn write_triangulation(
    mesh: &Triangulation,
    with_normals: bool,
    sink: &mut impl Sink,
) {
    let holds_normals = sink.format().holds_normals();
    let normals = mesh.normals().filter(|_| with_normals && holds_normals);
    sink.count(mesh.nodes().len());
    sink.count(mesh.triangles().len());
    sink.flag(mesh.uv().is_some());
    if holds_normals {
        sink.flag(normals.is_some());
    }
    sink.real(mesh.deflection());
    sink.end_line();
    write_points(sink, mesh.nodes());
    write_points(sink, mesh.uv().unwrap_or_default());
    write_nodes(sink, mesh.triangles().as_flattened());
    normals.unwrap_or_default().as_flattened().iter().for_each(|&component| sink.single(component));
    sink.end_line();
}
