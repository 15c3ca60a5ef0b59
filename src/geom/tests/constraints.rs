//! What the constructors refuse, and that they keep what they accept.

use crate::geom::{
    Curve, Curve2d, Error, Frame, Frame2d, Interval, Knots, MAX_NESTING, Polygon3d,
    PolygonOnTriangulation, Surface, Transform, Triangulation,
};
use glam::{DVec2, DVec3};

const O: DVec3 = DVec3::ZERO;
const X: DVec3 = DVec3::X;
const Z: DVec3 = DVec3::Z;
const XYZ: Frame = Frame::XYZ;

#[track_caller]
fn refused<T: std::fmt::Debug>(result: Result<T, Error>, words: &str) {
    let message = result.unwrap_err().to_string();
    assert!(message.contains(words), "{message}");
}

fn line() -> Curve {
    Curve::line(O, X).unwrap()
}

#[test]
fn frames_and_transforms() {
    refused(Frame::at(DVec3::NEG_INFINITY), "origin must be finite, but is -inf");
    refused(Frame2d::at(DVec2::NAN), "origin must be finite");
    refused(Frame::new(O, O), "Z axis has no length");
    refused(Frame::new(DVec3::NAN, Z), "origin must be finite");
    refused(Frame::from_z_and_x(O, Z, -Z), "parallel");
    refused(Frame::from_axes(O, X, O, Z), "Y axis has no length");
    refused(Frame::from_axes(O, X, DVec3::NAN, Z), "Y axis must be finite");
    refused(Frame2d::new(DVec2::ZERO, DVec2::ZERO), "X axis has no length");
    refused(Transform::translation(DVec3::INFINITY), "translation must be finite");
    refused(Transform::rotation(O, O, 1.0), "axis has no length");
    refused(Transform::rotation(O, Z, f64::NAN), "angle must be finite");
    refused(Transform::scaling(O, 0.0), "flattens");
    refused(Transform::plane_mirror(O, O), "normal has no length");
    refused(
        Transform::from_rows([[1.0, 1e-4, 0.0, 0.0], [0.0, 1.0, 0.0, 0.0], [0.0, 0.0, 1.0, 0.0]]),
        "shears",
    );
    refused(
        Transform::from_rows([[1.0, 0.0, 0.0, 0.0], [0.0, 2.0, 0.0, 0.0], [0.0, 0.0, 1.0, 0.0]]),
        "unequally",
    );
    refused(Transform::from_rows([[f64::NAN; 4]; 3]), "matrix must be finite");
}

#[test]
fn analytic_curves_and_surfaces() {
    refused(Curve::line(O, O), "direction has no length");
    refused(Curve2d::line(DVec2::NAN, DVec2::X), "origin must be finite");
    refused(Curve::circle(XYZ, -1.0), "radius must be zero or more, but is -1");
    refused(Curve::circle(XYZ, f64::INFINITY), "radius must be finite");
    refused(Curve::ellipse(XYZ, 1.0, 2.0), "at most the major radius");
    refused(Curve::ellipse(XYZ, 1.0, -2.0), "minor radius must be zero or more, but is -2");
    refused(Curve::parabola(XYZ, -1.0), "focal length must be zero or more, but is -1");
    refused(Curve::hyperbola(XYZ, 1.0, -1.0), "minor radius must be zero or more, but is -1");
    refused(Surface::cylinder(XYZ, f64::NAN), "radius must be finite");
    refused(Surface::cone(XYZ, 1.0, 0.0), "and not zero, but is 0");
    refused(Surface::cone(XYZ, 1.0, -2.0), "and not zero, but is -2");
    refused(Surface::sphere(XYZ, -1.0), "radius must be zero or more, but is -1");
    refused(Surface::torus(XYZ, -1.0, 1.0), "the radius must be zero or more, but is -1");
    refused(Surface::extrusion(line(), O), "direction has no length");
    refused(Surface::revolution(line(), DVec3::NAN, Z), "origin must be finite");
}

#[test]
fn knots() {
    refused(Knots::new(0, &[(0.0, 1), (1.0, 1)]), "degree must be from 1 to 25, but is 0");
    refused(Knots::new(usize::MAX, &[(0.0, 1), (1.0, 1)]), "from 1 to 25");
    refused(Knots::new(1, &[]), "too few");
    refused(Knots::new(3, &[(0.0, 2), (1.0, 4)]), "too few");
    refused(Knots::new(1, &[(1.0, 2), (1.0, 2)]), "knot 1 is not above");
    refused(Knots::new(1, &[(0.0, 2), (f64::NAN, 2)]), "knot must be finite");
    refused(Knots::new(1, &[(0.0, 3), (1.0, 2)]), "knot 0 has multiplicity 3");
    refused(Knots::new(1, &[(0.0, 2), (1.0, 2), (2.0, 2)]), "knot 1 has multiplicity 2");
    refused(Knots::new(1, &[(0.0, 2), (1.0, 0), (2.0, 2)]), "knot 1 has multiplicity 0");
    refused(Knots::periodic(2, &[(0.0, 3), (1.0, 3)]), "from 1 to 2");
    refused(Knots::periodic(2, &[(0.0, 1), (1.0, 1), (2.0, 2)]), "must be equal");
    refused(Knots::periodic(2, &[(0.0, 1), (1.0, 1)]), "too few");
}

