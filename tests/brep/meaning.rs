//! Where OpenCASCADE's loader makes something else of a file than it literally says.

use brepwright::glam::DVec3;

use crate::support::*;

#[test]
fn a_product_that_is_nothing_new_gets_no_number() {
    let (one, ten) = (translation(1), translation(10));
    let locations =
        &[&one, "2 0", "2 1 1 0", "2 1 1 1 -1 0", "2 1 2 0", "2 1 1 1 1 0", &ten, "2 2 2 3 1 0"];
    for (root_location, x) in [(1, 1.0), (2, 2.0), (3, 10.0), (4, 14.0)] {
        let (_, loaded) =
            load(File { locations, shapes: &[VERTEX], root_location, ..File::default() }.text());
        assert_eq!(loaded.shape().unwrap().location().point(DVec3::ZERO), DVec3::X * x);
    }
}

#[test]
fn the_first_factor_acts_first() {
    let locations = &[&translation(1), "1 2 0 0 0 0 2 0 0 0 0 2 0", "2 1 1 2 1 0"];
    let (_, loaded) =
        load(File { locations, shapes: &[VERTEX], root_location: 3, ..File::default() }.text());
    assert_eq!(loaded.shape().unwrap().location().point(DVec3::ZERO), DVec3::X * 2.0);
}

fn edge_with(reps: &str) -> String {
    let file = File {
        locations: &[&translation(1)],
        curves_2d: &["1 0 0 1 0", "1 0 0 0 1"],
        curves: &["1 0 0 0 1 0 0", "1 0 0 0 0 1 0"],
        polygons_3d: &["1 0 0 1 1 1", "1 0 0 2 2 2"],
        surfaces: &[PLANE, PLANE],
        shapes: &[&format!("Ed 1e-7 1 1 0 {reps} 0 0101000 *")],
        ..File::default()
    };
    rewritten(file.text())
}

#[test]
fn a_later_representation_supersedes_an_earlier_one() {
    let many = "2 1 1 0 0 1  ".repeat(40);
    for (stored, meant) in [
        ("1 1 0 0 1  2 1 1 0 0 1  1 2 1 3 4", "1 2 1 3 4  2 1 1 0 0 1"),
        ("2 1 1 0 0 1  1 1 0 0 1  3 1 2 C1 1 0 5 6", "1 1 0 0 1  3 1 2 C1 1 0 5 6"),
        ("3 1 2 C0 1 0 0 1  4 G2 1 0 1 0", "3 1 2 G2 1 0 0 1"),
        ("4 C0 1 0 2 0  1 1 0 0 1  4 CN 2 0 1 0", "4 CN 1 0 2 0  1 1 0 0 1"),
        ("5 1 1  5 2 0", "5 2 1"),
        (&many, "2 1 1 0 0 1"),
    ] {
        assert_eq!(edge_with(stored), edge_with(meant), "{stored}");
    }
    assert!(edge_with("2 1 1 0 0 1  2 2 1 1 0 1").contains("2 1 1 0 0 1\n2 2 1 1 0 1\n"));
}
