//! The topology of one body in plain tables, where vertices can still be merged.

use glam::DVec3;
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::trim::{Piece, Use};
use crate::geom::{CONFUSION, Curve2d, Surface};
use crate::step::part21::Entity;
use crate::topo::DisjointSets;

/// At how many points two edges are compared to tell that they are one.
const SLIT_PROBES: usize = 5;

/// How far apart the two sides of a seam may be, each of which may have been fitted to a pcurve.
const SEAM_WIDTH: f64 = 4.0 * CONFUSION;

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
    /// For some of its edges.
    pub pcurves: Vec<DraftPcurve>,
}

pub(super) struct DraftPcurve {
    pub edge: usize,
    pub curve: Curve2d,
    /// How far its image gets from the edge's curve.
    pub deviation: f64,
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
    pub points: Vec<DVec3>,
    pub same_vertices: DisjointSets,
    pub edges: Vec<DraftEdge>,
    /// The edges that have been made one with another: the use of that for one of the two, and `None` for the other.
    pub twins: IndexMap<usize, Option<Use>, FxBuildHasher>,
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
            if out.iter().zip(back.iter().rev()).all(|(a, b)| a.distance(*b) <= SEAM_WIDTH) {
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
