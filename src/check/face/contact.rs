//! Where two nearly straight pieces of pcurve meet.

use glam::DVec2;
use smallvec::SmallVec;

use super::polygon::{Piece, TOUCH};
use crate::topo::Pcurve;

const NEWTON_STEPS: usize = 12;
const BISECTIONS: usize = 48;

/// How many steps are taken along pieces that run side by side.
const STATIONS: usize = 6;

/// A piece with the curve that it is part of.
#[derive(Clone, Copy)]
pub(super) struct Arc<'a> {
    pub piece: &'a Piece,
    pub pcurve: &'a Pcurve<'a>,
}

/// A common point of two arcs.
#[derive(Clone, Copy, Debug)]
pub(super) struct Contact {
    pub parameters: [f64; 2],
    /// Whether the curves run along each other here.
    pub overlaps: bool,
}

pub(super) type Contacts = SmallVec<[Contact; 2]>;

/// The points where the arcs cross or touch. An overlap of two curves gives those of its ends at which one ends.
pub(super) fn contacts(a: Arc<'_>, b: Arc<'_>) -> Contacts {
    if is_clear_of(a.piece, b.piece) || is_clear_of(b.piece, a.piece) {
        return Contacts::new();
    }
    let sine = a.piece.chord().normalize_or_zero().perp_dot(b.piece.chord().normalize_or_zero());
    if sine.abs() > spread(a.piece) + spread(b.piece) + 1e-8 {
        transversal(a, b).into_iter().collect()
    } else {
        alongside(a, b)
    }
}

/// How far the curve's direction may turn from the chord's, in radians.
pub(super) fn spread(piece: &Piece) -> f64 {
    4.0 * piece.bulge / piece.chord().length()
}

/// Whether `other` lies wholly to one side of `piece`, or has no length.
fn is_clear_of(piece: &Piece, other: &Piece) -> bool {
    let Some(along) = piece.chord().try_normalize() else { return true };
    let margin = piece.bulge + other.bulge + TOUCH;
    let [first, last] = other.ends.map(|end| along.perp_dot(end - piece.ends[0]));
    first.min(last) > margin || first.max(last) < -margin
}

/// Arcs that are nowhere parallel meet at most once.
fn transversal(a: Arc<'_>, b: Arc<'_>) -> Option<Contact> {
    let (mut s, mut t) = (a.piece.range.at(0.5), b.piece.range.at(0.5));
    for _ in 0..NEWTON_STEPS {
        let ((p, dp), (q, dq)) = (a.pcurve.d1(s), b.pcurve.d1(t));
        if p.distance(q) <= TOUCH {
            return Some(Contact { parameters: [s, t], overlaps: false });
        }
        let next = (
            a.piece.range.clamp(s + (q - p).perp_dot(dq) / dp.perp_dot(dq)),
            b.piece.range.clamp(t + (q - p).perp_dot(dp) / dp.perp_dot(dq)),
        );
        if next == (s, t) {
            break;
        }
        (s, t) = next;
    }
    None
}

/// A point of the first arc and its foot on the second.
#[derive(Clone, Copy)]
struct Station {
    parameters: [f64; 2],
    distance: f64,
    /// The distance across the second arc, with a sign.
    side: f64,
    /// Changes sign where the arcs are parallel.
    slant: f64,
}

impl Station {
    fn new(a: Arc<'_>, b: Arc<'_>, s: f64) -> Self {
        let (p, dp) = a.pcurve.d1(s);
        let t = foot(b, p);
        let (q, dq) = b.pcurve.d1(t);
        let side = dq.normalize_or_zero().perp_dot(p - q);
        Self { parameters: [s, t], distance: p.distance(q), side, slant: dq.perp_dot(dp) }
    }

    fn touches(&self) -> bool {
        self.distance <= TOUCH
    }

    fn is_in_line(&self) -> bool {
        self.side == 0.0 && self.slant == 0.0
    }
}

fn foot(arc: Arc<'_>, point: DVec2) -> f64 {
    let (range, chord) = (arc.piece.range, arc.piece.chord());
    let share = (point - arc.piece.ends[0]).dot(chord) / chord.length_squared();
    let mut t = range.clamp(range.at(share));
    for _ in 0..NEWTON_STEPS {
        let (on, tangent) = arc.pcurve.d1(t);
        let next = range.clamp(t + (point - on).dot(tangent) / tangent.length_squared());
        let moved = (next - t).abs() * tangent.length();
        t = next;
        if moved <= 0.01 * TOUCH {
            break;
        }
    }
    t
}

/// Follows the distance between the arcs over the stretch that they have in common.
fn alongside(a: Arc<'_>, b: Arc<'_>) -> Contacts {
    let [from, to] = b.piece.ends.map(|end| foot(a, end));
    let stations: [Station; STATIONS + 1] = std::array::from_fn(|step| {
        Station::new(a, b, from + (to - from) * (step as f64 / STATIONS as f64))
    });
    // Pieces that only meet end to end may be parts of an overlap; a real contact there shows in their neighbours.
    let is_point = (to - from).abs() <= 1e-6 * a.piece.range.length();
    let overlaps = !is_point && stations.iter().all(Station::touches);
    let contact = |station: &Station| Contact { parameters: station.parameters, overlaps };
    if std::ptr::eq(a.pcurve, b.pcurve) && (overlaps || stations.iter().all(Station::is_in_line)) {
        // A curve that doubles back crosses itself, unless it is a polyline or keeps exactly to one line.
        let is_polyline = a.pcurve.spline_degree() == Some(1);
        let astray = stations.iter().find(|station| !is_polyline && !station.is_in_line());
        return astray.map(contact).into_iter().collect();
    }
    if overlaps || is_point {
        let ends_a_curve = |station: &&Station| {
            station.touches()
                && (0..2).any(|side| is_at_end([a, b][side], station.parameters[side]))
        };
        return [&stations[0], &stations[STATIONS]]
            .into_iter()
            .filter(ends_a_curve)
            .map(contact)
            .collect();
    }
    let mut found: Contacts =
        stations.iter().filter(|station| station.touches()).map(contact).collect();
    for pair in stations.windows(2).filter(|pair| !pair[0].touches() && !pair[1].touches()) {
        let root = |low, high| bisect(a, b, low, high, |station| station.side);
        let turn = bisect(a, b, pair[0], pair[1], |station| station.slant);
        let candidates = match turn {
            Some(turn) if turn.touches() => [Some(turn), None],
            Some(turn) => [root(pair[0], turn), root(turn, pair[1])],
            None => [root(pair[0], pair[1]), None],
        };
        found.extend(candidates.iter().flatten().filter(|station| station.touches()).map(contact));
    }
    found
}

/// Where `value` is zero, if it changes sign between two stations.
fn bisect(
    a: Arc<'_>,
    b: Arc<'_>,
    mut low: Station,
    mut high: Station,
    value: impl Fn(&Station) -> f64,
) -> Option<Station> {
    if (value(&low) < 0.0) == (value(&high) < 0.0) {
        return None;
    }
    for _ in 0..BISECTIONS {
        let middle = Station::new(a, b, low.parameters[0].midpoint(high.parameters[0]));
        if (value(&middle) < 0.0) == (value(&low) < 0.0) { low = middle } else { high = middle }
    }
    Some(low)
}

/// Whether a parameter is at an end of the whole pcurve.
pub(super) fn is_at_end(arc: Arc<'_>, t: f64) -> bool {
    let (range, speed) =
        (arc.pcurve.range(), arc.piece.chord().length() / arc.piece.range.length());
    (t - range.first).min(range.last - t) * speed <= 2.0 * TOUCH
}
