//! Queries on vertices.

use glam::{DVec2, DVec3};

use crate::geom::Interval;
use crate::topo::argument::Resolve;
use crate::topo::{
    Edge, EdgeRep, Error, Face, Model, Orientation, Placed, Result, Vertex, VertexRep,
};

impl Model {
    /// The vertex's point, placed by its location.
    ///
    /// # Errors
    /// A dead handle.
    #[doc(alias = "BRep_Tool::Pnt")]
    #[inline]
    pub fn point(&self, vertex: &Vertex) -> Result<DVec3> {
        Ok(vertex.location.point(self.vertex_data(vertex)?.point))
    }

    /// The vertex's representations, as stored.
    ///
    /// # Errors
    /// A dead handle.
    pub fn vertex_reps(&self, vertex: &Vertex) -> Result<&[VertexRep]> {
        Ok(&self.vertex_data(vertex)?.reps)
    }

    /// The parameter of a vertex on an edge: an end of the range for the edge's first or last vertex, and otherwise
    /// what the vertex's representations say. A vertex that is both ends is the first if it is oriented as the edge is.
    ///
    /// # Errors
    /// [`Error::Missing`] if the vertex is no end of the edge and has no representation on it; a dead handle.
    #[doc(alias = "BRep_Tool::Parameter")]
    pub fn parameter(&self, vertex: &Vertex, edge: &Edge) -> Result<f64> {
        let (reps, data) = (&self.vertex_data(vertex)?.reps, self.edge_data(edge)?);
        if let Some(end) = self.end_parameter(vertex, edge, self.range(edge)?)? {
            return Ok(end);
        }
        let carrier = data
            .curve_rep()
            .or_else(|| data.reps.iter().find(|rep| rep.pcurve_surface().is_some()));
        let to_vertex = edge.location.relative_to(&vertex.location);
        let found = reps.iter().find_map(|rep| match (rep, carrier?) {
            (VertexRep::OnCurve { parameter, curve }, EdgeRep::Curve { curve: carrier, .. }) => {
                (*curve == carrier.moved(&to_vertex)).then_some(*parameter)
            }
            (VertexRep::OnPcurve { parameter, pcurve, surface }, carrier) => {
                let same_surface = *surface == carrier.pcurve_surface()?.moved(&to_vertex);
                (same_surface && carrier.pcurve(false) == Some(*pcurve)).then_some(*parameter)
            }
            _ => None,
        });
        found.ok_or_else(|| {
            Error::missing(
                vertex,
                "parameter on that edge; give it one with `Builder::set_parameter`",
            )
        })
    }

    /// Where a vertex lies on a face: what its representation says, or else the end of the first edge that ends at it.
    ///
    /// # Errors
    /// [`Error::Missing`] if there is neither, or the face has no surface; a dead handle.
    #[doc(alias = "BRep_Tool::Parameters")]
    pub fn uv(&self, vertex: &Vertex, face: &Face) -> Result<DVec2> {
        let key: Placed<_> = face.resolve(self)?;
        let key = key.relative_to(&vertex.location);
        for rep in self.vertex_reps(vertex)? {
            if let VertexRep::OnSurface { uv, surface } = rep
                && *surface == key
            {
                return Ok(*uv);
            }
        }
        for edge in self.explore::<Edge>(face)? {
            let end = self
                .ends(&edge.forward())?
                .iter()
                .position(|end| end.as_ref().is_some_and(|end| end.is_same(vertex)));
            if let Some((end, pcurve)) = end.zip(self.pcurve(&edge, face)?) {
                return Ok(pcurve.point([pcurve.range().first, pcurve.range().last][end]));
            }
        }
        Err(Error::missing(vertex, "(u,v) point on that face; give it one with `Builder::set_uv`"))
    }

    fn end_parameter(&self, vertex: &Vertex, edge: &Edge, range: Interval) -> Result<Option<f64>> {
        let ends =
            self.ends(&edge.forward())?.map(|end| end.is_some_and(|end| end.is_same(vertex)));
        let is_first = match ends {
            [true, true] => (vertex.orientation == Orientation::Reversed) == edge.is_reversed(),
            [false, false]
                if self.is_degenerated(edge)? && self.stored_children(edge)?.is_empty() =>
            {
                !vertex.is_reversed()
            }
            [false, false] => return Ok(None),
            [first, _] => first,
        };
        Ok(Some(if is_first { range.first } else { range.last }))
    }
}
