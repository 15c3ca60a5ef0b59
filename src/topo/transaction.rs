//! Taking back what a failed operation has made.

use super::{AnyId, Model, ShapeKey};

/// Something that was put into a model.
#[derive(Clone, Copy)]
pub(super) enum Addition {
    Shape(ShapeKey),
    Geometry(AnyId),
}

impl Model {
    /// Runs an operation that only adds to the model, and frees all that it added if it fails. Transactions nest.
    pub(crate) fn transaction<T, E>(
        &mut self,
        operation: impl FnOnce(&mut Self) -> Result<T, E>,
    ) -> Result<T, E> {
        let is_outermost = self.journal.is_none();
        let start = self.journal.get_or_insert_default().len();
        let result = operation(self);
        let mut journal = self.journal.take().unwrap_or_default();
        if result.is_err() {
            for addition in journal.drain(start..).rev() {
                match addition {
                    Addition::Shape(key) => self.discard_tshape(key),
                    Addition::Geometry(id) => self.geometry.remove(id),
                }
            }
        }
        self.journal = (!is_outermost).then_some(journal);
        result
    }

    #[inline]
    pub(super) fn record(&mut self, addition: Addition) {
        if let Some(journal) = &mut self.journal {
            journal.push(addition);
        }
    }
}
