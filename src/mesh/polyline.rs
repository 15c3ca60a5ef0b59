//! Dividing an edge, once for all its faces.

use glam::{DVec2, DVec3};
use smallvec::SmallVec;

use super::grid::Grid;
use super::options::Accuracy;
use super::plan::{EdgePlan, Plan, PlannedCoedge, parameter_range};
use super::spacing::{self, Spacing};
use super::{Reason, Result};
use crate::algo::EdgeGeometry;
use crate::geom::{Curve, Interval, distance_to_segment};
use crate::topo::Model;

/// Into how many parts each span, and the whole range, is cut for probing.
fn probe_counts(geometry: &EdgeGeometry) -> (usize, usize) {
    let EdgeGeometry::Curve(curve) = geometry else { return (4, 16) };
    match curve.stored_geometry().spline().map(|spline| spline.knots().degree()) {
        Some(1) => (1, 1),
        Some(degree) => (degree.div_ceil(2).max(2), (2 * degree).min(16)),
        None => (3, 24),
    }
}

/// The radius of a circle, or 0 for a line: the two curves that bend alike everywhere.
fn even_radius(geometry: &EdgeGeometry) -> Option<f64> {
    let EdgeGeometry::Curve(curve) = geometry else { return None };
    match curve.stored_geometry().untrimmed() {
        Curve::Line(_) => Some(0.0),
        Curve::Circle(circle) => Some(circle.radius() * curve.location().transform().scale().abs()),
        _ => None,
    }
}

/// An edge before it is divided.
pub(super) struct EdgeSampler<'m> {
    geometry: EdgeGeometry<'m>,
    range: Interval,
    /// The points of the vertices, or of the curve where there is none.
    ends: [DVec3; 2],
    tolerance: f64,
    /// Whether the whole edge is one point.
    is_collapsed: bool,
    target: Accuracy,
}

impl<'m> EdgeSampler<'m> {
    pub fn new(model: &'m Model, plan: &EdgePlan) -> Result<Result<Self, Reason>> {
        let edge = &plan.edge;
        let Some(geometry) = EdgeGeometry::of(model, edge)? else {
            return Ok(Err(Reason::NoGeometry));
        };
        let range = parameter_range(model, edge)?;
        if !range.is_bounded() {
            return Ok(Err(Reason::Unbounded));
        }
        let (vertices, tolerance) = (model.ends(edge)?, model.tolerance(edge)?);
        let (mut ends, mut reach) = ([DVec3::ZERO; 2], tolerance);
        for ((end, vertex), t) in ends.iter_mut().zip(&vertices).zip([range.first, range.last]) {
            *end = match vertex {
                Some(vertex) => {
                    reach = reach.max(model.tolerance(vertex)?);
                    model.point(vertex)?
                }
                None => geometry.point(t),
            };
        }
        let reach = reach.min(0.1 * plan.target.deflection);
        let stays = |part| geometry.point(range.at(part)).distance(ends[0]) <= reach;
        let is_collapsed = model.is_degenerated(edge)?
            || ends[0] == ends[1] && [0.5, 0.2, 0.35, 0.65, 0.8].into_iter().all(stays);
        Ok(Ok(Self { geometry, range, ends, tolerance, is_collapsed, target: plan.target }))
    }

    /// How far a chord may leave the curve, which may itself be off its faces by the tolerance.
    fn allowing_for_tolerance(&self, sag: f64) -> f64 {
        (sag - self.tolerance).max(0.5 * sag)
    }

