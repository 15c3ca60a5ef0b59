//! Closing wires: merging loose ends, and putting back a vertex or an edge that is missing.

use glam::DVec3;
use rustc_hash::FxHashSet;

use super::Result;
use super::job::{Job, Rebuilt};
use crate::algo::{EdgeGeometry, Holders, TShapeEdits};
use crate::geom::{Boxes, GAP_MARGIN, is_infinite};
use crate::topo::{
    DisjointSets, Edge, Kind, Model, Orientation, Shape, ShapeMap, ShapeSet, Vertex,
};

/// A vertex that a wire uses an odd number of times.
struct LooseEnd {
    vertex: Vertex,
    edge: Edge,
    point: DVec3,
    tolerance: f64,
}

pub(super) fn close(job: &mut Job<'_>) -> Result<Rebuilt> {
    let (holders, mut edits) = (job.holders()?, TShapeEdits::default());
    let mut wires = job.blamed(&holders, Kind::Wire);
    wires.extend(job.blamed(&holders, Kind::Edge));
    for wire in &wires {
        add_vertices(job, &mut edits, wire)?;
    }
    wires.retain(|wire| wire.kind() == Kind::Wire);
    if edits.replacements.is_empty() {
        for wire in &wires {
            restore_edges(job, &holders, &mut edits, wire)?;
        }
    }
    if edits.replacements.is_empty() { merge_ends(job, &wires) } else { job.apply(&edits) }
}

/// Gives each bounded edge a vertex at each end that lacks one.
fn add_vertices(job: &mut Job<'_>, edits: &mut TShapeEdits, wire: &Shape) -> Result<()> {
    for edge in job.model.subshapes::<Edge>(wire)? {
        let edge: Edge = edge.bare().cast()?;
        let (ends, range) = (job.model.ends(&edge)?, job.model.range(&edge)?);
        let Some(geometry) = EdgeGeometry::of(job.model, &edge)? else { continue };
        let due = [(range.first, Orientation::Forward), (range.last, Orientation::Reversed)]
            .into_iter()
            .zip(ends);
        let due = due.filter(|((t, _), end)| end.is_none() && !is_infinite(*t));
        let due: Vec<_> =
            due.map(|((t, orientation), _)| (geometry.point(t), orientation)).collect();
        if due.is_empty() || edits.replacements.contains_key(&edge.key()) {
            continue;
        }
        let (mut children, tolerance) =
            (job.model.stored_children(&edge)?.to_vec(), job.model.tolerance(&edge)?);
        for (point, orientation) in due {
            children.push(
                job.model.builder().make_vertex(point, tolerance)?.oriented(orientation).into(),
            );
        }
        edits.replacements.insert(edge.key(), [job.refilled(&edge, children)?].into());
        job.note(&edge, "gave it the end vertices that it lacked");
    }
    Ok(())
}

fn loose_ends(model: &Model, wire: &Shape) -> Result<Vec<LooseEnd>> {
    let mut uses = ShapeMap::<Option<Edge>>::default();
    for edge in model.explore::<Edge>(wire)?.filter(|edge| edge.orientation().is_boundary()) {
        for vertex in model.ends(&edge)?.into_iter().flatten() {
            let odd = uses.entry(&vertex);
            *odd = odd.is_none().then(|| edge.clone());
        }
    }
    let odd = uses.into_iter().filter_map(|(vertex, edge)| Some((vertex, edge?)));
    odd.map(|(vertex, edge)| {
        let vertex: Vertex = vertex.cast()?;
        Ok(LooseEnd {
            point: model.point(&vertex)?,
            tolerance: model.tolerance(&vertex)?,
            vertex,
            edge,
        })
    })
    .collect()
}

