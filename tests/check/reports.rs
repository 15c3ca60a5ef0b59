//! Names, order and size.

use brepwright::check::{self, Code};
use brepwright::glam::{DVec3, dvec3};
use brepwright::make;
use brepwright::topo::{Model, Shape};

use crate::support::*;

fn cube_with_a_moved_vertex(model: &mut Model) -> Outcome<Shape> {
    let solid = cube(model)?;
    let vertex = model.vertex(&solid, 1)?;
    model.builder().set_point(&vertex, DVec3::splat(-1.0), 1e-7)?;
    Ok(solid.into())
}

#[test]
fn a_part_placed_often_is_reported_where_it_is_first_placed() -> Outcome {
    let mut model = Model::new();
    let (good, bad) = (cube(&mut model)?, cube_with_a_moved_vertex(&mut model)?);
    let parts =
        [good.into(), bad.moved(&shift(50.0 * DVec3::X)), bad.moved(&shift(50.0 * DVec3::Y))];
    let all = make::compound(&mut model, parts)?;
    let finding = only_error(&model, &all, Code::VertexOffCurve)?;
    assert_eq!(finding.path(), "Solid2/Face7/Edge13/Vertex9");
    assert_eq!(finding.point(), Some(dvec3(49.0, -1.0, -1.0)));
    assert!(finding.shape().is_same(&*model.vertex(&all, 9)?));
    Ok(())
}

#[test]
fn errors_come_first_and_in_the_order_of_the_shape() -> Outcome {
    let mut model = Model::new();
    let mut parts: Vec<Shape> = vec![cube(&mut model)?.reversed().into()];
    for _ in 0..100 {
        parts.push(cube_with_a_moved_vertex(&mut model)?);
    }
    let all = make::compound(&mut model, parts)?;
    let report = check::check(&model, &all)?;
    let solids: Vec<_> =
        report.findings().iter().filter_map(|finding| finding.path().split('/').next()).collect();
    assert_eq!(solids, Vec::from_iter((2..=101).chain([1]).map(|number| format!("Solid{number}"))));
    Ok(())
}

#[test]
fn deep_nesting_needs_no_stack() -> Outcome {
    let mut model = Model::new();
    let mut shape = cube_with_a_moved_vertex(&mut model)?;
    for _ in 0..200_000 {
        shape = make::compound(&mut model, [shape])?.into();
    }
    only_error(&model, &shape, Code::VertexOffCurve).map(drop)
}

#[test]
fn more_placements_than_can_be_counted_get_no_numbers() -> Outcome {
    let mut model = Model::new();
    let mut shape = cube_with_a_moved_vertex(&mut model)?;
    for _ in 0..80 {
        shape = make::compound(&mut model, [shape.moved(&shift(DVec3::X)), shape])?.into();
    }
    assert_eq!(only_error(&model, &shape, Code::VertexOffCurve)?.path(), "Solid/Face/Edge/Vertex");
    Ok(())
}

#[test]
fn a_shape_of_another_model_is_an_error() -> Outcome {
    let solid = cube(&mut Model::new())?;
    assert!(check::check(&Model::new(), &solid).is_err());
    assert!(check::is_valid(&Model::new(), &solid).is_err());
    Ok(())
}

#[test]
fn the_manual_lists_every_code() {
    let manual = include_str!("../../docs/check-codes.md");
    for code in Code::ALL {
        assert!(manual.contains(&format!("| `{code}` |")), "{code}");
    }
}

#[test]
fn a_code_parses_from_its_name() {
    use brepwright::check::{Code, Error};
    for &code in Code::ALL {
        assert_eq!(code.to_string().parse(), Ok(code));
    }
    assert!(matches!("open".parse::<Code>(), Err(Error::UnknownCode { .. })));
}

#[test]
fn a_report_displays_as_its_verdict_and_a_line_for_each_finding() {
    use brepwright::{check::check, make};
    let mut model = brepwright::topo::Model::new();
    let ball = make::sphere(&mut model, 1.0).unwrap();
    assert_eq!(check(&model, &ball).unwrap().to_string(), "valid");
    let [a, b] = [(); 2].map(|()| model.builder().make_wire());
    let all = make::compound(&mut model, [&*ball.reversed(), &*a, &*b]).unwrap();
    let report = check(&model, &all).unwrap();
    let [a, b, c] = report.findings() else { panic!("{report}") };
    assert_eq!(report.to_string(), format!("invalid, 2 errors, 1 warning\n  {a}\n  {b}\n  {c}"));
    assert_eq!(b.name(), "Wire3".parse().ok());
}
