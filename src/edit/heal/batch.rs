//! Closing many wounds in one rebuild.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::closure::Closure;
use crate::edit::local::{Draft, DraftFace, End, Support};
use crate::topo::DisjointSets;

impl Closure {
    /// The faces whose free-form surface this closure has extended and drawn edges on. Another closure would extend it
    /// differently.
    pub fn extended_faces(&self) -> impl Iterator<Item = usize> {
        let is_drawn_on =
            |face: usize| self.edges.iter().any(|edge| edge.sides.contains(&Some(face)));
        let extended = self
            .neighbours
            .iter()
            .filter(|(_, support)| !support.implicit.is_elementary() && !support.is_stored_whole());
        extended.map(|(face, _)| *face).filter(move |&face| is_drawn_on(face))
    }
}

/// The draft of closures that share no edge or vertex, among so many faces.
pub(super) fn draft(closures: &[Closure], face_count: usize) -> Draft {
    let (mut draft, mut merged) = (Draft::default(), DisjointSets::new(face_count));
    let mut supports = IndexMap::<usize, &Support, FxBuildHasher>::default();
    for closure in closures {
        let offset = draft.vertices.len();
        draft.vertices.extend(closure.vertices.iter().cloned());
        draft.edges.extend(closure.edges.iter().cloned().map(|mut edge| {
            for end in &mut edge.ends {
                if let End::New(number) = end {
                    *number += offset;
                }
            }
            edge
        }));
        draft.dropped.extend(closure.dropped.iter().cloned());
        draft.removed.extend(&closure.removed);
        draft.regions.push(closure.bounds);
        draft.tolerance = draft.tolerance.max(closure.tolerance);
        closure.merged.iter().for_each(|&[a, b]| _ = merged.join(a, b));
        let extended = Vec::from_iter(closure.extended_faces());
        for (face, support) in &closure.neighbours {
            if extended.contains(face) || !supports.contains_key(face) {
                supports.insert(*face, support);
            }
        }
    }
    let closing = FxHashSet::from_iter(closures.iter().flat_map(|closure| &closure.closing));
    let mut faces = IndexMap::<usize, DraftFace, FxBuildHasher>::default();
    for (face, support) in supports {
        let new = || DraftFace { members: Vec::new(), support: support.clone(), closes: false };
        let new = faces.entry(merged.find(face)).or_insert_with(new);
        new.members.push(face);
        new.closes |= closing.contains(&face);
    }
    Draft { faces: faces.into_values().collect(), ..draft }
}
