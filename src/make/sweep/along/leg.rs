//! One smooth stretch of a path, and the frame that it carries without twist.

use glam::{DAffine3, DMat3, DQuat, DVec3};

use crate::geom::{Curve, Interval};
use crate::make::Result;
use crate::make::sample::subdivided;
use crate::make::sampled_curve::SampledCurve;
use crate::make::sweep::motion::Motion;

/// The share of a range over which a chord stands in for a derivative that vanishes.
const CHORD_SHARE: f64 = 1e-6;

/// How far the tangent turns between two stations at which a sweep is tested, in radians.
const STATION_TURN: f64 = 0.1;

/// A point that is less than this share of a bend's radius from the path is far from folding.
const NEARLY_FOLDING: f64 = 0.9;

/// A frame whose Z axis is the path's tangent, and how it moves as the parameter grows.
#[derive(Clone, Copy)]
pub(super) struct Pose {
    pub frame: DAffine3,
    pub velocity: DVec3,
    pub spin: DVec3,
}

impl Pose {
    /// With its X axis as near to `across` as can be.
    fn new(sampled: &SampledCurve, t: f64, across: impl FnOnce(DVec3, DVec3) -> DVec3) -> Self {
        let SampledCurve { curve, range, .. } = sampled;
        let (point, mut velocity, mut bend) = curve.d2(t);
        if velocity.length() * range.length() <= sampled.tolerance {
            let [low, high] =
                [-CHORD_SHARE, CHORD_SHARE].map(|side| range.clamp(t + side * range.length()));
            (velocity, bend) = ((curve.d1(low).1 + curve.d1(high).1) / 2.0, DVec3::ZERO);
        }
        let z = velocity.normalize_or_zero();
        let x = across(point, z).reject_from_normalized(z).normalize_or_zero();
        let frame = DAffine3::from_mat3_translation(DMat3::from_cols(x, z.cross(x), z), point);
        Self { frame, velocity, spin: z.cross(bend) / velocity.length() }
    }

    pub fn origin(&self) -> DVec3 {
        self.frame.translation
    }

    pub fn across(&self) -> DVec3 {
        self.frame.matrix3.x_axis
    }

    pub fn tangent(&self) -> DVec3 {
        self.frame.matrix3.z_axis
    }

    /// Where a point that is fixed in the frame is, and its velocity.
    pub fn carry(&self, local: DVec3) -> (DVec3, DVec3) {
        let offset = self.frame.transform_vector3(local);
        (self.origin() + offset, self.velocity + self.spin.cross(offset))
    }

    /// Further along the osculating circle or line.
    fn continued(&self, step: f64) -> Self {
        let (angle, turn) = (self.spin.length() * step, DQuat::from_scaled_axis(self.spin * step));
        let chord = if angle == 0.0 { step } else { step * libm::sin(angle / 2.0) / (angle / 2.0) };
        let origin =
            self.origin() + DQuat::from_scaled_axis(self.spin * step / 2.0) * self.velocity * chord;
        let frame =
            DAffine3::from_mat3_translation(DMat3::from_quat(turn) * self.frame.matrix3, origin);
        Self { frame, velocity: turn * self.velocity, spin: self.spin }
    }

    /// The rotation-minimising frame a short way on, by the double reflection method of Wang and others.
    fn transported(&self, sampled: &SampledCurve, t: f64) -> Self {
        Self::new(sampled, t, |point, tangent| {
            let chord =
                (point - self.origin()).try_normalize().filter(|chord| chord.dot(tangent) > 0.5);
            let chord = chord.unwrap_or(self.tangent());
            let second = (tangent - self.tangent().reflect(chord)).normalize_or_zero();
            self.across().reflect(chord).reflect(second)
        })
    }
}

pub(super) struct Leg {
    pub sampled: SampledCurve,
    /// The slide or the turn, on a line or a circle.
    pub motion: Option<Motion>,
    /// Poses from which the others follow: the first alone if there is a motion.
    poses: Vec<(f64, Pose)>,
    /// The angle by which it rolls about its tangent, evenly from start to end.
    roll: f64,
}

impl Leg {
    /// `across` gives the X axis at the start, from the tangent there.
    pub fn new(
        sampled: SampledCurve,
        across: impl FnOnce(DVec3) -> DVec3,
        roll: f64,
    ) -> Result<Self> {
        let range = sampled.range;
        let motion = match sampled.curve.untrimmed() {
            Curve::Line(line) => Some(Motion::slide(line.direction() * range.length())?),
            Curve::Circle(circle) => {
                Some(Motion::turn(circle.frame().origin(), circle.frame().z(), range.length())?)
            }
            _ => None,
        };
        let mut poses =
            vec![(range.first, Pose::new(&sampled, range.first, |_, tangent| across(tangent)))];
        if motion.is_none() {
            for t in subdivided(&sampled.parameters, 2).into_iter().skip(1) {
                poses.push((t, poses[poses.len() - 1].1.transported(&sampled, t)));
            }
        }
        Ok(Self { roll: if motion.is_none() { roll } else { 0.0 }, sampled, motion, poses })
    }

    pub fn range(&self) -> Interval {
        self.sampled.range
    }

    /// Beyond its ends, the leg goes on along its osculating circle.
    pub fn pose(&self, t: f64) -> Pose {
        let (start, pose) = &self.poses[self.poses[1..].partition_point(|(known, _)| *known <= t)];
        let mut pose = if self.motion.is_none() && self.range().contains(t) {
            pose.transported(&self.sampled, t)
        } else {
            pose.continued(t - start)
        };
        if self.roll != 0.0 {
            pose.frame.matrix3 *= DMat3::from_rotation_z(
                self.roll * (t - self.range().first) / self.range().length(),
            );
        }
        pose
    }

    /// Parameters from end to end between which the leg turns only a little.
    pub fn stations(&self) -> Vec<f64> {
        let range = self.range();
        if let Some(motion) = &self.motion {
            return range
                .steps(if motion.turns { (motion.span / STATION_TURN) as usize + 1 } else { 1 })
                .collect();
        }
        let (mut stations, mut turned) = (vec![range.first], 0.0);
        for pair in self.poses[..self.poses.len() - 1].windows(2) {
            turned += pair[0].1.tangent().distance(pair[1].1.tangent());
            if turned > STATION_TURN {
                stations.push(pair[1].0);
                turned = 0.0;
            }
        }
        stations.push(range.last);
        stations
    }

    /// The poses at which a profile that reaches so far from the path may fold: each peak in curvature, and wherever the
    /// bend is nearly that tight, since it may turn towards a wider side of the profile there.
    pub fn tightest(&self, reach: f64) -> impl Iterator<Item = Pose> {
        let curvature = |index: usize| {
            self.poses
                .get(index)
                .map_or(0.0, |(_, pose)| pose.spin.length() / pose.velocity.length())
        };
        let peaks = (0..self.poses.len()).filter(move |&at| {
            curvature(at) * reach > NEARLY_FOLDING
                || curvature(at) > curvature(at.wrapping_sub(1))
                    && curvature(at) >= curvature(at + 1)
        });
        peaks.map(|at| self.pose(self.poses[at].0))
    }
}
