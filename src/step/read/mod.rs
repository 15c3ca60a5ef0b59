//! Reading a STEP file into a model.

mod assemble;
mod body;
mod build;
mod context;
mod curve;
mod draft;
mod geometry;
mod item;
mod job;
mod pcurve;
mod placement;
mod product;
mod relations;
mod spline;
mod structure;
mod surface;
mod topology;
mod trim;

use std::fs::File;
use std::io::Read;
use std::ops::ControlFlow;
use std::path::Path;

pub use product::Product;

use self::job::Job;
use self::relations::Relations;
use self::structure::Structure;
use super::error::Result;
use super::{Problem, ReadError, Unit, part21};
use crate::brep::Limits;
use crate::progress::Progress;
use crate::topo::{Model, Shape};

/// How to read.
#[derive(Clone, Debug, Default)]
pub struct ReadOptions {
    unit: Unit,
    object: Option<String>,
    keep_invalid: bool,
    limits: Limits,
    progress: Progress,
}

impl ReadOptions {
    /// The unit that lengths are converted to. The default is the millimetre.
    #[must_use]
    pub fn unit(self, unit: Unit) -> Self {
        Self { unit, ..self }
    }

    /// Which product to read, in its own coordinates: by its name, or else its identifier, or by its
    /// [entity](Product::entity) as `#12`. By default it is the whole file.
    #[must_use]
    pub fn object(self, object: impl Into<String>) -> Self {
        Self { object: Some(object.into()), ..self }
    }

    /// Whether a body that stays invalid after repair is kept as it is. By default the faces at fault are left out,
    /// or else the body. [`Loaded::omitted`] lists it either way.
    #[must_use]
    pub fn keep_invalid(self, keep_invalid: bool) -> Self {
        Self { keep_invalid, ..self }
    }

    /// What the file may ask for.
    #[must_use]
    pub fn limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// Is called with the fraction that is done, from 0 to 1, and cancels by breaking. The calls come one at a time,
    /// but from any thread.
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
    shape: Shape,
    products: Vec<Product>,
    omitted: Vec<ReadError>,
}

impl Loaded {
    /// The file's shape: a compound, unless there is just one body.
    pub fn shape(&self) -> &Shape {
        &self.shape
    }

    /// The file's shape alone.
    pub fn into_shape(self) -> Shape {
        self.shape
    }

    /// The parts and assemblies that the shape is made of, in the order of the file.
    pub fn products(&self) -> &[Product] {
        &self.products
    }

    /// What had to be left out, and why, in the order of the file. Colours and annotations are not listed.
    pub fn omitted(&self) -> &[ReadError] {
        &self.omitted
    }
}

/// Whether a file that starts with these bytes is a STEP file. They must reach past any comments before its header.
pub fn is_step(start: &[u8]) -> bool {
    part21::has_header(&part21::decoded(start))
}

/// Reads an AP203, AP214 or AP242 file into `model`, in millimetres.
///
/// ```no_run
/// use brepwright::{step, topo::Model};
///
/// let mut model = Model::new();
/// let loaded = step::read_file(&mut model, "gearbox.step")?;
/// for omission in loaded.omitted() {
///     eprintln!("left out: {omission}");
/// }
/// let gearbox = loaded.into_shape();
/// # Ok::<(), brepwright::Error>(())
/// ```
///
/// # Errors
/// A [`Problem`] with the syntax, the limits or the nesting of assemblies, or the first reason why there is no shape
/// at all, with the path of the file. The model is then as it was.
#[doc(alias = "STEPControl_Reader")]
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
    let loaded =
        File::open(path).map_err(ReadError::from).and_then(|file| read_with(model, file, options));
    loaded.map_err(|error| error.in_file(path))
}

/// Reads a stream, to its end, into `model`.
///
/// # Errors
/// As [`read_file`].
pub fn read(model: &mut Model, stream: impl Read) -> Result<Loaded, ReadError> {
    read_with(model, stream, &ReadOptions::default())
}

/// [`read`] with options.
///
/// # Errors
/// As [`read_file`].
pub fn read_with(
    model: &mut Model,
    stream: impl Read,
    options: &ReadOptions,
) -> Result<Loaded, ReadError> {
    let bytes = options.progress.read_to_end(stream, || ReadError::from(Problem::Cancelled))?;
    read_bytes_with(model, &bytes, options)
}

/// Reads the content of a file into `model`.
///
/// # Errors
/// As [`read_file`].
pub fn read_bytes(model: &mut Model, bytes: &[u8]) -> Result<Loaded, ReadError> {
    read_bytes_with(model, bytes, &ReadOptions::default())
}

/// [`read_bytes`] with options.
///
/// # Errors
/// As [`read_file`].
pub fn read_bytes_with(
    model: &mut Model,
    bytes: &[u8],
    options: &ReadOptions,
) -> Result<Loaded, ReadError> {
    let text = part21::decoded(bytes);
    let mut loaded = load(model, &text, options);
    match &mut loaded {
        Ok(loaded) => part21::locate(&text, &mut loaded.omitted),
        Err(error) => part21::locate(&text, [error]),
    }
    loaded
}

fn load(model: &mut Model, text: &[u8], options: &ReadOptions) -> Result<Loaded> {
    let mut job = Job::new(options, text.len());
    let file = part21::parse(text, |fraction| job.report_parsing(fraction))?;
    job.face_count =
        file.entities().filter(|entity| topology::FACES.contains(&entity.kind())).count();
    let mut omitted = Vec::new();
    let relations = Relations::of(file.entities(), &mut omitted)?;
    let mut structure = Structure::of(&job, &relations)?;
    let mut strays = Vec::new();
    let roots: Vec<usize> = match &options.object {
        Some(wanted) => vec![product::choose(&relations.products, wanted)?],
        None => {
            // An assembly that holds itself is no root, so only a search from every node finds it.
            assemble::bottom_up(&structure.nodes, 0..structure.nodes.len())?;
            strays = structure.strays(file.entities());
            (0..structure.nodes.len()).filter(|&node| !structure.nodes[node].is_used).collect()
        }
    };
    let (shapes, root) =
        assemble::assemble(model, &job, &mut structure.nodes, &roots, &mut omitted)?;
    // Where nothing is left, the strays are an effect of any other fault.
    if root.is_some() || omitted.is_empty() {
        omitted.append(&mut strays);
    }
    omitted.sort_by_key(ReadError::offset);
    omitted.dedup_by(|a, b| a.offset() == b.offset() && a.to_string() == b.to_string());
    let Some(shape) = root else {
        let no_shape = || Problem::NoShape { schema: file.schema.clone() }.into();
        return Err(omitted.into_iter().next().unwrap_or_else(no_shape));
    };
    let products = relations.products.iter().zip(shapes);
    let products =
        products.filter_map(|(&entity, shape)| Some(Product::new(entity, shape?))).collect();
    Ok(Loaded { shape, products, omitted })
}

/// Lists an error in `omitted`, unless it ends the read.
fn tolerate<T>(result: Result<T>, omitted: &mut Vec<ReadError>) -> Result<Option<T>> {
    match result {
        Err(error) if !error.is_fatal() => {
            omitted.push(error);
            Ok(None)
        }
        other => other.map(Some),
    }
}
