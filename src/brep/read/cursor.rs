//! A place in the input, from which a source can be had for the next stretch.

use std::marker::PhantomData;

use super::content::Content;
use crate::brep::source::{Encoding, Fault, Parsed, Source};
use crate::brep::{Format, Problem};

/// As many bytes as nearly any record takes.
const LEAST_STRETCH: usize = 1 << 20;

pub(super) struct Cursor<'a, E> {
    pub content: Content<'a>,
    pub format: Format,
    pub at: usize,
    encoding: PhantomData<E>,
}

impl<'a, E: Encoding> Cursor<'a, E> {
    pub fn new(content: Content<'a>, format: Format, at: usize) -> Self {
        Self { content, format, at, encoding: PhantomData }
    }

    pub fn bytes_left(&self) -> usize {
        self.content.len() - self.at
    }

    /// Lets `read` go on from here, with at least `wanted` bytes at hand, and moves to where it stops.
    pub fn advance<R>(
        &mut self,
        wanted: usize,
        read: impl FnOnce(&mut E::Source<'_>) -> Parsed<R>,
    ) -> Parsed<R> {
        let length = self.content.len();
        let span = self.content.span(self.at, wanted.max(LEAST_STRETCH));
        let span = span.map_err(|error| Fault::new(self.at, Problem::Io(error)))?;
        let mut source = E::source(span, self.format);
        let result = read(&mut source);
        self.at = length - source.bytes_left();
        result
    }

    /// Reads one thing, however long it is.
    pub fn read<R>(&mut self, parse: impl Fn(&mut E::Source<'_>) -> Parsed<R>) -> Parsed<R> {
        match self.advance(0, |source| source.attempt(&parse).transpose())? {
            Some(thing) => Ok(thing),
            None => self.advance(usize::MAX, parse),
        }
    }
}
