//! Wires from loose edges.

use std::borrow::Borrow;

use glam::DVec3;
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::limits::{at_least, in_range, require};
use super::sample::both_ends;
use super::{Error, Result};
use crate::algo::merged_vertex;
use crate::geom::Boxes;
use crate::topo::{Edge, Inventory, Kind, Model, Substitutions, Vertex, Wire, owned};

/// The share of its tolerance by which a vertex may fail to hold another through rounding alone.
const ROUNDING_SHARE: f64 = 1e-5;

/// The wire through all the edges, which may come in any order and direction. It runs as the first edge does and, if it
/// closes, starts with that edge.
///
/// Edges join where they share a vertex, or where two loose ends lie within their tolerances of each other. Such ends
/// are merged, and the wire holds copies of the edges that this changes.
///
/// ```
/// use brepwright::glam::{DVec3, dvec3};
/// use brepwright::make;
/// use brepwright::topo::Model;
///
/// let mut model = Model::new();
/// let (left, right) = (dvec3(-1.0, 0.0, 0.0), dvec3(1.0, 0.0, 0.0));
/// let edges = [make::segment(&mut model, left, right)?, make::arc(&mut model, left, DVec3::Y, right)?];
/// let outline = make::wire(&mut model, &edges)?;
/// assert!(model.is_closed(&outline)?);
/// # Ok::<(), brepwright::Error>(())
/// ```
///
/// # Errors
/// [`Error::Gap`] or [`Error::Branch`] unless the edges form one chain; if there is no edge, or one is given twice or
/// lacks an end; a dead handle.
#[doc(alias = "BRepBuilderAPI_MakeWire")]
pub fn wire(model: &mut Model, edges: impl IntoIterator<Item = impl Borrow<Edge>>) -> Result<Wire> {
    wire_with(model, edges, &WireOptions::default())
}

/// A [`wire`] that bridges wider gaps.
///
/// # Errors
/// As [`wire`], and if the tolerance is negative or not finite.
pub fn wire_with(
    model: &mut Model,
    edges: impl IntoIterator<Item = impl Borrow<Edge>>,
    options: &WireOptions,
) -> Result<Wire> {
    let edges: &[Edge] = &owned(edges);
    at_least("a wire", 1, "one edge", edges.len())?;
    let joints = Joints::of(model, edges, options)?;
    let chains = joints.chains();
    if chains.len() > 1 {
        return Err(joints.gap(model, &chains[0])?);
    }
    Ok(joints.wires(model, edges, chains)?.remove(0))
}

/// A [`wire`] for each chain among the edges, in the order of their first edges.
///
/// # Errors
/// [`Error::Branch`]; if an edge is given twice or lacks an end; a dead handle.
#[doc(alias = "ShapeAnalysis_FreeBounds::ConnectEdgesToWires")]
pub fn wires(
    model: &mut Model,
    edges: impl IntoIterator<Item = impl Borrow<Edge>>,
) -> Result<Vec<Wire>> {
    wires_with(model, edges, &WireOptions::default())
}

/// [`wires`] that bridge wider gaps.
///
/// # Errors
/// As [`wires`], and if the tolerance is negative or not finite.
pub fn wires_with(
    model: &mut Model,
    edges: impl IntoIterator<Item = impl Borrow<Edge>>,
    options: &WireOptions,
) -> Result<Vec<Wire>> {
    let edges: &[Edge] = &owned(edges);
    let joints = Joints::of(model, edges, options)?;
    joints.wires(model, edges, joints.chains())
}

/// How [`wire_with`] and [`wires_with`] join edges.
#[derive(Clone, Debug, Default)]
pub struct WireOptions {
    tolerance: f64,
}

impl WireOptions {
    /// Also joins loose ends that are up to this far apart, nearest first. The curves stay as they are, and the merged
    /// vertex's tolerance grows to hold both ends.
    #[must_use]
    pub fn tolerance(self, tolerance: f64) -> Self {
        Self { tolerance }
    }
}

