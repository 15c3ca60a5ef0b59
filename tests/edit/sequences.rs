//! Random sequences of edits: each gives a valid shape or an error, and leaves its input as it was.

use std::cell::Cell;

use brepwright::edit::{self, Edited, Error, RemoveOptions, Replacements};
use brepwright::geom::Transform;
use brepwright::glam::{DVec3, dvec3};
use brepwright::topo::{Edge, Face, Fate, Handle, Model, Shape, Vertex};
use brepwright::{brep, check, make, measure, mesh};
use proptest::prelude::*;
use proptest::test_runner::TestRunner;

use crate::Outcome;
use crate::shapes::{hollow_cube, plate, shift, turned};

const OPERATIONS: usize = 14;

/// How often each operation must give a result.
const LEAST_SUCCESSES: usize = 10;

fn start(model: &mut Model, which: usize) -> Outcome<Shape> {
    Ok(match which {
        0 => plate(model)?.into(),
        1 => hollow_cube(model)?.into(),
        2 => turned(
            model,
            &[(0.0, 0.0), (3.0, 0.0), (2.0, 2.0), (1.0, 2.0), (1.0, 1.0), (0.0, 1.0)],
        )?
        .into(),
        3 => {
            let points = [DVec3::ZERO, DVec3::X, DVec3::Y, DVec3::Z];
            make::polyhedron(model, &points, &[[0, 1, 2], [0, 1, 3], [0, 2, 3], [1, 2, 3]])?.into()
        }
        _ => {
            let (can, ring) = (make::cylinder(model, 1.0, 2.0)?, make::torus(model, 9.0, 1.0)?);
            make::compound(model, [can.moved(&shift(3.0 * DVec3::X)), can, ring])?.into()
        }
    })
}

fn pick<T: Handle>(model: &Model, shape: &Shape, choice: usize) -> Option<T> {
    let all = model.subshapes::<T>(shape).unwrap();
    all.get(choice.checked_rem(all.len())?).cloned()
}

/// `None` if the shape has nothing for the operation to work on.
fn apply(
    model: &mut Model,
    shape: &Shape,
    operation: usize,
    [a, b, c]: [usize; 3],
) -> Option<Result<Edited, Error>> {
    let (face, any): (Face, Shape) = (pick(model, shape, a)?, pick(model, shape, a)?);
    let fraction = b as f64 / 100.0;
    Some(match operation {
        0 => edit::remove_faces(model, shape, [face]),
        1 => edit::remove_faces_with(model, shape, [face], &RemoveOptions::default().heal(true)),
        2 => {
            let edge: Edge = pick(model, shape, a)?;
            let parameter = model.range(&edge).unwrap().at(fraction);
            edit::split_edge(model, shape, &edge, parameter)
        }
        3 => {
            let (from, to) = (pick(model, &face, b)?, pick(model, &face, c)?);
            edit::split_face(model, shape, &face, &from, &to)
        }
        4 => {
            let vertex: Vertex = pick(model, shape, a)?;
            let point = model.point(&vertex).unwrap() + dvec3(fraction, -0.2, c as f64 / 200.0);
            edit::move_vertices(model, shape, [(vertex, point)])
        }
        5 => edit::replace(model, shape, &Replacements::default().remove(&any)),
        6 => {
            let other: Shape = if c % 2 == 0 { pick(model, shape, b)? } else { any.reversed() };
            edit::replace(model, shape, &Replacements::default().replace(&any, &other))
        }
        7 => {
            let scale =
                Transform::scaling(DVec3::X, (0.5 + 2.0 * fraction) * [1.0, -1.0][c % 2]).unwrap();
            edit::transform(
                model,
                shape,
                &(scale * Transform::rotation(DVec3::Y, DVec3::ONE, a as f64).unwrap()),
            )
        }
        8 => edit::flatten(model, shape),
        9 => edit::extract(model, shape, [any, face.into()]),
        10 => edit::prune(model, shape),
        11 => edit::merge_geometry(model, shape),
        12 => edit::sew(model, shape).map(edit::Edited::from),
        _ => edit::cap(model, shape).map(edit::Edited::from),
    })
}

/// The root may have become a child, and so lost its free flag.
fn bytes(model: &mut Model, shape: &Shape) -> Vec<u8> {
    model.builder().thaw(shape).unwrap();
    brep::to_bytes(model, shape).unwrap()
}

