//! The eight kinds of shape, and which may hold which.

use std::fmt;

/// What a shape is. Kinds are ordered from the most complex to the simplest.
#[doc(alias = "TopAbs_ShapeEnum")]
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Kind {
    /// A group of shapes of any kind.
    Compound,
    /// Solids joined by their faces.
    CompSolid,
    /// A part of space bounded by shells.
    Solid,
    /// Faces joined by their edges.
    Shell,
    /// A part of a surface bounded by wires.
    Face,
    /// Edges joined by their vertices.
    Wire,
    /// A part of a curve bounded by vertices.
    Edge,
    /// A point.
    Vertex,
}

/// Hands the parent/child table to a macro, so that the run-time test and the compile-time one share it.
macro_rules! with_child_table {
    ($consumer:ident) => {
        $consumer! {
            Compound => [Compound, CompSolid, Solid, Shell, Face, Wire, Edge, Vertex],
            CompSolid => [Solid],
            Solid => [Shell, Edge, Vertex],
            Shell => [Face],
            Face => [Wire, Vertex],
            Wire => [Edge],
            Edge => [Vertex],
            Vertex => [],
        }
    };
}
pub(super) use with_child_table;

macro_rules! child_kinds {
    ($($parent:ident => [$($child:ident),*],)*) => {
        /// The kinds that a shape of this kind accepts as direct children.
        pub const fn child_kinds(self) -> &'static [Kind] {
            match self {
                $(Kind::$parent => &[$(Kind::$child),*],)*
            }
        }

        #[inline]
        pub(crate) fn holds(self, child: Kind) -> bool {
            const BITS: [u8; 8] = [$(0 $(| 1 << Kind::$child as u8)*),*];
            BITS[self as usize] >> child as u8 & 1 == 1
        }
    };
}

impl Kind {
    /// Every kind, from compound to vertex.
    pub const ALL: [Kind; 8] = [
        Kind::Compound,
        Kind::CompSolid,
        Kind::Solid,
        Kind::Shell,
        Kind::Face,
        Kind::Wire,
        Kind::Edge,
        Kind::Vertex,
    ];

    with_child_table!(child_kinds);

    /// Whether `other` can occur below a shape of this kind, at any depth.
    #[inline]
    pub(crate) fn can_contain(self, other: Kind) -> bool {
        self < other || self == Kind::Compound
    }

    /// The word that starts a sub-shape's name, as in `Face3`.
    pub(crate) const fn title(self) -> &'static str {
        ["Compound", "CompSolid", "Solid", "Shell", "Face", "Wire", "Edge", "Vertex"][self as usize]
    }
}

/// The kind in lower case: `face`, `compsolid`.
impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.title().to_ascii_lowercase())
    }
}
