//! Why a shape could not be measured.

use crate::topo::{self, Edge, Face};

/// Why a shape could not be measured. An unbounded shape is no error: its sizes are `None`.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A handle is dead, or a query failed.
    #[error(transparent)]
    Topology(#[from] topo::Error),
    /// An edge of a curved face has no pcurve, so the face's region is unknown.
    #[error(
        "{edge} has no pcurve on the curved {face}, so the face's region is unknown: give it one with `Builder::set_pcurve`"
    )]
    #[non_exhaustive]
    NoPcurve {
        /// The edge.
        edge: Edge,
        /// The face that it bounds.
        face: Face,
    },
    /// A selection was to leave exactly one sub-shape.
    #[error(
        "the selection holds {found} sub-shapes, not one: change its steps, or take them with `all`"
    )]
    #[non_exhaustive]
    NotOne {
        /// How many it left.
        found: usize,
    },
}
