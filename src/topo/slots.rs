//! Tables keyed by slot, which on large models are several times faster than hashing.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::ShapeKey;

/// A key's index in its table, which no other live key has.
#[inline]
pub(super) fn slot_of(key: impl slotmap::Key) -> usize {
    key.data().as_ffi() as u32 as usize
}

/// A number for each slot of a model's table, 0 until it is set. It starts as a hash map and turns into an array as it
/// fills, so its size follows what it holds and not the size of the model.
#[derive(Clone, Debug, Default)]
pub(crate) struct SlotNumbers {
    dense: Vec<u32>,
    sparse: FxHashMap<usize, u32>,
}

impl SlotNumbers {
    /// The array grows to reach a slot once the map holds one entry for every so many slots.
    const SPARSEST: usize = 64;

    #[inline]
    pub fn get(&self, slot: usize) -> u32 {
        self.dense.get(slot).copied().unwrap_or_else(|| self.get_beyond_array(slot))
    }

    #[inline(never)]
    fn get_beyond_array(&self, slot: usize) -> u32 {
        self.sparse.get(&slot).copied().unwrap_or(0)
    }

    #[inline]
    pub fn entry(&mut self, slot: usize) -> &mut u32 {
        if slot < self.dense.len() { &mut self.dense[slot] } else { self.entry_beyond_array(slot) }
    }

    fn entry_beyond_array(&mut self, slot: usize) -> &mut u32 {
        if (self.sparse.len() + 1) * Self::SPARSEST <= slot {
            return self.sparse.entry(slot).or_default();
        }
        let dense = &mut self.dense;
        dense.resize(slot + slot / 4 + Self::SPARSEST, 0);
        self.sparse
            .retain(|&slot, number| dense.get_mut(slot).map(|place| *place = *number).is_none());
        &mut dense[slot]
    }
}

/// [`SlotNumbers`] for when there are very many such tables, most of them with a handful of entries.
#[derive(Clone, Debug)]
pub(super) enum FewSlotNumbers {
    Listed(SmallVec<[(u32, u32); 2]>),
    Many(Box<FxHashMap<u32, u32>>),
}

impl FewSlotNumbers {
    const LONGEST_LIST: usize = 64;

    #[inline]
    pub fn get(&self, slot: usize) -> u32 {
        match self {
            Self::Listed(list) => list
                .iter()
                .find(|(listed, _)| *listed as usize == slot)
                .map_or(0, |(_, number)| *number),
            Self::Many(numbers) => numbers.get(&(slot as u32)).copied().unwrap_or(0),
        }
    }

    #[inline]
    pub fn entry(&mut self, slot: usize) -> &mut u32 {
        if let Self::Listed(list) = self
            && list.len() == Self::LONGEST_LIST
        {
            *self = Self::Many(Box::new(list.iter().copied().collect()));
        }
        match self {
            Self::Listed(list) => {
                let index = list.iter().position(|(listed, _)| *listed as usize == slot);
                let index = index.unwrap_or_else(|| {
                    list.push((slot as u32, 0));
                    list.len() - 1
                });
                &mut list[index].1
            }
            Self::Many(numbers) => numbers.entry(slot as u32).or_default(),
        }
    }
}

impl Default for FewSlotNumbers {
    fn default() -> Self {
        Self::Listed(SmallVec::new())
    }
}

/// A set of TShapes that are alive in one model.
#[derive(Default)]
pub(crate) struct KeySet(SlotNumbers);

impl KeySet {
    /// Returns whether the key is new.
    #[inline]
    pub fn insert(&mut self, key: ShapeKey) -> bool {
        std::mem::replace(self.0.entry(key.slot()), 1) == 0
    }

    #[inline]
    pub fn contains(&self, key: ShapeKey) -> bool {
        self.0.get(key.slot()) != 0
    }
}
