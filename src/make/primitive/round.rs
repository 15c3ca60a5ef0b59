//! Cylinders, cones, spheres and tori: their arguments, surfaces and meridians.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use glam::{DVec2, dvec2};

use super::turned::{Meridian, MeridianCurve, Turned};
use crate::geom::{Frame, Interval, Surface};
use crate::make::Result;
use crate::make::limits::{in_range, require, stands_out, tolerance_for_sizes, turn};
use crate::topo::{Model, Solid};

/// Where a cylinder, cone, sphere or torus stands, and how far round it goes.
///
/// ```
/// use brepwright::make::{self, RoundOptions};
/// use brepwright::topo::{Face, Model};
///
/// let mut model = Model::new();
/// let half = RoundOptions::default().angle(std::f64::consts::PI);
/// let log = make::cylinder_with(&mut model, 1.0, 8.0, &half)?;
/// assert_eq!(model.subshapes::<Face>(&log)?.len(), 5);
/// # Ok::<(), brepwright::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct RoundOptions {
    frame: Frame,
    angle: f64,
}

impl Default for RoundOptions {
    fn default() -> Self {
        Self { frame: Frame::XYZ, angle: TAU }
    }
}

impl RoundOptions {
    /// The frame about whose Z axis the solid turns, from X towards Y. It may be left-handed. By default, the world's.
    #[must_use]
    pub fn frame(mut self, frame: Frame) -> Self {
        self.frame = frame;
        self
    }

    /// How far the solid turns, in radians: more than 0 and at most the default, 2π.
    #[must_use]
    pub fn angle(mut self, angle: f64) -> Self {
        self.angle = angle;
        self
    }

