//! Finding which TShape of the first shape stands for which of the second, and how their uses differ.
//!
//! Children that lie in the same place are paired first, all the way down. Only then are the rest guessed at, so that a
//! wrong guess cannot take the partner of something that has not changed.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::children::Lineup;
use super::difference::{DifferenceKind, Note};
use super::metric::{Change, Metric, Partners};
use super::operand::{Operand, stretch};
use crate::topo::{Shape, ShapeKey};

/// Each pair of TShapes, as the placed uses through which it was first reached.
pub(super) fn pair_up(
    operands: &[Operand; 2],
    metric: &mut Metric,
) -> (Vec<[Shape; 2]>, Vec<Note>) {
    let mut pairing = Pairing {
        operands,
        metric,
        partners: Partners::default(),
        mismatched: FxHashSet::default(),
        pairs: Vec::new(),
        notes: Vec::new(),
    };
    pairing.link(None, operands.each_ref().map(|side| side.root));
    let (mut next, mut doubtful) = (0, VecDeque::new());
    loop {
        if let Some(parents) = pairing.pairs.get(next).cloned() {
            next += 1;
            let lineup = Lineup::new(operands, &parents);
            pairing.link_children(&parents, &lineup, 0);
            if lineup.has_candidates() {
                doubtful.push_back((parents, lineup));
            } else {
                pairing.note_leftovers(&parents, lineup);
            }
        } else if let Some((parents, mut lineup)) = doubtful.pop_front() {
            let linked = lineup.matches.len();
            lineup.guess(&pairing.partners);
            pairing.link_children(&parents, &lineup, linked);
            pairing.note_leftovers(&parents, lineup);
        } else {
            return (pairing.pairs, pairing.notes);
        }
    }
}

struct Pairing<'s, 'g> {
    operands: &'s [Operand<'s>; 2],
    metric: &'g mut Metric,
    partners: Partners<ShapeKey>,
    /// The TShapes that have been reported as standing for each other though one has another partner.
    mismatched: FxHashSet<[ShapeKey; 2]>,
    pairs: Vec<[Shape; 2]>,
    notes: Vec<Note>,
}

impl Pairing<'_, '_> {
    fn link_children(&mut self, parents: &[Shape; 2], lineup: &Lineup, from: usize) {
        for &[i, j] in &lineup.matches[from..] {
            self.link(Some(parents), [&lineup.children[0][i], &lineup.children[1][j]]);
        }
    }

    /// Compares two uses, as their parents store them, and pairs their TShapes.
    fn link(&mut self, parents: Option<&[Shape; 2]>, stored: [&Shape; 2]) {
        let place = |side: usize, shape: &Shape| {
            parents.map_or_else(|| shape.clone(), |parents| parents[side].compose(shape))
        };
        let mut uses = stored.map(Shape::clone);
        if uses[0].kind() != uses[1].kind() {
            let text = format!("{{0}} was replaced by a {}, {{1}} of the second", uses[1].kind());
            let note = Note::new(DifferenceKind::Replaced, &place(0, &uses[0]), text);
            self.notes.push(note.naming(1, &place(1, &uses[1])));
            let Some(inner) = self.unwrapped(uses) else { return };
            uses = inner;
        }
        let [a, b] = &uses;
        let mut note = |kind, change: Change| {
            let mut note = Note::new(kind, &place(0, a), format!("{{0}} {}", change.text));
            if let Some(parents) = parents {
                let text = format!("{{0}} in {{1}} {}", change.text);
                note = Note::new(kind, &place(0, a), text).naming(0, &parents[0]);
            }
            self.notes.push(note.at_distance(change.distance));
        };
        if a.orientation() != b.orientation() {
            note(DifferenceKind::Orientation, Change::from_to(a.orientation(), b.orientation()));
        }
        let scale = parents.map_or(1.0, |parents| stretch(parents[0].location()));
        let locations = [a.location(), b.location()];
        if let Some(change) = self.metric.placement(locations, self.operands[0].ball(a), scale) {
            note(DifferenceKind::Placement, change);
        }
        if !self.partners.are_joined(&a.key(), &b.key()) {
            self.join([place(0, a), place(1, b)]);
        }
    }

    /// Looks inside shapes that only wrap another, as a solid does its shell, for two of one kind.
    fn unwrapped(&self, mut uses: [Shape; 2]) -> Option<[Shape; 2]> {
        while uses[0].kind() != uses[1].kind() {
            let outer = usize::from(uses[1].kind() < uses[0].kind());
            let [only] = self.operands[outer].tshape(&uses[outer]).children.as_slice() else {
                return None;
            };
            uses[outer] = uses[outer].compose(only);
        }
        Some(uses)
    }

    fn join(&mut self, pair: [Shape; 2]) {
        let keys = pair.each_ref().map(Shape::key);
        if self.partners.join(&keys[0], &keys[1]) {
            self.pairs.push(pair);
        } else if self.mismatched.insert(keys) {
            let text = match [0, 1].map(|side| self.partners.of(side, &keys[side]).is_some()) {
                [true, false] => "{0} is no longer shared: the second has {1} for one of its uses",
                [false, true] => "{0} is no longer separate: the second shares {1} for it",
                _ => "{0} is connected differently: the second has {1} for one of its uses",
            };
            self.notes.push(Note::new(DifferenceKind::Sharing, &pair[0], text).naming(1, &pair[1]));
        }
    }

    fn note_leftovers(&mut self, parents: &[Shape; 2], mut lineup: Lineup) {
        let kinds = [
            (DifferenceKind::Removed, "{0} was removed from {1}"),
            (DifferenceKind::Added, "{0} of the second was added to {1}"),
        ];
        for (side, (kind, text)) in kinds.into_iter().enumerate() {
            for &index in &lineup.left[side] {
                let child = parents[side].compose(&lineup.children[side][index]);
                self.notes.push(Note::on_side(kind, side, &child, text).naming(0, &parents[0]));
            }
        }
        lineup.matches.sort_unstable();
        if !lineup.matches.is_sorted_by_key(|pair| pair[1]) {
            let text = "{0} holds its children in another order";
            self.notes.push(Note::new(DifferenceKind::Order, &parents[0], text));
        }
    }
}
