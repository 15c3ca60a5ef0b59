//! The fans of faces around vertices. A vertex of a manifold has one, and a pinched vertex has several.

use rustc_hash::FxHashMap;

use super::Result;
use crate::topo::{Edge, Face, Model, Vertex};

/// The edges that bound a face, oriented as it uses them.
pub(super) fn bounding_edges(model: &Model, face: &Face) -> Result<impl Iterator<Item = Edge>> {
    let face = if face.orientation().is_boundary() { face.clone() } else { face.forward() };
    Ok(model.explore::<Edge>(&face)?.filter(|edge| edge.orientation().is_boundary()))
}

/// Numbered items that are joined into groups.
#[derive(Default)]
pub(super) struct Groups {
    parents: Vec<usize>,
    count: usize,
}

impl Groups {
    /// Adds an item in a group of its own.
    pub fn add(&mut self) -> usize {
        self.count += 1;
        self.parents.push(self.parents.len());
        self.parents.len() - 1
    }

    /// The item that stands for this one's group.
    pub fn find(&mut self, mut item: usize) -> usize {
        while self.parents[item] != item {
            self.parents[item] = self.parents[self.parents[item]];
            item = self.parents[item];
        }
        item
    }

    /// Returns whether the two were apart.
    pub fn join(&mut self, a: usize, b: usize) -> bool {
        let (a, b) = (self.find(a), self.find(b));
        self.parents[a.max(b)] = a.min(b);
        self.count -= usize::from(a != b);
        a != b
    }

    pub fn count(&self) -> usize {
        self.count
    }
}

/// The edges at each vertex, grouped where faces join them.
#[derive(Default)]
pub(super) struct Fans {
    spokes: FxHashMap<(Vertex, Edge), usize>,
    pub groups: Groups,
}

impl Fans {
    /// The fans at the `wanted` vertices, which are given forward.
    pub fn new(model: &Model, faces: &[Face], wanted: impl Fn(&Vertex) -> bool) -> Result<Self> {
        let Self { mut spokes, mut groups } = Self::default();
        for face in faces {
            let mut first_spokes = FxHashMap::default();
            for edge in bounding_edges(model, face)? {
                let ends = model.ends(&edge)?.into_iter().flatten().map(|end| end.forward());
                for end in ends.filter(&wanted) {
                    let key = (end.clone(), edge.forward());
                    let spoke = *spokes.entry(key).or_insert_with(|| groups.add());
                    groups.join(spoke, *first_spokes.entry(end).or_insert(spoke));
                }
            }
        }
        Ok(Self { spokes, groups })
    }

    /// The fan that the edge belongs to at its start and at its end.
    pub fn at_ends(&mut self, model: &Model, edge: &Edge) -> Result<[Option<usize>; 2]> {
        Ok(model.ends(edge)?.map(|end| {
            Some(self.groups.find(*self.spokes.get(&(end?.forward(), edge.forward()))?))
        }))
    }
}
