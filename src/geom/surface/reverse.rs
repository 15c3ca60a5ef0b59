//! Reversing one parameter of a surface, as a backward trim does.

use glam::{DVec3, dvec3};

use super::{Along, BSplineSurface, Surface};
use crate::geom::{Error, Frame};

impl Surface {
    /// The number that a parameter and its reversed counterpart add up to.
    pub(super) fn reversal_pivot(&self, along: Along) -> f64 {
        let domain = self.domain(along);
        self.swept_curve(along).map_or(domain.first + domain.last, |curve| curve.reversal_pivot())
    }

    /// Reverses a parameter that is not periodic, of a surface that is not trimmed.
    pub(super) fn reversed(&self, along: Along) -> Result<Self, Error> {
        let flipped = |frame: &Frame, signs: DVec3| {
            Frame::from_axes(
                frame.origin(),
                frame.x() * signs.x,
                frame.y() * signs.y,
                frame.z() * signs.z,
            )
        };
        let upside_down = |frame| flipped(frame, dvec3(1.0, 1.0, -1.0));
        match (self, along) {
            (Self::Plane(plane), Along::U) => {
                flipped(plane.frame(), dvec3(-1.0, 1.0, 1.0)).map(Self::plane)
            }
            (Self::Plane(plane), Along::V) => {
                flipped(plane.frame(), dvec3(1.0, -1.0, 1.0)).map(Self::plane)
            }
            (Self::Cylinder(cylinder), _) => {
                Self::cylinder(upside_down(cylinder.frame())?, cylinder.radius())
            }
            (Self::Cone(cone), _) => {
                Self::cone(upside_down(cone.frame())?, cone.radius(), -cone.half_angle())
            }
            (Self::Sphere(sphere), _) => {
                Self::sphere(upside_down(sphere.frame())?, sphere.radius())
            }
            (Self::Extrusion(swept), Along::U) => {
                Self::extrusion(swept.curve().reversed_whole()?, swept.direction())
            }
            (Self::Extrusion(swept), Along::V) => {
                Self::extrusion(swept.curve().clone(), -swept.direction())
            }
            (Self::Revolution(swept), _) => {
                Self::revolution(swept.curve().reversed_whole()?, swept.origin(), swept.axis())
            }
            (Self::Bezier(bezier), _) => self.reversed_spline(bezier.spline(), along),
            (Self::BSpline(spline), _) => self.reversed_spline(spline, along),
            // A torus is periodic both ways and trims are seen through, so only an offset comes here.
            (Self::Torus(_) | Self::Trimmed(_) | Self::Offset(_), _) => {
                Err(Error::BackwardTrimOfOffset)
            }
        }
    }

    fn reversed_spline(&self, spline: &BSplineSurface, along: Along) -> Result<Self, Error> {
        let row = spline.v_knots().pole_count();
        let order = (0..spline.poles().len()).map(|index| match along {
            Along::U => spline.u_knots().reversed_pole(index / row) * row + index % row,
            Along::V => index - index % row + spline.v_knots().reversed_pole(index % row),
        });
        let poles = order.clone().map(|index| spline.poles()[index]).collect();
        let weights = spline.weights().map(|weights| order.map(|index| weights[index]).collect());
        let mut knots = spline.knots.clone();
        knots[along as usize] = knots[along as usize].reversed()?;
        self.respline(knots, poles, weights)
    }
}
