//! Sizes, bounds, boundaries, and inside or outside, from the exact geometry.

mod boundary;
mod bounds;
mod classifier;
mod domain;
mod element;
mod error;
mod free;
mod green;
mod mass;
mod moments;
mod patch;
mod path;
mod quadrature;
mod target;
mod tree;
mod turns;

pub use bounds::Bounds;
pub use classifier::{Classifier, Containment, classify_on_face};
pub use error::Error;
pub use free::{FreeBoundary, free_boundaries};
pub use mass::{
    MassProperties, area, area_properties, length, length_properties, volume, volume_properties,
};

pub(crate) use domain::{DomainLoop, FaceDomain};
pub(crate) use mass::enclosed_volume;
pub(crate) use tree::BoxTree;

type Result<T, E = Error> = std::result::Result<T, E>;
