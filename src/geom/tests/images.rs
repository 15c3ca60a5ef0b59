//! Transformed, reversed, scaled and lifted geometry, and iso-curves.

use crate::geom::{Curve2d, CurveIn, CurveKind, Frame, Frame2d, Interval, Point};
use glam::{DVec2, dvec2};
use proptest::prelude::*;

use super::records::{CURVES, CURVES_2D, SURFACES};
use super::support::{
    assert_near, bspline, finite, fraction_pair, fractions, part, seeded, spread, transform, uv_at,
    vector,
};

/// `image` at `parameter(t)` is `expected(t)` all over `range`.
#[track_caller]
fn assert_follows<P: Point>(
    (image, error): (&CurveIn<P>, f64),
    range: Interval,
    parameter: impl Fn(f64) -> f64,
    expected: impl Fn(f64) -> P,
    name: &str,
) {
    assert!(error <= 1e-6, "{name}: {error:e}");
    for t in spread(finite(range), 13) {
        assert_near(image.point(parameter(t)), expected(t), error + 1e-10, name);
    }
}

fn check_reversal<P: Point>(name: &str, curve: &CurveIn<P>) {
    let (reversed, pivot) = curve.reversed().unwrap();
    assert_eq!(reversed.kind(), curve.kind());
    assert!((reversed.domain().length() - curve.domain().length()).abs() < 1e-12, "{name}");
    assert_follows((&reversed, 0.0), curve.domain(), |t| pivot - t, |t| curve.point(t), name);
}

#[test]
fn every_kind_of_curve_reverses() {
    CURVES.iter().for_each(|(name, curve)| check_reversal(name, curve));
    CURVES_2D.iter().for_each(|(name, curve)| check_reversal(name, curve));
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn any_bspline_reverses(spline in bspline()) {
        check_reversal("random", &spline);
    }

    #[test]
    fn transforms_move_every_point(transform in transform(), fractions in fraction_pair()) {
        for (name, curve) in CURVES.iter() {
            let (moved, scale) = (curve.transformed(&transform).unwrap(), curve.parameter_scale(&transform));
            assert_eq!(moved.kind(), curve.kind(), "{name}");
            assert_follows((&moved, 0.0), curve.domain(), |t| t * scale, |t| transform.point(curve.point(t)), name);
        }
        for (name, surface) in SURFACES.iter() {
            let (moved, scale) = (surface.transformed(&transform).unwrap(), surface.parameter_scale(&transform));
            let uv = uv_at(surface, fractions);
            assert_eq!(moved.kind(), surface.kind(), "{name}");
            assert_eq!(moved.v_domain(), surface.v_domain().scaled(scale.y), "{name}");
            assert_near(moved.point(uv * scale), transform.point(surface.point(uv)), 1e-11, name);
        }
    }

    #[test]
    fn curves_are_lifted_into_a_plane_exactly(origin in vector(), normal in vector()) {
        let frame = Frame::new(origin, normal).unwrap();
        for (name, curve) in CURVES_2D.iter() {
            let (lifted, domain) = (curve.to_3d(&frame).unwrap(), curve.domain());
            assert_follows((&lifted, 0.0), domain, |t| t, |t| frame.to_world(curve.point(t).extend(0.0)), name);
            assert_eq!(lifted.kind(), curve.kind(), "{name}");
        }
    }
}

proptest! {
    #![proptest_config(seeded(8))]

    #[test]
    fn pcurves_follow_a_scaled_surface(factor in 0.2..5.0, fractions in fractions()) {
        for (name, curve) in CURVES_2D.iter() {
            let range = part(curve.domain(), fractions);
            for uv_scale in [dvec2(1.0, factor), dvec2(factor, factor), DVec2::ONE] {
                for pace in [1.0, factor] {
                    let (scaled, error) = curve.scaled(uv_scale, pace, range, 1e-6).unwrap();
                    assert_follows((&scaled, error), range, |t| t * pace, |t| curve.point(t) * uv_scale, name);
                }
            }
        }
    }

    #[test]
    fn iso_curves_have_the_parameter_of_their_surface(fractions in fraction_pair()) {
        for (name, surface) in SURFACES.iter() {
            let (uv, us, vs) = (uv_at(surface, fractions), finite(surface.u_domain()), finite(surface.v_domain()));
            let (curve, error) = surface.u_iso(uv.x, vs, 1e-6).unwrap();
            assert_follows((&curve, error), vs, |v| v, |v| surface.point(uv.with_y(v)), name);
            let (curve, error) = surface.v_iso(uv.y, us, 1e-6).unwrap();
            assert_follows((&curve, error), us, |u| u, |u| surface.point(uv.with_x(u)), name);
        }
    }
}

#[test]
fn scaling_keeps_the_simplest_kind_that_is_exact() {
    let kind = |curve: &Curve2d, uv_scale, pace| {
        curve.scaled(uv_scale, pace, Interval::new(0.0, 1.0), 1e-7).unwrap().0.kind()
    };
    let (seam, circle) =
        (Curve2d::line(DVec2::X, DVec2::Y).unwrap(), Curve2d::circle(Frame2d::XY, 1.0).unwrap());
    assert_eq!(kind(&seam, dvec2(1.0, 3.0), 3.0), CurveKind::Line);
    assert_eq!(kind(&seam, dvec2(3.0, 1.0), 1.0), CurveKind::Line);
    assert_eq!(kind(&circle, dvec2(3.0, 3.0), 1.0), CurveKind::Circle);
    assert_eq!(kind(&circle, dvec2(3.0, 1.0), 1.0), CurveKind::Ellipse);
}
