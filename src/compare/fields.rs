//! Geometry as a flat list of labelled numbers, for both hashing and comparing.
//!
//! The numbers are the evaluated ones, so geometry reads the same before and after OpenCASCADE has normalised it.
//! Their order and their values are the fingerprint's input, and must never change.

use glam::DVec3;

use crate::geom::{
    CurveIn, Frame, Interval, Knots, Point, Polygon3d, PolygonOnTriangulation, Surface,
    Triangulation,
};

/// A number, with what it takes to turn a change in it into a distance.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Value {
    /// Says which fields follow.
    Word(&'static str),
    Count(usize),
    Triangle([u32; 3]),
    Position(DVec3),
    Direction(DVec3),
    Length(f64),
    Angle(f64),
    /// A weight, relative to the first.
    Weight(f64),
    Parameter(f64),
}

use Value::{Angle, Count, Direction, Length, Parameter, Position, Triangle, Weight, Word};

pub(super) trait Sink: FnMut(&'static str, Value) {}
impl<F: FnMut(&'static str, Value)> Sink for F {}

pub(super) trait Fields: PartialEq {
    fn fields(&self, out: &mut impl Sink);
}

impl<P: Point> Fields for CurveIn<P> {
    fn fields(&self, out: &mut impl Sink) {
        match self {
            Self::Line(line) => {
                out("kind", Word("line"));
                out("origin", Position(line.origin().to_3d()));
                out("direction", Direction(line.direction().to_3d()));
            }
            Self::Circle(it) => conic::<P>("circle", it.frame(), &[("radius", it.radius())], out),
            Self::Ellipse(it) => {
                conic::<P>("ellipse", it.frame(), &radii(it.major_radius(), it.minor_radius()), out)
            }
            Self::Parabola(it) => {
                conic::<P>("parabola", it.frame(), &[("focal length", it.focal_length())], out)
            }
            Self::Hyperbola(it) => {
                let radii = radii(it.major_radius(), it.minor_radius());
                conic::<P>("hyperbola", it.frame(), &radii, out)
            }
            Self::Bezier(bezier) => {
                let it = bezier.spline();
                spline("Bezier", &[it.knots()], it.poles(), it.weights(), out)
            }
            Self::BSpline(it) => spline("B-spline", &[it.knots()], it.poles(), it.weights(), out),
            Self::Trimmed(_) => derived("trimmed", self, out),
            Self::Offset(_) => derived("offset", self, out),
        }
    }
}

impl Fields for Surface {
    fn fields(&self, out: &mut impl Sink) {
        match self {
            Self::Plane(it) => elementary("plane", it.frame(), &[], out),
            Self::Cylinder(it) => {
                elementary("cylinder", it.frame(), &[("radius", it.radius())], out)
            }
            Self::Cone(it) => {
                elementary("cone", it.frame(), &[("radius", it.radius())], out);
                out("half angle", Angle(it.half_angle()));
            }
            Self::Sphere(it) => elementary("sphere", it.frame(), &[("radius", it.radius())], out),
            Self::Torus(it) => {
                let radii = [("radius", it.radius()), ("minor radius", it.minor_radius())];
                elementary("torus", it.frame(), &radii, out)
            }
            Self::Extrusion(it) => {
                out("kind", Word("extrusion"));
                it.curve().fields(out);
                out("sweep direction", Direction(it.direction()));
            }
            Self::Revolution(it) => {
                out("kind", Word("revolution"));
                out("axis origin", Position(it.origin()));
                out("axis", Direction(it.axis()));
                it.curve().fields(out);
            }
            Self::Bezier(bezier) => {
                let it = bezier.spline();
                spline("Bezier", &[it.u_knots(), it.v_knots()], it.poles(), it.weights(), out)
            }
            Self::BSpline(it) => {
                spline("B-spline", &[it.u_knots(), it.v_knots()], it.poles(), it.weights(), out)
            }
            Self::Trimmed(_) => derived("trimmed", self, out),
            Self::Offset(_) => derived("offset", self, out),
        }
    }
}

/// Curves and surfaces, which can be trimmed and offset.
trait Derivable: Fields {
    /// What lies under all trims and offsets, and the numbers of the merged offset if there is one.
    fn basis_and_offset(&self) -> (&Self, Option<impl IntoIterator<Item = f64>>);

    fn domains(&self) -> impl IntoIterator<Item = Interval>;
}

impl<P: Point> Derivable for CurveIn<P> {
    fn basis_and_offset(&self) -> (&Self, Option<impl IntoIterator<Item = f64>>) {
        match self.untrimmed() {
            Self::Offset(it) => (it.basis(), Some((it.direction() * it.distance()).to_array())),
            basis => (basis, None),
        }
    }

    fn domains(&self) -> impl IntoIterator<Item = Interval> {
        [self.domain()]
    }
}

impl Derivable for Surface {
    fn basis_and_offset(&self) -> (&Self, Option<impl IntoIterator<Item = f64>>) {
        match self.untrimmed() {
            Self::Offset(it) => (it.basis(), Some([it.distance()])),
            basis => (basis, None),
        }
    }

    fn domains(&self) -> impl IntoIterator<Item = Interval> {
        [self.u_domain(), self.v_domain()]
    }
}

/// However trims and offsets are nested, they read as one basis, one offset and one domain.
fn derived(kind: &'static str, geometry: &impl Derivable, out: &mut impl Sink) {
    out("kind", Word(kind));
    let (basis, offset) = geometry.basis_and_offset();
    if offset.is_some() {
        out("basis", Word("offset"));
    }
    basis.fields(out);
    offset.into_iter().flatten().for_each(|part| out("offset", Length(part)));
    for domain in geometry.domains() {
        out("lower bound", Parameter(domain.first));
        out("upper bound", Parameter(domain.last));
    }
}

impl Fields for Triangulation {
    fn fields(&self, out: &mut impl Sink) {
        nodes(self.nodes(), out);
        out("number of triangles", Count(self.triangles().len()));
        self.triangles().iter().for_each(|&corners| out("triangle", Triangle(corners)));
    }
}

impl Fields for Polygon3d {
    fn fields(&self, out: &mut impl Sink) {
        nodes(self.nodes(), out);
    }
}

impl Fields for PolygonOnTriangulation {
    fn fields(&self, out: &mut impl Sink) {
        out("number of nodes", Count(self.nodes().len()));
        self.nodes().iter().for_each(|&node| out("node", Count(node as usize + 1)));
    }
}

type Size = (&'static str, f64);

fn radii(major: f64, minor: f64) -> [Size; 2] {
    [("major radius", major), ("minor radius", minor)]
}

fn conic<P: Point>(kind: &'static str, frame: &P::Frame, sizes: &[Size], out: &mut impl Sink) {
    framed(kind, P::frame_axes(frame).map(P::to_3d), sizes, out);
}

fn elementary(kind: &'static str, frame: &Frame, sizes: &[Size], out: &mut impl Sink) {
    framed(kind, [frame.origin(), frame.x(), frame.y()], sizes, out);
    out("frame", Word(if frame.is_right_handed() { "right-handed" } else { "left-handed" }));
}

fn framed(kind: &'static str, [origin, x, y]: [DVec3; 3], sizes: &[Size], out: &mut impl Sink) {
    out("kind", Word(kind));
    out("origin", Position(origin));
    out("X axis", Direction(x));
    out("Y axis", Direction(y));
    sizes.iter().for_each(|&(label, size)| out(label, Length(size)));
}

fn spline<P: Point>(
    kind: &'static str,
    knots: &[&Knots],
    poles: &[P],
    weights: Option<&[f64]>,
    out: &mut impl Sink,
) {
    out("kind", Word(kind));
    for knots in knots {
        out("form", Word(if knots.is_periodic() { "periodic" } else { "not periodic" }));
        out("degree", Count(knots.degree()));
        out("number of poles", Count(knots.pole_count()));
        out("number of knots", Count(knots.iter().count()));
        for (knot, multiplicity) in knots.iter() {
            out("knot", Parameter(knot));
            out("multiplicity", Count(multiplicity));
        }
    }
    for (index, pole) in poles.iter().enumerate() {
        out("pole", Position(pole.to_3d()));
        out("weight", Weight(weights.map_or(1.0, |weights| weights[index] / weights[0])));
    }
}

fn nodes(points: &[DVec3], out: &mut impl Sink) {
    out("number of nodes", Count(points.len()));
    points.iter().for_each(|&point| out("node", Position(point)));
}
