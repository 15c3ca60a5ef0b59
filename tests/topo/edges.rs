use std::f64::consts::TAU;

use brepwright::geom::{
    Curve, Curve2d, Frame, Interval, Polygon3d, PolygonOnTriangulation, Surface, Triangulation,
};
use brepwright::glam::{DVec2, DVec3, dvec2, dvec3};
use brepwright::make;
use brepwright::topo::{Continuity, EdgeRep, Error, Id, Location, Model, Orientation};

use crate::{Outcome, shift};

pub fn line(model: &mut Model) -> Id<Curve> {
    model.insert(Curve::line(DVec3::ZERO, DVec3::X).unwrap())
}

pub fn line_2d(model: &mut Model) -> Id<Curve2d> {
    model.insert(Curve2d::line(DVec2::ZERO, DVec2::X).unwrap())
}

pub fn cylinder(model: &mut Model) -> Id<Surface> {
    model.insert(Surface::cylinder(Frame::XYZ, 1.0).unwrap())
}

pub fn triangle(model: &mut Model) -> Id<Triangulation> {
    model.insert(Triangulation::new(DVec3::AXES.into(), None, vec![[0, 1, 2]], None, 0.0).unwrap())
}

#[test]
fn curves_and_pcurves_inherit_ranges() -> Outcome {
    let mut model = Model::new();
    let (line, pcurve, surface) = (line(&mut model), line_2d(&mut model), cylinder(&mut model));
    let circle = model.insert(Curve::circle(Frame::XYZ, 1.0)?);
    let mut builder = model.builder();

    let edge = builder.make_edge();
    assert_eq!(builder.range(&edge)?, Interval::new(0.0, 0.0));
    assert!(matches!(builder.set_range(&edge, (0.0, 1.0)), Err(Error::Missing { .. })));
    builder.set_curve(&edge, circle, 0.0)?;
    builder.set_curve(&edge, line, 0.0)?;
    assert_eq!(builder.range(&edge)?, Interval::new(0.0, TAU), "a replacing curve keeps the range");
    builder.set_curve_range(&edge, (1.0, f64::INFINITY))?;
    builder.set_pcurve(&edge, surface, pcurve, 0.0)?;
    assert_eq!(builder.pcurve(&edge, surface)?.unwrap().range(), Interval::new(1.0, 2e100));
    builder.set_pcurve_range(&edge, surface, (2.0, 3.0))?;
    assert_eq!(builder.range(&edge)?, Interval::new(1.0, 2e100));
    assert!(builder.set_range(&edge, (f64::NAN, 1.0)).is_err());

    let late = builder.make_edge();
    builder.set_pcurve(&late, surface, pcurve, 0.0)?;
    builder.set_range(&late, (4.0, 5.0))?;
    builder.set_curve(&late, line, 0.0)?;
    assert_eq!(builder.curve(&late)?.unwrap().range(), Interval::new(4.0, 5.0));
    Ok(())
}

#[test]
fn a_degenerated_edge_drops_its_curve_but_hands_on_its_range() -> Outcome {
    let mut model = Model::new();
    let (line, pcurve, surface) = (line(&mut model), line_2d(&mut model), cylinder(&mut model));
    let mut builder = model.builder();
    let edge = builder.make_edge();
    builder.set_curve(&edge, line, 0.0)?;
    builder.set_range(&edge, (1.0, 2.0))?;
    builder.set_degenerated(&edge, true)?;
    builder.set_pcurve(&edge, surface, pcurve, 0.0)?;
    assert!(builder.is_degenerated(&edge)? && builder.curve(&edge)?.is_none());
    assert_eq!(builder.range(&edge)?, Interval::new(1.0, 2.0));
    Ok(())
}

