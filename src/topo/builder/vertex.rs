//! Vertices and their representations.

use glam::{DVec2, DVec3};

use super::{Builder, check_finite, check_tolerance};
use crate::geom::{Interval, Surface, is_infinite};
use crate::topo::handles::Wrapper;
use crate::topo::{
    Data, Edge, EdgeRep, Error, Kind, Orientation, Placed, Result, TShape, ToPlaced, Vertex,
    VertexData, VertexRep,
};

impl Builder<'_> {
    /// A new vertex.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] for a non-finite point or an invalid tolerance.
    #[doc(alias = "MakeVertex")]
    #[inline]
    pub fn make_vertex(&mut self, point: DVec3, tolerance: f64) -> Result<Vertex> {
        check_finite("point", point.to_array())?;
        check_tolerance(tolerance)?;
        let data = Data::Vertex(VertexData {
            tolerance: tolerance.max(f64::EPSILON),
            point,
            reps: Box::default(),
        });
        Ok(Vertex::wrap(self.model.insert_unchecked(TShape { data, ..TShape::new(Kind::Vertex) })))
    }

    /// Moves a vertex to `point` and raises its tolerance. Its edges are not adjusted.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] for a non-finite point or an invalid tolerance; a dead handle.
    #[doc(alias = "UpdateVertex")]
    pub fn set_point(&mut self, vertex: &Vertex, point: DVec3, tolerance: f64) -> Result<()> {
        let placed = !vertex.location.is_identity();
        let point = if placed { vertex.location.transform().inverse().point(point) } else { point };
        check_finite("point", point.to_array())?;
        self.update_tolerance(vertex, tolerance)?;
        self.model.edit_vertex(vertex)?.point = point;
        Ok(())
    }

    /// Says at which parameter `vertex` lies on `edge`, and raises the vertex's tolerance. Add the vertex to the edge
    /// first.
    ///
    /// For the edge's first or last vertex this moves that end of every range. Any other vertex gets one representation
    /// for each of the edge's curves and pcurves.
    ///
    /// # Errors
    /// [`Error::Missing`] if the edge has no curve or pcurve and is not degenerated; [`Error::InvalidArgument`] for an infinite parameter or
    /// an invalid tolerance; a dead handle.
    #[doc(alias = "UpdateVertex")]
    pub fn set_parameter(
        &mut self,
        vertex: &Vertex,
        edge: &Edge,
        parameter: f64,
        tolerance: f64,
    ) -> Result<()> {
        self.place_on_edge(vertex, edge, None, parameter, tolerance)
    }

    /// As [`set_parameter`](Self::set_parameter), for the edge's pcurve on one surface alone.
    ///
    /// # Errors
    /// As [`set_parameter`](Self::set_parameter), and [`Error::Missing`] if the edge has no pcurve there.
    #[doc(alias = "UpdateVertex")]
    pub fn set_pcurve_parameter(
        &mut self,
        vertex: &Vertex,
        edge: &Edge,
        surface: impl ToPlaced<Surface>,
        parameter: f64,
        tolerance: f64,
    ) -> Result<()> {
        let key = self.pcurve_key(edge, surface)?;
        self.place_on_edge(vertex, edge, Some(&key), parameter, tolerance)
    }

    /// Says where `vertex` lies on a surface, and raises its tolerance.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] for non-finite parameters or an invalid tolerance; [`Error::Missing`] for a face
    /// without a surface; a dead handle.
    #[doc(alias = "UpdateVertex")]
    pub fn set_uv(
        &mut self,
        vertex: &Vertex,
        surface: impl ToPlaced<Surface>,
        uv: DVec2,
        tolerance: f64,
    ) -> Result<()> {
        check_finite("(u,v) point", uv.to_array())?;
        let surface = surface.resolve(self)?.relative_to(&vertex.location);
        self.update_tolerance(vertex, tolerance)?;
        self.set_vertex_rep(vertex, VertexRep::OnSurface { uv, surface })
    }

    /// Gives `to_vertex` on `to_edge` the parameter and tolerance that `from_vertex` has on `from_edge`.
    ///
    /// # Errors
    /// As [`parameter`](crate::topo::Model::parameter) and [`set_parameter`](Self::set_parameter).
    #[doc(alias = "Transfert")]
    pub fn transfer_parameter(
        &mut self,
        from_vertex: &Vertex,
        from_edge: &Edge,
        to_vertex: &Vertex,
        to_edge: &Edge,
    ) -> Result<()> {
        let (parameter, tolerance) =
            (self.parameter(from_vertex, from_edge)?, self.tolerance(from_vertex)?);
        self.set_parameter(to_vertex, to_edge, parameter, tolerance)
    }

    fn place_on_edge(
        &mut self,
        vertex: &Vertex,
        edge: &Edge,
        only: Option<&Placed<Surface>>,
        parameter: f64,
        tolerance: f64,
    ) -> Result<()> {
        if is_infinite(parameter) || parameter.is_nan() {
            return Err(Error::InvalidArgument {
                argument: "parameter",
                rule: "finite",
                value: parameter,
            });
        }
        let data = self.edge_data(edge)?;
        if data.range().is_none() && data.vacant_range.is_none() {
            return Err(Error::missing(edge, "curve or pcurve; give it one first"));
        }
        let role = self.role_in_edge(vertex, edge)?;
        self.update_tolerance(vertex, tolerance)?;
        let concerned = |rep: &EdgeRep| only.is_none_or(|key| rep.pcurve_surface() == Some(key));
        if role.is_boundary() {
            let with_end = |Interval { first, last }| match role {
                Orientation::Forward => Interval::new(parameter, last),
                _ => Interval::new(first, parameter),
            };
            self.model.edit_edge(edge)?.change_ranges(concerned, only.is_none(), with_end);
            return Ok(());
        }
        let to_vertex = edge.location.relative_to(&vertex.location);
        let reps = self.edge_data(edge)?.reps.iter().filter(|rep| concerned(rep));
        let new = reps.filter_map(|rep| match rep {
            EdgeRep::Curve { curve, .. } => {
                Some(VertexRep::OnCurve { parameter, curve: curve.moved(&to_vertex) })
            }
            _ => {
                let surface = rep.pcurve_surface()?.moved(&to_vertex);
                Some(VertexRep::OnPcurve { parameter, pcurve: rep.pcurve(false)?, surface })
            }
        });
        new.collect::<Vec<_>>().into_iter().try_for_each(|rep| self.set_vertex_rep(vertex, rep))
    }

    /// The orientation that the edge stores the vertex in, preferring the vertex's own; internal if it is not there.
    fn role_in_edge(&self, vertex: &Vertex, edge: &Edge) -> Result<Orientation> {
        if self.is_degenerated(edge)? && self.stored_children(edge)?.is_empty() {
            return Ok(vertex.orientation);
        }
        let mut roles = self
            .children(&edge.forward())?
            .filter(|child| child.is_same(vertex))
            .map(|child| child.orientation);
        let preferred = roles.clone().find(|&role| role == vertex.orientation);
        Ok(preferred.or(roles.next_back()).unwrap_or(Orientation::Internal))
    }

    fn set_vertex_rep(&mut self, vertex: &Vertex, rep: VertexRep) -> Result<()> {
        let reps = &mut self.model.edit_vertex(vertex)?.reps;
        match reps.iter_mut().find(|old| old.has_same_key(&rep)) {
            Some(old) => *old = rep,
            None => *reps = std::mem::take(reps).into_iter().chain([rep]).collect(),
        }
        Ok(())
    }
}
