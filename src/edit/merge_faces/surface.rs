//! The surface of a region, and whether a face lies on it.

use glam::DVec2;

use crate::algo::FaceDomain;
use crate::edit::{Result, face_samples};
use crate::geom::{Implicit, Interval, Surface, SurfaceKind};
use crate::topo::{Face, Location, Model, Placed, PlacedRef};

/// The surface of a region's first face.
pub(super) struct SeedSurface<'m> {
    model: &'m Model,
    seed: Face,
    tolerance: f64,
    /// Made when a face with another record is first met. The inner `None` is for a seed that cannot be measured.
    whole: Option<Option<Whole>>,
    /// Whether such a face was admitted.
    is_mixed: bool,
}

/// The seed's surface without its trim, or the elementary surface that it was recognised as.
struct Whole {
    implicit: Implicit,
    /// Whether its normal opposes the seed's.
    is_reversed: bool,
    /// Whether it is the seed's own record.
    is_stored: bool,
}

/// The surface that the merged face gets.
pub(super) struct Choice {
    surface: Record,
    /// Whether its normal opposes the seed's.
    pub is_reversed: bool,
}

enum Record {
    Stored(Placed<Surface>),
    New(Box<Surface>),
}

impl Choice {
    pub fn placed(&self, model: &mut Model) -> Placed<Surface> {
        match &self.surface {
            Record::Stored(placed) => placed.clone(),
            Record::New(surface) => model.insert((**surface).clone()).at(&Location::IDENTITY),
        }
    }
}

impl<'m> SeedSurface<'m> {
    /// The seed must have a surface.
    pub fn new(model: &'m Model, seed: &Face, tolerance: f64) -> Self {
        Self { model, seed: seed.clone(), tolerance, whole: None, is_mixed: false }
    }

    fn stored(&self) -> Result<PlacedRef<'m, Surface>> {
        Ok(self.model.surface(&self.seed)?.expect("a seed has a surface"))
    }

    /// Whether the face, which is tangent to the region, lies on this surface, or on the next piece of its B-spline.
    pub fn admits(&mut self, face: &Face) -> Result<bool> {
        let (model, stored) = (self.model, self.stored()?);
        let Some(other) = model.surface(face)? else { return Ok(false) };
        if stored.placed() == other.placed() {
            return Ok(true);
        }
        let kinds = [&stored, &other].map(|placed| {
            placed.stored_geometry().frame().map(|_| placed.stored_geometry().untrimmed().kind())
        });
        if matches!(kinds, [Some(a), Some(b)] if a != b) {
            return Ok(false);
        }
        if self.whole.is_none() {
            self.whole = Some(Whole::of(model, &self.seed, self.tolerance)?);
        }
        let Some(Some(whole)) = &mut self.whole else { return Ok(false) };
        if other.stored_geometry().spline().is_some()
            && let Some(both) =
                whole.implicit.surface().concatenated(&other.transformed()?, self.tolerance)
        {
            let middle = DVec2::new(both.u_domain().at(0.5), both.v_domain().at(0.5));
            (whole.implicit, whole.is_stored) = (Implicit::new(both, middle, false, 0.0), false);
            self.is_mixed = true;
            return Ok(true);
        }
        let implicit = &whole.implicit;
        let holds = |point| implicit.holds(point, self.tolerance);
        if !face_samples::along_edges(model, face)?.into_iter().all(holds) {
            return Ok(false);
        }
        // A plane is fixed by its outline, but other surfaces can bulge within one.
        if kinds != [Some(SurfaceKind::Plane); 2] {
            let Ok(Some(domain)) = FaceDomain::new(model, face) else { return Ok(false) };
            if !face_samples::inside(&domain).into_iter().all(|uv| holds(other.point(uv))) {
                return Ok(false);
            }
        }
        self.is_mixed = true;
        Ok(true)
    }

    pub fn into_choice(self) -> Result<Choice> {
        let stored = self.stored()?.placed().clone();
        Ok(match self.whole.flatten().filter(|whole| self.is_mixed && !whole.is_stored) {
            Some(Whole { implicit, is_reversed, .. }) => {
                Choice { surface: Record::New(Box::new(implicit.surface().clone())), is_reversed }
            }
            None => Choice { surface: Record::Stored(stored), is_reversed: false },
        })
    }
}

impl Whole {
    fn of(model: &Model, seed: &Face, tolerance: f64) -> Result<Option<Self>> {
        /// How many times its own size a swept surface is searched around the seed.
        const REACH: f64 = 100.0;
        let Ok(Some(domain)) = FaceDomain::new(model, seed) else { return Ok(None) };
        let (placed, geometry) = (domain.surface(), domain.surface().transformed()?);
        let Some(inside) = domain.interior_point() else { return Ok(None) };
        let [low, high] = domain.bounds().map(|uv| uv * placed.uv_scale());
        let [us, vs] = [0, 1].map(|axis| Interval::new(low[axis], high[axis]));
        let (surface, uv): (Surface, DVec2) = match geometry.to_elementary(us, vs, tolerance) {
            Some(found) if geometry.frame().is_none() => {
                let uv = found
                    .closest(placed.point(inside), found.u_domain(), found.v_domain())
                    .parameter();
                (found, uv)
            }
            _ => (geometry.untrimmed().clone(), inside * placed.uv_scale()),
        };
        let (_, du, dv) = surface.d1(uv);
        let is_reversed = du.cross(dv).dot(face_samples::normal(placed, inside)) < 0.0;
        let is_stored = surface.kind() == geometry.kind();
        let implicit = Implicit::new(surface, uv, false, REACH * low.distance(high));
        Ok(Some(Self { implicit, is_reversed, is_stored }))
    }
}
