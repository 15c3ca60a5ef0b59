//! Rounding coordinates to the 32-bit floats that mesh formats hold.

use glam::DVec3;

use super::{Error, Result};

/// A part is far from the origin beyond this many times its size. Rounding then moves it by over 1e-5 of that size.
pub(super) const FAR: f64 = 128.0;

/// Rounds points, and keeps how far that has moved any.
#[derive(Default)]
pub(super) struct Rounding {
    /// What is subtracted first.
    pub origin: DVec3,
    /// Whether all 64 bits are kept, as text can.
    pub is_exact: bool,
    pub largest: f64,
}

impl Rounding {
    pub fn apply(&mut self, points: &[DVec3]) -> Result<Vec<DVec3>> {
        let mut largest_squared = 0.0_f64;
        let rounded = Vec::from_iter(points.iter().map(|&point| {
            let exact = point - self.origin;
            let rounded = if self.is_exact { exact } else { exact.as_vec3().as_dvec3() };
            largest_squared = largest_squared.max(rounded.distance_squared(exact));
            // Adding zero turns -0 into 0, so that equal points have equal bits.
            rounded + DVec3::ZERO
        }));
        self.largest = self.largest.max(largest_squared.sqrt());
        rounded.iter().try_for_each(|&point| within_range(point))?;
        Ok(rounded)
    }
}

pub(super) fn within_range(point: DVec3) -> Result<()> {
    if point.as_vec3().is_finite() { Ok(()) } else { Err(Error::CoordinateTooLarge {}) }
}
