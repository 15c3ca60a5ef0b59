//! Why a file could not be read or written.

use std::{fmt, io};

use super::Section;
use crate::geom;
use crate::topo::{self, Kind};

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
pub struct ReadError(Box<(Problem, Option<Place>)>);

impl ReadError {
    pub(super) fn at(problem: Problem, place: Place) -> Self {
        Self(Box::new((problem, Some(place))))
    }

    /// What is wrong.
    pub fn problem(&self) -> &Problem {
        &self.0.0
    }

    /// Where it is, unless it concerns the file as a whole.
    pub fn place(&self) -> Option<&Place> {
        self.0.1.as_ref()
    }

    /// Whether a [lenient](super::ReadOptions::lenient) read would drop the offending record and go on.
    pub fn is_droppable(&self) -> bool {
        let section = self.place().map(Place::section);
        section != Some(Section::Locations)
            && match self.problem() {
                Problem::InvalidGeometry(error) => *error != geom::Error::TooDeep,
                Problem::OutOfRange { table, .. } => *table != Section::TShapes,
                other => matches!(other, Problem::UsesInvalid { .. }),
            }
    }
}

impl From<Problem> for ReadError {
    fn from(problem: Problem) -> Self {
        Self(Box::new((problem, None)))
    }
}

impl From<io::Error> for ReadError {
    fn from(error: io::Error) -> Self {
        Problem::Io(error).into()
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(place) = self.place() {
            write!(f, "{place}: ")?;
        }
        self.problem().fmt(f)
    }
}

impl std::error::Error for ReadError {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        self.problem().source()
    }
}

/// A place in a file, or in the member of a FreeCAD document that was read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Place {
    pub(super) byte: usize,
    pub(super) section: Section,
    pub(super) record: Option<usize>,
    pub(super) line: Option<Line>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Line {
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

/// What is wrong with a file.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message says what its variant and fields mean")]
pub enum Problem {
    #[error("{0}")]
    Io(#[source] io::Error),
    #[error("reading was cancelled")]
    Cancelled,
    #[error("the file is empty")]
    Empty,
    #[error("this is not a .brep file: no line of it is a header such as `CASCADE Topology V1`")]
    NoHeader,
    #[error("this is {what}, not a .brep file; {advice}")]
    #[non_exhaustive]
    OtherFormat { what: &'static str, advice: &'static str },
    #[error(
        "this is a Git LFS pointer, not the file that it stands for; fetch that with `git lfs pull`"
    )]
    LfsPointer,
    #[error("unknown version V{version}; expected text V1 to V3 or binary V1 to V4")]
    #[non_exhaustive]
    UnknownVersion { version: String },
    #[error(
        "this binary file was damaged by line-end conversion; copy it again in binary mode, \
         and in Git mark it `binary` in .gitattributes"
    )]
    ConvertedLineEnds,
    #[error("the file is cut off: expected {expected}, found the end of the file")]
    #[non_exhaustive]
    CutOff { expected: &'static str },
    #[error(
        "expected {count} items, but only {bytes_left} bytes are left; the file is cut off or the count is false"
    )]
    #[non_exhaustive]
    CountBeyondEnd { count: usize, bytes_left: usize },
    #[error("expected {expected}, found {found}")]
    #[non_exhaustive]
    Unexpected { expected: &'static str, found: String },
    #[error("expected a finite number, found {}", if value.is_nan() { "NaN" } else { "infinity" })]
    #[non_exhaustive]
    NotFinite { value: f64 },
    #[error("reference out of range: expected {}, found {number}", numbers_of(*table, *count))]
    #[non_exhaustive]
    OutOfRange { table: Section, number: i32, count: usize },
    #[error("this edge refers to a polygon, but the file was written without any")]
    PolygonLeftOut,
    #[error("this uses record {number} of {table}, which is invalid")]
    #[non_exhaustive]
    UsesInvalid { table: Section, number: i32 },
    #[error("shape {number} holds itself; expected a child that comes earlier in the file")]
    #[non_exhaustive]
    HoldsItself { number: i32 },
    #[error(
        "shape {parent} holds shape {child}, which comes after it, as when a shape holds itself through others; \
         expected a child that comes earlier in the file"
    )]
    #[non_exhaustive]
    ChildAfterParent { parent: i32, child: i32 },
    #[error("illegal child: a shape of kind {parent} cannot hold one of kind {child}")]
    #[non_exhaustive]
    IllegalChild { parent: Kind, child: Kind },
    #[error("invalid geometry: {0}")]
    InvalidGeometry(#[source] geom::Error),
    #[error(
        "{what} exceeds the limit of {allowed}; raise the limit `{limit}` if the file is trusted"
    )]
    #[non_exhaustive]
    LimitExceeded { what: &'static str, limit: &'static str, allowed: u64 },
    #[error("a location cannot be held: {0}")]
    Location(#[source] topo::Error),
    #[error("the file holds the null shape, which is no shape at all")]
    NullShape,
    #[cfg(feature = "freecad")]
    #[error("this FreeCAD document is damaged or cut off: {cause}")]
    #[non_exhaustive]
    DamagedDocument { cause: String },
    #[cfg(feature = "freecad")]
    #[error("{}", invitation(wanted.as_deref(), choices))]
    #[non_exhaustive]
    ChooseObject { wanted: Option<String>, choices: Vec<super::FreecadObject> },
}

#[cfg(feature = "freecad")]
fn invitation(wanted: Option<&str>, choices: &[super::FreecadObject]) -> String {
    let list = choices.iter().map(ToString::to_string).collect::<Vec<_>>().join(", ");
    match wanted {
        _ if choices.is_empty() => "no object has a shape in this FreeCAD document".into(),
        Some(name) => {
            format!("`{name}` does not name one object with a shape; choose one of {list}")
        }
        None => format!("{} objects have a shape; choose one of {list}", choices.len()),
    }
}

fn numbers_of(table: Section, count: usize) -> String {
    match count {
        0 => format!("no reference to {table}, which is empty"),
        _ => format!("a number from 1 to {count} in {table}"),
    }
}

/// Why a write failed. A file that was to be replaced is then as it was.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message says what its variant and fields mean")]
pub enum WriteError {
    #[error("{0}")]
    Io(#[from] io::Error),
    #[error("writing was cancelled")]
    Cancelled,
    #[error(transparent)]
    Topology(#[from] topo::Error),
    #[error("{shape} has a number or a location that is NaN or infinite, which no file can hold")]
    #[non_exhaustive]
    NotFinite { shape: topo::Shape },
}