#[test]
fn pcurves_are_keyed_by_surface_and_relative_location() -> Outcome {
    let mut model = Model::new();
    let (first, second, surface, twin) =
        (line_2d(&mut model), line_2d(&mut model), cylinder(&mut model), cylinder(&mut model));
    let (here, there) = (shift([1.0, 0.0, 0.0]), shift([0.0, 1.0, 0.0]));
    let mut builder = model.builder();
    let edge = builder.make_edge().moved(&here);
    builder.set_pcurve(&edge, surface.at(&there), first, 1e-3)?;
    builder.set_pcurve(&edge, surface.at(&there), second, 1e-5)?;

    let [EdgeRep::Pcurve { pcurve, surface: stored, .. }] = builder.edge_reps(&edge)? else {
        panic!("not one pcurve")
    };
    assert_eq!((*pcurve, stored.location()), (second, &(here.inverse() * &there)));
    assert_eq!(builder.tolerance(&edge)?, 1e-3, "tolerances only grow");
    assert!(builder.pcurve(&edge.moved(&here), surface.at(&(&here * &there)))?.is_some());
    assert!(
        builder.pcurve(&edge, surface)?.is_none()
            && builder.pcurve(&edge, twin.at(&there))?.is_none()
    );

    builder.set_uv_ends(&edge, surface.at(&there), [DVec2::X, DVec2::Y])?;
    assert!(matches!(builder.edge_reps(&edge)?, [EdgeRep::Pcurve { uv_ends: Some(_), .. }]));
    builder.set_range(&edge, (0.0, 1.0))?;
    assert!(matches!(builder.edge_reps(&edge)?, [EdgeRep::Pcurve { uv_ends: None, .. }]));

    assert!(matches!(builder.remove_pcurve(&edge, surface), Err(Error::Missing { .. })));
    builder.remove_pcurve(&edge, surface.at(&there))?;
    assert!(builder.edge_reps(&edge)?.is_empty());
    Ok(())
}

#[test]
fn a_seam_gives_the_pcurve_of_the_use() -> Outcome {
    let mut model = Model::new();
    let can = make::cylinder(&mut model, 10.0, 20.0)?.moved(&shift([1.0, 2.0, 3.0]));
    let (wall, seam) = (model.face(&can, 1)?, model.edge(&can, 2)?);
    let u_in = |face| {
        Orientation::ALL
            .map(|way| model.pcurve(&seam.oriented(way), face).unwrap().unwrap().point(0.0).x)
    };
    let reversed = wall.reversed();
    assert_eq!((u_in(&wall), u_in(&reversed)), ([TAU, 0.0, TAU, TAU], [0.0, TAU, TAU, TAU]));
    assert!(model.is_seam(&seam, &wall)? && !model.is_seam(&model.edge(&can, 1)?, &wall)?);
    let (rim, shell) = (model.edge(&can, 1)?, model.shell(&can, 1)?);
    assert!(model.is_closed(&rim)? && !model.is_closed(&seam)?);
    assert!(model.is_closed(&shell)? && !model.is_closed(&can)?);
    Ok(())
}

#[test]
fn on_a_plane_the_curve_is_projected_and_nothing_is_stored() -> Outcome {
    let mut model = Model::new();
    let edge = make::segment(&mut model, dvec3(1.0, 1.0, 0.0), dvec3(4.0, 1.0, 4.0))?
        .moved(&shift([0.0, 5.0, 0.0]));
    let plane = model.insert(Surface::plane(Frame::XYZ)).at(&shift([1.0, 0.0, 7.0]));
    let pcurve = model.pcurve(&edge, &plane)?.unwrap();
    assert!(pcurve.id().is_none() && pcurve.point(5.0).distance(dvec2(3.0, 6.0)) < 1e-12);
    assert!(pcurve.d1(1.0).1.distance(dvec2(0.6, 0.0)) < 1e-12);
    assert_eq!(model.edge_reps(&edge)?.len(), 1);
    Ok(())
}

