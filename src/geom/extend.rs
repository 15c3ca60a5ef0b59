//! Continuing curves and surfaces beyond their ends, with the parameters that they have.
//!
//! A spline's last polynomial piece goes on for as long as it stays near its tangent, since that restores what a trim
//! took away. A straight piece with the same derivative makes up the rest.

use glam::{DVec3, DVec4};

use super::error::non_negative;
use super::{BSplineCurve, BSplineSurface, CONFUSION, Curve, Error, Interval, Knots, Surface};

type Row = BSplineCurve<DVec3>;

/// How far a continued polynomial may leave its tangent, as a share of the way along it.
const MAX_BEND: f64 = 0.4;

/// How many times its own domain a spline is extended by, at most.
const MAX_GROWTH: f64 = 8.0;

/// How often the polynomial part of an extension is halved before it is given up.
const MAX_HALVINGS: usize = 8;

impl Curve {
    /// The same curve without its trims and, if it is a spline that is not closed, continued smoothly by about `length`
    /// at each end.
    pub(crate) fn extended(&self, length: f64) -> Result<Self, Error> {
        match (self.untrimmed(), self.spline()) {
            (_, Some(spline)) => Ok(lengthen(vec![spline.clone()], length)?.remove(0).into()),
            (Self::Offset(offset), _) => Self::offset(
                offset.basis().extended(length)?,
                offset.distance(),
                offset.direction(),
            ),
            (whole, _) => Ok(whole.clone()),
        }
    }
}

impl Surface {
    /// The same surface without its trims, and continued smoothly by about `length` beyond each side that is neither
    /// closed nor a pole. Every (u, v) keeps its point, so pcurves stay right. A spline grows by at most eight times
    /// its domain, by no more than half the gap between its ends if it bends round towards itself, and not at all at a
    /// side where its derivative vanishes. A rational one of degree 1 stops early where its weights fall fast.
    ///
    /// To extend a spline as the cylinder or other elementary surface that it really is, try
    /// [`to_elementary`](Self::to_elementary) first.
    ///
    /// # Errors
    /// If the length is negative or not finite, or the numbers overflow.
    #[doc(alias = "GeomLib::ExtendSurfByLength", alias = "BRepLib::ExtendFace")]
    pub fn extended(&self, length: f64) -> Result<Self, Error> {
        non_negative("length", length)?;
        match (self.untrimmed(), self.spline()) {
            (_, Some(spline)) => by_rows(spline, |rows, _| lengthen(rows, length)),
            (Self::Extrusion(swept), _) => {
                Self::extrusion(swept.curve().extended(length)?, swept.direction())
            }
            (Self::Revolution(swept), _) => {
                let (curve, domain) = (swept.curve().extended(length)?, swept.curve().domain());
                let is_pole = |t: f64| {
                    let away = swept.curve().point(t) - swept.origin();
                    away.cross(swept.axis()).length() <= CONFUSION
                };
                let end = |old: f64, new: f64| if is_pole(old) { old } else { new };
                let whole = curve.domain();
                let range =
                    Interval::new(end(domain.first, whole.first), end(domain.last, whole.last));
                let curve = if range == whole || curve.spline().is_none() {
                    curve
                } else {
                    Curve::trimmed(curve, range)?
                };
                Self::revolution(curve, swept.origin(), swept.axis())
            }
            (Self::Offset(offset), _) => {
                Self::offset(offset.basis().extended(length)?, offset.distance())
            }
            (whole, _) => Ok(whole.clone()),
        }
    }

    /// The part of a spline over the ranges, in each direction that is not periodic. Other surfaces stay whole.
    pub(crate) fn segment(&self, ranges: [Interval; 2]) -> Result<Self, Error> {
        let Some(spline) = self.spline() else { return Ok(self.clone()) };
        by_rows(spline, |rows, along| {
            let knots = rows[0].knots();
            if knots.is_periodic() {
                return Ok(rows);
            }
            let range = ranges[along].within(knots.domain());
            rows.iter().map(|row| row.piece(range)).collect()
        })
    }
}

/// Changes the rows of poles as curves in u, and then as curves in v. The rows must go on sharing their knots.
fn by_rows(
    spline: &BSplineSurface,
    change: impl Fn(Vec<Row>, usize) -> Result<Vec<Row>, Error>,
) -> Result<Surface, Error> {
    let mut knots = [spline.u_knots().clone(), spline.v_knots().clone()];
    let (mut poles, mut weights) = (spline.poles().to_vec(), spline.weights().map(Vec::from));
    // Each pass reads across the net and writes along it, so two passes restore its order.
    for along in 0..2 {
        let count = knots[1 - along].pole_count();
        let row = |index: usize| {
            let weights =
                weights.as_ref().map(|all| all[index..].iter().step_by(count).copied().collect());
            Row::new(
                knots[along].clone(),
                poles[index..].iter().step_by(count).copied().collect(),
                weights,
            )
        };
        let rows = change((0..count).map(row).collect::<Result<_, _>>()?, along)?;
        knots[along] = rows[0].knots().clone();
        poles = rows.iter().flat_map(Row::poles).copied().collect();
        weights =
            weights.map(|_| rows.iter().filter_map(Row::weights).flatten().copied().collect());
    }
    let [u_knots, v_knots] = knots;
    Surface::bspline(u_knots, v_knots, poles, weights)
}

