//! Gaps, pieces, orientation and locations.

use std::f64::consts::PI;

use brepwright::check::{self, Code, Finding, Report};
use brepwright::geom::{Curve, Curve2d, Frame, Knots, Surface, Transform};
use brepwright::glam::{DVec3, dvec2, dvec3};
use brepwright::measure::{area, volume};
use brepwright::repair::{self, Fix, RepairOptions};
use brepwright::topo::{Edge, Face, Kind, Location, Model, Shape, Solid, Vertex};
use brepwright::{edit, fixtures, make};

use crate::common::{Outcome, count, shift};
use crate::support::{assert_close, counts, face, largest_tolerance, mended, read, solid, wire};

fn faces_of_cube(model: &mut Model, size: f64, at: DVec3) -> Outcome<Vec<Face>> {
    let cube = make::cuboid(model, DVec3::splat(size))?.moved(&shift(at));
    Ok(model.subshapes(&cube)?)
}

#[test]
fn gaps_close_up_to_the_largest_tolerance_and_no_further() -> Outcome {
    let (mut model, loose) = read("problems/outline-with-gaps.brep")?;
    let edges = model.subshapes::<Edge>(&loose)?;
    let outline = wire(&mut model, &edges)?;
    let slot = face(&mut model, Surface::plane(Frame::XYZ), &[outline])?;

    let closed = mended(&mut model, &slot).into_shape();
    assert_eq!(counts(&model, &closed), [1, 4, 4]);
    assert!((area(&model, &closed)? - 200.0 - 25.0 * PI).abs() < 1e-3);
    assert!((4e-5..5e-5).contains(&largest_tolerance(&model, &closed)));

    let strict =
        repair::repair_with(&mut model, &slot, &RepairOptions::default().max_tolerance(1e-5))?;
    assert_eq!(strict.report().findings()[0].code(), Code::DisconnectedWire);
    assert_eq!(*strict.shape(), *slot);
    Ok(())
}

#[test]
fn loose_edges_with_gaps_become_a_closed_wire() -> Outcome {
    let (mut model, loose) = read("problems/outline-with-gaps.brep")?;
    let repaired = mended(&mut model, &loose);
    assert_eq!(counts(&model, repaired.shape()), [0, 4, 4]);
    let outline = model.wire(repaired.shape(), 1)?;
    let slot = make::planar_face(&mut model, &outline)?;
    assert!((area(&model, &slot)? - 200.0 - 25.0 * PI).abs() < 1e-3);
    let edges = model.subshapes::<Edge>(&loose)?;
    assert!(edges.iter().all(|edge| repaired.history().follow(edge).len() == 1));

    let strict = RepairOptions::default().max_tolerance(1e-5);
    assert_eq!(*repair::repair_with(&mut model, &loose, &strict)?.shape(), loose);
    let open = make::compound(&mut model, &edges[1..])?;
    assert_eq!(*repair::repair(&mut model, &open)?.shape(), *open);
    Ok(())
}

#[test]
fn edges_are_put_in_order_on_request() -> Outcome {
    let mut model = Model::new();
    let square = make::polygon(&mut model, &[DVec3::ZERO, DVec3::X, DVec3::ONE, DVec3::Y])?;
    let edges = model.subshapes::<Edge>(&square)?;
    let shuffled = wire(&mut model, &[0, 2, 1, 3].map(|index| edges[index].clone()))?;
    let options = RepairOptions::default().only([Fix::EdgeOrder]);
    let ordered = repair::repair_with(&mut model, &shuffled, &options)?.into_shape();
    assert_eq!(model.subshapes::<Edge>(&ordered)?, edges);
    assert!(repair::repair_with(&mut model, &ordered, &options)?.changes().is_empty());

    let ring = make::torus(&mut model, 3.0, 1.0)?;
    let backwards: Vec<_> = model.explore::<Edge>(&ring)?.map(|edge| edge.reversed()).collect();
    let outline = wire(&mut model, &backwards)?.reversed();
    let surface = model.surface(&model.face(&ring, 1)?)?.ok_or("no surface")?.id();
    let mut builder = model.builder();
    let whole = builder.make_face();
    builder.set_surface(&whole, surface, 1e-7)?;
    builder.add(&whole, &outline)?;
    let ordered: Face = repair::repair_with(&mut model, &whole, &options)?.into_shape().cast()?;
    let mut walked = model.ordered_edges(&model.wire(&ordered, 1)?, Some(&ordered))?;
    walked[1..].reverse();
    assert_eq!(Vec::from_iter(model.explore::<Edge>(&ordered)?), walked);
    Ok(())
}

