//! `random_calls FOLDER FIRST COUNT SAMPLE…` makes the seeded calls of `make` and `edit` that are numbered from FIRST,
//! writes each result into FOLDER, and prints one JSON object for each. `check_random_calls.py` judges them. A single
//! call of an edit also writes its input.
//!
//! To add a constructor, add a case to `tests/make/cases`; to add an edit, a function to `edits.rs`.

#[path = "../../../tests/make/cases/mod.rs"]
mod cases;
mod edits;
mod profiles;

use std::path::Path;

use brepwright::topo::{Face, Handle, Model, Shape, Solid};
use brepwright::{brep, check, edit, measure};
use cases::{Bench, Outcome};
use serde_json::{Value, json};

/// A result, with its size if that is known: its volume if it has solids, else its area if it has faces, else its length.
struct Done(Shape, Option<f64>);

/// A call on a valid shape. It gives `None` if the shape does not suit it, or it is refused as its documentation says.
type Call = (&'static str, fn(&mut Bench, &Shape) -> Outcome<Option<Done>>);

macro_rules! calls {
    ($($name:ident),* $(,)?) => {
        pub const CALLS: &[crate::Call] = &[$((stringify!($name), $name)),*];
    };
}
use calls;

fn main() -> Outcome<()> {
    let args: Vec<String> = std::env::args().skip(1).collect();
    let [folder, first, count, files @ ..] = &args[..] else {
        return Err("usage: random_calls FOLDER FIRST COUNT SAMPLE…".into());
    };
    let (first, count): (usize, usize) = (first.parse()?, count.parse()?);
    let mut samples = Samples { model: Model::new(), shapes: Vec::new() };
    for file in files {
        samples.shapes.push(brep::read_file(&mut samples.model, file)?.into_shape()?);
    }
    let constructors: Vec<_> = cases::all().collect();
    let calls = [edits::CALLS, profiles::CALLS].concat();
    for number in first..first + count {
        let mut bench = Bench::in_disguise(number as u64)?;
        let (name, done) = if number % 2 == 0 {
            let (name, build) = constructors[number / 2 % constructors.len()];
            (name, build(&mut bench).map(|made| Some(Done(made.shape, Some(made.size)))))
        } else {
            let (name, call) = calls[number / 2 % calls.len()];
            let input = samples.input(&mut bench);
            if let (Ok(shape), 1) = (&input, count) {
                brep::write_file(Path::new(folder).join("input.brep"), &bench.model, shape)?;
            }
            (name, input.and_then(|shape| call(&mut bench, &shape)))
        };
        let file = Path::new(folder).join(format!("{number}.brep"));
        let mut line = done
            .and_then(|done| report(&bench, &file, done))
            .unwrap_or_else(|error| json!({"error": error.to_string()}));
        (line["number"], line["call"]) = (number.into(), name.into());
        println!("{line}");
    }
    Ok(())
}

fn report(bench: &Bench, file: &Path, done: Option<Done>) -> Outcome<Value> {
    let Some(Done(shape, size)) = done else { return Ok(json!({})) };
    brep::write_file(file, &bench.model, &shape)?;
    let valid = check::is_valid(&bench.model, &shape)?;
    let precision = size.map(|_| bench.precision(&shape)).transpose()?;
    Ok(json!({"file": file, "valid": valid, "size": size, "precision": precision}))
}

struct Samples {
    model: Model,
    shapes: Vec<Shape>,
}

impl Samples {
    /// A sample or a constructed shape, in disguise.
    fn input(&self, bench: &mut Bench) -> Outcome<Shape> {
        let shape = if bench.toss() {
            let sample = &self.shapes[bench.below(self.shapes.len())];
            edit::import(&mut bench.model, &self.model, sample)?.into_shape()
        } else {
            let all: Vec<_> = cases::all().collect();
            all[bench.below(all.len())].1(bench)?.shape
        };
        bench.disguised(&shape)
    }
}

fn pick<T: Handle>(bench: &mut Bench, shape: &Shape) -> Outcome<Option<T>> {
    let all = bench.model.subshapes::<T>(shape)?;
    Ok(all.get(bench.below(all.len())).cloned())
}

/// The size of an input as [`Done`] counts it, and the power of length that this is.
fn size(model: &Model, shape: &Shape) -> Outcome<(f64, i32)> {
    Ok(if model.explore::<Solid>(shape)?.next().is_some() {
        (measure::volume(model, shape)?, 3)
    } else if model.explore::<Face>(shape)?.next().is_some() {
        (measure::area(model, shape)?, 2)
    } else {
        (measure::length(model, shape)?, 1)
    })
}
