//! Adding inner nodes to a face until every triangle is good enough.

use glam::{DVec2, DVec3};
use rustc_hash::{FxHashMap, FxHashSet};

use super::chart::{Chart, Facet};
use super::gauge::{Gauge, blend};
use super::grid::Grid;
use super::outline::{Node, Outline, weld};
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
    gauge: Gauge<'a>,
    limit: f64,
}

/// How a triangle fares.
pub(super) enum Verdict {
    /// With the largest distance from the surface that was seen.
    Keep(f64),
    /// With that distance, and the corners' weights at the place for a new node.
    Split(f64, DVec3),
}

impl<'a> Nodes<'a> {
    pub fn new(face: &FacePlan<'a>, outline: &Outline, grid: Option<&'a Grid>) -> Self {
        let (surface, limit) = (face.surface.geometry(), face.surface_target().limit());
        let (gauge, to_surface) = (Gauge::new(surface, limit), face.to_surface());
        let all: Vec<_> = outline
            .nodes
            .iter()
            .map(|node| Node { point: to_surface(node.point), ..*node })
            .collect();
        let mut firsts = FxHashMap::with_capacity_and_hasher(all.len(), Default::default());
        let rim = (0..all.len()).map(|index| {
            let first = *firsts.entry(weld(outline.nodes[index].point)).or_insert(index as u32);
            (gauge.distance(all[index]), first)
        });
        let rim: Vec<_> = rim.collect();
        let cells =
            grid.map_or(Vec::new(), |grid| all.iter().map(|node| grid.cell(node.uv)).collect());
        Self { has_twins: firsts.len() < all.len(), all, rim, cells, surface, grid, gauge, limit }
    }

    /// The crossings of the grid that are to be nodes.
    pub fn seeds(&self, outline: &Outline) -> Vec<DVec2> {
        let Some(grid) = self.grid else { return Vec::new() };
        let ends = |nodes: [u32; 2]| nodes.map(|node| self.cells[node as usize]);
        let boundary = outline.sides.iter().map(|side| (ends(side.nodes), true));
        grid.seeds(boundary.chain(outline.inner_sides.iter().map(|&side| (ends(side), false))))
    }

    /// Adds a node to the chart, if it can be.
    pub fn insert(&mut self, chart: &mut Chart, place: DVec2, uv: DVec2) -> bool {
        let point = self.surface.point(uv);
        let is_added = point.is_finite() && chart.insert(place, self.all.len() as u32).is_some();
        if is_added {
            self.push(Node { uv, point });
        }
        is_added
    }

    pub fn push(&mut self, node: Node) {
        self.all.push(node);
        self.cells.extend(self.grid.map(|grid| grid.cell(node.uv)));
    }

    /// The first node with the same point.
    #[inline]
    pub fn welded(&self, node: u32) -> u32 {
        self.rim.get(node as usize).map_or(node, |rim| rim.1)
    }

    /// Whether two corners are one point, as next to a pole. Such a triangle is left out.
    #[inline]
    pub fn is_collapsed(&self, corners: [u32; 3]) -> bool {
        let [a, b, c] = corners.map(|node| self.welded(node));
        a == b || b == c || c == a
    }

    pub fn largest_gap(&self) -> f64 {
        self.rim.iter().map(|rim| rim.0).fold(0.0, f64::max)
    }

