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
}
