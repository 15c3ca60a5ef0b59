//! Tests of `make`.

mod cases;
mod closed_forms;
#[cfg(feature = "cli")]
mod command;
#[path = "../common/mod.rs"]
mod common;
mod fitting;
mod refusals;
mod structure;
mod support;
