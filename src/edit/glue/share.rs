//! Putting one face, edge and vertex in the place of all that coincide with it, by union-find over the contacts.

use super::contact::Contact;
use super::rim::Rim;
use crate::algo::{Completion, complete_faces, merged_vertex};
use crate::edit::orphans::{Removal, faces_among};
use crate::edit::{Edited, Result, face_samples, free_edge};
use crate::parallel;
use crate::topo::{
    DisjointSets, Edge, Face, Inventory, Model, Shape, ShapeSet, Substitutions, Vertex,
};

/// Gives the result, and for each contact whether its edges paired up, so that it was glued.
pub(super) fn apply(
    model: &mut Model,
    shape: &Shape,
    contacts: &[Contact],
) -> Result<(Edited, Vec<bool>)> {
    let pairs = parallel::map(contacts, |contact| edge_pairs(model, contact));
    let pairs = pairs.into_iter().collect::<Result<Vec<_>>>()?;
    let mut inventory = Inventory::of(model, shape)?;
    let (mut substitutions, mut removal) = (Substitutions::default(), Removal::default());
    let mut classes = DisjointSets::new(inventory.len());
    let mut join = |a: &Shape, b: &Shape| {
        inventory.index_of(a).zip(inventory.index_of(b)).map(|(a, b)| classes.join(a, b))
    };
    for (Contact { faces: [kept, other], .. }, pairs) in contacts.iter().zip(&pairs) {
        let Some(pairs) = pairs else { continue };
        substitutions.replace(other, [kept.reversed().into()]);
        removal.faces.insert(other);
        for [first, second] in pairs {
            join(first, second);
            let (ends, mut others) = (model.ends(first)?, model.ends(second)?);
            if run_against(model, first, second)? {
                others.reverse();
            }
            for (end, other) in ends.iter().flatten().zip(others.iter().flatten()) {
                join(end, other);
            }
        }
    }

    let (mut replaced, mut clusters) = (ShapeSet::default(), vec![Vec::new(); inventory.len()]);
    for (index, part) in inventory.shapes().iter().map(Shape::forward).enumerate() {
        let first = classes.find(index);
        if let Ok(vertex) = part.cast::<Vertex>() {
            clusters[first].push(vertex);
        } else if first != index {
            let kept = inventory.shapes()[first].forward();
            let is_opposite = run_against(model, &kept.cast()?, &part.cast()?)?;
            substitutions.replace(&part, [if is_opposite { kept.reversed() } else { kept }]);
            replaced.insert(&part);
        }
    }
    for cluster in clusters.iter().filter(|cluster| cluster.len() > 1) {
        let merged = Shape::from(merged_vertex(model, cluster, 0.0)?);
        cluster.iter().for_each(|old| substitutions.replace_finally(old, [merged.clone()]));
    }
    removal.unmesh_around(model, inventory.shapes(), &replaced)?;
    removal.drop_orphans(model, inventory.shapes(), &mut substitutions);
    let mut around = Vec::new();
    for face in faces_among(inventory.shapes()).filter(|face| !removal.faces.contains(face)) {
        if model.explore::<Edge>(&face)?.any(|edge| replaced.contains(&edge)) {
            around.push(face);
        }
    }
    let rebuilt = model.rebuild(&mut inventory, substitutions)?;
    let shared = Edited::new(model, inventory, rebuilt)?;
    let reach = contacts.iter().map(|contact| contact.reach).fold(0.0, f64::max);
    let completed = with_pcurves(model, &shared, &around, reach)?;
    Ok((shared.then(&completed), pairs.iter().map(Option::is_some).collect()))
}

/// Gives the faces that have taken on another solid's edges their pcurves of those. One that cannot have
/// them leaves its solid invalid, which the caller finds.
fn with_pcurves(model: &mut Model, shared: &Edited, around: &[Face], reach: f64) -> Result<Edited> {
    let faces = Vec::from_iter(around.iter().flat_map(|face| shared.history.follow(face)));
    let mut inventory = Inventory::of(model, shared.shape())?;
    let completion = Completion {
        max_tolerance: face_samples::widest_gap(model, &faces, reach)?,
        several_regions: false,
    };
    let completed = complete_faces(model, &mut inventory, &faces, &completion)?;
    Edited::new(model, inventory, (completed.shape, completed.images))
}

/// Each edge of the first face with the one of the second that it coincides with; `None` unless all pair up.
fn edge_pairs(model: &Model, Contact { faces, reach }: &Contact) -> Result<Option<Vec<[Edge; 2]>>> {
    let (rim, other) = (Rim::of(model, &faces[0])?, Rim::of(model, &faces[1])?);
    let (mut pairs, mut partners) = (Vec::new(), ShapeSet::default());
    for (edge, curve) in &rim.edges {
        match other.nearest(curve.point(curve.range().at(0.5)), *reach) {
            Some(((partner, _), _)) if partners.insert(partner) => {
                pairs.push([edge.clone(), partner.clone()])
            }
            _ => return Ok(None),
        }
    }
    Ok((pairs.len() == other.edges.len()).then_some(pairs))
}

/// Whether two coinciding forward edges run in opposite directions.
fn run_against(model: &Model, first: &Edge, second: &Edge) -> Result<bool> {
    let Some((curve, other)) = model.curve(first)?.zip(model.curve(second)?) else {
        return Ok(false);
    };
    Ok(free_edge::run_against(&curve, &other))
}
