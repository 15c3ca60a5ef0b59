//! The syntax of ISO 10303-21: numbered entities with lists of values. It knows nothing of shapes.

mod complex;
mod entity;
mod parse;
mod sink;
mod string;
mod text;

use rustc_hash::FxHashMap;

pub(super) use entity::{Blame, Entity, Field};
pub(super) use parse::parse;
pub(super) use sink::{Argument, Keyword, Reference, Sink, Typed};
pub(super) use text::{decoded, has_header, locate};

/// A run of bytes in the text, or of items in one of the file's tables.
#[derive(Clone, Copy, Debug, Default)]
struct Span {
    start: u32,
    len: u32,
}

impl Span {
    /// The text is under 4 GiB, and no table has more items than it has bytes.
    fn new(start: usize, end: usize) -> Self {
        Self { start: start as u32, len: (end - start) as u32 }
    }

    fn of<T>(self, table: &[T]) -> &[T] {
        &table[self.start as usize..][..self.len as usize]
    }
}

#[derive(Clone, Copy, Debug)]
enum Value {
    /// `$`, or `*` for a derived attribute.
    Unset,
    Number(f64),
    Reference(u64),
    /// What is between the quotes.
    String(Span),
    /// What is between the dots.
    Enumeration(Span),
    /// In a select, the type's name is dropped and its value stands in its place, so there is no variant for that.
    List(Span),
    /// Anything else, such as `1.#INF`. It is an error only if it is used.
    Other(Span),
}

/// A type's name, as an index into the file's keywords, and the values of its attributes.
#[derive(Clone, Copy, Debug)]
struct Part {
    keyword: u32,
    values: Span,
}

#[derive(Clone, Copy, Debug)]
struct Instance {
    number: u64,
    offset: u32,
    /// The type and all attributes. A complex instance is put into the form of a simple one.
    whole: Part,
    /// The parts of a complex instance.
    parts: Span,
}

/// A parsed file, in flat tables.
#[derive(Default)]
pub(super) struct File {
    /// The file without its line ends.
    text: Vec<u8>,
    keywords: Vec<String>,
    values: Vec<Value>,
    parts: Vec<Part>,
    instances: Vec<Instance>,
    /// The index of each number's instance; `None` if there are several.
    indices: FxHashMap<u64, Option<u32>>,
    pub schema: String,
}

/// The type given to an entry of the reference section, whose one attribute is the address that it stands for.
const EXTERNAL: &str = "EXTERNAL REFERENCE";

impl File {
    /// Every entity, in the order of the file.
    pub fn entities(&self) -> impl Iterator<Item = Entity<'_>> {
        self.instances.iter().map(|instance| Entity::new(self, instance))
    }
}
