//! Constructors that take a face of the shape, picked at random, as their profile.

use brepwright::geom::{Interval, SurfaceKind, Transform};
use brepwright::glam::DVec3;
use brepwright::make::{self, Error};
use brepwright::measure;
use brepwright::topo::{Edge, Face, Location, Shape, Wire};

use crate::cases::{Bench, Outcome};
use crate::{Done, pick};

crate::calls! { extrude_face, revolve_face, remake_face, loft_wire, face_of_surface }

type Result = Outcome<Option<Done>>;

struct Profile {
    face: Face,
    /// If it is planar.
    area: Option<f64>,
    centre: DVec3,
    /// At a point of its boundary.
    normal: DVec3,
    /// Its diagonal.
    size: f64,
}

fn profile(b: &mut Bench, shape: &Shape) -> Outcome<Option<Profile>> {
    let Some(face) = pick::<Face>(b, shape)? else { return Ok(None) };
    let Some(edge) = pick::<Edge>(b, &face)? else { return Ok(None) };
    let model = &b.model;
    let (pcurve, surface) = (model.pcurve(&edge, &face)?, model.surface(&face)?);
    let uv = pcurve.map(|pcurve| pcurve.point(pcurve.range().at(0.5))).ok_or("no pcurve")?;
    let (Some(normal), Some(mass)) =
        (model.normal(&face, uv)?, measure::area_properties(model, &face)?)
    else {
        return Ok(None);
    };
    let is_planar = surface.ok_or("no surface")?.stored_geometry().kind() == SurfaceKind::Plane;
    let size = measure::bounds(model, &face)?.ok_or("no bounds")?.size().length();
    Ok(Some(Profile {
        face,
        area: is_planar.then(|| mass.mass()),
        centre: mass.centre(),
        normal,
        size,
    }))
}

/// The result, unless the profile is refused as it is.
fn unless_unfit(result: std::result::Result<impl Into<Shape>, Error>, size: Option<f64>) -> Result {
    match result {
        Ok(shape) => Ok(Some(Done(shape.into(), size))),
        Err(Error::AlongProfile { .. }) if size.is_none() => Ok(None),
        Err(Error::Unsuitable { problem, .. }) if problem.contains("internal") => Ok(None),
        Err(error) => Err(error.into()),
    }
}

fn extrude_face(b: &mut Bench, shape: &Shape) -> Result {
    let Some(Profile { face, area, normal, size, .. }) = profile(b, shape)? else {
        return Ok(None);
    };
    let vector = (normal * b.sign() + b.vector() * 0.2) * size;
    let volume = area.map(|area| area * vector.dot(normal).abs());
    unless_unfit(make::extrude(&mut b.model, &face, vector), volume)
}

fn revolve_face(b: &mut Bench, shape: &Shape) -> Result {
    let Some(Profile { face, area, centre, normal, size }) = profile(b, shape)? else {
        return Ok(None);
    };
    let (axis, angle) = (normal.cross(b.vector()).normalize(), b.angle());
    let origin = centre + axis.cross(normal) * 2.0 * size;
    let volume = area.map(|area| area * 2.0 * size * angle);
    unless_unfit(make::revolve(&mut b.model, &face, origin, axis, angle), volume)
}

/// The planar face again, from its wires in disguise.
fn remake_face(b: &mut Bench, shape: &Shape) -> Result {
    let Some(Profile { face, area: Some(area), .. }) = profile(b, shape)? else { return Ok(None) };
    let (outer, mut wires) = (b.model.outer_wire(&face)?, b.model.subshapes::<Wire>(&face)?);
    wires.sort_by_key(|wire| Some(wire) != outer.as_ref());
    for wire in &mut wires {
        *wire = b.disguised(wire)?;
    }
    match make::planar_face_with_holes(&mut b.model, &wires[0], &wires[1..]) {
        // A valid face's wires may touch in a vertex.
        Err(Error::Crossing { .. }) => Ok(None),
        other => unless_unfit(other, Some(area)),
    }
}

/// The frustum between a planar face's outer wire and a smaller copy.
fn loft_wire(b: &mut Bench, shape: &Shape) -> Result {
    let Some(Profile { face, area: Some(_), centre, normal, size }) = profile(b, shape)? else {
        return Ok(None);
    };
    let wire = b.model.outer_wire(&face)?.ok_or("no wire")?;
    let Ok(base) = make::planar_face(&mut b.model, &wire) else { return Ok(None) };
    let ratio = b.between(0.5, 0.9);
    let top = wire.moved(&Location::new(Transform::scaling(centre + normal * size, ratio)?));
    let volume = measure::area(&b.model, &base)? * size * (1.0 - ratio * ratio * ratio) / 3.0;
    unless_unfit(make::loft_solid(&mut b.model, [wire, top]), Some(volume))
}

/// Part of the surface that a face lies on, at any scale.
fn face_of_surface(b: &mut Bench, shape: &Shape) -> Result {
    let Some(Profile { face, .. }) = profile(b, shape)? else { return Ok(None) };
    let mut ranges = [Interval::new(f64::MAX, f64::MIN); 2];
    for edge in b.model.explore::<Edge>(&face)? {
        let pcurve = b.model.pcurve(&edge, &face)?.ok_or("no pcurve")?;
        for uv in [0.0, 0.3, 0.6].map(|at| pcurve.point(pcurve.range().at(at))) {
            ranges = [0, 1].map(|i| (ranges[i].first.min(uv[i]), ranges[i].last.max(uv[i])).into());
        }
    }
    let [u, v] = ranges.map(|range| (range.at(0.1), range.at(b.between(0.3, 0.9))));
    let placed = face.moved(&Location::new(b.similarity(&face)?));
    match make::face(&mut b.model, &placed, u, v) {
        Err(Error::InvalidArgument { .. } | Error::TooSmall { .. }) => Ok(None),
        other => unless_unfit(other, None),
    }
}
