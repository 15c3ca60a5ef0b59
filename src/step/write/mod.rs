//! Writing a shape as an AP214 file.

mod assembly;
mod bodies;
mod curve;
mod edge;
mod face;
mod outcome;
mod part;
mod product;
mod surface;

use std::io::Write;
use std::ops::ControlFlow;
use std::path::Path;

pub use outcome::{Omission, WriteError, Written};

use super::Unit;
use crate::atomic::write_atomically;
use crate::progress::Progress;
use crate::topo::{Model, Shape};

type Result<T, E = WriteError> = std::result::Result<T, E>;

/// How to write.
#[derive(Clone, Debug, Default)]
pub struct WriteOptions {
    unit: Unit,
    names: Vec<(Shape, String)>,
    progress: Progress,
}

impl WriteOptions {
    /// The unit that the shape's lengths are in, which the file states; no number changes. The default is the
    /// millimetre.
    #[must_use]
    pub fn unit(self, unit: Unit) -> Self {
        Self { unit, ..self }
    }

    /// Makes the root, or a shape in one of its compounds, a product of this name, wherever it is placed. Of several
    /// names for one shape, the last holds. Other products are called `Part1`, `Assembly2` and so on.
    #[must_use]
    pub fn name(mut self, shape: &Shape, name: impl Into<String>) -> Self {
        self.names.push((shape.clone(), name.into()));
        self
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

/// Writes a shape to a file, which is replaced only if all goes well. The same shape gives the same bytes.
///
/// Compounds with placed or shared children become assemblies. Locations that scale or mirror go into the
/// geometry, and what STEP cannot hold is listed in the result.
///
/// # Errors
/// Any [`WriteError`], with the path of the file.
#[doc(alias = "STEPControl_Writer")]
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
/// As [`write_file`].
pub fn write_file_with(
    path: impl AsRef<Path>,
    model: &Model,
    shape: &Shape,
    options: &WriteOptions,
) -> Result<Written, WriteError> {
    let path = path.as_ref();
    write_atomically(path, |stream| write_with(stream, model, shape, options))
        .map_err(|error| error.in_file(path))
}

/// Writes a shape to a stream, which needs no buffer.
///
/// # Errors
/// Any [`WriteError`]; part of the file may have been written.
pub fn write(stream: impl Write, model: &Model, shape: &Shape) -> Result<Written, WriteError> {
    write_with(stream, model, shape, &WriteOptions::default())
}

/// [`write()`] with options.
///
/// # Errors
/// As [`write()`].
pub fn write_with(
    mut stream: impl Write,
    model: &Model,
    shape: &Shape,
    options: &WriteOptions,
) -> Result<Written, WriteError> {
    assembly::write(&mut stream, model, shape, options)
}
