//! The model, the builder, queries and traversal.

mod children;
#[path = "../common/mod.rs"]
mod common;
mod edges;
mod geometry;
mod handles;
mod locations;
mod recorded;
mod traversal;
mod vertices_and_faces;

use brepwright::glam::DVec3;
use brepwright::topo::{Builder, Kind, Shape};

use common::{Outcome, seeded, shift};

fn empty(builder: &mut Builder<'_>, kind: Kind) -> Shape {
    match kind {
        Kind::Compound => builder.make_compound().into(),
        Kind::CompSolid => builder.make_compsolid().into(),
        Kind::Solid => builder.make_solid().into(),
        Kind::Shell => builder.make_shell().into(),
        Kind::Face => builder.make_face().into(),
        Kind::Wire => builder.make_wire().into(),
        Kind::Edge => builder.make_edge().into(),
        Kind::Vertex => builder.make_vertex(DVec3::ZERO, 0.0).unwrap().into(),
    }
}
