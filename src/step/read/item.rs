//! The items of a representation that are shapes: solids, surface models, wireframes and sets of geometry.

use glam::DVec3;

use super::curve::COMPOSITE;
use super::draft::Element;
use super::surface::is_turned_over;
use super::topology::Topology;
use super::trim::{CLOSURE, Piece, Use};
use crate::geom::{Curve, Surface};
use crate::step::Problem;
use crate::step::error::Result;
use crate::step::part21::{Entity, Field};

pub(super) const SOLIDS: [&str; 4] =
    ["MANIFOLD_SOLID_BREP", "BREP_WITH_VOIDS", "FACETED_BREP", "FACETED_BREP_AND_BREP_WITH_VOIDS"];

/// Whether an item of a representation only places, marks or describes, and so is no loss to the shape.
pub(super) fn is_auxiliary(item: Entity<'_>) -> bool {
    const WORDS: [&str; 13] = [
        "PLACEMENT",
        "DIRECTION",
        "VECTOR",
        "CARTESIAN_",
        "STYLED",
        "ANNOTATION",
        "DRAUGHTING",
        "CALLOUT",
        "TEXT",
        "SYMBOL",
        "CAMERA",
        "MEASURE",
        "_REPRESENTATION_ITEM",
    ];
    WORDS.iter().any(|word| item.kind().contains(word))
        && item.kind() != "GEOMETRIC_REPRESENTATION_ITEM"
}

impl<'a> Topology<'a> {
    /// The elements of an item, less those that are listed as omitted.
    pub fn item(&mut self, field: Field<'a>) -> Result<Vec<Element>> {
        let entity = field.entity()?;
        let member: fn(&mut Self, Field<'a>) -> Result<Vec<Element>> = match entity.kind() {
            "SHELL_BASED_SURFACE_MODEL" | "FACE_BASED_SURFACE_MODEL" => {
                |this, field| Ok(vec![Element::Shell(this.shell(field)?)])
            }
            "EDGE_BASED_WIREFRAME_MODEL" | "SHELL_BASED_WIREFRAME_MODEL" => Self::wireframe,
            "GEOMETRIC_SET" | "GEOMETRIC_CURVE_SET" => |this, field| Ok(vec![this.element(field)?]),
            _ => return Ok(vec![self.element(field)?]),
        };
        let mut elements = Vec::new();
        for field in entity.at(1).list()? {
            self.geometry.job.spend(entity, 1)?;
            if field
                .entity()
                .is_ok_and(|member| is_auxiliary(member) && member.kind() != "CARTESIAN_POINT")
            {
                continue;
            }
            let found = member(self, field);
            elements.extend(self.tolerate(found)?.into_iter().flatten());
        }
        Ok(elements)
    }

    fn wireframe(&mut self, field: Field<'a>) -> Result<Vec<Element>> {
        let set = field.entity_of(&["CONNECTED_EDGE_SET", "WIRE_SHELL", "VERTEX_SHELL"])?;
        match set.kind() {
            "CONNECTED_EDGE_SET" => Ok(vec![Element::Wire(self.edges(set)?)]),
            "VERTEX_SHELL" => Ok(vec![Element::Vertex(self.vertex(set.at(1).entity()?.at(1))?)]),
            _ => set
                .at(1)
                .list()?
                .map(|wire| Ok(Element::Wire(self.edge_loop(wire.entity()?)?)))
                .collect(),
        }
    }

    fn element(&mut self, field: Field<'a>) -> Result<Element> {
        let entity = field.entity()?;
        let unsupported = |reason| Err(entity.error(Problem::Unsupported { reason }));
        Ok(match entity.kind() {
            kind if SOLIDS.contains(&kind) => {
                let voids = (entity.fields().len() > 2).then(|| entity.at(2).list()).transpose()?;
                let shells = [entity.at(1)].into_iter().chain(voids.into_iter().flatten());
                Element::Solid(shells.map(|shell| self.shell(shell)).collect::<Result<_>>()?)
            }
            "CLOSED_SHELL"
            | "OPEN_SHELL"
            | "ORIENTED_CLOSED_SHELL"
            | "ORIENTED_OPEN_SHELL"
            | "CONNECTED_FACE_SET" => Element::Shell(self.shell(field)?),
            "ADVANCED_FACE" | "FACE_SURFACE" | "ORIENTED_FACE" => Element::Face(self.face(field)?),
            "EDGE_LOOP" | "POLY_LOOP" | "PATH" | "OPEN_PATH" => {
                Element::Wire(self.edge_loop(entity)?)
            }
            "EDGE_CURVE" | "ORIENTED_EDGE" => Element::Edge(self.edge(field)?),
            "VERTEX_POINT" => Element::Vertex(self.vertex(field)?),
            kind if COMPOSITE.contains(&kind) => Element::Wire(self.boundary(entity, false)?),
            kind if kind.contains("TESSELLATED") || kind.contains("TRIANGULATED") => {
                return unsupported("it is a mesh, and only exact geometry is read");
            }
            kind if kind.contains("POINT") => {
                let point = self.geometry.point(entity)?;
                Element::Vertex(self.draft.add_vertex(point))
            }
            kind if kind.ends_with("PLANE")
                || kind.contains("SURFACE") && !kind.ends_with("CURVE") =>
            {
                Element::Face(self.bounded_surface(entity)?)
            }
            "LINE" | "PARABOLA" | "HYPERBOLA" => return unsupported("the curve is unbounded"),
            kind if kind.contains("CURVE") || ["CIRCLE", "ELLIPSE", "POLYLINE"].contains(&kind) => {
                let (curve, _) = self.geometry.curve(entity)?;
                if !curve.domain().is_bounded() {
                    return unsupported("the curve is unbounded");
                }
                Element::Edge(self.chain(vec![curve], false)[0])
            }
            _ => return unsupported("it is no boundary representation, surface, curve or point"),
        })
    }

