//! `cap`: new faces over openings.

use brepwright::{edit, measure};

use crate::files::{Input, Output, Source};
use crate::outcome::{InFile, Outcome, Verdict, warn};
use crate::words::named;

/// Close planar openings with new faces, and make closed shells solids
///
/// An opening that cannot be closed is named by its edges, as they are numbered in the input. The others are still
/// capped and the output is written, but the exit status is 1.
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  brepwright cap cup.brep -o can.brep")]
pub struct Args {
    #[command(flatten)]
    input: Input,
    /// Also close openings that are not planar, on a neighbour's surface or with a smooth patch
    #[arg(long)]
    fill: bool,
    #[command(flatten)]
    output: Output,
}

pub fn run(args: Args) -> Outcome {
    let Source { mut model, ref shape, format } = args.input.open()?;
    let options = edit::CapOptions::default().fill(args.fill);
    let capped = edit::cap_with(&mut model, shape, &options).in_file(&args.input)?;
    args.output.save(&model, capped.shape(), format.after(capped.history()))?;
    if capped.openings().is_empty() {
        let rims = measure::free_boundaries(&model, capped.shape())?;
        let free: Vec<_> = rims.iter().flat_map(|rim| rim.edges()).cloned().collect();
        if !free.is_empty() {
            let edges = named(&model.names(capped.shape())?, &free);
            warn(
                &args.input,
                format_args!(
                    "the result is still open along {edges}; the outline of a planar face is not capped"
                ),
            );
        }
        return Ok(Verdict::Success);
    }
    let names = model.names(shape)?;
    for opening in capped.openings() {
        let (edges, obstacle) = (named(&names, opening.edges()), opening.obstacle());
        warn(&args.input, format_args!("the opening along {edges} {obstacle}, and stays open"));
    }
    Ok(Verdict::Negative)
}
