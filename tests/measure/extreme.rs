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

#[track_caller]
fn culprit<T: std::fmt::Debug>(size: Result<T, measure::Error>) -> String {
    let Err(measure::Error::Unbounded { name: Some(name), .. }) = size else { panic!("{size:?}") };
    name.to_string()
}

#[test]
fn an_unbounded_part_is_given_where_it_is_placed() {
    let mut model = Model::new();
    let plane = whole(&mut model, Surface::plane(Frame::XYZ)).moved(&shift(DVec3::X));
    let cube = make::cuboid(&mut model, DVec3::ONE).unwrap();
    let both = make::compound(&mut model, [&*cube, &*plane]).unwrap();
    let error = measure::area_properties(&model, &both).unwrap_err();
    assert!(error.to_string().starts_with("Face7 is unbounded"), "{error}");
    assert!(matches!(error, measure::Error::Unbounded { shape, .. } if shape == *plane));
    assert_close(volume(&model, &both), 1.0);

    let faces = measure::select::<brepwright::topo::Face>(&model, &both);
    assert_eq!(faces.clone().furthest_along(DVec3::Z).one(), Ok(model.face(&cube, 6).unwrap()));
    assert_eq!(faces.clone().within(DVec3::ZERO, DVec3::ONE).all().unwrap().len(), 6);
    assert_eq!(culprit(faces.filter(|face| Ok(measure::area(&model, face)? > 0.0)).all()), "Face7");
}

#[test]
fn the_unbounded_is_named() {
    let mut model = Model::new();
    let plane = whole(&mut model, Surface::plane(Frame::XYZ));
    let half_space = solid_of(&mut model, &[&[plane]]);
    assert_eq!(culprit(measure::area(&model, &half_space)), "Face1");
    assert_eq!(culprit(measure::volume(&model, &half_space)), "Solid1");
    assert_eq!(culprit(measure::volume_properties(&model, &half_space)), "Solid1");
    assert_eq!(culprit(measure::bounds(&model, &half_space)), "Face1");
    let line = model.insert(Curve::line(DVec3::ZERO, DVec3::X).unwrap());
    let ray = model.builder().make_edge();
    model.builder().set_curve(&ray, line, 1e-7).unwrap();
    model.builder().set_range(&ray, (0.0, INFINITE)).unwrap();
    assert_eq!(culprit(measure::length(&model, &ray)), "Edge1");
    assert_eq!(culprit(measure::bounds(&model, &ray)), "Edge1");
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
fn millions_of_periods_end_with_the_right_value_or_a_refusal() {
    let mut model = Model::new();
    let corners =
        [DVec2::ZERO, dvec2(1e7 * TAU, 0.0), dvec2(1e7 * TAU, 1e7 * TAU), dvec2(0.0, 1e7 * TAU)];
    let sides = [0, 1, 2, 3].map(|i| side(corners[i], corners[(i + 1) % 4]));
    let face = trimmed(&mut model, Surface::torus(Frame::XYZ, 3.0, 1.0).unwrap(), &[&sides]);
    let is_right = |found: f64| (found / (1e14 * 12.0 * PI * PI) - 1.0).abs() < 1e-7;
    match measure::area(&model, &face) {
        Ok(found) => assert!(is_right(found)),
        refused => assert_eq!(culprit(refused), "Face1"),
    }
    assert_bounds(&model, &face, dvec3(-4.0, -4.0, -1.0), dvec3(4.0, 4.0, 1.0));
}
