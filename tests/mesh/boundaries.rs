//! Boundaries that coarse polylines get wrong, or that are a little wrong themselves.

use std::collections::HashSet;
use std::f64::consts::{PI, TAU};

use brepwright::glam::{DVec2, dvec2};
use brepwright::topo::{Edge, Face, Model, Orientation};

use crate::inspect::{area, meshed, triangles};
use crate::sketch::{Stroke, arc, disc, face, hole, line, plane, polygon};

/// The sides that only one triangle has are exactly the segments of the boundary edges, running as the wires do.
pub fn assert_bounded_by_its_edges(model: &Model, face: &Face) {
    let mesh = model.triangulation(face).unwrap().unwrap().stored_geometry();
    let sides: HashSet<_> =
        mesh.triangles().iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]).collect();
    assert_eq!(sides.len(), 3 * mesh.triangles().len());
    let rim: HashSet<_> =
        sides.iter().copied().filter(|&[a, b]| !sides.contains(&[b, a])).collect();
    let mut segments = HashSet::new();
    for edge in model.explore::<Edge>(face).unwrap() {
        let path =
            model.get(model.polygon_on_triangulation(&edge, face).unwrap().unwrap()).unwrap();
        for pair in path.nodes().windows(2) {
            match edge.orientation() {
                Orientation::Forward => assert!(segments.insert([pair[0], pair[1]])),
                Orientation::Reversed => assert!(segments.insert([pair[1], pair[0]])),
                _ => assert!(
                    sides.contains(&[pair[0], pair[1]]) && sides.contains(&[pair[1], pair[0]])
                ),
            }
        }
    }
    assert_eq!(rim, segments);
}

fn meshed_area(wires: Vec<Vec<Stroke>>, deflection: f64) -> f64 {
    let mut model = Model::new();
    let face = face(&mut model, plane(), wires);
    _ = meshed(&mut model, &face, deflection);
    assert_bounded_by_its_edges(&model, &face);
    area(&triangles(&model, &face))
}

const SQUARE: [(f64, f64); 4] = [(0.0, 0.0), (10.0, 0.0), (10.0, 10.0), (0.0, 10.0)];

#[test]
fn convex_polygons_of_any_size() {
    for count in 3..20 {
        let corner = |at| DVec2::from_angle(TAU * f64::from(at) / f64::from(count)).into();
        let exact = f64::from(count) / 2.0 * DVec2::from_angle(TAU / f64::from(count)).y;
        let corners: Vec<_> = (0..count).map(corner).collect();
        assert!((meshed_area(vec![polygon(&corners)], 1.0) - exact).abs() < 1e-12);
    }
}

#[test]
fn holes_and_notches_stay_empty_in_any_order() {
    let notched = [(0.0, 0.0), (5.0, 0.0), (10.0, 0.0), (10.0, 10.0), (5.0, 5.0), (0.0, 10.0)];
    let mut outer = polygon(&notched);
    outer.swap(1, 4);
    let window = polygon(&[(1.0, 1.0), (1.0, 2.0), (3.0, 2.0), (3.0, 1.0)]);
    assert_eq!(meshed_area(vec![window, outer], 1.0), 73.0);
}

#[test]
fn a_thin_ring_gets_edges_fine_enough_not_to_cross() {
    let inner = vec![arc((0.0, 0.0), 9.99, TAU + 0.2, 0.2)];
    let mut model = Model::new();
    let ring = face(&mut model, plane(), vec![disc((0.0, 0.0), 10.0), inner]);
    _ = meshed(&mut model, &ring, 5.0);
    assert_bounded_by_its_edges(&model, &ring);
    // Where polylines cross, some triangle between them is upside down.
    assert!(triangles(&model, &ring).iter().all(|&[a, b, c]| (b - a).cross(c - a).z > 0.0));
}

