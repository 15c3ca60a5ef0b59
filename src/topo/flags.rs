//! The seven flags of a TShape.

use std::fmt;

use super::Kind;

/// One of the flags that every TShape carries.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Flag {
    /// Children may be added and removed. Becoming a child clears it, which is called freezing.
    Free,
    /// The shape has been edited. Setting it clears [`Flag::Checked`].
    Modified,
    /// The shape has been checked since its last edit.
    Checked,
    /// The shape can be oriented.
    Orientable,
    /// The shape has no boundary. The builder never updates it; see [`Model::is_closed`](super::Model::is_closed).
    Closed,
    /// The shape is unbounded.
    Infinite,
    /// The shape is convex.
    Convex,
}

impl Flag {
    /// The flags in the order that files store them.
    pub(crate) const STORED: [Flag; 7] = [
        Flag::Free,
        Flag::Modified,
        Flag::Checked,
        Flag::Orientable,
        Flag::Closed,
        Flag::Infinite,
        Flag::Convex,
    ];
}

/// The set of [`Flag`]s of a TShape. It displays as the seven digits that a file holds.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Flags(u8);

impl Flags {
    /// The flags of a new shape.
    pub(crate) const fn initial(kind: Kind) -> Self {
        let common = Flags(0).with(Flag::Free, true).with(Flag::Modified, true);
        let vertex = matches!(kind, Kind::Vertex);
        common
            .with(Flag::Orientable, !matches!(kind, Kind::Solid | Kind::Compound))
            .with(Flag::Closed, vertex)
            .with(Flag::Convex, vertex)
    }

    /// Whether `flag` is set.
    #[inline]
    pub const fn contains(self, flag: Flag) -> bool {
        self.0 >> flag as u8 & 1 == 1
    }

    #[inline]
    pub(crate) const fn with(self, flag: Flag, on: bool) -> Self {
        Flags(self.0 & !(1 << flag as u8) | (on as u8) << flag as u8)
    }

    /// The flags after an edit.
    #[inline]
    pub(crate) const fn edited(self) -> Self {
        self.with(Flag::Modified, true).with(Flag::Checked, false)
    }
}

impl fmt::Display for Flags {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Flag::STORED
            .iter()
            .try_for_each(|&flag| f.write_str(if self.contains(flag) { "1" } else { "0" }))
    }
}

impl fmt::Debug for Flags {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(Flag::STORED.iter().filter(|&&flag| self.contains(flag))).finish()
    }
}
