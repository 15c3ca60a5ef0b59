//! Mending what [`check`](crate::check) finds, and finishing shapes that were built by hand.
//!
//! Each [`Fix`] answers some of `check`'s codes, changes only the sub-shapes that were blamed, and lists what it did.
//! What cannot be mended stays as it was, and is in the [`report`](Repaired::report). The input is not touched.
//!
//! ```
//! use brepwright::fixtures::{self, Defect};
//! use brepwright::{make, repair, topo::Model};
//!
//! let mut model = Model::new();
//! let can = make::cylinder(&mut model, 10.0, 20.0)?;
//! let broken = fixtures::damage(&mut model, &can, Defect::FlippedFace)?.into_shape();
//!
//! let repaired = repair::repair(&mut model, &broken)?;
//! assert!(repaired.report().is_valid());
//! assert_eq!(repaired.changes()[0].to_string(), "orientation Face2: reversed it, to agree with its shell");
//! # Ok::<(), brepwright::Error>(())
//! ```

mod change;
mod children;
mod continuity;
mod crossings;
mod curves;
mod directions;
mod error;
mod faces;
mod fix;
mod flags;
mod gaps;
mod job;
mod locations;
mod options;
mod parameters;
mod polygons;
mod retraces;
mod sewing;
mod shells;
mod small;
mod solids;
mod tighten;
mod tolerances;

pub use change::Change;
pub use error::Error;
pub use fix::Fix;
pub use options::RepairOptions;

use crate::check::Report;
use crate::edit::Edited;
use crate::topo::{History, Model, Shape};
use job::Job;

type Result<T, E = Error> = std::result::Result<T, E>;

/// How often all the fixes are gone through. One can uncover a finding that an earlier one answers.
const MOST_ROUNDS: usize = 8;

/// What [`repair`] made, what it changed, and what is still wrong. It converts into an [`Edited`].
#[derive(Clone, Debug)]
#[must_use = "a repair leaves its input as it was and returns the new shape"]
pub struct Repaired {
    edited: Edited,
    changes: Vec<Change>,
    report: Report,
}

impl Repaired {
    /// The result. It is the input itself if nothing was changed, and a compound if a solid or shell fell into several.
    pub fn shape(&self) -> &Shape {
        self.edited.shape()
    }

    /// Leads from the input's sub-shapes to the result's.
    pub fn history(&self) -> &History {
        self.edited.history()
    }

    /// The result alone.
    pub fn into_shape(self) -> Shape {
        self.edited.into_shape()
    }

    /// Each change, in the order in which they were made.
    pub fn changes(&self) -> &[Change] {
        &self.changes
    }

    /// What `check` finds in the result.
    pub fn report(&self) -> &Report {
        &self.report
    }
}

/// The result and its history, without the lists.
impl From<Repaired> for Edited {
    fn from(repaired: Repaired) -> Self {
        repaired.edited
    }
}

/// Mends what `check` finds, by the smallest changes.
///
/// A shape without findings comes back as it is. One that has only warnings keeps its counts and its area, and none of
/// its tolerances grows, unless it lacks a seam or is an outline of loose edges with gaps. No face is dropped, unless it repeats another.
///
/// # Errors
/// A dead handle. A shape that cannot be mended is no error: see [`Repaired::report`].
#[doc(alias = "ShapeFix_Shape", alias = "heal", alias = "fix")]
pub fn repair(model: &mut Model, shape: &Shape) -> Result<Repaired> {
    repair_with(model, shape, &RepairOptions::default())
}

/// As [`repair`], with a limit on tolerances, a choice of fixes, or more to do.
///
/// ```
/// use brepwright::repair::{self, Fix, RepairOptions};
/// use brepwright::{make, topo::Model};
///
/// let mut model = Model::new();
/// let ball = make::sphere(&mut model, 1.0)?;
/// let face = model.face(&ball, 1)?;
/// model.builder().update_tolerance(&face, 0.1)?;
///
/// let tight = repair::repair_with(&mut model, &ball, &RepairOptions::default().only([Fix::Tighten]))?;
/// assert_eq!(model.tolerance(&tight.history().follow_one(&face)?.into())?, 1e-7);
/// # Ok::<(), brepwright::Error>(())
/// ```
///
/// # Errors
/// [`Error::InvalidArgument`] for an option that is out of range; [`Error::Cancelled`]; a dead handle.
pub fn repair_with(model: &mut Model, shape: &Shape, options: &RepairOptions) -> Result<Repaired> {
    options.validate()?;
    let report = |done: usize| options.progress.report(done, 2 * Fix::ALL.len(), Error::Cancelled);
    report(0)?;
    let mut job = Job::new(model, shape, options)?;
    let (mending, optional): (Vec<Fix>, Vec<Fix>) =
        Fix::ALL.iter().filter(|&&fix| options.includes(fix)).partition(|fix| !fix.is_optional());
    for round in 0..MOST_ROUNDS {
        let mut is_changed = false;
        for (index, &fix) in mending.iter().enumerate() {
            is_changed |= job.run(fix)?;
            report(if round == 0 { index + 1 } else { mending.len() + round })?;
        }
        if !is_changed {
            break;
        }
    }
    for (index, &fix) in optional.iter().enumerate() {
        // Removing what is small can leave more that is.
        while job.run(fix)? && fix == Fix::Small {
            report(mending.len() + MOST_ROUNDS + index)?;
        }
        report(mending.len() + MOST_ROUNDS + index)?;
    }
    report(2 * Fix::ALL.len())?;
    job.finish()
}
