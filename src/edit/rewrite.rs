//! Changing the data of TShapes, alike in all their instances.

use rustc_hash::FxHashMap;

use super::Result;
use crate::topo::{Data, Images, Inventory, Model, Shape, ShapeKey, Substitutions};

/// Rebuilds the inventory's root with the data that `rewrite` gives each TShape; `None` leaves one as it is.
pub(super) fn rewrite_data(
    model: &mut Model,
    inventory: &mut Inventory,
    mut rewrite: impl FnMut(ShapeKey, &Data) -> Option<Data>,
) -> Result<(Shape, Images)> {
    let (mut rewritten, mut substitutions) = (FxHashMap::default(), Substitutions::default());
    for shape in inventory.shapes() {
        let old = &model.node(shape.key()).data;
        let new = rewritten
            .entry(shape.key())
            .or_insert_with(|| rewrite(shape.key(), old).filter(|new| new != old));
        if let Some(new) = new {
            substitutions.set_data(shape, new.clone());
        }
    }
    Ok(model.rebuild(inventory, substitutions)?)
}
