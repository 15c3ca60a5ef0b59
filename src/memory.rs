//! Asking for huge pages behind large tables.
//!
//! Fresh memory costs a page fault for every 4 kB, which is more than half the time of building a large model. Linux
//! serves 2 MB at a fault instead, but commonly only where it is asked to.

/// Smaller tables seldom hold a whole, aligned huge page.
const LARGE: usize = 4 << 20;

/// Says that the `bytes` from the address `start` are one allocation that will be filled. It changes only the speed.
pub(crate) fn expect_full_use(start: usize, bytes: usize) {
    if bytes >= LARGE {
        advise_huge_pages(start, bytes);
    }
}

/// [`expect_full_use`] for all of a vector's capacity.
pub(crate) fn expect_filled<T>(vector: &Vec<T>) {
    expect_full_use(vector.as_ptr().addr(), vector.capacity() * size_of::<T>());
}

/// An empty vector that will be given `count` items.
pub(crate) fn room_for<T>(count: usize) -> Vec<T> {
    let vector = Vec::with_capacity(count);
    expect_filled(&vector);
    vector
}

/// Appends an item to a vector that may grow large.
#[inline(always)]
pub(crate) fn push<T>(vector: &mut Vec<T>, item: T) {
    if vector.len() == vector.capacity() {
        grow(vector);
    }
    vector.push(item);
}

#[cold]
fn grow<T>(vector: &mut Vec<T>) {
    vector.reserve(1);
    expect_filled(vector);
}

#[cfg(all(target_os = "linux", not(miri)))]
#[allow(
    unsafe_code,
    reason = "the system call has no safe wrapper; docs/performance.md gives what it saves"
)]
fn advise_huge_pages(start: usize, bytes: usize) {
    use rustix::mm::{Advice, madvise};
    // Whole pages: advice for part of a mapping would split it, and the allocator could then grow it only by copying.
    let before = start % rustix::param::page_size();
    let first_page = std::ptr::without_provenance_mut(start - before);
    // SAFETY: this advice neither reads nor changes any content or access right, whatever the range. A kernel that
    // refuses it goes on with small pages.
    _ = unsafe { madvise(first_page, before + bytes, Advice::LinuxHugepage) };
}

#[cfg(not(all(target_os = "linux", not(miri))))]
fn advise_huge_pages(_start: usize, _bytes: usize) {}
