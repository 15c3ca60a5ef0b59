//! Canonical recognition: the plane, cylinder, cone, sphere or torus that a surface really is.
//!
//! Each kind is fitted to sampled points and normals by linear least squares, and then measured.

use glam::{DMat3, DVec2, DVec3, dvec2};

use super::Surface;
use crate::geom::{Frame, Implicit, Interval};

/// The rows and columns of the samples that are fitted.
const FITTED: usize = 5;

/// A point of the surface, from the mean of the samples, and the unit normal there.
type Sample = (DVec3, DVec3);

impl Surface {
    /// The plane, cylinder, cone, sphere or torus that is within `tolerance` of this surface over the ranges, if there
    /// is one. Its normal points to the same side, but its parameters are its own.
    ///
    /// ```
    /// use brepwright::geom::{Curve, Frame, Surface, SurfaceKind};
    /// use brepwright::glam::DVec3;
    ///
    /// let tube = Surface::extrusion(Curve::circle(Frame::XYZ, 2.0)?, DVec3::Z)?;
    /// let found = tube.to_elementary(0.0..=1.0, 0.0..=5.0, 1e-7);
    /// assert_eq!(found.map(|surface| surface.kind()), Some(SurfaceKind::Cylinder));
    /// # Ok::<(), brepwright::geom::Error>(())
    /// ```
    #[doc(alias = "ShapeAnalysis_CanonicalRecognition", alias = "GeomConvert_SurfToAnaSurf")]
    pub fn to_elementary(
        &self,
        u_range: impl Into<Interval>,
        v_range: impl Into<Interval>,
        tolerance: f64,
    ) -> Option<Self> {
        if self.frame().is_some() {
            return Some(self.untrimmed().clone());
        }
        let (u_range, v_range): (Interval, Interval) = (u_range.into(), v_range.into());
        if !(u_range.is_bounded() && v_range.is_bounded()) {
            return None;
        }
        let grid = |rows: usize, columns: usize| {
            let middles = |range: Interval, count| range.parts(count).map(|part| part.at(0.5));
            middles(u_range, rows)
                .flat_map(move |u| middles(v_range, columns).map(move |v| dvec2(u, v)))
        };
        let samples = grid(FITTED, FITTED).map(|uv| Some((self.point(uv), self.normal(uv)?)));
        let mut samples = samples.collect::<Option<Vec<Sample>>>()?;
        let (middle, normal) = samples[samples.len() / 2];
        let mean = samples.iter().map(|(point, _)| point).sum::<DVec3>() / samples.len() as f64;
        samples.iter_mut().for_each(|(point, _)| *point -= mean);
        let start = self.point(dvec2(u_range.first, v_range.first));
        let fit = Fit { samples, mean, start };

        let rows = |breaks: Vec<f64>| (3 * breaks.len()).max(FITTED + 2);
        let (rows, columns) = (rows(self.u_breaks(u_range)), rows(self.v_breaks(v_range)));
        let border = u_range.steps(2).flat_map(|u| v_range.steps(2).map(move |v| dvec2(u, v)));
        [Fit::plane, Fit::sphere, Fit::cylinder, Fit::cone, Fit::torus].iter().find_map(|kind| {
            let found = kind(&fit)?;
            let uv = found.closest(middle, found.u_domain(), found.v_domain()).parameter();
            let agrees = found.normal(uv)?.dot(normal) > 0.0;
            let implicit = Implicit::new(found, uv, false, 0.0);
            let mut measured = border.clone().chain(grid(rows, columns));
            if !measured.all(|uv| implicit.holds(self.point(uv), tolerance)) {
                return None;
            }
            let found = implicit.surface();
            if agrees { Some(found.clone()) } else { found.with_opposite_normal() }
        })
    }

    /// The same elementary surface in the frame of the other hand.
    fn with_opposite_normal(&self) -> Option<Self> {
        let frame = self.frame()?;
        let [x, y, z] = frame.axes();
        let z = if matches!(self, Self::Plane(_)) { -z } else { z };
        let frame = Frame::from_axes(frame.origin(), x, -y, z).ok()?;
        match self {
            Self::Cylinder(cylinder) => Self::cylinder(frame, cylinder.radius()).ok(),
            Self::Cone(cone) => Self::cone(frame, cone.radius(), cone.half_angle()).ok(),
            Self::Sphere(sphere) => Self::sphere(frame, sphere.radius()).ok(),
            Self::Torus(torus) => Self::torus(frame, torus.radius(), torus.minor_radius()).ok(),
            _ => Some(Self::plane(frame)),
        }
    }
}

struct Fit {
    samples: Vec<Sample>,
    mean: DVec3,
    /// The point at the first parameters, through which u = 0 is to pass, so that a seam stays where it is.
    start: DVec3,
}

impl Fit {
    fn frame(&self, centre: DVec3, axis: DVec3) -> Option<Frame> {
        let origin = self.mean + centre;
        let across = (self.start - origin).reject_from(axis);
        let is_clear = across.length() > 0.01 * self.start.distance(self.mean);
        if is_clear { Frame::from_z_and_x(origin, axis, across) } else { Frame::new(origin, axis) }
            .ok()
    }

