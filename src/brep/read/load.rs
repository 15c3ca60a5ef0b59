//! Reading a file's sections in order, and taking everything back if one fails.

use std::marker::PhantomData;

use super::content::Content;
use super::cursor::Cursor;
use super::header::{self, Header};
use super::locations::{LocationTable, may_be_cut_short};
use super::place::Locator;
use super::records::Records;
use super::shapes::ShapeTable;
use super::{Loaded, ReadOptions, foreign};
use crate::brep::record::tables::{Holds, Resolver, Tables};
use crate::brep::record::{Built, Nesting, Record, location, shape};
use crate::brep::source::{Binary, Encoding, Fault, Parsed, Source, Text};
use crate::brep::{Problem, ReadError, Section, Warning};
use crate::geom::{Curve, Curve2d, Polygon3d, PolygonOnTriangulation, Surface, Triangulation};
use crate::topo::{Model, Shape};

/// No more room is made for a table than if its records were this short.
const SHORT_RECORD_BYTES: usize = 16;

pub(super) fn load(
    mut content: Content<'_>,
    model: &mut Model,
    options: &ReadOptions,
) -> Result<Loaded, ReadError> {
    if let Some(problem) = foreign::shape_container(content.span(0, 1)?.bytes()) {
        return Err(ReadError::new(problem));
    }
    let early = header::find(content.span(0, 1)?.bytes()).and_then(Result::ok);
    let Header { format, start, end, .. } = match early.filter(|header| header.is_sure) {
        Some(header) => header,
        None => match header::find(content.all()?) {
            Some(header) => header?,
            None => return load_without_header(content.all()?, model, options),
        },
    };
    let is_skipping = header::hides_a_shape(&content.span(0, start)?.bytes()[..start]);
    let mut loaded = if format.is_binary() {
        Loader::new(Cursor::<Binary>::new(content, format, end), model, options).run()
    } else {
        Loader::new(Cursor::<Text>::new(content, format, end), model, options).run()
    }?;
    loaded.warnings.extend(is_skipping.then_some(Warning::SkippedShape { byte: start }));
    Ok(loaded)
}

fn load_without_header(
    bytes: &[u8],
    model: &mut Model,
    options: &ReadOptions,
) -> Result<Loaded, ReadError> {
    match header::narrowed(bytes).filter(|text| header::find(text).is_some()) {
        Some(text) => load(Content::in_memory(text), model, options),
        None => Err(ReadError::new(foreign::diagnose(bytes))),
    }
}

/// What a read has left out.
struct Dropped {
    lenient: bool,
    list: Vec<(Fault, Section, Option<usize>)>,
}

impl Dropped {
    #[inline]
    fn tolerate(
        &mut self,
        faults: impl IntoIterator<Item = Fault>,
        section: Section,
        record: Option<usize>,
    ) -> Parsed<()> {
        for fault in faults {
            if !self.lenient && !fault.is_harmless() {
                return Err(fault);
            }
            self.list.push((fault, section, record));
        }
        Ok(())
    }
}

struct Loader<'a, E> {
    cursor: Cursor<'a, E>,
    model: &'a mut Model,
    options: &'a ReadOptions,
    tables: Tables,
    shapes: ShapeTable,
    dropped: Dropped,
    section: Section,
    /// How many of the section's records have been read; `None` outside the records.
    done: Option<usize>,
}

impl<'a, E: Encoding> Loader<'a, E> {
    fn new(cursor: Cursor<'a, E>, model: &'a mut Model, options: &'a ReadOptions) -> Self {
        let (tables, shapes) = Default::default();
        let dropped = Dropped { lenient: options.lenient, list: Vec::new() };
        Self {
            cursor,
            model,
            options,
            tables,
            shapes,
            dropped,
            section: Section::Header,
            done: None,
        }
    }

    fn run(mut self) -> Result<Loaded, ReadError> {
        let format = self.cursor.format;
        let outcome = self.read_sections(self.cursor.content.len());
        let outcome = outcome.and_then(|root| Ok((root, self.second_shape()?)));
        let ((root, second), dropped) = self.locate_faults(outcome).inspect_err(|_| {
            self.shapes.discard_from(self.model);
            self.tables.discard_from(self.model);
        })?;
        Ok(Loaded {
            path: None,
            root,
            format,
            dropped,
            warnings: Vec::from_iter(second),
            #[cfg(feature = "freecad")]
            object: None,
        })
    }

    /// Looks for another header in what follows the root.
    fn second_shape(&mut self) -> Parsed<Option<Warning>> {
        let at = self.cursor.at;
        let rest = self.cursor.content.span(at, usize::MAX);
        let rest = rest.map_err(|error| Fault::new(at, Problem::Io(error)))?.bytes();
        let second = header::find(rest).and_then(Result::ok).filter(|header| header.is_sure);
        Ok(second.map(|header| Warning::SecondShape { byte: at + header.start }))
    }

