//! Faces: surface, triangulation and natural restriction.

use super::Builder;
use crate::geom::{Surface, Triangulation};
use crate::topo::{Error, Face, IntoId, IntoPlaced, Result};

impl Builder<'_> {
    /// Sets the face's surface and overwrites its tolerance. Pcurves on the old surface are not moved to the new one.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] for an invalid tolerance; a dead handle.
    #[doc(alias = "BRep_Builder::UpdateFace")]
    #[inline]
    pub fn set_surface(
        &mut self,
        face: &Face,
        surface: impl IntoPlaced<Surface>,
        tolerance: f64,
    ) -> Result<()> {
        let surface = surface.given(self)?;
        self.check_edit(face, tolerance)?;
        let surface = surface.store(self).relative_to(&face.location);
        let data = self.model.edit_face(face)?;
        (data.surface, data.tolerance) = (Some(surface), tolerance);
        Ok(())
    }

    /// Sets the face's mesh, whose nodes are placed by the face's own location alone. The edges' polygons stay.
    ///
    /// # Errors
    /// A dead handle.
    #[doc(alias = "BRep_Builder::UpdateFace")]
    pub fn set_triangulation(
        &mut self,
        face: &Face,
        triangulation: impl IntoId<Triangulation>,
    ) -> Result<()> {
        self.tshape(face)?;
        let triangulation = triangulation.given(self)?.store(self).id;
        self.model.edit_face(face).map(|data| data.triangulation = Some(triangulation))
    }

    /// Removes the face's mesh. The edges' polygons stay.
    ///
    /// # Errors
    /// [`Error::Missing`] if there is none; a dead handle.
    pub fn remove_triangulation(&mut self, face: &Face) -> Result<()> {
        self.face_data(face)?.triangulation.ok_or_else(|| Error::missing(face, "triangulation"))?;
        self.model.edit_face(face).map(|data| data.triangulation = None)
    }

    /// Sets the flag which says that the face's wires merely follow its surface's own bounds. Nothing is computed.
    ///
    /// # Errors
    /// A dead handle.
    #[doc(alias = "BRep_Builder::NaturalRestriction")]
    pub fn set_natural_restriction(&mut self, face: &Face, on: bool) -> Result<()> {
        self.model.edit_face(face).map(|data| data.natural_restriction = on)
    }
}
