//! Fields as text, with the line breaks that OpenCASCADE's reader depends on.

use super::Sink;
use crate::brep::Format;
use crate::brep::format::{ORIENTATION_SIGNS, SHAPE_TAGS, TEXT_BANNER};
use crate::topo::{Continuity, Flag, Flags, Kind, Orientation};

/// Every field is followed by a space, which the end of a line replaces.
pub(in crate::brep) struct TextSink {
    bytes: Vec<u8>,
    format: Format,
}

impl TextSink {
    #[inline(always)]
    fn word(&mut self, word: &str) {
        self.bytes.extend_from_slice(word.as_bytes());
        self.bytes.push(b' ');
    }

    /// The fewest digits that read back as the same number.
    #[inline]
    fn shortest(&mut self, value: impl zmij::Float) {
        let mut buffer = zmij::Buffer::new();
        let digits = buffer.format_finite(value);
        self.word(digits.strip_suffix(".0").unwrap_or(digits));
    }
}

impl Sink for TextSink {
    fn new(bytes: Vec<u8>, format: Format) -> Self {
        Self { bytes, format }
    }

    fn into_bytes(self) -> Vec<u8> {
        self.bytes
    }

    fn format(&self) -> Format {
        self.format
    }

    fn header(&mut self) {
        self.bytes.extend(format!("{TEXT_BANNER}\n\n{}\n", self.format.header()).bytes());
    }

    #[inline]
    fn end_line(&mut self) {
        match self.bytes.last_mut() {
            Some(last @ b' ') => *last = b'\n',
            _ => self.bytes.push(b'\n'),
        }
    }

    fn real(&mut self, value: f64) {
        let whole = value as i32;
        // Comparing bits keeps -0 apart from 0.
        if f64::from(whole).to_bits() == value.to_bits() {
            self.integer(whole)
        } else {
            self.shortest(value)
        }
    }

    #[inline]
    fn single(&mut self, value: f32) {
        // Readers round to 64 bits first, which spoils the shortest digits of one tiny number, 7.038531e-26.
        const LEAST_SHORTENED: f32 = 1e-20;
        if value.abs() < LEAST_SHORTENED { self.real(value.into()) } else { self.shortest(value) }
    }

    #[inline]
    fn integer(&mut self, value: i32) {
        match value {
            0..=9 => self.code(value as u8),
            _ => self.word(itoa::Buffer::new().format(value)),
        }
    }

    #[inline]
    fn code(&mut self, code: u8) {
        match code {
            0..=9 => self.bytes.extend_from_slice(&[b'0' + code, b' ']),
            _ => self.word(itoa::Buffer::new().format(code)),
        }
    }

    fn degree(&mut self, degree: usize) {
        self.count(degree);
    }

    fn polygon_mark(&mut self) {
        self.end_line();
        self.word("p");
    }

    fn continuity(&mut self, continuity: Continuity) {
        self.word(continuity.name());
    }

    #[inline]
    fn shape_kind(&mut self, kind: Kind) {
        self.word(SHAPE_TAGS[kind as usize]);
        self.end_line();
    }

    #[inline]
    fn shape_flags(&mut self, flags: Flags) {
        // After a face without a mesh, OpenCASCADE throws a line away.
        self.bytes.push(b'\n');
        self.bytes
            .extend_from_slice(&Flag::STORED.map(|flag| b'0' + u8::from(flags.contains(flag))));
        self.bytes.push(b'\n');
    }

    #[inline]
    fn vertex_rep_start(&mut self, kind: u8, parameter: f64) {
        self.real(parameter);
        self.code(kind);
    }

    #[inline]
    fn face_mesh(&mut self, number: Option<i32>) {
        self.end_line();
        if let Some(number) = number {
            self.code(2);
            self.integer(number);
            self.end_line();
        }
    }

    #[inline]
    fn reference(&mut self, orientation: Orientation, number: i32, location: i32) {
        self.bytes.push(ORIENTATION_SIGNS[orientation as usize]);
        self.integer(number);
        self.integer(location);
    }

    #[inline]
    fn end_references(&mut self) {
        self.word("*");
    }
}
