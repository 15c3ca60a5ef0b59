//! Faces between new edges, whose tolerances grow to fit the surface.

use glam::DVec3;

use super::Result;
use super::limits::covering;
use super::parts::Parts;
use super::planar::furthest_from_plane;
use super::sample::both_ends;
use super::sampled_curve::SampledCurve;
use crate::geom::{Curve, Curve2d, Frame, Interval, Surface, largest_distance};
use crate::topo::{Continuity, Edge, Face, Id, Model, Vertex, Wire};

/// A four-sided piece of a surface.
pub(super) struct Patch {
    pub surface: Surface,
    /// The bottom, the right, the top and the left. Opposite ones run the same way, from the bottom left corner on.
    pub pcurves: [Curve2d; 4],
    /// Whether bottom, right, top, left is clockwise in (u,v).
    pub clockwise: bool,
}

impl Patch {
    /// How far the forward edge gets from the surface along one side.
    pub fn deviation(&self, model: &Model, side: usize, edge: &Edge) -> Result<f64> {
        let (range, curve) = (range_of(model, edge)?, model.curve(edge)?);
        let corner = model.point(&both_ends(model, edge)?[0])?;
        let gap = |t: f64| {
            self.point(side, t).distance(curve.as_ref().map_or(corner, |curve| curve.point(t)))
        };
        let ends = || vec![range.first, range.last];
        let breaks =
            curve.as_ref().map_or_else(ends, |curve| curve.stored_geometry().breaks(range));
        Ok(largest_distance(gap, &breaks))
    }

    fn point(&self, side: usize, t: f64) -> DVec3 {
        self.surface.point(self.pcurves[side].point(t))
    }
}

/// The edge's range, which a degenerated edge has before it gets its first pcurve too.
fn range_of(model: &Model, edge: &Edge) -> Result<Interval> {
    Ok(model.edge_data(edge)?.vacant_range.as_deref().copied().unwrap_or(model.range(edge)?))
}

impl Parts<'_> {
    /// The face that uses its bottom and right edges forward. Opposite sides that are one edge make a seam.
    pub fn patch(&mut self, patch: Patch, sides: [&Edge; 4]) -> Result<Face> {
        self.patch_on(None, patch, sides)
    }

    /// As [`patch`](Self::patch), where the surface may be stored already.
    pub fn patch_on(
        &mut self,
        stored: Option<Id<Surface>>,
        patch: Patch,
        sides: [&Edge; 4],
    ) -> Result<Face> {
        for (side, edge) in sides.into_iter().enumerate() {
            self.widen(edge, covering(patch.deviation(&self.builder, side, edge)?))?;
            let range = range_of(&self.builder, edge)?;
            for (vertex, t) in both_ends(&self.builder, edge)?.iter().zip([range.first, range.last])
            {
                self.reach(vertex, patch.point(side, t))?;
            }
        }
        let Patch { surface, pcurves: [below, after, above, before], clockwise } = patch;
        let continuity = if surface.frame().is_some() { Continuity::CN } else { Continuity::C0 };
        let surface = stored.unwrap_or_else(|| self.builder.insert(surface));
        let [bottom, right, top, left] = sides;
        for (mut edges, mut pcurves) in
            [([bottom, top], [below, above]), ([right, left], [after, before])]
        {
            if clockwise {
                edges.reverse();
                pcurves.reverse();
            }
            self.opposite_sides(edges, surface, pcurves, continuity)?;
        }
        let wire =
            self.closed_wire([bottom.clone(), right.clone(), top.reversed(), left.reversed()])?;
        self.face_towards(surface, wire, clockwise)
    }

    /// The face in the frame's XY plane of wires that are wound rightly.
    pub fn flat_face(&mut self, frame: Frame, wires: &[Wire]) -> Result<Face> {
        for wire in wires {
            for edge in self.builder.subshapes::<Edge>(wire)? {
                self.widen(&edge, covering(furthest_from_plane(&self.builder, &edge, &frame)?.0))?;
            }
        }
        let plane = self.builder.insert(Surface::plane(frame));
        self.face(plane, wires.iter().cloned())
    }

    /// The edge on a sampled curve, whose vertices grow to hold its ends.
    pub fn sampled_edge(&mut self, sampled: &SampledCurve, ends: [Vertex; 2]) -> Result<Edge> {
        let curve = self.builder.insert(sampled.curve.clone());
        self.sampled_edge_on(curve, sampled, ends)
    }

    /// As [`sampled_edge`](Self::sampled_edge), where the curve is stored already.
    pub fn sampled_edge_on(
        &mut self,
        curve: Id<Curve>,
        sampled: &SampledCurve,
        ends: [Vertex; 2],
    ) -> Result<Edge> {
        self.reach(&ends[0], sampled.start())?;
        self.reach(&ends[1], sampled.end())?;
        let edge = self.edge_on(Some(curve), sampled.range, ends)?;
        self.widen(&edge, sampled.tolerance)?;
        Ok(edge)
    }

    /// Raises the tolerances of an edge and its vertices.
    pub fn widen(&mut self, edge: &Edge, tolerance: f64) -> Result<()> {
        let tolerance = tolerance.max(self.tolerance);
        self.builder.update_tolerance(edge, tolerance)?;
        for vertex in both_ends(&self.builder, edge)? {
            self.builder.update_tolerance(&vertex, tolerance)?;
        }
        Ok(())
    }
}
