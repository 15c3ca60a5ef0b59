use std::f64::consts::TAU;

use brepwright::geom::{Interval, PolygonOnTriangulation, Transform};
use brepwright::glam::{DVec2, DVec3, dvec2, dvec3};
use brepwright::make;
use brepwright::topo::{Error, Location, Model, Orientation, Vertex, VertexRep};

use crate::edges::{cylinder, line, line_2d, triangle};
use crate::{Outcome, shift};

#[test]
fn a_point_is_stored_relative_to_its_vertex() -> Outcome {
    let mut model = Model::new();
    let mut builder = model.builder();
    let vertex = builder.make_vertex(DVec3::ZERO, 0.0)?;
    assert_eq!(
        (builder.tolerance(&vertex)?, builder.stored_tolerance(&vertex)?),
        (1e-7, f64::EPSILON)
    );
    builder.set_point(&vertex.moved(&shift([1.0, 0.0, 0.0])), dvec3(5.0, 6.0, 7.0), 0.1)?;
    assert!(
        builder.set_point(&vertex, DVec3::NAN, 1.0).is_err()
            && builder.set_point(&vertex, DVec3::X, -1.0).is_err()
    );
    builder.update_tolerance(&vertex, 0.01)?;
    assert_eq!((builder.point(&vertex)?, builder.tolerance(&vertex)?), (dvec3(4.0, 6.0, 7.0), 0.1));
    Ok(())
}

#[test]
fn end_vertices_move_the_range_and_others_get_representations() -> Outcome {
    let mut model = Model::new();
    let (line, pcurve, surface) = (line(&mut model), line_2d(&mut model), cylinder(&mut model));
    let mut builder = model.builder();
    let edge = builder.make_edge().moved(&shift([0.0, 1.0, 0.0]));
    builder.set_curve(&edge, line, 0.0)?;
    builder.set_pcurve(&edge, surface, pcurve, 0.0)?;
    let [start, end, inner] = [(); 3].map(|()| builder.make_vertex(DVec3::ZERO, 0.0).unwrap());
    builder.add(&edge, &end.reversed())?;
    builder.add(&edge, &start)?;
    builder.add(&edge, &inner.oriented(Orientation::Internal))?;
    assert!(matches!(builder.parameter(&inner, &edge), Err(Error::Missing { .. })));

    for (vertex, parameter) in [(&start, 1.0), (&end, 9.0), (&inner, 3.0), (&inner, 4.0)] {
        builder.set_parameter(vertex, &edge.reversed(), parameter, 0.0)?;
        assert_eq!(builder.parameter(&vertex.reversed(), &edge)?, parameter);
    }
    assert!(matches!(
        builder.vertex_reps(&inner)?,
        [VertexRep::OnCurve { .. }, VertexRep::OnPcurve { .. }]
    ));
    assert!(
        builder.vertex_reps(&start)?.is_empty()
            && builder.set_parameter(&end, &edge, 2e100, 0.0).is_err()
    );
    assert_eq!(builder.ends(&edge.reversed())?, [Some(end.clone()), Some(start.reversed())]);

    builder.set_pcurve_parameter(&end, &edge, surface, 8.0, 0.0)?;
    assert_eq!(builder.range(&edge)?, Interval::new(1.0, 9.0));
    assert_eq!(builder.pcurve(&edge, surface)?.unwrap().range(), Interval::new(1.0, 8.0));

    let other = builder.empty_copy(&edge)?;
    builder.add(&other, &start)?;
    builder.transfer_parameter(&inner, &edge, &start, &other)?;
    assert_eq!(builder.range(&other)?, Interval::new(4.0, 9.0));
    Ok(())
}

#[test]
fn a_vertex_that_is_both_ends_is_first_when_oriented_as_its_edge() -> Outcome {
    let mut model = Model::new();
    let can = make::cylinder(&mut model, 1.0, 2.0)?;
    let rim = model.edge(&can, 1)?.forward();
    let vertex: Vertex = model.vertex(&rim, 1)?.forward();
    let cases = [
        (&vertex, &rim),
        (&vertex.reversed(), &rim),
        (&vertex, &rim.reversed()),
        (&vertex.reversed(), &rim.reversed()),
    ];
    assert_eq!(
        cases.map(|(vertex, edge)| model.parameter(vertex, edge).unwrap()),
        [0.0, TAU, TAU, 0.0]
    );
    Ok(())
}

