//! Finding the piece of a curve that an edge or a trimmed curve means, and joining pieces.

use std::collections::VecDeque;

use glam::DVec3;

use crate::geom::net::{unweighted, weighted};
use crate::geom::{BSplineCurve, CONFUSION, Curve, Error, Interval, Knots, PARAMETER_CONFUSION};

/// The gap between a curve's ends, as a share of its size, up to which it counts as closed.
pub(super) const CLOSURE: f64 = 1e-3;

/// From an origin this far away, a line's or a plane's parameters round by a noticeable share of the least tolerance. It
/// is given one nearby.
pub(super) const FAR_ORIGIN: f64 = 1e6;

/// A piece of a curve, and whether it is run through backward.
pub(super) struct Piece {
    pub curve: Curve,
    pub range: Interval,
    pub is_reversed: bool,
}

impl Piece {
    /// The piece as a curve of its own and, if that reverses the parameter, the sum of an old and a new one.
    pub fn into_curve(self) -> Result<(Curve, Option<f64>), Error> {
        let trimmed = Curve::trimmed(self.curve, self.range)?;
        if !self.is_reversed {
            return Ok((trimmed, None));
        }
        trimmed.reversed().map(|(curve, pivot)| (curve, Some(pivot)))
    }
}

/// The piece from one point to another; `None` if it has no length.
pub(super) fn between_points(
    mut curve: Curve,
    points: [DVec3; 2],
    is_forward: bool,
) -> Result<Option<Piece>, Error> {
    if let Curve::Line(line) = &curve
        && line.origin().distance(points[0]) > FAR_ORIGIN
    {
        curve = Curve::line(curve.closest(points[0], curve.domain()).point, line.direction())?;
    }
    let domain = curve.domain();
    let has_ends = domain.is_bounded() && curve.period().is_none();
    let parameter = |point: DVec3, likely: f64| {
        let from_end = if has_ends { curve.point(likely).distance(point) } else { f64::INFINITY };
        if from_end <= CONFUSION {
            return likely;
        }
        let closest = curve.closest(point, domain);
        // Where a curve's ends meet or overlap, the nearest point may be at the wrong one.
        let is_at_end =
            closure_gap(&curve).is_some_and(|gap| from_end <= 2.0 * closest.distance + gap);
        if has_ends && is_at_end { likely } else { closest.parameter }
    };
    let likely = if is_forward { [domain.first, domain.last] } else { [domain.last, domain.first] };
    let mut ends = [0, 1].map(|end| parameter(points[end], likely[end]));
    if points[0].distance(points[1]) <= CONFUSION && curve.period().is_some() {
        ends[1] = ends[0];
    }
    between(curve, ends, is_forward)
}

/// The piece from one parameter to another; `None` if it has no length. On a closed curve the sense tells which of the
/// two ways is meant, and equal parameters mean all of it. On an open one the parameters overrule the sense.
pub(super) fn between(
    curve: Curve,
    ends: [f64; 2],
    is_forward: bool,
) -> Result<Option<Piece>, Error> {
    let (domain, is_reversed) = (curve.domain(), !is_forward);
    let [first, last] = if is_forward { ends } else { [ends[1], ends[0]] };
    let slack = PARAMETER_CONFUSION * domain.length().min(1.0);
    if let Some(period) = curve.period() {
        let first = if domain.last - first <= slack { first - period } else { first };
        let length = (last - first).rem_euclid(period);
        let range = Interval::new(first, first + if length <= slack { period } else { length });
        return Ok(Some(Piece { curve, range, is_reversed }));
    }
    let [first, last] = [first, last].map(|t| domain.clamp(t));
    let piece = |curve, first, last, is_reversed| {
        Ok(Some(Piece { curve, range: Interval::new(first, last), is_reversed }))
    };
    if last - first > slack {
        piece(curve, first, last, is_reversed)
    } else if closure_gap(&curve).is_some() {
        match (domain.last - first <= slack, last - domain.first <= slack) {
            (true, true) => piece(curve, domain.first, domain.last, is_reversed),
            (true, false) if first > last => piece(curve, domain.first, last, is_reversed),
            (false, true) if first > last => piece(curve, first, domain.last, is_reversed),
            (true, false) | (false, true) => piece(curve, domain.first, domain.last, is_reversed),
            (false, false) => {
                let halves = [(first, domain.last), (domain.first, last)];
                let [end, start] = halves.map(|range| Curve::trimmed(curve.clone(), range));
                let joined = joined(&[end?, start?])?;
                let Interval { first, last } = joined.domain();
                piece(joined, first, last, is_reversed)
            }
        }
    } else if first - last > slack {
        piece(curve, last, first, !is_reversed)
    } else {
        Ok(None)
    }
}

