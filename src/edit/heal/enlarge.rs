//! Which faces to give up, when the neighbours of a wound cannot meet with them in place.

use rustc_hash::FxHashSet;

use super::wound::Wound;
use crate::edit::local::{Adjacency, Attempt, EdgePiece};
use crate::geom::intersect::CurvePoint;
use crate::topo::{Edge, Model};

/// How many neighbours are tried alone, and how many of those in pairs.
const SINGLES: usize = 6;
const PAIRED: usize = 4;

/// The least share of a neighbour's boundary that must lie on the wound.
const LEAST_SHARE: f64 = 0.06;

/// How many times as long as the rim of the wound a neighbour's boundary may be.
const LONGEST: f64 = 2.5;

/// The most faces that hang from a wound, or go on from it smoothly, and go with it.
const MOST_FACES: usize = 12;

/// The cosine of the angle that a face turns through, under which its neighbours are too nearly parallel to meet.
const FULL_ROUND: f64 = -0.7;

/// How many times as wide as the wound a face may be that is swallowed.
const SWALLOWED: f64 = 2.0;

/// Larger sets of faces to remove, the likeliest first: with what merely hangs from the wound, as it is (to be closed by
/// widening a hole), with the faces that go on from it smoothly, with its smallest neighbours, and with all the small faces around it. Each takes in the
/// `pending` faces that it comes to touch.
pub(super) fn enlargements(
    model: &Model,
    adjacency: &Adjacency,
    removed: &[usize],
    pending: &FxHashSet<usize>,
    has_closure: bool,
) -> Attempt<Vec<Vec<usize>>> {
    let perimeter = |face: usize, counts: &dyn Fn(usize) -> bool| -> Attempt<f64> {
        let mut length = 0.0;
        for edge in
            adjacency.coedges(model, face)?.iter().filter(|edge| adjacency.around(edge).any(counts))
        {
            length += EdgePiece::of(model, edge)?.length();
        }
        Ok(length)
    };
    let (mut measured, mut rim) = (Vec::new(), 0.0);
    for face in adjacency.neighbours(model, removed)? {
        let whole = perimeter(face, &|_| true)?;
        rim += perimeter(face, &|other| removed.contains(&other))?;
        measured.push((face, whole, perimeter(face, &|other| pending.contains(&other))? / whole));
    }
    let is_small = |face: usize| Attempt::Ok(perimeter(face, &|_| true)? <= LONGEST * rim);
    measured.retain(|&(_, whole, share)| whole <= LONGEST * rim && share >= LEAST_SHARE);
    measured.sort_by(|a, b| (a.1 / a.2).total_cmp(&(b.1 / b.2)));
    let smallest = Vec::from_iter(measured.iter().take(SINGLES).map(|(face, ..)| *face));
    let paired = &smallest[..smallest.len().min(PAIRED)];

    // The sides of a slot may be of any length: they run between the same faces as its end.
    let beside = adjacency.neighbours(model, removed)?;
    let is_wall = |face: usize| {
        let shared = adjacency.neighbours(model, &[face])?.into_iter();
        Ok(is_small(face)? || shared.filter(|other| beside.contains(other)).count() >= 2)
    };
    let mut extras = vec![Vec::new()];
    extras.extend(small_piece(model, adjacency, removed, is_wall, |edge, faces| {
        Ok(adjacency.is_smooth(model, edge, faces)?)
    })?);
    extras.extend(smallest.iter().map(|&face| vec![face]));
    extras.extend(
        paired
            .iter()
            .enumerate()
            .flat_map(|(index, &b)| paired[..index].iter().map(move |&a| vec![a, b])),
    );
    extras.extend((3..=smallest.len()).map(|count| smallest[..count].to_vec()));
    extras
        .extend(small_piece(model, adjacency, removed, is_small, |_, [_, other]| is_small(other))?);
    let (mut sets, lasting) =
        (Vec::<Vec<usize>>::new(), lasting_faces(model, adjacency, removed, has_closure)?);
    for extra in extras {
        let set = adjacency.spread(model, &[removed, &extra].concat(), |_, [_, other]| {
            Attempt::Ok(pending.contains(&other))
        })?;
        let (around, mut hanging) = (adjacency.neighbours(model, &set)?, Vec::new());
        for &face in &around {
            if !hanging.contains(&face) && is_small(face)? {
                hanging.extend(
                    small_piece(model, adjacency, &[face], is_small, |_, [_, other]| {
                        Ok(!set.contains(&other))
                    })?
                    .into_iter()
                    .flatten(),
                );
            }
        }
        if around.iter().all(|face| hanging.contains(face)) {
            hanging.clear();
        }
        for mut set in [[&set[..], &hanging].concat(), set] {
            set.sort_unstable();
            if !sets.contains(&set)
                && lasting.iter().all(|face| pending.contains(face) || !set.contains(face))
            {
                sets.push(set);
            }
        }
    }
    Ok(sets)
}

/// The neighbours that stay whatever else goes: those that are too wide to be swallowed, if a blend rounds them off or
/// the wound `has_closure`, however invalid.
fn lasting_faces(
    model: &Model,
    adjacency: &Adjacency,
    removed: &[usize],
    has_closure: bool,
) -> Attempt<Vec<usize>> {
    let (wound, mut springs) = (Wound::of(model, adjacency, removed, &[])?, Vec::new());
    for rim in &wound.rim {
        if adjacency.is_smooth(model, &rim.edge, [rim.face, rim.across])? {
            springs.extend(
                adjacency.normal(model, &rim.edge, rim.face, 0.5)?.map(|normal| (rim, normal)),
            );
        }
    }
    let is_full_round = springs.iter().any(|(a, first)| {
        springs.iter().any(|(b, second)| a.across == b.across && first.dot(*second) < FULL_ROUND)
    });
    let mut lasting = Vec::new();
    let rounded = springs.iter().map(|(rim, _)| *rim).filter(|_| !is_full_round);
    for rim in rounded.chain(wound.rim.iter().filter(|_| has_closure)) {
        let is_far = |at: &CurvePoint| {
            wound.nearest(wound.neighbour_of(rim.face), at.point).distance > SWALLOWED * wound.width
        };
        for edge in adjacency.coedges(model, rim.face)? {
            if !lasting.contains(&rim.face)
                && EdgePiece::of(model, &edge)?.points().iter().any(is_far)
            {
                lasting.push(rim.face);
            }
        }
    }
    Ok(lasting)
}

/// The faces that can be reached from `start` by steps that `joins` accepts, if they are few and all small.
fn small_piece(
    model: &Model,
    adjacency: &Adjacency,
    start: &[usize],
    is_small: impl Fn(usize) -> Attempt<bool>,
    joins: impl Fn(&Edge, [usize; 2]) -> Attempt<bool>,
) -> Attempt<Option<Vec<usize>>> {
    let (mut count, mut is_too_large) = (0, false);
    let piece = adjacency.spread(model, start, |edge, faces| {
        if is_too_large || !joins(edge, faces)? {
            return Attempt::Ok(false);
        }
        count += 1;
        is_too_large = count > MOST_FACES || !is_small(faces[1])?;
        Ok(true)
    })?;
    Ok((!is_too_large).then_some(piece))
}
