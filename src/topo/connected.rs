//! Sorting shapes into the groups that hang together.

use rustc_hash::FxHashMap;

use super::{Handle, Model, Result, Shape};

/// Groups the shapes that share a `Link`, directly or through others. Groups and their members keep the given order.
pub(crate) fn connected_groups<Link: Handle>(
    model: &Model,
    shapes: &[Shape],
) -> Result<Vec<Vec<Shape>>> {
    let mut sets = DisjointSets::new(shapes.len());
    let mut first_user = FxHashMap::default();
    for (index, shape) in shapes.iter().enumerate() {
        for link in model.explore::<Link>(shape)?.map(Link::into) {
            sets.join(index, *first_user.entry((link.key, link.location)).or_insert(index));
        }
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
    Ok(groups)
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
