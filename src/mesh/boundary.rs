//! A face's polylines, joined into loops in (u,v).

use std::ops::Range;

use glam::{DVec2, DVec3, dvec2};

use super::grid::Grid;
use super::plan::{FacePlan, PlannedCoedge};
use super::polyline::Polyline;
use super::{Reason, Result};
use crate::geom::{CONFUSION, FreeStarts, uv_bounds};
use crate::topo::{Kind, Model, Orientation};

/// Ends whose gap is a larger part than this of the face's (u,v) box are different nodes, with a side between them.
const WIDEST_JOINT: f64 = 0.05;

/// Stands in for a (u,v) size of zero, which cannot be divided by.
const LEAST_SIZE: f64 = 1e-100;

/// A point's bits. Nodes with the same are one node to whoever reads the mesh.
pub(super) type Weld = [u64; 3];

pub(super) fn weld(point: DVec3) -> Weld {
    // Adding zero turns -0 into 0.
    (point + 0.0).to_array().map(f64::to_bits)
}

#[derive(Clone, Copy)]
pub(super) struct Node {
    pub uv: DVec2,
    /// In the face's frame.
    pub point: DVec3,
}

/// A segment of an edge: the number of the use in the face, and of the segment in the edge's polyline.
pub(super) type Source = [u32; 2];

/// A step of a loop, which has the face on its left.
#[derive(Clone, Copy)]
pub(super) struct Segment {
    pub nodes: [u32; 2],
    /// `None` where there is no edge.
    pub source: Option<Source>,
}

#[derive(Default)]
pub(super) struct Boundary {
    pub nodes: Vec<Node>,
    /// Loop after loop. Segment `i` starts at node `i`; the nodes of internal edges and vertices follow.
    pub sides: Vec<Segment>,
    pub loops: Vec<Range<usize>>,
    /// The segments of internal edges.
    pub inner_sides: Vec<[u32; 2]>,
    /// For each use, its nodes in the order of the edge's parameter.
    pub paths: Vec<Vec<u32>>,
}

impl Boundary {
    pub fn new(
        model: &Model,
        face: &FacePlan,
        grid: Option<&Grid>,
        lines: &[Result<Polyline, Reason>],
    ) -> Result<Result<Self, Reason>> {
        let mut chains = Vec::with_capacity(face.uses.len());
        for used in &face.uses {
            match &lines[used.index] {
                Ok(line) => chains.push(chain(model, used, line)?),
                Err(reason) => return Ok(Err(*reason)),
            }
        }
        let mut boundary = Self { paths: vec![Vec::new(); chains.len()], ..Self::default() };
        boundary.nodes.reserve(chains.iter().map(Vec::len).sum());
        boundary.sides.reserve(boundary.nodes.capacity());
        match grid.filter(|_| !face.has_boundary()) {
            Some(grid) => boundary.add_natural_loop(face, grid),
            None => boundary.add_loops(face, &chains),
        }
        boundary.add_inner(model, face, &chains)?;
        let is_finite =
            |node: &Node| node.uv.is_finite() && node.point.length_squared().is_finite();
        Ok(if boundary.nodes.iter().all(is_finite) { Ok(boundary) } else { Err(Reason::NotFinite) })
    }

    fn add_loops(&mut self, face: &FacePlan, chains: &[Vec<Node>]) {
        let size = uv_box(chains.iter().flatten()).1;
        let gap = |from: usize, to: usize| {
            let end = chains[from][chains[from].len() - 1];
            ((end.uv - chains[to][0].uv) / size).abs().max_element()
        };
        let mut next = successors(face, chains, gap);
        for first in 0..chains.len() {
            let (start, mut current) = (self.nodes.len(), first);
            while let Some(following) = next[current].take() {
                let nodes = &chains[current];
                let base = self.nodes.len() as u32;
                let is_joined = nodes[nodes.len() - 1].point == chains[following][0].point
                    && gap(current, following) <= WIDEST_JOINT;
                self.add_chain(face, current, nodes, is_joined);
                self.paths[current] = (base..base + nodes.len() as u32).collect();
                if is_joined && following == first {
                    self.paths[current][nodes.len() - 1] = start as u32;
                }
                if face.uses[current].edge.is_reversed() {
                    self.paths[current].reverse();
                }
                current = following;
            }
            self.close_loop(start);
        }
    }

    /// A joined chain leaves its last node to the next one.
    fn add_chain(&mut self, face: &FacePlan, used: usize, nodes: &[Node], is_joined: bool) {
        let segments = nodes.len() - 1;
        for (at, &node) in nodes[..segments].iter().enumerate() {
            let segment = if face.uses[used].edge.is_reversed() { segments - 1 - at } else { at };
            self.add_step(node, Some([used as u32, segment as u32]));
        }
        if !is_joined {
            self.add_step(nodes[segments], None);
        }
    }

