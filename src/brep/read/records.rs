//! Reading the records of one table, on several threads where the encoding allows.
//!
//! A record can be parsed without those before it. So threads guess where records start further ahead and parse from
//! there, while one takes in the results of the round before. A guess is used only if reading in order arrives at that very
//! offset, so results and errors are those of reading in order.

use crate::brep::Problem;
use crate::brep::progress::Progress;
use crate::brep::source::{Fault, Parsed, Source};
use crate::parallel;

/// How many bytes are read in order at a time, and the fewest that are worth a guess.
const SHORTEST_STRIDE: usize = 1 << 15;
/// How many bytes one guess covers, unless the records are too long for that, and how many guesses make a round.
const USUAL_STRIDE: usize = 1 << 16;
const STRIDES_PER_ROUND: usize = 8;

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
        let (mut guesses, mut guessed_until) = (Vec::new(), first);
        while *self.done < self.count {
            let at = self.source.align();
            let cancelled = progress.report(at, at + self.source.bytes_left(), Problem::Cancelled);
            cancelled.map_err(|problem| Fault::new(at, problem))?;

            let start = if guessed_until > at { guessed_until } else { at + SHORTEST_STRIDE };
            let bytes_each = (at - first).checked_div(*self.done).unwrap_or(0);
            let bytes_to_come =
                bytes_each.saturating_mul(self.count - *self.done).min(self.source.bytes_left());
            let stride = USUAL_STRIDE.max(4 * bytes_each);
            let end = (at + bytes_to_come).min(start + STRIDES_PER_ROUND * stride);
            let earlier = std::mem::take(&mut guesses);
            let Some(ahead) =
                self.source.window(start, usize::MAX).filter(|_| end >= start + SHORTEST_STRIDE)
            else {
                self.catch_up(earlier, start)?;
                continue;
            };
            let (starts, parse) = (Vec::from_iter((start..end).step_by(stride)), self.parse);
            let guess_from = |&start: &usize| {
                let window = ahead.window(start, start + 3 * stride);
                window
                    .map(|window| guess(window, end.min(start + stride), parse))
                    .unwrap_or_default()
            };
            let caught_up;
            (caught_up, guesses) = parallel::join(
                || self.catch_up(earlier, start),
                || parallel::map(&starts, guess_from),
            );
            caught_up?;
            guessed_until = end;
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

    /// Reads the records that start before `until`, taking those that were guessed rightly.
    fn catch_up(&mut self, guesses: Vec<Vec<Guess<R>>>, until: usize) -> Parsed<()> {
        for Guess { start, end, record } in guesses.into_iter().flatten() {
            self.read_until(start)?;
            if *self.done < self.count && self.source.align() == start {
                self.take(record, start)?;
                self.source.seek(end);
            }
        }
        self.read_until(until)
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
