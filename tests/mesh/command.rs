//! The `mesh` command.

use std::fs;
use std::path::Path;
use std::process::Output;

use brepwright::glam::DVec3;
use brepwright::topo::{Model, Shape};
use brepwright::{brep, make};
use tempfile::TempDir;

use crate::common::command::command;
use crate::sketch::{face, plane};

/// A folder that holds `in.brep`.
fn folder_with(build: impl FnOnce(&mut Model) -> Vec<Shape>) -> TempDir {
    let (folder, mut model) = (TempDir::new().unwrap(), Model::new());
    let parts = build(&mut model);
    let all = make::compound(&mut model, parts).unwrap();
    brep::write_file(folder.path().join("in.brep"), &model, &all).unwrap();
    folder
}

fn cube(model: &mut Model) -> Shape {
    make::cuboid(model, DVec3::ONE).unwrap().into()
}

fn mesh(folder: &Path, threads: &str, args: &str) -> Output {
    command(folder, &format!("mesh in.brep {args}"))
        .env("RAYON_NUM_THREADS", threads)
        .output()
        .unwrap()
}

#[test]
fn the_extension_or_a_flag_chooses_the_format() {
    let folder = folder_with(|model| vec![cube(model)]);
    let run = |args| mesh(folder.path(), "1", args);
    assert!(run("-o cube.STL").status.success());
    let stl = fs::read(folder.path().join("cube.STL")).unwrap();
    assert_eq!(stl.len(), 84 + 12 * 50);
    assert_eq!(run("--to stl -o -").stdout, stl);
    assert!(run("--to glb -o -").stdout.starts_with(b"glTF"));
    for wrong in ["-o cube.ply", "--deflection -1 -o cube.obj", "--angle nan -o cube.obj"] {
        assert_eq!(run(wrong).status.code(), Some(2), "{wrong}");
    }
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);
}

#[test]
fn normals_reach_the_file() {
    let folder = folder_with(|model| vec![cube(model)]);
    let mut model = Model::new();
    let loaded =
        brep::read_bytes(&mut model, &mesh(folder.path(), "1", "--normals -o -").stdout).unwrap();
    let side = model.face(loaded.shape().unwrap(), 1).unwrap();
    assert!(model.triangulation(&side).unwrap().unwrap().stored_geometry().normals().is_some());
}

#[test]
fn a_face_that_fails_is_named_and_the_rest_is_written() {
    let folder = folder_with(|model| vec![cube(model), face(model, plane(), Vec::new()).into()]);
    let written = ["brep", "stl", "obj", "glb"].map(|kind| {
        let output = mesh(folder.path(), "1", &format!("--to {kind} -o -"));
        let message = String::from_utf8_lossy(&output.stderr);
        assert_eq!(message, "warning: in.brep: Face7 cannot be meshed: it is unbounded\n");
        assert_eq!(output.status.code(), Some(1));
        output.stdout
    });
    let [brep, stl, obj, glb] = written;
    assert!(String::from_utf8_lossy(&brep).contains("\nTriangulations 6\n"));
    assert_eq!(stl.len(), 84 + 12 * 50);
    assert_eq!(String::from_utf8_lossy(&obj).matches("\nf ").count(), 12);
    assert!(glb.starts_with(b"glTF"));
}

#[test]
fn a_loose_edge_that_fails_is_left_out_of_formats_that_hold_lines() {
    let folder = folder_with(|model| vec![cube(model), model.builder().make_edge().into()]);
    for kind in ["obj", "glb"] {
        let output = mesh(folder.path(), "1", &format!("--to {kind} -o -"));
        let message = String::from_utf8_lossy(&output.stderr);
        assert_eq!(message, "warning: in.brep: Edge13 cannot be meshed: it has no geometry\n");
        assert_eq!((output.status.code(), output.stdout.is_empty()), (Some(1), false));
    }
}

#[test]
fn the_number_of_threads_does_not_matter() {
    let folder = folder_with(|model| {
        let cone = |size| make::cone(model, f64::from(size), 0.0, 3.0).unwrap().into();
        (1..20).map(cone).collect()
    });
    let [one, many] = ["1", "5"].map(|threads| mesh(folder.path(), threads, "-o -"));
    assert!(one.status.success());
    assert!(one == many);
}
