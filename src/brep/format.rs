//! The seven formats, and the sections that they share.

use std::fmt;
use std::str::FromStr;

/// An encoding and version of `.brep`. It displays as its [`name`](Self::name), and parses from that in either case.
#[doc(alias = "TopTools_FormatVersion", alias = "BinTools_FormatVersion")]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// The text that every release of OpenCASCADE reads.
    TextV1,
    /// V1 with the (u,v) end points of each pcurve.
    TextV2,
    /// V1 with mesh normals. It needs OpenCASCADE 7.6 or later.
    TextV3,
    /// The binary form of text V1.
    BinaryV1,
    /// The binary form of text V2.
    BinaryV2,
    /// What OpenCASCADE 7.5 and earlier write by default. It holds what V2 holds.
    BinaryV3,
    /// The binary form of text V3. It needs OpenCASCADE 7.6 or later.
    BinaryV4,
}

impl Format {
    /// Every format: text before binary, oldest first.
    pub const ALL: &'static [Format] = &[
        Self::TextV1,
        Self::TextV2,
        Self::TextV3,
        Self::BinaryV1,
        Self::BinaryV2,
        Self::BinaryV3,
        Self::BinaryV4,
    ];

    /// `v1` to `v3`, or `bin1` to `bin4`.
    pub const fn name(self) -> &'static str {
        ["v1", "v2", "v3", "bin1", "bin2", "bin3", "bin4"][self as usize]
    }

    /// Whether this is one of the binary formats.
    pub const fn is_binary(self) -> bool {
        !matches!(self, Self::TextV1 | Self::TextV2 | Self::TextV3)
    }

    /// Whether it has room for the normals of a mesh.
    pub const fn holds_normals(self) -> bool {
        matches!(self, Self::TextV3 | Self::BinaryV4)
    }

    pub(super) const fn holds_uv_ends(self) -> bool {
        matches!(self, Self::TextV2 | Self::BinaryV2 | Self::BinaryV3)
    }

    /// Whether OpenCASCADE takes a vertex representation that begins with `bytes` to have its parameter before its
    /// kind, as its earliest binary files did.
    pub(super) fn guesses_parameter_first(self, bytes: &[u8]) -> bool {
        self != Self::BinaryV3 && matches!(bytes.get(8), Some(1..=3))
    }

    pub(super) const fn header(self) -> &'static str {
        match self {
            Self::TextV1 => "CASCADE Topology V1, (c) Matra-Datavision",
            Self::TextV2 => "CASCADE Topology V2, (c) Matra-Datavision",
            Self::TextV3 => "CASCADE Topology V3, (c) Open Cascade",
            Self::BinaryV1 => "Open CASCADE Topology V1 (c)",
            Self::BinaryV2 => "Open CASCADE Topology V2 (c)",
            Self::BinaryV3 => "Open CASCADE Topology V3 (c)",
            Self::BinaryV4 => "Open CASCADE Topology V4, (c) Open Cascade",
        }
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Format {
    type Err = ParseFormatError;

    fn from_str(name: &str) -> Result<Self, ParseFormatError> {
        let found = Self::ALL.iter().find(|format| format.name().eq_ignore_ascii_case(name));
        found.copied().ok_or_else(|| ParseFormatError { name: name.into() })
    }
}

/// A text is not the [name](Format::name) of a format.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("there is no format named `{name}`; choose v1 to v3, or bin1 to bin4")]
pub struct ParseFormatError {
    name: String,
}

impl ParseFormatError {
    /// What was asked for.
    pub fn name(&self) -> &str {
        &self.name
    }
}

/// The first line of a text file, by which some of OpenCASCADE's tools tell it from a binary one.
pub(super) const TEXT_BANNER: &str = "DBRep_DrawableShape";

/// The two letters that begin a shape's record in text, in the order of `Kind::ALL`.
pub(super) const SHAPE_TAGS: [&str; 8] = ["Co", "CS", "So", "Sh", "Fa", "Wi", "Ed", "Ve"];

/// The signs of references in text, in the order of `Orientation::ALL`.
pub(super) const ORIENTATION_SIGNS: [u8; 4] = *b"+-ie";

/// A part of a file. A table displays as the keyword that begins it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Section {
    /// The line that gives the version.
    Header,
    /// The table of locations.
    Locations,
    /// The table of 2D curves.
    Curves2d,
    /// The table of 3D curves.
    Curves,
    /// The table of 3D polygons.
    Polygons3d,
    /// The table of polygons on triangulations.
    PolygonsOnTriangulations,
    /// The table of surfaces.
    Surfaces,
    /// The table of triangulations.
    Triangulations,
    /// The table of shapes.
    TShapes,
    /// The last reference, which names the file's shape.
    Root,
}

impl Section {
    pub(super) const fn name(self) -> &'static str {
        match self {
            Self::Header => "the header",
            Self::Locations => "Locations",
            Self::Curves2d => "Curve2ds",
            Self::Curves => "Curves",
            Self::Polygons3d => "Polygon3D",
            Self::PolygonsOnTriangulations => "PolygonOnTriangulations",
            Self::Surfaces => "Surfaces",
            Self::Triangulations => "Triangulations",
            Self::TShapes => "TShapes",
            Self::Root => "the root reference",
        }
    }
}

impl fmt::Display for Section {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
