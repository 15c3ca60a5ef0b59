//! Points, placements and curves, in space or in the plane.

use glam::DVec3;

use crate::geom::{BSplineCurve, CONFUSION, CurveIn, Error, Frame, Interval, Knots, Point};
use crate::step::part21::{Keyword, Reference, Sink};

pub(super) const UNSPECIFIED: Keyword = Keyword(".UNSPECIFIED.");
pub(super) const UNKNOWN: Keyword = Keyword(".U.");

impl Sink {
    pub(super) fn point<P: Point>(&mut self, point: P) -> Reference {
        self.add("CARTESIAN_POINT", ("", &point.to_3d().to_array()[..P::DIMENSION]))
    }

    pub(super) fn direction<P: Point>(&mut self, direction: P) -> Reference {
        self.add("DIRECTION", ("", &direction.to_3d().to_array()[..P::DIMENSION]))
    }

    pub(super) fn vector<P: Point>(&mut self, vector: P) -> Reference {
        let direction = self.direction(vector * (1.0 / vector.length()));
        self.add("VECTOR", ("", direction, vector.length()))
    }

    /// The right-handed placement with these axes.
    pub(super) fn placement(&mut self, origin: DVec3, z: DVec3, x: DVec3) -> Reference {
        let attributes = ("", self.point(origin), self.direction(z), self.direction(x));
        self.add("AXIS2_PLACEMENT_3D", attributes)
    }

    pub(super) fn line<P: Point>(&mut self, origin: P, velocity: P) -> Reference {
        let attributes = ("", self.point(origin), self.vector(velocity));
        self.add("LINE", attributes)
    }

    fn conic(&mut self, kind: &str, frame: &Frame, first: f64, second: Option<f64>) -> Reference {
        let placement = self.placement(frame.origin(), frame.z(), frame.x());
        match second {
            Some(second) => self.add(kind, ("", placement, first, second)),
            None => self.add(kind, ("", placement, first)),
        }
    }

    /// A curve that has the piece over `range`, and what the model's parameter is multiplied by to give its own.
    /// An offset curve, which few systems read, becomes a B-spline within the least tolerance.
    pub(super) fn curve(
        &mut self,
        curve: &CurveIn<DVec3>,
        range: Interval,
    ) -> Result<(Reference, f64), Error> {
        let written = match curve.untrimmed() {
            CurveIn::Line(line) => self.line(line.origin(), line.direction()),
            CurveIn::Circle(circle) => self.conic("CIRCLE", circle.frame(), circle.radius(), None),
            CurveIn::Ellipse(conic) => self.conic(
                "ELLIPSE",
                conic.frame(),
                conic.major_radius(),
                Some(conic.minor_radius()),
            ),
            CurveIn::Hyperbola(conic) => self.conic(
                "HYPERBOLA",
                conic.frame(),
                conic.major_radius(),
                Some(conic.minor_radius()),
            ),
            CurveIn::Parabola(conic) if conic.focal_length() > 0.0 => {
                let focal = conic.focal_length();
                return Ok((self.conic("PARABOLA", conic.frame(), focal, None), 0.5 / focal));
            }
            // Only the piece is written, so that a reader cannot take another for it.
            other => self.spline_curve(&other.to_bspline(range, CONFUSION)?.0, |pole| pole),
        };
        Ok((written, 1.0))
    }

    /// The image of a B-spline that is not periodic under an affine map.
    pub(super) fn spline_curve<P: Point>(
        &mut self,
        spline: &BSplineCurve<P>,
        map: impl Fn(P) -> P,
    ) -> Reference {
        let poles: Vec<_> = spline.poles().iter().map(|&pole| self.point(map(pole))).collect();
        let (degree, (multiplicities, knots)) =
            (spline.knots().degree(), knot_lists(spline.knots()));
        let (shape, knots) =
            ((degree, poles, UNSPECIFIED, false, UNKNOWN), (multiplicities, knots, UNSPECIFIED));
        let Some(weights) = spline.weights() else {
            return self.add_inheriting("B_SPLINE_CURVE_WITH_KNOTS", [&("",), &shape, &knots]);
        };
        self.add_complex(&[
            ("BOUNDED_CURVE", &()),
            ("B_SPLINE_CURVE", &shape),
            ("B_SPLINE_CURVE_WITH_KNOTS", &knots),
            ("CURVE", &()),
            ("GEOMETRIC_REPRESENTATION_ITEM", &()),
            ("RATIONAL_B_SPLINE_CURVE", &(weights,)),
            ("REPRESENTATION_ITEM", &("",)),
        ])
    }
}

pub(super) fn knot_lists(knots: &Knots) -> (Vec<usize>, Vec<f64>) {
    knots.iter().map(|(knot, multiplicity)| (multiplicity, knot)).unzip()
}
