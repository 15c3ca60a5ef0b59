//! Why a shape could not be measured.

use crate::algo;
use crate::topo::{self, Edge, Face, Model, Name, Shape};

/// Why a shape could not be measured.
///
/// A culprit that is placed many times is given where it is first placed. It has its name within the measured shape,
/// unless that expands to more than 100 million uses.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An edge, face or solid reaches to infinity, or is so large or winds round so often that its size cannot be
    /// found.
    #[error(
        "{} is unbounded, or too large to measure: trim it, or measure the other parts",
        label(name, shape)
    )]
    #[non_exhaustive]
    Unbounded {
        /// The sub-shape; or the measured shape itself, if only the sum of its parts is too large.
        shape: Shape,
        /// Its name.
        name: Option<Name>,
    },
    /// An edge of a curved face has no pcurve, so the face's region is unknown.
    #[error(
        "{} has no pcurve on the curved {}, so the face's region is unknown: give it one with `Builder::set_pcurve`",
        label(edge_name, edge),
        label(face_name, face)
    )]
    #[non_exhaustive]
    MissingPcurve {
        /// The edge.
        edge: Edge,
        /// The edge's name.
        edge_name: Option<Name>,
        /// The face that it bounds.
        face: Face,
        /// The face's name.
        face_name: Option<Name>,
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
    /// A handle is dead, or a query failed.
    #[error(transparent)]
    Topology(#[from] topo::Error),
}

impl From<algo::Error> for Error {
    fn from(error: algo::Error) -> Self {
        match error {
            algo::Error::MissingPcurve { edge, face } => {
                Self::MissingPcurve { edge, edge_name: None, face, face_name: None }
            }
            algo::Error::Topology(error) => Self::Topology(error),
        }
    }
}

fn label(name: &Option<Name>, shape: &Shape) -> String {
    name.map_or_else(|| shape.to_string(), |name| name.to_string())
}

impl Error {
    pub(super) fn unbounded(shape: Shape) -> Self {
        Self::Unbounded { shape, name: None }
    }

    /// Places and names the culprits, which are found as bare TShapes, within `root`.
    #[cold]
    pub(super) fn within(self, model: &Model, root: &Shape) -> Self {
        let Ok(Some(names)) = model.names_within_reason(root) else { return self };
        let firsts = names.of_first_placements();
        let name = |culprit: &Shape| firsts.get(&culprit.key()).copied();
        let placed = |culprit: &Shape| names.shape(name(culprit)?).ok();
        match self {
            Self::Unbounded { shape, .. } => {
                Self::Unbounded { name: name(&shape), shape: placed(&shape).unwrap_or(shape) }
            }
            Self::MissingPcurve { edge, face, .. } => Self::MissingPcurve {
                edge_name: name(&edge),
                face_name: name(&face),
                edge: placed(&edge).and_then(|shape| shape.cast().ok()).unwrap_or(edge),
                face: placed(&face).and_then(|shape| shape.cast().ok()).unwrap_or(face),
            },
            other => other,
        }
    }
}

/// For callers to whom an unbounded shape is no error, but has no size.
pub(crate) fn if_bounded<T>(size: Result<T, Error>) -> Result<Option<T>, Error> {
    match size {
        Err(Error::Unbounded { .. }) => Ok(None),
        other => other.map(Some),
    }
}
