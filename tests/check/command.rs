//! The `check` command.

use brepwright::brep;
use brepwright::glam::DVec3;
use brepwright::make;
use brepwright::topo::Model;
use serde_json::{Value, json};
use tempfile::TempDir;

use crate::common::command::run;
use crate::support::*;

/// A folder with `good.brep`, and `bad.brep` in which 20 cubes have a moved vertex.
fn folder() -> Outcome<TempDir> {
    let (folder, mut model, mut cubes) = (tempfile::tempdir()?, Model::new(), Vec::new());
    let good = cube(&mut model)?;
    brep::write_file(folder.path().join("good.brep"), &model, &good)?;
    for _ in 0..20 {
        let solid = cube(&mut model)?;
        let vertex = model.vertex(&solid, 1)?;
        let moved = model.point(&vertex)? - DVec3::X;
        model.builder().set_point(&vertex, moved, 1e-7)?;
        cubes.push(solid);
    }
    let bad = make::compound(&mut model, cubes)?;
    brep::write_file(folder.path().join("bad.brep"), &model, &bad)?;
    Ok(folder)
}

#[test]
fn json_has_a_line_for_each_file_even_after_an_unreadable_one() -> Outcome {
    let (status, out, err) = run(folder()?.path(), "check none.brep bad.brep good.brep --json");
    let lines: Vec<Value> = out.lines().map(serde_json::from_str).collect::<Result<_, _>>()?;
    assert_eq!((status, lines.len()), (2, 3));
    assert!(
        err.contains("none.brep") && lines[0]["error"].is_string() && lines[0]["valid"].is_null()
    );
    assert_eq!(lines[2], json!({"file": "good.brep", "valid": true, "findings": []}));
    let finding = &lines[1]["findings"][0];
    assert_eq!(lines[1]["findings"].as_array().map(Vec::len), Some(20));
    assert_eq!(
        [&finding["code"], &finding["severity"], &finding["shape"]],
        ["vertex-off-curve", "error", "Solid1/Face1/Edge1/Vertex1"]
    );
    assert_eq!(
        [&finding["point"][0], &finding["measured"], &finding["allowed"]],
        [-1.0, 1.0, 1e-7]
    );
    Ok(())
}

#[test]
fn text_shows_a_few_findings_of_each_code_unless_all_are_asked_for() -> Outcome {
    let folder = folder()?;
    assert_eq!(run(&folder, "check good.brep"), (0, "good.brep: valid\n".into(), String::new()));
    let (status, out, _) = run(&folder, "check bad.brep good.brep");
    assert_eq!(status, 1);
    assert!(out.starts_with("bad.brep: invalid, 20 errors\n") && out.contains("15 more"), "{out}");
    assert_eq!(run(&folder, "check bad.brep --all").1.lines().count(), 21);
    Ok(())
}
