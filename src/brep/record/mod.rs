//! The fields of each kind of record, read and written side by side, for text and binary alike.

mod curve;
mod edge;
pub(super) mod location;
mod mesh;
pub(super) mod numbering;
pub(super) mod shape;
mod space;
mod spline;
mod superseded;
mod surface;
pub(super) mod tables;
mod vertex;

pub(super) use mesh::write_triangulation;
pub(super) use vertex::settle_uv_order;

use super::sink::Sink;
use super::source::{Fault, Parsed, Source};
use super::{Problem, Section};
use crate::geom;
use crate::topo::Geometry;

/// Geometry whose record was read to its end, but which may be invalid. Reading can go on after it.
pub(super) type Built<T> = Result<T, geom::Error>;

/// Geometry that has a table in a file.
pub(super) trait Record: Geometry {
    const SECTION: Section;

    fn read(source: &mut impl Source, nesting: Nesting) -> Parsed<Built<Self>>;
    fn write(&self, sink: &mut impl Sink);
    /// Roughly how many numbers the record has.
    fn size(&self) -> usize;
}

/// How many trims and offsets have been entered, which bounds the recursion.
#[derive(Clone, Copy)]
pub(super) struct Nesting {
    depth: usize,
    allowed: usize,
}

impl Nesting {
    pub fn up_to(allowed: usize) -> Self {
        Self { depth: 0, allowed }
    }

    /// Reads the basis of a trim or an offset.
    fn basis<T: Record>(self, source: &mut impl Source) -> Parsed<Built<T>> {
        if self.depth < self.allowed {
            return T::read(source, Self { depth: self.depth + 1, ..self });
        }
        let problem = if self.allowed == geom::MAX_NESTING {
            Problem::Geometry(geom::Error::TooDeep)
        } else {
            let what = "the nesting of trims and offsets";
            Problem::LimitExceeded { what, limit: "geometry_depth", allowed: self.allowed as u64 }
        };
        Err(Fault::new(source.align(), problem))
    }
}
