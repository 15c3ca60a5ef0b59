//! The `brepwright` command, run as a user runs it.
#![cfg(feature = "cli")]

#[path = "../common/mod.rs"]
mod common;
mod convert;
mod editing;
mod files;
mod general;
mod looking;

use assert_cmd::cargo::cargo_bin_cmd;
use tempfile::TempDir;

const PROGRAM: &str = env!("CARGO_BIN_EXE_brepwright");

/// A scratch folder that holds `can.brep`, a cylinder of radius 10 and height 20.
struct Desk(TempDir);

/// The exit status, standard output and standard error.
type Said = (i32, String, String);

impl Desk {
    fn new() -> Self {
        let desk = Self(TempDir::new().unwrap());
        desk.output("make cylinder --radius 10 --height 20 -o can.brep");
        desk
    }

    fn run(&self, line: &str) -> Said {
        let output = cargo_bin_cmd!("brepwright")
            .current_dir(&self.0)
            .args(line.split_whitespace())
            .output()
            .unwrap();
        let [out, err] = [output.stdout, output.stderr]
            .map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        (output.status.code().unwrap(), out, err)
    }

    #[track_caller]
    fn output(&self, line: &str) -> String {
        let (code, out, err) = self.run(line);
        assert_eq!((code, err.as_str()), (0, ""), "{line}");
        out
    }

    fn info(&self, file: &str) -> serde_json::Value {
        serde_json::from_str(&self.output(&format!("info {file} --json"))).unwrap()
    }
}
