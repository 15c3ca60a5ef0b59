//! Each thing that can be wrong with a file.

use std::io;

use crate::brep::Section;
use crate::geom;
use crate::topo::Kind;

/// What is wrong with a file.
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
    /// There is nothing in the file.
    #[error("the file is empty")]
    Empty,
    /// No line gives the version.
    #[error("this is not a .brep file: no line of it is a header such as `CASCADE Topology V1`")]
    NoHeader,
    /// The file is in another format, which was recognised.
    #[error("this is {what}, not a .brep file; {advice}")]
    #[non_exhaustive]
    OtherFormat {
        /// That format.
        what: &'static str,
        /// What to do about it.
        advice: &'static str,
    },
    /// The file only stands for one that Git LFS keeps.
    #[error(
        "this is a Git LFS pointer, not the file that it stands for; fetch that with `git lfs pull`"
    )]
    LfsPointer,
    /// The header gives a version that does not exist.
    #[error("unknown version V{version}; expected text V1 to V3 or binary V1 to V4")]
    #[non_exhaustive]
    UnknownVersion {
        /// What follows the `V`.
        version: String,
    },
    /// A binary file has been copied as text.
    #[error(
        "this binary file was damaged by line-end conversion; copy it again in binary mode, \
         and in Git mark it `binary` in .gitattributes"
    )]
    ConvertedLineEnds,
    /// The file ends too soon.
    #[error("the file is cut off: expected {expected}, found the end of the file")]
    #[non_exhaustive]
    CutOff {
        /// What should have come next.
        expected: &'static str,
    },
    /// A count promises more than the rest of the file can hold.
    #[error(
        "expected {count} items, but only {bytes_left} bytes are left; the file is cut off or the count is false"
    )]
    #[non_exhaustive]
    CountBeyondEnd {
        /// How many items it promises.
        count: usize,
        /// How much of the file follows it.
        bytes_left: usize,
    },
    /// Something else stands where a number or keyword should.
    #[error("expected {expected}, found {found}")]
    #[non_exhaustive]
    Unexpected {
        /// What should be there.
        expected: &'static str,
        /// What is there.
        found: String,
    },
    /// A number is NaN or infinite.
    #[error("expected a finite number, found {}", if value.is_nan() { "NaN" } else { "infinity" })]
    #[non_exhaustive]
    NotFinite {
        /// The number.
        value: f64,
    },
    /// A reference leads to no record.
    #[error("reference out of range: expected {}, found {number}", numbers_of(*table, *count))]
    #[non_exhaustive]
    OutOfRange {
        /// The table that it refers to.
        table: Section,
        /// The reference, as the file has it.
        number: i32,
        /// How many records that table has.
        count: usize,
    },
    /// An edge refers to a polygon in a file that was written without any. It is dropped even by a strict read.
    #[error("this edge refers to a polygon, but the file was written without any")]
    PolygonLeftOut,
    /// A record uses one that a lenient read has dropped.
    #[error("this uses record {number} of {table}, which is invalid")]
    #[non_exhaustive]
    UsesInvalid {
        /// The table of the dropped record.
        table: Section,
        /// Its number there, from 1.
        number: i32,
    },
    /// A shape is its own child.
    #[error("shape {number} holds itself; expected a child that comes earlier in the file")]
    #[non_exhaustive]
    HoldsItself {
        /// Its number, as references in the file give it.
        number: i32,
    },
    /// A shape holds one that is defined only after it.
    #[error(
        "shape {parent} holds shape {child}, which comes after it, as when a shape holds itself through others; \
         expected a child that comes earlier in the file"
    )]
    #[non_exhaustive]
    ChildAfterParent {
        /// The holder's number, as references in the file give it.
        parent: i32,
        /// The child's.
        child: i32,
    },
    /// A shape holds one of a kind that it cannot.
    #[error("illegal child: a shape of kind {parent} cannot hold one of kind {child}")]
    #[non_exhaustive]
    IllegalChild {
        /// The holder's kind.
        parent: Kind,
        /// The child's kind.
        child: Kind,
    },
    /// The numbers of a record make no curve, surface, mesh or location.
    #[error("invalid geometry: {0}")]
    Geometry(geom::Error),
    /// The file asks for more than its [`Limits`](crate::brep::Limits) allow.
    #[error("{}", crate::brep::Excess { what, limit, allowed: *allowed })]
    #[non_exhaustive]
    LimitExceeded {
        /// What there is too much of.
        what: &'static str,
        /// The name of the method of `Limits` that sets the limit, such as `shape_depth`.
        limit: &'static str,
        /// The limit.
        allowed: u64,
    },
    /// A location is raised to a power that cannot be held.
    #[error("a location to the power {exponent} is too large to hold")]
    #[non_exhaustive]
    LocationTooLarge {
        /// The exponent.
        exponent: i32,
    },
    /// The file was read, but holds no shape.
    #[error("the file holds the null shape, which is no shape at all")]
    NullShape,
    /// A FreeCAD document cannot be unpacked, or its list of objects not be parsed.
    #[cfg(feature = "freecad")]
    #[error("this FreeCAD document is damaged or cut off: {cause}")]
    #[non_exhaustive]
    DamagedDocument {
        /// Why not.
        cause: String,
    },
    /// It is not clear which object of a FreeCAD document to load.
    #[cfg(feature = "freecad")]
    #[error("{}", invitation(wanted.as_deref(), choices))]
    #[non_exhaustive]
    ChooseObject {
        /// The name or label that was asked for.
        wanted: Option<String>,
        /// The objects that have a shape.
        choices: Vec<crate::brep::FreecadObject>,
    },
    /// Nothing is left of the chosen object of a FreeCAD document, for this reason.
    #[cfg(feature = "freecad")]
    #[error("there is no shape to load; {0}")]
    Unavailable(crate::brep::Warning),
}

#[cfg(feature = "freecad")]
fn invitation(wanted: Option<&str>, choices: &[crate::brep::FreecadObject]) -> String {
    let (top_level, inner): (Vec<_>, _) = choices.iter().partition(|object| object.is_top_level());
    let list = crate::brep::warning::first_few(top_level.into_iter().chain(inner));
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
