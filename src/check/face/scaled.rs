//! Lines on a plane under a location that scales them, which OpenCASCADE projects with their unscaled lengths.

use super::polygon::WirePolygon;
use super::{CheckedFace, crossing};
use crate::check::fault::Faults;
use crate::check::{Code, Severity};
use crate::topo::{Pcurve, Result};

/// OpenCASCADE forgives a line that overshoots its corner only in a wire of fewer edges than this, and only if no other
/// overshoots the same corner.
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
        let mut overshot = Vec::new();
        for ((link, true_one), wrong) in chain.links.iter().zip(pcurves).zip(&misprojected) {
            let (range, longer) = (true_one.range(), wrong.range());
            let excess = wrong.point(longer.last).distance(true_one.point(range.last));
            if longer.length() > range.length() && excess > face.model.tolerance(&link.edge)? {
                overshot.push(link.ends[usize::from(!link.edge.is_reversed())]);
            }
        }
        let is_long = chain.links.len() >= FEWEST_UNFORGIVEN;
        if (0..overshot.len()).any(|line| is_long || overshot[..line].contains(&overshot[line])) {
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
