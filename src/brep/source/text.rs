//! The fields of a text file: tokens, however they are laid out in lines.

use super::decimal::{leading_decimal, leading_digits};
use super::{Encoding, Fault, Parsed, Reference, Source, Span, finite};
use crate::brep::format::{ORIENTATION_SIGNS, SHAPE_TAGS};
use crate::brep::{Format, Problem, Section};
use crate::topo::{Continuity, Flag, Flags, Kind, Orientation};

/// How much of an unexpected token a message quotes.
const LONGEST_QUOTE: usize = 40;

#[inline(always)]
pub(in crate::brep) fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t'..=b'\r')
}

pub(in crate::brep) struct TextSource<'a> {
    span: Span<'a>,
    /// The end of the span that is still to be read.
    rest: &'a [u8],
    format: Format,
}

pub(in crate::brep) struct Text;

impl Encoding for Text {
    type Source<'a> = TextSource<'a>;

    fn source(span: Span<'_>, format: Format) -> TextSource<'_> {
        TextSource { span, rest: span.bytes(), format }
    }
}

impl<'a> TextSource<'a> {
    /// The offset just after the last field.
    #[inline(always)]
    pub(super) fn offset(&self) -> usize {
        self.span.end() - self.rest.len()
    }

    #[inline]
    fn token(&mut self) -> &'a [u8] {
        self.align();
        &self.rest[..self.rest.iter().position(|&byte| is_space(byte)).unwrap_or(self.rest.len())]
    }

    /// Passes the next token if it is `word`.
    #[inline]
    fn take(&mut self, word: &[u8]) -> bool {
        self.align();
        let after = self.rest.strip_prefix(word);
        let after = after.filter(|after| after.first().is_none_or(|&byte| is_space(byte)));
        after.inspect(|after| self.rest = after).is_some()
    }

    /// Blames the next token. One that runs into the end of the file is taken to be incomplete.
    #[cold]
    fn unexpected(&mut self, expected: &'static str) -> Fault {
        let token = self.token();
        if token.len() == self.rest.len() {
            return Fault::new(self.offset(), Problem::CutOff { expected });
        }
        let quote = token[..token.len().min(LONGEST_QUOTE)].escape_ascii();
        Fault::unexpected(self.offset(), expected, format_args!("`{quote}`"))
    }

    /// An integer with a sign or with many digits, or at the very end.
    #[cold]
    fn unusual_integer(&mut self, what: &'static str) -> Parsed<i32> {
        let sign = usize::from(matches!(self.rest.first(), Some(b'+' | b'-')));
        let digits = self.rest[sign..].iter().take_while(|byte| byte.is_ascii_digit()).count();
        let (number, after) = self.rest.split_at(sign + digits);
        let value = str::from_utf8(number).ok().and_then(|number| number.parse().ok());
        let value = value.filter(|_| !matches!(after, [b'.' | b',', b'0'..=b'9', ..]));
        value.inspect(|_| self.rest = after).ok_or_else(|| self.unexpected(what))
    }

    /// Passes the commonest token of all. The space stays, since at the end of a file it shows that no digit was lost.
    #[inline(always)]
    fn lone_digit(&mut self) -> Option<u8> {
        let [digit @ b'0'..=b'9', b' ', ..] = self.rest else { return None };
        self.rest = &self.rest[1..];
        Some(digit - b'0')
    }

    /// Passes a real of `length` bytes and the space after it, if it is the whole token.
    #[inline(always)]
    fn take_real(&mut self, (value, length): (f64, usize)) -> Option<f64> {
        let (&end, after) = self.rest.get(length..)?.split_first()?;
        is_space(end).then(|| self.rest = after).and(Some(value))
    }

    /// The next token if it is a finite real in the usual spelling. Out of line, because reals are read in a hundred
    /// places.
    #[inline(never)]
    fn usual_real(&mut self) -> Option<f64> {
        self.align();
        if let Some(digit) = self.lone_digit() {
            return Some(digit.into());
        }
        leading_decimal(self.rest)
            .and_then(|real| self.take_real(real))
            .or_else(|| self.long_real())
    }

    /// A finite real with an exponent or very many digits.
    #[inline(never)]
    fn long_real(&mut self) -> Option<f64> {
        let real = fast_float2::parse_partial::<f64, _>(self.rest).ok();
        self.take_real(real.filter(|(value, _)| value.is_finite())?)
    }

    /// A real with a decimal comma, or one that is not finite.
    #[cold]
    fn unusual_real(&mut self) -> Parsed<f64> {
        let token = self.token();
        let text = String::from_utf8_lossy(token).replace(',', ".").to_ascii_lowercase();
        let size = text.trim_start_matches(['+', '-']);
        let sign = if text.starts_with('-') { -1.0 } else { 1.0 };
        let value = match fast_float2::parse::<f64, _>(&text) {
            // Rounded to OpenCASCADE's 15 digits, the largest f64 overflows.
            Ok(_) if size.starts_with("1.79769313486232e") => f64::MAX * sign,
            Ok(value) => value,
            // These are how Microsoft's C library prints them.
            Err(_) if size.starts_with("1.#inf") => f64::INFINITY * sign,
            Err(_) if size.starts_with("1.#") || size.starts_with("nan(") => f64::NAN,
            Err(_) => return Err(self.unexpected("a number")),
        };
        self.rest = &self.rest[token.len()..];
        Ok(value)
    }
}

