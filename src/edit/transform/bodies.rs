//! Flattening only those bodies of an assembly that an edit must work on.

use rustc_hash::{FxHashMap, FxHashSet};

use super::flatten;
use crate::check::is_distorting;
use crate::edit::{Edited, Result};
use crate::topo::{DisjointSets, Images, Inventory, Kind, Model, Shape, ShapeSet, Substitutions};

/// [Flattens](flatten) the bodies of `root` that hold these sub-shapes, and those that are joined to them. A compound
/// that is scaled or mirrored counts as one body.
pub(in crate::edit) fn flatten_around(
    model: &mut Model,
    root: &Shape,
    parts: &[Shape],
) -> Result<Edited> {
    let bodies = bodies_of(model, root)?;
    let (mut joined, mut owners) = (DisjointSets::new(bodies.len()), FxHashMap::default());
    for (index, body) in bodies.iter().enumerate() {
        for part in model.subshapes::<Shape>(body)? {
            joined.join(*owners.entry(part.forward()).or_insert(index), index);
        }
    }
    let wanted = parts.iter().filter_map(|part| owners.get(&part.forward()));
    let wanted: FxHashSet<_> = wanted.map(|&body| joined.find(body)).collect();
    let chosen =
        bodies.iter().enumerate().filter(|(index, _)| wanted.contains(&joined.find(*index)));
    let chosen: Vec<Shape> = chosen.map(|(_, body)| body.clone()).collect();
    if chosen.len() == bodies.len() {
        return flatten(model, root);
    }

    let together = model.group(Kind::Compound, chosen.iter().cloned())?;
    let flat = flatten(model, &together)?;
    let (mut images, mut substitutions) = (Images::default(), Substitutions::default());
    for body in &chosen {
        for old in model.subshapes::<Shape>(body)? {
            *images.entry(&old) = flat.history().follow(&old.forward()).into();
        }
        substitutions.replace_finally(body, flat.history().follow(body));
    }
    let mut inventory = Inventory::of(model, root)?;
    let (shape, above) = model.rebuild(&mut inventory, substitutions)?;
    images.extend(above);
    Edited::new(model, inventory, (shape, images))
}

/// The distinct forward shapes that rigidly placed compounds lead to.
fn bodies_of(model: &Model, root: &Shape) -> Result<Vec<Shape>> {
    let (mut bodies, mut seen, mut walk) = (Vec::new(), ShapeSet::default(), model.walk(root)?);
    while let Some(shape) = walk.next() {
        if !seen.insert(&shape) {
            continue;
        }
        if shape.kind() == Kind::Compound && !is_distorting(shape.location()) {
            walk.descend(shape);
        } else {
            bodies.push(shape.forward());
        }
    }
    Ok(bodies)
}
