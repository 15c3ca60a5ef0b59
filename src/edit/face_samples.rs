//! The points and tolerances of a placed face, by which it is compared with another.

use glam::{DVec2, DVec3, dvec2};
use rustc_hash::FxHashSet;

use super::Result;
use super::free_edge::{fractions, steps};
use crate::algo::FaceDomain;
use crate::algo::containment::Containment;
use crate::geom::{CONFUSION, Interval, Surface};
use crate::topo::{Edge, Face, Model, PlacedRef, Shape, Vertex};

/// The rows and columns of the grid that is laid over a face.
const GRID: usize = 7;

/// Points of the surface along the face's edges, their ends included.
pub(super) fn along_edges(model: &Model, face: &Face) -> Result<Vec<DVec3>> {
    let mut points = Vec::new();
    let Some(surface) = model.surface(face)? else { return Ok(points) };
    for edge in model.explore::<Edge>(face)? {
        if let Some((curve, pcurve)) = model.curve(&edge)?.zip(model.pcurve(&edge, face)?) {
            let uvs = fractions(steps(&curve)).map(|at| pcurve.point(pcurve.range().at(at)));
            points.extend(uvs.map(|uv| surface.point(uv)));
        }
    }
    Ok(points)
}

/// Parameters inside the face. The first is well inside.
pub(super) fn inside(domain: &FaceDomain<'_>) -> Vec<DVec2> {
    let [low, high] = domain.bounds();
    let middles =
        |axis: usize| Interval::new(low[axis], high[axis]).parts(GRID).map(|part| part.at(0.5));
    let grid = middles(0).flat_map(|u| middles(1).map(move |v| dvec2(u, v)));
    let grid = grid.filter(|&uv| domain.classify(uv, 0.0) == Containment::Inside);
    domain.interior_point().into_iter().chain(grid).collect()
}

/// The unit normal of the forward face, about which its outer loop runs counter-clockwise; zero at a pole.
pub(super) fn normal(surface: &PlacedRef<'_, Surface>, uv: DVec2) -> DVec3 {
    let (_, du, dv) = surface.d1(uv);
    du.cross(dv).normalize_or_zero()
}

/// The most that the tolerances of these faces may grow to when they take on edges from up to `gap` away. A pcurve that
/// needs more is a wrong projection.
pub(super) fn widest_gap(model: &Model, faces: &[Face], gap: f64) -> Result<f64> {
    const MARGIN: f64 = 10.0;
    let mut largest = CONFUSION;
    for face in FxHashSet::from_iter(faces) {
        for part in model
            .explore::<Vertex>(face)?
            .map(Shape::from)
            .chain(model.explore::<Edge>(face)?.map(Shape::from))
        {
            largest = largest.max(model.tolerance(&part)?);
        }
    }
    Ok(MARGIN * (gap + largest))
}
