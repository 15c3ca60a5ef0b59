//! Runs the checks over a worklist, from the small shapes to the large, so that each stage knows what is broken already.

use std::sync::atomic::{AtomicBool, Ordering};

use rustc_hash::FxHashSet;

use super::fault::{Fault, Faults};
use super::placement::Distortion;
use super::worklist::{Node, Worklist};
use super::{edge, face, outline, placement, shell, solid, wire};
use crate::parallel;
use crate::topo::{Kind, Model, Result, ShapeKey};

/// The TShapes in which an earlier stage found an error.
pub(super) type Broken = FxHashSet<ShapeKey>;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Goal {
    /// Any one error will do.
    Verdict,
    Everything,
}

/// The faults, in an order that does not depend on threads when the goal is everything.
pub(super) fn faults(model: &Model, worklist: &Worklist, goal: Goal) -> Result<Vec<Fault>> {
    let stage_of = |node: &Node| match node.shape.kind() {
        Kind::Shell => 1,
        Kind::Solid => 2,
        _ => 0,
    };
    let settled = AtomicBool::new(false);
    let (mut all, mut broken) = (Vec::new(), Broken::default());
    for stage in 0..3 {
        let mut due: Vec<usize> = (0..worklist.nodes.len()).collect();
        due.retain(|&index| stage_of(&worklist.nodes[index]) == stage);
        let batches: Vec<&[usize]> = due.chunks((due.len() / 256).max(8)).collect();
        let results = parallel::map(&batches, |batch| -> Result<Vec<Fault>> {
            let mut found = Vec::new();
            for &index in batch.iter().take_while(|_| !settled.load(Ordering::Relaxed)) {
                let mut faults = Faults::new(index, goal == Goal::Everything);
                check_node(model, worklist, &worklist.nodes[index], &broken, &mut faults)?;
                if goal == Goal::Verdict && faults.list.iter().any(Fault::is_error) {
                    settled.store(true, Ordering::Relaxed);
                }
                found.append(&mut faults.list);
            }
            Ok(found)
        });
        for found in results {
            all.append(&mut found?);
        }
        let errors = all.iter().filter(|fault| fault.is_error());
        broken.extend(errors.map(|fault| worklist.nodes[fault.node].shape.key()));
    }
    Ok(all)
}

fn check_node(
    model: &Model,
    worklist: &Worklist,
    node: &Node,
    broken: &Broken,
    faults: &mut Faults,
) -> Result<()> {
    let (shape, parent) = (&node.shape, worklist.parent(node));
    let inherited = parent.map_or(Distortion::default(), |parent| parent.distortion);
    placement::check(node.distortion, inherited, faults);
    match shape.kind() {
        Kind::Edge => edge::check(model, &shape.forward().cast()?, &worklist.surfaces, faults),
        Kind::Wire => wire::check(model, &shape.forward().cast()?, faults),
        Kind::Face => face::check(model, &shape.forward().cast()?, faults),
        Kind::Shell => {
            let in_solid = parent.is_some_and(|parent| parent.shape.kind() == Kind::Solid);
            shell::check(model, shape, in_solid, broken, faults)
        }
        Kind::Solid => solid::check(model, shape, broken, faults),
        Kind::Compound => outline::check(model, shape, faults),
        Kind::CompSolid | Kind::Vertex => Ok(()),
    }
}
