//! Tessellation.

mod inspect;
mod solids;
