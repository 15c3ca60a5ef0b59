//! The vertices, edges and faces of a sweep along a path.

use glam::DVec2;
use rustc_hash::FxHashMap;

use super::joint::{Joint, Rib};
use super::profile::CarriedProfile;
use super::side::{Chart, SweptSide, Travel};
use crate::geom::{BSplineCurve, Curve2d, Interval, Surface, Transform};
use crate::make::Result;
use crate::make::parts::Parts;
use crate::make::patch::Patch;
use crate::make::sampled_curve::SampledCurve;
use crate::topo::{Edge, Face, Vertex};

/// The copy of the profile at one joint, by the numbers of its vertices and edges.
pub(super) struct Section<'a> {
    joint: &'a Joint<'a>,
    vertices: Vec<Vertex>,
    edges: Vec<Edge>,
    ribs: Vec<Option<Rib>>,
}

impl<'a> Section<'a> {
    pub fn new(parts: &mut Parts, profile: &CarriedProfile, joint: &'a Joint<'a>) -> Result<Self> {
        let mut section = Self { joint, vertices: Vec::new(), edges: Vec::new(), ribs: Vec::new() };
        for &(point, tolerance) in profile.vertices.values() {
            section.vertices.push(
                parts.builder.make_vertex(joint.point(point), tolerance.max(parts.tolerance))?,
            );
        }
        let transform = Transform::from_affine(joint.frame())?;
        for (edge, data) in &profile.edges {
            let ends =
                [section.vertices[data.ends[0]].clone(), section.vertices[data.ends[1]].reversed()];
            let rib = match &data.sampled {
                Some(sampled) if joint.is_mitred() => Some(joint.mitred(sampled)?),
                Some(sampled) => {
                    Some(Rib { sampled: sampled.moved(&transform)?, source: sampled.range })
                }
                None => None,
            };
            section.edges.push(match &rib {
                Some(rib) => parts.sampled_edge(&rib.sampled, ends)?,
                None => {
                    let range = parts.builder.range(edge)?;
                    parts.edge(None, range, ends)?
                }
            });
            section.ribs.push(rib);
        }
        Ok(section)
    }

    /// The copy of each forward edge of the profile.
    pub fn copies(&self, profile: &CarriedProfile) -> FxHashMap<Edge, Edge> {
        profile.edges.keys().cloned().zip(self.edges.clone()).collect()
    }
}

/// The part of a sweep between two sections.
pub(super) struct Band<'a> {
    profile: &'a CarriedProfile,
    travel: Travel<'a>,
    sections: [&'a Section<'a>; 2],
    rails: Vec<Option<Edge>>,
}

impl<'a> Band<'a> {
    pub fn new(
        profile: &'a CarriedProfile,
        travel: Travel<'a>,
        sections: [&'a Section<'a>; 2],
    ) -> Self {
        Self { profile, travel, sections, rails: vec![None; profile.vertices.len()] }
    }

    /// The rails' parameter at which a point of the profile is at the start (0) or the end (1).
    fn parameter(&self, end: usize, local: glam::DVec3) -> f64 {
        self.travel.parameter(self.sections[end].joint.parameters(local)[1 - end])
    }

    fn rail(&mut self, parts: &mut Parts, vertex: usize) -> Result<Edge> {
        if let Some(rail) = &self.rails[vertex] {
            return Ok(rail.clone());
        }
        let (point, _) = self.profile.vertices[vertex];
        let range = Interval::new(self.parameter(0, point), self.parameter(1, point));
        let sampled = SampledCurve::new(self.travel.rail(point)?, range, parts.tolerance)?;
        let ends = [
            self.sections[0].vertices[vertex].clone(),
            self.sections[1].vertices[vertex].reversed(),
        ];
        Ok(self.rails[vertex].insert(parts.sampled_edge(&sampled, ends)?).clone())
    }

    /// The face that an edge of the profile sweeps out, unless it is degenerated. It uses the edge's copy at the start
    /// as the edge itself is oriented.
    pub fn side(&mut self, parts: &mut Parts, edge: &Edge) -> Result<Option<Face>> {
        let Some((index, _, data)) = self.profile.edges.get_full(&edge.forward()) else {
            return Ok(None);
        };
        let [start, end] = self.sections;
        let (Some(profile), Some(low), Some(high)) =
            (&data.sampled, &start.ribs[index], &end.ribs[index])
        else {
            return Ok(None);
        };
        let (left, right) = (self.rail(parts, data.ends[0])?, self.rail(parts, data.ends[1])?);
        let (bottom, top) = (&start.edges[index], &end.edges[index]);
        let face = match self.travel.side(edge, profile)? {
            SweptSide::Flat(frame) => {
                let wire =
                    parts.closed_wire([bottom.clone(), right, top.reversed(), left.reversed()])?;
                parts.flat_face(frame, &[wire])?
            }
            SweptSide::Curved(surface, chart) => {
                let rail = |t: f64| Curve2d::line(chart.uv(t, 0.0), chart.across);
                let rib =
                    |end: usize, rib: &Rib| self.rib_pcurve(end, rib, profile, &surface, &chart);
                let pcurves = [
                    rib(0, low)?,
                    rail(profile.range.last)?,
                    rib(1, high)?,
                    rail(profile.range.first)?,
                ];
                let clockwise = chart.along.perp_dot(chart.across) < 0.0;
                parts.patch(Patch { surface, pcurves, clockwise }, [bottom, &right, top, &left])?
            }
        };
        Ok(Some(if edge.is_reversed() { face.reversed() } else { face }))
    }

    fn rib_pcurve(
        &self,
        end: usize,
        rib: &Rib,
        profile: &SampledCurve,
        surface: &Surface,
        chart: &Chart,
    ) -> Result<Curve2d> {
        let uv = |t: f64| {
            let source = rib.source_parameter(t);
            chart.uv(source, self.parameter(end, profile.curve.point(source)))
        };
        let range = rib.sampled.range;
        // The pcurve is fitted in lengths, since u and v may be of very different sizes.
        let speeds = range.steps(4).map(|t| surface.d1(uv(t)));
        let speed = speeds
            .fold(DVec2::ZERO, |most, (_, du, dv)| most.max(DVec2::new(du.length(), dv.length())));
        let precision = rib.sampled.tolerance / 4.0;
        let straight = Curve2d::straight(range, [uv(range.first), uv(range.last)])?;
        if range.steps(23).all(|t| ((straight.point(t) - uv(t)) * speed).length() <= precision) {
            return Ok(straight);
        }
        let mut breaks = chart
            .form
            .as_ref()
            .map_or_else(|| profile.curve.breaks(profile.range), |form| form.breaks());
        breaks.iter_mut().for_each(|t| *t = rib.parameter(*t));
        let last = breaks.len() - 1;
        (breaks[0], breaks[last]) = (range.first, range.last);
        let (fitted, _) = BSplineCurve::approximate(|t| uv(t) * speed, &breaks, precision)?;
        let poles = fitted.poles().iter().map(|&pole| pole / speed).collect();
        Ok(Curve2d::bspline(fitted.knots().clone(), poles, None)?)
    }
}
