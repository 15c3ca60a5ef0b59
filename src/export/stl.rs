//! Binary STL.

use super::Result;
use super::parts::{Contents, parts};
use super::patch::{Patches, area_vector, unit};
use super::write::Encoded;
use crate::topo::{Model, Shape};

/// It must not start with `solid`, which marks the text form.
const TITLE: &[u8] = b"Binary STL from brepwright";
const TITLE_SIZE: usize = 80;
const HEADER_SIZE: usize = TITLE_SIZE + 4;
const RECORD_SIZE: usize = 50;

pub(super) fn encode(model: &Model, shape: &Shape) -> Result<Encoded> {
    let mut contents = Contents::of(model, &parts(model, shape)?)?;
    contents.faces.retain(|face| face.orientation().is_boundary());
    contents.edges.clear();

    let mut bytes = TITLE.to_vec();
    bytes.resize(HEADER_SIZE, b' ');
    let mut patches = Patches::without_normals(model);
    for face in &contents.faces {
        let mut patch = patches.of(face)?;
        let points = patch.round()?;
        for &triangle in &patch.triangles {
            let [a, b, c] = triangle.map(|node| points[node as usize]);
            let normal = unit(area_vector(&patch.points, triangle));
            let record = [normal, a, b, c].map(|vector| vector.to_array().map(f32::to_le_bytes));
            bytes.extend_from_slice(record.as_flattened().as_flattened());
            bytes.extend_from_slice(&[0, 0]);
        }
    }
    let count = ((bytes.len() - HEADER_SIZE) / RECORD_SIZE) as u32;
    bytes[TITLE_SIZE..HEADER_SIZE].copy_from_slice(&count.to_le_bytes());
    Ok(Encoded { bytes, unmeshed: contents.unmeshed(model)? })
}
