//! What the vertices and edges of a profile sweep out, each made once however often it is used.

use glam::DVec3;
use rustc_hash::FxHashMap;

use super::motion::Motion;
use super::swept_surface::{Generatrix, SweptSurface};
use crate::geom::Frame;
use crate::make::limits::{covering, stands_out, tolerance_among, tolerance_for_points};
use crate::make::parts::Parts;
use crate::make::sample::both_ends;
use crate::make::sampled_curve::{SampledCurve, placed_tolerance};
use crate::make::{Error, Result};
use crate::topo::{Edge, Face, Model, Shape, Vertex};

/// The angle within which two directions from the axis are opposite.
const OPPOSITE_WITHIN: f64 = 1e-6;

pub(super) struct Sweep<'m> {
    pub parts: Parts<'m>,
    pub motion: Motion,
    rails: FxHashMap<Vertex, Rail>,
    bands: FxHashMap<Edge, Band>,
}

/// What a vertex becomes.
#[derive(Clone)]
pub(super) struct Rail {
    /// At the start and the end of the motion; one vertex, if that is the same place.
    copies: [Vertex; 2],
    /// Its path, unless it lies on the axis.
    pub edge: Option<Edge>,
}

/// What a forward edge becomes.
struct Band {
    /// At the start and the end of the motion; one edge, if that is the same place.
    copies: [Edge; 2],
    /// Its curve, unless it is degenerated or lies on the axis.
    sampled: Option<SampledCurve>,
    face: Option<Face>,
}

impl<'m> Sweep<'m> {
    pub fn new(model: &'m mut Model, motion: Motion) -> Self {
        let parts = Parts::new(model, motion.tolerance);
        Self { parts, motion, rails: FxHashMap::default(), bands: FxHashMap::default() }
    }

    /// The tolerance that covers rounding on the way of these points.
    fn rounding(&self, points: &[DVec3]) -> f64 {
        let spread = if self.motion.turns { 2.0 } else { 1.0 };
        tolerance_among(points.iter().map(|&point| point * spread)).max(self.motion.tolerance)
    }

    pub fn rail(&mut self, vertex: &Vertex) -> Result<Rail> {
        let vertex = vertex.forward();
        if let Some(rail) = self.rails.get(&vertex) {
            return Ok(rail.clone());
        }
        let point = self.parts.builder.point(&vertex)?;
        tolerance_for_points("coordinates of the profile", &[point])?;
        let rounding = self.rounding(&[point]);
        let tolerance = placed_tolerance(&self.parts.builder, &vertex)?.max(rounding);
        let rail = if self.motion.rests(point, tolerance) {
            let on_axis =
                self.parts.builder.make_vertex(self.motion.axis.foot(point), tolerance)?;
            Rail { copies: [on_axis.clone(), on_axis], edge: None }
        } else {
            let start = self.parts.builder.make_vertex(point, tolerance)?;
            let mut end = start.clone();
            if let Some(moved) = self.motion.transform.map(|transform| transform.point(point)) {
                stands_out(
                    "distance that a vertex of the profile moves",
                    point.distance(moved),
                    tolerance,
                )?;
                end = self.parts.builder.make_vertex(moved, tolerance)?;
            }
            let (path, ends) = (self.motion.path(point)?, [start.clone(), end.reversed()]);
            let edge = self.parts.edge(Some(path), (0.0, self.motion.span), ends)?;
            self.parts.widen(&edge, rounding)?;
            Rail { copies: [start, end], edge: Some(edge) }
        };
        self.rails.insert(vertex, rail.clone());
        Ok(rail)
    }

    fn rails_of(&mut self, edge: &Edge) -> Result<[Rail; 2]> {
        let [first, last] = both_ends(&self.parts.builder, &edge.forward())?;
        Ok([self.rail(&first)?, self.rail(&last)?])
    }

    /// The forward copies of an edge at the start and the end of the motion.
    pub fn copies(&mut self, edge: &Edge) -> Result<[Edge; 2]> {
        let edge = edge.forward();
        if !self.bands.contains_key(&edge) {
            let band = self.band(&edge)?;
            self.bands.insert(edge.clone(), band);
        }
        Ok(self.bands[&edge].copies.clone())
    }

