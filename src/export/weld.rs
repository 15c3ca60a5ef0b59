//! Giving the faces around an edge or vertex the very same points.
//!
//! Each face's mesh is stored in its own frame, so placing them leaves differences in the last digits, which can round
//! to different 32-bit floats and open a crack.

use std::ops::Range;

use glam::DVec3;
use rustc_hash::FxHashMap;

use super::Result;
use crate::topo::{Edge, Face, Model, Vertex};

/// How far rounding alone can move a point that is placed, as a share of its largest coordinate.
const PLACING_ERROR: f64 = 1e-12;

/// Remembers where the first face put each shared point.
#[derive(Default)]
pub(super) struct Welder {
    vertices: FxHashMap<Vertex, DVec3>,
    edges: FxHashMap<Edge, Range<usize>>,
    edge_points: Vec<DVec3>,
}

impl Welder {
    /// Moves the boundary nodes of a face's placed mesh to where earlier faces have them.
    pub fn weld(&mut self, model: &Model, face: &Face, points: &mut [DVec3]) -> Result<()> {
        for edge in model.explore::<Edge>(face)? {
            let Some(polygon) = model.polygon_on_triangulation(&edge, face)? else { continue };
            let (edge, path) = (edge.forward(), model.stored(polygon).nodes());
            if path.is_empty() || path.iter().any(|&node| node as usize >= points.len()) {
                continue;
            }
            let scale = edge.location().transform().scale().abs().max(1.0);
            let ends = [&path[..1], &path[path.len() - 1..]];
            let nodes_at_ends = if model.is_degenerated(&edge)? { [path; 2] } else { ends };
            for (vertex, nodes) in model.ends(&edge)?.into_iter().zip(nodes_at_ends) {
                let Some(vertex) = vertex else { continue };
                let tolerance = scale * model.tolerance(&vertex)?;
                let at = self.vertices.entry(vertex.forward()).or_insert(points[nodes[0] as usize]);
                nodes.iter().for_each(|&node| snap(&mut points[node as usize], *at, tolerance));
            }
            let tolerance = scale * model.tolerance(&edge)?;
            self.weld_inner_nodes(edge, path, tolerance, points);
        }
        Ok(())
    }

    fn weld_inner_nodes(&mut self, edge: Edge, path: &[u32], tolerance: f64, points: &mut [DVec3]) {
        let [_, inner @ .., _] = path else { return };
        if inner.is_empty() {
            return;
        }
        let known = self.edges.entry(edge).or_insert_with(|| {
            let start = self.edge_points.len();
            self.edge_points.extend(inner.iter().map(|&node| points[node as usize]));
            start..self.edge_points.len()
        });
        for (&node, &at) in inner.iter().zip(&self.edge_points[known.clone()]) {
            snap(&mut points[node as usize], at, tolerance);
        }
    }
}

/// Points that are far apart come from meshes that do not belong together, and stay where they are.
fn snap(point: &mut DVec3, to: DVec3, tolerance: f64) {
    if point.distance(to) <= 2.0 * tolerance + PLACING_ERROR * to.abs().max_element() {
        *point = to;
    }
}
