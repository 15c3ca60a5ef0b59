//! Turning a change in any number into a distance, and judging it.

use std::hash::Hash;

use glam::DVec3;
use rustc_hash::FxHashMap;

use super::difference::rounded;
use super::fields::{Fields, Value};
use super::operand::Ball;
use crate::topo::Location;

/// Text files hold 15 digits, so smaller relative changes say nothing, however far they move a distant point.
const ROUNDING: f64 = 2e-14;

/// A change that matters.
#[derive(Clone, Debug)]
pub(super) struct Change {
    /// What happened, as in `moved by 0.01`.
    pub text: String,
    pub distance: Option<f64>,
}

impl Change {
    pub fn new(text: impl Into<String>) -> Self {
        Self { text: text.into(), distance: None }
    }

    pub fn from_to(before: impl ToString, after: impl ToString) -> Self {
        Self::new(format!("changed from {} to {}", before.to_string(), after.to_string()))
    }

    /// Says what it was that changed.
    pub fn of(self, subject: &str) -> Self {
        Self { text: format!("{subject} {}", self.text), ..self }
    }

    fn at(self, distance: f64) -> Self {
        Self { distance: Some(distance), ..self }
    }
}

/// What a change in a piece of geometry amounts to where it is used.
#[derive(Clone, Copy)]
pub(super) struct Sensitivity {
    /// The part that is used, in the geometry's own coordinates.
    pub ball: Ball,
    /// The distance for a step of 1 along each of those coordinates.
    pub scale: DVec3,
    /// The distance for a step of 1 in the geometry's parameter.
    pub speed: f64,
}

impl Sensitivity {
    pub fn uniform(ball: Ball, scale: f64, speed: f64) -> Self {
        Self { ball, scale: DVec3::splat(scale), speed: speed * scale }
    }
}

/// The partners that things on either side have been given.
pub(super) struct Partners<K>([FxHashMap<K, K>; 2]);

impl<K> Default for Partners<K> {
    fn default() -> Self {
        Self(Default::default())
    }
}

impl<K: Hash + Eq + Clone> Partners<K> {
    pub fn of(&self, side: usize, key: &K) -> Option<&K> {
        self.0[side].get(key)
    }

    /// Makes partners of two that have none, and tells whether it did.
    pub fn join(&mut self, a: &K, b: &K) -> bool {
        let are_free = self.of(0, a).is_none() && self.of(1, b).is_none();
        if are_free {
            self.0[0].insert(a.clone(), b.clone());
            self.0[1].insert(b.clone(), a.clone());
        }
        are_free
    }

    pub fn are_joined(&self, a: &K, b: &K) -> bool {
        self.of(0, a) == Some(b)
    }
}

pub(super) struct Metric {
    tolerance: f64,
    datums: Partners<Location>,
    datums_correspond: bool,
    before: Vec<Value>,
}

impl Metric {
    pub fn new(tolerance: f64) -> Self {
        Self { tolerance, datums: Partners::default(), datums_correspond: true, before: Vec::new() }
    }

    /// Whether all locations seen so far were made up alike, so that the same ones are equal on both sides.
    pub fn datums_correspond(&self) -> bool {
        self.datums_correspond
    }

    /// The distance, if it is beyond the tolerance and the change in numbers of this size is beyond rounding.
    fn excess(&self, change: f64, size: f64, distance: f64) -> Option<f64> {
        let is_slight = change <= ROUNDING * size.min(f64::MAX) || distance <= self.tolerance;
        (!is_slight).then_some(distance)
    }

    pub fn number(&self, a: f64, b: f64, sensitivity: f64) -> Option<Change> {
        let change = if a == b { 0.0 } else { (a - b).abs() };
        let distance = self.excess(change, a.abs().max(b.abs()), change * sensitivity)?;
        let digits = (6..17).find(|&digits| rounded(a, digits) != rounded(b, digits)).unwrap_or(17);
        Some(Change::from_to(rounded(a, digits), rounded(b, digits)).at(distance))
    }

    fn vector(&self, a: DVec3, b: DVec3, sensitivity: DVec3) -> Option<f64> {
        let size = a.abs().max(b.abs()).max_element();
        self.excess((a - b).abs().max_element(), size, ((a - b) * sensitivity).length())
    }

    pub fn position(&self, a: DVec3, b: DVec3, scale: DVec3) -> Option<Change> {
        self.vector(a, b, scale).map(moved)
    }

