//! The transformed data of vertices, edges and faces.

use glam::{DVec2, DVec3};
use rustc_hash::FxHashMap;

use super::placement::Placement;
use crate::edit::Result;
use crate::geom::{
    self, CONFUSION, Curve, Curve2d, Interval, Polygon3d, PolygonOnTriangulation, Surface,
    Transform, Triangulation,
};
use crate::topo::{
    Data, EdgeData, EdgeRep, FaceData, Geometry, Id, Kind, Location, Model, Placed, Shape,
    ShapeKey, VertexData, VertexRep,
};

/// The share of an edge's tolerance that approximating a scaled pcurve may use up.
const PCURVE_ERROR_SHARE: f64 = 1e-3;

/// How far from 1 rounding alone takes the scale of a rigid motion.
const SCALE_ROUNDING: f64 = 1e-14;

/// The copy of each piece of geometry for each location applied to it, which keeps the sharing.
type Copies<T> = FxHashMap<Placed<T>, Id<T>>;

pub(super) struct GeometryCopier<'m> {
    model: &'m mut Model,
    placement: Placement,
    curves: Copies<Curve>,
    surfaces: Copies<Surface>,
    polygons: Copies<Polygon3d>,
    meshes: Copies<Triangulation>,
    /// Each pcurve's copy and the factor on its parameter, for the vertices that lie on it.
    pcurves: FxHashMap<(Id<Curve2d>, Location), (Id<Curve2d>, f64)>,
    /// For a TShape on a curve or surface whose origin is far away, how far.
    far_origins: FxHashMap<ShapeKey, f64>,
}

/// What the representations of one edge have in common.
#[derive(Clone, Copy)]
struct EdgeContext<'a> {
    at: &'a Location,
    parameter_scale: f64,
    tolerance: f64,
}

impl<'m> GeometryCopier<'m> {
    pub fn new(model: &'m mut Model, placement: Placement) -> Self {
        let (curves, surfaces, polygons, meshes, pcurves, far_origins) = Default::default();
        Self { model, placement, curves, surfaces, polygons, meshes, pcurves, far_origins }
    }

    pub fn into_placement(self) -> Placement {
        self.placement
    }

    pub fn data_of(&mut self, nodes: &[Shape]) -> Result<Vec<Data>> {
        let mut applied = vec![Data::None; nodes.len()];
        // A mesh takes its (u,v) scale from its face, and a vertex its pcurves from its edges.
        for kind in [Kind::Face, Kind::Edge, Kind::Vertex] {
            for (node, new) in
                nodes.iter().zip(&mut applied).filter(|(node, _)| node.kind() == kind)
            {
                self.note_far_origin(node)?;
                let mut data = self.model.tshape(node)?.data.clone();
                self.adjust_tolerance(node, &mut data);
                *new = match data {
                    Data::Face(face) => Data::Face(self.face(node.location(), face)?),
                    Data::Edge(edge) => Data::Edge(self.edge(node.location(), edge)?),
                    Data::Vertex(vertex) => Data::Vertex(self.vertex(node.location(), vertex)?),
                    Data::None => Data::None,
                };
            }
        }
        Ok(applied)
    }

    fn note_far_origin(&mut self, node: &Shape) -> Result<()> {
        let origin = match node.kind() {
            _ if node.location().is_identity() => None,
            Kind::Face => (self.model.surface(&node.cast()?)?).and_then(|surface| {
                Some(surface.location().point(surface.stored_geometry().frame()?.origin()))
            }),
            Kind::Edge => (self.model.curve(&node.cast()?)?)
                .and_then(|curve| curve.stored_geometry().is_straight().then(|| curve.point(0.0))),
            _ => None,
        };
        if let Some(distance) =
            origin.map(DVec3::length).filter(|&distance| rounding(distance) > 0.01 * CONFUSION)
        {
            for part in self.model.explore::<Shape>(node)? {
                let known = self.far_origins.entry(part.key()).or_default();
                *known = known.max(distance);
            }
        }
        Ok(())
    }

    /// Tolerances scale with the shape, and grow to cover the rounding of large coordinates.
    fn adjust_tolerance(&self, node: &Shape, data: &mut Data) {
        let (Data::Vertex(VertexData { tolerance, .. })
        | Data::Edge(EdgeData { tolerance, .. })
        | Data::Face(FaceData { tolerance, .. })) = data
        else {
            return;
        };
        let size = size(node.location().transform());
        if size != 1.0 {
            *tolerance = (tolerance.max(CONFUSION) * size).max(CONFUSION);
        }
        let far = self.far_origins.get(&node.key()).filter(|_| !node.location().is_identity());
        let rounding =
            rounding(node.location().point(DVec3::ZERO).length().max(far.copied().unwrap_or(0.0)));
        if rounding > 0.01 * CONFUSION {
            *tolerance = tolerance.max(CONFUSION) + rounding;
        }
    }

