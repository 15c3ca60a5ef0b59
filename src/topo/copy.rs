//! Deep copies, within a model or from another.

use rustc_hash::FxHashMap;

use super::id::GeometryKey;
use super::tshape::GeometryVisitor;
use super::{AnyId, Flag, Geometry, Id, Location, Model, Result, Shape, ShapeKey};

/// Which new TShape stands for each old one.
pub(crate) struct Copies(FxHashMap<ShapeKey, Shape>);

impl Copies {
    /// The copy of a sub-shape of what was copied, used in the same way.
    pub fn of(&self, old: &Shape) -> Shape {
        self.0[&old.key].with(old.location.clone(), old.orientation)
    }
}

struct GeometryCopier<'a> {
    target: &'a mut Model,
    source: Option<&'a Model>,
    copies: FxHashMap<AnyId, GeometryKey>,
}

impl GeometryVisitor for GeometryCopier<'_> {
    fn visit<T: Geometry>(&mut self, id: &mut Id<T>, _: Option<&mut Location>) {
        let key = *self.copies.entry(id.erased()).or_insert_with(|| {
            let geometry = self.source.unwrap_or(self.target).stored(*id).clone();
            self.target.insert(geometry).key
        });
        *id = Id::new(key, self.target.id);
    }
}

impl Model {
    /// Copies every TShape and all geometry under `root`, which is in `source` or else in this model. Sharing,
    /// locations and flags are kept, except that the copy of the root is free.
    pub(crate) fn deep_copy(&mut self, source: Option<&Model>, root: &Shape) -> Result<Copies> {
        let keys = source.unwrap_or(self).tshapes(root)?;
        let mut copies = Copies(FxHashMap::default());
        let mut copier = GeometryCopier { target: self, source, copies: FxHashMap::default() };
        for key in keys {
            let mut tshape = source.unwrap_or(copier.target).node(key).clone();
            tshape.data.visit_geometry(&mut copier);
            tshape.children.iter_mut().for_each(|child| *child = copies.of(child));
            if key == root.key {
                tshape.flags = tshape.flags.with(Flag::Free, true);
            }
            copies.0.insert(key, copier.target.insert_tshape(tshape)?);
        }
        Ok(copies)
    }
}
