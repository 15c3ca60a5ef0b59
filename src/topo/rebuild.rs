//! The one engine that rebuilds a shape around substitutions, without touching it.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use super::history::used_as;
use super::{
    ChildList, Data, Error, Flag, Images, Inventory, Kind, Model, Orientation, Result, Shape,
    ShapeKey, ShapeMap, SlotNumbers, TShape,
};

pub(crate) type Shapes = SmallVec<[Shape; 1]>;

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
    /// The first copy of each TShape, by a number from 1 for its slot, and any others by the hash of their children.
    first_made: Vec<ShapeKey>,
    numbers: SlotNumbers,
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
        let mut stored = ChildList::with_capacity(children.len());
        children.iter().for_each(|child| stored.push(old.stored_form(child)));
        let children = stored;
        let original = self.model.tshape(old)?;
        let (flags, data) = (original.flags, data.unwrap_or_else(|| original.data.clone()));
        let number = self.numbers.entry(old.slot());
        let first = number.checked_sub(1).map(|index| self.first_made[index as usize]);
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
            None => {
                self.first_made.push(new.key);
                *number = self.first_made.len() as u32;
            }
        }
        Ok(new.located(&old.location))
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Visit {
    Due,
    /// Its replacements are being rebuilt, so meeting it again closes a circle.
    Replacing,
    Done,
    /// No substitution names it or anything that it holds.
    Needless,
}

/// A forward shape that waits for the images of its parts: its replacements, or else its children.
struct Pending {
    shape: Shape,
    /// In the inventory.
    index: usize,
    replacements: Option<Shapes>,
    /// Where the images of its parts start in [`Engine::gathered`], and how many parts have been begun.
    start: usize,
    begun: usize,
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
    inventory: &'m Inventory,
    /// For each shape of the inventory.
    visits: Vec<Visit>,
    images: Images,
    /// The shapes being rebuilt, from the root down, each with the orientation that its parent uses it in.
    stack: Vec<(Pending, Orientation)>,
    gathered: Vec<Shape>,
}

impl Model {
    /// Applies the substitutions under the inventory's root, rebuilding only the ancestors of what changes. Gives the
    /// result, which is a compound where the root became several shapes or none, and the images for
    /// [`History::between`](super::History).
    pub(crate) fn rebuild(
        &mut self,
        inventory: &mut Inventory,
        substitutions: Substitutions,
    ) -> Result<(Shape, Images)> {
        self.rebuild_with(inventory, substitutions, |rebuilder, old, children| {
            rebuilder.refill_or_drop(old, children)
        })
    }

    /// As [`rebuild`](Self::rebuild), but `regroup` is given each forward shape whose children changed, with the new
    /// children, and says what it becomes.
    pub(crate) fn rebuild_with(
        &mut self,
        inventory: &mut Inventory,
        mut substitutions: Substitutions,
        regroup: impl FnMut(&mut Rebuilder<'_>, &Shape, &[Shape]) -> Result<Shapes>,
    ) -> Result<(Shape, Images)> {
        for new in substitutions.replacements.values().iter().flatten() {
            inventory.admit(self, new)?;
        }
        let mut engine = Engine {
            rebuilder: Rebuilder {
                model: self,
                first_made: Vec::new(),
                numbers: SlotNumbers::default(),
                also_made: FxHashMap::default(),
            },
            regroup,
            visits: first_visits(inventory, &substitutions),
            images: std::mem::take(&mut substitutions.finished),
            substitutions,
            inventory,
            stack: Vec::new(),
            gathered: Vec::new(),
        };
        engine.run()?;
        let Engine { images, gathered, .. } = engine;
        let result = match &gathered[..] {
            [only] => only.clone(),
            _ => self.group(Kind::Compound, gathered)?,
        };
        Ok((result, images))
    }
}

fn first_visits(inventory: &Inventory, substitutions: &Substitutions) -> Vec<Visit> {
    let Substitutions { replacements, finished, data } = substitutions;
    let index_of = |shape| inventory.index_of(shape);
    let mut affected = vec![false; inventory.len()];
    let named = [replacements.shapes(), finished.shapes(), data.shapes()].into_iter().flatten();
    named.filter_map(index_of).for_each(|index| affected[index] = true);
    inventory.mark_ancestors(&mut affected);
    let visit = |affected| if affected { Visit::Due } else { Visit::Needless };
    let mut visits: Vec<Visit> = affected.into_iter().map(visit).collect();
    finished.shapes().iter().filter_map(index_of).for_each(|index| visits[index] = Visit::Done);
    visits
}

impl<F: Regroup> Engine<'_, F> {
    /// Leaves what stands for the root in `gathered`.
    fn run(&mut self) -> Result<()> {
        self.begin(self.inventory.root().clone())?;
        while let Some((pending, _)) = self.stack.last_mut() {
            let Pending { shape, index, replacements, begun, .. } = pending;
            let part = match replacements {
                Some(replacements) => replacements.get(*begun).cloned(),
                None => {
                    let children = &self.rebuilder.model.node(shape.key).children;
                    children.get(*begun).map(|child| shape.compose(child))
                }
            };
            *begun += 1;
            match part {
                Some(part) if replacements.is_some() && part.is_same(shape) => {
                    let index = *index;
                    self.push(&part, index, None)
                }
                Some(part) => self.begin(part)?,
                None => self.finish()?,
            }
        }
        Ok(())
    }

