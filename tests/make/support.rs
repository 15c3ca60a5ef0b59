//! Small shapes in the XY plane.

use brepwright::geom::Frame;
use brepwright::glam::{DVec3, dvec3};
use brepwright::make;
use brepwright::topo::{Edge, Face, Model, Wire};

pub fn flat(points: &[(f64, f64)]) -> Vec<DVec3> {
    points.iter().map(|&(x, y)| dvec3(x, y, 0.0)).collect()
}

pub fn segments(model: &mut Model, points: &[(f64, f64)]) -> Vec<Edge> {
    flat(points).windows(2).map(|ends| make::segment(model, ends[0], ends[1]).unwrap()).collect()
}

/// The square from (`low`, `low`) to (`high`, `high`).
pub fn square(model: &mut Model, low: f64, high: f64) -> Wire {
    make::polygon(model, &flat(&[(low, low), (high, low), (high, high), (low, high)])).unwrap()
}

pub fn circle(model: &mut Model, centre: DVec3, radius: f64) -> Wire {
    make::circle(
        model,
        Frame::from_z_and_x(centre, DVec3::Z, dvec3(3.0, 1.0, 0.0)).unwrap(),
        radius,
    )
    .unwrap()
}

pub fn square_face(model: &mut Model, low: f64, high: f64) -> Face {
    let outer = square(model, low, high);
    make::planar_face(model, &outer).unwrap()
}