    pub fn judge(&self, nodes: [u32; 3], is_fixed: [bool; 3]) -> Verdict {
        if self.grid.is_none() || self.is_collapsed(nodes) {
            return Verdict::Keep(0.0);
        }
        let corners = nodes.map(|node| self.all[node as usize]);
        let reading = self.gauge.read(corners, is_fixed);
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
            Verdict::Split(reading.largest, middle(side))
        } else if reading.curable.0 > allowed {
            Verdict::Split(reading.largest, reading.curable.1)
        } else if let Some(side) = gap.and_then(|gap| self.side_to_unfold(&corners, is_fixed, gap))
        {
            Verdict::Split(reading.largest, middle(side))
        } else {
            Verdict::Keep(reading.largest)
        }
    }

    /// The longest free side of a triangle that stands across the surface or faces away from it, and is wide enough to
    /// show.
    fn side_to_unfold(&self, corners: &[Node; 3], is_fixed: [bool; 3], gap: f64) -> Option<usize> {
        const STEEPEST_COSINE: f64 = 0.3;
        let sides = [0, 1, 2].map(|side| corners[(side + 1) % 3].point - corners[side].point);
        let area = sides[0].cross(sides[1]);
        let (_, du, dv) = self.surface.d1(blend(corners, DVec3::splat(1.0 / 3.0)).uv);
        let normal = du.cross(dv);
        if area.dot(normal)
            >= STEEPEST_COSINE * (area.length_squared() * normal.length_squared()).sqrt()
        {
            return None;
        }
        let lengths = sides.map(DVec3::length);
        let width = area.length() / DVec3::from(lengths).max_element();
        let free = (0..3).filter(|&side| !is_fixed[side] && width > 0.02 * self.limit + 2.0 * gap);
        free.max_by(|&a, &b| lengths[a].total_cmp(&lengths[b]))
    }

    /// The free sides that would be in the mesh more than once when equal points are taken as one node, or that are
    /// `banned` because another face has them too.
    fn doubled_sides(&self, facets: &[Facet], banned: &FxHashSet<[u32; 2]>) -> Vec<(Facet, DVec3)> {
        let mut doubled = Vec::new();
        if !self.has_twins && banned.is_empty() {
            return doubled;
        }
        let mut seen = FxHashMap::<[u32; 2], (&Facet, usize)>::default();
        for facet in facets.iter().filter(|facet| !self.is_collapsed(facet.nodes)) {
            for side in 0..3 {
                let ends = [side, (side + 1) % 3].map(|corner| self.welded(facet.nodes[corner]));
                if ends[0].min(ends[1]) as usize >= self.rim.len() {
                    continue;
                }
                let other = seen.insert(ends, (facet, side));
                if other.is_some() || banned.contains(&ends) {
                    let both = other.into_iter().chain([(facet, side)]);
                    let free = both.filter(|(facet, side)| !facet.is_fixed[*side]);
                    doubled.extend(free.map(|(facet, side)| (*facet, middle(side))));
                }
            }
        }
        doubled
    }

    /// Gives the triangles, and the largest distance from the surface that was seen on them.
    pub fn refine(
        &mut self,
        chart: &mut Chart,
        banned: &FxHashSet<[u32; 2]>,
    ) -> (Vec<[u32; 3]>, f64) {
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
                    Some((nodes, distance)) if nodes == facet.nodes => Verdict::Keep(distance),
                    _ => self.judge(facet.nodes, facet.is_fixed),
                };
                let (Verdict::Keep(distance) | Verdict::Split(distance, _)) = verdict;
                largest = largest.max(distance);
                match verdict {
                    Verdict::Keep(_) => *known = Some((facet.nodes, distance)),
                    Verdict::Split(_, weights) => splits.push((distance, (*facet, weights))),
                }
            }
            // The worst go first, and often take their neighbours with them.
            splits.sort_by(|a, b| b.0.total_cmp(&a.0));
            let mut splits: Vec<_> = splits.into_iter().map(|split| split.1).collect();
            if splits.is_empty() {
                splits = self.doubled_sides(&facets, banned);
            }
            round += 1;
            if round > MAX_ROUNDS || self.all.len() > budget || !self.split(chart, &splits) {
                let triangles = facets.iter().map(|facet| facet.nodes);
                return (triangles.filter(|&nodes| !self.is_collapsed(nodes)).collect(), largest);
            }
            chart.classify();
        }
    }

    /// Says whether any node was added.
    fn split(&mut self, chart: &mut Chart, splits: &[(Facet, DVec3)]) -> bool {
        let count = self.all.len();
        for (facet, weights) in splits {
            if chart.has(facet) {
                let uv = blend(&facet.nodes.map(|node| self.all[node as usize]), *weights).uv;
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
