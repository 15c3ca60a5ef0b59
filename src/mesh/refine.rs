//! Adding inner nodes to a face until every triangle is good enough.

use glam::{DVec2, DVec3};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::boundary::{Boundary, Node, weld};
use super::chart::{Chart, Facet, Triangle};
use super::deflection::{Deflection, blend};
use super::grid::Grid;
use super::plan::FacePlan;
use crate::geom::Surface;

const MAX_ROUNDS: usize = 48;
/// How many cells of the grid a side may span. Longer ones could step over what samples do not see.
const LONGEST_SIDE: f64 = 2.01;

/// The nodes of a face, in the frame of its surface. Those of the outline come first.
pub(super) struct Nodes<'a> {
    pub all: Vec<Node>,
    /// For each node of the outline: how far it is from the surface, and the first node with the same point.
    rim: Vec<(f64, u32)>,
    /// Whether several nodes have one point, as on a seam or at a pole.
    has_twins: bool,
    /// Where each node is in the grid.
    cells: Vec<DVec2>,
    surface: &'a Surface,
    grid: Option<&'a Grid>,
    deflection: Deflection<'a>,
    limit: f64,
}

/// The triangles of a face.
pub(super) struct Filling {
    pub triangles: Vec<[u32; 3]>,
    /// The largest distance from the surface that was seen, in the surface's frame.
    pub distance: f64,
}

/// The index of a triangle, and the corner at which one of its sides starts.
type Corner = (usize, usize);

/// How a triangle fares.
enum Verdict {
    /// With the largest distance from the surface that was seen.
    Keep(f64),
    /// With that distance, and the corners' weights at the place for a new node.
    Split(f64, DVec3),
}

impl<'a> Nodes<'a> {
    pub fn new(face: &FacePlan<'a>, boundary: &Boundary, grid: Option<&'a Grid>) -> Self {
        let (surface, limit) = (face.surface.stored_geometry(), face.surface_target().limit());
        let (deflection, to_surface) = (Deflection::new(surface, limit), face.to_surface());
        let all: Vec<_> = boundary
            .nodes
            .iter()
            .map(|node| Node { point: to_surface(node.point), ..*node })
            .collect();
        let mut firsts = FxHashMap::with_capacity_and_hasher(all.len(), FxBuildHasher);
        let rim = (0..all.len()).map(|index| {
            let first = *firsts.entry(weld(boundary.nodes[index].point)).or_insert(index as u32);
            (deflection.distance(all[index]), first)
        });
        let rim: Vec<_> = rim.collect();
        let cells =
            grid.map_or(Vec::new(), |grid| all.iter().map(|node| grid.cell(node.uv)).collect());
        Self {
            has_twins: firsts.len() < all.len(),
            all,
            rim,
            cells,
            surface,
            grid,
            deflection,
            limit,
        }
    }

    /// The crossings of the grid that are to be nodes.
    pub fn seeds(&self, boundary: &Boundary) -> Vec<DVec2> {
        let Some(grid) = self.grid else { return Vec::new() };
        let ends = |nodes: [u32; 2]| nodes.map(|node| self.cells[node as usize]);
        let outer = boundary.sides.iter().map(|side| (ends(side.nodes), true));
        grid.seeds(outer.chain(boundary.inner_sides.iter().map(|&side| (ends(side), false))))
    }

    /// Adds a node to the chart, if it can be.
    pub fn insert(&mut self, chart: &mut Chart, place: DVec2, uv: DVec2) {
        if chart.insert(place, self.all.len() as u32).is_some() {
            self.push(uv);
        }
    }

    /// Adds an inner node, and gives its number.
    pub fn push(&mut self, uv: DVec2) -> u32 {
        self.all.push(Node { uv, point: self.surface.point(uv) });
        self.cells.extend(self.grid.map(|grid| grid.cell(uv)));
        self.all.len() as u32 - 1
    }

    /// Removes the inner nodes.
    pub fn reset(&mut self) {
        self.all.truncate(self.rim.len());
        self.cells.truncate(self.rim.len());
    }

    /// Where a node is in the grid, which there must be.
    pub fn cell(&self, node: usize) -> DVec2 {
        self.cells[node]
    }

    /// The first node with the same point.
    #[inline]
    pub fn welded(&self, node: u32) -> u32 {
        self.rim.get(node as usize).map_or(node, |rim| rim.1)
    }

