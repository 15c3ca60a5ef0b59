//! Maps and sets of shapes, whatever their orientation.

use indexmap::IndexMap;

use super::nearby::Nearby;
use super::slots::{FewSlotNumbers, SlotNumbers};
use super::{Location, Shape};

/// A map keyed by [`Shape::is_same`], in the order of insertion. Each key keeps the orientation that it came in with.
/// Only live shapes of one model may be inserted; any shape may be looked up.
#[derive(Clone, Debug)]
pub(crate) struct ShapeMap<V> {
    shapes: Vec<Shape>,
    values: Vec<V>,
    /// One more than the index of each TShape's entry at the identity.
    unplaced: SlotNumbers,
    /// The same for each other location. The sub-shapes of one instance are met together, so they are kept together.
    placed: IndexMap<Location, FewSlotNumbers, Nearby>,
}

pub(crate) type ShapeSet = ShapeMap<()>;

impl<V> ShapeMap<V> {
    pub fn len(&self) -> usize {
        self.shapes.len()
    }

    pub fn is_empty(&self) -> bool {
        self.shapes.is_empty()
    }

    #[inline]
    pub fn index_of(&self, shape: &Shape) -> Option<usize> {
        let number = if shape.location.is_identity() {
            self.unplaced.get(shape.slot())
        } else {
            self.placed_number(shape)
        };
        let index = (number as usize).checked_sub(1)?;
        self.shapes[index].is_partner(shape).then_some(index)
    }

    #[inline]
    pub fn contains(&self, shape: &Shape) -> bool {
        self.index_of(shape).is_some()
    }

    #[inline]
    pub fn get(&self, shape: &Shape) -> Option<&V> {
        self.index_of(shape).map(|index| &self.values[index])
    }

    #[inline]
    pub fn get_mut(&mut self, shape: &Shape) -> Option<&mut V> {
        self.index_of(shape).map(|index| &mut self.values[index])
    }

    /// The keys, in order.
    #[inline]
    pub fn shapes(&self) -> &[Shape] {
        &self.shapes
    }

    pub fn values(&self) -> &[V] {
        &self.values
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&Shape, &V)> + Clone {
        self.shapes.iter().zip(&self.values)
    }

    pub fn iter_mut(&mut self) -> impl Iterator<Item = (&Shape, &mut V)> {
        self.shapes.iter().zip(&mut self.values)
    }

    pub fn into_shapes(self) -> Vec<Shape> {
        self.shapes
    }

    /// Keeps the first `len` entries.
    pub fn truncate(&mut self, len: usize) {
        for shape in self.shapes.split_off(len) {
            *self.number(&shape) = 0;
        }
        self.values.truncate(len);
    }

    /// One more than the shape's index, or 0.
    #[inline]
    fn number(&mut self, shape: &Shape) -> &mut u32 {
        if shape.location.is_identity() {
            self.unplaced.entry(shape.slot())
        } else {
            self.placed_entry(shape)
        }
    }

    // These two are out of line so that the common case can be inlined.
    #[inline(never)]
    fn placed_number(&self, shape: &Shape) -> u32 {
        self.placed.get(&shape.location).map_or(0, |numbers| numbers.get(shape.slot()))
    }

    #[inline(never)]
    fn placed_entry(&mut self, shape: &Shape) -> &mut u32 {
        if self.placed.last().is_none_or(|(last, _)| *last != shape.location) {
            return self.placed.entry(shape.location.clone()).or_default().entry(shape.slot());
        }
        let last = self.placed.len() - 1;
        self.placed[last].entry(shape.slot())
    }
}

impl<V: Default> ShapeMap<V> {
    /// `Ok` with the index of a known shape, or `Err` with the index that a new one has been given.
    #[inline(always)]
    pub fn find_or_insert(&mut self, shape: Shape) -> Result<usize, usize> {
        let next = self.len();
        let number = self.number(&shape);
        if *number != 0 {
            return Ok(*number as usize - 1);
        }
        *number = next as u32 + 1;
        self.shapes.push(shape);
        self.values.push(V::default());
        Err(next)
    }

    /// The shape's value, which is the default if the shape is new.
    #[inline]
    pub fn entry(&mut self, shape: &Shape) -> &mut V {
        let (Ok(index) | Err(index)) = self.find_or_insert(shape.clone());
        &mut self.values[index]
    }
}

impl ShapeSet {
    /// Returns whether the shape is new.
    #[inline]
    pub fn insert(&mut self, shape: &Shape) -> bool {
        self.find_or_insert(shape.clone()).is_err()
    }
}

impl<V> Default for ShapeMap<V> {
    fn default() -> Self {
        let (shapes, values, unplaced, placed) = Default::default();
        Self { shapes, values, unplaced, placed }
    }
}

impl<V> IntoIterator for ShapeMap<V> {
    type Item = (Shape, V);
    type IntoIter = std::iter::Zip<std::vec::IntoIter<Shape>, std::vec::IntoIter<V>>;

    fn into_iter(self) -> Self::IntoIter {
        self.shapes.into_iter().zip(self.values)
    }
}

impl Extend<Shape> for ShapeSet {
    fn extend<I: IntoIterator<Item = Shape>>(&mut self, shapes: I) {
        shapes.into_iter().for_each(|shape| _ = self.find_or_insert(shape));
    }
}

impl FromIterator<Shape> for ShapeSet {
    fn from_iter<I: IntoIterator<Item = Shape>>(shapes: I) -> Self {
        let mut set = Self::default();
        set.extend(shapes);
        set
    }
}

/// A later value replaces an earlier one.
impl<V: Default> Extend<(Shape, V)> for ShapeMap<V> {
    fn extend<I: IntoIterator<Item = (Shape, V)>>(&mut self, entries: I) {
        entries.into_iter().for_each(|(shape, value)| *self.entry(&shape) = value);
    }
}

impl<V: Default> FromIterator<(Shape, V)> for ShapeMap<V> {
    fn from_iter<I: IntoIterator<Item = (Shape, V)>>(entries: I) -> Self {
        let mut map = Self::default();
        map.extend(entries);
        map
    }
}

#[cfg(test)]
mod tests {
    use glam::DVec3;

    use super::*;
    use crate::geom::Transform;
    use crate::topo::Model;

    #[test]
    fn shapes_are_found_at_any_location_until_they_are_cut_off() {
        let mut model = Model::new();
        let [a, b] =
            [DVec3::X, DVec3::Y].map(|by| Location::new(Transform::translation(by).unwrap()));
        // More than a location keeps in a list, and met last first, so that the first are too sparse for an array.
        let faces: Vec<Shape> = (0..300).map(|_| model.builder().make_face().into()).collect();
        let placed = || {
            let locations = [Location::IDENTITY, a.clone(), &a * &b, &b * &a];
            faces.iter().rev().flat_map(move |face| locations.clone().map(|at| face.located(&at)))
        };
        let mut set: ShapeSet = placed().chain(placed().map(|shape| shape.reversed())).collect();
        assert!(placed().eq(set.shapes().iter().cloned()));
        assert!(!set.contains(&faces[0].located(&b)));

        set.truncate(700);
        for (index, shape) in placed().enumerate() {
            assert_eq!(set.index_of(&shape.reversed()), (index < 700).then_some(index));
        }
        assert_eq!(set.find_or_insert(faces[0].located(&a)), Err(700));
    }

    #[test]
    fn a_shape_of_another_model_in_the_same_slot_is_not_found() {
        let [native, foreign]: [Shape; 2] =
            [(); 2].map(|()| Model::new().builder().make_face().into());
        assert!(!ShapeSet::from_iter([native]).contains(&foreign));
    }
}
