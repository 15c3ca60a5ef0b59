//! Reading and writing STEP.
#![cfg(feature = "step")]

mod assemblies;
#[cfg(feature = "cli")]
mod command;
#[path = "../common/mod.rs"]
mod common;
mod geometry;
mod refusals;
mod support;
mod syntax;
mod topology;
mod writing;