/// The ends by which a chain enters its edges, in order.
type Chain = Vec<usize>;

/// Which ends of edges meet. End `2n` is the start of edge `n`, and `2n + 1` its end.
struct Joints {
    vertices: Vec<Vertex>,
    partners: Vec<Option<usize>>,
    /// The vertices of loose ends that are paired.
    merges: Vec<[Vertex; 2]>,
}

impl Joints {
    fn of(model: &Model, edges: &[Edge], &WireOptions { tolerance }: &WireOptions) -> Result<Self> {
        in_range("tolerance", tolerance)?;
        require(tolerance >= 0.0, "tolerance", "positive or zero", tolerance)?;
        let mut seen = FxHashSet::default();
        if let Some(twice) = edges.iter().find(|edge| !seen.insert(edge.forward())) {
            return Err(Error::unsuitable(twice, "is given twice; list each edge once"));
        }
        let mut vertices = Vec::with_capacity(2 * edges.len());
        for edge in edges {
            vertices.extend(both_ends(model, edge)?);
        }
        let mut ends = IndexMap::<_, SmallVec<[usize; 2]>, FxBuildHasher>::default();
        vertices
            .iter()
            .enumerate()
            .for_each(|(end, vertex)| ends.entry(vertex).or_default().push(end));
        let mut partners = vec![None; vertices.len()];
        for (vertex, ends) in ends {
            match ends[..] {
                [_] => {}
                [a, b] => (partners[a], partners[b]) = (Some(b), Some(a)),
                _ => return Err(Error::Branch { point: model.point(vertex)? }),
            }
        }
        let mut joints = Self { vertices, partners, merges: Vec::new() };
        joints.merges = joints.join_loose_ends(model, tolerance)?;
        Ok(joints)
    }

    /// Pairs off the loose ends that touch, nearest first, and gives their vertices.
    fn join_loose_ends(&mut self, model: &Model, tolerance: f64) -> Result<Vec<[Vertex; 2]>> {
        let loose: Vec<_> =
            (0..self.partners.len()).filter(|&end| self.partners[end].is_none()).collect();
        let balls = loose.iter().map(|&end| ball(model, &self.vertices[end]));
        let mut balls = balls.collect::<Result<Vec<_>>>()?;
        balls.iter_mut().for_each(|ball| ball.1 = ball.1.max(tolerance / 2.0));
        let corners =
            |&(centre, radius): &(DVec3, f64)| [centre - radius, centre + radius].map(Into::into);
        let boxes = Boxes::<3>::new(balls.iter().map(corners));

        let (mut touching, mut near) = (Vec::new(), Vec::new());
        for (a, ball) in balls.iter().enumerate() {
            boxes.search(corners(ball), a + 1, &mut near);
            let gaps = near.iter().map(|&b| (ball.0.distance(balls[b].0), a, b));
            let before = touching.len();
            touching.extend(gaps.filter(|&(gap, _, b)| gap <= ball.1 + balls[b].1));
            // Both ends of a very short edge may touch its neighbours, but no chain brings more together.
            if touching.len() > before + 3 {
                return Err(Error::Branch { point: ball.0 });
            }
        }
        touching.sort_by(|p, q| p.0.total_cmp(&q.0).then((p.1, p.2).cmp(&(q.1, q.2))));

        let mut merges = Vec::new();
        for &(_, a, b) in &touching {
            let (a, b) = (loose[a], loose[b]);
            if self.partners[a].is_none() && self.partners[b].is_none() {
                (self.partners[a], self.partners[b]) = (Some(b), Some(a));
                merges.push([a, b].map(|end| self.vertices[end].clone()));
            }
        }
        let mut involved = touching.iter().flat_map(|&(_, a, b)| [a, b]);
        match involved.find(|&index| self.partners[loose[index]].is_none()) {
            Some(third) => Err(Error::Branch { point: balls[third].0 }),
            None => Ok(merges),
        }
    }

