//! Why an edit can fail.

use crate::topo::{Model, Name, Shape};
use crate::{algo, check, geom, make, measure, topo};

/// Why an edit was refused. The input is as it was.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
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
    Make(#[from] make::Error),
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
    /// The neighbours of the removed faces cannot be made to meet.
    #[error(
        "cannot heal: {name} would be left open along {edge_name} without {}, because {problem}; remove the whole \
         feature, or remove without healing and cap the opening",
        listed(faces)
    )]
    #[non_exhaustive]
    CannotHeal {
        /// The removed faces whose opening stays, by their names in the input.
        faces: Box<[Name]>,
        /// Why it does, in words.
        problem: Box<str>,
        /// A face beside the opening.
        shape: Shape,
        /// Its name in the input.
        name: Name,
        /// An edge of the opening.
        edge: Shape,
        /// Its name in the input.
        edge_name: Name,
    },
    /// A replacement is of a kind that cannot take the old shape's place.
    #[error(
        "{} can be replaced only by shapes of the kind {}, not by one of the kind {}",
        called(shape, name), shape.kind(), replacement.kind()
    )]
    #[non_exhaustive]
    WrongReplacement {
        /// The shape to be replaced.
        shape: Shape,
        /// Its name in the input, unless it is only part of another replacement.
        name: Option<Name>,
        /// The replacement, or the part of it that does not fit.
        replacement: Shape,
    },
    /// A replacement holds, or is in turn replaced by, the shape that it replaces.
    #[error(
        "the replacement of {old} leads back to {old} itself; put a copy of it there instead",
        old = called(shape, name)
    )]
    #[non_exhaustive]
    CircularReplacement {
        /// The shape to be replaced.
        shape: Shape,
        /// Its name in the input, unless it is only part of another replacement.
        name: Option<Name>,
    },
    /// The edit would make a valid shape invalid.
    #[error("the result would be invalid: {finding}")]
    #[non_exhaustive]
    WouldBeInvalid {
        /// The first error that `check` finds in the changed part of the result.
        finding: Box<check::Finding>,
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
    #[error("cannot move the vertices: {name} {problem}")]
    #[non_exhaustive]
    CannotMove {
        /// The shape that stands in the way.
        shape: Shape,
        /// Its name in the input.
        name: Name,
        /// Why it does, in words.
        problem: String,
    },
    /// The faces around those that are moved cannot follow them.
    #[error("cannot move {}: {problem}", listed(faces))]
    #[non_exhaustive]
    CannotMoveFaces {
        /// The faces that were to move, by their names in the input.
        faces: Vec<Name>,
        /// The shapes that stand in the way.
        shapes: Vec<Shape>,
        /// Why they do, in words.
        problem: String,
    },
    /// The progress callback asked to stop.
    #[error("the edit was cancelled")]
    Cancelled,
    /// A hole, pocket, boss or imprint does not fit there.
    #[error("cannot place the profile: {name} {problem}")]
    #[non_exhaustive]
    CannotPlace {
        /// The edge or face that is at fault.
        shape: Shape,
        /// Its name in the input.
        name: Name,
        /// Why, in words.
        problem: String,
    },
    /// The edge or face cannot be split there.
    #[error("cannot split {name}: {problem}")]
    #[non_exhaustive]
    CannotSplit {
        /// The edge or face.
        shape: Shape,
        /// Its name in the input.
        name: Name,
        /// Why not, in words.
        problem: String,
    },
}

impl Error {
    pub(super) fn require_tolerance(value: f64) -> Result<f64, Self> {
        let refusal =
            Self::InvalidArgument { argument: "tolerance", rule: "finite and not negative", value };
        if value >= 0.0 && value.is_finite() { Ok(value) } else { Err(refusal) }
    }

    /// The refusal of a feature because of a sub-shape of `root`.
    pub(super) fn cannot_place(
        model: &Model,
        root: &Shape,
        shape: &Shape,
        problem: String,
    ) -> Self {
        let refusal = |name| Self::CannotPlace { shape: shape.clone(), name, problem };
        model.name_in(root, shape).map_or_else(Self::from, refusal)
    }

    /// The refusal to split a sub-shape of `root`.
    pub(super) fn cannot_split(
        model: &Model,
        root: &Shape,
        shape: &Shape,
        problem: String,
    ) -> Self {
        match model.name_in(root, shape) {
            Ok(name) => Self::CannotSplit { shape: shape.clone(), name, problem },
            Err(error) => error.into(),
        }
    }
}

/// The first few names, and how many more there are.
fn listed(names: &[Name]) -> String {
    const MOST: usize = 8;
    let first = Vec::from_iter(names.iter().take(MOST).map(Name::to_string)).join(", ");
    if names.len() > MOST { format!("{first} and {} more", names.len() - MOST) } else { first }
}

fn called(shape: &Shape, name: &Option<Name>) -> String {
    name.map_or_else(|| shape.to_string(), |name| name.to_string())
}

impl From<algo::Error> for Error {
    fn from(error: algo::Error) -> Self {
        Self::Measure(error.into())
    }
}