    /// What the curve needs, and no segment spans more than a cell of any face's grid.
    pub fn spacing(&self, plan: &Plan, edge: &EdgePlan, grids: &[Option<Grid>]) -> Spacing {
        let gridded: SmallVec<[(&Grid, &PlannedCoedge); 2]> = plan
            .uses(edge)
            .filter_map(|(face, used)| Some((grids[face].as_ref()?, used)))
            .collect();
        let (sag, angle) = (self.allowing_for_tolerance(self.target.aim()), self.target.angle);
        let radius = if self.is_collapsed { Some(0.0) } else { even_radius(&self.geometry) };
        let is_even = |(face, used): (usize, &PlannedCoedge)| {
            grids[face].is_none()
                || used.pcurve().is_straight()
                    && plan.faces[face].surface.stored_geometry().frame().is_some()
        };
        let Some(radius) = radius.filter(|_| plan.uses(edge).all(is_even)) else {
            return self.probed_spacing(&gridded, sag);
        };
        let density =
            if radius > 0.0 { (radius / (8.0 * sag)).sqrt().max(1.0 / angle) } else { 0.0 };
        let cells = gridded.iter().map(|(grid, used)| {
            let [a, b] = [self.range.first, self.range.last].map(|t| grid.cell(used.uv(t)));
            (b - a).abs().max_element()
        });
        Spacing::even(self.range, cells.fold(self.range.length().abs() * density, f64::max))
    }

    fn probed_spacing(&self, gridded: &[(&Grid, &PlannedCoedge)], sag: f64) -> Spacing {
        let (per_span, mut in_all) = probe_counts(&self.geometry);
        let mut cells: SmallVec<[DVec2; 2]> = SmallVec::new();
        for (grid, used) in gridded {
            let [a, b] = [self.range.first, self.range.last].map(|t| grid.cell(used.uv(t)));
            in_all = in_all.max(((b - a).abs().max_element().round() as usize).min(256));
            cells.push(a);
        }
        let stations = spacing::stations(&self.geometry.breaks(self.range), per_span, in_all);
        let heading = |t| if self.is_collapsed { Default::default() } else { self.heading(t) };
        let probes: Vec<(DVec3, DVec3)> = stations.iter().map(|at| heading(at.t)).collect();
        let size = probes.windows(2).map(|pair| pair[0].0.distance(pair[1].0)).sum();
        let finest = spacing::finest(size, self.target).max(self.tolerance.min(0.01 * size));
        Spacing::measured(self.range, &stations, |at| {
            let ((from, out), (to, into)) = (probes[at], probes[at + 1]);
            let turn = spacing::turn(out, into);
            if stations[at + 1].knot.is_some() {
                return (0.0, spacing::is_corner(turn, self.target));
            }
            let length = from.distance(to) * spacing::arc_over_chord(turn);
            let mut need = spacing::need(length, turn, turn, sag, self.target.angle, finest);
            for ((grid, used), cell) in gridded.iter().zip(&mut cells) {
                let next = grid.cell(used.uv(stations[at + 1].t));
                need = need.max((next - std::mem::replace(cell, next)).abs().max_element());
            }
            (need, false)
        })
    }

    pub fn divide(&self, spacing: &Spacing) -> Polyline {
        let mut parameters = spacing.divide();
        if self.ends[0] == self.ends[1] && !self.is_collapsed && parameters.len() < 4 {
            parameters = Spacing::even(self.range, 3.0).divide();
        }
        let mut line = self.through(parameters);
        if !self.is_collapsed && even_radius(&self.geometry).is_none() {
            self.tighten(&mut line);
        }
        line
    }

    fn through(&self, parameters: Vec<f64>) -> Polyline {
        let inner = parameters[1..parameters.len() - 1].iter().map(|&t| self.point(t));
        let points = [self.ends[0]].into_iter().chain(inner).chain([self.ends[1]]).collect();
        Polyline { parameters, points, is_collapsed: self.is_collapsed, sag: 0.0 }
    }

    fn point(&self, t: f64) -> DVec3 {
        if self.is_collapsed { self.ends[0] } else { self.geometry.point(t) }
    }

    /// The point and the unit tangent.
    fn heading(&self, t: f64) -> (DVec3, DVec3) {
        let (point, tangent) = self.geometry.d1(t);
        (point, tangent.normalize_or_zero())
    }

