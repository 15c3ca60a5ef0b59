//! The loose ends of some edges, and which of them face each other across a gap.

use glam::DVec3;

use super::EdgeGeometry;
use crate::geom::Boxes;
use crate::topo::{Edge, Model, Result, Shape, ShapeMap, Vertex};

/// How many of the later ends near one are compared with it. More would take quadratic time.
const MOST_RIVALS: usize = 64;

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
        let ends = Vec::from_iter(self.0.iter().filter(|end| end.point.is_finite()));
        let around = |end: &LooseEnd| {
            [-1.0, 1.0].map(|side| (end.point + side * (limit / 2.0 + end.tolerance)).into())
        };
        let boxes = Boxes::<3>::new(ends.iter().map(|end| around(end)));
        let (mut near, mut candidates) = (Vec::new(), Vec::new());
        for (index, end) in ends.iter().enumerate() {
            boxes.search(around(end), index + 1, &mut near);
            let width = |&other: &usize| end.point.distance(ends[other].point);
            near.sort_by(|a, b| width(a).total_cmp(&width(b)));
            for other in near.iter().take(MOST_RIVALS) {
                let (width, covered) = (width(other), end.tolerance + ends[*other].tolerance);
                if width <= limit.max(covered) && !end.is_length_from(model, ends[*other])? {
                    candidates.push((width, covered, [index, *other]));
                }
            }
        }
        candidates.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (mut is_taken, mut gaps) = (vec![false; ends.len()], Vec::new());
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
        Ok(gaps)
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
