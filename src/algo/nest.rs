//! Finding which of many loops or shells lie inside which.

use crate::geom::{Boxes, Corners};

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

/// Sorts regions that do not cross into pieces of material, in the order of their outer boundaries. What lies inside a
/// hole starts a new piece. `holds(outer, inner)` is asked only where the sizes and bounds allow it.
pub(crate) fn nest<const N: usize, E>(
    regions: &[Region<N>],
    mut holds: impl FnMut(usize, usize) -> Result<bool, E>,
) -> Result<Vec<Nest>, E> {
    let boxes = Boxes::new(regions.iter().map(|region| region.bounds));
    let by_size =
        |a: &usize, b: &usize| regions[*a].size.total_cmp(&regions[*b].size).then(a.cmp(b));
    let mut order: Vec<usize> = (0..regions.len()).collect();
    order.sort_by(by_size);

    let mut hole_in = vec![None; regions.len()];
    let mut around = Vec::new();
    for &index in order.iter().rev() {
        let Region { size, point, .. } = regions[index];
        boxes.search([point; 2], 0, &mut around);
        around.retain(|&other| regions[other].size > size);
        around.sort_by(by_size);
        for &parent in &around {
            if holds(parent, index)? {
                hole_in[index] = hole_in[parent].is_none().then_some(parent);
                break;
            }
        }
    }

    let mut nests: Vec<_> =
        (0..regions.len()).map(|outer| Nest { outer, inner: Vec::new() }).collect();
    for (index, parent) in hole_in.iter().enumerate() {
        parent.iter().for_each(|&parent| nests[parent].inner.push(index));
    }
    nests.retain(|nest| hole_in[nest.outer].is_none());
    Ok(nests)
}
