//! A wire's curves on their own, placed in the world: a loft's section or a sweep's path.

use std::fmt;

use glam::DVec3;

use super::Result;
use super::planar::chain;
use super::sample::both_ends;
use super::sampled_curve::{SampledCurve, placed_tolerance};
use crate::topo::{Model, Wire};

/// Curves that run head to tail.
#[derive(Clone)]
pub(super) struct CurveChain {
    pub legs: Vec<SampledCurve>,
    /// The point and tolerance where each leg starts and, in an open chain, where the last ends.
    pub corners: Vec<(DVec3, f64)>,
}

impl fmt::Display for CurveChain {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(if self.is_closed() { "closed" } else { "open" })
    }
}

impl CurveChain {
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

    pub fn is_closed(&self) -> bool {
        self.corners.len() == self.legs.len()
    }

    pub fn reversed(&self) -> Result<Self> {
        let legs = self.legs.iter().rev().map(SampledCurve::reversed).collect::<Result<_>>()?;
        let mut corners = self.corners.clone();
        corners[usize::from(self.is_closed())..].reverse();
        Ok(Self { legs, corners })
    }

    /// The largest tolerance of its legs and corners.
    pub fn tolerance(&self) -> f64 {
        let corners = self.corners.iter().map(|corner| corner.1);
        self.legs.iter().map(|leg| leg.tolerance).chain(corners).fold(0.0, f64::max)
    }
}
