//! `transform`: a shape moved, turned, scaled or mirrored, in its geometry.

use brepwright::edit;
use brepwright::geom::{self, Transform};
use brepwright::glam::DVec3;
use clap::{Arg, ArgAction, ArgGroup, ArgMatches, Command, value_parser};

use crate::files::{Input, Output, Source};
use crate::outcome::{Failure, InFile, Outcome, Verdict};

/// Move, turn, scale or mirror a shape, and put that into its geometry
///
/// The steps apply in the order given, and each may be repeated. Solids stay valid and face outwards, and a part that
/// is placed many times is still stored once.
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:\n  brepwright transform inches.brep --scale 25.4 -o mm.brep\n  \
                        brepwright transform part.brep --rotate 0 0 1 90 --translate 10 0 -5 -o placed.brep\n  \
                        brepwright transform left.brep --mirror 1 0 0 --about 50 0 0 -o right.brep\n  \
                        brepwright transform assembly.brep --flatten -o flat.brep")]
#[command(group = ArgGroup::new("work").required(true).multiple(true))]
pub struct Args {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    steps: Steps,
    /// The point that --rotate, --scale and --mirror leave in place [default: the origin]
    #[arg(long, num_args = 3, value_names = ["X", "Y", "Z"], action = ArgAction::Set)]
    about: Option<Vec<f64>>,
    /// Put every location into the geometry too, so that each placed instance becomes a shape of its own
    #[arg(long, group = "work")]
    flatten: bool,
    #[command(flatten)]
    output: Output,
}

/// An option that transforms: its name, its values, its help, and what it does about a point.
struct Motion {
    name: &'static str,
    values: &'static [&'static str],
    help: &'static str,
    transform: fn(DVec3, &[f64]) -> Result<Transform, geom::Error>,
}

static MOTIONS: [Motion; 4] = [
    Motion {
        name: "translate",
        values: &["X", "Y", "Z"],
        help: "Move by a vector",
        transform: |_, by| Transform::translation(DVec3::from_slice(by)),
    },
    Motion {
        name: "rotate",
        values: &["X", "Y", "Z", "DEGREES"],
        help: "Turn about an axis in this direction, by the right-hand rule",
        transform: |about, by| {
            Transform::rotation(about, DVec3::from_slice(by), by[3].to_radians())
        },
    },
    Motion {
        name: "scale",
        values: &["S"],
        help: "Multiply all lengths; a negative factor also mirrors in a point",
        transform: |about, by| Transform::scaling(about, by[0]),
    },
    Motion {
        name: "mirror",
        values: &["X", "Y", "Z"],
        help: "Mirror in a plane with this normal",
        transform: |about, normal| Transform::plane_mirror(about, DVec3::from_slice(normal)),
    },
];

/// Indices into `MOTIONS` with their values, in the order of the command line, which a derived parser would lose.
#[derive(Debug)]
struct Steps(Vec<(usize, Vec<f64>)>);

impl clap::Args for Steps {
    fn augment_args(command: Command) -> Command {
        command.args(MOTIONS.iter().map(|motion| {
            let arg = Arg::new(motion.name).long(motion.name).help(motion.help).group("work");
            let arg = arg.value_names(motion.values).num_args(motion.values.len());
            arg.value_parser(value_parser!(f64)).allow_hyphen_values(true).action(ArgAction::Append)
        }))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl clap::FromArgMatches for Steps {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut steps = Vec::new();
        for (index, Motion { name, values, .. }) in MOTIONS.iter().enumerate() {
            let places = matches.indices_of(name).into_iter().flatten().step_by(values.len());
            let uses = matches.get_occurrences::<f64>(name).into_iter().flatten();
            steps.extend(places.zip(uses.map(|values| (index, values.copied().collect()))));
        }
        steps.sort_by_key(|&(place, _)| place);
        Ok(Self(steps.into_iter().map(|(_, step)| step).collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|steps| *self = steps)
    }
}

impl Args {
    fn transform(&self) -> Outcome<Transform> {
        let about = self.about.as_deref().map_or(DVec3::ZERO, DVec3::from_slice);
        let whole =
            self.steps.0.iter().try_fold(Transform::IDENTITY, |earlier, (index, values)| {
                let Motion { name, transform, .. } = &MOTIONS[*index];
                let step = transform(about, values).map(|step| step * earlier);
                step.map_err(|error| Failure::new(format_args!("--{name}: {error}")))
            })?;
        // A product of sound steps can still overflow.
        Transform::from_rows(whole.rows()).in_file("the steps together")
    }
}

pub fn run(args: Args) -> Outcome {
    let transform = args.transform()?;
    let Source { mut model, mut shape, mut format } = args.input.open()?;
    if args.flatten {
        let flat = edit::flatten(&mut model, &shape).in_file(&args.input)?;
        (shape, format) = (flat.shape().clone(), format.after(flat.history()));
    }
    if !args.steps.0.is_empty() {
        let moved = edit::transform(&mut model, &shape, &transform).in_file(&args.input)?;
        (shape, format) = (moved.shape().clone(), format.after(moved.history()));
    }
    args.output.save(&model, &shape, format)?;
    Ok(Verdict::Success)
}
