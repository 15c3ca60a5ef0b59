//! Surfaces under similarities.

use glam::{DVec2, DVec3, dvec2};

use super::{Along, BSplineSurface, Surface};
use crate::geom::{Error, Frame, Transform};

impl Surface {
    /// The surface moved by `transform`. A parameter that is a length, such as v on a cylinder, is scaled too.
    ///
    /// Under a mirror the parameters still name the same points, so the normal Su × Sv changes sides.
    ///
    /// # Errors
    /// If its numbers overflow.
    pub fn transformed(&self, transform: &Transform) -> Result<Self, Error> {
        let (size, handedness) = (transform.scale().abs(), transform.scale().signum());
        let direction = |direction: DVec3| transform.vector(direction) / size;
        let moved = |frame: &Frame, z_sign: f64| {
            let [x, y, z] = frame.axes().map(direction);
            Frame::from_axes(transform.point(frame.origin()), x, y, z * z_sign)
        };
        match self {
            // Z is no part of a plane's equation, so its frame can keep its handedness.
            Self::Plane(plane) => moved(plane.frame(), handedness).map(Self::plane),
            Self::Cylinder(cylinder) => {
                Self::cylinder(moved(cylinder.frame(), 1.0)?, cylinder.radius() * size)
            }
            Self::Cone(cone) => {
                Self::cone(moved(cone.frame(), 1.0)?, cone.radius() * size, cone.half_angle())
            }
            Self::Sphere(sphere) => {
                Self::sphere(moved(sphere.frame(), 1.0)?, sphere.radius() * size)
            }
            Self::Torus(torus) => Self::torus(
                moved(torus.frame(), 1.0)?,
                torus.radius() * size,
                torus.minor_radius() * size,
            ),
            Self::Extrusion(swept) => {
                Self::extrusion(swept.curve().transformed(transform)?, direction(swept.direction()))
            }
            Self::Revolution(swept) => {
                let axis = direction(swept.axis()) * handedness;
                Self::revolution(
                    swept.curve().transformed(transform)?,
                    transform.point(swept.origin()),
                    axis,
                )
            }
            Self::Bezier(bezier) => self.transformed_spline(bezier.spline(), transform),
            Self::BSpline(spline) => self.transformed_spline(spline, transform),
            Self::Trimmed(trimmed) => self.transformed_basis(trimmed.basis(), transform),
            Self::Offset(offset) => Self::offset(
                self.transformed_basis(offset.basis(), transform)?,
                offset.distance() * transform.scale(),
            ),
        }
    }

    /// What [`Surface::transformed`] multiplies u and v by: the size of the scale where they are lengths, else 1.
    pub(crate) fn parameter_scale(&self, transform: &Transform) -> DVec2 {
        let size = transform.scale().abs();
        match self.untrimmed() {
            Self::Plane(_) => DVec2::splat(size),
            Self::Cylinder(_) | Self::Cone(_) => dvec2(1.0, size),
            Self::Extrusion(swept) => dvec2(swept.curve().parameter_scale(transform), size),
            Self::Revolution(swept) => dvec2(1.0, swept.curve().parameter_scale(transform)),
            Self::Offset(offset) => offset.basis().parameter_scale(transform),
            _ => DVec2::ONE,
        }
    }

    fn transformed_spline(
        &self,
        spline: &BSplineSurface,
        transform: &Transform,
    ) -> Result<Self, Error> {
        let poles = spline.poles().iter().map(|&pole| transform.point(pole)).collect();
        self.respline(spline.knots.clone(), poles, spline.weights().map(Vec::from))
    }

    /// The moved `basis`, trimmed to the image of this surface's domain.
    fn transformed_basis(&self, basis: &Self, transform: &Transform) -> Result<Self, Error> {
        let (moved, scale) = (basis.transformed(transform)?, self.parameter_scale(transform));
        let [u, v] = [Along::U, Along::V].map(|along| {
            let domain = self.domain(along).scaled(scale[along as usize]);
            if moved.period(along).is_some() { domain } else { domain.within(moved.domain(along)) }
        });
        if (u, v) == (moved.u_domain(), moved.v_domain()) {
            Ok(moved)
        } else {
            Self::trimmed(moved, u, v)
        }
    }
}
