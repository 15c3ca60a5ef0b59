//! Wires that cross nothing: one must hold the others, and each must have the material on its left.

use glam::DVec2;

use super::Patch;
use super::outline::{Bounds, BoxIndex, Outline, TOUCH};
use crate::check::Code;
use crate::check::fault::Faults;
use crate::measure::{Containment, DomainLoop, FaceDomain};
use crate::topo::{Flag, Result};

pub(super) fn check(
    patch: &Patch<'_>,
    outlines: &[Outline<'_>],
    faults: &mut Faults,
) -> Result<()> {
    let Ok(Some(domain)) = FaceDomain::new(patch.model, patch.face) else { return Ok(()) };
    let rings = domain.loops();
    let probes: Vec<DVec2> = outlines.iter().filter_map(Outline::probe).collect();
    let size = |ring: usize| rings[ring].signed_area.abs();
    let largest = (0..rings.len()).rev().max_by(|&a, &b| size(a).total_cmp(&size(b)));
    let Some(largest) = largest.filter(|_| domain.is_bounded() && probes.len() == rings.len())
    else {
        return Ok(());
    };
    let holders = holders(&domain, &probes);
    // The wires of a face flagged as infinite may all be holes.
    let is_endless = patch.model.flags(patch.face)?.contains(Flag::Infinite)
        && rings.len() > 1
        && holders.iter().all(Option::is_none);
    for (number, (ring, holder)) in rings.iter().zip(holders).enumerate() {
        let is_outer = number == largest && !is_endless;
        let (code, text, other) = match holder {
            None if !is_outer && !is_endless => {
                (Code::HoleOutside, "the wire lies outside the outer wire, {0}", largest)
            }
            Some(hole) if hole != largest => {
                (Code::NestedHole, "the wire lies inside {0}, which is a hole", hole)
            }
            _ if is_thin(ring) || (ring.signed_area > 0.0) == is_outer => continue,
            _ if is_outer => {
                (Code::WireWoundWrong, "the outer wire runs clockwise in (u,v)", number)
            }
            _ => (Code::WireWoundWrong, "the hole runs anticlockwise in (u,v)", number),
        };
        let point = patch.surface.point(probes[number]);
        faults.add(code).on(&ring.wire).at(point).saying(text, &[&rings[other].wire]);
    }
    Ok(())
}

/// For each ring, the smallest larger one that goes round its probe.
fn holders(domain: &FaceDomain<'_>, probes: &[DVec2]) -> Vec<Option<usize>> {
    let rings = domain.loops();
    let size = |ring: usize| rings[ring].signed_area.abs();
    let index = BoxIndex::new(
        rings.iter().map(|ring| Bounds { low: ring.bounds[0], high: ring.bounds[1] }),
    );
    let mut near = Vec::new();
    let holder = |(ring, &probe): (usize, &DVec2)| {
        index.search(Bounds { low: probe, high: probe }, 0, &mut near);
        near.retain(|&other| size(other) > size(ring));
        near.sort_by(|&a, &b| size(a).total_cmp(&size(b)));
        let holds = |&other: &usize| {
            domain.classify_in_loop(&rings[other], probe, 0.0) != Containment::Outside
        };
        near.iter().copied().find(holds)
    };
    probes.iter().enumerate().map(holder).collect()
}

/// Whether it holds too little to have a direction.
fn is_thin(ring: &DomainLoop) -> bool {
    ring.signed_area.abs() <= TOUCH * ring.bounds[0].distance(ring.bounds[1])
}
