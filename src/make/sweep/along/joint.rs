//! Where one leg of a sweep ends and the next begins.

use glam::{DVec2, DVec3, dvec2};

use super::leg::Leg;
use crate::geom::{BSplineCurve, Curve, Frame, Interval};
use crate::make::Result;
use crate::make::sampled_curve::SampledCurve;

const NEWTON_STEPS: usize = 30;

/// The share of the tolerance to which a mitre is found.
const PRECISION_SHARE: f64 = 1e-3;

/// An end of the path has one leg, which then stands for both.
pub(super) struct Joint<'a> {
    legs: [&'a Leg; 2],
    /// The parameter of each leg at the joint.
    ends: [f64; 2],
    mitre: Option<Mitre>,
    /// Where the end lies on a surface: the parameter at which each point in space reaches that.
    surface: Option<&'a dyn Fn(DVec3) -> f64>,
    tolerance: f64,
}

/// A corner, and the plane that bisects it.
#[derive(Clone, Copy)]
struct Mitre {
    origin: DVec3,
    normal: DVec3,
    form: MitreForm,
}

/// Where each point of the profile turns the corner.
#[derive(Clone, Copy, PartialEq)]
enum MitreForm {
    /// Where its two trajectories cross, in the bisecting plane, as between two lines.
    Planar,
    /// Where they cross, off that plane.
    Curved,
    /// They miss each other, so it goes along the tangent to that plane, and a curved leg is sheared to follow.
    Sheared,
}

/// A curve of the profile at a joint.
pub(super) struct Rib {
    pub sampled: SampledCurve,
    /// The range of the profile's curve, which its own range maps onto linearly.
    pub source: Interval,
}

impl Rib {
    pub fn source_parameter(&self, t: f64) -> f64 {
        let range = self.sampled.range;
        if range == self.source { t } else { self.source.at((t - range.first) / range.length()) }
    }

    pub fn parameter(&self, source: f64) -> f64 {
        self.sampled.range.at((source - self.source.first) / self.source.length())
    }
}

impl<'a> Joint<'a> {
    pub fn at_end(leg: &'a Leg, t: f64, tolerance: f64) -> Self {
        Self { legs: [leg; 2], ends: [t; 2], mitre: None, surface: None, tolerance }
    }

    pub fn on_surface(leg: &'a Leg, parameter: &'a dyn Fn(DVec3) -> f64, tolerance: f64) -> Self {
        Self { surface: Some(parameter), ..Self::at_end(leg, leg.range().first, tolerance) }
    }

