//! Round holes: faces that turn most of the way round one axis, and look at it.

use std::f64::consts::PI;

use glam::DVec3;

use super::part::{Part, is_within};
use super::{Feature, FeatureKind};
use crate::edit::Result;
use crate::geom::Surface;

/// How far round its axis a hole's wall must go. The end of a slot goes half way.
const LEAST_SWEEP: f64 = 1.1 * PI;

/// The largest half-angle of a cone that is a hole's wall, not its countersink.
const MOST_TAPER: f64 = 0.3;

/// How many times as wide as the hole a countersink or a rounded mouth may be.
const WIDEST_MOUTH: f64 = 2.6;

/// The gap between axes that are one, as a share of the radius, and the sine of their angle.
const COAXIAL: f64 = 1e-4;

/// The sine of the angle by which a face that does not look away from the axis may yet seem to.
const LEVEL: f64 = 1e-2;

/// The cosine of the angle within which an edge runs along the axis.
const ALONG: f64 = 0.9;

#[derive(Clone, Copy)]
struct Axis {
    origin: DVec3,
    direction: DVec3,
    /// The hole's, as the scale for comparisons.
    radius: f64,
}

impl Axis {
    fn radial(self, point: DVec3) -> DVec3 {
        (point - self.origin).reject_from_normalized(self.direction)
    }

    /// Whether a face is turned about this axis, or flat across it.
    fn turns(self, part: &Part<'_>, face: usize) -> bool {
        let Some((surface, frame)) = part.faces[face]
            .elementary
            .as_ref()
            .and_then(|surface| Some((surface, surface.frame()?)))
        else {
            return false;
        };
        let is_along = frame.z().cross(self.direction).length() <= COAXIAL;
        let is_centred = self.radial(frame.origin()).length() <= COAXIAL * self.radius;
        match surface {
            Surface::Plane(_) => is_along,
            Surface::Sphere(_) => is_centred,
            _ => is_along && is_centred,
        }
    }

    /// The radius of a face that is turned about this axis and nowhere looks away from it.
    fn hollow(self, part: &Part<'_>, face: usize) -> Option<f64> {
        let borders = self.turns(part, face).then_some(&part.faces[face].borders)?;
        // Under a mirror the normals of a solid point inward.
        let sign = part.adjacency.faces[face].location().transform().scale().signum();
        let looks_in = borders.iter().all(|border| {
            sign * border.normals[0].dot(self.radial(border.middle.point)) <= LEVEL * self.radius
        });
        let radii = borders
            .iter()
            .flat_map(|border| &border.points)
            .map(|at| self.radial(at.point).length());
        looks_in.then(|| radii.reduce(f64::max)).flatten()
    }

    /// The angle that faces cover round the axis: all but the widest gap between the points of their edges.
    fn sweep(self, part: &Part<'_>, faces: &[usize]) -> f64 {
        let (x, y) = self.direction.any_orthonormal_pair();
        let points = faces
            .iter()
            .flat_map(|&face| &part.faces[face].borders)
            .flat_map(|border| &border.points);
        let mut angles = Vec::from_iter(points.map(|at| {
            libm::atan2((at.point - self.origin).dot(y), (at.point - self.origin).dot(x))
        }));
        angles.sort_by(f64::total_cmp);
        angles.extend(angles.first().map(|first| first + 2.0 * PI));
        2.0 * PI - angles.windows(2).map(|pair| pair[1] - pair[0]).fold(0.0, f64::max)
    }
}

fn is_wall(part: &Part<'_>, face: usize) -> bool {
    match &part.faces[face].elementary {
        Some(Surface::Cone(cone)) => cone.half_angle().abs() <= MOST_TAPER,
        other => matches!(other, Some(Surface::Cylinder(_))),
    }
}

fn is_flat(part: &Part<'_>, face: usize) -> bool {
    matches!(part.faces[face].elementary, Some(Surface::Plane(_)))
}

pub(super) fn find(part: &mut Part<'_>, diameter: f64) -> Result<Vec<Feature>> {
    let mut features = Vec::new();
    for start in 0..part.faces.len() {
        let facts = &part.faces[start];
        let Some((frame, border)) =
            facts.elementary.as_ref().and_then(Surface::frame).zip(facts.borders.first())
        else {
            continue;
        };
        let axis = Axis { origin: frame.origin(), direction: frame.z(), radius: 0.0 };
        let axis = Axis { radius: axis.radial(border.middle.point).length(), ..axis };
        let is_small_wall = |face| {
            is_wall(part, face)
                && axis.hollow(part, face).is_some_and(|radius| is_within(2.0 * radius, diameter))
        };
        if part.is_taken[start] || !is_small_wall(start) {
            continue;
        }
        let wall = part.spread(start, |_, to| is_small_wall(to))?;
        // A wall that runs smoothly into another along a ruling belongs to a slot or a fillet.
        let mut borders = wall.iter().flat_map(|&face| &part.faces[face].borders);
        if axis.sweep(part, &wall) < LEAST_SWEEP
            || borders.any(|border| {
                border.is_smooth
                    && !axis.turns(part, border.other)
                    && border.middle.tangent.dot(axis.direction).abs() > ALONG
            })
        {
            continue;
        }
        let is_large_wall =
            |face| is_wall(part, face) && axis.hollow(part, face).is_some() && !is_small_wall(face);
        let is_end = |face: usize| {
            let mut others = part.faces[face].borders.iter().map(|border| border.other);
            if is_flat(part, face) {
                // A floor, or the shoulder between two small bores.
                axis.turns(part, face)
                    && others.all(|other| {
                        !is_flat(part, other)
                            && !is_large_wall(other)
                            && axis
                                .hollow(part, other)
                                .is_some_and(|radius| is_within(2.0 * radius, diameter))
                    })
            } else {
                !is_wall(part, face)
                    && axis
                        .hollow(part, face)
                        .is_some_and(|radius| radius <= WIDEST_MOUTH * axis.radius)
                    && !others.any(is_large_wall)
            }
        };
        let faces = part.spread(start, |_, to| is_small_wall(to) || is_end(to))?;
        let radii =
            faces.iter().filter(|&&face| is_wall(part, face)).filter_map(|&face| {
                match &part.faces[face].elementary {
                    Some(Surface::Cylinder(cylinder)) => Some(cylinder.radius()),
                    _ => axis.hollow(part, face),
                }
            });
        let size = 2.0 * radii.fold(0.0, f64::max);
        features.push(part.take(FeatureKind::Hole, size, faces));
    }
    Ok(features)
}
