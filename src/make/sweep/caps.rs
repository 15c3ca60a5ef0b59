//! The faces at the start and the end of a sweep, and which way the profile faces.

use glam::{DVec2, DVec3, dvec2};
use rustc_hash::FxHashMap;

use super::sides::Sweep;
use crate::algo::FaceDomain;
use crate::geom::{Curve2d, Surface, Transform};
use crate::make::limits::{covering, tolerance_among};
use crate::make::parts::Parts;
use crate::make::sample::{bounded_curve, parameters, subdivided};
use crate::make::sampled_curve::placed_tolerance;
use crate::make::{Error, Result};
use crate::measure::Containment;
use crate::topo::{Edge, Face, Model, Shape, ShapeSet, Wire};

/// Where the normal is shorter than this share of the squared derivatives, the surface is singular.
const SINGULAR_NORMAL: f64 = 1e-9;

/// A face's surface with its location applied.
pub(super) struct PlacedSurface {
    surface: Surface,
    /// What the location multiplies (u,v) by.
    uv_scale: DVec2,
}

pub(super) fn placed_surface(model: &Model, face: &Face) -> Result<PlacedSurface> {
    let placed =
        model.surface(face)?.ok_or_else(|| Error::unsuitable(face, "has no surface to sweep"))?;
    if model.explore::<Edge>(face)?.next().is_none() {
        return Err(Error::unsuitable(
            face,
            "has no edges to sweep; bound it, as `make::face` does",
        ));
    }
    Ok(PlacedSurface { surface: placed.transformed()?, uv_scale: placed.uv_scale() })
}

impl Sweep<'_> {
    /// Whether the forward face moves the way that its surface's normal points. All of it must move the same way.
    pub fn advances(&self, face: &Face, placed: &PlacedSurface) -> Result<bool> {
        let model = &*self.parts.builder;
        let normals = normals(model, face, placed)?;
        let mut tolerance =
            tolerance_among(normals.iter().map(|(point, _)| *point)).max(self.motion.tolerance);
        for edge in model.explore::<Edge>(face)? {
            tolerance = tolerance.max(placed_tolerance(model, &edge)?);
        }
        let speeds =
            normals.iter().map(|&(point, normal)| (normal.dot(self.motion.velocity(point)), point));
        let by_speed = |a: &(f64, DVec3), b: &(f64, DVec3)| a.0.total_cmp(&b.0);
        let (low, high) = (
            speeds.clone().min_by(by_speed).unwrap_or_default(),
            speeds.max_by(by_speed).unwrap_or_default(),
        );
        let (lesser, greater) =
            if high.0 > -low.0 { ((-low.0, low.1), high.0) } else { (high, -low.0) };
        if greater > 2.0 * tolerance && lesser.0 <= covering(tolerance) {
            return Ok(high.0 > -low.0);
        }
        let (axis, shape, point) = (self.motion.axis, face.clone().into(), lesser.1);
        let holds_axis = placed.surface.plane_frame().is_some_and(|plane| {
            [point, point + axis.direction]
                .iter()
                .all(|&at| plane.to_local(axis.foot(at)).z.abs() <= tolerance)
        });
        Err(if self.motion.turns && holds_axis {
            Error::CrossesAxis { shape, point }
        } else {
            Error::AlongProfile { shape, point }
        })
    }

    /// The copies of the forward face at the start, reversed, and at the end; none over a full turn.
    pub fn caps(&mut self, face: &Face, placed: PlacedSurface) -> Result<Option<[Face; 2]>> {
        let Some(transform) = self.motion.transform else { return Ok(None) };
        let mut copies = FxHashMap::default();
        for edge in self.parts.builder.subshapes::<Edge>(face)? {
            copies.insert(edge.forward(), self.copies(&edge)?);
        }
        let moved = placed.transformed(&transform)?;
        let start = self.parts.cap(face, placed, |edge| copies[edge][0].clone())?;
        Ok(Some([start.reversed(), self.parts.cap(face, moved, |edge| copies[edge][1].clone())?]))
    }
}

/// The edges that have the face on both sides, and so sweep out no side. A seam of the surface need not be one.
pub(crate) fn edges_used_twice(model: &Model, face: &Face) -> Result<ShapeSet> {
    let mut seen = ShapeSet::default();
    Ok(model.explore::<Edge>(face)?.filter(|edge| !seen.insert(edge)).map(Shape::from).collect())
}

impl PlacedSurface {
    pub fn transformed(&self, motion: &Transform) -> Result<Self> {
        Ok(Self { surface: self.surface.transformed(motion)?, uv_scale: self.uv_scale })
    }
}