    /// `points` are samples of the profile, in the frame that carries it.
    pub fn between(legs: [&'a Leg; 2], points: &[DVec3], tolerance: f64) -> Self {
        let ends = [legs[0].range().last, legs[1].range().first];
        let mut joint = Self { legs, ends, mitre: None, surface: None, tolerance };
        let [before, after] = [0, 1].map(|side| legs[side].pose(ends[side]));
        let (origin, normal) = (after.origin(), (before.tangent() + after.tangent()).normalize());
        let slack = tolerance + before.origin().distance(origin);
        for form in [None, Some(MitreForm::Planar), Some(MitreForm::Curved)] {
            joint.mitre = form.map(|form| Mitre { origin, normal, form });
            let gap = |&point: &DVec3| {
                let [(a, _), (b, _)] = joint.carried(point, joint.parameters(point).into());
                a.distance(b)
            };
            if points.iter().all(|point| gap(point) <= slack) {
                return joint;
            }
        }
        Self { mitre: Some(Mitre { origin, normal, form: MitreForm::Sheared }), ..joint }
    }

    /// Whether the profile is cut here, by a mitre or a surface, and not just placed.
    pub fn is_mitred(&self) -> bool {
        self.mitre.is_some() || self.surface.is_some()
    }

    fn carried(&self, local: DVec3, at: DVec2) -> [(DVec3, DVec3); 2] {
        [0, 1].map(|side| self.legs[side].pose(at[side]).carry(local))
    }

    /// The parameters of the two legs at which a point of the profile reaches the joint, by Newton's method.
    pub fn parameters(&self, local: DVec3) -> [f64; 2] {
        if let Some(parameter) = self.surface {
            return [parameter(self.frame().transform_point3(local)); 2];
        }
        let Some(Mitre { origin, normal, form }) = self.mitre else { return self.ends };
        if form == MitreForm::Sheared {
            return [0, 1].map(|side| match self.shear(side) {
                Some(_) => self.ends[side],
                None => self.ends[side] + self.slope(side, normal).dot(local),
            });
        }
        let mut at = DVec2::from(self.ends);
        for _ in 0..NEWTON_STEPS {
            let [(a, da), (b, db)] = self.carried(local, at);
            let step = if form == MitreForm::Planar {
                dvec2(
                    (origin - a).dot(normal) / da.dot(normal),
                    (origin - b).dot(normal) / db.dot(normal),
                )
            } else {
                let across = da.cross(db);
                dvec2((b - a).cross(db).dot(across), (b - a).cross(da).dot(across))
                    / across.length_squared()
            };
            at += step;
            if (step.x * da.length()).abs().max((step.y * db.length()).abs())
                <= PRECISION_SHARE * self.tolerance
            {
                break;
            }
        }
        at.into()
    }

    pub fn point(&self, local: DVec3) -> DVec3 {
        let pose = self.legs[1].pose(self.parameters(local)[1]);
        pose.carry(local).0 + pose.tangent() * self.shear(1).map_or(0.0, |slope| slope.dot(local))
    }

    /// How far along a leg's tangent the plane with this normal is from a point of the profile, as a linear form.
    fn slope(&self, side: usize, normal: DVec3) -> DVec3 {
        let normal = self.legs[side].pose(self.ends[side]).frame.matrix3.transpose() * normal;
        -normal / normal.z
    }

    /// That form for the mitre, if the leg before (0) or after (1) must be sheared to meet it.
    pub fn shear(&self, side: usize) -> Option<DVec3> {
        let is_straight = self.legs[side].motion.as_ref().is_some_and(|motion| !motion.turns);
        let mitre = self.mitre.filter(|mitre| mitre.form == MitreForm::Sheared && !is_straight)?;
        Some(self.slope(side, mitre.normal))
    }

    /// The frame that puts the profile here, unless the joint is mitred.
    pub fn frame(&self) -> glam::DAffine3 {
        self.legs[1].pose(self.ends[1]).frame
    }

    /// The curve in which a curve of the profile, in the frame that carries it, meets the mitre: a line or a conic
    /// where one fits.
    pub fn mitred(&self, profile: &SampledCurve) -> Result<Rib> {
        let (source, tolerance) = (profile.range, profile.tolerance.max(self.tolerance));
        let point = |t: f64| self.point(profile.curve.point(t));
        let simple = match profile.curve.untrimmed() {
            Curve::Line(_) => {
                let (start, chord) =
                    (point(source.first), point(source.last) - point(source.first));
                Curve::line(start, chord.normalize())
                    .ok()
                    .map(|line| (line, Interval::new(0.0, chord.length())))
            }
            Curve::Circle(_) | Curve::Ellipse(_) => ellipse(point, source, tolerance),
            _ => None,
        };
        let fits = |(curve, range): &(Curve, Interval)| {
            source
                .steps(16)
                .zip(range.steps(16))
                .all(|(s, t)| point(s).distance(curve.point(t)) <= tolerance / 2.0)
        };
        let (curve, range) = match simple.filter(fits) {
            Some(simple) => simple,
            None => (
                BSplineCurve::approximate(point, &profile.curve.breaks(source), tolerance / 4.0)?
                    .0
                    .into(),
                source,
            ),
        };
        Ok(Rib { sampled: SampledCurve::new(curve, range, tolerance)?, source })
    }
}

/// The ellipse, and its range, that `point` follows if it is of the form c + a cos t + b sin t.
fn ellipse(
    point: impl Fn(f64) -> DVec3,
    range: Interval,
    tolerance: f64,
) -> Option<(Curve, Interval)> {
    let [right, top, left] = [0.0, 0.5, 1.0].map(|turn| point(turn * std::f64::consts::PI));
    let centre = right.midpoint(left);
    let (a, b) = (right - centre, top - centre);
    // The principal axes of conjugate semi-diameters.
    let shift = libm::atan2(2.0 * a.dot(b), a.length_squared() - b.length_squared()) / 2.0;
    let turn = DVec2::from_angle(shift);
    let (major, minor) = (a * turn.x + b * turn.y, b * turn.x - a * turn.y);
    let frame = Frame::from_z_and_x(centre, major.cross(minor), major).ok()?;
    let curve = if major.length() - minor.length() <= tolerance / 4.0 {
        Curve::circle(frame, major.length())
    } else {
        Curve::ellipse(frame, major.length(), minor.length())
    };
    Some((curve.ok()?, Interval::new(range.first - shift, range.last - shift)))
}
