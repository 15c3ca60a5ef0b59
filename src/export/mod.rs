//! Meshes for other programs: binary STL, OBJ and binary glTF. And pictures for people: see [`render`].
//!
//! The shape must be meshed already. Triangles face out of the material, however faces are oriented and placed, and the
//! faces that share an edge get the very same points along it.
//!
//! ```
//! use brepwright::export::{self, Format};
//! use brepwright::geom::Triangulation;
//! use brepwright::glam::DVec3;
//! use brepwright::topo::Model;
//!
//! let mut model = Model::new();
//! let mesh = model.insert(Triangulation::new(DVec3::AXES.into(), None, vec![[0, 1, 2]], None, 0.0)?);
//! let face = model.builder().make_face();
//! model.builder().set_triangulation(&face, mesh)?;
//! let obj = String::from_utf8(export::to_bytes(&model, &face, Format::Obj)?)?;
//! assert!(obj.contains("g Face1"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod error;
mod glb;
mod obj;
mod parts;
mod patch;
mod picture;
mod stl;
mod weld;

use std::io::Write;
use std::path::Path;

pub use error::Error;
pub use picture::{Picture, RenderOptions, render, render_with};

use crate::brep::write_atomically;
use crate::topo::{Model, Shape};

type Result<T, E = Error> = std::result::Result<T, E>;

/// A mesh file format.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// Binary STL. It holds triangles alone, and leaves out the internal and external faces of solids.
    #[doc(alias = "StlAPI_Writer")]
    Stl,
    /// Wavefront OBJ, with smooth normals and a group for each face, loose edge and loose vertex, named as in `Face3`.
    #[doc(alias = "RWObj_CafWriter")]
    Obj,
    /// Binary glTF, turned so that Z becomes its Y. Each placement of a part is a node, and they share one mesh.
    #[doc(alias = "RWGltf_CafWriter", alias = "gltf")]
    Glb,
}

impl Format {
    /// The format of a path that ends in `.stl`, `.obj` or `.glb`, in any letter case.
    pub fn from_path(path: impl AsRef<Path>) -> Option<Self> {
        match path.as_ref().extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "stl" => Some(Self::Stl),
            "obj" => Some(Self::Obj),
            "glb" => Some(Self::Glb),
            _ => None,
        }
    }
}

/// The meshes of a shape, as the bytes of a file. A shape without any gives a valid, empty file.
///
/// # Errors
/// [`Error::Unmeshed`] for a face without a mesh, or a loose edge without one where the format holds lines;
/// [`Error::OutOfRange`]; [`Error::TooLarge`]; a dead handle.
pub fn to_bytes(model: &Model, shape: &Shape, format: Format) -> Result<Vec<u8>> {
    match format {
        Format::Stl => stl::encode(model, shape),
        Format::Obj => obj::encode(model, shape),
        Format::Glb => glb::encode(model, shape),
    }
}

/// Writes the meshes of a shape to a stream, which gets nothing if the shape is refused.
///
/// # Errors
/// As [`to_bytes`], and [`Error::Io`].
pub fn write(mut output: impl Write, model: &Model, shape: &Shape, format: Format) -> Result<()> {
    output.write_all(&to_bytes(model, shape, format)?)?;
    Ok(output.flush()?)
}

/// Writes the meshes of a shape to a file, which is replaced atomically.
///
/// # Errors
/// As [`to_bytes`], and [`Error::Io`].
pub fn write_file(
    path: impl AsRef<Path>,
    model: &Model,
    shape: &Shape,
    format: Format,
) -> Result<()> {
    write_atomically(path, |file| write(file, model, shape, format))
}
