//! The walls of a prism whose ends lie on any surfaces.

use glam::DVec3;

use super::faces::{Band, Section};
use super::joint::Joint;
use super::path::Path;
use super::profile::CarriedProfile;
use super::side::Travel;
use super::stretch::Stretch;
use crate::geom::Curve;
use crate::make::Result;
use crate::make::curve_chain::CurveChain;
use crate::make::parts::Parts;
use crate::make::planar::chain;
use crate::make::sampled_curve::SampledCurve;
use crate::topo::{Face, Model, Wire};

/// How far along the direction each point of a prism's profile goes to reach one end.
#[derive(Clone, Copy)]
pub(crate) enum PrismEnd<'a> {
    Flat(f64),
    Varying(&'a dyn Fn(DVec3) -> f64),
}

/// A copy of the closed profile at each end, which runs as the profile does, and between two ends the walls, which use
/// the first copy forward. `centre` lies in the profile's plane, and `direction` is a unit vector.
pub(crate) fn prism(
    model: &mut Model,
    profile: &Wire,
    (centre, direction): (DVec3, DVec3),
    ends: &[PrismEnd],
) -> Result<(Vec<Wire>, Vec<Face>)> {
    let axis = SampledCurve::new(Curve::line(centre, direction)?, (0.0, 1.0).into(), 0.0)?;
    let corners = vec![(axis.start(), axis.tolerance), (axis.end(), axis.tolerance)];
    let path = Path::new(profile, &CurveChain { legs: vec![axis], corners })?;
    let (leg, edges) = (&path.legs[0], chain(model, profile)?);
    let carried = CarriedProfile::new(model, profile, &path, Some(leg.pose(0.0).frame))?;
    let joint = |end| match end {
        PrismEnd::Flat(distance) => Joint::at_end(leg, distance, carried.tolerance),
        PrismEnd::Varying(distance) => Joint::on_surface(leg, distance, carried.tolerance),
    };
    let (joints, mut parts) =
        (Vec::from_iter(ends.iter().copied().map(joint)), Parts::new(model, carried.tolerance));
    let sections = joints.iter().map(|joint| Section::new(&mut parts, &carried, joint));
    let (sections, mut walls) = (sections.collect::<Result<Vec<_>>>()?, Vec::new());
    if let [start, end] = &sections[..] {
        let stretch = Stretch::new(leg, [&joints[0], &joints[1]], &[]);
        let travel =
            Travel::new(&stretch, leg.range(), carried.centre, carried.size, carried.tolerance)?;
        let mut band = Band::new(&carried, travel, [start, end]);
        for edge in &edges {
            walls.extend(band.side(&mut parts, edge)?);
        }
    }
    let wire = |section: &Section| {
        let copies = section.copies(&carried);
        parts.closed_wire(
            edges.iter().map(|edge| copies[&edge.forward()].oriented(edge.orientation())),
        )
    };
    Ok((sections.iter().map(wire).collect::<Result<_>>()?, walls))
}