fn is_truthful(model: &Model, edited: &Edited) -> bool {
    let names = model.names(edited.shape()).unwrap();
    edited.history().iter().all(|(old, fate)| match fate {
        Fate::Kept => names.name(&old).is_some(),
        Fate::Changed(new) => new.iter().all(|new| names.name(new).is_some()),
        _ => names.name(&old).is_none(),
    })
}

/// Whether an operation may be refused like this.
fn is_documented(operation: usize, error: &Error) -> bool {
    match error {
        Error::CannotSplit { .. } => matches!(operation, 2 | 3),
        Error::CannotMove { .. } => operation == 4,
        Error::WouldBeInvalid { .. } => matches!(operation, 1 | 4..=6),
        Error::WrongReplacement { .. } | Error::CircularReplacement { .. } => operation == 6,
        other => operation == 1 && other.to_string().starts_with("cannot"),
    }
}

/// The area of the result, where the operation decides it.
fn area_after(
    model: &Model,
    shape: &Shape,
    operation: usize,
    [a, b, _]: [usize; 3],
) -> Option<f64> {
    let area = |shape: &Shape| match measure::area(model, shape) {
        // A face that has lost its wire is a whole plane.
        Err(measure::Error::Unbounded { .. }) => None,
        other => Some(other.unwrap()),
    };
    match operation {
        0 => {
            let face: Face = pick(model, shape, a)?;
            let uses = model.explore::<Face>(shape).unwrap().filter(|other| other.is_same(&face));
            Some(area(shape)? - uses.count() as f64 * area(&face)?)
        }
        2 | 3 | 8 | 10 | 11 => area(shape),
        7 => Some(area(shape)? * libm::pow(0.5 + b as f64 / 50.0, 2.0)),
        _ => None,
    }
}

#[test]
fn edits_give_valid_shapes_or_documented_errors_and_leave_their_input_alone() {
    let choices = [0..100_usize, 0..100_usize, 0..100_usize];
    let steps = prop::collection::vec((0..OPERATIONS, choices), 1..8);
    let successes = [const { Cell::new(0) }; OPERATIONS];
    let mut runner = TestRunner::new(crate::common::seeded(4, 400));
    let outcome =
        runner.run(&(0..5_usize, prop::bool::weighted(0.2), steps), |(which, meshed, steps)| {
            let mut model = Model::new();
            let mut shape = start(&mut model, which).unwrap();
            if meshed {
                mesh::tessellate_with(
                    &mut model,
                    &shape,
                    &mesh::TessellateOptions::default().deflection(0.1),
                )?;
            }
            let mut whole: Option<Edited> = None;
            for (operation, choices) in steps {
                let before = bytes(&mut model, &shape);
                let outcome = apply(&mut model, &shape, operation, choices);
                prop_assert!(
                    bytes(&mut model, &shape) == before,
                    "operation {} changed its input",
                    operation
                );
                let edited = match outcome {
                    Some(Ok(edited)) => edited,
                    Some(Err(error)) if !is_documented(operation, &error) => {
                        return Err(TestCaseError::fail(format!("operation {operation}: {error}")));
                    }
                    _ => continue,
                };
                successes[operation].update(|count| count + 1);
                let report = check::check(&model, edited.shape())?;
                prop_assert!(
                    report.is_valid(),
                    "operation {}: {}",
                    operation,
                    report.findings()[0]
                );
                if let Some(expected) = area_after(&model, &shape, operation, choices) {
                    let area = measure::area(&model, edited.shape())?;
                    let is_near = (area - expected).abs() <= 1e-7 * expected.max(1.0);
                    prop_assert!(
                        is_near,
                        "operation {}: area {}, not {}",
                        operation,
                        area,
                        expected
                    );
                }
                shape = edited.shape().clone();
                let composed =
                    whole.map_or_else(|| edited.clone(), |earlier| earlier.then(&edited));
                prop_assert!(
                    is_truthful(&model, &edited) && is_truthful(&model, &composed),
                    "operation {}",
                    operation
                );
                whole = Some(composed);
            }
            Ok(())
        });
    outcome.unwrap();
    let successes = successes.map(Cell::into_inner);
    assert!(successes.iter().all(|&count| count >= LEAST_SUCCESSES), "{successes:?}");
}
