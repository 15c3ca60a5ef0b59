//! A face's boundary while it is being completed. Points and curves are in the frame of the surface.

use std::borrow::Cow;

use glam::{DVec2, DVec3};

use super::{Additions, Incomplete, Result};
use crate::geom::chord::ray_crossings;
use crate::geom::{Curve, Curve2d, Interval, ParameterSpace, Pole, Surface, subdivided};
use crate::topo::{Edge, Id, Vertex, Wire};

/// The share of a range under which two parameters are one.
const SAME_PARAMETER: f64 = 1e-9;

/// A vertex that is within this share of the face's size from a pole may be on it.
const NEAR_POLE: f64 = 1e-4;

/// The fewest chords that stand for a curved pcurve.
const LEAST_CHORDS: usize = 16;

pub(super) struct Boundary<'m> {
    pub surface: &'m Surface,
    pub space: ParameterSpace<'m>,
    pub nodes: Vec<Node>,
    pub segments: Vec<Segment>,
    /// The 3D curves of the segments.
    pub curves: Vec<Cow<'m, Curve>>,
    pub pcurves: Vec<DraftPcurve<'m>>,
    pub wires: Vec<GivenWire>,
    /// The degenerated edges that the face has at poles, or beside new pcurves. Each is kept if a loop calls for just that edge.
    pub pole_edges: Vec<LoopEdge>,
    /// The diagonal of the box around the vertices and the middles of the edges.
    pub size: f64,
    pub additions: Additions,
}

/// A vertex, old or new.
pub(super) struct Node {
    pub origin: Origin,
    pub point: DVec3,
    pub tolerance: f64,
}

pub(super) enum Origin {
    Vertex(Vertex),
    /// Where a forward edge is to be cut.
    Cut(Edge, f64),
    New,
}

/// An edge or a piece of one, old or new.
#[derive(Clone)]
pub(super) struct Segment {
    /// The forward edge, unless it is new.
    pub edge: Option<Edge>,
    pub curve: Option<usize>,
    pub range: Interval,
    pub ends: [usize; 2],
    pub tolerance: f64,
}

pub(super) struct DraftPcurve<'m> {
    pub curve: Cow<'m, Curve2d>,
    pub stored: Option<Id<Curve2d>>,
    /// From the 3D curve, if that has been measured.
    pub deviation: Option<f64>,
}

pub(super) struct GivenWire {
    pub wire: Wire,
    /// How many forward and reversed edges it holds.
    pub count: usize,
    pub edges: Vec<LoopEdge>,
    /// Its internal and external edges, each with its use.
    pub inner: Vec<(Edge, LoopEdge)>,
}

/// One use of a segment in a loop.
#[derive(Clone, Copy)]
pub(super) struct LoopEdge {
    pub segment: usize,
    pub reversed: bool,
    pub pcurve: usize,
    /// Whole periods that are added to the pcurve.
    pub shift: DVec2,
    /// The given wire that it comes from.
    pub wire: Option<usize>,
    /// Whether it is a whole edge of that wire.
    pub is_intact: bool,
    /// Whether that wire uses it the other way.
    pub is_flipped: bool,
    /// Whether it runs along a pole, and so follows from its neighbours.
    pub is_on_pole: bool,
}

impl LoopEdge {
    pub fn new(segment: usize, pcurve: usize) -> Self {
        Self {
            segment,
            reversed: false,
            pcurve,
            shift: DVec2::ZERO,
            wire: None,
            is_intact: false,
            is_flipped: false,
            is_on_pole: false,
        }
    }

    pub fn flipped(self) -> Self {
        Self { reversed: !self.reversed, is_flipped: !self.is_flipped, ..self }
    }
}

/// A closed chain whose pcurves meet end to end, but for whole periods between the last and the first.
#[derive(Clone)]
pub(super) struct Loop {
    pub edges: Vec<LoopEdge>,
    /// How many times it goes round the surface in u and in v.
    pub winding: DVec2,
    /// Its polygon, up to where it has come back to the start.
    pub points: Vec<DVec2>,
    /// Signed. It means nothing for a ring.
    pub area: f64,
    pub bounds: [DVec2; 2],
}

impl Loop {
    /// Whether it goes round the surface.
    pub fn is_ring(&self) -> bool {
        self.winding != DVec2::ZERO
    }

    pub fn is_outer(&self) -> bool {
        !self.is_ring() && self.area > 0.0
    }

    /// Whether this ring round `axis` has the material towards greater values of the other parameter.
    pub fn is_lower(&self, axis: usize) -> bool {
        (self.winding[axis] > 0.0) == (axis == 0)
    }

    pub fn centre(&self) -> DVec2 {
        self.bounds[0].midpoint(self.bounds[1])
    }

    pub fn shift(&mut self, by: DVec2) {
        self.edges.iter_mut().for_each(|edge| edge.shift += by);
        self.points.iter_mut().chain(&mut self.bounds).for_each(|point| *point += by);
    }

    /// Whether its polygon goes round the point, by the even-odd rule.
    pub fn encloses(&self, point: DVec2) -> bool {
        self.points.windows(2).map(|ends| ray_crossings([ends[0], ends[1]], point)).sum::<usize>()
            % 2
            == 1
    }
}

impl<'m> Boundary<'m> {
    pub fn add_node(&mut self, origin: Origin, point: DVec3, tolerance: f64) -> usize {
        self.nodes.push(Node { origin, point, tolerance });
        self.nodes.len() - 1
    }

    pub fn add_segment(&mut self, segment: Segment) -> usize {
        self.segments.push(segment);
        self.segments.len() - 1
    }

