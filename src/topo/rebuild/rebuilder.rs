//! Copying a TShape with other children or other data.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::Shapes;
use crate::topo::{
    ChildList, Data, Flag, Kind, Model, Result, Shape, ShapeKey, SlotNumbers, TShape,
};

/// Makes the new TShapes of one rebuild. Instances of one TShape that change alike go on sharing.
pub(crate) struct Rebuilder<'m> {
    pub model: &'m mut Model,
    /// The first copy of each TShape, by a number from 1 for its slot, and any others by the hash of their children.
    first_made: Vec<ShapeKey>,
    numbers: SlotNumbers,
    also_made: FxHashMap<(ShapeKey, u64), ShapeKey>,
}

impl<'m> Rebuilder<'m> {
    pub(super) fn new(model: &'m mut Model) -> Self {
        let (first_made, numbers, also_made) = Default::default();
        Self { model, first_made, numbers, also_made }
    }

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

    pub(super) fn copy(
        &mut self,
        old: &Shape,
        children: &[Shape],
        data: Option<Data>,
    ) -> Result<Shape> {
        let mut stored = ChildList::with_capacity(children.len());
        children.iter().for_each(|child| stored.push(old.stored_form(child)));
        let children = stored;
        let original = self.model.tshape(old)?;
        let (flags, data) = (original.flags, data.unwrap_or_else(|| original.data.clone()));
        let number = self.numbers.entry(old.slot());
        let first = number.checked_sub(1).map(|index| self.first_made[index as usize]);
        let signature = first.map(|_| (old.key, FxBuildHasher.hash_one(&children)));
        let mut earlier = first
            .into_iter()
            .chain(signature.and_then(|signature| self.also_made.get(&signature).copied()));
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
