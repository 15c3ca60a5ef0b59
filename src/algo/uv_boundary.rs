//! The closed, oriented outline of a face in its (u,v) plane.

use std::ops::Range;

use glam::{DVec2, dvec2};
use smallvec::{SmallVec, smallvec};

use super::{Error, Result};
use crate::geom::{FreeStarts, Interval, Sampling, Surface, is_infinite};
use crate::topo::{Edge, Face, Kind, Model, Pcurve, PlacedRef, ShapeKey, Wire};

/// Where an infinite range is cut off, so that points can still be classified.
const HORIZON: f64 = 1e7;

pub(crate) type Breaks = SmallVec<[f64; 4]>;

/// A part of the outline, with the face's material on its left as it runs from `ends[0]` to `ends[1]`.
#[derive(Debug)]
pub(crate) struct UvArc<'m> {
    /// `None` for a straight segment, which runs over the range 0 to 1.
    curve: Option<Pcurve<'m>>,
    pub range: Interval,
    /// Whether the parameter falls along the way.
    pub backwards: bool,
    pub ends: [DVec2; 2],
    /// How many samples to a span see every turn.
    pub samples: usize,
    /// Whether it is no edge, but spans a gap between two pcurves.
    pub is_bridge: bool,
}

impl UvArc<'_> {
    fn segment(start: DVec2, end: DVec2) -> Self {
        let range = Interval::new(0.0, 1.0);
        Self {
            curve: None,
            range,
            backwards: false,
            ends: [start, end],
            samples: 1,
            is_bridge: false,
        }
    }

    pub fn is_straight(&self) -> bool {
        self.curve.is_none()
    }

    pub fn sign(&self) -> f64 {
        if self.backwards { -1.0 } else { 1.0 }
    }

    #[inline]
    pub fn point(&self, t: f64) -> DVec2 {
        match &self.curve {
            Some(curve) => curve.point(t),
            None => self.ends[0] + (self.ends[1] - self.ends[0]) * t,
        }
    }

    #[inline]
    pub fn d1(&self, t: f64) -> (DVec2, DVec2) {
        match &self.curve {
            Some(curve) => curve.d1(t),
            None => (self.point(t), self.ends[1] - self.ends[0]),
        }
    }

    /// The ends of the range and the knots between them.
    pub fn breaks(&self) -> Breaks {
        match &self.curve {
            Some(curve) if curve.range() == self.range => curve.breaks().into(),
            _ => smallvec![self.range.first, self.range.last],
        }
    }
}

/// A face's outline, taken with the face forward. Gaps between pcurves are bridged by segments, so every wire is
/// closed. Internal and external edges are left out, and a face without other edges gets the bounds of its surface.
#[derive(Debug)]
pub(crate) struct UvBoundary<'m> {
    pub surface: PlacedRef<'m, Surface>,
    pub arcs: Vec<UvArc<'m>>,
    /// Each wire that bounds the face, with its arcs.
    pub wires: SmallVec<[(Wire, Range<usize>); 1]>,
    pub is_bounded: bool,
}

/// The vertices at which an arc starts and ends.
type Joints = [Option<ShapeKey>; 2];

impl<'m> UvBoundary<'m> {
    /// `None` for a face without a surface.
    pub fn new(model: &'m Model, face: &Face) -> Result<Option<Self>> {
        let face = face.forward();
        let Some(surface) = model.surface(&face)? else { return Ok(None) };
        let mut boundary =
            Self { surface, arcs: Vec::with_capacity(8), wires: SmallVec::new(), is_bounded: true };
        for wire in model.children(&face)?.filter(|child| child.kind() == Kind::Wire) {
            boundary.add_wire(model, &face, wire.cast()?)?;
        }
        if boundary.arcs.is_empty() {
            boundary.add_natural_bounds();
        }
        Ok(Some(boundary))
    }

