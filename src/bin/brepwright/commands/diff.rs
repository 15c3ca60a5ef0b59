//! `diff`: what differs between two files.

use std::path::{Path, PathBuf};

use brepwright::compare::{self, DiffOptions, Difference};
use brepwright::topo::Model;

use crate::files::{Loaded, ReadArgs, print, refuse_stream_twice};
use crate::outcome::{Outcome, Verdict};

/// Name what differs between two shapes, causes first
#[derive(Debug, clap::Args)]
#[command(
    after_help = "--object applies to whichever of the files are FreeCAD documents or STEP files.\n\
                        Exit status: 0 if the shapes are equal, 1 if they differ.\n\n\
                        Examples:\n  brepwright diff before.brep after.brep --tolerance 1e-5\n  \
                        brepwright diff part.FCStd part.FCStd --first-object Pad --second-object Pocket"
)]
pub struct Args {
    /// The first file, whose names the report uses
    #[arg(value_name = "A")]
    first: PathBuf,
    /// The second file
    #[arg(value_name = "B")]
    second: PathBuf,
    /// The largest distance that is no difference, whatever tolerances the shapes carry
    #[arg(long, value_name = "T", default_value = "1e-7")]
    tolerance: f64,
    /// Compare triangulations and polygons too
    #[arg(long)]
    meshes: bool,
    /// Compare the free, modified and checked flags too
    #[arg(long)]
    state_flags: bool,
    /// List every difference, not only the first 50
    #[arg(long)]
    all: bool,
    #[command(flatten)]
    read: ReadArgs,
    /// As --object, for A alone
    #[arg(long, value_name = "NAME", help_heading = "Reading", conflicts_with = "object")]
    first_object: Option<String>,
    /// As --object, for B alone
    #[arg(long, value_name = "NAME", help_heading = "Reading", conflicts_with = "object")]
    second_object: Option<String>,
}

const LISTED: usize = 50;

impl Args {
    fn load(&self, model: &mut Model) -> Outcome<[Loaded; 2]> {
        let (read, shared) = (&self.read, self.read.object.as_deref());
        let mut load = |path: &Path, object: &Option<String>, may_be_plain| match object {
            None if may_be_plain => read.load_any(path, shared, model),
            _ => read.load_object(path, object.as_deref().or(shared), model),
        };
        let first = load(&self.first, &self.first_object, true)?;
        // One of the two must have the object that --object names.
        let second = load(&self.second, &self.second_object, !first.is_brep())?;
        Ok([first, second])
    }
}

pub fn run(args: Args) -> Outcome {
    refuse_stream_twice([&args.first, &args.second])?;
    let mut model = Model::new();
    let [first, second] = args.load(&mut model)?;
    let options = DiffOptions::default()
        .tolerance(args.tolerance)
        .meshes(args.meshes)
        .state_flags(args.state_flags);
    let lines = match (first.shape(), second.shape()) {
        (Ok(a), Ok(b)) => lines(&compare::diff_with(&model, a, &model, b, &options)?, args.all),
        (Err(_), Ok(_)) => vec!["only the first file holds the null shape".into()],
        (Ok(_), Err(_)) => vec!["only the second file holds the null shape".into()],
        (Err(_), Err(_)) => Vec::new(),
    };
    print(|out| Ok(lines.iter().try_for_each(|line| writeln!(out, "{line}"))?))?;
    Ok(if lines.is_empty() { Verdict::Success } else { Verdict::Negative })
}

fn lines(differences: &[Difference], all: bool) -> Vec<String> {
    let listed = if all { differences.len() } else { differences.len().min(LISTED) };
    let mut lines = Vec::from_iter(differences[..listed].iter().map(Difference::to_string));
    if listed < differences.len() {
        lines.push(format!("and {} more; --all lists them", differences.len() - listed));
    }
    lines
}
