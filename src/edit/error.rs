//! Why an edit can fail.

use crate::{check, geom, make, measure, topo};

/// Why an edit was refused. The input is as it was.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A handle is dead or not part of the shape, or a rule of the topology would be broken.
    #[error(transparent)]
    Topology(#[from] topo::Error),
    /// The geometry that the edit needs cannot be made.
    #[error(transparent)]
    Geometry(#[from] geom::Error),
    /// A shape that the edit depends on cannot be measured.
    #[error(transparent)]
    Measure(#[from] measure::Error),
    /// A shape that the edit depends on cannot be checked.
    #[error(transparent)]
    Check(#[from] check::Error),
    /// A face or solid that the edit needs cannot be made.
    #[error(transparent)]
    Construction(#[from] make::Error),
    /// The sewing tolerance is no distance.
    #[error("the tolerance is {tolerance}; give a finite distance of zero or more")]
    #[non_exhaustive]
    BadTolerance {
        /// What was given.
        tolerance: f64,
    },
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
    /// A replacement is of a kind that cannot take the old shape's place.
    #[error(
        "{shape} can be replaced only by shapes of the kind {expected}, not by one of the kind {found}"
    )]
    #[non_exhaustive]
    WrongReplacement {
        /// The name of the shape to be replaced.
        shape: String,
        /// Its kind.
        expected: topo::Kind,
        /// The kind of the replacement.
        found: topo::Kind,
    },
    /// A replacement holds, or is in turn replaced by, the shape that it replaces.
    #[error(
        "the replacement of {shape} leads back to {shape} itself; put a copy of it there instead"
    )]
    #[non_exhaustive]
    CircularReplacement {
        /// The name of the shape to be replaced.
        shape: String,
    },
    /// The edit would make a valid shape invalid.
    #[error("the result would be invalid: {cause}")]
    #[non_exhaustive]
    WouldBeInvalid {
        /// What `check` finds in the changed part.
        cause: String,
    },
    /// The scaled shape would be no larger than its tolerances.
    #[error(
        "the shape would be {size:.1e} across, which vanishes in the least tolerance, 1e-7; use a larger scale"
    )]
    #[non_exhaustive]
    TooSmall {
        /// The diagonal of the scaled shape.
        size: f64,
    },
    /// The shapes around a vertex cannot follow it.
    #[error("cannot move the vertices: {shape} {reason}")]
    #[non_exhaustive]
    CannotMove {
        /// The name of the shape that stands in the way.
        shape: String,
        /// Why it does.
        reason: String,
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
