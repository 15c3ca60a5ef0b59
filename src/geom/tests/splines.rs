//! Conversion to B-splines, and approximation by them.

use crate::geom::{BSplineCurve, Curve, Curve2d, CurveKind, Error, Interval};
use glam::{DVec2, dvec2};
use proptest::prelude::*;

use super::records::CURVES;
use super::support::{assert_near, bspline, fractions, part, seeded, spread};

fn check_conversion(name: &str, curve: &Curve, range: Interval) {
    let (spline, error) = curve.to_bspline(range, 1e-7).unwrap();
    let spline = Curve::from(spline);
    assert_eq!((spline.domain(), spline.period()), (range, None), "{name}");
    assert!(
        error <= if curve.untrimmed().kind() == CurveKind::Offset { 1e-7 } else { 0.0 },
        "{name}: {error:e}"
    );
    let keeps_parameter = !matches!(
        curve.untrimmed().kind(),
        CurveKind::Circle | CurveKind::Ellipse | CurveKind::Hyperbola
    );
    for t in spread(range, 17) {
        let point = spline.point(t);
        let same = keeps_parameter || t == range.first || t == range.last;
        assert_near(
            point,
            if same { curve.point(t) } else { curve.closest(point, range).point },
            error + 1e-10,
            name,
        );
    }
}

proptest! {
    #![proptest_config(seeded(16))]

    #[test]
    fn every_kind_of_curve_converts(fractions in fractions()) {
        for (name, curve) in CURVES.iter() {
            check_conversion(name, curve, part(curve.domain(), fractions));
        }
    }
}

proptest! {
    #![proptest_config(seeded(256))]

    #[test]
    fn any_piece_of_a_bspline_converts(spline in bspline(), fractions in fractions()) {
        check_conversion("whole", &spline, spline.domain());
        let range = part(spline.domain(), fractions);
        let periods = spline.period().unwrap_or(0.0);
        check_conversion("piece", &spline, Interval::new(range.first - periods, range.last + periods));
    }

    #[test]
    fn compatible_splines_share_their_knots_and_keep_their_shapes(a in bspline(), b in bspline()) {
        let pair = a.spline().unwrap().compatible_with(b.spline().unwrap()).unwrap();
        assert_eq!(pair[0].knots(), pair[1].knots());
        for (original, refined) in [a, b].iter().zip(pair.map(Curve::from)) {
            for t in spread(Interval::new(0.0, 1.0), 29) {
                assert_near(refined.point(t), original.point(original.domain().at(t)), 1e-9, "refined");
            }
        }
    }
}

#[test]
fn approximations_are_c1_and_as_close_as_they_say() {
    let functions: [fn(f64) -> DVec2; 3] = [
        |t| dvec2(libm::cos(9.0 * t), libm::sin(7.0 * t)) * 100.0,
        |t| dvec2(t, (t - 0.3).abs()),
        |t| dvec2(t, t * t.sqrt()),
    ];
    for (function, tolerance) in
        functions.into_iter().flat_map(|function| [(function, 1e-3), (function, 1e-8)])
    {
        let (spline, error) = BSplineCurve::approximate(function, &[0.0, 2.0], tolerance).unwrap();
        let knots = spline.knots();
        assert!(knots.iter().all(|(knot, multiplicity)| multiplicity < knots.degree()
            || knot == 0.0
            || knot == 2.0));
        let curve = Curve2d::from(spline);
        let worst = spread(curve.domain(), 5000)
            .map(|t| curve.point(t).distance(function(t)))
            .fold(0.0, f64::max);
        assert!(worst <= error && error <= tolerance, "{worst:e}, {error:e}, {tolerance:e}");
    }
}

#[test]
fn an_approximation_that_cannot_succeed_says_so() {
    let jump = |t: f64| dvec2(t, (t - 0.3).signum());
    let noise = |t: f64| dvec2(t, libm::sin(1e12 * t));
    assert!(BSplineCurve::approximate(jump, &[0.0, 1.0], 1e-7).unwrap().1 > 0.1);
    assert!(BSplineCurve::approximate(noise, &[0.0, 1.0], 1e-7).unwrap().1 > 0.1);
    assert!(matches!(
        BSplineCurve::approximate(|_| DVec2::NAN, &[0.0, 1.0], 1e-7),
        Err(Error::InvalidArgument { rule: "finite", .. })
    ));
    assert!(matches!(
        BSplineCurve::approximate(jump, &[1.0, 0.0], 1e-7),
        Err(Error::InvalidRange { .. })
    ));
    assert!(matches!(
        BSplineCurve::approximate(jump, &[1.0], 1e-7),
        Err(Error::InvalidArgument { .. })
    ));
    assert!(matches!(
        BSplineCurve::approximate(jump, &[0.0, 1.0], 0.0),
        Err(Error::InvalidArgument { .. })
    ));
}
