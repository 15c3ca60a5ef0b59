//! Merging faces and gluing solids.

#[path = "../common/mod.rs"]
mod common;
mod faces;
mod glue;

use brepwright::glam::DVec3;
use brepwright::topo::{Kind, Model, Shape};
use brepwright::{brep, check, make, measure};

use common::{Outcome, count, fixture, shift};

fn problem(model: &mut Model, name: &str) -> Outcome<Shape> {
    Ok(brep::read_file(model, fixture("problems").join(name))?.into_shape()?)
}

fn block(model: &mut Model, size: [f64; 3], at: [f64; 3]) -> Outcome<Shape> {
    Ok(make::cuboid(model, DVec3::from(size))?.moved(&shift(at)).into())
}

/// The shape must be valid, with so many faces, edges and vertices, and this volume.
#[track_caller]
fn assert_is(model: &Model, shape: &Shape, counts: [usize; 3], volume: f64) {
    let report = check::check(model, shape).unwrap();
    assert!(report.is_valid(), "{:?}", report.findings());
    assert_eq!(
        [Kind::Face, Kind::Edge, Kind::Vertex].map(|kind| count(model, shape, kind)),
        counts
    );
    let found = measure::volume(model, shape).unwrap();
    assert!((found - volume).abs() <= 1e-6 * volume, "{found}, not {volume}");
}