    /// Whether two corners are one point, as next to a pole. Such a triangle is left out.
    #[inline]
    fn is_collapsed(&self, corners: [u32; 3]) -> bool {
        let [a, b, c] = corners.map(|node| self.welded(node));
        a == b || b == c || c == a
    }

    fn judge(&self, Triangle { nodes, is_fixed }: Triangle) -> Verdict {
        if self.grid.is_none() || self.is_collapsed(nodes) {
            return Verdict::Keep(0.0);
        }
        let corners = nodes.map(|node| self.all[node as usize]);
        let found = self.deflection.of_triangle(corners, is_fixed);
        let rim = nodes.iter().filter_map(|&node| self.rim.get(node as usize));
        // No node can bring a triangle closer than its corners on the boundary are.
        let gap = rim.map(|rim| rim.0).reduce(f64::max);
        let allowed = self.limit.max(gap.unwrap_or(0.0) + 0.25 * self.limit);
        let span = |side: usize| {
            let [from, to] =
                [side, (side + 1) % 3].map(|corner| self.cells[nodes[corner] as usize]);
            if is_fixed[side] { 0.0 } else { (to - from).abs().max_element() }
        };
        if let Some(side) = (0..3).find(|&side| span(side) > LONGEST_SIDE) {
            Verdict::Split(found.largest, middle(side))
        } else if found.curable.0 > allowed {
            Verdict::Split(found.largest, found.curable.1)
        } else if let Some(side) = gap.and_then(|gap| self.side_to_unfold(&corners, is_fixed, gap))
        {
            Verdict::Split(found.largest, middle(side))
        } else {
            Verdict::Keep(found.largest)
        }
    }

    /// The cosine of the angle between a triangle's normal and that of the surface at its centre.
    fn flatness(&self, corners: &[Node; 3]) -> f64 {
        let [a, b, c] = corners.map(|corner| corner.point);
        let (_, du, dv) = self.surface.d1(blend(corners, DVec3::splat(1.0 / 3.0)).uv);
        let (flat, exact) = ((b - a).cross(c - a), du.cross(dv));
        flat.dot(exact) / (flat.length_squared() * exact.length_squared()).sqrt()
    }

    /// For a triangle that stands across the surface or faces away from it, and is wide enough to show: a free side
    /// whose halving clearly helps. Any other would only drive nodes ever closer to the boundary.
    fn side_to_unfold(&self, corners: &[Node; 3], is_fixed: [bool; 3], gap: f64) -> Option<usize> {
        const STEEPEST: f64 = 0.3;
        let flatness = Some(self.flatness(corners)).filter(|&flatness| flatness < STEEPEST)?;
        let sides = [0, 1, 2].map(|side| corners[(side + 1) % 3].point - corners[side].point);
        let width =
            sides[0].cross(sides[1]).length() / DVec3::from(sides.map(DVec3::length)).max_element();
        let helps = |side: usize| {
            let [from, to, apex] = [0, 1, 2].map(|at| corners[(side + at) % 3]);
            let uv = from.uv.midpoint(to.uv);
            let new = Node { uv, point: self.surface.point(uv) };
            [[from, new, apex], [new, to, apex]]
                .iter()
                .all(|half| self.flatness(half) > flatness + STEEPEST)
        };
        (0..3).find(|&side| !is_fixed[side] && width > 0.02 * self.limit + 2.0 * gap && helps(side))
    }

    /// The free sides that would be in the mesh more than once when equal points are taken as one node, or that are
    /// `banned` because another face has them too.
    fn doubled_sides(
        &self,
        triangles: impl Iterator<Item = Triangle>,
        banned: &FxHashSet<[u32; 2]>,
    ) -> Vec<Corner> {
        let mut doubled = Vec::new();
        if !self.has_twins && banned.is_empty() {
            return doubled;
        }
        let mut seen = FxHashMap::with_capacity_and_hasher(4 * self.rim.len(), FxBuildHasher);
        for (index, Triangle { nodes, is_fixed }) in triangles.enumerate() {
            if nodes.iter().all(|&node| node as usize >= self.rim.len()) || self.is_collapsed(nodes)
            {
                continue;
            }
            for (side, is_fixed) in is_fixed.into_iter().enumerate() {
                let ends = [side, (side + 1) % 3].map(|corner| self.welded(nodes[corner]));
                if ends[0].min(ends[1]) as usize >= self.rim.len() {
                    continue;
                }
                let place = (!is_fixed).then_some((index, side));
                let other = seen.insert(ends, place);
                if other.is_some() || banned.contains(&ends) {
                    doubled.extend(other.flatten().into_iter().chain(place));
                }
            }
        }
        doubled
    }

