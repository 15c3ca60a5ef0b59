//! Locations that scale or mirror.

use super::Code;
use super::fault::Faults;
use crate::topo::Location;

/// Matrices written with 15 digits are this far from rigid by rounding alone.
const RIGID_WITHIN: f64 = 1e-12;

/// How a location departs from a rigid motion. Scales fall into classes, so nested ones cannot multiply the work.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Distortion {
    mirrored: bool,
    scale_class: Option<i8>,
}

impl Distortion {
    pub fn of(location: &Location) -> Self {
        Self {
            mirrored: location.transform().is_mirror(),
            scale_class: scale(location).map(|scale| (4.0 * libm::log2(scale)).ceil() as i8),
        }
    }

    pub fn is_scaled(self) -> bool {
        self.scale_class.is_some()
    }
}

/// By how much a location changes lengths, if it does.
pub(super) fn scale(location: &Location) -> Option<f64> {
    let scale = if location.is_identity() { 1.0 } else { location.transform().scale().abs() };
    ((scale - 1.0).abs() > RIGID_WITHIN).then_some(scale)
}

/// Warns at the shape where a scale or a mirror begins.
pub(super) fn check(distortion: Distortion, inherited: Distortion, faults: &mut Faults) {
    if distortion.is_scaled() && !inherited.is_scaled() {
        faults.add(Code::ScaledLocation);
    }
    if distortion.mirrored && !inherited.mirrored {
        faults.add(Code::MirroredLocation);
    }
}
