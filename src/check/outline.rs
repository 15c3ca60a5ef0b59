//! Loose edges that are meant as closed outlines, as a drawing's are, but miss each other.

use glam::DVec3;

use super::Code;
use super::fault::Faults;
use crate::algo::{EdgeGeometry, LooseEnds, default_max_tolerance};
use crate::topo::{Edge, Kind, Model, Result, Shape};

/// Warns of a compound of nothing but edges in one plane, if every loose end has a partner and some are further than their
/// tolerances from it.
pub(super) fn check(model: &Model, compound: &Shape, faults: &mut Faults) -> Result<()> {
    let children = model.stored_children(compound)?;
    if !faults.wants_warnings() || children.iter().any(|child| child.kind() != Kind::Edge) {
        return Ok(());
    }
    let ends = LooseEnds::of(model, compound)?;
    let limit = default_max_tolerance(model, compound);
    let gaps = ends.gaps(model, limit)?;
    if 2 * gaps.len() == ends.vertices().count()
        && let Some(widest) = gaps.iter().rfind(|gap| gap.width > gap.covered)
        && is_flat(model, compound, limit)?
    {
        let point = model.point(&widest.vertices[0])?;
        faults.add(Code::GappedOutline).at(point).measuring(widest.width, widest.covered);
    }
    Ok(())
}

/// Whether some points of each edge are within `limit` of the plane of the widest triangle among them.
fn is_flat(model: &Model, compound: &Shape, limit: f64) -> Result<bool> {
    const STEPS: usize = 8;
    let mut points = Vec::new();
    for edge in model.explore::<Edge>(compound)? {
        if let Some(geometry) = EdgeGeometry::of(model, &edge)? {
            points.extend(model.range(&edge)?.steps(STEPS).map(|t| geometry.point(t)));
        }
    }
    let offsets = || points.iter().map(|&point| point - points[0]);
    let longer = |a: DVec3, b: DVec3| if b.length() > a.length() { b } else { a };
    let along = offsets().fold(DVec3::ZERO, longer);
    let normal = offsets().map(|offset| along.cross(offset)).fold(DVec3::ZERO, longer).normalize();
    Ok(offsets().all(|offset| offset.dot(normal).abs() <= limit))
}
