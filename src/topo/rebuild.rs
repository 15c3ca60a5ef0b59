//! The one engine that rebuilds a shape around substitutions, without touching it.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::history::used_as;
use super::{
    ChildList, Data, Error, Flag, Images, Kind, Model, Orientation, Result, Shape, ShapeKey, TShape,
};

pub(crate) type Shapes = SmallVec<[Shape; 1]>;

/// What to put in the place of which sub-shapes. Shapes are placed as they are seen from the root, and matched whatever
/// their orientation.
#[derive(Default)]
pub(crate) struct Substitutions {
    replacements: Images,
    /// Replacements to which no substitution applies.
    finished: Images,
    data: FxHashMap<Shape, Data>,
}

impl Substitutions {
    /// Puts any number of shapes in the place of `old`; they are oriented to match `old` as given. Substitutions apply to
    /// them too, except that `old` may stand for itself, reversed or among others.
    pub fn replace(&mut self, old: &Shape, new: impl IntoIterator<Item = Shape>) {
        let mut new: Shapes = new.into_iter().collect();
        if old.is_reversed() {
            new = new.iter().rev().map(Shape::reversed).collect();
        } else if !old.orientation.is_boundary() {
            let alike = new.iter_mut().filter(|shape| shape.orientation == old.orientation);
            alike.for_each(|shape| shape.orientation = Orientation::Forward);
        }
        self.replacements.insert(old.forward(), new);
    }

    /// As [`replace`](Self::replace), but the new shapes are taken as they are, so they may hold `old`.
    pub fn replace_finally(&mut self, old: &Shape, new: impl IntoIterator<Item = Shape>) {
        self.replace(old, new);
        self.finished.extend(self.replacements.remove_entry(&old.forward()));
    }

    pub fn remove(&mut self, old: &Shape) {
        self.replace(old, []);
    }

    /// Gives a vertex, edge or face other data, relative to the shape as ever, and keeps its children.
    pub fn set_data(&mut self, old: &Shape, data: Data) {
        self.data.insert(old.forward(), data);
    }

    /// What is to take the place of a shape, taken as forward.
    pub fn replacements(&self, old: &Shape) -> Option<&[Shape]> {
        self.replacements.get(&old.forward()).map(Shapes::as_slice)
    }

    /// The data that [`set_data`](Self::set_data) has given a shape.
    pub fn data(&self, old: &Shape) -> Option<&Data> {
        self.data.get(&old.forward())
    }
}

/// Makes the new TShapes of one rebuild. Instances of one TShape that change alike go on sharing.
pub(crate) struct Rebuilder<'m> {
    pub model: &'m mut Model,
    made: FxHashMap<(ShapeKey, u64), Shape>,
}

impl Rebuilder<'_> {
    /// A shape like `old`, which is forward, at the same location but with other children, placed as seen from the root.
    pub fn refill(&mut self, old: &Shape, children: &[Shape]) -> Result<Shape> {
        self.copy(old, children, None)
    }

    /// What `old` becomes by default: a refilled copy, or nothing if it has lost all that made it up.
    pub fn refill_or_drop(&mut self, old: &Shape, children: &[Shape]) -> Result<Shapes> {
        if children.is_empty() && !matches!(old.kind, Kind::Face | Kind::Edge) {
            return Ok(Shapes::new());
        }
        Ok([self.refill(old, children)?].into())
    }

    fn copy(&mut self, old: &Shape, children: &[Shape], data: Option<Data>) -> Result<Shape> {
        let children: ChildList = children.iter().map(|child| old.stored_form(child)).collect();
        let original = self.model.tshape(old)?;
        let (flags, data) = (original.flags, data.unwrap_or_else(|| original.data.clone()));
        let signature = (old.key, FxBuildHasher.hash_one(&children));
        let earlier = self.made.get(&signature).filter(|shape| {
            let tshape = self.model.node(shape.key);
            tshape.children == children && tshape.data == data
        });
        if let Some(earlier) = earlier {
            return Ok(earlier.located(&old.location));
        }
        let flags = flags.edited().with(Flag::Free, true);
        let new = self.model.assemble(TShape::from_parts(old.kind, flags, data, children))?;
        self.model.refresh_closed_flag(&new)?;
        self.made.insert(signature, new.clone());
        Ok(new.located(&old.location))
    }
}

/// A shape that waits for the images of its parts: its replacements, or else its children.
struct Pending {
    shape: Shape,
    parts: SmallVec<[Shape; 4]>,
    next: usize,
    is_replaced: bool,
}

