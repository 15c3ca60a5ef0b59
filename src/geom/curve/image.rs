//! Curves under affine maps: moved, scaled, and lifted out of a plane.

use glam::{DAffine3, DVec2, DVec3};

use super::{BSplineCurve, Curve, Curve2d, CurveIn, OffsetCurve};
use crate::geom::error::{bounded, require};
use crate::geom::{Error, Frame, Interval, Point, Transform};

impl Curve {
    /// The curve moved by `transform`. On a line or a parabola the parameter is a length, and is scaled too.
    ///
    /// # Errors
    /// If its numbers overflow.
    pub fn transformed(&self, transform: &Transform) -> Result<Self, Error> {
        self.similar(transform.affine(), transform.scale().abs(), self.parameter_scale(transform))
    }

    /// The projection onto the XY plane of `frame`, with the same parameter. It keeps its kind where that can express
    /// it, and is otherwise a B-spline over `range` within `tolerance`.
    pub(in crate::geom) fn to_2d(
        &self,
        frame: &Frame,
        range: Interval,
        tolerance: f64,
    ) -> Result<Curve2d, Error> {
        let [x, y, z] = frame.axes();
        let affine = DAffine3::from_cols(x, y, z, frame.origin()).inverse();
        let map = Map { affine, scale: 1.0, parameter_scale: 1.0, slack: SLACK };
        if let Self::Offset(_) = self.untrimmed() {
            let image = |t: f64| map.point(self.point(t));
            return Ok(BSplineCurve::approximate(image, &self.breaks(range), tolerance)?.0.into());
        }
        Ok(map.image(self, range, tolerance)?.0)
    }

    /// What [`Curve::transformed`] multiplies the parameter by: the size of the scale on lines and parabolas, else 1.
    pub(crate) fn parameter_scale(&self, transform: &Transform) -> f64 {
        match self.untrimmed() {
            Self::Line(_) | Self::Parabola(_) => transform.scale().abs(),
            Self::Offset(offset) => offset.basis().parameter_scale(transform),
            _ => 1.0,
        }
    }
}

impl Curve2d {
    /// The same curve in the XY plane of `frame`, with the same parameter.
    ///
    /// Fails if its numbers overflow.
    pub(crate) fn to_3d(&self, frame: &Frame) -> Result<Curve, Error> {
        let [x, y, z] = frame.axes();
        self.similar(DAffine3::from_cols(x, y, z, frame.origin()), 1.0, 1.0)
    }

    /// The same curve moved by `step`.
    ///
    /// Fails if its numbers overflow.
    pub(crate) fn translated(&self, step: DVec2) -> Result<Self, Error> {
        self.similar(DAffine3::from_translation(step.extend(0.0)), 1.0, 1.0)
    }

    /// The curve whose point at `parameter_scale·t` is `uv_scale` times this one's at `t`, and how far the result is
    /// from that. This carries a pcurve along when its surface and its 3D curve are transformed.
    ///
    /// The curve keeps its kind where that can express the result. Otherwise it becomes a B-spline over `range` times
    /// `parameter_scale`: exactly for a line, and within `tolerance` for the rest.
    ///
    /// Fails if a scale is not positive; or a B-spline is needed and the range is empty or unbounded, or the tolerance
    /// is not positive.
    pub(crate) fn scaled(
        &self,
        uv_scale: DVec2,
        parameter_scale: f64,
        range: Interval,
        tolerance: f64,
    ) -> Result<(Self, f64), Error> {
        for factor in [uv_scale.x, uv_scale.y, parameter_scale] {
            require(
                factor > 0.0 && factor.is_finite(),
                "scale",
                factor,
                "finite and more than zero",
            )?;
        }
        let affine = DAffine3::from_scale(uv_scale.extend(uv_scale.x));
        Map { affine, scale: uv_scale.x, parameter_scale, slack: SLACK }
            .image(self, range, tolerance)
    }
}

impl<P: Point> CurveIn<P> {
    /// The image under a map that is known to be a similarity, which keeps every kind of curve.
    fn similar<Q: Point>(
        &self,
        affine: DAffine3,
        scale: f64,
        parameter_scale: f64,
    ) -> Result<CurveIn<Q>, Error> {
        let map = Map { affine, scale, parameter_scale, slack: f64::INFINITY };
        map.of_same_kind(self).unwrap_or(Err(Error::SingularMatrix))
    }
}

/// The relative distortion that still counts as none.
const SLACK: f64 = 1e-12;

/// An affine map of space, which drops z if the image is 2D, together with a factor on the parameter.
struct Map {
    affine: DAffine3,
    /// The factor on the lengths that are not distorted.
    scale: f64,
    parameter_scale: f64,
    slack: f64,
}

/// `None` if a curve of the same kind cannot express the image.
type SameKind<Q> = Option<Result<CurveIn<Q>, Error>>;

impl Map {
    fn point<P: Point, Q: Point>(&self, point: P) -> Q {
        Q::from_3d(self.affine.transform_point3(point.to_3d()))
    }

    /// The unit image of a unit vector, and the factor on its length.
    fn direction<P: Point, Q: Point>(&self, direction: P) -> (Q, f64) {
        let image = Q::from_3d(self.affine.transform_vector3(direction.to_3d()));
        let length = image.length();
        (image * (1.0 / length), if self.agree(length, self.scale) { self.scale } else { length })
    }

