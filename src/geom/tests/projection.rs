//! Lifting pcurves and projecting curves.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use glam::{DVec2, DVec3, dvec2, dvec3};

use super::records::SURFACES;
use super::support::{spread, uv_at};
use crate::geom::{
    Curve, Curve2d, CurveKind, Frame, Interval, Knots, ParameterSpace, Surface, largest_distance,
};

const UNIT: Interval = Interval::new(0.0, 1.0);

fn worst(surface: &Surface, curve: &Curve, pcurve: &Curve2d, range: Interval) -> f64 {
    let gaps = spread(range, 499).map(|t| curve.point(t).distance(surface.point(pcurve.point(t))));
    gaps.fold(0.0, f64::max)
}

#[test]
fn a_lifted_pcurve_projects_back_on_every_kind_of_surface() {
    let arch = [dvec2(0.3, 0.35), dvec2(0.4, 0.48), dvec2(0.47, 0.38)];
    for (name, surface) in SURFACES.iter() {
        let drawn = Curve2d::bezier(arch.map(|at| uv_at(surface, at)).into(), None).unwrap();
        let (curve, error) = surface.lift(&drawn, UNIT, 1e-8).unwrap();
        let (pcurve, deviation) = surface.project(&curve, UNIT, 1e-6).unwrap();
        assert!(deviation <= 1e-6 + 2.0 * error, "{name}: {deviation:e}");
        assert!(worst(surface, &curve, &pcurve, UNIT) <= 1.05 * deviation + 1e-9, "{name}");
    }
}

#[test]
fn a_circle_round_a_cylinder_is_a_line_across_the_period() {
    let cylinder = Surface::cylinder(Frame::XYZ, 3.0).unwrap();
    let frame = Frame::from_z_and_x(dvec3(0.0, 0.0, 2.0), -DVec3::Z, DVec3::Y).unwrap();
    let circle = Curve::circle(frame, 3.0).unwrap();
    let (pcurve, deviation) = cylinder.project(&circle, Interval::FULL_TURN, 1e-7).unwrap();
    assert_eq!(pcurve.kind(), CurveKind::Line);
    assert!((pcurve.point(TAU) - pcurve.point(0.0)).abs_diff_eq(dvec2(-TAU, 0.0), 1e-12));
    assert!(deviation < 1e-13);
}

#[test]
fn a_curve_that_just_misses_a_pole_leaves_it_along_its_tangent() {
    let sphere = Surface::sphere(Frame::XYZ, 1.0).unwrap();
    let (sin, cos) = libm::sincos(0.6);
    let axis = dvec3(sin, 0.0, cos);
    let frame = Frame::from_z_and_x(axis * cos + DVec3::X * 1e-6, axis, -DVec3::X).unwrap();
    let (circle, half) = (Curve::circle(frame, sin).unwrap(), Interval::new(0.0, PI));
    let (pcurve, deviation) = sphere.project(&circle, half, 1e-7).unwrap();
    assert!(deviation < 1.2e-6, "{deviation:e}");
    assert!((pcurve.point(0.0).y - FRAC_PI_2).abs() < 1e-12);
    assert!((libm::sin(pcurve.point(0.0).x) + 1.0).abs() < 1e-8);

    let space = ParameterSpace::new(&sphere, 1e-7);
    let crossings = space.pole_crossings(&circle, Interval::new(-1.0, 1.0), 1e-6);
    assert!(matches!(crossings[..], [t] if t.abs() < 1e-5));
}

#[test]
fn a_closed_spline_has_a_period_that_pcurves_may_cross() {
    let ring =
        [DVec2::X, DVec2::ONE, -DVec2::X + DVec2::Y, -DVec2::ONE, DVec2::X - DVec2::Y, DVec2::X];
    let u = Knots::new(2, &[(0.0, 3), (1.0, 1), (2.0, 1), (3.0, 1), (4.0, 3)]).unwrap();
    let v = Knots::new(1, &[(0.0, 2), (1.0, 2)]).unwrap();
    let poles = ring.iter().flat_map(|at| [at.extend(0.0), at.extend(1.0)]).collect();
    let tube = Surface::bspline(u, v, poles, None).unwrap();
    let space = ParameterSpace::new(&tube, 1e-7);
    assert_eq!(space.periods, [Some(4.0), None]);

    let across = Curve2d::bezier(vec![dvec2(3.5, 0.2), dvec2(4.4, 0.8)], None).unwrap();
    let (curve, _) = space.surface().lift(&across, UNIT, 1e-8).unwrap();
    let (pcurve, deviation) = space.project(&curve, UNIT, 1e-7, 1e-7).unwrap();
    assert!(deviation < 1e-7 && pcurve.point(1.0).abs_diff_eq(dvec2(4.4, 0.8), 1e-7));
    assert!(tube.project(&curve, UNIT, 1e-7).unwrap().1 > 0.01);
}

#[test]
fn the_largest_distance_is_found_between_the_samples() {
    let bump = |t: f64| 1.0 - 400.0 * (t - 0.512_3) * (t - 0.512_3);
    assert!(largest_distance(bump, &[0.0, 1.0]) > 0.9999);
    assert_eq!(largest_distance(|_| f64::NAN, &[0.0, 1.0]), f64::INFINITY);
}
