//! `sew`: loose faces into shells and solids.

use brepwright::edit::{self, SewOptions};

use crate::files::{Input, Output, Source};
use crate::outcome::{InFile, Outcome, Verdict, warn};
use crate::words::named;

/// Join loose faces into shells, and closed shells into solids
///
/// Edges that stay free are named on standard error, as they are numbered in the output. They are no error, since a
/// sheet has a rim.
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  brepwright sew faces.brep --tolerance 0.01 -o solid.brep")]
pub struct Args {
    #[command(flatten)]
    input: Input,
    /// The widest gap to close; edges whose own tolerances overlap are joined in any case [default: 1e-6]
    #[arg(long, value_name = "T")]
    tolerance: Option<f64>,
    #[command(flatten)]
    output: Output,
}

pub fn run(args: Args) -> Outcome {
    let Source { mut model, ref shape, format } = args.input.open()?;
    let options = args.tolerance.into_iter().fold(SewOptions::default(), SewOptions::tolerance);
    let sewn = edit::sew_with(&mut model, shape, &options).in_file(&args.input)?;
    args.output.save(&model, sewn.shape(), format.after(sewn.history()))?;

    let findings = [
        (sewn.free_edges(), "left free"),
        (sewn.non_manifold_edges(), "where more than two faces meet"),
        (sewn.non_orientable_edges(), "left apart, since the shell would have only one side"),
    ];
    if findings.iter().any(|(edges, _)| !edges.is_empty()) {
        let names = model.names(sewn.shape())?;
        for (edges, what) in findings.into_iter().filter(|(edges, _)| !edges.is_empty()) {
            let (count, noun) = (edges.len(), if edges.len() == 1 { "edge" } else { "edges" });
            warn(&args.input, format_args!("{count} {noun} {what}: {}", named(&names, edges)));
        }
    }
    Ok(Verdict::Success)
}
