//! Free boundaries, the Euler characteristic and genus.

use brepwright::geom::{Frame, Surface};
use brepwright::glam::DVec3;
use brepwright::topo::{Face, Model, Shape};
use brepwright::{make, measure};

use crate::shapes::*;
use crate::surfaces::spline_sphere;

/// How many edges each rim has, once it is seen to run head to tail and close.
fn rims(model: &Model, shape: &Shape) -> Vec<usize> {
    let mut sizes = Vec::new();
    for rim in measure::free_boundaries(model, shape).unwrap() {
        assert!(rim.is_closed());
        for (edge, next) in rim.edges().iter().zip(rim.edges().iter().cycle().skip(1)) {
            let ([_, end], [start, _]) = (model.ends(edge).unwrap(), model.ends(next).unwrap());
            assert!(end.unwrap().is_same(&start.unwrap()));
        }
        sizes.push(rim.edges().len());
    }
    sizes.sort_unstable();
    sizes
}

fn invariants(model: &Model, shape: &Shape) -> (i64, Option<usize>) {
    (measure::euler_characteristic(model, shape).unwrap(), measure::genus(model, shape).unwrap())
}

#[test]
fn seams_and_poles_are_not_free() {
    let mut model = Model::new();
    let solids = [
        (make::cuboid(&mut model, DVec3::ONE), 0),
        (make::cylinder(&mut model, 1.0, 1.0), 0),
        (make::cone(&mut model, 1.0, 0.0, 1.0), 0),
        (make::sphere(&mut model, 1.0), 0),
        (make::torus(&mut model, 2.0, 1.0), 1),
    ];
    for (solid, genus) in solids {
        let solid = solid.unwrap();
        assert_eq!(rims(&model, &solid), [0; 0]);
        assert_eq!(invariants(&model, &solid), (2 - 2 * genus as i64, Some(genus)));
    }
}

#[test]
fn a_tube_and_a_washer_have_two_rims() {
    let mut model = Model::new();
    let can = make::cylinder(&mut model, 1.0, 1.0).unwrap();
    let (outer, hole) = (circle(&mut model, 2.0), circle(&mut model, 1.0));
    for face in [
        model.face(&can, 1).unwrap(),
        make::planar_face_with_holes(&mut model, &outer, [hole]).unwrap(),
    ] {
        assert_eq!(rims(&model, &face), [1, 1]);
        assert_eq!(invariants(&model, &face), (0, Some(0)));
    }
}

#[test]
fn rims_that_touch_come_apart() {
    let mut model = Model::new();
    let cases: [(&[&str], &[usize], i64); 3] = [
        (&["####", "#.##", "##.#", "####"], &[4, 4, 16], -1),
        (&["#.", ".#"], &[4, 4], 1),
        (&["#####", "#..##", "#.#.#", "##..#", "#####"], &[8, 8, 20], -1),
    ];
    for (rows, sizes, characteristic) in cases {
        let sheet = tiles(&mut model, rows);
        assert_eq!(rims(&model, &sheet), sizes, "{rows:?}");
        assert_eq!(invariants(&model, &sheet), (characteristic, Some(0)), "{rows:?}");
    }
}

#[test]
fn a_flipped_face_leaves_the_rim_whole_but_no_genus() {
    let mut model = Model::new();
    let strip = tiles(&mut model, &["###"]);
    let mut faces: Vec<Face> = model.subshapes(&strip).unwrap();
    faces[1] = faces[1].reversed();
    let strip = make::compound(&mut model, faces).unwrap();
    assert_eq!(rims(&model, &strip), [8]);
    assert_eq!(invariants(&model, &strip), (1, None));
}

#[test]
fn faces_without_edges() {
    let mut model = Model::new();
    let surfaces = [
        (spline_sphere(), (2, Some(0))),
        (Surface::torus(Frame::XYZ, 2.0, 1.0).unwrap(), (0, Some(1))),
        (Surface::cylinder(Frame::XYZ, 2.0).unwrap(), (0, Some(0))),
        (Surface::plane(Frame::XYZ), (1, Some(0))),
    ];
    for (surface, expected) in surfaces {
        let face = whole(&mut model, surface);
        assert_eq!(invariants(&model, &face), expected);
    }
    let corner = meshed_tetrahedron(&mut model);
    assert_eq!(invariants(&model, &corner), (2, Some(0)));
}
