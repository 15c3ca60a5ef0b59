//! `convert`: the same model in another format.

use std::path::PathBuf;

use brepwright::brep::WriteOptions;
use brepwright::topo::Model;

use crate::files::{Content, Input, ShapeFormatArgs};
use crate::outcome::{Outcome, Verdict};

/// Write a file again: as STEP, or as .brep in any version, text or binary
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:\n  brepwright convert part.brep old.brep --format v1\n  \
                        brepwright convert part.step part.brep\n  \
                        brepwright convert part.FCStd body.brep --object Body")]
pub struct Args {
    #[command(flatten)]
    input: Input,
    /// The .brep or .step file to write; `mesh` writes STL, OBJ and glTF
    #[arg(value_name = "OUT", value_parser = Content::shape_path_parser())]
    output: PathBuf,
    #[command(flatten)]
    format: ShapeFormatArgs,
    /// Leave out polygons and triangulations, except the mesh of a face that has no surface
    #[arg(long)]
    no_mesh: bool,
    /// Leave out the normals of meshes
    #[arg(long)]
    no_normals: bool,
}

pub fn run(args: Args) -> Outcome {
    let mut model = Model::new();
    let loaded = args.input.load(&mut model)?;
    let options = WriteOptions::default().meshes(!args.no_mesh).normals(!args.no_normals);
    match loaded.shape() {
        Ok(shape) => {
            args.format.save(&args.output, &model, shape, &loaded.input_format(), options)?
        }
        Err(_) => args.format.save_null(&args.output, &loaded.input_format())?,
    }
    // The process is about to end, which frees the model far sooner than dropping it would.
    std::mem::forget(model);
    Ok(Verdict::Success)
}
