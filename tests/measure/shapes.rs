//! Small shapes that the tests measure.

use brepwright::geom::{Curve, Curve2d, Frame, Surface, Triangulation};
use brepwright::glam::{DVec2, DVec3, dvec3};
use brepwright::topo::{Edge, Face, Model, Shape, Solid, Vertex, Wire};
use brepwright::{make, measure};
use proptest::prelude::*;

pub use crate::common::{seeded, shift};

pub fn vectors(reach: f64) -> impl Strategy<Value = DVec3> {
    [-reach..reach, -reach..reach, -reach..reach].prop_map(DVec3::from)
}

pub fn frames() -> impl Strategy<Value = Frame> {
    (vectors(100.0), vectors(1.0), vectors(1.0))
        .prop_filter_map("axes are parallel", |(origin, z, x)| {
            Frame::from_z_and_x(origin, z, x).ok()
        })
}

#[track_caller]
pub fn assert_close(found: f64, expected: f64) {
    assert!((found - expected).abs() <= 1e-10 * expected.abs(), "{found} is not {expected}");
}

#[track_caller]
pub fn assert_bounds(model: &Model, shape: &Shape, min: DVec3, max: DVec3) {
    let found = measure::bounds(model, shape).unwrap().unwrap();
    let agrees = found.min().abs_diff_eq(min, 1e-9) && found.max().abs_diff_eq(max, 1e-9);
    assert!(agrees, "{found:?} is not {min} to {max}");
}

pub fn area(model: &Model, shape: &Shape) -> f64 {
    measure::area(model, shape).unwrap()
}

pub fn volume(model: &Model, shape: &Shape) -> f64 {
    measure::volume(model, shape).unwrap()
}

/// A face without wires.
pub fn whole(model: &mut Model, surface: Surface) -> Face {
    let (surface, face) = (model.insert(surface), model.builder().make_face());
    model.builder().set_surface(&face, surface, 1e-7).unwrap();
    face
}

/// A face with one wire for each list of pcurves. Its edges have nothing else.
pub fn trimmed(model: &mut Model, surface: Surface, wires: &[&[(Curve2d, f64, f64)]]) -> Face {
    let face = whole(model, surface);
    for pcurves in wires {
        let wire = model.builder().make_wire();
        for (pcurve, first, last) in *pcurves {
            let (pcurve, mut builder) = (model.insert(pcurve.clone()), model.builder());
            let edge = builder.make_edge();
            builder.set_pcurve(&edge, &face, pcurve, 1e-7).unwrap();
            builder.set_range(&edge, (first.min(*last), first.max(*last))).unwrap();
            builder.add(&wire, &if first < last { edge } else { edge.reversed() }).unwrap();
        }
        model.builder().add(&face, &wire).unwrap();
    }
    face
}

pub fn side(start: DVec2, end: DVec2) -> (Curve2d, f64, f64) {
    (Curve2d::line(start, end - start).unwrap(), 0.0, start.distance(end))
}

pub fn solid_of(model: &mut Model, shells: &[&[Face]]) -> Solid {
    let mut builder = model.builder();
    let solid = builder.make_solid();
    for faces in shells {
        let shell = builder.make_shell();
        faces.iter().for_each(|face| builder.add(&shell, face).unwrap());
        builder.add(&solid, &shell).unwrap();
    }
    solid
}

/// The corner of the unit cube at the origin, as one face with only a mesh.
pub fn meshed_tetrahedron(model: &mut Model) -> Solid {
    let nodes = vec![DVec3::ZERO, DVec3::X, DVec3::Y, DVec3::Z];
    let triangles = vec![[0, 2, 1], [0, 1, 3], [0, 3, 2], [1, 2, 3]];
    let mesh = model.insert(Triangulation::new(nodes, None, triangles, None, 0.0).unwrap());
    let face = model.builder().make_face();
    model.builder().set_triangulation(&face, mesh).unwrap();
    solid_of(model, &[&[face]])
}

pub fn circle(model: &mut Model, radius: f64) -> Wire {
    let curve = Curve::circle(Frame::XYZ, radius).unwrap();
    let edge = make::edge(model, curve, (0.0, std::f64::consts::TAU)).unwrap();
    make::wire(model, [edge]).unwrap()
}

/// Unit squares that share their edges and vertices, one for each `#`.
pub fn tiles(model: &mut Model, rows: &[&str]) -> Shape {
    let mut vertices = std::collections::BTreeMap::<(usize, usize), Vertex>::new();
    let (mut edges, mut faces) = (std::collections::BTreeMap::<_, Edge>::new(), Vec::new());
    for (y, row) in rows.iter().enumerate() {
        for (x, _) in row.match_indices('#') {
            let corners = [(x, y), (x + 1, y), (x + 1, y + 1), (x, y + 1)];
            let sides = [0, 1, 2, 3].map(|index| {
                let (from, to) = (corners[index], corners[(index + 1) % 4]);
                let [start, end] = [from, to].map(|(x, y)| {
                    let new = || make::vertex(model, dvec3(x as f64, y as f64, 0.0)).unwrap();
                    vertices.entry((x, y)).or_insert_with(new).clone()
                });
                edges.get(&(to, from)).map(Edge::reversed).unwrap_or_else(|| {
                    let edge = make::segment_between(model, &start, &end).unwrap();
                    edges.entry((from, to)).or_insert(edge).clone()
                })
            });
            let wire = make::wire(model, &sides).unwrap();
            faces.push(make::planar_face(model, &wire).unwrap());
        }
    }
    make::compound(model, faces).unwrap().into()
}
