//! What a file that was read may lead its user to expect, and the shape does not give.

use std::fmt::{self, Write};

/// Something to know about a read that succeeded. It displays as a sentence, with control characters escaped.
///
/// Objects of FreeCAD documents are given by name.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Warning {
    /// Another shape, with a header of its own, follows the one that was read.
    #[error(
        "a second shape follows at byte {byte}, and was left out; split the file there to read it"
    )]
    #[non_exhaustive]
    SecondShape {
        /// Where that header starts, counted as in [`Place::byte`](super::Place::byte).
        byte: usize,
    },
    /// The tables of a shape, with a damaged header or none, come before the shape that was read.
    #[error(
        "the shape at byte {byte} was read, and one before it was left out, since its header is damaged; mend that, or split the file there"
    )]
    #[non_exhaustive]
    SkippedShape {
        /// Where the header of the shape that was read starts, counted as in [`Place::byte`](super::Place::byte).
        byte: usize,
    },
    /// A link leads into another document, which is never opened.
    #[cfg(feature = "freecad")]
    #[error("{} is left out: it links to another document, {}", Escaped(link), Escaped(file))]
    #[non_exhaustive]
    ExternalLink {
        /// The link.
        link: String,
        /// The other document's path, as the link has it.
        file: String,
    },
    /// A link leads to an object or a sub-shape that is not there.
    #[cfg(feature = "freecad")]
    #[error("{} is left out: it links to {}, which is not there", Escaped(link), Escaped(target))]
    #[non_exhaustive]
    BrokenLink {
        /// The link.
        link: String,
        /// What it leads to.
        target: String,
    },
    /// A link scales unequally along the axes, or by zero, which no location can.
    #[cfg(feature = "freecad")]
    #[error(
        "{} is left out where it scales unequally or by zero; make a simple copy of it in FreeCAD",
        Escaped(link)
    )]
    #[non_exhaustive]
    StretchedLink {
        /// The link.
        link: String,
    },
    /// A link scales or mirrors, and so does its location. [`edit::flatten`](crate::edit::flatten) puts that into the
    /// geometry, as OpenCASCADE needs.
    #[cfg(feature = "freecad")]
    #[error(
        "{} has a location that scales or mirrors; flatten the shape to make it valid",
        Escaped(link)
    )]
    #[non_exhaustive]
    ScaledLink {
        /// The link.
        link: String,
    },
    /// The object was loaded in the coordinates of a container that moves it.
    #[cfg(feature = "freecad")]
    #[error(
        "{} is given without the placement of {outer}, which puts it elsewhere; load {outer} to have it where FreeCAD shows it",
        Escaped(object), outer = Escaped(parent)
    )]
    #[non_exhaustive]
    PlacedElsewhere {
        /// What was loaded.
        object: String,
        /// The outermost container around it that has a placement or a scale.
        parent: String,
    },
    /// No object was named, and FreeCAD shows more than the one that was loaded.
    #[cfg(feature = "freecad")]
    #[error(
        "only {} was loaded; the document also shows {}",
        Escaped(loaded), first_few(objects.iter().map(|name| Escaped(name)))
    )]
    #[non_exhaustive]
    OtherObjects {
        /// What was loaded.
        loaded: String,
        /// What was not.
        objects: Vec<String>,
    },
}

/// A name from outside, with its control characters spelt out so that they cannot drive a terminal.
pub(super) struct Escaped<'a>(pub &'a str);

impl fmt::Display for Escaped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|character| match character {
            _ if character.is_control() => write!(f, "\\u{:04x}", u32::from(character)),
            _ => f.write_char(character),
        })
    }
}

/// The first few items between commas, and how many more there are.
#[cfg(feature = "freecad")]
pub(super) fn first_few(mut items: impl Iterator<Item = impl fmt::Display>) -> String {
    const MOST_LISTED: usize = 20;
    let first = Vec::from_iter(items.by_ref().take(MOST_LISTED).map(|item| item.to_string()));
    match items.count() {
        0 => first.join(", "),
        more => format!("{} and {more} more", first.join(", ")),
    }
}
