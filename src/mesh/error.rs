//! Why meshing was refused.

use super::Reason;
use crate::topo::{self, Name, Shape};

/// Why a shape was not meshed. It is then unchanged.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A number is out of range.
    #[error("the {argument} must be {rule}, but is {value:?}")]
    #[non_exhaustive]
    InvalidArgument {
        /// Which argument.
        argument: &'static str,
        /// What it must be.
        rule: &'static str,
        /// What it was.
        value: f64,
    },
    /// A face, or an edge outside every face, cannot be meshed. [`lenient`](super::TessellateOptions::lenient) meshes
    /// the rest, and lists all such.
    #[error("{name} cannot be meshed: {reason}; repair it, or mesh the rest with `lenient`")]
    #[non_exhaustive]
    Unmeshable {
        /// The first such face or, if there is none, edge.
        shape: Shape,
        /// Its name within the shape that was to be meshed.
        name: Name,
        /// What stood in the way.
        reason: Reason,
    },
    /// The mesh would be too large.
    #[error(
        "{} would take about {needed:.1e} triangles and segments, and the limit is {limit}; \
         choose a larger deflection or angle",
        name.map_or("the shape".into(), |name| name.to_string())
    )]
    #[non_exhaustive]
    TooFine {
        /// The whole shape, or one face or edge that exceeds its share.
        shape: Shape,
        /// The name of that face or edge; `None` for the whole shape.
        name: Option<Name>,
        /// An estimate of the size.
        needed: f64,
        /// The largest size allowed.
        limit: usize,
    },
    /// The progress callback asked to stop.
    #[error("meshing was cancelled")]
    Cancelled,
    /// A mesh-only face was asked for, with an empty mesh.
    #[error("a face without a surface needs at least one triangle")]
    NoTriangles,
    /// A dead handle.
    #[error(transparent)]
    Topology(#[from] topo::Error),
}
