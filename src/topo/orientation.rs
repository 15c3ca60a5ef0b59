//! The four orientations and their algebra.

use std::fmt;

/// How a shape is used: which side of it is material.
#[doc(alias = "TopAbs_Orientation")]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Orientation {
    /// As the geometry runs.
    #[default]
    Forward,
    /// Against the geometry.
    Reversed,
    /// With material on both sides; not part of the boundary.
    Internal,
    /// With material on neither side; not part of the boundary.
    External,
}

impl Orientation {
    /// Every orientation, in the order that the file formats number them.
    pub const ALL: [Self; 4] = [Self::Forward, Self::Reversed, Self::Internal, Self::External];

    /// Swaps forward and reversed.
    #[must_use]
    pub const fn reversed(self) -> Self {
        match self {
            Self::Forward => Self::Reversed,
            Self::Reversed => Self::Forward,
            other => other,
        }
    }

    /// Swaps forward and reversed, and also internal and external.
    #[must_use]
    pub const fn complemented(self) -> Self {
        match self {
            Self::Internal => Self::External,
            Self::External => Self::Internal,
            other => other.reversed(),
        }
    }

    /// The orientation of `child` seen through a parent of this orientation.
    #[doc(alias = "TopAbs::Compose")]
    #[must_use]
    #[inline]
    pub const fn compose(self, child: Self) -> Self {
        match child {
            Self::Forward => self,
            Self::Reversed => self.reversed(),
            other => other,
        }
    }

    /// Whether this is forward or reversed.
    #[inline]
    pub const fn is_boundary(self) -> bool {
        matches!(self, Self::Forward | Self::Reversed)
    }

    /// 1 for forward, −1 for reversed, and 0 off the boundary.
    pub(crate) const fn sign(self) -> f64 {
        match self {
            Self::Forward => 1.0,
            Self::Reversed => -1.0,
            _ => 0.0,
        }
    }
}

impl fmt::Display for Orientation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(["forward", "reversed", "internal", "external"][*self as usize])
    }
}
