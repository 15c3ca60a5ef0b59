//! The pcurves that a file gives. On a free-form surface, one that fits is quicker and truer than a projection.

use std::mem::replace;

use glam::{DVec2, DVec3, dvec2};

use super::context::Context;
use super::geometry::{Geometry, ParameterMap};
use super::trim::Piece;
use crate::geom::{BSplineCurve, CONFUSION, Curve, Curve2d, Interval, Knots, Surface};
use crate::step::error::Result;
use crate::step::part21::{Blame, Entity};

pub(super) const SURFACE_CURVES: [&str; 4] =
    ["SURFACE_CURVE", "SEAM_CURVE", "INTERSECTION_CURVE", "BOUNDED_SURFACE_CURVE"];

/// The one pcurve that a surface curve has on a surface. A seam has two, and nothing says which is which.
pub(super) fn pcurve_on<'a>(curve: Entity<'a>, surface: Entity<'a>) -> Option<Entity<'a>> {
    /// As the schema has it.
    const MOST_PCURVES: usize = 2;
    let listed = SURFACE_CURVES.contains(&curve.kind()).then(|| curve.at(2).list().ok())??;
    let pcurves = listed.take(MOST_PCURVES).filter_map(|field| field.entity_of(&["PCURVE"]).ok());
    let mut on_surface =
        pcurves.filter(|pcurve| pcurve.at(1).entity().is_ok_and(|basis| basis == surface));
    on_surface.next().filter(|_| on_surface.next().is_none())
}

fn parameters(point: DVec3, [u, v]: [ParameterMap; 2]) -> DVec2 {
    dvec2(u.of(point.x), v.of(point.y))
}

impl Geometry<'_> {
    /// The curve of a pcurve in the file's (u,v), if need be between the trims of a trimmed curve.
    fn flat_curve(
        &mut self,
        pcurve: Entity<'_>,
        trimmed: Option<Entity<'_>>,
    ) -> Result<(Curve, ParameterMap)> {
        let items = pcurve.at(2).entity()?.at(1);
        let item = items.list()?.next().ok_or_else(|| items.is_not("a curve"))?.entity()?;
        let parametric = Context { length: 1.0, ..self.context };
        let spatial = replace(&mut self.context, parametric);
        let flat = self.curve(item).and_then(|(curve, map)| match trimmed {
            Some(trimmed) => self.trimmed_as(trimmed, curve, map),
            None => Ok((curve, map)),
        });
        self.context = spatial;
        flat
    }

    /// The curve in space that a pcurve stands for.
    pub fn lifted_pcurve(
        &mut self,
        entity: Entity<'_>,
        trimmed: Option<Entity<'_>>,
    ) -> Result<(Curve, ParameterMap)> {
        let (surface, maps) = self.surface(entity.at(1).entity()?)?;
        let (flat, map) = self.flat_curve(entity, trimmed)?;
        if !flat.domain().is_bounded() {
            return Err(entity.is_not("a bounded pcurve, or a curve in space beside it"));
        }
        let lift = |t: f64| surface.point(parameters(flat.point(t), maps));
        let (spline, _) = BSplineCurve::approximate(lift, &flat.breaks(flat.domain()), CONFUSION)
            .blame(entity)?;
        self.job.spend(entity, spline.poles().len())?;
        Ok((spline.into(), map))
    }

    /// A pcurve with the parameter of an edge, whose curve has the map `spatial`, and how far it strays from that, if
    /// no further than `reach`.
    pub fn fitting_pcurve(
        &mut self,
        pcurve: Entity<'_>,
        (piece, spatial): (&Piece, ParameterMap),
        (surface, maps): (&Surface, [ParameterMap; 2]),
        reach: f64,
    ) -> Option<(Curve2d, f64)> {
        let (flat, map) = self.flat_curve(pcurve, None).ok()?;
        let [first, last] =
            [piece.range.first, piece.range.last].map(|t| map.of(spatial.inverse_of(t)));
        let range = if flat.period().is_some() {
            Interval::new(first, last)
        } else {
            Interval::new(flat.domain().clamp(first), flat.domain().clamp(last))
        };
        let (spline, _) =
            (range.length() > 0.0).then(|| flat.to_bspline(range, CONFUSION).ok())??;
        let on_edge = |t: f64| {
            if t == range.last {
                piece.range.last
            } else {
                piece.range.at((t - range.first) / range.length())
            }
        };
        let knots: Vec<_> = spline
            .knots()
            .iter()
            .map(|(knot, multiplicity)| (on_edge(knot), multiplicity))
            .collect();
        let poles = spline.poles().iter().map(|&pole| parameters(pole, maps)).collect();
        let knots = Knots::new(spline.knots().degree(), &knots).ok()?;
        let pcurve = Curve2d::bspline(knots, poles, spline.weights().map(Vec::from)).ok()?;
        let deviation = surface.deviation(&piece.curve, &pcurve, piece.range);
        (deviation <= reach).then_some((pcurve, deviation))
    }
}
