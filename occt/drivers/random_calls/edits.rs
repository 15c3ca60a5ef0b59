//! The edits, each on a part of the shape that is picked at random.

use brepwright::edit::{
    self, DefeatureOptions, Edited, Error, MoveOptions, RemoveOptions, Replacements,
};
use brepwright::geom::{Frame, SurfaceKind, Transform};
use brepwright::glam::DVec2;
use brepwright::topo::{Edge, Face, Shape, Vertex};
use brepwright::{make, measure};

use crate::cases::{Bench, Outcome};
use crate::{Done, pick, size};

crate::calls! {
    remove_face, heal, offset_face, move_face, defeature,
    split_edge, split_face, move_vertex, remove_any, replace_any, transform, flatten, copy, extract,
    prune, merge_geometry, merge_faces, glue, sew, cap, feature,
}

type Result<T = Option<Done>> = Outcome<T>;

/// The result, or nothing if the error is the `expected` one.
fn unless(
    result: std::result::Result<Edited, Error>,
    size: Option<f64>,
    expected: fn(&Error) -> bool,
) -> Result {
    match result {
        Err(error) if expected(&error) => Ok(None),
        other => done(other?, size),
    }
}

fn done(edited: impl Into<Edited>, size: Option<f64>) -> Result {
    Ok(Some(Done(edited.into().into_shape(), size)))
}

fn same_size(b: &Bench, shape: &Shape) -> Result<Option<f64>> {
    Ok(Some(size(&b.model, shape)?.0))
}

fn remove_face(b: &mut Bench, shape: &Shape) -> Result {
    let Some(face) = pick::<Face>(b, shape)? else { return Ok(None) };
    done(edit::remove_faces(&mut b.model, shape, [face])?, None)
}

fn heal(b: &mut Bench, shape: &Shape) -> Result {
    let Some(face) = pick::<Face>(b, shape)? else { return Ok(None) };
    let options = RemoveOptions::default().heal(true);
    let healed = edit::remove_faces_with(&mut b.model, shape, [face], &options);
    unless(healed, None, |error| error.to_string().starts_with("cannot"))
}

fn offset_face(b: &mut Bench, shape: &Shape) -> Result {
    let Some(face) = pick::<Face>(b, shape)? else { return Ok(None) };
    let distance = b.between(-0.1, 0.1) * measure::area(&b.model, &face)?.sqrt();
    let options = MoveOptions::default().tangent(b.below(2) == 0);
    let offset = edit::offset_faces_with(&mut b.model, shape, [face], distance, &options);
    unless(offset, None, |error| matches!(error, Error::CannotMoveFaces { .. }))
}

fn move_face(b: &mut Bench, shape: &Shape) -> Result {
    let Some(face) = pick::<Face>(b, shape)? else { return Ok(None) };
    let step = Transform::translation(b.vector() * 0.1 * measure::area(&b.model, &face)?.sqrt())?;
    let moved = edit::move_faces(&mut b.model, shape, [face], &step);
    unless(moved, None, |error| matches!(error, Error::CannotMoveFaces { .. }))
}

fn defeature(b: &mut Bench, shape: &Shape) -> Result {
    let Some(bounds) = measure::bounds(&b.model, shape)? else { return Ok(None) };
    let size = bounds.size().length() * b.between(0.05, 0.5);
    let options = DefeatureOptions::default().holes(size).blends(size);
    done(edit::defeature(&mut b.model, shape, &options)?, None)
}

fn split_edge(b: &mut Bench, shape: &Shape) -> Result {
    let Some(edge) = pick::<Edge>(b, shape)? else { return Ok(None) };
    let parameter = b.model.range(&edge)?.at(b.between(0.05, 0.95));
    let split = edit::split_edge(&mut b.model, shape, &edge, parameter);
    unless(split, same_size(b, shape)?, |error| matches!(error, Error::CannotSplit { .. }))
}

fn split_face(b: &mut Bench, shape: &Shape) -> Result {
    let Some(face) = pick::<Face>(b, shape)? else { return Ok(None) };
    let corners = b.model.subshapes::<Vertex>(&face)?;
    let Some(from) = pick::<Vertex>(b, &face)? else { return Ok(None) };
    for to in corners.iter().take(6) {
        let split = edit::split_face(&mut b.model, shape, &face, &from, to);
        if !matches!(split, Err(Error::CannotSplit { .. })) {
            return done(split?, same_size(b, shape)?);
        }
    }
    Ok(None)
}

/// Moves the vertices of one face together.
fn move_vertex(b: &mut Bench, shape: &Shape) -> Result {
    let Some(face) = pick::<Face>(b, shape)? else { return Ok(None) };
    let step = b.vector() * 0.1 * measure::area(&b.model, &face)?.sqrt();
    let mut moves = Vec::new();
    for vertex in b.model.subshapes::<Vertex>(&face)? {
        moves.push((vertex.clone(), b.model.point(&vertex)? + step));
    }
    unless(edit::move_vertices(&mut b.model, shape, moves), None, |error| {
        matches!(error, Error::CannotMove { .. } | Error::WouldBeInvalid { .. })
    })
}

fn is_unfit(error: &Error) -> bool {
    use Error::{CircularReplacement, WouldBeInvalid, WrongReplacement};
    matches!(error, WouldBeInvalid { .. } | WrongReplacement { .. } | CircularReplacement { .. })
}

fn remove_any(b: &mut Bench, shape: &Shape) -> Result {
    let Some(part) = pick::<Shape>(b, shape)? else { return Ok(None) };
    let removal = Replacements::default().remove(&part);
    unless(edit::replace(&mut b.model, shape, &removal), None, is_unfit)
}

