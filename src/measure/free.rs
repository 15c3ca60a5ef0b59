//! The edges that only one face uses, as ordered loops.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use super::Result;
use super::fans::{Fans, bounded_faces};
use crate::algo::Incidence;
use crate::topo::{Edge, Face, Model, Shape, Vertex};

/// One rim of an open shape, from [`free_boundaries`].
#[derive(Clone, Debug, PartialEq)]
pub struct FreeBoundary {
    edges: Vec<Edge>,
    is_closed: bool,
}

impl FreeBoundary {
    /// The edges head to tail. Where the faces are oriented consistently, each edge is oriented as its face uses it.
    pub fn edges(&self) -> &[Edge] {
        &self.edges
    }

    /// Whether the last edge ends where the first starts. A rim is open where it runs into a non-manifold edge or to
    /// infinity.
    pub fn is_closed(&self) -> bool {
        self.is_closed
    }
}

/// The edges that bound just one face, joined into loops. Seams and degenerated edges are not free. No loop passes a
/// vertex twice, so holes that touch at a corner come apart.
///
/// # Errors
/// A dead handle.
#[doc(alias = "ShapeAnalysis_FreeBounds")]
pub fn free_boundaries(model: &Model, shape: &Shape) -> Result<Vec<FreeBoundary>> {
    let faces = bounded_faces(model, shape)?;
    let incidence = Incidence::of(model, &faces)?;
    let free = incidence.free().map(|(edge, coedge)| edge.oriented(coedge.orientation));
    let mut graph = Graph::new(model, free)?;
    graph.find_fans(model, &faces)?;
    let mut found = Vec::new();
    // Open chains first, from their ends; what remains is closed.
    for vertex in 0..graph.meeting.len() {
        if let Some(first) =
            graph.next(vertex, None).filter(|_| graph.unused(vertex).count() % 2 == 1)
        {
            graph.walk(first, vertex, &mut found);
        }
    }
    for first in 0..graph.links.len() {
        if !graph.links[first].is_used {
            graph.walk(first, graph.links[first].ends[0], &mut found);
        }
    }
    Ok(found)
}

struct Link {
    edge: Edge,
    /// The vertices at which it starts and ends.
    ends: [usize; 2],
    /// At each end, which of the fans of faces around the vertex it borders.
    fans: [Option<usize>; 2],
    is_used: bool,
}

/// The free edges, and the vertices at which they meet.
struct Graph {
    links: Vec<Link>,
    vertices: FxHashMap<Vertex, usize>,
    meeting: Vec<SmallVec<[usize; 2]>>,
}

impl Graph {
    fn new(model: &Model, edges: impl Iterator<Item = Edge>) -> Result<Self> {
        let (mut links, mut vertices) = (Vec::new(), FxHashMap::default());
        let mut meeting: Vec<SmallVec<_>> = Vec::new();
        for edge in edges {
            let ends = model.ends(&edge)?.map(|end| {
                let new = meeting.len();
                let index = end.map_or(new, |end| *vertices.entry(end.forward()).or_insert(new));
                meeting.resize(new.max(index + 1), SmallVec::new());
                meeting[index].push(links.len());
                index
            });
            links.push(Link { edge, ends, fans: [None; 2], is_used: false });
        }
        Ok(Self { links, vertices, meeting })
    }

    /// Tells the fans apart where several rims meet.
    fn find_fans(&mut self, model: &Model, faces: &[Face]) -> Result<()> {
        if self.meeting.iter().all(|links| links.len() <= 2) {
            return Ok(());
        }
        let is_pinched = |vertex: &Vertex| {
            self.vertices.get(vertex).is_some_and(|&index| self.meeting[index].len() > 2)
        };
        let mut fans = Fans::new(model, faces, is_pinched)?;
        for link in &mut self.links {
            link.fans = fans.at_ends(model, &link.edge)?;
        }
        Ok(())
    }

    fn unused(&self, vertex: usize) -> impl Iterator<Item = usize> {
        self.meeting[vertex].iter().copied().filter(|&link| !self.links[link].is_used)
    }

    /// The way on from a vertex: an edge that starts there and, since a hole lies between two fans, borders another
    /// fan.
    fn next(&self, vertex: usize, from_fan: Option<usize>) -> Option<usize> {
        self.unused(vertex).min_by_key(|&link| {
            let link = &self.links[link];
            let is_backwards = link.ends[0] != vertex;
            (is_backwards, link.fans[usize::from(is_backwards)] == from_fan)
        })
    }

    /// Follows unused edges from `vertex`, cutting off a loop whenever the trail meets itself.
    fn walk(&mut self, first: usize, mut vertex: usize, found: &mut Vec<FreeBoundary>) {
        let mut passed = IndexMap::<usize, Edge, FxBuildHasher>::default();
        let (mut next, mut against) = (Some(first), 0);
        while let Some(index) = next {
            let link = &mut self.links[index];
            let is_backwards = link.ends[0] != vertex;
            link.is_used = true;
            against += if is_backwards { 1 } else { -1 };
            passed.insert(
                vertex,
                if is_backwards { link.edge.reversed() } else { link.edge.clone() },
            );
            let far = usize::from(!is_backwards);
            let fan = link.fans[far];
            vertex = link.ends[far];
            if let Some(start) = passed.get_index_of(&vertex) {
                let edges = passed.drain(start..).map(|(_, edge)| edge).collect();
                found.push(FreeBoundary { edges, is_closed: true });
            }
            next = self.next(vertex, fan);
        }
        let mut edges: Vec<Edge> = passed.into_values().collect();
        if against > 0 {
            edges = edges.iter().rev().map(Edge::reversed).collect();
        }
        if !edges.is_empty() {
            found.push(FreeBoundary { edges, is_closed: false });
        }
    }
}
