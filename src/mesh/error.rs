//! Why meshing was refused.

use crate::topo;

/// Why a whole call failed. A single face that cannot be meshed is a [`Failure`](super::Failure) instead.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An option is out of range.
    #[error("the {option} must be a finite number above 0, not {value}")]
    #[non_exhaustive]
    InvalidOption {
        /// Which option.
        option: &'static str,
        /// What it was set to.
        value: f64,
    },
    /// The mesh would be too large.
    #[error(
        "{what} would take about {needed:.1e} triangles and segments, and the limit is {limit}; \
         choose a larger deflection or angle"
    )]
    #[non_exhaustive]
    TooFine {
        /// The whole shape, or the name of one face or edge.
        what: String,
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
