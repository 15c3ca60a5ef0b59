//! A free edge, as the one face that it bounds sees it.

use glam::{DVec2, DVec3};

use crate::algo::Coedge;
use crate::edit::Result;
use crate::geom::Surface;
use crate::topo::{Edge, EdgeCurve, Face, Model, Pcurve, PlacedRef, Vertex};

/// Coordinates beyond this overflow the squared distances that the search trees work with.
pub(super) const FARTHEST: f64 = 1e100;

#[derive(Clone)]
pub(super) struct End {
    /// Forward.
    pub vertex: Vertex,
    pub point: DVec3,
    pub tolerance: f64,
}

impl End {
    pub fn new(model: &Model, vertex: &Vertex) -> Result<Self> {
        let (point, tolerance) = (model.point(vertex)?, model.tolerance(vertex)?);
        Ok(Self { vertex: vertex.forward(), point, tolerance })
    }
}

#[derive(Clone)]
pub(super) struct FreeEdge {
    /// Forward.
    pub edge: Edge,
    pub face: Face,
    pub used: Coedge,
    /// At the first and the last parameter.
    pub ends: [End; 2],
    pub tolerance: f64,
}

impl FreeEdge {
    /// `None` for an edge that cannot be sewn: one without a bounded 3D curve or without a vertex at each end.
    pub fn new(model: &Model, edge: &Edge, face: &Face, used: Coedge) -> Result<Option<Self>> {
        let (Some(curve), [Some(first), Some(last)]) = (model.curve(edge)?, model.ends(edge)?)
        else {
            return Ok(None);
        };
        let (range, ends) = (curve.range(), [End::new(model, &first)?, End::new(model, &last)?]);
        let is_usable = range.is_bounded()
            && range.length() > 0.0
            && ends.iter().all(|end| is_near(end.point) && end.tolerance < FARTHEST);
        let tolerance = model.tolerance(edge)?;
        Ok(is_usable.then(|| Self {
            edge: edge.clone(),
            face: face.clone(),
            used,
            ends,
            tolerance,
        }))
    }

    pub fn curve<'m>(&self, model: &'m Model) -> EdgeCurve<'m> {
        model.curve(&self.edge).ok().flatten().expect("`new` accepts only an edge with a curve")
    }

    /// The edge as the face uses it.
    pub fn oriented_edge(&self) -> Edge {
        if self.used.is_reversed() { self.edge.reversed() } else { self.edge.clone() }
    }

    /// Whether the face, taken as forward, runs against the edge.
    pub fn is_reversed_in_surface(&self) -> bool {
        self.used.is_reversed() != self.face.is_reversed()
    }

    /// The face's surface and the edge's pcurve on it, where there are both.
    pub fn on_surface<'m>(&self, model: &'m Model) -> Option<(PlacedRef<'m, Surface>, Pcurve<'m>)> {
        let surface = model.surface(&self.face).ok()??;
        Some((surface, model.pcurve(&self.oriented_edge(), &self.face).ok()??))
    }

    /// Where in (u,v) the edge comes nearest to a point, and the edge's tangent there.
    fn foot(&self, model: &Model, point: DVec3) -> Option<(DVec2, DVec3)> {
        let (curve, (_, pcurve)) = (self.curve(model), self.on_surface(model)?);
        let (t, _) = nearest(&curve, point);
        let fraction = (t - curve.range().first) / curve.range().length();
        Some((pcurve.point(pcurve.range().at(fraction)), curve.d1(t).1))
    }

    /// Beside the edge's point that is nearest to `point`: the face's normal, and the direction that leads into it.
    pub fn normal_and_inward(&self, model: &Model, point: DVec3) -> Option<(DVec3, DVec3)> {
        let (uv, tangent) = self.foot(model, point)?;
        let normal = model.normal(&self.face, uv).ok()??;
        let inward = normal.cross(if self.used.is_reversed() { -tangent } else { tangent });
        Some((normal, inward.try_normalize()?))
    }

    /// The largest of the tolerances of the edge and its vertices.
    pub fn slack(&self) -> f64 {
        self.tolerance.max(self.ends[0].tolerance).max(self.ends[1].tolerance)
    }

    /// Whether both faces lie on one surface at one location, so that an edge has one key for both their pcurves.
    pub fn shares_surface(&self, model: &Model, other: &Self) -> bool {
        let [a, b] = [self, other].map(|free| model.surface(&free.face).ok().flatten());
        a.zip(b).is_some_and(|(a, b)| a.placed() == b.placed())
    }

    /// Whether two coinciding free edges on one surface lie at opposite ends of it.
    pub fn forms_seam(&self, model: &Model, other: &Self) -> bool {
        let curve = self.curve(model);
        let middle = curve.point(curve.range().at(0.5));
        let (Some((surface, _)), Some((here, _)), Some((there, _))) =
            (self.on_surface(model), self.foot(model, middle), other.foot(model, middle))
        else {
            return false;
        };
        // The way from the one to the other in (u,v) leads round the surface, and so much farther than the gap.
        let [start, between, end] = [0.0, 0.4, 1.0].map(|at| surface.point(here.lerp(there, at)));
        between.distance(start) > 2.0 * start.distance(end) + self.tolerance
    }
}

pub(super) fn is_near(point: DVec3) -> bool {
    point.abs().cmplt(DVec3::splat(FARTHEST)).all()
}

/// A point in the frame that the curve is stored in.
pub(super) fn to_local(curve: &EdgeCurve<'_>, point: DVec3) -> DVec3 {
    let location = curve.location();
    if location.is_identity() { point } else { location.transform().inverse().point(point) }
}

/// The parameter of the edge's point that is nearest to `point`, and the distance.
pub(super) fn nearest(curve: &EdgeCurve<'_>, point: DVec3) -> (f64, f64) {
    let closest = curve.stored_geometry().closest(to_local(curve, point), curve.range());
    (closest.parameter, curve.location().point(closest.point).distance(point))
}

/// Whether both are equal by value, and so have the same point at each parameter.
pub(super) fn are_identical(a: &EdgeCurve<'_>, b: &EdgeCurve<'_>) -> bool {
    a.range() == b.range()
        && a.location().transform() == b.location().transform()
        && a.stored_geometry() == b.stored_geometry()
}

/// Whether coinciding edges run opposite ways, by their tangents, since the ends of closed or short ones do not tell.
pub(super) fn run_against(curve: &EdgeCurve<'_>, other: &EdgeCurve<'_>) -> bool {
    let agreement = [0.21, 0.47, 0.73].map(|fraction| {
        let (point, tangent) = curve.d1(curve.range().at(fraction));
        tangent.normalize_or_zero().dot(other.d1(nearest(other, point).0).1.normalize_or_zero())
    });
    agreement.iter().sum::<f64>() < 0.0
}

/// How many steps show the shape of an edge.
pub(super) fn steps(curve: &EdgeCurve<'_>) -> usize {
    curve.stored_geometry().even_steps(curve.range())
}

/// The fractions that cut 0 to 1 into equal steps, both ends included.
pub(super) fn fractions(steps: usize) -> impl Iterator<Item = f64> + Clone {
    (0..=steps).map(move |step| step as f64 / steps as f64)
}
