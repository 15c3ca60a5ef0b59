//! Encoding the tables piece by piece, on all threads, and writing the pieces in order.

use std::io::Write;
use std::sync::{Mutex, PoisonError};

use super::{Numbering, WriteOptions};
use crate::brep::record::numbering::Lists;
use crate::brep::record::{Record, location, shape, write_triangulation};
use crate::brep::sink::{Sink, heading};
use crate::brep::{Format, Section, WriteError};
use crate::geom::{Curve, Curve2d, Polygon3d, PolygonOnTriangulation, Surface, Triangulation};
use crate::parallel;
use crate::topo::{Location, Shape, TShape};

/// About how many numbers make a piece.
const PIECE_SIZE: usize = 1 << 13;

/// How many pieces are encoded before they are written.
const PIECES_PER_ROUND: usize = 32;

/// A run of records, with the heading of their table if they are its first.
struct Piece<'a, S> {
    heading: String,
    encode: Box<dyn Fn(&mut S) + Sync + 'a>,
}

struct Pieces<'a, S> {
    list: Vec<Piece<'a, S>>,
    size: usize,
}

pub(super) fn emit<S: Sink>(
    stream: &mut dyn Write,
    numbering: &Numbering,
    root: Option<&Shape>,
    format: Format,
    options: &WriteOptions,
) -> Result<(), WriteError> {
    let (locations, normals) = (numbering.locations(), options.normals);
    let mut pieces = Pieces::<S> { list: Vec::new(), size: 0 };
    pieces.push(String::new(), |sink| sink.header());
    pieces.table(
        Section::Locations,
        &locations,
        |_: &Location| 12,
        |entry, sink| location::write(entry, numbering, sink),
    );
    pieces.geometry::<Curve2d>(numbering);
    pieces.geometry::<Curve>(numbering);
    pieces.geometry::<Polygon3d>(numbering);
    pieces.geometry::<PolygonOnTriangulation>(numbering);
    pieces.geometry::<Surface>(numbering);
    pieces.table(
        Section::Triangulations,
        numbering.entries(),
        Triangulation::size,
        move |mesh, sink| {
            write_triangulation(mesh, normals, sink);
        },
    );
    pieces.table(
        Section::TShapes,
        numbering.entries(),
        |_: &TShape| 12,
        |entry, sink| shape::write(entry, numbering, sink),
    );
    pieces.push(String::new(), move |sink| shape::write_root(root, numbering, sink));
    pieces.write(stream, format, options)
}

impl<'a, S: Sink> Pieces<'a, S> {
    fn push(&mut self, heading: String, encode: impl Fn(&mut S) + Sync + 'a) {
        self.list.push(Piece { heading, encode: Box::new(encode) });
    }

    fn geometry<'m: 'a, T: Record>(&mut self, numbering: &'a Numbering<'m>)
    where
        Numbering<'m>: Lists<'m, T>,
    {
        self.table(T::SECTION, numbering.entries(), T::size, |entry, sink| entry.write(sink));
    }

    fn table<T: Sync>(
        &mut self,
        section: Section,
        entries: &'a [&'a T],
        size_of: impl Fn(&T) -> usize,
        encode: impl Fn(&T, &mut S) + Copy + Sync + 'a,
    ) {
        let (mut heading, mut rest) = (heading(section, entries.len()), entries);
        while !heading.is_empty() || !rest.is_empty() {
            let full = self.size + PIECE_SIZE;
            let last = rest.iter().position(|entry| {
                self.size += size_of(entry);
                self.size >= full
            });
            let run;
            (run, rest) = rest.split_at(last.map_or(rest.len(), |last| last + 1));
            self.push(std::mem::take(&mut heading), move |sink| {
                run.iter().for_each(|entry| encode(entry, sink))
            });
        }
    }

    fn write(
        &self,
        stream: &mut dyn Write,
        format: Format,
        options: &WriteOptions,
    ) -> Result<(), WriteError> {
        let append = |mut bytes: Vec<u8>, piece: &Piece<S>| {
            bytes.extend_from_slice(piece.heading.as_bytes());
            let mut sink = S::new(bytes, format);
            (piece.encode)(&mut sink);
            sink.into_bytes()
        };
        if self.size < 2 * PIECE_SIZE {
            options.progress.report(0, 1, WriteError::Cancelled)?;
            stream.write_all(&self.list.iter().fold(Vec::new(), append))?;
        } else {
            // Fresh memory costs more than filling it does, so buffers are used again.
            let spare = Mutex::new(Vec::new());
            let spare = || spare.lock().unwrap_or_else(PoisonError::into_inner);
            for (round, pieces) in self.list.chunks(PIECES_PER_ROUND).enumerate() {
                options.progress.report(
                    round * PIECES_PER_ROUND,
                    self.list.len(),
                    WriteError::Cancelled,
                )?;
                let encoded = parallel::map(pieces, |piece| {
                    let buffer = spare().pop().unwrap_or_default();
                    append(buffer, piece)
                });
                for mut bytes in encoded {
                    stream.write_all(&bytes)?;
                    bytes.clear();
                    spare().push(bytes);
                }
            }
        }
        stream.flush()?;
        options.progress.report(1, 1, WriteError::Cancelled)
    }
}
