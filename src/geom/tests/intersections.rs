//! Intersection, extension and canonical recognition.

use std::f64::consts::{FRAC_PI_4, PI, TAU};

use glam::{DVec3, dvec2, dvec3};

use crate::geom::{
    Curve, CurveKind, Frame, Intersection, Interval, Knots, Surface, SurfaceKind, Transform,
};

fn frame(origin: [f64; 3], z: [f64; 3]) -> Frame {
    Frame::new(origin.into(), z.into()).unwrap()
}

fn plane(origin: [f64; 3], normal: [f64; 3]) -> Surface {
    Surface::plane(frame(origin, normal))
}

fn cylinder(origin: [f64; 3], axis: [f64; 3], radius: f64) -> Surface {
    Surface::cylinder(frame(origin, axis), radius).unwrap()
}

fn somewhere() -> Transform {
    Transform::rotation(dvec3(3.0, -8.0, 5.0), dvec3(1.0, 2.0, -1.5), 1.1).unwrap()
}

/// A bicubic sheet over 0 to 9 in x and y.
fn hills(weights: bool) -> Surface {
    let knots = Knots::new(3, &[(0.0, 4), (0.4, 1), (1.0, 4)]).unwrap();
    let net = || (0..5).flat_map(|i| (0..5).map(move |j| (f64::from(i), f64::from(j))));
    let poles = net().map(|(i, j)| dvec3(2.25 * i, 2.25 * j, libm::sin(i + 2.0 * j)));
    let weights = weights.then(|| net().map(|(i, j)| 1.0 + 0.3 * libm::cos(2.0 * i + j)).collect());
    Surface::bspline(knots.clone(), knots, poles.collect(), weights).unwrap()
}

fn distance(surface: &Surface, point: DVec3) -> f64 {
    surface.closest(point, surface.u_domain(), surface.v_domain()).distance()
}

/// The branches of the two in a general position, each measured against both.
fn meet(a: &Surface, b: &Surface, near: [f64; 3]) -> Vec<Intersection> {
    let [a, b] = [a, b].map(|surface| surface.transformed(&somewhere()).unwrap());
    let found = a.intersect(&b, somewhere().point(near.into()), 12.0, 1e-6).unwrap();
    for branch in &found {
        assert!(branch.error() < 1e-6, "{}", branch.error());
        for t in branch.range().steps(17) {
            for (surface, pcurve) in [&a, &b].into_iter().zip(branch.pcurves()) {
                assert!(surface.point(pcurve.point(t)).distance(branch.curve().point(t)) < 1e-6);
            }
        }
    }
    found
}

fn kinds(found: &[Intersection]) -> Vec<CurveKind> {
    found.iter().map(|branch| branch.curve().kind()).collect()
}

#[test]
fn lines_and_conics_are_exact() {
    use CurveKind::{Circle, Ellipse, Hyperbola, Line, Parabola};
    let (zero, [x, y, z]) = ([0.0; 3], DVec3::AXES.map(<[f64; 3]>::from));
    let (tube, cone) = (cylinder(zero, z, 2.0), Surface::cone(Frame::XYZ, 2.0, FRAC_PI_4).unwrap());
    let (ball, ring) =
        (Surface::sphere(Frame::XYZ, 3.0).unwrap(), Surface::torus(Frame::XYZ, 5.0, 1.0).unwrap());
    let cases = [
        (&plane(zero, z), plane(zero, [0.0, 1e-3, 1.0]), [1.0, 0.5, 0.0], Line),
        (&tube, plane(y, y), [2.0, 1.0, 0.0], Line),
        (&tube, cylinder(x, z, 2.0), [0.5, 2.0, 1.0], Line),
        (&tube, plane(z, z), [2.0, 1.0, 0.0], Circle),
        (&tube, plane(zero, [0.0, 1.0, 2.0]), [2.0, 0.0, 0.3], Ellipse),
        (&tube, cylinder(zero, x, 2.0), [2.0, 0.1, 2.1], Ellipse),
        (&tube, ball.clone(), [2.0, 0.0, 2.0], Circle),
        (&cone, plane(zero, [0.0, 0.3, 1.0]), [2.0, 0.0, 0.1], Ellipse),
        (&cone, plane(zero, [0.0, 1.0, 1.0]), [2.0, 0.0, 0.1], Parabola),
        (&cone, plane(y, y), [2.0, 1.0, 0.1], Hyperbola),
        (&cone, cylinder(zero, z, 3.0), [3.0, 0.0, 0.7], Circle),
        (&ball, plane(x, [1.0, 2.0, 3.0]), [0.0, 3.0, -1.0], Circle),
        (&ball, Surface::sphere(frame([1.0, 2.0, 3.0], z), 2.0).unwrap(), [0.0, 0.0, 3.0], Circle),
        (&ring, plane(zero, y), [6.0, 0.1, 0.1], Circle),
        (&ring, cylinder(zero, z, 5.5), [5.5, 0.0, 1.0], Circle),
    ];
    for (index, (a, b, near, kind)) in cases.into_iter().enumerate() {
        assert_eq!(kinds(&meet(a, &b, near)), [kind], "case {index}");
    }
}

