//! What a repair may do.

use std::ops::ControlFlow;

use super::{Error, Fix, Result};
use crate::progress::Progress;

/// What [`repair_with`](super::repair_with) may do. By default it makes every fix that answers a finding.
#[derive(Clone, Debug, Default)]
pub struct RepairOptions {
    pub(super) max_tolerance: Option<f64>,
    pub(super) small: Option<f64>,
    pub(super) only: Option<Vec<Fix>>,
    tighten: bool,
    continuities: bool,
    pub(super) progress: Progress,
}

impl RepairOptions {
    /// The widest gap that a tolerance may grow to cover. By default it is a thousandth of the shape's diagonal.
    #[must_use]
    #[doc(alias = "SetMaxTolerance")]
    pub fn max_tolerance(self, tolerance: f64) -> Self {
        Self { max_tolerance: Some(tolerance), ..self }
    }

    /// Whether to lower each tolerance to what the geometry needs: [`Fix::Tighten`].
    #[must_use]
    pub fn tighten(self, tighten: bool) -> Self {
        Self { tighten, ..self }
    }

    /// Removes the edges that are shorter than `size`, and the faces that are narrower: [`Fix::Small`].
    #[must_use]
    pub fn small(self, size: f64) -> Self {
        Self { small: Some(size), ..self }
    }

    /// Whether to record where faces meet smoothly: [`Fix::Continuities`].
    #[must_use]
    pub fn continuities(self, continuities: bool) -> Self {
        Self { continuities, ..self }
    }

    /// Makes these fixes and no others, but for those that other options ask for. They then answer every warning, even
    /// where that changes the counts or raises a tolerance of a valid shape.
    #[must_use]
    pub fn only(self, fixes: impl IntoIterator<Item = Fix>) -> Self {
        Self { only: Some(fixes.into_iter().collect()), ..self }
    }

    /// Calls `callback` between fixes with the fraction that is done. If it breaks, the repair ends with
    /// [`Error::Cancelled`].
    #[must_use]
    pub fn progress(
        self,
        callback: impl Fn(f64) -> ControlFlow<()> + Send + Sync + 'static,
    ) -> Self {
        Self { progress: Progress::new(callback), ..self }
    }

    pub(super) fn includes(&self, fix: Fix) -> bool {
        let is_named = self.only.as_ref().map(|only| only.contains(&fix));
        match fix {
            Fix::Small => self.small.is_some(),
            Fix::Tighten => self.tighten || is_named == Some(true),
            Fix::Continuities => self.continuities || is_named == Some(true),
            Fix::EdgeOrder => is_named == Some(true),
            _ => is_named != Some(false),
        }
    }

    pub(super) fn validate(&self) -> Result<()> {
        let names_small = self.only.as_ref().is_some_and(|only| only.contains(&Fix::Small));
        let small = self.small.or(names_small.then_some(0.0));
        for (argument, value) in
            [("largest tolerance", self.max_tolerance), ("size of what is small", small)]
        {
            if let Some(value) = value.filter(|value| !(value.is_finite() && *value > 0.0)) {
                return Err(Error::InvalidArgument {
                    argument,
                    rule: "finite and more than zero",
                    value,
                });
            }
        }
        Ok(())
    }
}
