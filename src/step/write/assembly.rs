//! Deciding which shapes become parts and which assemblies, and writing each once.

use std::io::Write;

use glam::DVec3;
use rustc_hash::{FxHashMap, FxHashSet};

use super::bodies::{self, Bodies};
use super::product::{Preamble, Product};
use super::{Omission, Result, WriteError, WriteOptions, Written};
use crate::geom::Transform;
use crate::step::part21::Sink;
use crate::topo::{Kind, Location, Model, Orientation, Shape, ShapeKey};

/// A product: a TShape, which way it faces, and the scale that locations give it, negative under a mirror.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Variant {
    key: ShapeKey,
    is_reversed: bool,
    scale_bits: u64,
}

/// What a product is made of.
struct Contents {
    components: Vec<(Variant, Transform)>,
    /// The shapes that are no products of their own, as they are placed in it.
    bodies: Vec<Shape>,
}

struct Writer<'a> {
    model: &'a Model,
    names: FxHashMap<ShapeKey, &'a str>,
    /// How often each TShape is a child of a compound.
    uses: FxHashMap<ShapeKey, usize>,
    sink: Sink,
    /// `None` for one that has nothing to write.
    products: FxHashMap<Variant, Option<Product>>,
    product_count: usize,
    occurrence_count: usize,
    omitted: Vec<(Shape, String)>,
}

pub(super) fn write(
    stream: &mut dyn Write,
    model: &Model,
    root: &Shape,
    options: &WriteOptions,
) -> Result<Written> {
    let keys = model.tshapes(root)?;
    let mut uses = FxHashMap::default();
    let compounds =
        keys.iter().map(|&key| model.node(key)).filter(|node| node.kind == Kind::Compound);
    compounds
        .flat_map(|node| &node.children)
        .for_each(|child| *uses.entry(child.key()).or_default() += 1);
    let named = options.names.iter().filter(|(shape, _)| model.contains(shape));
    let names = named.map(|(shape, name)| (shape.key(), name.as_str())).collect();
    let (sink, products, product_count, occurrence_count, omitted) = Default::default();
    let mut writer =
        Writer { model, names, uses, sink, products, product_count, occurrence_count, omitted };
    // Readers may pass over the header by its semicolons, without parsing its strings.
    let title = writer.names.get(&root.key()).map(|name| name.replace(';', ","));
    let preamble = Preamble::new(&mut writer.sink, &title.unwrap_or_default(), options.unit);

    // The root is the one product that nothing places, so its location goes into its contents.
    let top = Variant { key: root.key(), is_reversed: false, scale_bits: 0 };
    let (mut stack, mut done) = (vec![(top, writer.contents(root)?, 0)], 0);
    while let Some((variant, contents, next)) = stack.pop() {
        if let Some(&(component, _)) = contents.components.get(next) {
            stack.push((variant, contents, next + 1));
            if !writer.products.contains_key(&component) {
                stack.push((component, writer.contents(&writer.shape_of(component)?)?, 0));
            }
            continue;
        }
        let mut flush = |sink: &mut Sink, tshapes: usize| {
            options.progress.report(done.min(keys.len()), keys.len(), WriteError::Cancelled)?;
            done += tshapes;
            if sink.has_overflowed() {
                Err(WriteError::NotFinite)
            } else {
                Ok(stream.write_all(&sink.take())?)
            }
        };
        let product = writer.product(&preamble, variant.key, &contents, &mut flush)?;
        writer.products.insert(variant, product);
    }
    let omitted = omissions(model, root, writer.omitted)?;
    if writer.products[&top].is_none() {
        return Err(WriteError::NothingToWrite { first: omitted.into_iter().next().map(Box::new) });
    }
    if writer.sink.has_overflowed() {
        return Err(WriteError::NotFinite);
    }
    options.progress.report(1, 1, WriteError::Cancelled)?;
    preamble.end(&mut writer.sink);
    stream.write_all(&writer.sink.take())?;
    stream.flush()?;
    Ok(Written { omitted, dropped_meshes: keys.iter().any(|&key| bodies::has_mesh(model, key)) })
}