#[test]
fn instances_with_one_scale_stay_shared() -> Outcome {
    let mut model = Model::new();
    let can = make::cylinder(&mut model, 1.0, 2.0)?;
    let pair = make::compound(&mut model, [&can, &can.moved(&shift([5.0, 0.0, 0.0]))])?;
    let mut placed = Vec::new();
    for axis in DVec3::AXES {
        let by = Transform::plane_mirror(20.0 * axis, axis)? * Transform::scaling(axis, 3.0)?;
        placed.push(pair.moved(&Location::new(by)));
    }
    let all = make::compound(&mut model, placed)?;
    let repaired = mended(&mut model, &all);
    let solids = model.subshapes::<Solid>(repaired.shape())?;
    assert!(solids.len() == 6 && solids.iter().all(|solid| solid.is_partner(&solids[0])));
    assert_close(volume(&model, repaired.shape())?, 6.0 * 27.0 * 2.0 * PI);
    for old in model.subshapes::<Vertex>(&all)? {
        let new = repaired.history().follow_one(&old)?;
        assert!(model.point(&old)?.distance(model.point(&new)?) < 1e-9);
    }
    Ok(())
}

#[test]
fn a_solid_of_faces_that_share_nothing_is_sewn() -> Outcome {
    let mut model = Model::new();
    let mut faces = Vec::new();
    for own in faces_of_cube(&mut model, 2.0, DVec3::ZERO)? {
        faces.push(edit::copy(&mut model, &own)?.into_shape().cast()?);
    }
    let heap = solid(&mut model, &[&faces])?;
    let repaired = mended(&mut model, &heap);
    assert_eq!(counts(&model, repaired.shape()), [6, 12, 8]);
    assert_close(volume(&model, repaired.shape())?, 8.0);
    assert!(faces.iter().all(|own| repaired.history().follow(own).len() == 1));
    Ok(())
}

#[test]
fn the_pieces_of_a_shell_become_outer_shells_and_cavities() -> Outcome {
    let mut model = Model::new();
    let mut faces = faces_of_cube(&mut model, 3.0, DVec3::ZERO)?;
    faces.extend(faces_of_cube(&mut model, 1.0, DVec3::ONE)?);
    faces.extend(faces_of_cube(&mut model, 2.0, dvec3(9.0, 0.0, 0.0))?.iter().map(Face::reversed));
    let heap = solid(&mut model, &[&faces])?;
    let result = mended(&mut model, &heap).into_shape();
    assert_eq!([Kind::Solid, Kind::Shell].map(|kind| count(&model, &result, kind)), [2, 3]);
    assert_close(volume(&model, &result)?, 27.0 - 1.0 + 8.0);
    Ok(())
}

#[test]
fn only_the_instance_that_is_inside_out_is_turned() -> Outcome {
    let mut model = Model::new();
    let cube = make::cuboid(&mut model, DVec3::ONE)?;
    let both =
        make::compound(&mut model, [&cube, &cube.moved(&shift([5.0, 0.0, 0.0])).reversed()])?;
    let repaired = mended(&mut model, &both);
    assert_close(volume(&model, repaired.shape())?, 2.0);
    assert_eq!(repaired.history().follow_one(&cube)?, cube);
    Ok(())
}

#[test]
fn scales_and_mirrors_go_into_the_geometry() -> Outcome {
    let (mut model, scaled) = read("problems/scaled-location.brep")?;
    let can = mended(&mut model, &scaled).into_shape();
    assert_close(volume(&model, &can)?, 2.0 * PI);

    let mirror = Location::new(Transform::plane_mirror(DVec3::ZERO, DVec3::X)?);
    let mirrored = mended(&mut model, &can.moved(&mirror)).into_shape();
    assert_close(volume(&model, &mirrored)?, 2.0 * PI);
    Ok(())
}

