//! Reading a file into a model.

mod content;
mod cursor;
mod foreign;
#[cfg(feature = "freecad")]
mod freecad;
mod header;
mod load;
mod locations;
pub(super) mod place;
mod records;
mod shapes;

use std::io::Read;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

#[cfg(feature = "freecad")]
pub use freecad::{FreecadObject, freecad_objects};

use self::content::Content;
use super::{Format, Limits, Problem, ReadError, Warning};
use crate::progress::Progress;
use crate::topo::{Model, Shape};

const ZIP_MARK: &[u8] = b"PK\x03\x04";

/// How to read.
#[derive(Clone, Debug, Default)]
pub struct ReadOptions {
    lenient: bool,
    limits: Limits,
    #[cfg(feature = "freecad")]
    object: Option<String>,
    progress: Progress,
}

impl ReadOptions {
    /// Whether to go on where OpenCASCADE does: invalid geometry is dropped with the representations that use it, and
    /// so is a reference to geometry or a location that is out of range. [`Loaded::dropped`] lists them. Off by
    /// default.
    #[must_use]
    pub fn lenient(self, lenient: bool) -> Self {
        Self { lenient, ..self }
    }

    /// What the file may ask for.
    #[must_use]
    pub fn limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// Which object of a FreeCAD document to load, by its name or else its label. A part, body, link or array gives
    /// the shape that FreeCAD shows for it. By default it is the only [top-level](FreecadObject::is_top_level) object, or
    /// else the only one with a shape of its own. A `.brep` file has no objects, and is read whole.
    #[cfg(feature = "freecad")]
    #[must_use]
    pub fn object(self, object: impl Into<String>) -> Self {
        Self { object: Some(object.into()), ..self }
    }

    /// Is called on the reading thread with the fraction that is done, from 0 to 1, and cancels by breaking.
    #[must_use]
    pub fn progress(
        self,
        callback: impl Fn(f64) -> ControlFlow<()> + Send + Sync + 'static,
    ) -> Self {
        Self { progress: Progress::new(callback), ..self }
    }
}

/// What a read gave.
#[derive(Debug)]
pub struct Loaded {
    path: Option<PathBuf>,
    root: Option<Shape>,
    format: Format,
    dropped: Vec<ReadError>,
    warnings: Vec<Warning>,
    #[cfg(feature = "freecad")]
    object: Option<FreecadObject>,
}

impl Loaded {
    /// The file's shape.
    ///
    /// # Errors
    /// [`Problem::NullShape`] if the file holds the null shape, which [`write_null`](super::write_null) writes back.
    pub fn shape(&self) -> Result<&Shape, ReadError> {
        self.root
            .as_ref()
            .ok_or_else(|| ReadError::new(Problem::NullShape).in_file(self.path.as_deref()))
    }

    /// The file's shape alone.
    ///
    /// # Errors
    /// As [`shape`](Self::shape).
    pub fn into_shape(self) -> Result<Shape, ReadError> {
        self.shape().cloned()
    }

    /// The format that the file was in.
    pub fn format(&self) -> Format {
        self.format
    }

    /// The object of a FreeCAD document that was loaded; `None` for a `.brep` file.
    #[cfg(feature = "freecad")]
    pub fn object(&self) -> Option<&FreecadObject> {
        self.object.as_ref()
    }

    /// What a [lenient](ReadOptions::lenient) read left out, in the order of the file. A strict one leaves out
    /// only references to polygons in a file that has none: [`Problem::PolygonLeftOut`].
    pub fn dropped(&self) -> &[ReadError] {
        &self.dropped
    }

    /// What else of the file the shape does not give, such as a second shape or a link into another document.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }
}

/// Reads a file in any format into `model`.
///
/// ```no_run
/// use brepwright::{brep, topo::Model};
///
/// let mut model = Model::new();
/// let part = brep::read_file(&mut model, "part.brep")?.into_shape()?;
/// # Ok::<(), brepwright::Error>(())
/// ```
///
/// # Errors
/// Any [`Problem`], with the path of the file; the model is then as it was.
#[doc(alias = "BRepTools::Read", alias = "BinTools::Read")]
pub fn read_file(model: &mut Model, path: impl AsRef<Path>) -> Result<Loaded, ReadError> {
    read_file_with(model, path, &ReadOptions::default())
}

/// [`read_file`] with options.
///
/// # Errors
/// As [`read_file`].
pub fn read_file_with(
    model: &mut Model,
    path: impl AsRef<Path>,
    options: &ReadOptions,
) -> Result<Loaded, ReadError> {
    let path = path.as_ref();
    let content = Content::of_file(path).map_err(ReadError::from);
    let loaded = content.and_then(|content| read_content(model, content, options));
    let loaded = loaded.map_err(|error| error.in_file(Some(path)))?;
    Ok(Loaded { path: Some(path.into()), ..loaded })
}

/// Reads a stream, to its end, into `model`.
///
/// # Errors
/// Any [`Problem`]; the model is then as it was.
pub fn read(model: &mut Model, stream: impl Read) -> Result<Loaded, ReadError> {
    read_with(model, stream, &ReadOptions::default())
}

/// [`read`] with options.
///
/// # Errors
/// As [`read`].
pub fn read_with(
    model: &mut Model,
    stream: impl Read,
    options: &ReadOptions,
) -> Result<Loaded, ReadError> {
    let bytes = options.progress.read_to_end(stream, || ReadError::new(Problem::Cancelled))?;
    read_bytes_with(model, &bytes, options)
}

/// Reads the content of a file into `model`.
///
/// # Errors
/// Any [`Problem`] with the content; the model is then as it was.
pub fn read_bytes(model: &mut Model, bytes: &[u8]) -> Result<Loaded, ReadError> {
    read_bytes_with(model, bytes, &ReadOptions::default())
}

/// [`read_bytes`] with options.
///
/// # Errors
/// As [`read_bytes`], or cancellation.
pub fn read_bytes_with(
    model: &mut Model,
    bytes: &[u8],
    options: &ReadOptions,
) -> Result<Loaded, ReadError> {
    read_content(model, Content::in_memory(bytes), options)
}

fn read_content(
    model: &mut Model,
    mut content: Content<'_>,
    options: &ReadOptions,
) -> Result<Loaded, ReadError> {
    if content.span(0, ZIP_MARK.len())?.bytes().starts_with(ZIP_MARK) {
        #[cfg(feature = "freecad")]
        return freecad::read(content.all()?, model, options);
        #[cfg(not(feature = "freecad"))]
        return Err(ReadError::new(Problem::OtherFormat {
            what: "a zip archive",
            advice: "to read a FreeCAD document, build with the feature `freecad`",
        }));
    }
    load::load(content, model, options)
}