    fn mean_of(&self, value: impl Fn(Sample) -> DVec3) -> DVec3 {
        self.samples.iter().copied().map(value).sum::<DVec3>() / self.samples.len() as f64
    }

    /// The sum of the outer products.
    fn moment(&self, left: impl Fn(Sample) -> DVec3, right: impl Fn(Sample) -> DVec3) -> DMat3 {
        let outer = |a: DVec3, b: DVec3| DMat3::from_cols(a * b.x, a * b.y, a * b.z);
        self.samples.iter().map(|&sample| outer(left(sample), right(sample))).sum()
    }

    /// The centre and the radius that best give `point = centre + radius·normal` for the samples as `view` maps them.
    fn round(&self, view: impl Fn(Sample) -> Sample) -> (DVec3, f64) {
        let (point, normal) = (self.mean_of(|s| view(s).0), self.mean_of(|s| view(s).1));
        let sums = self.mean_of(|sample| {
            let (p, n) = view(sample);
            DVec3::new((p - point).dot(n - normal), n.distance_squared(normal), 0.0)
        });
        let radius = sums.x / sums.y;
        (point - normal * radius, radius.abs())
    }

    fn plane(&self) -> Option<Surface> {
        Some(Surface::plane(Frame::new(self.mean, self.mean_of(|s| s.1).try_normalize()?).ok()?))
    }

    fn sphere(&self) -> Option<Surface> {
        let (centre, radius) = self.round(|sample| sample);
        // The poles go to the ends of the middle column, or as far from the patch as they can.
        let column = |row: usize| self.samples[row * FITTED + FITTED / 2].0;
        let axis = (column(1) - column(0)).cross(column(2) - column(1));
        Surface::sphere(self.frame(centre, axis.try_normalize()?)?, radius).ok()
    }

    /// The axis is at right angles to every normal.
    fn cylinder(&self) -> Option<Surface> {
        let axis = least_eigenvector(self.moment(|s| s.1, |s| s.1))?;
        let (centre, radius) = self.round(|(point, normal)| (point.reject_from(axis), normal));
        Surface::cylinder(self.frame(centre, axis)?, radius).ok()
    }

    /// The axis is at one angle to every normal, and the apex lies in every tangent plane.
    fn cone(&self) -> Option<Surface> {
        let normal = self.mean_of(|s| s.1);
        let axis = least_eigenvector(self.moment(|s| s.1 - normal, |s| s.1 - normal))?;
        let planes = self.mean_of(|(p, n)| n * n.dot(p)) * self.samples.len() as f64;
        let apex = self.moment(|s| s.1, |s| s.1).inverse() * planes;
        let axis = if axis.dot(apex) > 0.0 { -axis } else { axis };
        let (half_angle, depth) = (libm::asin(normal.dot(axis).abs()), -apex.dot(axis));
        let frame = self.frame(apex + axis * depth, axis)?;
        Surface::cone(frame, depth * libm::tan(half_angle), half_angle).ok()
    }

    /// Every normal line meets the axis, which is linear in the axis's Plücker coordinates.
    fn torus(&self) -> Option<Surface> {
        let turning = |(point, normal): Sample| point.cross(normal);
        let mixed = self.moment(|s| s.1, turning);
        let to_moment = -(self.moment(|s| s.1, |s| s.1).inverse() * mixed);
        let axis =
            least_eigenvector(self.moment(turning, turning) + mixed.transpose() * to_moment)?;
        let on_axis = axis.cross(to_moment * axis);
        let meridian =
            |vector: DVec3, radial: DVec3| DVec2::new(vector.dot(radial), vector.dot(axis));
        let (centre, minor_radius) = self.round(|(point, normal)| {
            let radial = (point - on_axis).reject_from(axis).normalize_or_zero();
            (meridian(point - on_axis, radial).extend(0.0), meridian(normal, radial).extend(0.0))
        });
        Surface::torus(self.frame(on_axis + axis * centre.y, axis)?, centre.x, minor_radius).ok()
    }
}

/// Of a symmetric matrix that is not negative: the power method on its adjugate, by repeated squaring.
fn least_eigenvector(matrix: DMat3) -> Option<DVec3> {
    const SQUARINGS: usize = 6;
    let DMat3 { x_axis: x, y_axis: y, z_axis: z } = matrix;
    let longest = |matrix: DMat3| {
        let columns = [matrix.x_axis, matrix.y_axis, matrix.z_axis].into_iter();
        columns.fold(DVec3::ZERO, |a, b| if b.length() > a.length() { b } else { a })
    };
    let mut power = DMat3::from_cols(y.cross(z), z.cross(x), x.cross(y));
    for _ in 0..SQUARINGS {
        power /= longest(power).length();
        power *= power;
    }
    longest(power).try_normalize()
}
