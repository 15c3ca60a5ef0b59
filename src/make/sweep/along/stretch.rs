//! A leg between its two joints, which may shear the profile on its way to a mitre.

use glam::DVec3;

use super::joint::Joint;
use super::leg::Leg;
use crate::geom::Interval;

/// A shear dies out over this many times the depth of its mitre, where the leg has room.
const SHEAR_LENGTH: f64 = 6.0;

/// Into how many steps a shear is cut to look for folds.
const SHEAR_STEPS: usize = 16;

pub(super) struct Stretch<'a> {
    pub leg: &'a Leg,
    /// For each sample of the profile, the leg's parameters at which it leaves one joint and reaches the next.
    pub parts: Vec<Interval>,
    shears: Vec<Shear>,
}

/// Slides each point of the profile along the tangent: by `slope` at a joint, and by less and less away from it.
struct Shear {
    slope: DVec3,
    /// From the joint's parameter to where it has died out.
    zone: Interval,
}

impl<'a> Stretch<'a> {
    /// `points` are samples of the profile, in the frame that carries it.
    pub fn new(leg: &'a Leg, [start, end]: [&Joint; 2], points: &[DVec3]) -> Self {
        let part =
            |&local: &DVec3| Interval::new(start.parameters(local)[1], end.parameters(local)[0]);
        let (parts, range) = (Vec::from_iter(points.iter().map(part)), leg.range());
        let room = parts.iter().fold(range, |room, part| {
            Interval::new(room.first.max(part.first), room.last.min(part.last))
        });
        let ends = [(start.shear(1), range.first, 1.0), (end.shear(0), range.last, -1.0)];
        let shears = ends.into_iter().filter_map(|(slope, t, inward)| {
            let slope = slope?;
            let depth = points.iter().map(|&local| slope.dot(local).abs()).fold(0.0, f64::max);
            let length = (SHEAR_LENGTH * depth / leg.pose(t).velocity.length()).min(room.length());
            Some(Shear { slope, zone: Interval::new(t, t + inward * length) })
        });
        Self { leg, shears: shears.collect(), parts }
    }

    /// Where a point of the profile is at one of the leg's parameters.
    pub fn point(&self, t: f64, local: DVec3) -> DVec3 {
        let slide = |Shear { slope, zone }: &Shear| {
            let left = ((zone.last - t) / zone.length()).max(0.0);
            slope.dot(local) * left * left
        };
        let pose = self.leg.pose(t);
        pose.carry(local).0 + pose.tangent() * self.shears.iter().map(slide).sum::<f64>()
    }

    /// The parameters at which its shears die out.
    pub fn shear_ends(&self) -> impl Iterator<Item = f64> {
        self.shears.iter().map(|shear| shear.zone.last)
    }

    /// A place where a shear makes one of these points of the profile go backward.
    pub fn fold(&self, points: &[DVec3]) -> Option<DVec3> {
        let mut steps = self.shears.iter().flat_map(|shear| shear.zone.parts(SHEAR_STEPS));
        steps.find_map(|step| {
            let forward = self.leg.pose(step.first).tangent() * step.length();
            let mut moves =
                points.iter().map(|&local| [step.first, step.last].map(|t| self.point(t, local)));
            moves.find(|[from, to]| (*to - *from).dot(forward) <= 0.0).map(|[from, _]| from)
        })
    }
}
