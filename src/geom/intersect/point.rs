//! Points that two surfaces have in common, by Newton's method on their signed distances.

use glam::{DMat2, DMat3, DVec2, DVec3, dvec2, dvec3};

use crate::geom::{Height, Implicit};

/// Two surfaces.
pub(crate) type Pair<'s> = [&'s Implicit; 2];

/// The sine of the angle under which two surfaces may be tangent, and are tested for that.
pub(crate) const NEAR_TANGENT: f64 = 2e-2;

/// The sine of the angle under which they are.
pub(crate) const TANGENT: f64 = 1e-5;

/// Enough for the linear convergence at a double root.
const MAX_STEPS: usize = 40;

/// The least distance at which Newton's method stops, on top of the rounding of the point.
const SETTLED: f64 = 1e-13;

/// The step of a difference quotient, as a share of the radius of curvature.
const DIFFERENCE: f64 = 1e-4;

/// The ratio of the relative curvatures under which the lesser is taken as zero, so that surfaces touch along a curve.
const FLAT_RATIO: f64 = 1e-3;

/// A point on two surfaces.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Common {
    pub point: DVec3,
    pub heights: [Height; 2],
}

impl Common {
    pub fn at(pair: Pair<'_>, point: DVec3, near: Option<&Common>) -> Self {
        let foot = |side: usize| near.and_then(|near| near.heights[side].foot);
        Self { point, heights: [0, 1].map(|side| pair[side].height_near(point, foot(side))) }
    }

    /// The cross product of the normals: along the intersection, and as long as the sine of their angle.
    pub fn across(&self) -> DVec3 {
        self.heights[0].normal.cross(self.heights[1].normal)
    }

    pub fn gap(&self) -> f64 {
        self.heights[0].distance.abs().max(self.heights[1].distance.abs())
    }

    pub fn is_within(&self, tolerance: f64) -> bool {
        self.gap() <= tolerance && self.heights.iter().all(|height| height.is_over)
    }
}

fn noise(point: DVec3) -> f64 {
    SETTLED + 8.0 * f64::EPSILON * point.length()
}

/// The step that brings three linear functions from these values to zero.
fn solve(gradients: [DVec3; 3], values: DVec3) -> DVec3 {
    let [a, b, c] = gradients;
    DMat3::from_cols(b.cross(c), c.cross(a), a.cross(b)) * -values / a.dot(b.cross(c))
}

/// The best point on both surfaces that is found from `start`, by steps of at most `reach` that are at right angles to
/// `direction` or else to the intersection.
pub(crate) fn crossing(
    pair: Pair<'_>,
    start: Common,
    direction: Option<DVec3>,
    reach: f64,
) -> Common {
    let (mut here, mut best) = (start, start);
    for _ in 0..MAX_STEPS {
        if best.gap() <= noise(best.point) {
            break;
        }
        let [a, b] = here.heights;
        let along = direction.unwrap_or_else(|| here.across());
        let step = solve([a.normal, b.normal, along], dvec3(a.distance, b.distance, 0.0));
        if !step.is_finite() {
            break;
        }
        here = Common::at(pair, here.point + step.clamp_length_max(reach), Some(&here));
        if here.gap() < best.gap() {
            best = here;
        } else if step.length() < reach * f64::EPSILON.sqrt() {
            break;
        }
    }
    best
}

/// How two surfaces go on from a point where they are tangent.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Tangency {
    /// They touch along a curve with this direction.
    Along(DVec3),
    /// Two branches of the intersection cross, with these directions.
    Saddle([DVec3; 2]),
    /// They part all round, or curve alike.
    Isolated,
}

/// The point near `start` where the normals of two surfaces are parallel, midway between them, and what their relative
/// curvature says of it. `size` stands in for the radius of curvature where that is larger.
pub(crate) fn touching(pair: Pair<'_>, start: Common, size: f64) -> Option<(Common, Tangency)> {
    let scale = size.min(pair[0].radius()).min(pair[1].radius());
    let mut here = start;
    for _ in 0..MAX_STEPS / 4 {
        let [a, b] = here.heights;
        let (x, y) = a.normal.try_normalize()?.any_orthonormal_pair();
        let sign = a.normal.dot(b.normal).signum();
        let tilt = |common: &Common| {
            let difference = common.heights[0].normal - common.heights[1].normal * sign;
            dvec2(difference.dot(x), difference.dot(y))
        };
        let rate = |direction: DVec3| {
            let beside = Common::at(pair, here.point + direction * DIFFERENCE * scale, Some(&here));
            (tilt(&beside) - tilt(&here)) / (DIFFERENCE * scale)
        };
        let ([major, minor], axis) = principal(DMat2::from_cols(rate(x), rate(y)));
        if major.abs() * scale < FLAT_RATIO {
            return (tilt(&here).length() < TANGENT).then_some((here, Tangency::Isolated));
        }
        let is_flat = minor.abs() < FLAT_RATIO * major.abs();
        let mut step = axis * (-tilt(&here).dot(axis) / major);
        if !is_flat {
            step -= axis.perp() * (tilt(&here).dot(axis.perp()) / minor);
        }
        let in_space = |vector: DVec2| x * vector.x + y * vector.y;
        let lift = a.normal * (a.distance + b.distance * sign) / 2.0;
        let step = (in_space(step) - lift).clamp_length_max(scale);
        here = Common::at(pair, here.point + step, Some(&here));
        if step.length() <= scale * f64::EPSILON.sqrt() {
            // The relative curvature vanishes in the directions of the branches.
            let asymptote = |sign: f64| {
                in_space(axis * minor.abs().sqrt() + axis.perp() * sign * major.abs().sqrt())
                    .normalize()
            };
            let tangency = match (is_flat, major * minor < 0.0) {
                (true, _) => Tangency::Along(in_space(axis.perp())),
                (_, true) => Tangency::Saddle([asymptote(1.0), asymptote(-1.0)]),
                _ => Tangency::Isolated,
            };
            return (here.across().length() < NEAR_TANGENT).then_some((here, tangency));
        }
    }
    None
}

/// The eigenvalues of the symmetric part, the larger in size first, and the first's eigenvector.
fn principal(matrix: DMat2) -> ([f64; 2], DVec2) {
    let (xx, yy) = (matrix.x_axis.x, matrix.y_axis.y);
    let (mean, shear) =
        (xx.midpoint(yy), dvec2((xx - yy) / 2.0, matrix.x_axis.y.midpoint(matrix.y_axis.x)));
    let axis = DVec2::from_angle(libm::atan2(shear.y, shear.x) / 2.0);
    let (high, low) = (mean + shear.length(), mean - shear.length());
    if mean >= 0.0 { ([high, low], axis) } else { ([low, high], axis.perp()) }
}
