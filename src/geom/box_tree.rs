//! Finding the boxes that a box, a ray or a point meets.

use glam::DVec3;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree, SelectionFunction};

use super::Ray;
use super::bounds::Bounds;

/// The least and the greatest corner of a box.
pub(crate) type Corners<const N: usize> = [[f64; N]; 2];

type Entry<const N: usize> = GeomWithData<Rectangle<[f64; N]>, usize>;

/// The tree of the finite boxes, each with its number.
fn tree_of<const N: usize>(boxes: impl Iterator<Item = (usize, Corners<N>)>) -> RTree<Entry<N>> {
    let finite =
        boxes.filter(|(_, corners)| corners.as_flattened().iter().all(|end| end.is_finite()));
    let entry = |(number, [low, high]): (usize, Corners<N>)| {
        Entry::new(Rectangle::from_corners(low, high), number)
    };
    RTree::bulk_load(finite.map(entry).collect())
}

/// Numbered, finite boxes in the plane or in space, to be searched by overlap.
pub(crate) enum Boxes<const N: usize> {
    /// So few that looking at each is quicker than building a tree.
    Few(Vec<Corners<N>>),
    Many(RTree<Entry<N>>),
}

impl<const N: usize> Boxes<N> {
    pub fn new(boxes: impl IntoIterator<Item = Corners<N>>) -> Self {
        const FEW: usize = 200;
        let boxes = Vec::from_iter(boxes);
        if boxes.len() <= FEW {
            Self::Few(boxes)
        } else {
            Self::Many(tree_of(boxes.into_iter().enumerate()))
        }
    }

    /// Whether there are many boxes, of which more than `most` meet this one.
    pub fn is_crowded(&self, [low, high]: Corners<N>, most: usize) -> bool {
        let Self::Many(tree) = self else { return false };
        tree.locate_in_envelope_intersecting(AABB::from_corners(low, high)).nth(most).is_some()
    }

    /// Replaces `found` by the numbers, from `first` up and in order, of the boxes that meet this one.
    #[inline]
    pub fn search(&self, [low, high]: Corners<N>, first: usize, found: &mut Vec<usize>) {
        found.clear();
        match self {
            Self::Few(boxes) => {
                let meets = |corners: &Corners<N>| {
                    (0..N).fold(true, |all, i| {
                        all & (corners[0][i] <= high[i]) & (low[i] <= corners[1][i])
                    })
                };
                found.extend((first..boxes.len()).filter(|&number| meets(&boxes[number])));
            }
            Self::Many(tree) => {
                let hits = tree.locate_in_envelope_intersecting(AABB::from_corners(low, high));
                found.extend(hits.map(|hit| hit.data).filter(|&number| number >= first));
                found.sort_unstable();
            }
        }
    }
}

/// Items with their boxes in space, to be searched by rays and points. One whose box is not finite is never found.
#[derive(Debug)]
pub(crate) struct BoxTree<T> {
    items: Vec<T>,
    tree: RTree<Entry<3>>,
    bounds: Bounds,
}

struct Meeting<F>(F);

impl<F: Fn(Bounds) -> bool> SelectionFunction<Entry<3>> for Meeting<F> {
    fn should_unpack_parent(&self, envelope: &AABB<[f64; 3]>) -> bool {
        self.0(Bounds::around([envelope.lower(), envelope.upper()].map(DVec3::from)))
    }

    fn should_unpack_leaf(&self, leaf: &Entry<3>) -> bool {
        self.0(Bounds::around([leaf.geom().lower(), leaf.geom().upper()].map(DVec3::from)))
    }
}

impl<T> BoxTree<T> {
    pub fn new(items: Vec<T>, bounds: impl Fn(&T) -> Bounds) -> Self {
        let entries = items.iter().enumerate().filter_map(|(index, item)| {
            let finite = bounds(item).finite()?;
            Some((index, [finite.min().into(), finite.max().into()]))
        });
        let all = items.iter().map(&bounds).fold(Bounds::EMPTY, Bounds::union);
        Self { tree: tree_of(entries), items, bounds: all }
    }

    /// The box around all the items.
    pub fn bounds(&self) -> Bounds {
        self.bounds
    }

    pub(crate) fn along(&self, ray: Ray) -> impl Iterator<Item = &T> {
        self.meeting(move |bounds| bounds.clip(ray.origin, ray.direction).is_some())
    }

    pub fn near(&self, point: DVec3, reach: f64) -> impl Iterator<Item = &T> {
        self.meeting(move |bounds| bounds.padded(reach).contains(point))
    }

    pub fn overlapping(&self, other: Bounds) -> impl Iterator<Item = &T> {
        self.meeting(move |node| {
            node.min().cmple(other.max()).all() && other.min().cmple(node.max()).all()
        })
    }

    fn meeting(&self, test: impl Fn(Bounds) -> bool) -> impl Iterator<Item = &T> {
        self.tree.locate_with_selection_function(Meeting(test)).map(|entry| &self.items[entry.data])
    }
}
