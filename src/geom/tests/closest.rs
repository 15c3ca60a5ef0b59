//! Closest points against dense sampling.

use crate::geom::{Curve2d, CurveIn, Interval, Point};
use glam::{DVec2, DVec3, dvec2};
use proptest::prelude::*;

use super::records::{CURVES, CURVES_2D, SURFACES};
use super::support::{
    assert_near, bspline, finite, fraction_pair, fractions, part, seeded, spread, uv_at, vector,
};

fn check_curve<P: Point>(name: &str, curve: &CurveIn<P>, target: DVec3, fractions: Interval) {
    let (target, domain) = (P::from_3d(target), curve.domain());
    for range in [domain, part(domain, fractions)] {
        let closest = curve.closest(target, range);
        let sampled = spread(finite(range), 400)
            .map(|t| (curve.point(t) - target).length())
            .fold(f64::MAX, f64::min);
        assert!(
            range.contains(closest.parameter) && closest.distance <= sampled + 1e-9,
            "{name}: {closest:?}, {sampled}"
        );
        assert_near(closest.point, curve.point(closest.parameter), 1e-13, name);
    }
    let t = finite(domain).at(fractions.first);
    assert_near(curve.closest(curve.point(t), domain).point, curve.point(t), 1e-10, name);
    // Beyond a corner, a seed may rightly lead to another dip.
    let seed = curve.breaks(Interval::new(t, t + 1e-4))[1].midpoint(t);
    assert_near(
        curve.closest_from(curve.point(t), seed, domain).point,
        curve.point(t),
        1e-10,
        name,
    );
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn no_sample_of_a_curve_is_closer(target in vector(), fractions in fractions(), spline in bspline()) {
        CURVES.iter().for_each(|(name, curve)| check_curve(name, curve, target, fractions));
        CURVES_2D.iter().for_each(|(name, curve)| check_curve(name, curve, target, fractions));
        check_curve("random", &spline, target, fractions);
    }

    #[test]
    fn no_sample_of_a_surface_is_closer(target in vector(), u in fractions(), v in fractions()) {
        for (name, surface) in SURFACES.iter() {
            let (us, vs) = (part(surface.u_domain(), u), part(surface.v_domain(), v));
            let closest = surface.closest(target, us, vs);
            let grid = spread(us, 20).flat_map(|u| spread(vs, 20).map(move |v| dvec2(u, v)));
            let sampled = grid.map(|uv| surface.point(uv).distance(target)).fold(f64::MAX, f64::min);
            assert!(us.contains(closest.parameter.x) && vs.contains(closest.parameter.y), "{name}: {closest:?}");
            assert!(closest.distance <= sampled + 1e-9, "{name}: {closest:?}, {sampled}");
        }
    }

    #[test]
    fn a_point_of_a_surface_is_found_again(fractions in fraction_pair()) {
        for (name, surface) in SURFACES.iter() {
            let (uv, us, vs) = (uv_at(surface, fractions), surface.u_domain(), surface.v_domain());
            let point = surface.point(uv);
            assert_near(surface.closest(point, us, vs).point, point, 1e-9, name);
            assert_near(surface.closest_from(point, uv + 1e-4, us, vs).point, point, 1e-9, name);
        }
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn corners_do_not_hide_the_closest_point(target in vector(), fractions in fractions()) {
        let polylines = CURVES_2D.iter().filter(|(_, curve)| curve.spline().is_some_and(|spline| spline.knots().degree() == 1));
        polylines.for_each(|(name, curve)| check_curve(name, curve, target, fractions));
    }
}

#[test]
fn the_search_leaves_an_end_where_the_curve_stands_still() {
    let curve = Curve2d::bezier(vec![DVec2::ZERO, DVec2::ZERO, DVec2::X], None).unwrap();
    let closest = curve.closest(dvec2(1e-4, 1.0), curve.domain());
    assert_near(closest.point, dvec2(1e-4, 0.0), 1e-12, "near the start");
}
