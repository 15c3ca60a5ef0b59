//! Tessellation.

mod boundaries;
#[cfg(feature = "cli")]
mod command;
#[path = "../common/mod.rs"]
mod common;
mod inspect;
mod refusals;
mod sketch;
mod solids;
mod storage;
mod surfaces;
