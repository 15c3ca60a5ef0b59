//! Why a STEP file, or a part of it, could not be read.

use std::path::{Path, PathBuf};
use std::{fmt, io};

use crate::brep::{Excess, Line};
use crate::{check, edit, geom, make, measure, repair, topo};

/// What could not be read, and where. It is the error of a read that fails, which leaves the model as it was, and
/// also an entry of [`Loaded::omitted`](super::Loaded::omitted).
///
/// ```
/// use brepwright::{step, topo::Model};
///
/// let text = b"ISO-10303-21;\nHEADER;\nENDSEC;\nDATA;\n#7=CARTESIAN_POINT('',(0.,0.;\n";
/// let error = step::read_bytes(&mut Model::new(), text).unwrap_err();
/// assert_eq!(error.to_string(), "line 5, in #7: expected `,` or `)`, found `;`");
/// ```
#[derive(Debug)]
pub struct ReadError(Box<Details>);

#[derive(Debug)]
struct Details {
    path: Option<PathBuf>,
    /// The offset in the text without its line ends, from which `line` is found when the read is over.
    offset: Option<usize>,
    line: Option<Line>,
    entity: Option<u64>,
    entity_type: Option<String>,
    /// The face or body that is lost by it.
    loss: Option<u64>,
    problem: Problem,
}

pub(super) type Result<T, E = ReadError> = std::result::Result<T, E>;

impl ReadError {
    pub(super) fn new(problem: Problem) -> Self {
        let (path, offset, line, entity, entity_type, loss) = Default::default();
        Self(Box::new(Details { path, offset, line, entity, entity_type, loss, problem }))
    }

    /// Gives the error a place, unless it has one.
    pub(super) fn at(mut self, offset: usize, entity: Option<u64>, kind: Option<&str>) -> Self {
        if self.0.offset.is_none() {
            (self.0.offset, self.0.entity) = (Some(offset), entity);
            self.0.entity_type = kind.map(str::to_owned);
        }
        self
    }

    /// Says which face or body cannot be made for it, unless that is known.
    pub(super) fn within(mut self, entity: u64) -> Self {
        if !self.is_fatal() {
            self.0.loss.get_or_insert(entity);
        }
        self
    }

    pub(super) fn offset(&self) -> Option<usize> {
        self.0.offset
    }

    pub(super) fn set_line(&mut self, line: Line) {
        self.0.line = Some(line);
    }

    pub(super) fn in_file(mut self, path: &Path) -> Self {
        self.0.path = Some(path.into());
        self
    }

    /// Whether it ends the read, where other errors cost only the face, body or instance that they are in.
    pub(super) fn is_fatal(&self) -> bool {
        matches!(self.problem(), Problem::Cancelled | Problem::LimitExceeded { .. })
    }

    /// The file, unless a stream or bytes were being read.
    pub fn path(&self) -> Option<&Path> {
        self.0.path.as_deref()
    }

    /// What is wrong.
    pub fn problem(&self) -> &Problem {
        &self.0.problem
    }

    /// The number of the entity, which the file writes after `#`.
    pub fn entity(&self) -> Option<u64> {
        self.0.entity
    }

    /// The line, from 1, unless the problem concerns the file as a whole.
    pub fn line(&self) -> Option<usize> {
        self.0.line.as_ref().map(|line| line.number)
    }

    /// That line in printable ASCII, shortened if it is long, and the index in it of the offending character.
    pub fn excerpt(&self) -> Option<(&str, usize)> {
        self.0.line.as_ref().map(|line| (line.excerpt.as_str(), line.column))
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(path) = self.path() {
            write!(f, "{}: ", path.display())?;
        }
        let entity = self.entity().map(|number| match &self.0.entity_type {
            Some(kind) => format!("in #{number} ({kind})"),
            None => format!("in #{number}"),
        });
        let place: Vec<_> =
            self.line().map(|line| format!("line {line}")).into_iter().chain(entity).collect();
        if !place.is_empty() {
            write!(f, "{}: ", place.join(", "))?;
        }
        self.problem().fmt(f)?;
        match self.0.loss.filter(|&loss| Some(loss) != self.entity()) {
            Some(loss) => write!(f, "; #{loss} depends on it"),
            None => Ok(()),
        }
    }
}

impl std::error::Error for ReadError {}

