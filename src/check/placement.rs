//! Locations that scale or mirror.

use super::Code;
use super::fault::Faults;
use crate::topo::Location;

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
            scale_class: location.scale().map(|scale| (4.0 * libm::log2(scale)).ceil() as i8),
        }
    }

    pub fn is_scaled(self) -> bool {
        self.scale_class.is_some()
    }
}

/// Whether a location scales or mirrors.
pub(crate) fn is_distorting(location: &Location) -> bool {
    Distortion::of(location) != Distortion::default()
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
