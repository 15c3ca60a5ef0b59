//! Loose faces to start from, and what is expected of the results.

use brepwright::geom::{Curve, Frame, Interval, Transform};
use brepwright::glam::{DVec3, dvec3};
use brepwright::topo::{Edge, Face, Handle, Location, Model, Shape, Solid, Vertex, Wire};
use brepwright::{check, edit, make, measure};

pub use crate::common::Outcome;

pub fn segments(model: &mut Model, points: &[DVec3]) -> Outcome<Vec<Edge>> {
    points.windows(2).map(|pair| Ok(make::segment(model, pair[0], pair[1])?)).collect()
}

pub fn outline(model: &mut Model, corners: &[DVec3]) -> Outcome<Wire> {
    let edges = segments(model, &[corners, &corners[..1]].concat())?;
    Ok(make::wire(model, &edges)?)
}

pub fn face_of(model: &mut Model, edges: &[Edge]) -> Outcome<Shape> {
    let wire = make::wire(model, edges)?;
    Ok(make::planar_face(model, &wire)?.into())
}

pub fn polygon(model: &mut Model, corners: &[DVec3]) -> Outcome<Shape> {
    let wire = outline(model, corners)?;
    Ok(make::planar_face(model, &wire)?.into())
}

pub fn at_height(corners: &[[f64; 2]], z: f64) -> Vec<DVec3> {
    corners.iter().map(|&[x, y]| dvec3(x, y, z)).collect()
}

pub fn square([x, y]: [f64; 2], size: f64) -> [[f64; 2]; 4] {
    [[x, y], [x + size, y], [x + size, y + size], [x, y + size]]
}

/// The loose walls of a prism.
pub fn walls(
    model: &mut Model,
    corners: &[[f64; 2]],
    [low, high]: [f64; 2],
) -> Outcome<Vec<Shape>> {
    let (bottom, top) = (at_height(corners, low), at_height(corners, high));
    let pairs = (0..corners.len()).map(|a| (a, (a + 1) % corners.len()));
    pairs.map(|(a, b)| polygon(model, &[bottom[a], bottom[b], top[b], top[a]])).collect()
}

/// The loose walls of a prism, then its bottom and its top.
pub fn prism(model: &mut Model, corners: &[[f64; 2]], heights: [f64; 2]) -> Outcome<Vec<Shape>> {
    let mut faces = walls(model, corners, heights)?;
    for z in heights {
        faces.push(polygon(model, &at_height(corners, z))?);
    }
    Ok(faces)
}

pub fn cube(model: &mut Model, corner: DVec3, size: f64) -> Outcome<Vec<Shape>> {
    prism(model, &square([corner.x, corner.y], size), [corner.z, corner.z + size])
}

pub fn circle(model: &mut Model, frame: Frame, radius: f64) -> Outcome<Edge> {
    Ok(make::edge(model, Curve::circle(frame, radius)?, Interval::FULL_TURN)?)
}

/// A copy of each face, every second one reversed.
pub fn apart(model: &mut Model, shape: &Shape) -> Outcome<Vec<Shape>> {
    let mut copies = Vec::new();
    for (index, face) in model.subshapes::<Face>(shape)?.iter().enumerate() {
        let copy = edit::copy(model, face)?.into_shape();
        copies.push(if index % 2 == 0 { copy.reversed() } else { copy });
    }
    Ok(copies)
}

pub fn shifted(shape: &Shape, by: DVec3) -> Outcome<Shape> {
    Ok(shape.moved(&Location::new(Transform::translation(by)?)))
}

pub fn sew(model: &mut Model, faces: &[Shape]) -> Outcome<edit::Sewn> {
    sew_within(model, faces, 1e-6)
}

/// Sews, and requires a valid result.
pub fn sew_within(model: &mut Model, faces: &[Shape], tolerance: f64) -> Outcome<edit::Sewn> {
    let loose = make::compound(model, faces)?;
    let sewn = edit::sew_with(model, &loose, &edit::SewOptions::default().tolerance(tolerance))?;
    assert_valid(model, sewn.shape());
    Ok(sewn)
}

pub fn count<T: Handle>(model: &Model, shape: &Shape) -> usize {
    model.subshapes::<T>(shape).unwrap().len()
}

/// The numbers of faces, edges and vertices.
pub fn counts(model: &Model, shape: &Shape) -> [usize; 3] {
    [count::<Face>(model, shape), count::<Edge>(model, shape), count::<Vertex>(model, shape)]
}

pub fn largest_tolerance(model: &Model, shape: &Shape) -> f64 {
    let parts = model.subshapes::<Shape>(shape).unwrap();
    parts.iter().filter_map(|part| model.tolerance(part).ok()).fold(0.0, f64::max)
}

#[track_caller]
pub fn assert_valid(model: &Model, shape: &Shape) {
    let report = check::check(model, shape).unwrap();
    assert!(report.is_valid(), "{:#?}", report.findings());
}

/// The shape is valid, and its solids have these volumes, to within a share of each.
#[track_caller]
pub fn assert_solids_within(model: &Model, shape: &Shape, volumes: &[f64], share: f64) {
    assert_valid(model, shape);
    let solids = model.subshapes::<Solid>(shape).unwrap();
    let found: Vec<f64> =
        solids.iter().map(|solid| measure::volume(model, solid).unwrap()).collect();
    let agree = found.iter().zip(volumes).all(|(a, b)| (a - b).abs() <= share * b);
    assert!(agree && found.len() == volumes.len(), "{found:?} instead of {volumes:?}");
}

#[track_caller]
pub fn assert_solids(model: &Model, shape: &Shape, volumes: &[f64]) {
    assert_solids_within(model, shape, volumes, 1e-7);
}
