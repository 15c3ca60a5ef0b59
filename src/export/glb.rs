//! Binary glTF 2.0.

use std::f64::consts::FRAC_1_SQRT_2;
use std::io::{self, Write};

use glam::{DMat4, DVec3, Vec3};
use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use super::assembly::{Assembly, Part};
use super::face_mesh::FaceMeshes;
use super::rounding::{FAR, Rounding};
use super::{Error, Result};
use crate::measure::polyline;
use crate::topo::{Kind, Model, Name, Shape};

// The codes that glTF takes from OpenGL.
const POINTS: u32 = 0;
const LINES: u32 = 1;
const TRIANGLES: u32 = 4;
const UNSIGNED_INT: u32 = 5125;
const FLOAT: u32 = 5126;
const ARRAY_BUFFER: u32 = 34962;
const ELEMENT_ARRAY_BUFFER: u32 = 34963;

/// A quarter turn about X, as a quaternion.
const Z_UP_TO_Y_UP: [f64; 4] = [-FRAC_1_SQRT_2, 0.0, 0.0, FRAC_1_SQRT_2];

/// Gives how far rounding moved a point at most.
pub(super) fn write(
    output: &mut impl Write,
    assembly: &Assembly,
    metres_per_unit: f64,
) -> Result<f64> {
    let mut document = Document::default();
    let mut faces = FaceMeshes::with_normals(assembly.model, assembly.faces())?;
    let meshes =
        assembly.parts.iter().map(|part| document.add_mesh(assembly.model, part, &mut faces));
    let nodes = Nodes { assembly, meshes: meshes.collect::<Result<_>>()?, metres_per_unit };
    let (rest, buffer) = document.finish(nodes.shown().count());

    // The header holds the length of the JSON, so a first pass measures it.
    let write_json = |mut output: &mut dyn Write| -> Result<()> {
        output.write_all(b"{")?;
        nodes.write(&mut output)?;
        Ok(output.write_all(&rest.as_bytes()[1..])?)
    };
    let mut length = Length(0);
    write_json(&mut length)?;
    let padded = length.0.next_multiple_of(4);
    let size = 20 + padded + if buffer.is_empty() { 0 } else { 8 + buffer.len() };
    Error::at_most(u32::MAX as usize, "bytes", size)?;
    let word = |value: usize| (value as u32).to_le_bytes();
    output.write_all([*b"glTF", word(2), word(size), word(padded), *b"JSON"].as_flattened())?;
    write_json(output)?;
    output.write_all(&b"   "[..padded - length.0])?;
    if !buffer.is_empty() {
        output.write_all([word(buffer.len()), *b"BIN\0"].as_flattened())?;
        output.write_all(&buffer)?;
    }
    let scaled = nodes.shown().map(|(instance, mesh)| {
        instance.location().transform().scale().abs() * mesh.rounding.largest
    });
    Ok(scaled.fold(0.0, f64::max))
}

/// Counts the bytes that it is given.
struct Length(usize);

impl Write for Length {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0 += bytes.len();
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// A part's mesh in the document.
struct Mesh {
    index: usize,
    rounding: Rounding,
}

/// A node for each instance, under one that turns and scales them all. They are written without being kept.
struct Nodes<'a> {
    assembly: &'a Assembly<'a>,
    /// `None` for a part that has nothing to show.
    meshes: Vec<Option<Mesh>>,
    metres_per_unit: f64,
}

