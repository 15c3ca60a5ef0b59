//! Writing meshes to bytes, streams and files.

use std::fmt;
use std::io::Write;
use std::path::Path;

use super::{Error, Result, glb, obj, stl};
use crate::atomic::write_atomically;
use crate::topo::{Model, Name, Names, Shape};

/// A mesh file format. It displays as its extension, such as `stl`.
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
        let extension = path.as_ref().extension()?;
        let all = [Self::Stl, Self::Obj, Self::Glb];
        all.into_iter().find(|format| extension.eq_ignore_ascii_case(format.extension()))
    }

    fn extension(self) -> &'static str {
        match self {
            Self::Stl => "stl",
            Self::Obj => "obj",
            Self::Glb => "glb",
        }
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.extension())
    }
}

/// How [`write_with`] and [`write_file_with`] write.
#[derive(Clone, Debug, Default)]
pub struct WriteOptions {
    lenient: bool,
}

impl WriteOptions {
    /// Whether to go on past the faces and edges that have no mesh, and list them in [`Written::unmeshed`]. By default,
    /// the first is an error.
    #[must_use]
    pub fn lenient(self, lenient: bool) -> Self {
        Self { lenient }
    }
}

/// What a write left out, which is nothing unless it was [lenient](WriteOptions::lenient).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Written {
    unmeshed: Vec<Name>,
}

impl Written {
    /// The faces and loose edges that the format would have held, had they a mesh, in the order of their names.
    pub fn unmeshed(&self) -> &[Name] {
        &self.unmeshed
    }
}

/// The content of a file, and the placed faces and edges that it lacks for want of a mesh.
pub(super) struct Encoded {
    pub bytes: Vec<u8>,
    pub unmeshed: Vec<Shape>,
}

/// The meshes of a shape, as the bytes of a file. An empty shape gives a valid, empty file.
///
/// # Errors
/// [`Error::Unmeshed`] for a face without a mesh, or a loose edge without one where the format holds lines;
/// [`Error::CoordinateTooLarge`]; [`Error::TooLarge`]; a dead handle.
pub fn to_bytes(model: &Model, shape: &Shape, format: Format) -> Result<Vec<u8>> {
    Ok(encode(model, shape, format, &WriteOptions::default())?.0)
}

/// Writes the meshes of a shape to a stream, which gets nothing if the shape is refused.
///
/// # Errors
/// As [`to_bytes`], and [`Error::Io`].
pub fn write(output: impl Write, model: &Model, shape: &Shape, format: Format) -> Result<Written> {
    write_with(output, model, shape, format, &WriteOptions::default())
}

/// [`write()`], with options.
///
/// # Errors
/// As [`write()`].
pub fn write_with(
    mut output: impl Write,
    model: &Model,
    shape: &Shape,
    format: Format,
    options: &WriteOptions,
) -> Result<Written> {
    let (bytes, written) = encode(model, shape, format, options)?;
    output.write_all(&bytes)?;
    output.flush()?;
    Ok(written)
}

/// Writes the meshes of a shape to a `.stl`, `.obj` or `.glb` file, which is replaced atomically.
///
/// # Errors
/// As [`write()`], and [`Error::UnknownExtension`].
pub fn write_file(path: impl AsRef<Path>, model: &Model, shape: &Shape) -> Result<Written> {
    write_file_with(path, model, shape, &WriteOptions::default())
}

/// [`write_file`], with options.
///
/// # Errors
/// As [`write_file`].
pub fn write_file_with(
    path: impl AsRef<Path>,
    model: &Model,
    shape: &Shape,
    options: &WriteOptions,
) -> Result<Written> {
    let (path, expected) = (path.as_ref(), ".stl, .obj or .glb");
    let format = Format::from_path(path)
        .ok_or_else(|| Error::UnknownExtension { path: path.into(), expected })?;
    write_atomically(path, |file| write_with(file, model, shape, format, options))
        .map_err(|error| error.in_file(path))
}

fn encode(
    model: &Model,
    root: &Shape,
    format: Format,
    options: &WriteOptions,
) -> Result<(Vec<u8>, Written)> {
    let Encoded { bytes, unmeshed } = match format {
        Format::Stl => stl::encode(model, root),
        Format::Obj => obj::encode(model, root),
        Format::Glb => glb::encode(model, root),
    }?;
    if unmeshed.is_empty() {
        return Ok((bytes, Written { unmeshed: Vec::new() }));
    }
    let too_large =
        Error::TooLarge { what: "sub-shapes, some without a mesh", limit: Names::MOST_USES };
    let names = model.names_within_reason(root)?.ok_or(too_large)?;
    let mut unmeshed = Vec::from_iter(unmeshed.iter().filter_map(|shape| names.name(shape)));
    unmeshed.sort_unstable();
    unmeshed.dedup();
    match unmeshed.first() {
        Some(&name) if !options.lenient => Err(Error::Unmeshed { shape: names.shape(name)?, name }),
        _ => Ok((bytes, Written { unmeshed })),
    }
}
