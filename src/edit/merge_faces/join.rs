//! Putting merged faces or edges in place, and taking back those that turn out wrong.

use rustc_hash::FxHashSet;

use crate::algo::{Completion, LeastTolerances, complete_faces};
use crate::check::are_valid;
use crate::edit::orphans::Removal;
use crate::edit::{Edited, Result, face_samples};
use crate::topo::{Face, Inventory, Kind, Model, Shape, ShapeSet, Substitutions};
use crate::{check, measure, parallel};

/// The share by which the area of faces may change, as their pcurves give way to projections of their edges. A face
/// that has come out on the wrong side of a loop is off by far more.
const AREA_CHANGE: f64 = 1e-3;

/// The same where only edges are merged, which gains too little to be worth a change of size.
const AREA_CHANGE_BY_EDGES: f64 = 1e-5;

/// Each costs a pass over the body.
const MOST_HALVINGS: usize = 16;

/// Faces or edges that are to become one.
pub(super) struct Join {
    /// Each is oriented to match `new`.
    pub old: Vec<Shape>,
    /// It may lack pcurves and seams.
    pub new: Shape,
    /// The forward faces that change: the old ones, or those around the old edges.
    pub faces: Vec<Face>,
    /// That of old faces, together.
    pub area: Option<f64>,
    /// What the vertices of `new` need.
    pub vertex_tolerance: f64,
}

/// Makes as many of the joins as keep valid faces valid, and gives those that it refused.
pub(super) fn apply(
    model: &mut Model,
    body: &Shape,
    joins: Vec<Join>,
    tolerance: f64,
) -> Result<(Edited, Vec<Join>)> {
    let (mut accepted, mut refused, mut pending) = (Vec::new(), Vec::new(), vec![joins]);
    let (mut result, mut halvings) = (None, 0);
    while let Some(batch) = pending.pop() {
        let sound = accepted.len();
        accepted.extend(batch);
        let (edited, failed) = attempt(model, body, &accepted, tolerance)?;
        let blamed = if failed.is_empty() && !accepted.is_empty() {
            spoilt_faces(model, body, &accepted, &edited)?
        } else {
            Some(failed)
        };
        if blamed.as_ref().is_some_and(FxHashSet::is_empty) {
            result = Some(edited);
            continue;
        }
        let (mut batch, blamed) = (accepted.split_off(sound), blamed.unwrap_or_default());
        let before = refused.len();
        refused.extend(
            batch.extract_if(.., |join| join.faces.iter().any(|face| blamed.contains(face))),
        );
        if refused.len() > before {
            pending.push(batch);
        } else if batch.len() > 1 && halvings < MOST_HALVINGS {
            // With no face to blame, bisection finds the join.
            halvings += 1;
            pending.push(batch.split_off(batch.len() / 2));
            pending.push(batch);
        } else {
            refused.append(&mut batch);
        }
    }
    Ok((result.map_or_else(|| substitute(model, body, &[]), Ok)?, refused))
}

/// The result of all the joins, and the old faces that could not be completed in it.
fn attempt(
    model: &mut Model,
    body: &Shape,
    joins: &[Join],
    tolerance: f64,
) -> Result<(Edited, FxHashSet<Face>)> {
    let joined = substitute(model, body, joins)?;
    let Some(first) = joins.first() else { return Ok((joined, FxHashSet::default())) };
    let (mut old, mut new) = (Vec::new(), Vec::new());
    for face in joins.iter().flat_map(|join| &join.faces) {
        for image in joined.history.follow(face) {
            old.push(face);
            new.push(image);
        }
    }
    let completion = Completion {
        max_tolerance: face_samples::widest_gap(model, &new, tolerance)?,
        several_regions: first.new.kind() == Kind::Face,
    };
    let mut inventory = Inventory::of(model, joined.shape())?;
    let completed = complete_faces(model, &mut inventory, &new, &completion)?;
    let outcomes = old.into_iter().zip(&completed.outcomes);
    let failed =
        outcomes.filter(|(_, outcome)| outcome.is_err()).map(|(face, _)| face.clone()).collect();
    Ok((joined.then(&Edited::new(model, inventory, (completed.shape, completed.images))?), failed))
}

fn substitute(model: &mut Model, body: &Shape, joins: &[Join]) -> Result<Edited> {
    let mut inventory = Inventory::of(model, body)?;
    let (mut substitutions, mut removal) = (Substitutions::default(), Removal::default());
    let mut tolerances = LeastTolerances::default();
    for join in joins {
        inventory.admit(model, &join.new)?;
        substitutions.replace(&join.old[0], [join.new.clone()]);
        join.old[1..].iter().for_each(|old| substitutions.remove(old));
        for face in &join.faces {
            if join.new.kind() == Kind::Face {
                removal.faces.insert(face);
            } else if model.triangulation(face)?.is_some() {
                removal.meshes.insert(face);
            }
        }
        for vertex in model.children(&join.new)?.filter(|child| child.kind() == Kind::Vertex) {
            tolerances.require(model, &vertex, join.vertex_tolerance)?;
        }
    }
    removal.drop_orphans(model, inventory.shapes(), &mut substitutions);
    tolerances.raise(model, &mut substitutions);
    let (result, mut images) = model.rebuild(&mut inventory, substitutions)?;
    for Join { old, .. } in joins {
        let Some(image) = images.get(&old[0]).and_then(|shapes| shapes.first().cloned()) else {
            continue;
        };
        for other in &old[1..] {
            let agrees = other.is_reversed() == old[0].is_reversed();
            *images.entry(other) = [if agrees { image.clone() } else { image.reversed() }].into();
        }
    }
    Edited::new(model, inventory, (result, images))
}

/// The old faces that have lost their area or their validity; `None` if the body has become invalid with no face to blame.
fn spoilt_faces(
    model: &Model,
    body: &Shape,
    joins: &[Join],
    edited: &Edited,
) -> Result<Option<FxHashSet<Face>>> {
    // Each face that edges change is judged once, and the faces that have become one together.
    let mut seen = ShapeSet::default();
    let groups = joins.iter().flat_map(|join| {
        let size = if join.new.kind() == Kind::Face { usize::MAX } else { 1 };
        join.faces.chunks(size).map(move |faces| (join, faces))
    });
    let groups = Vec::from_iter(groups.filter(|(_, faces)| seen.insert(&faces[0])));
    let is_valid = check::is_valid(model, edited.shape())?;
    let verdicts = parallel::map(&groups, |(join, old)| -> Result<bool> {
        let new = edited.history.follow(&old[0]);
        let area = |faces: &[Face]| {
            faces.iter().map(|face| measure::area(model, face).ok()).sum::<Option<f64>>()
        };
        let share = if join.new.kind() == Kind::Face { AREA_CHANGE } else { AREA_CHANGE_BY_EDGES };
        let keeps_area = join
            .area
            .or_else(|| area(old))
            .zip(area(&new))
            .is_some_and(|(old, new)| (new - old).abs() <= share * old);
        Ok(keeps_area && (is_valid || are_valid(model, &new)? || !are_valid(model, old)?))
    });
    let mut spoilt = FxHashSet::default();
    for ((_, faces), is_sound) in groups.iter().zip(verdicts) {
        if !is_sound? {
            spoilt.extend(faces.iter().cloned());
        }
    }
    if spoilt.is_empty() && !is_valid && check::is_valid(model, body)? {
        return Ok(None);
    }
    Ok(Some(spoilt))
}
