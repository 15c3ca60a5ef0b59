//! `damage`: a shape with one named defect.

use brepwright::fixtures::{self, DamageOptions, Defect};
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

use crate::files::{Input, Output, Source};
use crate::outcome::{InFile, Outcome, Verdict, note};

/// Break a shape in one named way, so that OpenCASCADE rejects it
///
/// The sub-shape that carries the defect is named on standard error, as it is numbered in the output.
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  brepwright damage can.brep --defect swapped-seam -o bad.brep")]
pub struct Args {
    #[command(flatten)]
    input: Input,
    /// The defect
    #[arg(long, value_name = "NAME", value_parser = defect_parser())]
    defect: Defect,
    /// Any number, to select among the suitable places
    #[arg(long, value_name = "N", default_value_t = 0)]
    site: usize,
    #[command(flatten)]
    output: Output,
}

pub fn defect_parser() -> impl TypedValueParser<Value = Defect> {
    let value = |defect: &Defect| PossibleValue::new(defect.name()).help(defect.description());
    PossibleValuesParser::new(Defect::ALL.iter().map(value)).try_map(|name| name.parse())
}

pub fn run(args: Args) -> Outcome {
    let Source { mut model, ref shape, format } = args.input.open()?;
    let options = DamageOptions::default().site(args.site);
    let damaged =
        fixtures::damage_with(&mut model, shape, args.defect, &options).in_file(&args.input)?;
    args.output.save(&model, damaged.shape(), format)?;
    note(format_args!("{}: added {} at {}", args.input, args.defect, damaged.defect_shape_name()));
    Ok(Verdict::Success)
}
