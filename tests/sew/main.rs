//! Sewing and capping.

mod cap;
#[cfg(feature = "cli")]
mod commands;
mod curves;
mod joining;
mod pieces;
mod structure;
