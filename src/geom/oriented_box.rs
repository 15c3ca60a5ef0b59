//! Searching among things whose axis-aligned boxes mostly overlap, as those of slanted slots or concentric rings do.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use glam::{DMat3, DVec3};

use super::bounds::Bounds;
use super::{Boxes, Corners, ROUNDING};

/// Once searches have found this many boxes for each that there is, a tree of oriented boxes pays for itself.
const CROWDED: usize = 16;

/// Below this depth, nodes are split by count and not by place, which bounds the recursion.
const DEEPEST_SPLIT_BY_PLACE: u32 = 48;

/// A box along any three perpendicular axes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct OrientedBox {
    to_local: DMat3,
    /// Along its own axes.
    local: Bounds,
}

impl OrientedBox {
    /// The box along the world's axes; in the XY plane, for two dimensions.
    pub fn aligned<const N: usize>(corners: Corners<N>) -> Self {
        let in_space =
            |at: [f64; N]| DVec3::from(std::array::from_fn(|i| if i < N { at[i] } else { 0.0 }));
        Self { to_local: DMat3::IDENTITY, local: Bounds::around(corners.map(in_space)) }
    }

    /// Holds what is within `margin`, across the unit `normal`, of the points' convex hull. It lies along the way from the
    /// first point to the farthest.
    pub fn around(points: impl Iterator<Item = DVec3> + Clone, normal: DVec3, margin: f64) -> Self {
        let first = points.clone().next().unwrap_or_default();
        let across = points.clone().map(|point| normal.cross(point - first));
        let y = across.max_by(|a, b| a.length_squared().total_cmp(&b.length_squared()));
        let y = y.and_then(|y| y.reject_from_normalized(normal).try_normalize());
        let y = y.unwrap_or_else(|| normal.any_orthonormal_vector());
        let to_local = DMat3::from_cols(y.cross(normal), y, normal).transpose();
        let (tight, margin) =
            (Bounds::around(points.map(|point| to_local * point)), DVec3::new(margin, margin, 0.0));
        Self { to_local, local: Bounds::around([tight.min() - margin, tight.max() + margin]) }
    }

    pub fn padded(self, margin: f64) -> Self {
        Self { local: self.local.padded(margin), ..self }
    }

    /// The box around it along the world's axes.
    pub fn corners(&self) -> Corners<3> {
        let bounds = self.seen_along(&DMat3::IDENTITY);
        [bounds.min().into(), bounds.max().into()]
    }

    /// The box around it along other axes.
    #[inline]
    fn seen_along(&self, to_local: &DMat3) -> Bounds {
        let turn = *to_local * self.to_local.transpose();
        let (centre, half) = (turn * self.local.centre(), turn.abs() * self.local.size() / 2.0);
        let half = half + ROUNDING * (centre.abs() + half).element_sum();
        Bounds::around([centre - half, centre + half])
    }

    /// The separating axis test, along this box's axes alone.
    #[inline]
    fn may_meet(&self, other: &Self) -> bool {
        let other = other.seen_along(&self.to_local);
        (other.min().cmple(self.local.max()) & self.local.min().cmple(other.max())).all()
    }
}

/// A node of an OBB tree.
struct Node {
    hull: OrientedBox,
    /// The least and the greatest number below it.
    numbers: [usize; 2],
    children: Option<[usize; 2]>,
}

/// Numbered things, searched by their axis-aligned boxes until those prove crowded, and then by their oriented ones.
pub(crate) struct SlantedBoxes<const N: usize, F> {
    aligned: Boxes<N>,
    oriented: F,
    count: usize,
    found: Vec<usize>,
    found_in_all: usize,
    /// Empty until it is needed. The root is last.
    tree: Vec<Node>,
}

impl<const N: usize, F: Fn(usize) -> OrientedBox> SlantedBoxes<N, F> {
    pub fn new(count: usize, aligned: impl Fn(usize) -> Corners<N>, oriented: F) -> Self {
        let aligned = Boxes::new((0..count).map(aligned));
        Self { aligned, oriented, count, found: Vec::new(), found_in_all: 0, tree: Vec::new() }
    }

    /// The numbers after this one, in order, of the things that may meet it. `corners` is its aligned box.
    #[inline]
    pub fn meeting(&mut self, number: usize, corners: Corners<N>) -> impl Iterator<Item = usize> {
        let hull = self.is_crowded().then(|| (self.oriented)(number));
        self.search(corners, hull, number + 1)
    }

    /// The numbers from `first` up, in order, of the things that may hold the point.
    pub fn holding(&mut self, point: [f64; N], first: usize) -> impl Iterator<Item = usize> {
        let hull = self.is_crowded().then(|| OrientedBox::aligned([point; 2]));
        self.search([point; 2], hull, first)
    }

    /// Builds the tree when that becomes so.
    #[inline]
    fn is_crowded(&mut self) -> bool {
        if self.found_in_all > CROWDED * self.count {
            self.found_in_all = 0;
            let mut hulls: Vec<_> =
                (0..self.count).map(|number| (number, (self.oriented)(number))).collect();
            hulls.retain(|(_, hull)| hull.local.size().is_finite());
            add_nodes(&mut hulls, 0, &mut self.tree);
        }
        !self.tree.is_empty()
    }

