//! Splitting an edge in two.

use glam::DVec3;

use super::orphans::{Removal, faces_among};
use super::{Edited, Error, Result};
use crate::algo::{cut_edge, edge_deviation};
use crate::geom::GAP_MARGIN;
use crate::geom::{Interval, PARAMETER_CONFUSION};
use crate::topo::{Edge, Inventory, Model, Shape, Substitutions};

/// Splits an edge at a parameter of its curve, in every wire that uses it. The history leads from the edge to its two
/// pieces, and lists the new vertex as created. Faces around the edge lose their meshes.
///
/// # Errors
/// [`Error::CannotSplit`] if the parameter is not strictly inside the edge, or the edge has no 3D curve;
/// [`NotASubshape`](crate::topo::Error::NotASubshape) if the edge is not in `shape`; a dead handle.
#[doc(alias = "ShapeFix_SplitTool::SplitEdge")]
pub fn split_edge(model: &mut Model, shape: &Shape, edge: &Edge, parameter: f64) -> Result<Edited> {
    let mut inventory = Inventory::of(model, shape)?;
    let shapes = inventory.shapes();
    let changed = inventory.require(model, [edge])?;
    let (edge, mut faces) = (edge.forward(), Vec::new());
    for face in faces_among(shapes) {
        if model.explore::<Edge>(&face)?.any(|other| other.is_same(&edge)) {
            faces.push(face);
        }
    }
    let (point, range) = cut_point(model, shape, &edge, parameter)?;
    let halves = [Interval::new(range.first, parameter), Interval::new(parameter, range.last)];
    let mut tolerance = model.tolerance(&edge)?;
    for half in halves {
        // A piece is checked at other samples than the whole, and those may lie farther from a surface.
        tolerance = tolerance.max(edge_deviation(model, &edge, &faces, half)? * GAP_MARGIN);
    }
    let vertex = model.builder().make_vertex(point, tolerance)?;
    let pieces = cut_edge(model, &edge, &[(parameter, vertex)], tolerance)?;

    let (mut substitutions, mut removal) = (Substitutions::default(), Removal::default());
    substitutions.replace(&edge, pieces.into_iter().map(Shape::from));
    removal.unmesh_around(model, shapes, &changed)?;
    removal.drop_orphans(model, shapes, &mut substitutions);
    let rebuilt = model.rebuild(&mut inventory, substitutions)?;
    Edited::new(model, inventory, rebuilt)
}

fn cut_point(
    model: &Model,
    root: &Shape,
    edge: &Edge,
    parameter: f64,
) -> Result<(DVec3, Interval)> {
    let refuse = |problem: String| Err(Error::cannot_split(model, root, edge, problem));
    let Some(curve) = model.curve(edge)? else { return refuse("it has no 3D curve".into()) };
    let (range @ Interval { first, last }, point) = (curve.range(), curve.point(parameter));
    if !(first + PARAMETER_CONFUSION < parameter && parameter < last - PARAMETER_CONFUSION) {
        return refuse(format!(
            "the parameter {parameter} is not strictly between {first} and {last}"
        ));
    }
    for end in model.ends(edge)?.into_iter().flatten() {
        if model.point(&end)?.distance(point) <= model.tolerance(&end)? + model.tolerance(edge)? {
            return refuse(format!(
                "the point at {parameter} is within the tolerance of one of its ends"
            ));
        }
    }
    Ok((point, range))
}
