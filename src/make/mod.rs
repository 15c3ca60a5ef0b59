//! Constructing shapes, from edges to solids.
//!
//! Given valid input, each function returns a shape that OpenCASCADE finds valid, or an [`Error`] that names the cause.
//!
//! ```
//! use brepwright::make;
//! use brepwright::topo::{Face, Model};
//!
//! let mut model = Model::new();
//! let can = make::cylinder(&mut model, 10.0, 20.0)?;
//! assert_eq!(model.subshapes::<Face>(&can)?.len(), 3);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod edge;
mod error;
mod group;
mod limits;
mod nest;
mod parts;
mod planar;
mod primitive;
mod sample;
mod shell;
mod solid;
mod wire;

pub use edge::{arc, edge, segment, segment_between, vertex};
pub use error::Error;
pub use group::{compound, compsolid};
pub use planar::planar_face;
pub use primitive::{
    BlockOptions, RoundOptions, cone, cone_with, cuboid, cuboid_with, cylinder, cylinder_with,
    sphere, sphere_with, torus, torus_with,
};
pub use shell::shell;
pub use solid::solid;
pub use wire::wire;

pub(crate) use planar::{Outline, face_in_plane, fit_plane, furthest_from_plane, nest_outlines};
pub(crate) use solid::nested_shells;

type Result<T, E = Error> = std::result::Result<T, E>;