    /// In the tree the search is best first, so that a caller who stops at a low number pays for no others.
    #[inline]
    fn search(
        &mut self,
        corners: Corners<N>,
        hull: Option<OrientedBox>,
        first: usize,
    ) -> impl Iterator<Item = usize> {
        let mut waiting = BinaryHeap::new();
        if hull.is_some() {
            self.found.clear();
            waiting.push(Reverse((0, self.tree.len() - 1)));
        } else {
            self.aligned.search(corners, first, &mut self.found);
            self.found_in_all += self.found.len();
        }
        let tree = &self.tree;
        self.found.iter().copied().chain(std::iter::from_fn(move || {
            loop {
                let node = &tree[waiting.pop()?.0.1];
                if node.numbers[1] >= first && node.hull.may_meet(hull.as_ref()?) {
                    let Some(children) = node.children else { return Some(node.numbers[0]) };
                    waiting.extend(children.map(|child| Reverse((tree[child].numbers[0], child))));
                }
            }
        }))
    }
}

/// Adds the subtree of these boxes, and gives its root. A node takes the axes of its largest box, and is split where the
/// boxes' low or high ends spread most, which parts concentric ones by size.
fn add_nodes(
    hulls: &mut [(usize, OrientedBox)],
    depth: u32,
    tree: &mut Vec<Node>,
) -> Option<usize> {
    let size = |hull: &OrientedBox| hull.local.size().max_element();
    let &(number, largest) = hulls.iter().max_by(|a, b| size(&a.1).total_cmp(&size(&b.1)))?;
    let mut node = Node { hull: largest, numbers: [number; 2], children: None };
    if hulls.len() > 1 {
        let ends = |hull: &OrientedBox| {
            let seen = hull.seen_along(&largest.to_local);
            [seen.min(), seen.max()]
        };
        let mut spreads = [Bounds::EMPTY; 2];
        for (number, hull) in &*hulls {
            spreads.iter_mut().zip(ends(hull)).for_each(|(spread, end)| spread.add(end));
            node.numbers = [node.numbers[0].min(*number), node.numbers[1].max(*number)];
        }
        node.hull.local = spreads[0].union(spreads[1]);
        let end = usize::from(spreads[1].size().max_element() > spreads[0].size().max_element());
        let (axis, mut split) = (spreads[end].size().max_position(), 0);
        for index in 0..hulls.len() {
            if ends(&hulls[index].1)[end][axis] < spreads[end].centre()[axis] {
                hulls.swap(split, index);
                split += 1;
            }
        }
        if split == 0 || split == hulls.len() || depth > DEEPEST_SPLIT_BY_PLACE {
            split = hulls.len() / 2;
        }
        let (low, high) = hulls.split_at_mut(split);
        node.children = Some([add_nodes(low, depth + 1, tree)?, add_nodes(high, depth + 1, tree)?]);
    }
    tree.push(node);
    Some(tree.len() - 1)
}

#[cfg(test)]
mod tests {
    use glam::{DVec2, dvec2};

    use super::*;

    fn search_all(segments: &[[DVec2; 2]]) -> (Vec<Vec<usize>>, bool) {
        let aligned = |number: usize| {
            let [a, b] = segments[number];
            [a.min(b).to_array(), a.max(b).to_array()]
        };
        let oriented = |number: usize| {
            OrientedBox::around(segments[number].iter().map(|end| end.extend(0.0)), DVec3::Z, 0.0)
        };
        let mut boxes = SlantedBoxes::new(segments.len(), aligned, oriented);
        let found =
            (0..segments.len()).map(|number| boxes.meeting(number, aligned(number)).collect());
        (found.collect(), boxes.is_crowded())
    }

    #[test]
    fn slanted_segments_find_only_the_one_that_crosses_them() {
        let slanted = |x: f64| [dvec2(x, 0.0), dvec2(x + 1000.0, 1000.0)];
        let mut segments: Vec<_> = (0..500).map(|x| slanted(x.into())).collect();
        segments.push([dvec2(0.0, 1.0), dvec2(600.0, 1.0)]);
        let (found, is_crowded) = search_all(&segments);
        assert!(is_crowded && found[50..500].iter().all(|others| others == &[500]), "{found:?}");
    }

    #[test]
    fn no_crossing_is_missed_and_the_numbers_rise() {
        let point = |k: f64| 100.0 * dvec2((k * k * 0.754_877).fract(), (k * k * 0.569_84).fract());
        let segments: Vec<_> =
            (0..400).map(f64::from).map(|k| [point(2.0 * k), point(2.0 * k + 1.0)]).collect();
        let (found, is_crowded) = search_all(&segments);
        assert!(is_crowded && found.iter().all(|others| others.is_sorted()));
        let parts = |[a, b]: [DVec2; 2], [c, d]: [DVec2; 2]| {
            (b - a).perp_dot(c - a) * (b - a).perp_dot(d - a) <= 0.0
        };
        for (i, &a) in segments.iter().enumerate() {
            for (j, &b) in segments.iter().enumerate().skip(i + 1) {
                assert!(!(parts(a, b) && parts(b, a)) || found[i].contains(&j), "{i} and {j}");
            }
        }
    }
}
