//! Skinning: the poles of the sections' legs, on common knots, are interpolated along the loft.

use glam::{DVec3, dvec2};

use super::Level;
use super::ruled::flat;
use crate::geom::fit::{Interpolator, chord_lengths};
use crate::geom::net::transposed;
use crate::geom::{BSplineCurve, Curve, Curve2d, Surface};
use crate::make::Result;
use crate::make::curve_chain::CurveChain;
use crate::make::parts::Parts;
use crate::make::patch::Patch;
use crate::make::planar::plane_through;
use crate::make::sample::subdivided;
use crate::make::sampled_curve::SampledCurve;
use crate::topo::{Edge, Face};

/// Into how many steps the way between two sections is cut to look for folds.
const STEPS: usize = 8;

/// Sections whose legs pair up, with the points at which the loft may start and end.
pub(super) struct Skinning<'a> {
    sections: &'a [CurveChain],
    points: [Option<DVec3>; 2],
    sites: Vec<f64>,
    interpolator: Interpolator,
}

impl<'a> Skinning<'a> {
    /// `rows` holds samples of each point and section.
    pub fn new(
        sections: &'a [CurveChain],
        points: [Option<DVec3>; 2],
        rows: &[Vec<DVec3>],
    ) -> Result<Self> {
        let sites = chord_lengths(&transposed(rows))?;
        Ok(Self { sections, points, interpolator: Interpolator::cubic(&sites)?, sites })
    }

    /// The poles of the curve through one point of each section.
    fn poles(&self, points: impl Iterator<Item = DVec3>) -> Vec<DVec3> {
        let [start, end] = self.points;
        self.interpolator.poles(start.into_iter().chain(points).chain(end).collect())
    }

    /// The rows, with more between them.
    pub fn refined(&self, rows: &[Vec<DVec3>]) -> Result<Vec<Vec<DVec3>>> {
        let through = |column| {
            Curve::bspline(self.interpolator.knots.clone(), self.interpolator.poles(column), None)
        };
        let curves = transposed(rows).into_iter().map(through).collect::<Result<Vec<_>, _>>()?;
        let row = |v: f64| curves.iter().map(|curve| curve.point(v)).collect();
        Ok(subdivided(&self.sites, STEPS).into_iter().map(row).collect())
    }

    /// A face for each leg, and the edges of the first and the last section where the loft ends in them.
    pub fn faces(&self, parts: &mut Parts) -> Result<(Vec<Face>, [Vec<Edge>; 2])> {
        let (first, range) = (&self.sections[0], self.interpolator.knots.domain());
        let mut level = |end: usize, section: &CurveChain| match self.points[end] {
            Some(point) => Level::at_point(parts, point, section),
            None => Level::new(parts, section),
        };
        let (low, high) = (level(0, first)?, level(1, &self.sections[self.sections.len() - 1])?);
        let mut rails = Vec::new();
        for corner in 0..first.corners.len() {
            let poles = self.poles(self.sections.iter().map(|section| section.corners[corner].0));
            let curve = Curve::bspline(self.interpolator.knots.clone(), poles, None)?;
            let ends = [low.vertices[corner].clone(), high.vertices[corner].reversed()];
            rails.push(
                parts.sampled_edge(&SampledCurve::new(curve, range, parts.tolerance)?, ends)?,
            );
        }
        let mut faces = Vec::new();
        for leg in 0..first.legs.len() {
            let (left, right) = (&rails[leg], &rails[(leg + 1) % rails.len()]);
            let (surface, tolerance) = self.surface(leg)?;
            if left != right && self.points == [None; 2] && is_flat(&surface, tolerance) {
                faces.push(flat(parts, [low.rim(leg), high.rim(leg)], [left, right])?);
                continue;
            }
            let across = |level: &Level, v| {
                Curve2d::straight(level.section.legs[leg].range, [dvec2(0.0, v), dvec2(1.0, v)])
            };
            let along = |u| Curve2d::line(dvec2(u, 0.0), dvec2(0.0, 1.0));
            let pcurves =
                [across(&low, range.first)?, along(1.0)?, across(&high, range.last)?, along(0.0)?];
            let patch = Patch { surface, pcurves, clockwise: false };
            faces.push(parts.patch(patch, [&low.edges[leg], right, &high.edges[leg], left])?);
        }
        let rim = |level: Level, point: Option<DVec3>| {
            if point.is_some() { Vec::new() } else { level.edges }
        };
        Ok((faces, [rim(low, self.points[0]), rim(high, self.points[1])]))
    }

    /// The surface through one leg of each section, whose u runs from 0 to 1, and those legs' tolerance.
    fn surface(&self, leg: usize) -> Result<(Surface, f64)> {
        let legs = self.sections.iter().map(|section| &section.legs[leg]);
        let rows = BSplineCurve::all_compatible(
            &legs.clone().map(polynomial).collect::<Result<Vec<_>>>()?,
        )?;
        let poles = (0..rows[0].poles().len())
            .flat_map(|pole| self.poles(rows.iter().map(|row| row.poles()[pole])));
        let surface = Surface::bspline(
            rows[0].knots().clone(),
            self.interpolator.knots.clone(),
            poles.collect(),
            None,
        )?;
        Ok((surface, legs.map(|leg| leg.tolerance).fold(0.0, f64::max)))
    }
}

/// The leg without weights, which could turn negative between the sections, and with its own parameter.
fn polynomial(leg: &SampledCurve) -> Result<BSplineCurve<DVec3>> {
    let (spline, _) = leg.curve.to_bspline(leg.range, leg.tolerance / 2.0)?;
    if spline.weights().is_none() {
        return Ok(spline);
    }
    let (breaks, point) = (leg.curve.breaks(leg.range), |t| leg.curve.point(t));
    Ok(BSplineCurve::approximate(point, &breaks, leg.tolerance / 2.0)?.0)
}

fn is_flat(surface: &Surface, tolerance: f64) -> bool {
    let poles = surface.spline().map_or(&[][..], |spline| spline.poles());
    plane_through(poles).is_some_and(|plane| {
        poles.iter().all(|&pole| plane.to_local(pole).z.abs() <= tolerance / 2.0)
    })
}
