//! Validity: what is wrong with a shape, and where.
//!
//! An [error](Severity::Error) is what makes OpenCASCADE's analyser call a shape invalid. A
//! [warning](Severity::Warning) is something that it lets through but that hurts later. Each TShape is checked once,
//! where it is first placed.
//!
//! ```
//! use brepwright::check::{self, Code};
//! use brepwright::topo::Model;
//!
//! let mut model = Model::new();
//! let wire = model.builder().make_wire();
//! let report = check::check(&model, &wire)?;
//! assert!(!report.is_valid());
//! assert_eq!(report.findings()[0].code(), Code::EmptyWire);
//! assert_eq!(report.findings()[0].path(), "Wire1");
//! assert!(report.to_string().starts_with("invalid, 1 error\n  error[empty-wire] Wire1: "));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod causes;
mod code;
mod conventions;
mod edge;
mod face;
mod fault;
mod finding;
mod outline;
mod placement;
mod shell;
mod small;
mod solid;
mod vertex;
mod visit;
mod volume_sign;
mod wire;
mod worklist;

pub use code::{Code, Severity};
pub use finding::{Finding, Report};

pub(crate) use edge::range_fault;
pub(crate) use placement::is_distorting;
pub(crate) use small::face_width;

use crate::topo::{self, Model, Shape};
use visit::Goal;
use worklist::Worklist;

/// Why a shape could not be checked. Whatever is wrong with the shape itself is a [`Finding`].
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Some text is not the name of a [`Code`].
    #[error("`{name}` is no check code: give one such as `open-shell`")]
    #[non_exhaustive]
    UnknownCode {
        /// What was given.
        name: String,
    },
    /// The handle is dead.
    #[error(transparent)]
    Topology(#[from] topo::Error),
}

/// Everything that is wrong with a shape: errors first, and causes without their echoes.
///
/// # Errors
/// A dead handle.
#[doc(alias = "BRepCheck_Analyzer")]
pub fn check(model: &Model, shape: &Shape) -> Result<Report, Error> {
    let worklist = Worklist::new(model, shape)?;
    let mut faults = visit::faults(model, &worklist, Goal::Everything)?;
    faults.extend(small::inflated_tolerances(model, &worklist)?);
    Ok(Report::new(model, &worklist, causes::without_echoes(&worklist, faults))?)
}

/// The verdict of [`check`] alone. It stops at the first error and does not look for warnings.
///
/// # Errors
/// A dead handle.
#[doc(alias = "BRepCheck_Analyzer::IsValid")]
pub fn is_valid(model: &Model, shape: &Shape) -> Result<bool, Error> {
    let faults = visit::faults(model, &Worklist::new(model, shape)?, Goal::Verdict)?;
    Ok(!faults.iter().any(fault::Fault::is_error))
}

/// Whether each of the shapes [`is_valid`] by itself.
pub(crate) fn are_valid(model: &Model, shapes: &[impl AsRef<Shape>]) -> Result<bool, Error> {
    shapes.iter().try_fold(true, |all, shape| Ok(all && is_valid(model, shape.as_ref())?))
}
