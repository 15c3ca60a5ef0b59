//! Which inputs and outputs the commands take.

use std::fs;

use crate::Desk;
use crate::common::freecad::document;

#[test]
fn an_extension_of_another_format_is_refused_with_the_way_out() {
    let desk = Desk::new();
    for (line, way_out) in [
        ("convert can.brep y.stl", "`brepwright mesh`"),
        ("convert can.brep y.FCStd", "export it from FreeCAD"),
        ("convert can.brep y.brep.gz", "pipe"),
        ("make sphere --radius 1 -o y.IGES", "export it from FreeCAD"),
        ("cap can.brep -o y.png", "`brepwright render`"),
        ("sew can.brep -o y.obj", "`brepwright mesh`"),
        ("extract can.brep Face1 -o y.glb", "`brepwright mesh`"),
        ("remove-face can.brep --face 1 -o y.ply", "`brepwright mesh`"),
        ("damage can.brep --defect moved-vertex -o y.igs", "export it from FreeCAD"),
        ("shrink can.brep -o y.stl -- absent", "`brepwright mesh`"),
        ("render can.brep -o y.jpg", "writes .png"),
        ("render can.brep -o y.brep", "`brepwright convert`"),
        ("mesh can.brep -o y.png", "use .brep, .stl, .obj or .glb"),
        ("mesh can.brep --to stl -o y.obj", "its own extension"),
        ("mesh can.brep --format v2 -o y.stl", "leave it out"),
    ] {
        let (code, _, message) = desk.run(line);
        assert!(
            code == 2 && message.contains("y.") && message.contains(way_out),
            "{line}: {message}"
        );
    }
    assert_eq!(fs::read_dir(&desk.0).unwrap().count(), 1);
}

#[test]
fn an_extension_that_promises_nothing_is_taken() {
    let desk = Desk::new();
    for line in [
        "convert can.brep y.v1",
        "render can.brep --size 8 -o y",
        "mesh can.brep --to stl -o y.tmp",
    ] {
        desk.output(line);
    }
    assert_eq!(fs::read_dir(&desk.0).unwrap().count(), 4);
}

/// With `ball.brep`, and `both.FCStd` of the objects `Can` and `Ball`.
fn desk_with_document() -> Desk {
    let desk = Desk::new();
    desk.output("make sphere --radius 1 -o ball.brep");
    let [can, ball] =
        ["can.brep", "ball.brep"].map(|file| fs::read(desk.0.path().join(file)).unwrap());
    let both = document(&[("Can", "", &can), ("Ball", "", &ball)]);
    fs::write(desk.0.path().join("both.FCStd"), both).unwrap();
    desk
}

#[test]
fn only_a_document_has_objects() {
    let desk = desk_with_document();
    desk.output("check both.FCStd --object Ball");
    for line in [
        "info can.brep --object Ball",
        "check can.brep --object Ball",
        "diff ball.brep can.brep --object Ball",
        "diff can.brep both.FCStd --first-object Ball --second-object Ball",
    ] {
        let (code, _, message) = desk.run(line);
        assert!(code == 2 && message.contains("can.brep: there is no object `Ball`"), "{message}");
    }
}

#[test]
fn diff_takes_an_object_for_either_file_or_for_both() {
    let desk = desk_with_document();
    for (files, status) in [
        ("both.FCStd both.FCStd --object Can", 0),
        ("both.FCStd can.brep --object Can", 0),
        ("can.brep both.FCStd --object Ball", 1),
        ("ball.brep both.FCStd --second-object Ball", 0),
        ("both.FCStd both.FCStd --first-object Can --second-object Ball", 1),
        ("both.FCStd both.FCStd --first-object Can", 2),
    ] {
        assert_eq!(desk.run(&format!("diff {files}")).0, status, "{files}");
    }
}

#[test]
fn standard_input_is_read_only_once() {
    let desk = Desk::new();
    for line in ["diff - -", "check - can.brep -"] {
        let (code, _, message) = desk.run(line);
        assert!(code == 2 && message.contains("only one of the files"), "{message}");
    }
}
