//! The constrained Delaunay triangulation of a face, in a stretched copy of its (u,v) plane.

use glam::{DVec2, DVec3};
use rustc_hash::FxHashMap;
use spade::handles::{FixedFaceHandle, FixedVertexHandle, InnerTag};
use spade::{
    ConstrainedDelaunayTriangulation, HasPosition, Point2, PositionInTriangulation, Triangulation,
};

use super::boundary::{Boundary, uv_box, weld};
use super::grid::Grid;

/// The longer side of a chart. Places are whole numbers, which keeps them within what `spade` accepts, and keeps nodes
/// exactly in line that rounding alone has moved apart.
pub(super) const EXTENT: f64 = (1_u64 << 36) as f64;

/// How many of the sides that one side crosses are listed.
const MAX_CROSSINGS: usize = 64;

/// The chart's short side is at least this share of its long one.
const LEAST_ASPECT: f64 = 1e-4;

/// Takes (u,v) to places on the chart.
pub(super) struct Projection {
    origin: DVec2,
    scale: DVec2,
}

impl Projection {
    pub fn new(boundary: &Boundary, grid: Option<&Grid>) -> Self {
        let (origin, size) = uv_box(boundary.nodes[..boundary.sides.len()].iter());
        let wanted = grid.map_or(size, |grid| grid.proportions);
        let proportions = (wanted / wanted.max_element()).max(DVec2::splat(LEAST_ASPECT));
        let proportions = if proportions.is_finite() { proportions } else { DVec2::ONE };
        Self { origin, scale: proportions * EXTENT / size }
    }

    pub fn place(&self, uv: DVec2) -> DVec2 {
        let place = (uv - self.origin) * self.scale + 0.5;
        place.as_i64vec2().as_dvec2()
    }
}

struct Vertex {
    place: DVec2,
    node: u32,
}

impl HasPosition for Vertex {
    type Scalar = f64;

    fn position(&self) -> Point2<f64> {
        position(self.place)
    }
}

/// A slight shear decides between the diagonals of a rectangle, alike for all and without exact arithmetic.
fn position(place: DVec2) -> Point2<f64> {
    Point2::new(place.x + place.y / 1024.0, place.y)
}

/// A triangle of the face, and where the chart holds it.
#[derive(Clone, Copy)]
pub(super) struct Facet {
    pub handle: FixedFaceHandle<InnerTag>,
    pub triangle: Triangle,
}

#[derive(Clone, Copy)]
pub(super) struct Triangle {
    /// Counter-clockwise.
    pub nodes: [u32; 3],
    /// Whether the side from each corner to the next belongs to an edge, and so cannot be split.
    pub is_fixed: [bool; 3],
}

pub(super) struct Chart {
    /// Each edge records whether the boundary runs along it an odd number of times.
    mesh: ConstrainedDelaunayTriangulation<Vertex, (), bool>,
    /// For each node of the outline, where it was put. Nodes that are one share a vertex.
    vertices: Vec<Option<FixedVertexHandle>>,
    /// By the index of a face of `mesh`, as of the last [`classify`](Self::classify).
    is_inside: Vec<Option<bool>>,
}

impl Chart {
    /// Triangulates the loops, whose nodes are at `places`, or gives the pairs of sides that cross or touch.
    pub fn new(
        boundary: &Boundary,
        places: &[DVec2],
        room: usize,
    ) -> Result<Self, Vec<[usize; 2]>> {
        let count = boundary.nodes.len() + room;
        let mesh = ConstrainedDelaunayTriangulation::with_capacity(count, 3 * count, 2 * count);
        let vertices = vec![None; boundary.nodes.len()];
        let mut chart = Self { mesh, vertices, is_inside: Vec::new() };
        let mut crossing = Vec::new();
        for node in scattered(places.len()) {
            let position = position(places[node]);
            let known =
                chart.mesh.locate_vertex(position).map(|vertex| (vertex.fix(), vertex.data().node));
            chart.vertices[node] = match known {
                Some((vertex, other)) => {
                    if boundary.nodes[other as usize].point != boundary.nodes[node].point {
                        crossing.push([node, other as usize]);
                    }
                    Some(vertex)
                }
                None => chart.mesh.insert(Vertex { place: places[node], node: node as u32 }).ok(),
            };
        }
        chart.add_sides(boundary, &mut crossing);
        if crossing.is_empty() { Ok(chart) } else { Err(crossing) }
    }

    fn add_sides(&mut self, boundary: &Boundary, crossing: &mut Vec<[usize; 2]>) {
        for (index, side) in boundary.sides.iter().enumerate() {
            let [Some(from), Some(to)] = side.nodes.map(|node| self.vertices[node as usize]) else {
                crossing.push([index; 2]);
                continue;
            };
            if from == to {
                continue;
            }
            let crossed = self.mesh.get_conflicting_edges_between_vertices(from, to);
            let before = crossing.len();
            for edge in crossed.take(MAX_CROSSINGS) {
                let [a, b] = edge.vertices().map(|vertex| vertex.data().node);
                let is_forward = boundary.sides[a as usize].nodes[1] == b;
                crossing.push([index, if is_forward { a } else { b } as usize]);
            }
            if crossing.len() > before {
                continue;
            }
            match self.mesh.try_add_constraint(from, to)[..] {
                [edge] => {
                    *self.mesh.undirected_edge_data_mut(edge.as_undirected()).data_mut() ^= true
                }
                ref pieces => {
                    // The side runs through other nodes.
                    let starts =
                        pieces.iter().skip(1).map(|&piece| self.mesh.directed_edge(piece).from());
                    crossing.extend(starts.map(|vertex| [index, vertex.data().node as usize]));
                    crossing.push([index; 2]);
                }
            }
        }
    }

