//! Tests a plausible but wrong function on arbitrary shapes, and shows the small counterexample that proptest arrives
//! at.
//!
//! `cargo run --example property_test --features proptest`

use brepwright::fixtures::strategy;
use brepwright::topo::{Face, Kind, Model, Shape, Wire};
use proptest::prelude::*;
use proptest::test_runner::{RngSeed, TestError, TestRunner};

/// The code under test. It forgets that a face may have holes.
fn count_wires_of_faces(model: &Model, shape: &Shape) -> brepwright::Result<usize> {
    Ok(model.subshapes::<Face>(shape)?.len())
}

fn main() {
    let rng_seed = RngSeed::Fixed(1);
    let mut runner = TestRunner::new(ProptestConfig {
        rng_seed,
        failure_persistence: None,
        ..Default::default()
    });
    let outcome = runner.run(&strategy::valid(), |fixture| {
        prop_assume!(fixture.expected().count(Kind::Solid) > 0);
        let (model, solid) = (fixture.model(), fixture.model().solid(fixture.shape(), 1)?);
        prop_assert_eq!(
            count_wires_of_faces(model, &solid)?,
            model.subshapes::<Wire>(&solid)?.len()
        );
        Ok(())
    });
    let Err(TestError::Fail(_, smallest)) = outcome else { panic!("the mistake was not found") };
    println!("The simplest counterexample: {}", smallest.description());
    println!("{:#?}", smallest.expected());
}
