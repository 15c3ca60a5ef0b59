//! Removing meshes and unused pcurves in place.

use rustc_hash::FxHashSet;

use super::Builder;
use crate::topo::{Data, EdgeData, EdgeRep, FaceData, Result, Shape, ShapeKey};

impl Builder<'_> {
    /// Removes every mesh that exact geometry makes redundant: the triangulations of faces that have a surface, the
    /// polygons on those, and the 3D polygons of edges that have a curve or pcurve. Polygons on any other mesh stay;
    /// [`remove_polygons`](Self::remove_polygons) takes those too.
    ///
    /// # Errors
    /// A dead handle.
    #[doc(alias = "BRepTools::Clean")]
    pub fn remove_meshes(&mut self, root: &Shape) -> Result<()> {
        let keys = self.tshapes(root)?;
        let mut removed = FxHashSet::default();
        for &key in &keys {
            let tshape = &mut self.model.shapes[key];
            if let Data::Face(FaceData { surface: Some(_), triangulation, .. }) = &mut tshape.data
                && let Some(mesh) = triangulation.take()
            {
                removed.insert(mesh);
                tshape.flags = tshape.flags.edited();
            }
        }
        // A mesh-only face may share its mesh with a face that has a surface.
        for face in self.face_records(&keys) {
            face.triangulation.inspect(|mesh| _ = removed.remove(mesh));
        }
        self.remove_edge_reps(&keys, |edge, rep| match rep.triangulation() {
            Some(mesh) => removed.contains(&mesh.id),
            None => rep.is_polygon() && edge.range().is_some(),
        });
        Ok(())
    }

    /// Removes every polygon, in space or on whatever mesh, from the edges of `root` that have a curve or pcurve.
    ///
    /// # Errors
    /// A dead handle.
    #[doc(alias = "BRepTools::Clean")]
    pub fn remove_polygons(&mut self, root: &Shape) -> Result<()> {
        let keys = self.tshapes(root)?;
        self.remove_edge_reps(&keys, |edge, rep| rep.is_polygon() && edge.range().is_some());
        Ok(())
    }

    /// Removes the pcurves and continuities that name a surface which no face of `root` uses, at whatever location.
    ///
    /// # Errors
    /// A dead handle.
    #[doc(alias = "BRepTools::RemoveUnusedPCurves")]
    pub fn remove_unused_pcurves(&mut self, root: &Shape) -> Result<()> {
        let keys = self.tshapes(root)?;
        let used: FxHashSet<_> =
            self.face_records(&keys).filter_map(|face| Some(face.surface.as_ref()?.id)).collect();
        self.remove_edge_reps(&keys, |_, rep| {
            rep.surfaces().iter().any(|surface| !used.contains(&surface.id))
        });
        Ok(())
    }

    fn face_records(&self, keys: &[ShapeKey]) -> impl Iterator<Item = &FaceData> {
        keys.iter().filter_map(|&key| match &self.node(key).data {
            Data::Face(face) => Some(face),
            _ => None,
        })
    }

    fn remove_edge_reps(&mut self, keys: &[ShapeKey], goes: impl Fn(&EdgeData, &EdgeRep) -> bool) {
        for &key in keys {
            let tshape = &mut self.model.shapes[key];
            if let Data::Edge(edge) = &mut tshape.data
                && edge.reps.iter().any(|rep| goes(edge, rep))
            {
                edge.reps = edge.reps.iter().filter(|rep| !goes(edge, rep)).cloned().collect();
                tshape.flags = tshape.flags.edited();
            }
        }
    }
}
