//! A recursive-descent parser of the exchange structure.

use std::mem::take;

use memchr::{memchr, memmem};
use rustc_hash::FxHashMap;

use super::complex::INHERITANCE;
use super::text::{MAGIC, after_space, has_header, without_line_ends};
use super::{EXTERNAL, File, Instance, Part, Span, Value, string};
use crate::step::error::Result;
use crate::step::{Problem, ReadError};

/// How deep lists may nest. The schemas need three levels.
const MAX_LIST_DEPTH: usize = 32;
const ENTITIES_BETWEEN_REPORTS: usize = 1 << 12;

/// Parses decoded text. `report` is told the fraction that is done.
pub(in crate::step) fn parse(text: &[u8], report: impl Fn(f64) -> Result<()>) -> Result<File> {
    if u32::try_from(text.len()).is_err() {
        return Err(
            Problem::Unsupported { reason: "a file of 4 GiB or more cannot be read" }.into()
        );
    }
    let text = without_line_ends(text);
    if !has_header(&text) {
        return Err(Problem::NoHeader.into());
    }
    let (file, keywords, pending) = Default::default();
    let mut parser = Parser { text: &text, at: 0, entity: None, file, keywords, pending };
    parser.exchange(&report)?;
    let mut file = take(&mut parser.file);
    file.indices.reserve(file.instances.len());
    for (index, instance) in (0..).zip(&file.instances) {
        file.indices
            .entry(instance.number)
            .and_modify(|index| *index = None)
            .or_insert(Some(index));
    }
    Ok(File { text, ..file })
}

struct Parser<'a> {
    text: &'a [u8],
    at: usize,
    /// The number of the entity that is being read.
    entity: Option<u64>,
    file: File,
    keywords: FxHashMap<&'a [u8], u32>,
    /// The values of the lists that are still open.
    pending: Vec<Value>,
}

impl<'a> Parser<'a> {
    fn exchange(&mut self, report: &dyn Fn(f64) -> Result<()>) -> Result<()> {
        self.take_word(MAGIC);
        self.expect(b';', "`;`")?;
        while !self.take_word("END-ISO-10303-21") {
            if self.take_word("HEADER") {
                self.file.schema = schema_in(self.skip_section()?);
            } else if self.take_word("ANCHOR") {
                self.skip_section()?;
            } else if self.take_word("DATA") || self.take_word("REFERENCE") {
                self.entities(report)?;
            } else {
                return Err(self.unexpected("`DATA` or `END-ISO-10303-21`"));
            }
        }
        // What follows may be a signature or padding, but entities there would be lost.
        if memmem::find(&self.text[self.at..], b"DATA;").is_some() {
            self.take(b';');
            return Err(self.unexpected("one exchange structure in the file"));
        }
        Ok(())
    }

