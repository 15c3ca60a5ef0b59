//! Finding the free edges that coincide from end to end.

use rstar::RTree;
use rstar::primitives::GeomWithData;
use smallvec::SmallVec;

use crate::edit::free_edge::{End, FreeEdge, are_identical, nearest, run_against, steps};
use crate::geom::CONFUSION;
use crate::topo::{EdgeCurve, Model};

/// How many neighbours of a free edge are compared with it. This keeps a tolerance far too large from costing quadratic
/// time.
const MOST_NEIGHBOURS: usize = 64;

/// Two free edges that could become one edge.
#[derive(Clone, Copy)]
pub(super) struct Match {
    pub free_edges: [usize; 2],
    /// Whether their curves run in opposite directions.
    pub opposite: bool,
    /// The largest distance found between them.
    pub gap: f64,
}

type Key = GeomWithData<[f64; 3], usize>;

/// All matches among the `open` free edges.
pub(super) fn find(
    model: &Model,
    free_edges: &[FreeEdge],
    open: &[usize],
    tolerance: f64,
) -> Vec<Match> {
    // The middle of the chord depends on neither direction nor parametrisation.
    let key =
        |index: usize| free_edges[index].ends[0].point.midpoint(free_edges[index].ends[1].point);
    let tree =
        RTree::bulk_load(open.iter().map(|&index| Key::new(key(index).into(), index)).collect());
    let found = crate::parallel::map(open, |&index| {
        // Of two free edges, the slacker one is sure to find the other.
        let rank = |index: usize| (free_edges[index].slack(), index);
        let radius = tolerance.max(2.0 * free_edges[index].slack());
        let mut others = neighbours(&tree, key(index).into(), radius);
        others.retain(|other| rank(*other) < rank(index));
        others.sort_unstable();
        let compared = others.into_iter().filter_map(|other| {
            compare(model, free_edges, [index.min(other), index.max(other)], tolerance)
        });
        compared.collect::<SmallVec<[Match; 1]>>()
    });
    found.into_iter().flatten().collect()
}

/// The ends of `open` free edges of different faces that coincide.
pub(super) fn touching<'s>(
    free_edges: &'s [FreeEdge],
    open: &[usize],
    tolerance: f64,
) -> Vec<[&'s End; 2]> {
    let ends: Vec<(&End, usize)> = (open.iter().map(|&index| &free_edges[index]))
        .flat_map(|free| free.ends.iter().map(|end| (end, free.used.face)))
        .collect();
    let keys = ends.iter().enumerate().map(|(index, (end, _))| Key::new(end.point.into(), index));
    let (tree, mut pairs) = (RTree::bulk_load(keys.collect()), Vec::new());
    for &(end, face) in &ends {
        let mut near = neighbours(&tree, end.point.into(), tolerance.max(2.0 * end.tolerance));
        near.sort_unstable();
        for (other, other_face) in near.into_iter().map(|index| ends[index]) {
            let reach = tolerance.max(end.tolerance + other.tolerance);
            if face != other_face && end.point.distance(other.point) <= reach {
                pairs.push([end, other]);
            }
        }
    }
    pairs
}

fn neighbours(tree: &RTree<Key>, at: [f64; 3], radius: f64) -> SmallVec<[usize; 4]> {
    let within = tree.locate_within_distance(at, radius * radius).take(MOST_NEIGHBOURS + 1);
    let found: SmallVec<_> = within.map(|key| key.data).collect();
    if found.len() <= MOST_NEIGHBOURS {
        return found;
    }
    // Meridians between two poles all have one key, however many they are.
    let by_distance = tree.nearest_neighbor_iter_with_distance_2(at).enumerate();
    let wanted =
        |rank: usize, squared: f64| rank < MOST_NEIGHBOURS || squared < CONFUSION * CONFUSION;
    by_distance
        .take_while(|&(rank, (_, squared))| wanted(rank, squared))
        .map(|(_, (key, _))| key.data)
        .collect()
}

fn compare(
    model: &Model,
    free_edges: &[FreeEdge],
    pair: [usize; 2],
    tolerance: f64,
) -> Option<Match> {
    let [a, b] = pair.map(|index| &free_edges[index]);
    let reach = tolerance.max(a.tolerance + b.tolerance);
    let end_gap = |opposite: bool| {
        (0..2).try_fold(0.0_f64, |largest, end| {
            let (here, there) = (&a.ends[end], &b.ends[end ^ usize::from(opposite)]);
            let gap = here.point.distance(there.point);
            (gap <= reach.max(here.tolerance + there.tolerance)).then(|| largest.max(gap))
        })
    };
    let (curve, other) = (a.curve(model), b.curve(model));
    let end_gaps = [end_gap(false), end_gap(true)];
    let opposite = match end_gaps {
        [None, None] => return None,
        [Some(_), Some(_)] => run_against(&curve, &other),
        [along, _] => along.is_none(),
    };
    let mut gap = end_gaps[usize::from(opposite)]?;
    if !are_identical(&curve, &other) {
        let at_ends = reach.max(a.slack() + b.slack());
        gap = gap.max(distance(&curve, &other, reach, at_ends)?);
        gap = gap.max(distance(&other, &curve, reach, at_ends)?);
    }
    can_share_edge(model, a, b, opposite).then_some(Match { free_edges: pair, opposite, gap })
}

/// How far the inside of `curve` strays from `other`, if it stays within reach.
fn distance(curve: &EdgeCurve<'_>, other: &EdgeCurve<'_>, reach: f64, at_ends: f64) -> Option<f64> {
    let steps = steps(curve);
    (0..steps).try_fold(0.0_f64, |largest, step| {
        let fraction = (step as f64 + 0.5) / steps as f64;
        let (t, gap) = nearest(other, curve.point(curve.range().at(fraction)));
        let is_end = t == other.range().first || t == other.range().last;
        (gap <= if is_end { at_ends } else { reach }).then(|| largest.max(gap))
    })
}

/// Faces on one surface must lie on either side of their edge, and a face can meet itself only in a seam.
fn can_share_edge(model: &Model, a: &FreeEdge, b: &FreeEdge, opposite: bool) -> bool {
    if a.used.face == b.used.face {
        return a.forms_seam(model, b);
    }
    let overlap = (a.is_reversed_in_surface() == b.is_reversed_in_surface()) != opposite;
    !(overlap && a.shares_surface(model, b))
}
