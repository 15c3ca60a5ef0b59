//! Joining neighbouring faces that lie on one surface, and edges that lie on one curve.
//!
//! Faces are grown into [`regions`], each of which becomes one face with the edges that are left around it. Then
//! [`chains`] of edges become one edge each. Both are put in place by a [`join`], which completes the faces' pcurves and
//! seams and keeps only what it can verify.

mod chains;
mod curve;
mod join;
mod regions;
mod surface;

use rustc_hash::FxHashMap;

use super::{DEFAULT_GAP, Edited, Error, Result};
use crate::topo::{
    Edge, Face, Fate, Handle, History, Images, Inventory, Kind, Location, Model, Shape, ShapeSet,
    Substitutions, connected_groups,
};

/// How [`merge_faces_with`] decides what lies on one surface or curve.
#[derive(Clone, Debug)]
pub struct MergeOptions {
    tolerance: f64,
}

impl Default for MergeOptions {
    fn default() -> Self {
        Self { tolerance: DEFAULT_GAP }
    }
}

impl MergeOptions {
    /// How far a face or an edge may be from the surface or curve that takes its place; 1e-6 by default.
    #[must_use]
    pub fn tolerance(self, tolerance: f64) -> Self {
        Self { tolerance }
    }
}

/// What [`merge_faces`] made, and what it had to leave. It converts into an [`Edited`].
#[derive(Clone, Debug)]
#[must_use = "an edit leaves its input as it was and returns the new shape"]
pub struct Merged {
    edited: Edited,
    left_apart: Vec<Face>,
    edges_left_apart: Vec<Edge>,
}

impl Merged {
    /// The result.
    pub fn shape(&self) -> &Shape {
        &self.edited.shape
    }

    /// Leads from each merged face or edge to the one that it is now part of.
    pub fn history(&self) -> &History {
        &self.edited.history
    }

    /// The result alone.
    pub fn into_shape(self) -> Shape {
        self.edited.shape
    }

    /// The faces of the result that lie on one surface with a neighbour, but would make no valid face with it.
    pub fn left_apart(&self) -> &[Face] {
        &self.left_apart
    }

    /// The edges of the result that lie on one curve with a neighbour, but would spoil a face if they were one with it.
    pub fn edges_left_apart(&self) -> &[Edge] {
        &self.edges_left_apart
    }
}

/// The result and its history, without the report.
impl From<Merged> for Edited {
    fn from(merged: Merged) -> Self {
        merged.edited
    }
}

/// Joins neighbouring faces that lie on one surface, and then edges that lie on one curve, whether or not they share a
/// record of it. A face that then goes round a closed surface gets a seam. Instances stay shared.
///
/// ```
/// use brepwright::glam::DVec3;
/// use brepwright::topo::{Face, Model};
/// use brepwright::{edit, make};
///
/// let mut model = Model::new();
/// let cube = make::cuboid(&mut model, DVec3::ONE)?;
/// let side = model.face(&cube, 1)?;
/// let (from, to) = (model.vertex(&side, 1)?, model.vertex(&side, 4)?);
/// let split = edit::split_face(&mut model, &cube, &side, &from, &to)?;
/// assert_eq!(model.subshapes::<Face>(split.shape())?.len(), 7);
///
/// let merged = edit::merge_faces(&mut model, split.shape())?;
/// assert_eq!(model.subshapes::<Face>(merged.shape())?.len(), 6);
/// # Ok::<(), brepwright::Error>(())
/// ```
///
/// # Errors
/// A dead handle; [`Error::Geometry`] if numbers overflow.
#[doc(alias = "ShapeUpgrade_UnifySameDomain")]
pub fn merge_faces(model: &mut Model, shape: &Shape) -> Result<Merged> {
    merge_faces_with(model, shape, &MergeOptions::default())
}

