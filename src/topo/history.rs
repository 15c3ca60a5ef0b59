//! What became of each sub-shape in an edit.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::traverse::Distinct;
use super::{Handle, Model, Orientation, Result, Shape};

/// What takes the place of each changed shape. Keys are forward, and the values are oriented to match; none means deleted.
pub(crate) type Images = FxHashMap<Shape, SmallVec<[Shape; 1]>>;

/// What an edit did to one sub-shape of its input.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fate {
    /// The result holds the very same shape.
    Kept,
    /// These shapes of the result take its place.
    Changed(Vec<Shape>),
    /// Nothing in the result stands for it.
    Deleted,
}

/// Leads from the sub-shapes of an edit's input to those of its result.
#[doc(alias = "BRepTools_History")]
#[derive(Clone, Debug)]
pub struct History {
    inputs: Distinct,
    images: Images,
    created: Vec<Shape>,
}

impl History {
    /// The history of an edit that made `result` from `input`. Images that are not in the result are ignored; a
    /// sub-shape left without any is kept if the result holds it, and otherwise deleted.
    pub(crate) fn between(
        model: &Model,
        input: &Shape,
        result: &Shape,
        images: Images,
    ) -> Result<Self> {
        let (inputs, outputs) =
            crate::parallel::join(|| model.distinct(input, None), || model.distinct(result, None));
        Ok(Self::from_sets(inputs?, &outputs?, images))
    }

    /// The history of a deep copy from `source`, in which `image` gives each sub-shape's counterpart.
    pub(crate) fn one_to_one(
        source: &Model,
        input: &Shape,
        image: impl Fn(&Shape) -> Shape,
    ) -> Result<Self> {
        let inputs = source.distinct(input, None)?;
        let images = inputs.keys().map(|old| (old.clone(), [image(old)].into())).collect();
        Ok(Self { inputs, images, created: Vec::new() })
    }

    fn from_sets(inputs: Distinct, outputs: &Distinct, mut candidates: Images) -> Self {
        let mut accounted = vec![false; outputs.len()];
        let mut claim = |shape: &Shape| {
            outputs.get_index_of(shape).map(|index| accounted[index] = true).is_some()
        };
        let mut images = Images::with_capacity_and_hasher(candidates.len(), Default::default());
        for old in inputs.keys() {
            let kept = claim(old);
            let mut new = candidates.remove(old).unwrap_or_default();
            new.retain(|image| claim(&image.forward()));
            if !kept || !(new.is_empty() || new[..] == *std::slice::from_ref(old)) {
                images.insert(old.clone(), new);
            }
        }
        let unclaimed = outputs.iter().zip(accounted).filter(|(_, accounted)| !accounted);
        let created =
            unclaimed.map(|((shape, &orientation), _)| shape.oriented(orientation)).collect();
        Self { inputs, images, created }
    }

    /// What became of a shape, or `None` if it was not part of the input. New shapes are oriented to match `old`.
    pub fn fate(&self, old: &Shape) -> Option<Fate> {
        let key = old.forward();
        self.inputs.contains_key(&key).then(|| match self.images.get(&key) {
            None => Fate::Kept,
            Some(images) if images.is_empty() => Fate::Deleted,
            Some(images) => {
                Fate::Changed(images.iter().map(|image| used_as(image, old.orientation)).collect())
            }
        })
    }

    /// Follows a handle into the result: the shape itself if it was kept, or those of its type that took its place.
    #[doc(alias = "Modified")]
    pub fn follow<T: Handle>(&self, old: &T) -> Vec<T> {
        match self.fate(old.as_ref()) {
            Some(Fate::Kept) => vec![old.clone()],
            Some(Fate::Changed(images)) => {
                images.iter().filter_map(|image| image.cast().ok()).collect()
            }
            Some(Fate::Deleted) | None => Vec::new(),
        }
    }

    /// Every distinct sub-shape of the input with its fate, parents first.
    pub fn iter(&self) -> impl Iterator<Item = (Shape, Fate)> {
        let inputs = self.inputs.iter().map(|(shape, &orientation)| shape.oriented(orientation));
        inputs.filter_map(|shape| self.fate(&shape).map(|fate| (shape, fate)))
    }

    /// The sub-shapes of the result that stand for nothing in the input.
    #[doc(alias = "Generated")]
    pub fn created(&self) -> &[Shape] {
        &self.created
    }

    /// The history of this edit followed by `later`, whose input was this one's result.
    #[doc(alias = "Merge")]
    #[must_use]
    pub fn then(&self, later: &History) -> History {
        let onward = |shapes: &[Shape]| {
            let mut seen = FxHashSet::default();
            let followed = shapes.iter().flat_map(|shape| later.follow(shape));
            followed.filter(|shape| seen.insert(shape.forward())).collect::<SmallVec<[Shape; 1]>>()
        };
        let mut images = Images::default();
        for old in self.inputs.keys() {
            let itself = std::slice::from_ref(old);
            let between = self.images.get(old);
            if between.is_some()
                || later.images.contains_key(old)
                || !later.inputs.contains_key(old)
            {
                let new = onward(between.map_or(itself, SmallVec::as_slice));
                if new[..] != *itself {
                    images.insert(old.clone(), new);
                }
            }
        }
        let descendants: FxHashSet<Shape> = images.values().flatten().map(Shape::forward).collect();
        let is_new = |shape: &Shape| {
            !descendants.contains(&shape.forward()) && !self.inputs.contains_key(&shape.forward())
        };
        let created = onward(&self.created)
            .into_iter()
            .chain(later.created.iter().cloned())
            .filter(is_new)
            .collect();
        History { inputs: self.inputs.clone(), images, created }
    }
}

/// The image of a forward shape, for a use of that shape in another orientation.
pub(super) fn used_as(image: &Shape, orientation: Orientation) -> Shape {
    image.oriented(orientation.compose(image.orientation))
}
