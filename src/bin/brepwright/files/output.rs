//! Saving shapes and other content.

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use brepwright::brep::{self, Format, WriteError, WriteOptions};
use brepwright::step;
use brepwright::topo::{Model, Shape};
use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::interrupt::Deferral;
use super::{Content, InputFormat, Progress, is_standard_stream, output_name};
use crate::outcome::{Failure, InFile, Outcome, warn, warn_of_loss};

/// The output of a command that writes a shape.
#[derive(Debug, clap::Args)]
pub struct Output {
    /// The .brep or .step file to write
    #[arg(id = "output", short = 'o', long = "output", value_name = "OUT")]
    #[arg(value_parser = Content::shape_path_parser())]
    path: PathBuf,
    #[command(flatten)]
    format: ShapeFormatArgs,
}

impl Output {
    /// Writes a shape in the format asked for; by default the input's, or with no input the oldest that holds it.
    pub fn save(&self, model: &Model, shape: &Shape, input_format: InputFormat) -> Outcome<()> {
        self.format.save(&self.path, model, shape, &input_format, WriteOptions::default())
    }

    /// Lets `fill` write a report on what was saved: to standard output, or to standard error if the shape went there.
    pub fn report(&self, fill: impl FnOnce(&mut dyn Write) -> Outcome<()>) -> Outcome<()> {
        if is_standard_stream(&self.path) { fill(&mut io::stderr().lock()) } else { print(fill) }
    }
}

/// The choice between STEP and the versions of .brep.
#[derive(Debug, clap::Args)]
pub struct ShapeFormatArgs {
    /// STEP, or the version of .brep to write, text or binary [default: step for OUT.step or OUT.stp; otherwise that of a .brep input, or else the oldest text that holds everything]
    #[arg(long, value_name = "F", ignore_case = true, value_parser = shape_format_parser())]
    format: Option<ShapeFormat>,
}

#[derive(Clone, Copy, Debug)]
enum ShapeFormat {
    Brep(Format),
    Step,
}

fn shape_format_parser() -> impl TypedValueParser<Value = ShapeFormat> {
    PossibleValuesParser::new(Format::ALL.iter().map(|format| format.name()).chain(["step"]))
        .map(|name| name.parse().map_or(ShapeFormat::Step, ShapeFormat::Brep))
}

impl ShapeFormatArgs {
    /// `None` stands for STEP.
    fn for_brep(&self, path: &Path) -> Outcome<Option<FormatArgs>> {
        let (content, format) = match self.format {
            Some(ShapeFormat::Brep(format)) => (Content::Brep, Some(format)),
            Some(ShapeFormat::Step) => (Content::Step, None),
            None => (Content::promised_by(path).unwrap_or(Content::Brep), None),
        };
        content.fits(path).map_err(Failure::new).in_file(output_name(path))?;
        Ok((content != Content::Step).then_some(FormatArgs { format }))
    }

    /// `options` are those of a .brep file.
    pub fn save(
        &self,
        path: &Path,
        model: &Model,
        shape: &Shape,
        input: &InputFormat,
        options: WriteOptions,
    ) -> Outcome<()> {
        match self.for_brep(path)? {
            None => save_step(path, model, shape, input),
            Some(_) if input.is_unit_unused => Err(Failure::new(
                "--unit is for STEP and glTF, since a .brep file has no unit\n\
                 help: `brepwright transform --scale` changes a shape's size",
            )),
            Some(brep) => brep.save(path, model, shape, input.version, options),
        }
    }

    pub fn save_null(&self, path: &Path, input: &InputFormat) -> Outcome<()> {
        let Some(format) = self.for_brep(path)?.and_then(|brep| brep.format.or(input.version))
        else {
            return Err(Failure::new("STEP cannot hold the null shape")).in_file(output_name(path));
        };
        write_to(path, |stream| brep::write_null(stream, format).map_err(failure))
    }
}

