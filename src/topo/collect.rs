//! Explicit garbage collection.

use rustc_hash::FxHashSet;

use super::tshape::GeometryVisitor;
use super::{AnyId, Geometry, Id, KeySet, Location, Model, Result, Shape};

#[derive(Default)]
struct UsedGeometry(FxHashSet<AnyId>);

impl GeometryVisitor for UsedGeometry {
    fn visit<T: Geometry>(&mut self, id: &mut Id<T>, _: Option<&mut Location>) {
        self.0.insert(id.erased());
    }
}

impl Model {
    /// Frees every TShape and all geometry that `roots` do not reach, and returns how many TShapes went.
    /// Handles to what was freed give [`Error::Collected`](super::Error::Collected) from then on.
    ///
    /// ```
    /// use brepwright::{make, topo::Model};
    ///
    /// let mut model = Model::new();
    /// let can = make::cylinder(&mut model, 10.0, 20.0)?;
    /// let ball = make::sphere(&mut model, 1.0)?;
    /// model.collect_garbage([&can])?;
    /// assert!(model.contains(&can) && !model.contains(&ball));
    /// # Ok::<(), brepwright::Error>(())
    /// ```
    ///
    /// # Errors
    /// A dead handle among the roots.
    pub fn collect_garbage(
        &mut self,
        roots: impl IntoIterator<Item = impl AsRef<Shape>>,
    ) -> Result<usize> {
        let mut alive = KeySet::default();
        for root in roots {
            self.visit_tshapes(root.as_ref(), &mut alive, |_| {})?;
        }
        let before = self.shapes.len();
        self.shapes.retain(|key, _| alive.contains(key));

        let mut used = UsedGeometry::default();
        self.shapes.values_mut().for_each(|tshape| tshape.data.visit_geometry(&mut used));
        self.geometry.retain(|id| used.0.contains(&id));
        Ok(before - self.shapes.len())
    }
}
