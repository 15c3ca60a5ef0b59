//! Derivatives against finite differences, normals, and evaluation at awkward parameters.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4};

use crate::geom::{Curve, Curve2d, CurveIn, Frame, Interval, Knots, MAX_NESTING, Point, Surface};
use glam::{DVec2, DVec3, dvec2, dvec3};
use proptest::prelude::*;

use super::records::{CURVES, CURVES_2D, SURFACES};
use super::support::{assert_near, bspline, finite, fraction_pair, seeded, uv_at};

fn slope<P: Point>(function: impl Fn(f64) -> P) -> P {
    (function(1e-6) - function(-1e-6)) * 0.5e6
}

fn check_curve<P: Point>(name: &str, curve: &CurveIn<P>, fraction: f64) {
    let t = finite(curve.domain()).at(fraction);
    let (point, first, second) = curve.d2(t);
    assert_near(point, curve.point(t), 1e-14, name);
    assert_near(first, slope(|step| curve.point(t + step)), 1e-6, name);
    assert_near(second, slope(|step| curve.d1(t + step).1), 1e-6, name);
    if let Some(period) = curve.period() {
        assert_near(curve.point(t - 3.0 * period), point, 1e-11, name);
    }
}

fn check_surface(name: &str, surface: &Surface, fractions: DVec2) {
    let uv = uv_at(surface, fractions);
    let (point, du, dv, duu, duv, dvv) = surface.d2(uv);
    assert_near(point, surface.point(uv), 1e-14, name);
    for (along, expected) in [(DVec2::X, [du, duu, duv]), (DVec2::Y, [dv, duv, dvv])] {
        assert_near(expected[0], slope(|step| surface.point(uv + along * step)), 1e-5, name);
        assert_near(expected[1], slope(|step| surface.d1(uv + along * step).1), 1e-5, name);
        assert_near(expected[2], slope(|step| surface.d1(uv + along * step).2), 1e-5, name);
    }
    assert_near(
        surface.normal(uv).unwrap_or_default(),
        du.cross(dv).normalize_or_zero(),
        1e-12,
        name,
    );
}

#[test]
fn the_highest_degree_reproduces_a_parabola() {
    let poles =
        (0..26).map(f64::from).map(|index| dvec2(index / 25.0, index * (index - 1.0) / 600.0));
    let (point, first, second) = Curve2d::bezier(poles.collect(), None).unwrap().d2(0.6);
    assert_near(point, dvec2(0.6, 0.36), 1e-14, "point");
    assert_near(first, dvec2(1.0, 1.2), 1e-13, "first derivative");
    assert_near(second, dvec2(0.0, 2.0), 1e-12, "second derivative");
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn curves_match_finite_differences(fraction in 0.01..0.99, spline in bspline()) {
        CURVES.iter().for_each(|(name, curve)| check_curve(name, curve, fraction));
        CURVES_2D.iter().for_each(|(name, curve)| check_curve(name, curve, fraction));
        check_curve("random", &spline, fraction);
    }

    #[test]
    fn surfaces_match_finite_differences(fractions in fraction_pair()) {
        SURFACES.iter().for_each(|(name, surface)| check_surface(name, surface, fractions));
        // An offset of these needs the fourth derivative of the innermost curve.
        for (name, swept) in SURFACES.iter().filter(|(name, _)| name.starts_with(['6', '7'])) {
            check_surface(name, &Surface::offset(swept.clone(), 0.1).unwrap(), fractions);
        }
    }
}