/// Decides what a shape becomes when its children have changed.
pub(crate) trait Regroup:
    FnMut(&mut Rebuilder<'_>, &Shape, &[Shape]) -> Result<Shapes>
{
}
impl<F: FnMut(&mut Rebuilder<'_>, &Shape, &[Shape]) -> Result<Shapes>> Regroup for F {}

struct Engine<'m, F> {
    rebuilder: Rebuilder<'m>,
    regroup: F,
    substitutions: Substitutions,
    /// The TShapes that are, or hold, one that a substitution names. Nothing else needs a visit.
    affected: FxHashSet<ShapeKey>,
    images: Images,
    unchanged: FxHashSet<Shape>,
    open: FxHashSet<Shape>,
    stack: Vec<Pending>,
}

impl Model {
    /// Applies the substitutions under `root`, rebuilding only the ancestors of what changes. Gives the result, which is a
    /// compound where the root became several shapes or none, and the images for [`History::between`](super::History).
    pub(crate) fn rebuild(
        &mut self,
        root: &Shape,
        substitutions: Substitutions,
    ) -> Result<(Shape, Images)> {
        self.rebuild_with(root, substitutions, |rebuilder, old, children| {
            rebuilder.refill_or_drop(old, children)
        })
    }

    /// As [`rebuild`](Self::rebuild), but `regroup` is given each forward shape whose children changed, with the new
    /// children, and says what it becomes.
    pub(crate) fn rebuild_with(
        &mut self,
        root: &Shape,
        mut substitutions: Substitutions,
        regroup: impl FnMut(&mut Rebuilder<'_>, &Shape, &[Shape]) -> Result<Shapes>,
    ) -> Result<(Shape, Images)> {
        let mut engine = Engine {
            affected: self.affected_tshapes(root, &substitutions)?,
            rebuilder: Rebuilder { model: self, made: FxHashMap::default() },
            regroup,
            images: std::mem::take(&mut substitutions.finished),
            substitutions,
            unchanged: FxHashSet::default(),
            open: FxHashSet::default(),
            stack: Vec::new(),
        };
        engine.run(root.forward())?;
        let mut pieces = Vec::new();
        engine.push_images(root, &mut pieces);
        let images = engine.images;
        let result = match <[Shape; 1]>::try_from(pieces) {
            Ok([only]) => only,
            Err(pieces) => self.group(Kind::Compound, pieces)?,
        };
        Ok((result, images))
    }

    fn affected_tshapes(
        &self,
        root: &Shape,
        substitutions: &Substitutions,
    ) -> Result<FxHashSet<ShapeKey>> {
        let named = substitutions.replacements.keys().chain(substitutions.data.keys());
        let named = named.chain(substitutions.finished.keys());
        let mut affected: FxHashSet<_> = named.map(Shape::key).collect();
        let mut seen = FxHashSet::default();
        for top in std::iter::once(root).chain(substitutions.replacements.values().flatten()) {
            self.visit_tshapes(top, &mut seen, |key| {
                if self.node(key).children.iter().any(|child| affected.contains(&child.key)) {
                    affected.insert(key);
                }
            })?;
        }
        Ok(affected)
    }
}

impl<F: Regroup> Engine<'_, F> {
    fn run(&mut self, root: Shape) -> Result<()> {
        self.enter(root)?;
        while let Some(pending) = self.stack.last_mut() {
            if let Some(part) = pending.parts.get(pending.next).map(Shape::forward) {
                pending.next += 1;
                if pending.is_replaced && part == pending.shape {
                    self.push(part, None)?;
                } else {
                    self.enter(part)?;
                }
            } else if let Some(pending) = self.stack.pop() {
                self.finish(pending)?;
            }
        }
        Ok(())
    }

    fn enter(&mut self, shape: Shape) -> Result<()> {
        if !self.affected.contains(&shape.key) {
            return Ok(());
        }
        if self.open.contains(&shape) {
            return Err(Error::Cycle { shape });
        }
        if self.images.contains_key(&shape) || self.unchanged.contains(&shape) {
            return Ok(());
        }
        let replacements = self.substitutions.replacements.remove(&shape);
        if replacements.is_some() {
            self.open.insert(shape.clone());
        }
        self.push(shape, replacements)
    }

    fn push(&mut self, shape: Shape, replacements: Option<Shapes>) -> Result<()> {
        let is_replaced = replacements.is_some();
        let parts = match replacements {
            Some(replacements) => replacements.into_iter().collect(),
            None => self.rebuilder.model.children(&shape)?.collect(),
        };
        self.stack.push(Pending { shape, parts, next: 0, is_replaced });
        Ok(())
    }

    fn finish(&mut self, Pending { shape, parts, is_replaced, .. }: Pending) -> Result<()> {
        let mut new_parts = Vec::with_capacity(parts.len());
        parts.iter().for_each(|part| self.push_images(part, &mut new_parts));
        let images = if is_replaced {
            self.open.remove(&shape);
            Shapes::from_vec(new_parts)
        } else if let Some(data) = self.substitutions.data.remove(&shape) {
            [self.rebuilder.copy(&shape, &new_parts, Some(data))?].into()
        } else if new_parts[..] == parts[..] {
            self.unchanged.insert(shape);
            return Ok(());
        } else {
            (self.regroup)(&mut self.rebuilder, &shape, &new_parts)?
        };
        self.images.insert(shape, images);
        Ok(())
    }

    /// Appends what stands for one use of a shape. A reversed use meets the pieces last first.
    fn push_images(&self, used: &Shape, out: &mut Vec<Shape>) {
        let Some(images) =
            self.affected.contains(&used.key).then(|| self.images.get(&used.forward())).flatten()
        else {
            return out.push(used.clone());
        };
        let start = out.len();
        out.extend(images.iter().map(|image| used_as(image, used.orientation)));
        if used.is_reversed() {
            out[start..].reverse();
        }
    }
}
