//! What meshing did.

use std::fmt;

use rustc_hash::FxHashMap;

use super::Result;
use crate::topo::{Edge, Face, Kind, Model, Name, Shape, ShapeKey};

/// What [`tessellate`](super::tessellate) made, and what it could not.
#[derive(Clone, Debug, PartialEq)]
pub struct Report {
    pub(super) triangle_count: usize,
    pub(super) requested_deflection: f64,
    pub(super) deflection: f64,
    pub(super) failures: Vec<Failure>,
}

impl Report {
    /// How many triangles were made. A face that is placed many times counts once.
    pub fn triangle_count(&self) -> usize {
        self.triangle_count
    }

    /// The deflection that was asked for, or the default for this shape.
    pub fn requested_deflection(&self) -> f64 {
        self.requested_deflection
    }

    /// How far the mesh may be from the exact shape. It is the deflection that was asked for, unless the shape does not
    /// allow that, as where a vertex or an edge lies farther than this from its face.
    pub fn deflection(&self) -> f64 {
        self.deflection
    }

    /// The faces, and the edges outside faces, that could not be meshed, in the order of their names. Only
    /// [`lenient`](super::TessellateOptions::lenient) meshing has any.
    pub fn failures(&self) -> &[Failure] {
        &self.failures
    }
}

/// A face or an edge that could not be meshed. It displays as its name and the reason.
#[derive(Clone, Debug, PartialEq)]
pub struct Failure {
    pub(super) name: Name,
    pub(super) shape: Shape,
    pub(super) reason: Reason,
}

impl Failure {
    /// The name within the shape that was meshed.
    pub fn name(&self) -> Name {
        self.name
    }

    /// The face or the edge.
    pub fn shape(&self) -> &Shape {
        &self.shape
    }

    /// What stood in the way.
    pub fn reason(&self) -> Reason {
        self.reason
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} cannot be meshed: {}", self.name, self.reason)
    }
}

/// Why a face or an edge could not be meshed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Reason {
    /// It reaches to infinity.
    Unbounded,
    /// It has neither exact geometry nor a mesh.
    NoGeometry,
    /// One of the face's edges has no pcurve on it.
    MissingPcurve,
    /// Its geometry gives numbers that are too large, or none.
    NotFinite,
    /// The face's wires cross.
    CrossingWires,
    /// The face's wires enclose nothing.
    NoArea,
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Unbounded => "it is unbounded",
            Self::NoGeometry => "it has no geometry",
            Self::MissingPcurve => "one of its edges has no pcurve on it",
            Self::NotFinite => "its geometry does not evaluate to finite points",
            Self::CrossingWires => "its boundary crosses itself",
            Self::NoArea => "its boundary encloses no area",
        })
    }
}

/// Every placement under `root` of the faces and edges that have an entry, with its name and that entry.
pub(super) fn named<T: Copy>(
    model: &Model,
    root: &Shape,
    entries: &FxHashMap<ShapeKey, T>,
) -> Result<Vec<(Name, Shape, T)>> {
    let mut found = Vec::new();
    for kind in [Kind::Face, Kind::Edge] {
        if entries.keys().any(|&key| model.node(key).kind == kind) {
            let shapes: Vec<Shape> = match kind {
                Kind::Face => model.subshapes::<Face>(root)?.into_iter().map(Into::into).collect(),
                _ => model.subshapes::<Edge>(root)?.into_iter().map(Into::into).collect(),
            };
            found.extend(shapes.into_iter().enumerate().filter_map(|(index, shape)| {
                let entry = *entries.get(&shape.key())?;
                Some((Name::new(kind, index + 1), shape, entry))
            }));
        }
    }
    Ok(found)
}