    /// Halves the segments that measurement finds too far from the curve.
    fn tighten(&self, line: &mut Polyline) {
        let limit = self.allowing_for_tolerance(self.target.limit());
        // Rounding or a jump in the curve can keep a segment from ever fitting.
        let budget = 4 * line.points.len() + 256;
        let breaks = self.geometry.breaks(self.range);
        let end = |t| (t, self.geometry.point(t));
        let inner = (1..line.points.len() - 1).map(|at| (line.parameters[at], line.points[at]));
        let mut ahead = vec![end(self.range.last)];
        ahead.extend(inner.rev());
        let mut done = vec![end(self.range.first)];
        while let Some(&to) = ahead.last() {
            let from = done[done.len() - 1];
            let sag = self.sag(from, to, &breaks, limit);
            if sag > limit && done.len() + ahead.len() < budget {
                ahead.push(end(0.5 * (from.0 + to.0)));
            } else {
                line.sag = line.sag.max(sag);
                done.extend(ahead.pop());
            }
        }
        (line.parameters, line.points) = done.into_iter().unzip();
        let last = line.points.len() - 1;
        [line.points[0], line.points[last]] = self.ends;
    }

    fn sag(&self, from: (f64, DVec3), to: (f64, DVec3), breaks: &[f64], limit: f64) -> f64 {
        let span = Interval::new(from.0, to.0);
        let off = |t: f64| distance_to_segment(self.geometry.point(t), from.1, to.1);
        let at = |parts: &[f64]| parts.iter().map(|&part| off(span.at(part))).fold(0.0, f64::max);
        let knots = breaks[breaks.partition_point(|&t| t <= from.0)..].iter();
        let rough =
            knots.take_while(|&&t| t < to.0).map(|&t| off(t)).fold(at(&[0.25, 0.75]), f64::max);
        if rough < 0.4 * limit { rough } else { rough.max(at(&[0.125, 0.375, 0.5, 0.625, 0.875])) }
    }

    /// Halves segments, given in rising order, unless they are tiny. Says whether any was.
    pub fn split(&self, line: &mut Polyline, segments: impl Iterator<Item = usize>) -> bool {
        let shortest = (2.0 * self.tolerance).max(0.01 * self.target.deflection.min(line.length()));
        let is_long = |&at: &usize| {
            self.is_collapsed || line.points[at].distance(line.points[at + 1]) > shortest
        };
        let (mut segments, mut parameters) = (segments.filter(is_long).peekable(), Vec::new());
        for (at, &t) in line.parameters.iter().enumerate() {
            parameters.push(t);
            if segments.next_if_eq(&at).is_some() {
                parameters.push(0.5 * (t + line.parameters[at + 1]));
            }
        }
        let has_changed = parameters.len() > line.parameters.len();
        *line = Polyline { sag: line.sag, ..self.through(parameters) };
        has_changed
    }

    /// Whether the chord of the whole edge leaves the curve by more than the tolerance.
    pub fn is_curved(&self) -> bool {
        let off =
            |part| distance_to_segment(self.point(self.range.at(part)), self.ends[0], self.ends[1]);
        off(0.5) > self.tolerance
    }

    /// How far the polyline may be from the curve, its ends being the vertices.
    pub fn deflection(&self, line: &Polyline) -> f64 {
        if self.is_collapsed && !matches!(self.geometry, EdgeGeometry::Curve(_)) {
            return self.target.deflection;
        }
        let gaps = [(self.ends[0], self.range.first), (self.ends[1], self.range.last)]
            .map(|(end, t)| end.distance(self.geometry.point(t)));
        self.target.bound(line.sag.max(gaps[0]).max(gaps[1]))
    }
}

/// An edge's nodes, in the edge's own frame and in the order of its parameter.
pub(super) struct Polyline {
    pub parameters: Vec<f64>,
    pub points: Vec<DVec3>,
    pub is_collapsed: bool,
    /// The largest distance from the curve that was measured.
    sag: f64,
}

impl Polyline {
    fn length(&self) -> f64 {
        self.points.windows(2).map(|pair| pair[0].distance(pair[1])).sum()
    }
}
