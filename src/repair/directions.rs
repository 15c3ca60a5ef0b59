//! Turning a wire's edges head to tail.

use rustc_hash::FxHashSet;

use super::Result;
use super::job::{Job, Rebuilt, counted};
use crate::algo::TShapeEdits;
use crate::check::{self, Code};
use crate::topo::{Edge, Face, Kind, Model, Shape, ShapeMap, Wire};

/// How many edges of a pinched wire are tried as its first, since each takes a check.
const MOST_FIRST_EDGES: usize = 16;

pub(super) fn align(job: &mut Job<'_>) -> Result<Rebuilt> {
    let (holders, mut edits) = (job.holders()?, TShapeEdits::default());
    for wire in job.blamed(&holders, Kind::Wire) {
        let mut edges = job.model.stored_children(&wire)?.to_vec();
        let against = running_against(job.model, &edges)?;
        if !against.is_empty() && job.model.is_closed(&wire)? {
            against.iter().for_each(|&index| edges[index] = edges[index].reversed());
            edits.replacements.insert(wire.key(), [ordered_wire(job, edges)?].into());
            job.note(
                &wire,
                format!("reversed {} that ran against it", counted(against.len(), "edge")),
            );
        }
    }
    job.apply(&edits)
}

/// Tries as the first edge of each pinched wire those that leave a pinch, until its face is free of the finding.
pub(super) fn restart(job: &mut Job<'_>) -> Result<Rebuilt> {
    let (holders, mut edits) = (job.holders()?, TShapeEdits::default());
    for wire in job.blamed(&holders, Kind::Wire) {
        let Some((face, used)) = holders.above(job.model, wire.key(), Kind::Face).pop() else {
            continue;
        };
        let stored = job.model.stored_children(&wire)?.to_vec();
        let mut leaving = ShapeMap::<Vec<usize>>::default();
        for (index, edge) in job.model.children(&used)?.enumerate() {
            let [start, _] = job.model.ends(&edge.cast()?)?;
            start.inspect(|start| leaving.entry(start).push(index));
        }
        let firsts = leaving.values().iter().filter(|ways| ways.len() > 1).flatten();
        for &first in firsts.take(MOST_FIRST_EDGES) {
            let new = job.refilled(&wire, [&stored[first..], &stored[..first]].concat())?;
            let trial = job.refilled(&face, vec![used.compose(&new)])?;
            let report = check::check(job.model, &trial)?;
            if report.findings().iter().all(|finding| finding.code() != Code::PinchedWire) {
                edits.replacements.insert(wire.key(), [new].into());
                job.note(&wire, "made it start where it passes twice");
                break;
            }
        }
    }
    job.apply(&edits)
}

/// Stores the edges of every wire in the order in which it is walked, on its face if it has one.
pub(super) fn reorder(job: &mut Job<'_>) -> Result<Rebuilt> {
    let (holders, mut edits) = (job.holders()?, TShapeEdits::default());
    for key in job.model.tshapes(&job.root)? {
        let Ok(wire) = job.model.shape_of(key).cast::<Wire>() else { continue };
        let user = holders.above(job.model, key, Kind::Face).into_iter().next();
        // The side of a seam that an edge is on depends on how the face uses the wire.
        let face =
            user.map(|(face, used)| (face.moved(&used.location().inverse()), used.is_reversed()));
        let is_reversed = face.as_ref().is_some_and(|(_, is_reversed)| *is_reversed);
        let face = face.map(|(face, _)| face.cast::<Face>()).transpose()?;
        let used = if is_reversed { wire.reversed() } else { wire.clone() };
        let Ok(mut ordered) = job.model.ordered_edges(&used, face.as_ref()) else { continue };
        if is_reversed && !ordered.is_empty() {
            ordered = ordered.iter().rev().map(Edge::reversed).collect();
            ordered.rotate_right(usize::from(job.model.is_closed(&wire)?));
        }
        let stored = job.model.stored_children(&wire)?;
        let inner = stored.iter().filter(|edge| !edge.orientation().is_boundary()).cloned();
        let edges = Vec::from_iter(ordered.into_iter().map(Shape::from).chain(inner));
        if edges.len() == stored.len() && edges != stored {
            edits.replacements.insert(key, [job.refilled(&wire, edges)?].into());
            job.note(&wire, "put its edges in order");
        }
    }
    job.apply(&edits)
}

/// The wire of these edges, stored head to tail if they can be.
pub(super) fn ordered_wire(job: &mut Job<'_>, edges: Vec<Shape>) -> Result<Shape> {
    let wire = job.model.group(Kind::Wire, edges.iter().cloned())?;
    let Ok(ordered) = job.model.ordered_edges(&wire.cast()?, None) else { return Ok(wire) };
    // Where a vertex is passed twice, only (u,v) tells the order.
    let mut starts = FxHashSet::default();
    for edge in &ordered {
        if !starts.insert(job.model.ends(edge)?[0].as_ref().map(|start| start.forward())) {
            return Ok(wire);
        }
    }
    let inner = edges.into_iter().filter(|edge| !edge.orientation().is_boundary());
    Ok(job.model.group(Kind::Wire, ordered.into_iter().map(Shape::from).chain(inner))?)
}

/// Walks each cycle of the undirected graph, along the edges' directions where it can, and gives the edges of each that
/// are in the minority. Seams and closed edges are balanced whichever way they run.
fn running_against(model: &Model, edges: &[Shape]) -> Result<Vec<usize>> {
    let all: FxHashSet<_> = edges.iter().collect();
    let (mut ways, mut ends) = (ShapeMap::<Vec<(bool, usize)>>::default(), vec![None; edges.len()]);
    for (index, edge) in edges.iter().enumerate() {
        if let [Some(start), Some(end)] = model.ends(&edge.cast()?)?
            && !start.is_same(&end)
            && !all.contains(&edge.reversed())
        {
            ways.entry(&start).push((false, index));
            ways.entry(&end).push((true, index));
            ends[index] = Some([start, end]);
        }
    }
    let mut against = Vec::new();
    for first in 0..edges.len() {
        let Some([start, mut at]) = ends[first].take() else { continue };
        let mut sides = [vec![first], Vec::new()];
        while !at.is_same(&start) {
            let open = ways.entry(&at).iter().filter(|way| ends[way.1].is_some());
            let Some((is_backward, index)) = open.min().copied() else { break };
            let Some([from, to]) = ends[index].take() else { break };
            sides[usize::from(is_backward)].push(index);
            at = if is_backward { from } else { to };
        }
        against.extend(sides.into_iter().rev().min_by_key(Vec::len).into_iter().flatten());
    }
    Ok(against)
}