    /// Checks the sizes and the angle, which parts the solid's two ends least at `radius`.
    #[inline]
    fn checked(&self, sizes: &[(&'static str, f64)], radius: f64) -> Result<Turned> {
        let tolerance = tolerance_for_sizes(self.frame.origin().abs().max_element(), sizes)?;
        Turned::new(&self.frame, turn(self.angle, radius, tolerance)?, tolerance)
    }
}

/// The cylinder that stands on the XY plane about the Z axis. Its faces are the side, the top and the bottom.
///
/// ```
/// use brepwright::{make, measure, topo::Model};
///
/// let mut model = Model::new();
/// let can = make::cylinder(&mut model, 10.0, 20.0)?;
/// assert!((measure::volume(&model, &can)? - 2000.0 * std::f64::consts::PI).abs() < 1e-6);
/// # Ok::<(), brepwright::Error>(())
/// ```
///
/// # Errors
/// If a size is not positive and finite, or vanishes in the tolerance.
#[doc(alias = "BRepPrimAPI_MakeCylinder")]
pub fn cylinder(model: &mut Model, radius: f64, height: f64) -> Result<Solid> {
    cylinder_with(model, radius, height, &RoundOptions::default())
}

/// A [`cylinder`] in any frame, or part of one.
///
/// # Errors
/// As [`cylinder`], and if the angle is not positive or is over a full turn.
pub fn cylinder_with(
    model: &mut Model,
    radius: f64,
    height: f64,
    options: &RoundOptions,
) -> Result<Solid> {
    let turned = options.checked(&[("radius", radius), ("height", height)], radius)?;
    let meridian = Meridian {
        outline: MeridianCurve::Line { direction: DVec2::Y },
        ends: [dvec2(radius, 0.0), dvec2(radius, height)],
        v: Interval::new(0.0, height),
    };
    turned.solid(model, Surface::cylinder(turned.frame, radius)?, &meridian)
}

/// The cone that stands on the XY plane about the Z axis, with `radius` at its bottom. Either radius may be zero.
///
/// # Errors
/// If the radii are equal or one is negative, the height is not positive, or a size is not finite or vanishes in the
/// tolerance.
#[doc(alias = "BRepPrimAPI_MakeCone")]
pub fn cone(model: &mut Model, radius: f64, top_radius: f64, height: f64) -> Result<Solid> {
    cone_with(model, radius, top_radius, height, &RoundOptions::default())
}

/// A [`cone`] in any frame, or part of one.
///
/// # Errors
/// As [`cone`], and if the angle is not positive or is over a full turn.
pub fn cone_with(
    model: &mut Model,
    radius: f64,
    top_radius: f64,
    height: f64,
    options: &RoundOptions,
) -> Result<Solid> {
    let radii = [("radius", radius), ("top radius", top_radius)];
    for (argument, value) in radii {
        in_range(argument, value)?;
        require(value >= 0.0, argument, "positive or zero", value)?;
    }
    let rule = "different from the radius (for equal radii, make a cylinder)";
    require(radius != top_radius, "top radius", rule, top_radius)?;
    let [narrow, wide] = if radius < top_radius { radii } else { [radii[1], radii[0]] };
    let narrow = if narrow.1 == 0.0 { wide } else { narrow };
    let turned = options.checked(&[wide, narrow, ("height", height)], narrow.1)?;
    let slope = dvec2(top_radius - radius, height);
    stands_out(
        "difference between the radius and the top radius",
        slope.x.abs(),
        turned.tolerance,
    )?;
    let meridian = Meridian {
        outline: MeridianCurve::Line { direction: slope.normalize() },
        ends: [dvec2(radius, 0.0), dvec2(top_radius, height)],
        v: Interval::new(0.0, slope.length()),
    };
    let surface = Surface::cone(turned.frame, radius, libm::atan2(slope.x, slope.y))?;
    turned.solid(model, surface, &meridian)
}

/// The sphere about the origin, with its poles on the Z axis.
///
/// # Errors
/// If the radius is not positive and finite, or vanishes in the tolerance.
#[doc(alias = "BRepPrimAPI_MakeSphere")]
pub fn sphere(model: &mut Model, radius: f64) -> Result<Solid> {
    sphere_with(model, radius, &RoundOptions::default())
}

/// A [`sphere`] in any frame, or part of one.
///
/// # Errors
/// As [`sphere`], and if the angle is not positive or is over a full turn.
pub fn sphere_with(model: &mut Model, radius: f64, options: &RoundOptions) -> Result<Solid> {
    let turned = options.checked(&[("radius", radius)], radius)?;
    let meridian = Meridian {
        outline: MeridianCurve::Circle { centre: 0.0, radius, shift: 2.0 * PI },
        ends: [dvec2(0.0, -radius), dvec2(0.0, radius)],
        v: Interval::new(-FRAC_PI_2, FRAC_PI_2),
    };
    turned.solid(model, Surface::sphere(turned.frame, radius)?, &meridian)
}

/// The torus about the Z axis whose tube, of `minor_radius`, follows the circle of `radius` in the XY plane.
///
/// # Errors
/// If a radius is not positive and finite or vanishes in the tolerance, or the tube would reach the axis.
#[doc(alias = "BRepPrimAPI_MakeTorus")]
pub fn torus(model: &mut Model, radius: f64, minor_radius: f64) -> Result<Solid> {
    torus_with(model, radius, minor_radius, &RoundOptions::default())
}

/// A [`torus`] in any frame, or part of one.
///
/// # Errors
/// As [`torus`], and if the angle is not positive or is over a full turn.
pub fn torus_with(
    model: &mut Model,
    radius: f64,
    minor_radius: f64,
    options: &RoundOptions,
) -> Result<Solid> {
    let turned = options.checked(&[("radius", radius), ("minor radius", minor_radius)], radius)?;
    let rule = "less than the radius, or the tube runs into itself";
    require(radius - minor_radius > turned.tolerance, "minor radius", rule, minor_radius)?;
    let meridian = Meridian {
        outline: MeridianCurve::Circle { centre: radius, radius: minor_radius, shift: 0.0 },
        ends: [dvec2(radius + minor_radius, 0.0); 2],
        v: Interval::new(0.0, TAU),
    };
    turned.solid(model, Surface::torus(turned.frame, radius, minor_radius)?, &meridian)
}
