//! Sliver faces, tiny edges, and tolerances far above what is needed.

use glam::DVec2;

use super::Code;
use super::fault::{Fault, Faults};
use super::worklist::Worklist;
use crate::algo::{FaceDomain, needed_tolerances};
use crate::measure;
use crate::topo::{Edge, Face, Kind, Model, Result, Shape};

/// Nothing is called small that is larger than this, nor any tolerance inflated that is less.
const SMALL: f64 = 1e-3;

/// Nor is anything small that is more than this share of its face's perimeter.
const SMALL_SHARE: f64 = 5e-5;

/// How many times too large the estimate of a width from the middle of a face may be.
const ESTIMATE_MARGIN: f64 = 10.0;

/// A tolerance is inflated if it is this many times what is needed.
const INFLATED: f64 = 100.0;

/// A face's mean width: twice its area over its perimeter. `None` if either cannot be measured, or it has no edge.
pub(crate) fn face_width(model: &Model, face: &Shape) -> Option<f64> {
    let mut perimeter = 0.0;
    for edge in model.explore::<Edge>(face).ok()?.filter(|edge| edge.orientation().is_boundary()) {
        perimeter += measure::length(model, &edge).ok()?;
    }
    Some(2.0 * measure::area(model, face).ok()?.abs() / perimeter).filter(|width| width.is_finite())
}

pub(super) fn check_face(
    model: &Model,
    face: &Face,
    domain: &FaceDomain<'_>,
    faults: &mut Faults,
) -> Result<()> {
    let (mut perimeter, mut short) = (0.0, Vec::new());
    for edge in model.explore::<Edge>(face)? {
        let Some(curve) = model.curve(&edge)? else { continue };
        let chords = if curve.stored_geometry().is_straight() { 1 } else { 3 };
        let parts = curve.range().parts(chords);
        let length: f64 =
            parts.map(|part| curve.point(part.first).distance(curve.point(part.last))).sum();
        perimeter += length;
        if length < SMALL {
            short.push((edge, length));
        }
    }
    let least = SMALL.min(SMALL_SHARE * perimeter);
    for (edge, length) in short.into_iter().filter(|&(_, length)| length < least) {
        faults.add(Code::TinyEdge).on(&edge).measuring(length, least);
    }
    let [low, high]: [DVec2; 2] = domain.bounds();
    let (_, du, dv) = domain.surface().d1(low.midpoint(high));
    let area =
        domain.loops().iter().map(|ring| ring.signed_area).sum::<f64>() * du.cross(dv).length();
    if 2.0 * area.abs() < ESTIMATE_MARGIN * least * perimeter
        && let Some(width) = face_width(model, face).filter(|&width| width < least)
    {
        faults.add(Code::SliverFace).measuring(width, least);
    }
    Ok(())
}

/// Vertices are blamed through an edge that holds them. Faces, edges and vertices each get their own finding.
pub(super) fn inflated_tolerances(model: &Model, worklist: &Worklist) -> Result<Vec<Fault>> {
    let is_large = |shape: &Shape| {
        model.node(shape.key()).data.tolerance().is_some_and(|tolerance| tolerance > SMALL)
    };
    let vertices = |edge: &Shape| {
        model.node(edge.key()).children.iter().filter(|child| child.kind() == Kind::Vertex)
    };
    let mut suspects = Vec::new();
    for (index, node) in
        worklist.nodes.iter().enumerate().filter(|(_, node)| node.shape.kind() >= Kind::Face)
    {
        suspects.extend(is_large(&node.shape).then_some((index, None)));
        let large = vertices(&node.shape).filter(|vertex| is_large(vertex));
        suspects.extend(large.map(|vertex| (index, Some(node.shape.compose(vertex)))));
    }
    if suspects.is_empty() {
        return Ok(Vec::new());
    }
    let (needs, mut found) =
        (needed_tolerances(model, &worklist.nodes[0].shape, SMALL)?, Vec::new());
    for (index, vertex) in suspects {
        let shape = vertex.as_ref().unwrap_or(&worklist.nodes[index].shape);
        let tolerance = model.tolerance(shape)?;
        if let Some(&need) = needs.get(&shape.key()).filter(|&&need| tolerance > INFLATED * need) {
            let mut faults = Faults::new(index, true);
            faults.add(Code::InflatedTolerance).measuring(tolerance, need).below.extend(vertex);
            found.append(&mut faults.list);
        }
    }
    Ok(found)
}
