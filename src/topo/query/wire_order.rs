//! Putting a wire's edges head to tail.

use glam::DVec2;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::topo::{Edge, Error, Face, Model, Result, Vertex, Wire};

/// One use of an edge: its start and end vertex, taken as forward, and its start and end in (u,v).
struct Step {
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
        let steps = self.steps(wire, face)?;
        let order = eulerian_path(&steps);
        let joined = |pair: &[usize]| {
            let end = &steps[pair[0]].vertices[1];
            end.is_some() && *end == steps[pair[1]].vertices[0]
        };
        if order.len() < steps.len() || !order.windows(2).all(joined) {
            return Err(Error::BrokenChain { shape: wire.clone().into() });
        }
        Ok(order.into_iter().map(|index| steps[index].edge.clone()).collect())
    }

    fn steps(&self, wire: &Wire, face: Option<&Face>) -> Result<Vec<Step>> {
        let has_surface = face
            .map(|face| self.face_data(face))
            .transpose()?
            .is_some_and(|data| data.surface.is_some());
        let wire = if wire.orientation.is_boundary() { wire.clone() } else { wire.forward() };
        let boundary = self.explore::<Edge>(&wire)?.filter(|edge| edge.orientation.is_boundary());
        let step = |edge: Edge| {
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
            Ok(Step {
                vertices: self.ends(&edge)?.map(|end| end.as_ref().map(Vertex::forward)),
                uv,
                edge,
            })
        };
        boundary.map(step).collect()
    }
}

/// Hierholzer's algorithm, which splices in any loop that the walk passed by.
fn eulerian_path(steps: &[Step]) -> Vec<usize> {
    let mut leaving = FxHashMap::<&Vertex, SmallVec<[usize; 2]>>::default();
    let mut arrivals = FxHashMap::<&Vertex, usize>::default();
    for (index, Step { vertices: [start, end], .. }) in steps.iter().enumerate() {
        start.iter().for_each(|start| leaving.entry(start).or_default().push(index));
        end.iter().for_each(|end| *arrivals.entry(end).or_default() += 1);
    }
    let is_loose_start = |step: &Step| {
        step.vertices[0]
            .as_ref()
            .is_none_or(|start| leaving[start].len() > arrivals.get(start).copied().unwrap_or(0))
    };
    let first = steps.iter().position(is_loose_start).unwrap_or(0);
    let Some(first_step) = steps.get(first) else { return Vec::new() };
    if let Some(ways) = first_step.vertices[0].as_ref().and_then(|start| leaving.get_mut(start)) {
        ways.retain(|index| *index != first);
    }

    let (mut trail, mut path) = (vec![first], Vec::with_capacity(steps.len()));
    while let Some(&current) = trail.last() {
        let Step { vertices: [_, end], uv: [_, here], .. } = &steps[current];
        let next = end.as_ref().and_then(|end| leaving.get_mut(end)).and_then(|ways| {
            let gap = |way: &usize| steps[ways[*way]].uv[0].distance_squared(*here);
            let nearest = (0..ways.len()).min_by(|a, b| gap(a).total_cmp(&gap(b)))?;
            Some(ways.remove(nearest))
        });
        match next {
            Some(next) => trail.push(next),
            None => path.extend(trail.pop()),
        }
    }
    path.reverse();
    path
}
