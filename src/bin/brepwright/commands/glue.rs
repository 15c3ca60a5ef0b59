//! `glue`: solids that share the faces at which they touch.

use brepwright::edit::{self, GlueOptions};

use crate::files::{Input, Output, Source};
use crate::outcome::{InFile, Outcome, Verdict, warn};
use crate::words::listed;

/// Make solids that touch over whole faces share them, with their edges and vertices
///
/// Faces that overlap only in part are left, and named as they are numbered in the output.
#[derive(Debug, clap::Args)]
#[command(
    after_help = "Example:\n  brepwright glue regions.brep --tolerance 1e-4 -o conformal.brep"
)]
pub struct Args {
    #[command(flatten)]
    input: Input,
    /// The widest gap between faces that are glued; those whose own tolerances overlap are in any case [default: 1e-6]
    #[arg(long, value_name = "T")]
    tolerance: Option<f64>,
    #[command(flatten)]
    output: Output,
}

pub fn run(args: Args) -> Outcome {
    let Source { mut model, ref shape, format } = args.input.open()?;
    let options = args.tolerance.into_iter().fold(GlueOptions::default(), GlueOptions::tolerance);
    let glued = edit::glue_with(&mut model, shape, &options).in_file(&args.input)?;
    args.output.save(&model, glued.shape(), format.after(glued.history()))?;
    if !glued.overlaps().is_empty() {
        let names = model.names(glued.shape())?;
        let pairs = glued
            .overlaps()
            .iter()
            .filter_map(|[a, b]| Some(format!("{} with {}", names.name(a)?, names.name(b)?)));
        warn(
            &args.input,
            format_args!("not glued, since they coincide only in part: {}", listed(pairs)),
        );
    }
    Ok(Verdict::Success)
}
