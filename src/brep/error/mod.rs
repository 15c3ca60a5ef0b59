//! Why a file could not be read or written.

mod problem;

use std::path::{Path, PathBuf};
use std::{fmt, io};

pub use problem::Problem;

use super::Section;
use super::warning::Escaped;
use crate::{geom, topo};

/// Why a read failed, and where. The model is then as it was.
///
/// ```
/// use brepwright::{brep, topo::Model};
///
/// let text = b"CASCADE Topology V1, (c) Matra-Datavision\nLocations 0\nCurve2ds 1\n1 0 0 one 0\n";
/// let error = brep::read_bytes(&mut Model::new(), text).unwrap_err();
/// assert_eq!(error.to_string(), "line 4, in record 1 of Curve2ds: expected a number, found `one`");
/// ```
#[derive(Debug)]
pub struct ReadError(Box<Details>);

#[derive(Debug)]
struct Details {
    path: Option<PathBuf>,
    /// Which of the objects that make up the shape of a FreeCAD document.
    object: Option<String>,
    place: Option<Place>,
    problem: Problem,
}

impl ReadError {
    /// A problem with the file as a whole.
    pub(super) fn new(problem: Problem) -> Self {
        Self(Box::new(Details { path: None, object: None, place: None, problem }))
    }

    pub(super) fn at(problem: Problem, place: Place) -> Self {
        Self(Box::new(Details { path: None, object: None, place: Some(place), problem }))
    }

    pub(super) fn in_file(mut self, path: Option<&Path>) -> Self {
        self.0.path = path.map(Path::to_owned);
        self
    }

    #[cfg(feature = "freecad")]
    pub(super) fn in_object(mut self, name: &str) -> Self {
        self.0.object = Some(name.into());
        self
    }

    /// The file, unless a stream or bytes were being read.
    pub fn path(&self) -> Option<&Path> {
        self.0.path.as_deref()
    }

    /// What is wrong.
    pub fn problem(&self) -> &Problem {
        &self.0.problem
    }

    /// Where it is, unless it concerns the file as a whole.
    pub fn place(&self) -> Option<&Place> {
        self.0.place.as_ref()
    }

    /// Whether a [lenient](super::ReadOptions::lenient) read would drop the offending record and go on.
    pub fn is_droppable(&self) -> bool {
        let section = self.place().map(Place::section);
        section != Some(Section::Locations)
            && match self.problem() {
                Problem::Geometry(error) => *error != geom::Error::TooDeep,
                Problem::OutOfRange { table, .. } => *table != Section::TShapes,
                other => matches!(other, Problem::UsesInvalid { .. }),
            }
    }
}

impl From<io::Error> for ReadError {
    fn from(error: io::Error) -> Self {
        Self::new(Problem::Io(error))
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&heading(self.path()))?;
        if let Some(object) = &self.0.object {
            write!(f, "object {}: ", Escaped(object))?;
        }
        if let Some(place) = self.place() {
            write!(f, "{place}: ")?;
        }
        self.problem().fmt(f)
    }
}

impl std::error::Error for ReadError {}

/// A place in a file, or in the member of a FreeCAD document that was read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Place {
    pub(super) byte: usize,
    pub(super) section: Section,
    pub(super) record: Option<usize>,
    pub(super) line: Option<Line>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Line {
    pub number: usize,
    pub excerpt: String,
    pub column: usize,
}

impl Place {
    /// How many bytes come before it; in UTF-16 or UTF-32, how many code units.
    pub fn byte(&self) -> usize {
        self.byte
    }

    /// The line of a text file, from 1.
    pub fn line(&self) -> Option<usize> {
        self.line.as_ref().map(|line| line.number)
    }

    /// That line in printable ASCII, shortened if it is long, and the index in it of the offending character.
    pub fn excerpt(&self) -> Option<(&str, usize)> {
        self.line.as_ref().map(|line| (line.excerpt.as_str(), line.column))
    }

    /// The part of the file.
    pub fn section(&self) -> Section {
        self.section
    }

    /// Which of the section's records, from 1 in the order of the file.
    pub fn record(&self) -> Option<usize> {
        self.record
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line() {
            Some(line) => write!(f, "line {line}, in ")?,
            None => write!(f, "byte {}, in ", self.byte)?,
        }
        if let Some(record) = self.record {
            write!(f, "record {record} of ")?;
        }
        self.section.fmt(f)
    }
}

/// Why a write failed. A file that was to be replaced is then as it was.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum WriteError {
    /// The system failed.
    #[error("{}{error}", heading(path.as_deref()))]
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
    #[error("{shape} has a number or a location that is NaN or infinite, which no file can hold")]
    #[non_exhaustive]
    NotFinite {
        /// The shape that has it.
        shape: topo::Shape,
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

/// What goes before a message about a file.
fn heading(path: Option<&Path>) -> String {
    path.map(|path| format!("{}: ", Escaped(&path.to_string_lossy()))).unwrap_or_default()
}
