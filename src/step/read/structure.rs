//! The graph of products, mapped representations and bodies, with the transformations that place one in another.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::context::Context;
use super::item::{SOLIDS, is_auxiliary};
use super::job::Job;
use super::relations::{RELATIONSHIPS, Relations, WITH_TRANSFORMATION};
use super::tolerate;
use crate::geom::Transform;
use crate::step::error::Result;
use crate::step::part21::{Entity, Field};
use crate::step::{Problem, ReadError};

#[derive(Clone, Copy)]
pub(super) enum Content<'a> {
    Product,
    Representation,
    /// The field refers to the item.
    Body(Field<'a>, Context),
}

pub(super) struct Node<'a> {
    pub entity: Entity<'a>,
    pub content: Content<'a>,
    pub children: Vec<Child<'a>>,
    /// Whether it is no root. Only an occurrence makes a product a component: to map its shape does not.
    pub is_used: bool,
    pub omitted: Vec<ReadError>,
}

pub(super) struct Child<'a> {
    pub node: usize,
    /// The transformation, and the entity that asks for it. `None` for a body of the parent's own.
    pub placement: Option<(Transform, Entity<'a>)>,
}

type Entities<'a> = IndexSet<Entity<'a>, FxBuildHasher>;

pub(super) struct Structure<'a> {
    job: &'a Job<'a>,
    relations: &'a Relations<'a>,
    pub nodes: Vec<Node<'a>>,
    /// The node whose children are being found.
    expanding: usize,
    /// Each node by its entity and, for a body, its units.
    indices: FxHashMap<(u64, [u64; 2]), usize>,
    contexts: FxHashMap<u64, Context>,
    /// The product that each representation is in the space of.
    homes: FxHashMap<u64, Entity<'a>>,
    /// The items of representations, as far as they were asked for.
    items: FxHashMap<u64, FxHashSet<u64>>,
}

impl<'a> Structure<'a> {
    /// The first nodes are those of the products, in their order. A file without any is read by its representations.
    pub fn of(job: &'a Job<'a>, relations: &'a Relations<'a>) -> Result<Self> {
        let (nodes, indices, contexts, homes, items) = Default::default();
        let mut this =
            Self { job, relations, nodes, expanding: 0, indices, contexts, homes, items };
        for &product in &relations.products {
            this.node(product, Content::Product);
            for representation in this.space(relations.shapes.of(product))? {
                this.homes.entry(representation.number()).or_insert(product);
            }
        }
        if this.homes.is_empty() {
            let mut seen = FxHashSet::default();
            for &representation in &relations.representations {
                if !seen.contains(&representation) {
                    seen.extend(this.space(&[representation])?);
                    this.node(representation, Content::Representation);
                }
            }
        }
        while this.expanding < this.nodes.len() {
            this.expand(this.expanding)?;
            this.expanding += 1;
        }
        Ok(this)
    }

    /// An error for each solid, and each surface or wireframe model of a shape representation, that no product holds.
    pub fn strays(&self, entities: impl Iterator<Item = Entity<'a>>) -> Vec<ReadError> {
        let held: FxHashSet<_> = self.nodes.iter().map(|node| node.entity).collect();
        let items = self
            .relations
            .representations
            .iter()
            .flat_map(|representation| representation.at(1).list())
            .flatten();
        let models = items.flat_map(Field::entity).filter(|item| item.kind().ends_with("_MODEL"));
        let bodies = entities.filter(|entity| SOLIDS.contains(&entity.kind())).chain(models);
        let reason = "it belongs to no product, so nothing says where it is";
        bodies
            .filter(|body| !held.contains(body))
            .map(|body| body.error(Problem::Unsupported { reason }))
            .collect()
    }

    fn node(&mut self, entity: Entity<'a>, content: Content<'a>) -> usize {
        let units = if let Content::Body(_, context) = content { context.key() } else { [0; 2] };
        *self.indices.entry((entity.number(), units)).or_insert_with(|| {
            let (children, is_used, omitted) = Default::default();
            self.nodes.push(Node { entity, content, children, is_used, omitted });
            self.nodes.len() - 1
        })
    }

