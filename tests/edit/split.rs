use std::f64::consts::PI;

use brepwright::edit::{self, Error};
use brepwright::glam::{DVec3, dvec3};
use brepwright::topo::{Edge, Face, Fate, Kind, Model, Shape, Vertex};
use brepwright::{make, measure, mesh};

use crate::shapes::{plate, shift};
use crate::{Outcome, assert_near, assert_solid_of, count, records};

fn vertex_at(model: &Model, shape: &Shape, point: DVec3) -> Vertex {
    model
        .explore::<Vertex>(shape)
        .unwrap()
        .find(|vertex| model.point(vertex).unwrap().distance(point) < 1e-9)
        .unwrap()
}

#[test]
fn every_edge_of_a_placed_cylinder_splits_seam_and_circles_too() -> Outcome {
    let mut model = Model::new();
    let can = make::cylinder(&mut model, 1.0, 2.0)?.moved(&shift(DVec3::ONE));
    mesh::tessellate(&mut model, &can)?;
    for (edge, meshes_left) in model.subshapes::<Edge>(&can)?.iter().zip([1, 2, 1]) {
        let split = edit::split_edge(&mut model, &can, edge, 0.5)?;
        assert_solid_of(&model, split.shape(), 2.0 * PI);
        let pieces = split.history().follow(&edge.forward());
        assert_eq!(
            (pieces.len(), model.range(&pieces[0])?.last, model.range(&pieces[1])?.first),
            (2, 0.5, 0.5)
        );
        assert!(matches!(split.history().created(), [vertex] if vertex.kind() == Kind::Vertex));
        assert_eq!(records(&model, split.shape(), "Triangulations"), meshes_left);
        for parameter in [0.0, 1e-8, 7.0, f64::NAN] {
            assert!(matches!(
                edit::split_edge(&mut model, &can, edge, parameter),
                Err(Error::CannotSplit { .. })
            ));
        }
    }
    Ok(())
}

#[test]
fn a_hole_goes_to_the_half_that_it_is_in_and_may_not_be_crossed() -> Outcome {
    let mut model = Model::new();
    let plate = plate(&mut model)?;
    let corners = [(0.0, 0.0), (10.0, 8.0), (10.0, 0.0), (0.0, 8.0)]
        .map(|(x, y)| vertex_at(&model, &plate, dvec3(x, y, 0.0)));
    let faces = model.ancestors::<Vertex, Face>(&plate)?;
    let bottom =
        faces.of(&corners[0]).iter().find(|face| faces.of(&corners[1]).contains(face)).unwrap();

    let split = edit::split_face(&mut model, &plate, bottom, &corners[0], &corners[1])?;
    assert_solid_of(&model, split.shape(), 160.0 - 2.0 * PI);
    let mut areas: Vec<_> = split
        .history()
        .follow(bottom)
        .iter()
        .map(|half| measure::area(&model, half).unwrap())
        .collect();
    areas.sort_by(|a, b| a.partial_cmp(b).unwrap());
    assert_near(areas[0], 40.0 - PI);
    assert_near(areas[1], 40.0);

    let on_hole = model.vertex(bottom, 5)?;
    for (from, to) in [
        (&corners[2], &corners[3]),
        (&corners[0], &corners[2]),
        (&corners[0], &corners[0]),
        (&corners[0], &on_hole),
    ] {
        assert!(matches!(
            edit::split_face(&mut model, &plate, bottom, from, to),
            Err(Error::CannotSplit { .. })
        ));
    }
    Ok(())
}

#[test]
fn a_curved_face_splits_along_a_given_edge_that_has_no_pcurve() -> Outcome {
    let mut model = Model::new();
    let mut can = Shape::from(make::cylinder(&mut model, 1.0, 2.0)?);
    for number in [3, 1] {
        let rim = model.edge(&can, number)?;
        can = edit::split_edge(&mut model, &can, &rim, PI / 2.0)?.into_shape();
    }
    let wall = model.face(&can, 1)?;
    let ruling = make::segment(&mut model, DVec3::Y, dvec3(0.0, 1.0, 2.0))?;
    let split = edit::split_face_along(&mut model, &can, &wall, &ruling)?;
    assert_solid_of(&model, split.shape(), 2.0 * PI);
    assert_eq!(count(&model, split.shape(), Kind::Face), 4);

    let chord = make::segment(&mut model, DVec3::X, dvec3(0.0, 1.0, 2.0))?;
    let message = edit::split_face_along(&mut model, &can, &wall, &chord).unwrap_err().to_string();
    assert!(message.starts_with("cannot split Face1: the edge is up to"), "{message}");
    Ok(())
}

#[test]
fn an_edge_that_fits_is_used_as_it_is() -> Outcome {
    let mut model = Model::new();
    let cube = make::cuboid(&mut model, DVec3::ONE)?;
    let (bottom, ends) = (
        model.face(&cube, 5)?,
        [DVec3::ZERO, dvec3(1.0, 1.0, 0.0)].map(|at| vertex_at(&model, &cube, at)),
    );
    let diagonal = make::segment_between(&mut model, &ends[0], &ends[1])?;
    let split = edit::split_face_along(&mut model, &cube, &bottom, &diagonal)?;
    assert_solid_of(&model, split.shape(), 1.0);
    assert!(model.names(split.shape())?.name(&diagonal).is_some());
    Ok(())
}

#[test]
fn vertices_move_where_faces_stay_planar() -> Outcome {
    let mut model = Model::new();
    let cube = make::cuboid(&mut model, DVec3::ONE)?.moved(&shift(DVec3::X));
    let (bottom, top) = (model.face(&cube, 5)?, model.face(&cube, 6)?);
    let corners = model.subshapes::<Vertex>(&top)?;
    let moves = |model: &Model, count: usize, by: DVec3| -> Vec<_> {
        corners[..count]
            .iter()
            .map(|vertex| (vertex.clone(), model.point(vertex).unwrap() + by))
            .collect()
    };
    let (leaning, one, through) = (
        moves(&model, 4, dvec3(0.5, 0.0, 2.0)),
        moves(&model, 1, DVec3::Z),
        moves(&model, 4, dvec3(0.1, 0.1, -3.0)),
    );
    let moved = edit::move_vertices(&mut model, &cube, leaning)?;
    assert_solid_of(&model, moved.shape(), 3.0);
    assert_eq!(records(&model, moved.shape(), "Surfaces"), 6);
    assert!(
        matches!(moved.history().fate(&bottom), Some(Fate::Changed(_))),
        "its edges lose pcurves on the tilted sides"
    );

    for (refused, words) in
        [(one, "Face6 would bend"), (through, "Solid1 would be flat or inside out")]
    {
        let message = edit::move_vertices(&mut model, &cube, refused).unwrap_err().to_string();
        assert!(message.contains(words), "{message}");
    }
    let can = make::cylinder(&mut model, 1.0, 1.0)?;
    let on_circle = model.vertex(&can, 1)?;
    assert!(matches!(
        edit::move_vertices(&mut model, &can, [(on_circle, DVec3::ONE)]),
        Err(Error::CannotMove { .. })
    ));
    Ok(())
}
