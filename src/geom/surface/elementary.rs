//! Planes, cylinders, cones, spheres and tori.

use std::f64::consts::FRAC_PI_2;

use super::Surface;
use crate::geom::error::{finite, non_negative, require};
use crate::geom::{Error, Frame};

/// Defines an elementary surface: a frame and some sizes.
macro_rules! elementary {
    ($(#[$doc:meta])* $name:ident { $($(#[$size_doc:meta])* $size:ident,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Debug, PartialEq)]
        pub struct $name {
            frame: Frame,
            $($size: f64,)*
        }

        impl $name {
            /// The frame, whose origin and axes are the O, X, Y and Z of the equation.
            #[inline]
            pub fn frame(&self) -> &Frame {
                &self.frame
            }

            $(getters! { $(#[$size_doc])* $size: f64, })*
        }
    };
}

elementary! {
    /// The plane `O + u·X + v·Y`.
    #[doc(alias = "Geom_Plane")]
    Plane {}
}

elementary! {
    /// The cylinder `O + r·(cos u·X + sin u·Y) + v·Z`.
    #[doc(alias = "Geom_CylindricalSurface")]
    Cylinder {
        /// The radius r.
        radius,
    }
}

elementary! {
    /// The cone `O + (r + v·sin α)·(cos u·X + sin u·Y) + v·cos α·Z`.
    #[doc(alias = "Geom_ConicalSurface")]
    Cone {
        /// The radius r, at v = 0.
        radius,
        /// The angle α between the axis and the surface; negative if the cone narrows along Z.
        half_angle,
    }
}

elementary! {
    /// The sphere `O + r·cos v·(cos u·X + sin u·Y) + r·sin v·Z`.
    #[doc(alias = "Geom_SphericalSurface")]
    Sphere {
        /// The radius r.
        radius,
    }
}

elementary! {
    /// The torus `O + (R + r·cos v)·(cos u·X + sin u·Y) + r·sin v·Z`.
    #[doc(alias = "Geom_ToroidalSurface")]
    Torus {
        /// The distance R from the axis to the middle of the tube.
        #[doc(alias = "MajorRadius")]
        radius,
        /// The radius r of the tube, which may be the larger.
        minor_radius,
    }
}

impl Surface {
    /// The [`Plane`] through the frame's origin along its X and Y axes.
    #[inline]
    pub fn plane(frame: Frame) -> Self {
        Self::Plane(Plane { frame })
    }

    /// A [`Cylinder`].
    ///
    /// # Errors
    /// If the radius is negative or not finite.
    #[inline]
    pub fn cylinder(frame: Frame, radius: f64) -> Result<Self, Error> {
        Ok(Self::Cylinder(Cylinder { frame, radius: non_negative("radius", radius)? }))
    }

    /// A [`Cone`].
    ///
    /// # Errors
    /// If the radius is negative or not finite, or the half-angle's magnitude is not strictly between 0 and π/2.
    pub fn cone(frame: Frame, radius: f64, half_angle: f64) -> Result<Self, Error> {
        let opens =
            (f64::MIN_POSITIVE..FRAC_PI_2).contains(&finite("half-angle", half_angle)?.abs());
        require(opens, "half-angle", half_angle, "strictly between -π/2 and π/2, and not zero")?;
        Ok(Self::Cone(Cone { frame, radius: non_negative("radius", radius)?, half_angle }))
    }

    /// A [`Sphere`].
    ///
    /// # Errors
    /// If the radius is negative or not finite.
    pub fn sphere(frame: Frame, radius: f64) -> Result<Self, Error> {
        Ok(Self::Sphere(Sphere { frame, radius: non_negative("radius", radius)? }))
    }

    /// A [`Torus`].
    ///
    /// # Errors
    /// If a radius is negative or not finite.
    pub fn torus(frame: Frame, radius: f64, minor_radius: f64) -> Result<Self, Error> {
        non_negative("radius", radius)?;
        non_negative("minor radius", minor_radius)?;
        Ok(Self::Torus(Torus { frame, radius, minor_radius }))
    }
}