    /// Some representations and all that are in one space with them, short of those of other products.
    fn space(&self, start: &[Entity<'a>]) -> Result<Entities<'a>> {
        let (mut found, mut next) = (Entities::from_iter(start.iter().copied()), 0);
        while let Some(&representation) = found.get_index(next) {
            let companions = self.relations.companions.of(representation);
            self.job.spend(representation, 1 + companions.len())?;
            found.extend(
                companions.iter().filter(|&&other| self.relations.owners.of(other).is_empty()),
            );
            next += 1;
        }
        Ok(found)
    }

    fn expand(&mut self, index: usize) -> Result<()> {
        let (&Node { entity, content, .. }, relations) = (&self.nodes[index], self.relations);
        let space = match content {
            Content::Body(..) => return Ok(()),
            Content::Product => self.space(relations.shapes.of(entity))?,
            Content::Representation if self.homes.contains_key(&entity.number()) => {
                Entities::from_iter([entity])
            }
            Content::Representation => self.space(&[entity])?,
        };
        let (mut children, mut omitted, mut seen) = (Vec::new(), Vec::new(), FxHashSet::default());
        let aspects =
            self.space(relations.aspects.of(entity))?.into_iter().map(|aspect| (aspect, true));
        for (representation, is_aspect) in space.iter().map(|&shape| (shape, false)).chain(aspects)
        {
            let items = tolerate(representation.at(1).list(), &mut omitted)?;
            for field in items.into_iter().flatten() {
                self.job.spend(representation, 1)?;
                let Some(item) = tolerate(field.entity(), &mut omitted)? else { continue };
                let is_body =
                    SOLIDS.contains(&item.kind()) || item.kind().ends_with("_SURFACE_MODEL");
                if (is_body || !is_aspect) && !is_auxiliary(item) && seen.insert(item) {
                    children.extend(tolerate(self.item(representation, field), &mut omitted)?);
                }
            }
            for &relationship in relations.insertions.of(representation) {
                children
                    .extend(tolerate(self.insertion(representation, relationship), &mut omitted)?);
            }
        }
        let home =
            |child: &Child<'_>| self.homes.get(&self.nodes[child.node].entity.number()).copied();
        let mapped: FxHashSet<_> = children
            .iter()
            .map(|child| home(child).unwrap_or(self.nodes[child.node].entity))
            .collect();
        for &occurrence in relations.occurrences.of(entity) {
            let child = self.occurrence(occurrence, &mapped, &seen);
            children.extend(tolerate(child, &mut omitted)?.flatten());
        }
        if children.is_empty() {
            let files =
                space.iter().chain([&entity]).flat_map(|&holder| relations.documents.of(holder));
            let file = files
                .filter(|file| file.part("DOCUMENT_FILE").is_some())
                .map(|file| file.at(0).text())
                .next();
            omitted.extend(file.map(|file| entity.error(Problem::External { file })));
        }
        for child in &children {
            let node = &mut self.nodes[child.node];
            node.is_used |= !matches!(node.content, Content::Product);
        }
        (self.nodes[index].children, self.nodes[index].omitted) = (children, omitted);
        Ok(())
    }

    fn context(&mut self, representation: Entity<'a>) -> Result<Context> {
        let entity = representation.at(2).entity()?;
        if let Some(&known) = self.contexts.get(&entity.number()) {
            return Ok(known);
        }
        let context = Context::of(entity, self.job.options.unit)?;
        self.contexts.insert(entity.number(), context);
        Ok(context)
    }

    fn item(&mut self, representation: Entity<'a>, field: Field<'a>) -> Result<Child<'a>> {
        let (item, context) = (field.entity()?, self.context(representation)?);
        if item.kind() != "MAPPED_ITEM" {
            return Ok(Child {
                node: self.node(item, Content::Body(field, context)),
                placement: None,
            });
        }
        let map = item.at(1).entity_of(&["REPRESENTATION_MAP"])?;
        let source = map.at(1).entity()?;
        let transform =
            context.transform(item.at(2))? * self.context(source)?.transform(map.at(0))?.inverse();
        Ok(Child { node: self.placed(source), placement: Some((transform, item)) })
    }

    /// The node for a representation that is placed in another: that of its product, if that is another.
    fn placed(&mut self, representation: Entity<'a>) -> usize {
        let owners = self.relations.owners.of(representation);
        if let Some(&owner) =
            owners.first().filter(|&&owner| owner != self.nodes[self.expanding].entity)
        {
            return self.node(owner, Content::Product);
        }
        self.node(representation, Content::Representation)
    }

    fn insertion(&mut self, into: Entity<'a>, relationship: Entity<'a>) -> Result<Child<'a>> {
        let is_backward = relationship.at(2).entity()? == into;
        let inserted = relationship.at(2 + usize::from(is_backward)).entity()?;
        let transform = self.transform(relationship, is_backward)?;
        Ok(Child { node: self.placed(inserted), placement: Some((transform, relationship)) })
    }

