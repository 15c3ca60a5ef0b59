//! Sizes, bounds, classification, boundaries and selection.

mod boundaries;
mod extreme;
mod inside;
mod primitives;
mod selection;
mod shapes;
mod surfaces;
