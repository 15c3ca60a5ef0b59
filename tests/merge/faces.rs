//! `merge_faces`.

use std::f64::consts::PI;

use brepwright::edit::{self, MergeOptions};
use brepwright::geom::Transform;
use brepwright::glam::{DVec3, dvec3};
use brepwright::topo::{Face, Fate, Kind, Location, Model, Shape, Solid};
use brepwright::{make, mesh};

use crate::{Outcome, assert_is, count, problem, shift};

/// A unit cube whose sides are grids of triangles, with each node moved by `noise` of its number.
fn faceted_cube(model: &mut Model, rows: usize, noise: impl Fn(usize) -> DVec3) -> Outcome<Shape> {
    let (mut nodes, mut triangles) = (Vec::<[usize; 3]>::new(), Vec::new());
    for (axis, level) in (0..3).flat_map(|axis| [(axis, 0), (axis, rows)]) {
        for (row, column) in (0..rows * rows).map(|cell| (cell / rows, cell % rows)) {
            let mut corners = [(0, 0), (1, 0), (1, 1), (0, 1)].map(|(u, v)| {
                let mut node = [level, row + u, column + v];
                node.rotate_right(axis);
                nodes.iter().position(|own| *own == node).unwrap_or_else(|| {
                    nodes.push(node);
                    nodes.len() - 1
                })
            });
            if level == 0 {
                corners.reverse();
            }
            triangles.extend([[0, 1, 2], [0, 2, 3]].map(|own| own.map(|at| corners[at])));
        }
    }
    let point = |(index, node): (usize, &[usize; 3])| {
        DVec3::from(node.map(|own| own as f64 / rows as f64)) + noise(index)
    };
    Ok(make::polyhedron(model, &Vec::from_iter(nodes.iter().enumerate().map(point)), &triangles)?
        .into())
}

#[test]
fn split_faces_and_edges_become_whole() -> Outcome {
    for (name, counts, volume) in [
        ("split-coplanar-faces.brep", [6, 12, 8], 12000.0),
        ("split-cylinder-wall.brep", [3, 3, 2], 1440.0 * PI),
        ("split-edges.brep", [7, 15, 10], 12000.0 - 160.0 * PI),
    ] {
        let model = &mut Model::new();
        let shape = problem(model, name)?;
        mesh::tessellate(model, &shape)?;
        let merged = edit::merge_faces(model, &shape)?;
        assert_is(model, merged.shape(), counts, volume);
        assert!(merged.left_apart().is_empty());
        let again = edit::merge_faces(model, merged.shape())?;
        assert_eq!(again.shape(), merged.shape());
    }
    Ok(())
}

#[test]
fn triangles_become_six_faces_to_which_the_history_leads() -> Outcome {
    let model = &mut Model::new();
    let cube = faceted_cube(model, 3, |_| DVec3::ZERO)?;
    let merged = edit::merge_faces(model, &cube)?;
    assert_is(model, merged.shape(), [6, 12, 8], 1.0);
    let faces = model.subshapes::<Face>(merged.shape())?;
    for triangle in model.subshapes::<Face>(&cube)? {
        assert!(faces.contains(&merged.history().follow_one(&triangle)?));
    }
    let gone = merged
        .history()
        .iter()
        .filter(|(old, fate)| old.kind() == Kind::Vertex && *fate == Fate::Deleted);
    assert_eq!(gone.count(), 56 - 8);
    Ok(())
}

#[test]
fn the_tolerance_decides_what_is_flat() -> Outcome {
    let model = &mut Model::new();
    let cube = faceted_cube(model, 2, |index| DVec3::splat(if index == 2 { 1e-4 } else { 0.0 }))?;
    let strict = edit::merge_faces(model, &cube)?;
    assert!(count(model, strict.shape(), Kind::Face) > 6);
    let loose = edit::merge_faces_with(model, &cube, &MergeOptions::default().tolerance(1e-3))?;
    assert_eq!(count(model, loose.shape(), Kind::Face), 6);
    assert!(brepwright::check::is_valid(model, loose.shape())?);
    assert!(
        edit::merge_faces_with(model, &cube, &MergeOptions::default().tolerance(-1.0)).is_err()
    );
    Ok(())
}

