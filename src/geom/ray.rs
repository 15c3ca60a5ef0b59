//! Rays, and where they meet planes and triangles. For curved surfaces, see [`FlatPatch`](super::FlatPatch).

use glam::{DVec2, DVec3};

use super::{Frame, Transform};

/// A half-line with a unit direction.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ray {
    pub origin: DVec3,
    pub direction: DVec3,
}

impl Ray {
    /// Distances along the result are the transform's scale times those along this ray.
    #[inline]
    pub fn transformed(self, transform: &Transform) -> Self {
        let direction = transform.vector(self.direction) / transform.scale().abs();
        Self { origin: transform.point(self.origin), direction }
    }

    /// The signed distance to the frame's XY plane, and the (u,v) there.
    pub fn cross_plane(self, plane: &Frame) -> (f64, DVec2) {
        let distance =
            (plane.origin() - self.origin).dot(plane.z()) / self.direction.dot(plane.z());
        (distance, plane.to_local(self.origin + self.direction * distance).truncate())
    }

    /// The signed distance to the triangle's plane, the cosine with its normal, and the least barycentric coordinate
    /// there, which is negative outside the triangle.
    pub fn cross_triangle(self, corners: [DVec3; 3]) -> (f64, f64, f64) {
        let [a, b, c] = corners.map(|corner| corner - self.origin);
        let normal = (b - a).cross(c - a);
        let facing = normal.dot(self.direction);
        let weight = |p: DVec3, q: DVec3| p.cross(q - p).dot(self.direction) / facing;
        let least = weight(a, b).min(weight(b, c)).min(weight(c, a));
        (a.dot(normal) / facing, facing / normal.length(), least)
    }
}
