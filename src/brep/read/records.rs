//! Reading the records of one table, on two threads where the encoding allows.
//!
//! A record can be parsed without those before it. So while one thread reads on, another guesses where a record starts
//! further ahead and reads from there. What it finds is used only if the first thread arrives at that very offset, so
//! results and errors are those of reading in order.

use crate::brep::Problem;
use crate::brep::progress::Progress;
use crate::brep::source::{Fault, Parsed, Source};
use crate::parallel;

/// The fewest and the most bytes that a thread reads in one round.
const SHORTEST_STRIDE: usize = 1 << 15;
const LONGEST_STRIDE: usize = 1 << 20;

/// A record that was read from a guessed start.
struct Guess<R> {
    start: usize,
    end: usize,
    record: R,
}

/// A table being read.
pub(super) struct Records<'a, S, P, A> {
    pub source: &'a mut S,
    pub count: usize,
    /// How many records have been accepted.
    pub done: &'a mut usize,
    pub parse: &'a P,
    /// Takes each record in order, with its offset and its number from 1.
    pub accept: A,
}

impl<S, R, P, A> Records<'_, S, P, A>
where
    S: Source,
    R: Send,
    P: Fn(&mut S) -> Parsed<R> + Sync,
    A: FnMut(R, usize, usize) -> Parsed<()> + Send,
{
    pub fn read(mut self, progress: &Progress) -> Parsed<()> {
        let first = self.source.align();
        while *self.done < self.count {
            let at = self.source.align();
            let cancelled = progress.report(at, at + self.source.bytes_left(), Problem::Cancelled);
            cancelled.map_err(|problem| Fault::new(at, problem))?;

            let bytes_each = (at - first).checked_div(*self.done).unwrap_or(0);
            let stride =
                (bytes_each.saturating_mul(self.count - *self.done) / 2).min(LONGEST_STRIDE);
            match self
                .source
                .window(at + stride, at + 4 * stride)
                .filter(|_| stride >= SHORTEST_STRIDE)
            {
                Some(window) => self.read_beside(window, stride)?,
                None => self.read_until(at + stride.max(SHORTEST_STRIDE))?,
            }
        }
        Ok(())
    }

    /// Reads the records that start before `end`, and at the end of the input the one that is missing.
    fn read_until(&mut self, end: usize) -> Parsed<()> {
        while *self.done < self.count {
            let at = self.source.align();
            if at >= end {
                break;
            }
            let record = (self.parse)(self.source)?;
            self.take(record, at)?;
        }
        Ok(())
    }

    #[inline]
    fn take(&mut self, record: R, at: usize) -> Parsed<()> {
        (self.accept)(record, at, *self.done + 1)?;
        *self.done += 1;
        Ok(())
    }

    fn read_beside(&mut self, window: S, stride: usize) -> Parsed<()> {
        let (middle, parse) = (self.source.align() + stride, self.parse);
        let (near, guesses) =
            parallel::join(|| self.read_until(middle), || guess(window, middle + stride, parse));
        near?;
        for Guess { start, end, record } in guesses {
            self.read_until(start)?;
            if *self.done < self.count && self.source.align() == start {
                self.take(record, start)?;
                self.source.seek(end);
            }
        }
        Ok(())
    }
}

fn guess<S: Source, R>(
    mut window: S,
    last_start: usize,
    parse: impl Fn(&mut S) -> Parsed<R>,
) -> Vec<Guess<R>> {
    let mut guesses = Vec::new();
    window.skip_to_guess();
    while window.align() < last_start && window.bytes_left() > 0 {
        let start = window.align();
        match (parse(&mut window), window.align()) {
            // A record that touches the end of the window may have been cut short by it.
            (Ok(record), end) if window.bytes_left() > 0 => {
                guesses.push(Guess { start, end, record })
            }
            _ => window.skip_to_guess(),
        }
    }
    guesses
}
