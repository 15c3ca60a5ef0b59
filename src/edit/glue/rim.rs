//! The edges that bound a face in space, ready to be searched.

use glam::DVec3;

use crate::algo::Incidence;
use crate::edit::Result;
use crate::edit::free_edge::{fractions, nearest, steps};
use crate::geom::BoxTree;
use crate::geom::bounds::Bounds;
use crate::topo::{Edge, EdgeCurve, Face, Model};

/// A face's forward edges, without seams and degenerated ones.
pub(super) struct Rim<'m> {
    pub edges: Vec<(Edge, EdgeCurve<'m>)>,
    tree: BoxTree<usize>,
}

impl<'m> Rim<'m> {
    pub fn of(model: &'m Model, face: &Face) -> Result<Self> {
        let mut edges = Vec::new();
        for (edge, _) in Incidence::of(model, std::slice::from_ref(face))?.free() {
            let curve = model.curve(edge)?.filter(|curve| curve.range().is_bounded());
            edges.extend(curve.map(|curve| (edge.clone(), curve)));
        }
        let tree = BoxTree::new((0..edges.len()).collect(), |&index| loose_bounds(&edges[index].1));
        Ok(Self { edges, tree })
    }

    /// The edge that is nearest to a point, if one is within reach, and its parameter there.
    pub fn nearest(&self, point: DVec3, reach: f64) -> Option<(&(Edge, EdgeCurve<'m>), f64)> {
        let feet = self
            .tree
            .near(point, reach)
            .map(|&index| (nearest(&self.edges[index].1, point), index));
        let ((t, distance), index) =
            feet.min_by(|a, b| a.0.1.total_cmp(&b.0.1).then(a.1.cmp(&b.1)))?;
        (distance <= reach).then(|| (&self.edges[index], t))
    }

    /// Points inside the edges, at least so many in each.
    pub fn points(&self, at_least: usize) -> impl Iterator<Item = DVec3> {
        self.edges.iter().flat_map(move |(_, curve)| {
            let count = steps(curve).max(at_least) + 1;
            fractions(count).take(count).skip(1).map(|at| curve.point(curve.range().at(at)))
        })
    }
}

/// The box around a curve's chords, with room for it to bulge by half of one.
fn loose_bounds(curve: &EdgeCurve<'_>) -> Bounds {
    let points = Vec::from_iter(curve.range().steps(2 * steps(curve)).map(|t| curve.point(t)));
    let longest = points.windows(2).map(|ends| ends[0].distance(ends[1])).fold(0.0, f64::max);
    Bounds::around(points).padded(if curve.stored_geometry().is_straight() {
        0.0
    } else {
        longest / 2.0
    })
}