    /// Gathers what stands for one use of a shape, or starts to work that out.
    #[inline]
    fn begin(&mut self, used: Shape) -> Result<()> {
        match self.inventory.index_of(&used).map(|index| (index, self.visits[index])) {
            None | Some((_, Visit::Needless)) => self.gathered.push(used),
            Some((_, Visit::Done)) => self.gather(used),
            Some((_, Visit::Replacing)) => return Err(Error::Cycle { shape: used.forward() }),
            Some((index, Visit::Due)) => {
                let replacements =
                    self.substitutions.replacements.get_mut(&used).map(std::mem::take);
                if replacements.is_some() {
                    self.visits[index] = Visit::Replacing;
                }
                self.push(&used, index, replacements);
            }
        }
        Ok(())
    }

    #[inline]
    fn push(&mut self, used: &Shape, index: usize, replacements: Option<Shapes>) {
        let (shape, start) = (used.forward(), self.gathered.len());
        self.stack
            .push((Pending { shape, index, replacements, start, begun: 0 }, used.orientation));
    }

    /// Makes the images of the last pending shape from those of its parts, and gathers them in their place.
    fn finish(&mut self) -> Result<()> {
        let Some((pending, orientation)) = self.stack.pop() else { return Ok(()) };
        let Pending { mut shape, index, replacements, start, .. } = pending;
        // A shape that stands for itself among its replacements is done only when all of them are.
        if replacements.is_some() || self.visits[index] == Visit::Due {
            self.visits[index] = Visit::Done;
        }
        // That may also be several times, and each copy needs the data.
        let is_last = self.visits[index] == Visit::Done;
        let data = self.substitutions.data.get_mut(&shape);
        let data = data.and_then(|data| if is_last { data.take() } else { data.clone() });
        let parts = &self.gathered[start..];
        let images = if replacements.is_some() {
            Some(parts.into())
        } else if let Some(data) = data {
            Some([self.rebuilder.copy(&shape, parts, Some(data))?].into())
        } else if self.rebuilder.model.children(&shape)?.eq(parts.iter().cloned()) {
            None
        } else {
            Some((self.regroup)(&mut self.rebuilder, &shape, parts)?)
        };
        if let Some(images) = images {
            *self.images.entry(&shape) = images;
        }
        self.gathered.truncate(start);
        shape.orientation = orientation;
        self.gather(shape);
        Ok(())
    }

    /// Appends the images of one use of a shape. A reversed use meets the pieces last first.
    #[inline]
    fn gather(&mut self, used: Shape) {
        let Some(images) = self.images.get(&used) else { return self.gathered.push(used) };
        let start = self.gathered.len();
        self.gathered.extend(images.iter().map(|image| used_as(image, used.orientation)));
        if used.is_reversed() {
            self.gathered[start..].reverse();
        }
    }
}
