//! `dump`: the tree of shapes.

mod details;
mod geometry;
mod legend;

use std::collections::HashMap;
use std::io::Write;

use brepwright::topo::{Location, Model, Name, Orientation, Shape};

use crate::files::{Input, print};
use crate::outcome::{Outcome, Verdict};
use details::Details;

/// Print the tree of shapes, with orientations, locations, geometry and what is shared
#[derive(Debug, clap::Args)]
#[command(
    after_help = "Everything is relative to its parent, and a shared shape is expanded once.\n\
                        L1 is a location, S1 a surface, C1 a curve, P1 a pcurve and M1 a mesh.\n\n\
                        Example:\n  brepwright dump can.brep"
)]
pub struct Args {
    #[command(flatten)]
    input: Input,
    /// Leave out the lines on curves, surfaces and meshes
    #[arg(long)]
    no_geometry: bool,
}

/// Deeper lines give their depth as a number, so that the output stays in proportion to the file.
const DEEPEST_INDENT: usize = 24;

pub fn run(args: Args) -> Outcome {
    let mut model = Model::new();
    let loaded = args.input.load(&mut model)?;
    print(|out| match loaded.shape() {
        Ok(root) => write_tree(out, &model, root, !args.no_geometry),
        Err(_) => Ok(writeln!(out, "null shape")?),
    })?;
    Ok(Verdict::Success)
}

fn write_tree(output: &mut dyn Write, model: &Model, root: &Shape, geometry: bool) -> Outcome<()> {
    let (names, mut details) = (model.names(root)?, Details::new(model));
    // The first name of each TShape that has been expanded.
    let mut expanded = HashMap::<Shape, Name>::new();
    let mut stack = vec![(0, root, root.clone())];
    while let Some((depth, stored, placed)) = stack.pop() {
        let (tshape, name) =
            (tshape(stored), names.name(&placed).unwrap_or(Name::new(placed.kind(), 0)));
        write!(output, "{}{name}", indent(depth))?;
        if stored.orientation() != Orientation::Forward {
            write!(output, " {}", stored.orientation())?;
        }
        write!(output, "{}", details.legend.at(stored.location()))?;
        match expanded.get(&tshape) {
            Some(&first) if first == name => writeln!(output, ", shared: see above")?,
            Some(first) => writeln!(output, ", an instance of {first}")?,
            None => {
                let (remarks, lines) = details.of(&tshape)?;
                let colon = if remarks.is_empty() { "" } else { ": " };
                writeln!(output, "{colon}{}", remarks.join(", "))?;
                for line in lines.iter().filter(|_| geometry) {
                    writeln!(output, "{}| {line}", indent(depth))?;
                }
                expanded.insert(tshape, name);
                let children = model.stored_children(stored)?.iter().zip(model.children(&placed)?);
                stack.extend(children.rev().map(|(stored, placed)| (depth + 1, stored, placed)));
            }
        }
    }
    for line in details.unused_surfaces()?.iter().filter(|_| geometry) {
        writeln!(output, "{line}")?;
    }
    Ok(details.legend.write_locations(output)?)
}

fn indent(depth: usize) -> String {
    let spaces = "  ".repeat(depth.min(DEEPEST_INDENT));
    if depth > DEEPEST_INDENT { format!("{spaces}[{depth}] ") } else { spaces }
}

fn tshape(shape: &Shape) -> Shape {
    shape.located(&Location::IDENTITY).forward()
}
