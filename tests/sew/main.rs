//! Sewing and capping.

mod cap;
#[cfg(feature = "cli")]
mod commands;
#[path = "../common/mod.rs"]
mod common;
mod crowded;
mod curves;
mod joining;
mod pieces;
mod refusals;
mod structure;
