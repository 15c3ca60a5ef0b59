//! Loading a file, and explaining why that failed.

use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::{fmt, fs};

use brepwright::brep::{
    self, Format, FreecadObject, Limits, Loaded, Problem, ReadError, ReadOptions,
};
use brepwright::topo::{Model, Shape};

use super::{Progress, Unit, input_name, is_standard_stream};
use crate::outcome::{Failure, InFile, Outcome, warn};

/// The one input of a command. It displays as the file's name.
#[derive(Debug, clap::Args)]
pub struct Input {
    /// A .brep file, text or binary, or a FreeCAD document
    #[arg(id = "input", value_name = "FILE")]
    pub path: PathBuf,
    #[command(flatten)]
    read: ReadArgs,
}

/// An input that holds a shape.
pub struct Source {
    pub model: Model,
    pub shape: Shape,
    /// What an output is written in, unless another format is asked for.
    pub format: Format,
}

/// The input's format; but text for a FreeCAD document, since FreeCAD opens no binary .brep file.
pub fn output_format(loaded: &Loaded) -> Format {
    match loaded.format() {
        format if loaded.object().is_none() || !format.is_binary() => format,
        format if format.holds_normals() => Format::TextV3,
        _ => Format::TextV1,
    }
}

impl Input {
    /// Loads the file, and refuses the null shape.
    pub fn open(&self) -> Outcome<Source> {
        Ok(self.open_with_unit()?.0)
    }

    /// As `open`, with the shape's unit if the file has one.
    pub fn open_with_unit(&self) -> Outcome<(Source, Option<Unit>)> {
        let mut model = Model::new();
        let loaded = self.load(&mut model)?;
        let shape = loaded.shape().in_file(self)?.clone();
        Ok((
            Source { model, shape, format: output_format(&loaded) },
            loaded.object().map(|_| Unit::Mm),
        ))
    }

    pub fn load(&self, model: &mut Model) -> Outcome<Loaded> {
        self.read.load(&self.path, model)
    }

    /// The objects of a FreeCAD document that have a shape.
    pub fn objects(&self) -> Outcome<Vec<FreecadObject>> {
        let mut bytes = Vec::new();
        if is_standard_stream(&self.path) {
            io::stdin().lock().read_to_end(&mut bytes).in_file(self)?;
        } else {
            bytes = fs::read(&self.path).in_file(self)?;
        }
        if !bytes.starts_with(b"PK") {
            return Err(Failure::new("this is no FreeCAD document, so it has no objects"))
                .in_file(self);
        }
        brep::freecad_objects(&bytes, &self.read.limits())
            .map_err(|error| explain(&error))
            .in_file(self)
    }
}

impl fmt::Display for Input {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&input_name(&self.path))
    }
}

/// How a command reads its inputs.
#[derive(Debug, clap::Args)]
pub struct ReadArgs {
    /// The object of a FreeCAD document to load, by name or label [default: the only top-level one]
    #[arg(long, value_name = "NAME", help_heading = "Reading")]
    pub object: Option<String>,
    /// Drop bad records as OpenCASCADE does, and list them, instead of refusing the file
    #[arg(long, help_heading = "Reading")]
    lenient: bool,
    /// Refuse shapes nested deeper than this [default: 5000]
    #[arg(long, value_name = "N", help_heading = "Reading", hide_short_help = true)]
    max_shape_depth: Option<u64>,
    /// Refuse trims and offsets nested deeper than this [default, and at most: 64]
    #[arg(long, value_name = "N", help_heading = "Reading", hide_short_help = true)]
    max_geometry_depth: Option<usize>,
    /// Refuse locations with more factors than this [default: 10000]
    #[arg(long, value_name = "N", help_heading = "Reading", hide_short_help = true)]
    max_location_length: Option<u64>,
    /// Refuse more placed sub-shapes than this [default: 5 million, and 50 for each byte of the file]
    #[arg(long, value_name = "N", help_heading = "Reading", hide_short_help = true)]
    max_placed_subshapes: Option<u64>,
    /// Refuse a member of a FreeCAD document that unpacks to more than this [default: 512 MiB]
    #[arg(long, value_name = "BYTES", help_heading = "Reading", hide_short_help = true)]
    max_unpacked_bytes: Option<u64>,
}

