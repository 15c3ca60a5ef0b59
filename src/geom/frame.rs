//! Coordinate systems that place conics and elementary surfaces.

use glam::{DVec2, DVec3, dvec3};

use super::error::finite_point;
use super::point::{is_unit, unit};
use super::{Error, ROUNDING};

/// An origin and three perpendicular unit axes, right-handed or left-handed.
///
/// ```
/// use brepwright::geom::Frame;
/// use brepwright::glam::DVec3;
///
/// let frame = Frame::from_z_and_x(DVec3::ONE, DVec3::Z, DVec3::Y)?;
/// assert_eq!(frame.y(), -DVec3::X);
/// assert_eq!(frame.to_world(DVec3::X), DVec3::new(1.0, 2.0, 1.0));
/// # Ok::<(), brepwright::geom::Error>(())
/// ```
#[doc(alias = "gp_Ax2", alias = "gp_Ax3")]
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Frame {
    origin: DVec3,
    stored: [DVec3; 3],
    right_handed: bool,
    /// Whether the stored axes are the evaluated ones. Others are rare, so they are normalised at each use.
    orthonormal: bool,
}

impl Frame {
    /// The world's own origin and axes.
    pub const XYZ: Self =
        Self { origin: DVec3::ZERO, stored: DVec3::AXES, right_handed: true, orthonormal: true };

    /// The frame with the world's axes at this origin.
    ///
    /// # Errors
    /// If the origin is not finite.
    pub fn at(origin: DVec3) -> Result<Self, Error> {
        Ok(Self { origin: finite_point("origin", origin)?, ..Self::XYZ })
    }

    /// The right-handed frame with this Z axis, and the X axis that OpenCASCADE would choose.
    ///
    /// # Errors
    /// If `z` is zero or a number is not finite.
    pub fn new(origin: DVec3, z: DVec3) -> Result<Self, Error> {
        let size = z.abs();
        // X has no part along the world axis that Z has least of.
        let (x, flip) = if size.y <= size.x && size.y <= size.z {
            (dvec3(z.z, 0.0, -z.x), size.x > size.z)
        } else if size.x <= size.y && size.x <= size.z {
            (dvec3(0.0, z.z, -z.y), size.y > size.z)
        } else {
            (dvec3(z.y, -z.x, 0.0), size.x > size.y)
        };
        Self::from_z_and_x(origin, z, if flip { -x } else { x })
    }

    /// The right-handed frame with this Z axis, whose X axis is the part of `x` that is perpendicular to it.
    ///
    /// # Errors
    /// If an axis is zero, the two are parallel, or a number is not finite.
    pub fn from_z_and_x(origin: DVec3, z: DVec3, x: DVec3) -> Result<Self, Error> {
        // Adding zero turns -0 into 0, which reads better in a file.
        let stored = right_handed_axes(z, x)?.map(|axis| axis + DVec3::ZERO);
        Ok(Self { origin: finite_point("origin", origin)?, stored, ..Self::XYZ })
    }

    /// The frame that keeps these axes as given. It is evaluated like [`Frame::from_z_and_x`], except that it is
    /// left-handed if `y` points against Z × X.
    ///
    /// # Errors
    /// If an axis is zero, `x` is parallel to `z`, or a number is not finite.
    #[inline]
    pub fn from_axes(origin: DVec3, x: DVec3, y: DVec3, z: DVec3) -> Result<Self, Error> {
        let across = z.cross(x);
        let mut right_handed = across.dot(y) >= 0.0;
        let orthonormal = is_unit(x)
            && is_unit(z)
            && x.dot(z).abs() <= ROUNDING
            && y.abs_diff_eq(if right_handed { across } else { -across }, ROUNDING);
        if !orthonormal {
            right_handed = right_handed_axes(z, x)?[1].dot(unit("Y axis", y)?) >= 0.0;
        }
        Ok(Self {
            origin: finite_point("origin", origin)?,
            stored: [x, y, z],
            right_handed,
            orthonormal,
        })
    }

    /// The same axes at another origin.
    #[inline]
    pub(crate) fn moved_to(self, origin: DVec3) -> Result<Self, Error> {
        Ok(Self { origin: finite_point("origin", origin)?, ..self })
    }

    /// The same stored numbers, evaluated as right-handed.
    pub(super) fn ignoring_stored_y(self) -> Self {
        Self { right_handed: true, orthonormal: self.orthonormal && self.right_handed, ..self }
    }

    getters! {
        /// The origin.
        origin: DVec3,
    }

    /// The unit X, Y and Z axes.
    #[inline]
    pub fn axes(&self) -> [DVec3; 3] {
        if self.orthonormal { self.stored } else { self.normalised_axes() }
    }

