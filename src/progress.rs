//! The callback that follows long work, and may cancel it.

use std::fmt;
use std::io::{self, Read};
use std::ops::ControlFlow;
use std::sync::Arc;

type Callback = dyn Fn(f64) -> ControlFlow<()> + Send + Sync;

#[derive(Clone, Default)]
pub(crate) struct Progress(Option<Arc<Callback>>);

impl Progress {
    pub fn new(callback: impl Fn(f64) -> ControlFlow<()> + Send + Sync + 'static) -> Self {
        Self(Some(Arc::new(callback)))
    }

    /// Reports how much is done, and gives `cancelled` if the callback says to stop.
    pub fn report<E>(&self, done: usize, total: usize, cancelled: E) -> Result<(), E> {
        match &self.0 {
            Some(callback) if callback(done as f64 / total.max(1) as f64).is_break() => {
                Err(cancelled)
            }
            _ => Ok(()),
        }
    }

    /// All of a stream. Its length is not known, so nothing counts as done, but the callback may still cancel.
    pub fn read_to_end<E: From<io::Error>>(
        &self,
        mut stream: impl Read,
        cancelled: fn() -> E,
    ) -> Result<Vec<u8>, E> {
        const BYTES_BETWEEN_REPORTS: u64 = 1 << 20;
        let mut bytes = Vec::new();
        while stream.by_ref().take(BYTES_BETWEEN_REPORTS).read_to_end(&mut bytes)? as u64
            == BYTES_BETWEEN_REPORTS
        {
            self.report(0, 1, cancelled())?;
        }
        Ok(bytes)
    }
}

impl fmt::Debug for Progress {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if self.0.is_some() { "Some(callback)" } else { "None" })
    }
}
