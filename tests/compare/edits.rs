//! One small edit gives one difference, which names its place.

use brepwright::compare::{self, DiffOptions, DifferenceKind, Error};
use brepwright::geom::{Curve, Curve2d, Frame, Surface, Transform, Triangulation};
use brepwright::glam::{DVec2, DVec3, dvec2, dvec3};
use brepwright::make;
use brepwright::topo::{Continuity, Flag, Location, Model, Shape};
use pretty_assertions::assert_eq;

use crate::{Outcome, can, report, report_with, shift};

fn after(edit: impl FnOnce(&mut Model, &Shape) -> Outcome) -> Outcome<Vec<String>> {
    let mut model = Model::new();
    let (original, edited) = (can(&mut model)?, can(&mut model)?);
    edit(&mut model, &edited)?;
    report(&model, &original, &edited)
}

fn edge_on(model: &mut Model, curve: Curve, range: (f64, f64)) -> Outcome<Shape> {
    let (curve, edge) = (model.insert(curve), model.builder().make_edge());
    model.builder().set_curve(&edge, curve, 1e-7)?;
    model.builder().set_range(&edge, range)?;
    Ok(edge.into())
}

fn face_on(model: &mut Model, surface: Surface) -> Outcome<Shape> {
    let (surface, face) = (model.insert(surface), model.builder().make_face());
    model.builder().set_surface(&face, surface, 1e-7)?;
    Ok(face.into())
}

#[test]
fn shapes_built_alike_are_equal() -> Outcome {
    assert_eq!(after(|_, _| Ok(()))?, [""; 0]);
    Ok(())
}

#[test]
fn a_vertex_that_moves_within_its_own_tolerance_differs() -> Outcome {
    let mut model = Model::new();
    let shapes = [can(&mut model)?, can(&mut model)?];
    for (shape, lift) in shapes.iter().zip([0.0, 0.01]) {
        let vertex = model.vertex(shape, 2)?;
        let point = model.point(&vertex)? + DVec3::Z * lift;
        model.builder().set_point(&vertex, point, 0.5)?;
    }
    let [difference] = &compare::diff(&model, &shapes[0], &model, &shapes[1])?[..] else {
        panic!()
    };
    assert_eq!(difference.to_string(), "Vertex2 moved by 0.01");
    assert_eq!(difference.kind(), DifferenceKind::Geometry);
    assert_eq!(difference.name(), Some("Vertex2".parse()?));
    assert_eq!(difference.distance(), Some(0.01));
    let within =
        |t| report_with(&model, &shapes[0], &shapes[1], &DiffOptions::default().tolerance(t));
    assert_eq!((within(0.009)?.len(), within(0.011)?.len()), (1, 0));
    Ok(())
}

#[test]
fn a_resized_shape_differs_only_beyond_the_tolerance_and_surfaces_come_first() -> Outcome {
    let mut model = Model::new();
    let (a, b) = (can(&mut model)?, make::cylinder(&mut model, 10.01, 20.01)?);
    assert_eq!(report(&model, &a, &b)?[0], "Face1: surface radius changed from 10 to 10.01");
    assert_eq!(report_with(&model, &a, &b, &DiffOptions::default().tolerance(0.02))?, [""; 0]);
    Ok(())
}