    /// `None` if the parent's own items place the component: `mapped` is what they place, and `seen` are they.
    fn occurrence(
        &mut self,
        occurrence: Entity<'a>,
        mapped: &FxHashSet<Entity<'a>>,
        seen: &FxHashSet<Entity<'a>>,
    ) -> Result<Option<Child<'a>>> {
        let component = Relations::component(occurrence)?;
        let node = self.node(component, Content::Product);
        self.nodes[node].is_used = true;
        if let Some(placement) = self.relations.placements.of(occurrence).first() {
            let relationship = placement.at(0).entity_of(&RELATIONSHIPS)?;
            // The standard has the component first, but not every system does.
            let home = |index| {
                Ok::<_, ReadError>(
                    self.homes.get(&relationship.at(index).entity()?.number()).copied(),
                )
            };
            let is_backward = home(3)? == Some(component) && home(2)? != Some(component);
            let transform = self.transform(relationship, is_backward)?;
            return Ok(Some(Child { node, placement: Some((transform, occurrence)) }));
        }
        for &representation in self.relations.shapes.of(occurrence) {
            self.job.spend(occurrence, representation.at(1).list()?.len())?;
            for field in representation.at(1).list()? {
                let item = field.entity()?;
                if item.kind() == "MAPPED_ITEM" {
                    return (!seen.contains(&item))
                        .then(|| self.item(representation, field))
                        .transpose();
                }
            }
        }
        if self.relations.has_stray_placement && !mapped.contains(&component) {
            let reason = "its placement is missing, and may be the one that cannot be read";
            return Err(occurrence.error(Problem::Unsupported { reason }));
        }
        let placement = Some((Transform::IDENTITY, occurrence));
        Ok((!mapped.contains(&component)).then_some(Child { node, placement }))
    }

    /// What places the first representation of a relationship in the second, or the other way.
    fn transform(&mut self, relationship: Entity<'a>, is_backward: bool) -> Result<Transform> {
        if relationship.kind() != WITH_TRANSFORMATION {
            return Ok(Transform::IDENTITY);
        }
        let (first, second) = (relationship.at(2).entity()?, relationship.at(3).entity()?);
        let (operator, from, to) =
            (relationship.at(4).entity()?, self.context(first)?, self.context(second)?);
        let transform = if operator.kind() == "ITEM_DEFINED_TRANSFORMATION" {
            let [a, b] = [operator.at(2), operator.at(3)];
            let mut holds =
                |representation, item: Field<'a>| self.holds(representation, item.entity()?);
            let is_swapped =
                !holds(first, a)? && !holds(second, b)? && holds(first, b)? && holds(second, a)?;
            let [source, target] = if is_swapped { [b, a] } else { [a, b] };
            to.transform(target)? * from.transform(source)?.inverse()
        } else {
            to.transform(relationship.at(4))?
        };
        Ok(if is_backward { transform.inverse() } else { transform })
    }

    fn holds(&mut self, representation: Entity<'a>, item: Entity<'a>) -> Result<bool> {
        let listed = representation.at(1).list()?;
        let items = self.items.entry(representation.number());
        let items =
            items.or_insert_with(|| listed.flat_map(Field::entity).map(Entity::number).collect());
        Ok(items.contains(&item.number()))
    }
}
