//! `offset-face`: faces moved along their normals.

use brepwright::edit::{self, MoveOptions};

use crate::faces::Faces;
use crate::files::{Input, Output, Source};
use crate::outcome::{InFile, Outcome, Verdict};

/// Move faces out of the material or into it, to thicken a wall or widen a bore
#[derive(Debug, clap::Args)]
#[command(after_help = "`info --faces` and `render --labels` show the faces' numbers.\n\n\
                        Example:\n  brepwright offset-face plate.brep --face 7 --distance -0.5 -o wider-bore.brep")]
pub struct Args {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    faces: Faces,
    /// How far, out of the material; negative to take material away
    #[arg(long, value_name = "D")]
    distance: f64,
    /// Take along every face that joins them smoothly
    #[arg(long)]
    tangent: bool,
    #[command(flatten)]
    output: Output,
}

pub fn run(args: Args) -> Outcome {
    let Source { mut model, ref shape, format } = args.input.open()?;
    let faces = args.faces.among(&model.names(shape)?).in_file(&args.input)?;
    let options = MoveOptions::default().tangent(args.tangent);
    let edited = edit::offset_faces_with(&mut model, shape, faces, args.distance, &options);
    let edited = edited.in_file(&args.input)?;
    args.output.save(&model, edited.shape(), format.after(edited.history()))?;
    Ok(Verdict::Success)
}
