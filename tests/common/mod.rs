//! What several test binaries share.
#![allow(dead_code, reason = "each binary uses only some of it")]

#[cfg(feature = "cli")]
pub mod command;
#[cfg(feature = "freecad")]
pub mod freecad;

use brepwright::geom::Transform;
use brepwright::glam::DVec3;
use brepwright::topo::{Kind, Location, Model, Shape};
use proptest::test_runner::{Config, RngSeed};

pub type Outcome<T = (), E = Box<dyn std::error::Error>> = Result<T, E>;

/// Makes a property test try the same cases in every run, and leave no file behind.
pub fn seeded(seed: u64, cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(seed), failure_persistence: None, ..Config::default() }
}

pub fn shift(by: impl Into<DVec3>) -> Location {
    Location::new(Transform::translation(by.into()).unwrap())
}

/// How many distinct sub-shapes there are of a kind.
pub fn count(model: &Model, shape: &Shape, kind: Kind) -> usize {
    model.names(shape).unwrap().count(kind)
}

/// The path of a file under `fixtures/`.
pub fn fixture(name: &str) -> std::path::PathBuf {
    [env!("CARGO_MANIFEST_DIR"), "fixtures", name].iter().collect()
}
