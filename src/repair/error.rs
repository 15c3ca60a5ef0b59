//! Why a repair can fail.

use crate::{check, edit, geom, topo};

/// Why a repair gave no result. What is wrong with the shape itself is never an error, but a finding in the report.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An option is out of range.
    #[error("the {argument} must be {rule}, but is {value:?}")]
    #[non_exhaustive]
    InvalidArgument {
        /// Which option.
        argument: &'static str,
        /// What it must be.
        rule: &'static str,
        /// What it was.
        value: f64,
    },
    /// Some text is not the name of a [`Fix`](super::Fix).
    #[error("`{name}` is no fix: give one such as `pcurves`")]
    #[non_exhaustive]
    UnknownFix {
        /// What was given.
        name: String,
    },
    /// The progress callback asked to stop.
    #[error("the repair was cancelled")]
    Cancelled,
    /// A handle is dead.
    #[error(transparent)]
    Topology(#[from] topo::Error),
    /// Geometry that a fix needs cannot be made.
    #[error(transparent)]
    Geometry(#[from] geom::Error),
    /// The shape cannot be checked.
    #[error(transparent)]
    Check(#[from] check::Error),
    /// An edit that a fix relies on failed.
    #[error(transparent)]
    Edit(#[from] edit::Error),
}