fn replace_any(b: &mut Bench, shape: &Shape) -> Result {
    let Some(old) = pick::<Shape>(b, shape)? else { return Ok(None) };
    let mut alike = b.model.subshapes::<Shape>(shape)?;
    alike.retain(|other| other.kind() == old.kind());
    let replacement = Replacements::default().replace(&old, &alike[b.below(alike.len())]);
    unless(edit::replace(&mut b.model, shape, &replacement), None, is_unfit)
}

fn transform(b: &mut Bench, shape: &Shape) -> Result {
    let (by, (before, power)) = (b.similarity(shape)?, size(&b.model, shape)?);
    let after = before * libm::pow(by.scale().abs(), power.into());
    unless(edit::transform(&mut b.model, shape, &by), Some(after), is_unfit)
}

/// Flattening rights a solid that a mirror has turned inside out, so it may change the volume.
fn size_when_flattened(b: &Bench, shape: &Shape) -> Result<Option<f64>> {
    let parts = b.model.subshapes::<Shape>(shape)?;
    let is_mirrored = parts.iter().any(|part| part.location().transform().is_mirror());
    Ok(same_size(b, shape)?.filter(|_| !is_mirrored))
}

fn flatten(b: &mut Bench, shape: &Shape) -> Result {
    done(edit::flatten(&mut b.model, shape)?, size_when_flattened(b, shape)?)
}

fn copy(b: &mut Bench, shape: &Shape) -> Result {
    done(edit::copy(&mut b.model, shape)?, same_size(b, shape)?)
}

fn extract(b: &mut Bench, shape: &Shape) -> Result {
    let Some(part) = pick::<Shape>(b, shape)? else { return Ok(None) };
    done(edit::extract(&mut b.model, shape, [&part])?, None)
}

fn prune(b: &mut Bench, shape: &Shape) -> Result {
    done(edit::prune(&mut b.model, shape)?, same_size(b, shape)?)
}

fn merge_geometry(b: &mut Bench, shape: &Shape) -> Result {
    done(edit::merge_geometry(&mut b.model, shape)?, same_size(b, shape)?)
}

/// Merges again what a split has parted.
fn merge_faces(b: &mut Bench, shape: &Shape) -> Result {
    let split =
        if b.between(0.0, 1.0) < 0.5 { split_face(b, shape)? } else { split_edge(b, shape)? };
    let split = split.map_or_else(|| shape.clone(), |Done(split, _)| split);
    done(edit::merge_faces(&mut b.model, &split)?, same_size(b, shape)?)
}

/// Glues on the prism of a planar face.
fn glue(b: &mut Bench, shape: &Shape) -> Result {
    let Some(face) = pick::<Face>(b, shape)? else { return Ok(None) };
    let is_planar = b
        .model
        .surface(&face)?
        .is_some_and(|own| own.stored_geometry().kind() == SurfaceKind::Plane);
    let Some(normal) = b.model.normal(&face, DVec2::ZERO)?.filter(|_| is_planar) else {
        return Ok(None);
    };
    let (height, base) = (measure::area(&b.model, &face)?.sqrt(), edit::copy(&mut b.model, &face)?);
    let prism = brepwright::make::extrude(&mut b.model, base.shape(), normal * height)?;
    let both = Shape::from(brepwright::make::compound(&mut b.model, [shape.clone(), prism])?);
    done(edit::glue(&mut b.model, &both)?, same_size(b, &both)?)
}

/// Sews a copy of one face back in.
fn sew(b: &mut Bench, shape: &Shape) -> Result {
    let Some(face) = pick::<Face>(b, shape)? else { return Ok(None) };
    let rest = edit::remove_faces(&mut b.model, shape, [&face])?.into_shape();
    let loose = edit::copy(&mut b.model, &face)?.into_shape();
    let both = make::compound(&mut b.model, [rest, loose])?;
    done(edit::sew(&mut b.model, &both)?, None)
}

/// Caps what one face leaves open.
fn cap(b: &mut Bench, shape: &Shape) -> Result {
    let Some(face) = pick::<Face>(b, shape)? else { return Ok(None) };
    let options = edit::CapOptions::default().fill(b.toss());
    let opened = edit::remove_faces(&mut b.model, shape, [face])?.into_shape();
    done(edit::cap_with(&mut b.model, &opened, &options)?, None)
}

/// A small hole, pocket, boss or imprint at a point of a face.
fn feature(b: &mut Bench, shape: &Shape) -> Result {
    let Some(face) = pick::<Face>(b, shape)? else { return Ok(None) };
    let (mut uv, size) =
        (Vec::new(), measure::area(&b.model, &face)?.sqrt() * b.between(0.02, 0.1));
    for edge in b.model.explore::<Edge>(&face)? {
        uv.extend(b.model.pcurve(&edge, &face)?.map(|pcurve| pcurve.point(pcurve.range().at(0.5))));
    }
    let uv = uv.iter().sum::<DVec2>() / uv.len().max(1) as f64;
    let (Some(surface), Some(normal)) = (b.model.surface(&face)?, b.model.normal(&face, uv)?)
    else {
        return Ok(None);
    };
    let (centre, out) = (surface.point(uv), normal + b.vector() * 0.2);
    let profile = make::circle(&mut b.model, Frame::new(centre, out)?, size)?;
    let (form, model) = (b.below(4), &mut b.model);
    let (edited, size) = match form {
        0 => (edit::hole(model, shape, &face, &profile, -out), None),
        1 => (edit::pocket(model, shape, &face, &profile, -out, size), None),
        2 => (edit::boss(model, shape, &face, &profile, out, size), None),
        _ => (edit::imprint(model, shape, &face, &profile, out), size_when_flattened(b, shape)?),
    };
    unless(edited, size, |error| matches!(error, Error::CannotPlace { .. }))
}
