//! Loading a file, and explaining why that failed.

use std::fmt::{self, Display};
use std::fs;
use std::io::{self, Cursor, Read};
use std::path::{Path, PathBuf};

use brepwright::brep::{self, FreecadObject, Limits, Problem, ReadError, ReadOptions};
use brepwright::step::{self, Unit};
use brepwright::topo::{Model, Shape};
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

use super::loaded::File;
use super::{InputFormat, Loaded, Progress, input_name, is_standard_stream};
use crate::outcome::{Failure, InFile, Outcome, warn, warn_of_loss};

/// The one input of a command. It displays as the file's name.
#[derive(Debug, clap::Args)]
pub struct Input {
    /// A .brep file, text or binary, a STEP file, or a FreeCAD document
    #[arg(id = "input", value_name = "FILE")]
    pub path: PathBuf,
    #[command(flatten)]
    read: ReadArgs,
}

/// An input that holds a shape.
pub struct Source {
    pub model: Model,
    pub shape: Shape,
    pub format: InputFormat,
}

/// What `--object` can choose from.
pub enum Objects {
    Freecad(Vec<FreecadObject>),
    Step(Vec<step::Product>),
}

impl Input {
    /// Loads the file, and refuses the null shape.
    pub fn open(&self) -> Outcome<Source> {
        let mut model = Model::new();
        let loaded = self.load(&mut model)?;
        let shape = loaded.shape().in_file(self)?.clone();
        Ok(Source { model, shape, format: loaded.input_format() })
    }

    pub fn load(&self, model: &mut Model) -> Outcome<Loaded> {
        self.read.load(&self.path, model)
    }

    /// The objects of a FreeCAD document, or the products of a STEP file, that have a shape.
    pub fn objects(&self) -> Outcome<Objects> {
        let mut bytes = Vec::new();
        Opened::new(&self.path)
            .and_then(|mut opened| opened.stream.read_to_end(&mut bytes))
            .in_file(self)?;
        if step::is_step(&bytes) {
            let loaded =
                self.read.load_step(&self.to_string(), &bytes[..], None, &mut Model::new())?;
            return Ok(Objects::Step(loaded.products().to_vec()));
        }
        if !bytes.starts_with(b"PK") {
            return Err(Failure::new(
                "this is no FreeCAD document or STEP file, so it has no objects",
            ))
            .in_file(self);
        }
        let objects = brep::freecad_objects(&bytes, &self.read.limits());
        objects.map(Objects::Freecad).map_err(|error| explain(&error)).in_file(self)
    }
}

/// An input whose start has been looked at.
struct Opened {
    /// From the start.
    stream: Box<dyn Read>,
    is_step: bool,
    /// Whether it can be opened again, unlike a pipe.
    is_file: bool,
}

impl Opened {
    fn new(path: &Path) -> io::Result<Self> {
        /// Room for comments before the header.
        const START_BYTES: u64 = 1 << 16;
        let (mut stream, is_file): (Box<dyn Read>, _) = if is_standard_stream(path) {
            (Box::new(io::stdin().lock()), false)
        } else {
            (Box::new(fs::File::open(path)?), path.is_file())
        };
        let mut start = Vec::new();
        stream.by_ref().take(START_BYTES).read_to_end(&mut start)?;
        Ok(Self {
            is_step: step::is_step(&start),
            stream: Box::new(Cursor::new(start).chain(stream)),
            is_file,
        })
    }
}

impl Display for Input {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&input_name(&self.path))
    }
}

/// How a command reads its inputs.
#[derive(Debug, clap::Args)]
pub struct ReadArgs {
    /// The object of a FreeCAD document or the product of a STEP file to load, by name [default: the only top-level object; every product]
    #[arg(long, value_name = "NAME", help_heading = "Reading")]
    pub object: Option<String>,
    /// The unit of the shape's coordinates: STEP input is converted to it, and STEP and glTF output are taken to be in it [default: mm; from .brep to glTF, m]
    #[arg(long, ignore_case = true, value_parser = unit_parser(), help_heading = "Reading")]
    unit: Option<Unit>,
    /// Keep the bodies of a STEP file that cannot be made valid, instead of leaving out their faulty faces
    #[arg(long, help_heading = "Reading", hide_short_help = true)]
    keep_invalid: bool,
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

pub fn unit_parser() -> impl TypedValueParser<Value = Unit> {
    let value = |unit: &Unit| {
        PossibleValue::new(unit.name()).aliases((*unit == Unit::Inch).then_some("inch"))
    };
    let named =
        move |name: String| Unit::ALL.iter().copied().find(|unit| value(unit).matches(&name, true));
    PossibleValuesParser::new(Unit::ALL.iter().map(value))
        .try_map(move |name| named(name).ok_or("no such unit"))
}

impl ReadArgs {
    /// Reads a file, which must have objects if `--object` is given.
    pub fn load(&self, path: &Path, model: &mut Model) -> Outcome<Loaded> {
        self.load_object(path, self.object.as_deref(), model)
    }

