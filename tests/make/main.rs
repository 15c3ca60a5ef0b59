//! Tests of `make`.

mod cases;
mod closed_forms;
#[cfg(feature = "cli")]
mod command;
mod refusals;
mod structure;
mod support;
