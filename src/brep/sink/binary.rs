//! Fields as little-endian bytes.

use super::Sink;
use crate::brep::Format;
use crate::topo::{Continuity, Flag, Flags, Kind, Orientation};

pub(in crate::brep) struct BinarySink {
    bytes: Vec<u8>,
    format: Format,
}

impl Sink for BinarySink {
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
        self.bytes.extend(format!("\n{}\n", self.format.header()).bytes());
    }

    #[inline]
    fn end_line(&mut self) {}

    #[inline]
    fn real(&mut self, value: f64) {
        self.bytes.extend_from_slice(&value.to_le_bytes());
    }

    #[inline]
    fn single(&mut self, value: f32) {
        self.bytes.extend_from_slice(&value.to_le_bytes());
    }

    #[inline]
    fn integer(&mut self, value: i32) {
        self.bytes.extend_from_slice(&value.to_le_bytes());
    }

    #[inline]
    fn code(&mut self, code: u8) {
        self.bytes.push(code);
    }

    fn degree(&mut self, degree: usize) {
        self.bytes.extend_from_slice(&(degree as u16).to_le_bytes());
    }

    fn polygon_mark(&mut self) {}

    fn continuity(&mut self, continuity: Continuity) {
        self.code(continuity as u8);
    }

    #[inline]
    fn shape_kind(&mut self, kind: Kind) {
        self.code(kind as u8);
    }

    #[inline]
    fn shape_flags(&mut self, flags: Flags) {
        self.bytes.extend_from_slice(&Flag::STORED.map(|flag| u8::from(flags.contains(flag))));
    }

    #[inline]
    fn vertex_rep_start(&mut self, kind: u8, parameter: f64) {
        self.code(kind);
        if kind == 0 {
            return;
        }
        let start = self.bytes.len() - 1;
        self.real(parameter);
        // A parameter near 1e-300 ends in a byte that looks like a kind, so readers are given the order they will
        // assume.
        if self.format.guesses_parameter_first(&self.bytes[start..]) {
            self.bytes[start..].rotate_left(1);
        }
    }

    #[inline]
    fn face_mesh(&mut self, number: Option<i32>) {
        self.code(1 + u8::from(number.is_some()));
        number.into_iter().for_each(|number| self.integer(number));
    }

    #[inline]
    fn reference(&mut self, orientation: Orientation, number: i32, location: i32) {
        self.code(orientation as u8);
        self.integer(number);
        self.integer(location);
    }

    #[inline]
    fn end_references(&mut self) {
        self.code(b'*');
    }
}
