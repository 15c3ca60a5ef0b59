//! The one place that uses threads. Results come back in order, so they never depend on the number of threads.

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
