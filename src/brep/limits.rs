//! Bounds on what a file may ask for.

use std::fmt;

use rustc_hash::FxHashMap;

use super::Problem;
use crate::geom::MAX_NESTING;
use crate::topo::{self, Model, Shape, ShapeKey};

/// What a file may ask of the program that reads it. A few hundred bytes can describe more shapes than any program
/// can visit, so a file beyond these limits is refused with [`Problem::LimitExceeded`](super::Problem::LimitExceeded).
///
/// Whatever the limits, reading allocates in proportion to the size of the input, not to the counts that it claims.
#[derive(Clone, Debug)]
pub struct Limits {
    shape_depth: u64,
    pub(crate) geometry_depth: usize,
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

    pub(crate) fn placed_subshapes_in(&self, input_bytes: usize) -> u64 {
        self.placed_subshapes.unwrap_or(5_000_000 + 50 * input_bytes as u64)
    }

    /// Refuses a root whose extent is too large for an input of this size.
    pub(crate) fn admit(&self, root: Extent, input_bytes: usize) -> Result<(), Excess> {
        let measures = [
            (root.depth.into(), self.shape_depth, "shape_depth", "the nesting of shapes"),
            (
                root.placed,
                self.placed_subshapes_in(input_bytes),
                "placed_subshapes",
                "the number of placed sub-shapes",
            ),
            (
                root.location_length.into(),
                self.location_length,
                "location_length",
                "the number of factors in a sub-shape's location",
            ),
        ];
        let exceeded = measures.into_iter().find(|(measured, allowed, ..)| measured > allowed);
        exceeded.map_or(Ok(()), |(_, allowed, limit, what)| Err(Excess { what, limit, allowed }))
    }
}

/// A limit that is exceeded; see [`Problem::LimitExceeded`].
pub(crate) struct Excess {
    pub what: &'static str,
    pub limit: &'static str,
    pub allowed: u64,
}

impl fmt::Display for Excess {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { what, limit, allowed } = self;
        write!(
            f,
            "{what} exceeds the limit of {allowed}; raise the limit `{limit}` if the file is trusted"
        )
    }
}

impl From<Excess> for Problem {
    fn from(Excess { what, limit, allowed }: Excess) -> Self {
        Self::LimitExceeded { what, limit, allowed }
    }
}

/// What a walk down from a shape would meet. It is put together from the children's, so finding it takes no walk.
#[derive(Clone, Copy, Default)]
pub(crate) struct Extent {
    placed: u64,
    depth: u32,
    location_length: u32,
}

impl Extent {
    /// That of two lists of children together.
    #[inline]
    pub fn beside(self, other: Self) -> Self {
        Self {
            placed: self.placed.saturating_add(other.placed),
            depth: self.depth.max(other.depth),
            location_length: self.location_length.max(other.location_length),
        }
    }

    /// That of the shape which has these children, held at a location of so many factors.
    #[inline]
    pub fn under(self, factors: usize) -> Self {
        let factors = u32::try_from(factors).unwrap_or(u32::MAX);
        Self {
            placed: self.placed.saturating_add(factors.max(1).into()),
            depth: self.depth.saturating_add(1),
            location_length: self.location_length.saturating_add(factors),
        }
    }

    /// That of a shape which has been built, in one step for each TShape.
    #[cfg_attr(
        not(any(feature = "freecad", feature = "step")),
        allow(dead_code, reason = "a .brep file is measured as it is read")
    )]
    pub fn of(model: &Model, root: &Shape) -> Result<Self, topo::Error> {
        let mut below = FxHashMap::<ShapeKey, Self>::default();
        for key in model.tshapes(root)? {
            let children = model.node(key).children.iter();
            let extents = children.map(|child| below[&child.key()].under(child.location().len()));
            below.insert(key, extents.fold(Self::default(), Self::beside));
        }
        Ok(below[&root.key()].under(root.location().len()))
    }
}