impl Parts<'_> {
    /// The copy of a forward face on a moved surface, of the given copies of its forward edges.
    pub(super) fn cap(
        &mut self,
        face: &Face,
        PlacedSurface { surface, uv_scale }: PlacedSurface,
        copy_of: impl Fn(&Edge) -> Edge,
    ) -> Result<Face> {
        let is_plane = surface.plane_frame().is_some();
        let (surface, inner) =
            (self.builder.insert(surface), edges_used_twice(&self.builder, face)?);
        let mut wires = Vec::new();
        for wire in self.builder.subshapes::<Wire>(face)? {
            let mut copies = Vec::new();
            let edges: Vec<Edge> = self.builder.explore(&wire)?.collect();
            for edge in edges {
                let copy = copy_of(&edge.forward());
                if !is_plane || self.builder.is_degenerated(&edge)? {
                    let pcurve = |used: &Edge| scaled_pcurve(&self.builder, face, used, uv_scale);
                    if inner.contains(&edge) && self.builder.is_seam(&edge, face)? {
                        let pcurves =
                            [pcurve(&edge.forward())?, pcurve(&edge.forward().reversed())?];
                        let continuity = self.builder.continuity(&edge, face, face)?;
                        self.opposite_sides([&copy; 2], surface, pcurves, continuity)?;
                    } else {
                        let pcurve = pcurve(&edge)?;
                        self.pcurve(&copy, surface, pcurve)?;
                    }
                    let tolerance = placed_tolerance(&self.builder, &edge)?;
                    self.widen(&copy, tolerance)?;
                }
                copies.push(copy.oriented(edge.orientation()));
            }
            wires.push(self.closed_wire(copies)?);
        }
        self.face(surface, wires)
    }
}

/// The pcurve of one use of an edge, once its face's location has been applied to the geometry.
fn scaled_pcurve(model: &Model, face: &Face, edge: &Edge, uv_scale: DVec2) -> Result<Curve2d> {
    let (range, tolerance) = (model.range(edge)?, placed_tolerance(model, edge)?);
    let scale = (model.curve(edge)?)
        .map_or(1.0, |curve| curve.stored_geometry().parameter_scale(curve.location().transform()));
    let pcurve = model.pcurve(edge, face)?.and_then(|pcurve| pcurve.stored_geometry());
    let pcurve =
        pcurve.ok_or_else(|| Error::unsuitable(edge, "has no pcurve on its face; give it one"))?;
    Ok(pcurve.scaled(uv_scale, scale, range, tolerance / 1000.0)?.0)
}

/// Points from all over the face, each with the surface's unit normal there.
pub(super) fn normals(
    model: &Model,
    face: &Face,
    placed: &PlacedSurface,
) -> Result<Vec<(DVec3, DVec3)>> {
    let mut normals = Vec::new();
    if let Some(plane) = placed.surface.plane_frame() {
        let normal = plane.x().cross(plane.y());
        for edge in model.explore::<Edge>(face)? {
            if !model.is_degenerated(&edge)? {
                let curve = bounded_curve(model, &edge)?;
                normals.extend(
                    parameters(curve.stored_geometry(), curve.range())
                        .into_iter()
                        .map(|t| (curve.point(t), normal)),
                );
            }
        }
    } else if let Some(domain) = FaceDomain::new(model, face)? {
        let [low, high] = domain.bounds();
        let (us, vs) = (subdivided(&[low.x, high.x], 12), subdivided(&[low.y, high.y], 12));
        let grid = us[1..12].iter().flat_map(|&u| vs[1..12].iter().map(move |&v| dvec2(u, v)));
        let mut uvs: Vec<_> =
            grid.filter(|&uv| domain.classify(uv, 0.0) == Containment::Inside).collect();
        for edge in model.explore::<Edge>(face)? {
            if let Some(pcurve) = model.pcurve(&edge, face)? {
                uvs.extend(subdivided(&pcurve.breaks(), 12).into_iter().map(|t| pcurve.point(t)));
            }
        }
        let uvs = uvs.into_iter().map(|uv| uv * placed.uv_scale);
        let sound = |uv| {
            // At a cone's apex, the normal depends on the side that it is approached from.
            let (point, du, dv) = placed.surface.d1(uv);
            let normal = du.cross(dv);
            (normal.length() > SINGULAR_NORMAL * (du.length_squared() + dv.length_squared()))
                .then(|| (point, normal.normalize()))
        };
        normals.extend(uvs.filter_map(sound));
    }
    Ok(normals)
}
