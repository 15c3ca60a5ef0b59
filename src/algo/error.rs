//! Why a question about a shape has no answer. Each public error type takes these in as a `measure::Error`.

use crate::topo::{self, Edge, Face};

#[derive(Debug, thiserror::Error)]
pub(crate) enum Error {
    #[error("{edge} has no pcurve on the curved {face}")]
    MissingPcurve { edge: Edge, face: Face },
    #[error(transparent)]
    Topology(#[from] topo::Error),
}
