//! Where the fields of records go: text or binary output.

mod binary;
mod text;

pub(super) use binary::BinarySink;
pub(super) use text::TextSink;

use super::{Format, Section};
use crate::topo::{Continuity, Flags, Kind, Orientation};

/// Output in one encoding. Each method mirrors that of [`Source`](super::source::Source).
pub(super) trait Sink {
    /// A sink that appends to `bytes`.
    fn new(bytes: Vec<u8>, format: Format) -> Self;
    fn into_bytes(self) -> Vec<u8>;
    fn format(&self) -> Format;

    fn header(&mut self);
    /// Ends a line of text.
    fn end_line(&mut self);
    fn real(&mut self, value: f64);
    fn single(&mut self, value: f32);
    fn integer(&mut self, value: i32);
    fn code(&mut self, code: u8);
    fn degree(&mut self, degree: usize);
    fn polygon_mark(&mut self);
    fn continuity(&mut self, continuity: Continuity);
    fn shape_kind(&mut self, kind: Kind);
    fn shape_flags(&mut self, flags: Flags);
    fn vertex_rep_start(&mut self, kind: u8, parameter: f64);
    /// Ends a face's data with its triangulation's number, if it has one.
    fn face_mesh(&mut self, number: Option<i32>);
    fn reference(&mut self, orientation: Orientation, number: i32, location: i32);
    fn end_references(&mut self);

    #[inline]
    fn reals(&mut self, values: &[f64]) {
        values.iter().for_each(|&value| self.real(value));
    }

    #[inline]
    fn flag(&mut self, flag: bool) {
        self.code(flag.into());
    }

    /// A length or a multiplicity.
    #[inline]
    fn count(&mut self, count: usize) {
        self.integer(count as i32);
    }
}

/// The line that begins a table, which is text in either encoding.
pub(super) fn heading(section: Section, count: usize) -> String {
    let gap = if section == Section::TShapes { "\n" } else { "" };
    format!("{gap}{section} {count}\n")
}