#[test]
fn normals_have_their_limit_at_poles_and_apexes() {
    let sphere = Surface::sphere(Frame::XYZ, 2.0).unwrap();
    let meridian =
        Curve::circle(Frame::from_z_and_x(DVec3::ZERO, -DVec3::Y, DVec3::X).unwrap(), 2.0).unwrap();
    let dome = Surface::revolution(
        Curve::trimmed(meridian, (0.0, FRAC_PI_2)).unwrap(),
        DVec3::ZERO,
        DVec3::Z,
    )
    .unwrap();
    let fan =
        Surface::bezier(1, 1, vec![DVec3::ZERO, DVec3::ZERO, DVec3::X, DVec3::Y], None).unwrap();
    let cone = |half_angle| Surface::cone(Frame::XYZ, 1.0, half_angle).unwrap();
    let cases = [
        (&sphere, dvec2(1.0, FRAC_PI_2), DVec3::Z),
        (&sphere, dvec2(5.0, -FRAC_PI_2), -DVec3::Z),
        (&dome, dvec2(4.0, FRAC_PI_2), DVec3::Z),
        (&fan, dvec2(0.0, 0.3), DVec3::Z),
        (&cone(FRAC_PI_4), dvec2(0.0, -2_f64.sqrt()), dvec3(1.0, 0.0, -1.0).normalize()),
        (&cone(-FRAC_PI_4), dvec2(0.0, 2_f64.sqrt() + 1e-9), dvec3(1.0, 0.0, 1.0).normalize()),
    ];
    for (surface, uv, expected) in cases {
        assert_near(
            surface.normal(uv).unwrap(),
            expected,
            1e-12,
            &format!("{} at {uv}", surface.kind()),
        );
    }
    assert_eq!(Surface::cylinder(Frame::XYZ, 0.0).unwrap().normal(DVec2::ONE), None);
    assert_near(
        Surface::offset(dome, 1.0).unwrap().point(dvec2(1.0, FRAC_PI_2)),
        3.0 * DVec3::Z,
        1e-12,
        "offset pole",
    );
}

#[test]
fn an_offset_keeps_its_side_where_the_basis_stands_still() {
    let basis = Curve2d::bezier(vec![DVec2::ZERO, DVec2::ZERO, DVec2::X, DVec2::X], None).unwrap();
    let offset = Curve2d::offset(basis, 1.0).unwrap();
    assert_eq!([offset.point(0.0), offset.point(1.0)], [dvec2(0.0, -1.0), dvec2(1.0, -1.0)]);
}

#[test]
fn the_deepest_nest_of_offsets_adds_up() {
    let (mut curve, mut surface) =
        (Curve::circle(Frame::XYZ, 1.0).unwrap(), Surface::sphere(Frame::XYZ, 1.0).unwrap());
    for _ in 0..MAX_NESTING {
        curve = Curve::offset(curve, 1.0, DVec3::Z).unwrap();
        surface = Surface::offset(surface, 1.0).unwrap();
    }
    assert_near(curve.d2(0.0).2, -65.0 * DVec3::X, 1e-14, "curve");
    assert_near(surface.d2(DVec2::ZERO).3, -65.0 * DVec3::X, 1e-14, "surface");
}

#[test]
fn breaks_unroll_periods_up_to_a_limit() {
    let knots = Knots::periodic(1, &[(0.0, 1), (1.0, 1), (3.0, 1)]).unwrap();
    let curve = Curve::bspline(knots, vec![DVec3::X, DVec3::Y], None).unwrap();
    assert_eq!(curve.breaks(Interval::new(-2.5, 4.0)), [-2.5, -2.0, 0.0, 1.0, 3.0, 4.0]);
    assert_eq!(curve.breaks(Interval::new(0.0, 1e15)), [0.0, 1e15]);
    let wall = Surface::offset(Surface::extrusion(curve, DVec3::Z).unwrap(), 1.0).unwrap();
    assert_eq!(wall.u_breaks(Interval::new(0.5, 2.0)), [0.5, 1.0, 2.0]);
    assert_eq!(wall.v_breaks(Interval::new(0.5, 2.0)), [0.5, 2.0]);
}

#[test]
fn absurd_parameters_give_nan_or_an_error_and_never_a_panic() {
    let absurd = [f64::NAN, f64::INFINITY, -1e300, 2e100, 0.5];
    let ranges = absurd.iter().flat_map(|&first| absurd.map(|last| Interval::new(first, last)));
    for range in ranges {
        for (name, curve) in CURVES.iter() {
            assert!(!range.first.is_nan() || curve.d2(range.first).0.is_nan(), "{name}");
            assert!(curve.breaks(range).len() >= 2, "{name}");
            assert!(curve.to_bspline(range, 1e-3).is_err(), "{name}");
            assert!(curve.closest(DVec3::NAN, range).distance.is_nan(), "{name}");
        }
        for (name, surface) in SURFACES.iter() {
            let normal = surface.normal(dvec2(range.first, range.last));
            assert!(normal.is_none_or(DVec3::is_normalized), "{name}");
            assert!(surface.closest(DVec3::NAN, range, range).distance.is_nan(), "{name}");
        }
    }
}
