//! The loose ends of some edges, and which of them face each other across a gap.

use glam::DVec3;
use rstar::RTree;
use rstar::primitives::GeomWithData;

use super::EdgeGeometry;
use crate::geom::is_infinite;
use crate::topo::{Edge, Model, Result, Shape, ShapeMap, Vertex};

/// How many of the ends that are nearest to one are compared with it. More would take quadratic time.
const MOST_RIVALS: usize = 16;

/// Ends at one point all have the same rivals, so those that are left are paired again, this often at most.
const MOST_ROUNDS: usize = 16;

/// The vertices that a shape's edges use an odd number of times.
pub(crate) struct LooseEnds(Vec<LooseEnd>);

struct LooseEnd {
    vertex: Vertex,
    edge: Edge,
    point: DVec3,
    tolerance: f64,
}

/// Two loose ends that belong together.
pub(crate) struct Gap {
    pub vertices: [Vertex; 2],
    pub width: f64,
    /// The sum of their tolerances.
    pub covered: f64,
}

impl LooseEnds {
    pub fn of(model: &Model, shape: &Shape) -> Result<Self> {
        let mut uses = ShapeMap::<Option<Edge>>::default();
        for edge in model.explore::<Edge>(shape)?.filter(|edge| edge.orientation().is_boundary()) {
            for vertex in model.ends(&edge)?.into_iter().flatten() {
                let odd = uses.entry(&vertex);
                *odd = odd.is_none().then(|| edge.clone());
            }
        }
        let odd = uses.into_iter().filter_map(|(vertex, edge)| Some((vertex, edge?)));
        let ends = odd.map(|(vertex, edge)| {
            let vertex: Vertex = vertex.cast()?;
            let (point, tolerance) = (model.point(&vertex)?, model.tolerance(&vertex)?);
            Ok(LooseEnd { vertex, edge, point, tolerance })
        });
        ends.collect::<Result<_>>().map(Self)
    }

    pub fn vertices(&self) -> impl Iterator<Item = &Vertex> {
        self.0.iter().map(|end| &end.vertex)
    }

    /// Pairs off the ends that are within `limit` or their tolerances of each other, the nearest first.
    pub fn gaps(&self, model: &Model, limit: f64) -> Result<Vec<Gap>> {
        let mut ends = Vec::from_iter(
            self.0.iter().filter(|end| end.point.is_finite() && !is_infinite(end.point.length())),
        );
        let mut gaps = Vec::new();
        for _ in 0..MOST_ROUNDS {
            let before = gaps.len();
            ends = Self::pair_off(model, &ends, limit, &mut gaps)?;
            if gaps.len() == before {
                break;
            }
        }
        Ok(gaps)
    }

    /// Adds the gaps among each end's nearest rivals, and gives the ends that are left.
    fn pair_off<'e>(
        model: &Model,
        ends: &[&'e LooseEnd],
        limit: f64,
        gaps: &mut Vec<Gap>,
    ) -> Result<Vec<&'e LooseEnd>> {
        let points =
            ends.iter().zip(0..).map(|(end, index)| GeomWithData::new(end.point.to_array(), index));
        let (tree, mut candidates) = (RTree::bulk_load(points.collect()), Vec::new());
        for (index, end) in ends.iter().enumerate() {
            let nearest = tree.nearest_neighbor_iter(end.point.to_array()).take(MOST_RIVALS);
            for other in nearest.map(|found| found.data).filter(|&other| other != index) {
                let (width, covered) =
                    (end.point.distance(ends[other].point), end.tolerance + ends[other].tolerance);
                if width <= limit.max(covered) && !end.is_length_from(model, ends[other])? {
                    candidates.push((width, covered, [index.min(other), index.max(other)]));
                }
            }
        }
        candidates.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.2.cmp(&b.2)));
        let mut is_taken = vec![false; ends.len()];
        for (width, covered, pair) in candidates {
            if pair.iter().all(|&end| !is_taken[end]) {
                pair.iter().for_each(|&end| is_taken[end] = true);
                gaps.push(Gap {
                    vertices: pair.map(|end| ends[end].vertex.clone()),
                    width,
                    covered,
                });
            }
        }
        Ok(ends
            .iter()
            .zip(is_taken)
            .filter(|(_, is_taken)| !is_taken)
            .map(|(end, _)| *end)
            .collect())
    }
}

impl LooseEnd {
    /// Whether the two are the ends of one short edge, which are no gap.
    fn is_length_from(&self, model: &Model, other: &Self) -> Result<bool> {
        if self.edge != other.edge {
            return Ok(false);
        }
        let Some(geometry) = EdgeGeometry::of(model, &self.edge)? else { return Ok(true) };
        let middle = geometry.point(model.range(&self.edge)?.at(0.5));
        Ok(middle.distance(self.point) <= self.point.distance(other.point))
    }
}
