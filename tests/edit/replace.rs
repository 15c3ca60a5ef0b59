use brepwright::edit::{self, Error, Replacements};
use brepwright::glam::{DVec3, dvec3};
use brepwright::topo::{Edge, Face, Fate, Kind, Model, Shape, Wire};
use brepwright::{make, measure, mesh};

use crate::shapes::plate;
use crate::{Outcome, assert_clean, assert_near, assert_solid_of, count, records};

fn one(old: &Shape, new: &Shape) -> Replacements {
    Replacements::default().replace(old, new)
}

/// Four triangles that rise from the face's edges to a point.
fn roof(model: &mut Model, face: &Face, apex: DVec3) -> Outcome<Vec<Face>> {
    let (apex, wire) = (make::vertex(model, apex)?, model.wire(face, 1)?);
    let eaves = model.ordered_edges(&wire, Some(face))?;
    let mut hips = Vec::new();
    for eave in &eaves {
        let corner = model.ends(eave)?[0].clone().unwrap();
        hips.push(make::segment_between(model, &corner, &apex)?);
    }
    let slope = |index: usize| {
        let wire = make::wire(
            model,
            [eaves[index].clone(), hips[(index + 1) % 4].clone(), hips[index].reversed()],
        )?;
        Ok(make::planar_face(model, &wire)?)
    };
    (0..4).map(slope).collect()
}

#[test]
fn a_face_is_replaced_by_many_on_its_edges() -> Outcome {
    let mut model = Model::new();
    let cube = make::cuboid(&mut model, DVec3::ONE)?;
    let (top, bottom) = (model.face(&cube, 6)?, model.face(&cube, 5)?);
    let slopes = roof(&mut model, &top, dvec3(0.5, 0.5, 4.0))?;
    let shell = make::shell(&mut model, &slopes)?;
    for replacements in [Replacements::default().split(&top, &slopes), one(&top, &shell)] {
        let house = edit::replace(&mut model, &cube, &replacements)?;
        assert_solid_of(&model, house.shape(), 2.0);
        assert_eq!(
            (house.history().follow(&top).len(), house.history().fate(&bottom)),
            (4, Some(Fate::Kept))
        );
        assert_eq!(
            house.history().created().iter().filter(|new| new.kind() == Kind::Edge).count(),
            4
        );
        assert_eq!(records(&model, house.shape(), "Surfaces"), 9);
    }
    Ok(())
}

#[test]
fn an_edge_is_replaced_by_a_wire_in_both_its_faces() -> Outcome {
    let mut model = Model::new();
    let cube = make::cuboid(&mut model, DVec3::ONE)?;
    let edge = model.edge(&cube, 1)?.reversed();
    let [start, end] = model.ends(&edge)?.map(Option::unwrap);
    let middle = model.point(&start)?.midpoint(model.point(&end)?);
    let middle = make::vertex(&mut model, middle)?;
    let pieces = [
        make::segment_between(&mut model, &start, &middle)?,
        make::segment_between(&mut model, &middle, &end)?,
    ];
    let wire = make::wire(&mut model, &pieces)?;
    let edited = edit::replace(&mut model, &cube, &one(&edge, &wire))?;
    assert_solid_of(&model, edited.shape(), 1.0);
    assert_eq!(edited.history().follow(&edge).len(), 2);
    assert_eq!(count(&model, edited.shape(), Kind::Edge), 13);
    Ok(())
}

#[test]
fn a_hole_can_be_removed_from_a_face_and_an_edge_from_a_loose_wire() -> Outcome {
    let mut model = Model::new();
    let plate = plate(&mut model)?;
    let holed = model
        .subshapes::<Face>(&plate)?
        .into_iter()
        .find(|face| model.children(face).unwrap().len() == 2)
        .unwrap();
    let hole = model.wire(&holed, 2)?;
    let whole = edit::replace(&mut model, &holed, &Replacements::default().remove(&hole))?;
    assert_near(measure::area(&model, whole.shape())?, 80.0);

    let path = make::polyline(&mut model, &[DVec3::ZERO, DVec3::X, DVec3::Y, DVec3::Z])?;
    let middle: Edge = model.edge(&path, 2)?;
    let pieces = edit::replace(&mut model, &path, &Replacements::default().remove(&middle))?;
    assert_clean(&model, pieces.shape());
    assert_eq!(model.subshapes::<Wire>(pieces.shape())?.len(), 2);
    Ok(())
}