#[test]
fn continuity_has_one_entry_for_a_pair_and_lives_in_a_seam() -> Outcome {
    let mut model = Model::new();
    let (a, b, forward, reversed) =
        (cylinder(&mut model), cylinder(&mut model), line_2d(&mut model), line_2d(&mut model));
    let mut builder = model.builder();
    let edge = builder.make_edge();
    assert_eq!(builder.continuity(&edge, a, b)?, Continuity::C0);
    builder.set_seam(&edge.reversed(), a, forward, reversed, 1e-4)?;
    builder.set_continuity(&edge, a, b, Continuity::G1)?;
    builder.set_continuity(&edge, b, a, Continuity::C2)?;
    builder.set_continuity(&edge, a, a, Continuity::CN)?;

    let other = builder.make_edge().moved(&shift([1.0, 0.0, 0.0]));
    builder.transfer_pcurves(&edge, &other)?;
    for edge in [&edge, &other] {
        assert_eq!(builder.edge_reps(edge)?.len(), 2);
        assert_eq!(
            (builder.continuity(edge, a, b)?, builder.continuity(edge, a, a)?),
            (Continuity::C2, Continuity::CN)
        );
        assert_eq!(builder.pcurve(edge, a)?.unwrap().id(), Some(forward));
        assert_eq!(builder.pcurve(&edge.reversed(), a)?.unwrap().id(), Some(reversed));
        assert_eq!(builder.tolerance(edge)?, 1e-4);
    }
    Ok(())
}

#[test]
fn polygons_are_replaced_by_key_and_left_out_of_an_empty_copy() -> Outcome {
    let mut model = Model::new();
    let (line, mesh, there) = (line(&mut model), triangle(&mut model), shift([1.0, 0.0, 0.0]));
    let [a, b] = [[0, 1], [1, 2]]
        .map(|nodes| model.insert(PolygonOnTriangulation::new(nodes.into(), None, 0.0).unwrap()));
    let polyline = model.insert(Polygon3d::new(vec![DVec3::ZERO, DVec3::X], None, 0.0)?);
    let mut builder = model.builder();
    let edge = builder.make_edge();
    builder.set_curve(&edge, line, 0.5)?;
    builder.set_same_parameter(&edge, false)?;
    builder.set_polygon_3d(&edge, polyline.at(&there))?;
    builder.set_polygon_3d(&edge, polyline)?;
    builder.set_polygon_on_triangulation(&edge, mesh, b)?;
    builder.set_polygon_on_triangulation(&edge, mesh.at(&there), b)?;
    builder.set_seam_polygons(&edge, mesh, a, b)?;
    assert_eq!(builder.edge_reps(&edge)?.len(), 4);
    assert_eq!(builder.polygon_3d(&edge)?.unwrap().location(), &Location::IDENTITY);
    assert_eq!(builder.polygon_on_triangulation(&edge, mesh)?, Some(a));
    assert_eq!(builder.polygon_on_triangulation(&edge.reversed(), mesh)?, Some(b));

    let copy = builder.empty_copy(&edge.reversed())?;
    assert_eq!((builder.edge_reps(&copy)?.len(), builder.tolerance(&copy)?), (1, 0.5));
    assert!(
        copy.orientation() == Orientation::Reversed
            && !builder.is_same_parameter(&copy)?
            && builder.is_same_range(&copy)?
    );

    builder.remove_polygon_3d(&edge)?;
    builder.remove_polygon_on_triangulation(&edge, mesh)?;
    assert!(builder.remove_polygon_3d(&edge).is_err());
    builder.remove_meshes(&edge)?;
    assert_eq!(
        builder.edge_reps(&edge)?.len(),
        2,
        "a polygon on a mesh of no face stays unless forced"
    );
    builder.remove_polygons(&edge)?;
    assert_eq!(builder.edge_reps(&edge)?.len(), 1);
    Ok(())
}

/// The range is the one that OpenCASCADE gives.
#[test]
fn a_degenerated_edge_takes_a_parameter_before_its_first_pcurve() -> Outcome {
    let mut model = Model::new();
    let (surface, pcurve) = (cylinder(&mut model), line_2d(&mut model));
    let mut builder = model.builder();
    let (edge, vertex) = (builder.make_edge(), builder.make_vertex(DVec3::X, 1e-7)?);
    builder.set_degenerated(&edge, true)?;
    builder.set_parameter(&vertex, &edge, 0.5, 1e-3)?;
    builder.set_pcurve(&edge, surface, pcurve, 1e-7)?;
    assert_eq!(builder.range(&edge)?, (0.5, 2e100).into());
    Ok(())
}
