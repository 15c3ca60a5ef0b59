//! Which faces, edges and vertices of a shape meet.

use glam::DVec3;
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use crate::algo::Incidence;
use crate::topo::{self, Edge, Face, Model, Result, Shape, ShapeSet, Vertex};

/// The angle between two normals, in radians, up to which faces are tangent. Fitted blends are seldom better.
const SMOOTH: f64 = 1e-2;

/// The faces of a shape by number, and how they hang together.
pub(in crate::edit) struct Adjacency {
    /// Each oriented as it is first used.
    pub faces: Vec<Face>,
    pub incidence: Incidence,
    numbers: ShapeSet,
    /// The edges that end at each forward vertex, oriented to do so.
    arrivals: FxHashMap<Vertex, SmallVec<[Edge; 3]>>,
}

impl Adjacency {
    pub fn of(model: &Model, root: &Shape) -> Result<Self> {
        let faces: Vec<Face> = model.subshapes(root)?;
        let incidence = Incidence::of(model, &faces)?;
        let mut arrivals = FxHashMap::<_, SmallVec<_>>::default();
        for edge in incidence.edges.keys() {
            for (end, edge) in model.ends(edge)?.into_iter().zip([edge.reversed(), edge.clone()]) {
                if let Some(end) = end {
                    arrivals.entry(end.forward()).or_default().push(edge);
                }
            }
        }
        let numbers = faces.iter().cloned().map(Shape::from).collect();
        Ok(Self { faces, incidence, numbers, arrivals })
    }

    pub fn number(&self, face: &Shape) -> Option<usize> {
        self.numbers.index_of(face)
    }

    pub fn arriving(&self, vertex: &Vertex) -> &[Edge] {
        self.arrivals.get(&vertex.forward()).map_or(&[], |edges| edges)
    }

    /// Every face that the edge bounds; twice for a seam.
    pub fn around(&self, edge: &Edge) -> impl Iterator<Item = usize> + use<'_> {
        self.incidence.edges.get(&edge.forward()).into_iter().flatten().map(|coedge| coedge.face)
    }

    /// The faces on the left and the right of the edge as it is oriented, seen from outside; `None` unless there is just
    /// one of each.
    pub fn sides(&self, edge: &Edge) -> Option<[usize; 2]> {
        let &[a, b] = &self.incidence.edges.get(&edge.forward())?[..] else { return None };
        let is_left = a.is_reversed() == edge.is_reversed();
        (!a.clashes_with(b)).then_some(if is_left { [a.face, b.face] } else { [b.face, a.face] })
    }

    /// The faces that can be reached from `start` by steps that `joins` accepts, those of `start` first.
    pub fn spread<E: From<topo::Error>>(
        &self,
        model: &Model,
        start: &[usize],
        mut joins: impl FnMut(&Edge, [usize; 2]) -> Result<bool, E>,
    ) -> Result<Vec<usize>, E> {
        let mut found = IndexSet::<usize, FxBuildHasher>::from_iter(start.iter().copied());
        let mut next = 0;
        while let Some(&face) = found.get_index(next) {
            for edge in self.coedges(model, face)? {
                for other in self.around(&edge) {
                    if !found.contains(&other) && joins(&edge, [face, other])? {
                        found.insert(other);
                    }
                }
            }
            next += 1;
        }
        Ok(found.into_iter().collect())
    }

    /// The other faces that share an edge with some faces.
    pub fn neighbours(&self, model: &Model, faces: &[usize]) -> Result<Vec<usize>> {
        let reached =
            self.spread(model, faces, |_, [from, _]| Ok::<_, topo::Error>(faces.contains(&from)))?;
        Ok(reached.into_iter().filter(|face| !faces.contains(face)).collect())
    }

    /// The outward normal of a face this fraction of the way along one of its edges, by the edge's parameter.
    pub fn normal(
        &self,
        model: &Model,
        edge: &Edge,
        face: usize,
        fraction: f64,
    ) -> Result<Option<DVec3>> {
        let face = &self.faces[face];
        let pcurve = model.surface(face)?.map(|_| model.pcurve(edge, face)).transpose()?.flatten();
        pcurve.map_or(Ok(None), |pcurve| {
            model.normal(face, pcurve.point(pcurve.range().at(fraction)))
        })
    }

    /// Whether two faces are tangent all along an edge.
    pub fn is_smooth(&self, model: &Model, edge: &Edge, [a, b]: [usize; 2]) -> Result<bool> {
        for fraction in [0.5, 0.15, 0.85] {
            let normals =
                self.normal(model, edge, a, fraction)?.zip(self.normal(model, edge, b, fraction)?);
            if !normals.is_some_and(|(a, b)| a.distance(b) <= SMOOTH) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The edges that bound a face in space, each oriented to have the face on its left.
    pub fn coedges(&self, model: &Model, face: usize) -> Result<Vec<Edge>> {
        let bounds = |edge: &Edge| {
            edge.orientation().is_boundary() && self.incidence.edges.contains_key(&edge.forward())
        };
        Ok(model.explore(&self.faces[face])?.filter(bounds).collect())
    }
}
