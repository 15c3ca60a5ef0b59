use brepwright::geom::{Curve, Curve2d, Surface};
use brepwright::glam::DVec3;
use brepwright::make;
use brepwright::topo::{Edge, Error, Face, Location, Model, Shape};

use crate::{Outcome, shift};

#[test]
fn partner_same_and_equal_are_ever_stricter() {
    let mut model = Model::new();
    let edge = model.builder().make_edge();
    let (moved, reversed) = (edge.moved(&shift([0.0, 0.0, 0.0])), edge.reversed());
    assert!(edge.is_partner(&moved) && !edge.is_same(&moved));
    assert!(edge.is_same(&reversed) && edge != reversed);
    assert_eq!(moved.located(&Location::IDENTITY), edge);
    assert!(!edge.is_partner(&model.builder().make_edge()));
    assert!(matches!(edge.cast::<Face>(), Err(Error::WrongKind { .. })));
    assert_eq!(Edge::try_from(Shape::from(edge.clone())), Ok(edge));
}

#[test]
fn a_handle_of_another_model_never_reaches_the_shape_in_its_slot() -> Outcome {
    let (mut ours, mut theirs) = (Model::new(), Model::new());
    let [(own, _), (foreign, foreign_line)] = [&mut ours, &mut theirs].map(|model| {
        (model.builder().make_edge(), model.insert(Curve::line(DVec3::ZERO, DVec3::X).unwrap()))
    });
    assert!(!own.is_partner(&foreign) && !ours.contains(&foreign));
    assert!(matches!(ours.flags(&foreign), Err(Error::Foreign { .. })));
    assert!(matches!(
        ours.builder().set_curve(&own, foreign_line, 0.0),
        Err(Error::Foreign { .. })
    ));
    let wire = ours.builder().make_wire();
    assert!(matches!(ours.builder().add(&wire, &foreign), Err(Error::Foreign { .. })));
    Ok(())
}

#[test]
fn garbage_collection_keeps_what_the_roots_reach_and_kills_other_handles() -> Outcome {
    let mut model = Model::new();
    let cube = make::cuboid(&mut model, DVec3::ONE)?;
    let plane = model.surface(&model.face(&cube, 1)?)?.unwrap().id();
    let can = make::cylinder(&mut model, 10.0, 20.0)?;

    assert_eq!(model.collect_garbage([&can])?, 34);
    let geometry = (
        model.geometry_count::<Curve>(),
        model.geometry_count::<Curve2d>(),
        model.geometry_count::<Surface>(),
    );
    assert_eq!((model.tshape_count(), geometry), (13, (3, 6, 3)));

    make::cuboid(&mut model, DVec3::ONE)?;
    assert!(matches!(model.flags(&cube), Err(Error::Collected { .. })));
    assert!(matches!(model.get(plane), Err(Error::Collected { .. })));
    assert!(model.collect_garbage([&can, &cube]).is_err());
    assert_eq!(model.tshape_count(), 47, "a failed collection frees nothing");
    Ok(())
}

#[test]
fn threads_can_read_one_model() -> Outcome {
    let mut model = Model::new();
    let cube = make::cuboid(&mut model, DVec3::ONE)?.moved(&shift([1.0, 2.0, 3.0]));
    let faces = std::thread::scope(|scope| scope.spawn(|| model.subshapes::<Face>(&cube)).join())
        .unwrap()?;
    assert_eq!(faces, model.subshapes::<Face>(&cube)?);
    Ok(())
}
