//! Saving shapes and other content.

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use brepwright::brep::{self, Format, WriteError, WriteOptions};
use brepwright::topo::{Model, Shape};
use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::interrupt::Deferral;
use super::{Content, Progress, is_standard_stream, output_name};
use crate::outcome::{Failure, InFile, Outcome, warn};

/// The output of a command that writes a shape.
#[derive(Debug, clap::Args)]
pub struct Output {
    /// The .brep file to write
    #[arg(id = "output", short = 'o', long = "output", value_name = "OUT")]
    #[arg(value_parser = Content::Brep.path_parser())]
    path: PathBuf,
    #[command(flatten)]
    format: FormatArgs,
}

impl Output {
    /// Writes a shape in the format asked for; by default the input's, or with no input the oldest that holds it.
    pub fn save(
        &self,
        model: &Model,
        shape: &Shape,
        input_format: impl Into<Option<Format>>,
    ) -> Outcome<()> {
        self.format.save(&self.path, model, shape, input_format.into(), WriteOptions::default())
    }
}

/// The choice of an output's format.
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

    pub fn save_null(&self, path: &Path, input_format: Format) -> Outcome<()> {
        let format = self.format.unwrap_or(input_format);
        write_to(path, |stream| brep::write_null(stream, format).map_err(failure))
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