impl Writer<'_> {
    fn shape_of(&self, variant: Variant) -> Result<Shape> {
        let scale = f64::from_bits(variant.scale_bits);
        let scaling = Transform::scaling(DVec3::ZERO, scale).map_err(|_| WriteError::NotFinite)?;
        let location = if scale == 1.0 { Location::IDENTITY } else { Location::new(scaling) };
        let orientation =
            if variant.is_reversed { Orientation::Reversed } else { Orientation::Forward };
        Ok(self.model.shape_of(variant.key).with(location, orientation))
    }

    /// A compound's children are components if they are compounds, named or shared, or are solids or sheets that are
    /// placed. Once there is one, so are all solids.
    fn contents(&self, shape: &Shape) -> Result<Contents> {
        if shape.kind() != Kind::Compound {
            return Ok(Contents { components: Vec::new(), bodies: vec![shape.clone()] });
        }
        let is_component = |stored: &Shape| {
            stored.kind() == Kind::Compound
                || self.names.contains_key(&stored.key())
                || self.uses[&stored.key()] > 1
                || stored.kind() <= Kind::Shell && !stored.location().is_identity()
        };
        let stored = self.model.stored_children(shape)?;
        let is_assembly = stored.iter().any(is_component);
        let mut contents = Contents { components: Vec::new(), bodies: Vec::new() };
        for (stored, child) in stored.iter().zip(self.model.children(shape)?) {
            if !(is_component(stored) || is_assembly && stored.kind() <= Kind::Solid) {
                contents.bodies.push(child);
                continue;
            }
            let (transform, scale) =
                (*child.location().transform(), bodies::scale_of(child.location()));
            let unscaling =
                Transform::scaling(DVec3::ZERO, 1.0 / scale).map_err(|_| WriteError::NotFinite)?;
            let variant = Variant {
                key: child.key(),
                is_reversed: child.is_reversed(),
                scale_bits: scale.to_bits(),
            };
            contents.components.push((variant, transform * unscaling));
        }
        Ok(contents)
    }

    fn product(
        &mut self,
        preamble: &Preamble,
        key: ShapeKey,
        contents: &Contents,
        flush: &mut dyn FnMut(&mut Sink, usize) -> Result<()>,
    ) -> Result<Option<Product>> {
        let Bodies { items, uncertainty, mut omitted } = bodies::write(
            self.model,
            &contents.bodies,
            &mut self.sink,
            preamble.parametric,
            flush,
        )?;
        self.omitted.append(&mut omitted);
        let written = contents
            .components
            .iter()
            .filter_map(|(child, at)| Some((self.products[child].as_ref()?, *at)));
        let mut components: Vec<_> = written.collect();
        let mut name = |given: Option<&&str>, usual: &str| {
            self.product_count += 1;
            given
                .map_or_else(|| format!("{usual}{}", self.product_count), |given| given.to_string())
        };
        let given = self.names.get(&key);
        let part = (!items.is_empty()).then(|| {
            preamble.part(
                &mut self.sink,
                name(given.filter(|_| components.is_empty()), "Part"),
                items,
                uncertainty,
            )
        });
        if components.is_empty() {
            return Ok(part);
        }
        components.extend(part.as_ref().map(|part| (part, Transform::IDENTITY)));
        let name = name(given, "Assembly");
        Ok(Some(preamble.assembly(&mut self.sink, name, &components, &mut self.occurrence_count)))
    }
}

/// Each omission once, under the name of its shape's first placement.
fn omissions(
    model: &Model,
    root: &Shape,
    mut omitted: Vec<(Shape, String)>,
) -> Result<Vec<Omission>> {
    let mut seen = FxHashSet::default();
    omitted.retain(|(shape, reason)| seen.insert((shape.key(), reason.clone())));
    let names = if omitted.is_empty() { None } else { model.names_within_reason(root)? };
    let first = names.as_ref().map(|names| names.of_first_placements()).unwrap_or_default();
    let omission = |(shape, reason): (Shape, String)| {
        let name = first.get(&shape.key()).copied();
        let placed = names.as_ref().zip(name).map(|(names, name)| names.shape(name)).transpose()?;
        Ok(Omission { shape: placed.unwrap_or(shape), name, reason })
    };
    omitted.into_iter().map(omission).collect()
}
