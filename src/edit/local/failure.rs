//! Why one attempt at a local operation came to nothing.

use glam::DVec3;

use crate::edit::Error;
use crate::topo::{Names, Shape};
use crate::{algo, check, geom, measure, topo};

/// A cause in words, with a `{}` for each of the shapes, whose names only the caller knows.
#[derive(Clone, Debug)]
pub(in crate::edit) struct Failure {
    problem: String,
    pub shapes: Vec<Shape>,
    /// Where the faces, though sound, crossed others.
    pub crossing: Option<DVec3>,
}

impl Failure {
    pub fn new<const N: usize>(problem: impl Into<String>, shapes: [&Shape; N]) -> Self {
        Self { problem: problem.into(), shapes: shapes.map(Shape::clone).into(), crossing: None }
    }

    pub fn interference(faces: [&Shape; 2], place: DVec3) -> Self {
        Self { crossing: Some(place), ..Self::new("{} would pass through {}", faces) }
    }

    pub fn describe(&self, names: &Names) -> String {
        let name = |shape: &Shape| {
            names
                .name(shape)
                .map_or_else(|| format!("a new {}", shape.kind()), |name| name.to_string())
        };
        let mut names = self.shapes.iter().map(name);
        let mut parts = self.problem.split("{}");
        let first = parts.next().unwrap_or_default().to_owned();
        parts.fold(first, |text, part| text + &names.next().unwrap_or_default() + part)
    }
}

/// Another attempt may get past a failure, but not past an error.
#[derive(Debug)]
pub(in crate::edit) enum Stop {
    Failed(Failure),
    Error(Error),
}

pub(in crate::edit) type Attempt<T> = Result<T, Stop>;

impl Stop {
    pub fn failure(self) -> Result<Failure, Error> {
        match self {
            Self::Failed(failure) => Ok(failure),
            Self::Error(error) => Err(error),
        }
    }
}

impl From<Failure> for Stop {
    fn from(failure: Failure) -> Self {
        Self::Failed(failure)
    }
}

/// Geometry that cannot be made or measured rules out only the attempt that asked for it.
macro_rules! failures {
    ($($source:ty),*) => {$(
        impl From<$source> for Stop {
            fn from(error: $source) -> Self {
                Failure::new(error.to_string(), []).into()
            }
        }
    )*};
}

macro_rules! errors {
    ($($source:ty),*) => {$(
        impl From<$source> for Stop {
            fn from(error: $source) -> Self {
                Self::Error(error.into())
            }
        }
    )*};
}

failures!(geom::Error, algo::Error, measure::Error);
errors!(Error, topo::Error, check::Error);
