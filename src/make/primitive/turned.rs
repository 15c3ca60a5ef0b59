//! The topology that all round primitives share: a side, a top and a bottom, and over part of a turn a start and an
//! end.

use std::f64::consts::TAU;

use glam::{DVec2, DVec3, dvec2};
use smallvec::SmallVec;

use crate::geom::{Curve, Curve2d, Frame, Frame2d, Interval, Surface};
use crate::make::Result;
use crate::make::parts::Parts;
use crate::topo::{Continuity, Edge, Face, Id, Model, Solid, Vertex};

const BOTTOM: usize = 0;
const TOP: usize = 1;
const START: usize = 0;
const END: usize = 1;

/// The curve that turns, in the half-plane of (radius, height).
pub(super) struct Meridian {
    pub outline: MeridianCurve,
    /// The bottom and the top.
    pub ends: [DVec2; 2],
    /// The side's range in v.
    pub v: Interval,
}

pub(super) enum MeridianCurve {
    Line {
        direction: DVec2,
    },
    /// The circle's parameter is `shift` more than v.
    Circle {
        centre: f64,
        radius: f64,
        shift: f64,
    },
}

/// A right-handed frame and the angle turned about its Z axis.
pub(super) struct Turned {
    pub frame: Frame,
    pub tolerance: f64,
    angle: f64,
    /// The directions of the start and the end in the frame's XY plane.
    spokes: [DVec2; 2],
}

impl Turned {
    #[inline]
    pub fn new(frame: &Frame, angle: f64, tolerance: f64) -> Result<Self> {
        let end = if angle == TAU { DVec2::X } else { dvec2(libm::cos(angle), libm::sin(angle)) };
        let [x, y, z] = frame.axes();
        // What turns clockwise from its start turns counter-clockwise from its end.
        let x = if frame.is_right_handed() { x } else { x * end.x + y * end.y };
        let frame = Frame::from_axes(frame.origin(), x, z.cross(x) + DVec3::ZERO, z)?;
        Ok(Self { frame, tolerance, angle, spokes: [DVec2::X, end] })
    }

    pub fn solid(&self, model: &mut Model, surface: Surface, meridian: &Meridian) -> Result<Solid> {
        let mut parts = Parts::new(model, self.tolerance);
        let side = LateralFace::new(&mut parts, self, meridian)?;
        let mut faces = SmallVec::<[Face; 5]>::new();
        faces.push(side.face(&mut parts, surface)?);
        if self.is_full() {
            for level in [TOP, BOTTOM].into_iter().filter(|&level| side.has_disc(level)) {
                faces.push(side.disc(&mut parts, level, None)?);
            }
        } else {
            faces.extend(side.sector_faces(&mut parts)?);
        }
        parts.solid(faces)
    }

    fn is_full(&self) -> bool {
        self.angle == TAU
    }

    fn spoke(&self, end: usize) -> DVec3 {
        self.frame.x() * self.spokes[end].x + self.frame.y() * self.spokes[end].y
    }

    fn point(&self, end: usize, at: DVec2) -> DVec3 {
        self.frame.to_world((self.spokes[end] * at.x).extend(at.y))
    }

    #[inline]
    fn level_frame(&self, height: f64) -> Result<Frame> {
        Ok(self.frame.moved_to(self.frame.origin() + self.frame.z() * height)?)
    }

    /// The frame of the start's or end's half-plane, moved `out` from the axis.
    fn meridian_frame(&self, end: usize, out: f64) -> Result<Frame> {
        let (x, y) = (self.spoke(end), self.frame.z());
        Ok(Frame::from_axes(self.point(end, dvec2(out, 0.0)), x, y, x.cross(y) + DVec3::ZERO)?)
    }
}

impl Meridian {
    fn is_closed(&self) -> bool {
        self.ends[BOTTOM] == self.ends[TOP]
    }

    fn shift(&self) -> f64 {
        if let MeridianCurve::Circle { shift, .. } = self.outline { shift } else { 0.0 }
    }

