//! What all the threads of one read share: the options, the work that is allowed, and the progress.

use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};

use super::ReadOptions;
use crate::brep::{Excess, Limits};
use crate::step::Problem;
use crate::step::error::Result;
use crate::step::part21::Entity;

/// What one use of an entity counts for against the limit on placed sub-shapes: the least bytes that it takes to hold.
const COST_OF_USE: u64 = 24;

/// The share of the time that parsing takes.
const PARSING: f64 = 0.2;
const STEPS_BETWEEN_REPORTS: usize = 256;

pub(super) struct Job<'a> {
    pub options: &'a ReadOptions,
    pub input_bytes: usize,
    /// Each face is two steps of the translation: reading it, and completing it.
    pub face_count: usize,
    steps: AtomicUsize,
    allowed: u64,
    spent: AtomicU64,
    /// The fraction last reported; `None` once the read is cancelled.
    reported: Mutex<Option<f64>>,
}

impl<'a> Job<'a> {
    pub fn new(options: &'a ReadOptions, input_bytes: usize) -> Self {
        // A limit that was lowered is meant for the shape.
        let [given, usual] = [&options.limits, &Limits::default()]
            .map(|limits| limits.placed_subshapes_in(input_bytes));
        let (face_count, steps, spent) = Default::default();
        let (allowed, reported) = (given.max(usual), Mutex::new(Some(0.0)));
        Self { options, input_bytes, face_count, steps, allowed, spent, reported }
    }

    pub fn limits(&self) -> &Limits {
        &self.options.limits
    }

    /// Counts uses of entities. Each use is translated anew, so a small file could otherwise ask for any amount of
    /// work by using the same entities over and over.
    pub fn spend(&self, entity: Entity<'_>, uses: usize) -> Result<()> {
        let cost = uses as u64 * COST_OF_USE;
        if self.spent.fetch_add(cost, Ordering::Relaxed) + cost <= self.allowed {
            return Ok(());
        }
        let (what, limit) = ("the repeated use of entities", "placed_subshapes");
        Err(entity.error(Excess { what, limit, allowed: self.allowed }))
    }

    pub fn report_parsing(&self, fraction: f64) -> Result<()> {
        self.report(PARSING * fraction)
    }

    /// Counts steps of the translation. With none, it only asks whether to go on.
    pub fn advance(&self, steps: usize) -> Result<()> {
        let done = self.steps.fetch_add(steps, Ordering::Relaxed) + steps;
        if steps == 1 && !done.is_multiple_of(STEPS_BETWEEN_REPORTS) {
            return Ok(());
        }
        self.report(
            PARSING + (1.0 - PARSING) * done as f64 / (2 * self.face_count + 1).max(done) as f64,
        )
    }

    /// The callback hears of one fraction at a time, in rising order, and of none after it has cancelled.
    pub fn report(&self, fraction: f64) -> Result<()> {
        const RESOLUTION: usize = 1 << 20;
        let mut reported = self.reported.lock().unwrap_or_else(PoisonError::into_inner);
        let fraction = reported.take().ok_or(Problem::Cancelled)?.max(fraction);
        self.options.progress.report(
            (fraction * RESOLUTION as f64) as usize,
            RESOLUTION,
            Problem::Cancelled,
        )?;
        *reported = Some(fraction);
        Ok(())
    }
}
