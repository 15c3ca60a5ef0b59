//! Sorting shapes into the groups that hang together.

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Kind, Model, Shape};

/// Groups the live faces or edges that share a sub-shape of kind `link`, directly or through others. Groups and their
/// members keep the given order.
pub(crate) fn connected_groups(model: &Model, shapes: &[Shape], link: Kind) -> Vec<Vec<Shape>> {
    if shapes.len() == 1 {
        return vec![shapes.to_vec()];
    }
    let mut sets = DisjointSets::new(shapes.len());
    let mut first_user = FxHashMap::with_capacity_and_hasher(3 * shapes.len(), FxBuildHasher);
    for (index, shape) in shapes.iter().enumerate() {
        model.each_use(shape, link, &mut |link| {
            sets.join(index, *first_user.entry((link.key, link.location)).or_insert(index));
        });
    }
    let (mut groups, mut group_of) = (Vec::<Vec<Shape>>::new(), vec![0; shapes.len()]);
    for (index, shape) in shapes.iter().enumerate() {
        let first = sets.find(index);
        if first == index {
            group_of[index] = groups.len();
            groups.push(Vec::new());
        }
        groups[group_of[first]].push(shape.clone());
    }
    groups
}

/// A partition of `0..count` in which each set is known by its least member.
#[derive(Debug, Default)]
pub(crate) struct DisjointSets(Vec<usize>);

impl DisjointSets {
    pub fn new(count: usize) -> Self {
        Self((0..count).collect())
    }

    /// Adds a set of one new member, and gives that.
    pub fn push(&mut self) -> usize {
        self.0.push(self.0.len());
        self.0.len() - 1
    }

    pub fn find(&mut self, mut member: usize) -> usize {
        while self.0[member] != member {
            self.0[member] = self.0[self.0[member]];
            member = self.0[member];
        }
        member
    }

    /// One member of each set, in order.
    pub fn least_members(&self) -> impl Iterator<Item = usize> {
        (0..self.0.len()).filter(|&member| self.0[member] == member)
    }

    /// Says whether the two were apart.
    pub fn join(&mut self, a: usize, b: usize) -> bool {
        let (a, b) = (self.find(a), self.find(b));
        self.0[a.max(b)] = a.min(b);
        a != b
    }
}