    fn edge(
        &self,
        parts: &mut Parts,
        turned: &Turned,
        end: usize,
        ends: [&Vertex; 2],
    ) -> Result<Edge> {
        let curve = match self.outline {
            MeridianCurve::Line { direction } => Curve::line(
                turned.point(end, self.ends[BOTTOM]),
                turned.spoke(end) * direction.x + turned.frame.z() * direction.y,
            ),
            MeridianCurve::Circle { centre, radius, .. } => {
                Curve::circle(turned.meridian_frame(end, centre)?, radius)
            }
        };
        let range = (self.v.first + self.shift(), self.v.last + self.shift());
        parts.edge(Some(curve?), range, held(ends, self.is_closed()))
    }

    fn in_half_plane(&self) -> Result<Curve2d> {
        Ok(match self.outline {
            MeridianCurve::Line { direction } => Curve2d::line(self.ends[BOTTOM], direction)?,
            MeridianCurve::Circle { centre, radius, .. } => {
                Curve2d::circle(Frame2d::new(dvec2(centre, 0.0), DVec2::X)?, radius)?
            }
        })
    }
}

/// An edge's first and last vertex in the order that OpenCASCADE stores them.
fn held([first, last]: [&Vertex; 2], first_leads: bool) -> [Vertex; 2] {
    if first_leads { [first.clone(), last.reversed()] } else { [last.reversed(), first.clone()] }
}

/// The vertices and edges of the curved face.
struct LateralFace<'a> {
    turned: &'a Turned,
    meridian: &'a Meridian,
    /// At the bottom and top, those of the start and end.
    corners: [[Vertex; 2]; 2],
    rims: [Edge; 2],
    meridians: [Edge; 2],
}

/// Two things, of which the second is the first again if they are `one`.
#[inline]
fn pair<T: Clone>(one: bool, mut make: impl FnMut(usize) -> Result<T>) -> Result<[T; 2]> {
    let first = make(0)?;
    let second = if one { first.clone() } else { make(1)? };
    Ok([first, second])
}

impl<'a> LateralFace<'a> {
    fn new(parts: &mut Parts, turned: &'a Turned, meridian: &'a Meridian) -> Result<Self> {
        let corners = pair(meridian.is_closed(), |level| {
            let at = meridian.ends[level];
            pair(turned.is_full() || at.x == 0.0, |end| parts.vertex(turned.point(end, at)))
        })?;
        let rims = pair(meridian.is_closed(), |level| {
            let at = meridian.ends[level];
            let circle = Curve::circle(turned.level_frame(at.y)?, at.x)?;
            let ends = held(corners[level].each_ref(), turned.is_full());
            parts.edge((at.x > 0.0).then_some(circle), (0.0, turned.angle), ends)
        })?;
        let meridians = pair(turned.is_full(), |end| {
            meridian.edge(parts, turned, end, [&corners[BOTTOM][end], &corners[TOP][end]])
        })?;
        Ok(Self { turned, meridian, corners, rims, meridians })
    }

    fn has_disc(&self, level: usize) -> bool {
        !self.meridian.is_closed() && self.meridian.ends[level].x > 0.0
    }

    fn face(&self, parts: &mut Parts, surface: Surface) -> Result<Face> {
        let surface = parts.builder.insert(surface);
        let Self { rims: [bottom, top], meridians: [start, end], meridian, .. } = self;
        let across = |v| Curve2d::line(dvec2(0.0, v), DVec2::X);
        let up = |u| Curve2d::line(dvec2(u, 0.0 - meridian.shift()), DVec2::Y);
        for (edges, pcurves) in [
            ([bottom, top], [across(meridian.v.first)?, across(meridian.v.last)?]),
            ([end, start], [up(self.turned.angle)?, up(0.0)?]),
        ] {
            parts.opposite_sides(edges, surface, pcurves, Continuity::CN)?;
        }
        let wire =
            parts.closed_wire([top.reversed(), end.clone(), bottom.clone(), start.reversed()])?;
        parts.face(surface, [wire])
    }