/// As [`merge_faces`], with options.
///
/// # Errors
/// As [`merge_faces`], and [`Error::InvalidArgument`] for a negative or non-finite tolerance.
pub fn merge_faces_with(
    model: &mut Model,
    shape: &Shape,
    options: &MergeOptions,
) -> Result<Merged> {
    let tolerance = Error::require_tolerance(options.tolerance)?;
    let mut inventory = Inventory::of(model, shape)?;
    let (mut substitutions, mut inner) = (Substitutions::default(), Images::default());
    let mut done = FxHashMap::<Shape, Merged>::default();
    let (mut left_apart, mut edges_left_apart) = (Vec::new(), Vec::new());
    for parts in connected_parts(model, &inventory)? {
        // A part that touches no other is merged once, without its location, for all its instances.
        let (body, location) = match &parts[..] {
            [only] => (only.bare(), only.location().clone()),
            _ => (model.group(Kind::Compound, parts.iter().cloned())?, Location::IDENTITY),
        };
        if !done.contains_key(&body) {
            done.insert(body.clone(), merge_body(model, &body, tolerance)?);
        }
        let merged = &done[&body];
        left_apart.extend(merged.left_apart.iter().map(|face| face.moved(&location)));
        edges_left_apart.extend(merged.edges_left_apart.iter().map(|edge| edge.moved(&location)));
        if *merged.shape() == body {
            continue;
        }
        for (old, _) in merged.history().iter() {
            if let Some(Fate::Changed(new)) = merged.history().fate(&old.forward()) {
                *inner.entry(&old.moved(&location)) =
                    new.iter().map(|image| image.moved(&location)).collect();
            }
        }
        // Parts that have become one face or edge give their place to it only once.
        let mut placed = ShapeSet::default();
        for part in &parts {
            let part = part.forward();
            match inner.get(&part) {
                Some(new) => substitutions.replace_finally(
                    &part,
                    new.iter().filter(|image| placed.insert(image)).cloned(),
                ),
                None if merged.history().fate(&part) == Some(Fate::Deleted) => {
                    substitutions.remove(&part)
                }
                None => {}
            }
        }
    }
    let (result, mut images) = model.rebuild(&mut inventory, substitutions)?;
    inner.iter_mut().for_each(|(old, new)| *images.entry(old) = std::mem::take(new));
    Ok(Merged {
        edited: Edited::new(model, inventory, (result, images))?,
        left_apart,
        edges_left_apart,
    })
}

/// What the compounds of a shape hold, in groups that share vertices.
fn connected_parts(model: &Model, inventory: &Inventory) -> Result<Vec<Vec<Shape>>> {
    let root = inventory.root();
    if root.kind() != Kind::Compound {
        return Ok(vec![vec![root.clone()]]);
    }
    let mut parts = ShapeSet::default();
    for compound in inventory.shapes().iter().filter(|part| part.kind() == Kind::Compound) {
        parts.extend(model.children(compound)?.filter(|part| part.kind() != Kind::Compound));
    }
    Ok(connected_groups(model, parts.shapes(), Kind::Vertex))
}

fn merge_body(model: &mut Model, body: &Shape, tolerance: f64) -> Result<Merged> {
    let regions = regions::find(model, body, tolerance)?;
    let mut may_go_on = regions.iter().any(|join| is_on_spline(model, join));
    let (mut faces, refused) = join::apply(model, body, regions, tolerance)?;
    // The pieces of a B-spline are joined along whole sides: first into strips, and those in a later round.
    while may_go_on {
        let regions = regions::find(model, faces.shape(), tolerance)?;
        let count = regions.len();
        let (round, refused) = join::apply(model, faces.shape(), regions, tolerance)?;
        (faces, may_go_on) = (faces.then(&round), refused.len() < count);
    }
    let chains = chains::find(model, faces.shape(), tolerance)?;
    let (mut edited, mut edges_left_apart) = (faces, Vec::new());
    if !chains.is_empty() {
        let (edges, refused) = join::apply(model, edited.shape(), chains, tolerance)?;
        (edges_left_apart, edited) = (images_of(&refused, &edges), edited.then(&edges));
    }
    Ok(Merged { left_apart: images_of(&refused, &edited), edges_left_apart, edited })
}

/// What stands in the result for the faces or edges of joins that were refused.
fn images_of<T: Handle>(refused: &[join::Join], edited: &Edited) -> Vec<T> {
    let old = refused.iter().flat_map(|join| &join.old);
    let new = ShapeSet::from_iter(old.flat_map(|old| edited.history.follow(&old.forward())));
    new.shapes().iter().filter_map(|image| image.cast().ok()).collect()
}

fn is_on_spline(model: &Model, join: &join::Join) -> bool {
    let surface = join.new.cast().and_then(|face| model.surface(&face));
    surface.is_ok_and(|surface| {
        surface.is_some_and(|placed| placed.stored_geometry().spline().is_some())
    })
}
