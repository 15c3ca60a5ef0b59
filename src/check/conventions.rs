//! Conventions that OpenCASCADE's algorithms rely on and its analyser does not enforce.

use rustc_hash::FxHashSet;

use super::Code;
use super::fault::Faults;
use crate::geom::Surface;
use crate::topo::{Edge, EdgeRep, Flag, Id, Model, Result, Shape};

/// Tolerances that were equal differ by this share after rounding and OpenCASCADE's own safety margins.
const TOLERANCE_SLACK: f64 = 1e-3;

/// A vertex's tolerance should reach its edge's, and an edge's its face's.
pub(super) fn check_tolerance_order(
    model: &Model,
    part: &Shape,
    whole: &Shape,
    faults: &mut Faults,
) -> Result<()> {
    let (tolerance, least) = (model.tolerance(part)?, model.tolerance(whole)?);
    if faults.wants_warnings() && tolerance < least * (1.0 - TOLERANCE_SLACK) {
        let text = format!("the {}'s tolerance is below that of {{0}}", part.kind());
        faults
            .add(Code::ToleranceOrder)
            .on(part)
            .measuring(tolerance, least)
            .saying(text, &[whole]);
    }
    Ok(())
}

pub(super) fn check_closed_flag(
    model: &Model,
    shape: &Shape,
    is_closed: bool,
    faults: &mut Faults,
) -> Result<()> {
    if faults.wants_warnings() && model.flags(shape)?.contains(Flag::Closed) != is_closed {
        let (state, flag) = if is_closed { ("closed", "off") } else { ("open", "on") };
        let text = format!("the {} is {state} but its closed flag is {flag}", shape.kind());
        faults.add(Code::WrongClosedFlag).saying(text, &[]);
    }
    Ok(())
}

pub(super) fn check_pcurves_are_used(
    model: &Model,
    edge: &Edge,
    used: &FxHashSet<Id<Surface>>,
    faults: &mut Faults,
) -> Result<()> {
    let mut surfaces = model.edge_reps(edge)?.iter().filter_map(EdgeRep::pcurve_surface);
    if faults.wants_warnings() && surfaces.any(|surface| !used.contains(&surface.id())) {
        faults.add(Code::UnusedPcurve);
    }
    Ok(())
}
