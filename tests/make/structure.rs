//! What the shapes consist of, and what they share with their input.

use std::f64::consts::{PI, TAU};

use brepwright::geom::{Curve, Curve2d, Frame, Surface};
use brepwright::glam::{DVec3, dvec2, dvec3};
use brepwright::make::{self, BlockOptions, RoundOptions};
use brepwright::topo::{Edge, Face, Model, Shape, Shell, Vertex};
use brepwright::{brep, check, measure};

use crate::cases::Outcome;
use crate::support::{circle, flat, segments, square, square_face};

fn counts(model: &Model, shape: &Shape) -> Outcome<[usize; 3]> {
    Ok([
        model.subshapes::<Vertex>(shape)?.len(),
        model.subshapes::<Edge>(shape)?.len(),
        model.subshapes::<Face>(shape)?.len(),
    ])
}

#[test]
fn the_cylinder_has_opencascades_parts() -> Outcome<()> {
    let m = &mut Model::new();
    let can = make::cylinder(m, 10.0, 20.0)?;
    assert_eq!((m.tshape_count(), counts(m, &can)?), (13, [2, 3, 3]));
    assert_eq!(
        [m.geometry_count::<Curve>(), m.geometry_count::<Curve2d>(), m.geometry_count::<Surface>()],
        [3, 6, 3]
    );
    let (side, seam) = (m.face(&can, 1)?, m.edge(&can, 2)?.forward());
    assert_eq!(m.pcurve(&seam, &side)?.unwrap().point(0.0), dvec2(TAU, 0.0));
    assert_eq!(m.pcurve(&seam.reversed(), &side)?.unwrap().point(0.0), dvec2(0.0, 0.0));
    assert_eq!(m.normal(&m.face(&can, 3)?, dvec2(0.0, 0.0))?, Some(-DVec3::Z));
    Ok(())
}

#[test]
fn a_left_handed_frame_is_followed_as_it_is() -> Outcome<()> {
    let m = &mut Model::new();
    let frame = Frame::from_axes(DVec3::ZERO, DVec3::X, -DVec3::Y, DVec3::Z)?;
    let block = make::cuboid_with(m, DVec3::ONE, &BlockOptions::default().frame(frame))?;
    let quarter =
        make::cylinder_with(m, 1.0, 1.0, &RoundOptions::default().frame(frame).angle(PI / 2.0))?;
    for solid in [block, quarter] {
        assert!(
            measure::bounds(m, &solid)?.unwrap().centre().abs_diff_eq(dvec3(0.5, -0.5, 0.5), 1e-9)
        );
    }
    Ok(())
}

#[test]
fn tolerances_cover_rounding_far_from_the_origin() -> Outcome<()> {
    let m = &mut Model::new();
    let far = RoundOptions::default()
        .frame(Frame::new(DVec3::splat(1e11), dvec3(1.0, 2.0, 3.0))?)
        .angle(2.0);
    for solid in [make::cone_with(m, 5.0, 0.0, 3.0, &far)?, make::torus(m, 3e12, 1e12)?] {
        let edge = m.edge(&solid, 1)?;
        assert!(m.tolerance(&edge)? > 1e-5 && check::is_valid(m, &solid)?);
    }
    Ok(())
}

#[test]
fn a_wire_runs_as_its_first_edge_and_merges_ends_on_copies() -> Outcome<()> {
    let m = &mut Model::new();
    let mut edges = segments(m, &[(0.0, 0.0), (1.0, 0.0), (1.0, 1.0), (0.0, 1.5e-7)]);
    edges.swap(0, 1);
    let holder = make::compound(m, &edges)?;
    let before = brep::to_bytes(m, &holder)?;
    let wire = make::wire(m, [edges[0].reversed(), edges[1].clone(), edges[2].clone()])?;
    assert_eq!(brep::to_bytes(m, &holder)?, before);
    assert_eq!(counts(m, &wire)?, [3, 3, 0]);
    let [start, _] = m.ends(&m.edge(&wire, 1)?)?;
    assert_eq!(m.point(&start.unwrap())?, dvec3(1.0, 1.0, 0.0));
    let face = make::planar_face(m, &wire)?;
    assert_eq!(m.normal(&face, dvec2(0.0, 0.0))?, Some(-DVec3::Z));
    assert!(check::is_valid(m, &face)?);
    Ok(())
}

#[test]
fn shared_edges_keep_their_identity() -> Outcome<()> {
    let m = &mut Model::new();
    let outline = square(m, 0.0, 1.0);
    let edges = m.subshapes::<Edge>(&outline)?;
    let wire = make::wire(m, [2, 0, 3, 1].map(|index| edges[index].clone()))?;
    let face = make::planar_face(m, &wire)?;
    assert_eq!(m.subshapes::<Edge>(&face)?, [2, 3, 0, 1].map(|index| edges[index].clone()));
    Ok(())
}

