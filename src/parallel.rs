//! The one place that uses threads. Results come back in order, so they never depend on the number of threads.

use std::iter::Flatten;
use std::vec::IntoIter;

#[cfg(feature = "parallel")]
use rayon::prelude::*;

/// Applies `job` to every item.
pub(crate) fn map<T: Sync, R: Send>(items: &[T], job: impl Fn(&T) -> R + Sync + Send) -> Vec<R> {
    #[cfg(feature = "parallel")]
    if items.len() > 1 {
        return items.par_iter().map(job).collect();
    }
    items.iter().map(job).collect()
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
