//! Curves. One in a surface's (u,v) plane is read as if that were the plane z = 0.

use std::f64::consts::FRAC_PI_2;

use super::draft::diagonal;
use super::geometry::{Geometry, ParameterMap};
use super::pcurve::SURFACE_CURVES;
use super::trim::{self, CLOSURE};
use crate::geom::{CONFUSION, Curve, Frame, Knots};
use crate::step::error::Result;
use crate::step::part21::{Blame, Entity, Field};

/// The types of curve that are made of segments.
pub(super) const COMPOSITE: [&str; 4] =
    ["COMPOSITE_CURVE", "COMPOSITE_CURVE_ON_SURFACE", "BOUNDARY_CURVE", "OUTER_BOUNDARY_CURVE"];

/// The widest gap between two segments, as a share of the size of their curve.
const WIDEST_JOINT: f64 = 1e-2;

/// How many comparisons of two segments count for one use of an entity.
const COMPARISONS_PER_USE: usize = 64;

impl Geometry<'_> {
    pub fn curve(&mut self, entity: Entity<'_>) -> Result<(Curve, ParameterMap)> {
        self.nested(entity, |this| this.curve_by_kind(entity))
    }

    fn curve_by_kind(&mut self, entity: Entity<'_>) -> Result<(Curve, ParameterMap)> {
        let context = self.context;
        let (frame, length) = (|| context.frame(entity.at(1)), |at| context.length(entity.at(at)));
        let (angular, same) = (ParameterMap::scaling(context.angle), ParameterMap::SAME);
        let (curve, map) = match entity.kind() {
            "LINE" => {
                let (direction, speed) = context.vector(entity.at(2))?;
                (Curve::line(context.point(entity.at(1))?, direction), ParameterMap::scaling(speed))
            }
            "CIRCLE" => (Curve::circle(frame()?, length(2)?), angular),
            "ELLIPSE" => match (frame()?, length(2)?, length(3)?) {
                (frame, x, y) if x >= y => (Curve::ellipse(frame, x, y), angular),
                (frame, x, y) => {
                    let turned = Frame::from_z_and_x(frame.origin(), frame.z(), frame.y());
                    let map = ParameterMap { shift: -FRAC_PI_2, ..angular };
                    (turned.and_then(|frame| Curve::ellipse(frame, y, x)), map)
                }
            },
            "PARABOLA" => {
                let (frame, focal) = (frame()?, length(2)?);
                let opening =
                    Frame::from_z_and_x(frame.origin(), frame.z(), frame.x() * focal.signum());
                let parabola = opening.and_then(|frame| Curve::parabola(frame, focal.abs()));
                (parabola, ParameterMap::scaling(2.0 * focal.abs()))
            }
            "HYPERBOLA" => (Curve::hyperbola(frame()?, length(2)?, length(3)?), same),
            "B_SPLINE_CURVE_WITH_KNOTS"
            | "BEZIER_CURVE"
            | "UNIFORM_CURVE"
            | "QUASI_UNIFORM_CURVE" => (Ok(self.spline_curve(entity)?), same),
            "POLYLINE" => {
                let points = self.poles(entity, entity.at(1))?;
                let is_end = |index| index == 0 || index + 1 == points.len();
                let knots =
                    (0..points.len()).map(|index| (index as f64, 1 + usize::from(is_end(index))));
                let knots = Knots::new(1, &knots.collect::<Vec<_>>());
                (knots.and_then(|knots| Curve::bspline(knots, points, None)), same)
            }
            "TRIMMED_CURVE" => return self.trimmed_curve(entity),
            kind if SURFACE_CURVES.contains(&kind) => return self.curve(entity.at(1).entity()?),
            "PCURVE" | "BOUNDED_PCURVE" => return self.lifted_pcurve(entity, None),
            "OFFSET_CURVE_3D" => {
                let (basis, map) = self.curve(entity.at(1).entity()?)?;
                // The standard offsets along V × T, the model along T × V.
                (Curve::offset(basis, -length(2)?, super::placement::direction(entity.at(4))?), map)
            }
            "OFFSET_CURVE_2D" => {
                let (basis, map) = self.curve(entity.at(1).entity()?)?;
                (Curve::offset(basis, -length(2)?, glam::DVec3::Z), map)
            }
            "CURVE_REPLICA" => {
                let (parent, map) = self.curve(entity.at(1).entity()?)?;
                let transform = context.transform(entity.at(2))?;
                let factor = parent.parameter_scale(&transform);
                let map = ParameterMap { scale: map.scale * factor, shift: map.shift * factor };
                (parent.transformed(&transform), map)
            }
            kind if COMPOSITE.contains(&kind) => {
                let pieces = self.segments(entity)?;
                let poles = pieces
                    .iter()
                    .map(|piece| piece.spline().map_or(1, |spline| spline.poles().len()));
                self.job.spend(entity, poles.sum())?;
                (trim::joined(&pieces), same)
            }
            _ => return Err(entity.is_not("a curve")),
        };
        Ok((curve.blame(entity)?, map))
    }

    /// The result runs from the first trim to the second, and its basis runs the same way.
    fn trimmed_curve(&mut self, entity: Entity<'_>) -> Result<(Curve, ParameterMap)> {
        let basis = entity.at(1).entity()?;
        if basis.kind() == "PCURVE" {
            return self.lifted_pcurve(basis, Some(entity));
        }
        let (curve, map) = self.curve(basis)?;
        self.trimmed_as(entity, curve, map)
    }

    /// Applies the trims and the sense of a trimmed curve to its basis.
    pub fn trimmed_as(
        &mut self,
        entity: Entity<'_>,
        basis: Curve,
        map: ParameterMap,
    ) -> Result<(Curve, ParameterMap)> {
        let select = |index: usize, is_point: bool| {
            Ok::<_, crate::step::ReadError>(
                entity.at(index).list()?.find(|trim| trim.is_reference() == is_point),
            )
        };
        let prefers_points = !entity.at(5).is("PARAMETER");
        let mut ends = [0.0; 2];
        for (end, index) in ends.iter_mut().zip([2, 3]) {
            let preferred = select(index, prefers_points)?.or(select(index, !prefers_points)?);
            let trim: Field<'_> = preferred.ok_or_else(|| entity.at(index).is_not("a trim"))?;
            *end = if trim.is_reference() {
                let whole = basis.untrimmed();
                whole.closest(self.point(trim.entity()?)?, whole.domain()).parameter
            } else {
                map.of(trim.number()?)
            };
        }
        let is_forward = entity.at(4).boolean()?;
        let piece = trim::between(basis.untrimmed().clone(), ends, is_forward).blame(entity)?;
        let piece = piece.ok_or_else(|| entity.is_not("a curve of some length"))?;
        let (curve, pivot) = piece.into_curve().blame(entity)?;
        let turned = |pivot: f64| ParameterMap { scale: -map.scale, shift: pivot - map.shift };
        Ok((curve, pivot.map_or(map, turned)))
    }

    /// The bounded curves of a composite curve, head to tail even if the file has their order or senses wrong.
    pub fn segments(&mut self, entity: Entity<'_>) -> Result<Vec<Curve>> {
        let segment = |field: Field<'_>| {
            let segment = field.entity()?;
            let (curve, _) = self.curve(segment.at(2).entity()?)?;
            if !curve.domain().is_bounded() {
                return Err(segment.at(2).is_not("a bounded curve"));
            }
            Ok(if segment.at(1).boolean()? { curve } else { curve.reversed().blame(segment)?.0 })
        };
        let mut pieces = entity.at(1).list()?.map(segment).collect::<Result<Vec<Curve>>>()?;
        let probes =
            |piece: &Curve| [0.0, 0.3, 0.6, 1.0].map(|at| piece.point(piece.domain().at(at)));
        // A boundary may have a segment at a pole.
        pieces.retain(|piece| diagonal(probes(piece).into_iter()) > CONFUSION);
        if pieces.is_empty() {
            return Err(entity.is_not("a curve of some length"));
        }
        let size = diagonal(pieces.iter().flat_map(probes));
        let reach = self.context.uncertainty.max(WIDEST_JOINT * size);
        let ends: Vec<_> = pieces.iter().map(probes).map(|[head, .., tail]| [head, tail]).collect();
        let gaps = ends.windows(2).map(|pair| pair[0][1].distance(pair[1][0]));
        let widest = gaps.fold(0.0, f64::max);
        if widest <= self.context.uncertainty.max(CLOSURE * size) {
            return Ok(pieces);
        }
        self.job.spend(entity, ends.len() * ends.len() / COMPARISONS_PER_USE)?;
        let (order, narrower) = trim::head_to_tail(&ends);
        if widest.min(narrower) > reach {
            return Err(entity.error("its segments do not run head to tail"));
        }
        if widest <= narrower {
            return Ok(pieces);
        }
        let directed = |(index, is_reversed): (usize, bool)| {
            let piece = &pieces[index];
            Ok(if is_reversed { piece.reversed().blame(entity)?.0 } else { piece.clone() })
        };
        order.into_iter().map(directed).collect()
    }
}
