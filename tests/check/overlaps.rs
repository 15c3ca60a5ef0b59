//! Wires that run along each other or along themselves. Each verdict is that of OpenCASCADE 8.

use brepwright::check::Code;
use brepwright::geom::{Curve, Frame, Knots, Transform};
use brepwright::glam::{DVec3, dvec3};
use brepwright::make;
use brepwright::topo::{Face, Kind, Location, Model, Orientation, Shape, Vertex};

use crate::support::*;

/// The wire that runs along `shared`, and from its end by way of `apex` back to its start.
fn triangle(model: &mut Model, shared: &Shape, apex: [f64; 2]) -> Outcome<Shape> {
    let [Some(start), Some(end)] = model.ends(&shared.cast()?)? else { panic!("no ends") };
    let apex = &vertices(model, &[apex])?[0];
    let out = make::segment_between(model, &end, apex)?;
    let back = make::segment_between(model, apex, &start)?;
    group(model, Kind::Wire, &[shared.clone(), out.into(), back.into()])
}

fn corners(model: &mut Model) -> Outcome<Vec<Vertex>> {
    vertices(model, &[[0.0, 0.0], [9.0, 0.0], [9.0, 9.0], [0.0, 9.0]])
}

#[test]
fn a_hole_on_an_edge_of_the_outer_wire_must_be_on_its_inner_side() -> Outcome {
    let mut model = Model::new();
    let corners = corners(&mut model)?;
    let edges = sides(&mut model, &corners)?;
    let outer = group(&mut model, Kind::Wire, &edges)?;
    let inside = triangle(&mut model, &edges[0].reversed(), [4.0, 4.0])?;
    let outside = triangle(&mut model, &edges[0], [4.0, -4.0])?;
    let notched = flat_face(&mut model, &[outer.clone(), inside])?;
    assert_eq!(codes(&model, &notched)?, []);
    let eared = flat_face(&mut model, &[outer, outside])?;
    only_error(&model, &eared, Code::HoleOutside).map(drop)
}

#[test]
fn a_hole_may_share_an_edge_with_another_or_with_an_internal_wire() -> Outcome {
    let mut model = Model::new();
    let outer = square(&mut model, 0.0, 9.0)?;
    let shared: Shape =
        make::segment(&mut model, dvec3(4.0, 2.0, 0.0), dvec3(4.0, 7.0, 0.0))?.into();
    let right = triangle(&mut model, &shared, [7.0, 4.0])?;
    let left = triangle(&mut model, &shared.reversed(), [2.0, 4.0])?;
    let internal = group(&mut model, Kind::Wire, &[shared.oriented(Orientation::Internal)])?;
    for neighbour in [left, internal] {
        let face = flat_face(&mut model, &[outer.clone(), right.clone(), neighbour])?;
        assert_eq!(codes(&model, &face)?, []);
    }
    Ok(())
}

/// A square whose lower side goes a little way back in its middle, and waves sideways by `noise`.
fn hesitant(model: &mut Model, degree: usize, noise: f64) -> Outcome<Face> {
    let xs = [0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 5.0, 4.95, 4.95, 6.0, 7.0, 8.0, 9.0];
    let ys = [0.0, -0.5, 0.1, -0.3, 0.2, 0.3, -0.9, -1.0, 0.7, -0.5, -0.5, 1.0, 0.0];
    let poles = xs.into_iter().zip(ys).map(|(x, y)| dvec3(x, y * noise, 0.0));
    let spans = xs.len() - degree;
    let knot = |index| (index as f64, if index % spans == 0 { degree + 1 } else { 1 });
    let knots = Knots::new(degree, &Vec::from_iter((0..=spans).map(knot)))?;
    let curve = Curve::bspline(knots, poles.collect(), None)?;
    let corners = corners(model)?;
    let mut edges = sides(model, &corners)?;
    edges[0] = edge_on(model, curve, (0.0, spans as f64), [&corners[0], &corners[1]])?.into();
    let wire = group(model, Kind::Wire, &edges)?;
    flat_face(model, &[wire])
}

#[test]
fn a_curve_that_doubles_back_crosses_itself_only_where_it_changes_sides() -> Outcome {
    let mut model = Model::new();
    for degree in [2, 3] {
        let exact = hesitant(&mut model, degree, 0.0)?;
        assert_eq!(codes(&model, &exact)?, []);
        let rounded = hesitant(&mut model, degree, 1e-15)?;
        assert_eq!(codes(&model, &rounded)?, []);
        let noisy = hesitant(&mut model, degree, 1e-11)?;
        only_error(&model, &noisy, Code::SelfCrossingWire)?;
    }
    Ok(())
}

