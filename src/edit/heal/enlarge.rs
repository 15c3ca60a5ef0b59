//! Which faces to give up, when the neighbours of a wound cannot meet with them in place.

use rustc_hash::FxHashSet;

use crate::edit::Result;
use crate::edit::local::{Adjacency, Attempt, EdgePiece};
use crate::topo::Model;

/// How many neighbours are tried alone, and how many of those in pairs.
const SINGLES: usize = 6;
const PAIRED: usize = 4;

/// The least share of a neighbour's boundary that must lie on the wound.
const LEAST_SHARE: f64 = 0.12;

/// How many times as long as the rim of the wound a neighbour's boundary may be.
const LONGEST: f64 = 2.5;

/// The most faces that hang from a wound and go with it.
const MOST_CUT_OFF: usize = 12;

/// Larger sets of faces to remove, the likeliest first. Each takes in the `pending` faces that it comes to touch. The
/// set itself is among them, to be closed by widening a hole: after what merely hangs from the wound, and before the rest.
pub(super) fn enlargements(
    model: &Model,
    adjacency: &Adjacency,
    removed: &[usize],
    pending: &FxHashSet<usize>,
) -> Attempt<Vec<Vec<usize>>> {
    let mut neighbours = Vec::new();
    for &face in removed {
        neighbours.extend(adjacency.neighbours(model, face)?);
    }
    neighbours.sort_unstable();
    neighbours.dedup();
    neighbours.retain(|face| !removed.contains(face));
    // For each neighbour, the length of its boundary, and how much of that is on the wound or on others.
    let (mut measured, mut rim) = (Vec::new(), 0.0);
    for &face in &neighbours {
        let (mut whole, mut wounded) = (0.0, 0.0);
        for edge in adjacency.coedges(model, face)? {
            let length = EdgePiece::of(model, &edge)?.length();
            let is_on =
                |faces: &dyn Fn(usize) -> bool| f64::from(adjacency.around(&edge).any(faces));
            whole += length;
            wounded +=
                length * is_on(&|other| pending.contains(&other) || removed.contains(&other));
            rim += length * is_on(&|other| removed.contains(&other));
        }
        measured.push((face, whole, wounded / whole));
    }
    measured.retain(|&(_, whole, share)| whole <= LONGEST * rim && share >= LEAST_SHARE);
    measured.sort_by(|a, b| (a.1 / a.2).total_cmp(&(b.1 / b.2)));
    let singles = Vec::from_iter(measured.iter().take(SINGLES).map(|(face, ..)| *face));
    let paired = &singles[..singles.len().min(PAIRED)];
    let pairs = paired
        .iter()
        .enumerate()
        .flat_map(|(index, &b)| paired[..index].iter().map(move |&a| vec![a, b]));

    let small = Vec::from_iter(measured.iter().map(|(face, ..)| *face));
    let mut sets: Vec<Vec<usize>> = Vec::new();
    for extra in cut_off(model, adjacency, removed, &neighbours, &small)?
        .into_iter()
        .chain([Vec::new()])
        .chain(singles.iter().map(|&face| vec![face]))
        .chain(pairs)
    {
        let mut set = adjacency.spread(model, &[removed, &extra].concat(), |_, [_, other]| {
            Result::<_>::Ok(pending.contains(&other))
        })?;
        set.sort_unstable();
        if !sets.contains(&set) {
            sets.push(set);
        }
    }
    Ok(sets)
}

/// The few small faces that hang from the wound alone, such as the tip of a drilled hole.
fn cut_off(
    model: &Model,
    adjacency: &Adjacency,
    removed: &[usize],
    neighbours: &[usize],
    small: &[usize],
) -> Result<Option<Vec<usize>>> {
    let mut found: Vec<usize> = Vec::new();
    for &start in small {
        if found.contains(&start) {
            continue;
        }
        let mut count = 0;
        let piece = adjacency.spread(model, &[start], |_, [_, other]| {
            count += usize::from(!removed.contains(&other));
            Result::<_>::Ok(!removed.contains(&other) && count <= MOST_CUT_OFF)
        })?;
        if count < MOST_CUT_OFF
            && piece.iter().all(|face| small.contains(face) || !neighbours.contains(face))
        {
            found.extend(piece);
        }
    }
    Ok((!found.is_empty() && neighbours.iter().any(|face| !found.contains(face))).then_some(found))
}
