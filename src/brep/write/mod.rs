//! Writing a shape as a file.

mod emit;

use std::io::Write;
use std::ops::ControlFlow;
use std::path::Path;

use super::record::numbering::Numbering;
use super::sink::{BinarySink, TextSink};
use super::{Format, WriteError, write_atomically};
use crate::geom::Triangulation;
use crate::progress::Progress;
use crate::topo::{Model, Shape};

/// How to write.
#[derive(Clone, Debug)]
pub struct WriteOptions {
    format: Option<Format>,
    meshes: bool,
    normals: bool,
    progress: Progress,
}

impl Default for WriteOptions {
    fn default() -> Self {
        Self { format: None, meshes: true, normals: true, progress: Progress::default() }
    }
}

impl WriteOptions {
    /// The format. By default it is the oldest text that holds everything: V3 if there are normals, and otherwise V1.
    #[must_use]
    pub fn format(self, format: Format) -> Self {
        Self { format: Some(format), ..self }
    }

    /// Whether to write polygons and triangulations. A face that has no surface always keeps its mesh. On by default.
    #[must_use]
    pub fn meshes(self, meshes: bool) -> Self {
        Self { meshes, ..self }
    }

    /// Whether to write the normals of meshes, where the format has room for them. On by default.
    #[must_use]
    pub fn normals(self, normals: bool) -> Self {
        Self { normals, ..self }
    }

    /// Is called on the writing thread with the fraction that is done, from 0 to 1, and cancels by breaking.
    #[must_use]
    pub fn progress(
        self,
        callback: impl Fn(f64) -> ControlFlow<()> + Send + Sync + 'static,
    ) -> Self {
        Self { progress: Progress::new(callback), ..self }
    }
}

/// What a write did.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Written {
    format: Format,
    dropped_normals: bool,
}

impl Written {
    /// The format that was written.
    pub fn format(&self) -> Format {
        self.format
    }

    /// Whether normals were to be written, and the format had no room for them.
    pub fn dropped_normals(&self) -> bool {
        self.dropped_normals
    }
}

/// Writes a shape to a file, which is [replaced all at once](write_atomically).
///
/// ```
/// use brepwright::{brep, make, topo::Model};
///
/// let mut model = Model::new();
/// let can = make::cylinder(&mut model, 10.0, 20.0)?;
/// # let folder = tempfile::tempdir()?;
/// # let path = folder.path().join("can.brep");
/// let written = brep::write_file(&path, &model, &can)?;
/// assert_eq!(brep::read_file(&mut model, &path)?.format(), written.format());
/// # Ok::<(), brepwright::Error>(())
/// ```
///
/// # Errors
/// A dead handle, a number that is not finite, or a failure of the system, which names the file. An old file is then as
/// it was.
#[doc(alias = "BRepTools::Write", alias = "BinTools::Write")]
pub fn write_file(
    path: impl AsRef<Path>,
    model: &Model,
    shape: &Shape,
) -> Result<Written, WriteError> {
    write_file_with(path, model, shape, &WriteOptions::default())
}

/// [`write_file`] with options.
///
/// # Errors
/// As [`write_file`], or cancellation.
pub fn write_file_with(
    path: impl AsRef<Path>,
    model: &Model,
    shape: &Shape,
    options: &WriteOptions,
) -> Result<Written, WriteError> {
    write_atomically(&path, |file| write_with(file, model, shape, options))
        .map_err(|error| error.in_file(path.as_ref()))
}

/// Writes a shape to a stream, in large pieces, and flushes it.
///
/// # Errors
/// As [`write_file`]. Unless the stream itself fails, nothing has been written to it.
pub fn write(stream: impl Write, model: &Model, shape: &Shape) -> Result<Written, WriteError> {
    write_with(stream, model, shape, &WriteOptions::default())
}

/// [`write()`] with options.
///
/// # Errors
/// As [`write()`], or cancellation, which leaves the stream with part of a file.
pub fn write_with(
    mut stream: impl Write,
    model: &Model,
    shape: &Shape,
    options: &WriteOptions,
) -> Result<Written, WriteError> {
    write_root(&mut stream, model, Some(shape), options)
}

/// The content of a file that holds a shape.
///
/// # Errors
/// A dead handle, or a number that is not finite.
pub fn to_bytes(model: &Model, shape: &Shape) -> Result<Vec<u8>, WriteError> {
    to_bytes_with(model, shape, &WriteOptions::default())
}

/// [`to_bytes`] with options.
///
/// # Errors
/// As [`to_bytes`], or cancellation.
pub fn to_bytes_with(
    model: &Model,
    shape: &Shape,
    options: &WriteOptions,
) -> Result<Vec<u8>, WriteError> {
    let mut bytes = Vec::new();
    write_with(&mut bytes, model, shape, options)?;
    Ok(bytes)
}

/// Writes the file that holds OpenCASCADE's null shape, which is no shape at all.
///
/// # Errors
/// A failure of the stream.
pub fn write_null(mut stream: impl Write, format: Format) -> Result<(), WriteError> {
    write_root(&mut stream, &Model::new(), None, &WriteOptions::default().format(format)).map(drop)
}

fn write_root(
    stream: &mut dyn Write,
    model: &Model,
    root: Option<&Shape>,
    options: &WriteOptions,
) -> Result<Written, WriteError> {
    let numbering = Numbering::new(model, root, options.meshes)?;
    let has_normals = options.normals
        && numbering.entries::<Triangulation>().iter().any(|mesh| mesh.normals().is_some());
    let format =
        options.format.unwrap_or(if has_normals { Format::TextV3 } else { Format::TextV1 });
    let emit = if format.is_binary() { emit::emit::<BinarySink> } else { emit::emit::<TextSink> };
    emit(stream, &numbering, root, format, options)?;
    Ok(Written { format, dropped_normals: has_normals && !format.holds_normals() })
}
