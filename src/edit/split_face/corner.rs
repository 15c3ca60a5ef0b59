//! The places where a face's edges meet.

use glam::{DVec2, DVec3};

use crate::edit::Result;
use crate::topo::{Error, Face, Model, Vertex, Wire};

/// Where one edge of a wire starts.
pub(super) struct Corner {
    pub wire: Wire,
    /// The edge's place in the wire's connected order.
    pub position: usize,
    pub vertex: Vertex,
    pub point: DVec3,
    pub tolerance: f64,
    pub uv: DVec2,
}

pub(super) fn corners(model: &Model, face: &Face) -> Result<Vec<Corner>> {
    let mut corners = Vec::new();
    for wire in model.explore::<Wire>(face)?.filter(|wire| wire.orientation().is_boundary()) {
        for (position, edge) in model.ordered_edges(&wire, Some(face))?.into_iter().enumerate() {
            let [Some(vertex), _] = model.ends(&edge)? else { continue };
            let pcurve = model
                .pcurve(&edge, face)?
                .ok_or_else(|| Error::missing(&edge, "pcurve on the face"))?;
            let uv = pcurve.point(if edge.is_reversed() {
                pcurve.range().last
            } else {
                pcurve.range().first
            });
            let (point, tolerance) = (model.point(&vertex)?, model.tolerance(&vertex)?);
            corners.push(Corner {
                wire: wire.clone(),
                position,
                vertex: vertex.forward(),
                point,
                tolerance,
                uv,
            });
        }
    }
    Ok(corners)
}

/// Every two corners of one wire that can be the start and the end, as `can_be` says of each.
pub(super) fn pairs(
    corners: &[Corner],
    can_be: impl Fn(&Corner) -> [bool; 2],
) -> Vec<[&Corner; 2]> {
    let [starts, ends] =
        [0, 1].map(|end| corners.iter().filter(|corner| can_be(corner)[end]).collect::<Vec<_>>());
    let all = starts.iter().flat_map(|&start| ends.iter().map(move |&end| [start, end]));
    all.filter(|[start, end]| start.wire == end.wire && start.position != end.position).collect()
}
