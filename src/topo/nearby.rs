//! A hash for tables that outgrow the processor's caches.

use std::hash::{BuildHasherDefault, Hasher};

use rustc_hash::FxHasher;

/// Gives neighbouring buckets to keys that differ only a little in their last word. Locations are mostly met in the
/// order that they were made, and then share their cache misses.
pub(crate) type Nearby = BuildHasherDefault<NearbyHasher>;

/// How many of the last word's bits choose among neighbours.
const NEAR_BITS: u32 = 3;

#[derive(Default)]
pub(crate) struct NearbyHasher {
    earlier: FxHasher,
    last: u64,
}

impl Hasher for NearbyHasher {
    fn write(&mut self, bytes: &[u8]) {
        self.earlier.write(bytes);
    }

    #[inline]
    fn write_u64(&mut self, word: u64) {
        self.earlier.write_u64(std::mem::replace(&mut self.last, word));
    }

    #[inline]
    fn finish(&self) -> u64 {
        let mut far = self.earlier.clone();
        far.write_u64(self.last >> NEAR_BITS);
        // A table picks the bucket by the lowest bits, and tells its neighbours apart by the highest.
        let near = self.last % (1 << NEAR_BITS);
        far.finish() ^ near ^ near.rotate_right(NEAR_BITS)
    }
}