    /// How far a change of location moves what lies in `ball`.
    pub fn displacement(&self, [a, b]: [&Location; 2], ball: Ball, scale: f64) -> Option<Change> {
        if a.transform() == b.transform() {
            return None;
        }
        let scale = DVec3::splat(scale);
        let shift = self.vector(a.point(ball.centre), b.point(ball.centre), scale);
        let turns = DVec3::AXES.map(|axis| {
            // A point does not show a turn, but what hangs on it does.
            let radius = if ball.radius > 0.0 { ball.radius } else { 1.0 };
            self.vector(a.vector(axis), b.vector(axis), scale * radius)
        });
        let Some(turn) = turns.into_iter().flatten().reduce(f64::max) else {
            return shift.map(moved);
        };
        let distance = turn + shift.unwrap_or(0.0);
        let text =
            format!("was turned or scaled, which moves it by about {}", rounded(distance, 3));
        Some(Change::new(text).at(distance))
    }

    /// As [`displacement`](Self::displacement), for locations that stand in the same place on both sides.
    pub fn placement(&mut self, [a, b]: [&Location; 2], ball: Ball, scale: f64) -> Option<Change> {
        let datums = &mut self.datums;
        self.datums_correspond = self.datums_correspond
            && a.len() == b.len()
            && a.factors().zip(b.factors()).all(|((a, a_power), (b, b_power))| {
                a_power == b_power && (datums.are_joined(a, b) || datums.join(a, b))
            });
        self.displacement([a, b], ball, scale)
    }

    /// The greatest change between two pieces of geometry, or the first in their make-up.
    pub fn geometry<T: Fields>(
        &mut self,
        [a, b]: [&T; 2],
        sensitivity: impl FnOnce() -> Sensitivity,
    ) -> Option<Change> {
        if a == b {
            return None;
        }
        let mut before = std::mem::take(&mut self.before);
        before.clear();
        a.fields(&mut |_, value| before.push(value));
        let (sensitivity, mut index) = (sensitivity(), 0);
        let origin = before.iter().find_map(|value| match value {
            Value::Position(origin) => Some(*origin),
            _ => None,
        });
        let reach = sensitivity.ball.reach_from(origin.unwrap_or_default());
        let mut worst: Option<(&str, usize, Change)> = None;
        // A change in make-up has no distance, and what follows it cannot be lined up.
        let size = |change: &Change| change.distance.unwrap_or(f64::INFINITY);
        b.fields(&mut |label, after| {
            if worst.as_ref().is_none_or(|(.., worst)| worst.distance.is_some())
                && let Some(change) = self.value(before.get(index), after, &sensitivity, reach)
                && worst.as_ref().is_none_or(|(.., worst)| size(&change) > size(worst))
            {
                worst = Some((label, index, change));
            }
            index += 1;
        });
        self.before = before;
        worst.map(|(label, index, change)| change.of(&numbered(b, label, index)))
    }

    fn value(
        &self,
        a: Option<&Value>,
        b: Value,
        sensitivity: &Sensitivity,
        reach: f64,
    ) -> Option<Change> {
        let scale = sensitivity.scale.max_element();
        match (a.copied(), b) {
            (Some(a), b) if a == b => None,
            (Some(Value::Word(a)), Value::Word(b)) => Some(Change::from_to(a, b)),
            (Some(Value::Count(a)), Value::Count(b)) => Some(Change::from_to(a, b)),
            (Some(Value::Position(a)), Value::Position(b)) => {
                self.position(a, b, sensitivity.scale)
            }
            (Some(Value::Direction(a)), Value::Direction(b)) => {
                let distance = self.vector(a, b, sensitivity.scale * reach)?;
                let angle = libm::atan2(a.cross(b).length(), a.dot(b)).to_degrees();
                Some(Change::new(format!("turned by {} degrees", rounded(angle, 6))).at(distance))
            }
            (Some(Value::Length(a)), Value::Length(b)) => self.number(a, b, scale),
            (Some(Value::Angle(a)), Value::Angle(b)) => self.number(a, b, scale * reach),
            (Some(Value::Weight(a)), Value::Weight(b)) => {
                self.number(a, b, scale * sensitivity.ball.radius / a.max(b))
            }
            (Some(Value::Parameter(a)), Value::Parameter(b)) => {
                self.number(a, b, sensitivity.speed)
            }
            _ => Some(Change::new("changed")),
        }
    }
}

fn moved(distance: f64) -> Change {
    Change::new(format!("moved by {}", rounded(distance, 6))).at(distance)
}

/// The label of the field at `index`, as in `pole 3` if there are several.
fn numbered(geometry: &impl Fields, wanted: &str, index: usize) -> String {
    let (mut position, mut number, mut total) = (0, 0, 0);
    geometry.fields(&mut |label, _| {
        total += usize::from(label == wanted);
        number += usize::from(label == wanted && position <= index);
        position += 1;
    });
    let is_list = ["pole", "weight", "knot", "multiplicity", "node", "triangle"].contains(&wanted);
    if is_list && total > 1 { format!("{wanted} {number}") } else { wanted.into() }
}