#[test]
fn a_part_that_is_placed_many_times_is_mended_once_and_stays_shared() -> Outcome {
    let (mut model, can) = read("problems/cylinder-without-seam.brep")?;
    let row: Vec<Shape> =
        (0..3).map(|step| can.moved(&shift([30.0 * f64::from(step), 0.0, 0.0]))).collect();
    let row = make::compound(&mut model, &row)?;
    let (alone, repaired) = (mended(&mut model, &can), mended(&mut model, &row));
    assert_eq!(repaired.changes().len(), alone.changes().len());
    let parts: Vec<_> = model.children(repaired.shape())?.collect();
    assert!(parts.len() == 3 && parts.iter().all(|part| part.is_partner(&parts[0])));
    Ok(())
}

#[test]
fn a_spline_is_extended_over_a_range_that_runs_past_its_end() -> Outcome {
    let mut model = Model::new();
    let arch = Curve::bezier(vec![DVec3::ZERO, DVec3::ONE, 2.0 * DVec3::X], None)?;
    let mut builder = model.builder();
    let (edge, start, end) = (builder.make_edge(), arch.point(0.0), arch.point(1.1));
    builder.set_curve(&edge, arch.clone(), 1e-7)?;
    builder.set_range(&edge, (0.0, 1.1))?;
    let (start, end) = (builder.make_vertex(start, 1e-7)?, builder.make_vertex(end, 1e-7)?);
    builder.add(&edge, &start)?;
    builder.add(&edge, &end.reversed())?;
    let edge = mended(&mut model, &edge).into_shape().cast()?;
    let curve = model.curve(&edge)?.ok_or("no curve")?;
    assert!([0.3, 1.05].iter().all(|&t| curve.point(t).distance(arch.point(t)) < 1e-12));
    Ok(())
}

#[test]
fn a_fix_alone_leaves_the_other_findings() -> Outcome {
    let mut model = Model::new();
    let mut shape: Shape = make::cylinder(&mut model, 1.0, 2.0)?.into();
    for defect in [fixtures::Defect::FlippedFace, fixtures::Defect::NotSameParameter] {
        shape = fixtures::damage(&mut model, &shape, defect)?.into_shape();
    }
    let repaired =
        repair::repair_with(&mut model, &shape, &RepairOptions::default().only([Fix::Parameters]))?;
    let codes: Vec<_> = repaired.report().findings().iter().map(|finding| finding.code()).collect();
    assert_eq!(codes, [Code::FlippedFace]);
    assert!(repaired.report().findings()[0].message().contains("`repair`"));
    Ok(())
}

#[test]
fn a_pcurve_that_doubles_back_is_put_exactly_on_its_line() -> Outcome {
    let mut model = Model::new();
    let tile = make::face(&mut model, Surface::plane(Frame::XYZ), 0.0..=9.0, 0.0..=9.0)?;
    let edges = model.subshapes::<Edge>(&tile)?;
    let is_lowest = |edge: &&Edge| model.curve(edge).unwrap().unwrap().point(1.0) == DVec3::X;
    let edge = edges.iter().find(is_lowest).ok_or("no edge")?.forward();
    let xs = [0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 5.0, 4.95, 4.95, 6.0, 7.0, 8.0, 9.0];
    let ys = [0.0, -0.5, 0.1, -0.3, 0.2, 0.3, -0.9, -1.0, 0.7, -0.5, -0.5, 1.0, 0.0];
    let knots = (0..=11).map(|at| (9.0 * f64::from(at) / 11.0, if at % 11 == 0 { 3 } else { 1 }));
    let poles = xs.into_iter().zip(ys).map(|(x, y)| dvec2(x, 1e-11 * y)).collect();
    let pcurve = Curve2d::bspline(Knots::new(2, &Vec::from_iter(knots))?, poles, None)?;
    let surface = model.surface(&tile)?.ok_or("no surface")?.id();
    model.builder().set_pcurve(&edge, surface, pcurve, 2.0)?;
    let codes = |report: &Report| Vec::from_iter(report.findings().iter().map(Finding::code));
    assert!(codes(&check::check(&model, &tile)?).contains(&Code::RetracedPcurve));
    let repaired = repair::repair(&mut model, &tile)?;
    assert!(
        repaired.report().is_valid() && !codes(repaired.report()).contains(&Code::RetracedPcurve)
    );
    assert_close(area(&model, repaired.shape())?, 81.0);
    Ok(())
}
