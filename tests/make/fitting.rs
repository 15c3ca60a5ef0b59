//! Curves and surfaces through and near points.

use std::f64::consts::TAU;

use brepwright::geom::{Curve, Frame, InterpolateOptions, Knots, Surface};
use brepwright::glam::{DVec2, DVec3, dvec3};
use brepwright::topo::Model;
use brepwright::{make, measure};
use proptest::prelude::*;

use crate::common::Outcome;

fn wave(count: usize) -> Vec<DVec3> {
    (0..count)
        .map(|i| 10.0 * i as f64 / count as f64)
        .map(|x| dvec3(x, libm::sin(x), 0.1 * x * x))
        .collect()
}

proptest! {
    #![proptest_config(crate::common::seeded(17, 200))]

    #[test]
    fn an_interpolated_curve_passes_through_its_points_with_its_tangents(
        points in prop::collection::vec([-9.0..9.0, -9.0..9.0, -9.0..9.0], 2..12),
        [closed, start, end] in any::<[bool; 3]>(),
    ) {
        let points: Vec<_> = points.into_iter().map(DVec3::from).collect();
        let mut options = InterpolateOptions::default().closed(closed && points.len() > 2);
        options = if start { options.start_tangent(3.0 * DVec3::X) } else { options };
        options = if end { options.end_tangent(DVec3::Y) } else { options };
        let (curve, mut t) = (Curve::interpolate_with(&points, &options)?, 0.0);
        for pair in points.windows(2) {
            prop_assert!(curve.point(t).distance(pair[0]) < 1e-9);
            t += pair[0].distance(pair[1]);
        }
        prop_assert!(curve.point(t).distance(points[points.len() - 1]) < 1e-9);
        let [first, last] = [curve.d1(0.0), curve.d1(curve.domain().last)];
        prop_assert!(!start || first.1.distance(DVec3::X) < 1e-9);
        prop_assert!(!end || last.1.distance(DVec3::Y) < 1e-9);
        if closed && points.len() > 2 {
            prop_assert!(first.0.distance(last.0) < 1e-9 && ((start && end) || first.1.distance(last.1) < 1e-9));
        }
    }
}

#[test]
fn an_approximation_keeps_its_tolerance_with_few_poles() -> Outcome {
    let points = wave(500);
    for (tolerance, most_poles) in [(1e-1, 16), (1e-4, 70), (1e-14, 500)] {
        let curve = Curve::approximate(&points, tolerance)?;
        let Curve::BSpline(spline) = &curve else { panic!("{curve:?}") };
        assert!(spline.poles().len() <= most_poles, "{}", spline.poles().len());
        let mut t = 0.0;
        for pair in points.windows(2) {
            t += pair[0].distance(pair[1]);
            assert!(curve.point(t).distance(pair[1]) <= tolerance.max(1e-12));
        }
    }
    Ok(())
}

#[test]
fn surfaces_pass_through_and_near_their_grid() -> Outcome {
    let row = |y: f64| {
        Vec::from_iter(wave(20).into_iter().map(|point| point + dvec3(0.0, libm::cos(y), 3.0 * y)))
    };
    let rows: Vec<_> = (0..15).map(|step| row(f64::from(step) / 5.0)).collect();
    for (surface, tolerance) in
        [(Surface::interpolate(&rows)?, 1e-7), (Surface::approximate(&rows, 0.05)?, 0.05)]
    {
        for &point in rows.iter().flatten().step_by(13) {
            assert!(
                surface
                    .closest(point, surface.u_domain(), surface.v_domain())
                    .point()
                    .distance(point)
                    <= tolerance
            );
        }
        let Surface::BSpline(spline) = &surface else { panic!("{surface:?}") };
        assert_eq!(spline.poles().len() < 150, tolerance > 1e-7);
    }
    Ok(())
}

#[test]
fn a_helix_is_within_its_stated_error() -> Outcome {
    for turns in [0.01, 0.3, 1.0, 7.3] {
        let helix = Curve::helix(Frame::XYZ, 1.0, -2.0, turns)?;
        for t in (0..=999).map(|step| f64::from(step) / 999.0 * turns * TAU) {
            assert!(helix.point(t).distance(DVec2::from_angle(t).extend(-2.0 * t / TAU)) < 1e-8);
        }
    }
    Ok(())
}

#[test]
fn bad_points_are_refused() {
    let closed = InterpolateOptions::default().closed(true);
    let failures = [
        (Curve::interpolate(&[]).err(), "two or more"),
        (Curve::interpolate(&[DVec3::X, DVec3::X]).err(), "two points in a row"),
        (Curve::interpolate(&[DVec3::X, DVec3::NAN]).err(), "finite"),
        (Curve::interpolate_with(&[DVec3::X, DVec3::Y, DVec3::X], &closed).err(), "three or more"),
        (Curve::approximate(&wave(9), 0.0).err(), "tolerance"),
        (Surface::interpolate(&[wave(3), wave(4)]).err(), "points in a row"),
        (Surface::interpolate(&[wave(3)]).err(), "two or more"),
        (Curve::helix(Frame::XYZ, 1.0, 1.0, f64::NAN).err(), "turns"),
    ];
    for (error, words) in failures {
        assert!(error.as_ref().is_some_and(|error| error.to_string().contains(words)), "{error:?}");
    }
}

#[test]
fn a_closed_spline_lofts_without_twist_wherever_it_starts() -> Outcome {
    let model = &mut Model::new();
    let circle = make::circle(model, Frame::XYZ, 10.0)?;
    let knots = Knots::periodic(3, &Vec::from_iter((0..=8).map(|i| (f64::from(i), 1))))?;
    for start in 0..8 {
        let poles = (start..start + 8)
            .map(|i| (DVec2::from_angle(f64::from(i) * TAU / 8.0) * 11.0).extend(20.0));
        let edge =
            make::edge(model, Curve::bspline(knots.clone(), poles.collect(), None)?, (0.0, 8.0))?;
        let spline = make::wire(model, [edge])?;
        for sections in [[&circle, &spline], [&spline, &circle]] {
            let solid = make::loft_solid(model, sections)?;
            assert_eq!(measure::volume(model, &solid)?.round(), 6232.0);
        }
    }
    Ok(())
}