#[test]
fn a_face_widens_copies_of_edges_that_miss_its_plane() -> Outcome<()> {
    let m = &mut Model::new();
    let mut points = flat(&[(0.0, 0.0), (1.0, 0.0), (1.0, 1.0), (0.0, 1.0)]);
    points[2].z = 1e-4;
    let outline = make::polygon(m, &points)?;
    let corner = m.vertex(&outline, 3)?;
    m.builder().update_tolerance(&corner, 1e-4)?;
    let before = brep::to_bytes(m, &outline)?;
    let face = make::planar_face(m, &outline)?;
    m.builder().thaw(&outline)?;
    assert_eq!(brep::to_bytes(m, &outline)?, before);
    assert!(check::is_valid(m, &face)?);
    Ok(())
}

#[test]
fn sweeps_and_lofts_leave_their_input_as_it_was() -> Outcome<()> {
    let m = &mut Model::new();
    let (low, high) = (circle(m, dvec3(3.0, 0.0, 0.0), 1.0), circle(m, DVec3::Z, 2.0));
    let disc = make::planar_face(m, &low)?;
    let before = [brep::to_bytes(m, &disc)?, brep::to_bytes(m, &high)?];
    make::extrude(m, &disc, DVec3::ONE)?;
    make::revolve(m, &disc, DVec3::ZERO, DVec3::Y, 1.0)?;
    make::loft_solid(m, [low, high.clone()])?;
    assert_eq!([brep::to_bytes(m, &disc)?, brep::to_bytes(m, &high)?], before);
    Ok(())
}

#[test]
fn a_revolution_turns_the_way_of_its_angle() -> Outcome<()> {
    let m = &mut Model::new();
    let face = square_face(m, 0.0, 1.0);
    for sign in [1.0, -1.0] {
        let quarter = make::revolve(m, &face, DVec3::ZERO, DVec3::X, sign * PI / 2.0)?;
        assert!(
            measure::bounds(m, &quarter)?
                .unwrap()
                .centre()
                .abs_diff_eq(dvec3(0.5, 0.5, 0.5 * sign), 1e-9)
        );
        assert_eq!(counts(m, &quarter)?, [6, 9, 5]);
    }
    let can = make::revolve(m, &face, DVec3::ZERO, DVec3::X, TAU)?;
    assert_eq!(counts(m, &can)?, [2, 3, 3]);
    Ok(())
}

#[test]
fn a_hole_becomes_a_cavity_only_over_a_full_turn() -> Outcome<()> {
    let m = &mut Model::new();
    let (outer, hole) = (square(m, 1.0, 4.0), square(m, 2.0, 3.0));
    let face = make::planar_face_with_holes(m, &outer, [hole])?;
    for (angle, shells) in [(TAU, 2), (6.0, 1)] {
        let solid = make::revolve(m, &face, DVec3::ZERO, DVec3::X, angle)?;
        assert_eq!(m.subshapes::<Shell>(&solid)?.len(), shells);
    }
    Ok(())
}

#[test]
fn deeply_nested_compounds_are_swept() -> Outcome<()> {
    let m = &mut Model::new();
    let mut nested = Shape::from(make::vertex(m, DVec3::ZERO)?);
    for _ in 0..100_000 {
        nested = make::compound(m, [nested])?.into();
    }
    let swept = make::extrude(m, &nested, DVec3::Z)?;
    assert_eq!(counts(m, &swept)?, [2, 1, 0]);
    Ok(())
}

#[test]
fn geometry_that_is_given_by_key_is_shared_and_placed() -> Outcome<()> {
    let m = &mut Model::new();
    let up = crate::common::shift(DVec3::Z);
    let line = m.insert(Curve::line(DVec3::ZERO, DVec3::X)?);
    let edges = [make::edge(m, line, (0.0, 1.0))?, make::edge(m, line.at(&up), (1.0, 2.0))?];
    assert_eq!(m.geometry_count::<Curve>(), 1);
    assert_eq!(m.point(&m.vertex(&edges[1], 1)?)?, dvec3(1.0, 0.0, 1.0));

    let front =
        make::face(m, Surface::cylinder(Frame::XYZ, 1.0)?, (0.0, PI), (0.0, 1.0))?.moved(&up);
    let back = make::face(m, &front, (PI, TAU), (0.0, 1.0))?;
    assert_eq!(m.surface(&back)?.unwrap().placed(), m.surface(&front)?.unwrap().placed());
    let slope = m.insert(Curve2d::line(dvec2(0.0, 0.0), dvec2(0.6, 0.8))?);
    let helix = make::edge_on_surface(m, &front, slope, (0.0, 1.0))?;
    assert_eq!(m.pcurve(&helix, &front)?.unwrap().id(), Some(slope));
    assert!(make::edge_on_surface(m, Surface::plane(Frame::XYZ), slope, (0.0, 0.0)).is_err());
    assert_eq!(m.geometry_count::<Surface>(), 1);

    let all = make::compound(m, [&*edges[0], &edges[1], &back, &helix])?;
    assert!(check::is_valid(m, &all)?);
    Ok(())
}
