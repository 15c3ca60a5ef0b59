//! Binary STL.

use std::io::Write;

use super::assembly::Assembly;
use super::face_mesh::{FaceMeshes, area_vector, unit};
use super::rounding::Rounding;
use super::{Error, Result};

/// It must not start with `solid`, which marks the text form.
const TITLE: &str = "Binary STL from brepwright";
const TITLE_SIZE: usize = 80;

/// Gives how far rounding moved a point at most.
pub(super) fn write(output: &mut impl Write, assembly: &Assembly) -> Result<f64> {
    // The header holds the number of triangles that survive rounding, so a first pass counts them.
    let mut meshes = FaceMeshes::without_normals(assembly.model);
    let (mut rounding, mut before, mut count) = (Rounding::default(), 0, 0);
    assembly.each_face(&mut meshes, |_, mut mesh, _| {
        before += mesh.triangles.len();
        mesh.round(&mut rounding)?;
        count += mesh.triangles.len();
        Ok(())
    })?;
    if count == 0 && before > 0 && rounding.largest > 0.0 {
        return Err(Error::LostInRounding { rounding: rounding.largest });
    }

    write!(output, "{TITLE:TITLE_SIZE$}")?;
    output.write_all(&(count as u32).to_le_bytes())?;
    assembly.each_face(&mut meshes, |_, mut mesh, _| {
        let points = mesh.round(&mut rounding)?;
        for &triangle in &mesh.triangles {
            let [a, b, c] = triangle.map(|node| points[node as usize].as_vec3());
            let normal = unit(area_vector(&mesh.points, triangle));
            let record = [normal, a, b, c].map(|vector| vector.to_array().map(f32::to_le_bytes));
            output.write_all(record.as_flattened().as_flattened())?;
            output.write_all(&[0, 0])?;
        }
        Ok(())
    })?;
    Ok(rounding.largest)
}
