//! Units of length.

/// The unit of a shape's coordinates.
#[derive(Clone, Copy, Debug, clap::ValueEnum)]
pub enum Unit {
    Um,
    Mm,
    Cm,
    M,
    #[value(alias = "inch")]
    In,
    Ft,
}

impl Unit {
    pub fn metres(self) -> f64 {
        match self {
            Self::Um => 1e-6,
            Self::Mm => 1e-3,
            Self::Cm => 1e-2,
            Self::M => 1.0,
            Self::In => 0.0254,
            Self::Ft => 0.3048,
        }
    }
}