/// What is wrong with a STEP file, or with one of its entities.
///
/// Fields that hold words are meant for people, and their wording may change; `limit` is the exception.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Problem {
    /// The system failed.
    #[error(transparent)]
    Io(io::Error),
    /// The progress callback asked to stop.
    #[error("reading was cancelled")]
    Cancelled,
    /// The file does not start as a STEP file does.
    #[error("this is not a STEP file: it does not start with `ISO-10303-21;`")]
    NoHeader,
    /// The file ends too soon.
    #[error("the file is cut off: expected {expected}, found the end of the file")]
    #[non_exhaustive]
    CutOff {
        /// What should have come next.
        expected: &'static str,
    },
    /// A token, an attribute or the entity that it refers to is not of the right kind.
    #[error("expected {expected}, found {found}")]
    #[non_exhaustive]
    Unexpected {
        /// What should be there.
        expected: &'static str,
        /// What is there.
        found: String,
    },
    /// A reference leads to no entity.
    #[error("it refers to #{entity}, which is not in the file")]
    #[non_exhaustive]
    Dangling {
        /// The reference.
        entity: u64,
    },
    /// A reference leads to a number that several entities have.
    #[error("it refers to #{entity}, which the file defines more than once")]
    #[non_exhaustive]
    Ambiguous {
        /// The reference.
        entity: u64,
    },
    /// An entity is defined by itself, or an assembly holds itself.
    #[error("circular reference: it is a part of its own definition")]
    Circular,
    /// The shape is kept in another file.
    #[error("its shape is in the file `{file}`, and references to other files are not followed")]
    #[non_exhaustive]
    External {
        /// That file, as this one names it.
        file: String,
    },
    /// The entity has no counterpart among shapes.
    #[error("{reason}")]
    #[non_exhaustive]
    Unsupported {
        /// Why not.
        reason: &'static str,
    },
    /// The numbers of an entity make no curve, surface or placement.
    #[error("invalid geometry: {0}")]
    Geometry(geom::Error),
    /// The entity gives no valid shape, even with repair.
    #[error("it gives no valid shape: {reason}")]
    #[non_exhaustive]
    Invalid {
        /// What is wrong with the shape.
        reason: String,
    },
    /// The file asks for more than its [`Limits`](crate::brep::Limits) allow.
    #[error("{}", Excess { what, limit, allowed: *allowed })]
    #[non_exhaustive]
    LimitExceeded {
        /// What there is too much of.
        what: &'static str,
        /// The name of the method of `Limits` that sets the limit, such as `shape_depth`.
        limit: &'static str,
        /// The limit.
        allowed: u64,
    },
    /// The file, or the product that was chosen, has no shape.
    #[error("there is no solid, surface or curve to read; the file's schema is `{schema}`")]
    #[non_exhaustive]
    NoShape {
        /// The schema that the header names.
        schema: String,
    },
    /// The name that was asked for is not that of exactly one product.
    #[error("`{wanted}` does not name one product; choose one of {}", choices.join(", "))]
    #[non_exhaustive]
    ChooseObject {
        /// The name that was asked for.
        wanted: String,
        /// The products that it might mean, or else all of them, each with its entity's number.
        choices: Vec<String>,
    },
}

impl From<Problem> for ReadError {
    fn from(problem: Problem) -> Self {
        Self::new(problem)
    }
}

impl From<io::Error> for ReadError {
    fn from(error: io::Error) -> Self {
        Self::new(Problem::Io(error))
    }
}

/// What a step of the translation can fail with, before it is known which entity is to blame.
pub(super) trait Cause {
    fn into_error(self) -> ReadError;
}

impl Cause for ReadError {
    fn into_error(self) -> ReadError {
        self
    }
}

impl Cause for Problem {
    fn into_error(self) -> ReadError {
        self.into()
    }
}

impl Cause for geom::Error {
    fn into_error(self) -> ReadError {
        Problem::Geometry(self).into()
    }
}

impl Cause for Excess {
    fn into_error(self) -> ReadError {
        let Self { what, limit, allowed } = self;
        Problem::LimitExceeded { what, limit, allowed }.into()
    }
}

macro_rules! invalid {
    ($($error:ty),*) => {$(
        impl Cause for $error {
            fn into_error(self) -> ReadError {
                Problem::Invalid { reason: self.to_string() }.into()
            }
        }
    )*};
}

invalid!(&str, topo::Error, make::Error, measure::Error, check::Error, edit::Error, repair::Error);
