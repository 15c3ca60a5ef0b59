//! Queries on edges.

use super::{EdgeCurve, Pcurve, PlacedRef};
use crate::geom::{Interval, Polygon3d, PolygonOnTriangulation, Surface, Triangulation};
use crate::topo::handles::Wrapper;
use crate::topo::{
    Continuity, Edge, EdgeRep, Face, Id, Model, Orientation, Result, ToPlaced, Vertex,
};

impl Model {
    /// The edge's 3D curve, if it has one.
    ///
    /// # Errors
    /// A dead handle.
    #[doc(alias = "BRep_Tool::Curve")]
    #[inline]
    pub fn curve(&self, edge: &Edge) -> Result<Option<EdgeCurve<'_>>> {
        let Some(EdgeRep::Curve { curve, range }) = self.edge_data(edge)?.curve_rep() else {
            return Ok(None);
        };
        Ok(Some(EdgeCurve {
            curve: PlacedRef::new(self, curve.moved(&edge.location)),
            range: *range,
        }))
    }

    /// The edge in the (u,v) plane of a face or surface. A seam gives the pcurve of this use of the edge in this use of
    /// the face. On a plane that has no stored pcurve, the 3D curve is projected.
    ///
    /// # Errors
    /// [`Error::Missing`](crate::topo::Error::Missing) for a face without a surface; a dead handle.
    #[doc(alias = "BRep_Tool::CurveOnSurface")]
    #[inline]
    pub fn pcurve(
        &self,
        edge: &Edge,
        surface: impl ToPlaced<Surface>,
    ) -> Result<Option<Pcurve<'_>>> {
        let reversed_use = is_reversed_use(edge, surface.is_reversed_face());
        let (key, data) =
            (surface.resolve(self)?.relative_to(&edge.location), self.edge_data(edge)?);
        if let Some((id, range)) =
            data.pcurve_rep(&key).and_then(|rep| rep.pcurve(reversed_use).zip(rep.range()))
        {
            return Ok(Some(Pcurve::stored(self, id, range)));
        }
        let (Some(plane), Some(EdgeRep::Curve { curve, range })) =
            (self.stored(key.id).plane_frame(), data.curve_rep())
        else {
            return Ok(None);
        };
        Ok(Some(Pcurve::projected(
            PlacedRef::new(self, curve.relative_to(&key.location)),
            plane,
            *range,
        )))
    }

    /// The range of the edge's first curve or pcurve, or (0, 0) if it has neither.
    ///
    /// # Errors
    /// A dead handle.
    #[doc(alias = "BRep_Tool::Range")]
    #[inline]
    pub fn range(&self, edge: &Edge) -> Result<Interval> {
        Ok(self.edge_data(edge)?.range().unwrap_or(Interval::new(0.0, 0.0)))
    }

    /// The vertices at which the edge starts and ends as it is oriented; either may be missing. For the vertices at the
    /// first and last parameter, pass `edge.forward()`. An internal or external edge counts as forward.
    ///
    /// # Errors
    /// A dead handle.
    #[doc(alias = "TopExp::Vertices", alias = "TopExp::FirstVertex", alias = "TopExp::LastVertex")]
    #[inline]
    pub fn ends(&self, edge: &Edge) -> Result<[Option<Vertex>; 2]> {
        let mut ends = [None, None];
        for child in
            self.stored_children(edge)?.iter().filter(|child| child.orientation.is_boundary())
        {
            let orientation =
                if edge.is_reversed() { child.orientation.reversed() } else { child.orientation };
            let vertex = child.with(&edge.location * &child.location, orientation);
            ends[usize::from(orientation == Orientation::Reversed)] = Some(Vertex::wrap(vertex));
        }
        Ok(ends)
    }

    /// The edge's 3D polygon, if it has one.
    ///
    /// # Errors
    /// A dead handle.
    #[doc(alias = "BRep_Tool::Polygon3D")]
    pub fn polygon_3d(&self, edge: &Edge) -> Result<Option<PlacedRef<'_, Polygon3d>>> {
        Ok(self.edge_reps(edge)?.iter().find_map(|rep| match rep {
            EdgeRep::Polygon3d { polygon } => {
                Some(PlacedRef::new(self, polygon.moved(&edge.location)))
            }
            _ => None,
        }))
    }

    /// The edge's polygon on a face's mesh, or on any placed mesh. A seam gives the side that [`pcurve`](Self::pcurve)
    /// would.
    ///
    /// # Errors
    /// [`Error::Missing`](crate::topo::Error::Missing) for a face without a triangulation; a dead handle.
    #[doc(alias = "BRep_Tool::PolygonOnTriangulation")]
    pub fn polygon_on_triangulation(
        &self,
        edge: &Edge,
        triangulation: impl ToPlaced<Triangulation>,
    ) -> Result<Option<Id<PolygonOnTriangulation>>> {
        let reversed_use = is_reversed_use(edge, triangulation.is_reversed_face());
        let key = triangulation.resolve(self)?.relative_to(&edge.location);
        Ok(match self.edge_reps(edge)?.iter().find(|rep| rep.triangulation() == Some(&key)) {
            Some(EdgeRep::PolygonOnTriangulation { polygon, .. }) => Some(*polygon),
            Some(EdgeRep::SeamPolygons { forward, reversed, .. }) => {
                Some(if reversed_use { *reversed } else { *forward })
            }
            _ => None,
        })
    }

    /// Whether the edge is a seam of the face, by its pcurves (never on a plane) or by its polygons.
    ///
    /// # Errors
    /// A dead handle.
    #[doc(alias = "BRep_Tool::IsClosed")]
    pub fn is_seam(&self, edge: &Edge, face: &Face) -> Result<bool> {
        let (data, to_edge) = (self.face_data(face)?, face.location.relative_to(&edge.location));
        let curved =
            data.surface.as_ref().filter(|surface| self.stored(surface.id).plane_frame().is_none());
        let (surface, mesh) = (
            curved.map(|surface| surface.moved(&to_edge)),
            data.triangulation.map(|mesh| mesh.at(&to_edge)),
        );
        Ok(self.edge_reps(edge)?.iter().any(|rep| match rep {
            EdgeRep::Seam { .. } => rep.pcurve_surface() == surface.as_ref(),
            EdgeRep::SeamPolygons { .. } => rep.triangulation() == mesh.as_ref(),
            _ => false,
        }))
    }

    /// How smoothly two faces or surfaces meet along the edge; C0 where nothing is stored.
    ///
    /// # Errors
    /// [`Error::Missing`](crate::topo::Error::Missing) for a face without a surface; a dead handle.
    #[doc(alias = "BRep_Tool::Continuity")]
    pub fn continuity(
        &self,
        edge: &Edge,
        first: impl ToPlaced<Surface>,
        second: impl ToPlaced<Surface>,
    ) -> Result<Continuity> {
        let [a, b] = [first.resolve(self)?, second.resolve(self)?]
            .map(|surface| surface.relative_to(&edge.location));
        Ok(self
            .edge_reps(edge)?
            .iter()
            .find_map(|rep| rep.continuity_between(&a, &b))
            .unwrap_or_default())
    }

    /// The edge's representations, as stored.
    ///
    /// # Errors
    /// A dead handle.
    #[inline]
    pub fn edge_reps(&self, edge: &Edge) -> Result<&[EdgeRep]> {
        Ok(&self.edge_data(edge)?.reps)
    }

    /// Whether the edge is flagged as a single point in space.
    ///
    /// # Errors
    /// A dead handle.
    #[doc(alias = "BRep_Tool::Degenerated")]
    #[inline]
    pub fn is_degenerated(&self, edge: &Edge) -> Result<bool> {
        Ok(self.edge_data(edge)?.degenerated)
    }

    /// Whether the edge is flagged as having curves and pcurves that agree at every parameter.
    ///
    /// # Errors
    /// A dead handle.
    #[doc(alias = "BRep_Tool::SameParameter")]
    pub fn is_same_parameter(&self, edge: &Edge) -> Result<bool> {
        Ok(self.edge_data(edge)?.same_parameter)
    }

    /// Whether the edge is flagged as having equal ranges.
    ///
    /// # Errors
    /// A dead handle.
    #[doc(alias = "BRep_Tool::SameRange")]
    pub fn is_same_range(&self, edge: &Edge) -> Result<bool> {
        Ok(self.edge_data(edge)?.same_range)
    }
}

/// Whether the forward face uses the edge reversed.
#[inline]
fn is_reversed_use(edge: &Edge, face_is_reversed: bool) -> bool {
    edge.orientation == if face_is_reversed { Orientation::Forward } else { Orientation::Reversed }
}
