//! Points against solids and faces.

use std::f64::consts::TAU;

use brepwright::geom::{Curve2d, Frame, Frame2d, Surface, Transform};
use brepwright::glam::{DVec3, dvec3};
use brepwright::make::{self, RoundOptions};
use brepwright::measure::Containment::{Inside, OnBoundary, Outside};
use brepwright::measure::{Classifier, classify_on_face};
use brepwright::topo::{Location, Model, Shape};
use proptest::prelude::*;

use crate::shapes::*;
use crate::surfaces::spline_sphere;

/// Tries a grid that is full of points on seams, edges, poles and axes. `depth` is positive inside and zero on the
/// boundary.
#[track_caller]
fn assert_grid(model: &Model, shape: &Shape, frame: &Frame, depth: impl Fn(DVec3) -> f64) {
    let classifier = Classifier::new(model, shape).unwrap();
    let steps = [-3.0, -2.0, -1.0, 0.0, 1e-5, 1.0 - 1e-5, 1.0, 1.5, 2.0, 2.0 + 1e-5, 3.0];
    for (x, y) in steps.into_iter().flat_map(|x| steps.map(|y| (x, y))) {
        for point in steps.map(|z| dvec3(x, y, z)) {
            let expected = match depth(point) {
                depth if depth.abs() < 1e-9 => OnBoundary,
                depth if depth > 0.0 => Inside,
                _ => Outside,
            };
            assert_eq!(classifier.classify(frame.to_world(point), 1e-7), expected, "{point}");
        }
    }
}

proptest! {
    #![proptest_config(seeded(3, 3))]

    #[test]
    fn primitives(frame in frames()) {
        let (mut model, options) = (Model::new(), RoundOptions::default().frame(frame));
        let radius = |p: DVec3| p.truncate().length();
        let can = make::cylinder_with(&mut model, 2.0, 2.0, &options)?;
        assert_grid(&model, &can, &frame, |p| (2.0 - radius(p)).min(p.z).min(2.0 - p.z));
        let cone = make::cone_with(&mut model, 2.0, 0.0, 2.0, &options)?;
        assert_grid(&model, &cone, &frame, |p| (2.0 - radius(p) - p.z).min(p.z));
        let ball = make::sphere_with(&mut model, 2.0, &options)?;
        assert_grid(&model, &ball, &frame, |p| 2.0 - p.length());
        let ring = make::torus_with(&mut model, 2.0, 1.0, &options)?;
        assert_grid(&model, &ring, &frame, |p| 1.0 - libm::hypot(radius(p) - 2.0, p.z));
    }
}

#[test]
fn a_spline_with_a_cavity() {
    let mut model = Model::new();
    let skin = whole(&mut model, Surface::offset(spline_sphere(), 1.0).unwrap());
    let cavity = whole(&mut model, spline_sphere()).reversed();
    let solid = solid_of(&mut model, &[&[skin], &[cavity]]);
    assert_grid(&model, &solid, &Frame::XYZ, |p| (2.0 - p.length()).min(p.length() - 1.0));
}

#[test]
fn reversed_and_mirrored_solids_are_inside_out() {
    let mut model = Model::new();
    let cube = make::cuboid(&mut model, DVec3::ONE).unwrap();
    let depth = |p: DVec3| p.min(1.0 - p).min_element();
    assert_grid(&model, &cube, &Frame::XYZ, depth);
    assert_grid(&model, &cube.reversed(), &Frame::XYZ, |p| -depth(p));
    let mirrored = cube.moved(&Location::new(Transform::scaling(DVec3::ZERO, -2.0).unwrap()));
    assert_grid(&model, &mirrored, &Frame::XYZ, |p| -depth(p / -2.0));
}

#[test]
fn meshes_and_half_spaces() {
    let mut model = Model::new();
    let corner = meshed_tetrahedron(&mut model);
    assert_grid(&model, &corner, &Frame::XYZ, |p| p.min_element().min(1.0 - p.element_sum()));
    let plane = whole(&mut model, Surface::plane(Frame::XYZ));
    let below = solid_of(&mut model, &[&[plane]]);
    assert_grid(&model, &below, &Frame::XYZ, |p| -p.z);
    assert_eq!(Classifier::new(&model, &below).unwrap().classify(DVec3::NAN, 1e-7), Outside);
}

#[test]
fn a_face_is_exact_at_its_round_edges() {
    let mut model = Model::new();
    let round = |radius| Curve2d::circle(Frame2d::XY, radius).unwrap();
    let washer = trimmed(
        &mut model,
        Surface::plane(Frame::XYZ),
        &[&[(round(100.0), 0.0, TAU)], &[(round(50.0), TAU, 0.0)]],
    );
    let radii = [
        (49.999999, Outside),
        (50.0, OnBoundary),
        (50.000001, Inside),
        (99.999999, Inside),
        (100.000001, Outside),
    ];
    for step in 0..40 {
        let (sin, cos) = libm::sincos(f64::from(step) * TAU / 40.0);
        for (radius, expected) in radii {
            assert_eq!(
                classify_on_face(&model, &washer, dvec3(cos, sin, 0.0) * radius, 1e-7).unwrap(),
                expected
            );
        }
    }
    assert_eq!(classify_on_face(&model, &washer, dvec3(70.0, 0.0, 1e-6), 1e-7).unwrap(), Outside);
}
