//! What sewing and capping cannot know is an error, not a guess.

use brepwright::glam::{DVec3, dvec3};
use brepwright::topo::{Edge, Face, Model, Orientation, Shape, Vertex};
use brepwright::{edit, make, measure, topo};

use crate::pieces::*;

/// Two triangles that meet along X, each with a vertex inside that edge, at x = 1 and at x = 3.
fn triangles_with_inner_vertices(model: &mut Model, has_parameters: bool) -> Outcome<Vec<Shape>> {
    let mut faces = Vec::new();
    for (x, y) in [(1.0, 2.0), (3.0, -2.0)] {
        let corners = [DVec3::ZERO, dvec3(4.0, 0.0, 0.0), dvec3(2.0, y, 0.0), DVec3::ZERO];
        let edges = segments(model, &corners)?;
        let mut builder = model.builder();
        let inner = builder.make_vertex(dvec3(x, 0.0, 0.0), 1e-7)?.oriented(Orientation::Internal);
        builder.add(&edges[0], &inner)?;
        if has_parameters {
            builder.set_parameter(&inner, &edges[0], x, 1e-7)?;
        }
        faces.push(face_of(model, &edges)?);
    }
    Ok(faces)
}

#[test]
fn vertices_inside_merged_edges_keep_their_parameters() -> Outcome {
    let model = &mut Model::new();
    let faces = triangles_with_inner_vertices(model, true)?;
    let sewn = sew(model, &faces)?;
    let mut found = Vec::new();
    for edge in model.subshapes::<Edge>(sewn.shape())? {
        for vertex in model.explore::<Vertex>(&edge)?.filter(|v| !v.orientation().is_boundary()) {
            found.push((model.point(&vertex)?.x, model.parameter(&vertex, &edge)?));
        }
    }
    assert_eq!(found, [(1.0, 1.0), (3.0, 3.0)]);
    assert!(largest_tolerance(model, sewn.shape()) < 1e-6);
    Ok(())
}

#[test]
fn a_vertex_without_a_parameter_is_not_put_at_zero() -> Outcome {
    let model = &mut Model::new();
    let faces = triangles_with_inner_vertices(model, false)?;
    let loose = make::compound(model, &faces)?;
    let error = edit::sew(model, &loose).unwrap_err();
    assert!(matches!(error, edit::Error::Topology(topo::Error::Missing { .. })), "{error}");
    Ok(())
}

#[test]
fn a_closed_shell_that_cannot_be_measured_is_not_passed_over() -> Outcome {
    let model = &mut Model::new();
    let can = make::cylinder(model, 1.0, 2.0)?;
    let (wall, shell): (Face, _) = (model.face(&can, 1)?, model.shell(&can, 1)?);
    let rim = model.edge(model.face(&can, 2)?.as_ref(), 1)?;
    model.builder().remove_pcurve(&rim, &wall)?;
    let errors = [
        edit::sew(model, &can).unwrap_err(),
        edit::sew(model, &shell).unwrap_err(),
        edit::cap(model, &shell).unwrap_err(),
    ];
    for error in errors {
        use measure::Error::MissingPcurve;
        let is_explained = matches!(
            error,
            edit::Error::Measure(MissingPcurve { .. })
                | edit::Error::Make(make::Error::Measure(MissingPcurve { .. }))
        );
        assert!(is_explained, "{error}");
    }
    Ok(())
}
