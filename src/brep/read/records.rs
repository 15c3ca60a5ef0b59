//! Reading the records of one table, on several threads where the encoding allows.
//!
//! A record can be parsed without those before it. So threads guess where records start further ahead and parse from
//! there, while one takes in the results of the round before. A guess is used only if reading in order arrives at that
//! very offset, so results and errors are those of reading in order.

use std::marker::PhantomData;

use super::cursor::Cursor;
use crate::brep::Problem;
use crate::brep::source::{Encoding, Fault, Parsed, Source};
use crate::parallel;
use crate::progress::Progress;

/// How many bytes are read in order at a time, and the fewest that are worth a guess.
const SHORTEST_STRIDE: usize = 1 << 15;
/// How many bytes one guess covers, unless the records are too long for that, and how many guesses make a round.
const USUAL_STRIDE: usize = 1 << 15;
const STRIDES_PER_ROUND: usize = 8;
/// A round is in memory all at once, so it has fewer guesses where they would cover more than this.
const LONGEST_ROUND: usize = 2 << 20;

/// A record that was read from a guessed start.
struct Guess<R> {
    start: usize,
    end: usize,
    record: R,
}

/// A table being read.
pub(super) struct Records<'a, E, P, A> {
    pub count: usize,
    /// How many records have been accepted.
    pub done: &'a mut usize,
    pub parse: &'a P,
    /// Takes each record in order, with its offset and its number from 1.
    pub accept: A,
    pub encoding: PhantomData<fn() -> E>,
}

/// Whether reading in order got as far as it was to, or met the end of what is in memory.
#[derive(Clone, Copy, PartialEq)]
enum Supply {
    Enough,
    Short,
}

impl<E, R, P, A> Records<'_, E, P, A>
where
    E: Encoding,
    R: Send,
    P: Fn(&mut E::Source<'_>) -> Parsed<R> + Sync,
    A: FnMut(R, usize, usize) -> Parsed<()> + Send,
{
    pub fn read(mut self, cursor: &mut Cursor<'_, E>, progress: &Progress) -> Parsed<()> {
        let first = cursor.at;
        let (mut guesses, mut guessed_until, mut supply) = (Vec::new(), first, Supply::Enough);
        while *self.done < self.count {
            let at = cursor.at;
            let cancelled = progress.report(at, cursor.content.len(), Problem::Cancelled);
            cancelled.map_err(|problem| Fault::new(at, problem))?;

            let start = if guessed_until > at { guessed_until } else { at + SHORTEST_STRIDE };
            let bytes_each = (at - first).checked_div(*self.done).unwrap_or(0);
            let bytes_to_come =
                bytes_each.saturating_mul(self.count - *self.done).min(cursor.bytes_left());
            let stride = USUAL_STRIDE.max(4 * bytes_each);
            let strides = (LONGEST_ROUND / stride).clamp(2, STRIDES_PER_ROUND);
            let end = (at + bytes_to_come).min(start + strides * stride);
            let earlier = std::mem::take(&mut guesses);
            // After a record that did not fit, all the rest is loaded, so that none is parsed more than twice.
            let wanted =
                if supply == Supply::Short { usize::MAX } else { end.max(start) + 2 * stride - at };
            supply = cursor.advance(wanted, |source| {
                let Some(ahead) =
                    source.window(start, usize::MAX).filter(|_| end >= start + SHORTEST_STRIDE)
                else {
                    return self.catch_up(source, earlier, start);
                };
                let (starts, parse) = (Vec::from_iter((start..end).step_by(stride)), self.parse);
                let guess_from = |&start: &usize| {
                    let window = ahead.window(start, start + 3 * stride);
                    window
                        .map(|window| {
                            guess(
                                window,
                                end.min(start + stride),
                                stride / bytes_each.max(1),
                                parse,
                            )
                        })
                        .unwrap_or_default()
                };
                let caught_up;
                (caught_up, guesses) = parallel::join(
                    || self.catch_up(source, earlier, start),
                    || parallel::map(&starts, guess_from),
                );
                guessed_until = end;
                caught_up
            })?;
        }
        Ok(())
    }

    /// Reads the records that start before `end`, and at the end of the input the one that is missing.
    fn read_until(&mut self, source: &mut E::Source<'_>, end: usize) -> Parsed<Supply> {
        while *self.done < self.count {
            let at = source.align();
            if at >= end {
                break;
            }
            let Some(record) = source.attempt(self.parse) else { return Ok(Supply::Short) };
            self.take(record?, at)?;
        }
        Ok(Supply::Enough)
    }

    #[inline]
    fn take(&mut self, record: R, at: usize) -> Parsed<()> {
        (self.accept)(record, at, *self.done + 1)?;
        *self.done += 1;
        Ok(())
    }

    /// Reads the records that start before `until`, taking those that were guessed rightly.
    fn catch_up(
        &mut self,
        source: &mut E::Source<'_>,
        guesses: Vec<Vec<Guess<R>>>,
        until: usize,
    ) -> Parsed<Supply> {
        for Guess { start, end, record } in guesses.into_iter().flatten() {
            if self.read_until(source, start)? == Supply::Short {
                return Ok(Supply::Short);
            }
            if *self.done < self.count && source.align() == start {
                self.take(record, start)?;
                source.seek(end);
            }
        }
        self.read_until(source, until)
    }
}

fn guess<S: Source, R>(
    mut window: S,
    last_start: usize,
    likely_count: usize,
    parse: impl Fn(&mut S) -> Parsed<R>,
) -> Vec<Guess<R>> {
    let mut guesses = Vec::with_capacity(likely_count + likely_count / 4);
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
