//! What differs between two shapes, and a fingerprint that tells whether anything does.
//!
//! [`diff`] forgives differences within a distance and names the rest. [`fingerprint`] forgives nothing, and needs only
//! one shape at a time. Both work once on each TShape, however often it is placed.
//!
//! ```
//! use brepwright::compare;
//! use brepwright::glam::dvec3;
//! use brepwright::topo::Model;
//!
//! let mut model = Model::new();
//! let before = model.builder().make_vertex(dvec3(1.0, 2.0, 3.0), 1e-7)?;
//! let after = model.builder().make_vertex(dvec3(1.0, 2.0, 3.01), 1e-7)?;
//!
//! let differences = compare::diff(&model, &before, &model, &after)?;
//! assert_eq!(differences[0].to_string(), "Vertex1 moved by 0.01");
//! assert_ne!(compare::fingerprint(&model, &before)?, compare::fingerprint(&model, &after)?);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod children;
mod contents;
mod difference;
mod fields;
mod fingerprint;
mod metric;
mod operand;
mod pairing;
mod representations;

pub use difference::{Difference, DifferenceKind};
pub use fingerprint::{Fingerprint, fingerprint};

use crate::geom::CONFUSION;
use crate::topo::{self, Flag, Model, Shape};
use operand::Operand;

type Result<T, E = Error> = std::result::Result<T, E>;

/// The flags that say what a shape is.
const SHAPE_FLAGS: [Flag; 4] = [Flag::Orientable, Flag::Closed, Flag::Infinite, Flag::Convex];

/// The flags that say what has been done to a shape, which loading and saving change.
const STATE_FLAGS: [Flag; 3] = [Flag::Free, Flag::Modified, Flag::Checked];

/// Why shapes cannot be compared.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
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
    /// Some text is not a [`Fingerprint`].
    #[error("`{text}` is no fingerprint: give 64 hexadecimal digits")]
    #[non_exhaustive]
    InvalidFingerprint {
        /// What was given.
        text: String,
    },
    /// A handle is dead.
    #[error(transparent)]
    Topology(#[from] topo::Error),
}

/// What [`diff_with`] counts as a difference.
#[derive(Clone, Debug)]
pub struct DiffOptions {
    tolerance: f64,
    meshes: bool,
    state_flags: bool,
}

impl Default for DiffOptions {
    fn default() -> Self {
        Self { tolerance: CONFUSION, meshes: false, state_flags: false }
    }
}

impl DiffOptions {
    /// The largest distance that is no difference, whatever tolerances the shapes carry. By default, 1e-7.
    #[must_use]
    pub fn tolerance(self, tolerance: f64) -> Self {
        Self { tolerance, ..self }
    }

    /// Whether to compare all triangulations and polygons. By default, only those that stand in for missing geometry.
    #[must_use]
    pub fn meshes(self, meshes: bool) -> Self {
        Self { meshes, ..self }
    }

    /// Whether to compare the free, modified and checked flags. By default, not.
    #[must_use]
    pub fn state_flags(self, state_flags: bool) -> Self {
        Self { state_flags, ..self }
    }
}

/// How `second` differs from `first`, causes before their effects. The list is empty if they are equal within 1e-7.
///
/// # Errors
/// A dead handle.
pub fn diff(
    first_model: &Model,
    first: &Shape,
    second_model: &Model,
    second: &Shape,
) -> Result<Vec<Difference>> {
    diff_with(first_model, first, second_model, second, &DiffOptions::default())
}

/// [`diff`], with options.
///
/// ```
/// use brepwright::compare::{self, DiffOptions};
/// use brepwright::{make, topo::Model};
///
/// let mut model = Model::new();
/// let (a, b) = (make::sphere(&mut model, 1.0)?, make::sphere(&mut model, 1.001)?);
/// let loose = DiffOptions::default().tolerance(0.01);
/// assert_eq!(compare::diff_with(&model, &a, &model, &b, &loose)?, []);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// [`Error::InvalidArgument`] for the tolerance; a dead handle.
pub fn diff_with(
    first_model: &Model,
    first: &Shape,
    second_model: &Model,
    second: &Shape,
    options: &DiffOptions,
) -> Result<Vec<Difference>> {
    if !(0.0..f64::INFINITY).contains(&options.tolerance) {
        let rule = "a finite distance of 0 or more";
        return Err(Error::InvalidArgument {
            argument: "tolerance",
            rule,
            value: options.tolerance,
        });
    }
    let (first, second) = crate::parallel::join(
        || Operand::new(first_model, first),
        || Operand::new(second_model, second),
    );
    let operands = [first?, second?];
    let mut metric = metric::Metric::new(options.tolerance);
    let (pairs, mut notes) = pairing::pair_up(&operands, &mut metric);
    notes.extend(
        contents::compare(&operands, &pairs, &mut metric, options)
            .into_iter()
            .map(difference::Note::for_all_instances),
    );
    if notes.is_empty() && !metric.datums_correspond() {
        notes.extend(operand::compare_censuses(&operands)?);
    }
    if notes.is_empty() {
        return Ok(Vec::new());
    }
    let (first, second) = crate::parallel::join(|| operands[0].names(), || operands[1].names());
    Ok(difference::named([first?, second?], notes))
}
