//! Picking sub-shapes by what they are and where they are.

use glam::{DVec3, dvec2};

use super::{Containment, Error, Result};
use super::{area_properties, bounds, if_bounded, length_properties, volume_properties};
use crate::algo::FaceDomain;
use crate::geom::{CONFUSION, CurveKind, SurfaceKind};
use crate::parallel;
use crate::topo::{Edge, Face, Handle, Kind, Model, Shape};

/// What rounding can add to the angle between a normal and a direction.
const ANGLE_ROUNDING: f64 = 1e-12;

/// Starts from all the distinct sub-shapes of type `T`, to be narrowed down.
///
/// ```
/// use brepwright::{geom::SurfaceKind, glam::DVec3, make, measure::select, topo::{Face, Model}};
///
/// let mut model = Model::new();
/// let can = make::cylinder(&mut model, 10.0, 20.0)?;
/// let wall = select::<Face>(&model, &can).on_surface(SurfaceKind::Cylinder).one()?;
/// let bottom = select::<Face>(&model, &can).furthest_along(-DVec3::Z).one()?;
/// assert_eq!([wall, bottom], [model.face(&can, 1)?, model.face(&can, 3)?]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn select<'m, T: Handle>(model: &'m Model, shape: &Shape) -> Selection<'m, T> {
    Selection { model, root: shape.clone(), found: model.subshapes(shape).map_err(Error::from) }
}

/// Sub-shapes in the order of their numbers, from [`select`]. Each step keeps some of them, and any error waits for
/// [`all`](Self::all) or [`one`](Self::one).
///
/// A sub-shape's *centre* is the centre of mass of its volume, or else of its area, or else of its length, or else the
/// middle of its bounds. An unbounded one has none, and is dropped by the steps that go by position.
#[derive(Clone, Debug)]
#[must_use]
pub struct Selection<'m, T> {
    model: &'m Model,
    root: Shape,
    found: Result<Vec<T>>,
}

impl<T: Handle> Selection<'_, T> {
    /// Keeps those for which `test` holds. Its first error becomes that of the selection.
    ///
    /// ```
    /// use brepwright::{glam::dvec3, make, measure, topo::{Face, Model}};
    ///
    /// let mut model = Model::new();
    /// let plate = make::cuboid(&mut model, dvec3(10.0, 10.0, 1.0))?;
    /// let faces = measure::select::<Face>(&model, &plate);
    /// let large = faces.filter(|face| Ok(measure::area(&model, face)? > 50.0)).all()?;
    /// assert_eq!(large.len(), 2);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn filter(self, mut test: impl FnMut(&T) -> Result<bool>) -> Self {
        let kept = |item: T| test(&item).map(|holds| holds.then_some(item)).transpose();
        let found = self.found.and_then(|all| all.into_iter().filter_map(kept).collect());
        Self { found, ..self }
    }

    /// Keeps those whose centre is furthest along `direction`; several, if they tie within 1e-7.
    pub fn furthest_along(self, direction: DVec3) -> Self {
        self.keep_highest(|centre| centre.dot(direction / direction.length()))
    }

    /// Keeps those whose centre is nearest to `point`; several, if they tie within 1e-7.
    pub fn nearest_to(self, point: DVec3) -> Self {
        self.keep_highest(|centre| -centre.distance(point))
    }

    /// Keeps those that lie wholly in the box with these opposite corners, within 1e-7.
    pub fn within(self, corner: DVec3, opposite: DVec3) -> Self {
        let room = super::Bounds::around([corner, opposite]).padded(CONFUSION);
        self.keep(|model, shape| {
            let found = if_bounded(bounds(model, shape.as_ref()))?.flatten();
            let found = found.filter(|_| !(corner + opposite).is_nan());
            Ok(found.is_some_and(|found| room.contains(found.min()) && room.contains(found.max())))
        })
    }

    /// Everything that is left.
    ///
    /// # Errors
    /// [`Error::MissingPcurve`]; a dead handle; whatever the test of a [`filter`](Self::filter) gave.
    pub fn all(self) -> Result<Vec<T>> {
        self.found.map_err(|error| error.within(self.model, &self.root))
    }

    /// The only one that is left.
    ///
    /// # Errors
    /// [`Error::NotOne`] if there are none or several; otherwise as [`all`](Self::all).
    pub fn one(self) -> Result<T> {
        let only = <[T; 1]>::try_from(self.all()?);
        only.map(|[only]| only).map_err(|found| Error::NotOne { found: found.len() })
    }

    fn keep(self, test: impl Fn(&Model, &T) -> Result<bool>) -> Self {
        let model = self.model;
        self.filter(|item| test(model, item))
    }

    fn keep_highest(self, score: impl Fn(DVec3) -> f64) -> Self {
        let found = self.found.and_then(|all| {
            let shapes: Vec<&Shape> = all.iter().map(T::as_ref).collect();
            let centres = parallel::map(&shapes, |shape| if_bounded(centre(self.model, shape)));
            let scores =
                centres.into_iter().map(|centre| Ok(centre?.flatten().map_or(f64::NAN, &score)));
            let scores = scores.collect::<Result<Vec<_>>>()?;
            let least = scores.iter().copied().fold(f64::NEG_INFINITY, f64::max) - CONFUSION;
            Ok(all
                .into_iter()
                .zip(scores)
                .filter(|scored| scored.1 >= least)
                .map(|scored| scored.0)
                .collect())
        });
        Self { found, ..self }
    }
}

