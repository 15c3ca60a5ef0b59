//! The topological model: shapes, locations, the builder, traversal and queries.
//!
//! A [`Model`] owns every TShape and all geometry. A [`Shape`] refers to one TShape and adds a [`Location`] and an
//! [`Orientation`]. The [`Builder`] edits TShapes in place; everything that only reads takes `&Model`.
//!
//! ```
//! use brepwright::geom::Curve;
//! use brepwright::glam::DVec3;
//! use brepwright::topo::{Model, Vertex};
//!
//! let mut model = Model::new();
//! let mut builder = model.builder();
//! let start = builder.make_vertex(DVec3::ZERO, 1e-7)?;
//! let end = builder.make_vertex(DVec3::new(5.0, 0.0, 0.0), 1e-7)?;
//! let edge = builder.make_edge();
//! builder.set_curve(&edge, Curve::line(DVec3::ZERO, DVec3::X)?, 1e-7)?;
//! builder.set_range(&edge, (0.0, 5.0))?;
//! builder.add(&edge, &start)?;
//! builder.add(&edge, &end.reversed())?;
//!
//! assert_eq!(model.subshapes::<Vertex>(&edge)?.len(), 2);
//! assert_eq!(model.parameter(&end, &edge)?, 5.0);
//! # Ok::<(), brepwright::Error>(())
//! ```

mod ancestors;
mod argument;
mod builder;
mod collect;
mod connected;
mod copy;
mod error;
mod flags;
mod handles;
mod history;
mod id;
mod inventory;
mod kind;
mod location;
mod model;
mod names;
mod nearby;
mod orientation;
mod query;
mod rebuild;
mod representation;
mod shape;
mod shape_map;
mod slots;
mod transaction;
mod traverse;
mod tshape;

pub use ancestors::Ancestors;
pub use argument::{IntoId, IntoPlaced, ToPlaced};
pub use builder::Builder;
pub use error::Error;
pub use flags::{Flag, Flags};
pub use handles::{CompSolid, Compound, Edge, Face, Handle, Holds, Shell, Solid, Vertex, Wire};
pub use history::{Fate, History};
pub use id::{Geometry, Id, Placed};
pub use kind::Kind;
pub use location::Location;
pub use model::Model;
pub use names::{Name, Names};
pub use orientation::Orientation;
pub use query::{EdgeCurve, Pcurve, PlacedRef};
pub use representation::{Continuity, EdgeRep, VertexRep};
pub use shape::Shape;

pub(crate) use argument::Given;
pub(crate) use connected::{DisjointSets, connected_groups};
pub(crate) use handles::owned;
pub(crate) use history::Images;
pub(crate) use id::AnyId;
pub(crate) use inventory::Inventory;
pub(crate) use nearby::Nearby;
pub(crate) use rebuild::{Rebuilder, Shapes, Substitutions};
pub(crate) use shape_map::{ShapeMap, ShapeSet};
pub(crate) use slots::{KeySet, SlotNumbers};
pub(crate) use tshape::{
    ChildList, Data, EdgeData, FaceData, GeometryVisitor, ShapeKey, TShape, VertexData,
};

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;
