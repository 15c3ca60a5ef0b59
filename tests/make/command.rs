//! The `make` command.

use std::f64::consts::PI;
use std::process::Output;

use brepwright::topo::Model;
use brepwright::{brep, measure};

use crate::common::Outcome;
use crate::common::command::command;

fn make(args: &str) -> Outcome<Output> {
    Ok(command(".", &format!("make {args} -o -")).output()?)
}

#[test]
fn each_primitive_has_its_volume() -> Outcome {
    for (args, volume) in [
        ("box --size 2 3 4 --format bin4", 24.0),
        ("cylinder --radius 10 --height 20", 2000.0 * PI),
        ("cone --radius 0 --top-radius 3 --height 2", 6.0 * PI),
        ("sphere --radius 3 --angle 90", 9.0 * PI),
        ("torus --radius 5 --minor-radius 2 --angle 180", 20.0 * PI * PI),
    ] {
        let mut model = Model::new();
        let loaded = brep::read_bytes(&mut model, &make(args)?.stdout)?;
        let found = measure::volume(&model, loaded.shape()?)?;
        assert!((found / volume - 1.0).abs() < 1e-9, "{args}: {found}");
    }
    Ok(())
}

#[test]
fn a_bad_number_is_named() -> Outcome {
    for (args, words) in [
        ("box --size 1 -2 3", "the size in Y must be positive"),
        ("cylinder --radius -1 --height 2", "the radius must be positive"),
        ("cylinder --radius 1 --height nan", "the height must be finite"),
        ("sphere --radius 1 --angle -90", "at most 360 degrees"),
    ] {
        let output = make(args)?;
        assert_eq!((output.status.code(), output.stdout.len()), (Some(2), 0), "{args}");
        assert!(String::from_utf8(output.stderr)?.contains(words), "{args}");
    }
    Ok(())
}
