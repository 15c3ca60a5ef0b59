//! `fixtures`: a folder of test files, and a manifest of their right answers.

use std::fs;
use std::path::PathBuf;

use brepwright::brep::{self, WriteOptions};
use brepwright::fixtures::{self, Defect, Fixture, LATEST_RECIPE_VERSION, RandomOptions};
use brepwright::topo::Kind;
use serde_json::{Map, Value, json};

use super::damage::defect_parser;
use crate::files::{FormatArgs, Progress, is_standard_stream, write_to};
use crate::outcome::{Failure, InFile, Outcome, Verdict};

/// Write test files with known answers: the named catalogue, or random models from a seed
#[derive(Debug, clap::Args)]
#[command(
    group = clap::ArgGroup::new("random").args(["seed", "count"]).multiple(true),
    after_help = "manifest.json in FOLDER gives each file's validity, counts, volume, area and defect.\n\n\
                  Examples:\n  brepwright fixtures catalogue\n  \
                  brepwright fixtures models --seed 7 --count 500 --format bin4"
)]
pub struct Args {
    /// The folder to write to; it is made if need be
    folder: PathBuf,
    /// Write random models from this seed, instead of the catalogue [default with --count: 0]
    #[arg(long, value_name = "S")]
    seed: Option<u64>,
    /// Write this many random models, instead of the catalogue [default with --seed: 100]
    #[arg(long, value_name = "N")]
    count: Option<u64>,
    /// How intricate the random models get, from 1 to 30 [default: 3]
    #[arg(long, value_name = "N", requires = "random")]
    size: Option<usize>,
    /// The share of random models that carry a defect, from 0 to 1 [default: 0.2, or 1 with --defect]
    #[arg(long, value_name = "P", requires = "random")]
    defect_share: Option<f64>,
    /// Give every broken model this defect; `damage --help` lists them [default: any]
    #[arg(long, value_name = "NAME", requires = "random", value_parser = defect_parser(), hide_possible_values = true)]
    defect: Option<Defect>,
    /// The version of the recipes, to get the same models as an earlier release
    #[arg(long, value_name = "N", requires = "random", default_value_t = LATEST_RECIPE_VERSION)]
    recipe_version: u32,
    #[command(flatten)]
    format: FormatArgs,
}

pub fn run(args: Args) -> Outcome {
    if is_standard_stream(&args.folder) {
        return Err(Failure::new(
            "fixtures are many files, so they cannot go to standard output; name a folder",
        ));
    }
    let mut manifest = json!({ "recipe_version": args.recipe_version });
    let entries: Outcome<Vec<Value>> = if args.seed.is_some() || args.count.is_some() {
        let (seed, count) = (args.seed.unwrap_or(0), args.count.unwrap_or(100));
        manifest["seed"] = seed.into();
        let (options, progress) = (args.options(), Progress::new("Writing fixtures"));
        let advance = progress.callback();
        let save = |index| {
            _ = advance(index as f64 / count as f64);
            args.save(&fixtures::random_with(seed, index, &options)?)
        };
        (0..count).map(save).collect()
    } else {
        fixtures::catalogue()?.iter().map(|fixture| args.save(fixture)).collect()
    };
    manifest["fixtures"] = entries?.into();
    write_to(&args.path("manifest.json")?, |stream| Ok(writeln!(stream, "{manifest:#}")?))?;
    Ok(Verdict::Success)
}

impl Args {
    fn options(&self) -> RandomOptions {
        let options = RandomOptions::default().recipe_version(self.recipe_version);
        let options = self.size.into_iter().fold(options, RandomOptions::size);
        let options = self.defect_share.into_iter().fold(options, RandomOptions::defect_share);
        self.defect.into_iter().fold(options, RandomOptions::defect)
    }

    /// The folder is made only once there is something to put in it.
    fn path(&self, file: &str) -> Outcome<PathBuf> {
        fs::create_dir_all(&self.folder).in_file(self.folder.display())?;
        Ok(self.folder.join(file))
    }

    /// Writes a fixture's file, and gives its entry in the manifest.
    fn save(&self, fixture: &Fixture) -> Outcome<Value> {
        let file = format!("{}.brep", fixture.name());
        let format = fixture.format().or(self.format.format);
        let options = format.into_iter().fold(WriteOptions::default(), WriteOptions::format);
        let written = write_to(&self.path(&file)?, |stream| {
            Ok(brep::write_with(stream, fixture.model(), fixture.shape(), &options)?)
        })?;
        let expected = fixture.expected();
        let counts = Kind::ALL.map(|kind| (kind.to_string(), Value::from(expected.count(kind))));
        let holds = |kind| expected.count(kind) > 0;
        Ok(json!({
            "file": file,
            "description": fixture.description(),
            "format": written.format().name(),
            "valid": expected.is_valid(),
            "counts": Map::from_iter(counts),
            "volume": expected.volume().filter(|_| holds(Kind::Solid)),
            "area": expected.area().filter(|_| holds(Kind::Face)),
            "defect": expected.defect().map(Defect::name),
            "defect_shape": expected.defect_shape_name().map(|name| name.to_string()),
        }))
    }
}