#[test]
fn poles_and_weights() {
    let linear = || Knots::new(1, &[(0.0, 2), (1.0, 2)]).unwrap();
    refused(Curve::bezier(vec![O], None), "degree must be from 1 to 25, but is 0");
    refused(Curve::bezier(vec![O; 27], None), "degree must be from 1 to 25, but is 26");
    refused(Curve::bezier(vec![O, DVec3::NAN], None), "pole must be finite");
    refused(
        Curve::bezier(vec![O, X], Some(vec![1.0, 0.0])),
        "weight must be more than zero, but is 0",
    );
    refused(Curve::bezier(vec![O, X], Some(vec![1.0])), "1 weights, but there must be 2");
    refused(Curve::bspline(linear(), vec![O; 3], None), "3 poles, but there must be 2");
    refused(Surface::bezier(1, 0, vec![O; 2], None), "degree must be from 1 to 25, but is 0");
    refused(Surface::bspline(linear(), linear(), vec![O; 3], None), "3 poles, but there must be 4");
}

#[test]
fn trims_and_offsets() {
    let (plane, unit) = (|| Surface::plane(XYZ), (0.0, 1.0));
    let knots = Knots::new(1, &[(0.0, 2), (1.0, 1), (2.0, 2)]).unwrap();
    let cornered = Curve::bspline(knots, vec![O, X, Z], None).unwrap();
    refused(Curve::trimmed(line(), (1.0, 1.0)), "starts and ends at 1");
    refused(Curve::trimmed(line(), (0.0, f64::NAN)), "trim bound must be finite");
    refused(Curve::trimmed(cornered.clone(), (0.0, 2.1)), "runs from 0 to 2");
    refused(Curve::offset(cornered, 1.0, DVec3::Y), "corner at parameter 1");
    refused(Curve::offset(line(), 1.0, O), "offset direction has no length");
    refused(Curve::offset(line(), f64::NAN, Z), "offset distance must be finite");
    refused(Surface::offset(plane(), f64::NAN), "offset distance must be finite");
    refused(
        Surface::trimmed(Surface::offset(plane(), 1.0).unwrap(), (1.0, 0.0), unit),
        "backwards",
    );
    refused(
        (0..=MAX_NESTING).try_fold(line(), |basis, _| Curve::trimmed(basis, (1.0, 0.0))),
        "nested",
    );
    refused(
        (0..=MAX_NESTING).try_fold(plane(), |basis, _| Surface::trimmed(basis, unit, unit)),
        "nested",
    );
}

#[test]
fn meshes() {
    refused(Polygon3d::new(vec![O, DVec3::NAN], None, 0.0), "node must be finite");
    refused(Polygon3d::new(vec![O, X], Some(vec![0.0]), 0.0), "1 parameters");
    refused(PolygonOnTriangulation::new(vec![0, 1], None, f64::NAN), "deflection must be finite");
    refused(
        Triangulation::new(vec![O; 3], None, vec![[0, 1, 2], [0, 3, 1]], None, 0.0),
        "triangle 1 uses node 3",
    );
    refused(Triangulation::new(vec![O; 3], Some(vec![]), vec![], None, 0.0), "0 (u, v) pairs");
    refused(
        Triangulation::new(vec![O], None, vec![], Some(vec![[f32::NAN; 3]]), 0.0),
        "normals must be finite",
    );
    assert!(Triangulation::new(vec![], None, vec![], None, 0.0).unwrap().triangles().is_empty());
}

#[test]
fn numbers_come_back_as_they_were_given() {
    assert_eq!(Frame::at(X), Frame::new(X, Z));
    assert_eq!(Frame2d::at(DVec2::Y), Frame2d::new(DVec2::Y, DVec2::X));

    let long_line = Curve::line(O, 1e200 * X).unwrap();
    let Curve::Line(stored) = &long_line else { panic!("not a line") };
    assert_eq!((stored.stored_direction(), stored.direction()), (1e200 * X, X));

    let Ok(Curve::Trimmed(backwards)) = Curve::trimmed(long_line.clone(), (4.0, -5.0)) else {
        panic!("not trimmed")
    };
    assert_eq!(
        (backwards.stored_range(), backwards.stored_basis()),
        (Interval::new(4.0, -5.0), &long_line)
    );

    let inner = Curve::offset(long_line, 1.0, Z).unwrap();
    let Ok(Curve::Offset(outer)) = Curve::offset(inner.clone(), 2.0, 3.0 * Z) else {
        panic!("not an offset")
    };
    assert_eq!(
        (outer.stored_distance(), outer.stored_direction(), outer.stored_basis()),
        (2.0, 3.0 * Z, &inner)
    );

    let given = [(0.1, 2), (0.7, 1), (1.3, 3), (2.9, 2)];
    assert!(Knots::periodic(3, &given).unwrap().iter().eq(given));

    let flags = |weights: [f64; 4]| {
        Surface::bezier(1, 1, vec![O; 4], Some(weights.into()))
            .unwrap()
            .spline()
            .unwrap()
            .rational_flags()
    };
    assert_eq!(
        [flags([1.0, 2.0, 1.0, 2.0]), flags([1.0, 1.0, 2.0, 2.0]), flags([2.0; 4])],
        [[true, false], [false, true], [true; 2]]
    );
}