fn save_step(path: &Path, model: &Model, shape: &Shape, input: &InputFormat) -> Outcome<()> {
    let name = output_name(path);
    let progress = Progress::new(format_args!("Writing {name}"));
    let mut options = step::WriteOptions::default()
        .unit(input.unit.unwrap_or_default())
        .progress(progress.callback());
    let products = input.products.iter().map(|(product, name)| (product, name.as_str()));
    for (named, name) in input.name.iter().map(|name| (shape, name.as_str())).chain(products) {
        options = options.name(named, name);
    }
    let written = write_to(path, |stream| Ok(step::write_with(stream, model, shape, &options)?))?;
    drop(progress);
    for omission in written.omitted() {
        warn_of_loss(&name, omission);
    }
    if written.dropped_meshes() {
        warn(name, "STEP holds the exact faces and edges, so their meshes were left out");
    }
    Ok(())
}

/// The choice of a .brep file's version.
#[derive(Debug, clap::Args)]
pub struct FormatArgs {
    /// The version to write, text or binary [default: the input's, but text for a FreeCAD document; without an input, the oldest text that holds everything]
    #[arg(long, value_name = "F", ignore_case = true, value_parser = format_parser())]
    pub format: Option<Format>,
}

fn format_parser() -> impl TypedValueParser<Value = Format> {
    PossibleValuesParser::new(Format::ALL.iter().map(|format| format.name()))
        .try_map(|name| name.parse::<Format>())
}

impl FormatArgs {
    pub fn save(
        &self,
        path: &Path,
        model: &Model,
        shape: &Shape,
        input_format: Option<Format>,
        options: WriteOptions,
    ) -> Outcome<()> {
        let name = output_name(path);
        let progress = Progress::new(format_args!("Writing {name}"));
        let options = options.progress(progress.callback());
        let options = self.format.or(input_format).into_iter().fold(options, WriteOptions::format);
        let written = write_to(path, |stream| {
            brep::write_with(stream, model, shape, &options).map_err(failure)
        })?;
        drop(progress);
        if written.dropped_normals() {
            let format = written.format();
            warn(
                name,
                format_args!(
                    "{format} cannot hold mesh normals, so they were left out; v3 and bin4 keep them"
                ),
            );
        }
        Ok(())
    }
}

/// Unwraps the system's error, which may be a closed pipe.
fn failure(error: WriteError) -> Failure {
    match error {
        WriteError::Io { error, .. } => error.into(),
        other => other.into(),
    }
}

/// Lets `fill` write a report to standard output. If nobody reads it to its end, the command's verdict still stands.
pub fn print(fill: impl FnOnce(&mut dyn Write) -> Outcome<()>) -> Outcome<()> {
    match write_to(Path::new("-"), fill) {
        Err(Failure::ClosedPipe) => Ok(()),
        other => other,
    }
}

/// Lets `fill` write to standard output, or to a file that is replaced only if it succeeds. A failure names the file.
pub fn write_to<T>(path: &Path, fill: impl FnOnce(&mut dyn Write) -> Outcome<T>) -> Outcome<T> {
    // A pipe can block for ever, and must then give way to an interrupt. It has no temporary file.
    let is_special = is_standard_stream(path) || path.metadata().is_ok_and(|old| !old.is_file());
    let deferral = (!is_special).then(Deferral::begin);
    let buffered = |stream: &mut dyn Write| -> Outcome<T> {
        let mut stream =
            BufWriter::new(Watched { stream, deferral: deferral.as_ref(), is_closed: false });
        let outcome = fill(&mut stream).and_then(|result| Ok(stream.flush().map(|()| result)?));
        if stream.get_ref().is_closed { Err(Failure::ClosedPipe) } else { outcome }
    };
    if is_standard_stream(path) {
        buffered(&mut io::stdout().lock())
    } else {
        brep::write_atomically(path, buffered)
    }
    .in_file(output_name(path))
}

/// Notices a closed pipe, whichever error type then carries the news, and fails after an interrupt.
struct Watched<'a> {
    stream: &'a mut dyn Write,
    deferral: Option<&'a Deferral>,
    is_closed: bool,
}

impl Watched<'_> {
    fn watch<T>(&mut self, action: impl FnOnce(&mut dyn Write) -> io::Result<T>) -> io::Result<T> {
        self.deferral.map_or(Ok(()), Deferral::check)?;
        action(self.stream)
            .inspect_err(|error| self.is_closed |= error.kind() == io::ErrorKind::BrokenPipe)
    }
}

impl Write for Watched<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.watch(|stream| stream.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.watch(|stream| stream.flush())
    }
}
