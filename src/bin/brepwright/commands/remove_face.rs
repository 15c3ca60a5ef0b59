//! `remove-face`: a shape without some of its faces.

use std::collections::HashSet;

use brepwright::edit::{self, RemoveOptions};
use brepwright::topo::{Fate, Kind, Name};

use crate::faces::Faces;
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
    #[command(flatten)]
    faces: Faces,
    /// Close the wound by extending the neighbours, to take off a fillet, chamfer, slot, hole or boss
    #[arg(long)]
    heal: bool,
    /// Keep an opened solid as a solid, which is then invalid
    #[arg(long)]
    keep_solids: bool,
    #[command(flatten)]
    output: Output,
}

pub fn run(args: Args) -> Outcome {
    let Source { mut model, ref shape, format } = args.input.open()?;
    let names = model.names(shape)?;
    let faces = args.faces.among(&names).in_file(&args.input)?;
    let options = RemoveOptions::default().heal(args.heal).keep_solids(args.keep_solids);
    let edited =
        edit::remove_faces_with(&mut model, shape, faces, &options).in_file(&args.input)?;
    args.output.save(&model, edited.shape(), format.after(edited.history()))?;
    if args.heal {
        let asked: HashSet<_> = args.faces.names().iter().collect();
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
                "{}: also removed {extra}, as the neighbours could not meet otherwise",
                args.input
            ));
        }
    }
    Ok(Verdict::Success)
}
