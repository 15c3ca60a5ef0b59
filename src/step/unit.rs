//! Units of length.

use std::fmt;

/// What one unit of a shape's coordinates stands for. A STEP file states that; a `.brep` file does not.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Unit {
    /// 0.001 mm.
    Micrometre,
    /// The default, as in OpenCASCADE.
    #[default]
    Millimetre,
    /// 10 mm.
    Centimetre,
    /// 1000 mm.
    Metre,
    /// 25.4 mm.
    Inch,
    /// 304.8 mm.
    Foot,
}

impl Unit {
    /// Every unit.
    pub const ALL: &[Self] = &[
        Self::Micrometre,
        Self::Millimetre,
        Self::Centimetre,
        Self::Metre,
        Self::Inch,
        Self::Foot,
    ];

    /// Its symbol: `um`, `mm`, `cm`, `m`, `in` or `ft`.
    pub const fn name(self) -> &'static str {
        ["um", "mm", "cm", "m", "in", "ft"][self as usize]
    }

    /// How long it is.
    pub const fn millimetres(self) -> f64 {
        [0.001, 1.0, 10.0, 1000.0, 25.4, 304.8][self as usize]
    }
}

impl fmt::Display for Unit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
