//! Points, derivatives and normals of surfaces.

use std::array::from_fn;

use glam::{DVec2, DVec3};

use super::Surface;
use crate::geom::jet::{self, Jet};
use crate::geom::{CONFUSION, Frame};

/// A tangent vanishes if it is this much shorter than the other, each times its domain.
const VANISHING: f64 = 1e-6;
/// The shares of the domain by which to step away from a singular point, until there is a normal.
const STEPS_BESIDE: [f64; 3] = [1e-7, 1e-5, 1e-3];
/// Two tangents give no normal if the area between them is below this share of their squared lengths.
const LEAST_AREA: f64 = 1e-11;

/// Entry `[i][j]`, for `i + j < N`, is the derivative taken `i` times in u and `j` times in v.
pub(super) type Partials<const N: usize> = Jet<DVec3, N, N>;

impl Surface {
    /// The point at `uv`.
    #[doc(alias = "Value", alias = "D0")]
    #[inline]
    pub fn point(&self, uv: DVec2) -> DVec3 {
        self.partials::<1>(uv)[0][0]
    }

    /// The point and the first derivatives: `(S, Su, Sv)`.
    #[inline]
    pub fn d1(&self, uv: DVec2) -> (DVec3, DVec3, DVec3) {
        let s = self.partials::<2>(uv);
        (s[0][0], s[1][0], s[0][1])
    }

    /// The point and the first and second derivatives: `(S, Su, Sv, Suu, Suv, Svv)`.
    #[inline]
    pub fn d2(&self, uv: DVec2) -> (DVec3, DVec3, DVec3, DVec3, DVec3, DVec3) {
        let s = self.partials::<3>(uv);
        (s[0][0], s[1][0], s[0][1], s[2][0], s[1][1], s[0][2])
    }

    /// The unit vector along Su × Sv. At a pole or an apex it is the limit from inside the domain, and it is `None`
    /// only where the surface has no area nearby either.
    pub fn normal(&self, uv: DVec2) -> Option<DVec3> {
        let (_, du, dv) = self.d1(uv);
        let at_apex = matches!(self.untrimmed(), Self::Cone(_))
            && du.length_squared() < CONFUSION * CONFUSION;
        regular_normal(du, dv)
            .filter(|_| !at_apex)
            .or_else(|| self.limit_normal(uv, self.inward_step(uv)))
    }

    /// The limit of the normal as `uv` is approached from `uv + inward`.
    #[cold]
    pub(super) fn limit_normal(&self, uv: DVec2, mut inward: DVec2) -> Option<DVec3> {
        if let Self::Cone(cone) = self {
            // Either half could be meant: take the one that v = 0 is on, where the radius is positive.
            inward = DVec2::Y * cone.half_angle().signum();
        }
        let (_, du, dv, duu, duv, dvv) = self.d2(uv);
        let (du_change, dv_change) =
            (duu * inward.x + duv * inward.y, duv * inward.x + dvv * inward.y);
        // Where one tangent vanishes, its rate of change points the way that it does close by.
        let first_order = if du.length() * inward.x.abs() < dv.length() * inward.y.abs() * VANISHING
        {
            regular_normal(du_change, dv)
        } else if dv.length() * inward.y.abs() < du.length() * inward.x.abs() * VANISHING {
            regular_normal(du, dv_change)
        } else {
            None
        };
        first_order.or_else(|| {
            STEPS_BESIDE.into_iter().find_map(|fraction| {
                let (_, du, dv) = self.d1(uv + inward * fraction);
                regular_normal(du, dv)
            })
        })
    }

    pub(super) fn partials<const N: usize>(&self, uv: DVec2) -> Partials<N> {
        match self {
            Self::Extrusion(extrusion) => extrusion.partials(uv),
            Self::Revolution(revolution) => revolution.partials(uv),
            Self::Bezier(bezier) => bezier.spline().partials(uv),
            Self::BSpline(spline) => spline.partials(uv),
            Self::Trimmed(trimmed) => trimmed.basis().partials(uv),
            Self::Offset(offset) => offset.partials(uv),
            _ => self.elementary_partials(uv, 0.0).unwrap_or([[DVec3::NAN; N]; N]),
        }
    }

    /// The derivatives of the surface at the distance `offset` from this one, if this one is elementary.
    #[inline(always)]
    pub(super) fn elementary_partials<const N: usize>(
        &self,
        uv: DVec2,
        offset: f64,
    ) -> Option<Partials<N>> {
        let frame = self.frame()?;
        let outward = if frame.is_right_handed() { offset } else { -offset };
        let arc = |centre: f64, radius: f64| {
            let mut profile =
                jet::circular::<N>(uv.y).map(|[cos, sin]| [radius * cos, radius * sin]);
            profile[0][0] += centre;
            profile
        };
        let profile = match self {
            Self::Cylinder(cylinder) => {
                jet::padded(&[[cylinder.radius() + outward, uv.y], [0.0, 1.0]])
            }
            Self::Cone(cone) => {
                let (sin, cos) = libm::sincos(cone.half_angle());
                jet::padded(&[
                    [cone.radius() + uv.y * sin + outward * cos, uv.y * cos - outward * sin],
                    [sin, cos],
                ])
            }
            Self::Sphere(sphere) => arc(0.0, sphere.radius() + outward),
            Self::Torus(torus) => arc(torus.radius(), torus.minor_radius() + outward),
            _ => {
                let rows = [
                    jet::padded(&[frame.to_world(uv.extend(offset)), frame.y()]),
                    jet::padded(&[frame.x()]),
                ];
                return Some(from_fn(|i| rows.get(i).copied().unwrap_or([DVec3::ZERO; N])));
            }
        };
        Some(revolved(frame, uv.x, profile))
    }
}

/// Turns a profile, given as the derivatives in v of its radius and height, by the angle `u` about the frame's Z axis.
#[inline(always)]
fn revolved<const N: usize>(frame: &Frame, u: f64, profile: [[f64; 2]; N]) -> Partials<N> {
    let ([x, y, z], turn) = (frame.axes(), jet::circular::<N>(u));
    let mut partials = [[DVec3::ZERO; N]; N];
    for i in 0..N {
        let radial = x * turn[i][0] + y * turn[i][1];
        for j in 0..N - i {
            partials[i][j] = radial * profile[j][0];
        }
        partials[0][i] += z * profile[i][1];
    }
    partials[0][0] += frame.origin();
    partials
}

/// The unit normal of two tangents, unless one vanishes beside the other or they are parallel.
#[inline]
pub(super) fn regular_normal(du: DVec3, dv: DVec3) -> Option<DVec3> {
    let normal = du.cross(dv);
    let area = normal.length();
    (area > LEAST_AREA * (du.length_squared() + dv.length_squared()) && area.is_finite())
        .then(|| normal / area)
}
