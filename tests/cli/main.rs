//! The `brepwright` command, run as a user runs it.
#![cfg(feature = "cli")]

#[path = "../common/mod.rs"]
mod common;
mod convert;
mod editing;
mod files;
mod general;
mod looking;
mod output;
mod transform;

use tempfile::TempDir;

/// A scratch folder that holds `can.brep`, a cylinder of radius 10 and height 20.
struct Desk(TempDir);

impl Desk {
    fn new() -> Self {
        let desk = Self(TempDir::new().unwrap());
        desk.output("make cylinder --radius 10 --height 20 -o can.brep");
        desk
    }

    /// Copies a file of `fixtures/problems` in.
    fn fetch(&self, name: &str) {
        std::fs::copy(common::fixture("problems").join(name), self.0.path().join(name)).unwrap();
    }

    fn run(&self, line: &str) -> (i32, String, String) {
        common::command::run(&self.0, line)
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
