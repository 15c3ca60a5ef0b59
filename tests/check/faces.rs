//! How the wires of a face lie.

use brepwright::check::Code;
use brepwright::geom::Curve;
use brepwright::glam::{DVec3, dvec3};
use brepwright::make;
use brepwright::topo::{Flag, Kind, Model, Orientation, Shape};

use crate::support::*;

/// A square from 0 to 9 with more wires.
fn plate(model: &mut Model, others: &[Shape]) -> Outcome<Shape> {
    let wires = [&[square(model, 0.0, 9.0)?], others].concat();
    Ok(flat_face(model, &wires)?.into())
}

#[test]
fn a_face_without_a_surface() -> Outcome {
    let mut model = Model::new();
    let face = model.builder().make_face();
    only_error(&model, &face, Code::MissingSurface).map(drop)
}

#[test]
fn a_face_without_wires_is_valid() -> Outcome {
    let mut model = Model::new();
    let plane = flat_face(&mut model, &[])?;
    assert_eq!(codes(&model, &plane)?, []);
    Ok(())
}

#[test]
fn a_bow_tie_crosses_in_its_middle() -> Outcome {
    let mut model = Model::new();
    let wire = polygon(&mut model, &[[0.0, 0.0], [4.0, 4.0], [4.0, 0.0], [0.0, 4.0]])?;
    let face = flat_face(&mut model, &[wire])?;
    let point = only_error(&model, &face, Code::SelfCrossingWire)?.point().ok_or("no point")?;
    assert!(point.abs_diff_eq(dvec3(2.0, 2.0, 0.0), 1e-9));
    Ok(())
}

#[test]
fn one_edge_with_a_loop() -> Outcome {
    let mut model = Model::new();
    let ends = vertices(&mut model, &[[4.0, 0.0], [0.0, 0.0]])?;
    let poles = [[4.0, 0.0], [-3.0, 5.0], [7.0, 5.0], [0.0, 0.0]].map(|[x, y]| dvec3(x, y, 0.0));
    let curl =
        edge_on(&mut model, Curve::bezier(poles.into(), None)?, (0.0, 1.0), [&ends[0], &ends[1]])?;
    let base = make::segment_between(&mut model, &ends[1], &ends[0])?;
    let wire = group(&mut model, Kind::Wire, &[curl.into(), base.into()])?;
    let face = flat_face(&mut model, &[wire])?;
    assert!(
        only_error(&model, &face, Code::SelfCrossingWire)?
            .message()
            .contains("Edge1 crosses itself")
    );
    Ok(())
}

#[test]
fn a_crossing_near_a_sharp_corner_is_forgiven_if_the_edges_are_loose_enough() -> Outcome {
    for (tolerance, expected) in [(3.7e-4, vec![]), (3.5e-4, vec![Code::SelfCrossingWire])] {
        let mut model = Model::new();
        let corners = vertices(&mut model, &[[0.0, 0.0], [1.0, 0.0], [1.0, 0.02]])?;
        corners.iter().try_for_each(|corner| model.builder().update_tolerance(corner, 1e-3))?;
        let mut edges: Vec<Shape> =
            vec![make::segment_between(&mut model, &corners[1], &corners[2])?.into()];
        for (miss, far) in [(9e-4, &corners[1]), (-9e-4, &corners[2])] {
            let (start, end) = (miss * DVec3::Y, model.point(far)?);
            let line = Curve::line(start, end - start)?;
            let edge = edge_on(&mut model, line, (0.0, start.distance(end)), [&corners[0], far])?;
            model.builder().update_tolerance(&edge, tolerance)?;
            edges.push(if miss > 0.0 { edge } else { edge.reversed() }.into());
        }
        let wire = group(&mut model, Kind::Wire, &edges)?;
        let face = flat_face(&mut model, &[wire])?;
        assert_eq!(codes(&model, &face)?, expected);
    }
    Ok(())
}

#[test]
fn a_hole_may_come_close_to_another_wire_but_not_touch_it() -> Outcome {
    for (clearance, expected) in
        [(1e-8, vec![]), (0.0, vec![Code::CrossingWires]), (-0.5, vec![Code::CrossingWires])]
    {
        let mut model = Model::new();
        let by_the_side = circle(&mut model, [4.0, 1.0 + clearance], 1.0)?.reversed();
        let face = plate(&mut model, &[by_the_side])?;
        assert_eq!(codes(&model, &face)?, expected);
        let lower = circle(&mut model, [4.0, 2.0], 1.0)?.reversed();
        let upper = circle(&mut model, [4.0, 4.0 + clearance], 1.0)?.reversed();
        let face = plate(&mut model, &[lower, upper])?;
        assert_eq!(codes(&model, &face)?, expected);
    }
    Ok(())
}

#[test]
fn wires_may_touch_at_a_vertex_that_they_share() -> Outcome {
    let mut model = Model::new();
    let corners =
        vertices(&mut model, &[[1.0, 2.0], [2.0, 1.0], [0.0, 0.0], [9.0, 0.0], [0.0, 9.0]])?;
    let (hole, outer) = (sides(&mut model, &corners[..3])?, sides(&mut model, &corners[2..])?);
    let wires = [group(&mut model, Kind::Wire, &outer)?, group(&mut model, Kind::Wire, &hole)?];
    let face = flat_face(&mut model, &wires)?;
    assert_eq!(codes(&model, &face)?, []);
    Ok(())
}

#[test]
fn a_repeated_wire() -> Outcome {
    let mut model = Model::new();
    let hole = square(&mut model, 1.0, 2.0)?.reversed();
    let face = plate(&mut model, &[hole.clone(), hole])?;
    only_error(&model, &face, Code::RepeatedWire).map(drop)
}