#[test]
fn tangent_surfaces_meet_along_their_contact() {
    let (zero, z) = ([0.0; 3], [0.0, 0.0, 1.0]);
    let tube = cylinder(zero, z, 2.0);
    let line = meet(&tube, &plane([2.0, 0.0, 0.0], [1.0, 0.0, 0.0]), [2.1, 0.3, 0.0]);
    assert_eq!(kinds(&line), [CurveKind::Line]);
    assert!(
        line[0]
            .curve()
            .closest(somewhere().point(dvec3(2.0, 0.0, 7.0)), Interval::UNBOUNDED)
            .distance()
            < 1e-7
    );
    let ring = Surface::torus(Frame::XYZ, 5.0, 1.0).unwrap();
    assert_eq!(kinds(&meet(&ring, &plane(z, z), [5.2, 0.0, 1.0])), [CurveKind::Circle]);
    let crossed = meet(&tube, &cylinder(zero, [1.0, 0.0, 0.0], 2.0), [0.0, 2.0, 0.0]);
    assert_eq!(kinds(&crossed), [CurveKind::Ellipse; 2]);
    let ball = Surface::sphere(Frame::XYZ, 1.0).unwrap();
    for apart in [plane(z, z), plane([0.0, 0.0, 1.5], z), ball.clone()] {
        assert_eq!(kinds(&meet(&ball, &apart, [0.1, 0.0, 1.0])), []);
    }
}

#[test]
fn other_curves_are_marched_until_they_close_or_leave() {
    let bored = meet(
        &cylinder([0.0; 3], [0.0, 0.0, 1.0], 3.0),
        &cylinder([0.0; 3], [1.0, 0.0, 0.0], 1.0),
        [3.0, 0.0, 1.0],
    );
    let (curve, range) = (bored[0].curve(), bored[0].range());
    assert!(curve.point(range.first).distance(curve.point(range.last)) < 1e-7);
    assert!((TAU..TAU * 1.02).contains(&range.length()), "{range:?}");
    for weights in [false, true] {
        let found =
            meet(&hills(weights), &plane([4.0, 0.0, 0.0], [1.0, 0.1, 0.2]), [4.0, 4.0, 0.0]);
        let ends = [found[0].range().first, found[0].range().last]
            .map(|t| found[0].pcurves()[0].point(t).y);
        assert!((ends[0] - ends[1]).abs() > 0.999, "{ends:?}");
    }
}

#[test]
fn neither_a_poor_start_nor_a_long_reach_loses_the_intersection() {
    let ball = Surface::sphere(Frame::XYZ, 2.0).unwrap();
    let found =
        ball.intersect(&plane([0.0, 0.0, 1.0], [0.0, 0.0, 1.0]), DVec3::Z, 10.0, 1e-7).unwrap();
    assert_eq!(kinds(&found), [CurveKind::Circle]);
    let found = hills(false)
        .intersect(&plane([4.0, 0.0, 0.0], [1.0, 0.1, 0.2]), dvec3(4.0, 4.0, 0.0), 1e4, 1e-7)
        .unwrap();
    assert!(found[0].range().length() > 9.0 && found[0].error() < 1e-6);
    let ring = Surface::torus(Frame::XYZ, 5.0, 1.0).unwrap();
    let line = Curve::line(DVec3::ZERO, DVec3::X).unwrap();
    assert_eq!(line.intersect(-1e5..=2e5, &ring, 1e-7).unwrap().len(), 4);
    let circle = Curve::circle(Frame::XYZ, 1.0).unwrap();
    assert_eq!(
        circle.intersect(0.0..=2.0 * TAU, &plane([0.0; 3], [1.0, 0.0, 0.0]), 1e-7).unwrap().len(),
        4
    );
}

