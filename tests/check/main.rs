//! Each test breaks one thing in a valid shape and expects just that finding.

#[cfg(feature = "cli")]
mod command;
#[path = "../common/mod.rs"]
mod common;
mod edges;
mod faces;
mod overlaps;
mod reports;
mod solids;
mod support;
mod warnings;
mod wires;
