//! Similarities of space.

use std::ops::Mul;

use glam::{DAffine3, DMat3, DVec3};

use super::error::{all_finite, finite, finite_point};
use super::point::unit;
use super::{Error, ROUNDING};

/// How much shear or unequal scaling a given matrix may have.
const SIMILARITY_SLACK: f64 = 4e-6;

/// A similarity: any mix of translation, rotation, mirror and uniform scale.
///
/// ```
/// use brepwright::geom::Transform;
/// use brepwright::glam::DVec3;
///
/// let double_then_lift = Transform::translation(DVec3::Z)? * Transform::scaling(DVec3::ZERO, 2.0)?;
/// assert_eq!(double_then_lift.point(DVec3::ONE), DVec3::new(2.0, 2.0, 3.0));
/// # Ok::<(), brepwright::geom::Error>(())
/// ```
#[doc(alias = "gp_Trsf")]
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Transform(DAffine3);

impl Transform {
    /// Leaves every point where it is.
    pub const IDENTITY: Self = Self(DAffine3::IDENTITY);

    /// Moves by `vector`.
    ///
    /// # Errors
    /// If it is not finite.
    pub fn translation(vector: DVec3) -> Result<Self, Error> {
        Ok(Self(DAffine3::from_translation(finite_point("translation", vector)?)))
    }

    /// Turns by `angle` radians about the line through `origin` along `axis`, by the right-hand rule.
    ///
    /// # Errors
    /// If the axis is zero or a number is not finite.
    pub fn rotation(origin: DVec3, axis: DVec3, angle: f64) -> Result<Self, Error> {
        let axis = unit("axis", axis)?;
        let (sin, cos) = libm::sincos(finite("angle", angle)?);
        Self::fixing(origin, |v| {
            let along = axis * axis.dot(v);
            along + (v - along) * cos + axis.cross(v) * sin
        })
    }

    /// Scales about `centre`. A negative factor also mirrors in it.
    ///
    /// # Errors
    /// If the factor is zero or a number is not finite.
    pub fn scaling(centre: DVec3, factor: f64) -> Result<Self, Error> {
        finite("scale factor", factor)?;
        Self::fixing(centre, |v| v * factor)
    }

    /// Mirrors in a point.
    ///
    /// # Errors
    /// If it is not finite.
    pub fn point_mirror(centre: DVec3) -> Result<Self, Error> {
        Self::scaling(centre, -1.0)
    }

    /// Mirrors in the line through `origin` along `axis`, which is half a turn about it.
    ///
    /// # Errors
    /// If the axis is zero or a number is not finite.
    pub fn axis_mirror(origin: DVec3, axis: DVec3) -> Result<Self, Error> {
        let axis = unit("axis", axis)?;
        Self::fixing(origin, |v| axis * (2.0 * axis.dot(v)) - v)
    }

    /// Mirrors in the plane through `origin` that is perpendicular to `normal`.
    ///
    /// # Errors
    /// If the normal is zero or a number is not finite.
    pub fn plane_mirror(origin: DVec3, normal: DVec3) -> Result<Self, Error> {
        let normal = unit("normal", normal)?;
        Self::fixing(origin, |v| v - normal * (2.0 * normal.dot(v)))
    }

    /// The transform of a 3×4 matrix, whose last column is the translation. Small rounding errors are removed.
    ///
    /// # Errors
    /// If the matrix is singular or not finite, or shears or scales unequally by more than a millionth or so.
    pub fn from_rows(rows: [[f64; 4]; 3]) -> Result<Self, Error> {
        let normalised = Self::normalised(rows)?;
        let acceptable = is_similarity(affine_from_rows(rows).matrix3, SIMILARITY_SLACK);
        if acceptable { Ok(normalised) } else { Err(Error::NotSimilarity) }
    }

    /// As [`from_rows`](Self::from_rows).
    pub(crate) fn from_affine(affine: DAffine3) -> Result<Self, Error> {
        let columns = affine.to_cols_array_2d();
        // Adding zero turns -0 into 0, which reads better in a file.
        Self::from_rows([0, 1, 2].map(|row| columns.map(|column| column[row] + 0.0)))
    }

    /// The similarity that OpenCASCADE's loader makes of any matrix. One that is a similarity already is unchanged.
    pub(crate) fn normalised(rows: [[f64; 4]; 3]) -> Result<Self, Error> {
        let mut affine = Self::checked(affine_from_rows(rows))?.0;
        if !is_similarity(affine.matrix3, ROUNDING) {
            let scale = libm::cbrt(affine.matrix3.determinant());
            let by_columns = orthonormal_columns(affine.matrix3 * (1.0 / scale))?;
            affine.matrix3 = orthonormal_columns(by_columns.transpose())?.transpose() * scale;
        }
        Ok(Self(affine))
    }

