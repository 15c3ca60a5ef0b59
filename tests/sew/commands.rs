//! `brepwright sew` and `brepwright cap`.

use brepwright::glam::DVec3;
use brepwright::topo::{Model, Shape};
use brepwright::{brep, make};

use crate::common::command::command;
use crate::pieces::*;

/// Pipes a shape through a command, and gives the exit status, standard error, and any shape written.
fn run(model: &mut Model, shape: &Shape, line: &str) -> Outcome<(i32, String, Option<Shape>)> {
    let input = brep::to_bytes(model, shape)?;
    let output = command(".", line).args(["-", "-o", "-"]).write_stdin(input).output()?;
    let written = brep::read_bytes(model, &output.stdout).ok();
    let written = written.and_then(|loaded| loaded.shape().ok().cloned());
    Ok((output.status.code().unwrap(), String::from_utf8(output.stderr)?, written))
}

#[test]
fn sew_names_free_edges_and_cap_closes_them() -> Outcome {
    let model = &mut Model::new();
    let faces = cube(model, DVec3::ZERO, 1.0)?;
    let loose = make::compound(model, &faces[..5])?;
    let (status, message, cup) = run(model, &loose, "sew")?;
    assert!(status == 0 && message.contains("4 edges left free: Edge3, "), "{message}");

    let (status, message, can) = run(model, &cup.unwrap(), "cap")?;
    assert_eq!((status, &message[..]), (0, ""));
    assert_solids(model, &can.unwrap(), &[1.0]);

    let (status, message, written) = run(model, &loose, "sew --tolerance -1")?;
    assert!(status == 2 && message.contains("tolerance") && written.is_none(), "{message}");
    Ok(())
}

#[test]
fn cap_names_an_opening_that_is_not_planar() -> Outcome {
    let model = &mut Model::new();
    let faces = cube(model, DVec3::ZERO, 1.0)?;
    let open = sew(model, &faces[1..5])?;
    let (status, message, written) = run(model, open.shape(), "cap")?;
    assert!(status == 1 && message.contains("is not planar") && written.is_some(), "{message}");
    assert_eq!(message.matches("Edge").count(), 6);
    Ok(())
}