#[test]
fn chains_are_followed_and_circles_refused() -> Outcome {
    let mut model = Model::new();
    let [a, b, c] = [1.0, 2.0, 3.0].map(|radius| make::sphere(&mut model, radius).unwrap());
    let group = make::compound(&mut model, [a.reversed()])?;
    let chained = edit::replace(&mut model, &group, &one(&a, &b).replace(&b, &c))?;
    assert_eq!(model.children(chained.shape())?.collect::<Vec<_>>(), [c.reversed().into()]);
    let turned = edit::replace(&mut model, &group, &one(&a, &a.reversed()))?;
    assert_eq!(model.children(turned.shape())?.collect::<Vec<_>>(), [a.clone().into()]);

    for circular in [one(&a, &b).replace(&b, &a), one(&a, &group)] {
        assert!(matches!(
            edit::replace(&mut model, &group, &circular),
            Err(Error::CircularReplacement { .. })
        ));
    }
    Ok(())
}

#[test]
fn what_does_not_fit_is_refused() -> Outcome {
    let mut model = Model::new();
    let cube = make::cuboid(&mut model, DVec3::ONE)?;
    let (face, edge, corner) =
        (model.face(&cube, 2)?, model.edge(&cube, 12)?, model.vertex(&cube, 1)?);
    let message = edit::replace(&mut model, &cube, &one(&face, &edge)).unwrap_err().to_string();
    assert_eq!(
        message,
        "Face2 can be replaced only by shapes of the kind face, not by one of the kind edge"
    );

    let (far, loose) =
        (make::vertex(&mut model, DVec3::splat(9.0))?, edit::copy(&mut model, &face)?.into_shape());
    for misfit in [
        one(&corner, &far),
        one(&face, &loose),
        one(&face, &face.reversed()),
        Replacements::default().remove(&edge),
    ] {
        assert!(
            matches!(edit::replace(&mut model, &cube, &misfit), Err(Error::WouldBeInvalid { .. })),
            "{misfit:?}"
        );
    }
    assert!(matches!(
        edit::replace(&mut model, &cube, &one(&far, &corner)),
        Err(Error::Topology(_))
    ));
    Ok(())
}

#[test]
fn what_stands_in_for_a_face_is_held_to_its_kind_in_turn() -> Outcome {
    let mut model = Model::new();
    let cube = make::cuboid(&mut model, DVec3::ONE)?;
    let [first, second] = [model.face(&cube, 1)?, model.face(&cube, 2)?];
    let (go_between, edge) = (model.builder().make_face(), model.edge(&cube, 1)?);
    let edges = make::compound(&mut model, [&edge])?;
    let chain = one(&first, &go_between).replace(&go_between, &edges).remove(&second);
    let refusal = edit::replace(&mut model, &cube, &chain);
    assert!(matches!(refusal, Err(Error::WrongReplacement { shape, .. }) if shape == *go_between));
    Ok(())
}

#[test]
fn a_face_that_stands_for_itself_twice_stays_one_tshape() -> Outcome {
    let mut model = Model::new();
    let outline = make::polygon(&mut model, &[DVec3::ZERO, DVec3::X, DVec3::Y])?;
    let face = make::planar_face(&mut model, &outline)?;
    let group = make::compound(&mut model, [&face])?;
    mesh::tessellate(&mut model, &group)?;
    let corner = model.vertex(&face, 1)?;
    let twin = edit::copy(&mut model, &corner)?.into_shape();

    let both = one(&corner, &twin).split(&face, [&face, &face.reversed()]);
    let edited = edit::replace(&mut model, &group, &both)?;
    let sides: Vec<Face> = model.explore(edited.shape())?.collect();
    assert_eq!(sides, [sides[0].clone(), sides[0].reversed()]);
    assert!(model.triangulation(&sides[0])?.is_none());
    Ok(())
}

#[test]
fn no_vertex_can_be_taken_off_a_solid() -> Outcome {
    let mut model = Model::new();
    let block = make::cuboid(&mut model, DVec3::ONE)?;
    for vertex in model.subshapes::<brepwright::topo::Vertex>(&block)? {
        let outcome = edit::replace(&mut model, &block, &Replacements::default().remove(&vertex));
        assert!(matches!(outcome, Err(Error::WouldBeInvalid { .. })));
    }
    Ok(())
}
