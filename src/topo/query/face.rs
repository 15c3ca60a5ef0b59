//! Queries on faces.

use glam::{DVec2, DVec3};

use super::{Pcurve, PlacedRef};
use crate::geom::{Surface, Triangulation, uv_bounds};
use crate::topo::{Edge, Face, Model, Result, Shape, Wire};

impl Model {
    /// The face's surface; `None` for a face that has only a mesh.
    ///
    /// # Errors
    /// A dead handle.
    #[doc(alias = "BRep_Tool::Surface")]
    #[inline]
    pub fn surface(&self, face: &Face) -> Result<Option<PlacedRef<'_, Surface>>> {
        Ok(self
            .face_data(face)?
            .surface
            .as_ref()
            .map(|surface| PlacedRef::new(self, surface.moved(&face.location))))
    }

    /// The face's mesh, if it has one. Its triangles wind as the surface does, so flip them for a reversed face.
    ///
    /// # Errors
    /// A dead handle.
    #[doc(alias = "BRep_Tool::Triangulation")]
    #[inline]
    pub fn triangulation(&self, face: &Face) -> Result<Option<PlacedRef<'_, Triangulation>>> {
        Ok(self
            .face_data(face)?
            .triangulation
            .map(|mesh| PlacedRef::new(self, mesh.at(&face.location))))
    }

    /// The unit normal of the face as it is placed and oriented, or `None` where there is no surface or it has no
    /// normal.
    ///
    /// # Errors
    /// A dead handle.
    pub fn normal(&self, face: &Face, uv: DVec2) -> Result<Option<DVec3>> {
        Ok(self.surface(face)?.and_then(|surface| {
            // The cross product of two mirrored vectors is the opposite of the mirrored cross product.
            let flipped = face.is_reversed() != surface.location().transform().is_mirror();
            let normal =
                surface.location().vector(surface.stored_geometry().normal(uv)?).try_normalize()?;
            Some(if flipped { -normal } else { normal })
        }))
    }

    /// Whether the face is flagged as being bounded by its surface's own bounds.
    ///
    /// # Errors
    /// A dead handle.
    #[doc(alias = "BRep_Tool::NaturalRestriction")]
    pub fn has_natural_restriction(&self, face: &Face) -> Result<bool> {
        Ok(self.face_data(face)?.natural_restriction)
    }

    /// The wire whose (u,v) bounding box holds those of the others; `None` for a face without wires.
    ///
    /// # Errors
    /// [`Error::Missing`](crate::topo::Error::Missing) for a face with several wires and no surface; a dead handle.
    #[doc(alias = "BRepTools::OuterWire")]
    pub fn outer_wire(&self, face: &Face) -> Result<Option<Wire>> {
        let mut wires: Vec<Wire> = self.explore(face)?.collect();
        if wires.len() < 2 {
            return Ok(wires.pop());
        }
        let mut largest = (f64::NEG_INFINITY, 0);
        for (index, wire) in wires.iter().enumerate() {
            let size = self.uv_extent(wire, face)?.element_sum();
            if size > largest.0 {
                largest = (size, index);
            }
        }
        Ok(Some(wires.swap_remove(largest.1)))
    }

    fn uv_extent(&self, wire: &Shape, face: &Face) -> Result<DVec2> {
        const STEPS_PER_CURVE: usize = 64;
        let pcurves = self.explore::<Edge>(wire)?.map(|edge| self.pcurve(&edge, face));
        let pcurves = pcurves.collect::<Result<Vec<_>>>()?;
        let [low, high] = Pcurve::sampled_bounds(pcurves.iter().flatten(), |_| STEPS_PER_CURVE);
        Ok(high - low)
    }
}

impl Pcurve<'_> {
    /// The (u,v) box of some pcurves, from so many equal steps along each that is not straight.
    pub(crate) fn sampled_bounds<'a>(
        pcurves: impl Iterator<Item = &'a Self>,
        steps: impl Fn(&Self) -> usize,
    ) -> [DVec2; 2]
    where
        Self: 'a,
    {
        uv_bounds(pcurves.flat_map(|pcurve| {
            let steps = if pcurve.is_straight() { 1 } else { steps(pcurve) };
            pcurve.range().steps(steps).map(|t| pcurve.point(t))
        }))
    }
}