    /// The transform that keeps `centre` in place and maps vectors by `linear`.
    fn fixing(centre: DVec3, linear: impl Fn(DVec3) -> DVec3) -> Result<Self, Error> {
        // Adding zero turns -0 into 0, which reads better in a file.
        let [x, y, z] = DVec3::AXES.map(|axis| linear(axis) + DVec3::ZERO);
        let matrix3 = DMat3::from_cols(x, y, z);
        let translation = finite_point("centre", centre)? - matrix3 * centre;
        Self::checked(DAffine3 { matrix3, translation })
    }

    fn checked(affine: DAffine3) -> Result<Self, Error> {
        all_finite("matrix", affine.to_cols_array())?;
        if affine.matrix3.determinant().is_normal() {
            Ok(Self(affine))
        } else {
            Err(Error::SingularMatrix)
        }
    }

    /// The 3×4 matrix, whose last column is the translation.
    pub fn rows(&self) -> [[f64; 4]; 3] {
        let DAffine3 { matrix3: m, translation } = self.0;
        [0, 1, 2].map(|row| [m.x_axis[row], m.y_axis[row], m.z_axis[row], translation[row]])
    }

    /// The same map as glam's type.
    #[inline]
    pub fn affine(&self) -> DAffine3 {
        self.0
    }

    /// Where a point goes.
    #[inline]
    pub fn point(&self, point: DVec3) -> DVec3 {
        self.0.transform_point3(point)
    }

    /// Where a vector goes: it is turned and scaled, but not translated.
    #[inline]
    pub fn vector(&self, vector: DVec3) -> DVec3 {
        self.0.transform_vector3(vector)
    }

    /// The transform that undoes this one.
    pub fn inverse(&self) -> Self {
        let matrix3 = self.0.matrix3.transpose() * (1.0 / self.scale_squared());
        Self(DAffine3 { matrix3, translation: DVec3::ZERO - matrix3 * self.0.translation })
    }

    /// This transform applied `exponent` times; its inverse, if `exponent` is negative.
    pub fn pow(&self, exponent: i32) -> Self {
        let base = if exponent < 0 { self.inverse() } else { *self };
        let times = exponent.unsigned_abs();
        let Some(top_bit) = times.checked_ilog2() else { return Self::IDENTITY };
        (0..top_bit).rev().fold(base, |half, bit| {
            if times >> bit & 1 == 1 { half * half * base } else { half * half }
        })
    }

    /// The factor on lengths, negative for a mirror. It is exactly ±1 when only rounding says otherwise.
    pub fn scale(&self) -> f64 {
        let size = self.scale_squared().sqrt();
        if self.is_mirror() { -size } else { size }
    }

    /// Whether it turns right-handed frames into left-handed ones.
    #[inline]
    pub fn is_mirror(&self) -> bool {
        self.0.matrix3.determinant() < 0.0
    }

    fn scale_squared(&self) -> f64 {
        let squared = self.0.matrix3.x_axis.length_squared();
        if (squared - 1.0).abs() <= 2.0 * ROUNDING { 1.0 } else { squared }
    }
}

/// `a * b` applies `b` first.
impl Mul for Transform {
    type Output = Self;

    #[inline]
    fn mul(self, first: Self) -> Self {
        Self(self.0 * first.0)
    }
}

fn affine_from_rows(rows: [[f64; 4]; 3]) -> DAffine3 {
    let column = |index: usize| DVec3::new(rows[0][index], rows[1][index], rows[2][index]);
    DAffine3::from_cols(column(0), column(1), column(2), column(3))
}

fn is_similarity(matrix: DMat3, tolerance: f64) -> bool {
    let (x, y, z) = (matrix.x_axis, matrix.y_axis, matrix.z_axis);
    let size = x.length_squared();
    [y.length_squared() - size, z.length_squared() - size, x.dot(y), y.dot(z), z.dot(x)]
        .iter()
        .all(|deviation| deviation.abs() <= tolerance * size)
}

/// Gram-Schmidt.
fn orthonormal_columns(matrix: DMat3) -> Result<DMat3, Error> {
    let normalise = |column: DVec3| column.try_normalize().ok_or(Error::SingularMatrix);
    let x = normalise(matrix.x_axis)?;
    let y = normalise(matrix.y_axis.reject_from_normalized(x))?;
    let z = normalise(matrix.z_axis.reject_from_normalized(x).reject_from_normalized(y))?;
    Ok(DMat3::from_cols(x, y, z))
}
