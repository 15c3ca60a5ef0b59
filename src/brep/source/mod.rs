//! Where the fields of records come from: text or binary input.

mod binary;
mod decimal;
mod span;
mod text;

pub(super) use binary::Binary;
pub(super) use span::Span;
pub(super) use text::{Text, is_space};

use super::{Format, Problem, Section};
use crate::topo::{Continuity, Flags, Kind, Orientation};

/// A problem and its offset in the input. Lines are counted only if it is reported.
#[derive(Debug)]
pub(super) struct Fault(pub Box<(usize, Problem)>);

pub(super) type Parsed<T> = Result<T, Fault>;

impl Fault {
    #[cold]
    pub fn new(at: usize, problem: Problem) -> Self {
        Self(Box::new((at, problem)))
    }

    #[cold]
    pub fn unexpected(at: usize, expected: &'static str, found: impl ToString) -> Self {
        Self::new(at, Problem::Unexpected { expected, found: found.to_string() })
    }

    /// Whether even a strict read goes on. Some writers leave out the polygons, but not the references to them.
    pub fn is_harmless(&self) -> bool {
        matches!(self.0.1, Problem::PolygonLeftOut)
    }
}

/// A use of a shape, as the file has it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Reference {
    /// Its offset in the input.
    pub at: usize,
    pub orientation: Orientation,
    /// Counted back from the last record, which is 1.
    pub number: i32,
    pub location: i32,
}

/// Text or binary.
pub(super) trait Encoding {
    type Source<'a>: Source;

    fn source(span: Span<'_>, format: Format) -> Self::Source<'_>;
}

/// Input in one encoding. Where a method takes `what`, that says what is expected, for the error.
pub(super) trait Source: Sized + Send + Sync {
    /// The fewest bytes that a real takes.
    const REAL_BYTES: usize;

    fn format(&self) -> Format;
    fn bytes_left(&self) -> usize;
    /// How many of those are not in memory.
    fn bytes_beyond(&self) -> usize;
    /// Moves to the start of the next field, and gives its offset.
    fn align(&mut self) -> usize;
    fn seek(&mut self, at: usize);
    /// The same input from `start` to `end`, in an encoding where the start of a record can be guessed.
    fn window(&self, start: usize, end: usize) -> Option<Self>;
    /// Moves on to the next place where a record may start.
    fn skip_to_guess(&mut self);

    /// The line that begins a table, and its count.
    fn heading(&mut self, section: Section) -> Parsed<usize>;
    /// A real that may be NaN or infinite.
    fn any_real(&mut self) -> Parsed<f64>;
    /// A component of a normal.
    fn single(&mut self) -> Parsed<f32>;
    fn integer(&mut self, what: &'static str) -> Parsed<i32>;
    /// An integer that binary files hold in one byte.
    fn code(&mut self, what: &'static str) -> Parsed<i32>;
    fn degree(&mut self) -> Parsed<usize>;
    /// The letter that text has between a polygon's nodes and its deflection.
    fn polygon_mark(&mut self) -> Parsed<()>;
    fn continuity(&mut self) -> Parsed<Continuity>;
    fn shape_kind(&mut self) -> Parsed<Kind>;
    fn shape_flags(&mut self) -> Parsed<Flags>;
    /// The kind and first parameter of a vertex's next representation; kind 0 ends them.
    fn vertex_rep_start(&mut self) -> Parsed<(i32, f64)>;
    /// Whether a triangulation's number follows.
    fn mesh_mark(&mut self) -> Parsed<bool>;
    /// Whether a face's data is in the old form, which is only a triangulation's number.
    fn bare_mesh_mark(&mut self) -> bool;
    /// The next reference, or `None` at the `*` that ends a list.
    fn reference(&mut self) -> Parsed<Option<Reference>>;
    /// The reference that ends a file of so many shapes, or `None` for the null shape.
    fn root(&mut self, shapes: usize) -> Parsed<Option<Reference>>;

    /// Parses something, or stays before it and gives `None` if the outcome may depend on bytes that are not in memory.
    #[inline]
    fn attempt<R>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<R>) -> Option<Parsed<R>> {
        /// No field is decided by what lies further than this after its end.
        const LOOK_AHEAD: usize = 64;
        let (at, outcome) = (self.align(), parse(self));
        let beyond = self.bytes_beyond();
        if beyond > 0 && (outcome.is_err() || self.bytes_left() < beyond + LOOK_AHEAD) {
            self.seek(at);
            return None;
        }
        Some(outcome)
    }

    #[inline]
    fn real(&mut self) -> Parsed<f64> {
        finite(self.align(), self.any_real()?)
    }

    #[inline]
    fn reals<const N: usize>(&mut self) -> Parsed<[f64; N]> {
        let mut values = [0.0; N];
        for value in &mut values {
            *value = self.real()?;
        }
        Ok(values)
    }

    #[inline]
    fn flag(&mut self) -> Parsed<bool> {
        Ok(self.code_in(0..=1, "a flag, 0 or 1")? == 1)
    }

    #[inline]
    fn code_in(&mut self, known: std::ops::RangeInclusive<i32>, what: &'static str) -> Parsed<i32> {
        let at = self.align();
        let code = self.code(what)?;
        if known.contains(&code) { Ok(code) } else { Err(Fault::unexpected(at, what, code)) }
    }

    #[inline]
    fn natural(&mut self, what: &'static str) -> Parsed<usize> {
        let at = self.align();
        let value = self.integer(what)?;
        usize::try_from(value).map_err(|_| Fault::unexpected(at, what, value))
    }

    /// The number of some items that are still to come, and so cannot outnumber the bytes.
    #[inline]
    fn count(&mut self, what: &'static str) -> Parsed<usize> {
        let at = self.align();
        let (count, bytes_left) = (self.natural(what)?, self.bytes_left());
        if count <= bytes_left {
            Ok(count)
        } else {
            Err(Fault::new(at, Problem::CountBeyondEnd { count, bytes_left }))
        }
    }

    /// Room for `count` items, or for as many as the rest of the input could hold.
    #[inline]
    fn room<T>(&self, count: usize) -> Vec<T> {
        // Items are priced as so many reals. One-digit integers in text cost twice that, so they always fit.
        let least_bytes = (size_of::<T>() * Self::REAL_BYTES / size_of::<f64>()).max(1);
        Vec::with_capacity(count.min(self.bytes_left() / least_bytes))
    }

    #[inline]
    fn list<T>(&mut self, count: usize, item: impl Fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = self.room(count);
        for _ in 0..count {
            items.push(item(self)?);
        }
        Ok(items)
    }

    #[inline]
    fn list_if<T>(
        &mut self,
        present: bool,
        count: usize,
        item: impl Fn(&mut Self) -> Parsed<T>,
    ) -> Parsed<Option<Vec<T>>> {
        present.then(|| self.list(count, item)).transpose()
    }
}

/// Refuses a NaN or an infinity that was read at the offset `at`.
#[inline]
fn finite(at: usize, value: f64) -> Parsed<f64> {
    if value.is_finite() { Ok(value) } else { Err(Fault::new(at, Problem::NotFinite { value })) }
}
