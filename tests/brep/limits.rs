//! Small files that ask for much.

use brepwright::brep::{self, Limits, Problem, ReadOptions};
use brepwright::topo::Model;

use crate::support::*;

/// Compounds that each hold the one before at every one of `uses` locations.
fn nested(levels: usize, uses: &[usize]) -> String {
    let holder = |child| {
        let references: String =
            uses.iter().map(|location| format!("+{child} {location} ")).collect();
        format!("Co 0100000 {references}*")
    };
    let shapes: Vec<_> =
        [VERTEX.into()].into_iter().chain((2..=levels + 1).rev().map(holder)).collect();
    File {
        locations: &[&translation(1), &translation(2)],
        shapes: &strs(&shapes),
        ..File::default()
    }
    .text()
}

fn with_products(products: &[&str]) -> String {
    let datums = [translation(1), translation(2)];
    File { locations: &[&strs(&datums), products].concat(), shapes: &[VERTEX], ..File::default() }
        .text()
}

fn with_trims(depth: usize) -> String {
    File {
        curves: &[&("8 0 1\n".repeat(depth) + "1 0 0 0 1 0 0")],
        shapes: &[VERTEX],
        ..File::default()
    }
    .text()
}

#[track_caller]
fn exceeded(text: &str, limits: Limits) -> &'static str {
    match refusal_with(text, &ReadOptions::default().limits(limits)).problem() {
        Problem::LimitExceeded { limit, .. } => limit,
        other => panic!("{other}"),
    }
}

fn loads(text: &str, limits: Limits) -> bool {
    brep::read_bytes_with(
        &mut Model::new(),
        text.as_bytes(),
        &ReadOptions::default().limits(limits),
    )
    .is_ok()
}

#[test]
fn hostile_files_are_refused_by_default() {
    let limits = Limits::default;
    assert_eq!(exceeded(&nested(200_000, &[0]), limits()), "shape_depth");
    assert_eq!(exceeded(&nested(60, &[1, 2]), limits()), "placed_subshapes");
    assert_eq!(exceeded(&nested(3, &[1; 1000]), limits()), "placed_subshapes");
    assert_eq!(
        exceeded(&with_products(&["2 1 1 2 1 0", "2 3 6000 0"]), limits()),
        "location_length"
    );
    assert!(matches!(
        refusal(with_products(&["2 1 1 2 1 0", "2 3 2000000000 0"])).problem(),
        Problem::LocationTooLarge { .. }
    ));
    assert!(matches!(refusal(with_trims(200_000)).problem(), Problem::Geometry(_)));

    let long_products = [vec!["2 1 1 2 1 0"], vec!["2 3 4000 0"; 200]].concat();
    assert_eq!(exceeded(&with_products(&long_products), limits()), "location_length");
}

#[test]
fn large_real_structures_load_by_default() {
    assert!(loads(&nested(1000, &[1]), Limits::default()));
    assert!(loads(&nested(1, &vec![0; 1_000_000]), Limits::default()));
    assert!(loads(&with_products(&["2 1 2000000000 0"]), Limits::default()));
}

#[test]
fn each_limit_is_exact() {
    let limits = Limits::default;
    type UpTo<'a> = &'a dyn Fn(u64) -> Limits;
    let cases: [(String, UpTo, u64, &str); 4] = [
        (nested(4, &[0]), &|most| limits().shape_depth(most), 5, "shape_depth"),
        (nested(2, &[1, 2]), &|most| limits().placed_subshapes(most), 7, "placed_subshapes"),
        (nested(4, &[1]), &|most| limits().location_length(most), 4, "location_length"),
        (with_trims(3), &|most| limits().geometry_depth(most as usize), 3, "geometry_depth"),
    ];
    for (text, up_to, needed, name) in cases {
        assert!(loads(&text, up_to(needed)), "{name}");
        assert_eq!(exceeded(&text, up_to(needed - 1)), name);
    }
}

#[test]
fn depth_costs_no_stack() {
    let mut model = Model::new();
    let options = ReadOptions::default().limits(Limits::default().shape_depth(u64::MAX));
    let loaded =
        brep::read_bytes_with(&mut model, nested(200_000, &[0]).as_bytes(), &options).unwrap();
    let text = String::from_utf8(brep::to_bytes(&model, loaded.shape().unwrap()).unwrap()).unwrap();
    assert!(text.contains("TShapes 200001\n"));
}
