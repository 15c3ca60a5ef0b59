//! What can go wrong in constructing a shape.

use crate::{geom, topo};

/// Why a shape could not be made. A failed call leaves its input as it was, and freezes nothing.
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
    /// A size vanishes in the shape's tolerance, which is 1e-7 or, far from the origin, what rounding calls for.
    #[error(
        "the {argument} is {value:?}, but must be over {least:.1e} to stand out from the shape's tolerance"
    )]
    #[non_exhaustive]
    TooSmall {
        /// Which argument.
        argument: &'static str,
        /// What it was.
        value: f64,
        /// What it must exceed.
        least: f64,
    },
    /// A curve, surface or frame could not be made.
    #[error(transparent)]
    Geometry(#[from] geom::Error),
    /// A handle is dead or of the wrong kind, or a shape lacks geometry.
    #[error(transparent)]
    Topology(#[from] topo::Error),
}
