//! Geometry as a query hands it out: borrowed from the model, and placed.

use glam::{DVec2, DVec3};

use crate::geom::{self, Curve, Curve2d, Frame, Interval, Polygon3d, Surface, Triangulation};
use crate::topo::{Geometry, Id, Location, Model, Placed};

/// A shape's surface, triangulation or 3D polygon, with the location that puts it where the shape is.
#[derive(Clone, Debug)]
pub struct PlacedRef<'m, T> {
    placed: Placed<T>,
    geometry: &'m T,
}

impl<'m, T: Geometry> PlacedRef<'m, T> {
    #[inline]
    pub(super) fn new(model: &'m Model, placed: Placed<T>) -> Self {
        Self { geometry: model.stored(placed.id), placed }
    }

    /// The geometry as stored, before the location. `transformed` gives it where the shape is.
    #[inline]
    pub fn stored_geometry(&self) -> &'m T {
        self.geometry
    }

    /// The geometry's key.
    #[inline]
    pub fn id(&self) -> Id<T> {
        self.placed.id
    }

    /// What places the geometry.
    #[inline]
    pub fn location(&self) -> &Location {
        &self.placed.location
    }

    /// The key and the location together, as the builder takes them.
    #[inline]
    pub fn placed(&self) -> &Placed<T> {
        &self.placed
    }
}

impl PlacedRef<'_, Triangulation> {
    /// A copy of the mesh where the face is. Its (u,v) points are still those of the stored surface.
    ///
    /// # Errors
    /// If its numbers overflow.
    pub fn transformed(&self) -> Result<Triangulation, geom::Error> {
        let transform = self.location().transform();
        self.geometry.transformed(transform, transform.scale().abs(), DVec2::ONE)
    }
}

impl PlacedRef<'_, Polygon3d> {
    /// A copy of the polygon where the edge is. Its parameters are still those of the stored curve.
    ///
    /// # Errors
    /// If its numbers overflow.
    pub fn transformed(&self) -> Result<Polygon3d, geom::Error> {
        let transform = self.location().transform();
        self.geometry.transformed(transform, transform.scale().abs(), 1.0)
    }
}

impl PlacedRef<'_, Surface> {
    /// A copy of the surface where the face is.
    ///
    /// Under a location that scales, its parameters are not the pcurves': multiply those by
    /// [`uv_scale`](Self::uv_scale). Under a mirror, see [`Surface::transformed`] for its normal.
    ///
    /// ```
    /// use brepwright::geom::Transform;
    /// use brepwright::topo::{Location, Model};
    /// use brepwright::{glam::DVec3, make};
    ///
    /// let mut model = Model::new();
    /// let ball = make::sphere(&mut model, 1.0)?.moved(&Location::new(Transform::translation(DVec3::X)?));
    /// let surface = model.surface(&model.face(&ball, 1)?)?.unwrap();
    /// assert_eq!(surface.stored_geometry().frame().unwrap().origin(), DVec3::ZERO);
    /// assert_eq!(surface.transformed()?.frame().unwrap().origin(), DVec3::X);
    /// # Ok::<(), brepwright::Error>(())
    /// ```
    ///
    /// # Errors
    /// If its numbers overflow.
    pub fn transformed(&self) -> Result<Surface, geom::Error> {
        self.geometry.transformed(self.location().transform())
    }

    /// What the stored surface's (u,v) are multiplied by to give the same point of the
    /// [`transformed`](Self::transformed) one: the size of the location's scale where they are lengths, and otherwise
    /// 1.
    pub fn uv_scale(&self) -> DVec2 {
        self.geometry.parameter_scale(self.location().transform())
    }

    /// The placed point at `uv`.
    #[inline]
    pub fn point(&self, uv: DVec2) -> DVec3 {
        self.location().point(self.geometry.point(uv))
    }

    /// The placed point and its derivatives in u and in v.
    #[inline]
    pub fn d1(&self, uv: DVec2) -> (DVec3, DVec3, DVec3) {
        let ((point, du, dv), location) = (self.geometry.d1(uv), self.location());
        (location.point(point), location.vector(du), location.vector(dv))
    }
}

/// An edge's 3D curve with its location and range. It runs as the curve does, whatever the edge's orientation.
#[doc(alias = "BRepAdaptor_Curve")]
#[derive(Clone, Debug)]
pub struct EdgeCurve<'m> {
    pub(super) curve: PlacedRef<'m, Curve>,
    pub(super) range: Interval,
}

impl<'m> EdgeCurve<'m> {
    /// The curve as stored, before the location. [`transformed`](Self::transformed) gives it where the edge is.
    #[inline]
    pub fn stored_geometry(&self) -> &'m Curve {
        self.curve.geometry
    }

    /// A copy of the curve where the edge is, and the part of it that the edge covers. That differs from
    /// [`range`](Self::range) where the location scales a line or a parabola.
    ///
    /// # Errors
    /// If its numbers overflow.
    pub fn transformed(&self) -> Result<(Curve, Interval), geom::Error> {
        let (curve, transform) = (self.curve.geometry, self.location().transform());
        Ok((curve.transformed(transform)?, self.range.scaled(curve.parameter_scale(transform))))
    }

    /// The curve's key.
    #[inline]
    pub fn id(&self) -> Id<Curve> {
        self.curve.id()
    }

    /// What places the curve.
    #[inline]
    pub fn location(&self) -> &Location {
        self.curve.location()
    }

    /// The key and the location together, as the builder takes them.
    #[inline]
    pub fn placed(&self) -> &Placed<Curve> {
        &self.curve.placed
    }

    /// The part of the curve that the edge covers.
    #[inline]
    pub fn range(&self) -> Interval {
        self.range
    }

    /// The placed point at `t`.
    #[inline]
    pub fn point(&self, t: f64) -> DVec3 {
        self.location().point(self.stored_geometry().point(t))
    }

    /// The placed point and derivative at `t`.
    #[inline]
    pub fn d1(&self, t: f64) -> (DVec3, DVec3) {
        let (point, tangent) = self.stored_geometry().d1(t);
        (self.location().point(point), self.location().vector(tangent))
    }
}