    fn face(&mut self, at: &Location, face: FaceData) -> Result<FaceData> {
        let uv_scale = face.surface.as_ref().map_or(DVec2::ONE, |surface| {
            self.model
                .stored(surface.id)
                .parameter_scale(self.placement.applied(at, &Location::IDENTITY).transform())
        });
        let mesh =
            face.triangulation.map(|mesh| self.mesh(at, &mesh.at(&Location::IDENTITY), uv_scale));
        Ok(FaceData {
            tolerance: face.tolerance,
            natural_restriction: face.natural_restriction,
            triangulation: mesh.transpose()?.map(|mesh| mesh.id),
            surface: face.surface.map(|surface| self.surface(at, &surface)).transpose()?,
        })
    }

    fn edge(&mut self, at: &Location, mut edge: EdgeData) -> Result<EdgeData> {
        let mut context =
            EdgeContext { at, parameter_scale: 1.0, tolerance: edge.tolerance.max(CONFUSION) };
        if let Some(EdgeRep::Curve { curve, .. }) = edge.curve_rep() {
            context.parameter_scale = self.curve_scale(at, curve);
        }
        let is_needed = |rep: &EdgeRep| !self.placement.is_for_another_instance(at, rep);
        if edge.reps.iter().any(|rep| is_needed(rep) && rep.range().is_some()) {
            edge.reps.retain(is_needed);
        }
        edge.reps.iter_mut().try_for_each(|rep| self.edge_rep(context, rep))?;
        Ok(edge)
    }

    fn edge_rep(&mut self, edge: EdgeContext<'_>, rep: &mut EdgeRep) -> Result<()> {
        let (at, old_pcurve) = (edge.at, rep.pcurve(true));
        match rep {
            EdgeRep::Curve { curve, .. } => *curve = self.curve(at, curve)?,
            EdgeRep::Pcurve { pcurve, surface, range, .. } => {
                *surface = self.pcurves(edge, [pcurve], surface, *range)?
            }
            EdgeRep::Seam { forward, reversed, surface, range, .. } => {
                *surface = self.pcurves(edge, [forward, reversed], surface, *range)?;
            }
            EdgeRep::Continuity { surfaces: [a, b], .. } => {
                (*a, *b) = (self.surface(at, a)?, self.surface(at, b)?)
            }
            EdgeRep::Polygon3d { polygon } => *polygon = self.polygon(edge, polygon)?,
            EdgeRep::PolygonOnTriangulation { polygon, triangulation } => {
                *triangulation = self.mesh_polygons(edge, [polygon], triangulation)?;
            }
            EdgeRep::SeamPolygons { forward, reversed, triangulation } => {
                *triangulation = self.mesh_polygons(edge, [forward, reversed], triangulation)?;
            }
        }
        if let Some(range) =
            rep.range().filter(|_| edge.parameter_scale != 1.0 || rep.pcurve(true) != old_pcurve)
        {
            rep.set_range(range.scaled(edge.parameter_scale));
        }
        Ok(())
    }

    fn vertex(&mut self, at: &Location, vertex: VertexData) -> Result<VertexData> {
        let mut reps = Vec::new();
        for rep in vertex.reps {
            reps.push(match rep {
                VertexRep::OnCurve { parameter, curve } => VertexRep::OnCurve {
                    parameter: parameter * self.curve_scale(at, &curve),
                    curve: self.curve(at, &curve)?,
                },
                VertexRep::OnSurface { uv, surface } => VertexRep::OnSurface {
                    uv: uv * self.uv_scale(at, &surface),
                    surface: self.surface(at, &surface)?,
                },
                VertexRep::OnPcurve { parameter, pcurve, surface } => {
                    let on_an_edge = self
                        .pcurves
                        .get(&(pcurve, self.placement.applied(at, &surface.location)))
                        .copied();
                    let unscaled =
                        (self.uv_scale(at, &surface) == DVec2::ONE).then_some((pcurve, 1.0));
                    // Without its edge there is no range over which the pcurve could be rescaled.
                    let Some((pcurve, scale)) = on_an_edge.or(unscaled) else { continue };
                    VertexRep::OnPcurve {
                        parameter: parameter * scale,
                        pcurve,
                        surface: self.surface(at, &surface)?,
                    }
                }
            });
        }
        let point = geom::finite_point("transformed point", at.point(vertex.point))?;
        Ok(VertexData { tolerance: vertex.tolerance, point, reps: reps.into() })
    }

    fn curve_scale(&self, at: &Location, curve: &Placed<Curve>) -> f64 {
        snapped(
            self.model
                .stored(curve.id)
                .parameter_scale(self.placement.applied(at, &curve.location).transform()),
        )
    }

