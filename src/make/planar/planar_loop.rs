//! A closed loop of edges as it is seen in a plane.

use std::convert::Infallible;

use glam::{DVec2, DVec3};

use crate::algo::{Nest, Region, nest};
use crate::geom::chord::{Chord, PlaneCurve, Stretch, ray_crossings};
use crate::geom::{Frame, Interval, OrientedBox, distance_to_segment, spans};
use crate::make::Result;
use crate::make::limits::tolerance_at;
use crate::make::sample::{both_ends, bounded_curve, parameters};
use crate::topo::{Edge, EdgeCurve, Model};

/// How often a chord is halved to tell on which side of its curve a point lies.
const MOST_HALVINGS: u32 = 40;

/// A loop in the XY plane of a frame, cut into chords.
pub(crate) struct PlanarLoop<'m> {
    pub(super) frame: Frame,
    /// The largest tolerance of its vertices.
    pub(super) tolerance: f64,
    /// The distance under which curves touch.
    pub(super) touch: f64,
    /// The chords in the loop's order, each with the number of its curve.
    pub(super) pieces: Vec<(usize, Chord)>,
    curves: Vec<InPlane<'m>>,
}

/// An edge's curve, projected onto the XY plane of a frame.
pub(super) struct InPlane<'m> {
    curve: EdgeCurve<'m>,
    frame: Frame,
    is_reversed: bool,
}

impl PlaneCurve for InPlane<'_> {
    fn range(&self) -> Interval {
        self.curve.range()
    }

    fn point(&self, t: f64) -> DVec2 {
        self.frame.to_local(self.curve.point(t)).truncate()
    }

    fn d1(&self, t: f64) -> (DVec2, DVec2) {
        let ((point, tangent), frame) = (self.curve.d1(t), &self.frame);
        (
            frame.to_local(point).truncate(),
            DVec2::new(tangent.dot(frame.x()), tangent.dot(frame.y())),
        )
    }
}

impl InPlane<'_> {
    /// The ends of one of its chords, as the loop runs.
    pub fn ends(&self, &Chord { ends: [first, last], .. }: &Chord) -> [DVec2; 2] {
        if self.is_reversed { [last, first] } else { [first, last] }
    }

    /// Twice the signed area between the curve and a chord, by three-point Gauss quadrature.
    fn doubled_bulge(&self, chord: &Chord) -> f64 {
        if chord.sag == 0.0 {
            return 0.0;
        }
        let offset = 0.15_f64.sqrt();
        let terms = [(0.5 - offset, 5.0), (0.5, 8.0), (0.5 + offset, 5.0)].map(|(at, weight)| {
            let (point, tangent) = self.d1(chord.range.at(at));
            weight * (point - chord.ends[0]).perp_dot(tangent)
        });
        let doubled = terms.iter().sum::<f64>() * chord.range.length() / 18.0;
        if self.is_reversed { -doubled } else { doubled }
    }

    /// How often the ray from `point` along X crosses the curve over a chord.
    fn ray_crossings(&self, chord: &Chord, point: DVec2, halvings: u32) -> usize {
        if halvings > 0 && distance_to_segment(point, chord.ends[0], chord.ends[1]) < chord.sag {
            chord
                .halves(self)
                .iter()
                .map(|half| self.ray_crossings(half, point, halvings - 1))
                .sum()
        } else {
            ray_crossings(chord.ends, point)
        }
    }
}

impl<'m> PlanarLoop<'m> {
    /// The edges must run head to tail.
    pub fn new(model: &'m Model, edges: &[Edge], frame: &Frame) -> Result<Self> {
        let (mut tolerance, mut pieces, mut curves) = (0.0_f64, Vec::new(), Vec::new());
        for (index, edge) in edges.iter().enumerate() {
            let curve = bounded_curve(model, edge)?;
            let (geometry, range, start) = (curve.stored_geometry(), curve.range(), pieces.len());
            let curve = InPlane { curve, frame: *frame, is_reversed: edge.is_reversed() };
            let mut add = |chord| pieces.push((index, chord));
            if geometry.is_straight() {
                add(Chord::straight(&curve, range));
            } else {
                Chord::along(&curve, spans(&parameters(geometry, range)), 0.0, &mut add);
            }
            if edge.is_reversed() {
                pieces[start..].reverse();
            }
            curves.push(curve);
            tolerance = tolerance.max(model.tolerance(&both_ends(model, edge)?[0])?);
        }
        let extent = pieces.iter().map(|(_, chord)| chord.ends[0].abs().max_element());
        let touch = tolerance_at(frame.origin().abs().max_element() + extent.fold(0.0, f64::max));
        Ok(Self { frame: *frame, tolerance, touch, pieces, curves })
    }

