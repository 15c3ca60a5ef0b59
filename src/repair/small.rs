//! Removing sliver faces and tiny edges.
//!
//! A sliver is taken out, and its neighbours are extended until they meet, or else sewn across the gap. A tiny edge is
//! contracted to one vertex. Either is undone where it would leave a shape invalid.

use rustc_hash::FxHashSet;

use super::Result;
use super::job::{Job, Rebuilt};
use super::sewing::sewn;
use super::tighten::lowered;
use crate::algo::{TShapeEdits, merged_vertex, rough_size};
use crate::check::{are_valid, face_width};
use crate::edit::{self, Edited, RemoveOptions};
use crate::topo::{DisjointSets, Edge, Face, Kind, Model, Shape, Shapes, Vertex};
use crate::{measure, parallel};

/// Extending the neighbours may change the area by at most this many times that of the slivers.
const MOST_GROWTH: f64 = 10.0;

/// Removes the slivers if there are any that it can, and otherwise the edges.
pub(super) fn remove(job: &mut Job<'_>) -> Result<Rebuilt> {
    let Some(size) = job.options.small else { return Ok(job.unchanged()) };
    let rebuilt = remove_slivers(job, size)?;
    if job.notes.is_empty() { contract_edges(job, size) } else { Ok(rebuilt) }
}

fn of_kind(job: &Job<'_>, kind: Kind) -> Result<Vec<Shape>> {
    let shapes = job.model.tshapes(&job.root)?.into_iter().map(|key| job.model.shape_of(key));
    Ok(shapes.filter(|shape| shape.kind() == kind).collect())
}

fn remove_slivers(job: &mut Job<'_>, size: f64) -> Result<Rebuilt> {
    let (holders, faces, model) = (job.holders()?, of_kind(job, Kind::Face)?, &*job.model);
    let widths =
        parallel::map(&faces, |face| face_width(model, face).filter(|&width| width < size));
    let slivers: indexmap::IndexMap<_, _> =
        faces.iter().zip(widths).filter_map(|(face, width)| Some((face.key(), width?))).collect();
    let (mut bodies, mut seen) = (Vec::new(), FxHashSet::default());
    for &sliver in slivers.keys() {
        let above =
            [Kind::Solid, Kind::Shell, Kind::Face].map(|kind| holders.above(model, sliver, kind));
        let outermost = above.into_iter().find(|found| !found.is_empty()).into_iter().flatten();
        bodies.extend(outermost.map(|(body, _)| body).filter(|body| seen.insert(body.key())));
    }
    let mut loose = TShapeEdits::default();
    for face in bodies.iter().filter(|body| body.kind() == Kind::Face) {
        loose.replacements.insert(face.key(), Shapes::new());
        job.note(face, format!("removed it, since it is {:.3e} wide", slivers[&face.key()]));
    }
    if !loose.replacements.is_empty() {
        return job.apply(&loose);
    }
    let mut results = Vec::new();
    for body in bodies {
        let faces = job.model.subshapes::<Face>(&body)?;
        let all: Vec<_> =
            faces.iter().filter(|face| slivers.contains_key(&face.key())).cloned().collect();
        let mut without = |gone: &[Face]| {
            if let Some(edited) = healed(job.model, &body, gone)? {
                return Ok(Some(([edited.shape().clone()].into(), edited)));
            }
            let kept: Vec<_> = faces.iter().filter(|face| !gone.contains(face)).cloned().collect();
            // A sliver's width is its mean, and a pointed one is twice that at its widest.
            let found = sewn(job.model, &body, &kept, 2.0 * size)?;
            Ok::<_, super::Error>(found.filter(|(new, _)| !new.is_empty()))
        };
        // All at once, or else the first that goes alone; the next round takes more.
        let groups = [&all[..]].into_iter().chain(all.chunks(1).filter(|_| all.len() > 1));
        let found = groups
            .map(|gone| Ok::<_, super::Error>(without(gone)?.map(|done| (gone, done))))
            .find_map(Result::transpose);
        if let Some((gone, (new, edited))) = found.transpose()? {
            gone.iter().for_each(|face| {
                job.note(face, format!("removed it, since it is {:.3e} wide", slivers[&face.key()]))
            });
            results.push((body, new, edited.history().clone()));
        }
    }
    job.splice(results)
}

/// The solid with the slivers' neighbours extended to meet, if that leaves it valid and changes little else.
fn healed(model: &mut Model, body: &Shape, slivers: &[Face]) -> Result<Option<Edited>> {
    // Tolerances as wide as a sliver would make its corners one.
    let mut parts = FxHashSet::default();
    for sliver in slivers {
        parts.extend(model.tshapes(sliver)?);
    }
    let (tight, _) = lowered(model, body, |key| parts.contains(&key).then_some(0.0))?;
    let gone = slivers.iter().flat_map(|sliver| tight.history().follow(sliver));
    let edited = match edit::remove_faces_with(
        model,
        tight.shape(),
        gone,
        &RemoveOptions::default().heal(true),
    ) {
        Err(edit::Error::Topology(error)) => return Err(error.into()),
        Ok(edited) if edited.shape().kind() == Kind::Solid => tight.then(&edited),
        _ => return Ok(None),
    };
    let faces = |shape| model.subshapes::<Face>(shape).map(|all| all.len());
    let area = |shape: &Shape| measure::area(model, shape).ok();
    let lost: Option<f64> = slivers.iter().map(|sliver| area(sliver)).sum();
    let change = area(body).zip(area(edited.shape())).map(|(old, new)| (new - old).abs());
    let is_slight = change.zip(lost).is_some_and(|(change, lost)| change <= MOST_GROWTH * lost);
    let has_the_others = faces(edited.shape())? + slivers.len() == faces(body)?;
    Ok((is_slight && has_the_others && are_valid(model, &[edited.shape()])?).then_some(edited))
}

