//! `move-face`: faces translated.

use brepwright::edit::{self, MoveOptions};
use brepwright::geom::Transform;
use brepwright::glam::DVec3;

use crate::faces::Faces;
use crate::files::{Input, Output, Source};
use crate::outcome::{InFile, Outcome, Verdict};

/// Translate faces, to shift a hole or a wall; their neighbours follow
#[derive(Debug, clap::Args)]
#[command(after_help = "`info --faces` and `render --labels` show the faces' numbers.\n\n\
                        Example:\n  brepwright move-face plate.brep --face 7 --by -1 0 2 -o shifted.brep")]
pub struct Args {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    faces: Faces,
    /// The translation
    #[arg(long, value_names = ["X", "Y", "Z"], required = true, num_args = 3, action = clap::ArgAction::Set)]
    by: Vec<f64>,
    /// Take along every face that joins them smoothly
    #[arg(long)]
    tangent: bool,
    #[command(flatten)]
    output: Output,
}

pub fn run(args: Args) -> Outcome {
    let translation = Transform::translation(DVec3::from_slice(&args.by))?;
    let Source { mut model, ref shape, format } = args.input.open()?;
    let faces = args.faces.among(&model.names(shape)?).in_file(&args.input)?;
    let options = MoveOptions::default().tangent(args.tangent);
    let edited = edit::move_faces_with(&mut model, shape, faces, &translation, &options);
    let edited = edited.in_file(&args.input)?;
    args.output.save(&model, edited.shape(), format.after(edited.history()))?;
    Ok(Verdict::Success)
}