impl Source for TextSource<'_> {
    const REAL_BYTES: usize = 2;

    fn format(&self) -> Format {
        self.format
    }

    #[inline]
    fn bytes_left(&self) -> usize {
        self.rest.len() + self.span.beyond()
    }

    #[inline]
    fn bytes_beyond(&self) -> usize {
        self.span.beyond()
    }

    #[inline(always)]
    fn align(&mut self) -> usize {
        while let [first, after @ ..] = self.rest
            && is_space(*first)
        {
            self.rest = after;
        }
        self.offset()
    }

    #[inline]
    fn seek(&mut self, at: usize) {
        self.rest = self.span.from(at);
    }

    fn window(&self, start: usize, end: usize) -> Option<Self> {
        self.span.window(start, end).map(|span| Text::source(span, self.format))
    }

    fn skip_to_guess(&mut self) {
        let line = memchr::memchr(b'\n', self.rest).map_or(self.rest.len(), |end| end + 1);
        self.rest = &self.rest[line..];
    }

    fn heading(&mut self, section: Section) -> Parsed<usize> {
        if !self.take(section.name().as_bytes()) {
            return Err(self.unexpected(section.name()));
        }
        self.count("the number of records")
    }

    #[inline]
    fn any_real(&mut self) -> Parsed<f64> {
        self.usual_real().map_or_else(|| self.unusual_real(), Ok)
    }

    #[inline(always)]
    fn real(&mut self) -> Parsed<f64> {
        self.usual_real().map_or_else(|| finite(self.offset(), self.unusual_real()?), Ok)
    }

    #[inline]
    fn single(&mut self) -> Parsed<f32> {
        Ok(self.real()? as f32)
    }

    #[inline]
    fn integer(&mut self, what: &'static str) -> Parsed<i32> {
        self.align();
        if let Some(digit) = self.lone_digit() {
            return Ok(digit.into());
        }
        if let Some((value, length @ 1..8)) = leading_digits(self.rest)
            && !matches!(self.rest[length], b'.' | b',')
        {
            self.rest = &self.rest[length..];
            return Ok(value as i32);
        }
        self.unusual_integer(what)
    }

    #[inline]
    fn code(&mut self, what: &'static str) -> Parsed<i32> {
        self.integer(what)
    }

    fn degree(&mut self) -> Parsed<usize> {
        self.natural("a degree")
    }

    fn polygon_mark(&mut self) -> Parsed<()> {
        if self.take(b"p") { Ok(()) } else { Err(self.unexpected("the letter p")) }
    }

    fn continuity(&mut self) -> Parsed<Continuity> {
        let found = Continuity::ALL.into_iter().find(|known| self.take(known.name().as_bytes()));
        found.ok_or_else(|| self.unexpected("a continuity: C0, G1, C1, G2, C2, C3 or CN"))
    }

    #[inline]
    fn shape_kind(&mut self) -> Parsed<Kind> {
        let token = self.token();
        let kind = match SHAPE_TAGS.iter().position(|tag| tag.as_bytes() == token) {
            Some(index) => Kind::ALL[index],
            // Some writers mean a compsolid by this, but OpenCASCADE reads a compound.
            None if token == b"Cs" => Kind::Compound,
            None => return Err(self.unexpected("a shape: Ve, Ed, Wi, Fa, Sh, So, CS or Co")),
        };
        self.rest = &self.rest[token.len()..];
        Ok(kind)
    }

    #[inline]
    fn shape_flags(&mut self) -> Parsed<Flags> {
        let token = self.token();
        if token.len() != Flag::STORED.len()
            || !token.iter().all(|digit| matches!(digit, b'0' | b'1'))
        {
            return Err(self.unexpected("seven flags, such as 0101000"));
        }
        self.rest = &self.rest[token.len()..];
        let digits = Flag::STORED.into_iter().zip(token);
        Ok(digits.fold(Flags::default(), |flags, (flag, &digit)| flags.with(flag, digit == b'1')))
    }

    #[inline]
    fn vertex_rep_start(&mut self) -> Parsed<(i32, f64)> {
        let parameter = self.real()?;
        Ok((self.code_in(0..=3, "a vertex representation's kind, 1 to 3, or 0")?, parameter))
    }

    #[inline]
    fn mesh_mark(&mut self) -> Parsed<bool> {
        Ok(self.take(b"2"))
    }

    #[inline]
    fn bare_mesh_mark(&mut self) -> bool {
        self.take(b"2")
    }

    #[inline]
    fn reference(&mut self) -> Parsed<Option<Reference>> {
        let at = self.align();
        let sign = self.rest.first();
        if sign == Some(&b'*') {
            self.rest = &self.rest[1..];
            return Ok(None);
        }
        let Some(index) = ORIENTATION_SIGNS.iter().position(|known| Some(known) == sign) else {
            return Err(self.unexpected("a reference to a shape, such as +1, or *"));
        };
        self.rest = &self.rest[1..];
        let (number, location) =
            (self.integer("a shape's number")?, self.integer("a location's number")?);
        Ok(Some(Reference { at, orientation: Orientation::ALL[index], number, location }))
    }

    fn root(&mut self, _shapes: usize) -> Parsed<Option<Reference>> {
        self.reference()
    }
}
