//! The records of locations.

use smallvec::SmallVec;

use super::numbering::Numbering;
use crate::brep::Problem;
use crate::brep::sink::Sink;
use crate::brep::source::{Fault, Parsed, Source};
use crate::topo::Location;

pub(in crate::brep) enum LocationRecord {
    Datum(Location),
    /// The numbers of earlier entries and their powers, starting with the one that acts first.
    Product(SmallVec<[(i32, i32); 2]>),
}

pub(in crate::brep) fn read(source: &mut impl Source) -> Parsed<LocationRecord> {
    let at = source.align();
    if source.code_in(1..=2, "a location's kind, 1 or 2")? == 1 {
        let datum = Location::from_stored_rows([source.reals()?, source.reals()?, source.reals()?]);
        return datum
            .map(LocationRecord::Datum)
            .map_err(|error| Fault::new(at, Problem::Geometry(error)));
    }
    let mut factors = SmallVec::new();
    loop {
        match source.integer("a location's number, or 0")? {
            0 => return Ok(LocationRecord::Product(factors)),
            number => factors.push((number, source.integer("a power")?)),
        }
    }
}

pub(in crate::brep) fn write(location: &Location, numbering: &Numbering, sink: &mut impl Sink) {
    if let Some(rows) = location.datum_rows() {
        sink.code(1);
        for row in rows {
            sink.end_line();
            sink.reals(&row);
        }
    } else {
        sink.code(2);
        for (datum, power) in location.factors() {
            sink.integer(numbering.location(datum));
            sink.integer(power);
        }
        sink.integer(0);
    }
    sink.end_line();
}
