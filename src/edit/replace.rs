//! Replacing and removing sub-shapes of any kind.

use super::orphans::{Removal, faces_among};
use super::regroup::Regrouper;
use super::verify::keeping_validity;
use super::{Edited, Error, Result};
use crate::topo::{Inventory, Kind, Model, Shape, ShapeMap, ShapeSet, Substitutions};

/// What [`replace`] is to put in the place of which sub-shapes. A later entry for the same shape wins.
#[doc(alias = "BRepTools_ReShape")]
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Replacements(Vec<(Shape, Vec<Shape>)>);

impl Replacements {
    /// Puts `new` in the place of every use of `old` at that location, oriented as it is relative to `old`.
    ///
    /// It must be of the kind of `old`, or hold such shapes: a wire for an edge, a shell for a face, a compsolid for a
    /// solid, or a compound. A shape that only compounds hold can be replaced by anything.
    #[must_use]
    pub fn replace(self, old: &Shape, new: &Shape) -> Self {
        self.split(old, [new])
    }

    /// As [`replace`](Self::replace), with any number of shapes in the place of one.
    #[must_use]
    pub fn split(
        mut self,
        old: &Shape,
        pieces: impl IntoIterator<Item = impl AsRef<Shape>>,
    ) -> Self {
        self.0
            .push((old.clone(), pieces.into_iter().map(|piece| piece.as_ref().clone()).collect()));
        self
    }

    /// Removes every use of `old` at that location.
    #[must_use]
    pub fn remove(self, old: &Shape) -> Self {
        self.split(old, None::<Shape>)
    }
}

/// Replaces or removes sub-shapes of any kind, at any depth, rebuilding only the shapes that hold them.
///
/// Replacements apply within each other too, so A by B and B by C gives C. What loses children is regrouped as by
/// [`remove_faces`](super::remove_faces), and a loose wire that falls apart becomes several. A new face joins its shell
/// by the edges that it shares with it; for one that merely lies in the right place, remove the old face and
/// [`sew`](super::sew).
///
/// ```
/// use brepwright::edit::{self, Replacements};
/// use brepwright::{glam::DVec3, make, topo::{Model, Shape, Solid}};
///
/// let mut model = Model::new();
/// let (cube, ball) = (make::cuboid(&mut model, DVec3::ONE)?, make::sphere(&mut model, 1.0)?);
/// let group = make::compound(&mut model, [&cube])?;
/// let edited = edit::replace(&mut model, &group, &Replacements::default().replace(&cube, &ball))?;
/// assert_eq!(model.subshapes::<Solid>(edited.shape())?, [ball]);
/// # Ok::<(), brepwright::Error>(())
/// ```
///
/// # Errors
/// [`Error::WrongReplacement`] for a replacement of the wrong kind; [`Error::CircularReplacement`] for one that holds,
/// or leads back to, the shape it replaces; [`Error::WouldBeInvalid`] if a valid shape would become invalid;
/// [`NotASubshape`](crate::topo::Error::NotASubshape) for a shape that is neither in `shape` nor in a replacement; a
/// dead handle.
#[doc(alias = "BRepTools_ReShape::Apply")]
pub fn replace(model: &mut Model, shape: &Shape, replacements: &Replacements) -> Result<Edited> {
    let mut inventory = Inventory::of(model, shape)?;
    for new in replacements.0.iter().flat_map(|(_, new)| new) {
        inventory.admit(model, new)?;
    }
    let changed = inventory.require(model, replacements.0.iter().map(|(old, _)| old))?;
    let shapes = inventory.shapes();
    let mut substitutions = substitutions(model, &inventory, replacements)?;
    let mut removal = Removal {
        faces: removed_faces(model, shape, shapes, &substitutions)?,
        ..Default::default()
    };
    removal.unmesh_around(model, shapes, &changed)?;
    removal.lift_loose_edges(model, shapes, &mut substitutions)?;
    removal.drop_orphans(model, shapes, &mut substitutions);

    let is_removed = |old: &&Shape| substitutions.replacements(old).is_some_and(<[_]>::is_empty);
    let removed = changed.shapes().iter().filter(is_removed).cloned().collect();
    let regrouper = Regrouper::new(&removed, false);
    let rebuilt = match regrouper.rebuild(model, &mut inventory, substitutions) {
        Err(Error::Topology(crate::topo::Error::Cycle { shape: old })) => {
            let name = model.name_in(shape, &old).ok();
            return Err(Error::CircularReplacement { shape: old, name });
        }
        other => other?,
    };
    keeping_validity(model, shape, Edited::new(model, inventory, rebuilt)?)
}

/// A shape that has a parent other than a compound is bound to its kind, and so is whatever takes its place.
fn substitutions(
    model: &Model,
    inventory: &Inventory,
    replacements: &Replacements,
) -> Result<Substitutions> {
    let (mut substitutions, mut latest) = (Substitutions::default(), ShapeMap::default());
    for replacement @ (old, new) in &replacements.0 {
        substitutions.replace(old, new.iter().cloned());
        *latest.entry(old) = Some(replacement);
    }
    let mut bound = Vec::new();
    for parent in inventory.shapes().iter().filter(|parent| parent.kind() != Kind::Compound) {
        bound.extend(model.children(parent)?.filter(|child| latest.contains(child)));
    }
    while let Some(shape) = bound.pop() {
        if let Some((old, new)) = latest.get_mut(&shape).and_then(Option::take) {
            let new = unpacked(model, inventory.root(), old, new)?;
            substitutions.replace(old, new.iter().cloned());
            bound.extend(new);
        }
    }
    Ok(substitutions)
}

/// The shapes of the kind of `old` that the replacements are, or are containers of.
fn unpacked(
    model: &Model,
    root: &Shape,
    old: &Shape,
    replacements: &[Shape],
) -> Result<Vec<Shape>> {
    let mut found = Vec::new();
    for replacement in replacements {
        let mut walk = model.walk(replacement)?;
        while let Some(shape) = walk.next() {
            match (shape.kind(), old.kind()) {
                (new, old) if new == old => found.push(shape),
                (Kind::Compound, _)
                | (Kind::Wire, Kind::Edge)
                | (Kind::Shell, Kind::Face)
                | (Kind::CompSolid, Kind::Solid) => {
                    walk.descend(shape);
                }
                _ => {
                    return Err(Error::WrongReplacement {
                        shape: old.clone(),
                        name: model.name_in(root, old).ok(),
                        replacement: shape,
                    });
                }
            }
        }
    }
    Ok(found)
}

/// The forward faces among `shapes` that the root no longer reaches once the substitutions are made.
fn removed_faces(
    model: &Model,
    root: &Shape,
    shapes: &[Shape],
    substitutions: &Substitutions,
) -> Result<ShapeSet> {
    let mut reached = ShapeSet::default();
    let (mut pending, mut seen) = (vec![root.forward()], ShapeSet::default());
    while let Some(shape) = pending.pop() {
        if shape.kind() > Kind::Face || !seen.insert(&shape) {
            continue;
        }
        let replacements = substitutions.replacements(&shape);
        pending.extend(replacements.into_iter().flatten().map(Shape::forward));
        if replacements.is_none_or(|new| new.iter().any(|new| new.is_same(&shape))) {
            pending.extend(model.children(&shape)?.map(|child| child.forward()));
            reached.insert(&shape);
        }
    }
    Ok(faces_among(shapes).map(Shape::from).filter(|face| !reached.contains(face)).collect())
}
