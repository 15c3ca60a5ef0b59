//! Sizes, bounds, classification, boundaries and selection.

mod boundaries;
#[path = "../common/mod.rs"]
mod common;
mod extreme;
mod inside;
mod primitives;
mod selection;
mod shapes;
mod surfaces;