    /// The flat top or bottom, which over part of a turn lies between two spokes.
    fn disc(&self, parts: &mut Parts, level: usize, spokes: Option<&[Edge; 2]>) -> Result<Face> {
        let (at, rim) = (self.meridian.ends[level], &self.rims[level]);
        let plane = parts.builder.insert(Surface::plane(self.turned.level_frame(at.y)?));
        parts.pcurve(rim, plane, Curve2d::circle(Frame2d::XY, at.x)?)?;
        for (spoke, direction) in spokes.into_iter().flatten().zip(self.turned.spokes) {
            parts.pline(spoke, plane, DVec2::ZERO, direction)?;
        }
        let (rim, out, back) =
            if level == TOP { (rim.clone(), START, END) } else { (rim.reversed(), END, START) };
        let spokes = spokes.map(|spokes| [spokes[out].clone(), spokes[back].reversed()]);
        let wire = parts.closed_wire([rim].into_iter().chain(spokes.into_iter().flatten()))?;
        parts.face_towards(plane, wire, level == BOTTOM)
    }

    /// The top, bottom, start and end of part of a turn.
    fn sector_faces(&self, parts: &mut Parts) -> Result<Vec<Face>> {
        let (mut faces, mut spokes) = (Vec::new(), [None, None]);
        let mut hubs = [BOTTOM, TOP].map(|level| self.corners[level][START].clone());
        for level in [TOP, BOTTOM].into_iter().filter(|&level| self.has_disc(level)) {
            let at = self.meridian.ends[level];
            let centre = self.turned.point(START, at.with_x(0.0));
            hubs[level] = parts.vertex(centre)?;
            let edges = pair(false, |end| {
                let hub_leads = (level, end) != (BOTTOM, START);
                let ends = held([&hubs[level], &self.corners[level][end]], hub_leads);
                parts.edge(Some(Curve::line(centre, self.turned.spoke(end))?), (0.0, at.x), ends)
            })?;
            faces.push(self.disc(parts, level, Some(&edges))?);
            spokes[level] = Some(edges);
        }
        let axis = (!self.meridian.is_closed()).then(|| {
            let line = Curve::line(self.turned.frame.origin(), self.turned.frame.z())?;
            let [bottom, top] = self.meridian.ends;
            parts.edge(Some(line), (bottom.y, top.y), held(hubs.each_ref(), false))
        });
        let axis = axis.transpose()?;
        let outline = parts.builder.insert(self.meridian.in_half_plane()?);
        for end in [START, END] {
            let spokes = spokes.each_ref().map(|edges| edges.as_ref().map(|edges| &edges[end]));
            faces.push(self.half_plane(parts, end, outline, spokes, axis.as_ref())?);
        }
        Ok(faces)
    }

    fn half_plane(
        &self,
        parts: &mut Parts,
        end: usize,
        outline: Id<Curve2d>,
        spokes: [Option<&Edge>; 2],
        axis: Option<&Edge>,
    ) -> Result<Face> {
        let plane = parts.builder.insert(Surface::plane(self.turned.meridian_frame(end, 0.0)?));
        let meridian = &self.meridians[end];
        parts.builder.set_pcurve(meridian, plane, outline, parts.tolerance)?;
        for (spoke, at) in spokes.into_iter().zip(self.meridian.ends) {
            spoke.map(|spoke| parts.pline(spoke, plane, at.with_x(0.0), DVec2::X)).transpose()?;
        }
        axis.map(|axis| parts.pline(axis, plane, DVec2::ZERO, DVec2::Y)).transpose()?;
        let [bottom, top] = spokes;
        let edges = if end == START {
            [
                bottom.cloned(),
                axis.map(Edge::reversed),
                top.map(Edge::reversed),
                Some(meridian.clone()),
            ]
        } else {
            [top.cloned(), axis.cloned(), bottom.map(Edge::reversed), Some(meridian.reversed())]
        };
        let wire = parts.closed_wire(edges.into_iter().flatten())?;
        parts.face_towards(plane, wire, end == END)
    }
}
