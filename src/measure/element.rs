//! The moments of one edge or one face.

use glam::DVec3;

use super::Result;
use super::green::{AGREEMENT, Precision, face_moments};
use super::moments::{Dimension, Moments, monomials, tolerances};
use super::path::EdgePath;
use crate::algo::UvBoundary;
use crate::geom::quadrature::{Quadrature, integrate_cubic, scaled, sum};
use crate::geom::{Interval, Triangulation, spans};
use crate::topo::{Edge, Face, Location, Model};

/// An edge's moments are judged as if it were at least this share of its distance from the origin long.
const LEAST_REACH: f64 = 1e-6;

/// The moments of a placed face: of its area or, given an apex, of the signed volume of the cone from there.
pub(super) fn of_face<const N: usize>(
    model: &Model,
    face: &Face,
    apex: Option<DVec3>,
    precision: Precision,
) -> Result<Moments> {
    let (dimension, sign) = match apex {
        Some(_) if !face.orientation().is_boundary() => return Ok(Moments::ZERO),
        Some(_) => (Dimension::Volume, face.orientation().sign()),
        None => (Dimension::Area, 1.0),
    };
    let placed = |location: &Location, local: &dyn Fn(Option<DVec3>) -> Moments| {
        let transform = location.transform();
        if location.is_identity() && sign > 0.0 {
            return local(apex);
        }
        local(apex.map(|apex| transform.inverse().point(apex)))
            .placed(transform, sign * dimension.factor(transform))
    };
    Ok(if let Some(boundary) = UvBoundary::new(model, face)? {
        placed(boundary.surface.location(), &|apex| {
            face_moments::<N>(&boundary, dimension, apex, precision)
        })
    } else if let Some(mesh) = model.triangulation(face)? {
        placed(mesh.location(), &|apex| of_mesh::<N>(mesh.stored_geometry(), dimension, apex))
    } else {
        Moments::ZERO
    })
}

fn of_mesh<const N: usize>(
    mesh: &Triangulation,
    dimension: Dimension,
    apex: Option<DVec3>,
) -> Moments {
    let origin = apex.or(mesh.nodes().first().copied()).unwrap_or_default();
    let triangles = mesh.triangles().iter().map(|corners| {
        let [a, b, c] = corners.map(|node| mesh.nodes()[node as usize] - origin);
        let weight = dimension.density(a, (b - a).cross(c - a)) / 6.0;
        // The rule of the three midpoints is exact for quadratics.
        let midpoints = [a + b, b + c, c + a].map(|twice| monomials::<N>(twice / 2.0, weight));
        midpoints.into_iter().fold([0.0; N], sum)
    });
    Moments::new(dimension, origin, triangles.fold([0.0; N], sum))
}

/// The moments of a placed edge's length.
pub(super) fn of_edge<const N: usize>(model: &Model, edge: &Edge) -> Result<Moments> {
    let Some(path) = EdgePath::new(model, edge)? else { return Ok(Moments::ZERO) };
    if !path.range().is_bounded() {
        return Ok(Moments::UNBOUNDED);
    }
    let (origin, breaks) = (path.d1(path.range().at(0.5)).0, path.breaks());
    let element = |t| {
        let (point, tangent) = path.d1(t);
        monomials::<N>(point - origin, tangent.length())
    };
    let rough = |span: Interval| integrate_cubic(span, element);
    let (length, quadrature) =
        (spans(&breaks).map(|span| rough(span)[0].abs()).sum::<f64>(), Quadrature::new());
    quadrature.allow(breaks.len());
    let tolerance = tolerances(AGREEMENT * length, length.max(LEAST_REACH * origin.length()));
    let pieces = spans(&breaks).map(|span| quadrature.integrate(span, &tolerance, element));
    let total = pieces.fold([0.0; N], sum);
    Ok(Moments::new(Dimension::Length, origin, scaled(total, total[0].signum())))
}
