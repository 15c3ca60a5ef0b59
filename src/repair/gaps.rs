//! Closing wires: merging loose ends, and putting back a vertex or an edge that is missing.

use rustc_hash::FxHashSet;

use super::Result;
use super::job::{Job, Rebuilt, counted};
use crate::algo::{EdgeGeometry, Holders, LooseEnds, TShapeEdits};
use crate::edit::Edited;
use crate::geom::{GAP_MARGIN, is_infinite};
use crate::make;
use crate::topo::{DisjointSets, Edge, Inventory, Kind, Orientation, Shape, ShapeMap, ShapeSet};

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
    if edits.replacements.is_empty() {
        let mut inventory = job.inventory()?;
        merge_ends(job, &mut inventory, &wires)
    } else {
        job.apply(&edits)
    }
}

/// Closes the gaps between a compound's loose edges, and makes a wire of each outline.
pub(super) fn join_outlines(job: &mut Job<'_>) -> Result<Rebuilt> {
    let mut results = Vec::new();
    for compound in job.blamed(&job.holders()?, Kind::Compound) {
        if job.is_sparing && job.options.max_tolerance.is_none() && has_splines(job, &compound)? {
            continue;
        }
        let (mut inventory, before) = (Inventory::of(job.model, &compound)?, job.notes.len());
        let rebuilt = merge_ends(job, &mut inventory, std::slice::from_ref(&compound))?;
        let merged = Edited::new(job.model, inventory, rebuilt)?;
        let is_closed = LooseEnds::of(job.model, merged.shape())?.vertices().next().is_none();
        let edges = job.model.subshapes::<Edge>(merged.shape())?;
        match make::wires(job.model, &edges) {
            Err(make::Error::Topology(error)) => return Err(error.into()),
            Ok(wires) if is_closed => {
                job.note(
                    &compound,
                    format!("made {} of its edges", counted(wires.len(), "closed wire")),
                );
                let new = job.model.group(Kind::Compound, wires.into_iter().map(Shape::from))?;
                results.push((compound, [new].into(), merged.history().clone()));
            }
            _ => job.notes.truncate(before),
        }
    }
    job.splice(results)
}

/// Loose splines may be the sides of a surface that is yet to be made, rather than a drawing's outline.
fn has_splines(job: &Job<'_>, compound: &Shape) -> Result<bool> {
    job.model.explore::<Edge>(compound)?.try_fold(false, |found, edge| {
        let curve = job.model.curve(&edge)?;
        Ok(found || curve.is_some_and(|own| own.stored_geometry().untrimmed().spline().is_some()))
    })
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
    let present: ShapeSet = model.children(wire)?.collect();
    let mut loose = ShapeMap::<bool>::from_iter(
        LooseEnds::of(model, wire)?.vertices().map(|end| (end.clone().into(), true)),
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
                && !present.contains(&edge)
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
            let leaves = |child: &Shape| {
                child
                    .cast()
                    .and_then(|child| model.ends(&child))
                    .is_ok_and(|[start, _]| start.is_some_and(|start| start.is_same(&ends[0])))
            };
            let arrives = |child: &Shape| leaves(&child.reversed());
            let is_backward = children.iter().filter(|child| leaves(child)).count()
                > children.iter().filter(|child| arrives(child)).count();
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
fn merge_ends(job: &mut Job<'_>, inventory: &mut Inventory, wires: &[Shape]) -> Result<Rebuilt> {
    let (blamed, limit): (FxHashSet<_>, _) =
        (wires.iter().map(Shape::key).collect(), job.max_tolerance());
    let mut pairs = Vec::new();
    for wire in inventory.shapes().iter().filter(|shape| blamed.contains(&shape.key())) {
        let gaps = LooseEnds::of(job.model, wire)?.gaps(job.model, limit)?;
        let ends =
            gaps.iter().map(|gap| gap.vertices.each_ref().map(|end| inventory.index_of(end)));
        pairs.extend(ends.filter_map(|[a, b]| a.zip(b)));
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
    let mut substitutions = edits.substitutions(job.model, inventory);
    replaced.into_iter().for_each(|(gone, kept)| substitutions.replace(&gone, [kept]));
    Ok(job.model.rebuild(inventory, substitutions)?)
}
