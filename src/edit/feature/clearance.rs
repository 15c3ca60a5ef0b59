//! Whether anything lies in a feature's way. Edges are tested against its outline, and faces along lines through it.

use glam::DVec3;

use super::End;
use super::projection::Projection;
use super::tool::Tool;
use crate::edit::Result;
use crate::geom::bounds::Bounds;
use crate::geom::{CONFUSION, Interval};
use crate::make::{PlanarLoop, edges_used_twice};
use crate::topo::{Edge, ShapeSet};

/// Besides those through the profile, lines pass through a grid of this many steps each way inside it.
const GRID_STEPS: usize = 11;

/// An edge within this many times its tolerance of the feature is in its way.
const MARGIN: f64 = 10.0;

/// Gives the seams that the feature crosses.
pub(super) fn require(tool: &Tool, entry: &Projection, end: End) -> Result<ShapeSet> {
    let crossed = require_no_edge(tool, entry, end)?;
    for point in tool.points.iter().copied().chain(grid(tool)) {
        let too_shallow = |distance: f64| matches!(end, End::Flat(limit) if distance >= limit - MARGIN * CONFUSION);
        if too_shallow(entry.distance(point)) {
            return Err(tool.refusal(
                &entry.face,
                format!("would cut the flat end near {point}; make the feature longer"),
            ));
        }
        let (crossings, true) = tool.crossings(point) else { continue };
        let Some(next) =
            entry.place_among(point, &crossings).and_then(|place| crossings.get(place + 1))
        else {
            continue;
        };
        let is_in_the_way = match end {
            End::AtOnce => false,
            End::Flat(limit) => next.distance <= limit + MARGIN * CONFUSION,
            End::On(exit) => next.face != exit.face,
        };
        if is_in_the_way {
            return Err(tool.refusal(
                &next.face,
                format!("is in the way at {}", point + tool.direction * next.distance),
            ));
        }
    }
    Ok(crossed)
}

/// No edge may enter the feature, but for the seams of the faces that it ends on.
fn require_no_edge(tool: &Tool, entry: &Projection, end: End) -> Result<ShapeSet> {
    let (mut seams, mut crossed) = (ShapeSet::default(), ShapeSet::default());
    for projection in
        [Some(entry), if let End::On(exit) = end { Some(exit) } else { None }].into_iter().flatten()
    {
        seams.extend(edges_used_twice(tool.model, &projection.face)?.into_shapes());
    }
    for edge in tool.model.subshapes::<Edge>(&tool.body)? {
        if tool.model.curve(&edge)?.is_none() {
            continue;
        }
        let margin = MARGIN * tool.model.tolerance(&edge)?;
        let is_within = |&point: &DVec3| {
            let (foot, distance) = tool.foot(point);
            let first = entry.rough_distance(foot);
            let last = match end {
                End::AtOnce => first,
                End::Flat(limit) => limit,
                End::On(exit) => exit.rough_distance(foot),
            };
            first - margin <= distance && distance <= last + margin
        };
        let seen = PlanarLoop::new(tool.model, std::slice::from_ref(&edge), tool.outline.frame())?;
        if let Some(point) = tool.outline.points_over(&seen).into_iter().find(is_within) {
            if !seams.contains(&edge) {
                return Err(tool.refusal(&edge, format!("is in the way at {point}")));
            }
            crossed.insert(&edge);
        }
    }
    Ok(crossed)
}

/// Points of the profile's plane inside it.
fn grid(tool: &Tool) -> Vec<DVec3> {
    let frame = tool.outline.frame();
    let bounds = Bounds::around(tool.points.iter().map(|&point| frame.to_local(point)));
    let middles = |axis: usize| {
        Interval::new(bounds.min()[axis], bounds.max()[axis])
            .parts(GRID_STEPS)
            .map(|part| part.at(0.5))
    };
    let grid = middles(0).flat_map(|x| middles(1).map(move |y| DVec3::new(x, y, 0.0)));
    grid.filter(|at| tool.outline.holds_point(at.truncate()))
        .map(|at| tool.foot(frame.to_world(at)).0)
        .collect()
}
