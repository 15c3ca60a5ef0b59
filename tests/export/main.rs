//! Mesh files and pictures.
#![cfg(feature = "export")]

#[path = "../common/mod.rs"]
mod common;
mod meshes;
mod pictures;

use brepwright::geom::Triangulation;
use brepwright::glam::DVec3;
use brepwright::topo::{Model, Shape};
use brepwright::{make, mesh};

use common::Outcome;

fn meshed(model: &mut Model, shape: &Shape) -> Outcome<Shape> {
    mesh::tessellate(model, shape)?;
    Ok(shape.clone())
}

fn can(model: &mut Model) -> Outcome<Shape> {
    let can = make::cylinder(model, 10.0, 20.0)?;
    meshed(model, &can)
}

fn mesh_face(model: &mut Model, nodes: &[DVec3], triangles: &[[u32; 3]]) -> Outcome<Shape> {
    let mesh = model.insert(Triangulation::new(nodes.into(), None, triangles.into(), None, 0.0)?);
    let face = model.builder().make_face();
    model.builder().set_triangulation(&face, mesh)?;
    Ok(face.into())
}

/// An edge along X and a vertex above it.
fn edge_and_vertex(model: &mut Model) -> Outcome<Shape> {
    let edge = make::segment(model, DVec3::ZERO, DVec3::X)?;
    let vertex = model.builder().make_vertex(DVec3::Z, 1e-7)?;
    Ok(make::compound(model, [Shape::from(edge), vertex.into()])?.into())
}