#[test]
fn a_range_a_pcurve_a_tolerance_a_continuity_and_a_flag_are_each_seen() -> Outcome {
    let range = after(|model, can| {
        let seam = model.edge(can, 2)?;
        Ok(model.builder().set_curve_range(&seam, (0.0, 19.0))?)
    })?;
    assert_eq!(range, ["Edge2: curve range end changed from 20 to 19"]);

    let pcurve = after(|model, can| {
        let (edge, face) = (model.edge(can, 1)?, model.face(can, 1)?);
        let line = model.insert(Curve2d::line(dvec2(0.001, 20.0), DVec2::X)?);
        Ok(model.builder().set_pcurve(&edge, &face, line, 1e-7)?)
    })?;
    assert_eq!(pcurve, ["Edge1 on the surface of Face1: pcurve origin moved by 0.01"]);

    let missing = after(|model, can| {
        let (edge, face) = (model.edge(can, 1)?, model.face(can, 1)?);
        Ok(model.builder().remove_pcurve(&edge, &face)?)
    })?;
    assert_eq!(missing, ["Edge1 on the surface of Face1: pcurve was removed"]);

    let tolerance = after(|model, can| {
        let edge = model.edge(can, 3)?;
        Ok(model.builder().update_tolerance(&edge, 0.001)?)
    })?;
    assert_eq!(tolerance, ["Edge3: tolerance changed from 1e-7 to 0.001"]);

    let continuity = after(|model, can| {
        let (edge, wall, top) = (model.edge(can, 1)?, model.face(can, 1)?, model.face(can, 2)?);
        Ok(model.builder().set_continuity(&edge, &wall, &top, Continuity::G1)?)
    })?;
    let between = "Edge1 between the surface of Face1 and the surface of Face2";
    assert_eq!(continuity, [format!("{between}: continuity was added")]);

    let flag = after(|model, can| {
        let shell = model.shell(can, 1)?;
        Ok(model.builder().set_flag(&shell, Flag::Closed, false)?)
    })?;
    assert_eq!(flag, ["Shell1: closed flag was cleared"]);
    Ok(())
}

#[test]
fn a_pole_outside_the_used_range_is_seen() -> Outcome {
    let mut model = Model::new();
    let mut arch = |height| {
        let poles = vec![DVec3::ZERO, DVec3::X, dvec3(2.0, height, 0.0)];
        edge_on(&mut model, Curve::bezier(poles, None)?, (0.0, 1e-6))
    };
    let (a, b) = (arch(1.0)?, arch(1.001)?);
    assert_eq!(report(&model, &a, &b)?, ["Edge1: curve pole 3 moved by 0.001"]);
    Ok(())
}

#[test]
fn a_turn_counts_by_how_far_it_moves_the_shape() -> Outcome {
    let mut model = Model::new();
    for (length, differences) in [(1.0, 0), (1000.0, 1)] {
        let a = edge_on(&mut model, Curve::line(DVec3::ZERO, DVec3::X)?, (0.0, length))?;
        let tilted = Curve::line(DVec3::ZERO, dvec3(1.0, 1e-8, 0.0))?;
        let b = edge_on(&mut model, tilted, (0.0, length))?;
        let turned = a.moved(&Location::new(Transform::rotation(DVec3::ZERO, DVec3::Z, 1e-8)?));
        for other in [b, turned] {
            assert_eq!(compare::diff(&model, &a, &model, &other)?.len(), differences);
        }
    }
    Ok(())
}

#[test]
fn placement_and_orientation_are_reported_once_at_the_shape_that_has_them() -> Outcome {
    let mut model = Model::new();
    let can = can(&mut model)?;
    assert_eq!(report(&model, &can, &can.moved(&shift([2.0, 0.0, 0.0])))?, ["Solid1 moved by 2"]);
    assert_eq!(report(&model, &can, &can.reversed())?, ["Solid1 changed from forward to reversed"]);
    Ok(())
}