/// Adds the edges that join two loose ends of a face's wire, and that another face has.
fn restore_edges(
    job: &mut Job<'_>,
    holders: &Holders,
    edits: &mut TShapeEdits,
    wire: &Shape,
) -> Result<()> {
    let model = &*job.model;
    if holders.above(model, wire.key(), Kind::Shell).is_empty() {
        return Ok(());
    }
    let own: ShapeSet = model.children(wire)?.collect();
    let mut loose = ShapeMap::<bool>::from_iter(
        loose_ends(model, wire)?.into_iter().map(|end| (end.vertex.into(), true)),
    );
    let mut children = model.stored_children(wire)?.to_vec();
    for vertex in loose.shapes().to_vec() {
        let mut ways = Vec::new();
        for (edge, used) in holders.above(model, vertex.key(), Kind::Edge) {
            let edge: Edge =
                edge.located(&(vertex.location() * &used.location().inverse())).cast()?;
            if let [Some(start), Some(end)] = model.ends(&edge)?
                && !start.is_same(&end)
                && [&start, &end].iter().all(|end| loose.get(end) == Some(&true))
                && !own.contains(&edge)
                && !holders.above(model, edge.key(), Kind::Face).is_empty()
            {
                ways.push((edge, [start, end]));
            }
        }
        // Of several, the missing one is that which an odd number of faces have.
        if ways.len() > 1 {
            ways.retain(|(edge, _)| holders.above(model, edge.key(), Kind::Face).len() % 2 == 1);
        }
        if let [(edge, ends)] = &ways[..] {
            ends.iter().for_each(|end| *loose.entry(end) = false);
            let leaves = |own: &Shape| {
                own.cast()
                    .and_then(|own| model.ends(&own))
                    .is_ok_and(|[start, _]| start.is_some_and(|start| start.is_same(&ends[0])))
            };
            let arrives = |own: &Shape| leaves(&own.reversed());
            let is_backward = children.iter().filter(|own| leaves(own)).count()
                > children.iter().filter(|own| arrives(own)).count();
            children.push(if is_backward { edge.reversed() } else { edge.clone() }.into());
        }
    }
    if children.len() > model.stored_children(wire)?.len() {
        edits
            .replacements
            .insert(wire.key(), [super::directions::ordered_wire(job, children)?].into());
        job.note(wire, "put back the edge between its loose ends, which a neighbouring face has");
    }
    Ok(())
}

/// Merges the loose ends of each wire in pairs, the nearest first. Of each cluster, the first vertex stays.
fn merge_ends(job: &mut Job<'_>, wires: &[Shape]) -> Result<Rebuilt> {
    let (blamed, limit): (FxHashSet<_>, _) =
        (wires.iter().map(Shape::key).collect(), job.max_tolerance());
    let (inventory, mut pairs) = (job.inventory()?, Vec::new());
    for wire in inventory.shapes().iter().filter(|shape| blamed.contains(&shape.key())) {
        let ends = loose_ends(job.model, wire)?;
        let found = nearest_pairs(job.model, &ends, limit)?.into_iter();
        pairs.extend(found.filter_map(|[a, b]| {
            inventory.index_of(&ends[a].vertex).zip(inventory.index_of(&ends[b].vertex))
        }));
    }
    let mut clusters = DisjointSets::new(inventory.len());
    pairs.iter().for_each(|&(a, b)| _ = clusters.join(a, b));
    let mut merged: Vec<_> = pairs.into_iter().flat_map(|(a, b)| [a, b]).collect();
    merged.sort_unstable();
    merged.dedup();
    let (mut edits, mut replaced, mut noted) =
        (TShapeEdits::default(), Vec::new(), FxHashSet::default());
    for index in merged {
        let [gone, kept] =
            [index, clusters.find(index)].map(|index| inventory.shapes()[index].forward());
        let gap = job.model.point(&gone.cast()?)?.distance(job.model.point(&kept.cast()?)?);
        if gone != kept {
            edits.raise(job.model, kept.key(), (GAP_MARGIN * gap).max(job.model.tolerance(&gone)?));
            if noted.insert(gone.key()) {
                job.note(&gone, format!("merged it with the loose end {gap:.3e} away"));
            }
            replaced.push((gone, kept));
        }
    }
    job.apply_with(&edits, |all| {
        replaced.into_iter().for_each(|(gone, kept)| all.replace(&gone, [kept]))
    })
}

fn nearest_pairs(model: &Model, ends: &[LooseEnd], limit: f64) -> Result<Vec<[usize; 2]>> {
    let around = |end: &LooseEnd| {
        [-1.0, 1.0].map(|side| (end.point + side * (limit / 2.0 + end.tolerance)).into())
    };
    let (boxes, mut near, mut candidates) =
        (Boxes::<3>::new(ends.iter().map(around)), Vec::new(), Vec::new());
    for (index, end) in ends.iter().enumerate() {
        boxes.search(around(end), index + 1, &mut near);
        for &other in &near {
            let gap = end.point.distance(ends[other].point);
            // The two ends of a short edge are not a gap.
            let is_its_length = end.edge == ends[other].edge && {
                let (geometry, range) =
                    (EdgeGeometry::of(model, &end.edge)?, model.range(&end.edge)?);
                geometry.is_none_or(|own| own.point(range.at(0.5)).distance(end.point) <= gap)
            };
            if gap <= limit.max(end.tolerance + ends[other].tolerance) && !is_its_length {
                candidates.push((gap, [index, other]));
            }
        }
    }
    candidates.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut is_taken = vec![false; ends.len()];
    let free = candidates.into_iter().map(|(_, pair)| pair).filter(|&[a, b]| {
        let is_free = !is_taken[a] && !is_taken[b];
        (is_taken[a], is_taken[b]) = (is_taken[a] || is_free, is_taken[b] || is_free);
        is_free
    });
    Ok(free.collect())
}
