//! Finding which of many loops or shells lie inside which.

use std::rc::Rc;

use crate::geom::{Corners, OrientedBox, SlantedBoxes};

/// A loop or a shell, as far as nesting needs to know it.
pub(crate) struct Region<const N: usize> {
    /// The area or volume inside it.
    pub size: f64,
    pub bounds: Corners<N>,
    /// A point that lies within the bounds of any region around it.
    pub point: [f64; N],
}

/// One piece of material, by the numbers of its boundaries.
#[derive(Debug)]
pub(crate) struct Nest {
    pub outer: usize,
    pub inner: Vec<usize>,
}

/// Finds the regions that may lie around a point, smallest first.
pub(crate) struct Enclosures<'a, const N: usize> {
    regions: &'a [Region<N>],
    /// The regions' numbers, smallest first. The boxes are in this order.
    by_size: Rc<[usize]>,
    boxes: SlantedBoxes<N, Box<dyn Fn(usize) -> OrientedBox + 'a>>,
}

impl<'a, const N: usize> Enclosures<'a, N> {
    /// `hull` gives a tighter box around a region, and is asked only where the regions' bounds overlap a lot.
    pub fn new(regions: &'a [Region<N>], hull: impl Fn(usize) -> OrientedBox + 'a) -> Self {
        let mut by_size: Vec<usize> = (0..regions.len()).collect();
        by_size.sort_by(|&a, &b| regions[a].size.total_cmp(&regions[b].size));
        let by_size = Rc::<[usize]>::from(by_size);
        let order = by_size.clone();
        let hull: Box<dyn Fn(usize) -> OrientedBox> = Box::new(move |rank| hull(order[rank]));
        let boxes = SlantedBoxes::new(regions.len(), |rank| regions[by_size[rank]].bounds, hull);
        Self { regions, by_size, boxes }
    }

    /// The regions larger than `size` that may hold the point.
    pub fn around(&mut self, point: [f64; N], size: f64) -> impl Iterator<Item = usize> {
        let Self { regions, by_size, boxes } = self;
        let first = by_size.partition_point(|&other| regions[other].size <= size);
        boxes.holding(point, first).map(|rank| by_size[rank])
    }
}

/// Sorts regions that do not cross into pieces of material, in the order of their outer boundaries. What lies inside a
/// hole starts a new piece. `holder(inner, candidates)` gives the first of the candidates that holds `inner`; they are
/// those that the sizes and bounds allow, smallest first. For `hull`, see [`Enclosures::new`].
pub(crate) fn nest<const N: usize, E>(
    regions: &[Region<N>],
    hull: impl Fn(usize) -> OrientedBox,
    mut holder: impl FnMut(usize, &mut dyn Iterator<Item = usize>) -> Result<Option<usize>, E>,
) -> Result<Vec<Nest>, E> {
    let mut enclosures = Enclosures::new(regions, hull);
    let mut hole_in = vec![None; regions.len()];
    for &index in enclosures.by_size.clone().iter().rev() {
        let Region { size, point, .. } = regions[index];
        let parent = holder(index, &mut enclosures.around(point, size))?;
        hole_in[index] = parent.filter(|&parent| hole_in[parent].is_none());
    }

    let mut nests: Vec<_> =
        (0..regions.len()).map(|outer| Nest { outer, inner: Vec::new() }).collect();
    for (index, parent) in hole_in.iter().enumerate() {
        parent.iter().for_each(|&parent| nests[parent].inner.push(index));
    }
    nests.retain(|nest| hole_in[nest.outer].is_none());
    Ok(nests)
}
