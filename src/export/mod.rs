//! Meshes for other programs: binary STL, OBJ and binary glTF. And pictures for people: see [`render`].
//!
//! The shape must be meshed already. Triangles face out of the material, however faces are oriented and placed, and the
//! faces that share an edge get the very same points along it.
//!
//! ```
//! use brepwright::export::{self, Format};
//! use brepwright::{make, mesh, topo::Model};
//!
//! let mut model = Model::new();
//! let can = make::cylinder(&mut model, 10.0, 20.0)?;
//! mesh::tessellate(&mut model, &can)?;
//! # let folder = tempfile::tempdir()?;
//! # let path = folder.path().join("can.stl");
//! export::write_file(path, &model, &can)?;
//! let obj = String::from_utf8(export::to_bytes(&model, &can, Format::Obj)?)?;
//! assert!(obj.contains("g Face3"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod assembly;
mod error;
mod face_mesh;
mod glb;
mod obj;
mod parts;
mod picture;
mod rounding;
mod stl;
mod weld;
mod write;

pub use error::Error;
pub use picture::{Picture, RenderOptions, render, render_with};
pub use write::{
    Format, WriteOptions, Written, to_bytes, write, write_file, write_file_with, write_with,
};

type Result<T, E = Error> = std::result::Result<T, E>;