#[test]
fn what_loading_normalises_is_no_difference() -> Outcome {
    let mut model = Model::new();
    let line = |direction| Curve::line(DVec3::ZERO, direction);
    let poles = vec![DVec3::ZERO, DVec3::X, DVec3::Y];
    let pairs = [
        [line(DVec3::X * 3.0)?, line(DVec3::X)?],
        [Curve::bezier(poles.clone(), Some(vec![2.0; 3]))?, Curve::bezier(poles, None)?],
        [
            Curve::trimmed(line(DVec3::X)?, (4.0, -5.0))?,
            Curve::trimmed(line(-DVec3::X)?, (-4.0, 5.0))?,
        ],
    ];
    for [a, b] in pairs {
        let (a, b) = (edge_on(&mut model, a, (0.0, 1.0))?, edge_on(&mut model, b, (0.0, 1.0))?);
        assert_eq!(report(&model, &a, &b)?, [""; 0]);
    }
    let ball = Surface::sphere(Frame::XYZ, 1.0)?;
    let twice = face_on(&mut model, Surface::offset(Surface::offset(ball.clone(), 1.0)?, 2.0)?)?;
    let once = face_on(&mut model, Surface::offset(ball.clone(), 3.0)?)?;
    assert_eq!(report(&model, &twice, &once)?, [""; 0]);
    let plain = face_on(&mut model, ball)?;
    assert_eq!(
        report(&model, &plain, &once)?,
        ["Face1: surface kind changed from sphere to offset"]
    );
    Ok(())
}

#[test]
fn rounding_to_fifteen_digits_is_no_difference_however_far_out() -> Outcome {
    let mut model = Model::new();
    let mut at = |x| model.builder().make_vertex(DVec3::splat(x), 1e-7);
    let (exact, rounded, moved) = (at(1e12 / 3.0)?, at(333333333333.333)?, at(333333333333.4)?);
    assert_eq!(compare::diff(&model, &exact, &model, &rounded)?.len(), 0);
    assert_eq!(compare::diff(&model, &exact, &model, &moved)?.len(), 1);
    Ok(())
}

#[test]
fn meshes_and_state_flags_count_on_request() -> Outcome {
    let mut model = Model::new();
    let (a, b) = (can(&mut model)?, can(&mut model)?);
    let mesh =
        model.insert(Triangulation::new(DVec3::AXES.into(), None, vec![[0, 1, 2]], None, 0.0)?);
    let face = model.face(&b, 2)?;
    model.builder().set_triangulation(&face, mesh)?;
    model.builder().set_flag(&b, Flag::Checked, true)?;
    assert_eq!(report(&model, &a, &b)?, [""; 0]);
    assert_eq!(
        report_with(&model, &a, &b, &DiffOptions::default().meshes(true))?,
        ["Face2: mesh was added"]
    );
    let with_flags = report_with(&model, &a, &b, &DiffOptions::default().state_flags(true))?;
    assert_eq!(with_flags, ["Solid1: checked flag was set", "Face2: checked flag was cleared"]);
    Ok(())
}

#[test]
fn the_mesh_of_a_face_without_a_surface_always_counts() -> Outcome {
    let mut model = Model::new();
    let mut facet = |height| -> Outcome<Shape> {
        let nodes = vec![DVec3::X, DVec3::Y, DVec3::Z * height];
        let mesh = model.insert(Triangulation::new(nodes, None, vec![[0, 1, 2]], None, 0.0)?);
        let face = model.builder().make_face();
        model.builder().set_triangulation(&face, mesh)?;
        Ok(face.into())
    };
    let (a, b) = (facet(1.0)?, facet(1.5)?);
    assert_eq!(report(&model, &a, &b)?, ["Face1: mesh node 3 moved by 0.5"]);
    Ok(())
}

#[test]
fn bad_tolerances_and_foreign_shapes_are_errors() -> Outcome {
    let mut model = Model::new();
    let can = can(&mut model)?;
    for tolerance in [-1.0, f64::NAN, f64::INFINITY] {
        let options = DiffOptions::default().tolerance(tolerance);
        let result = compare::diff_with(&model, &can, &model, &can, &options);
        assert!(matches!(result, Err(Error::InvalidArgument { .. })));
    }
    assert!(matches!(compare::diff(&model, &can, &Model::new(), &can), Err(Error::Topology(_))));
    assert!(matches!(compare::fingerprint(&Model::new(), &can), Err(Error::Topology(_))));
    Ok(())
}
