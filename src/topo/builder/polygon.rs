//! The polygons of an edge.

use super::Builder;
use crate::geom::{Polygon3d, PolygonOnTriangulation, Triangulation};
use crate::topo::{Edge, EdgeRep, Error, IntoId, IntoPlaced, Result, ToPlaced};

fn is_polygon_3d(rep: &EdgeRep) -> bool {
    matches!(rep, EdgeRep::Polygon3d { .. })
}

impl Builder<'_> {
    /// Gives the edge a 3D polygon, in place of any that it has.
    ///
    /// # Errors
    /// A dead handle.
    #[doc(alias = "BRep_Builder::UpdateEdge")]
    pub fn set_polygon_3d(
        &mut self,
        edge: &Edge,
        polygon: impl IntoPlaced<Polygon3d>,
    ) -> Result<()> {
        self.tshape(edge)?;
        let polygon = polygon.given(self)?.store(self).relative_to(&edge.location);
        let new = EdgeRep::Polygon3d { polygon };
        let data = self.model.edit_edge(edge)?;
        match data.reps.iter_mut().find(|rep| is_polygon_3d(rep)) {
            Some(old) => *old = new,
            None => data.push_rep(new),
        }
        Ok(())
    }

    /// Removes the edge's 3D polygon.
    ///
    /// # Errors
    /// [`Error::Missing`] if there is none; a dead handle.
    pub fn remove_polygon_3d(&mut self, edge: &Edge) -> Result<()> {
        self.remove_reps(edge, is_polygon_3d, "3D polygon")
    }

    /// Gives the edge a polygon through the nodes of a mesh, in place of any that it has on that mesh at that location.
    ///
    /// # Errors
    /// [`Error::Missing`] for a face without a triangulation; a dead handle.
    #[doc(alias = "BRep_Builder::UpdateEdge")]
    pub fn set_polygon_on_triangulation(
        &mut self,
        edge: &Edge,
        triangulation: impl ToPlaced<Triangulation>,
        polygon: impl IntoId<PolygonOnTriangulation>,
    ) -> Result<()> {
        let triangulation = triangulation.resolve(self)?.relative_to(&edge.location);
        self.tshape(edge)?;
        let polygon = polygon.given(self)?.store(self).id;
        self.put_polygons(edge, EdgeRep::PolygonOnTriangulation { polygon, triangulation })
    }

    /// As [`set_polygon_on_triangulation`](Self::set_polygon_on_triangulation), for the two sides of a seam.
    ///
    /// # Errors
    /// [`Error::Missing`] for a face without a triangulation; a dead handle.
    #[doc(alias = "BRep_Builder::UpdateEdge")]
    pub fn set_seam_polygons(
        &mut self,
        edge: &Edge,
        triangulation: impl ToPlaced<Triangulation>,
        forward: impl IntoId<PolygonOnTriangulation>,
        reversed: impl IntoId<PolygonOnTriangulation>,
    ) -> Result<()> {
        let triangulation = triangulation.resolve(self)?.relative_to(&edge.location);
        self.tshape(edge)?;
        let (forward, reversed) = (forward.given(self)?, reversed.given(self)?);
        let (forward, reversed) = (forward.store(self).id, reversed.store(self).id);
        self.put_polygons(edge, EdgeRep::SeamPolygons { forward, reversed, triangulation })
    }

    /// Removes the edge's polygon, or both of a seam's, on a mesh.
    ///
    /// # Errors
    /// [`Error::Missing`] if there is none; a dead handle.
    pub fn remove_polygon_on_triangulation(
        &mut self,
        edge: &Edge,
        triangulation: impl ToPlaced<Triangulation>,
    ) -> Result<()> {
        let key = triangulation.resolve(self)?.relative_to(&edge.location);
        let what = "polygon on that triangulation at that location";
        self.remove_reps(edge, |rep| rep.triangulation() == Some(&key), what)
    }

    fn put_polygons(&mut self, edge: &Edge, new: EdgeRep) -> Result<()> {
        let data = self.model.edit_edge(edge)?;
        data.reps.retain(|old| old.triangulation() != new.triangulation());
        data.push_rep(new);
        Ok(())
    }

    fn remove_reps(
        &mut self,
        edge: &Edge,
        which: impl Fn(&EdgeRep) -> bool,
        what: &'static str,
    ) -> Result<()> {
        if !self.edge_data(edge)?.reps.iter().any(&which) {
            return Err(Error::missing(edge, what));
        }
        self.model.edit_edge(edge)?.reps.retain(|rep| !which(rep));
        Ok(())
    }
}
