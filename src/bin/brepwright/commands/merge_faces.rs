//! `merge-faces`: one face for each surface, and one edge for each curve.

use brepwright::edit::{self, MergeOptions};
use brepwright::topo::Shape;

use crate::files::{Input, Output, Source};
use crate::outcome::{InFile, Outcome, Verdict, warn};
use crate::words::named;

/// Join neighbouring faces that lie on one surface, and edges that lie on one curve
///
/// Faces and edges that would make no valid face together stay apart, and are named as they are numbered in the output.
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:\n  brepwright merge-faces fused.brep -o clean.brep\n  \
                        brepwright merge-faces triangles.brep --tolerance 1e-4 -o planes.brep")]
pub struct Args {
    #[command(flatten)]
    input: Input,
    /// How far a face or an edge may be from the surface or curve that takes its place [default: 1e-6]
    #[arg(long, value_name = "T")]
    tolerance: Option<f64>,
    #[command(flatten)]
    output: Output,
}

pub fn run(args: Args) -> Outcome {
    let Source { mut model, ref shape, format } = args.input.open()?;
    let options = args.tolerance.into_iter().fold(MergeOptions::default(), MergeOptions::tolerance);
    let merged = edit::merge_faces_with(&mut model, shape, &options).in_file(&args.input)?;
    args.output.save(&model, merged.shape(), format.after(merged.history()))?;
    let faces = merged.left_apart().iter().map(AsRef::as_ref);
    let apart: Vec<&Shape> =
        faces.chain(merged.edges_left_apart().iter().map(AsRef::as_ref)).collect();
    if !apart.is_empty() {
        let apart = named(&model.names(merged.shape())?, &apart);
        warn(
            &args.input,
            format_args!("left apart, since merging them would make no valid face: {apart}"),
        );
    }
    Ok(Verdict::Success)
}