    /// Adds the internal vertices and edges, as far as they lie inside the boundary and do not cross.
    pub fn add_inner(&mut self, boundary: &Boundary, projection: &Projection) {
        let mut known: FxHashMap<_, Vec<usize>> = FxHashMap::default();
        let is_near = |a: usize, b: usize| {
            let [a, b] = [a, b].map(|node| projection.place(boundary.nodes[node].uv));
            a.distance(b) < 0.05 * EXTENT
        };
        for (index, node) in boundary.nodes.iter().enumerate() {
            let twins = known.entry(weld(node.point)).or_default();
            if index >= boundary.sides.len() {
                self.vertices[index] = match twins.iter().find(|&&twin| is_near(twin, index)) {
                    Some(&twin) => self.vertices[twin],
                    None => self.insert(projection.place(node.uv), index as u32),
                };
            }
            twins.push(index);
        }
        for side in &boundary.inner_sides {
            if let [Some(from), Some(to)] = side.map(|node| self.vertices[node as usize])
                && from != to
            {
                self.mesh.try_add_constraint(from, to);
            }
        }
    }

    /// The node that stands for a node of the outline in the triangles.
    pub fn representative(&self, node: u32) -> u32 {
        self.vertices[node as usize].map_or(node, |vertex| self.mesh.vertex(vertex).data().node)
    }

    /// Adds a node, unless that would split an edge's segment or the place is taken.
    pub fn insert(&mut self, place: DVec2, node: u32) -> Option<FixedVertexHandle> {
        let position = position(place);
        let is_free = match self.mesh.locate(position) {
            PositionInTriangulation::OnFace(_) => true,
            PositionInTriangulation::OnEdge(edge) => {
                !self.mesh.is_constraint_edge(edge.as_undirected())
            }
            _ => false,
        };
        is_free.then(|| self.mesh.insert(Vertex { place, node }).ok())?
    }

    /// Finds which triangles the boundary encloses, by the even-odd rule.
    pub fn classify(&mut self) {
        self.is_inside.clear();
        self.is_inside.resize(self.mesh.num_all_faces(), None);
        let hull = self.mesh.convex_hull().map(|edge| (edge.rev(), false));
        let mut front: Vec<_> = hull.collect();
        while let Some((edge, comes_from_inside)) = front.pop() {
            let known = &mut self.is_inside[edge.face().fix().index()];
            if known.is_none() && !edge.is_outer_edge() {
                let is_inside = comes_from_inside ^ edge.as_undirected().data().data();
                *known = Some(is_inside);
                front.extend([edge.next().rev(), edge.prev().rev()].map(|next| (next, is_inside)));
            }
        }
    }

    /// Whether a side of the outline has the face on its right alone.
    pub fn is_backward(&self, nodes: [u32; 2]) -> Option<bool> {
        let [from, to] = nodes.map(|node| self.vertices[node as usize]);
        let edge = self.mesh.get_edge_from_neighbors(from?, to?)?;
        let [left, right] =
            [edge, edge.rev()].map(|edge| self.is_inside[edge.face().fix().index()] == Some(true));
        (left != right).then_some(right)
    }

    /// The triangles that were inside when last classified. Nothing may have been inserted since.
    pub fn facets(&self) -> impl Iterator<Item = Facet> {
        let inside =
            self.mesh.inner_faces().filter(|face| self.is_inside[face.fix().index()] == Some(true));
        inside.map(|face| {
            let edges = face.adjacent_edges();
            let nodes = edges.map(|edge| edge.from().data().node);
            let is_fixed = edges.map(|edge| edge.is_constraint_edge());
            Facet { handle: face.fix(), triangle: Triangle { nodes, is_fixed } }
        })
    }

    /// The place in a triangle at which its corners have these weights.
    pub fn place_in(&self, facet: &Facet, weights: DVec3) -> DVec2 {
        let edges = self.mesh.face(facet.handle).adjacent_edges();
        let [a, b, c] = edges.map(|edge| edge.from().data().place);
        (a * weights.x + b * weights.y + c * weights.z).round()
    }

    /// Whether a triangle is still there.
    pub fn has(&self, facet: &Facet) -> bool {
        let edges = self.mesh.face(facet.handle).adjacent_edges();
        edges.map(|edge| edge.from().data().node) == facet.triangle.nodes
    }
}

/// The numbers below `count`, coarse to fine. Inserting a long boundary in its own order takes quadratic time.
fn scattered(count: usize) -> impl Iterator<Item = usize> {
    let strides = (0..count.next_power_of_two().ilog2()).rev().map(|level| 1 << level);
    (0..count.min(1))
        .chain(strides.flat_map(move |stride: usize| (stride..count).step_by(2 * stride)))
}
