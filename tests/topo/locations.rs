use std::collections::HashSet;

use brepwright::geom::Transform;
use brepwright::glam::{DVec3, dvec3};
use brepwright::topo::{Error, Location, Orientation};
use proptest::prelude::*;

use crate::{Outcome, seeded, shift};

pub type Word = Vec<(usize, i32)>;

pub fn word() -> impl Strategy<Value = Word> {
    prop::collection::vec((0..3_usize, -2..=2), 0..5)
}

pub fn datums() -> [Location; 3] {
    let turn = Transform::rotation(DVec3::Y, dvec3(1.0, 2.0, 3.0), 0.7).unwrap();
    let mirror = Transform::plane_mirror(DVec3::X, DVec3::ONE).unwrap();
    [shift([1.0, -2.0, 0.5]), Location::new(turn), Location::new(mirror)]
}

pub fn product(datums: &[Location], word: &Word) -> Location {
    word.iter().fold(Location::IDENTITY, |product, &(datum, power)| {
        product * datums[datum].pow(power).unwrap()
    })
}

proptest! {
    #![proptest_config(seeded(2, 256))]

    #[test]
    fn locations_form_a_group(a in word(), b in word(), c in word(), m in -3..4, n in -3..4) {
        let datums = datums();
        let [a, b, c] = [a, b, c].map(|word| product(&datums, &word));
        prop_assert_eq!(HashSet::from([(&a * &b) * &c, &a * (&b * &c)]).len(), 1);
        prop_assert!((&a * a.inverse()).is_identity() && (a.inverse() * &a).is_identity());
        prop_assert_eq!((&a * &b).inverse(), b.inverse() * a.inverse());
        prop_assert_eq!(a.pow(m).unwrap() * a.pow(n).unwrap(), a.pow(m + n).unwrap());
        prop_assert_eq!(a.relative_to(&b), b.inverse() * &a);
        prop_assert_eq!((&b * &a).relative_to(&b), a);
    }

    #[test]
    fn a_product_applies_its_right_factor_first(a in word(), b in word()) {
        let (datums, point) = (datums(), dvec3(0.3, 4.0, -1.0));
        let [a, b] = [a, b].map(|word| product(&datums, &word));
        prop_assert!((&a * &b).point(point).distance(a.point(b.point(point))) < 1e-12);
    }
}

#[test]
fn equality_is_by_datum_and_nothing_commutes() {
    let (a, b) = (shift([1.0, 0.0, 0.0]), shift([1.0, 0.0, 0.0]));
    assert_ne!(a, b);
    assert!(!Location::new(Transform::IDENTITY).is_identity());
    assert_eq!((&a * &b * a.inverse() * b.inverse()).factors().count(), 4);
    assert_eq!((&a * &a * &b).factors().collect::<Vec<_>>(), [(&b, 1), (&a, 2)]);
}

#[test]
fn huge_powers_are_exact_or_refused() -> Outcome {
    let (a, b) = (shift([1.0, 0.0, 0.0]), shift([0.0, 1.0, 0.0]));
    let far = a.pow(2_000_000_000)?;
    assert_eq!((&far * &far).point(DVec3::ZERO).x, 4e9);
    assert_eq!(a.pow(i32::MIN)?.inverse().point(DVec3::ZERO).x, 2_147_483_648.0);
    assert_eq!((&a * &b * a.inverse()).pow(2_000_000_000)?.factors().count(), 3);
    let double = Location::new(Transform::scaling(DVec3::ZERO, 2.0)?);
    for refused in [(&a * &b).pow(2_000_000_000), far.pow(2), double.pow(5000), double.pow(-5000)] {
        assert!(matches!(refused, Err(Error::LocationTooLarge { .. })));
    }
    Ok(())
}

#[test]
fn a_long_chain_compares_and_drops_without_recursion() {
    let datums = datums();
    let chain = || (0..200_000).fold(Location::IDENTITY, |chain, index| chain * &datums[index % 2]);
    assert!(chain() == chain());
}

#[test]
fn orientations_compose_as_in_occt() {
    use Orientation::{External as E, Forward as F, Internal as I, Reversed as R};
    assert_eq!(Orientation::ALL.map(Orientation::reversed), [R, F, I, E]);
    assert_eq!(Orientation::ALL.map(Orientation::complemented), [R, F, E, I]);
    let seen = Orientation::ALL.map(|parent| Orientation::ALL.map(|child| parent.compose(child)));
    assert_eq!(seen, [[F, R, I, E], [R, F, I, E], [I, I, I, E], [E, E, I, E]]);
}
