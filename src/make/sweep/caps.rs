//! The faces at the start and the end of a sweep, and which way the profile faces.

use glam::{DVec2, DVec3, dvec2};

use super::sides::Sweep;
use crate::algo::FaceDomain;
use crate::geom::{Curve2d, Surface};
use crate::make::limits::{covering, tolerance_among};
use crate::make::sample::{bounded_curve, parameters, subdivided};
use crate::make::sampled_curve::placed_tolerance;
use crate::make::{Error, Result};
use crate::measure::Containment;
use crate::topo::{Edge, Face, Id, Model, Wire};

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
        let moved = placed.surface.transformed(&transform)?;
        let start = self.cap(face, placed.surface, placed.uv_scale, 0)?;
        Ok(Some([start.reversed(), self.cap(face, moved, placed.uv_scale, 1)?]))
    }

    fn cap(&mut self, face: &Face, surface: Surface, uv_scale: DVec2, at: usize) -> Result<Face> {
        let plane = surface.plane_frame().is_some();
        let surface = self.parts.builder.insert(surface);
        let mut wires = Vec::new();
        for wire in self.parts.builder.subshapes::<Wire>(face)? {
            let mut copies = Vec::new();
            let edges: Vec<Edge> = self.parts.builder.explore(&wire)?.collect();
            for edge in edges {
                let copy = self.copies(&edge)?[at].clone();
                if !plane || self.parts.builder.is_degenerated(&edge)? {
                    self.copy_pcurves(face, &edge, &copy, surface, uv_scale)?;
                }
                copies.push(copy.oriented(edge.orientation()));
            }
            wires.push(self.parts.closed_wire(copies)?);
        }
        self.parts.face(surface, wires)
    }

    fn copy_pcurves(
        &mut self,
        face: &Face,
        edge: &Edge,
        copy: &Edge,
        surface: Id<Surface>,
        uv_scale: DVec2,
    ) -> Result<()> {
        let model = &*self.parts.builder;
        let (range, tolerance) = (model.range(edge)?, placed_tolerance(model, edge)?);
        let scale = model.curve(edge)?.map_or(1.0, |placed| {
            placed.stored_geometry().parameter_scale(placed.location().transform())
        });
        let scaled = |edge: Edge| -> Result<Curve2d> {
            let pcurve = model.pcurve(&edge, face)?.and_then(|pcurve| pcurve.stored_geometry());
            let pcurve = pcurve.ok_or_else(|| {
                Error::unsuitable(&edge, "has no pcurve on its face; give it one")
            })?;
            Ok(pcurve.scaled(uv_scale, scale, range, tolerance / 1000.0)?.0)
        };
        let forward = scaled(edge.forward())?;
        if model.is_seam(edge, face)? {
            let (pcurves, continuity) = (
                [forward, scaled(edge.forward().reversed())?],
                model.continuity(edge, face, face)?,
            );
            self.parts.opposite_sides([copy; 2], surface, pcurves, continuity)?;
        } else {
            self.parts.pcurve(copy, surface, forward)?;
        }
        self.parts.widen(copy, tolerance)
    }
}

/// Points from all over the face, each with the surface's unit normal there.
fn normals(model: &Model, face: &Face, placed: &PlacedSurface) -> Result<Vec<(DVec3, DVec3)>> {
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
