//! The progress bar of long work.

use std::fmt::Display;
use std::ops::ControlFlow;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

/// Work that ends sooner shows nothing.
const PATIENCE: Duration = Duration::from_millis(300);
const STEPS: u64 = 1000;

/// A bar on standard error, if that is a terminal. Dropping it clears it.
pub struct Progress(ProgressBar);

impl Progress {
    pub fn new(work: impl Display) -> Self {
        let style = ProgressStyle::with_template("{msg} {wide_bar} {percent:>3}%");
        let bar = ProgressBar::new(STEPS)
            .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
        Self(bar.with_message(work.to_string()))
    }

    /// What to call with the fraction that is done.
    pub fn callback(&self) -> impl Fn(f64) -> ControlFlow<()> + Send + Sync + 'static + use<> {
        let bar = self.0.clone();
        move |fraction| {
            if bar.elapsed() > PATIENCE {
                bar.set_position((fraction * STEPS as f64) as u64);
            }
            ControlFlow::Continue(())
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.0.finish_and_clear();
    }
}
