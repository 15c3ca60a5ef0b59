//! What is stored where, and what becomes of earlier meshes.

use std::f64::consts::TAU;

use brepwright::geom::{Curve, Frame, Transform, Triangulation};
use brepwright::glam::{DVec3, Vec3, dvec3};
use brepwright::topo::{Edge, EdgeRep, Face, Location, Model, Shape};
use brepwright::{make, mesh};

use crate::inspect::{deviation, meshed, triangles};

fn polygon_count(model: &Model, shape: &Shape) -> usize {
    let edges = model.subshapes::<Edge>(shape).unwrap();
    let count = |rep: &EdgeRep| match rep {
        EdgeRep::PolygonOnTriangulation { .. } | EdgeRep::Polygon3d { .. } => 1,
        EdgeRep::SeamPolygons { .. } => 2,
        _ => 0,
    };
    edges.iter().flat_map(|edge| model.edge_reps(edge).unwrap()).map(count).sum()
}

#[test]
fn each_use_of_an_edge_has_a_polygon_along_its_own_pcurve() {
    let mut model = Model::new();
    let solids = [make::cone(&mut model, 3.0, 0.0, 4.0), make::torus(&mut model, 3.0, 1.0)];
    let both = make::compound(&mut model, solids.map(Result::unwrap)).unwrap();
    _ = meshed(&mut model, &both, 0.05);
    for face in model.explore::<Face>(&both).unwrap() {
        let mesh = model.triangulation(&face).unwrap().unwrap().stored_geometry();
        for edge in model.explore::<Edge>(&face).unwrap() {
            let path =
                model.get(model.polygon_on_triangulation(&edge, &face).unwrap().unwrap()).unwrap();
            let pcurve = model.pcurve(&edge, &face).unwrap().unwrap();
            for (&node, &t) in path.nodes().iter().zip(path.parameters().unwrap()) {
                assert!(mesh.uv().unwrap()[node as usize].abs_diff_eq(pcurve.point(t), 1e-9));
            }
        }
    }
}

#[test]
fn meshing_again_leaves_no_trace_of_the_first_mesh() {
    let mut model = Model::new();
    let [twice, once] = [(); 2].map(|()| make::cylinder(&mut model, 3.0, 4.0).unwrap());
    for (can, deflection) in [(&twice, 0.001), (&twice, 0.05), (&once, 0.05)] {
        _ = meshed(&mut model, can, deflection);
    }
    assert_eq!(triangles(&model, &twice), triangles(&model, &once));
    assert_eq!(polygon_count(&model, &twice), 6);

    let lid = model.face(&twice, 2).unwrap();
    _ = meshed(&mut model, &lid, 0.01);
    assert_eq!(polygon_count(&model, &lid), 1);
}

#[test]
fn a_part_is_meshed_once_and_finely_enough_for_its_largest_placement() {
    let mut model = Model::new();
    let ball = make::sphere(&mut model, 1.0).unwrap();
    let placements = [Transform::translation(DVec3::X), Transform::scaling(DVec3::Y, 10.0)];
    let balls = placements.map(|placement| ball.moved(&Location::new(placement.unwrap())));
    let both = make::compound(&mut model, balls).unwrap();
    let report = meshed(&mut model, &both, 0.1);
    assert_eq!(model.geometry_count::<Triangulation>(), 1);
    assert_eq!(2 * report.triangle_count(), triangles(&model, &both).len());
    assert!((0.05..=0.1).contains(&deviation(&model, &both)));
}

#[test]
fn the_default_deflection_is_a_thousandth_of_the_diagonal() {
    let mut model = Model::new();
    let can = make::cylinder(&mut model, 100.0, 100.0).unwrap();
    assert!((mesh::tessellate(&mut model, &can).unwrap().deflection() - 0.3).abs() < 1e-6);
}

#[test]
fn a_free_edge_gets_a_polygon_in_space() {
    let mut model = Model::new();
    let ellipse = Curve::ellipse(Frame::XYZ, 10.0, 1.0).unwrap();
    let edge = make::edge(&mut model, ellipse.clone(), (0.0, TAU)).unwrap();
    _ = meshed(&mut model, &edge, 0.01);
    let polygon = model.polygon_3d(&edge).unwrap().unwrap().stored_geometry();
    assert!((20..60).contains(&polygon.nodes().len()));
    assert_eq!(polygon.nodes().first(), polygon.nodes().last());
    for chord in polygon.nodes().windows(2) {
        let middle = chord[0].midpoint(chord[1]);
        assert!(ellipse.closest(middle, 0.0..TAU).distance() <= polygon.deflection());
    }
    assert_eq!(polygon.deflection(), 0.01);
}

#[test]
fn normals_are_those_of_the_surface_even_at_a_pole() {
    let mut model = Model::new();
    let ball = make::sphere(&mut model, 2.0).unwrap();
    let face = model.face(&ball, 1).unwrap();
    mesh::tessellate(&mut model, &ball).unwrap();
    assert!(model.triangulation(&face).unwrap().unwrap().stored_geometry().normals().is_none());

    mesh::tessellate_with(&mut model, &ball, &mesh::TessellateOptions::default().normals(true))
        .unwrap();
    let mesh = model.triangulation(&face).unwrap().unwrap().stored_geometry();
    for (node, &normal) in mesh.nodes().iter().zip(mesh.normals().unwrap()) {
        assert!(Vec3::from(normal).abs_diff_eq(node.as_vec3() / 2.0, 1e-6), "{node}");
    }
}

#[test]
fn a_mesh_only_face_keeps_its_mesh() {
    let mut model = Model::new();
    let corners = [DVec3::ZERO, DVec3::X, dvec3(0.0, 1.0, 1.0)];
    let triangle = Triangulation::new(corners.to_vec(), None, vec![[0, 1, 2]], None, 0.0).unwrap();
    let face = mesh::face_from_triangulation(&mut model, triangle).unwrap();
    assert_eq!(meshed(&mut model, &face, 0.1).triangle_count(), 0);
    assert_eq!(triangles(&model, &face), [corners]);
}
