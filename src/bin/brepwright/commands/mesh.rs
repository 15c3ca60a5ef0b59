//! `mesh`: tessellate, and write the mesh in the `.brep` file or in a mesh format.

use std::path::PathBuf;

use brepwright::brep::{Format, WriteOptions};
use brepwright::export;
use brepwright::mesh::{self, TessellateOptions};
use brepwright::step::Unit;

use crate::files::{Content, FormatArgs, Input, Progress, Source, output_name, write_to};
use crate::outcome::{Failure, InFile, Outcome, Verdict, warn};

/// Tessellate a shape into a .brep, .stl, .obj or .glb file
///
/// Faces that cannot be meshed are named, the rest is written, and the exit status is 1.
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:\n  brepwright mesh part.brep -o part.stl\n  \
                        brepwright mesh part.brep --deflection 0.01 --angle 10 -o meshed.brep\n  \
                        brepwright mesh part.brep --to obj -o -")]
pub struct Args {
    #[command(flatten)]
    input: Input,
    /// How far the mesh may be from the shape [default: a thousandth of its diagonal]
    #[arg(long, value_name = "D", value_parser = positive)]
    deflection: Option<f64>,
    /// How far an edge or surface turns from one node to the next [default: 28.6, which is half a radian]
    #[arg(long, value_name = "DEGREES", value_parser = positive)]
    angle: Option<f64>,
    /// Store the surface's normal at each node of a .brep file; OBJ and glTF always have normals
    #[arg(long)]
    normals: bool,
    /// Refuse a mesh that would have more triangles than this [default: 60 million]
    #[arg(long, value_name = "N", hide_short_help = true)]
    max_triangles: Option<usize>,
    /// The file to write
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// The kind of file to write [default: by OUT's extension, or brep if it has none]
    #[arg(long, value_name = "KIND", ignore_case = true)]
    to: Option<Kind>,
    #[command(flatten)]
    format: FormatArgs,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum Kind {
    Brep,
    Stl,
    Obj,
    Glb,
}

fn positive(text: &str) -> Result<f64, &'static str> {
    let number = text.parse().ok().filter(|&number: &f64| number > 0.0 && number.is_finite());
    number.ok_or("must be a number above 0")
}

impl Args {
    /// `None` stands for `.brep`.
    fn export_format(&self) -> Result<Option<export::Format>, String> {
        let content = match (self.to, Content::promised_by(&self.output)) {
            (Some(Kind::Brep), _) | (None, Some(Content::Brep)) => Content::Brep,
            (Some(Kind::Stl), _) => Content::Mesh(export::Format::Stl),
            (Some(Kind::Obj), _) => Content::Mesh(export::Format::Obj),
            (Some(Kind::Glb), _) => Content::Mesh(export::Format::Glb),
            (None, Some(mesh @ Content::Mesh(_))) => mesh,
            (None, _) if self.output.extension().is_none() => Content::Brep,
            (None, Some(_)) => {
                return Err(
                    "`mesh` does not write this format; use .brep, .stl, .obj or .glb".into()
                );
            }
            (None, None) => {
                return Err(
                    "unknown extension; use .brep, .stl, .obj or .glb, or choose with --to".into(),
                );
            }
        };
        content.fits(&self.output)?;
        match content {
            Content::Mesh(_) if self.format.format.is_some() => {
                Err("--format is the version of a .brep file, which this is not; leave it out"
                    .into())
            }
            Content::Mesh(format) => Ok(Some(format)),
            _ => Ok(None),
        }
    }

    fn options(&self) -> TessellateOptions {
        let options = TessellateOptions::default().normals(self.normals).lenient(true);
        let options = self.deflection.into_iter().fold(options, TessellateOptions::deflection);
        let options =
            self.angle.map(f64::to_radians).into_iter().fold(options, TessellateOptions::angle);
        self.max_triangles.into_iter().fold(options, TessellateOptions::max_triangles)
    }

    /// The input's version, unless that would lose the normals that were asked for.
    fn default_format(&self, input: Format) -> Format {
        match input {
            _ if !self.normals || input.holds_normals() => input,
            _ if input.is_binary() => Format::BinaryV4,
            _ => Format::TextV3,
        }
    }
}

pub fn run(args: Args) -> Outcome {
    let export_format =
        args.export_format().map_err(Failure::new).in_file(output_name(&args.output))?;
    let Source { mut model, ref shape, format: input } = args.input.open()?;
    if input.is_unit_unused && export_format != Some(export::Format::Glb) {
        let message = "--unit is for glTF, the only one of these formats that has a unit\n\
                       help: `brepwright transform --scale` changes a shape's size";
        return Err(Failure::new(message)).in_file(output_name(&args.output));
    }

    let progress = Progress::new(format_args!("Meshing {}", args.input));
    let options = args.options().progress(progress.callback());
    let report = mesh::tessellate_with(&mut model, shape, &options).in_file(&args.input)?;
    drop(progress);
    for failure in report.failures() {
        warn(&args.input, failure);
    }
    if report.deflection() > report.requested_deflection() {
        warn(
            &args.input,
            format_args!(
                "the mesh is within {:.3e} of the shape, not {:.3e}; its edges or vertices may lie that far off their faces",
                report.deflection(),
                report.requested_deflection(),
            ),
        );
    }

    match export_format {
        Some(format) => {
            let metres = input.unit.unwrap_or(Unit::Metre).millimetres() / 1000.0;
            let options = export::WriteOptions::default().lenient(true).metres_per_unit(metres);
            let written = write_to(&args.output, |stream| {
                Ok(export::write_with(stream, &model, shape, format, &options)?)
            })?;
            if written.rounding() > report.requested_deflection() {
                warn_of_rounding(&args, format, written.rounding(), report.requested_deflection());
            }
        }
        None => {
            let format = input.version.map(|version| args.default_format(version));
            args.format.save(&args.output, &model, shape, format, WriteOptions::default())?;
        }
    }
    // The process is about to end, which frees the model far sooner than dropping it would.
    std::mem::forget(model);
    Ok(if report.failures().is_empty() { Verdict::Success } else { Verdict::Negative })
}

fn warn_of_rounding(args: &Args, format: export::Format, rounding: f64, deflection: f64) {
    let way_out = match format {
        export::Format::Stl => {
            "`brepwright transform` moves a shape to the origin; .obj and .glb hold a distant one"
        }
        _ => "a .brep file keeps all digits",
    };
    warn(
        output_name(&args.output),
        format_args!(
            "rounding to 32-bit floats moved points by up to {rounding:.3e}, more than the deflection of {deflection:.3e}\nhelp: {way_out}"
        ),
    );
}