    fn filling(
        &self,
        triangles: impl ExactSizeIterator<Item = Triangle>,
        distance: f64,
    ) -> Filling {
        let mut kept = Vec::with_capacity(triangles.len());
        kept.extend(
            triangles.map(|triangle| triangle.nodes).filter(|&nodes| !self.is_collapsed(nodes)),
        );
        let gaps = self.rim.iter().map(|rim| rim.0);
        Filling { triangles: kept, distance: gaps.fold(distance, f64::max) }
    }

    /// Takes triangles as they are, if none needs splitting.
    pub fn accept(&self, triangles: &[Triangle]) -> Option<Filling> {
        let largest =
            triangles.iter().try_fold(0.0, |largest, &triangle| match self.judge(triangle) {
                Verdict::Keep(distance) => Some(distance.max(largest)),
                Verdict::Split(..) => None,
            })?;
        let doubled = self.doubled_sides(triangles.iter().copied(), &FxHashSet::default());
        doubled.is_empty().then(|| self.filling(triangles.iter().copied(), largest))
    }

    /// Splits the triangles of a classified chart until none needs it, or that has gone on for too long.
    pub fn refine(&mut self, chart: &mut Chart, banned: &FxHashSet<[u32; 2]>) -> Filling {
        let budget = 8 * self.all.len() + 20_000;
        // By the index of the triangle on the chart: the corners that it had when it was kept, and its distance.
        let mut kept: Vec<Option<([u32; 3], f64)>> = Vec::new();
        let (mut facets, mut round) = (Vec::new(), 0);
        loop {
            facets.clear();
            facets.extend(chart.facets());
            kept.resize(
                facets.last().map_or(0, |last| last.handle.index() + 1).max(kept.len()),
                None,
            );
            let (mut splits, mut largest) = (Vec::new(), 0.0_f64);
            for facet in &facets {
                let known = &mut kept[facet.handle.index()];
                let verdict = match *known {
                    Some((nodes, distance)) if nodes == facet.triangle.nodes => {
                        Verdict::Keep(distance)
                    }
                    _ => self.judge(facet.triangle),
                };
                let (Verdict::Keep(distance) | Verdict::Split(distance, _)) = verdict;
                largest = largest.max(distance);
                match verdict {
                    Verdict::Keep(_) => *known = Some((facet.triangle.nodes, distance)),
                    Verdict::Split(_, weights) => splits.push((distance, (*facet, weights))),
                }
            }
            // The worst go first, and often take their neighbours with them.
            splits.sort_by(|a, b| b.0.total_cmp(&a.0));
            let mut splits: Vec<_> = splits.into_iter().map(|split| split.1).collect();
            let triangles = facets.iter().map(|facet| facet.triangle);
            if splits.is_empty() {
                let doubled = self.doubled_sides(triangles.clone(), banned).into_iter();
                splits.extend(doubled.map(|(index, side)| (facets[index], middle(side))));
            }
            round += 1;
            if round > MAX_ROUNDS || self.all.len() > budget || !self.split(chart, &splits) {
                return self.filling(triangles, largest);
            }
            chart.classify();
        }
    }

    /// Says whether any node was added.
    fn split(&mut self, chart: &mut Chart, splits: &[(Facet, DVec3)]) -> bool {
        let count = self.all.len();
        for (facet, weights) in splits {
            if chart.has(facet) {
                let uv =
                    blend(&facet.triangle.nodes.map(|node| self.all[node as usize]), *weights).uv;
                self.insert(chart, chart.place_in(facet, *weights), uv);
            }
        }
        self.all.len() > count
    }
}

/// The corners' weights at the middle of the side from one corner to the next.
fn middle(side: usize) -> DVec3 {
    0.5 * (DVec3::AXES[side] + DVec3::AXES[(side + 1) % 3])
}
