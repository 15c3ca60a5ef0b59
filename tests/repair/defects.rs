//! The defects of `damage`, and shapes without any.

use brepwright::check::{self, Code};
use brepwright::fixtures::{self, DamageOptions, Defect};
use brepwright::measure::volume;
use brepwright::repair::{self, Fix};

use crate::common::Outcome;
use crate::support::{counts, largest_tolerance};

/// A face is gone, or wires cross.
const LOSSES: [Defect; 3] = [Defect::MissingFace, Defect::CrossingWire, Defect::HoleAcrossBoundary];

#[test]
fn every_defect_that_loses_no_information_is_undone_and_the_others_are_left() -> Outcome {
    let (mut tried, mut problems) = (Vec::new(), Vec::new());
    for index in 0..24 {
        let (mut model, shape) = fixtures::random(15, index)?.into_parts();
        let size = volume(&model, &shape)?;
        for &defect in Defect::ALL.iter().filter(|_| size > 0.0) {
            let site = DamageOptions::default().site(index as usize);
            let Ok(damaged) = fixtures::damage_with(&mut model, &shape, defect, &site) else {
                continue;
            };
            let repaired = repair::repair(&mut model, damaged.shape())?;
            let result = repaired.shape();
            let is_right = if LOSSES.contains(&defect) {
                !repaired.report().is_valid()
                    && counts(&model, result) == counts(&model, damaged.shape())
            } else if defect == Defect::HoleOutside {
                // The face that filled the hole may not be dropped, so it lies beside the solid.
                repaired.report().is_valid()
                    && counts(&model, result) == counts(&model, damaged.shape())
                    && (volume(&model, result)? - size).abs() <= 1e-6 * size
            } else {
                repaired.report().is_valid()
                    && counts(&model, result) == counts(&model, &shape)
                    && (volume(&model, result)? - size).abs() <= 1e-6 * size
                    && largest_tolerance(&model, result) <= 10.0 * largest_tolerance(&model, &shape)
            };
            problems.extend((!is_right).then(|| {
                format!(
                    "{defect} in {index}: {:?} {}",
                    repaired.changes().iter().map(ToString::to_string).collect::<Vec<_>>(),
                    repaired.report()
                )
            }));
            tried.push(defect);
        }
    }
    assert!(problems.is_empty(), "{}", problems.join("\n"));
    assert!(Defect::ALL.iter().all(|defect| tried.contains(defect)));
    Ok(())
}

#[test]
fn a_hole_outside_a_loose_face_is_dropped() -> Outcome {
    let mut model = brepwright::topo::Model::new();
    let can = brepwright::make::cylinder(&mut model, 1.0, 1.0)?;
    let disc = model.face(&can, 2)?;
    let damaged = fixtures::damage(&mut model, &disc, Defect::HoleOutside)?;
    let repaired = repair::repair(&mut model, damaged.shape())?;
    assert!(repaired.report().is_valid());
    assert_eq!(counts(&model, repaired.shape()), [1, 1, 1]);
    Ok(())
}

#[test]
fn a_shape_without_findings_comes_back_as_it_is() -> Outcome {
    let mut clean = 0;
    for fixture in fixtures::catalogue()? {
        let (mut model, shape) = fixture.into_parts();
        if check::check(&model, &shape)?.findings().is_empty() {
            let repaired = repair::repair(&mut model, &shape)?;
            assert!(*repaired.shape() == shape && repaired.changes().is_empty());
            clean += 1;
        }
    }
    assert!(clean > 20);
    Ok(())
}

#[test]
fn the_manual_names_the_fixes_for_each_code() {
    let manual = include_str!("../../docs/check-codes.md");
    for code in Code::ALL {
        let row = manual.lines().find(|line| line.starts_with(&format!("| `{code}` |"))).unwrap();
        let cell = row.rsplit('|').nth(1).unwrap();
        for fix in Fix::ALL {
            assert_eq!(
                cell.contains(&format!("`{fix}`")),
                fix.codes().contains(code),
                "{code} and {fix}"
            );
        }
    }
    let manual = include_str!("../../docs/repairing.md");
    assert!(
        Fix::ALL
            .iter()
            .all(|fix| manual.contains(&format!("| `{fix}` |")) && fix.name().parse() == Ok(*fix))
    );
}