    fn add_step(&mut self, node: Node, source: Option<Source>) {
        let index = self.nodes.len() as u32;
        self.nodes.push(node);
        self.sides.push(Segment { nodes: [index, index + 1], source });
    }

    fn close_loop(&mut self, start: usize) {
        if let Some(last) = self.sides[start..].last_mut() {
            last.nodes[1] = start as u32;
            self.loops.push(start..self.sides.len());
        }
    }

    /// The rim of a face without wires. Where the surface closes or has a pole, its nodes get the very same points.
    fn add_natural_loop(&mut self, face: &FacePlan, grid: &Grid) {
        let [us, vs] = &grid.lines;

        let exact = |i: usize, j: usize| face.surface.point(dvec2(us[i], vs[j]));
        let reach = CONFUSION.min(face.target.deflection);
        let welded = |i: usize, j: usize| {
            let point = exact(i, j);
            let twins = [(0, 0), (i, 0), (0, j)].map(|(i, j)| exact(i, j));
            twins.into_iter().find(|twin| twin.distance(point) <= reach).unwrap_or(point)
        };
        for (i, j) in grid.rim() {
            self.add_step(Node { uv: dvec2(us[i], vs[j]), point: welded(i, j) }, None);
        }
        self.close_loop(0);
    }

    fn add_inner(&mut self, model: &Model, face: &FacePlan, chains: &[Vec<Node>]) -> Result<()> {
        for (index, used) in face.uses.iter().enumerate() {
            if !used.edge.orientation().is_boundary() {
                let base = self.nodes.len() as u32;
                self.nodes.extend(&chains[index]);
                self.paths[index] = (base..self.nodes.len() as u32).collect();
                self.inner_sides
                    .extend(self.paths[index].windows(2).map(|pair| [pair[0], pair[1]]));
            }
        }
        for child in model.stored_children(&face.face)? {
            if child.kind() == Kind::Vertex && child.orientation() != Orientation::External {
                let vertex = child.cast()?;
                // Without a place in (u,v), a vertex is no part of the surface's mesh.
                if let Ok(uv) = model.uv(&vertex, &face.face) {
                    self.nodes.push(Node { uv, point: model.point(&vertex)? });
                }
            }
        }
        Ok(())
    }
}

/// The lowest corner and the size, which is never zero.
pub(super) fn uv_box<'a>(nodes: impl Iterator<Item = &'a Node>) -> (DVec2, DVec2) {
    let [low, high] = uv_bounds(nodes.map(|node| node.uv));
    (low, (high - low).max(DVec2::splat(LEAST_SIZE)))
}

/// The nodes of one use, in the direction that the wire runs.
fn chain(model: &Model, used: &PlannedCoedge, line: &Polyline) -> Result<Vec<Node>> {
    let location = used.edge.location();
    let nodes = line.parameters.iter().zip(&line.points);
    let mut nodes: Vec<_> =
        nodes.map(|(&t, &point)| Node { uv: used.uv(t), point: location.point(point) }).collect();
    if !location.is_identity() {
        // Edges that are placed differently must still agree on their vertex to the last bit.
        let last = nodes.len() - 1;
        for (at, vertex) in [0, last].into_iter().zip(model.ends(&used.edge.forward())?) {
            if let Some(vertex) = vertex {
                nodes[at].point = model.point(&vertex)?;
            }
        }
        if line.is_collapsed {
            let point = nodes[0].point;
            nodes[..last].iter_mut().for_each(|node| node.point = point);
        }
    }
    if used.edge.is_reversed() {
        nodes.reverse();
    }
    Ok(nodes)
}

/// For each boundary chain, the one that follows it: the nearest in (u,v) of those that start at its end. The chains of
/// an open wire go on with the nearest that is left.
fn successors(
    face: &FacePlan,
    chains: &[Vec<Node>],
    gap: impl Fn(usize, usize) -> f64,
) -> Vec<Option<usize>> {
    let boundary = (0..chains.len()).filter(|&at| face.uses[at].edge.orientation().is_boundary());
    let key = |at: usize, node: usize| (face.uses[at].wire, weld(chains[at][node].point));
    let mut starts = FreeStarts::new(boundary.clone().map(|at| (key(at, 0), at)));
    let mut joints = Vec::with_capacity(chains.len() * 2);
    for from in boundary.clone() {
        let meeting = starts.at(key(from, chains[from].len() - 1));
        joints.extend(meeting.map(|to| (gap(from, to), from, to)));
    }
    joints.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut next = vec![None; chains.len()];
    for (_, from, to) in joints {
        if next[from].is_none() && starts.take(key(to, 0), to) {
            next[from] = Some(to);
        }
    }
    let mut starts = starts.into_loose();
    for from in boundary {
        next[from] = next[from].or_else(|| starts.take_nearest((), |to| gap(from, to)));
    }
    next
}
