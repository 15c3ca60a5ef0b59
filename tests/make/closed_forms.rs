//! Each constructor is valid, has its size in closed form, and uses the simplest surfaces.

use std::collections::BTreeSet;

use brepwright::topo::{Face, Model, Shape, Solid};
use brepwright::{check, measure};

use crate::cases::{self, Bench, Case, Outcome};

/// `check_random_calls.py` runs many more, in a release build.
const SEEDS: u64 = 4;

fn surfaces(model: &Model, shape: &Shape) -> Outcome<String> {
    let mut kinds = BTreeSet::new();
    for face in model.explore::<Face>(shape)? {
        kinds.extend(model.surface(&face)?.map(|surface| surface.stored_geometry().kind()));
    }
    Ok(kinds.iter().map(|kind| format!("{kind:?}")).collect::<Vec<_>>().join(" "))
}

fn judge((_, build): Case, seed: u64) -> Outcome<()> {
    let mut bench =
        if seed.is_multiple_of(2) { Bench::new(seed)? } else { Bench::in_disguise(seed)? };
    let (made, model) = (build(&mut bench)?, &bench.model);
    let (report, found) = (check::check(model, &made.shape)?, surfaces(model, &made.shape)?);
    // A lone edge on a surface rightly gets the warning that no face uses its pcurve, and a disguise others.
    let may_warn = found.is_empty() || !seed.is_multiple_of(2);
    if let Some(finding) = report.findings().first().filter(|_| !report.is_valid() || !may_warn) {
        return Err(finding.message().into());
    }
    if found != made.surfaces {
        return Err(format!("has {found}, not {}", made.surfaces).into());
    }
    let size = match model.explore::<Solid>(&made.shape)?.next() {
        Some(_) => measure::volume(model, &made.shape)?,
        None if found.is_empty() => measure::length(model, &made.shape)?,
        None => measure::area(model, &made.shape)?,
    };
    if (size / made.size - 1.0).abs()
        < if seed.is_multiple_of(2) { 1e-6 } else { bench.precision(&made.shape)? }
    {
        Ok(())
    } else {
        Err(format!("measures {size:?}, not {}", made.size).into())
    }
}

#[test]
fn every_constructor_is_valid_and_has_its_size() {
    let failure = |case: Case| {
        (0..SEEDS)
            .find_map(|seed| Some(format!("{}, seed {seed}: {}", case.0, judge(case, seed).err()?)))
    };
    let failures: Vec<_> =
        cases::all().filter_map(failure).inspect(|failure| eprintln!("{failure}")).collect();
    assert!(failures.is_empty());
}