/// Extends curves that share their knots at both ends.
fn lengthen(rows: Vec<Row>, length: f64) -> Result<Vec<Row>, Error> {
    let domain = rows[0].knots().domain();
    let ends = |t: f64| rows.iter().map(move |row| row.derivatives::<2>(t));
    let pairs = ends(domain.first).zip(ends(domain.last));
    let gap = pairs.map(|(start, end)| start[0].distance(end[0])).fold(0.0, f64::max);
    if rows[0].knots().is_periodic() || gap <= CONFUSION {
        return Ok(rows);
    }
    // The ends of what is nearly closed must not pass each other.
    let polygon = |row: &Row| row.poles().windows(2).map(|side| side[0].distance(side[1])).sum();
    let is_nearly_closed = 2.0 * gap < rows.iter().map(polygon).fold(0.0, f64::max);
    let length = if is_nearly_closed { length.min(gap / 2.0) } else { length };
    let steps = [(domain.first, -1.0), (domain.last, 1.0)].map(|(t, sign)| {
        let corner = rows[0].derivatives::<1>(t)[0];
        let is_pole = rows.len() > 1 && ends(t).all(|end| end[0].distance(corner) <= CONFUSION);
        let speed = ends(t).map(|end| end[1].length()).sum::<f64>() / rows.len() as f64;
        if is_pole || speed * domain.length() <= CONFUSION {
            0.0
        } else {
            sign * (length / speed).min(MAX_GROWTH * domain.length())
        }
    });
    let mut rows = rows.iter().map(|row| row.piece(domain)).collect::<Result<Vec<_>, _>>()?;
    for step in steps.into_iter().filter(|step| step.abs() > domain.length() * f64::EPSILON) {
        let mut tries =
            std::iter::successors(Some(step), |step| Some(step / 2.0)).take(MAX_HALVINGS);
        let continued = tries.find_map(|part| Some((polynomial(&rows, part)?, step - part)));
        let rest;
        (rows, rest) = continued.unwrap_or((rows, step));
        if rest != 0.0 {
            let beyond;
            (rows, beyond) = straight(&rows, rest)?;
            if beyond != 0.0 {
                rows = straight(&rows, beyond)?.0;
            }
        }
    }
    Ok(rows)
}

/// The rows with their last pieces continued by `step`, or their first if that is negative; `None` if any swerves.
fn polynomial(rows: &[Row], step: f64) -> Option<Vec<Row>> {
    let (knots, domain) = (rows[0].knots(), rows[0].knots().domain());
    let end = if step > 0.0 { domain.last } else { domain.first };
    let fastest = rows.iter().map(|row| row.derivatives::<2>(end)[1].length()).fold(0.0, f64::max);
    let is_tame = |row: &Row| {
        let [point, tangent] = row.derivatives(end);
        [step / 2.0, step].iter().all(|&step| {
            let bend = row.derivatives::<1>(end + step)[0].distance(point + tangent * step);
            bend <= MAX_BEND * fastest * step.abs()
        })
    };
    if !rows.iter().all(is_tame) {
        return None;
    }
    let range = Interval::new(domain.first + step.min(0.0), domain.last + step.max(0.0));
    let longer = Knots::clamped(knots.degree(), range, knots.inside(domain)?).ok()?;
    // A weight that has turned negative fails here.
    rows.iter().map(|row| row.on_knots(longer.clone(), |t| t).ok()).collect()
}

/// The rows with a C1 piece added that is linear in homogeneous coordinates, and what is left of the step. Where a weight
/// would halve, the piece is shorter and levels the weights off, so that another can follow.
fn straight(rows: &[Row], wanted: f64) -> Result<(Vec<Row>, f64), Error> {
    let (knots, domain, at_end) = (rows[0].knots(), rows[0].knots().domain(), wanted > 0.0);
    let (degree, flat) = (knots.degree(), knots.flat());
    let span = if at_end {
        domain.last - flat[flat.len() - degree - 2]
    } else {
        flat[degree + 1] - domain.first
    };
    // Each row's homogeneous poles, ordered towards the end that grows.
    let nets = Vec::from_iter(rows.iter().map(|row| {
        let weight = |index: usize| row.weights().map_or(1.0, |weights| weights[index]);
        let poles = row.poles().iter().enumerate();
        let mut net = Vec::from_iter(poles.map(|(index, pole)| pole.extend(1.0) * weight(index)));
        if !at_end {
            net.reverse();
        }
        net
    }));
    let last_leg = |net: &[DVec4]| (net[net.len() - 1], net[net.len() - 1] - net[net.len() - 2]);
    let mut ratio = wanted.abs() / span;
    for (end, leg) in nets.iter().map(|net| last_leg(net)).filter(|(_, leg)| leg.w < 0.0) {
        ratio = ratio.min(end.w / (-2.0 * leg.w * degree as f64));
    }
    let is_short = ratio < wanted.abs() / span;
    let step = if is_short { (ratio * span).copysign(wanted) } else { wanted };
    let joint =
        (degree > 1).then_some((if at_end { domain.last } else { domain.first }, degree - 1));
    let mut inner = Vec::from_iter(knots.inside(domain).into_iter().flatten().chain(joint));
    inner.sort_by(|a, b| a.0.total_cmp(&b.0));
    let range = Interval::new(domain.first + step.min(0.0), domain.last + step.max(0.0));
    let longer = Knots::clamped(degree, range, inner.into_iter())?;
    let lengthened = nets.into_iter().zip(rows).map(|(mut net, row)| {
        let (end, leg) = last_leg(&net);
        net.pop();
        let onward = if is_short { leg - end * (leg.w / end.w) } else { leg };
        net.extend((0..degree).map(|index| end + (leg + onward * index as f64) * ratio));
        if !at_end {
            net.reverse();
        }
        let weights = row.weights().map(|_| net.iter().map(|pole| pole.w).collect());
        Row::new(longer.clone(), net.iter().map(|pole| pole.truncate() / pole.w).collect(), weights)
    });
    Ok((lengthened.collect::<Result<_, _>>()?, wanted - step))
}
