//! Writing meshes to bytes, streams and files.

use std::fmt;
use std::io::{BufWriter, Write};
use std::path::Path;

use super::assembly::Assembly;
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
#[derive(Clone, Debug)]
pub struct WriteOptions {
    lenient: bool,
    metres_per_unit: f64,
}

impl Default for WriteOptions {
    fn default() -> Self {
        Self { lenient: false, metres_per_unit: 1.0 }
    }
}

impl WriteOptions {
    /// Whether to go on past the faces and edges that have no mesh, and list them in [`Written::unmeshed`]. By default,
    /// the first is an error.
    #[must_use]
    pub fn lenient(self, lenient: bool) -> Self {
        Self { lenient, ..self }
    }

    /// How long the shape's unit is: 0.001 for millimetres. glTF is in metres, and its top node is scaled by this; STL
    /// and OBJ have no unit, and keep the shape's. The default is 1.
    #[must_use]
    pub fn metres_per_unit(self, metres_per_unit: f64) -> Self {
        Self { metres_per_unit, ..self }
    }
}

/// How a file departs from the meshes that it was written from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Written {
    unmeshed: Vec<Name>,
    rounding_bits: u64,
}

impl Written {
    /// The faces and loose edges that the format would have held, had they a mesh, in the order of their names.
    /// There are none unless the write was [lenient](WriteOptions::lenient).
    pub fn unmeshed(&self) -> &[Name] {
        &self.unmeshed
    }

    /// How far rounding to 32-bit floats moved any point, in the shape's unit. Compare it with the mesh's deflection.
    pub fn rounding(&self) -> f64 {
        f64::from_bits(self.rounding_bits)
    }
}

/// The meshes of a shape, as the bytes of a file. An empty shape gives a valid, empty file.
///
/// # Errors
/// [`Error::Unmeshed`] for a face without a mesh, or a loose edge without one where the format holds lines;
/// [`Error::CoordinateTooLarge`]; [`Error::LostInRounding`]; [`Error::TooLarge`]; a dead handle.
pub fn to_bytes(model: &Model, shape: &Shape, format: Format) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    write(&mut bytes, model, shape, format)?;
    Ok(bytes)
}

/// Writes the meshes of a shape to a stream, one instance at a time. The stream gets nothing if the shape is refused.
///
/// # Errors
/// As [`to_bytes`], and [`Error::Io`].
pub fn write(output: impl Write, model: &Model, shape: &Shape, format: Format) -> Result<Written> {
    write_with(output, model, shape, format, &WriteOptions::default())
}

/// [`write()`], with options.
///
/// # Errors
/// As [`write()`], and [`Error::InvalidArgument`] for the unit.
pub fn write_with(
    output: impl Write,
    model: &Model,
    shape: &Shape,
    format: Format,
    options: &WriteOptions,
) -> Result<Written> {
    const BUFFER_BYTES: usize = 1 << 16;
    let value = options.metres_per_unit;
    if !(value > 0.0 && (value as f32).is_normal()) {
        let (argument, rule) = ("number of metres per unit", "a 32-bit float above zero");
        return Err(Error::InvalidArgument { argument, rule, value });
    }
    let assembly = Assembly::of(model, shape, format)?;
    let unmeshed = unmeshed(&assembly, shape, options)?;
    let mut output = BufWriter::with_capacity(BUFFER_BYTES, output);
    let rounding = match format {
        Format::Stl => stl::write(&mut output, &assembly),
        Format::Obj => obj::write(&mut output, &assembly, shape),
        Format::Glb => glb::write(&mut output, &assembly, options.metres_per_unit),
    }?;
    output.flush()?;
    Ok(Written { unmeshed, rounding_bits: rounding.to_bits() })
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

/// The names of what has no mesh, if the options allow any.
fn unmeshed(assembly: &Assembly, root: &Shape, options: &WriteOptions) -> Result<Vec<Name>> {
    let (model, unmeshed) = (assembly.model, assembly.unmeshed()?);
    if unmeshed.is_empty() {
        return Ok(Vec::new());
    }
    let too_large =
        Error::TooLarge { what: "sub-shapes, some without a mesh", limit: Names::MOST_USES };
    let names = model.names_within_reason(root)?.ok_or(too_large)?;
    let mut unmeshed = Vec::from_iter(unmeshed.iter().filter_map(|shape| names.name(shape)));
    unmeshed.sort_unstable();
    unmeshed.dedup();
    match unmeshed.first() {
        Some(&name) if !options.lenient => Err(Error::Unmeshed { shape: names.shape(name)?, name }),
        _ => Ok(unmeshed),
    }
}