/// An edge in the (u,v) plane of a surface: a stored pcurve or, on a plane, the projection of the 3D curve.
/// It runs as the curve does, whatever the edge's orientation.
#[doc(alias = "BRepAdaptor_Curve2d")]
#[derive(Clone, Debug)]
pub struct Pcurve<'m> {
    source: Source<'m>,
    range: Interval,
}

#[derive(Clone, Debug)]
enum Source<'m> {
    Stored(Id<Curve2d>, &'m Curve2d),
    /// The curve's location is relative to the plane's.
    Projected(PlacedRef<'m, Curve>, &'m Frame),
}

impl<'m> Pcurve<'m> {
    #[inline]
    pub(super) fn stored(model: &'m Model, id: Id<Curve2d>, range: Interval) -> Self {
        Self { source: Source::Stored(id, model.stored(id)), range }
    }

    pub(super) fn projected(
        curve: PlacedRef<'m, Curve>,
        plane: &'m Frame,
        range: Interval,
    ) -> Self {
        Self { source: Source::Projected(curve, plane), range }
    }

    /// The stored pcurve's key, or `None` for a projection.
    #[inline]
    pub fn id(&self) -> Option<Id<Curve2d>> {
        match self.source {
            Source::Stored(id, _) => Some(id),
            Source::Projected(..) => None,
        }
    }

    /// The stored pcurve, or `None` for a projection.
    #[inline]
    pub fn stored_geometry(&self) -> Option<&'m Curve2d> {
        match self.source {
            Source::Stored(_, curve) => Some(curve),
            Source::Projected(..) => None,
        }
    }

    /// The part of the curve that the edge covers.
    #[inline]
    pub fn range(&self) -> Interval {
        self.range
    }

    /// The (u,v) point at `t`.
    #[inline]
    pub fn point(&self, t: f64) -> DVec2 {
        match &self.source {
            Source::Stored(_, curve) => curve.point(t),
            Source::Projected(curve, plane) => {
                in_plane(plane, curve.location().point(curve.geometry.point(t)) - plane.origin())
            }
        }
    }

    /// The (u,v) point and derivative at `t`.
    #[inline]
    pub fn d1(&self, t: f64) -> (DVec2, DVec2) {
        match &self.source {
            Source::Stored(_, curve) => curve.d1(t),
            Source::Projected(curve, plane) => {
                let ((point, tangent), location) = (curve.geometry.d1(t), curve.location());
                (
                    in_plane(plane, location.point(point) - plane.origin()),
                    in_plane(plane, location.vector(tangent)),
                )
            }
        }
    }

    /// The part of this pcurve that OpenCASCADE sees, where that is another: it projects a line or parabola that a
    /// location scales onto a plane with the range that it had before.
    pub(crate) fn as_misprojected(&self) -> Option<Self> {
        let Source::Projected(curve, _) = &self.source else { return None };
        curve.location().scale()?;
        let factor = curve.geometry.parameter_scale(curve.location().transform());
        (factor != 1.0).then(|| Self { range: self.range.scaled(1.0 / factor), ..self.clone() })
    }

    /// Whether this is a line, run through at a constant speed.
    #[inline]
    pub(crate) fn is_straight(&self) -> bool {
        match &self.source {
            Source::Stored(_, curve) => curve.is_straight(),
            Source::Projected(curve, _) => curve.geometry.is_straight(),
        }
    }

    /// The centre and the radius, if this is a circle or the projection of one.
    pub(crate) fn circle(&self) -> Option<(DVec2, f64)> {
        let kind = match &self.source {
            Source::Stored(_, curve) => curve.untrimmed().kind(),
            Source::Projected(curve, _) => curve.geometry.untrimmed().kind(),
        };
        (kind == geom::CurveKind::Circle).then(|| {
            let [near, far] = [0.0, std::f64::consts::PI].map(|t| self.point(t));
            (near.midpoint(far), near.distance(far) / 2.0)
        })
    }

    /// Whether this is a B-spline of degree one.
    pub(crate) fn is_polyline(&self) -> bool {
        let degree = match &self.source {
            Source::Stored(_, curve) => curve.spline().map(|spline| spline.knots().degree()),
            Source::Projected(curve, _) => {
                curve.geometry.spline().map(|spline| spline.knots().degree())
            }
        };
        degree == Some(1)
    }

    /// The ends of the range and the knots between them.
    pub(crate) fn breaks(&self) -> Vec<f64> {
        match &self.source {
            Source::Stored(_, curve) => curve.breaks(self.range),
            Source::Projected(curve, _) => curve.geometry.breaks(self.range),
        }
    }
}

#[inline]
fn in_plane(plane: &Frame, vector: DVec3) -> DVec2 {
    DVec2::new(vector.dot(plane.x()), vector.dot(plane.y()))
}
