//! `sew`: loose faces into shells and solids.

use brepwright::edit::{self, SewOptions};
use brepwright::topo::{Edge, Model, Names};

use crate::files::{Input, Output};
use crate::outcome::{InFile, Outcome, Verdict, note};

/// How many edges a message names.
const MOST_NAMED: usize = 50;

/// Join loose faces into shells, and closed shells into solids
///
/// Edges that stay free are named on standard error, as they are numbered in the output. They are no error, since a
/// sheet has a rim.
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  brepwright sew faces.brep --tolerance 0.01 -o solid.brep")]
pub struct Args {
    #[command(flatten)]
    input: Input,
    /// The widest gap to close [default: 1e-6]. Edges whose own tolerances overlap are joined in any case
    #[arg(long, value_name = "T", allow_negative_numbers = true)]
    tolerance: Option<f64>,
    #[command(flatten)]
    output: Output,
}

pub fn run(args: Args) -> Outcome {
    let mut model = Model::new();
    let loaded = args.input.load(&mut model)?;
    let shape = loaded.shape().in_file(&args.input)?;
    let options = args.tolerance.into_iter().fold(SewOptions::default(), SewOptions::tolerance);
    let sewn = edit::sew_with(&mut model, shape, &options).in_file(&args.input)?;
    args.output.save(&model, sewn.shape(), loaded.format())?;

    let findings = [
        (sewn.free_edges(), "left free"),
        (sewn.non_manifold_edges(), "where more than two faces meet"),
        (sewn.non_orientable_edges(), "left apart, since the shell would have only one side"),
    ];
    if findings.iter().any(|(edges, _)| !edges.is_empty()) {
        let names = model.names(sewn.shape())?;
        for (edges, what) in findings.into_iter().filter(|(edges, _)| !edges.is_empty()) {
            let (count, noun) = (edges.len(), if edges.len() == 1 { "edge" } else { "edges" });
            let more = if count > MOST_NAMED { ", ..." } else { "" };
            let listed = list(&names, &edges[..count.min(MOST_NAMED)]);
            note(format_args!("warning: {}: {count} {noun} {what}: {listed}{more}", args.input));
        }
    }
    Ok(Verdict::Success)
}

/// The edges' names, between commas.
pub fn list(names: &Names, edges: &[Edge]) -> String {
    let named = edges.iter().filter_map(|edge| names.name(edge)).map(|name| name.to_string());
    named.collect::<Vec<_>>().join(", ")
}
