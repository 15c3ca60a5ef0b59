//! An edge's curve on its own, placed in the world, to build new shapes from.

use glam::DVec3;

use super::Result;
use super::limits::tolerance_for_points;
use super::sample::{bounded_curve, parameters};
use crate::geom::{BSplineCurve, Curve, Interval, Transform, spans};
use crate::topo::{Edge, Model, Shape};

/// A piece of a curve, with samples of it.
#[derive(Clone)]
pub(super) struct SampledCurve {
    pub curve: Curve,
    pub range: Interval,
    pub tolerance: f64,
    pub parameters: Vec<f64>,
    pub points: Vec<DVec3>,
}

impl SampledCurve {
    /// The tolerance is raised to cover rounding.
    pub fn new(curve: Curve, range: Interval, tolerance: f64) -> Result<Self> {
        let parameters = parameters(&curve, range);
        let points: Vec<_> = parameters.iter().map(|&t| curve.point(t)).collect();
        let tolerance = tolerance.max(tolerance_for_points("coordinates of the curve", &points)?);
        Ok(Self { curve, range, tolerance, parameters, points })
    }

    /// The edge's curve with its location applied, running as the curve does.
    pub fn of(model: &Model, edge: &Edge) -> Result<Self> {
        let (curve, range) = bounded_curve(model, edge)?.transformed()?;
        Self::new(curve, range, placed_tolerance(model, edge)?)
    }

    pub fn reversed(&self) -> Result<Self> {
        let (curve, pivot) = self.curve.reversed()?;
        Self::new(curve, self.range.reflected(pivot), self.tolerance)
    }

    /// After a rigid motion.
    pub fn moved(&self, motion: &Transform) -> Result<Self> {
        Self::new(self.curve.transformed(motion)?, self.range, self.tolerance)
    }

    /// By the midpoint rule, which is exact on lines and circles.
    pub fn length(&self) -> f64 {
        spans(&self.parameters)
            .map(|span| self.curve.d1(span.at(0.5)).1.length() * span.length())
            .sum()
    }

    pub fn start(&self) -> DVec3 {
        self.points[0]
    }

    pub fn end(&self) -> DVec3 {
        self.points[self.points.len() - 1]
    }

    /// The sample at which `value` is greatest.
    pub fn peak(&self, value: impl Fn(DVec3) -> f64) -> DVec3 {
        let points = self.points.iter().copied();
        points.max_by(|a, b| value(*a).total_cmp(&value(*b))).unwrap_or_default()
    }

    /// How far it gets from its start.
    pub fn extent(&self) -> f64 {
        self.peak(|point| point.distance_squared(self.start())).distance(self.start())
    }

    /// The points at which `value` is locally least, found between the samples too.
    pub fn dips(&self, value: impl Fn(DVec3) -> f64) -> impl Iterator<Item = DVec3> {
        let last = self.points.len() - 1;
        (0..=last).filter_map(move |index| {
            let around = [index.saturating_sub(1), last.min(index + 1)];
            let here = value(self.points[index]);
            if around.iter().any(|&other| value(self.points[other]) < here) {
                return None;
            }
            let mut bracket = Interval::new(self.parameters[around[0]], self.parameters[around[1]]);
            for _ in 0..64 {
                let [low, high] = [0.45, 0.55].map(|at| bracket.at(at));
                let falls = value(self.curve.point(high)) < value(self.curve.point(low));
                bracket = if falls { (low, bracket.last) } else { (bracket.first, high) }.into();
            }
            Some(self.curve.point(bracket.at(0.5)))
        })
    }
}

/// A curve as a B-spline over the same range, whose parameter may agree only at its knots.
pub(super) struct SplineForm {
    pub spline: BSplineCurve<DVec3>,
    /// For a conic in rational arcs, the function of half its parameter in which the arcs' is linear.
    half_angle: Option<fn(f64) -> f64>,
}

impl SplineForm {
    pub fn of(sampled: &SampledCurve) -> Result<Self> {
        let half_angle: Option<fn(f64) -> f64> = match sampled.curve.untrimmed() {
            Curve::Circle(_) | Curve::Ellipse(_) => Some(libm::tan),
            Curve::Hyperbola(_) => Some(libm::tanh),
            _ => None,
        };
        Ok(Self {
            spline: sampled.curve.to_bspline(sampled.range, sampled.tolerance / 4.0)?.0,
            half_angle,
        })
    }

    pub fn keeps_parameter(&self) -> bool {
        self.half_angle.is_none()
    }

    pub fn breaks(&self) -> Vec<f64> {
        self.spline.knots().iter().map(|(knot, _)| knot).collect()
    }

    /// The spline's parameter of the curve's point at `t`.
    pub fn parameter(&self, t: f64) -> f64 {
        let Some(tangent) = self.half_angle else { return t };
        let (range, arcs) = (self.spline.knots().domain(), (self.spline.poles().len() / 2) as f64);
        let half = range.length() / arcs / 2.0;
        let arc = ((t - range.first) / (2.0 * half)).floor().clamp(0.0, arcs - 1.0);
        let middle = range.first + (2.0 * arc + 1.0) * half;
        middle + half * tangent((t - middle) / 2.0) / tangent(half / 2.0)
    }
}

/// The tolerance of a vertex, edge or face, grown by any scale in its location.
pub(super) fn placed_tolerance(model: &Model, shape: &Shape) -> Result<f64> {
    Ok(model.tolerance(shape)? * shape.location().transform().scale().abs().max(1.0))
}