    #[cold]
    fn normalised_axes(&self) -> [DVec3; 3] {
        let [x, y, z] = right_handed_axes(self.stored[2], self.stored[0]).unwrap_or(self.stored);
        [x, if self.right_handed { y } else { -y }, z]
    }

    /// The X, Y and Z axes as they were given.
    pub fn stored_axes(&self) -> [DVec3; 3] {
        self.stored
    }

    /// The unit X axis.
    #[inline]
    pub fn x(&self) -> DVec3 {
        self.axes()[0]
    }

    /// The unit Y axis.
    #[inline]
    pub fn y(&self) -> DVec3 {
        self.axes()[1]
    }

    /// The unit Z axis. In a left-handed frame it is opposite to X × Y.
    #[inline]
    pub fn z(&self) -> DVec3 {
        self.axes()[2]
    }

    /// Whether Z is X × Y.
    #[doc(alias = "gp_Ax3::Direct")]
    #[inline]
    pub fn is_right_handed(&self) -> bool {
        self.right_handed
    }

    /// The coordinates of a point in this frame.
    #[inline]
    pub fn to_local(&self, point: DVec3) -> DVec3 {
        let ([x, y, z], offset) = (self.axes(), point - self.origin);
        dvec3(x.dot(offset), y.dot(offset), z.dot(offset))
    }

    /// The point that has these coordinates in this frame.
    #[inline]
    pub fn to_world(&self, local: DVec3) -> DVec3 {
        let [x, y, z] = self.axes();
        self.origin + (x * local.x + y * local.y + z * local.z)
    }
}

impl Default for Frame {
    fn default() -> Self {
        Self::XYZ
    }
}

fn right_handed_axes(z: DVec3, x: DVec3) -> Result<[DVec3; 3], Error> {
    let z = unit("Z axis", z)?;
    let across = unit("X axis", x)?.cross(z);
    let x = unit("X axis", z.cross(across)).map_err(|_| Error::ParallelAxes)?;
    Ok([x, z.cross(x), z])
}

/// An origin and two perpendicular unit axes in the plane. A conic in a left-handed one runs clockwise.
#[doc(alias = "gp_Ax22d")]
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Frame2d {
    origin: DVec2,
    stored: [DVec2; 2],
    right_handed: bool,
    orthonormal: bool,
}

impl Frame2d {
    /// The plane's own origin and axes.
    pub const XY: Self =
        Self { origin: DVec2::ZERO, stored: DVec2::AXES, right_handed: true, orthonormal: true };

    /// The frame with the plane's own axes at this origin.
    ///
    /// # Errors
    /// If the origin is not finite.
    pub fn at(origin: DVec2) -> Result<Self, Error> {
        Ok(Self { origin: finite_point("origin", origin)?, ..Self::XY })
    }

    /// The right-handed frame with this X axis.
    ///
    /// # Errors
    /// If `x` is zero or a number is not finite.
    pub fn new(origin: DVec2, x: DVec2) -> Result<Self, Error> {
        let x = unit("X axis", x)?;
        Self::from_axes(origin, x, x.perp() + DVec2::ZERO)
    }

    /// The frame that keeps these axes as given. Its evaluated Y axis is perpendicular to `x`, on the side of `y`.
    ///
    /// # Errors
    /// If an axis is zero or a number is not finite.
    #[inline]
    pub fn from_axes(origin: DVec2, x: DVec2, y: DVec2) -> Result<Self, Error> {
        let right_handed = unit("X axis", x)?.perp_dot(unit("Y axis", y)?) >= 0.0;
        let orthonormal =
            is_unit(x) && y.abs_diff_eq(if right_handed { x.perp() } else { -x.perp() }, ROUNDING);
        Ok(Self {
            origin: finite_point("origin", origin)?,
            stored: [x, y],
            right_handed,
            orthonormal,
        })
    }

    getters! {
        /// The origin.
        origin: DVec2,
    }

    /// The unit X and Y axes.
    #[inline]
    pub fn axes(&self) -> [DVec2; 2] {
        if self.orthonormal {
            return self.stored;
        }
        let x = unit("X axis", self.stored[0]).unwrap_or(self.stored[0]);
        [x, if self.right_handed { x.perp() } else { -x.perp() }]
    }

    /// The X and Y axes as they were given.
    pub fn stored_axes(&self) -> [DVec2; 2] {
        self.stored
    }

    /// The unit X axis.
    #[inline]
    pub fn x(&self) -> DVec2 {
        self.axes()[0]
    }

    /// The unit Y axis.
    #[inline]
    pub fn y(&self) -> DVec2 {
        self.axes()[1]
    }

    /// Whether Y is a counter-clockwise quarter turn from X.
    #[inline]
    pub fn is_right_handed(&self) -> bool {
        self.right_handed
    }
}

impl Default for Frame2d {
    fn default() -> Self {
        Self::XY
    }
}
