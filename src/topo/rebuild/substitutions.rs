//! What a rebuild is to change.

use smallvec::SmallVec;

use crate::topo::{Data, Images, Orientation, Shape, ShapeMap};

pub(crate) type Shapes = SmallVec<[Shape; 1]>;

/// What to put in the place of which sub-shapes. Shapes are placed as they are seen from the root, and matched whatever
/// their orientation.
#[derive(Default)]
pub(crate) struct Substitutions {
    pub(super) replacements: Images,
    /// Replacements to which no substitution applies.
    pub(super) finished: Images,
    pub(super) data: ShapeMap<Option<Data>>,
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
