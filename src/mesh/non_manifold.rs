//! Finding sides that two parts of a shell both have, which would pinch its mesh.
//!
//! Two edges between the same vertices can collapse onto one chord, and two faces can cut the same corner off their
//! common boundary.

use glam::DVec3;

use super::Result;
use super::plan::Plan;
use super::triangulate::Attempt;
use crate::topo::{Model, Shape};

/// Who has a side, from the least to the most willing to give it up.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Owner {
    /// By its number in the plan: an edge that has a single segment.
    Edge(usize),
    Face {
        is_curved: bool,
        face: usize,
        chord: usize,
    },
}

/// The owners who should divide their side: every edge that meets another, and every face but the first owner.
pub(super) fn clashes(
    model: &Model,
    plan: &Plan,
    attempts: &[Attempt],
    shell: &Shape,
) -> Result<Vec<Owner>> {
    let mut sides = Vec::new();
    for child in model.stored_children(shell)? {
        let Some(&face) = plan.face_numbers.get(&child.key()) else { continue };
        let Attempt::Meshed(mesh) = &attempts[face] else { continue };
        let points = mesh.triangulation.nodes();
        let key = |ends: [u32; 2]| {
            side_key(ends.map(|node| child.location().point(points[node as usize])))
        };
        let is_curved = plan.faces[face].surface.stored_geometry().plane_frame().is_none();
        let chords = mesh.chords.iter().enumerate();
        sides.extend(
            chords.map(|(chord, &ends)| (key(ends), Owner::Face { is_curved, face, chord })),
        );
        for (used, path) in plan.faces[face].uses.iter().zip(&mesh.paths) {
            if let [from, to] = path[..]
                && points[from as usize] != points[to as usize]
            {
                sides.push((key([from, to]), Owner::Edge(used.index)));
            }
        }
    }
    sides.sort_unstable();
    sides.dedup();
    let mut yielding = Vec::new();
    for same in sides.chunk_by(|a, b| a.0 == b.0).filter(|same| same.len() > 1) {
        let keeps = usize::from(!matches!(same[1].1, Owner::Edge(_)));
        yielding.extend(same[keeps..].iter().map(|side| side.1));
    }
    Ok(yielding)
}

/// Rounded, since faces that are placed differently agree on a point only nearly. A false match costs one node.
fn side_key(ends: [DVec3; 2]) -> [[i64; 3]; 2] {
    let [a, b] = ends.map(|point| (point * 1e8 + 0.371).as_i64vec3().to_array());
    [a.min(b), a.max(b)]
}
