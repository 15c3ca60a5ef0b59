//! Differences and fingerprints.

#[path = "../common/mod.rs"]
mod common;
mod edits;
mod fingerprints;
mod structure;

use brepwright::compare::{self, DiffOptions};
use brepwright::make;
use brepwright::topo::{Model, Shape};

use common::{Outcome, shift};

fn report_with(model: &Model, a: &Shape, b: &Shape, options: &DiffOptions) -> Outcome<Vec<String>> {
    Ok(compare::diff_with(model, a, model, b, options)?.iter().map(ToString::to_string).collect())
}

/// The differences between two shapes, after checking that their fingerprints differ exactly if there are any.
fn report(model: &Model, a: &Shape, b: &Shape) -> Outcome<Vec<String>> {
    let lines = report_with(model, a, b, &DiffOptions::default())?;
    let hash_alike = compare::fingerprint(model, a)? == compare::fingerprint(model, b)?;
    assert_eq!(hash_alike, lines.is_empty(), "fingerprints, with the differences {lines:?}");
    Ok(lines)
}

fn can(model: &mut Model) -> Outcome<Shape> {
    Ok(make::cylinder(model, 10.0, 20.0)?.into())
}

fn group(model: &mut Model, shapes: &[Shape]) -> Outcome<Shape> {
    Ok(make::compound(model, shapes)?.into())
}
