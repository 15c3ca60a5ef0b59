//! STEP on the command line.

use std::fs;

use tempfile::TempDir;

use crate::assemblies::rack;
use crate::common::command::{command, run};
use crate::support::*;

/// Holds the rack under a name that does not say what it is.
fn folder() -> TempDir {
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join("rack.dat"), rack()).unwrap();
    folder
}

#[track_caller]
fn json(folder: &TempDir, line: &str) -> serde_json::Value {
    let (code, out, err) = run(folder, &format!("{line} --json"));
    assert_eq!((code, err.as_str()), (0, ""));
    serde_json::from_str(&out).unwrap()
}

#[test]
fn every_command_takes_step_by_its_content() {
    let folder = folder();
    for line in [
        "convert rack.dat rack.brep",
        "diff rack.dat rack.brep",
        "check rack.dat",
        "dump rack.dat",
        "mesh rack.dat -o rack.glb",
        "mesh rack.dat -o meshed.brep --normals",
        "render rack.dat --size 64x64 -o rack.png",
        "remove-face rack.dat --object Can --face 3 -o cup.STP",
        "cap cup.STP -o can.step",
    ] {
        let (code, _, err) = run(&folder, line);
        assert_eq!(code, 0, "{line}: {err}");
    }
    let can = read(fs::read(folder.path().join("can.step")).unwrap());
    assert_close(can.volume(), CAN_VOLUME);
    assert_eq!(can.loaded.products()[0].name(), "Can");
    assert_eq!(json(&folder, "info rack.dat")["format"], "step");
    assert_eq!(
        json(&folder, "info rack.dat --objects")["objects"][1],
        serde_json::json!({"name": "Rack", "id": "id30", "entity": 30})
    );
}

#[test]
fn a_pipe_keeps_the_names() {
    let output = command(".", "convert - - --format step").write_stdin(rack()).output().unwrap();
    let back = read(output.stdout);
    assert_eq!(
        Vec::from_iter(back.loaded.products().iter().map(|own| own.name())),
        ["Can", "Rack"]
    );
}

#[test]
fn an_edited_part_keeps_its_name() {
    let folder = folder();
    for edit in ["offset-face rack.dat --face 2 --distance 1", "transform rack.dat --scale 2"] {
        let (code, _, err) = run(&folder, &format!("{edit} -o out.step"));
        assert_eq!(code, 0, "{err}");
        let edited = read(fs::read(folder.path().join("out.step")).unwrap());
        assert!(edited.volume() > 2.1 * CAN_VOLUME);
        let mut names = Vec::from_iter(edited.loaded.products().iter().map(|part| part.name()));
        names.dedup();
        assert_eq!(names, ["Can", "Rack"], "{edit}");
    }
}

#[test]
fn the_unit_is_that_of_the_shapes_coordinates() {
    let folder = folder();
    assert_eq!(run(&folder, "make box --size 1 2 3 --unit inch -o box.step").0, 0);
    assert_eq!(run(&folder, "convert box.step metres.step --unit m").0, 0);
    assert_close(json(&folder, "info metres.step")["bounds"][3].as_f64().unwrap(), 25.4);
    assert_close(json(&folder, "info metres.step --unit in")["volume"].as_f64().unwrap(), 6.0);
    assert_eq!(run(&folder, "convert box.step box.brep --unit in").0, 0);
    let (code, _, err) = run(&folder, "convert box.brep other.brep --unit in");
    assert!(code == 2 && err.contains("has no unit"), "{err}");
}

#[test]
fn a_loss_exits_with_1_and_an_error_with_2() {
    let folder = folder();
    fs::write(folder.path().join("part.step"), part("#1,#77", CAN)).unwrap();
    let (code, _, err) = run(&folder, "convert part.step part.brep");
    assert!(code == 1 && err.contains("part.step: not translated: line 18, in #91 (SHAPE_REPRESENTATION): it refers to #77"), "{err}");
    assert_close(json(&folder, "info part.brep")["volume"].as_f64().unwrap(), CAN_VOLUME);

    fs::copy(
        crate::common::fixture("zoo/internal-external.brep"),
        folder.path().join("inner.brep"),
    )
    .unwrap();
    let (code, _, err) = run(&folder, "convert inner.brep inner.step");
    assert!(code == 1 && err.contains("left out"), "{err}");

    fs::write(folder.path().join("cut.step"), &rack()[..290]).unwrap();
    for (line, message) in [
        ("convert cut.step out.brep", "cut.step: line 11, in #4: the file is cut off"),
        (
            "convert rack.dat out.brep --max-shape-depth 3",
            "help: --max-shape-depth sets this limit",
        ),
        ("convert rack.dat out.brep --format step", "its extension names another format"),
        ("convert rack.dat out.step --format v1", "its extension names another format"),
    ] {
        let (code, _, err) = run(&folder, line);
        assert!(code == 2 && err.contains(message), "{line}: {err}");
    }
    assert!(!folder.path().join("out.brep").exists() && !folder.path().join("out.step").exists());
}