    /// Reads a file, which must have objects if one is named.
    pub fn load_object(
        &self,
        path: &Path,
        object: Option<&str>,
        model: &mut Model,
    ) -> Outcome<Loaded> {
        let loaded = self.load_any(path, object, model)?;
        match object.filter(|_| loaded.is_brep()) {
            None => Ok(loaded),
            Some(object) => Err(Failure::new(format_args!(
                "{}: there is no object `{object}`, since this is no FreeCAD document or STEP file\n\
                 help: leave the option out; `brepwright extract` takes sub-shapes from a .brep file",
                input_name(path)
            ))),
        }
    }

    /// Reads an object, or a whole file that has none, and warns of what was dropped. A failure names the file.
    pub fn load_any(
        &self,
        path: &Path,
        object: Option<&str>,
        model: &mut Model,
    ) -> Outcome<Loaded> {
        let name = input_name(path);
        let opened = Opened::new(path).in_file(&name)?;
        if opened.is_step {
            let loaded = self.load_step(&name, opened.stream, object, model)?;
            return Ok(Loaded { file: File::Step(loaded), unit: self.unit });
        }
        let progress = Progress::new(format_args!("Reading {name}"));
        let options = object.into_iter().fold(self.options(), ReadOptions::object);
        let options = options.progress(progress.callback());
        let loaded = if opened.is_file {
            brep::read_file_with(model, path, &options)
        } else {
            brep::read_with(model, opened.stream, &options)
        };
        drop(progress);
        let loaded = loaded.map_err(|error| explain(&error)).in_file(&name)?;
        for dropped in loaded.dropped() {
            warn(&name, format_args!("dropped at {dropped}"));
        }
        for warning in loaded.warnings() {
            warn(&name, warning);
        }
        Ok(Loaded { file: File::Brep(loaded), unit: self.unit })
    }

    fn load_step(
        &self,
        name: &str,
        stream: impl Read,
        object: Option<&str>,
        model: &mut Model,
    ) -> Outcome<step::Loaded> {
        let progress = Progress::new(format_args!("Reading {name}"));
        let options = step::ReadOptions::default()
            .unit(self.unit.unwrap_or_default())
            .keep_invalid(self.keep_invalid)
            .limits(self.limits())
            .progress(progress.callback());
        let loaded = step::read_with(
            model,
            stream,
            &object.into_iter().fold(options, step::ReadOptions::object),
        );
        drop(progress);
        let loaded = loaded.map_err(|error| explain_step(&error)).in_file(name)?;
        for omission in loaded.omitted() {
            warn_of_loss(name, format_args!("not translated: {omission}"));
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
    let place = error.place().and_then(|place| place.line().zip(place.excerpt()));
    let mut message = with_excerpt(error, place);
    match error.problem() {
        Problem::LimitExceeded { limit, .. } => message += &limit_help(limit),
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

fn explain_step(error: &step::ReadError) -> Failure {
    let mut message = with_excerpt(error, error.line().zip(error.excerpt()));
    match error.problem() {
        step::Problem::LimitExceeded { limit, .. } => message += &limit_help(limit),
        step::Problem::Invalid { .. } => {
            message += "\nhelp: --keep-invalid keeps shapes that are not valid"
        }
        _ => {}
    }
    Failure::new(message)
}

/// `place` is the number of a line, its text, and the column to point at.
fn with_excerpt(error: impl Display, place: Option<(usize, (&str, usize))>) -> String {
    let Some((line, (excerpt, column))) = place else { return error.to_string() };
    let margin = " ".repeat(line.to_string().len());
    format!("{error}\n {line} | {excerpt}\n {margin} | {}^", " ".repeat(column))
}

fn limit_help(limit: &str) -> String {
    format!("\nhelp: --max-{} sets this limit", limit.replace('_', "-"))
}
