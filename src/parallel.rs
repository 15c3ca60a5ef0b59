//! The one place that uses threads. Results come back in order, so they never depend on the number of threads.

use std::iter::Flatten;
use std::sync::{Mutex, PoisonError};
use std::vec::IntoIter;

#[cfg(feature = "parallel")]
use rayon::prelude::*;

/// Applies `job` to every item.
pub(crate) fn map<T: Sync, R: Send>(items: &[T], job: impl Fn(&T) -> R + Sync + Send) -> Vec<R> {
    /// Enough for the threads to end together when the items differ in cost.
    const MOST_CHUNKS: usize = 512;
    if items.len() < 2 || !cfg!(feature = "parallel") {
        return items.iter().map(job).collect();
    }
    let size = items.len().div_ceil(MOST_CHUNKS);
    let chunks = Vec::from_iter(items.chunks(size).map(|chunk| (chunk, Mutex::new(Vec::new()))));
    for_each_index(chunks.len(), &|index| {
        let results = chunks[index].0.iter().map(&job).collect();
        *chunks[index].1.lock().unwrap_or_else(PoisonError::into_inner) = results;
    });
    let mut results = Vec::with_capacity(items.len());
    for (_, chunk) in chunks {
        results.append(&mut chunk.into_inner().unwrap_or_else(PoisonError::into_inner));
    }
    results
}

/// Not generic, so that the thread pool's code is compiled once and not for every job.
fn for_each_index(count: usize, job: &(dyn Fn(usize) + Sync)) {
    #[cfg(feature = "parallel")]
    (0..count).into_par_iter().for_each(job);
    #[cfg(not(feature = "parallel"))]
    (0..count).for_each(job);
}

/// Applies a light `job` to every item, and gives the results that there are.
pub(crate) fn filter_map<T: Sync, R: Send>(
    items: &[T],
    job: impl Fn(&T) -> Option<R> + Sync + Send,
) -> Flatten<IntoIter<Vec<R>>> {
    const ITEMS_WORTH_A_THREAD: usize = 4096;
    let chunks: Vec<_> = items.chunks(ITEMS_WORTH_A_THREAD).collect();
    map(&chunks, |chunk| chunk.iter().filter_map(&job).collect::<Vec<_>>()).into_iter().flatten()
}

/// Runs two jobs, side by side where there are threads.
pub(crate) fn join<A: Send, B: Send>(
    a: impl FnOnce() -> A + Send,
    b: impl FnOnce() -> B + Send,
) -> (A, B) {
    #[cfg(feature = "parallel")]
    return rayon::join(a, b);
    #[cfg(not(feature = "parallel"))]
    (a(), b())
}
