//! `diff`: what differs between two files.

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use brepwright::compare::{self, Difference, Options};
use brepwright::topo::Model;

use crate::files::{ReadArgs, is_standard_stream};
use crate::outcome::{Failure, Outcome, Verdict};

/// Name what differs between two shapes, causes first
#[derive(Debug, clap::Args)]
#[command(after_help = "Exit status: 0 if the shapes are equal, 1 if they differ.\n\n\
                        Example:\n  brepwright diff before.brep after.brep --tolerance 1e-5")]
pub struct Args {
    /// The first file, whose names the report uses
    first: PathBuf,
    /// The second file
    second: PathBuf,
    /// The largest distance that is no difference, whatever tolerances the shapes carry
    #[arg(long, value_name = "T", default_value = "1e-7", allow_negative_numbers = true)]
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
}

const LISTED: usize = 50;

pub fn run(args: Args) -> Outcome {
    if is_standard_stream(&args.first) && is_standard_stream(&args.second) {
        return Err(Failure::new("standard input can be only one of the two files"));
    }
    let mut model = Model::new();
    let first = args.read.load(&args.first, &mut model)?;
    let second = args.read.load(&args.second, &mut model)?;
    let options = Options::default()
        .tolerance(args.tolerance)
        .meshes(args.meshes)
        .state_flags(args.state_flags);
    let lines = match (first.shape(), second.shape()) {
        (Ok(a), Ok(b)) => lines(&compare::diff_with(&model, a, &model, b, &options)?, args.all),
        (Err(_), Ok(_)) => vec!["only the first file holds the null shape".into()],
        (Ok(_), Err(_)) => vec!["only the second file holds the null shape".into()],
        (Err(_), Err(_)) => Vec::new(),
    };
    // The verdict stands even if nobody reads the list to its end.
    match print(&lines).map_err(Failure::from) {
        Ok(()) | Err(Failure::ClosedPipe) if lines.is_empty() => Ok(Verdict::Success),
        Ok(()) | Err(Failure::ClosedPipe) => Ok(Verdict::Negative),
        Err(failure) => Err(failure),
    }
}

fn lines(differences: &[Difference], all: bool) -> Vec<String> {
    let listed = if all { differences.len() } else { differences.len().min(LISTED) };
    let mut lines = Vec::from_iter(differences[..listed].iter().map(Difference::to_string));
    if listed < differences.len() {
        lines.push(format!("and {} more, which --all lists", differences.len() - listed));
    }
    lines
}

fn print(lines: &[String]) -> io::Result<()> {
    let mut output = BufWriter::new(io::stdout().lock());
    lines.iter().try_for_each(|line| writeln!(output, "{line}"))?;
    output.flush()
}
