//! Shapes that are empty, unbounded, far away, deep or absurd.

use std::f64::consts::{PI, TAU};

use brepwright::geom::{Curve, Frame, INFINITE, Surface};
use brepwright::glam::{DVec2, DVec3, dvec2, dvec3};
use brepwright::make::{self, RoundOptions};
use brepwright::measure::{self, Classifier, Containment};
use brepwright::topo::{Model, Shape};

use crate::shapes::*;

#[test]
fn nothing_has_no_size_and_no_bounds() {
    let mut model = Model::new();
    let empty = model.builder().make_compound();
    assert_eq!([area(&model, &empty), volume(&model, &empty)], [0.0; 2]);
    assert_eq!(measure::bounds(&model, &empty).unwrap(), None);
    assert_eq!(
        Classifier::new(&model, &empty).unwrap().classify(DVec3::ZERO, 1.0),
        Containment::Outside
    );
    assert!(measure::area(&Model::new(), &empty).is_err());
}

#[test]
fn the_unbounded_has_no_value() {
    let mut model = Model::new();
    let plane = whole(&mut model, Surface::plane(Frame::XYZ));
    let half_space = solid_of(&mut model, &[&[plane]]);
    assert_eq!(measure::area(&model, &half_space).unwrap(), None);
    assert_eq!(measure::volume(&model, &half_space).unwrap(), None);
    assert_eq!(measure::bounds(&model, &half_space).unwrap(), None);
    let line = model.insert(Curve::line(DVec3::ZERO, DVec3::X).unwrap());
    let ray = model.builder().make_edge();
    model.builder().set_curve(&ray, line, 1e-7).unwrap();
    model.builder().set_range(&ray, (0.0, INFINITE)).unwrap();
    assert_eq!(measure::length(&model, &ray).unwrap(), None);
    assert_eq!(measure::bounds(&model, &ray).unwrap(), None);
}

#[test]
fn far_from_the_origin_nothing_cancels() {
    let (mut model, far) = (Model::new(), dvec3(1e6, -2e6, 3e6));
    let options = RoundOptions::default().frame(Frame::new(far, DVec3::ONE).unwrap());
    let ball = make::sphere_with(&mut model, 1.0, &options).unwrap();
    let found = measure::volume_properties(&model, &ball).unwrap().unwrap();
    // The coordinates themselves are only good to 5e-10 there.
    assert!((found.mass() - 4.0 / 3.0 * PI).abs() < 1e-8, "{found:?}");
    assert!((found.inertia().x_axis.x / found.mass() - 0.4).abs() < 1e-8, "{found:?}");
}

#[test]
fn deep_nesting_needs_no_stack() {
    let mut model = Model::new();
    let mut shape: Shape = make::cuboid(&mut model, DVec3::ONE).unwrap().into();
    for _ in 0..200_000 {
        shape = make::compound(&mut model, [shape]).unwrap().into();
    }
    assert_close(area(&model, &shape), 6.0);
    assert_close(volume(&model, &shape), 1.0);
    assert_bounds(&model, &shape, DVec3::ZERO, DVec3::ONE);
}

#[test]
fn uses_that_double_at_each_level_are_not_listed() {
    let mut model = Model::new();
    let mut shape: Shape = make::sphere(&mut model, 1.0).unwrap().into();
    for _ in 0..60 {
        shape = make::compound(&mut model, [shape.moved(&shift(DVec3::X)), shape]).unwrap().into();
    }
    assert_close(area(&model, &shape), 4.0 * PI * (1u64 << 60) as f64);
    assert_bounds(&model, &shape, -DVec3::ONE, dvec3(61.0, 1.0, 1.0));
}

#[test]
fn a_face_that_winds_round_hundreds_of_times_has_its_area() {
    let mut model = Model::new();
    let corners = [DVec2::ZERO, dvec2(1.0, 0.0), dvec2(1.0, 300.0 * TAU), dvec2(0.0, 300.0 * TAU)];
    let sides = [0, 1, 2, 3].map(|i| side(corners[i], corners[(i + 1) % 4]));
    let face = trimmed(&mut model, Surface::torus(Frame::XYZ, 3.0, 1.0).unwrap(), &[&sides]);
    assert_close(area(&model, &face), 900.0 * TAU);
}

#[test]
fn millions_of_periods_end_with_the_right_value_or_none() {
    let mut model = Model::new();
    let corners =
        [DVec2::ZERO, dvec2(1e7 * TAU, 0.0), dvec2(1e7 * TAU, 1e7 * TAU), dvec2(0.0, 1e7 * TAU)];
    let sides = [0, 1, 2, 3].map(|i| side(corners[i], corners[(i + 1) % 4]));
    let face = trimmed(&mut model, Surface::torus(Frame::XYZ, 3.0, 1.0).unwrap(), &[&sides]);
    let is_right = |found: f64| (found / (1e14 * 12.0 * PI * PI) - 1.0).abs() < 1e-7;
    assert!(measure::area(&model, &face).unwrap().is_none_or(is_right));
    assert_bounds(&model, &face, dvec3(-4.0, -4.0, -1.0), dvec3(4.0, 4.0, 1.0));
}
