//! What became of each sub-shape in an edit.

use super::{
    Error, Handle, Inventory, Model, Orientation, Result, Shape, ShapeMap, ShapeSet, Shapes,
};

/// What takes the place of each changed shape, oriented to match its forward use; none means deleted.
pub(crate) type Images = ShapeMap<Shapes>;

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
    inputs: ShapeSet,
    /// May also hold shapes that are not among the inputs.
    images: Images,
    /// For each input, whether it stands for itself unless it has images.
    kept: Vec<bool>,
    created: Vec<Shape>,
}

impl History {
    /// The history of an edit that made `result` from `input`. Images that are not in the result are ignored; a
    /// sub-shape left without any is kept if the result holds it, and otherwise deleted.
    pub(crate) fn between(
        model: &Model,
        input: Inventory,
        result: &Shape,
        mut images: Images,
    ) -> Result<Self> {
        let (kept, fresh) = sort_result(model, &input, result)?;
        let mut is_image = vec![false; fresh.len()];
        let mut claim = |shape: &Shape| match fresh.index_of(shape) {
            Some(index) => {
                is_image[index] = true;
                true
            }
            None => input.own_index_of(shape).is_some_and(|index| kept[index]),
        };
        for (old, new) in images.iter_mut() {
            let Some(index) = input.own_index_of(old) else { continue };
            new.retain(|image| claim(image));
            if kept[index] && new.is_empty() {
                new.push(old.forward());
            }
        }
        let inputs = input.into_own();
        let unclaimed =
            fresh.into_shapes().into_iter().zip(is_image).filter(|(_, is_image)| !is_image);
        Ok(Self { inputs, images, kept, created: unclaimed.map(|(shape, _)| shape).collect() })
    }

    /// The history of a deep copy from `source`, in which `image` gives each sub-shape's counterpart.
    pub(crate) fn one_to_one(
        source: &Model,
        input: &Shape,
        image: impl Fn(&Shape) -> Shape,
    ) -> Result<Self> {
        let inputs = source.distinct(input, None)?;
        let images = inputs
            .shapes()
            .iter()
            .map(|old| (old.clone(), [image(&old.forward())].into()))
            .collect();
        Ok(Self { kept: vec![false; inputs.len()], inputs, images, created: Vec::new() })
    }

    /// What stands for the input at `index`, unless that is the input itself.
    fn images_at(&self, index: usize) -> Option<&[Shape]> {
        let images = self.images.get(&self.inputs.shapes()[index]).map(Shapes::as_slice);
        images.or((!self.kept[index]).then_some(&[]))
    }

    /// What became of a shape, or `None` if it was not part of the input. New shapes are oriented to match `old`.
    pub fn fate(&self, old: &Shape) -> Option<Fate> {
        self.inputs.index_of(old).map(|index| match self.images_at(index) {
            None => Fate::Kept,
            Some([only]) if *only == old.forward() => Fate::Kept,
            Some([]) => Fate::Deleted,
            Some(images) => {
                Fate::Changed(images.iter().map(|image| used_as(image, old.orientation)).collect())
            }
        })
    }

    /// Follows a handle into the result: the shape itself if it was kept, or those of its type that took its place.
    /// There are none for a deleted shape, nor for one that was not in the input; [`fate`](Self::fate) tells those
    /// apart.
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

    /// The one shape of the result that stands for `old`: itself if it was kept.
    ///
    /// ```
    /// use brepwright::{edit, make, topo::{Error, Model}};
    ///
    /// let mut model = Model::new();
    /// let can = make::cylinder(&mut model, 10.0, 20.0)?;
    /// let (wall, bottom) = (model.face(&can, 1)?, model.face(&can, 3)?);
    /// let cup = edit::remove_faces(&mut model, &can, [&bottom])?;
    /// assert_eq!(cup.history().follow_one(&wall)?, model.face(cup.shape(), 1)?);
    /// assert!(matches!(cup.history().follow_one(&bottom), Err(Error::Deleted { .. })));
    /// # Ok::<(), brepwright::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Deleted`]; [`Error::Split`]; [`Error::NotInHistory`] if it was not in the input; [`Error::WrongKind`]
    /// if a typed handle became another kind of shape, as an opened solid becomes a shell.
    pub fn follow_one<T: Handle>(&self, old: &T) -> Result<T> {
        let shape = old.as_ref().clone();
        match self.fate(&shape) {
            Some(Fate::Kept) => Ok(old.clone()),
            Some(Fate::Changed(pieces)) if pieces.len() == 1 => pieces[0].cast(),
            Some(Fate::Changed(pieces)) => Err(Error::Split { shape, pieces }),
            Some(Fate::Deleted) => Err(Error::Deleted { shape }),
            None => Err(Error::NotInHistory { shape }),
        }
    }

    /// Every distinct sub-shape of the input with its fate, parents first.
    pub fn iter(&self) -> impl Iterator<Item = (Shape, Fate)> {
        self.inputs
            .shapes()
            .iter()
            .filter_map(|shape| self.fate(shape).map(|fate| (shape.clone(), fate)))
    }

    /// The first sub-shape of the input that a shape of the result stands for, by a search through them all.
    pub(crate) fn origin(&self, new: &Shape) -> Option<Shape> {
        let stands_for = |old: &&Shape| self.follow(*old).iter().any(|image| image.is_same(new));
        self.inputs.shapes().iter().filter(|old| old.kind == new.kind).find(stands_for).cloned()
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
        let onward = |shapes: &[Shape]| -> Shapes {
            let mut seen = ShapeSet::default();
            shapes
                .iter()
                .flat_map(|shape| later.follow(shape))
                .filter(|shape| seen.insert(shape))
                .collect()
        };
        let mut images = Images::default();
        for (index, old) in self.inputs.shapes().iter().enumerate() {
            let between = self.images_at(index);
            if between.is_some() || later.fate(old) != Some(Fate::Kept) {
                *images.entry(old) = onward(between.unwrap_or(&[old.forward()]));
            }
        }
        let descendants = images.values().iter().flatten();
        let descendants: ShapeSet = descendants.cloned().collect();
        let is_new = |shape: &Shape| !descendants.contains(shape) && !self.inputs.contains(shape);
        let created = onward(&self.created).into_iter().chain(later.created.iter().cloned());
        let (inputs, kept) = (self.inputs.clone(), vec![true; self.inputs.len()]);
        History { inputs, images, kept, created: created.filter(is_new).collect() }
    }
}

/// Which shapes of the input the result holds, and its other sub-shapes. Only those others need a walk.
fn sort_result(model: &Model, input: &Inventory, result: &Shape) -> Result<(Vec<bool>, ShapeSet)> {
    let (mut kept, mut fresh) = (vec![false; input.len()], ShapeSet::default());
    let mut walk = model.walk(result)?;
    while let Some(shape) = walk.next() {
        match input.own_index_of(&shape) {
            Some(index) => kept[index] = true,
            None if fresh.insert(&shape) => walk.descend(shape),
            None => {}
        }
    }
    input.mark_descendants(&mut kept);
    Ok((kept, fresh))
}

/// The image of a forward shape, for a use of that shape in another orientation.
pub(super) fn used_as(image: &Shape, orientation: Orientation) -> Shape {
    image.oriented(orientation.compose(image.orientation))
}
