//! Ruled lofts through wires.

mod ruled;
mod section;

use std::borrow::Borrow;

use super::edge::segment_between;
use super::limits::at_least;
use super::parts::Parts;
use super::planar::planar_face_of_new;
use super::shell::shell_of;
use super::solid::solid_of;
use super::{Error, Result};
use crate::geom::CONFUSION;
use crate::topo::{Edge, Face, Model, Shell, Solid, Vertex, Wire, owned};
use ruled::{Rim, ruled_face};
use section::Section;

/// The shell of straight lines from each section to the next. The sections are all open or all closed, and have equal
/// numbers of edges.
///
/// Each section is paired with the one before it in the direction, and from the vertex, that twists the loft least.
/// Faces are planes, cylinders or cones where those fit, and otherwise B-splines. The result shares nothing with the
/// sections. It must not cut through itself, which is not tested.
///
/// # Errors
/// [`Error::UnequalSections`]; if there are fewer than two sections, two in a row touch at a vertex or overlap in a
/// plane, or one is not a chain of edges with 3D curves; a dead handle.
#[doc(alias = "BRepOffsetAPI_ThruSections", alias = "BRepFill::Shell")]
pub fn loft(
    model: &mut Model,
    sections: impl IntoIterator<Item = impl Borrow<Wire>>,
) -> Result<Shell> {
    let sections: &[Wire] = &owned(sections);
    let (faces, _) = skin(model, sections)?;
    shell_of(model, faces)
}

/// The solid inside a [`loft`] through closed sections, of which the first and the last are planar. Its faces are the
/// loft's, then the start and the end.
///
/// ```
/// use brepwright::glam::dvec3;
/// use brepwright::topo::Model;
/// use brepwright::{make, measure};
///
/// let mut model = Model::new();
/// let square = |r: f64, z| [dvec3(r, 0.0, z), dvec3(0.0, r, z), dvec3(-r, 0.0, z), dvec3(0.0, -r, z)];
/// let sections = [make::polygon(&mut model, &square(2.0, 0.0))?, make::polygon(&mut model, &square(1.0, 3.0))?];
/// let frustum = make::loft_solid(&mut model, &sections)?;
/// assert!((measure::volume(&model, &frustum)? - 14.0).abs() < 1e-9);
/// # Ok::<(), brepwright::Error>(())
/// ```
///
/// # Errors
/// As [`loft`], and as [`planar_face`](super::planar_face) for the first and the last section.
#[doc(alias = "BRepOffsetAPI_ThruSections")]
pub fn loft_solid(
    model: &mut Model,
    sections: impl IntoIterator<Item = impl Borrow<Wire>>,
) -> Result<Solid> {
    let sections: &[Wire] = &owned(sections);
    for section in sections {
        if !model.is_closed(section)? {
            return Err(Error::unsuitable(
                section,
                "is open, so it bounds no solid; `make::loft` makes a shell",
            ));
        }
    }
    let (mut faces, [start, end]) = skin(model, sections)?;
    let mut parts = Parts::new(model, CONFUSION);
    for wire in [parts.closed_wire(start)?.reversed(), parts.closed_wire(end)?] {
        faces.push(planar_face_of_new(&mut parts, &wire, &[])?);
    }
    let shell = shell_of(model, faces)?;
    solid_of(model, &[shell])
}

/// The ruled faces, which use the first section's edges forward, and the edges of the first and the last section.
fn skin(model: &mut Model, wires: &[Wire]) -> Result<(Vec<Face>, [Vec<Edge>; 2])> {
    at_least("a loft", 2, "two sections", wires.len())?;
    let first = Section::of(model, &wires[0])?;
    let mut parts = Parts::new(model, CONFUSION);
    let mut below = Level::new(&mut parts, first)?;
    let (start, mut faces) = (below.edges.clone(), Vec::new());
    for (index, wire) in wires.iter().enumerate().skip(1) {
        let section = Section::of(&parts.builder, wire)?;
        let (found, expected) = (section.to_string(), below.section.to_string());
        if found != expected {
            return Err(Error::UnequalSections {
                shape: wire.clone().into(),
                index,
                found,
                expected,
            });
        }
        let above = Level::new(&mut parts, section.aligned_with(&below.section)?)?;
        let pairs = below.vertices.iter().zip(&above.vertices);
        let rails =
            pairs.map(|(from, to)| rail(&mut parts, wire, from, to)).collect::<Result<Vec<_>>>()?;
        for leg in 0..below.edges.len() {
            let rails = [&rails[leg], &rails[(leg + 1) % rails.len()]];
            faces.push(ruled_face(&mut parts, [below.rim(leg), above.rim(leg)], rails)?);
        }
        below = above;
    }
    Ok((faces, [start, below.edges]))
}

fn rail(parts: &mut Parts, section: &Wire, from: &Vertex, to: &Vertex) -> Result<Edge> {
    segment_between(&mut parts.builder, from, to).map_err(|error| match error {
        Error::TooSmall { .. } => {
            Error::unsuitable(section, "touches the section before it at a vertex; move them apart")
        }
        other => other,
    })
}

/// A section with the new vertices and edges that stand for it.
struct Level {
    section: Section,
    vertices: Vec<Vertex>,
    edges: Vec<Edge>,
}

impl Level {
    fn new(parts: &mut Parts, section: Section) -> Result<Self> {
        let corners = section
            .corners
            .iter()
            .map(|&(point, tolerance)| parts.builder.make_vertex(point, tolerance));
        let vertices = corners.collect::<Result<Vec<_>, _>>()?;
        let edges = section.legs.iter().enumerate().map(|(index, sampled)| {
            parts.sampled_edge(
                sampled,
                [vertices[index].clone(), vertices[(index + 1) % vertices.len()].reversed()],
            )
        });
        Ok(Self { edges: edges.collect::<Result<_>>()?, section, vertices })
    }

    fn rim(&self, leg: usize) -> Rim<'_> {
        Rim { edge: &self.edges[leg], sampled: &self.section.legs[leg] }
    }
}
