//! The fans of faces around vertices. A vertex of a manifold has one, and a pinched vertex has several.

use rustc_hash::FxHashMap;

use super::Result;
use crate::topo::{DisjointSets, Edge, Face, Model, Shape, Vertex};

/// The distinct faces of a shape, with internal and external ones taken as forward so that their edges bound them.
pub(super) fn bounded_faces(model: &Model, shape: &Shape) -> Result<Vec<Face>> {
    let oriented =
        |face: Face| if face.orientation().is_boundary() { face } else { face.forward() };
    Ok(model.subshapes(shape)?.into_iter().map(oriented).collect())
}

/// The edges that bound a face, oriented as it uses them.
pub(super) fn bounding_edges(model: &Model, face: &Face) -> Result<impl Iterator<Item = Edge>> {
    Ok(model.explore::<Edge>(face)?.filter(|edge| edge.orientation().is_boundary()))
}

/// The edges at each vertex, grouped where faces join them.
#[derive(Default)]
pub(super) struct Fans {
    spokes: FxHashMap<(Vertex, Edge), usize>,
    pub groups: DisjointSets,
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
                    let spoke = *spokes.entry(key).or_insert_with(|| groups.push());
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
