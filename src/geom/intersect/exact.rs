//! The lines and conics in which surfaces meet.
//!
//! Rather than list the special positions of each pair of kinds, each line or conic that either surface has through a
//! common point is proposed, and measured against both.

use glam::DVec3;

use super::point::{Common, Pair, crossing};
use crate::geom::{Curve, Frame, Implicit, Interval, Surface};

/// How many points of a proposal are measured on either side of the common point.
const MEASURED: usize = 6;

/// The sine of the angle by which a proposal may leave the direction of the intersection.
const ASTRAY: f64 = 2e-2;

/// The coefficient of a conic's equation, whose largest is about 1, under which it is zero.
const NEGLIGIBLE: f64 = 1e-12;

/// The line or conic through `at` along `direction` that stays on both surfaces for `size` each way, or all round.
pub(super) fn line_or_conic(
    pair: Pair<'_>,
    at: &Common,
    direction: DVec3,
    size: f64,
    tolerance: f64,
) -> Option<Curve> {
    let fits = |curve: &Curve| lies_on(pair, curve, at.point, direction, size, tolerance);
    let [a, b] = pair.map(|implicit| implicit.surface().untrimmed());
    let rulings = [a, b].into_iter().filter_map(|surface| ruling(surface, at.point));
    let lines = rulings.chain([direction]).filter_map(|along| Curve::line(at.point, along).ok());
    let circles = [(a, b), (b, a)].into_iter().flat_map(|(surface, other)| {
        [parallel(surface, other, at.point), meridian(surface, at.point)].into_iter().flatten()
    });
    lines.chain(circles).find(fits).or_else(|| {
        if let Some((frame, quadric)) =
            a.plane_frame().zip(Some(b)).or(b.plane_frame().zip(Some(a)))
        {
            let section = plane_section(quadric, at.point, frame.z());
            if section.is_some() {
                return section.filter(fits);
            }
        }
        // Two more points give the plane of a curve that has one.
        let step = size.min(pair[0].radius()).min(pair[1].radius()) / 4.0;
        let [before, after] = [-step, step].map(|step| {
            let start = Common::at(pair, at.point + direction * step, Some(at));
            crossing(pair, start, Some(direction), step.abs()).point
        });
        let normal = (before - at.point).cross(after - at.point).try_normalize()?;
        let sections =
            [a, b].into_iter().filter_map(|surface| plane_section(surface, at.point, normal));
        Curve::circle_through(at.point, after, before).into_iter().chain(sections).find(fits)
    })
}

fn lies_on(
    pair: Pair<'_>,
    curve: &Curve,
    through: DVec3,
    direction: DVec3,
    size: f64,
    tolerance: f64,
) -> bool {
    let closest = curve.closest(through, curve.domain());
    let (t, tangent) = (closest.parameter(), curve.d1(closest.parameter()).1);
    if closest.distance() > tolerance || tangent.normalize().cross(direction).length() > ASTRAY {
        return false;
    }
    let half = curve.period().map_or(curve.parameter_reach(size), |period| period / 2.0);
    let near = half.min(size.min(pair[0].extent()).min(pair[1].extent()) / tangent.length());
    let is_on = |implicit: &Implicit| {
        // A cone's ruling passes on to the other nappe, and a free-form surface may end.
        let mut heights = [near / MEASURED as f64, near, half].into_iter().flat_map(|half| {
            Interval::new(t - half, t + half)
                .steps(2 * MEASURED - 1)
                .map(|t| implicit.height(curve.point(t)))
        });
        let is_ruling = curve.is_straight() && matches!(implicit.surface(), Surface::Cone(_));
        if is_ruling {
            return ruling(implicit.surface(), through).is_some_and(|along| {
                along.normalize().cross(tangent).length() * size <= tolerance
            });
        }
        heights.all(|height| !height.is_over || height.distance.abs() <= tolerance)
    };
    pair.into_iter().all(is_on)
}

fn apex(surface: &Surface) -> Option<DVec3> {
    let Surface::Cone(cone) = surface else { return None };
    Some(cone.frame().origin() - cone.frame().z() * (cone.radius() / libm::tan(cone.half_angle())))
}

