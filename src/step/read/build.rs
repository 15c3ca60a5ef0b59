//! Making the shapes of a draft.

use rustc_hash::FxHashMap;

use super::draft::{Draft, DraftEdge, DraftFace, DraftPcurve, Element};
use super::trim::{Piece, Use};
use crate::geom::{CONFUSION, GAP_MARGIN, Surface};
use crate::step::part21::Entity;
use crate::topo::{self, Edge, Face, Id, Kind, Model, Shape, Vertex};

/// No two faces share a surface, and a face keeps its own through repair, so that tells its entity.
pub(super) type Origins<'a> = FxHashMap<Id<Surface>, Entity<'a>>;

impl<'a> Draft<'a> {
    /// The shapes of the elements, and the entity of the face that each surface is for. Faces have only the
    /// pcurves that the file gave.
    pub fn build(
        mut self,
        model: &mut Model,
        elements: &[Element],
        max_tolerance: f64,
    ) -> topo::Result<(Vec<Shape>, Origins<'a>)> {
        let mut origins = Origins::default();
        let mut built = Built::default();
        let mut builder = model.builder();
        for index in 0..self.points.len() {
            let first = self.same_vertices.find(index);
            let vertex = built.vertices.get(first).cloned();
            built.vertices.push(
                vertex.map_or_else(|| builder.make_vertex(self.points[index], CONFUSION), Ok)?,
            );
        }
        for DraftEdge { piece, ends } in self.edges {
            let ends = ends.map(|end| &built.vertices[end]);
            built
                .edges
                .push(piece.map(|piece| edge(model, piece, ends, max_tolerance)).transpose()?);
        }
        for (&index, twin) in &self.twins {
            if let Some((twin, is_reversed)) = *twin {
                built.edges[index] = built.edges[twin]
                    .as_ref()
                    .map(|edge| if is_reversed { edge.reversed() } else { edge.clone() });
            }
        }
        for DraftFace { entity, surface, loops, pcurves } in self.faces {
            let (face, surface) = (model.builder().make_face(), model.insert(surface));
            origins.insert(surface, entity);
            model.builder().set_surface(&face, surface, CONFUSION)?;
            for pcurve in
                pcurves.into_iter().filter(|pcurve| !self.twins.contains_key(&pcurve.edge))
            {
                let Some(edge) = &built.edges[pcurve.edge] else { continue };
                attach(model, edge, surface, pcurve, max_tolerance)?;
            }
            for edges in &loops {
                if let Some(wire) = built.wire(model, edges)? {
                    model.builder().add::<Shape, _>(&face, &wire)?;
                }
            }
            built.faces.push(face);
        }
        let shapes =
            elements.iter().filter_map(|element| built.element(model, element).transpose());
        Ok((shapes.collect::<topo::Result<_>>()?, origins))
    }
}

/// The edge, oriented as the file runs through it. Its vertices' tolerances grow to reach the curve.
fn edge(
    model: &mut Model,
    piece: Piece,
    mut ends: [&Vertex; 2],
    max_tolerance: f64,
) -> topo::Result<Edge> {
    let Piece { curve, range, is_reversed } = piece;
    if is_reversed {
        ends.reverse();
    }
    let mut builder = model.builder();
    for (vertex, t) in ends.into_iter().zip([range.first, range.last]) {
        let gap = builder.point(vertex)?.distance(curve.point(t));
        builder.update_tolerance(vertex, max_tolerance.min(gap * GAP_MARGIN))?;
    }
    let edge = builder.make_edge();
    builder.set_curve(&edge, curve, CONFUSION)?;
    builder.set_range(&edge, range)?;
    builder.add(&edge, ends[0])?;
    builder.add(&edge, &ends[1].reversed())?;
    Ok(if is_reversed { edge.reversed() } else { edge })
}

/// Gives an edge a pcurve, and it and its vertices the tolerances to reach that.
fn attach(
    model: &mut Model,
    edge: &Edge,
    surface: Id<Surface>,
    pcurve: DraftPcurve,
    max_tolerance: f64,
) -> topo::Result<()> {
    let (range, tolerance) = (model.range(edge)?, CONFUSION.max(pcurve.deviation * GAP_MARGIN));
    for (vertex, t) in model.ends(&edge.forward())?.into_iter().zip([range.first, range.last]) {
        let Some(vertex) = vertex else { continue };
        let gap = model.point(&vertex)?.distance(model.get(surface)?.point(pcurve.curve.point(t)));
        model
            .builder()
            .update_tolerance(&vertex, tolerance.max(max_tolerance.min(gap * GAP_MARGIN)))?;
    }
    model.builder().set_pcurve(edge, surface, pcurve.curve, tolerance)?;
    Ok(())
}

#[derive(Default)]
struct Built {
    vertices: Vec<Vertex>,
    edges: Vec<Option<Edge>>,
    faces: Vec<Face>,
}

fn turned(shape: &Shape, is_reversed: bool) -> Shape {
    if is_reversed { shape.reversed() } else { shape.clone() }
}

/// `None` if there are no children.
fn group(model: &mut Model, kind: Kind, children: Vec<Shape>) -> topo::Result<Option<Shape>> {
    (!children.is_empty()).then(|| model.group(kind, children)).transpose()
}

impl Built {
    fn edge(&self, &(index, is_reversed): &Use) -> Option<Shape> {
        self.edges[index].as_ref().map(|edge| turned(edge, is_reversed))
    }

    fn wire(&self, model: &mut Model, edges: &[Use]) -> topo::Result<Option<Shape>> {
        group(model, Kind::Wire, edges.iter().filter_map(|used| self.edge(used)).collect())
    }

    fn face(&self, &(index, is_reversed): &Use) -> Shape {
        turned(&self.faces[index], is_reversed)
    }

    fn shell(&self, model: &mut Model, faces: &[Use]) -> topo::Result<Option<Shape>> {
        group(model, Kind::Shell, faces.iter().map(|used| self.face(used)).collect())
    }

    fn element(&self, model: &mut Model, element: &Element) -> topo::Result<Option<Shape>> {
        match element {
            Element::Vertex(index) => Ok(Some(self.vertices[*index].clone().into())),
            Element::Edge(used) => Ok(self.edge(used)),
            Element::Wire(edges) => self.wire(model, edges),
            Element::Face(used) => Ok(Some(self.face(used))),
            Element::Shell(faces) => self.shell(model, faces),
            Element::Solid(shells) => {
                let shells = shells.iter().filter_map(|faces| self.shell(model, faces).transpose());
                let shells = shells.collect::<topo::Result<_>>()?;
                group(model, Kind::Solid, shells)
            }
        }
    }
}