    fn agree(&self, a: f64, b: f64) -> bool {
        a == b || (a - b).abs() <= self.slack * b
    }

    fn image<P: Point, Q: Point>(
        &self,
        curve: &CurveIn<P>,
        range: Interval,
        tolerance: f64,
    ) -> Result<(CurveIn<Q>, f64), Error> {
        if let Some(exact) = self.of_same_kind(curve) {
            return Ok((exact?, 0.0));
        }
        if curve.is_straight() {
            let ends = [range.first, range.last].map(|t| self.point(curve.point(t)));
            return Ok((
                BSplineCurve::segment(bounded(range)?.scaled(self.parameter_scale), ends)?.into(),
                0.0,
            ));
        }
        let breaks: Vec<_> =
            curve.breaks(bounded(range)?).iter().map(|t| t * self.parameter_scale).collect();
        let image = |t: f64| self.point(curve.point(t / self.parameter_scale));
        BSplineCurve::approximate(image, &breaks, tolerance)
            .map(|(spline, error)| (spline.into(), error))
    }

    fn of_same_kind<P: Point, Q: Point>(&self, curve: &CurveIn<P>) -> SameKind<Q> {
        let domain = curve.domain().scaled(self.parameter_scale);
        match curve {
            CurveIn::Line(line) => {
                let (direction, stretch) = self.direction(line.direction());
                self.agree(stretch, self.parameter_scale)
                    .then(|| CurveIn::line(self.point(line.origin()), direction))
            }
            CurveIn::Circle(circle) => {
                self.oval::<P, Q>(circle.frame(), [circle.radius(); 2], true)
            }
            CurveIn::Ellipse(ellipse) => self.oval::<P, Q>(
                ellipse.frame(),
                [ellipse.major_radius(), ellipse.minor_radius()],
                false,
            ),
            CurveIn::Parabola(parabola) => {
                let (frame, [x, y]) = self.frame::<P, Q>(parabola.frame())?;
                let speed = if parabola.focal_length() == 0.0 { x } else { y };
                self.agree(speed, self.parameter_scale)
                    .then(|| CurveIn::parabola(frame, parabola.focal_length() * y * (y / x)))
            }
            CurveIn::Hyperbola(hyperbola) => {
                let (frame, [x, y]) = self.frame::<P, Q>(hyperbola.frame())?;
                (self.parameter_scale == 1.0).then(|| {
                    CurveIn::hyperbola(
                        frame,
                        hyperbola.major_radius() * x,
                        hyperbola.minor_radius() * y,
                    )
                })
            }
            CurveIn::Bezier(bezier) => {
                Some(self.spline(bezier.spline(), self.parameter_scale == 1.0))
            }
            CurveIn::BSpline(spline) => Some(self.spline(spline, false)),
            CurveIn::Trimmed(trimmed) => {
                Some(self.of_same_kind(trimmed.basis())?.and_then(|basis| basis.restricted(domain)))
            }
            CurveIn::Offset(offset) => self.offset(offset, domain),
        }
    }

    /// The image of a conic's frame and the factors on its X and Y, if they stay perpendicular.
    fn frame<P: Point, Q: Point>(&self, frame: &P::Frame) -> Option<(Q::Frame, [f64; 2])> {
        let [origin, x, y] = P::frame_axes(frame);
        let ((x, x_stretch), (y, y_stretch)) =
            (self.direction::<P, Q>(x), self.direction::<P, Q>(y));
        let frame = Q::frame_from(self.point(origin), x, y).ok()?;
        (x.dot(y).abs() <= self.slack).then_some((frame, [x_stretch, y_stretch]))
    }

    fn oval<P: Point, Q: Point>(
        &self,
        frame: &P::Frame,
        radii: [f64; 2],
        is_circle: bool,
    ) -> SameKind<Q> {
        let (frame, [x, y]) = self.frame::<P, Q>(frame).filter(|_| self.parameter_scale == 1.0)?;
        let (major, minor) = (radii[0] * x, radii[1] * y);
        if is_circle && x == y {
            return Some(CurveIn::circle(frame, major));
        }
        (major >= minor).then(|| CurveIn::ellipse(frame, major, minor))
    }

    fn spline<P: Point, Q: Point>(
        &self,
        spline: &BSplineCurve<P>,
        as_bezier: bool,
    ) -> Result<CurveIn<Q>, Error> {
        let poles = spline.poles().iter().map(|&pole| self.point(pole)).collect();
        let weights = spline.weights().map(Vec::from);
        if as_bezier {
            return CurveIn::bezier(poles, weights);
        }
        CurveIn::bspline(spline.knots().scaled(self.parameter_scale)?, poles, weights)
    }

    fn offset<P: Point, Q: Point>(&self, offset: &OffsetCurve<P>, domain: Interval) -> SameKind<Q> {
        if DVec3::AXES.iter().any(|&axis| self.direction::<DVec3, DVec3>(axis).1 != self.scale) {
            return None;
        }
        // A mirror turns the cross product round.
        let distance = offset.distance() * self.scale.copysign(self.affine.matrix3.determinant());
        let (direction, _) = self.direction::<DVec3, DVec3>(offset.direction());
        let direction = if Q::DIMENSION == 2 { DVec3::Z } else { direction };
        let basis = self.of_same_kind(offset.basis())?.and_then(|basis| basis.restricted(domain));
        Some(basis.and_then(|basis| CurveIn::offset_across(basis, distance, direction)))
    }
}