#[test]
fn a_hole_between_an_arc_and_its_chord_stays_a_hole() {
    let centre = 9.9 * DVec2::from_angle(PI / 13.0);
    assert!(meshed_area(vec![disc((0.0, 0.0), 10.0), hole(centre.into(), 0.02)], 5.0) > 300.0);
}

#[test]
fn two_edges_between_the_same_vertices_do_not_collapse() {
    let end = 10.0 * DVec2::from_angle(0.1);
    let lens = vec![arc((0.0, 0.0), 10.0, -0.1, 0.1), line(end.into(), (end.x, -end.y))];
    assert!((meshed_area(vec![lens], 5.0) - end.y * (10.0 - end.x)).abs() < 1e-9);
}

#[test]
fn a_cusp_between_tangent_arcs_needs_no_tiny_segments() {
    let mut model = Model::new();
    let tips = [(10.0, 0.45), (9.0, 0.1)]
        .map(|(radius, angle)| (dvec2(-radius, 0.0) + radius * DVec2::from_angle(angle)).into());
    let horn = vec![
        arc((-10.0, 0.0), 10.0, 0.0, 0.45),
        line(tips[0], (-1.0, 2.0)),
        line((-1.0, 2.0), tips[1]),
        arc((-9.0, 0.0), 9.0, 0.1, 0.0),
    ];
    let face = face(&mut model, plane(), vec![horn]);
    assert!(meshed(&mut model, &face, 1.0).triangle_count() < 10);
    assert_bounded_by_its_edges(&model, &face);
}

#[test]
fn a_face_between_two_coincident_edges_has_no_triangles() {
    let mut model = Model::new();
    let there_and_back = vec![arc((0.0, 0.0), 1.0, 0.0, 2.0), arc((0.0, 0.0), 1.0, 2.0, 0.0)];
    let face = face(&mut model, plane(), vec![there_and_back]);
    assert_eq!(meshed(&mut model, &face, 0.01).triangle_count(), 0);
}

#[test]
fn a_hole_may_touch_the_outer_wire() {
    let touching = polygon(&[(0.0, 5.0), (2.0, 6.0), (2.0, 4.0)]);
    assert_eq!(meshed_area(vec![polygon(&SQUARE), touching], 1.0), 98.0);
}

#[test]
fn pcurves_may_overshoot_or_fall_short_of_their_vertex() {
    let mut outer = polygon(&SQUARE);
    outer[0] = line((0.0005, 0.0), (10.0005, 0.0));
    assert_eq!(meshed_area(vec![outer], 1.0).round(), 100.0);
}

#[test]
fn a_curl_far_below_the_deflection_is_meshed_over() {
    let curled = [(0.0, 0.0), (10.002, 0.0), (10.0, -0.002), (10.0, 10.0), (0.0, 10.0)];
    assert_eq!(meshed_area(vec![polygon(&curled)], 0.1).round(), 100.0);
}

#[test]
fn internal_edges_and_vertices_become_part_of_the_mesh() {
    let mut model = Model::new();
    let inner = |stroke| Stroke { orientation: Orientation::Internal, ..stroke };
    let scratches =
        vec![inner(line((0.0, 0.0), (3.0, 1.0))), inner(arc((6.0, 6.0), 2.0, 0.0, TAU))];
    let face = face(&mut model, plane(), vec![polygon(&SQUARE), scratches]);
    let mut builder = model.builder();
    let spot = dvec2(1.0, 8.0);
    let vertex = builder.make_vertex(spot.extend(0.0), 1e-7).unwrap();
    builder.set_uv(&vertex, &face, spot, 1e-7).unwrap();
    builder.add(&face, &vertex.oriented(Orientation::Internal)).unwrap();

    _ = meshed(&mut model, &face, 0.1);
    assert_bounded_by_its_edges(&model, &face);
    let triangles = triangles(&model, &face);
    assert!((area(&triangles) - 100.0).abs() < 1e-9);
    assert!(triangles.as_flattened().contains(&spot.extend(0.0)));
}
