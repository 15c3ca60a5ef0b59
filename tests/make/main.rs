//! Tests of `make`.

mod cases;
mod closed_forms;
#[cfg(feature = "cli")]
mod command;
#[path = "../common/mod.rs"]
mod common;
mod refusals;
mod structure;
mod support;
