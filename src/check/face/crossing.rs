//! Wires that cross themselves or each other, and the crossings near a vertex that are forgiven.

use glam::DVec3;

use super::CheckedFace;
use super::polygon::{Piece, WirePolygon};
use crate::check::Code;
use crate::check::fault::Faults;
use crate::check::wire::Link;
use crate::geom::chord::{Contact, Stretch, TOUCH, circles_overlap};
use crate::geom::{CONFUSION, Interval, SlantedBoxes};
use crate::topo::{Pcurve, Result, Vertex};

/// A crossing within this multiple of a shared vertex's tolerance belongs to the vertex.
const VERTEX_REACH: f64 = 1.1;

/// Chords form a joint in (u,v) if their ends are nearer than this share of the shorter.
const JOINT_SHARE: f64 = 1e-3;

/// Chords whose unit vectors from a joint are further apart than this surely do not meet again.
const LEAST_OPENING: f64 = 0.7;

/// A loop is thin if it is narrower than this share of its length. OpenCASCADE mostly overlooks those of a polyline.
const THIN_LOOP: f64 = 0.01;

/// One of the two sides of a crossing.
#[derive(Clone, Copy)]
struct Strand<'a> {
    polygon: &'a WirePolygon<'a>,
    piece: &'a Piece,
}

impl<'a> Strand<'a> {
    fn link(self) -> &'a Link {
        &self.polygon.chain.links[self.piece.link]
    }

    fn stretch(self) -> Stretch<'a, Pcurve<'a>> {
        Stretch {
            chord: &self.piece.chord,
            curve: &self.polygon.pcurves[self.piece.link],
            touch: TOUCH,
        }
    }

    /// The vertex at the first or the last parameter of the edge.
    fn vertex(self, end: usize) -> Option<&'a Vertex> {
        let link = self.link();
        Some(&self.polygon.chain.vertices[link.ends[end ^ usize::from(link.edge.is_reversed())]?])
    }

    fn parameter(self, end: usize) -> f64 {
        let range = self.stretch().curve.range();
        [range.first, range.last][end]
    }

    fn reaches(self, end: usize) -> bool {
        [self.piece.chord.range.first, self.piece.chord.range.last][end] == self.parameter(end)
    }

    fn point(self, patch: &CheckedFace<'_>, t: f64) -> Result<DVec3> {
        Ok(match patch.model.curve(&self.link().edge)? {
            Some(curve) => curve.point(t),
            None => patch.surface.point(self.stretch().curve.point(t)),
        })
    }
}

