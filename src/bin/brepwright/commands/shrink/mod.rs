//! `shrink`: a small file on which a command fails in the same way.

mod trial;

use std::ffi::OsString;
use std::fs;
use std::time::Duration;

use brepwright::brep::{self, Format, Limits, ReadOptions, WriteOptions};
use brepwright::fixtures;
use brepwright::topo::{Kind, Model, Shape};

use crate::files::{Input, InputFormat, Loaded, Output, Progress, is_standard_stream};
use crate::outcome::{Failure, InFile, Outcome, Verdict, note};
use trial::Trial;

/// Reduce a file for as long as a command ends as it does on the whole file
#[derive(Debug, clap::Args)]
#[command(
    after_help = "The command runs without a shell, and its output is discarded. A crash must be by the same signal,\n\
                        and a command that runs out of time must keep doing so. An interrupt saves the smallest file so far.\n\n\
                        Example:\n  brepwright shrink engine.brep -o small.brep -- brepwright check {}"
)]
pub struct Args {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    output: Output,
    /// The time limit of one run, after which the command and its children are killed
    #[arg(long, value_name = "SECONDS", default_value = "30", value_parser = time_limit)]
    timeout: Duration,
    /// Shrink even if the command succeeds, for one that exits with 0 when it sees the fault
    #[arg(long)]
    allow_success: bool,
    /// The program and its arguments, where {} stands for the file; without {}, the file comes last
    #[arg(last = true, required = true, value_name = "COMMAND")]
    command: Vec<OsString>,
}

fn time_limit(text: &str) -> Result<Duration, &'static str> {
    let limit = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    limit.filter(|limit| !limit.is_zero()).ok_or("give a number of seconds above zero")
}

pub fn run(args: Args) -> Outcome {
    let mut model = Model::new();
    let loaded = args.input.load(&mut model)?;
    let (shape, input) = (loaded.shape().in_file(&args.input)?, loaded.input_format());
    let format = input.version.unwrap_or(Format::TextV1);
    let mut trial = Trial::new(&args.command, args.timeout)?;
    let whole =
        own_bytes(&args.input, &loaded).map_or_else(|| to_bytes(&model, shape, format), Ok)?;
    let wanted = trial.run(&whole)?;
    if wanted.is_success() && !args.allow_success {
        return Err(Failure::new(format_args!(
            "{}: the command succeeds on the whole file, so there is no failure to keep\n\
             help: --allow-success shrinks the file for as long as the command succeeds",
            args.input
        )));
    }
    note(format_args!("{}: on the whole file, the command {wanted}", args.input));

    let progress = Progress::new(format_args!("Shrinking {}", args.input));
    let (advance, mut smallest) = (progress.callback(), None);
    let shrunk = fixtures::try_shrink(&mut model, shape, |model, candidate| {
        let bytes = to_bytes(model, candidate, format)?;
        let ending = trial.run(&bytes)?;
        if ending == wanted {
            _ = advance(1.0 - bytes.len() as f64 / whole.len() as f64);
            smallest = Some(bytes);
        } else if smallest.is_none() {
            return Err(format!(
                "the command {ending} once the same model is written again; it is either erratic or \
                 troubled by the file's layout, which shrinking cannot keep"
            ).into());
        }
        Ok(ending == wanted)
    });
    drop(progress);
    if let (Err(_), Some(bytes)) = (&shrunk, smallest) {
        match save_candidate(&args.output, &bytes, input.clone()) {
            Ok(()) => note(format_args!("{}: saved the smallest file so far", args.input)),
            Err(failure) => failure.report(),
        }
    }
    let shrunk = shrunk.in_file(&args.input)?;
    args.output.save(&model, &shrunk, input)?;
    let (before, after) = (summary(&model, shape)?, summary(&model, &shrunk)?);
    note(format_args!("{}: shrunk from {before} to {after} in {} runs", args.input, trial.runs()));
    Ok(Verdict::Success)
}

/// A candidate comes from an input that was within its limits, so it is held to none: one of them tightens as a file shrinks.
fn save_candidate(output: &Output, bytes: &[u8], input: InputFormat) -> Outcome<()> {
    let limits = Limits::default()
        .shape_depth(u64::MAX)
        .location_length(u64::MAX)
        .placed_subshapes(u64::MAX);
    let mut model = Model::new();
    let loaded = brep::read_bytes_with(&mut model, bytes, &ReadOptions::default().limits(limits))?;
    output.save(&model, loaded.shape()?, input)
}

/// The input as it is on disk, unless it is a stream or no .brep file.
fn own_bytes(input: &Input, loaded: &Loaded) -> Option<Vec<u8>> {
    let is_file = !is_standard_stream(&input.path) && input.path.is_file();
    (is_file && loaded.is_brep()).then(|| fs::read(&input.path).ok())?
}

fn to_bytes(model: &Model, shape: &Shape, format: Format) -> Outcome<Vec<u8>> {
    Ok(brep::to_bytes_with(model, shape, &WriteOptions::default().format(format))?)
}

fn summary(model: &Model, shape: &Shape) -> Outcome<String> {
    let names = model.names(shape)?;
    let [faces, edges] = [Kind::Face, Kind::Edge].map(|kind| names.count(kind));
    Ok(format!("{} (faces: {faces}, edges: {edges})", shape.kind()))
}
