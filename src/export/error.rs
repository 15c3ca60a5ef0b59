//! Why a shape cannot be exported.

use std::io;
use std::path::{Path, PathBuf};

use crate::check;
use crate::topo::{self, Name, Shape};

/// Why a shape cannot be exported or drawn.
#[derive(Debug, thiserror::Error)]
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
    /// A face has no triangulation, or an edge outside every face has no polygon.
    #[error("{name} has no mesh: tessellate the shape first")]
    #[non_exhaustive]
    Unmeshed {
        /// The first such face or, if there is none, edge.
        shape: Shape,
        /// Its name within the shape that was to be written.
        name: Name,
    },
    /// A coordinate does not fit the 32-bit floats that mesh formats hold.
    #[error("a point lies beyond 3.4e38, which a mesh file cannot hold: scale the shape down")]
    #[non_exhaustive]
    CoordinateTooLarge {},
    /// The shape is so far from the origin that 32-bit floats leave none of its triangles.
    #[error(
        "rounding to 32-bit floats moves points by up to {rounding:.3e}, which leaves no triangle: \
         move the shape to the origin, or write OBJ or glTF"
    )]
    #[non_exhaustive]
    LostInRounding {
        /// How far it moves a point at most.
        rounding: f64,
    },
    /// Writing out every placement would take too much room.
    #[error("the shape expands to more than {limit} {what}: export it in parts")]
    #[non_exhaustive]
    TooLarge {
        /// What there is too much of.
        what: &'static str,
        /// How many are allowed.
        limit: usize,
    },
    /// A path's extension names no format that the function writes.
    #[error("{}: the extension must be {expected}", path.display())]
    #[non_exhaustive]
    UnknownExtension {
        /// The path that was given.
        path: PathBuf,
        /// The extensions that would do.
        expected: &'static str,
    },
    /// The system failed. A file that was to be replaced is then as it was.
    #[error("{}{error}", path.as_ref().map_or(String::new(), |path| format!("{}: ", path.display())))]
    #[non_exhaustive]
    Io {
        /// The file, unless a stream was being written.
        path: Option<PathBuf>,
        /// What the system said.
        error: io::Error,
    },
    /// The shape could not be checked for a picture's marks.
    #[error(transparent)]
    Check(#[from] check::Error),
    /// A handle is dead.
    #[error(transparent)]
    Topology(#[from] topo::Error),
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        Self::Io { path: None, error }
    }
}

impl Error {
    pub(super) fn in_file(self, path: &Path) -> Self {
        match self {
            Self::Io { error, .. } => Self::Io { path: Some(path.into()), error },
            other => other,
        }
    }

    pub(super) fn at_most(limit: usize, what: &'static str, count: usize) -> Result<(), Self> {
        if count > limit { Err(Self::TooLarge { what, limit }) } else { Ok(()) }
    }
}
