//! Which vertices become one, and which short edges vanish between them.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use smallvec::SmallVec;

use crate::algo::Incidence;
use crate::edit::Result;
use crate::edit::free_edge::{FreeEdge, fractions};
use crate::topo::{DisjointSets, Edge, Model, Vertex};

/// An edge so short that merging vertices could make its ends one.
struct Short {
    edge: Edge,
    ends: [usize; 2],
    /// The wire that could do without it; `None` once two faces share it.
    wire: Option<usize>,
}

pub(super) struct VertexClusters {
    tolerance: f64,
    vertices: IndexSet<Vertex, FxBuildHasher>,
    sets: DisjointSets,
    shorts: Vec<Short>,
    short_by_edge: FxHashMap<Edge, usize>,
    /// By the vertex that stands for a set.
    shorts_at: FxHashMap<usize, Vec<usize>>,
    /// How many more edges each wire with a short one can lose.
    spare_edges: FxHashMap<usize, usize>,
    pub collapsed: FxHashSet<Edge>,
}

impl VertexClusters {
    pub fn new(tolerance: f64) -> Self {
        Self {
            tolerance,
            vertices: IndexSet::default(),
            sets: DisjointSets::new(0),
            shorts: Vec::new(),
            short_by_edge: FxHashMap::default(),
            shorts_at: FxHashMap::default(),
            spare_edges: FxHashMap::default(),
            collapsed: FxHashSet::default(),
        }
    }

    fn root(&mut self, vertex: &Vertex) -> usize {
        let (index, is_new) = self.vertices.insert_full(vertex.forward());
        if is_new {
            self.sets.push();
        }
        self.sets.find(index)
    }

    /// Guards the edge if it is short. `wire` is given for a free edge.
    pub fn watch(
        &mut self,
        model: &Model,
        incidence: &Incidence,
        edge: &Edge,
        wire: Option<usize>,
    ) -> Result<()> {
        let Some(ends) = self.short_ends(model, edge)? else { return Ok(()) };
        let ends = ends.map(|end| self.root(&end));
        for end in ends {
            self.shorts_at.entry(end).or_default().push(self.shorts.len());
        }
        self.short_by_edge.insert(edge.clone(), self.shorts.len());
        self.shorts.push(Short { edge: edge.clone(), ends, wire });
        if let Some(wire) = wire.filter(|wire| !self.spare_edges.contains_key(wire)) {
            // A wire encloses something with three edges, or with fewer if one of them is long and curved.
            let (mut count, mut needed) = (0_usize, 3);
            for edge in model.explore::<Edge>(&incidence.wires[wire])? {
                let Some(curve) = model.curve(&edge)? else { continue };
                count += 1;
                if !curve.stored_geometry().is_straight()
                    && self.short_ends(model, &edge)?.is_none()
                {
                    needed = 1;
                }
            }
            self.spare_edges.insert(wire, count.saturating_sub(needed));
        }
        Ok(())
    }

    fn short_ends(&self, model: &Model, edge: &Edge) -> Result<Option<[Vertex; 2]>> {
        let (Some(curve), [Some(first), Some(last)]) = (model.curve(edge)?, model.ends(edge)?)
        else {
            return Ok(None);
        };
        let reach = self.tolerance.max(model.tolerance(&first)? + model.tolerance(&last)?);
        let start = model.point(&first)?;
        let is_near = |at: f64| curve.point(curve.range().at(at)).distance(start) <= 4.0 * reach;
        let is_short = !first.is_same(&last) && fractions(4).skip(1).all(is_near);
        Ok(is_short.then_some([first, last]))
    }

    /// Stops guarding an edge that has been cut into pieces.
    pub fn forget(&mut self, edge: &Edge) {
        if let Some(index) = self.short_by_edge.remove(edge) {
            self.shorts[index].ends = [self.shorts[index].ends[0]; 2];
        }
    }

    /// Merges the ends of two free edges, unless that would collapse an edge that a face cannot do without.
    pub fn join(&mut self, a: &FreeEdge, b: &FreeEdge, opposite: bool) -> bool {
        let pairs = [0, 1].map(|end| {
            [&a.ends[end], &b.ends[end ^ usize::from(opposite)]].map(|end| self.root(&end.vertex))
        });
        let doomed = self.collapsed_by(pairs);
        let can_go = |&index: &usize| {
            let Short { edge, wire, .. } = &self.shorts[index];
            let losses = doomed.iter().filter(|&&other| self.shorts[other].wire == *wire).count();
            *edge != a.edge
                && *edge != b.edge
                && wire.is_some_and(|wire| losses <= self.spare_edges[&wire])
        };
        if !doomed.iter().all(can_go) {
            return false;
        }
        for Short { edge, wire, .. } in doomed.iter().map(|&index| &self.shorts[index]) {
            self.collapsed.insert(edge.clone());
            wire.and_then(|wire| self.spare_edges.get_mut(&wire)).into_iter().for_each(|n| *n -= 1);
        }
        for free in [a, b] {
            if let Some(&index) = self.short_by_edge.get(&free.edge) {
                self.shorts[index].wire = None;
            }
        }
        pairs.into_iter().for_each(|pair| self.merge(pair));
        true
    }

    /// Merges two vertices, unless that would collapse an edge.
    pub fn pinch(&mut self, vertices: [&Vertex; 2]) {
        let pair = vertices.map(|vertex| self.root(vertex));
        if self.collapsed_by([pair; 2]).is_empty() {
            self.merge(pair);
        }
    }

    /// The short edges whose ends become one if these pairs of sets do.
    fn collapsed_by(&mut self, pairs: [[usize; 2]; 2]) -> SmallVec<[usize; 4]> {
        let all = pairs.as_flattened();
        let are_linked = pairs[0].iter().any(|root| pairs[1].contains(root));
        let mut doomed: SmallVec<[usize; 4]> =
            all.iter().filter_map(|root| self.shorts_at.get(root)).flatten().copied().collect();
        doomed.sort_unstable();
        doomed.dedup();
        doomed.retain(|index| {
            let ends = self.shorts[*index].ends.map(|end| self.sets.find(end));
            let within = |roots: &[usize]| ends.iter().all(|end| roots.contains(end));
            ends[0] != ends[1]
                && (pairs.iter().any(|pair| within(pair)) || (are_linked && within(all)))
        });
        doomed
    }

    fn merge(&mut self, pair: [usize; 2]) {
        let [a, b] = pair.map(|vertex| self.sets.find(vertex));
        self.sets.join(a, b);
        let shorts: Vec<_> =
            [a, b].iter().filter_map(|root| self.shorts_at.remove(root)).flatten().collect();
        if !shorts.is_empty() {
            self.shorts_at.insert(self.sets.find(a), shorts);
        }
    }

    /// The sets of two or more vertices.
    pub fn clusters(&mut self) -> Vec<SmallVec<[Vertex; 4]>> {
        let (mut clusters, mut slots) = (Vec::new(), vec![usize::MAX; self.vertices.len()]);
        for (index, vertex) in self.vertices.iter().enumerate() {
            let slot = &mut slots[self.sets.find(index)];
            if *slot == usize::MAX {
                *slot = clusters.len();
                clusters.push(SmallVec::new());
            }
            clusters[*slot].push(vertex.clone());
        }
        clusters.retain(|cluster| cluster.len() > 1);
        clusters
    }
}
