//! Similarities and frames.

use std::f64::consts::FRAC_PI_2;

use crate::geom::{Frame, Transform};
use glam::{DVec3, dvec3};
use proptest::prelude::*;

use super::support::{assert_near, seeded, transform, vector};

#[test]
fn each_constructor_moves_a_point_as_it_says() {
    let cases = [
        (Transform::translation(DVec3::X), dvec3(3.0, 3.0, 4.0), 1.0),
        (Transform::rotation(DVec3::X, 2.0 * DVec3::Z, FRAC_PI_2), dvec3(-2.0, 1.0, 4.0), 1.0),
        (Transform::scaling(DVec3::X, 2.0), dvec3(3.0, 6.0, 8.0), 2.0),
        (Transform::point_mirror(DVec3::X), dvec3(0.0, -3.0, -4.0), -1.0),
        (Transform::axis_mirror(DVec3::X, DVec3::Z), dvec3(0.0, -3.0, 4.0), 1.0),
        (Transform::plane_mirror(DVec3::X, DVec3::X), dvec3(0.0, 3.0, 4.0), -1.0),
    ];
    for (transform, image, scale) in cases {
        let transform = transform.unwrap();
        assert_near(transform.point(dvec3(2.0, 3.0, 4.0)), image, 1e-15, "image");
        assert_eq!((transform.scale(), transform.is_mirror()), (scale, scale < 0.0));
    }
}

proptest! {
    #![proptest_config(seeded(128))]

    #[test]
    fn products_inverses_and_powers_compose(a in transform(), b in transform(), point in vector(), power in 0..6) {
        assert_near((a * b).point(point), a.point(b.point(point)), 1e-12, "product");
        assert_near(a.inverse().point(a.point(point)), point, 1e-12, "inverse");
        let repeated = (0..power).fold(point, |point, _| a.point(point));
        assert_near(a.pow(power).point(point), repeated, 1e-10, "power");
        assert_near(a.pow(-power).point(repeated), point, 1e-9, "negative power");
    }

    #[test]
    fn rows_come_back_unchanged_and_rounding_is_repaired(transform in transform(), point in vector()) {
        assert_eq!(Transform::from_rows(transform.rows()), Ok(transform));
        let repaired = Transform::from_rows(transform.rows().map(|row| row.map(|entry| f64::from(entry as f32)))).unwrap();
        assert_near(repaired.vector(point), transform.vector(point), 1e-6, "repaired");
        assert_near(repaired.inverse().vector(repaired.vector(point)), point, 1e-13, "similarity");
    }

    #[test]
    fn frames_keep_their_numbers_and_evaluate_orthonormal(point in vector(), x in vector(), y in vector(), z in vector()) {
        let frame = Frame::from_axes(DVec3::ONE, x, y, z).unwrap();
        assert_eq!(frame.stored_axes(), [x, y, z]);
        assert_eq!(frame.is_right_handed(), x.cross(y).dot(z) > 0.0);
        assert_near(frame.to_world(frame.to_local(point)), point, 1e-13, "round trip");
    }
}
