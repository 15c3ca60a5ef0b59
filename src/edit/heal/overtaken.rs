//! The edges beyond a wound's rim that its closure reaches. They are recomputed with the wound.

use super::closure::Closure;
use super::wound::Wound;
use crate::edit::local::{Adjacency, Attempt, DraftEdge, EdgePiece, End};
use crate::geom::intersect::piercings;
use crate::topo::{Edge, Model};

/// How many times the width of a wound a spoke may be long, and yet be cut back to nothing.
const SHORT: f64 = 1.5;

/// How many short spokes are also tried one by one, at most.
const SINGLES: usize = 4;

/// Sets of forward edges to recompute, the likeliest first: those that a refused closure crosses, and the spokes that
/// may be cut back past their far ends. Unless it `may_cut`, only edges that divide one surface count as crossed.
pub(super) fn edge_sets(
    model: &Model,
    adjacency: &Adjacency,
    wound: &Wound,
    refused: Option<&Closure>,
    may_cut: bool,
) -> Attempt<Vec<Vec<Edge>>> {
    let mut crossed = Vec::new();
    for new in refused.iter().flat_map(|closure| &closure.edges) {
        for edge in crossed_by(model, adjacency, wound, new)? {
            if !crossed.contains(&edge) && (may_cut || wound.divides(model, adjacency, &edge)?) {
                crossed.push(edge);
            }
        }
    }
    let mut short = Vec::new();
    for spoke in wound.spokes.iter().filter(|spoke| spoke.piece.length() <= SHORT * wound.width) {
        short.extend(Some(spoke.edge.forward()).filter(|edge| !short.contains(edge)));
    }
    let mut sets = vec![crossed.clone(), short.clone()];
    if short.len() <= SINGLES {
        sets.extend(short.iter().map(|edge| vec![edge.clone()]));
    }
    short.retain(|edge| !crossed.contains(edge));
    sets.push([crossed, short].concat());
    let mut distinct = Vec::new();
    for set in sets {
        distinct.extend(Some(set).filter(|set| !set.is_empty() && !distinct.contains(set)));
    }
    Ok(distinct)
}

/// An edge of one of the new edge's faces crosses it where it pierces the surface of the other.
fn crossed_by(
    model: &Model,
    adjacency: &Adjacency,
    wound: &Wound,
    new: &DraftEdge,
) -> Attempt<Vec<Edge>> {
    let [Some(left), Some(right)] = new.sides else { return Ok(Vec::new()) };
    let (tolerance, mut crossed) = (wound.region.tolerance, Vec::new());
    // Other edges may well meet at an old vertex, but not at a new one.
    let ends = [new.run.first, new.run.last].into_iter().zip(&new.ends);
    let ends = Vec::from_iter(
        ends.filter(|(_, end)| matches!(end, End::Old(_))).map(|(t, _)| new.curve.point(t)),
    );
    let is_amid = |point| {
        ends.iter().all(|end| end.distance(point) > tolerance)
            && new.curve.closest(point, new.run.sorted()).distance() <= tolerance
    };
    for (face, other) in [(left, right), (right, left)] {
        let surface = wound.surface(wound.neighbour_of(other));
        for edge in adjacency.coedges(model, face)? {
            let is_beside = |face| face == other || wound.removed.contains(&face);
            let is_spoke = wound.spokes.iter().any(|spoke| spoke.edge.is_same(&edge));
            if is_spoke
                || adjacency.around(&edge).any(is_beside)
                || adjacency.around(&edge).all(|at| at == face)
            {
                continue;
            }
            let piece = EdgePiece::of(model, &edge)?;
            let hits = piercings(|t| piece.curve.d1(t), &piece.points(), surface, tolerance);
            if hits.iter().any(|hit| is_amid(hit.point)) {
                crossed.push(edge.forward());
            }
        }
    }
    Ok(crossed)
}