/// The direction of the straight line that the surface has through the point.
fn ruling(surface: &Surface, point: DVec3) -> Option<DVec3> {
    match surface {
        Surface::Cylinder(cylinder) => Some(cylinder.frame().z()),
        Surface::Extrusion(extrusion) => Some(extrusion.direction()),
        _ => apex(surface).map(|apex| point - apex),
    }
}

/// The circle through the point about the surface's axis. A sphere takes the axis that suits the other surface. It
/// starts where u is 0, as the surface's own circles do.
fn parallel(surface: &Surface, other: &Surface, point: DVec3) -> Option<Curve> {
    let (origin, axis, x) = match (surface, other) {
        (Surface::Plane(_), _) => return None,
        (Surface::Revolution(swept), _) => (swept.origin(), swept.axis(), None),
        (Surface::Sphere(sphere), Surface::Plane(plane)) => {
            (sphere.frame().origin(), plane.frame().z(), None)
        }
        (Surface::Sphere(sphere), _) => {
            let centre = sphere.frame().origin();
            let Surface::Sphere(other) = other else { return None };
            (centre, (other.frame().origin() - centre).try_normalize()?, None)
        }
        _ => surface.frame().map(|frame| (frame.origin(), frame.z(), Some(frame.x())))?,
    };
    let radial = (point - origin).reject_from(axis);
    let frame = Frame::from_z_and_x(point - radial, axis, x.unwrap_or(radial)).ok()?;
    Curve::circle(frame, radial.length()).ok()
}

/// The circle through the point around the tube of a torus.
fn meridian(surface: &Surface, point: DVec3) -> Option<Curve> {
    let Surface::Torus(torus) = surface else { return None };
    let (origin, axis) = (torus.frame().origin(), torus.frame().z());
    let radial = (point - origin).reject_from(axis).try_normalize()?;
    let frame =
        Frame::from_z_and_x(origin + radial * torus.radius(), radial.cross(axis), radial).ok()?;
    Curve::circle(frame, torus.minor_radius()).ok()
}

/// The conic in which a cylinder or a cone meets the plane through a point of it. The surface's equation is
/// `k·|w|² - (w·axis)² = r²`, and the axis's shadow in the plane is a principal axis of the conic.
fn plane_section(surface: &Surface, point: DVec3, normal: DVec3) -> Option<Curve> {
    let (origin, k, radius) = match surface {
        Surface::Cylinder(cylinder) => (cylinder.frame().origin(), 1.0, cylinder.radius()),
        Surface::Cone(cone) => (apex(surface)?, libm::pow(libm::cos(cone.half_angle()), 2.0), 0.0),
        _ => return None,
    };
    let (axis, w) = (surface.frame()?.z(), point - origin);
    let x = axis.reject_from(normal).try_normalize()?;
    let y = normal.cross(x);
    // In the plane, from the point: a·x² + k·y² + 2d·x + 2e·y + f = 0.
    let (a, d) = (k - axis.dot(x) * axis.dot(x), k * w.dot(x) - w.dot(axis) * axis.dot(x));
    let (e, f) =
        (k * w.dot(y), k * w.length_squared() - w.dot(axis) * w.dot(axis) - radius * radius);
    let (middle, rest) = (point - y * (e / k), e * e / k - f);
    if a.abs() < NEGLIGIBLE {
        let frame = Frame::from_z_and_x(middle + x * (rest / (2.0 * d)), normal, x * -d).ok()?;
        return Curve::parabola(frame, d.abs() / (2.0 * k)).ok();
    }
    let (centre, g) = (middle - x * (d / a), rest + d * d / a);
    let (major, minor) = ((g / a).sqrt(), (g / k).abs().sqrt());
    if a > 0.0 {
        Curve::ellipse(Frame::from_z_and_x(centre, normal, x).ok()?, major, minor).ok()
    } else {
        Curve::hyperbola(Frame::from_z_and_x(centre, normal, x * (d / a)).ok()?, major, minor).ok()
    }
}
