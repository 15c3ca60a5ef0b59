//! The model, the builder, queries and traversal.

mod children;
mod edges;
mod geometry;
mod handles;
mod locations;
mod recorded;
mod traversal;
mod vertices_and_faces;

use brepwright::geom::Transform;
use brepwright::glam::{DVec3, dvec3};
use brepwright::topo::{Builder, Kind, Location, Shape};
use proptest::test_runner::{Config, RngSeed};

type Outcome = Result<(), Box<dyn std::error::Error>>;

fn seeded() -> Config {
    Config { rng_seed: RngSeed::Fixed(2), failure_persistence: None, ..Config::default() }
}

fn shift(x: f64, y: f64, z: f64) -> Location {
    Location::new(Transform::translation(dvec3(x, y, z)).unwrap())
}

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
