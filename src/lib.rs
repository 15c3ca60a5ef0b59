//! Build and edit B-rep shapes in OpenCASCADE's data model, and read and write `.brep` files.

pub mod geom;

pub use glam;