#[test]
fn halves_of_round_solids_close_up_with_a_seam() -> Outcome {
    let model = &mut Model::new();
    let solids: [(Shape, _, _); 4] = [
        (make::cylinder(model, 1.0, 2.0)?.into(), [3, 3, 2], 2.0 * PI),
        (make::cone(model, 1.0, 0.0, 3.0)?.into(), [2, 3, 2], PI),
        (make::sphere(model, 1.0)?.into(), [1, 3, 2], 4.0 * PI / 3.0),
        (make::torus(model, 3.0, 1.0)?.into(), [1, 2, 1], 6.0 * PI * PI),
    ];
    let profiles = [
        make::polygon(model, &[DVec3::ZERO, DVec3::X, dvec3(1.0, 0.0, 2.0), DVec3::Z * 2.0])?,
        make::polygon(model, &[DVec3::ZERO, DVec3::X, DVec3::Z * 3.0])?,
    ];
    for (profile, (_, counts, volume)) in profiles.iter().zip(&solids) {
        let mut skin = Vec::new();
        for turn in [0.0, PI] {
            let face = make::planar_face(model, profile)?;
            let half = make::revolve(model, &face, DVec3::ZERO, DVec3::Z, PI)?;
            let half =
                edit::transform(model, &half, &Transform::rotation(DVec3::ZERO, DVec3::Z, turn)?)?;
            let mut faces = model.subshapes::<Face>(half.shape())?;
            faces.retain(|face| {
                brepwright::measure::bounds(model, face)
                    .is_ok_and(|own| own.is_some_and(|own| own.size().y > 0.5))
            });
            skin.extend(faces);
        }
        let skin = make::compound(model, skin)?;
        let sewn = edit::sew(model, &skin)?;
        let merged = edit::merge_faces(model, sewn.shape())?;
        assert_is(model, merged.shape(), *counts, *volume);
    }
    for (whole, ..) in &solids {
        assert_eq!(edit::merge_faces(model, whole)?.shape(), whole);
    }
    Ok(())
}

#[test]
fn instances_stay_shared_however_they_are_placed() -> Outcome {
    let model = &mut Model::new();
    let cube = faceted_cube(model, 1, |_| DVec3::ZERO)?;
    let turned = Location::new(Transform::rotation(DVec3::X * 5.0, DVec3::ONE, 1.0)?);
    let all =
        make::compound(model, [cube.moved(&shift(DVec3::Y * 9.0)), cube.moved(&turned), cube])?;
    let merged = edit::merge_faces(model, &all)?;
    assert_is(model, merged.shape(), [18, 36, 24], 3.0);
    let solids = model.subshapes::<Solid>(merged.shape())?;
    assert!(solids.iter().all(|solid| solid.is_partner(&solids[0])));
    assert_eq!(
        merged.history().follow_one(&model.face(&all, 13)?)?,
        model.face(merged.shape(), 7)?
    );
    Ok(())
}

#[test]
fn loose_faces_merge_and_those_of_different_solids_do_not() -> Outcome {
    let model = &mut Model::new();
    let cube = faceted_cube(model, 1, |_| DVec3::ZERO)?;
    let loose = model.subshapes::<Face>(&cube)?;
    let loose = make::compound(model, loose)?;
    let merged = edit::merge_faces(model, &loose)?;
    assert_eq!(model.stored_children(merged.shape())?.len(), 6);

    let boxes = problem(model, "touching-boxes.brep")?;
    let glued = edit::glue(model, &boxes)?;
    assert_eq!(edit::merge_faces(model, glued.shape())?.shape(), glued.shape());
    Ok(())
}

#[test]
fn a_wire_loses_the_vertices_within_its_lines() -> Outcome {
    let model = &mut Model::new();
    let wire =
        make::polygon(model, &[DVec3::X, DVec3::X * 2.0, DVec3::Y * 2.0, DVec3::Y, DVec3::ZERO])?;
    let merged = edit::merge_faces(model, &wire)?;
    assert_is(model, merged.shape(), [0, 3, 3], 0.0);
    Ok(())
}

#[test]
fn the_pieces_of_a_b_spline_are_put_together() -> Outcome {
    merge_spline_pieces(|start| (start, start + 1.0))
}

#[test]
fn pieces_of_a_b_spline_that_have_parameters_of_their_own_are_put_together() -> Outcome {
    merge_spline_pieces(|start| (0.0, 1.0 + 2.0 * start))
}

/// `domain` gives the parameters of the piece that starts at a value of x or y.
fn merge_spline_pieces(domain: fn(f64) -> (f64, f64)) -> Outcome {
    use brepwright::geom::{Knots, Surface};
    let model = &mut Model::new();
    // The pieces of z = x² + xy + y²/2 over unit squares. A pole's height is the blossom of that.
    let mut pieces = Vec::new();
    for [u, v] in [[0.0, 0.0], [1.0, 0.0], [0.0, 1.0], [1.0, 1.0]] {
        let knots = |start: f64| Knots::new(2, &[(domain(start).0, 3), (domain(start).1, 3)]);
        let arguments = |at: f64| [[at, at], [at, at + 1.0], [at + 1.0, at + 1.0]];
        let poles = arguments(u).map(|[a, b]| {
            arguments(v).map(|[c, d]| {
                let (x, y) = (f64::midpoint(a, b), f64::midpoint(c, d));
                dvec3(x, y, a * b + x * y + c * d / 2.0)
            })
        });
        let surface = Surface::bspline(knots(u)?, knots(v)?, poles.concat(), None)?;
        pieces.push(make::face(model, surface, domain(u), domain(v))?);
    }
    let pieces = make::compound(model, pieces)?;
    let sewn = edit::sew(model, &pieces)?;
    let merged = edit::merge_faces(model, sewn.shape())?;
    assert_is(model, merged.shape(), [1, 4, 4], 0.0);
    let area = |shape| brepwright::measure::area(model, shape);
    assert!((area(merged.shape())? - area(sewn.shape())?).abs() < 1e-6);
    Ok(())
}
