//! The one engine that rebuilds a shape around substitutions, without touching it.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use super::history::used_as;
use super::{
    ChildList, Data, Error, Flag, Images, KeySet, Kind, Model, Orientation, Result, Shape,
    ShapeKey, ShapeMap, TShape,
};

pub(crate) type Shapes = SmallVec<[Shape; 1]>;

type Parts = SmallVec<[Shape; 6]>;

/// What to put in the place of which sub-shapes. Shapes are placed as they are seen from the root, and matched whatever
/// their orientation.
#[derive(Default)]
pub(crate) struct Substitutions {
    replacements: Images,
    /// Replacements to which no substitution applies.
    finished: Images,
    data: ShapeMap<Option<Data>>,
}

impl Substitutions {
    /// Puts any number of shapes in the place of `old`; they are oriented to match `old` as given. Substitutions apply to
    /// them too, except that `old` may stand for itself, reversed or among others.
    pub fn replace(&mut self, old: &Shape, new: impl IntoIterator<Item = Shape>) {
        *self.replacements.entry(old) = for_forward_use(old, new.into_iter().collect());
    }

    /// As [`replace`](Self::replace), but the new shapes are taken as they are, so they may hold `old`.
    pub fn replace_finally(&mut self, old: &Shape, new: impl IntoIterator<Item = Shape>) {
        *self.finished.entry(old) = for_forward_use(old, new.into_iter().collect());
    }

    pub fn remove(&mut self, old: &Shape) {
        self.replace(old, []);
    }

    /// Gives a vertex, edge or face other data, relative to the shape as ever, and keeps its children.
    pub fn set_data(&mut self, old: &Shape, data: Data) {
        *self.data.entry(old) = Some(data);
    }

    /// What is to take the place of a shape, taken as forward.
    pub fn replacements(&self, old: &Shape) -> Option<&[Shape]> {
        self.replacements.get(old).map(Shapes::as_slice)
    }

    /// The data that [`set_data`](Self::set_data) has given a shape.
    pub fn data(&self, old: &Shape) -> Option<&Data> {
        self.data.get(old)?.as_ref()
    }
}

/// What stands for the forward use of a shape, if `new` stands for this use of it.
fn for_forward_use(old: &Shape, mut new: Shapes) -> Shapes {
    if old.is_reversed() {
        return new.iter().rev().map(Shape::reversed).collect();
    }
    let alike = new.iter_mut().filter(|shape| shape.orientation == old.orientation);
    alike.for_each(|shape| shape.orientation = Orientation::Forward);
    new
}

/// Makes the new TShapes of one rebuild. Instances of one TShape that change alike go on sharing.
pub(crate) struct Rebuilder<'m> {
    pub model: &'m mut Model,
    /// The first copy of each TShape, and any others by the hash of their children.
    first_made: ShapeMap<Option<ShapeKey>>,
    also_made: FxHashMap<(ShapeKey, u64), ShapeKey>,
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
        let first = *self.first_made.entry(&old.bare());
        let signature = first.map(|_| (old.key, FxBuildHasher.hash_one(&children)));
        let mut earlier =
            first.into_iter().chain(signature.and_then(|own| self.also_made.get(&own).copied()));
        let is_alike = |tshape: &TShape| tshape.children == children && tshape.data == data;
        if let Some(key) = earlier.find(|&key| is_alike(self.model.node(key))) {
            return Ok(self.model.shape_of(key).located(&old.location));
        }
        let flags = flags.edited().with(Flag::Free, true);
        let new = self.model.assemble(TShape::from_parts(old.kind, flags, data, children))?;
        self.model.refresh_closed_flag(&new)?;
        match signature {
            Some(signature) => _ = self.also_made.insert(signature, new.key),
            None => *self.first_made.entry(&old.bare()) = Some(new.key),
        }
        Ok(new.located(&old.location))
    }
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Visit {
    #[default]
    NotYet,
    /// Its replacements are being rebuilt, so meeting it again closes a circle.
    Replacing,
    Done,
}

/// A shape that waits for the images of its parts: its replacements, or else its children.
struct Pending {
    shape: Shape,
    parts: Parts,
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
    affected: KeySet,
    images: Images,
    visits: ShapeMap<Visit>,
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
            rebuilder: Rebuilder {
                model: self,
                first_made: ShapeMap::default(),
                also_made: FxHashMap::default(),
            },
            regroup,
            visits: substitutions
                .finished
                .shapes()
                .map(|shape| (shape.clone(), Visit::Done))
                .collect(),
            images: std::mem::take(&mut substitutions.finished),
            substitutions,

            stack: Vec::new(),
        };
        engine.run(root.forward())?;
        let mut pieces = Parts::new();
        engine.push_images(root, &mut pieces);
        let images = engine.images;
        let result = match &pieces[..] {
            [only] => only.clone(),
            _ => self.group(Kind::Compound, pieces)?,
        };
        Ok((result, images))
    }

    fn affected_tshapes(&self, root: &Shape, substitutions: &Substitutions) -> Result<KeySet> {
        let Substitutions { replacements, finished, data } = substitutions;
        let (mut affected, mut seen) = (KeySet::default(), KeySet::default());
        for named in replacements.shapes().chain(finished.shapes()).chain(data.shapes()) {
            affected.insert(named.key);
        }
        for top in
            std::iter::once(root).chain(replacements.entries().iter().flat_map(|(_, new)| new))
        {
            self.visit_tshapes(top, &mut seen, |key| {
                if self.node(key).children.iter().any(|child| affected.contains(child.key)) {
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
        if !self.affected.contains(shape.key) {
            return Ok(());
        }
        let visit = self.visits.entry(&shape);
        match visit {
            Visit::Replacing => return Err(Error::Cycle { shape }),
            Visit::Done => return Ok(()),
            Visit::NotYet => {}
        }
        let replacements = self.substitutions.replacements.get_mut(&shape).map(std::mem::take);
        if replacements.is_some() {
            *visit = Visit::Replacing;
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
        let mut new_parts = Parts::new();
        parts.iter().for_each(|part| self.push_images(part, &mut new_parts));
        let visit = self.visits.entry(&shape);
        // A shape that stands for itself among its replacements is done only when all of them are.
        if is_replaced || *visit == Visit::NotYet {
            *visit = Visit::Done;
        }
        let images = if is_replaced {
            new_parts.into_iter().collect()
        } else if let Some(data) = self.substitutions.data.get_mut(&shape).and_then(Option::take) {
            [self.rebuilder.copy(&shape, &new_parts, Some(data))?].into()
        } else if new_parts == parts {
            return Ok(());
        } else {
            (self.regroup)(&mut self.rebuilder, &shape, &new_parts)?
        };
        *self.images.entry(&shape) = images;
        Ok(())
    }

    /// Appends what stands for one use of a shape. A reversed use meets the pieces last first.
    fn push_images(&self, used: &Shape, out: &mut Parts) {
        let Some(images) = self.images.get(used) else {
            return out.push(used.clone());
        };
        let start = out.len();
        out.extend(images.iter().map(|image| used_as(image, used.orientation)));
        if used.is_reversed() {
            out[start..].reverse();
        }
    }
}
