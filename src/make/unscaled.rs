//! Copies of edges with the scale of their locations applied to their geometry.
//!
//! OpenCASCADE projects a scaled line onto a plane with its unscaled range, and so misjudges a face that holds one.

use rustc_hash::FxHashMap;

use super::Result;
use super::parts::Parts;
use super::sample::both_ends;
use super::sampled_curve::{SampledCurve, placed_tolerance};
use crate::geom::CONFUSION;
use crate::topo::{Edge, Kind, Model, Vertex, Wire};

/// The wire itself if no location scales it, and otherwise a copy that has no locations.
pub(super) fn unscaled(model: &mut Model, wire: &Wire) -> Result<Wire> {
    let mut is_scaled = false;
    for edge in model.explore::<Edge>(wire)? {
        is_scaled |= model.curve(&edge)?.is_some_and(|curve| curve.location().scale().is_some());
    }
    if !is_scaled {
        return Ok(wire.clone());
    }
    let (mut parts, mut copies) = (Parts::new(model, CONFUSION), FxHashMap::default());
    let mut edges = Vec::new();
    for edge in super::planar::chain(&parts.builder, wire)? {
        let [first, last] = both_ends(&parts.builder, &edge.forward())?;
        let mut copy = |vertex: &Vertex| -> Result<Vertex> {
            if !copies.contains_key(vertex) {
                let model = &mut parts.builder;
                let (point, tolerance) = (model.point(vertex)?, placed_tolerance(model, vertex)?);
                copies.insert(vertex.clone(), model.make_vertex(point, tolerance)?);
            }
            Ok(copies[vertex].clone())
        };
        let ends = [copy(&first)?, copy(&last)?.reversed()];
        let curve = SampledCurve::of(&parts.builder, &edge)?;
        edges.push(parts.sampled_edge(&curve, ends)?.oriented(edge.orientation()).into());
    }
    Ok(model.group(Kind::Wire, edges)?.cast()?)
}
