//! `info`, `dump`, `diff` and `render`.

use std::f64::consts::PI;

use brepwright::brep;
use serde_json::json;

use crate::Desk;

#[test]
fn info_gives_the_facts_and_each_face() {
    let desk = Desk::new();
    let info = desk.info("can.brep");
    assert_eq!((&info["format"], &info["triangles"]), (&json!("v1"), &json!(0)));
    assert_eq!(info["bounds"], json!([-10.0, -10.0, 0.0, 10.0, 10.0, 20.0]));
    assert!((info["volume"].as_f64().unwrap() - 2000.0 * PI).abs() < 1e-8);

    let listing = desk.output("info can.brep --faces");
    let top: Vec<_> = listing
        .lines()
        .find(|line| line.starts_with("Face2"))
        .unwrap()
        .split_whitespace()
        .collect();
    assert_eq!(top, ["Face2", "plane", "314.1592654", "(0,", "0,", "20)"]);

    desk.output("mesh can.brep --format bin4 -o meshed.brep");
    let meshed = desk.info("meshed.brep");
    assert!(meshed["fingerprint"] == info["fingerprint"] && meshed["triangles"].as_u64() > Some(0));
}

#[test]
fn the_null_shape_is_described_and_converted_but_not_edited() {
    let desk = Desk::new();
    let null = std::fs::File::create(desk.0.path().join("null.brep")).unwrap();
    brep::write_null(null, brep::Format::TextV1).unwrap();
    desk.output("convert null.brep copy.brep --format bin2");
    assert!(desk.info("copy.brep")["kind"].is_null());
    for file in ["null.brep", "missing.brep"] {
        let (code, _, message) = desk.run(&format!("remove-face {file} --face 1 -o out.brep"));
        assert_eq!((code, message.matches(file).count()), (2, 1), "{message}");
    }
}

#[test]
fn dump_shows_geometry_and_expands_a_shared_shape_once() {
    let dump = Desk::new().output("dump can.brep");
    assert!(dump.contains("cylinder radius 10") && dump.contains("Face3 reversed"), "{dump}");
    assert_eq!((dump.matches("seam").count(), dump.matches("Edge2").count()), (1, 2));
}

#[test]
fn diff_ignores_the_format_and_names_a_removed_face() {
    let desk = Desk::new();
    desk.output("convert can.brep can.bin --format bin3");
    desk.output("diff can.brep can.bin");
    desk.output("remove-face can.brep --face 3 -o cup.brep");
    let (code, report, _) = desk.run("diff can.brep cup.brep");
    assert!(code == 1 && report.starts_with("Face3 was removed"), "{report}");
    assert_eq!(desk.run("diff can.brep absent.brep").0, 2);
}

#[test]
fn render_writes_a_png_of_the_size_asked_for() {
    let desk = Desk::new();
    desk.output("render can.brep --labels --size 200x150 -o can.png");
    let png = std::fs::read(desk.0.path().join("can.png")).unwrap();
    assert_eq!((&png[1..4], &png[16..24]), (&b"PNG"[..], &[0, 0, 0, 200, 0, 0, 0, 150][..]));
}
