//! `remove-face`: a shape without some of its faces.

use std::collections::HashSet;

use brepwright::edit::{self, RemoveOptions};
use brepwright::topo::{Face, Fate, Kind, Name};

use crate::files::{Input, Output, Source};
use crate::outcome::{InFile, Outcome, Verdict, note};
use crate::words::listed;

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
    name.ok().filter(|name| name.kind() == Kind::Face).ok_or(
        "write a face's number or name, such as 3 or Face3; the input file goes before --face",
    )
}

pub fn run(args: Args) -> Outcome {
    let Source { mut model, ref shape, format } = args.input.open()?;
    let names = model.names(shape)?;
    let faces = args.faces.iter().map(|&name| names.shape(name)?.cast());
    let faces = faces.collect::<Result<Vec<Face>, _>>().in_file(&args.input)?;
    let options = RemoveOptions::default().heal(args.heal).keep_solids(args.keep_solids);
    let edited =
        edit::remove_faces_with(&mut model, shape, faces, &options).in_file(&args.input)?;
    args.output.save(&model, edited.shape(), format)?;
    if args.heal {
        let asked: HashSet<_> = args.faces.iter().collect();
        let mut extra = Vec::new();
        for name in (1..=names.count(Kind::Face)).map(|number| Name::new(Kind::Face, number)) {
            if !asked.contains(&name)
                && edited.history().fate(&names.shape(name)?) == Some(Fate::Deleted)
            {
                extra.push(name);
            }
        }
        if !extra.is_empty() {
            let extra = listed(extra);
            note(format_args!(
                "{}: also removed {extra}, which only the removed faces held",
                args.input
            ));
        }
    }
    Ok(Verdict::Success)
}
