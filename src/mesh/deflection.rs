//! Measuring how far triangles are from their surface.

use glam::{DVec2, DVec3, dvec2, dvec3};

use super::boundary::Node;
use crate::geom::{Frame, Interval, Surface, tangent_step};

/// A surface of revolution by its profile, in the half-plane of radius and height.
#[derive(Clone, Copy)]
enum Profile {
    Line { through: DVec2, normal: DVec2 },
    Circle { centre: f64, radius: f64 },
}

impl Profile {
    fn of(surface: &Surface) -> Option<Self> {
        Some(match surface.untrimmed() {
            Surface::Cylinder(cylinder) => {
                Self::Line { through: dvec2(cylinder.radius(), 0.0), normal: DVec2::X }
            }
            Surface::Cone(cone) => {
                let (sin, cos) = libm::sincos(cone.half_angle());
                Self::Line { through: dvec2(cone.radius(), 0.0), normal: dvec2(cos, -sin) }
            }
            Surface::Sphere(sphere) => Self::Circle { centre: 0.0, radius: sphere.radius() },
            Surface::Torus(torus) => {
                Self::Circle { centre: torus.radius(), radius: torus.minor_radius() }
            }
            _ => return None,
        })
    }

    /// A cone goes on beyond its apex, and a thick torus beyond its axis, so the far side counts too.
    #[inline]
    fn distance(self, local: DVec3) -> f64 {
        let near = dvec2(local.truncate().length(), local.z);
        let far = near * dvec2(-1.0, 1.0);
        match self {
            Self::Line { through, normal } => {
                (near - through).dot(normal).abs().min((far - through).dot(normal).abs())
            }
            Self::Circle { centre, radius } => {
                let off = |point: DVec2| (point.distance(dvec2(centre, 0.0)) - radius).abs();
                if 0.0 < centre && centre < radius { off(near).min(off(far)) } else { off(near) }
            }
        }
    }
}

/// The weights of the corners at the middle of each side, and at the centre.
const FIRST_SAMPLES: [DVec3; 4] =
    [dvec3(0.5, 0.5, 0.0), dvec3(0.0, 0.5, 0.5), dvec3(0.5, 0.0, 0.5), DVec3::splat(1.0 / 3.0)];

/// With the first ones, every multiple of a quarter. A parabola's peak is then at most a sixteenth above a sample.
const MORE_SAMPLES: [DVec3; 9] = [
    dvec3(0.5, 0.25, 0.25),
    dvec3(0.25, 0.5, 0.25),
    dvec3(0.25, 0.25, 0.5),
    dvec3(0.75, 0.25, 0.0),
    dvec3(0.25, 0.75, 0.0),
    dvec3(0.0, 0.75, 0.25),
    dvec3(0.0, 0.25, 0.75),
    dvec3(0.75, 0.0, 0.25),
    dvec3(0.25, 0.0, 0.75),
];

/// What the samples of one triangle show.
#[derive(Clone, Copy, Default)]
pub(super) struct TriangleDeflection {
    /// The largest distance from the surface.
    pub largest: f64,
    /// The largest at a place where a node can be added, and the corners' weights there.
    pub curable: (f64, DVec3),
}

/// Measures the deflection from one surface, in its frame.
pub(super) struct Deflection<'m> {
    surface: &'m Surface,
    profile: Option<(&'m Frame, Profile)>,
    ranges: [Interval; 2],
    limit: f64,
}

impl<'m> Deflection<'m> {
    pub fn new(surface: &'m Surface, limit: f64) -> Self {
        let ranges =
            [(surface.u_domain(), surface.u_period()), (surface.v_domain(), surface.v_period())]
                .map(
                    |(domain, period)| if period.is_some() { Interval::UNBOUNDED } else { domain },
                );
        Self { surface, profile: surface.frame().zip(Profile::of(surface)), ranges, limit }
    }

    /// How far a point near `node.uv` is from the surface, or somewhat more where that is well within the limit.
    #[inline]
    pub fn distance(&self, node: Node) -> f64 {
        match (self.profile, self.surface.plane_frame()) {
            (Some((frame, profile)), _) => profile.distance(frame.to_local(node.point)),
            (None, Some(plane)) => (node.point - plane.origin()).dot(plane.z()).abs(),
            (None, None) => self.searched_distance(node),
        }
    }

    /// Every point of the surface gives an upper bound, so this looks only as hard as it must.
    fn searched_distance(&self, Node { uv, point }: Node) -> f64 {
        let mut best = self.surface.point(uv).distance(point);
        if best < 0.4 * self.limit {
            return best;
        }
        let (here, du, dv) = self.surface.d1(uv);
        let (off, normal) = (point - here, du.cross(dv));
        let height = off.dot(normal).abs() / normal.length();
        if height > 0.98 * best {
            return best;
        }
        let step = tangent_step(du, dv, off, normal);
        let [u, v] = self.ranges;
        let next = dvec2(u.clamp(uv.x + step.x), v.clamp(uv.y + step.y));
        best = best.min(self.surface.point(next).distance(point));
        if best > self.limit && (height.is_nan() || height <= 0.98 * best) {
            best = best.min(self.surface.closest_from(point, uv, u, v).distance);
        }
        best
    }

    /// `is_fixed` says which sides, each from a corner to the next, cannot take a node.
    pub fn of_triangle(&self, corners: [Node; 3], is_fixed: [bool; 3]) -> TriangleDeflection {
        let mut found = TriangleDeflection::default();
        let sample = |found: &mut TriangleDeflection, weights: DVec3| {
            let distance = self.distance(blend(&corners, weights));
            found.largest = found.largest.max(distance);
            let on_fixed_side = (0..3).any(|side| is_fixed[side] && weights[(side + 2) % 3] == 0.0);
            if distance > found.curable.0 && !on_fixed_side {
                found.curable = (distance, weights);
            }
        };
        FIRST_SAMPLES.into_iter().for_each(|weights| sample(&mut found, weights));
        let doubtful_from = if self.profile.is_some() { 0.7 } else { 0.4 };
        if found.largest > doubtful_from * self.limit {
            MORE_SAMPLES.into_iter().for_each(|weights| sample(&mut found, weights));
        }
        found
    }
}

#[inline]
pub(super) fn blend([a, b, c]: &[Node; 3], weights: DVec3) -> Node {
    Node {
        uv: a.uv * weights.x + b.uv * weights.y + c.uv * weights.z,
        point: a.point * weights.x + b.point * weights.y + c.point * weights.z,
    }
}