fn contract_edges(job: &mut Job<'_>, size: f64) -> Result<Rebuilt> {
    let (holders, edges, model) = (job.holders()?, of_kind(job, Kind::Edge)?, &*job.model);
    let is_tiny = |edge: &Shape| {
        let is_proper =
            edge.cast().and_then(|edge| model.curve(&edge)).is_ok_and(|curve| curve.is_some());
        is_proper && measure::length(model, edge).is_ok_and(|length| length < size)
    };
    let mut tiny: Vec<_> = edges
        .iter()
        .zip(parallel::map(&edges, is_tiny))
        .filter(|entry| entry.1)
        .map(|entry| entry.0.clone())
        .collect();
    tiny = within_limit(job, tiny, job.max_tolerance().max(size))?;
    while !tiny.is_empty() {
        job.notes.clear();
        let (shape, images) = contracted(job, &tiny)?;
        let mut broken = FxHashSet::default();
        for (old, new) in images.iter().filter(|(old, _)| old.kind() == Kind::Face) {
            let has_lost_all = new.iter().any(|new| job.model.node(new.key()).children.is_empty());
            if has_lost_all
                || !are_valid(job.model, new)? && are_valid(job.model, std::slice::from_ref(old))?
            {
                broken.insert(old.key());
            }
        }
        if broken.is_empty() {
            return Ok((shape, images));
        }
        let touches = |edge: &Shape| {
            let faces = job
                .model
                .node(edge.key())
                .children
                .iter()
                .flat_map(|end| holders.above(job.model, end.key(), Kind::Face));
            faces.into_iter().any(|(face, _)| broken.contains(&face.key()))
        };
        let count = tiny.len();
        tiny.retain(|edge| !touches(edge));
        if tiny.len() == count {
            break;
        }
    }
    Ok(job.unchanged())
}

/// As many of the edges as can be contracted without a run of them needing a vertex wider than `limit`.
fn within_limit(job: &Job<'_>, tiny: Vec<Shape>, limit: f64) -> Result<Vec<Shape>> {
    let (mut numbers, mut sets) = (indexmap::IndexSet::new(), DisjointSets::default());
    let (mut radii, mut kept) = (Vec::new(), Vec::new());
    for edge in tiny {
        let mut clusters = Vec::new();
        for vertex in job.model.stored_children(&edge)? {
            let (number, is_new) = numbers.insert_full(vertex.key());
            if is_new {
                sets.push();
                radii.push(job.model.tolerance(vertex)?);
            }
            clusters.push(sets.find(number));
        }
        let reach = rough_size(job.model, &edge) / 2.0;
        let radius = reach + clusters.iter().map(|&cluster| radii[cluster]).sum::<f64>();
        if radius <= limit {
            clusters.iter().for_each(|&cluster| radii[cluster] = radius);
            clusters.windows(2).for_each(|pair| _ = sets.join(pair[0], pair[1]));
            kept.push(edge);
        }
    }
    Ok(kept)
}

fn contracted(job: &mut Job<'_>, tiny: &[Shape]) -> Result<Rebuilt> {
    let (inventory, mut edits) = (job.inventory()?, TShapeEdits::default());
    for edge in tiny {
        edits.replacements.insert(edge.key(), Shapes::new());
        job.note(edge, "contracted it to a vertex");
    }
    let (mut sets, mut ends) = (DisjointSets::new(inventory.len()), Vec::new());
    for edge in
        inventory.shapes().iter().filter(|shape| edits.replacements.contains_key(&shape.key()))
    {
        let indices: Vec<_> =
            job.model.children(edge)?.filter_map(|vertex| inventory.index_of(&vertex)).collect();
        indices.windows(2).for_each(|pair| _ = sets.join(pair[0], pair[1]));
        ends.extend(indices.into_iter().map(|index| (index, edge.clone())));
    }
    let mut ends: Vec<_> =
        ends.into_iter().map(|(index, edge)| (sets.find(index), index, edge)).collect();
    ends.sort_by_key(|&(cluster, index, _)| (cluster, index));
    let (mut replaced, mut made) =
        (Vec::new(), rustc_hash::FxHashMap::<Vec<Vertex>, Vertex>::default());
    for cluster in ends.chunk_by(|a, b| a.0 == b.0) {
        // Made in the frame of the first edge, so that its instances go on sharing the vertex.
        let (frame, edge): (_, Edge) = (cluster[0].2.location(), cluster[0].2.cast()?);
        let placed = cluster.iter().map(|member| inventory.shapes()[member.1].forward());
        let local = placed
            .clone()
            .map(|vertex| vertex.located(&vertex.location().relative_to(frame)).cast());
        let local = local.collect::<Result<Vec<Vertex>, _>>()?;
        if !made.contains_key(&local) {
            let tolerance = job.model.tolerance(&edge)?;
            made.insert(local.clone(), merged_vertex(job.model, &local, tolerance)?);
        }
        replaced.extend(placed.map(|old| (old, made[&local].moved(frame))));
    }
    job.apply_with(&edits, |all| {
        replaced.into_iter().for_each(|(old, new)| all.replace(&old, [new.into()]))
    })
}