    fn band(&mut self, edge: &Edge) -> Result<Band> {
        let rails = self.rails_of(edge)?;
        let ends = |at: usize| [rails[0].copies[at].clone(), rails[1].copies[at].reversed()];
        if self.parts.builder.is_degenerated(edge)? {
            let range = self.parts.builder.range(edge)?;
            let copies =
                [self.parts.edge(None, range, ends(0))?, self.parts.edge(None, range, ends(1))?];
            return Ok(Band { copies, sampled: None, face: None });
        }
        let mut sampled = SampledCurve::of(&self.parts.builder, edge)?;
        sampled.tolerance = sampled.tolerance.max(self.rounding(&sampled.points));
        let start = self.parts.sampled_edge(&sampled, ends(0))?;
        let rests = rails.iter().all(|rail| rail.edge.is_none())
            && sampled.points.iter().all(|&point| self.motion.rests(point, sampled.tolerance));
        let end = match self.motion.transform {
            Some(transform) if !rests => {
                let moved = sampled.moved(&transform)?;
                self.parts.sampled_edge(&moved, ends(1))?
            }
            _ => start.clone(),
        };
        if rests {
            let off_axis = |point| self.motion.axis.radial(point).length();
            self.parts.widen(
                &start,
                sampled.tolerance + covering(2.0 * off_axis(sampled.peak(off_axis))),
            )?;
        }
        Ok(Band { copies: [start, end], sampled: (!rests).then_some(sampled), face: None })
    }

    /// The face that an edge sweeps out, if any. It uses the edge's copy at the start as the edge itself is oriented.
    pub fn side(&mut self, edge: &Edge) -> Result<Option<Face>> {
        let (key, [start, end]) = (edge.forward(), self.copies(edge)?);
        if let Band { sampled: Some(sampled), face: None, .. } = &self.bands[&key] {
            let surface = Generatrix { edge, sampled, motion: &self.motion }.surface()?;
            let rails = self.rails_of(edge)?;
            let face = match surface {
                SweptSurface::Flat(frame) => self.flat_side(frame, [start, end], rails)?,
                SweptSurface::Curved(patch) => {
                    let left = self.path_or_pole(&rails[0])?;
                    let is_closed = rails[0].edge.is_some() && rails[0].edge == rails[1].edge;
                    let right =
                        if is_closed { left.clone() } else { self.path_or_pole(&rails[1])? };
                    self.parts.patch(patch, [&start, &right, &end, &left])?
                }
            };
            self.bands.entry(key.clone()).and_modify(|band| band.face = Some(face));
        }
        Ok(self.bands[&key]
            .face
            .as_ref()
            .map(|face| if edge.is_reversed() { face.reversed() } else { face.clone() }))
    }

    fn path_or_pole(&mut self, rail: &Rail) -> Result<Edge> {
        let [pole, _] = &rail.copies;
        let degenerated =
            || self.parts.edge(None, (0.0, self.motion.span), [pole.clone(), pole.reversed()]);
        rail.edge.clone().map_or_else(degenerated, Ok)
    }

    /// Over a full turn this is a disc or a ring, which needs no seam.
    fn flat_side(
        &mut self,
        frame: Frame,
        [start, end]: [Edge; 2],
        [first, last]: [Rail; 2],
    ) -> Result<Face> {
        let (left, right) = (first.edge.as_ref().map(Edge::reversed), last.edge);
        let wires = if start == end {
            let widens = frame.z().dot(self.motion.axis.direction) > 0.0;
            let circles = if widens { [right, left] } else { [left, right] }.into_iter().flatten();
            circles.map(|circle| self.parts.closed_wire([circle])).collect::<Result<_>>()?
        } else {
            let edges = [Some(start), right, Some(end.reversed()), left];
            vec![self.parts.closed_wire(edges.into_iter().flatten())?]
        };
        self.parts.flat_face(frame, &wires)
    }

    /// A wire that lies in one plane with the axis must not change sides at a vertex.
    pub fn require_one_side_of_axis(&self, wire: &Shape, edges: &[Edge]) -> Result<()> {
        let curves = edges.iter().filter_map(|edge| self.bands[&edge.forward()].sampled.as_ref());
        let spoke = |sampled| {
            Generatrix { edge: wire, sampled, motion: &self.motion }.spoke_about(self.motion.axis)
        };
        let spokes: Option<Vec<_>> = curves
            .filter(|_| self.motion.turns)
            .map(|sampled| Some((spoke(sampled)?, sampled.start())))
            .collect();
        let spokes = spokes.unwrap_or_default();
        let opposite =
            spokes.iter().find(|(spoke, _)| (*spoke + spokes[0].0).length() < OPPOSITE_WITHIN);
        opposite
            .map_or(Ok(()), |&(_, point)| Err(Error::CrossesAxis { shape: wire.clone(), point }))
    }
}
