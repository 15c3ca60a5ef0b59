//! `repair`: mend what `check` finds, and list each change.

use std::collections::BTreeMap;
use std::io::{self, Write};

use brepwright::repair::{self, Change, Fix, RepairOptions, Repaired};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use serde_json::{Value, json};

use super::check::{SHOWN_PER_CODE, finding_json, write_text};
use crate::files::{Input, Output, Progress, Source};
use crate::outcome::{InFile, Outcome, Verdict};

/// Make a shape valid, and list each change
///
/// Only what `check` finds is mended, by the smallest change. What cannot be mended stays as it was and is listed as
/// `check` lists it. Changes name the shapes of the input, and findings those of the output.
#[derive(Debug, clap::Args)]
#[command(after_help = "Exit status: 1 if the shape that was written is still invalid.\n\n\
                        Example:\n  brepwright repair imported.brep --tighten -o sound.brep")]
pub struct Args {
    #[command(flatten)]
    input: Input,
    /// The widest gap that a tolerance may grow to cover [default: a thousandth of the diagonal]
    #[arg(long, value_name = "T")]
    max_tolerance: Option<f64>,
    /// Lower each tolerance to what the geometry needs
    #[arg(long)]
    tighten: bool,
    /// Remove the edges that are shorter than this, and the faces that are narrower
    #[arg(long, value_name = "SIZE")]
    small: Option<f64>,
    /// Record where two faces meet smoothly
    #[arg(long)]
    continuities: bool,
    /// Make only these fixes, separated by commas
    #[arg(long, value_name = "FIX", value_delimiter = ',',
          value_parser = PossibleValuesParser::new(Fix::ALL.iter().map(|fix| fix.name())).try_map(|name| name.parse::<Fix>()))]
    only: Vec<Fix>,
    /// Print one JSON object, with every change and finding
    #[arg(long)]
    json: bool,
    /// Print every change and finding, not only the first five of each kind
    #[arg(long)]
    all: bool,
    #[command(flatten)]
    output: Output,
}

pub fn run(args: Args) -> Outcome {
    let Source { mut model, ref shape, format } = args.input.open()?;
    let progress = Progress::new("Repairing");
    let options = RepairOptions::default().tighten(args.tighten).continuities(args.continuities);
    let options = args.max_tolerance.into_iter().fold(options, RepairOptions::max_tolerance);
    let options =
        args.small.into_iter().fold(options, RepairOptions::small).progress(progress.callback());
    let options =
        if args.only.is_empty() { options } else { options.only(args.only.iter().copied()) };
    let repaired = repair::repair_with(&mut model, shape, &options).in_file(&args.input)?;
    drop(progress);
    args.output.save(&model, repaired.shape(), format.after(repaired.history()))?;

    args.output.report(|out| match args.json {
        true => Ok(writeln!(out, "{}", as_json(&args, &repaired))?),
        false => Ok(write_changes(out, &args, &repaired)?),
    })?;
    Ok(if repaired.report().is_valid() { Verdict::Success } else { Verdict::Negative })
}

fn as_json(args: &Args, repaired: &Repaired) -> Value {
    let change = |change: &Change| {
        let shape = change.name().map(|name| name.to_string());
        json!({"fix": change.fix().name(), "shape": shape, "message": change.message()})
    };
    json!({
        "file": args.input.to_string(),
        "valid": repaired.report().is_valid(),
        "changes": repaired.changes().iter().map(change).collect::<Value>(),
        "findings": repaired.report().findings().iter().map(finding_json).collect::<Value>(),
    })
}

fn write_changes(out: &mut dyn Write, args: &Args, repaired: &Repaired) -> io::Result<()> {
    match repaired.changes().len() {
        0 => writeln!(out, "{}: no changes", args.input)?,
        1 => writeln!(out, "{}: 1 change", args.input)?,
        count => writeln!(out, "{}: {count} changes", args.input)?,
    }
    let mut by_fix = BTreeMap::<_, Vec<&Change>>::new();
    for change in repaired.changes() {
        by_fix.entry(change.fix()).or_default().push(change);
    }
    for (fix, changes) in by_fix {
        let shown = if args.all { changes.len() } else { changes.len().min(SHOWN_PER_CODE) };
        changes[..shown].iter().try_for_each(|change| writeln!(out, "  {change}"))?;
        if shown < changes.len() {
            writeln!(out, "  and {} more of {fix}; --all lists them", changes.len() - shown)?;
        }
    }
    write_text(out, "result", repaired.report(), args.all)
}
