//! Replays what OpenCASCADE answered to `fixtures/occt/record_builder.py`.

use brepwright::topo::{Error, Flag, Kind, Location, Model, Orientation, Shape};
use serde_json::{Value, json};

use crate::{empty, shift};

fn recording() -> Value {
    serde_json::from_str(include_str!("../../fixtures/occt/builder.json")).unwrap()
}

fn index(value: &Value) -> usize {
    value.as_u64().unwrap() as usize
}

#[test]
fn all_64_pairs_are_accepted_or_refused_as_occt_does() {
    let (recording, mut model) = (recording(), Model::new());
    let mut builder = model.builder();
    for (row, parent_kind) in Kind::ALL.into_iter().enumerate() {
        for (column, child_kind) in Kind::ALL.into_iter().enumerate() {
            let (parent, child) =
                (empty(&mut builder, parent_kind), empty(&mut builder, child_kind));
            let accepted = recording["accepts"][row][column].as_bool().unwrap();
            match builder.add(&parent, &child) {
                Ok(()) => assert!(accepted, "{child_kind} in {parent_kind}"),
                Err(error) => {
                    assert!(!accepted && matches!(error, Error::IllegalChild { .. }), "{error}")
                }
            }
            assert_eq!(builder.children(&parent).unwrap().len(), usize::from(accepted));
            assert_eq!(builder.flags(&child).unwrap().contains(Flag::Free), !accepted);
            assert_eq!(parent_kind.child_kinds().contains(&child_kind), accepted);
        }
    }
}

#[test]
fn random_sequences_give_the_children_that_occt_gives() {
    let recording = recording();
    let sequences = recording["sequences"].as_array().unwrap();
    assert_eq!(sequences.len(), 60);
    for (number, sequence) in sequences.iter().enumerate() {
        let mut model = Model::new();
        let datums = [0.0, 1.0, 2.0].map(|x| shift([x, 0.0, 0.0]));
        let kinds = sequence["kinds"].as_array().unwrap().iter();
        let mut shapes: Vec<_> =
            kinds.map(|kind| empty(&mut model.builder(), Kind::ALL[index(kind)])).collect();
        for step in sequence["steps"].as_array().unwrap() {
            let succeeded = perform(&mut model, &mut shapes, &datums, step);
            let children = model.children(&shapes[index(&step[1])]).unwrap();
            let children: Vec<_> =
                children.map(|child| describe(&child, &shapes, &datums)).collect();
            assert_eq!(
                json!([succeeded, children]),
                json!([step[3], step[4]]),
                "sequence {number}, step {step}"
            );
        }
        let free: Vec<_> =
            shapes.iter().map(|shape| model.flags(shape).unwrap().contains(Flag::Free)).collect();
        assert_eq!(json!(free), sequence["free"], "sequence {number}");
    }
}

fn perform(model: &mut Model, shapes: &mut [Shape], datums: &[Location], step: &Value) -> bool {
    let (subject, argument, mut builder) = (index(&step[1]), &step[2], model.builder());
    let shape = shapes[subject].clone();
    shapes[subject] = match step[0].as_str().unwrap() {
        "add" => return builder.add(&shape, &shapes[index(argument)]).is_ok(),
        "remove" => return builder.remove(&shape, &shapes[index(argument)]).is_ok(),
        "remove-nth" => {
            let child = builder.children(&shape).unwrap().nth(index(argument)).unwrap();
            return builder.remove(&shape, &child).is_ok();
        }
        "thaw" => return builder.thaw(&shape).is_ok(),
        "move" => shape
            .moved(&datums[index(&argument[0])].pow(argument[1].as_i64().unwrap() as i32).unwrap()),
        "reverse" => shape.reversed(),
        "orient" => shape.oriented(Orientation::ALL[index(argument)]),
        other => panic!("unknown operation {other}"),
    };
    true
}

fn describe(child: &Shape, shapes: &[Shape], datums: &[Location]) -> Value {
    let word = child
        .location()
        .factors()
        .map(|(datum, power)| (datums.iter().position(|own| own == datum), power));
    let tshape = shapes.iter().position(|shape| shape.is_partner(child));
    json!([tshape, child.orientation() as usize, word.collect::<Vec<_>>()])
}