    fn bounded_surface(&mut self, entity: Entity<'a>) -> Result<Use> {
        let (mut surface, _) = self.geometry.surface(entity)?;
        let (mut loops, mut is_whole, mut basis) = (Vec::new(), true, entity);
        if entity.kind() == "CURVE_BOUNDED_SURFACE" {
            (is_whole, basis) = (entity.at(3).boolean()?, entity.at(1).entity()?);
            for boundary in entity.at(2).list()? {
                // A degenerate pcurve marks a pole, which is found from the surface.
                if !boundary.entity()?.kind().ends_with("DEGENERATE_PCURVE") {
                    let boundary = boundary.entity_of(&COMPOSITE)?;
                    is_whole &= boundary.part("OUTER_BOUNDARY_CURVE").is_none();
                    loops.push(self.boundary(boundary, true)?);
                }
            }
        }
        let is_reversed = is_turned_over(basis)?;
        let is_bounded = surface.u_domain().is_bounded() && surface.v_domain().is_bounded();
        // Some systems claim an implicit outer boundary where the surface has none.
        is_whole &= is_bounded || loops.is_empty();
        if is_whole && !is_bounded {
            return Err(entity.error(Problem::Unsupported { reason: "the surface is unbounded" }));
        }
        if is_whole && !loops.is_empty() {
            loops.push(self.rim(&surface, is_reversed).map_err(|error| entity.error(error))?);
        }
        if let (Surface::Trimmed(trimmed), false) = (&surface, loops.is_empty()) {
            surface = trimmed.basis().clone();
        }
        Ok(self.add_face(entity, surface, loops, is_reversed))
    }

    /// The sides of a bounded surface, other than seams and poles.
    fn rim(
        &mut self,
        surface: &Surface,
        is_reversed: bool,
    ) -> Result<Vec<Use>, crate::make::Error> {
        let mut model = crate::topo::Model::new();
        let face =
            crate::make::face(&mut model, surface.clone(), surface.u_domain(), surface.v_domain())?;
        let (mut vertices, mut edges) = (Vec::new(), Vec::new());
        for edge in model.explore::<crate::topo::Edge>(&face)? {
            let (Some(curve), [Some(start), Some(end)]) = (model.curve(&edge)?, model.ends(&edge)?)
            else {
                continue;
            };
            if model.is_seam(&edge, &face)? {
                continue;
            }
            let mut ends = [0; 2];
            for (index, vertex) in ends.iter_mut().zip([start.forward(), end.forward()]) {
                let known =
                    vertices.iter().find(|(seen, _)| *seen == vertex).map(|(_, index)| *index);
                let point = model.point(&vertex)?;
                *index = known.unwrap_or_else(|| self.draft.add_vertex(point));
                vertices.push((vertex, *index));
            }
            let (curve, range) = curve.transformed()?;
            let piece = Piece { curve, range, is_reversed: edge.is_reversed() };
            edges.push((self.draft.add_edge(Some(piece), ends), is_reversed));
        }
        Ok(edges)
    }

    fn boundary(&mut self, entity: Entity<'a>, is_closed: bool) -> Result<Vec<Use>> {
        let segments = self.geometry.nested(entity, |geometry| geometry.segments(entity))?;
        let mut edges = self.chain(segments, is_closed);
        if is_closed {
            self.draft.share_seams(&mut edges, self.joint_reach());
        }
        Ok(edges)
    }

    /// Edges on bounded curves that run head to tail.
    fn chain(&mut self, curves: Vec<Curve>, is_closed: bool) -> Vec<Use> {
        let mut edges: Vec<Use> = Vec::with_capacity(curves.len());
        let (count, mut ends, mut size) = (curves.len(), None::<[usize; 2]>, 0.0_f64);
        for (index, curve) in curves.into_iter().enumerate() {
            let range = curve.domain();
            let [head, tail] = [range.first, range.last].map(|t| curve.point(t));
            let [first, start] = ends.unwrap_or_else(|| [self.draft.add_vertex(head); 2]);
            let from_first = |point: DVec3| self.draft.point(first).distance(point);
            size = size.max(from_first(curve.point(range.at(0.5))));
            let meets = is_closed || from_first(tail) <= self.joint_reach().min(CLOSURE * size);
            let end = if index + 1 == count && meets { first } else { self.draft.add_vertex(tail) };
            let piece = Piece { curve: curve.untrimmed().clone(), range, is_reversed: false };
            edges.push((self.draft.add_edge(Some(piece), [start, end]), false));
            ends = Some([first, end]);
        }
        edges
    }
}
