//! Tessellation.

mod boundaries;
#[cfg(feature = "cli")]
mod command;
mod inspect;
mod refusals;
mod sketch;
mod solids;
mod storage;
mod surfaces;
