//! A closed loop of edges as it is seen in a plane.

use std::convert::Infallible;

use glam::DVec2;

use crate::algo::{Nest, Region, nest};
use crate::geom::{Corners, Frame, Interval, distance_to_segment};
use crate::make::Result;
use crate::make::sample::{both_ends, bounded_curve, parameters};
use crate::topo::{Edge, EdgeCurve, Model};

/// A loop in the XY plane of a frame, cut into pieces that are nearly straight and can be halved at need.
pub(crate) struct PlanarLoop<'m> {
    pub(super) frame: Frame,
    /// The largest tolerance of its vertices.
    pub(super) tolerance: f64,
    pub(super) pieces: Vec<Piece>,
    curves: Vec<EdgeCurve<'m>>,
}

/// Part of one edge, running as the loop does.
#[derive(Clone, Copy)]
pub(super) struct Piece {
    curve: usize,
    span: Interval,
    pub ends: [DVec2; 2],
    /// How far the curve may be from the chord.
    pub sag: f64,
    /// How often it has been halved.
    depth: u8,
}

impl Piece {
    pub fn bounds(&self, margin: f64) -> Corners<2> {
        let ([a, b], margin) = (self.ends, self.sag + margin);
        [(a.min(b) - margin).into(), (a.max(b) + margin).into()]
    }

    pub fn chord_distance(&self, point: DVec2) -> f64 {
        distance_to_segment(point, self.ends[0], self.ends[1])
    }

    /// Whether halving can still bring the chord nearer to the curve than `precision`.
    pub fn is_coarser_than(&self, precision: f64) -> bool {
        self.sag > precision && self.depth < 40
    }
}

impl<'m> PlanarLoop<'m> {
    /// The edges must run head to tail.
    pub fn new(model: &'m Model, edges: &[Edge], frame: &Frame) -> Result<Self> {
        let mut outline =
            Self { frame: *frame, tolerance: 0.0, pieces: Vec::new(), curves: Vec::new() };
        for (index, edge) in edges.iter().enumerate() {
            let curve = bounded_curve(model, edge)?;
            let mut cuts = parameters(curve.stored_geometry(), curve.range());
            if edge.is_reversed() {
                cuts.reverse();
            }
            outline.curves.push(curve);
            outline.tolerance =
                outline.tolerance.max(model.tolerance(&both_ends(model, edge)?[0])?);
            for span in cuts.windows(2) {
                let ends = [span[0], span[1]].map(|t| outline.point(index, t));
                outline.pieces.push(outline.piece(index, Interval::new(span[0], span[1]), ends, 0));
            }
        }
        Ok(outline)
    }

    fn point(&self, curve: usize, t: f64) -> DVec2 {
        self.frame.to_local(self.curves[curve].point(t)).truncate()
    }

    fn piece(&self, curve: usize, span: Interval, ends: [DVec2; 2], depth: u8) -> Piece {
        let mut piece = Piece { curve, span, ends, sag: 0.0, depth };
        if !self.curves[curve].stored_geometry().is_straight() {
            let sags =
                [0.25, 0.5, 0.75].map(|at| piece.chord_distance(self.point(curve, span.at(at))));
            piece.sag = 1.25 * sags.into_iter().fold(0.0, f64::max);
        }
        piece
    }

    pub(super) fn halves(&self, &Piece { curve, span, ends, depth, .. }: &Piece) -> [Piece; 2] {
        let t = span.at(0.5);
        let middle = self.point(curve, t);
        [
            self.piece(curve, Interval::new(span.first, t), [ends[0], middle], depth + 1),
            self.piece(curve, Interval::new(t, span.last), [middle, ends[1]], depth + 1),
        ]
    }

    /// The area inside, which is positive if the loop runs counter-clockwise.
    pub fn area(&self) -> f64 {
        let origin = self.pieces.first().map_or(DVec2::ZERO, |piece| piece.ends[0]);
        let doubled = self.pieces.iter().map(|piece| {
            let [start, end] = piece.ends;
            (start - origin).perp_dot(end - origin) + self.doubled_bulge(piece)
        });
        doubled.sum::<f64>() / 2.0
    }

    /// Twice the area between a piece and its chord, by three-point Gauss quadrature.
    fn doubled_bulge(&self, piece: &Piece) -> f64 {
        if piece.sag == 0.0 {
            return 0.0;
        }
        let offset = 0.15_f64.sqrt();
        let terms = [(0.5 - offset, 5.0), (0.5, 8.0), (0.5 + offset, 5.0)].map(|(at, weight)| {
            let (point, tangent) = self.curves[piece.curve].d1(piece.span.at(at));
            let tangent = DVec2::new(tangent.dot(self.frame.x()), tangent.dot(self.frame.y()));
            weight * (self.frame.to_local(point).truncate() - piece.ends[0]).perp_dot(tangent)
        });
        terms.iter().sum::<f64>() * piece.span.length() / 18.0
    }

    /// Whether `other`, which must not cross this loop, lies inside it.
    pub fn holds(&self, other: &Self) -> bool {
        let (point, mut crossings) = (other.probe(), 0);
        let mut previous = self.pieces.last().map_or(point, |piece| piece.ends[1]);
        for piece in &self.pieces {
            // Edges may stop short of each other within a vertex, and the ray must not slip through.
            crossings +=
                ray_crossings([previous, piece.ends[0]], point) + self.crossings(piece, point);
            previous = piece.ends[1];
        }
        crossings % 2 == 1
    }

    fn crossings(&self, piece: &Piece, point: DVec2) -> usize {
        if piece.is_coarser_than(0.0) && piece.chord_distance(point) <= piece.sag {
            self.halves(piece).iter().map(|half| self.crossings(half, point)).sum()
        } else {
            ray_crossings(piece.ends, point)
        }
    }

    /// A point of the loop that is no vertex, since loops may touch in those.
    fn probe(&self) -> DVec2 {
        self.pieces.first().map_or(DVec2::ZERO, |piece| self.point(piece.curve, piece.span.at(0.5)))
    }

    fn region(&self) -> Region<2> {
        let point = self.probe();
        let corners = self.pieces.iter().flat_map(|piece| piece.bounds(0.0)).map(DVec2::from);
        let bounds = corners.fold([point; 2], |[low, high], at| [low.min(at), high.max(at)]);
        Region { size: self.area().abs(), bounds: bounds.map(Into::into), point: point.into() }
    }
}

/// How often the ray from `point` along X crosses a segment.
fn ray_crossings([a, b]: [DVec2; 2], point: DVec2) -> usize {
    let straddles = (a.y > point.y) != (b.y > point.y);
    usize::from(straddles && ((b - a).perp_dot(point - a) > 0.0) == (b.y > a.y))
}

/// Sorts loops that are seen in one frame and do not cross into faces with holes.
pub(crate) fn nest_loops(outlines: &[PlanarLoop]) -> Vec<Nest> {
    let regions: Vec<_> = outlines.iter().map(PlanarLoop::region).collect();
    let holds =
        |outer: usize, inner: usize| Ok::<_, Infallible>(outlines[outer].holds(&outlines[inner]));
    let Ok(nests) = nest(&regions, holds);
    nests
}