#[test]
fn a_hole_outside() -> Outcome {
    let mut model = Model::new();
    let hole = square(&mut model, 11.0, 12.0)?.reversed();
    let face = plate(&mut model, &[hole])?;
    assert_eq!(only_error(&model, &face, Code::HoleOutside)?.path(), "Face1/Wire2");
    Ok(())
}

#[test]
fn an_island_in_a_hole() -> Outcome {
    let mut model = Model::new();
    let wires = [square(&mut model, 2.0, 3.0)?, square(&mut model, 1.0, 8.0)?.reversed()];
    let face = plate(&mut model, &wires)?;
    assert_eq!(only_error(&model, &face, Code::NestedHole)?.path(), "Face1/Wire2");
    Ok(())
}

#[test]
fn a_hole_wound_wrong() -> Outcome {
    let mut model = Model::new();
    let hole = circle(&mut model, [4.0, 4.0], 1.0)?;
    let face = plate(&mut model, &[hole])?;
    assert_eq!(only_error(&model, &face, Code::WireWoundWrong)?.path(), "Face1/Wire2");
    Ok(())
}

#[test]
fn a_reversed_outer_wire_is_blamed_and_not_the_shell() -> Outcome {
    let mut model = Model::new();
    let solid = cube(&mut model)?;
    let (face, wire) = (model.face(&solid, 4)?, model.wire(&solid, 4)?);
    swap_child(&mut model, &face, &wire, &[wire.reversed().into()])?;
    assert_eq!(only_error(&model, &solid, Code::WireWoundWrong)?.path(), "Solid1/Face4/Wire4");
    Ok(())
}

#[test]
fn a_clockwise_outer_wire_of_two_edges_is_only_a_warning() -> Outcome {
    let mut model = Model::new();
    let ends = vertices(&mut model, &[[0.0, 0.0], [2.0, 0.0]])?;
    let bow = Curve::bezier(vec![DVec3::ZERO, dvec3(1.0, 1.0, 0.0), 2.0 * DVec3::X], None)?;
    let bow = edge_on(&mut model, bow, (0.0, 1.0), [&ends[0], &ends[1]])?;
    let string = make::segment_between(&mut model, &ends[1], &ends[0])?;
    let wire = group(&mut model, Kind::Wire, &[bow.into(), string.into()])?;
    let face = flat_face(&mut model, &[wire])?;
    only_warning(&model, &face, Code::WireWoundWrong).map(drop)
}

#[test]
fn a_face_flagged_as_infinite_may_have_only_holes() -> Outcome {
    let mut model = Model::new();
    let holes =
        [square(&mut model, 0.0, 1.0)?.reversed(), square(&mut model, 2.0, 3.0)?.reversed()];
    let face = flat_face(&mut model, &holes)?;
    assert_eq!(codes(&model, &face)?, [Code::WireWoundWrong, Code::HoleOutside]);
    model.builder().set_flag(&face, Flag::Infinite, true)?;
    assert_eq!(codes(&model, &face)?, []);
    Ok(())
}

#[test]
fn an_internal_edge_belongs_inside_and_in_a_forward_wire() -> Outcome {
    for (x, orientation, expected) in [
        (1.0, Orientation::Forward, vec![]),
        (11.0, Orientation::Forward, vec![Code::HoleOutside]),
        (1.0, Orientation::Internal, vec![Code::MisorientedChild]),
    ] {
        let mut model = Model::new();
        let edge = make::segment(&mut model, dvec3(x, 1.0, 0.0), dvec3(x, 2.0, 0.0))?;
        let wire = group(&mut model, Kind::Wire, &[edge.oriented(Orientation::Internal).into()])?;
        let face = plate(&mut model, &[wire.oriented(orientation)])?;
        assert_eq!(codes(&model, &face)?, expected);
    }
    Ok(())
}

#[test]
fn one_bad_hole_among_thousands() -> Outcome {
    let mut model = Model::new();
    let mut holes = Vec::new();
    for (row, column) in (1..50).flat_map(|row| (1..50).map(move |column| (row, column))) {
        let centre = [row, column].map(|step| 0.18 * f64::from(step));
        holes.push(circle(&mut model, centre, 0.05)?.reversed());
    }
    holes[1000] = holes[1000].reversed();
    let face = plate(&mut model, &holes)?;
    assert_eq!(only_error(&model, &face, Code::WireWoundWrong)?.path(), "Face1/Wire1002");
    Ok(())
}

#[test]
fn two_edges_on_one_curve_do_not_cross() -> Outcome {
    let mut model = Model::new();
    let ends = vertices(&mut model, &[[0.0, 0.0], [2.0, 0.0]])?;
    let bow = Curve::bezier(vec![DVec3::ZERO, dvec3(1.0, 1.0, 0.0), 2.0 * DVec3::X], None)?;
    let there = edge_on(&mut model, bow.clone(), (0.0, 1.0), [&ends[0], &ends[1]])?;
    let back = edge_on(&mut model, bow, (0.0, 1.0), [&ends[0], &ends[1]])?.reversed();
    let wire = group(&mut model, Kind::Wire, &[there.into(), back.into()])?;
    let face = flat_face(&mut model, &[wire])?;
    let report = brepwright::check::check(&model, &face)?;
    let mut codes =
        Vec::from_iter(report.findings().iter().map(|finding| finding.code().to_string()));
    codes.sort();
    assert!(report.is_valid() && report.to_string().contains("no area"));
    assert_eq!(codes, ["sliver-face", "wire-wound-wrong"]);
    Ok(())
}
