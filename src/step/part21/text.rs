//! The text of a file: its encoding, and its line ends, which mean nothing and may fall inside any token.

use std::borrow::Cow;

use memchr::{memchr2_iter, memmem};

use crate::brep::Locator;
use crate::step::ReadError;

pub(super) const MAGIC: &str = "ISO-10303-21";

/// The text without a byte-order mark, and in UTF-8 if it was in UTF-16 or UTF-32.
pub(in crate::step) fn decoded(bytes: &[u8]) -> Cow<'_, [u8]> {
    // The first character is a byte-order mark or ASCII, and ASCII follows, so the zeros tell the encoding.
    let (width, is_big_endian) = match bytes {
        [0, 0, _, _, ..] => (4, true),
        [_, _, 0, 0, ..] => (4, false),
        [0xFE, 0xFF, ..] | [0, _, ..] => (2, true),
        [0xFF, 0xFE, ..] | [_, 0, ..] => (2, false),
        [0xEF, 0xBB, 0xBF, rest @ ..] => return rest.into(),
        _ => return bytes.into(),
    };
    let units = bytes.chunks_exact(width).map(|unit| {
        let append = |code: u32, &byte: &u8| code << 8 | u32::from(byte);
        if is_big_endian { unit.iter().fold(0, append) } else { unit.iter().rev().fold(0, append) }
    });
    let text = super::string::from_code_units(units);
    text.trim_start_matches('\u{FEFF}').as_bytes().to_vec().into()
}

/// Whether decoded text starts, after any space and comments, with the mark of a STEP file.
pub(in crate::step) fn has_header(text: &[u8]) -> bool {
    let rest = &text[after_space(text, 0)..];
    rest.get(..MAGIC.len()).is_some_and(|start| start.eq_ignore_ascii_case(MAGIC.as_bytes()))
}

/// The offset of the first byte from `at` on that is neither space nor in a comment.
#[inline]
pub(super) fn after_space(text: &[u8], mut at: usize) -> usize {
    loop {
        match text[at..] {
            [0..=b' ', ..] => at += 1,
            [b'/', b'*', ..] => {
                at = memmem::find(&text[at + 2..], b"*/").map_or(text.len(), |end| at + end + 4);
            }
            // A no-break space, which text copied from a page may have.
            [0xC2, 0xA0, ..] => at += 2,
            _ => return at,
        }
    }
}

pub(super) fn without_line_ends(text: &[u8]) -> Vec<u8> {
    let (mut joined, mut start) = (Vec::with_capacity(text.len()), 0);
    for end in memchr2_iter(b'\n', b'\r', text).chain([text.len()]) {
        joined.extend_from_slice(&text[start..end]);
        start = end + 1;
    }
    joined
}

/// Gives errors their lines, in one pass over the decoded text.
pub(in crate::step) fn locate<'a>(
    text: &[u8],
    errors: impl IntoIterator<Item = &'a mut ReadError>,
) {
    let mut errors: Vec<_> =
        errors.into_iter().filter_map(|error| Some((error.offset()?, error))).collect();
    errors.sort_by_key(|(offset, _)| *offset);
    let mut locator = Locator::new(text, false);
    let (mut line_ends, mut passed) = (memchr2_iter(b'\n', b'\r', text).peekable(), 0);
    for (offset, error) in errors {
        while line_ends.next_if(|&end| end <= offset + passed).is_some() {
            passed += 1;
        }
        if let Some(line) = locator.line(offset + passed) {
            error.set_line(line);
        }
    }
}