impl ReadArgs {
    /// Reads a file, which must be a FreeCAD document if `--object` is given.
    pub fn load(&self, path: &Path, model: &mut Model) -> Outcome<Loaded> {
        self.load_object(path, self.object.as_deref(), model)
    }

    /// Reads a file, which must be a FreeCAD document if an object is named.
    pub fn load_object(
        &self,
        path: &Path,
        object: Option<&str>,
        model: &mut Model,
    ) -> Outcome<Loaded> {
        let loaded = self.load_any(path, object, model)?;
        match object.filter(|_| loaded.object().is_none()) {
            None => Ok(loaded),
            Some(object) => Err(Failure::new(format_args!(
                "{}: there is no object `{object}`, since this is no FreeCAD document\n\
                 help: leave the option out; `brepwright extract` takes sub-shapes from a .brep file",
                input_name(path)
            ))),
        }
    }

    /// Reads a document's object or a whole .brep file, and warns of what was dropped. A failure names the file.
    pub fn load_any(
        &self,
        path: &Path,
        object: Option<&str>,
        model: &mut Model,
    ) -> Outcome<Loaded> {
        let name = input_name(path);
        let progress = Progress::new(format_args!("Reading {name}"));
        let options = object.into_iter().fold(self.options(), ReadOptions::object);
        let options = options.progress(progress.callback());
        let loaded = if is_standard_stream(path) {
            brep::read_with(model, io::stdin().lock(), &options)
        } else {
            brep::read_file_with(model, path, &options)
        };
        drop(progress);
        let loaded = loaded.map_err(|error| explain(&error)).in_file(&name)?;
        for dropped in loaded.dropped() {
            warn(&name, format_args!("dropped at {dropped}"));
        }
        for warning in loaded.warnings() {
            warn(&name, warning);
        }
        Ok(loaded)
    }

    fn options(&self) -> ReadOptions {
        ReadOptions::default().lenient(self.lenient).limits(self.limits())
    }

    fn limits(&self) -> Limits {
        let mut limits = Limits::default();
        limits = self.max_shape_depth.into_iter().fold(limits, Limits::shape_depth);
        limits = self.max_geometry_depth.into_iter().fold(limits, Limits::geometry_depth);
        limits = self.max_location_length.into_iter().fold(limits, Limits::location_length);
        limits = self.max_placed_subshapes.into_iter().fold(limits, Limits::placed_subshapes);
        self.max_unpacked_bytes.into_iter().fold(limits, Limits::unpacked_bytes)
    }
}

/// Standard input can be read only once.
pub fn refuse_stream_twice<'a>(paths: impl IntoIterator<Item = &'a PathBuf>) -> Outcome<()> {
    match paths.into_iter().filter(|path| is_standard_stream(path)).count() {
        0 | 1 => Ok(()),
        _ => Err(Failure::new("standard input can be only one of the files")),
    }
}

/// The error, the line that it is on, and the option that gets past it.
fn explain(error: &ReadError) -> Failure {
    let mut message = error.to_string();
    if let Some(place) = error.place()
        && let Some((line, (excerpt, column))) = place.line().zip(place.excerpt())
    {
        let margin = " ".repeat(line.to_string().len());
        message += &format!("\n {line} | {excerpt}\n {margin} | {}^", " ".repeat(column));
    }
    match error.problem() {
        Problem::LimitExceeded { limit, .. } => {
            message += &format!("\nhelp: --max-{} sets this limit", limit.replace('_', "-"));
        }
        Problem::ChooseObject { choices, .. } if !choices.is_empty() => {
            message += "\nhelp: --object NAME chooses, and `brepwright info FILE --objects` lists them all";
        }
        _ if error.is_droppable() => {
            message += "\nhelp: --lenient drops such records, as OpenCASCADE does"
        }
        _ => {}
    }
    Failure::new(message)
}
