//! Maps and sets of shapes, whatever their orientation.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::slots::SlotNumbers;
use super::{Location, Shape, ShapeKey};

/// A map keyed by [`Shape::is_same`], in the order of insertion. Each key keeps the orientation that it came in with.
/// Only live shapes of one model may be inserted; any shape may be looked up.
#[derive(Clone, Debug)]
pub(crate) struct ShapeMap<V> {
    entries: Vec<(Shape, V)>,
    /// One more than the index of each TShape's entry at the identity.
    unplaced: SlotNumbers,
    placed: FxHashMap<(ShapeKey, Location), usize>,
}

pub(crate) type ShapeSet = ShapeMap<()>;

impl<V> ShapeMap<V> {
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    #[inline]
    pub fn index_of(&self, shape: &Shape) -> Option<usize> {
        let index = if shape.location.is_identity() {
            (self.unplaced.get(shape.slot()) as usize).checked_sub(1)?
        } else {
            *self.placed.get(&(shape.key, shape.location.clone()))?
        };
        self.entries[index].0.is_partner(shape).then_some(index)
    }

    #[inline]
    pub fn contains(&self, shape: &Shape) -> bool {
        self.index_of(shape).is_some()
    }

    #[inline]
    pub fn get(&self, shape: &Shape) -> Option<&V> {
        self.index_of(shape).map(|index| &self.entries[index].1)
    }

    #[inline]
    pub fn get_mut(&mut self, shape: &Shape) -> Option<&mut V> {
        self.index_of(shape).map(|index| &mut self.entries[index].1)
    }

    /// The shape's value, which is the default if the shape is new.
    #[inline]
    pub fn entry(&mut self, shape: &Shape) -> &mut V
    where
        V: Default,
    {
        let next = self.entries.len();
        let index = if shape.location.is_identity() {
            let number = self.unplaced.entry(shape.slot());
            if *number == 0 {
                *number = next as u32 + 1;
            }
            *number as usize - 1
        } else {
            match self.placed.entry((shape.key, shape.location.clone())) {
                Entry::Occupied(known) => *known.get(),
                Entry::Vacant(new) => *new.insert(next),
            }
        };
        if index == next {
            self.entries.push((shape.clone(), V::default()));
        }
        &mut self.entries[index].1
    }

    pub fn entries(&self) -> &[(Shape, V)] {
        &self.entries
    }

    pub fn shapes(&self) -> impl ExactSizeIterator<Item = &Shape> + Clone {
        self.entries.iter().map(|(shape, _)| shape)
    }

    pub fn values_mut(&mut self) -> impl Iterator<Item = &mut V> {
        self.entries.iter_mut().map(|(_, value)| value)
    }

    pub fn into_entries(self) -> Vec<(Shape, V)> {
        self.entries
    }
}

impl ShapeSet {
    /// Returns whether the shape is new.
    #[inline]
    pub fn insert(&mut self, shape: &Shape) -> bool {
        let count = self.len();
        self.entry(shape);
        self.len() > count
    }
}

impl<V> Default for ShapeMap<V> {
    fn default() -> Self {
        Self { entries: Vec::new(), unplaced: SlotNumbers::default(), placed: FxHashMap::default() }
    }
}

/// A later value replaces an earlier one.
impl<V: Default> Extend<(Shape, V)> for ShapeMap<V> {
    fn extend<I: IntoIterator<Item = (Shape, V)>>(&mut self, entries: I) {
        entries.into_iter().for_each(|(shape, value)| *self.entry(&shape) = value);
    }
}

impl<V: Default> FromIterator<(Shape, V)> for ShapeMap<V> {
    fn from_iter<I: IntoIterator<Item = (Shape, V)>>(entries: I) -> Self {
        let mut map = Self::default();
        map.extend(entries);
        map
    }
}