#[test]
fn a_curve_that_doubles_back_within_its_tolerance_gets_a_warning() -> Outcome {
    let mut model = Model::new();
    let face = hesitant(&mut model, 2, 1e-11)?;
    model.builder().update_tolerance(&face, 0.5)?;
    for part in model.subshapes::<Shape>(&face)?.iter().filter(|part| part.kind() > Kind::Wire) {
        model.builder().update_tolerance(part, 0.5)?;
    }
    assert!(codes(&model, &face)?.contains(&Code::RetracedPcurve));
    assert!(brepwright::check::is_valid(&model, &face)?);
    Ok(())
}

/// A face with a cusp at the origin between two circles, of which the smaller is `depth` too low.
fn cusp(model: &mut Model, depth: f64) -> Outcome<Face> {
    let mut arcs = Vec::new();
    let corner = make::vertex(model, dvec3(0.0, 0.0, 0.0))?;
    for (radius, low, angle) in [(2.0, 0.0, 0.5), (1.0, depth, 1.0)] {
        let frame = Frame::from_z_and_x(dvec3(0.0, radius - low, 0.0), DVec3::Z, -DVec3::Y)?;
        let circle = Curve::circle(frame, radius)?;
        let end = make::vertex(model, circle.point(angle))?;
        arcs.push((edge_on(model, circle, (0.0, angle), [&corner, &end])?, end));
    }
    let across = make::segment_between(model, &arcs[0].1, &arcs[1].1)?;
    let edges = [arcs[0].0.clone(), across, arcs[1].0.reversed()].map(Shape::from);
    let wire = group(model, Kind::Wire, &edges)?;
    flat_face(model, &[wire])
}

#[test]
fn circles_that_cut_in_a_cusp_need_a_vertex_that_holds_the_crossing() -> Outcome {
    let mut model = Model::new();
    let tangent = cusp(&mut model, 5e-11)?;
    assert_eq!(codes(&model, &tangent)?, []);
    let cutting = cusp(&mut model, 1e-9)?;
    only_error(&model, &cutting, Code::SelfCrossingWire)?;
    let outline = model.wire(&cutting, 1)?;
    let remade = make::planar_face(&mut model, &outline)?;
    assert_eq!(codes(&model, &remade)?, []);
    Ok(())
}

#[test]
fn shrunken_lines_that_end_in_one_corner_cross() -> Outcome {
    let mut model = Model::new();
    let corners = vertices(&mut model, &[[0.0, 0.0], [10.0, 0.0], [3.0, 8.0]])?;
    let mut edges = sides(&mut model, &corners)?;
    let shrunken = Location::new(Transform::scaling(DVec3::ZERO, 0.7)?);
    for is_valid in [true, false] {
        let wire = group(&mut model, Kind::Wire, &edges)?.moved(&shrunken);
        let face = flat_face(&mut model, &[wire])?;
        assert_eq!(brepwright::check::is_valid(&model, &face)?, is_valid);
        edges[2] = make::segment_between(&mut model, &corners[0], &corners[2])?.reversed().into();
    }
    Ok(())
}

#[test]
fn whether_a_pinched_wire_is_valid_depends_on_its_first_edge() -> Outcome {
    let mut model = Model::new();
    let points =
        [[0.0, 0.0], [4.0, 0.0], [3.0, 3.0], [5.0, 3.0], [9.0, 0.0], [9.0, 9.0], [0.0, 9.0]];
    let mut corners = vertices(&mut model, &points)?;
    corners.insert(4, corners[1].clone());
    let mut edges = sides(&mut model, &corners)?;
    for first in 0..edges.len() {
        let wire = group(&mut model, Kind::Wire, &edges)?;
        let face = flat_face(&mut model, &[wire])?;
        let expected = if [2, 3].contains(&first) { &[Code::PinchedWire][..] } else { &[] };
        assert_eq!(codes(&model, &face)?, expected);
        assert_eq!(brepwright::repair::repair(&mut model, &face)?.report().findings(), []);
        edges.rotate_left(1);
    }
    Ok(())
}

#[test]
fn a_fault_among_many_slanted_slots_is_found() -> Outcome {
    let mut model = Model::new();
    let mut wire =
        |corners: [[f64; 2]; 4]| polygon(&mut model, &corners.map(|[x, y]| [x - y, x + y]));
    let mut slot = |x: f64, width: f64, [low, high]: [f64; 2]| {
        wire([[x, low], [x, high], [x + width, high], [x + width, low]])
    };
    let mut wires = vec![slot(0.0, 201.0, [0.0, 201.0])?.reversed()];
    for x in (1..200).step_by(2) {
        wires.push(slot(x.into(), 1.0, [1.0, 200.0])?);
    }
    let faults = [
        (slot(181.5, 1.0, [90.0, 91.0])?, Code::CrossingWires),
        (slot(181.25, 0.5, [90.0, 91.0])?, Code::NestedHole),
    ];
    let sound = flat_face(&mut model, &wires)?;
    assert_eq!(codes(&model, &sound)?, []);
    for (hole, code) in faults {
        let face = flat_face(&mut model, &[&wires[..], &[hole]].concat())?;
        only_error(&model, &face, code)?;
    }
    Ok(())
}