impl Nodes<'_> {
    fn shown(&self) -> impl Iterator<Item = (&Shape, &Mesh)> {
        let instances = self.assembly.instances.iter();
        instances.filter_map(|(instance, part)| Some((instance, self.meshes[*part].as_ref()?)))
    }

    /// The member `nodes` and a comma, unless there are none.
    fn write(&self, output: &mut impl Write) -> Result<()> {
        let count = self.shown().count();
        if count == 0 {
            return Ok(());
        }
        output.write_all(b"\"nodes\":[")?;
        let mut solids = FxHashMap::default();
        for (instance, part) in &self.assembly.instances {
            let next = solids.len() + 1;
            let name = match instance.kind() {
                Kind::Solid => {
                    Name::new(Kind::Solid, *solids.entry(instance.forward()).or_insert(next))
                        .to_string()
                }
                kind => kind.title().into(),
            };
            let Some(mesh) = &self.meshes[*part] else { continue };
            let mut node = json!({ "name": name, "mesh": mesh.index });
            // Readers reverse the winding under a mirroring node, so mirrored instances share the mesh too.
            let matrix = DMat4::from(instance.location().transform().affine())
                * DMat4::from_translation(mesh.rounding.origin);
            if !matrix.as_mat4().is_finite() {
                return Err(Error::CoordinateTooLarge {});
            }
            if matrix != DMat4::IDENTITY {
                node["matrix"] = json!(matrix.to_cols_array());
            }
            output.write_all((node.to_string() + ",").as_bytes())?;
        }
        write!(output, r#"{{"name":"Z up","rotation":{},"#, json!(Z_UP_TO_Y_UP))?;
        if self.metres_per_unit != 1.0 {
            write!(output, r#""scale":{},"#, json!(DVec3::splat(self.metres_per_unit).to_array()))?;
        }
        output.write_all(b"\"children\":[0")?;
        (1..count).try_for_each(|child| write!(output, ",{child}"))?;
        Ok(output.write_all(b"]}],")?)
    }
}

/// The meshes, each of which is there once.
#[derive(Default)]
struct Document {
    meshes: Vec<Value>,
    accessors: Vec<Value>,
    views: Vec<Value>,
    buffer: Vec<u8>,
}

impl Document {
    /// A part that is far from its origin is stored about its centre, since nodes hold 64-bit numbers.
    fn add_mesh(
        &mut self,
        model: &Model,
        part: &Part,
        faces: &mut FaceMeshes,
    ) -> Result<Option<Mesh>> {
        let is_far = part.centre.length() > FAR * 2.0 * part.radius;
        let origin = if is_far { part.centre } else { DVec3::ZERO };
        let mut rounding = Rounding { origin, ..Rounding::default() };
        let (mut segments, mut points) = (Vec::new(), Vec::new());
        for edge in &part.contents.edges {
            let line = polyline(model, edge)?.unwrap_or_default();
            segments.extend(line.windows(2).flatten());
        }
        for vertex in &part.contents.vertices {
            points.push(model.point(vertex)?);
        }
        let primitives = [
            self.add_triangles(part, faces, &mut rounding)?,
            self.add_primitive(LINES, &rounding.apply(&segments)?),
            self.add_primitive(POINTS, &rounding.apply(&points)?),
        ];
        let primitives = Vec::from_iter(primitives.into_iter().flatten());
        Ok((!primitives.is_empty()).then(|| Mesh {
            index: push(&mut self.meshes, json!({ "primitives": primitives })),
            rounding,
        }))
    }

    fn add_triangles(
        &mut self,
        part: &Part,
        faces: &mut FaceMeshes,
        rounding: &mut Rounding,
    ) -> Result<Option<Value>> {
        let (mut positions, mut normals, mut indices) = (Vec::new(), Vec::new(), Vec::new());
        faces.forget_neighbours();
        for face in &part.contents.faces {
            let (mut mesh, base) = (faces.sides_of(face)?, positions.len() as u32);
            positions.extend(mesh.round(rounding)?);
            normals.extend(mesh.normals);
            indices.extend(mesh.triangles.as_flattened().iter().map(|node| base + node));
        }
        if indices.is_empty() {
            return Ok(None);
        }
        Ok(self.add_primitive(TRIANGLES, &positions).map(|mut primitive| {
            primitive["attributes"]["NORMAL"] = self.add_vectors(&normals).into();
            let view = self.add_view(ELEMENT_ARRAY_BUFFER, indices.iter().copied());
            let accessor = json!({
                "bufferView": view, "componentType": UNSIGNED_INT, "count": indices.len(), "type": "SCALAR",
            });
            primitive["indices"] = push(&mut self.accessors, accessor).into();
            primitive
        }))
    }

    fn add_primitive(&mut self, mode: u32, positions: &[DVec3]) -> Option<Value> {
        let low = positions.iter().copied().reduce(DVec3::min)?;
        let high = positions.iter().copied().reduce(DVec3::max)?;
        let accessor =
            self.add_vectors(&Vec::from_iter(positions.iter().map(|point| point.as_vec3())));
        self.accessors[accessor]["min"] = json!(low.to_array());
        self.accessors[accessor]["max"] = json!(high.to_array());
        Some(json!({ "mode": mode, "material": 0, "attributes": { "POSITION": accessor } }))
    }

    fn add_vectors(&mut self, vectors: &[Vec3]) -> usize {
        let words = vectors.iter().flat_map(|vector| vector.to_array().map(f32::to_bits));
        let view = self.add_view(ARRAY_BUFFER, words);
        let accessor = json!({
            "bufferView": view, "componentType": FLOAT, "count": vectors.len(), "type": "VEC3",
        });
        push(&mut self.accessors, accessor)
    }

    fn add_view(&mut self, target: u32, words: impl Iterator<Item = u32>) -> usize {
        let start = self.buffer.len();
        words.for_each(|word| self.buffer.extend_from_slice(&word.to_le_bytes()));
        let length = self.buffer.len() - start;
        let view =
            json!({ "buffer": 0, "byteOffset": start, "byteLength": length, "target": target });
        push(&mut self.views, view)
    }

    /// The JSON of everything but the nodes, and the binary data.
    fn finish(self, top_node: usize) -> (String, Vec<u8>) {
        let mut root = json!({
            "asset": { "version": "2.0", "generator": "brepwright" }, "scene": 0, "scenes": [{}],
        });
        // glTF forbids empty arrays and buffers.
        if !self.meshes.is_empty() {
            root["scenes"][0]["nodes"] = json!([top_node]);
            root["meshes"] = self.meshes.into();
            root["materials"] = json!([{
                "doubleSided": true,
                "pbrMetallicRoughness": {
                    "baseColorFactor": [0.5, 0.58, 0.68, 1.0], "metallicFactor": 0.0, "roughnessFactor": 0.6,
                },
            }]);
            root["accessors"] = self.accessors.into();
            root["bufferViews"] = self.views.into();
            root["buffers"] = json!([{ "byteLength": self.buffer.len() }]);
        }
        (root.to_string(), self.buffer)
    }
}

fn push(list: &mut Vec<Value>, item: Value) -> usize {
    list.push(item);
    list.len() - 1
}
