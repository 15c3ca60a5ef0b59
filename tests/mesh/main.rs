//! Tessellation.

mod boundaries;
mod inspect;
mod refusals;
mod sketch;
mod solids;
mod storage;
mod surfaces;
