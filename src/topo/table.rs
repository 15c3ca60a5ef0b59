//! The slot map behind each of a model's tables.

use std::ops::{Deref, DerefMut};

use slotmap::{Key, SlotMap};

use crate::memory;

/// A slot map that asks for huge pages whenever it has grown.
#[derive(Debug)]
pub struct Table<K: Key, V> {
    slots: SlotMap<K, V>,
    advised_capacity: usize,
}

/// A key's index in its table, which no other live key has.
#[inline]
pub(super) fn slot_of(key: impl Key) -> usize {
    key.data().as_ffi() as u32 as usize
}

impl<K: Key, V> Table<K, V> {
    #[inline]
    pub fn insert(&mut self, value: V) -> K {
        let key = self.slots.insert(value);
        if self.slots.capacity() != self.advised_capacity {
            self.advise(key);
        }
        key
    }

    /// A slot map does not tell where its memory is, but any of its values does. A slot is a value and a version.
    #[cold]
    fn advise(&mut self, key: K) {
        self.advised_capacity = self.slots.capacity();
        let slot_bytes = size_of::<(V, u32)>();
        let start = std::ptr::from_ref(&self.slots[key]).addr() - slot_of(key) * slot_bytes;
        // The capacity leaves out the first slot, which is never used.
        memory::expect_full_use(start, (self.advised_capacity + 1) * slot_bytes);
    }
}

impl<K: Key, V> Default for Table<K, V> {
    fn default() -> Self {
        Self { slots: SlotMap::with_key(), advised_capacity: 0 }
    }
}

impl<K: Key, V> Deref for Table<K, V> {
    type Target = SlotMap<K, V>;

    #[inline]
    fn deref(&self) -> &SlotMap<K, V> {
        &self.slots
    }
}

impl<K: Key, V> DerefMut for Table<K, V> {
    #[inline]
    fn deref_mut(&mut self) -> &mut SlotMap<K, V> {
        &mut self.slots
    }
}
