//! Raising tolerances and merging vertices, without touching the shapes that are given.

use super::rough_size;
use crate::geom::CONFUSION;
use crate::geom::bounds::Bounds;
use crate::topo::{
    ChildList, Data, Kind, Model, Result, Shape, ShapeMap, Substitutions, Vertex, VertexData,
    VertexRep,
};

/// The widest gap that is taken for an inaccuracy of this shape, unless the user says otherwise.
pub(crate) fn default_max_tolerance(model: &Model, shape: &Shape) -> f64 {
    const SHARE_OF_DIAGONAL: f64 = 1e-3;
    (SHARE_OF_DIAGONAL * rough_size(model, shape)).max(CONFUSION)
}

/// The tolerances that placed faces, edges and vertices must reach.
#[derive(Default)]
pub(crate) struct LeastTolerances(ShapeMap<f64>);

impl LeastTolerances {
    /// Asks for this tolerance on the shape and all that it holds, so that a vertex covers its edges and an edge its
    /// faces.
    pub fn require(&mut self, model: &Model, shape: &Shape, tolerance: f64) -> Result<()> {
        let mut walk = model.walk(shape)?;
        while let Some(part) = walk.next() {
            let least = self.0.entry(&part);
            *least = least.max(tolerance);
            walk.descend(part);
        }
        Ok(())
    }

    /// Raises each tolerance that falls short, on top of any data that the substitutions give the shape already.
    pub fn raise(&self, model: &Model, substitutions: &mut Substitutions) {
        for (shape, &least) in self.0.shapes().iter().zip(self.0.values()) {
            let mut data =
                substitutions.data(shape).unwrap_or(&model.node(shape.key()).data).clone();
            if let Some(tolerance) = data.tolerance_mut().filter(|stored| **stored < least) {
                *tolerance = least;
                substitutions.set_data(shape, data);
            }
        }
    }
}

/// A new vertex at the centre of the cluster's box, with the parameters of all its vertices and a tolerance that holds
/// all that they held.
pub(crate) fn merged_vertex(
    model: &mut Model,
    cluster: &[Vertex],
    least_tolerance: f64,
) -> Result<Vertex> {
    let mut bounds = Bounds::EMPTY;
    for vertex in cluster {
        bounds.add(model.point(vertex)?);
    }
    let (point, mut tolerance, mut reps) = (bounds.centre(), least_tolerance, Vec::new());
    for vertex in cluster {
        tolerance = tolerance.max(model.point(vertex)?.distance(point) + model.tolerance(vertex)?);
        let Data::Vertex(data) = model.unplaced_data(vertex)? else { continue };
        for rep in data.reps {
            if !reps.iter().any(|kept: &VertexRep| kept.has_same_key(&rep)) {
                reps.push(rep);
            }
        }
    }
    let data = Data::Vertex(VertexData { tolerance, point, reps: reps.into() });
    model.assemble_new(Kind::Vertex, data, ChildList::new())?.cast()
}
