//! Constructing shapes, from edges to solids.
//!
//! Given valid input, each function returns a shape that OpenCASCADE finds valid, or an [`Error`] that names the cause.
//! The input is left as it was, except that a shape which becomes a child is frozen.
//!
//! | To make | Use |
//! |---|---|
//! | A primitive | [`cuboid`], [`wedge`], [`cylinder`], [`cone`], [`sphere`], [`torus`] |
//! | A vertex or an edge | [`vertex`], [`segment`], [`segment_between`], [`arc`], [`edge`], [`edge_on_surface`] |
//! | A wire | [`wire`], [`wires`], [`polygon`], [`polyline`], [`circle`], [`spline`], [`helix`] |
//! | A face | [`planar_face`], [`planar_face_with_holes`], [`face`], [`face_on_surface`] |
//! | A shape from its boundary | [`shell`], [`solid`], [`polyhedron`] |
//! | A sweep | [`extrude`], [`revolve`], [`sweep()`], [`sweep_solid`], [`loft`], [`loft_solid`] |
//! | A group | [`compsolid`], [`compound`] |
//!
//! ```
//! use brepwright::make;
//! use brepwright::topo::{Face, Model};
//!
//! let mut model = Model::new();
//! let can = make::cylinder(&mut model, 10.0, 20.0)?;
//! assert_eq!(model.subshapes::<Face>(&can)?.len(), 3);
//! # Ok::<(), brepwright::Error>(())
//! ```

mod corners;
mod curve_chain;
mod edge;
mod edge_on_surface;
mod error;
mod face;
mod face_on_surface;
mod group;
mod limits;
mod loft;
mod parts;
mod patch;
mod planar;
mod polygon;
mod polyhedron;
mod primitive;
mod sample;
mod sampled_curve;
mod shell;
mod shell_nesting;
mod skin;
mod solid;
mod spline;
mod sweep;
mod unscaled;
mod wire;

pub use corners::{CornerOptions, polygon_with, polyline_with};
pub use edge::{arc, circle, edge, segment, segment_between, vertex};
pub use edge_on_surface::edge_on_surface;
pub use error::Error;
pub use face::face;
pub use face_on_surface::{FaceOptions, face_on_surface, face_on_surface_with};
pub use group::{compound, compsolid};
pub use loft::{LoftOptions, loft, loft_solid, loft_solid_with, loft_with};
pub use planar::{planar_face, planar_face_with_holes};
pub use polygon::{polygon, polyline};
pub use polyhedron::polyhedron;
pub use primitive::{
    BlockOptions, RoundOptions, cone, cone_with, cuboid, cuboid_with, cylinder, cylinder_with,
    sphere, sphere_with, torus, torus_with, wedge, wedge_with,
};
pub use shell::shell;
pub use solid::solid;
pub use spline::{helix, spline, spline_with};
pub use sweep::{Profile, extrude, revolve, start_frame, sweep, sweep_solid};
pub use wire::{WireOptions, wire, wire_with, wires, wires_with};

pub(crate) use limits::covering;
#[cfg(feature = "step")]
pub(crate) use planar::plane_through;
pub(crate) use planar::{
    PlanarLoop, cusps_of_face, face_in_plane, fit_plane, furthest_from_plane, planar_face_in_place,
    refuse_crossings,
};
pub(crate) use shell_nesting::nested_enclosing_shells;
pub(crate) use shell_nesting::nested_shells;

pub(crate) use sweep::{PrismEnd, edges_used_twice, prism};

type Result<T, E = Error> = std::result::Result<T, E>;
