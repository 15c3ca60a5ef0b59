//! Seeded inputs and comparisons for the property tests.

use crate::geom::{Curve, Interval, Knots, Point, Surface, Transform};
use glam::{DVec2, DVec3, dvec2};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

pub fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        max_shrink_iters: 0,
        ..Default::default()
    }
}

/// The two agree within `tolerance`, relative to their size if that is above 1.
#[track_caller]
pub fn assert_near<P: Point>(found: P, expected: P, tolerance: f64, name: &str) {
    let miss = (found - expected).length();
    assert!(
        miss <= tolerance * expected.length().max(1.0),
        "{name}: {found:?} is {miss:e} from {expected:?}"
    );
}

/// The domain, or a short range in place of an unbounded one.
pub fn finite(domain: Interval) -> Interval {
    if domain.is_bounded() { domain } else { Interval::new(-2.0, 2.0) }
}

/// The part of a domain between two fractions of it.
pub fn part(domain: Interval, fractions: Interval) -> Interval {
    Interval::new(finite(domain).at(fractions.first), finite(domain).at(fractions.last))
}

/// `count + 1` parameters, from one end of `range` to the other.
pub fn spread(range: Interval, count: u32) -> impl Iterator<Item = f64> + Clone {
    (0..=count).map(move |index| range.at(f64::from(index) / f64::from(count)))
}

pub fn uv_at(surface: &Surface, fractions: DVec2) -> DVec2 {
    dvec2(finite(surface.u_domain()).at(fractions.x), finite(surface.v_domain()).at(fractions.y))
}

pub fn fractions() -> impl Strategy<Value = Interval> {
    (0.0..0.45, 0.55..1.0).prop_map(Interval::from)
}

pub fn fraction_pair() -> impl Strategy<Value = DVec2> {
    [0.01..0.99, 0.01..0.99].prop_map(DVec2::from)
}

pub fn vector() -> impl Strategy<Value = DVec3> {
    prop::array::uniform3(-6.0..6.0).prop_map(DVec3::from)
}

/// Rigid, scaling and mirroring transforms.
pub fn transform() -> impl Strategy<Value = Transform> {
    let factor = prop_oneof![Just(1.0), Just(-1.0), 0.2..5.0, -5.0..-0.2];
    (vector(), vector(), -3.0..3.0, factor).prop_map(|(centre, axis, angle, factor)| {
        Transform::rotation(centre, axis, angle).unwrap()
            * Transform::scaling(axis, factor).unwrap()
    })
}

/// B-splines of any degree up to 7 and any multiplicities: clamped, unclamped or periodic; rational or not.
pub fn bspline() -> impl Strategy<Value = Curve> {
    let steps = prop::collection::vec((0.05..2.0, 0..7_usize), 2..9);
    let poles = prop::collection::vec((vector(), 0.5..2.0), 80);
    (1..8_usize, 0..3, steps, poles, any::<bool>()).prop_filter_map(
        "too few knots",
        |(degree, ends, steps, poles, rational)| {
            let mut knots = vec![(-1.0, steps[steps.len() - 1].1 % degree + 1)];
            for (step, multiplicity) in steps {
                knots.push((knots[knots.len() - 1].0 + step, multiplicity % degree + 1));
            }
            if ends == 0 {
                let last = knots.len() - 1;
                (knots[0].1, knots[last].1) = (degree + 1, degree + 1);
            }
            let knots = if ends == 1 {
                Knots::periodic(degree, &knots)
            } else {
                Knots::new(degree, &knots)
            }
            .ok()?;
            let (poles, weights) = poles.into_iter().take(knots.pole_count()).unzip();
            Some(Curve::bspline(knots, poles, rational.then_some(weights)).unwrap())
        },
    )
}
