//! The one engine that rebuilds a shape around substitutions, without touching it.

mod rebuilder;
mod substitutions;

pub(crate) use rebuilder::Rebuilder;
pub(crate) use substitutions::{Shapes, Substitutions};

use super::history::used_as;
use super::{Error, Images, Inventory, Kind, Model, Orientation, Result, Shape};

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
            rebuilder: Rebuilder::new(self),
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
