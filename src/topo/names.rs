//! Names such as `Face3`, as OpenCASCADE and FreeCAD number sub-shapes.

use std::fmt;
use std::str::FromStr;

use rustc_hash::FxHashMap;

use super::handles::Wrapper;
use super::{
    Edge, Error, Face, Kind, Model, Result, Shape, ShapeKey, ShapeSet, Shell, Solid, Vertex, Wire,
};

/// A sub-shape's name within some root: its kind and its number, from 1 in the order of first visit.
/// It displays as `Face3`, and parses from that in any letter case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Name {
    kind: Kind,
    number: usize,
}

impl Name {
    /// The name of the `number`th sub-shape of a kind.
    pub const fn new(kind: Kind, number: usize) -> Self {
        Self { kind, number }
    }

    /// The kind.
    pub const fn kind(self) -> Kind {
        self.kind
    }

    /// The number, counted from 1.
    pub const fn number(self) -> usize {
        self.number
    }

    fn look_up(self, among: &ShapeSet) -> Result<Shape> {
        let found = self.number.checked_sub(1).and_then(|index| among.shapes().get(index));
        let shape = found.ok_or(Error::NoSuchName { name: self, count: among.len() })?;
        Ok(shape.clone())
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{}{}", self.kind.title(), self.number))
    }
}

impl FromStr for Name {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let (word, digits) = text.split_at(text.find(|c: char| c.is_ascii_digit()).unwrap_or(0));
        let kind = Kind::ALL.into_iter().find(|kind| kind.title().eq_ignore_ascii_case(word));
        let name = kind.zip(digits.parse().ok()).map(|(kind, number)| Self { kind, number });
        name.ok_or_else(|| Error::InvalidName { text: text.into() })
    }
}

/// The names of all the sub-shapes of one root, for looking up either way. From [`Model::names`].
#[doc(alias = "TopTools_IndexedMapOfShape")]
#[derive(Clone, Debug)]
pub struct Names([ShapeSet; 8]);

impl Names {
    /// The most uses of sub-shapes that are walked just to name some of them in a report.
    pub(crate) const MOST_USES: usize = 100_000_000;

    /// The name of a sub-shape, whatever its orientation.
    pub fn name(&self, shape: &Shape) -> Option<Name> {
        let index = self.0[shape.kind as usize].index_of(shape)?;
        Some(Name::new(shape.kind, index + 1))
    }

    /// The sub-shape of that name, oriented as it is first used.
    ///
    /// # Errors
    /// [`Error::NoSuchName`] if the number is 0 or too large.
    pub fn shape(&self, name: Name) -> Result<Shape> {
        name.look_up(&self.0[name.kind as usize])
    }

    /// The lowest name of each TShape.
    pub(crate) fn of_first_placements(&self) -> FxHashMap<ShapeKey, Name> {
        let mut firsts = FxHashMap::default();
        for (index, shape) in self.0.iter().flat_map(|kind| kind.shapes().iter().enumerate()) {
            firsts.entry(shape.key).or_insert(Name::new(shape.kind, index + 1));
        }
        firsts
    }

    /// How many distinct sub-shapes of a kind there are.
    pub fn count(&self, kind: Kind) -> usize {
        self.0[kind as usize].len()
    }
}

macro_rules! numbered_subshapes {
    ($($method:ident: $handle:ident,)*) => {$(
        #[doc = concat!("The ", stringify!($method), " with this number, counted from 1: 3 gives `", stringify!($handle), "3`.")]
        /// Each call walks `root`; for many, use [`subshapes`](Self::subshapes).
        ///
        /// # Errors
        /// [`Error::NoSuchName`] if the number is 0 or too large; a dead handle.
        pub fn $method(&self, root: &Shape, number: usize) -> Result<$handle> {
            Name::new(Kind::$handle, number).look_up(&self.distinct(root, $handle::KIND)?).map($handle::wrap)
        }
    )*};
}

impl Model {
    /// Names and counts every sub-shape of `root`, itself included.
    ///
    /// # Errors
    /// A dead handle.
    pub fn names(&self, root: &Shape) -> Result<Names> {
        let mut names = Names(Default::default());
        let mut walk = self.walk(root)?;
        while let Some(shape) = walk.next() {
            if names.0[shape.kind as usize].insert(&shape) {
                walk.descend(shape);
            }
        }
        Ok(names)
    }

    /// The name of one sub-shape, for an error. Each call walks `root`.
    pub(crate) fn name_in(&self, root: &Shape, shape: &Shape) -> Result<Name> {
        let index = self.distinct(root, Some(shape.kind))?.index_of(shape);
        let absent = || Error::NotASubshape { shape: shape.clone(), root: root.clone() };
        Ok(Name::new(shape.kind, index.ok_or_else(absent)? + 1))
    }

    /// The names, unless there are too many: a few nested compounds can place a part more often than any machine
    /// counts.
    pub(crate) fn names_within_reason(&self, root: &Shape) -> Result<Option<Names>> {
        let mut uses = FxHashMap::default();
        for key in self.tshapes(root)? {
            let children = self.node(key).children.iter().map(|child| uses[&child.key()]);
            uses.insert(key, children.fold(1, u64::saturating_add));
        }
        (uses[&root.key()] <= Names::MOST_USES as u64).then(|| self.names(root)).transpose()
    }

    numbered_subshapes! {
        solid: Solid,
        shell: Shell,
        face: Face,
        wire: Wire,
        edge: Edge,
        vertex: Vertex,
    }
}
