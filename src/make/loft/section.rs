//! A loft's sections, and pairing one with the next.

use std::f64::consts::TAU;
use std::fmt;

use glam::{DVec3, dvec2};

use crate::geom::{Curve, PARAMETER_CONFUSION};
use crate::make::Result;
use crate::make::planar::chain;
use crate::make::sample::both_ends;
use crate::make::sampled_curve::{SampledCurve, placed_tolerance};
use crate::topo::{Model, Wire};

/// How many points of each leg are compared.
const MARKS: usize = 4;

/// The share by which one pairing must twist less than another to be preferred.
const TIE: f64 = 1e-9;

/// Curves that run head to tail.
#[derive(Clone)]
pub(super) struct Section {
    pub legs: Vec<SampledCurve>,
    /// The point and tolerance where each leg starts and, in an open section, where the last ends.
    pub corners: Vec<(DVec3, f64)>,
}

impl fmt::Display for Section {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let plural = if self.legs.len() == 1 { "" } else { "s" };
        write!(
            f,
            "{} with {} edge{plural}",
            if self.is_closed() { "closed" } else { "open" },
            self.legs.len()
        )
    }
}

impl Section {
    pub fn of(model: &Model, wire: &Wire) -> Result<Self> {
        let (mut legs, mut vertices) = (Vec::new(), Vec::new());
        for edge in chain(model, wire)? {
            let sampled = SampledCurve::of(model, &edge)?;
            legs.push(if edge.is_reversed() { sampled.reversed()? } else { sampled });
            vertices.pop();
            vertices.extend(both_ends(model, &edge)?);
        }
        if vertices.first() == vertices.last() {
            vertices.pop();
        }
        let corners = vertices
            .iter()
            .map(|vertex| Ok((model.point(vertex)?, placed_tolerance(model, vertex)?)));
        Ok(Self { legs, corners: corners.collect::<Result<_>>()? })
    }

    fn is_closed(&self) -> bool {
        self.corners.len() == self.legs.len()
    }

    fn reversed(&self) -> Result<Self> {
        let legs = self.legs.iter().rev().map(SampledCurve::reversed).collect::<Result<_>>()?;
        let mut corners = self.corners.clone();
        corners[usize::from(self.is_closed())..].reverse();
        Ok(Self { legs, corners })
    }

    /// Points along the section, as seen from their mean.
    fn marks(&self) -> Vec<DVec3> {
        let along = |leg: &SampledCurve| -> [DVec3; MARKS] {
            std::array::from_fn(|mark| leg.curve.point(leg.range.at(mark as f64 / MARKS as f64)))
        };
        let loose_end = self.corners.get(self.legs.len()).map(|(point, _)| *point);
        let points: Vec<_> = self.legs.iter().flat_map(along).chain(loose_end).collect();
        let mean = points.iter().sum::<DVec3>() / points.len() as f64;
        points.into_iter().map(|point| point - mean).collect()
    }

    /// This section, in the direction and from the start that bring its points nearest to those of `other`.
    /// Where two ways are as good, it stays as it was given.
    pub fn aligned_with(self, other: &Self) -> Result<Self> {
        let targets = other.marks();
        let reversed = self.reversed()?;
        let mut ways = [self.started_towards(targets[0])?, reversed.started_towards(targets[0])?];
        let (mut least, mut best) = (f64::INFINITY, (0, 0));
        for (way, section) in ways.iter().enumerate() {
            let marks = section.marks();
            for shift in 0..if section.is_closed() { section.legs.len() } else { 1 } {
                let (before, after) = marks.split_at(shift * MARKS);
                let mut gaps =
                    after.iter().chain(before).zip(&targets).map(|(a, b)| a.distance_squared(*b));
                if let Some(sum) =
                    gaps.try_fold(0.0, |sum, gap| Some(sum + gap).filter(|sum| *sum < least))
                {
                    (least, best) = (sum * (1.0 - TIE), (way, shift));
                }
            }
        }
        ways.swap(0, best.0);
        let [mut section, _] = ways;
        section.legs.rotate_left(best.1);
        section.corners.rotate_left(best.1);
        Ok(section)
    }

    /// A whole circle or ellipse has no corner, so its start can move to lie in `direction` from its centre.
    fn started_towards(self, direction: DVec3) -> Result<Self> {
        let ([leg], [(_, tolerance)]) = (&self.legs[..], &self.corners[..]) else {
            return Ok(self);
        };
        let (frame, radii) = match leg.curve.untrimmed() {
            Curve::Circle(circle) => (circle.frame(), dvec2(1.0, 1.0)),
            Curve::Ellipse(ellipse) => {
                (ellipse.frame(), dvec2(ellipse.major_radius(), ellipse.minor_radius()))
            }
            _ => return Ok(self),
        };
        let first =
            libm::atan2(direction.dot(frame.y()) * radii.x, direction.dot(frame.x()) * radii.y);
        let first = if first < -PARAMETER_CONFUSION { first + TAU } else { first.max(0.0) };
        let leg = SampledCurve::new(
            leg.curve.untrimmed().clone(),
            (first, first + TAU).into(),
            leg.tolerance,
        )?;
        Ok(Self { corners: vec![(leg.start(), *tolerance)], legs: vec![leg] })
    }
}
