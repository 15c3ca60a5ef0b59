//! What can go wrong in building and querying topology.

use super::{Kind, Name, Shape};

/// Why a builder call or a query failed. A failed call changes nothing.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The handle was made by another model.
    #[error("{} belongs to another model; bring a shape over with `edit::import`", handle(shape))]
    #[non_exhaustive]
    Foreign {
        /// The shape, or `None` if the handle is an [`Id`](super::Id).
        shape: Option<Shape>,
    },
    /// The handle refers to something that garbage collection has freed.
    #[error(
        "{} was garbage-collected; pass every shape that is still needed to `collect_garbage`",
        handle(shape)
    )]
    #[non_exhaustive]
    Collected {
        /// The shape, or `None` if the handle is an [`Id`](super::Id).
        shape: Option<Shape>,
    },
    /// The shape is not of the kind that was asked for.
    #[error("expected a shape of kind {expected}, but this is {shape}")]
    #[non_exhaustive]
    WrongKind {
        /// The shape.
        shape: Shape,
        /// What it should have been.
        expected: Kind,
    },
    /// The parent's kind does not accept the child's.
    #[error("{child} cannot be a child of this {parent}, which holds {}; a compound holds anything", list(parent.child_kinds()))]
    #[non_exhaustive]
    IllegalChild {
        /// The parent's kind.
        parent: Kind,
        /// The child.
        child: Shape,
    },
    /// The parent has been used as a child, so its children may no longer change.
    #[error(
        "{shape} is frozen, because it has been added to another shape; use `edit` to get a changed copy, \
         or `Builder::thaw` to change it for every shape that holds it"
    )]
    #[non_exhaustive]
    Frozen {
        /// The frozen parent.
        shape: Shape,
    },
    /// The shape would come to hold itself.
    #[error("{shape} would come to hold itself; use a copy of it instead")]
    #[non_exhaustive]
    Cycle {
        /// The shape.
        shape: Shape,
    },
    /// The parent has no child equal to the one given.
    #[error("{parent} has no child equal to {child}: {hint}")]
    #[non_exhaustive]
    NotAChild {
        /// The parent.
        parent: Shape,
        /// What was looked for.
        child: Shape,
        /// How the nearest child differs.
        hint: &'static str,
    },
    /// The shape does not occur in the root, at that location.
    #[error(
        "{shape} is not part of {root} at that location; if it is from before an edit, follow it with that \
         edit's `history().follow_one`, or else take it from this very shape, with `subshapes` or by name"
    )]
    #[non_exhaustive]
    NotASubshape {
        /// What was looked for.
        shape: Shape,
        /// Where it was looked for.
        root: Shape,
    },
    /// The shape that was to be followed through an edit was not part of its input.
    #[error(
        "{shape} was not part of this edit's input at that location; join the histories of several edits with `then`"
    )]
    #[non_exhaustive]
    NotInHistory {
        /// What was to be followed.
        shape: Shape,
    },
    /// The shape that was to be followed through an edit has no successor.
    #[error("{shape} was deleted by the edit, so nothing in the result stands for it")]
    #[non_exhaustive]
    Deleted {
        /// What was to be followed.
        shape: Shape,
    },
    /// The shape that was to be followed through an edit has several successors.
    #[error("{shape} was split into {} shapes by the edit; `History::follow` gives them all", pieces.len())]
    #[non_exhaustive]
    Split {
        /// What was to be followed.
        shape: Shape,
        /// What takes its place.
        pieces: Vec<Shape>,
    },
    /// The shape lacks the geometry that the call needs.
    #[error("{shape} has no {what}")]
    #[non_exhaustive]
    Missing {
        /// The shape.
        shape: Shape,
        /// What it lacks.
        what: &'static str,
    },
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
    /// The wire's edges do not form one chain.
    #[error(
        "the edges of {shape} do not run head to tail in one chain; `make::wire` sorts and orients edges"
    )]
    #[non_exhaustive]
    BrokenChain {
        /// The wire.
        shape: Shape,
    },
    /// The shape has no sub-shape of that name.
    #[error("there is no {name}: {}", numbered(name.kind(), *count))]
    #[non_exhaustive]
    NoSuchName {
        /// The name asked for.
        name: Name,
        /// How many sub-shapes of that kind there are.
        count: usize,
    },
    /// The text is not a sub-shape's name.
    #[error(
        "`{text}` is not a sub-shape's name; write a kind and a number from 1, such as Face3 or Edge12"
    )]
    #[non_exhaustive]
    InvalidName {
        /// The text.
        text: String,
    },
    /// The power of a location cannot be held.
    #[error(
        "this location to the power {exponent} is too large to hold; make a new datum from the matrix instead"
    )]
    #[non_exhaustive]
    LocationTooLarge {
        /// The exponent.
        exponent: i32,
    },
}

impl Error {
    #[cold]
    pub(super) fn no_tolerance(shape: &Shape) -> Self {
        Self::missing(shape, "tolerance: only vertices, edges and faces have one")
    }

    #[cold]
    pub(crate) fn missing(shape: &Shape, what: &'static str) -> Self {
        Self::Missing { shape: shape.clone(), what }
    }
}

fn handle(shape: &Option<Shape>) -> String {
    shape.as_ref().map_or_else(|| "the geometry behind this key".into(), Shape::to_string)
}

fn list(kinds: &[Kind]) -> String {
    let words: Vec<_> = kinds.iter().map(Kind::to_string).collect();
    if words.is_empty() {
        "nothing".into()
    } else {
        format!("only the kind {}", words.join(" or "))
    }
}

fn numbered(kind: Kind, count: usize) -> String {
    match count {
        0 => format!("the shape has no {kind}"),
        1 => format!("the shape has only {}", Name::new(kind, 1)),
        _ => format!("the shape has {} to {}", Name::new(kind, 1), Name::new(kind, count)),
    }
}
