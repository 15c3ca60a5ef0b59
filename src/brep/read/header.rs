//! Finding the header, which gives the format, under whatever comes before it and in any encoding of text.

use memchr::memmem;

use super::place::Locator;
use crate::brep::source::{Fault, is_space};
use crate::brep::{Format, Problem, ReadError, Section};

const MARK: &[u8] = b"CASCADE";
const BINARY_PREFIX: &[u8] = b"Open ";

/// The words that may come between the version and the first table.
const CREDITS: [&[u8]; 5] = [b",", b"(c)", b"Matra-Datavision", b"Open", b"Cascade"];

pub(super) struct Header {
    pub format: Format,
    /// The offset of its first word.
    pub start: usize,
    /// The offset of what follows it.
    pub end: usize,
    /// Whether that is the first table.
    pub is_sure: bool,
}

/// Words that look like a header.
struct Candidate<'a> {
    at: usize,
    is_binary: bool,
    version: &'a [u8],
    /// The rest of the input, from the first word that is no part of a header.
    rest: &'a [u8],
}

/// The first header that the tables follow; failing that the first of all, so that an error says what follows it.
pub(super) fn find(bytes: &[u8]) -> Option<Result<Header, ReadError>> {
    let mut candidates =
        memmem::find_iter(bytes, MARK).filter_map(|at| Candidate::at(bytes, at)).peekable();
    let first = candidates.peek()?.header(bytes);
    Some(candidates.find(Candidate::is_sure).map_or(first, |found| found.header(bytes)))
}

/// Whether what comes before a header holds the first and the last table of a shape, each at the start of a line.
pub(super) fn hides_a_shape(preamble: &[u8]) -> bool {
    [Section::Locations, Section::TShapes]
        .iter()
        .all(|table| memmem::find(preamble, format!("\n{} ", table.name()).as_bytes()).is_some())
}

fn skip_spaces(bytes: &[u8]) -> &[u8] {
    &bytes[bytes.iter().take_while(|&&byte| is_space(byte)).count()..]
}

impl<'a> Candidate<'a> {
    fn at(bytes: &'a [u8], at: usize) -> Option<Self> {
        let rest = skip_spaces(&bytes[at + MARK.len()..]).strip_prefix(b"Topology")?;
        let rest = skip_spaces(rest).strip_prefix(b"V")?;
        let (version, mut rest) =
            rest.split_at(rest.iter().take_while(|byte| byte.is_ascii_digit()).count());
        for word in CREDITS {
            rest = skip_spaces(rest);
            rest = rest.strip_prefix(word).unwrap_or(rest);
        }
        let is_binary = bytes[..at].ends_with(BINARY_PREFIX);
        (!version.is_empty()).then(|| Self { at, is_binary, version, rest: skip_spaces(rest) })
    }

    fn is_sure(&self) -> bool {
        self.rest.starts_with(Section::Locations.name().as_bytes())
    }

    fn header(&self, bytes: &[u8]) -> Result<Header, ReadError> {
        let version = String::from_utf8_lossy(&self.version[..self.version.len().min(9)]);
        let name = format!("{}{version}", if self.is_binary { "bin" } else { "v" });
        let Ok(format) = name.parse() else {
            let fault = Fault::new(self.at, Problem::UnknownVersion { version: version.into() });
            return Err(Locator::new(bytes, self.is_binary).error(fault, Section::Header, None));
        };
        let start = self.at - if self.is_binary { BINARY_PREFIX.len() } else { 0 };
        Ok(Header { format, start, end: bytes.len() - self.rest.len(), is_sure: self.is_sure() })
    }
}

/// The ASCII of a text in UTF-16 or UTF-32, of either byte order, if it has a header. Other characters become `?`.
pub(super) fn narrowed(bytes: &[u8]) -> Option<Vec<u8>> {
    [2, 4].into_iter().find_map(|width| {
        let wide: Vec<u8> =
            MARK.iter().flat_map(|&letter| [letter, 0, 0, 0].into_iter().take(width)).collect();
        let at = memmem::find(bytes, &wide)?;
        // The letter is the first byte of its unit in one byte order, and the last in the other.
        let low = at % width;
        let narrow = |unit: &[u8]| {
            let is_ascii = unit.iter().enumerate().all(|(index, &byte)| index == low || byte == 0);
            if is_ascii { unit[low] } else { b'?' }
        };
        Some(bytes.chunks_exact(width).map(narrow).collect())
    })
}
