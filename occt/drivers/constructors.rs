//! `constructors FOLDER FILE…` remakes planar faces of those files from their edges, and extrudes and revolves them.
//! It writes the results for `check_make.py`, and prints one JSON object for each.

use std::path::Path;

use brepwright::glam::{DVec2, DVec3};
use brepwright::topo::{Edge, Face, Model, Shape, Wire};
use brepwright::{brep, make, measure};
use serde_json::json;

type Outcome<T> = Result<T, Box<dyn std::error::Error>>;

const FACES_PER_FILE: usize = 3;

fn main() -> Outcome<()> {
    let args: Vec<String> = std::env::args().skip(1).collect();
    let (folder, inputs) = args.split_first().ok_or("usage: constructors FOLDER FILE…")?;
    let folder = Path::new(folder);
    for (number, input) in inputs.iter().enumerate() {
        write_swept_faces(folder, number, input)?;
    }
    Ok(())
}

fn write_swept_faces(folder: &Path, number: usize, input: &str) -> Outcome<()> {
    let mut model = Model::new();
    let root = match brep::read_file(&mut model, input) {
        Ok(loaded) => loaded.into_shape()?,
        Err(error) => {
            println!("{}", json!({"file": input, "error": error.to_string()}));
            return Ok(());
        }
    };
    let mut faces = model.subshapes::<Face>(&root)?;
    faces.retain(
        |face| matches!(model.surface(face), Ok(Some(own)) if own.stored_geometry().untrimmed().kind() == brepwright::geom::SurfaceKind::Plane),
    );
    faces.sort_by_cached_key(|face| model.explore::<Edge>(face).map_or(0, Iterator::count));
    for (index, face) in faces.iter().rev().step_by(1 + faces.len() / FACES_PER_FILE).enumerate() {
        let area = match measure::area_properties(&model, face) {
            Ok(None) | Err(measure::Error::Unbounded { .. }) => continue,
            Ok(Some(area)) => area,
            Err(error) => return Err(error.into()),
        };
        let (normal, reach) =
            (model.normal(face, DVec2::ZERO)?.ok_or("no normal")?, measure::bounds(&model, face)?);
        let reach = reach.ok_or("no bounds")?.size().length();
        let (aside, axis): (DVec3, DVec3) = normal.any_orthonormal_pair();
        let origin = area.centre() + aside * 2.0 * reach;
        let results = [
            ("remade", 1.0, remade(&mut model, face)),
            ("extruded", reach, make::extrude(&mut model, face, normal * reach).map(Shape::from)),
            (
                "revolved",
                2.0 * reach,
                make::revolve(&mut model, face, origin, axis, 1.0).map(Shape::from),
            ),
        ];
        for (how, factor, result) in results {
            let file = folder.join(format!("{how}-{number}-{index}.brep"));
            let line = match result {
                Ok(shape) => {
                    brep::write_file(&file, &model, &shape)?;
                    json!({"file": file, "from": input, "size": area.mass() * factor})
                }
                Err(error) => json!({"file": file, "from": input, "error": error.to_string()}),
            };
            println!("{line}");
        }
    }
    Ok(())
}

/// The face again, from its wires' edges taken last first.
fn remade(model: &mut Model, face: &Face) -> Result<Shape, make::Error> {
    let (outer, mut wires) = (model.outer_wire(face)?, model.subshapes::<Wire>(face)?);
    wires.sort_by_key(|wire| Some(wire) != outer.as_ref());
    for wire in &mut wires {
        let edges: Vec<Edge> = model.subshapes(wire)?.into_iter().rev().collect();
        *wire = make::wire(model, &edges)?;
    }
    Ok(make::planar_face_with_holes(model, &wires[0], &wires[1..])?.into())
}
