//! Lines on a plane under a location that scales them, which OpenCASCADE projects with their unscaled lengths.

use super::polygon::WirePolygon;
use super::{CheckedFace, crossing};
use crate::check::fault::Faults;
use crate::check::{Code, Severity};
use crate::topo::{Pcurve, Result};

/// In a wire of at least this many edges, OpenCASCADE does not forgive a line that overshoots its corner.
const FEWEST_UNFORGIVEN: usize = 5;

/// Reports the crossings that OpenCASCADE finds among such lines.
pub(super) fn check(
    face: &CheckedFace<'_>,
    polygons: &[WirePolygon<'_>],
    faults: &mut Faults,
) -> Result<()> {
    let mut pcurves = polygons.iter().flat_map(|polygon| &polygon.pcurves);
    if pcurves.all(|pcurve| pcurve.as_misprojected().is_none()) {
        return Ok(());
    }
    let (before, mut seen) = (faults.list.len(), Vec::new());
    for WirePolygon { chain, pcurves, .. } in polygons {
        let misprojected: Vec<Pcurve> = pcurves
            .iter()
            .map(|pcurve| pcurve.as_misprojected().unwrap_or(pcurve.clone()))
            .collect();
        let mut overshoots = false;
        for ((link, true_one), wrong) in chain.links.iter().zip(pcurves).zip(&misprojected) {
            let (range, longer) = (true_one.range(), wrong.range());
            let excess = wrong.point(longer.last).distance(true_one.point(range.last));
            overshoots |=
                longer.length() > range.length() && excess > face.model.tolerance(&link.edge)?;
        }
        if overshoots && chain.links.len() >= FEWEST_UNFORGIVEN {
            faults.add(Code::ScaledLocation).on(&chain.wire);
        } else {
            seen.push(WirePolygon::new(chain, misprojected));
        }
    }
    crossing::check(face, &seen, faults)?;
    for fault in &mut faults.list[before..] {
        fault.code = Code::ScaledLocation;
        let text = "a location shrinks the wire's lines, and OpenCASCADE takes them to cross";
        fault.graded(Severity::Error).saying(text, &[]);
    }
    Ok(())
}
