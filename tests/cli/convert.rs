//! `convert`, and through it how every command reads and writes files.

use std::fs;
use std::path::Path;
use std::process::Output;

use crate::common::command::command;

const MODEL: &str = include_str!("../brep/every_record.txt");

fn convert(folder: &Path, args: &[&str], input: impl Into<Vec<u8>>) -> Output {
    command(folder, "convert").args(args).write_stdin(input).output().unwrap()
}

fn pipe(options: &[&str], input: impl Into<Vec<u8>>) -> (Option<i32>, Vec<u8>, String) {
    let output = convert(Path::new("."), &[&["-", "-"], options].concat(), input);
    (output.status.code(), output.stdout, String::from_utf8(output.stderr).unwrap())
}

#[test]
fn the_format_is_the_inputs_unless_one_is_given() {
    let (code, binary, messages) = pipe(&["--format", "bin4"], MODEL);
    assert_eq!((code, messages.as_str()), (Some(0), ""));
    assert!(binary.starts_with(b"\nOpen CASCADE Topology V4"));
    assert_eq!(pipe(&[], binary.clone()).1, binary);
    assert_eq!(pipe(&["--format", "v3"], binary).1, MODEL.as_bytes());
}

#[test]
fn losing_normals_warns_unless_it_was_asked_for() {
    let (code, _, messages) = pipe(&["--format", "v1"], MODEL);
    assert!(code == Some(0) && messages.contains("v1 cannot hold mesh normals"), "{messages}");
    for option in ["--no-normals", "--no-mesh"] {
        assert_eq!(pipe(&["--format", "v1", option], MODEL).2, "");
    }
}

#[test]
fn an_error_names_the_file_shows_the_line_and_spares_the_output() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("bad part.brep"), MODEL.replace("0 1 0 200", "0 1 O 200"))
        .unwrap();
    fs::write(folder.path().join("out.brep"), "old").unwrap();
    let output = convert(folder.path(), &["bad part.brep", "out.brep"], "");
    assert_eq!(output.status.code(), Some(2));
    assert_eq!(
        String::from_utf8(output.stderr).unwrap(),
        "error: bad part.brep: line 7, in record 1 of Locations: expected a number, found `O`\n \
         7 | 0 1 O 200\n   |     ^\n"
    );
    assert_eq!(fs::read_to_string(folder.path().join("out.brep")).unwrap(), "old");

    let output = convert(folder.path(), &["-", "nowhere/out.brep"], MODEL);
    let message = String::from_utf8(output.stderr).unwrap();
    assert!(
        output.status.code() == Some(2) && message.starts_with("error: nowhere/out.brep: "),
        "{message}"
    );
    assert!(!message.contains(".brepwright-"), "{message}");
}

#[test]
fn refusals_name_the_option_that_lifts_them() {
    let stray = MODEL.replace("\n5 1 1\n", "\n5 8 1\n");
    let (code, _, messages) = pipe(&[], stray.clone());
    assert!(code == Some(2) && messages.contains("--lenient"), "{messages}");
    let (code, _, messages) = pipe(&["--lenient"], stray);
    assert!(code == Some(0) && messages.contains("dropped at line"), "{messages}");
    let (code, _, messages) = pipe(&["--max-shape-depth", "3"], MODEL);
    assert!(code == Some(2) && messages.contains("--max-shape-depth"), "{messages}");
}

#[cfg(target_os = "linux")]
#[test]
fn devices_are_written_to_and_not_replaced() {
    let write = |device| convert(Path::new("."), &["-", device], MODEL);
    assert_eq!(write("/dev/stdout").stdout, MODEL.as_bytes());
    assert_eq!(write("/dev/null").status.code(), Some(0));
    assert_eq!(write("/dev/full").status.code(), Some(2));
}