    pub(super) fn stretch(&self, piece: usize) -> Stretch<'_, InPlane<'m>> {
        let (curve, chord) = &self.pieces[piece];
        Stretch { chord, curve: &self.curves[*curve], touch: self.touch }
    }

    fn stretches(&self) -> impl DoubleEndedIterator<Item = Stretch<'_, InPlane<'m>>> {
        (0..self.pieces.len()).map(|piece| self.stretch(piece))
    }

    /// The area inside, which is positive if the loop runs counter-clockwise.
    pub fn area(&self) -> f64 {
        let origin = self.probe();
        let doubled = self.stretches().map(|Stretch { chord, curve, .. }| {
            let [start, end] = curve.ends(chord);
            (start - origin).perp_dot(end - origin) + curve.doubled_bulge(chord)
        });
        doubled.sum::<f64>() / 2.0
    }

    /// Whether `other`, which must not cross this loop, lies inside it.
    pub fn holds(&self, other: &Self) -> bool {
        self.holds_point(other.probe())
    }

    pub fn frame(&self) -> &Frame {
        &self.frame
    }

    /// The points in space at which other edges, seen in the same frame, meet this loop, and samples of them inside it.
    pub fn points_over(&self, other: &Self) -> Vec<DVec3> {
        let mut points = Vec::new();
        for theirs in other.stretches() {
            let contacts = self.stretches().flat_map(|ours| theirs.contacts(ours));
            let inside =
                theirs.chord.range.steps(2).filter(|&t| self.holds_point(theirs.curve.point(t)));
            points.extend(
                contacts
                    .map(|contact| contact.parameters[0])
                    .chain(inside)
                    .map(|t| theirs.curve.curve.point(t)),
            );
        }
        points
    }

    pub fn holds_point(&self, point: DVec2) -> bool {
        let mut crossings = 0;
        let last = self.stretches().next_back();
        let mut previous = last.map_or(point, |last| last.curve.ends(last.chord)[1]);
        for Stretch { chord, curve, .. } in self.stretches() {
            // Edges may stop short of each other within a vertex, and the ray must not slip through.
            let [start, end] = curve.ends(chord);
            crossings += ray_crossings([previous, start], point)
                + curve.ray_crossings(chord, point, MOST_HALVINGS);
            previous = end;
        }
        crossings % 2 == 1
    }

    /// A point of the loop that is no vertex, since loops may touch in those.
    fn probe(&self) -> DVec2 {
        self.pieces.first().map_or(DVec2::ZERO, |(_, chord)| chord.middle)
    }

    /// The same point, in space.
    pub fn probe_in_space(&self) -> DVec3 {
        self.frame.to_world(self.probe().extend(0.0))
    }

    /// A flat box along the loop, as if its frame were `frame`.
    pub fn hull(&self, frame: &Frame) -> OrientedBox {
        let ends = self.pieces.iter().flat_map(|(_, chord)| chord.ends);
        let sag = self.pieces.iter().map(|(_, chord)| chord.sag).fold(0.0, f64::max);
        OrientedBox::around(ends.map(|end| frame.to_world(end.extend(0.0))), frame.z(), sag)
    }

    fn region(&self) -> Region<2> {
        let point = self.probe();
        let corners = self.pieces.iter().flat_map(|(_, chord)| chord.bounds(0.0)).map(DVec2::from);
        let bounds = corners.fold([point; 2], |[low, high], at| [low.min(at), high.max(at)]);
        Region { size: self.area().abs(), bounds: bounds.map(Into::into), point: point.into() }
    }
}

/// Sorts loops that are seen in one frame and do not cross into faces with holes.
pub(crate) fn nest_loops(rings: &[PlanarLoop]) -> Vec<Nest> {
    let regions: Vec<_> = rings.iter().map(PlanarLoop::region).collect();
    let Ok(nests) = nest(
        &regions,
        |ring| rings[ring].hull(&Frame::XYZ),
        |inner, mut candidates| {
            Ok::<_, Infallible>((&mut candidates).find(|&outer| rings[outer].holds(&rings[inner])))
        },
    );
    nests
}
