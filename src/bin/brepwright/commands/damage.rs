//! `damage`: a shape with one named defect.

use brepwright::fixtures::{self, DamageOptions, Defect};
use brepwright::topo::Model;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

use crate::files::{Input, Output};
use crate::outcome::{InFile, Outcome, Verdict, note};

/// Break a shape in one named way, so that OpenCASCADE rejects it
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
    let mut model = Model::new();
    let loaded = args.input.load(&mut model)?;
    let shape = loaded.shape().in_file(&args.input)?;
    let options = DamageOptions::default().site(args.site);
    let damaged =
        fixtures::damage_with(&mut model, shape, args.defect, &options).in_file(&args.input)?;
    args.output.save(&model, damaged.shape(), loaded.format())?;
    note(format_args!("{} at {}", args.defect, damaged.carrier_name()));
    Ok(Verdict::Success)
}