    /// Passes a section without parsing it, since headers are often edited by hand.
    fn skip_section(&mut self) -> Result<&'a [u8]> {
        let start = self.at;
        while let Some(end) = memchr(b';', &self.text[self.at..]) {
            self.at += end + 1;
            if self.take_word("ENDSEC") && self.take(b';') {
                return Ok(&self.text[start..self.at]);
            }
        }
        self.at = self.text.len();
        Err(self.unexpected("`ENDSEC;`"))
    }

    fn entities(&mut self, report: &dyn Fn(f64) -> Result<()>) -> Result<()> {
        if self.peek() == Some(b'(') {
            self.list(0)?;
        }
        self.expect(b';', "`;`")?;
        while self.peek() == Some(b'#') {
            if self.file.instances.len().is_multiple_of(ENTITIES_BETWEEN_REPORTS) {
                report(self.at as f64 / self.text.len() as f64)?;
            }
            self.instance()?;
        }
        if !self.take_word("ENDSEC") {
            return Err(self.unexpected("an entity such as `#1=`, or `ENDSEC`"));
        }
        self.expect(b';', "`;`")
    }

    fn instance(&mut self) -> Result<()> {
        let offset = self.at as u32;
        let number = self.reference().ok_or_else(|| self.unexpected("an entity's number"))?;
        self.entity = Some(number);
        self.expect(b'=', "`=`")?;
        let first = self.file.parts.len();
        let whole = if self.take(b'(') {
            while self.file.parts.len() == first || !self.take(b')') {
                let part = self.part()?;
                self.file.parts.push(part);
            }
            self.as_simple(first)
        } else if self.take(b'<') {
            self.external()?
        } else {
            self.part()?
        };
        self.expect(b';', "`;`")?;
        let parts = Span::new(first, self.file.parts.len());
        self.file.instances.push(Instance { number, offset, whole, parts });
        self.entity = None;
        Ok(())
    }

    fn part(&mut self) -> Result<Part> {
        let name = self.keyword().ok_or_else(|| self.unexpected("the name of a type"))?;
        Ok(Part { keyword: self.intern(name), values: self.list(0)? })
    }

    fn external(&mut self) -> Result<Part> {
        let start = self.at;
        self.at = memchr(b'>', &self.text[start..]).map_or(self.text.len(), |end| start + end);
        let index = self.file.values.len();
        self.file.values.push(Value::String(Span::new(start, self.at)));
        self.expect(b'>', "`>`")?;
        Ok(Part { keyword: self.intern(EXTERNAL.as_bytes()), values: Span::new(index, index + 1) })
    }

    /// The simple form of the complex instance whose parts start at `first`; for an unknown one, its first part in the
    /// order of the alphabet.
    fn as_simple(&mut self, first: usize) -> Part {
        let File { keywords, parts, values, .. } = &mut self.file;
        let (parts, name) =
            (&parts[first..], |part: &Part| keywords[part.keyword as usize].as_str());
        let find = |wanted: &str| parts.iter().find(|part| name(part) == wanted);
        let known = INHERITANCE.iter().find_map(|(kind, above)| Some((find(kind)?, *above)));
        let Some((leaf, above)) = known else {
            return *parts.iter().min_by_key(|part| name(part)).unwrap_or(&parts[0]);
        };
        let start = values.len();
        for part in above.iter().map(|kind| find(kind)).chain([Some(leaf)]) {
            match part.map(|part| (part.values.start as usize, part.values.len as usize)) {
                Some((from, len)) => values.extend_from_within(from..from + len),
                // Some systems leave out the part that holds only the name.
                None => values.push(Value::Unset),
            }
        }
        Part { keyword: leaf.keyword, values: Span::new(start, values.len()) }
    }

    fn list(&mut self, depth: usize) -> Result<Span> {
        if depth > MAX_LIST_DEPTH {
            return Err(self.unexpected("lists nested at most 32 deep"));
        }
        self.expect(b'(', "`(`")?;
        let base = self.pending.len();
        while !self.take(b')') {
            let value = self.value(depth)?;
            self.pending.push(value);
            if !self.take(b',') && self.peek() != Some(b')') {
                return Err(self.unexpected("`,` or `)`"));
            }
        }
        let start = self.file.values.len();
        self.file.values.extend(self.pending.drain(base..));
        Ok(Span::new(start, self.file.values.len()))
    }

    fn value(&mut self, depth: usize) -> Result<Value> {
        let (first, start) = (self.peek(), self.at);
        let value = match first {
            None => return Err(self.unexpected("a value")),
            Some(b'(') => return self.list(depth + 1).map(Value::List),
            Some(b'\'') => return self.string(),
            Some(b',') => return Ok(Value::Unset),
            Some(b'#') => self.reference().map(Value::Reference),
            Some(b'$' | b'*') => {
                self.at += 1;
                Some(Value::Unset)
            }
            Some(b'.') if self.text.get(start + 1).is_some_and(u8::is_ascii_alphabetic) => {
                self.at += 1;
                let name = self.keyword().map(|_| Span::new(start + 1, self.at));
                name.filter(|_| self.take(b'.')).map(Value::Enumeration)
            }
            Some(b'0'..=b'9' | b'+' | b'-' | b'.') => self.number(),
            Some(_) if self.keyword().is_some() && self.peek() == Some(b'(') => {
                let typed = self.list(depth + 1)?;
                return Ok(typed.of(&self.file.values).first().copied().unwrap_or(Value::Unset));
            }
            Some(_) => None,
        };
        if let (Some(value), Some(b',' | b')')) = (value, self.peek()) {
            return Ok(value);
        }
        let rest = self.text[start..].iter();
        self.at = start + rest.take_while(|byte| !b",()';=".contains(byte)).count();
        Ok(Value::Other(Span::new(start, self.at)))
    }

    fn string(&mut self) -> Result<Value> {
        let Some(end) = string::end(self.text, self.at + 1) else {
            return Err(self.error(Problem::CutOff { expected: "the end of this string" }));
        };
        let content = Span::new(self.at + 1, end);
        self.at = end + 1;
        Ok(Value::String(content))
    }

    fn number(&mut self) -> Option<Value> {
        let (number, length) = fast_float2::parse_partial(&self.text[self.at..]).ok()?;
        self.at += length;
        f64::is_finite(number).then_some(Value::Number(number))
    }

    fn reference(&mut self) -> Option<u64> {
        let (mut number, mut end) = (0_u64, self.at + 1);
        while let Some(digit @ b'0'..=b'9') = self.text.get(end) {
            number = number.checked_mul(10)?.checked_add(u64::from(digit - b'0'))?;
            end += 1;
        }
        (end > self.at + 1).then(|| self.at = end).and(Some(number))
    }

    fn keyword(&mut self) -> Option<&'a [u8]> {
        self.peek().filter(|first| first.is_ascii_alphabetic() || b"_!".contains(first))?;
        let rest = &self.text[self.at..];
        let is_letter = |byte: &&u8| byte.is_ascii_alphanumeric() || **byte == b'_';
        let length = 1 + rest[1..].iter().take_while(is_letter).count();
        self.at += length;
        Some(&rest[..length])
    }

    fn intern(&mut self, name: &'a [u8]) -> u32 {
        *self.keywords.entry(name).or_insert_with(|| {
            self.file.keywords.push(String::from_utf8_lossy(name).to_ascii_uppercase());
            self.file.keywords.len() as u32 - 1
        })
    }

    /// Passes space and comments, and gives the byte after them.
    #[inline]
    fn peek(&mut self) -> Option<u8> {
        if !matches!(self.text.get(self.at), Some(b'!'..=b'.' | b'0'..=b'~')) {
            self.at = after_space(self.text, self.at);
        }
        self.text.get(self.at).copied()
    }

    #[inline]
    fn take(&mut self, byte: u8) -> bool {
        let is_next = self.peek() == Some(byte);
        self.at += usize::from(is_next);
        is_next
    }

    fn take_word(&mut self, word: &str) -> bool {
        self.peek();
        let next = self.text[self.at..].get(..word.len());
        let is_next = next.is_some_and(|next| next.eq_ignore_ascii_case(word.as_bytes()));
        self.at += if is_next { word.len() } else { 0 };
        is_next
    }

    #[inline]
    fn expect(&mut self, byte: u8, expected: &'static str) -> Result<()> {
        if self.take(byte) { Ok(()) } else { Err(self.unexpected(expected)) }
    }

    #[cold]
    fn unexpected(&mut self, expected: &'static str) -> ReadError {
        const MOST_SHOWN: usize = 24;
        self.peek();
        let rest = &self.text[self.at..];
        // Every statement ends with a semicolon, so without one the last is unfinished.
        if memchr(b';', rest).is_none() {
            self.at = self.text.len();
            return self.error(Problem::CutOff { expected });
        }
        let word = rest.iter().take(MOST_SHOWN).take_while(|byte| !b" ,()';=".contains(byte));
        let found = format!("`{}`", rest[..word.count().max(1)].escape_ascii());
        self.error(Problem::Unexpected { expected, found })
    }

    fn error(&self, problem: Problem) -> ReadError {
        ReadError::new(problem).at(self.at, self.entity, None)
    }
}

/// The first name in the header's `FILE_SCHEMA`.
fn schema_in(header: &[u8]) -> String {
    let entry = memmem::rfind(header, b"FILE_SCHEMA").map(|at| &header[at..]);
    let name = entry.and_then(|entry| entry.split(|&byte| byte == b'\'').nth(1));
    name.unwrap_or_default().escape_ascii().take(80).map(char::from).collect()
}