#[test]
fn a_curve_crosses_touches_or_runs_in_a_surface() {
    let ring = Surface::torus(Frame::XYZ, 5.0, 1.0).unwrap();
    let hits = |height: f64| {
        let line = Curve::line(dvec3(0.0, 0.0, height), DVec3::X).unwrap();
        let hits = line.intersect(-100.0..=90.0, &ring, 1e-7).unwrap();
        Vec::from_iter(
            hits.iter().map(|hit| ((hit.parameter() * 1e6).round() / 1e6, hit.is_tangent())),
        )
    };
    assert_eq!(hits(0.0), [-6.0, -4.0, 4.0, 6.0].map(|t| (t, false)));
    assert_eq!(hits(1.0), [(-5.0, true), (5.0, true)]);
    assert_eq!(hits(1.001), []);
    let circle = Curve::circle(Frame::XYZ, 6.0).unwrap();
    assert_eq!(circle.intersect(0.0..=PI, &ring, 1e-7).unwrap(), []);
    let plumb = Curve::line(hills(true).point(dvec2(0.3, 0.8)), DVec3::Z).unwrap();
    let found = plumb.intersect(-7.0..=5.0, &hills(true), 1e-7).unwrap();
    assert!(found.len() == 1 && found[0].parameter().abs() < 1e-9);
}

#[test]
fn an_extended_spline_keeps_its_points_and_goes_on_smoothly() {
    for weights in [false, true] {
        let (sheet, wider) = (hills(weights), hills(weights).extended(4.0).unwrap());
        for uv in [dvec2(0.0, 0.3), dvec2(0.5, 1.0), dvec2(0.9, 0.1)] {
            assert!(sheet.point(uv).distance(wider.point(uv)) < 1e-12);
        }
        let (u, v) = (wider.u_domain(), wider.v_domain());
        let gained = [-wider.point(dvec2(u.first, 0.5)).x, wider.point(dvec2(0.5, v.last)).y - 9.0];
        assert!(gained.iter().all(|&length| length > 2.0), "{gained:?}");
        for knot in wider.u_breaks(u) {
            let [before, after] = [-1e-9, 1e-9].map(|step| wider.d1(dvec2(knot + step, 0.5)).1);
            assert!(before.distance(after) < 1e-5, "at {knot}");
        }
    }
    let piece = hills(false).segment([Interval::new(0.5, 0.9); 2]).unwrap();
    let restored = piece.extended(0.5).unwrap();
    assert!(
        restored.point(dvec2(0.93, 0.48)).distance(hills(false).point(dvec2(0.93, 0.48))) < 1e-12
    );
}

#[test]
fn swept_and_spline_forms_of_elementary_surfaces_are_recognised() {
    let turned = |curve: Curve| Surface::revolution(curve, DVec3::ZERO, DVec3::Z).unwrap();
    let arc = |x: f64| {
        let circle =
            Curve::circle(Frame::from_z_and_x(DVec3::X * x, DVec3::Y, DVec3::X).unwrap(), 2.0);
        Curve::from(circle.unwrap().to_bspline(Interval::new(0.0, 1.0), 1e-9).unwrap().0)
    };
    let line = |direction: DVec3| Curve::line(DVec3::X, direction).unwrap();
    let cases = [
        (turned(line(DVec3::X)), SurfaceKind::Plane),
        (turned(line(DVec3::Z)), SurfaceKind::Cylinder),
        (turned(line(-DVec3::Z)), SurfaceKind::Cylinder),
        (turned(line(dvec3(-0.3, 0.0, 1.0))), SurfaceKind::Cone),
        (turned(arc(0.0)), SurfaceKind::Sphere),
        (turned(arc(5.0)), SurfaceKind::Torus),
    ];
    for (surface, kind) in cases {
        let surface = surface.transformed(&somewhere()).unwrap();
        let found = surface.to_elementary(0.2..=0.9, 0.0..=1.0, 1e-9).unwrap();
        assert_eq!(found.kind(), kind);
        let far = dvec2(4.0, 0.5);
        assert!(distance(&found, surface.point(far)) < 1e-9, "{kind}");
        let uv = found.closest(surface.point(far), found.u_domain(), found.v_domain()).parameter();
        assert!(found.normal(uv).unwrap().dot(surface.normal(far).unwrap()) > 0.999, "{kind}");
    }
    assert_eq!(hills(false).to_elementary(0.0..=1.0, 0.0..=1.0, 1e-3), None);
}
