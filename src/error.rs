//! One error for programs that use several modules.

use std::{fmt, io};

#[cfg(feature = "export")]
use crate::export;
#[cfg(feature = "step")]
use crate::step;
use crate::{brep, check, compare, edit, fixtures, geom, make, measure, mesh, repair, topo};

/// A result whose error may come from any module.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Any error of this crate, or of the system. `?` converts each module's error into it.
///
/// An error that one module merely passes on from another is unwrapped, so that each cause has one variant: a dead
/// handle is [`Error::Topology`], whichever function met it. Its `Debug` form is its message, since that is what
/// `unwrap` and a failing `main` print.
///
/// ```
/// use brepwright::{Error, edit, make, topo::Model};
///
/// fn from_the_wrong_model() -> brepwright::Result<edit::Edited> {
///     let ball = make::sphere(&mut Model::new(), 1.0)?;
///     Ok(edit::copy(&mut Model::new(), &ball)?)
/// }
/// let error = from_the_wrong_model().unwrap_err();
/// assert!(matches!(error, Error::Topology(_)));
/// assert_eq!(format!("{error:?}"), error.to_string());
/// ```
#[derive(thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A curve, surface, mesh or transformation could not be made.
    #[error(transparent)]
    Geometry(#[from] geom::Error),
    /// A handle is dead, or a builder call or a query failed.
    #[error(transparent)]
    Topology(#[from] topo::Error),
    /// A `.brep` file could not be read.
    #[error(transparent)]
    Read(#[from] brep::ReadError),
    /// A `.brep` file could not be written.
    #[error(transparent)]
    Write(brep::WriteError),
    /// A text names no `.brep` format.
    #[error(transparent)]
    ParseFormat(#[from] brep::ParseFormatError),
    /// A shape could not be measured.
    #[error(transparent)]
    Measure(measure::Error),
    /// A shape could not be checked.
    #[error(transparent)]
    Check(check::Error),
    /// Two shapes could not be compared.
    #[error(transparent)]
    Compare(compare::Error),
    /// A shape could not be made.
    #[error(transparent)]
    Make(make::Error),
    /// An edit was refused.
    #[error(transparent)]
    Edit(edit::Error),
    /// A repair could not be carried out.
    #[error(transparent)]
    Repair(repair::Error),
    /// A shape could not be meshed.
    #[error(transparent)]
    Mesh(mesh::Error),
    /// A mesh file or a picture could not be written.
    #[cfg(feature = "export")]
    #[error(transparent)]
    Export(export::Error),
    /// A STEP file could not be read.
    #[cfg(feature = "step")]
    #[error(transparent)]
    StepRead(#[from] step::ReadError),
    /// A STEP file could not be written.
    #[cfg(feature = "step")]
    #[error(transparent)]
    StepWrite(step::WriteError),
    /// A fixture could not be made, or a shape not be damaged or shrunk.
    #[error(transparent)]
    Fixtures(fixtures::Error),
    /// The program's own input or output failed. That of this crate's functions is under their own variants.
    #[error(transparent)]
    Io(#[from] io::Error),
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// Converts a module's error to its variant, unless it is one of the listed wrappers of another module's.
macro_rules! unwrapping {
    ($($error:ty => $variant:ident, except [$($wrapper:ident),*];)*) => {$(
        impl From<$error> for Error {
            fn from(error: $error) -> Self {
                type Own = $error;
                match error {
                    $(Own::$wrapper(inner) => inner.into(),)*
                    #[allow(unreachable_patterns, reason = "a module may have no error of its own yet")]
                    other => Self::$variant(other),
                }
            }
        }
    )*};
}

unwrapping! {
    brep::WriteError => Write, except [Topology];
    measure::Error => Measure, except [Topology];
    check::Error => Check, except [Topology];
    compare::Error => Compare, except [Topology];
    make::Error => Make, except [Check, Topology, Geometry, Measure];
    edit::Error => Edit, except [Topology, Geometry, Measure, Check, Make];
    repair::Error => Repair, except [Topology, Geometry, Check, Edit];
    mesh::Error => Mesh, except [Topology];
    fixtures::Error => Fixtures, except [Topology, Geometry, Measure, Check, Make, Edit, Mesh, Write];
}

#[cfg(feature = "export")]
unwrapping! {
    export::Error => Export, except [Topology, Check];
}

#[cfg(feature = "step")]
unwrapping! {
    step::WriteError => StepWrite, except [Topology];
}