    fn chains(&self) -> Vec<Chain> {
        let (mut chains, mut is_used) = (Vec::new(), vec![false; self.partners.len() / 2]);
        for edge in 0..is_used.len() {
            if is_used[edge] {
                continue;
            }
            let mut entry = 2 * edge;
            while let Some(exit) = self.partners[entry] {
                entry = exit ^ 1;
                if entry == 2 * edge {
                    break;
                }
            }
            let next = |end: &usize| self.partners[end ^ 1].filter(|&next| next != entry);
            let chain: Chain = std::iter::successors(Some(entry), next).collect();
            chain.iter().for_each(|end| is_used[end / 2] = true);
            chains.push(chain);
        }
        chains
    }

    /// The narrowest gap from an end of this chain to another chain.
    fn gap(&self, model: &Model, chain: &Chain) -> Result<Error> {
        let inside: FxHashSet<usize> = chain.iter().map(|end| end / 2).collect();
        let mut narrowest = (DVec3::ZERO, f64::INFINITY);
        for end in [chain[chain.len() - 1] ^ 1, chain[0]] {
            let point = model.point(&self.vertices[end])?;
            for other in (0..self.vertices.len()).filter(|other| !inside.contains(&(other / 2))) {
                let distance = model.point(&self.vertices[other])?.distance(point);
                narrowest = if distance < narrowest.1 { (point, distance) } else { narrowest };
            }
        }
        Ok(Error::Gap { point: narrowest.0, distance: narrowest.1 })
    }

    fn wires(&self, model: &mut Model, edges: &[Edge], chains: Vec<Chain>) -> Result<Vec<Wire>> {
        let mut merged = FxHashMap::default();
        for pair in &self.merges {
            let vertex = merge(model, pair)?;
            merged.extend(
                pair.iter().filter(|old| **old != vertex).map(|old| (old.clone(), vertex.clone())),
            );
        }
        let wire = |chain: Chain| {
            let mut used = Vec::with_capacity(chain.len());
            for end in chain {
                let edge = with_vertices(model, &edges[end / 2], &merged)?;
                let edge = if edge.orientation().is_boundary() { edge } else { edge.forward() };
                used.push(if end % 2 == 1 { edge.reversed() } else { edge }.into());
            }
            Ok(model.group(Kind::Wire, used)?.cast()?)
        };
        chains.into_iter().map(wire).collect()
    }
}

fn ball(model: &Model, vertex: &Vertex) -> Result<(DVec3, f64)> {
    let (centre, radius) = (model.point(vertex)?, model.tolerance(vertex)?);
    if (centre.abs() + radius).is_finite() {
        Ok((centre, radius))
    } else {
        Err(Error::unsuitable(vertex, "is placed beyond the range of numbers"))
    }
}

/// A vertex whose tolerance holds those of both: one of the two where it does, rounding aside, or else a new one.
fn merge(model: &mut Model, pair @ [first, second]: &[Vertex; 2]) -> Result<Vertex> {
    let ((a, a_radius), (b, b_radius)) = (ball(model, first)?, ball(model, second)?);
    let gap = a.distance(b);
    if gap + b_radius <= a_radius * (1.0 + ROUNDING_SHARE) {
        Ok(first.clone())
    } else if gap + a_radius <= b_radius {
        Ok(second.clone())
    } else {
        Ok(merged_vertex(model, pair, 0.0)?)
    }
}

fn with_vertices(
    model: &mut Model,
    edge: &Edge,
    merged: &FxHashMap<Vertex, Vertex>,
) -> Result<Edge> {
    let ends = both_ends(model, edge)?;
    let mut changes = ends.iter().filter_map(|old| Some((old, merged.get(old)?))).peekable();
    if changes.peek().is_none() {
        return Ok(edge.clone());
    }
    let mut substitutions = Substitutions::default();
    changes.for_each(|(old, new)| substitutions.replace(old, [new.clone().into()]));
    Ok(model.rebuild(&mut Inventory::of(model, edge)?, substitutions)?.0.cast()?)
}
