//! The surface of a face, extended so that the face can grow.

use glam::{DVec2, DVec3};

use super::{Attempt, Failure};
use crate::algo::FaceDomain;
use crate::geom::bounds::Bounds;
use crate::geom::intersect::Region;
use crate::geom::{CONFUSION, Implicit, Interval, Surface, Transform};
use crate::topo::{Face, Model, PlacedRef};

/// How far a spline may be from the elementary surface that it is taken for, at most.
pub(in crate::edit) const RECOGNITION: f64 = 1e-5;

/// How many times the expected growth a free-form surface is extended by.
const EXTENSION: f64 = 2.0;

/// The margin that an extended surface keeps around its face, as a share of the face's parameters.
const MARGIN: f64 = 0.05;

/// Where a face lies, in the coordinates of the root.
#[derive(Clone, Debug)]
pub(in crate::edit) struct Support {
    /// Positive outside the material.
    pub implicit: Implicit,
    /// Whether the outside is against the surface's normal.
    pub reversed: bool,
    /// The box of the face's parameters on this surface, or about that.
    bounds: [DVec2; 2],
    /// The parameters of a point of the face.
    inside: DVec2,
    /// The surface that the face has, unless that is to change.
    stored: Option<Surface>,
    reach: f64,
}

impl Support {
    /// For a change around the point `near`, which takes the face about `growth` beyond its edges.
    pub fn of(
        model: &Model,
        face: &Face,
        near: DVec3,
        region: Region,
        growth: f64,
    ) -> Attempt<Self> {
        // A plane or a cylinder is alike everywhere, so the face's boundary, which may be long, need not be read.
        let is_uniform = |surface: &PlacedRef<'_, Surface>| {
            matches!(surface.stored_geometry(), Surface::Plane(_) | Surface::Cylinder(_))
        };
        if let Some(surface) = model.surface(face)?.filter(is_uniform) {
            let (stored, reversed) = (surface.transformed()?, face.is_reversed());
            let inside = stored.closest(near, stored.u_domain(), stored.v_domain()).parameter();
            let implicit = Implicit::new(stored.clone(), inside, reversed, region.reach);
            let bounds = [inside - region.size / 2.0, inside + region.size / 2.0];
            return Ok(Self {
                implicit,
                reversed,
                bounds,
                inside,
                stored: Some(stored),
                reach: region.reach,
            });
        }
        let Some(domain) = FaceDomain::new(model, face)?.filter(FaceDomain::is_bounded) else {
            return Err(Failure::new("{} has no surface, or no bounds", [face]).into());
        };
        let stored = domain.surface().transformed()?;
        let [low, high] = domain.bounds().map(|uv| uv * domain.surface().uv_scale());
        let (us, vs) = (Interval::new(low.x, high.x), Interval::new(low.y, high.y));
        let (mut bounds, mut inside) = ([low, high], low.midpoint(high));
        let surface = match stored.to_elementary(us, vs, region.tolerance.min(RECOGNITION)) {
            Some(elementary) if stored.frame().is_some() => elementary,
            Some(elementary) => {
                let (u, v) = (elementary.u_domain(), elementary.v_domain());
                let uv = |old: DVec2| elementary.closest(stored.point(old), u, v).parameter();
                let grid = us.steps(3).flat_map(|u| vs.steps(3).map(move |v| DVec2::new(u, v)));
                let around = Bounds::around(grid.map(|old| uv(old).extend(0.0)));
                (bounds, inside) = ([around.min(), around.max()].map(DVec3::truncate), uv(inside));
                elementary
            }
            None => stored.extended(EXTENSION * growth)?,
        };
        let (reversed, reach) = (face.is_reversed(), (high - low).length() + region.reach);
        let implicit = Implicit::new(surface, inside, reversed, reach);
        Ok(Self { implicit, reversed, bounds, inside, stored: Some(stored), reach })
    }

    pub fn surface(&self) -> &Surface {
        self.implicit.surface()
    }

    /// Whether the other's face lies on this surface, with the same outside.
    pub fn holds(&self, other: &Self, tolerance: f64) -> bool {
        self.implicit.coincides(&other.implicit, other.bounds, tolerance)
    }

    /// On a surface with the same parameters.
    fn with(&self, surface: Surface) -> Self {
        let implicit = Implicit::new(surface, self.inside, self.reversed, self.reach);
        Self { implicit, stored: None, ..*self }
    }

    /// Moved by a rigid transform.
    pub fn transformed(&self, transform: &Transform) -> Attempt<Self> {
        Ok(self.with(self.surface().transformed(transform)?))
    }

    /// Moved outwards; `None` if that is past a centre of curvature.
    pub fn offset(&self, distance: f64) -> Attempt<Option<Self>> {
        let along_normal = if self.reversed { -distance } else { distance };
        let surface = self.surface().parallel(along_normal, self.inside, self.bounds)?;
        Ok(surface.map(|surface| self.with(surface)))
    }

    /// On another surface, with the outside where it was at the point `near` of the face.
    pub fn replaced(&self, surface: &Surface, near: DVec3, region: Region) -> Attempt<Self> {
        let surface = surface.extended(EXTENSION * region.size)?;
        let inside = surface.closest(near, surface.u_domain(), surface.v_domain()).parameter();
        let outward = self.implicit.height(near).normal;
        let reversed = surface.normal(inside).is_some_and(|normal| normal.dot(outward) < 0.0);
        let implicit = Implicit::new(surface, inside, reversed, self.reach);
        Ok(Self {
            implicit,
            reversed,
            bounds: [inside; 2],
            inside,
            stored: None,
            reach: self.reach,
        })
    }

    /// Whether the surface that the face has is whole.
    pub fn is_stored_whole(&self) -> bool {
        self.stored.as_ref() == Some(self.surface())
    }

    /// Whether the surface that the face has reaches these points of the support.
    pub fn stored_reaches(&self, points: &[DVec3], tolerance: f64) -> bool {
        let Some(stored) = &self.stored else { return false };
        if points.is_empty() || self.is_stored_whole() {
            return true;
        }
        let implicit = Implicit::new(stored.clone(), self.inside, false, self.reach);
        points.iter().all(|&point| match stored.frame() {
            Some(_) => {
                stored.closest(point, stored.u_domain(), stored.v_domain()).distance() <= tolerance
            }
            None => implicit.holds(point, tolerance),
        })
    }

    /// The surface for a face that has grown to these points, extended no further than that needs.
    pub fn fitted_to(&self, points: &[DVec3]) -> Attempt<Surface> {
        let Some(spline) = self.surface().spline() else { return Ok(self.surface().clone()) };
        let parameters = points.iter().map(|&point| self.implicit.parameters(point));
        let around = Bounds::around(parameters.chain(self.bounds).map(|uv| uv.extend(0.0)));
        let range = |axis: usize, domain: Interval| {
            let margin = MARGIN * around.size()[axis] + CONFUSION;
            let range = Interval::new(around.min()[axis] - margin, around.max()[axis] + margin);
            if self.implicit.is_closed(axis) { domain } else { range }
        };
        Ok(self
            .surface()
            .segment([range(0, spline.u_knots().domain()), range(1, spline.v_knots().domain())])?)
    }
}
