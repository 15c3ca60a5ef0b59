//! Reading geometry off shapes, as OpenCASCADE's `BRep_Tool` does.

mod closed;
mod edge;
mod face;
mod vertex;
mod views;
mod wire_order;

pub use views::{EdgeCurve, Pcurve, PlacedRef};

use super::{Error, Model, Result, Shape};
use crate::geom::CONFUSION;

impl Model {
    /// The tolerance of a vertex, edge or face, which is never reported below 1e-7.
    ///
    /// # Errors
    /// [`Error::Missing`] for any other kind of shape; a dead handle.
    #[doc(alias = "BRep_Tool::Tolerance")]
    #[inline]
    pub fn tolerance(&self, shape: &Shape) -> Result<f64> {
        self.stored_tolerance(shape).map(|tolerance| tolerance.max(CONFUSION))
    }

    /// The tolerance of a vertex, edge or face exactly as it is stored.
    ///
    /// # Errors
    /// As [`tolerance`](Self::tolerance).
    #[inline]
    pub fn stored_tolerance(&self, shape: &Shape) -> Result<f64> {
        let stored = self.tshape(shape)?.data.tolerance();
        stored.ok_or_else(|| Error::no_tolerance(shape))
    }
}
