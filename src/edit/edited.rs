//! The result of an edit.

use super::Result;
use crate::topo::{History, Images, Inventory, Model, Shape};

/// A new shape, and what became of each sub-shape of the old one.
#[derive(Clone, Debug)]
#[must_use = "an edit leaves its input as it was and returns the new shape"]
pub struct Edited {
    pub(super) shape: Shape,
    pub(super) history: History,
}

impl Edited {
    pub(crate) fn new(
        model: &Model,
        input: Inventory,
        (shape, images): (Shape, Images),
    ) -> Result<Self> {
        Ok(Self { history: History::between(model, input, &shape, images)?, shape })
    }

    /// The result. Its kind may differ from the input's: it is a compound where that fell into pieces, and an empty one
    /// where nothing is left.
    pub fn shape(&self) -> &Shape {
        &self.shape
    }

    /// Leads from the input's sub-shapes to the result's.
    pub fn history(&self) -> &History {
        &self.history
    }

    /// The result, without the history.
    pub fn into_shape(self) -> Shape {
        self.shape
    }

    /// This edit followed by `later`, which was applied to this one's result.
    pub fn then(&self, later: &Edited) -> Edited {
        Edited { shape: later.shape.clone(), history: self.history.then(&later.history) }
    }
}
