//! `cap`: new faces over planar openings.

use brepwright::topo::Model;
use brepwright::{edit, measure};

use super::sew::list;
use crate::files::{Input, Output};
use crate::outcome::{InFile, Outcome, Verdict, note};

/// Close planar openings with new faces, and make closed shells solids
///
/// An opening that cannot be closed is named by its edges, as they are numbered in the input. The others are still
/// capped and the output is written, but the exit status is 1.
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  brepwright cap cup.brep -o can.brep")]
pub struct Args {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    output: Output,
}

pub fn run(args: Args) -> Outcome {
    let mut model = Model::new();
    let loaded = args.input.load(&mut model)?;
    let shape = loaded.shape().in_file(&args.input)?;
    let capped = edit::cap(&mut model, shape).in_file(&args.input)?;
    args.output.save(&model, capped.shape(), loaded.format())?;
    if capped.openings().is_empty() {
        let rims = measure::free_boundaries(&model, capped.shape())?;
        let free: Vec<_> = rims.iter().flat_map(|rim| rim.edges()).cloned().collect();
        if !free.is_empty() {
            let edges = list(&model.names(capped.shape())?, &free);
            note(format_args!(
                "warning: {}: the result is still open along {edges}; the outline of a planar face is not capped",
                args.input
            ));
        }
        return Ok(Verdict::Success);
    }
    let names = model.names(shape)?;
    for opening in capped.openings() {
        let (edges, obstacle) = (list(&names, opening.edges()), opening.obstacle());
        note(format_args!("{}: the opening along {edges} {obstacle}, and stays open", args.input));
    }
    Ok(Verdict::Negative)
}