impl Selection<'_, Face> {
    /// Keeps the faces whose surface, under any trims, is of this kind.
    pub fn on_surface(self, kind: SurfaceKind) -> Self {
        self.keep(|model, face| {
            let surface = model.surface(face)?.map(|surface| surface.stored_geometry());
            Ok(surface.is_some_and(|surface| {
                surface.kind() == kind || surface.untrimmed().kind() == kind
            }))
        })
    }

    /// Keeps the faces whose outward normal is all over within `angle` radians of `direction`. A curved face is
    /// sampled.
    pub fn facing(self, direction: DVec3, angle: f64) -> Self {
        let is_close = |normal: &DVec3| {
            let (across, along) = (normal.cross(direction).length(), normal.dot(direction));
            direction != DVec3::ZERO && libm::atan2(across, along) <= angle + ANGLE_ROUNDING
        };
        self.keep(|model, face| {
            let normals = normals(model, face)?;
            Ok(!normals.is_empty() && normals.iter().all(is_close))
        })
    }
}

impl Selection<'_, Edge> {
    /// Keeps the edges whose curve, under any trims, is of this kind.
    pub fn on_curve(self, kind: CurveKind) -> Self {
        self.keep(|model, edge| {
            let curve = model.curve(edge)?.map(|curve| curve.stored_geometry());
            Ok(curve.is_some_and(|curve| curve.kind() == kind || curve.untrimmed().kind() == kind))
        })
    }
}

fn centre(model: &Model, shape: &Shape) -> Result<Option<DVec3>> {
    let mut properties = None;
    if shape.kind() <= Kind::Solid {
        properties = volume_properties(model, shape)?;
    }
    if properties.is_none() && shape.kind() <= Kind::Face {
        properties = area_properties(model, shape)?;
    }
    if properties.is_none() {
        properties = length_properties(model, shape)?;
    }
    match properties {
        Some(properties) => Ok(Some(properties.centre())),
        None => Ok(bounds(model, shape)?.map(|bounds| bounds.centre())),
    }
}

/// Samples of the outward normal, of any length.
fn normals(model: &Model, face: &Face) -> Result<Vec<DVec3>> {
    const STEPS: u32 = 12;
    let Some(domain) = FaceDomain::new(model, face)? else { return mesh_normals(model, face) };
    let mut samples = Vec::from_iter(domain.interior_point());
    if domain.surface().stored_geometry().plane_frame().is_none() {
        let [low, high] = domain.bounds();
        let grid = (0..=STEPS).flat_map(|i| (0..=STEPS).map(move |j| dvec2(i.into(), j.into())));
        let grid = grid.map(|step| low + (high - low) * step / f64::from(STEPS));
        samples.extend(grid.filter(|&uv| domain.classify(uv, CONFUSION) != Containment::Outside));
    }
    let normals = samples.into_iter().filter_map(|uv| model.normal(face, uv).transpose());
    Ok(normals.collect::<Result<_, _>>()?)
}

fn mesh_normals(model: &Model, face: &Face) -> Result<Vec<DVec3>> {
    let Some(mesh) = model.triangulation(face)? else { return Ok(Vec::new()) };
    let normals = mesh.stored_geometry().triangles().iter().filter_map(|corners| {
        let [a, b, c] = corners
            .map(|node| mesh.location().point(mesh.stored_geometry().nodes()[node as usize]));
        (b - a).cross(c - a).try_normalize()
    });
    Ok(normals.map(|normal| if face.is_reversed() { -normal } else { normal }).collect())
}
