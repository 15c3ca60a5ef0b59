//! How faces use the edges that bound them.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};
use smallvec::SmallVec;

use super::{Edge, Face, Model, Result, Sheets, Wire};

/// One use of an edge in the boundary of a face.
#[derive(Clone, Copy)]
pub(crate) struct Use {
    pub face: usize,
    /// Numbers the wires of all the faces.
    pub wire: usize,
    /// As the face is oriented.
    pub reversed: bool,
}

/// How some faces use the edges that bound them.
#[derive(Default)]
pub(crate) struct Incidence {
    /// By forward edge. Degenerated edges are left out.
    pub edges: IndexMap<Edge, SmallVec<[Use; 2]>, FxBuildHasher>,
    pub wires: Vec<Wire>,
    /// The forward edges that lie inside a face.
    pub inner: FxHashSet<Edge>,
}

impl Incidence {
    pub fn of(model: &Model, faces: &[Face]) -> Result<Self> {
        let mut incidence = Self::default();
        for (face, shape) in faces.iter().enumerate() {
            for wire in model.explore::<Wire>(shape)? {
                for edge in model.explore::<Edge>(&wire)? {
                    if !edge.orientation().is_boundary() {
                        incidence.inner.insert(edge.forward());
                    } else if !model.is_degenerated(&edge)? {
                        let (wire, reversed) = (incidence.wires.len(), edge.is_reversed());
                        let uses = incidence.edges.entry(edge.forward()).or_default();
                        uses.push(Use { face, wire, reversed });
                    }
                }
                incidence.wires.push(wire);
            }
        }
        Ok(incidence)
    }

    /// The edges that are used once.
    pub fn free(&self) -> impl Iterator<Item = (&Edge, Use)> {
        self.edges.iter().filter(|(_, uses)| uses.len() == 1).map(|(edge, uses)| (edge, uses[0]))
    }

    /// The faces that hang together. More than two at an edge do so only if they are oriented to close up there.
    pub fn sheets(&self, face_count: usize) -> Sheets {
        let mut sheets = Sheets::new(face_count);
        for uses in self.edges.values() {
            if let [a, b] = uses[..] {
                sheets.join(a.face, b.face, a.reversed == b.reversed);
            }
        }
        for uses in self.edges.values().filter(|uses| uses.len() > 2) {
            if 2 * uses.iter().filter(|used| used.reversed).count() == uses.len() {
                uses.iter().for_each(|used| _ = sheets.join(uses[0].face, used.face, false));
            }
        }
        sheets
    }
}
