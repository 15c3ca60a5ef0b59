use brepwright::glam::DVec3;
use brepwright::make;
use brepwright::topo::{Compound, Edge, Error, Face, Kind, Model, Name, Shape, Vertex};

use crate::{Outcome, shift};

#[test]
fn exploring_repeats_shared_shapes_and_subshapes_does_not() -> Outcome {
    let mut model = Model::new();
    let can = make::cylinder(&mut model, 1.0, 2.0)?;
    assert_eq!(model.explore::<Edge>(&can)?.count(), 6);
    assert_eq!(model.subshapes::<Edge>(&can)?.len(), 3);
    assert_eq!(model.subshapes::<Shape>(&can)?.len(), 13);

    let inner = make::compound(
        &mut model,
        [can.clone(), can.reversed(), can.moved(&shift([5.0, 0.0, 0.0]))],
    )?;
    let outer = make::compound(&mut model, [inner])?;
    assert_eq!(model.explore::<Face>(&outer)?.count(), 9);
    assert_eq!(model.explore::<Compound>(&outer)?.count(), 1);
    let names = model.names(&outer)?;
    assert_eq!(Kind::ALL.map(|kind| names.count(kind)), [2, 0, 2, 2, 6, 6, 6, 4]);
    Ok(())
}

#[test]
fn names_count_from_one_in_the_order_of_first_visit() -> Outcome {
    let mut model = Model::new();
    let cube = make::cuboid(&mut model, DVec3::ONE)?;
    let names = model.names(&cube)?;
    for (index, edge) in model.subshapes::<Edge>(&cube)?.iter().enumerate() {
        let name = names.name(&edge.reversed()).unwrap();
        assert_eq!(name.to_string(), format!("Edge{}", index + 1));
        assert_eq!((&names.shape(name)?, &model.edge(&cube, index + 1)?), (&**edge, edge));
    }
    assert_eq!("face3".parse(), Ok(Name::new(Kind::Face, 3)));
    assert!(
        ["Face", "3", "Fase3", "Face-1", "Face3x", ""]
            .iter()
            .all(|text| text.parse::<Name>().is_err())
    );
    assert_eq!(
        model.face(&cube, 7).unwrap_err().to_string(),
        "there is no Face7: the shape has Face1 to Face6"
    );
    assert!(matches!(model.face(&cube, 0), Err(Error::NoSuchName { count: 6, .. })));
    Ok(())
}

#[test]
fn ancestors_list_each_face_once_and_include_loose_edges() -> Outcome {
    let mut model = Model::new();
    let can = make::cylinder(&mut model, 1.0, 2.0)?;
    let loose = make::segment(&mut model, DVec3::ZERO, DVec3::X)?;
    let both = make::compound(&mut model, [&*can, &*loose])?;
    let faces = model.ancestors::<Edge, Face>(&both)?;
    assert_eq!(faces.iter().map(|(_, faces)| faces.len()).collect::<Vec<_>>(), [2, 1, 2, 0]);
    assert_eq!(
        faces.of(&model.edge(&can, 3)?.reversed()),
        [model.face(&can, 1)?, model.face(&can, 3)?]
    );
    Ok(())
}

#[test]
fn edges_come_in_connected_order_however_they_are_stored() -> Outcome {
    let mut model = Model::new();
    let corners = (0..5)
        .map(|index| make::vertex(&mut model, f64::from(index) * DVec3::X))
        .collect::<Result<Vec<Vertex>, _>>()?;
    let edges =
        corners.windows(2).map(|pair| make::segment_between(&mut model, &pair[0], &pair[1]));
    let edges = edges.collect::<Result<Vec<_>, _>>()?;
    let mut builder = model.builder();
    let wire = builder.make_wire();
    [2, 0, 3, 1].into_iter().try_for_each(|index| builder.add(&wire, &edges[index]))?;
    assert_eq!(builder.ordered_edges(&wire, None)?, edges);
    assert_eq!(
        builder.ordered_edges(&wire.reversed(), None)?,
        edges.iter().rev().map(Edge::reversed).collect::<Vec<_>>()
    );
    assert!(!builder.is_closed(&wire)?);

    builder.remove(&wire, &edges[1])?;
    assert!(matches!(builder.ordered_edges(&wire, None), Err(Error::BrokenChain { .. })));
    Ok(())
}

#[test]
fn on_a_torus_the_face_decides_the_way_on_at_the_one_vertex() -> Outcome {
    let mut model = Model::new();
    let ring = make::torus(&mut model, 5.0, 1.0)?;
    let face = model.face(&ring, 1)?;
    let stored: Vec<Edge> = model.explore(&face)?.collect();
    let wire = model.builder().make_wire();
    [0, 2, 3, 1].into_iter().try_for_each(|index| model.builder().add(&wire, &stored[index]))?;

    let mut ends = Vec::new();
    for edge in model.ordered_edges(&wire, Some(&face))? {
        let pcurve = model.pcurve(&edge, &face)?.unwrap();
        let [first, last] = [pcurve.range().first, pcurve.range().last].map(|t| pcurve.point(t));
        ends.push(if edge == edge.forward() { [first, last] } else { [last, first] });
    }
    assert!(
        (0..4).all(|index| ends[index][1].distance(ends[(index + 1) % 4][0]) < 1e-12),
        "{ends:?}"
    );
    Ok(())
}

#[test]
fn deep_and_doubling_nests_are_walked_without_overflow_or_blow_up() -> Outcome {
    let mut model = Model::new();
    let mut nest = Shape::from(make::cuboid(&mut model, DVec3::ONE)?);
    for level in 0..200_000 {
        nest = make::compound(&mut model, vec![&nest; if level < 60 { 2 } else { 1 }])?.into();
    }
    assert_eq!(model.subshapes::<Face>(&nest)?.len(), 6);
    assert_eq!(model.names(&nest)?.count(Kind::Compound), 200_000);
    let face = model.explore::<Face>(&nest)?.next().unwrap();
    let opened = brepwright::edit::remove_faces(&mut model, &nest, [face])?;
    assert_eq!(model.subshapes::<Face>(opened.shape())?.len(), 5);
    assert!(model.collect_garbage([opened.shape()])? > 200_000);
    Ok(())
}
