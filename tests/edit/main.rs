//! Removing, replacing, splitting, moving, transforming and tidying.

#[path = "../common/mod.rs"]
mod common;
mod errors;
mod features;
mod heal;
mod local;
mod remove;
mod replace;
mod sequences;
mod shapes;
mod split;
mod tidy;
mod transform;

use brepwright::topo::{Model, Shape};
use brepwright::{check, measure};

use common::{Outcome, count};

/// Holds a shape to having no findings at all, warnings included.
#[track_caller]
fn assert_clean(model: &Model, shape: &Shape) {
    let report = check::check(model, shape).unwrap();
    assert!(report.findings().is_empty(), "{}", report.findings()[0]);
}

#[track_caller]
fn assert_near(actual: f64, expected: f64) {
    assert!((actual - expected).abs() <= 1e-8 * expected.abs(), "{actual:?} is not {expected}");
}

#[track_caller]
fn assert_solid_of(model: &Model, shape: &Shape, volume: f64) {
    assert_clean(model, shape);
    assert_near(measure::volume(model, shape).unwrap(), volume);
}

/// The number of records in one table of the shape's file.
fn records(model: &Model, shape: &Shape, table: &str) -> usize {
    let text = String::from_utf8(brepwright::brep::to_bytes(model, shape).unwrap()).unwrap();
    text.lines().find_map(|line| line.strip_prefix(table)?.trim().parse().ok()).unwrap()
}
