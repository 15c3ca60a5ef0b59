//! Reading a file's sections in order, and taking everything back if one fails.

use super::header::{self, Header};
use super::locations::{LocationTable, may_be_cut_short};
use super::place::Locator;
use super::records::Records;
use super::shapes::ShapeTable;
use super::tables::{Holds, Resolver, Tables};
use super::{Loaded, ReadOptions, foreign};
use crate::brep::record::{Built, Nesting, Record, location, shape};
use crate::brep::source::{BinarySource, Fault, Parsed, Source, TextSource};
use crate::brep::{Problem, ReadError, Section};
use crate::geom::{Curve, Curve2d, Polygon3d, PolygonOnTriangulation, Surface, Triangulation};
use crate::topo::{Model, Shape};

/// No more room is made for a table than if its records were this short.
const SHORT_RECORD_BYTES: usize = 16;

pub(super) fn load(
    bytes: &[u8],
    model: &mut Model,
    options: &ReadOptions,
) -> Result<Loaded, ReadError> {
    let Some(header) = header::find(bytes) else {
        return match header::narrowed(bytes).filter(|text| header::find(text).is_some()) {
            Some(text) => load(&text, model, options),
            None => Err(ReadError::new(foreign::diagnose(bytes))),
        };
    };
    let Header { format, end } = header?;
    if format.is_binary() {
        Loader::new(BinarySource::new(bytes, end, format), model, options).run(bytes)
    } else {
        Loader::new(TextSource::new(bytes, end, format), model, options).run(bytes)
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

struct Loader<'a, S> {
    source: S,
    model: &'a mut Model,
    options: &'a ReadOptions,
    tables: Tables,
    shapes: ShapeTable,
    dropped: Dropped,
    section: Section,
    /// How many of the section's records have been read; `None` outside the records.
    done: Option<usize>,
}

impl<'a, S: Source> Loader<'a, S> {
    fn new(source: S, model: &'a mut Model, options: &'a ReadOptions) -> Self {
        let (tables, shapes) = Default::default();
        let dropped = Dropped { lenient: options.lenient, list: Vec::new() };
        Self {
            source,
            model,
            options,
            tables,
            shapes,
            dropped,
            section: Section::Header,
            done: None,
        }
    }

    fn run(mut self, bytes: &[u8]) -> Result<Loaded, ReadError> {
        let format = self.source.format();
        let outcome = self.read_sections(bytes.len());
        let mut locator = Locator::new(bytes, format.is_binary());
        let root = outcome.map_err(|fault| {
            let fault = self.blame_the_end(fault);
            self.shapes.discard_from(self.model);
            self.tables.discard_from(self.model);
            locator.error(fault, self.section, self.done.map(|done| done + 1))
        })?;
        let dropped = self.dropped.list.into_iter();
        let dropped =
            dropped.map(|(fault, section, record)| locator.error(fault, section, record)).collect();
        Ok(Loaded {
            path: None,
            root,
            format,
            dropped,
            #[cfg(feature = "freecad")]
            object: None,
        })
    }

    /// A record that ends the file may be invalid only because its last number lost some digits.
    fn blame_the_end(&self, mut fault: Fault) -> Fault {
        if self.source.bytes_left() == 0 && matches!(fault.0.1, Problem::Geometry(_)) {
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
        let count = self.source.heading(section)?;
        Ok((count, count.min(self.source.bytes_left() / SHORT_RECORD_BYTES)))
    }

    fn read_locations(&mut self) -> Parsed<()> {
        let (count, room) = self.begin(Section::Locations)?;
        self.tables.locations.reserve_exact(room);
        let mut table =
            LocationTable::new(&mut self.tables.locations, self.options.limits.location_length);
        let accept = |record, at, _| table.add(record, at);
        let parse = &|source: &mut S| location::read(source);
        Records { source: &mut self.source, count, done: self.done.insert(0), parse, accept }
            .read(&self.options.progress)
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
        let parse = &|source: &mut S| T::read(source, nesting);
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
        Records { source: &mut self.source, count, done: self.done.insert(0), parse, accept }
            .read(&self.options.progress)
    }

    fn read_shapes(&mut self) -> Parsed<()> {
        let (count, room) = self.begin(Section::TShapes)?;
        self.shapes = ShapeTable::new(count, room);
        self.model.reserve_tshapes(room);
        let is_binary = self.source.format().is_binary();
        let parse = &|source: &mut S| shape::read(source, &self.tables);
        let accept = |record, _, number| {
            let missing = self.shapes.add(record, is_binary, &self.tables, self.model)?;
            self.dropped.tolerate(missing, Section::TShapes, Some(number))
        };
        Records { source: &mut self.source, count, done: self.done.insert(0), parse, accept }
            .read(&self.options.progress)
    }

    fn read_root(&mut self, input_bytes: usize) -> Parsed<Option<Shape>> {
        (self.section, self.done) = (Section::Root, None);
        let Some(reference) = self.source.root(self.shapes.count())? else { return Ok(None) };
        let ends_in_digit = !self.source.format().is_binary() && self.source.bytes_left() == 0;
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