    pub fn add_pcurve(&mut self, curve: Curve2d, deviation: Option<f64>) -> usize {
        self.pcurves.push(DraftPcurve { curve: Cow::Owned(curve), stored: None, deviation });
        self.pcurves.len() - 1
    }

    /// The node at which the edge starts (0) or ends (1), as it is oriented.
    pub fn node(&self, edge: &LoopEdge, end: usize) -> usize {
        self.segments[edge.segment].ends[end ^ usize::from(edge.reversed)]
    }

    pub fn uv(&self, edge: &LoopEdge, t: f64) -> DVec2 {
        self.pcurves[edge.pcurve].curve.point(t) + edge.shift
    }

    /// The (u,v) point this far along the edge, as it is oriented.
    pub fn uv_at(&self, edge: &LoopEdge, fraction: f64) -> DVec2 {
        let range = self.segments[edge.segment].range;
        self.uv(edge, range.at(if edge.reversed { 1.0 - fraction } else { fraction }))
    }

    /// The parameters of the edge's polygon, as it is oriented. A curved edge has an even number of chords.
    pub fn samples(&self, edge: &LoopEdge) -> Vec<f64> {
        let (pcurve, range) = (&self.pcurves[edge.pcurve].curve, self.segments[edge.segment].range);
        let mut samples = if pcurve.is_affine() {
            vec![range.first, range.last]
        } else {
            let breaks = pcurve.breaks(range);
            let parts = 2 * LEAST_CHORDS.div_ceil(2 * (breaks.len() - 1));
            subdivided(&breaks, parts, 0.0).chain([range.last]).collect()
        };
        if edge.reversed {
            samples.reverse();
        }
        samples
    }

    /// The loop of edges that are laid end to end, and come back to their start moved by `closing`.
    pub fn loop_of(&self, edges: Vec<LoopEdge>, closing: DVec2) -> Loop {
        let (mut points, mut area) = (Vec::with_capacity(2 * edges.len() + 1), 0.0);
        for edge in &edges {
            let first = points.len();
            points.extend(self.samples(edge).into_iter().map(|t| self.uv(edge, t)));
            // Archimedes: a parabolic arc holds a third more than the triangle in it.
            let arcs = points[first..].windows(3).step_by(2);
            area += arcs.map(|arc| (arc[1] - arc[0]).perp_dot(arc[2] - arc[0]) / 6.0).sum::<f64>();
        }
        let start = points[0];
        points.push(start + closing);
        let fan = points.windows(2).map(|chord| (chord[0] - start).perp_dot(chord[1] - start));
        area += fan.sum::<f64>() / 2.0;
        let bounds = points.iter().fold([start; 2], |[low, high], &at| [low.min(at), high.max(at)]);
        let turns =
            |axis: usize| self.space.periods[axis].map_or(0.0, |by| (closing[axis] / by).round());
        Loop { edges, winding: DVec2::new(turns(0), turns(1)), points, area, bounds }
    }

    /// The pole that a node is on, when it is reached at `uv`.
    pub fn pole_at(&self, node: usize, uv: DVec2) -> Option<Pole> {
        let Node { point, tolerance, .. } = self.nodes[node];
        let reach = (2.0 * tolerance).max(NEAR_POLE * self.size);
        let near = self
            .space
            .poles
            .iter()
            .filter(|pole| pole.point.distance(point) <= reach + pole.radius);
        let offset = |pole: &&Pole| {
            let step = uv - pole.value;
            (step - self.space.whole_periods(step))[pole.fixed].abs()
        };
        near.min_by(|a, b| offset(a).total_cmp(&offset(b))).copied()
    }

    /// Cuts a segment at `t`, and gives the two pieces.
    pub fn cut_segment(&mut self, segment: usize, t: f64, point: DVec3) -> [usize; 2] {
        let whole = self.segments[segment].clone();
        let origin = whole.edge.clone().map_or(Origin::New, |edge| Origin::Cut(edge, t));
        self.additions.cuts += usize::from(whole.edge.is_some());
        let node = self.add_node(origin, point, whole.tolerance);
        let (range, [start, end]) = (whole.range, whole.ends);
        [(range.first, t, [start, node]), (t, range.last, [node, end])].map(
            |(first, last, ends)| {
                self.add_segment(Segment {
                    range: Interval::new(first, last),
                    ends,
                    ..whole.clone()
                })
            },
        )
    }

    /// The node at parameter `t` of a pcurve that one of the edges has. That edge is cut there, in all its uses.
    pub fn node_on(&mut self, edges: &mut Vec<LoopEdge>, pcurve: usize, t: f64) -> Result<usize> {
        let holds = |edge: &&LoopEdge| {
            edge.pcurve == pcurve && self.segments[edge.segment].range.contains(t)
        };
        let edge = *edges.iter().find(holds).ok_or(Incomplete::NoSeam)?;
        let Segment { range, ends, curve, .. } = self.segments[edge.segment];
        let is_at = |end: &f64| (end - t).abs() <= SAME_PARAMETER * range.length();
        if let Some(end) = [range.first, range.last].iter().position(is_at) {
            return Ok(ends[end]);
        }
        let on_surface = || self.space.surface().point(self.uv(&edge, t));
        let point = curve.map_or_else(on_surface, |curve| self.curves[curve].point(t));
        let [before, after] = self.cut_segment(edge.segment, t, point);
        for index in 0..edges.len() {
            if edges[index].segment == edge.segment {
                edges[index] = LoopEdge { segment: before, is_intact: false, ..edges[index] };
                edges.push(LoopEdge { segment: after, ..edges[index] });
            }
        }
        Ok(self.segments[before].ends[1])
    }
}
