//! Putting a wire's edges head to tail.

use glam::DVec2;
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::geom::FreeStarts;
use crate::topo::{Edge, Error, Face, Model, Result, Vertex, Wire};

/// One use of an edge: its start and end vertex, taken as forward, and its start and end in (u,v).
struct Coedge {
    edge: Edge,
    vertices: [Option<Vertex>; 2],
    uv: [DVec2; 2],
}

impl Model {
    /// The wire's forward and reversed edges in connected order, each starting where the one before it ends. A closed
    /// wire starts with its first stored edge. Give the wire's face to have (u,v) decide the way on where several edges
    /// meet, as at a seam.
    ///
    /// # Errors
    /// [`Error::BrokenChain`] if no order runs head to tail; a dead handle.
    #[doc(alias = "BRepTools_WireExplorer")]
    pub fn ordered_edges(&self, wire: &Wire, face: Option<&Face>) -> Result<Vec<Edge>> {
        let coedges = self.coedges(wire, face)?;
        let order = eulerian_path(&coedges);
        let joined = |pair: &[usize]| {
            let end = &coedges[pair[0]].vertices[1];
            end.is_some() && *end == coedges[pair[1]].vertices[0]
        };
        if order.len() < coedges.len() || !order.windows(2).all(joined) {
            return Err(Error::BrokenChain { shape: wire.clone().into() });
        }
        Ok(order.into_iter().map(|index| coedges[index].edge.clone()).collect())
    }

    fn coedges(&self, wire: &Wire, face: Option<&Face>) -> Result<Vec<Coedge>> {
        let has_surface = face
            .map(|face| self.face_data(face))
            .transpose()?
            .is_some_and(|data| data.surface.is_some());
        let wire = if wire.orientation.is_boundary() { wire.clone() } else { wire.forward() };
        let boundary = self.explore::<Edge>(&wire)?.filter(|edge| edge.orientation.is_boundary());
        let coedge = |edge: Edge| {
            let pcurve = face
                .filter(|_| has_surface)
                .map(|face| self.pcurve(&edge, face))
                .transpose()?
                .flatten();
            let mut uv = pcurve.map_or([DVec2::ZERO; 2], |pcurve| {
                [pcurve.range().first, pcurve.range().last].map(|t| pcurve.point(t))
            });
            if edge.is_reversed() {
                uv.reverse();
            }
            Ok(Coedge {
                vertices: self.ends(&edge)?.map(|end| end.as_ref().map(Vertex::forward)),
                uv,
                edge,
            })
        };
        boundary.map(coedge).collect()
    }
}

/// Hierholzer's algorithm, which splices in any loop that the walk passed by.
fn eulerian_path(coedges: &[Coedge]) -> Vec<usize> {
    let mut numbers = IndexSet::<&Vertex, FxBuildHasher>::default();
    let ends: Vec<[Option<usize>; 2]> = (coedges.iter())
        .map(|coedge| {
            coedge.vertices.each_ref().map(|end| Some(numbers.insert_full(end.as_ref()?).0))
        })
        .collect();
    // How many more edges leave each vertex than reach it.
    let mut surplus = vec![0_isize; numbers.len()];
    for [start, end] in &ends {
        start.iter().for_each(|&start| surplus[start] += 1);
        end.iter().for_each(|&end| surplus[end] -= 1);
    }
    let is_loose_start =
        |[start, _]: &[Option<usize>; 2]| start.is_none_or(|start| surplus[start] > 0);
    let first = ends.iter().position(is_loose_start).unwrap_or(0);
    let others = (0..ends.len()).filter(|&index| index != first);
    let mut starts = FreeStarts::new(others.filter_map(|index| Some((ends[index][0]?, index))));

    let mut trail = Vec::from_iter((!coedges.is_empty()).then_some(first));
    let mut path = Vec::with_capacity(coedges.len());
    while let Some(&current) = trail.last() {
        let gap = |next: usize| coedges[next].uv[0].distance_squared(coedges[current].uv[1]);
        let next = ends[current][1].and_then(|end| starts.take_nearest(end, gap));
        match next {
            Some(next) => trail.push(next),
            None => path.extend(trail.pop()),
        }
    }
    path.reverse();
    path
}
