//! The topology of one body in plain tables, where vertices can still be merged, and its making into shapes.

use glam::DVec3;
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::trim::{Piece, Use};
use crate::geom::{CONFUSION, Curve2d, GAP_MARGIN, Surface};
use crate::step::part21::Entity;
use crate::topo::{self, DisjointSets, Edge, Face, Id, Kind, Model, Shape, Vertex};

/// At how many points two edges are compared to tell that they are one.
const SLIT_PROBES: usize = 5;

/// No two faces share a surface, and a face keeps its own through repair, so that tells its entity.
pub(super) type Origins<'a> = FxHashMap<Id<Surface>, Entity<'a>>;

pub(super) struct DraftEdge {
    /// `None` if it has no length.
    pub piece: Option<Piece>,
    /// The vertices that it starts and ends at, as the file runs through it.
    pub ends: [usize; 2],
}

pub(super) struct DraftFace<'a> {
    pub entity: Entity<'a>,
    pub surface: Surface,
    /// With the face on their left, seen from the side of the surface's normal.
    pub loops: Vec<Vec<Use>>,
    /// For some of its edges, by their indices.
    pub pcurves: Vec<(usize, Curve2d)>,
}

/// What a body is made of.
pub(super) enum Element {
    Vertex(usize),
    Edge(Use),
    Wire(Vec<Use>),
    Face(Use),
    Shell(Vec<Use>),
    /// The outer shell, then the voids.
    Solid(Vec<Vec<Use>>),
}

pub(super) struct Draft<'a> {
    points: Vec<DVec3>,
    same_vertices: DisjointSets,
    pub edges: Vec<DraftEdge>,
    /// The edges that have been made one with another: the use of that for one of the two, and `None` for the other.
    twins: IndexMap<usize, Option<Use>, FxBuildHasher>,
    pub faces: Vec<DraftFace<'a>>,
}

impl<'a> Draft<'a> {
    pub fn new() -> Self {
        let (points, edges, twins, faces) = Default::default();
        Self { points, same_vertices: DisjointSets::new(0), edges, twins, faces }
    }

    pub fn add_vertex(&mut self, point: DVec3) -> usize {
        self.points.push(point);
        self.same_vertices.push()
    }

    pub fn point(&self, vertex: usize) -> DVec3 {
        self.points[vertex]
    }

    pub fn add_edge(&mut self, piece: Option<Piece>, ends: [usize; 2]) -> usize {
        if piece.is_none() {
            self.same_vertices.join(ends[0], ends[1]);
        }
        self.edges.push(DraftEdge { piece, ends });
        self.edges.len() - 1
    }

    /// Gives edges that follow each other one vertex, where each has its own and the two are within `reach`.
    pub fn connect(&mut self, chain: &[Use], reach: f64) {
        for (before, after) in chain.iter().zip(chain.iter().cycle().skip(1)) {
            let end = self.edges[before.0].ends[usize::from(!before.1)];
            let start = self.edges[after.0].ends[usize::from(after.1)];
            if end != start && self.points[end].distance(self.points[start]) <= reach {
                self.same_vertices.join(end, start);
            }
        }
    }

    /// Where a closed chain of edges comes back along itself, as on a seam, makes it use one edge both ways.
    pub fn share_seams(&mut self, chain: &mut [Use], reach: f64) {
        let probes = |&(edge, _): &Use| {
            let Piece { curve, range, .. } = self.edges[edge].piece.as_ref()?;
            Some([0.0, 0.25, 0.5, 0.75, 1.0].map(|share| curve.point(range.at(share))))
        };
        let mut probed =
            Vec::from_iter((0..chain.len()).filter_map(|at| Some((at, probes(&chain[at])?))));
        // Along no axis, so that only twins are likely to be neighbours in this order.
        let key = |(_, points): &(usize, [DVec3; 5])| points[2].dot(DVec3::new(0.53, 0.71, 0.89));
        probed.sort_by(|a, b| key(a).total_cmp(&key(b)));
        for pair in probed.windows(2) {
            let [(first, out), (second, back)] = [pair[0], pair[1]];
            if out.iter().zip(back.iter().rev()).all(|(a, b)| a.distance(*b) <= reach) {
                chain[second] = (chain[first].0, !chain[first].1);
            }
        }
        self.connect(chain, reach);
    }

    /// Gives loops that touch one vertex there, where the file has a copy for each.
    pub fn join_touching(&mut self, loops: &[Vec<Use>]) {
        let mut known = FxHashMap::default();
        for vertex in loops.iter().flatten().flat_map(|used| self.edges[used.0].ends) {
            let first = *known.entry(exactly(self.points[vertex])).or_insert(vertex);
            self.same_vertices.join(first, vertex);
        }
    }

    /// Takes the slits of no width out of a loop. The two edges of one become one, between the faces on either side.
    pub fn close_slits(&mut self, chain: &mut Vec<Use>) {
        let mut at = 0;
        while at < chain.len() && chain.len() > 2 {
            let next = (at + 1) % chain.len();
            let (out, back) = (chain[at], chain[next]);
            if self.retraces(out, back) {
                self.twins.extend([(out.0, None), (back.0, Some((out.0, out.1 == back.1)))]);
                chain.remove(at.max(next));
                chain.remove(at.min(next));
            } else {
                at += 1;
            }
        }
    }

    /// Whether one edge leads back along another.
    fn retraces(&self, out: Use, back: Use) -> bool {
        let [a, b] = [out, back].map(|used| &self.edges[used.0]);
        let is_between_same = a.ends[0] != a.ends[1]
            && b.ends == if out.1 == back.1 { [a.ends[1], a.ends[0]] } else { a.ends };
        let is_free =
            || out.0 != back.0 && [out, back].iter().all(|used| !self.twins.contains_key(&used.0));
        let Some((a, b)) =
            a.piece.as_ref().zip(b.piece.as_ref()).filter(|_| is_between_same && is_free())
        else {
            return false;
        };
        a.range
            .parts(SLIT_PROBES)
            .all(|part| b.curve.closest(a.curve.point(part.at(0.5)), b.range).distance <= CONFUSION)
    }

    /// The diagonal of a box around the vertices and some points of the edges.
    pub fn size(&self) -> f64 {
        let pieces = self.edges.iter().filter_map(|edge| edge.piece.as_ref());
        let middles = pieces.map(|piece| piece.curve.point(piece.range.at(0.5)));
        diagonal(self.points.iter().copied().chain(middles))
    }

    /// The shapes of the elements, and the entity of the face that each surface is for. Faces have no pcurves yet.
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
            for (edge, pcurve) in
                pcurves.into_iter().filter(|(edge, _)| !self.twins.contains_key(edge))
            {
                let Some(edge) = &built.edges[edge] else { continue };
                model.builder().set_pcurve(edge, surface, pcurve, CONFUSION)?;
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

/// A key that only equal points share.
pub(super) fn exactly(point: DVec3) -> [u64; 3] {
    // Adding zero turns -0 into 0.
    (point + DVec3::ZERO).to_array().map(f64::to_bits)
}

pub(super) fn diagonal(points: impl Iterator<Item = DVec3>) -> f64 {
    let corners = points.map(|point| [point; 2]).reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])]);
    corners.map_or(0.0, |[low, high]| low.distance(high))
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
