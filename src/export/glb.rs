//! Binary glTF 2.0.

use std::f64::consts::FRAC_1_SQRT_2;

use glam::{DMat4, Vec3};
use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use super::parts::{Contents, parts};
use super::patch::{Patches, rounded};
use super::write::Encoded;
use super::{Error, Result};
use crate::measure::polyline;
use crate::topo::{Kind, Location, Model, Name, Shape};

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

/// Placements share a mesh, but each one of a face or edge that lacks it is listed.
const MOST_UNMESHED: usize = 1 << 22;

pub(super) fn encode(model: &Model, shape: &Shape) -> Result<Encoded> {
    let (mut document, mut unmeshed) = (Document::default(), Vec::new());
    let (mut meshes, mut solids) = (FxHashMap::default(), FxHashMap::default());
    for part in parts(model, shape)? {
        let count = solids.len();
        let name = match part.kind() {
            Kind::Solid => {
                Name::new(Kind::Solid, *solids.entry(part.forward()).or_insert(count + 1))
                    .to_string()
            }
            kind => kind.title().into(),
        };
        // Readers reverse the winding under a mirroring node, so mirrored placements share the mesh too.
        let unplaced = part.located(&Location::IDENTITY);
        if !meshes.contains_key(&unplaced) {
            let contents = Contents::of(model, std::slice::from_ref(&unplaced))?;
            let mesh = document.add_mesh(model, &contents)?;
            meshes.insert(unplaced.clone(), (mesh, contents.unmeshed(model)?));
        }
        let (mesh, lacking) = &meshes[&unplaced];
        Error::at_most(
            MOST_UNMESHED,
            "faces and edges without a mesh",
            unmeshed.len() + lacking.len(),
        )?;
        unmeshed.extend(lacking.iter().map(|subshape| subshape.moved(part.location())));
        if let Some(mesh) = *mesh {
            document.add_node(name, mesh, part.location())?;
        }
    }
    Ok(Encoded { bytes: document.finish()?, unmeshed })
}

#[derive(Default)]
struct Document {
    nodes: Vec<Value>,
    meshes: Vec<Value>,
    accessors: Vec<Value>,
    views: Vec<Value>,
    buffer: Vec<u8>,
}

impl Document {
    fn add_node(&mut self, name: String, mesh: usize, location: &Location) -> Result<()> {
        let mut node = json!({ "name": name, "mesh": mesh });
        let matrix = DMat4::from(location.transform().affine());
        if !matrix.as_mat4().is_finite() {
            return Err(Error::CoordinateTooLarge {});
        }
        if matrix != DMat4::IDENTITY {
            node["matrix"] = json!(matrix.to_cols_array());
        }
        self.nodes.push(node);
        Ok(())
    }

    /// The index of a new mesh, unless the part has nothing to show.
    fn add_mesh(&mut self, model: &Model, contents: &Contents) -> Result<Option<usize>> {
        let (mut segments, mut points) = (Vec::new(), Vec::new());
        for edge in &contents.edges {
            let line = polyline(model, edge)?.unwrap_or_default();
            segments.extend(line.windows(2).flatten());
        }
        for vertex in &contents.vertices {
            points.push(model.point(vertex)?);
        }
        let primitives = [
            self.add_triangles(model, contents)?,
            self.add_primitive(LINES, &rounded(&segments)?),
            self.add_primitive(POINTS, &rounded(&points)?),
        ];
        let primitives = Vec::from_iter(primitives.into_iter().flatten());
        Ok((!primitives.is_empty())
            .then(|| push(&mut self.meshes, json!({ "primitives": primitives }))))
    }

    fn add_triangles(&mut self, model: &Model, contents: &Contents) -> Result<Option<Value>> {
        let (mut positions, mut normals, mut indices) = (Vec::new(), Vec::new(), Vec::new());
        let mut patches = Patches::with_normals(model, &contents.faces)?;
        for face in &contents.faces {
            let (mut patch, base) = (patches.sides_of(face)?, positions.len() as u32);
            positions.extend(patch.round()?);
            normals.extend(patch.normals);
            indices.extend(patch.triangles.as_flattened().iter().map(|node| base + node));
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

    fn add_primitive(&mut self, mode: u32, positions: &[Vec3]) -> Option<Value> {
        let low = positions.iter().copied().reduce(Vec3::min)?;
        let high = positions.iter().copied().reduce(Vec3::max)?;
        let accessor = self.add_vectors(positions);
        self.accessors[accessor]["min"] = json!(low.as_dvec3().to_array());
        self.accessors[accessor]["max"] = json!(high.as_dvec3().to_array());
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

    fn finish(mut self) -> Result<Vec<u8>> {
        let mut root = json!({
            "asset": { "version": "2.0", "generator": "brepwright" }, "scene": 0, "scenes": [{}],
        });
        // glTF forbids empty arrays and buffers.
        if !self.nodes.is_empty() {
            let children = Vec::from_iter(0..self.nodes.len());
            let top = json!({ "name": "Z up", "rotation": Z_UP_TO_Y_UP, "children": children });
            root["scenes"][0]["nodes"] = json!([push(&mut self.nodes, top)]);
            root["nodes"] = self.nodes.into();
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
        container(root.to_string().into_bytes(), &self.buffer)
    }
}

fn push(list: &mut Vec<Value>, item: Value) -> usize {
    list.push(item);
    list.len() - 1
}

fn container(mut json: Vec<u8>, buffer: &[u8]) -> Result<Vec<u8>> {
    json.resize(json.len().next_multiple_of(4), b' ');
    let chunks = [(b"JSON", json.as_slice()), (b"BIN\0", buffer)];
    let chunks = chunks.iter().filter(|(_, data)| !data.is_empty());
    let size = 12 + chunks.clone().map(|(_, data)| 8 + data.len()).sum::<usize>();
    Error::at_most(u32::MAX as usize, "bytes", size)?;
    let mut bytes = [*b"glTF", 2u32.to_le_bytes(), (size as u32).to_le_bytes()].concat();
    for (kind, data) in chunks {
        bytes.extend_from_slice(&(data.len() as u32).to_le_bytes());
        bytes.extend_from_slice(*kind);
        bytes.extend_from_slice(data);
    }
    Ok(bytes)
}