/// Reports one crossing for each wire that has any, and says whether there is none.
pub(super) fn check(
    patch: &CheckedFace<'_>,
    polygons: &[WirePolygon<'_>],
    faults: &mut Faults,
) -> Result<bool> {
    let strands: Vec<(usize, Strand<'_>)> = (polygons.iter().enumerate())
        .flat_map(|(wire, polygon)| {
            polygon.pieces.iter().map(move |piece| (wire, Strand { polygon, piece }))
        })
        .collect();
    let chord = |number: usize| &strands[number].1.piece.chord;
    let mut boxes = SlantedBoxes::new(
        strands.len(),
        |number| chord(number).bounds(TOUCH),
        |number| chord(number).hull(TOUCH),
    );
    let mut reported = vec![false; polygons.len()];
    for (number, &(wire, a)) in strands.iter().enumerate() {
        if reported[wire] {
            continue;
        }
        for other in boxes.meeting(number, a.piece.chord.bounds(TOUCH)) {
            let (other_wire, b) = strands[other];
            let same_link = wire == other_wire && a.piece.link == b.piece.link;
            let exempt =
                if same_link { other == number + 1 } else { a.link().edge.is_same(&b.link().edge) };
            if exempt || reported[other_wire] {
                continue;
            }
            if let Some(point) = crossing(patch, [a, b], wire == other_wire)? {
                let (code, text) = match (wire == other_wire, same_link) {
                    (true, true) => (Code::SelfCrossingWire, "the wire's {0} crosses itself"),
                    (true, false) => {
                        (Code::SelfCrossingWire, "the wire crosses itself where {0} meets {1}")
                    }
                    _ => (Code::CrossingWires, "the wire's {1} meets {0} of another wire"),
                };
                let edges = [a, b].map(|strand| &*strand.link().edge);
                faults.add(code).on(&b.polygon.chain.wire).at(point).saying(text, &edges);
                reported[other_wire] = true;
            }
        }
    }
    Ok(!reported.contains(&true))
}

/// A point where two strands meet and should not.
fn crossing(
    patch: &CheckedFace<'_>,
    strands: [Strand<'_>; 2],
    same_wire: bool,
) -> Result<Option<DVec3>> {
    let [a, b] = strands;
    if same_wire && part_at_a_vertex(a, b) {
        return Ok(None);
    }
    let same_link = same_wire && a.piece.link == b.piece.link;
    if same_link && a.stretch().curve.is_polyline() {
        let [p, q] = [a, b].map(|strand| strand.piece.chord.vector());
        if p.perp_dot(q).abs() < THIN_LOOP * p.length_squared().max(q.length_squared()) {
            return Ok(None);
        }
    }
    let meet = if same_link { Stretch::crossings } else { Stretch::contacts };
    for contact in meet(a.stretch(), b.stretch()) {
        let [s, t] = contact.parameters;
        let forgiven = if same_wire {
            (a.stretch().is_at_end(s) && b.stretch().is_at_end(t))
                || (same_link && is_within_tolerance(patch, a, Interval::new(s, t))?)
                || belongs_to_a_vertex(patch, strands, contact)?
        } else {
            is_at_a_vertex_of_both_wires(patch, strands, s)?
        };
        if !forgiven {
            return a.point(patch, s).map(Some);
        }
    }
    Ok(None)
}

/// Whether a loop that an edge makes merely doubles back: it keeps to a line, within the edge's tolerance.
fn is_within_tolerance(
    patch: &CheckedFace<'_>,
    strand: Strand<'_>,
    stretch: Interval,
) -> Result<bool> {
    const STEPS: usize = 16;
    let allowed = patch.model.tolerance(&strand.link().edge)?;
    let point = |t| patch.surface.point(strand.stretch().curve.point(t));
    let offsets: Vec<DVec3> =
        stretch.steps(STEPS).map(|t| point(t) - point(stretch.first)).collect();
    let tip = offsets
        .iter()
        .fold(DVec3::ZERO, |tip, &at| if at.length() > tip.length() { at } else { tip });
    let is_thin = offsets.iter().all(|at| at.cross(tip).length() <= CONFUSION * tip.length());
    Ok(is_thin && tip.length() <= allowed)
}

/// The ends of two edges that are one vertex.
fn shared_ends<'a>(a: Strand<'a>, b: Strand<'a>) -> impl Iterator<Item = (&'a Vertex, [usize; 2])> {
    [[1, 0], [0, 1], [0, 0], [1, 1]].into_iter().filter_map(move |ends| {
        let vertex = a.vertex(ends[0])?;
        (Some(vertex) == b.vertex(ends[1])).then_some((vertex, ends))
    })
}

/// The common case, settled without evaluating a curve: both start at one vertex and head away from each other.
fn part_at_a_vertex(a: Strand<'_>, b: Strand<'_>) -> bool {
    shared_ends(a, b).filter(|&(_, [i, j])| a.reaches(i) && b.reaches(j)).any(|(_, [i, j])| {
        let (p, q) = (a.piece.chord.ends, b.piece.chord.ends);
        let (u, v) = (p[1 - i] - p[i], q[1 - j] - q[j]);
        let is_joint = p[i].distance_squared(q[j])
            < JOINT_SHARE * JOINT_SHARE * u.length_squared().min(v.length_squared());
        let opening = u.normalize_or_zero().distance(v.normalize_or_zero());
        is_joint && opening > LEAST_OPENING + a.piece.chord.spread() + b.piece.chord.spread()
    })
}

/// Whether the contact is within the tolerance of a shared vertex, or both edges run straight from one to the contact.
fn belongs_to_a_vertex(
    patch: &CheckedFace<'_>,
    [a, b]: [Strand<'_>; 2],
    contact: Contact,
) -> Result<bool> {
    let [s, t] = contact.parameters;
    let points = [a.point(patch, s)?, b.point(patch, t)?];
    let mut nearest: Option<(DVec3, [usize; 2])> = None;
    for (vertex, ends) in shared_ends(a, b) {
        let (centre, reach) =
            (patch.model.point(vertex)?, VERTEX_REACH * patch.model.tolerance(vertex)?);
        if points.iter().all(|point| point.distance(centre) <= reach) {
            return Ok(true);
        }
        let remoteness = |(centre, [i, j]): (DVec3, [usize; 2])| {
            (centre.distance(points[0]), (a.parameter(i) - s).abs(), (b.parameter(j) - t).abs())
        };
        if nearest.is_none_or(|known| remoteness((centre, ends)) < remoteness(known)) {
            nearest = Some((centre, ends));
        }
    }
    let may_graze = !contact.overlaps && a.piece.link != b.piece.link && !are_cutting_circles(a, b);
    let Some((centre, [i, j])) = nearest.filter(|_| may_graze) else { return Ok(false) };

    Ok(hugs(patch, a, Interval::new(a.parameter(i), s), [centre, points[0]])?
        && hugs(patch, b, Interval::new(b.parameter(j), t), [centre, points[1]])?)
}

/// OpenCASCADE takes two circles that cut each other to overlap there, which only a vertex's tolerance excuses.
fn are_cutting_circles(a: Strand<'_>, b: Strand<'_>) -> bool {
    let circles = a.stretch().curve.circle().zip(b.stretch().curve.circle());
    circles.is_some_and(|((p, r), (q, s))| circles_overlap(p.distance(q), [r, s]) > TOUCH)
}

/// Whether the middle of a stretch of an edge stays within twice its tolerance of a line.
fn hugs(
    patch: &CheckedFace<'_>,
    strand: Strand<'_>,
    stretch: Interval,
    [from, to]: [DVec3; 2],
) -> Result<bool> {
    let allowed = 2.0 * patch.model.tolerance(&strand.link().edge)?;
    let direction = (to - from).normalize_or_zero();
    for tenths in 2..=8 {
        let point = strand.point(patch, stretch.at(f64::from(tenths) / 10.0))?;
        if (point - from).cross(direction).length() > allowed {
            return Ok(false);
        }
    }
    Ok(true)
}

fn is_at_a_vertex_of_both_wires(
    patch: &CheckedFace<'_>,
    [a, b]: [Strand<'_>; 2],
    s: f64,
) -> Result<bool> {
    let point = patch.surface.point(a.stretch().curve.point(s));
    for (one, other) in [(a, b), (b, a)] {
        for vertex in patch.model.explore::<Vertex>(&one.link().edge)? {
            if patch.model.point(&vertex)?.distance(point) <= patch.model.tolerance(&vertex)?
                && other.polygon.chain.vertices.contains(&vertex.forward())
            {
                return Ok(true);
            }
        }
    }
    Ok(false)
}
