//! Bounds on what a file may ask for.

use crate::geom::MAX_NESTING;

/// What a file may ask of the program that reads it. A few hundred bytes can describe more shapes than any program
/// can visit, so a file beyond these limits is refused with [`Problem::LimitExceeded`](super::Problem::LimitExceeded).
///
/// Whatever the limits, reading allocates in proportion to the size of the input, not to the counts that it claims.
#[derive(Clone, Debug)]
pub struct Limits {
    pub(super) shape_depth: u64,
    pub(super) geometry_depth: usize,
    pub(super) location_length: u64,
    #[cfg_attr(not(feature = "freecad"), expect(dead_code, reason = "only documents are packed"))]
    pub(super) unpacked_bytes: u64,
    placed_subshapes: Option<u64>,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            shape_depth: 5_000,
            geometry_depth: MAX_NESTING,
            location_length: 10_000,
            unpacked_bytes: 1 << 29,
            placed_subshapes: None,
        }
    }
}

impl Limits {
    /// How many levels of shapes there may be, from the root down. The default is 5,000.
    #[must_use]
    pub fn shape_depth(self, shape_depth: u64) -> Self {
        Self { shape_depth, ..self }
    }

    /// How many trims and offsets may wrap one curve or surface. The default, [`MAX_NESTING`], is also the most that
    /// geometry can hold.
    #[must_use]
    pub fn geometry_depth(self, geometry_depth: usize) -> Self {
        Self { geometry_depth: geometry_depth.min(MAX_NESTING), ..self }
    }

    /// How many factors a location may have, in the file's table or composed from the root down. The default is 10,000.
    /// All the products of the table together may have 100 times as many, beyond those that are spelt out in the file.
    #[must_use]
    pub fn location_length(self, location_length: u64) -> Self {
        Self { location_length, ..self }
    }

    /// How many bytes a member of a FreeCAD document may unpack to. The default is 512 MiB.
    #[must_use]
    pub fn unpacked_bytes(self, unpacked_bytes: u64) -> Self {
        Self { unpacked_bytes, ..self }
    }

    /// How many shapes a walk down from the root may meet, counting a shared one each time, and once for each factor of
    /// the location that it is held at. The default is 5 million, and 50 more for each byte of the file.
    #[must_use]
    pub fn placed_subshapes(self, placed_subshapes: u64) -> Self {
        Self { placed_subshapes: Some(placed_subshapes), ..self }
    }

    pub(super) fn placed_subshapes_in(&self, input_bytes: usize) -> u64 {
        self.placed_subshapes.unwrap_or(5_000_000 + 50 * input_bytes as u64)
    }
}
