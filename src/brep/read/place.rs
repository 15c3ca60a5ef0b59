//! Turning offsets into lines for people.

use crate::brep::error::Line;
use crate::brep::source::{Fault, is_space};
use crate::brep::{Place, ReadError, Section};

/// How much of a line is shown on either side of the offending character.
const CONTEXT: usize = 60;

/// Counts lines from the last place that it was asked for, so that many errors cost one pass.
pub(crate) struct Locator<'a> {
    bytes: &'a [u8],
    /// What ends a line; `None` in a binary file.
    line_end: Option<u8>,
    at: usize,
    line: usize,
}

impl<'a> Locator<'a> {
    pub fn new(bytes: &'a [u8], is_binary: bool) -> Self {
        let line_end = (!is_binary).then(|| memchr::memchr(b'\n', bytes).map_or(b'\r', |_| b'\n'));
        Self { bytes, line_end, at: 0, line: 1 }
    }

    pub(super) fn error(
        &mut self,
        fault: Fault,
        section: Section,
        record: Option<usize>,
    ) -> ReadError {
        let (byte, problem) = *fault.0;
        ReadError::at(problem, Place { byte, section, record, line: self.line(byte) })
    }

    /// The line that an offset is in; `None` in a binary file.
    pub fn line(&mut self, byte: usize) -> Option<Line> {
        self.line_end.map(|line_end| self.line_at(byte, line_end))
    }

    fn line_at(&mut self, at: usize, line_end: u8) -> Line {
        // The end of the file is shown as the end of its last line.
        let at = if at == self.bytes.len() { self.bytes.trim_ascii_end().len() } else { at };
        let between =
            memchr::memchr_iter(line_end, &self.bytes[at.min(self.at)..at.max(self.at)]).count();
        self.line = if at >= self.at { self.line + between } else { self.line - between };
        self.at = at;

        let in_line = |&&byte: &&u8| byte != line_end;
        let before = self.bytes[..at].iter().rev().take(CONTEXT).take_while(in_line).count();
        let after = self.bytes[at..].iter().take(CONTEXT).take_while(in_line).count();
        let printable = |&byte: &u8| match byte {
            _ if byte.is_ascii_graphic() => char::from(byte),
            _ if is_space(byte) => ' ',
            _ => '?',
        };
        let shown = self.bytes[at - before..at + after].trim_ascii_end();
        Line { number: self.line, excerpt: shown.iter().map(printable).collect(), column: before }
    }
}
