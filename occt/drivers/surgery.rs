//! `surgery IN FOLDER`: writes the result of each edit of a file as FOLDER/NAME.brep, and prints the edits refused.
//! `surgery --shared-mesh OUT`: writes two faces that have one triangulation.

use std::error::Error;
use std::path::Path;

use brepwright::edit::{self, Edited};
use brepwright::geom::{PolygonOnTriangulation, Transform, Triangulation};
use brepwright::glam::{DVec3, dvec3};
use brepwright::topo::{Edge, Face, Model, Shape, Vertex};
use brepwright::{brep, make};

type Outcome<T = ()> = Result<T, Box<dyn Error>>;

fn main() -> Outcome {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [input, output] = &arguments[..] else {
        return Err("usage: surgery (IN FOLDER | --shared-mesh OUT)".into());
    };
    if input == "--shared-mesh" {
        return shared_mesh(output);
    }
    let mut model = Model::new();
    let shape = brep::read_file(&mut model, input)?.into_shape()?;
    let turn = Transform::rotation(DVec3::X, dvec3(1.0, 2.0, 3.0), 1.0)?;
    let edits = [
        (
            "mirrored",
            edit::transform(
                &mut model,
                &shape,
                &(turn * Transform::plane_mirror(DVec3::Y, DVec3::ONE)?),
            ),
        ),
        ("enlarged", edit::transform(&mut model, &shape, &Transform::scaling(DVec3::Z, 2.5)?)),
        (
            "reduced",
            edit::transform(&mut model, &shape, &(turn * Transform::scaling(DVec3::Z, -0.4)?)),
        ),
        ("flattened", edit::flatten(&mut model, &shape)),
        ("copied", edit::copy(&mut model, &shape)),
        ("pruned", edit::prune(&mut model, &shape)),
        ("merged", edit::merge_geometry(&mut model, &shape)),
    ];
    let splits = [
        ("edge-split", split_an_edge(&mut model, &shape)?),
        ("face-split", split_a_face(&mut model, &shape)?),
    ];
    for (name, result) in edits
        .into_iter()
        .chain(splits.into_iter().filter_map(|(name, result)| Some((name, result?))))
    {
        match result {
            Ok(edited) => {
                brep::write_file(
                    Path::new(output).join(format!("{name}.brep")),
                    &model,
                    edited.shape(),
                )?;
            }
            Err(error) => println!("{name}: {error}"),
        }
    }
    Ok(())
}

fn split_an_edge(model: &mut Model, shape: &Shape) -> Outcome<Option<Result<Edited, edit::Error>>> {
    let mut edges: Vec<Edge> = model.subshapes(shape)?;
    edges.retain(|edge| {
        model.curve(edge).is_ok_and(|curve| curve.is_some_and(|curve| curve.range().is_bounded()))
    });
    let Some(edge) = edges.get(edges.len() / 2) else { return Ok(None) };
    let parameter = model.range(edge)?.at(0.37);
    Ok(Some(edit::split_edge(model, shape, edge, parameter)))
}

/// The first split that is not refused, among a few faces and their first vertices.
fn split_a_face(model: &mut Model, shape: &Shape) -> Outcome<Option<Result<Edited, edit::Error>>> {
    let faces: Vec<Face> = model.subshapes(shape)?;
    for face in faces.iter().skip(faces.len() / 2).take(4) {
        let vertices: Vec<Vertex> = model.subshapes(face)?;
        for to in vertices.iter().skip(1).take(3) {
            match edit::split_face(model, shape, face, &vertices[0], to) {
                Err(edit::Error::CannotSplit { .. }) => {}
                other => return Ok(Some(other)),
            }
        }
    }
    Ok(None)
}

fn shared_mesh(output: &str) -> Outcome {
    let (mut model, nodes) = (Model::new(), [DVec3::ZERO, DVec3::X, DVec3::Y]);
    let mesh = model.insert(Triangulation::new(nodes.into(), None, vec![[0, 1, 2]], None, 0.0)?);
    let mut faces = Vec::new();
    for _ in 0..2 {
        let outline = make::polygon(&mut model, &nodes)?;
        let face = make::planar_face(&mut model, &outline)?;
        let mut builder = model.builder();
        builder.set_triangulation(&face, mesh)?;
        for (edge, start) in builder.subshapes::<Edge>(&face)?.iter().zip(0..) {
            let range = builder.range(edge)?;
            let polygon = PolygonOnTriangulation::new(
                vec![start, (start + 1) % 3],
                Some(vec![range.first, range.last]),
                0.0,
            )?;
            let polygon = builder.insert(polygon);
            builder.set_polygon_on_triangulation(edge, &face, polygon)?;
        }
        faces.push(face);
    }
    let both = make::compound(&mut model, faces)?;
    brep::write_file(output, &model, &both)?;
    Ok(())
}
