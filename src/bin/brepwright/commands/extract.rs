//! `extract`: some sub-shapes as a file of their own.

use brepwright::edit;
use brepwright::topo::Name;

use crate::files::{Input, Output, Source};
use crate::outcome::{InFile, Outcome, Verdict};

/// Write sub-shapes by themselves, where they are; several go into a compound
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  brepwright extract assembly.brep Solid2 Face14 -o part.brep")]
pub struct Args {
    #[command(flatten)]
    input: Input,
    /// The sub-shapes to take, such as Solid2 or Face14
    #[arg(value_name = "NAME", required = true)]
    names: Vec<Name>,
    #[command(flatten)]
    output: Output,
}

pub fn run(args: Args) -> Outcome {
    let Source { mut model, ref shape, format } = args.input.open()?;
    let names = model.names(shape)?;
    let parts = args
        .names
        .iter()
        .map(|&name| names.shape(name))
        .collect::<Result<Vec<_>, _>>()
        .in_file(&args.input)?;
    let extracted = edit::extract(&mut model, shape, parts).in_file(&args.input)?;
    args.output.save(&model, extracted.shape(), format.after(extracted.history()))?;
    Ok(Verdict::Success)
}
