//! Why a shape cannot be exported.

use std::io;

use crate::topo::{self, Model, Name, Shape};

/// Why a shape cannot be exported or drawn.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A face has no triangulation, or an edge outside every face has no polygon.
    #[error("{name} has no mesh: tessellate the shape first")]
    #[non_exhaustive]
    Unmeshed {
        /// The face or edge.
        name: Name,
    },
    /// A coordinate does not fit the 32-bit floats that mesh formats hold.
    #[error("a point lies beyond 3.4e38, which a mesh file cannot hold: scale the shape down")]
    OutOfRange,
    /// Writing out every placement would take too much room.
    #[error("the shape expands to more than {limit} {what}: export it in parts")]
    #[non_exhaustive]
    TooLarge {
        /// What there is too much of.
        what: &'static str,
        /// How many are allowed.
        limit: usize,
    },
    /// A picture would have no pixels, or too many.
    #[error("a picture cannot be {width} by {height}: give 1 to 4096 pixels each way")]
    #[non_exhaustive]
    InvalidSize {
        /// The width that was asked for.
        width: u32,
        /// The height that was asked for.
        height: u32,
    },
    /// The direction of view is zero or not finite.
    #[error("the direction of view must be finite and not zero")]
    InvalidDirection,
    /// The shape could not be checked for a picture's marks.
    #[error(transparent)]
    Check(#[from] crate::check::Error),
    /// A handle is dead.
    #[error(transparent)]
    Topology(#[from] topo::Error),
    /// The output could not be written.
    #[error("cannot write: {0}")]
    Io(#[from] io::Error),
}

impl Error {
    pub(super) fn unmeshed(model: &Model, root: &Shape, shape: &Shape) -> Self {
        match model.names(root) {
            Ok(names) => {
                Self::Unmeshed { name: names.name(shape).unwrap_or(Name::new(shape.kind(), 0)) }
            }
            Err(error) => error.into(),
        }
    }

    pub(super) fn at_most(limit: usize, what: &'static str, count: usize) -> Result<(), Self> {
        if count > limit { Err(Self::TooLarge { what, limit }) } else { Ok(()) }
    }
}
