//! The relations between products and representations, which a file gives as entities that point at both.

use rustc_hash::FxHashMap;

use super::tolerate;
use crate::step::ReadError;
use crate::step::error::Result;
use crate::step::part21::{Entity, Field};

pub(super) const WITH_TRANSFORMATION: &str = "REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION";
/// The last is not of shapes, unless it places an occurrence.
pub(super) const RELATIONSHIPS: [&str; 3] =
    [WITH_TRANSFORMATION, "SHAPE_REPRESENTATION_RELATIONSHIP", "REPRESENTATION_RELATIONSHIP"];
const DEFINITIONS: [&str; 2] =
    ["PRODUCT_DEFINITION", "PRODUCT_DEFINITION_WITH_ASSOCIATED_DOCUMENTS"];
const OCCURRENCES: [&str; 3] = [
    "NEXT_ASSEMBLY_USAGE_OCCURRENCE",
    "QUANTIFIED_ASSEMBLY_COMPONENT_USAGE",
    "ASSEMBLY_COMPONENT_USAGE",
];

/// For each entity, others in the order of the file.
#[derive(Default)]
pub(super) struct Links<'a>(FxHashMap<u64, Vec<Entity<'a>>>);

impl<'a> Links<'a> {
    fn add(&mut self, from: Entity<'_>, to: Entity<'a>) {
        self.0.entry(from.number()).or_default().push(to);
    }

    pub fn of(&self, from: Entity<'_>) -> &[Entity<'a>] {
        self.0.get(&from.number()).map_or(&[], Vec::as_slice)
    }
}

#[derive(Default)]
pub(super) struct Relations<'a> {
    /// Every product definition.
    pub products: Vec<Entity<'a>>,
    /// Every shape representation.
    pub representations: Vec<Entity<'a>>,
    /// The representations that define the shape of a product or an occurrence.
    pub shapes: Links<'a>,
    /// The reverse of that, for products.
    pub owners: Links<'a>,
    /// The representations of aspects of a product's shape, such as datums or, in old files, the bodies of a part.
    pub aspects: Links<'a>,
    /// The representations that are in one space with a representation.
    pub companions: Links<'a>,
    /// The occurrences of components in a product.
    pub occurrences: Links<'a>,
    /// What ties an occurrence to the relationship that places it.
    pub placements: Links<'a>,
    /// The relationships that place another representation in one, and belong to no occurrence.
    pub insertions: Links<'a>,
    /// The files that a product or representation is kept in.
    pub documents: Links<'a>,
    /// Whether there is such a tie whose occurrence cannot be found.
    pub has_stray_placement: bool,
    /// The ties of a relationship.
    placed: Links<'a>,
}

pub(super) fn is_shape_representation(entity: Entity<'_>) -> bool {
    entity.kind().ends_with("SHAPE_REPRESENTATION")
}

impl<'a> Relations<'a> {
    /// Lists in `omitted` the relations that cannot be read.
    pub fn of(
        entities: impl Iterator<Item = Entity<'a>>,
        omitted: &mut Vec<ReadError>,
    ) -> Result<Self> {
        let (mut relations, mut relationships) = (Self::default(), Vec::new());
        for entity in entities {
            if RELATIONSHIPS[..2].contains(&entity.kind()) {
                relationships.push(entity);
            } else {
                tolerate(relations.note(entity), omitted)?;
            }
        }
        for relationship in relationships {
            tolerate(relations.note_relationship(relationship), omitted)?;
        }
        Ok(relations)
    }

    fn note(&mut self, entity: Entity<'a>) -> Result<()> {
        match entity.kind() {
            "SHAPE_DEFINITION_REPRESENTATION" => {
                let (defined, shape) =
                    (entity.at(0).entity()?.at(2).entity()?, entity.at(1).entity()?);
                if !is_shape_representation(shape) {
                    return Ok(());
                }
                if defined.kind() == "SHAPE_ASPECT" {
                    self.aspects.add(defined.at(2).entity()?.at(2).entity()?, shape);
                } else if DEFINITIONS.contains(&defined.kind()) {
                    self.shapes.add(defined, shape);
                    self.owners.add(shape, defined);
                } else {
                    self.shapes.add(defined, shape);
                }
            }
            "CONTEXT_DEPENDENT_SHAPE_REPRESENTATION" => {
                entity
                    .at(0)
                    .entity()
                    .into_iter()
                    .for_each(|relationship| self.placed.add(relationship, entity));
                let occurrence = entity.at(1).entity().and_then(|shape| shape.at(2).entity());
                self.has_stray_placement |= occurrence.is_err();
                self.placements.add(occurrence?, entity);
            }
            "APPLIED_DOCUMENT_REFERENCE" | "CC_DESIGN_SPECIFICATION_REFERENCE" => {
                // A document that cannot be read takes nothing from the shape.
                if let (Ok(document), Ok(items)) = (entity.at(0).entity(), entity.at(2).list()) {
                    items
                        .flat_map(Field::entity)
                        .for_each(|item| self.documents.add(item, document));
                }
            }
            kind if OCCURRENCES.contains(&kind) => {
                self.occurrences.add(entity.at(3).entity_of(&DEFINITIONS)?, entity);
            }
            kind if DEFINITIONS.contains(&kind) => {
                self.products.push(entity);
                let documents = entity.at(4).list().into_iter().flatten().flat_map(Field::entity);
                documents.for_each(|document| self.documents.add(entity, document));
            }
            _ if is_shape_representation(entity) => self.representations.push(entity),
            _ => {}
        }
        Ok(())
    }

    fn note_relationship(&mut self, entity: Entity<'a>) -> Result<()> {
        if !self.placed.of(entity).is_empty() {
            return Ok(());
        }
        let (first, second) = (entity.at(2).entity()?, entity.at(3).entity()?);
        if !is_shape_representation(first) || !is_shape_representation(second) {
            return Ok(());
        }
        if entity.kind() == WITH_TRANSFORMATION {
            // The first is placed in the second, unless only the first is a product's.
            let is_backward =
                self.owners.of(second).is_empty() && !self.owners.of(first).is_empty();
            self.insertions.add(if is_backward { first } else { second }, entity);
        } else {
            self.companions.add(first, second);
            self.companions.add(second, first);
        }
        Ok(())
    }

    /// The component of an occurrence.
    pub fn component(occurrence: Entity<'a>) -> Result<Entity<'a>> {
        occurrence.at(4).entity_of(&DEFINITIONS)
    }
}
