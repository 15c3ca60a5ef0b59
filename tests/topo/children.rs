use brepwright::topo::{Error, Flag, Kind, Model, Orientation, Shape};
use proptest::prelude::*;

use crate::locations::{datums, product, word};
use crate::{Outcome, empty, seeded, shift};

proptest! {
    #![proptest_config(seeded(2, 256))]

    #[test]
    fn a_child_comes_back_as_added_and_removing_it_restores_the_parent(
        parent_word in word(),
        reversed in any::<bool>(),
        uses in prop::collection::vec((word(), 0..4_usize), 1..6),
    ) {
        let (datums, mut model) = (datums(), Model::new());
        let mut builder = model.builder();
        let parent = builder.make_wire().moved(&product(&datums, &parent_word));
        let parent = if reversed { parent.reversed() } else { parent };
        let mut added = Vec::<Shape>::new();
        for (word, orientation) in uses {
            let edge = builder.make_edge().moved(&product(&datums, &word)).oriented(Orientation::ALL[orientation]);
            builder.add(&parent, &edge)?;
            builder.remove(&parent, &edge)?;
            prop_assert_eq!(&builder.children(&parent)?.collect::<Vec<_>>(), &added);
            builder.add(&parent, &edge)?;
            added.push(edge.into());
        }
        prop_assert_eq!(builder.children(&parent)?.collect::<Vec<_>>(), added);
    }
}

#[test]
fn new_shapes_have_occts_flags_and_edits_clear_checked() -> Outcome {
    let mut model = Model::new();
    let mut builder = model.builder();
    let shapes = Kind::ALL.map(|kind| empty(&mut builder, kind));
    let flags = shapes.each_ref().map(|shape| builder.flags(shape).unwrap().to_string());
    assert_eq!(
        flags,
        ["1100000", "1101000", "1100000", "1101000", "1101000", "1101000", "1101000", "1101101"]
    );

    builder.set_flag(&shapes[0], Flag::Modified, false)?;
    builder.set_flag(&shapes[0], Flag::Checked, true)?;
    assert!(builder.add(&shapes[0], &shapes[0]).is_err());
    assert_eq!(builder.flags(&shapes[0])?.to_string(), "1010000", "a failed call changes nothing");
    builder.add(&shapes[0], &shapes[1])?;
    assert_eq!(builder.flags(&shapes[0])?.to_string(), "1100000");
    Ok(())
}

#[test]
fn a_thawed_shape_can_be_edited_but_not_made_to_hold_itself() -> Outcome {
    let mut model = Model::new();
    let mut builder = model.builder();
    let [inner, middle, outer, other] = [(); 4].map(|()| builder.make_compound());
    builder.add(&middle, &inner)?;
    builder.add(&outer, &middle)?;
    assert!(matches!(builder.add(&inner, &other), Err(Error::Frozen { .. })));
    assert!(matches!(builder.remove(&middle, &inner), Err(Error::Frozen { .. })));

    builder.thaw(&inner)?;
    assert!(matches!(
        builder.add(&inner, &outer.moved(&shift([1.0, 0.0, 0.0]))),
        Err(Error::Cycle { .. })
    ));
    assert!(builder.flags(&outer)?.contains(Flag::Free));
    builder.add(&inner, &other)?;
    assert_eq!(builder.names(&outer)?.count(Kind::Compound), 4);
    Ok(())
}

#[test]
fn removing_what_is_not_there_says_how_it_differs() -> Outcome {
    let mut model = Model::new();
    let mut builder = model.builder();
    let (wire, edge, stranger) = (builder.make_wire(), builder.make_edge(), builder.make_edge());
    builder.add(&wire, &edge)?;
    let cases = [
        (edge.reversed(), "orientation"),
        (edge.moved(&shift([1.0, 0.0, 0.0])), "location"),
        (stranger, "direct child"),
    ];
    for (child, hint) in cases {
        let message = builder.remove(&wire, &child).unwrap_err().to_string();
        assert!(message.contains(hint), "{message}");
    }
    Ok(())
}

#[test]
fn removing_many_takes_the_first_of_each_or_nothing() -> Outcome {
    let mut model = Model::new();
    let mut builder = model.builder();
    let parent = builder.make_compound().reversed().moved(&shift([1.0, 0.0, 0.0]));
    let [a, b, c] = [(); 3].map(|()| Shape::from(builder.make_edge()));
    [&a, &b, &a, &c].into_iter().try_for_each(|child| builder.add(&parent, child))?;

    assert!(matches!(
        builder.remove_all(&parent, [&b, &b]), Err(Error::NotAChild { child, .. }) if child == b));
    let refusal = builder.remove_all(&parent, [&a, &c.reversed()]);
    assert!(matches!(refusal, Err(Error::NotAChild { child, .. }) if child == c.reversed()));
    assert_eq!(builder.children(&parent)?.len(), 4);
    builder.remove_all(&parent, &[c, a.clone()])?;
    assert_eq!(builder.children(&parent)?.collect::<Vec<_>>(), [b, a]);
    Ok(())
}
