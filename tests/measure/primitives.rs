//! The primitives against their closed forms, in random frames.

use std::f64::consts::{PI, TAU};

use brepwright::geom::{Frame, Transform};
use brepwright::glam::{DMat3, DVec3, dvec3};
use brepwright::make::{self, BlockOptions, RoundOptions};
use brepwright::measure::{self, MassProperties};
use brepwright::topo::{Location, Model, Shape};
use proptest::prelude::*;

use crate::shapes::*;

/// `centre` and the `principal` moments per unit of mass are given in the frame.
#[track_caller]
fn assert_properties(
    found: MassProperties,
    frame: &Frame,
    mass: f64,
    centre: DVec3,
    principal: DVec3,
) {
    assert_close(found.mass(), mass);
    assert!(found.centre().abs_diff_eq(frame.to_world(centre), 1e-10), "{found:?}");
    let axes = DMat3::from_cols(frame.x(), frame.y(), frame.z());
    let inertia = axes * DMat3::from_diagonal(principal * mass) * axes.transpose();
    let allowed = 1e-10 * mass.abs() * principal.max_element();
    assert!(found.inertia().abs_diff_eq(inertia, allowed), "{found:?} has not {inertia}");
}

#[track_caller]
fn assert_solid(
    model: &Model,
    solid: &Shape,
    frame: &Frame,
    sizes: [f64; 2],
    centre: DVec3,
    principal: DVec3,
) {
    assert_close(volume(model, solid), sizes[0]);
    assert_close(area(model, solid), sizes[1]);
    assert_close(measure::area_properties(model, solid).unwrap().unwrap().mass(), sizes[1]);
    let found = measure::volume_properties(model, solid).unwrap().unwrap();
    assert_properties(found, frame, sizes[0], centre, principal);
}

/// How far a unit circle about the frame's Z axis reaches along each of the world's axes.
fn circle_reach(frame: &Frame) -> DVec3 {
    (frame.x() * frame.x() + frame.y() * frame.y()).map(f64::sqrt)
}

