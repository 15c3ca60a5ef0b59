//! `make`: a primitive solid.

use brepwright::glam::DVec3;
use brepwright::make::{self, RoundOptions};
use brepwright::step::Unit;
use brepwright::topo::{Model, Solid};

use crate::files::{InputFormat, Output, unit_parser};
use crate::outcome::{Outcome, Verdict};

/// Make a box, cylinder, cone, sphere or torus, placed as OpenCASCADE places it
#[derive(Debug, clap::Args)]
#[command(
    after_help = "Examples:\n  brepwright make cylinder --radius 10 --height 20 -o can.brep\n  \
                        brepwright make sphere --radius 5 --angle 90 -o quarter.brep"
)]
pub struct Args {
    #[command(subcommand)]
    primitive: Primitive,
    /// The unit of the sizes, which STEP output states [default: mm]
    #[arg(long, global = true, ignore_case = true, value_parser = unit_parser())]
    unit: Option<Unit>,
}

#[derive(Debug, clap::Subcommand)]
enum Primitive {
    /// A box with a corner at the origin
    #[command(allow_negative_numbers = true)]
    #[command(after_help = "Example:\n  brepwright make box --size 10 20 30 -o box.brep")]
    Box {
        /// The opposite corner
        #[arg(long, required = true, num_args = 3, value_names = ["X", "Y", "Z"], action = clap::ArgAction::Set)]
        size: Vec<f64>,
        #[command(flatten)]
        output: Output,
    },
    /// A cylinder that stands on the XY plane
    #[command(allow_negative_numbers = true)]
    #[command(
        after_help = "Example:\n  brepwright make cylinder --radius 10 --height 20 -o can.brep"
    )]
    Cylinder {
        #[command(flatten)]
        round: Round,
        /// The height along Z
        #[arg(long, value_name = "H", display_order = 1)]
        height: f64,
    },
    /// A cone that stands on the XY plane; either radius may be 0
    #[command(allow_negative_numbers = true)]
    #[command(
        after_help = "Example:\n  brepwright make cone --radius 10 --top-radius 4 --height 20 -o cone.brep"
    )]
    Cone {
        #[command(flatten)]
        round: Round,
        /// The radius at the top
        #[arg(long, value_name = "R", display_order = 0)]
        top_radius: f64,
        /// The height along Z
        #[arg(long, value_name = "H", display_order = 1)]
        height: f64,
    },
    /// A sphere about the origin
    #[command(allow_negative_numbers = true)]
    #[command(
        after_help = "Example:\n  brepwright make sphere --radius 5 --angle 90 -o quarter.brep"
    )]
    Sphere {
        #[command(flatten)]
        round: Round,
    },
    /// A torus about the Z axis
    #[command(allow_negative_numbers = true)]
    #[command(
        after_help = "Example:\n  brepwright make torus --radius 10 --minor-radius 2 -o ring.brep"
    )]
    Torus {
        #[command(flatten)]
        round: Round,
        /// The radius of the tube
        #[arg(long, value_name = "R", display_order = 0)]
        minor_radius: f64,
    },
}

#[derive(Debug, clap::Args)]
struct Round {
    /// The radius in the XY plane; of a torus, to the middle of its tube
    #[arg(long, value_name = "R", display_order = 0)]
    radius: f64,
    /// How far to turn about the Z axis, from X towards Y
    #[arg(long, value_name = "DEGREES", display_order = 2, default_value_t = 360.0, value_parser = degrees)]
    angle: f64,
    #[command(flatten)]
    output: Output,
}

/// The library would report a bad angle in radians.
fn degrees(text: &str) -> Result<f64, &'static str> {
    let angle = text.parse().ok().filter(|angle| *angle > 0.0 && *angle <= 360.0);
    angle.ok_or("the angle must be more than 0 and at most 360 degrees")
}

impl Round {
    fn options(&self) -> RoundOptions {
        RoundOptions::default().angle(self.angle.to_radians())
    }
}

impl Primitive {
    fn build(&self, model: &mut Model) -> Result<Solid, make::Error> {
        match self {
            Self::Box { size, .. } => make::cuboid(model, DVec3::from_slice(size)),
            Self::Cylinder { round, height } => {
                make::cylinder_with(model, round.radius, *height, &round.options())
            }
            Self::Cone { round, top_radius, height } => {
                make::cone_with(model, round.radius, *top_radius, *height, &round.options())
            }
            Self::Sphere { round } => make::sphere_with(model, round.radius, &round.options()),
            Self::Torus { round, minor_radius } => {
                make::torus_with(model, round.radius, *minor_radius, &round.options())
            }
        }
    }

    fn output(&self) -> &Output {
        match self {
            Self::Box { output, .. } => output,
            Self::Cylinder { round, .. }
            | Self::Cone { round, .. }
            | Self::Sphere { round }
            | Self::Torus { round, .. } => &round.output,
        }
    }
}

pub fn run(Args { primitive, unit }: Args) -> Outcome {
    let mut model = Model::new();
    let solid = primitive.build(&mut model)?;
    primitive.output().save(&model, &solid, InputFormat::in_unit(unit))?;
    Ok(Verdict::Success)
}