#[test]
fn a_vertex_is_on_a_face_where_its_representation_or_else_an_edge_says() -> Outcome {
    let mut model = Model::new();
    let can = make::cylinder(&mut model, 1.0, 2.0)?.moved(&shift([3.0, 0.0, 0.0]));
    let (wall, vertex) = (model.face(&can, 1)?, model.vertex(&can, 1)?);
    assert_eq!(model.uv(&vertex, &wall)?, dvec2(0.0, 2.0));
    model.builder().set_uv(&vertex, &wall, dvec2(TAU, 2.0), 0.0)?;
    assert_eq!(model.uv(&vertex, &wall)?, dvec2(TAU, 2.0));
    assert!(model.uv(&vertex, &model.face(&can, 3)?).is_err());
    Ok(())
}

#[test]
fn a_face_places_its_surface_twice_and_its_mesh_once() -> Outcome {
    let mut model = Model::new();
    let (surface, mesh) = (cylinder(&mut model), triangle(&mut model));
    let (inner, outer) = (shift([1.0, 0.0, 0.0]), shift([0.0, 1.0, 0.0]));
    let mut builder = model.builder();
    let face = builder.make_face();
    assert!(builder.surface(&face)?.is_none() && builder.remove_triangulation(&face).is_err());
    builder.set_surface(&face, surface.at(&inner), 0.5)?;
    builder.update_tolerance(&face, 0.25)?;
    builder.set_triangulation(&face, mesh)?;
    builder.set_natural_restriction(&face, true)?;

    let placed = face.moved(&outer);
    assert_eq!(builder.surface(&placed)?.unwrap().point(DVec2::ZERO), dvec3(2.0, 1.0, 0.0));
    assert_eq!(builder.triangulation(&placed)?.unwrap().location(), &outer);
    assert_eq!(builder.tolerance(&face)?, 0.25, "a face's tolerance is overwritten");
    let mirror = Location::new(Transform::plane_mirror(DVec3::ZERO, DVec3::Y)?);
    let normals = [face.clone(), face.reversed(), face.moved(&mirror)]
        .map(|face| builder.normal(&face, DVec2::ZERO).unwrap());
    assert_eq!(normals, [DVec3::X, -DVec3::X, -DVec3::X].map(Some));

    let copy = builder.empty_copy(&face)?;
    assert!(builder.surface(&copy)?.is_some() && builder.triangulation(&copy)?.is_none());
    assert!(builder.has_natural_restriction(&face)? && !builder.has_natural_restriction(&copy)?);
    Ok(())
}

#[test]
fn cleaning_in_place_removes_meshes_and_unused_pcurves() -> Outcome {
    let mut model = Model::new();
    let can = make::cylinder(&mut model, 1.0, 2.0)?;
    let (top, rim, mesh) = (model.face(&can, 2)?, model.edge(&can, 1)?, triangle(&mut model));
    let polygon = model.insert(PolygonOnTriangulation::new(vec![0, 1, 2, 0], None, 0.0)?);
    let mut builder = model.builder();
    builder.set_triangulation(&top, mesh)?;
    builder.set_polygon_on_triangulation(&rim, &top, polygon)?;
    builder.remove_meshes(&can)?;
    builder.remove_unused_pcurves(&can)?;
    assert_eq!(
        (builder.triangulation(&top)?.is_some(), builder.edge_reps(&rim)?.len()),
        (false, 3)
    );
    builder.remove_unused_pcurves(&top)?;
    assert_eq!(builder.edge_reps(&rim)?.len(), 2);
    Ok(())
}

#[test]
fn the_outer_wire_need_not_be_first() -> Outcome {
    let mut model = Model::new();
    let [small, large] = [1.0, 2.0].map(|radius| make::cylinder(&mut model, radius, 1.0).unwrap());
    let (disc, hole, outer) =
        (model.face(&large, 2)?, model.wire(&small, 2)?, model.wire(&large, 2)?);
    let mut builder = model.builder();
    let ring = builder.empty_copy(&disc)?;
    assert_eq!(builder.outer_wire(&ring)?, None);
    builder.add(&ring, &hole.reversed())?;
    builder.add(&ring, &outer)?;
    assert_eq!(builder.outer_wire(&ring)?, Some(outer));
    Ok(())
}
