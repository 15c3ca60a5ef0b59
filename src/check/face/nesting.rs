//! Wires that cross nothing: one must hold the others, and each must have the material on its left.

use glam::DVec2;

use super::CheckedFace;
use super::polygon::WirePolygon;
use crate::algo::{DomainLoop, Enclosures, FaceDomain, Region};
use crate::check::fault::Faults;
use crate::check::{Code, Severity, small};
use crate::geom::CONFUSION;
use crate::geom::chord::TOUCH;
use crate::measure::Containment;
use crate::topo::{Flag, Result};

/// An area below this share of the squared size is rounding.
const NO_AREA: f64 = 1e-14;

/// A wire, with a point of it and the smallest larger loop that goes round that.
struct Member<'a> {
    polygon: &'a WirePolygon<'a>,
    /// `None` for a wire of internal or external edges.
    ring: Option<&'a DomainLoop>,
    probe: DVec2,
    holder: Option<&'a DomainLoop>,
}

pub(super) fn check(
    checked: &CheckedFace<'_>,
    polygons: &[WirePolygon<'_>],
    faults: &mut Faults,
) -> Result<()> {
    let Ok(Some(domain)) = FaceDomain::new(checked.model, checked.face) else { return Ok(()) };
    if !domain.is_bounded() && !domain.loops().is_empty() {
        return Ok(());
    }
    if faults.wants_warnings() {
        small::check_face(checked.model, checked.face, &domain, faults)?;
    }
    let outer = domain.outer_loop();
    let members = members(&domain, polygons, outer);
    // The wires of a face flagged as infinite may all be holes.
    let is_endless = checked.model.flags(checked.face)?.contains(Flag::Infinite)
        && members.iter().all(|member| member.holder.is_none());
    let outer = outer.filter(|_| !is_endless);
    let is_outer = |ring: &DomainLoop| outer.is_some_and(|outer| outer.wire == ring.wire);
    let winding_severity = match members.iter().find(|member| member.ring.is_some_and(is_outer)) {
        Some(member) if member.is_wound_wrong(true) && member.is_lens() => Severity::Warning,
        _ => Severity::Error,
    };
    for member in &members {
        let own_is_outer = member.ring.is_some_and(is_outer);
        let fault = match (member.holder, outer) {
            (None, Some(outer)) if !own_is_outer => faults
                .add(Code::HoleOutside)
                .saying("the wire lies outside the outer wire, {0}", &[&outer.wire]),
            (None, None) if !is_endless => faults
                .add(Code::HoleOutside)
                .saying("the face has no outer wire to hold this one", &[]),
            (Some(hole), _) if !is_outer(hole) => faults
                .add(Code::NestedHole)
                .saying("the wire lies inside {0}, which is a hole", &[&hole.wire]),
            _ if member.is_wound_wrong(own_is_outer) => {
                let text = member.winding_text(own_is_outer, is_endless);
                faults.add(Code::WireWoundWrong).saying(text, &[]).graded(winding_severity)
            }
            _ => continue,
        };
        fault.on(&member.polygon.chain.wire).at(checked.surface.point(member.probe));
    }
    Ok(())
}

fn members<'a>(
    domain: &'a FaceDomain<'_>,
    polygons: &'a [WirePolygon<'a>],
    outer: Option<&DomainLoop>,
) -> Vec<Member<'a>> {
    let loops = domain.loops();
    let region = |ring: &DomainLoop| {
        let [low, high] = ring.bounds;
        Region {
            size: size(ring),
            bounds: [low - TOUCH, high + TOUCH].map(Into::into),
            point: low.into(),
        }
    };
    let regions: Vec<_> = loops.iter().map(region).collect();
    let mut enclosures = Enclosures::new(&regions, |ring| domain.hull(&loops[ring]).padded(TOUCH));
    let mut rings = loops.iter().peekable();
    let member = |polygon: &'a WirePolygon<'a>| {
        let ring = rings.next_if(|ring| ring.wire.is_same(&polygon.chain.wire));
        let is_boundary = polygon.chain.wire.orientation().is_boundary();
        let probe = polygon.probes().next().filter(|_| is_boundary)?;
        // Wires may share edges, which tell nothing. One that runs all along another lies on its material's side.
        let holds = |other: &&DomainLoop| {
            let mut places =
                polygon.probes().map(|uv| domain.classify_in_loop(other, uv, CONFUSION));
            match places.find(|&place| place != Containment::OnBoundary) {
                Some(place) => place == Containment::Inside,
                None => outer.is_some_and(|outer| outer.wire == other.wire),
            }
        };
        let holder = enclosures
            .around(probe.into(), ring.map_or(0.0, size))
            .map(|other| &loops[other])
            .find(holds);
        Some(Member { polygon, ring, probe, holder })
    };
    polygons.iter().filter_map(member).collect()
}

fn size(ring: &DomainLoop) -> f64 {
    ring.signed_area.abs()
}

fn is_flat(ring: &DomainLoop) -> bool {
    size(ring) <= NO_AREA * ring.bounds[0].distance_squared(ring.bounds[1])
}

impl Member<'_> {
    fn is_wound_wrong(&self, is_outer: bool) -> bool {
        self.ring.is_some_and(|ring| is_flat(ring) || (ring.signed_area > 0.0) != is_outer)
    }

    fn winding_text(&self, is_outer: bool, is_endless: bool) -> &'static str {
        match (is_outer, is_endless) {
            _ if self.ring.is_some_and(is_flat) => "the wire goes round no area",
            (true, _) => "the outer wire runs clockwise in (u,v)",
            (false, true) => {
                "the face is flagged as infinite, so the wire is a hole, but it runs anticlockwise"
            }
            (false, false) => "the hole runs anticlockwise in (u,v)",
        }
    }

    /// Whether the wire is two edges. If such an outer wire runs clockwise, OpenCASCADE judges no wire's direction.
    fn is_lens(&self) -> bool {
        matches!(&self.polygon.chain.links[..], [a, b] if !a.edge.is_same(&b.edge))
    }
}
