//! Picking sub-shapes.

use brepwright::geom::{CurveKind, SurfaceKind};
use brepwright::glam::{DVec3, dvec3};
use brepwright::make;
use brepwright::measure::{Error, select};
use brepwright::topo::{Edge, Face, Model, Vertex};

#[test]
fn the_faces_and_edges_of_a_can() {
    let mut model = Model::new();
    let can = make::cylinder(&mut model, 1.0, 2.0).unwrap();
    let [wall, top, bottom] = [1, 2, 3].map(|number| model.face(&can, number).unwrap());
    let faces = || select::<Face>(&model, &can);
    assert_eq!(faces().on_surface(SurfaceKind::Cylinder).one().unwrap(), wall);
    assert_eq!(faces().facing(DVec3::Z, 0.0).one().unwrap(), top);
    assert_eq!(faces().facing(-DVec3::Z, 0.1).one().unwrap(), bottom);
    assert_eq!(faces().facing(DVec3::Z, 1.6).all().unwrap(), [wall.clone(), top.clone()]);
    assert_eq!(faces().facing(DVec3::X, 1.0).all().unwrap(), []);
    assert_eq!(faces().nearest_to(dvec3(0.0, 0.0, 1.2)).one().unwrap(), wall);
    assert_eq!(faces().within(dvec3(-1.0, -1.0, 1.0), dvec3(1.0, 1.0, 2.0)).one().unwrap(), top);
    let circles = select::<Edge>(&model, &can).on_curve(CurveKind::Circle);
    let rim = circles.furthest_along(DVec3::Z).one().unwrap();
    assert!(rim.is_same(&model.edge(&top, 1).unwrap()));
}

#[test]
fn ties_are_all_kept() {
    let mut model = Model::new();
    let cube = make::cuboid(&mut model, DVec3::ONE).unwrap();
    let highest = || select::<Vertex>(&model, &cube).furthest_along(DVec3::Z);
    assert!(matches!(highest().one(), Err(Error::NotOne { found: 4, .. })));
    let corner = highest().nearest_to(DVec3::X).one().unwrap();
    assert_eq!(model.point(&corner).unwrap(), dvec3(1.0, 0.0, 1.0));
    assert_eq!(highest().furthest_along(DVec3::ZERO).all().unwrap(), []);
}
