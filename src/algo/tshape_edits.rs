//! Changes to TShapes that apply alike in all their instances.

use rustc_hash::FxHashMap;

use crate::geom::CONFUSION;
use crate::topo::{Data, Inventory, Model, ShapeKey, Shapes, Substitutions};

#[derive(Default)]
pub(crate) struct TShapeEdits {
    pub data: FxHashMap<ShapeKey, Data>,
    /// What stands for the forward, unplaced shape. It goes before any data.
    pub replacements: FxHashMap<ShapeKey, Shapes>,
}

impl TShapeEdits {
    /// The TShape's data as it is to be.
    pub fn data_mut(&mut self, model: &Model, key: ShapeKey) -> &mut Data {
        self.data.entry(key).or_insert_with(|| model.node(key).data.clone())
    }

    pub fn tolerance(&self, model: &Model, key: ShapeKey) -> f64 {
        let data = self.data.get(&key).unwrap_or(&model.node(key).data);
        data.tolerance().map_or(CONFUSION, |tolerance| tolerance.max(CONFUSION))
    }

    pub fn set_tolerance(&mut self, model: &Model, key: ShapeKey, tolerance: f64) {
        if let Some(stored) = self.data_mut(model, key).tolerance_mut() {
            *stored = tolerance;
        }
    }

    /// Raises the tolerance of a vertex, edge or face to at least this, and says whether it fell short.
    pub fn raise(&mut self, model: &Model, key: ShapeKey, least: f64) -> bool {
        let falls_short = self.tolerance(model, key) < least;
        if falls_short {
            self.set_tolerance(model, key, least);
        }
        falls_short
    }

    /// Raises the tolerances of an edge's vertices to one that the edge is to have, and says whether that is larger
    /// than its own.
    pub fn raise_vertices(&mut self, model: &Model, edge: ShapeKey, tolerance: f64) -> bool {
        let grows = self.tolerance(model, edge) < tolerance;
        for vertex in model.node(edge).children.iter().filter(|_| grows) {
            self.raise(model, vertex.key(), tolerance);
        }
        grows
    }

    pub fn substitutions(&self, model: &Model, inventory: &Inventory) -> Substitutions {
        let mut substitutions = Substitutions::default();
        for shape in inventory.shapes() {
            let (key, location) = (shape.key(), shape.location());
            if let Some(new) = self.replacements.get(&key) {
                substitutions.replace(&shape.forward(), new.iter().map(|new| new.moved(location)));
            } else if let Some(data) =
                self.data.get(&key).filter(|&data| *data != model.node(key).data)
            {
                substitutions.set_data(shape, data.clone());
            }
        }
        substitutions
    }
}