    fn add_wire(&mut self, model: &'m Model, face: &Face, wire: Wire) -> Result<()> {
        let (first, mut joints) = (self.arcs.len(), SmallVec::<[Joints; 8]>::new());
        for edge in model.children(&wire)?.filter(|edge| edge.orientation().is_boundary()) {
            let edge: Edge = edge.cast()?;
            let Some(curve) = model.pcurve(&edge, face)? else {
                if model.is_degenerated(&edge)?
                    && self.surface.stored_geometry().plane_frame().is_some()
                {
                    continue;
                }
                return Err(Error::MissingPcurve { edge, face: face.clone() });
            };
            let arc = self.arc(model, &edge, curve)?;
            self.arcs.push(arc);
            let mut ends: Joints = [None; 2];
            for vertex in model.stored_children(&edge)? {
                if vertex.orientation().is_boundary() {
                    ends[usize::from(vertex.is_reversed() != edge.is_reversed())] =
                        Some(vertex.key());
                }
            }
            joints.push(ends);
        }
        if !joints.is_empty() {
            self.bridge_gaps(first, &joints);
            self.wires.push((wire, first..self.arcs.len()));
        }
        Ok(())
    }

    fn arc(&mut self, model: &Model, edge: &Edge, curve: Pcurve<'m>) -> Result<UvArc<'m>> {
        let (range, backwards) = (self.cut_off(curve.range()), edge.is_reversed());
        let mut ends = [curve.point(range.first), curve.point(range.last)];
        if backwards {
            ends.reverse();
        }
        if curve.is_straight() {
            return Ok(UvArc::segment(ends[0], ends[1]));
        }
        let samples = match curve.stored_geometry() {
            Some(stored) => stored.samples_per_span(Sampling::Turns, range),
            None => model.curve(edge)?.map_or(1, |curve| {
                curve.stored_geometry().samples_per_span(Sampling::Turns, range)
            }),
        };
        Ok(UvArc { curve: Some(curve), range, backwards, ends, samples, is_bridge: false })
    }

    fn cut_off(&mut self, range: Interval) -> Interval {
        self.is_bounded &= range.is_bounded();
        let cut = |t: f64| if is_infinite(t) { HORIZON.copysign(t) } else { t };
        Interval::new(cut(range.first), cut(range.last))
    }

    fn add_natural_bounds(&mut self) {
        let surface = self.surface.stored_geometry();
        let (u, v) = (self.cut_off(surface.u_domain()), self.cut_off(surface.v_domain()));
        let corners = [(u.first, v.first), (u.last, v.first), (u.last, v.last), (u.first, v.last)]
            .map(|(u, v)| dvec2(u, v));
        self.arcs.extend((0..4).map(|i| UvArc::segment(corners[i], corners[(i + 1) % 4])));
    }

    /// Joins the end of each arc from `first` on to the nearest free start at the same vertex, or else to any free
    /// start.
    fn bridge_gaps(&mut self, first: usize, joints: &[Joints]) {
        let mut starts = FreeStarts::new(joints.iter().map(|joint| joint[0]).zip(first..));
        let mut loose_ends = Vec::new();
        for (arc, &[_, vertex]) in (first..).zip(joints) {
            let end = self.arcs[arc].ends[1];
            let gap = |next: usize| self.arcs[next].ends[0].distance_squared(end);
            match vertex.and_then(|_| starts.take_nearest(vertex, gap)) {
                Some(next) => self.bridge(end, self.arcs[next].ends[0]),
                None => loose_ends.push(end),
            }
        }
        let mut starts = starts.into_loose();
        for end in loose_ends {
            let gap = |next: usize| self.arcs[next].ends[0].distance_squared(end);
            if let Some(next) = starts.take_nearest((), gap) {
                self.bridge(end, self.arcs[next].ends[0]);
            }
        }
    }

    fn bridge(&mut self, end: DVec2, start: DVec2) {
        if !self.is_bounded && end.distance(start) >= HORIZON {
            // Round the far side, so that a single infinite line keeps its half-plane.
            let detour = end.midpoint(start) - (start - end).perp();
            self.arcs.extend([UvArc::segment(end, detour), UvArc::segment(detour, start)]);
        } else if end != start {
            self.arcs.push(UvArc { is_bridge: true, ..UvArc::segment(end, start) });
        }
    }
}
