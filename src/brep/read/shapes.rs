//! Linking the records of shapes into TShapes.

use crate::brep::record::settle_uv_order;
use crate::brep::record::shape::ShapeRecord;
use crate::brep::record::tables::{Resolver, Tables};
use crate::brep::source::{Fault, Parsed, Reference};
use crate::brep::{Extent, Limits, Problem, Section};
use crate::topo::{ChildList, Data, Model, Shape, TShape};

#[derive(Default)]
pub(super) struct ShapeTable {
    /// How many records the file claims.
    count: usize,
    entries: Vec<(Shape, Extent)>,
}

impl ShapeTable {
    pub fn new(count: usize, room: usize) -> Self {
        Self { count, entries: Vec::with_capacity(room) }
    }

    /// Adds the next record to the model, and gives the references in it that led nowhere.
    #[inline]
    pub fn add(
        &mut self,
        record: ShapeRecord,
        is_binary: bool,
        tables: &Tables,
        model: &mut Model,
    ) -> Parsed<Vec<Fault>> {
        let ShapeRecord { kind, flags, mut data, children: references, mut missing } = record;
        if is_binary && let Data::Vertex(vertex) = &mut data {
            settle_uv_order(vertex, model);
        }
        let mut resolver = Resolver::new(tables);
        let mut children = ChildList::with_capacity(references.len());
        let mut below = Extent::default();
        for reference in &references {
            let (child, extent) = self.resolve(reference, &mut resolver)?;
            if !kind.holds(child.kind()) {
                return Err(Fault::new(
                    reference.at,
                    Problem::IllegalChild { parent: kind, child: child.kind() },
                ));
            }
            below = below.beside(extent);
            children.push(child);
        }
        let shape = model.insert_tshape(TShape::from_parts(kind, flags, data, children));
        self.entries.push((shape.expect("the children are alive and of legal kinds"), below));
        missing.append(&mut resolver.into_missing());
        Ok(missing)
    }

    #[inline]
    fn resolve(&self, reference: &Reference, resolver: &mut Resolver) -> Parsed<(Shape, Extent)> {
        let index = self.count.checked_sub(reference.number as usize);
        let Some((bare, below)) = index.and_then(|index| self.entries.get(index)) else {
            return Err(Fault::new(reference.at, self.why_not(reference.number)));
        };
        let location = resolver.location_numbered(reference.location, reference.at);
        let shape = bare.with(location.clone(), reference.orientation);
        let extent = below.under(shape.location().len());
        Ok((shape, extent))
    }

    #[cold]
    fn why_not(&self, number: i32) -> Problem {
        let current = (self.count - self.entries.len()) as i32;
        match number {
            1.. if number == current => Problem::HoldsItself { number },
            1.. if number < current => Problem::ChildAfterParent { parent: current, child: number },
            _ => Problem::OutOfRange { table: Section::TShapes, number, count: self.count },
        }
    }

    /// The file's shape, provided that it is within the limits.
    pub fn root(
        &self,
        reference: &Reference,
        resolver: &mut Resolver,
        limits: &Limits,
        input_bytes: usize,
    ) -> Parsed<Shape> {
        let (root, extent) = self.resolve(reference, resolver)?;
        limits
            .admit(extent, input_bytes)
            .map_err(|excess| Fault::new(reference.at, excess.into()))?;
        Ok(root)
    }

    pub fn count(&self) -> usize {
        self.count
    }

    pub fn discard_from(&self, model: &mut Model) {
        self.entries.iter().rev().for_each(|(shape, _)| model.discard_tshape(shape.key()));
    }
}
