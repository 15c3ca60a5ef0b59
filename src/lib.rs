//! Build and edit B-rep shapes in OpenCASCADE's data model, and read and write `.brep` files.

// Temporary, while the modules are being filled in.
#![allow(dead_code, unused_imports)]

pub mod brep;
pub mod check;
pub mod compare;
pub mod edit;
#[cfg(feature = "export")]
pub mod export;
pub mod fixtures;
pub mod geom;
pub mod make;
pub mod measure;
pub mod mesh;
mod parallel;
pub mod topo;

pub use glam;
