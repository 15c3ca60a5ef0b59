//! What a write left out, or why it failed.

use std::path::{Path, PathBuf};
use std::{fmt, io};

use crate::topo::{self, Name, Shape};

/// What a write did.
#[derive(Debug)]
pub struct Written {
    pub(super) omitted: Vec<Omission>,
    pub(super) dropped_meshes: bool,
}

impl Written {
    /// The sub-shapes that the file does not hold, or not as they are.
    pub fn omitted(&self) -> &[Omission] {
        &self.omitted
    }

    /// Whether faces or edges had meshes beside their exact geometry, which alone was written.
    pub fn dropped_meshes(&self) -> bool {
        self.dropped_meshes
    }
}

/// A sub-shape that STEP cannot hold as it is. It displays as its name and the reason.
#[derive(Clone, Debug)]
pub struct Omission {
    pub(super) shape: Shape,
    pub(super) name: Option<Name>,
    pub(super) reason: String,
}

impl Omission {
    /// The sub-shape, where it is first placed.
    pub fn shape(&self) -> &Shape {
        &self.shape
    }
}

impl fmt::Display for Omission {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.name {
            Some(name) => write!(f, "{name} {}", self.reason),
            None => write!(f, "{} {}", self.shape.kind().title(), self.reason),
        }
    }
}

/// Why a write failed. A file that was to be replaced is then as it was.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum WriteError {
    /// The system failed.
    #[error("{}{error}", path.as_ref().map(|path| format!("{}: ", path.display())).unwrap_or_default())]
    #[non_exhaustive]
    Io {
        /// The file, unless a stream was being written.
        path: Option<PathBuf>,
        /// What the system said.
        error: io::Error,
    },
    /// The progress callback asked to stop.
    #[error("writing was cancelled")]
    Cancelled,
    /// A handle is dead.
    #[error(transparent)]
    Topology(#[from] topo::Error),
    /// A number is NaN or infinite.
    #[error("the shape has a number or a location that is NaN or infinite, which no file can hold")]
    NotFinite,
    /// The shape is empty, or all of it would be left out.
    #[error("the shape has nothing that STEP can hold{}", first.as_ref().map(|first| format!(": {first}")).unwrap_or_default())]
    #[non_exhaustive]
    NothingToWrite {
        /// The first thing that would be left out.
        first: Option<Box<Omission>>,
    },
}

impl WriteError {
    pub(super) fn in_file(self, path: &Path) -> Self {
        match self {
            Self::Io { error, .. } => Self::Io { path: Some(path.into()), error },
            other => other,
        }
    }
}

impl From<io::Error> for WriteError {
    fn from(error: io::Error) -> Self {
        Self::Io { path: None, error }
    }
}

/// Why one sub-shape cannot be written, in words that follow its name.
#[derive(Clone)]
pub(super) struct Refusal(pub String);

impl From<&str> for Refusal {
    fn from(reason: &str) -> Self {
        Self(reason.into())
    }
}

macro_rules! refusals {
    ($($error:ty),*) => {$(
        impl From<$error> for Refusal {
            fn from(error: $error) -> Self {
                Self(format!("cannot be translated: {error}"))
            }
        }
    )*};
}

refusals!(
    topo::Error,
    crate::geom::Error,
    crate::make::Error,
    crate::edit::Error,
    crate::algo::Error
);
