//! What becomes of an edge's representations when several speak of the same thing.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::geom::{Surface, Triangulation};
use crate::topo::{EdgeRep, Placed};

/// What a representation speaks of.
#[derive(PartialEq, Eq, Hash)]
enum Topic<'a> {
    Curve,
    Polygon3d,
    OnSurface(&'a Placed<Surface>),
    OnMesh(&'a Placed<Triangulation>),
    Between(&'a Placed<Surface>, &'a Placed<Surface>),
}

fn topic(rep: &EdgeRep) -> Topic<'_> {
    match rep {
        EdgeRep::Curve { .. } => Topic::Curve,
        EdgeRep::Polygon3d { .. } => Topic::Polygon3d,
        EdgeRep::Pcurve { surface, .. } | EdgeRep::Seam { surface, .. } => {
            Topic::OnSurface(surface)
        }
        EdgeRep::PolygonOnTriangulation { triangulation, .. }
        | EdgeRep::SeamPolygons { triangulation, .. } => Topic::OnMesh(triangulation),
        EdgeRep::Continuity { surfaces: [a, b], .. } => Topic::Between(a, b),
    }
}

/// Takes the representations in file order, and gives those that OpenCASCADE is left with.
#[inline]
pub(super) fn without_superseded(reps: &mut SmallVec<[EdgeRep; 6]>) -> Vec<EdgeRep> {
    /// Up to this many, comparing all pairs is quicker than hashing.
    const FEW: usize = 16;
    let overlaps = |(index, later): (usize, &EdgeRep)| {
        reps[..index].iter().any(|earlier| match later {
            EdgeRep::Continuity { surfaces: [a, b], .. } => {
                earlier.continuity_between(a, b).is_some()
            }
            _ => topic(earlier) == topic(later),
        })
    };
    if reps.len() > FEW || reps.iter().enumerate().any(overlaps) {
        return merged(reps);
    }
    let mut exact = Vec::with_capacity(reps.len());
    exact.extend(reps.drain(..));
    exact
}

fn merged(reps: &[EdgeRep]) -> Vec<EdgeRep> {
    let mut kept: Vec<Option<EdgeRep>> = Vec::with_capacity(reps.len());
    let mut places = FxHashMap::<Topic, usize>::default();
    for rep in reps {
        if let EdgeRep::Continuity { continuity: new, surfaces: [a, b] } = rep {
            let candidates = [Topic::Between(a, b), Topic::Between(b, a), Topic::OnSurface(a)];
            let same_pair = |&place: &usize| {
                kept[place].as_ref().is_some_and(|old| old.continuity_between(a, b).is_some())
            };
            let place = candidates
                .iter()
                .filter_map(|topic| places.get(topic).copied())
                .filter(same_pair)
                .min();
            if let Some(EdgeRep::Seam { continuity, .. } | EdgeRep::Continuity { continuity, .. }) =
                place.and_then(|place| kept[place].as_mut())
            {
                *continuity = *new;
                continue;
            }
        }
        let end = kept.len();
        match places.entry(topic(rep)) {
            Entry::Vacant(place) => _ = place.insert(end),
            Entry::Occupied(mut place) => match (&mut kept[*place.get()], rep) {
                (Some(old), EdgeRep::Curve { .. }) => {
                    *old = rep.clone();
                    continue;
                }
                (Some(EdgeRep::Polygon3d { polygon: old }), EdgeRep::Polygon3d { polygon }) => {
                    old.id = polygon.id;
                    continue;
                }
                _ => kept[place.insert(end)] = None,
            },
        }
        kept.push(Some(rep.clone()));
    }
    kept.into_iter().flatten().collect()
}
