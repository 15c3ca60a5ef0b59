//! `defeature`: a shape without its small holes and blends.

use std::io::Write;

use brepwright::edit::{self, DefeatureOptions, Feature};
use brepwright::topo::Names;
use serde_json::{Value, json};

use crate::files::{Input, Output, Progress, Source, print};
use crate::outcome::{InFile, Outcome, Verdict};
use crate::words::{named, rounded};

/// Find small holes, fillets and chamfers, and remove them
///
/// Each is listed with its faces, as they are numbered in the input. If some have to stay, the others are still removed
/// and the output is written, but the exit status is 1.
#[derive(Debug, clap::Args)]
#[command(
    after_help = "Examples:\n  brepwright defeature part.brep --holes 6 --blends 2 -o simple.brep\n  \
                        brepwright defeature part.brep --blends 2 --dry-run"
)]
#[command(group(clap::ArgGroup::new("sizes").required(true).multiple(true)))]
#[command(mut_arg("output", |arg| {
    arg.required(false).required_unless_present("dry_run").default_value_if("dry_run", "true", "-")
}))]
pub struct Args {
    #[command(flatten)]
    input: Input,
    /// Remove round holes up to this diameter
    #[arg(long, value_name = "DIAMETER", group = "sizes")]
    holes: Option<f64>,
    /// Remove fillets up to this radius, and chamfers that take up to this much off a face
    #[arg(long, value_name = "SIZE", group = "sizes")]
    blends: Option<f64>,
    /// Print the list as one JSON object
    #[arg(long)]
    json: bool,
    /// Only list what is found, and write no file
    #[arg(long)]
    dry_run: bool,
    #[command(flatten)]
    output: Output,
}

pub fn run(args: Args) -> Outcome {
    let Source { mut model, ref shape, format } = args.input.open()?;
    let options = args.holes.into_iter().fold(DefeatureOptions::default(), DefeatureOptions::holes);
    let options = args.blends.into_iter().fold(options, DefeatureOptions::blends);
    let names = model.names(shape)?;
    if args.dry_run {
        let found = edit::find_features(&model, shape, &options).in_file(&args.input)?;
        print(|out| report(out, args.json, &names, &[("found", &found)]))?;
        return Ok(Verdict::Success);
    }
    let progress = Progress::new(format_args!("Defeaturing {}", args.input));
    let result = edit::defeature(&mut model, shape, &options.progress(progress.callback()));
    drop(progress);
    let result = result.in_file(&args.input)?;
    args.output.save(&model, result.shape(), format.after(result.history()))?;
    let lists = [("removed", result.removed()), ("kept", result.kept())];
    args.output.report(|out| report(out, args.json, &names, &lists))?;
    Ok(if result.kept().is_empty() { Verdict::Success } else { Verdict::Negative })
}

fn report(
    out: &mut dyn Write,
    as_json: bool,
    names: &Names,
    lists: &[(&str, &[Feature])],
) -> Outcome<()> {
    if as_json {
        let list = |features: &[Feature]| {
            Value::from_iter(features.iter().map(|feature| feature_json(names, feature)))
        };
        return Ok(writeln!(
            out,
            "{}",
            Value::from_iter(lists.iter().map(|(key, features)| (*key, list(features))))
        )?);
    }
    for (word, features) in lists {
        for feature in *features {
            let (kind, size, faces) =
                (feature.kind(), rounded(feature.size(), 5), named(names, feature.faces()));
            let why =
                feature.obstacle().map(|obstacle| format!(" ({obstacle})")).unwrap_or_default();
            writeln!(out, "{word:<7} {kind:<7} {size:<8} {faces}{why}")?;
        }
    }
    let counts =
        Vec::from_iter(lists.iter().map(|(word, features)| format!("{} {word}", features.len())));
    Ok(writeln!(out, "{}", counts.join(", "))?)
}

fn feature_json(names: &Names, feature: &Feature) -> Value {
    let numbers =
        feature.faces().iter().filter_map(|face| names.name(face)).map(|name| name.number());
    let mut value = json!({ "kind": feature.kind().to_string(), "size": feature.size(), "faces": Vec::from_iter(numbers) });
    if let Some(obstacle) = feature.obstacle() {
        value["reason"] = obstacle.into();
    }
    value
}
