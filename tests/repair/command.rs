//! The `repair` command.

use serde_json::Value;

use crate::common::command::run;
use crate::common::{Outcome, fixture};

fn folder_with(name: &str) -> Outcome<tempfile::TempDir> {
    let folder = tempfile::tempdir()?;
    std::fs::copy(fixture(name), folder.path().join("in.brep"))?;
    Ok(folder)
}

#[test]
fn changes_are_listed_with_their_shapes() -> Outcome {
    let folder = folder_with("problems/cylinder-without-seam.brep")?;
    let (status, out, _) = run(&folder, "repair in.brep -o out.brep");
    assert!(status == 0 && out.contains("seams Face1: added 1 seam edge"), "{out}");
    assert_eq!(run(&folder, "check out.brep").0, 0);

    let report: Value = serde_json::from_str(&run(&folder, "repair in.brep --json -o out.brep").1)?;
    assert!(report["valid"] == true && report["changes"][0]["shape"] == "Face1", "{report}");
    assert_eq!(run(&folder, "repair in.brep --only orientation,flags -o out.brep").0, 1);
    Ok(())
}

#[test]
fn what_stays_invalid_is_written_with_status_1() -> Outcome {
    let folder = folder_with("zoo/broken-open-solid.brep")?;
    let (status, out, _) = run(&folder, "repair in.brep -o out.brep");
    assert!(status == 1 && out.contains("error[open-shell]"), "{out}");
    assert!(folder.path().join("out.brep").exists());
    assert_eq!(run(&folder, "repair in.brep --small -1 -o other.brep").0, 2);
    assert!(!folder.path().join("other.brep").exists());
    Ok(())
}

#[test]
fn info_shows_the_largest_tolerance() -> Outcome {
    let folder = folder_with("problems/inflated-tolerances.brep")?;
    assert_eq!(run(&folder, "repair in.brep --tighten -o out.brep").0, 0);
    for (file, tolerance) in [("in.brep", 0.5), ("out.brep", 1e-7)] {
        let facts: Value = serde_json::from_str(&run(&folder, &format!("info {file} --json")).1)?;
        assert_eq!(facts["tolerance"], tolerance);
    }
    Ok(())
}
