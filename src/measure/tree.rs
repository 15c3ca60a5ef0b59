//! Finding the items whose boxes a ray or a point meets.

use glam::DVec3;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree, SelectionFunction};

use super::Bounds;

type Entry = GeomWithData<Rectangle<[f64; 3]>, usize>;

/// A half-line with a unit direction.
#[derive(Clone, Copy, Debug)]
pub(super) struct Ray {
    pub origin: DVec3,
    pub direction: DVec3,
}

/// Items with their boxes. One whose box is not finite is never found.
#[derive(Debug)]
pub(crate) struct BoxTree<T> {
    items: Vec<T>,
    tree: RTree<Entry>,
    bounds: Bounds,
}

struct Meeting<F>(F);

impl<F: Fn(Bounds) -> bool> SelectionFunction<Entry> for Meeting<F> {
    fn should_unpack_parent(&self, envelope: &AABB<[f64; 3]>) -> bool {
        self.0(Bounds::around([envelope.lower(), envelope.upper()].map(DVec3::from)))
    }

    fn should_unpack_leaf(&self, leaf: &Entry) -> bool {
        self.0(Bounds::around([leaf.geom().lower(), leaf.geom().upper()].map(DVec3::from)))
    }
}

impl<T> BoxTree<T> {
    pub fn new(items: Vec<T>, bounds: impl Fn(&T) -> Bounds) -> Self {
        let entries = items.iter().enumerate().filter_map(|(index, item)| {
            let own = bounds(item).finite()?;
            Some(Entry::new(Rectangle::from_corners(own.min().into(), own.max().into()), index))
        });
        let all = items.iter().map(&bounds).fold(Bounds::EMPTY, Bounds::union);
        Self { tree: RTree::bulk_load(entries.collect()), items, bounds: all }
    }

    /// The box around all the items.
    pub fn bounds(&self) -> Bounds {
        self.bounds
    }

    pub(super) fn along(&self, ray: Ray) -> impl Iterator<Item = &T> {
        self.meeting(move |own| own.clip(ray.origin, ray.direction).is_some())
    }

    pub fn near(&self, point: DVec3, reach: f64) -> impl Iterator<Item = &T> {
        self.meeting(move |own| own.padded(reach).contains(point))
    }

    fn meeting(&self, test: impl Fn(Bounds) -> bool) -> impl Iterator<Item = &T> {
        self.tree.locate_with_selection_function(Meeting(test)).map(|entry| &self.items[entry.data])
    }
}
