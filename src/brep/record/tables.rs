//! What the numbers in a shape's record stand for.

use super::Record;
use crate::brep::source::{Fault, Parsed, Source};
use crate::brep::{Problem, Section};
use crate::geom::{Curve, Curve2d, Polygon3d, PolygonOnTriangulation, Surface, Triangulation};
use crate::topo::{Id, Location, Model, Placed};

/// The entries of one table; `None` stands for invalid geometry.
type Entries<T> = Vec<Option<Id<T>>>;

pub(in crate::brep) trait Holds<T> {
    fn entries(&self) -> &Entries<T>;
    fn entries_mut(&mut self) -> &mut Entries<T>;
}

macro_rules! tables {
    ($($field:ident: $type:ty,)*) => {
        /// The locations and the geometry that a file has given so far.
        #[derive(Default)]
        pub(in crate::brep) struct Tables {
            pub locations: Vec<Location>,
            $($field: Entries<$type>,)*
        }

        impl Tables {
            pub fn discard_from(&self, model: &mut Model) {
                $(self.$field.iter().flatten().rev().for_each(|&id| model.discard(id));)*
            }
        }

        $(impl Holds<$type> for Tables {
            #[inline]
            fn entries(&self) -> &Entries<$type> {
                &self.$field
            }

            fn entries_mut(&mut self) -> &mut Entries<$type> {
                &mut self.$field
            }
        })*
    };
}

tables! {
    curves_2d: Curve2d,
    curves: Curve,
    polygons_3d: Polygon3d,
    polygons_on_triangulations: PolygonOnTriangulation,
    surfaces: Surface,
    triangulations: Triangulation,
}

static IDENTITY: Location = Location::IDENTITY;

/// The entry of a table that has this number, from 1.
#[inline]
pub(in crate::brep) fn entry<T>(
    entries: &[T],
    number: i32,
    table: Section,
    at: usize,
) -> Parsed<&T> {
    let found = entries.get((number as usize).wrapping_sub(1));
    found.ok_or_else(|| Fault::new(at, Problem::OutOfRange { table, number, count: entries.len() }))
}

/// Looks up numbers, and notes those that lead nowhere instead of failing, so that a lenient read can go on.
pub(in crate::brep) struct Resolver<'a> {
    tables: &'a Tables,
    missing: Vec<Fault>,
}

impl<'a> Resolver<'a> {
    #[inline]
    pub fn new(tables: &'a Tables) -> Self {
        Self { tables, missing: Vec::new() }
    }

    #[inline]
    pub fn into_missing(self) -> Vec<Fault> {
        self.missing
    }

    #[inline]
    fn look_up<T: Record>(&mut self, number: i32, at: usize) -> Option<Id<T>>
    where
        Tables: Holds<T>,
    {
        let entries = self.tables.entries();
        let found = entries.get((number as usize).wrapping_sub(1)).copied().flatten();
        if found.is_none() {
            self.note_missing(T::SECTION, entries.len(), number, at);
        }
        found
    }

    #[cold]
    fn note_missing(&mut self, table: Section, count: usize, number: i32, at: usize) {
        let is_polygon = matches!(table, Section::Polygons3d | Section::PolygonsOnTriangulations);
        let is_noted = self.missing.last().is_some_and(Fault::is_harmless);
        let problem = match count {
            0 if is_noted && (is_polygon || table == Section::Triangulations) => return,
            0 if is_polygon => Problem::PolygonLeftOut,
            _ if (1..=count).contains(&(number as usize)) => Problem::UsesInvalid { table, number },
            _ => Problem::OutOfRange { table, number, count },
        };
        self.missing.push(Fault::new(at, problem));
    }

    #[inline]
    pub fn id<T: Record>(&mut self, source: &mut impl Source) -> Parsed<Option<Id<T>>>
    where
        Tables: Holds<T>,
    {
        let at = source.align();
        Ok(self.look_up(source.integer("the number of some geometry")?, at))
    }

    /// As [`id`](Self::id), where 0 means none.
    #[inline]
    pub fn id_or_zero<T: Record>(&mut self, source: &mut impl Source) -> Parsed<Option<Id<T>>>
    where
        Tables: Holds<T>,
    {
        Ok(match (source.align(), source.integer("the number of some geometry, or 0")?) {
            (_, 0) => None,
            (at, number) => self.look_up(number, at),
        })
    }

    #[inline]
    pub fn placed<T: Record>(&mut self, source: &mut impl Source) -> Parsed<Option<Placed<T>>>
    where
        Tables: Holds<T>,
    {
        let (id, location) = (self.id(source)?, self.location(source)?);
        Ok(id.map(|id| id.at(location)))
    }

    #[inline]
    pub fn location(&mut self, source: &mut impl Source) -> Parsed<&'a Location> {
        let at = source.align();
        Ok(self.location_numbered(source.integer("a location's number")?, at))
    }

    /// A location that is not there is the identity, as it is to OpenCASCADE.
    #[inline]
    pub fn location_numbered(&mut self, number: i32, at: usize) -> &'a Location {
        if number == 0 {
            return &IDENTITY;
        }
        entry(&self.tables.locations, number, Section::Locations, at).unwrap_or_else(|fault| {
            self.missing.push(fault);
            &IDENTITY
        })
    }
}