proptest! {
    #![proptest_config(seeded(3, 48))]

    #[test]
    fn cuboid(frame in frames(), a in 0.1..9.0, b in 0.1..9.0, c in 0.1..9.0) {
        let (mut model, size) = (Model::new(), dvec3(a, b, c));
        let solid = make::cuboid_with(&mut model, size, &BlockOptions::default().frame(frame))?;
        let principal = (size.length_squared() - size * size) / 12.0;
        assert_solid(&model, &solid, &frame, [a * b * c, 2.0 * (a * b + b * c + c * a)], size / 2.0, principal);
        assert_close(measure::length(&model, &solid)?, 4.0 * (a + b + c));
    }

    #[test]
    fn cylinder(frame in frames(), r in 0.1..9.0f64, h in 0.1..9.0f64) {
        let mut model = Model::new();
        let solid = make::cylinder_with(&mut model, r, h, &RoundOptions::default().frame(frame))?;
        let across = (3.0 * r * r + h * h) / 12.0;
        let (centre, principal) = (DVec3::Z * h / 2.0, dvec3(across, across, r * r / 2.0));
        assert_solid(&model, &solid, &frame, [PI * r * r * h, TAU * r * (r + h)], centre, principal);
        let (middle, half) = (frame.to_world(centre), r * circle_reach(&frame) + frame.z().abs() * h / 2.0);
        assert_bounds(&model, &solid, middle - half, middle + half);
    }

    #[test]
    fn pointed_cone(frame in frames(), r in 0.1..9.0f64, h in 0.1..9.0f64) {
        let mut model = Model::new();
        let solid = make::cone_with(&mut model, r, 0.0, h, &RoundOptions::default().frame(frame))?;
        let across = 3.0 * (4.0 * r * r + h * h) / 80.0;
        let sizes = [PI * r * r * h / 3.0, PI * r * (r + libm::hypot(r, h))];
        assert_solid(&model, &solid, &frame, sizes, DVec3::Z * h / 4.0, dvec3(across, across, 0.3 * r * r));
    }

    #[test]
    fn sphere(frame in frames(), r in 0.1..9.0f64) {
        let mut model = Model::new();
        let solid = make::sphere_with(&mut model, r, &RoundOptions::default().frame(frame))?;
        let sizes = [4.0 / 3.0 * PI * r * r * r, 4.0 * PI * r * r];
        assert_solid(&model, &solid, &frame, sizes, DVec3::ZERO, DVec3::splat(0.4 * r * r));
        let skin = measure::area_properties(&model, &solid)?.unwrap();
        assert_properties(skin, &frame, sizes[1], DVec3::ZERO, DVec3::splat(r * r / 1.5));
        assert_bounds(&model, &solid, frame.origin() - r, frame.origin() + r);
    }

    #[test]
    fn torus(frame in frames(), big in 3.0..9.0f64, r in 0.1..2.9f64) {
        let mut model = Model::new();
        let solid = make::torus_with(&mut model, big, r, &RoundOptions::default().frame(frame))?;
        let across = big * big / 2.0 + 0.625 * r * r;
        let sizes = [TAU * big * PI * r * r, TAU * big * TAU * r];
        assert_solid(&model, &solid, &frame, sizes, DVec3::ZERO, dvec3(across, across, big * big + 0.75 * r * r));
        let half = big * circle_reach(&frame) + r;
        assert_bounds(&model, &solid, frame.origin() - half, frame.origin() + half);
    }

    #[test]
    fn wedges_are_their_share(frame in frames(), angle in 0.05..6.2f64) {
        let (mut model, options) = (Model::new(), RoundOptions::default().frame(frame).angle(angle));
        let wedges = [
            (make::cylinder_with(&mut model, 2.0, 3.0, &options)?, 12.0 * PI),
            (make::cone_with(&mut model, 2.0, 1.0, 3.0, &options)?, 7.0 * PI),
            (make::sphere_with(&mut model, 3.0, &options)?, 36.0 * PI),
            (make::torus_with(&mut model, 3.0, 1.0, &options)?, 6.0 * PI * PI),
        ];
        for (wedge, whole) in wedges {
            assert_close(volume(&model, &wedge), whole * angle / TAU);
        }
    }

    #[test]
    fn scales_and_mirrors_carry_over(centre in vectors(50.0), size in 0.2..5.0f64, mirrored: bool) {
        let (mut model, scale) = (Model::new(), if mirrored { -size } else { size });
        let transform = Transform::scaling(centre, scale)?;
        let ball = make::sphere(&mut model, 1.0)?.moved(&Location::new(transform));
        let frame = Frame::new(transform.point(DVec3::ZERO), DVec3::Z)?;
        let sizes = [4.0 / 3.0 * PI * scale * size * size, 4.0 * PI * size * size];
        assert_solid(&model, &ball, &frame, sizes, DVec3::ZERO, DVec3::splat(0.4 * size * size));
        assert_close(measure::length(&model, &ball)?, PI * size);
        assert_bounds(&model, &ball, frame.origin() - size, frame.origin() + size);
    }
}

#[test]
fn copies_add_up_by_the_parallel_axis_rule() {
    let mut model = Model::new();
    let ball = make::sphere(&mut model, 1.0).unwrap();
    let pair = [ball.moved(&shift(DVec3::X * 3.0)), ball.moved(&shift(DVec3::X * -3.0))];
    let pair = make::compound(&mut model, pair).unwrap();
    let found = measure::volume_properties(&model, &pair).unwrap().unwrap();
    assert_properties(found, &Frame::XYZ, 8.0 / 3.0 * PI, DVec3::ZERO, dvec3(0.4, 9.4, 9.4));
}

#[test]
fn area_counts_uses_and_volume_counts_solids() {
    let mut model = Model::new();
    let cube = make::cuboid(&mut model, DVec3::ONE).unwrap();
    let twice = make::compound(&mut model, [&cube, &cube]).unwrap();
    assert_close(area(&model, &twice), 12.0);
    assert_close(volume(&model, &twice), 1.0);
    assert_close(volume(&model, &cube.reversed()), -1.0);
    let shell = model.children(&cube).unwrap().next().unwrap();
    assert_eq!(volume(&model, &shell), 0.0);
    assert_eq!(measure::volume_properties(&model, &shell).unwrap(), None);
}

#[test]
fn a_ring_of_wire() {
    let mut model = Model::new();
    let ring = circle(&mut model, 2.0);
    let found = measure::length_properties(&model, &ring).unwrap().unwrap();
    assert_properties(found, &Frame::XYZ, 2.0 * TAU, DVec3::ZERO, dvec3(2.0, 2.0, 4.0));
}
