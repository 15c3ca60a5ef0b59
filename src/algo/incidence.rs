//! Which faces meet at each edge.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};
use smallvec::SmallVec;

use super::Sheets;
use crate::topo::{DisjointSets, Edge, Face, Model, Orientation, Result, Wire};

/// One use of an edge by a face.
#[derive(Clone, Copy)]
pub(crate) struct Coedge {
    /// In the faces that the [`Incidence`] was made of.
    pub face: usize,
    /// In [`Incidence::wires`].
    pub wire: usize,
    /// As the face is oriented.
    pub orientation: Orientation,
}

impl Coedge {
    pub fn is_reversed(self) -> bool {
        self.orientation == Orientation::Reversed
    }

    /// Whether both run along the edge the same way, so that their faces disagree on the outside.
    pub fn clashes_with(self, other: Self) -> bool {
        self.orientation == other.orientation
    }

    /// Whether as many run one way as the other.
    pub fn are_balanced(coedges: &[Self]) -> bool {
        2 * coedges.iter().filter(|coedge| coedge.is_reversed()).count() == coedges.len()
    }
}

/// The coedges of some faces, edge by edge. A seam has two coedges of one face.
#[derive(Default)]
pub(crate) struct Incidence {
    /// By forward edge, in the order of first use.
    pub edges: IndexMap<Edge, SmallVec<[Coedge; 2]>, FxBuildHasher>,
    pub wires: Vec<Wire>,
    /// The forward edges that are internal or external to a face.
    pub inner: FxHashSet<Edge>,
    face_count: usize,
}

impl Incidence {
    /// Of the coedges that bound the faces in space: neither internal, external nor degenerated.
    pub fn of(model: &Model, faces: &[Face]) -> Result<Self> {
        Self::of_coedges(model, faces, |edge| {
            Ok(edge.orientation().is_boundary() && !model.is_degenerated(edge)?)
        })
    }

    /// Of the coedges that `counts` accepts.
    pub fn of_coedges(
        model: &Model,
        faces: &[Face],
        counts: impl Fn(&Edge) -> Result<bool>,
    ) -> Result<Self> {
        let mut incidence = Self { face_count: faces.len(), ..Self::default() };
        incidence.edges.reserve(2 * faces.len());
        incidence.wires.reserve(faces.len());
        for (face, shape) in faces.iter().enumerate() {
            for wire in model.explore::<Wire>(shape)? {
                for edge in model.explore::<Edge>(&wire)? {
                    let (wire, orientation) = (incidence.wires.len(), edge.orientation());
                    if !orientation.is_boundary() {
                        incidence.inner.insert(edge.forward());
                    }
                    if counts(&edge)? {
                        let coedges = incidence.edges.entry(edge.forward()).or_default();
                        coedges.push(Coedge { face, wire, orientation });
                    }
                }
                incidence.wires.push(wire);
            }
        }
        Ok(incidence)
    }

    /// The forward edges that have one coedge.
    pub fn free(&self) -> impl Iterator<Item = (&Edge, Coedge)> {
        self.edges
            .iter()
            .filter(|(_, coedges)| coedges.len() == 1)
            .map(|(edge, coedges)| (edge, coedges[0]))
    }

    /// The faces' connected components, across the edges whose coedges `joins` accepts.
    pub fn components(&self, joins: impl Fn(&[Coedge]) -> bool) -> DisjointSets {
        let mut components = DisjointSets::new(self.face_count);
        for coedges in self.edges.values().filter(|coedges| joins(coedges)) {
            coedges.windows(2).for_each(|pair| _ = components.join(pair[0].face, pair[1].face));
        }
        components
    }

    /// The faces that hang together. More than two at an edge do so only if they are oriented to close up there.
    pub fn sheets(&self) -> Sheets {
        let mut sheets = Sheets::new(self.face_count);
        for coedges in self.edges.values() {
            if let [a, b] = coedges[..] {
                sheets.join(a.face, b.face, a.clashes_with(b));
            }
        }
        for coedges in self.edges.values().filter(|all| all.len() > 2 && Coedge::are_balanced(all))
        {
            coedges.iter().for_each(|coedge| _ = sheets.join(coedges[0].face, coedge.face, false));
        }
        sheets
    }
}
