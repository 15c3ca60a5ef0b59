//! Why a shape could not be measured.

use crate::topo::{self, Edge, Face};

/// Why a shape could not be measured. An unbounded shape is no error: its sizes are `None`.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A handle is dead, or a query failed.
    #[error(transparent)]
    Topo(#[from] topo::Error),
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
}
