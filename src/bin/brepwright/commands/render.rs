//! `render`: a picture of a shape.

use std::collections::BTreeMap;
use std::path::PathBuf;

use brepwright::check::Severity;
use brepwright::export::{self, RenderOptions};
use brepwright::glam::{DVec3, dvec3};
use brepwright::mesh;

use crate::files::{Content, Input, Source, write_to};
use crate::outcome::{InFile, Outcome, Verdict, note, warn};
use crate::words::listed;

/// Draw a shaded picture, with no GPU or display
#[derive(Debug, clap::Args)]
#[command(
    after_help = "Outsides are blue, insides amber, free edges magenta, and the errors that `check` finds are red.\n\
                  A ring is at the place of a finding, and paler if that is hidden.\n\n\
                        Example:\n  brepwright render can.brep --labels --view iso-below -o can.png"
)]
pub struct Args {
    #[command(flatten)]
    input: Input,
    /// The .png file to write
    #[arg(short, long, value_name = "OUT", value_parser = Content::Png.path_parser())]
    output: PathBuf,
    /// Put each visible face's number on it
    #[arg(long)]
    labels: bool,
    /// Where to look from
    #[arg(long, value_enum, ignore_case = true, default_value_t = View::Iso)]
    view: View,
    /// Look from any direction, given from the shape towards the viewer
    #[arg(long, num_args = 3, value_names = ["X", "Y", "Z"])]
    #[arg(conflicts_with = "view", action = clap::ArgAction::Set)]
    direction: Option<Vec<f64>>,
    /// The width and height in pixels, or one number for a square
    #[arg(long, value_name = "WxH", default_value = "1024x768", value_parser = parse_size)]
    size: [u32; 2],
    /// Do not check the shape, and so mark no findings
    #[arg(long)]
    no_check: bool,
    /// Also mark the places of `check`'s warnings, with green rings
    #[arg(long, conflicts_with = "no_check")]
    warnings: bool,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum View {
    /// From the front, the right and above
    Iso,
    /// From the front, the right and below
    IsoBelow,
    /// From the back, the left and above
    IsoBack,
    /// From -Y
    Front,
    /// From +Y
    Back,
    /// From -X
    Left,
    /// From +X
    Right,
    /// From +Z
    Top,
    /// From -Z
    Bottom,
}

impl View {
    fn direction(self) -> DVec3 {
        match self {
            // Not quite isometric, so that the near and far corners of a cube do not coincide.
            Self::Iso => dvec3(1.0, -1.4, 1.0),
            Self::IsoBelow => dvec3(1.0, -1.4, -1.0),
            Self::IsoBack => dvec3(-1.0, 1.4, 1.0),
            Self::Front => DVec3::NEG_Y,
            Self::Back => DVec3::Y,
            Self::Left => DVec3::NEG_X,
            Self::Right => DVec3::X,
            Self::Top => DVec3::Z,
            Self::Bottom => DVec3::NEG_Z,
        }
    }
}

fn parse_size(text: &str) -> Result<[u32; 2], String> {
    let (width, height) = text.split_once(['x', 'X']).unwrap_or((text, text));
    let size = width.parse().ok().zip(height.parse().ok());
    size.map(Into::into).ok_or_else(|| "give a width and a height, as in 800x600".into())
}

pub fn run(args: Args) -> Outcome {
    let input = &args.input;
    let Source { mut model, ref shape, .. } = input.open()?;
    let fine = mesh::TessellateOptions::default().angle(0.2).lenient(true);
    for failure in mesh::tessellate_with(&mut model, shape, &fine).in_file(input)?.failures() {
        warn(input, failure);
    }
    let options = RenderOptions::default()
        .direction(args.direction.as_deref().map_or(args.view.direction(), DVec3::from_slice))
        .size(args.size[0], args.size[1])
        .labels(args.labels)
        .check(!args.no_check)
        .warnings(args.warnings);
    let picture = export::render_with(&model, shape, &options).in_file(input)?;
    if let unlabelled @ [first, ..] = picture.unlabelled() {
        let count = unlabelled.len();
        warn(
            input,
            format_args!(
                "no room for {count} of the labels, such as that of {first}: try a larger --size"
            ),
        );
    }
    write_to(&args.output, |stream| Ok(picture.write(stream)?))?;
    for (severity, colour) in [(Severity::Error, "red"), (Severity::Warning, "green")] {
        let mut counts = BTreeMap::new();
        for (_, code) in picture.marked().iter().filter(|(marked, _)| *marked == severity) {
            *counts.entry(code).or_insert(0) += 1;
        }
        if !counts.is_empty() {
            let codes = listed(counts.iter().map(|(code, count)| format!("{code} ({count})")));
            note(format_args!(
                "{input}: {colour} marks the {severity}s {codes}; `brepwright check` explains them"
            ));
        }
    }
    Ok(Verdict::Success)
}
