//! Giving geometry to the builder by value, and getting it back where the shape is.

use brepwright::geom::{
    Curve, Curve2d, Frame, Polygon3d, PolygonOnTriangulation, Surface, Transform, Triangulation,
};
use brepwright::glam::{DVec2, DVec3, dvec3};
use brepwright::make;
use brepwright::topo::{Builder, Edge, Face, Location, Model};

use crate::Outcome;

fn triangle() -> Triangulation {
    let nodes = vec![DVec3::ZERO, DVec3::X, DVec3::Y];
    Triangulation::new(nodes, None, vec![[0, 1, 2]], None, 0.5).unwrap()
}

fn polyline() -> Polygon3d {
    Polygon3d::new(vec![DVec3::ZERO, DVec3::X], None, 0.5).unwrap()
}

fn counts(model: &Model) -> [usize; 6] {
    [
        model.geometry_count::<Curve>(),
        model.geometry_count::<Curve2d>(),
        model.geometry_count::<Surface>(),
        model.geometry_count::<Polygon3d>(),
        model.geometry_count::<PolygonOnTriangulation>(),
        model.geometry_count::<Triangulation>(),
    ]
}

/// Calls each setter with geometry by value, and says which succeeded. The first four take the tolerance.
fn set_all(
    builder: &mut Builder<'_>,
    edge: &Edge,
    face: &Face,
    on: &Face,
    tolerance: f64,
) -> [bool; 8] {
    let pcurve = || Curve2d::line(DVec2::ZERO, DVec2::X).unwrap();
    let path = || PolygonOnTriangulation::new(vec![0, 1], None, 0.0).unwrap();
    [
        builder.set_surface(face, Surface::plane(Frame::XYZ), tolerance),
        builder.set_curve(edge, Curve::line(DVec3::ZERO, DVec3::X).unwrap(), tolerance),
        builder.set_pcurve(edge, on, pcurve(), tolerance),
        builder.set_seam(edge, on, pcurve(), pcurve(), tolerance),
        builder.set_triangulation(face, triangle()),
        builder.set_polygon_3d(edge, polyline()),
        builder.set_polygon_on_triangulation(edge, on, path()),
        builder.set_seam_polygons(edge, on, path(), path()),
    ]
    .map(|result| result.is_ok())
}

#[test]
fn geometry_by_value_is_stored_only_if_the_call_succeeds() {
    let (mut model, mut other) = (Model::new(), Model::new());
    let mut builder = model.builder();
    let (edge, face) = (builder.make_edge(), builder.make_face());
    assert_eq!(set_all(&mut builder, &edge, &face, &face, 1e-7), [true; 8]);
    assert_eq!(counts(&builder), [1, 3, 1, 1, 3, 1]);

    let foreign = (other.builder().make_edge(), other.builder().make_face());
    assert_eq!(set_all(&mut builder, &foreign.0, &foreign.1, &face, 1e-7), [false; 8]);
    let pcurve = Curve2d::line(DVec2::ZERO, DVec2::X).unwrap();
    assert!(builder.set_seam(&edge, &face, pcurve.clone(), other.insert(pcurve), 1e-7).is_err());
    assert_eq!(counts(&builder), [1, 3, 1, 1, 3, 1]);

    assert_eq!(set_all(&mut builder, &edge, &face, &face, f64::NAN)[..4], [false; 4]);
    assert_eq!(counts(&builder)[..3], [1, 3, 1]);
}

#[test]
fn transformed_geometry_is_where_the_shape_is() -> Outcome {
    let mut model = Model::new();
    let doubling = Location::new(Transform::scaling(DVec3::Z, 2.0)?);
    let (edge, face) =
        (make::segment(&mut model, DVec3::ZERO, DVec3::X)?, model.builder().make_face());
    model.builder().set_polygon_3d(&edge, polyline())?;
    model.builder().set_triangulation(&face, triangle())?;
    let (edge, face, end) = (edge.moved(&doubling), face.moved(&doubling), dvec3(2.0, 0.0, -1.0));

    let (curve, range) = model.curve(&edge)?.unwrap().transformed()?;
    assert_eq!((range.last, curve.point(range.last)), (2.0, end));
    let polygon = model.polygon_3d(&edge)?.unwrap().transformed()?;
    assert_eq!((polygon.nodes()[1], polygon.deflection()), (end, 1.0));
    assert_eq!(model.triangulation(&face)?.unwrap().transformed()?.nodes()[1], end);

    let cylinder = model.insert(Surface::cylinder(Frame::XYZ, 1.0)?);
    model.builder().set_surface(&face, cylinder.at(&doubling), 1e-7)?;
    let (wall, uv) = (model.surface(&face)?.unwrap(), DVec2::ONE);
    assert!(wall.transformed()?.point(uv * wall.uv_scale()).distance(wall.point(uv)) < 1e-12);
    Ok(())
}