    /// Gives the error, or else what was dropped, their lines. Only that takes the whole input at once.
    fn locate_faults<T>(&mut self, outcome: Parsed<T>) -> Result<(T, Vec<ReadError>), ReadError> {
        let outcome = match outcome.map_err(|fault| self.blame_the_end(fault)) {
            Ok(root) if self.dropped.list.is_empty() => return Ok((root, Vec::new())),
            other => other,
        };
        let mut locator = Locator::new(self.cursor.content.all()?, self.cursor.format.is_binary());
        let record = self.done.map(|done| done + 1);
        let root = outcome.map_err(|fault| locator.error(fault, self.section, record))?;
        let dropped = self.dropped.list.drain(..);
        Ok((
            root,
            dropped.map(|(fault, section, record)| locator.error(fault, section, record)).collect(),
        ))
    }

    /// A record that ends the file may be invalid only because its last number lost some digits.
    fn blame_the_end(&self, mut fault: Fault) -> Fault {
        if self.cursor.bytes_left() == 0 && matches!(fault.0.1, Problem::Geometry(_)) {
            fault.0.1 = Problem::CutOff { expected: "the remaining records" };
        }
        fault
    }

    fn read_sections(&mut self, input_bytes: usize) -> Parsed<Option<Shape>> {
        self.read_locations()?;
        self.read_geometry::<Curve2d>()?;
        self.read_geometry::<Curve>()?;
        self.read_geometry::<Polygon3d>()?;
        self.read_geometry::<PolygonOnTriangulation>()?;
        self.read_geometry::<Surface>()?;
        self.read_geometry::<Triangulation>()?;
        self.read_shapes()?;
        let root = self.read_root(input_bytes)?;
        let finished = self.options.progress.report(1, 1, Problem::Cancelled);
        finished.map(|()| root).map_err(|problem| Fault::new(input_bytes, problem))
    }

    /// Gives the number of records that a table claims, and how many to make room for.
    fn begin(&mut self, section: Section) -> Parsed<(usize, usize)> {
        (self.section, self.done) = (section, None);
        let count = self.cursor.read(|source| source.heading(section))?;
        Ok((count, count.min(self.cursor.bytes_left() / SHORT_RECORD_BYTES)))
    }

    fn read_locations(&mut self) -> Parsed<()> {
        let (count, room) = self.begin(Section::Locations)?;
        self.tables.locations.reserve_exact(room);
        let mut table =
            LocationTable::new(&mut self.tables.locations, self.options.limits.location_length);
        let accept = |record, at, _| table.add(record, at);
        let parse = &|source: &mut E::Source<'_>| location::read(source);
        Records { encoding: PhantomData, count, done: self.done.insert(0), parse, accept }
            .read(&mut self.cursor, &self.options.progress)
    }

    fn read_geometry<T: Record>(&mut self) -> Parsed<()>
    where
        Tables: Holds<T>,
    {
        let (count, room) = self.begin(T::SECTION)?;
        let entries = self.tables.entries_mut();
        entries.reserve_exact(room);
        self.model.reserve::<T>(room);
        let nesting = Nesting::up_to(self.options.limits.geometry_depth);
        let parse = &|source: &mut E::Source<'_>| T::read(source, nesting);
        let accept = |built: Built<T>, at, number| match built {
            Ok(geometry) => {
                entries.push(Some(self.model.insert(geometry)));
                Ok(())
            }
            Err(error) => {
                entries.push(None);
                self.dropped.tolerate(
                    [Fault::new(at, Problem::Geometry(error))],
                    T::SECTION,
                    Some(number),
                )
            }
        };
        Records { encoding: PhantomData, count, done: self.done.insert(0), parse, accept }
            .read(&mut self.cursor, &self.options.progress)
    }

    fn read_shapes(&mut self) -> Parsed<()> {
        let (count, room) = self.begin(Section::TShapes)?;
        self.shapes = ShapeTable::new(count, room);
        self.model.reserve_tshapes(room);
        let is_binary = self.cursor.format.is_binary();
        let parse = &|source: &mut E::Source<'_>| shape::read(source, &self.tables);
        let accept = |record, _, number| {
            let missing = self.shapes.add(record, is_binary, &self.tables, self.model)?;
            self.dropped.tolerate(missing, Section::TShapes, Some(number))
        };
        Records { encoding: PhantomData, count, done: self.done.insert(0), parse, accept }
            .read(&mut self.cursor, &self.options.progress)
    }

    fn read_root(&mut self, input_bytes: usize) -> Parsed<Option<Shape>> {
        (self.section, self.done) = (Section::Root, None);
        let Some(reference) =
            self.cursor.advance(usize::MAX, |source| source.root(self.shapes.count()))?
        else {
            return Ok(None);
        };
        let ends_in_digit = !self.cursor.format.is_binary() && self.cursor.bytes_left() == 0;
        if ends_in_digit && may_be_cut_short(&self.tables.locations, reference.location) {
            return Err(Fault::new(
                input_bytes,
                Problem::CutOff { expected: "the rest of a location's number" },
            ));
        }
        let mut resolver = Resolver::new(&self.tables);
        let root =
            self.shapes.root(&reference, &mut resolver, &self.options.limits, input_bytes)?;
        self.dropped.tolerate(resolver.into_missing(), Section::Root, None)?;
        Ok(Some(root))
    }
}
