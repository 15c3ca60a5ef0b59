//! `remove-face`: a shape without some of its faces.

use brepwright::edit::{self, RemoveOptions};
use brepwright::topo::{Face, Kind, Model, Name};

use crate::files::{Input, Output};
use crate::outcome::{InFile, Outcome, Verdict, note};

/// Remove faces; a solid that is opened becomes a shell
#[derive(Debug, clap::Args)]
#[command(after_help = "`info --faces` and `render --labels` show the faces' numbers.\n\n\
                        Examples:\n  brepwright remove-face can.brep --face 3 -o cup.brep\n  \
                        brepwright remove-face bored.brep --face 7 8 --heal -o plain.brep")]
pub struct Args {
    #[command(flatten)]
    input: Input,
    /// The faces to remove, as 3 or Face3
    #[arg(long = "face", value_name = "N", required = true, num_args = 1.., value_delimiter = ',', value_parser = face_name)]
    faces: Vec<Name>,
    /// Also close the holes that the faces leave, to take out a bore, a pocket or a boss
    #[arg(long)]
    heal: bool,
    /// Keep an opened solid as a solid, which is then invalid
    #[arg(long)]
    keep_solids: bool,
    #[command(flatten)]
    output: Output,
}

fn face_name(text: &str) -> Result<Name, &'static str> {
    let name =
        text.parse().map(|number| Name::new(Kind::Face, number)).or_else(|_| text.parse::<Name>());
    name.ok()
        .filter(|name| name.kind() == Kind::Face)
        .ok_or("write a face's number or name, such as 3 or Face3")
}

pub fn run(args: Args) -> Outcome {
    let mut model = Model::new();
    let loaded = args.input.load(&mut model)?;
    let shape = loaded.shape().in_file(&args.input)?;
    let names = model.names(shape)?;
    let faces = args.faces.iter().map(|&name| names.shape(name)?.cast());
    let faces = faces.collect::<Result<Vec<Face>, _>>().in_file(&args.input)?;
    let asked = faces.clone();
    let options = RemoveOptions::default().heal(args.heal).keep_solids(args.keep_solids);
    let edited =
        edit::remove_faces_with(&mut model, shape, faces, &options).in_file(&args.input)?;
    args.output.save(&model, edited.shape(), loaded.format())?;
    if args.heal {
        let is_extra = |face: &Face| {
            edited.history().follow(face).is_empty() && !asked.iter().any(|own| own.is_same(face))
        };
        let extra: Vec<_> = model
            .subshapes::<Face>(shape)?
            .into_iter()
            .filter(is_extra)
            .filter_map(|face| names.name(&face))
            .map(|name| name.to_string())
            .collect();
        if !extra.is_empty() {
            note(format_args!(
                "{}: also removed {}, which only the removed faces held",
                args.input,
                extra.join(", ")
            ));
        }
    }
    Ok(Verdict::Success)
}
