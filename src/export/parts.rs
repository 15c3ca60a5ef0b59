//! Taking an assembly apart into what gets exported.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Error, Result};
use crate::measure::polyline;
use crate::topo::{Edge, Face, KeySet, Kind, Model, Shape, Vertex};

/// Nested compounds can multiply placements without bound.
const MOST_PLACEMENTS: usize = 1 << 21;

/// The most that is written out placement by placement. As STL it takes 2.5 GB.
const MOST_ELEMENTS: usize = 50_000_000;

/// The distinct placed shapes that the compounds and compsolids under `root` hold, each forward or reversed.
pub(super) fn parts(model: &Model, root: &Shape) -> Result<Vec<Shape>> {
    let (mut parts, mut seen) = (Vec::new(), FxHashSet::default());
    let mut walk = model.walk(root)?;
    while let Some(shape) = walk.next() {
        let shape = if shape.orientation().is_boundary() { shape } else { shape.forward() };
        if !seen.insert(shape.clone()) {
            continue;
        }
        Error::at_most(MOST_PLACEMENTS, "placements", seen.len())?;
        match shape.kind() {
            Kind::Compound | Kind::CompSolid => walk.descend(shape),
            _ => parts.push(shape),
        }
    }
    Ok(parts)
}

/// What some parts consist of.
#[derive(Default)]
pub(super) struct Contents {
    /// Every use of a face. Only those that do not bound their solid are internal or external.
    pub faces: Vec<Face>,
    /// The edges that are reached outside a face, degenerated ones aside.
    pub edges: Vec<Edge>,
    /// The vertices that are reached outside a face or edge.
    pub vertices: Vec<Vertex>,
}

impl Contents {
    pub fn of(model: &Model, parts: &[Shape]) -> Result<Self> {
        refuse_too_large(model, parts)?;
        let (mut contents, mut seen) = (Self::default(), FxHashSet::default());
        for part in parts {
            let mut walk = model.walk(part)?;
            while let Some(shape) = walk.next() {
                match shape.kind() {
                    Kind::Face if part.kind() == Kind::Solid || shape.is_reversed() => {
                        contents.faces.push(shape.cast()?)
                    }
                    Kind::Face => contents.faces.push(shape.forward().cast()?),
                    Kind::Edge | Kind::Vertex if !seen.insert(shape.forward()) => {}
                    Kind::Edge if model.is_degenerated(&shape.cast()?)? => {}
                    Kind::Edge => contents.edges.push(shape.cast()?),
                    Kind::Vertex => contents.vertices.push(shape.cast()?),
                    _ => walk.descend(shape),
                }
            }
        }
        Ok(contents)
    }

    /// The faces that have no mesh, and the edges that have no polygon.
    pub fn unmeshed(&self, model: &Model) -> Result<Vec<Shape>> {
        let mut found = Vec::new();
        for face in &self.faces {
            if model.face_data(face)?.triangulation.is_none() {
                found.push(face.clone().into());
            }
        }
        for edge in &self.edges {
            if polyline(model, edge)?.is_none() {
                found.push(edge.clone().into());
            }
        }
        Ok(found)
    }
}

/// Counts the uses of sub-shapes and triangles that the parts come to, without expanding them.
pub(super) fn refuse_too_large(model: &Model, parts: &[Shape]) -> Result<()> {
    let (mut sizes, mut seen) = (FxHashMap::default(), KeySet::default());
    let total = |shapes: &[Shape], sizes: &FxHashMap<_, usize>| {
        shapes.iter().fold(0, |sum: usize, shape| sum.saturating_add(sizes[&shape.key()]))
    };
    for part in parts {
        model.visit_tshapes(part, &mut seen, |key| {
            let shape = model.shape_of(key);
            let mesh = shape.cast().and_then(|face| model.triangulation(&face)).ok().flatten();
            let size = 1 + mesh.map_or(0, |mesh| mesh.stored_geometry().triangles().len());
            sizes.insert(key, total(&model.node(key).children, &sizes).saturating_add(size));
        })?;
    }
    Error::at_most(MOST_ELEMENTS, "triangles and sub-shapes", total(parts, &sizes))
}
