//! Tests of `make`.

mod cases;
mod closed_forms;
mod refusals;
mod structure;
mod support;