    fn uv_scale(&self, at: &Location, surface: &Placed<Surface>) -> DVec2 {
        self.model
            .stored(surface.id)
            .parameter_scale(self.placement.applied(at, &surface.location).transform())
            .map(snapped)
    }

    fn curve(&mut self, at: &Location, curve: &Placed<Curve>) -> Result<Placed<Curve>> {
        self.copy(at, curve, |copier| &mut copier.curves, Curve::transformed)
    }

    fn surface(&mut self, at: &Location, surface: &Placed<Surface>) -> Result<Placed<Surface>> {
        self.copy(at, surface, |copier| &mut copier.surfaces, Surface::transformed)
    }

    fn mesh(
        &mut self,
        at: &Location,
        mesh: &Placed<Triangulation>,
        uv_scale: DVec2,
    ) -> Result<Placed<Triangulation>> {
        self.copy(
            at,
            mesh,
            |copier| &mut copier.meshes,
            |mesh, by| mesh.transformed(by, size(by), uv_scale),
        )
    }

    fn polygon(
        &mut self,
        edge: EdgeContext<'_>,
        polygon: &Placed<Polygon3d>,
    ) -> Result<Placed<Polygon3d>> {
        let transformed =
            |old: &Polygon3d, by: &Transform| old.transformed(by, size(by), edge.parameter_scale);
        self.copy(edge.at, polygon, |copier| &mut copier.polygons, transformed)
    }

    fn mesh_polygons<const N: usize>(
        &mut self,
        edge: EdgeContext<'_>,
        polygons: [&mut Id<PolygonOnTriangulation>; N],
        mesh: &Placed<Triangulation>,
    ) -> Result<Placed<Triangulation>> {
        let size = size(edge.at.transform());
        for id in polygons.into_iter().filter(|_| size != 1.0 || edge.parameter_scale != 1.0) {
            let old = self.model.stored(*id);
            let parameters =
                old.parameters().map(|all| all.iter().map(|t| t * edge.parameter_scale).collect());
            *id = self.model.insert(PolygonOnTriangulation::new(
                old.nodes().into(),
                parameters,
                old.deflection() * size,
            )?);
        }
        self.mesh(edge.at, mesh, DVec2::ONE)
    }

    fn pcurves<const N: usize>(
        &mut self,
        edge: EdgeContext<'_>,
        pcurves: [&mut Id<Curve2d>; N],
        surface: &Placed<Surface>,
        range: Interval,
    ) -> Result<Placed<Surface>> {
        let (uv_scale, new_surface) =
            (self.uv_scale(edge.at, surface), self.surface(edge.at, surface)?);
        for id in pcurves {
            let key = (*id, self.placement.applied(edge.at, &surface.location));
            if uv_scale != DVec2::ONE || edge.parameter_scale != 1.0 {
                let old = self.model.stored(*id);
                let (_, du, dv) =
                    self.model.stored(new_surface.id).d1(old.point(range.at(0.5)) * uv_scale);
                // Where it has to be approximated, the error in space stays far below the edge's tolerance.
                let tolerance =
                    PCURVE_ERROR_SHARE * edge.tolerance / du.length().max(dv.length()).max(1.0);
                *id = self
                    .model
                    .insert(old.scaled(uv_scale, edge.parameter_scale, range, tolerance)?.0);
            }
            self.pcurves.insert(key, (*id, edge.parameter_scale));
        }
        Ok(new_surface)
    }

    fn copy<T: Geometry>(
        &mut self,
        at: &Location,
        old: &Placed<T>,
        copies: fn(&mut Self) -> &mut Copies<T>,
        transformed: impl FnOnce(&T, &Transform) -> Result<T, geom::Error>,
    ) -> Result<Placed<T>> {
        let key = old.id.at(&self.placement.applied(at, &old.location));
        let id = match copies(self).get(&key) {
            Some(&id) => id,
            None if key.location.is_identity() => old.id,
            None => {
                let id = self
                    .model
                    .insert(transformed(self.model.stored(old.id), key.location.transform())?);
                copies(self).insert(key, id);
                id
            }
        };
        Ok(id.at(&self.placement.remainder(&old.location)?))
    }
}

/// A factor that differs from 1 by rounding alone is 1, so that rigid motions leave pcurves and ranges as they are.
fn snapped(factor: f64) -> f64 {
    if (factor - 1.0).abs() < SCALE_ROUNDING { 1.0 } else { factor }
}

fn size(transform: &Transform) -> f64 {
    snapped(transform.scale().abs())
}

/// How far rounding can move a point that is computed from numbers of this size.
fn rounding(size: f64) -> f64 {
    16.0 * f64::EPSILON * size
}
