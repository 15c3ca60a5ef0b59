//! The surface at a distance from another, in its simplest form.

use std::f64::consts::{PI, TAU};

use glam::{DMat2, DVec2, dvec2};

use super::Surface;
use crate::geom::{CONFUSION, Error, Frame, Interval};

/// The rows and columns of the samples at which an offset is tested for folding.
const SAMPLES: usize = 12;

impl Surface {
    /// The surface at `distance` along the normal, with the same parameters and, if this is elementary, of the same
    /// kind. `None` if it would pass a centre of curvature within the box of parameters. `inside` tells
    /// which side of the axis is meant, on a cone or a torus that crosses it.
    pub(crate) fn parallel(
        &self,
        distance: f64,
        inside: DVec2,
        [low, high]: [DVec2; 2],
    ) -> Result<Option<Self>, Error> {
        let Some(&frame) = self.frame() else {
            let middles =
                |first, last| Interval::new(first, last).parts(SAMPLES).map(|part| part.at(0.5));
            let mut grid = middles(low.x, high.x)
                .flat_map(|u| middles(low.y, high.y).map(move |v| dvec2(u, v)));
            let folds = grid.any(|uv| self.folds_at(uv, distance));
            return (!folds).then(|| Self::offset(self.clone(), distance)).transpose();
        };
        let outward = if frame.is_right_handed() { distance } else { -distance };
        let grown = |radius: f64| Some(radius + outward).filter(|&radius| radius > CONFUSION);
        let moved = |by| Frame::moved_to(frame, frame.origin() + by);
        match self.untrimmed() {
            Self::Cylinder(cylinder) => {
                grown(cylinder.radius()).map(|radius| Self::cylinder(frame, radius))
            }
            Self::Sphere(sphere) => {
                grown(sphere.radius()).map(|radius| Self::sphere(frame, radius))
            }
            Self::Torus(torus) => {
                // The normal turns round where the tube crosses the axis.
                let crosses = torus.radius() + torus.minor_radius() * libm::cos(inside.y) < 0.0;
                let radius = torus.minor_radius() + if crosses { -outward } else { outward };
                // A ring that closes up amid the face would pass through itself.
                let innermost = PI + TAU * ((low.y + CONFUSION - PI) / TAU).ceil();
                let closes = torus.minor_radius() <= torus.radius() + CONFUSION
                    && radius > torus.radius() + CONFUSION;
                let folds =
                    closes && (innermost < high.y - CONFUSION || high.y - low.y > TAU - CONFUSION);
                (radius > CONFUSION && !folds).then(|| Self::torus(frame, torus.radius(), radius))
            }
            Self::Cone(cone) => {
                let (sin, cos) = libm::sincos(cone.half_angle());
                let is_beyond_apex = cone.radius() + inside.y * sin < 0.0;
                let outward = if is_beyond_apex { -outward } else { outward };
                let at_inside = cone.radius() + inside.y * sin;
                if at_inside * (at_inside + outward * cos) < 0.0 {
                    return Ok(None);
                }
                // Where the radius at v = 0 would be negative, v starts at the apex instead.
                let (radius, height) = (cone.radius() + outward * cos, -outward * sin);
                let height = height - radius.min(0.0) * cos / sin;
                Some(Self::cone(moved(frame.z() * height)?, radius.max(0.0), cone.half_angle()))
            }
            _ => Some(moved(frame.x().cross(frame.y()) * distance).map(Self::plane)),
        }
        .transpose()
    }

    /// Whether `1 - distance·curvature` is negative for either principal curvature.
    fn folds_at(&self, uv: DVec2, distance: f64) -> bool {
        let (_, du, dv, duu, duv, dvv) = self.d2(uv);
        let Some(normal) = self.normal(uv) else { return false };
        let form = |uu: f64, uv: f64, vv: f64| DMat2::from_cols(dvec2(uu, uv), dvec2(uv, vv));
        let first = form(du.dot(du), du.dot(dv), dv.dot(dv));
        let shrunk = first - form(duu.dot(normal), duv.dot(normal), dvv.dot(normal)) * distance;
        shrunk.x_axis.x < 0.0 || shrunk.determinant() < 0.0
    }
}