/// The distance between the ends of a bounded curve, if they meet.
fn closure_gap(curve: &Curve) -> Option<f64> {
    let domain = Some(curve.domain()).filter(|domain| domain.is_bounded())?;
    let from_start = |t: f64| curve.point(t).distance(curve.point(domain.first));
    let size = domain.steps(4).map(from_start).fold(0.0, f64::max);
    Some(from_start(domain.last)).filter(|&gap| gap < CLOSURE * size)
}

/// Chains pieces with these ends by their nearest neighbours, most of them running as they do. Gives each one's index
/// and whether it is reversed, and the widest gap.
pub(super) fn head_to_tail(ends: &[[DVec3; 2]]) -> (Vec<Use>, f64) {
    let (mut chain, mut widest) = (VecDeque::from([(0, false)]), 0.0_f64);
    let (mut free, mut tips) = (Vec::from_iter(1..ends.len()), ends[0]);
    loop {
        let joints = (0..free.len())
            .flat_map(|at| [(1, 0), (1, 1), (0, 1), (0, 0)].map(|joint| (at, joint)));
        let gaps =
            joints.map(|(at, (tip, end))| (tips[tip].distance(ends[free[at]][end]), at, tip, end));
        let Some((gap, at, tip, end)) = gaps.min_by(|a, b| a.0.total_cmp(&b.0)) else { break };
        let piece = free.remove(at);
        (tips[tip], widest) = (ends[piece][1 - end], widest.max(gap));
        let used = (piece, tip == end);
        if tip == 1 { chain.push_back(used) } else { chain.push_front(used) }
    }
    let mut chain = Vec::from(chain);
    if 2 * chain.iter().filter(|used| used.1).count() > chain.len() {
        reverse(&mut chain);
    }
    (chain, widest)
}

/// An index into a table of pieces, edges or faces, and whether that element is used reversed.
pub(super) type Use = (usize, bool);

pub(super) fn reverse(chain: &mut [Use]) {
    chain.reverse();
    chain.iter_mut().for_each(|(_, is_reversed)| *is_reversed ^= true);
}

/// One B-spline through bounded curves that run head to tail. Each starts where the one before it ends.
pub(super) fn joined(pieces: &[Curve]) -> Result<Curve, Error> {
    let splines = pieces.iter().map(|piece| Ok(piece.to_bspline(piece.domain(), CONFUSION)?.0));
    let splines = splines.collect::<Result<Vec<_>, Error>>()?;
    let degree = splines.iter().map(|spline| spline.knots().degree()).max().unwrap_or(1);
    let bezier = Curve::bezier(vec![DVec3::ZERO; degree + 1], None)?;
    let (of_degree, _): (BSplineCurve<_>, _) = bezier.to_bspline(bezier.domain(), CONFUSION)?;
    let (mut knots, mut poles) = (vec![(0.0, degree + 1)], Vec::<(DVec3, f64)>::new());
    for spline in &splines {
        let [raised, _] = spline.compatible_with(&of_degree)?;
        let (start, length) = (knots[knots.len() - 1].0, spline.knots().domain().length());
        let inner = raised.knots().iter().skip(1);
        knots.extend(
            inner.map(|(knot, multiplicity)| (start + knot * length, multiplicity.min(degree))),
        );
        let mut added = weighted(raised.poles(), raised.weights());
        // The pole that two pieces share is kept once, and the second's weights are scaled to agree there.
        let shared = poles.last().and_then(|&(_, last)| Some(last / added.next()?.1));
        poles.extend(added.map(|(pole, weight)| (pole, weight * shared.unwrap_or(1.0))));
    }
    knots.last_mut().into_iter().for_each(|last| last.1 = degree + 1);
    let (poles, weights) = unweighted(poles);
    Curve::bspline(Knots::new(degree, &knots)?, poles, weights)
}
