//! Why an edit can fail.

use crate::{geom, topo};

/// Why an edit was refused. The input is as it was.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A handle is dead or not part of the shape, or a rule of the topology would be broken.
    #[error(transparent)]
    Topology(#[from] topo::Error),
    /// The geometry that the edit needs cannot be made.
    #[error(transparent)]
    Geometry(#[from] geom::Error),
    /// Dropping inner wires does not close the opening.
    #[error(
        "cannot heal: {face} would be left open along {edge}, which is not part of a hole that the removed faces \
         fill all round; remove every wall of the hole, pocket or boss, or remove without healing and cap the opening"
    )]
    #[non_exhaustive]
    CannotHeal {
        /// The name of a face beside the opening.
        face: String,
        /// The name of an edge of the opening.
        edge: String,
    },
    /// The edge or face cannot be split there.
    #[error("cannot split {shape}: {reason}")]
    #[non_exhaustive]
    CannotSplit {
        /// The name of the edge or face.
        shape: String,
        /// Why not.
        reason: String,
    },
}
