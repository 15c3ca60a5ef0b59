//! Triangles for the two commonest faces, which need no chart: a convex polygon, and a whole grid.

use glam::{DVec2, dvec2, usizevec2};

use super::boundary::{Boundary, Node};
use super::chart::Triangle;
use super::grid::Grid;
use super::refine::Nodes;

/// A corner that turns by less than about this angle is straight.
const LEAST_TURN: f64 = 1e-7;

/// Triangles for an outline that is one plain loop, if it has a pattern. Inner nodes may have been added even if not.
pub(super) fn triangles(
    boundary: &Boundary,
    grid: Option<&Grid>,
    nodes: &mut Nodes,
) -> Option<Vec<Triangle>> {
    if boundary.loops.len() != 1 || boundary.nodes.len() != boundary.sides.len() {
        return None;
    }
    match grid {
        Some(grid) => quilt(grid, nodes),
        None => is_convex(&boundary.nodes).then(|| halves(boundary.nodes.len() as u32)),
    }
}

/// Whether a polygon turns clearly left at every corner, and goes round once.
fn is_convex(nodes: &[Node]) -> bool {
    let side = |at: usize| nodes[(at + 1) % nodes.len()].uv - nodes[at % nodes.len()].uv;
    let corners = (0..nodes.len()).map(|at| [side(at), side(at + 1)]);
    let turns_left =
        |[a, b]: [DVec2; 2]| a.perp_dot(b) > LEAST_TURN * (a.length_squared() + b.length_squared());
    corners.clone().all(turns_left) && corners.filter(|[a, b]| a.y < 0.0 && b.y >= 0.0).count() == 1
}

/// Cuts every other corner off a convex polygon, again and again, which gives few thin triangles.
fn halves(count: u32) -> Vec<Triangle> {
    let mut triangles = Vec::with_capacity(count as usize);
    let mut stride = 1;
    while 2 * stride < count {
        triangles.extend((stride..count).step_by(2 * stride as usize).map(|corner| {
            let next = if corner + stride < count { corner + stride } else { 0 };
            let nodes = [corner - stride, corner, next];
            Triangle {
                nodes,
                is_fixed: [0, 1, 2].map(|at| (nodes[at] + 1) % count == nodes[(at + 1) % 3]),
            }
        }));
        stride *= 2;
    }
    triangles
}

/// Two triangles for each cell, if the outline has exactly one node near each crossing on the grid's rim.
fn quilt(grid: &Grid, nodes: &mut Nodes) -> Option<Vec<Triangle>> {
    let [us, vs] = &grid.lines;
    let (right, top, count) = (us.len() - 1, vs.len() - 1, nodes.all.len());
    if count != 2 * (right + top) {
        return None;
    }
    let start = (0..count).find(|&node| nodes.cell(node).max_element() < 0.25)?;
    let mut numbers = vec![0; us.len() * vs.len()];
    for (step, (i, j)) in grid.rim().enumerate() {
        let node = (start + step) % count;
        if !nodes.cell(node).abs_diff_eq(usizevec2(i, j).as_dvec2(), 0.25) {
            return None;
        }
        numbers[j * us.len() + i] = node as u32;
    }
    for (i, j) in (1..top).flat_map(|j| (1..right).map(move |i| (i, j))) {
        numbers[j * us.len() + i] = nodes.push(dvec2(us[i], vs[j]));
    }
    let mut triangles = Vec::with_capacity(2 * right * top);
    for (i, j) in (0..top).flat_map(|j| (0..right).map(move |i| (i, j))) {
        let [a, b, c, d] =
            [(0, 0), (1, 0), (1, 1), (0, 1)].map(|(x, y)| numbers[(j + y) * us.len() + i + x]);
        triangles.push(Triangle { nodes: [a, b, d], is_fixed: [j == 0, false, i == 0] });
        triangles
            .push(Triangle { nodes: [c, d, b], is_fixed: [j + 1 == top, false, i + 1 == right] });
    }
    let runs_left = |triangle: &Triangle| {
        let [a, b, c] = triangle.nodes.map(|node| nodes.all[node as usize].uv);
        (b - a).perp_dot(c - a) > 0.0
    };
    triangles.iter().all(runs_left).then_some(triangles)
}
