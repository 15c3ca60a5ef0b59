//! Fingerprints are permanent: no value in this file may ever change.

use brepwright::compare::fingerprint;
use brepwright::geom::{Curve, Curve2d, Frame, Knots, Polygon3d, Surface, Triangulation};
use brepwright::glam::{DVec2, DVec3, dvec3};
use brepwright::topo::{Continuity, Model, Orientation, Shape};
use pretty_assertions::assert_eq;
use sha2::{Digest, Sha256};

use crate::{Outcome, group, shift};

fn curves() -> Outcome<Vec<Curve>> {
    let (frame, line) = (Frame::XYZ, Curve::line(DVec3::ONE, DVec3::Y)?);
    Ok(vec![
        Curve::circle(frame, 2.0)?,
        Curve::ellipse(frame, 3.0, 2.0)?,
        Curve::parabola(frame, 0.5)?,
        Curve::hyperbola(frame, 1.0, 2.0)?,
        Curve::bezier(DVec3::AXES.into(), Some(vec![2.0, 1.0, 4.0]))?,
        Curve::bspline(Knots::new(1, &[(0.0, 2), (0.5, 1), (2.0, 2)])?, DVec3::AXES.into(), None)?,
        Curve::trimmed(line.clone(), (0.0, 4.0))?,
        Curve::offset(line.clone(), 0.25, DVec3::Z)?,
        line,
    ])
}

fn surfaces() -> Outcome<Vec<Surface>> {
    let (frame, line) = (Frame::XYZ, Curve::line(DVec3::ONE, DVec3::Y)?);
    let (poles, knots) = (vec![DVec3::ZERO, DVec3::X, DVec3::Y, DVec3::ONE], [(0.0, 2), (3.0, 2)]);
    Ok(vec![
        Surface::cylinder(frame, 2.0)?,
        Surface::cone(frame, 2.0, 0.5)?,
        Surface::sphere(frame, 2.0)?,
        Surface::torus(frame, 3.0, 1.0)?,
        Surface::extrusion(line.clone(), DVec3::Z)?,
        Surface::revolution(line, DVec3::ZERO, DVec3::Z)?,
        Surface::bezier(1, 1, poles.clone(), None)?,
        Surface::bspline(Knots::new(1, &knots)?, Knots::new(1, &knots)?, poles, None)?,
        Surface::trimmed(Surface::plane(frame), (0.0, 1.0), (2.0, 3.0))?,
        Surface::offset(Surface::plane(frame), 0.5)?,
        Surface::plane(frame),
    ])
}

/// Every kind of geometry, representation and orientation, though not a valid shape.
fn one_of_everything(model: &mut Model) -> Outcome<Shape> {
    let curves = Vec::from_iter(curves()?.into_iter().map(|curve| model.insert(curve)));
    let surfaces = Vec::from_iter(surfaces()?.into_iter().map(|surface| model.insert(surface)));
    let pcurve = model.insert(Curve2d::line(DVec2::ONE, DVec2::X)?);
    let polygon = model.insert(Polygon3d::new(DVec3::AXES.into(), None, 0.0)?);
    let mesh =
        model.insert(Triangulation::new(DVec3::AXES.into(), None, vec![[0, 1, 2]], None, 0.0)?);
    let (place, mut builder) =
        (shift([1.0, 0.0, 0.0]).pow(-2)? * shift([3.0, 0.0, 0.0]), model.builder());
    let (bare_edge, bare_face) = (builder.make_edge(), builder.make_face());
    builder.set_polygon_3d(&bare_edge, polygon)?;
    builder.set_triangulation(&bare_face, mesh)?;
    let mut shapes: Vec<Shape> = vec![bare_edge.into(), bare_face.into()];
    for (index, &surface) in surfaces.iter().enumerate() {
        let (face, edge) = (builder.make_face(), builder.make_edge());
        let vertex = builder.make_vertex(DVec3::ONE, 0.25)?;
        builder.set_surface(&face, surface.at(&place), 0.5)?;
        builder.set_curve(&edge, curves[index % curves.len()], 0.125)?;
        builder.set_pcurve(&edge, &face, pcurve, 0.125)?;
        builder.set_range(&edge, (0.0, 1.0))?;
        builder.add(&edge, &vertex.oriented(Orientation::Internal))?;
        builder.set_parameter(&vertex, &edge, 0.5, 0.25)?;
        builder.set_uv(&vertex, &face, DVec2::ONE, 0.25)?;
        builder.set_seam(&edge, surfaces[0], pcurve, pcurve, 0.125)?;
        builder.set_continuity(&edge, &face, surfaces[1], Continuity::G1)?;
        shapes
            .extend([face.oriented(Orientation::ALL[index % 4]).into(), edge.moved(&place).into()]);
    }
    group(model, &shapes)
}

#[test]
fn a_vertex_hashes_as_the_manual_says() -> Outcome {
    let mut model = Model::new();
    let vertex = model.builder().make_vertex(dvec3(1.0, -0.0, 3.0), 1e-9)?;
    let mut bytes = b"brepwright fingerprint 1\0Vertex\0\x01\x01\0\x01".to_vec();
    bytes.extend([1e-7, 1.0, 0.0, 3.0].map(f64::to_le_bytes).as_flattened());
    // No representations and no children; then the root: TShape 0, forward, at location 0, which has no factors.
    bytes.extend([&[0][..], &[0; 8], &[0; 8], b"+\0", &[0; 8], &[0; 8]].concat());
    assert_eq!(fingerprint(&model, &vertex)?.to_bytes(), <[u8; 32]>::from(Sha256::digest(bytes)));
    Ok(())
}

#[test]
fn the_value_is_pinned_whatever_else_the_model_holds() -> Outcome {
    let mut model = Model::new();
    for _ in 0..2 {
        let shape = one_of_everything(&mut model)?;
        assert_eq!(
            fingerprint(&model, &shape)?.to_string(),
            "1aea431e25f0e5149b5782a6498759243745764b3df08de26d6470bd3e26e197"
        );
    }
    Ok(())
}

#[test]
fn the_last_bit_counts() -> Outcome {
    let mut model = Model::new();
    let a = model.builder().make_vertex(DVec3::ONE, 1e-7)?;
    let b = model.builder().make_vertex(DVec3::ONE.with_y(1f64.next_up()), 1e-7)?;
    assert_ne!(fingerprint(&model, &a)?, fingerprint(&model, &b)?);
    Ok(())
}

#[test]
fn a_fingerprint_parses_from_its_text() {
    use brepwright::compare::{Error, Fingerprint, fingerprint};
    let mut model = brepwright::topo::Model::new();
    let empty = model.builder().make_compound();
    let own = fingerprint(&model, &empty).unwrap();
    assert_eq!(own.to_string().parse(), Ok(own));
    for text in [String::new(), "a".repeat(63), "a".repeat(65), "é".repeat(32), "+1".repeat(32)] {
        assert!(matches!(text.parse::<Fingerprint>(), Err(Error::InvalidFingerprint { .. })));
    }
}
