//! Prints a file's fingerprint as it is read, after a round trip through each format, and after meshing.

use std::error::Error;

use brepwright::brep::{self, Format, WriteOptions};
use brepwright::compare::fingerprint;
use brepwright::mesh;
use brepwright::topo::Model;

fn main() -> Result<(), Box<dyn Error>> {
    let path = std::env::args_os().nth(1).ok_or("usage: fingerprints FILE")?;
    let mut model = Model::new();
    let shape = brep::read_file(&mut model, path)?.into_shape()?;
    println!("read {}", fingerprint(&model, &shape)?);
    for &format in Format::ALL {
        let bytes = brep::to_bytes_with(&model, &shape, &WriteOptions::default().format(format))?;
        let mut other = Model::new();
        let copy = brep::read_bytes(&mut other, &bytes)?;
        println!("{format} {}", fingerprint(&other, copy.shape()?)?);
    }
    mesh::tessellate_with(&mut model, &shape, &mesh::TessellateOptions::default().lenient(true))?;
    println!("meshed {}", fingerprint(&model, &shape)?);
    Ok(())
}
