//! Where curves and surfaces meet surfaces.

mod branch;
mod exact;
mod march;
mod piercing;
mod point;

pub(crate) use branch::{Branch, Region};
pub use piercing::Piercing;
pub(crate) use piercing::{CurvePoint, flatten, piercings};
pub(crate) use point::{Common, crossing};

use glam::DVec3;

use super::error::{bounded, finite_point, require};
use super::{CONFUSION, Curve, Curve2d, Error, Implicit, Interval, Surface};

/// One branch of the intersection of two surfaces.
#[derive(Clone, Debug, PartialEq)]
pub struct Intersection {
    curve: Curve,
    range: Interval,
    pcurves: [Curve2d; 2],
    error: f64,
}

impl Intersection {
    /// The curve in space: a line or a conic where the surfaces meet in one, and else a B-spline.
    pub fn curve(&self) -> &Curve {
        &self.curve
    }

    /// The curve in the (u,v) plane of each surface, with the same parameter.
    pub fn pcurves(&self) -> &[Curve2d; 2] {
        &self.pcurves
    }

    getters! {
        /// The parameters of the part that was followed.
        range: Interval,
        /// The largest distance measured between the curve and either pcurve's point on its surface.
        error: f64,
    }
}

impl Surface {
    /// The branch of the intersection with `other` that passes near a point, followed until it closes, leaves a surface
    /// or is `reach` away. There is none if the surfaces do not meet there, touch only at a point, or coincide. At a
    /// point where two branches cross, both are given.
    ///
    /// The surfaces may also touch along the curve. `tolerance` is the gap within which they do, and within which a line
    /// or a conic is taken for the intersection. Trims are ignored; to go beyond the border of a spline, use
    /// [`extended`](Self::extended).
    ///
    /// ```
    /// use brepwright::geom::{CurveKind, Frame, Surface};
    /// use brepwright::glam::{DVec3, dvec3};
    ///
    /// let tube = Surface::cylinder(Frame::XYZ, 2.0)?;
    /// let slope = Surface::plane(Frame::new(DVec3::ZERO, dvec3(0.0, 1.0, 1.0))?);
    /// let found = tube.intersect(&slope, dvec3(2.0, 0.0, 0.1), 10.0, 1e-7)?;
    /// assert_eq!(found[0].curve().kind(), CurveKind::Ellipse);
    /// # Ok::<(), brepwright::geom::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the point is not finite, or the reach or the tolerance is not finite and positive.
    #[doc(alias = "GeomAPI_IntSS")]
    pub fn intersect(
        &self,
        other: &Self,
        near: DVec3,
        reach: f64,
        tolerance: f64,
    ) -> Result<Vec<Intersection>, Error> {
        let (near, reach) = (finite_point("point", near)?, positive("reach", reach)?);
        let tolerance = positive("tolerance", tolerance)?;
        let [first, second] = [self, other].map(|surface| surface.implicit_near(near, reach));
        let region =
            Region { size: reach.min(first.extent()).min(second.extent()), reach, tolerance };
        let fitted = |branch: Branch<'_>| {
            let (range, (curve, _)) = (branch.range(), branch.curve(branch.range())?);
            let (on_first, one) = first.surface().project(&curve, range, CONFUSION)?;
            let (on_second, other) = second.surface().project(&curve, range, CONFUSION)?;
            Ok(Intersection { curve, range, pcurves: [on_first, on_second], error: one.max(other) })
        };
        let branches = Branch::near([&first, &second], near, region).into_iter();
        branches.filter(|branch| branch.closest(near).distance() <= reach).map(fitted).collect()
    }

    fn implicit_near(&self, point: DVec3, reach: f64) -> Implicit {
        let whole = self.untrimmed();
        let uv = whole.closest(point, whole.u_domain(), whole.v_domain()).parameter();
        Implicit::new(whole.clone(), uv, false, reach)
    }
}

impl Curve {
    /// The points over `range` where the curve crosses the surface, or touches it within `tolerance`, in order. A
    /// stretch that runs in the surface gives none. The surface's trims are ignored.
    ///
    /// ```
    /// use brepwright::geom::{Curve, Frame, Surface};
    /// use brepwright::glam::DVec3;
    ///
    /// let ball = Surface::sphere(Frame::XYZ, 2.0)?;
    /// let hits = Curve::line(DVec3::ZERO, DVec3::X)?.intersect(0.0..=5.0, &ball, 1e-7)?;
    /// assert!(hits.len() == 1 && (hits[0].parameter() - 2.0).abs() < 1e-12);
    /// # Ok::<(), brepwright::geom::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the range is empty or unbounded, or the tolerance is not finite and positive.
    #[doc(alias = "GeomAPI_IntCS")]
    pub fn intersect(
        &self,
        range: impl Into<Interval>,
        surface: &Surface,
        tolerance: f64,
    ) -> Result<Vec<Piercing>, Error> {
        let (points, tolerance) =
            (self.flattened(bounded(range.into())?), positive("tolerance", tolerance)?);
        let start = points[0].point;
        let reach = points.iter().map(|at| at.point.distance(start)).fold(0.0, f64::max);
        let near = surface.implicit_near(start, reach);
        let nappes = [near.other_nappe(), Some(near)].into_iter().flatten();
        let mut found = Vec::from_iter(
            nappes.flat_map(|nappe| piercings(|t| self.d1(t), &points, &nappe, tolerance)),
        );
        found.sort_by(|a, b| a.parameter.total_cmp(&b.parameter));
        found.dedup_by(|a, b| {
            (a.parameter - b.parameter).abs() * self.d1(a.parameter).1.length() <= tolerance
        });
        Ok(found)
    }
}

fn positive(argument: &'static str, value: f64) -> Result<f64, Error> {
    require(value > 0.0 && value.is_finite(), argument, value, "finite and more than zero")?;
    Ok(value)
}
