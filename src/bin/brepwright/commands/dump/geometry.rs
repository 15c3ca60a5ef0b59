//! Numbers, curves, surfaces and matrices, each in a few words.

use brepwright::geom::{
    CurveIn, Frame, Frame2d, Interval, Knots, Point, Surface, Triangulation, is_infinite,
};
use brepwright::glam::{DMat3, DVec2, DVec3};
use brepwright::topo::Location;

use crate::words::rounded;

pub fn number(value: f64) -> String {
    rounded(value, 12)
}

fn tuple(values: &[f64]) -> String {
    format!("({})", Vec::from_iter(values.iter().map(|&value| number(value))).join(", "))
}

pub fn range(range: Interval) -> String {
    let bound = |t: f64| number(if is_infinite(t) { t * f64::INFINITY } else { t });
    format!("[{}, {}]", bound(range.first), bound(range.last))
}

/// Points of the plane and of space.
pub trait Describe: Point {
    fn text(self) -> String;
    fn frame(frame: &Self::Frame) -> String;
}

impl Describe for DVec2 {
    fn text(self) -> String {
        tuple(&self.to_array())
    }

    fn frame(frame: &Frame2d) -> String {
        let sense = if frame.is_right_handed() { "" } else { " clockwise" };
        format!("origin {} x {}{sense}", frame.origin().text(), frame.x().text())
    }
}

impl Describe for DVec3 {
    fn text(self) -> String {
        tuple(&self.to_array())
    }

    fn frame(frame: &Frame) -> String {
        let hand = if frame.is_right_handed() { "" } else { " left-handed" };
        let [origin, z, x] = [frame.origin(), frame.z(), frame.x()].map(Self::text);
        format!("origin {origin} z {z} x {x}{hand}")
    }
}

pub fn curve<P: Describe>(it: &CurveIn<P>) -> String {
    let details = match it {
        CurveIn::Line(it) => format!("from {} along {}", it.origin().text(), it.direction().text()),
        CurveIn::Circle(it) => format!("radius {} {}", number(it.radius()), P::frame(it.frame())),
        CurveIn::Ellipse(it) => radii([it.major_radius(), it.minor_radius()], P::frame(it.frame())),
        CurveIn::Hyperbola(it) => {
            radii([it.major_radius(), it.minor_radius()], P::frame(it.frame()))
        }
        CurveIn::Parabola(it) => {
            format!("focal length {} {}", number(it.focal_length()), P::frame(it.frame()))
        }
        CurveIn::Trimmed(trimmed) => {
            format!("{} of {}", range(it.domain()), curve(trimmed.basis()))
        }
        CurveIn::Offset(it) => {
            let (distance, direction) = (number(it.distance()), it.direction().text());
            format!("by {distance} across {direction} of {}", curve(it.basis()))
        }
        _ => it.spline().map(|it| spline(&[it.knots()], it.weights())).unwrap_or_default(),
    };
    format!("{} {details}", it.kind())
}

pub fn surface(it: &Surface) -> String {
    let frame = it.frame().map(DVec3::frame).unwrap_or_default();
    let details = match it {
        Surface::Plane(_) => frame,
        Surface::Cylinder(it) => format!("radius {} {frame}", number(it.radius())),
        Surface::Sphere(it) => format!("radius {} {frame}", number(it.radius())),
        Surface::Cone(it) => {
            let degrees = number(it.half_angle().to_degrees());
            format!("radius {} half angle {degrees} degrees {frame}", number(it.radius()))
        }
        Surface::Torus(it) => radii([it.radius(), it.minor_radius()], frame),
        Surface::Extrusion(it) => {
            format!("along {} of {}", it.direction().text(), curve(it.curve()))
        }
        Surface::Revolution(it) => {
            let (axis, origin) = (it.axis().text(), it.origin().text());
            format!("about {axis} through {origin} of {}", curve(it.curve()))
        }
        Surface::Trimmed(trimmed) => {
            let [u, v] = [it.u_domain(), it.v_domain()].map(range);
            format!("{u} x {v} of {}", surface(trimmed.basis()))
        }
        Surface::Offset(it) => format!("by {} of {}", number(it.distance()), surface(it.basis())),
        _ => it
            .spline()
            .map(|it| spline(&[it.u_knots(), it.v_knots()], it.weights()))
            .unwrap_or_default(),
    };
    format!("{} {details}", it.kind())
}

fn radii([major, minor]: [f64; 2], frame: String) -> String {
    format!("radii {} and {} {frame}", number(major), number(minor))
}

fn spline(knots: &[&Knots], weights: Option<&[f64]>) -> String {
    let each =
        |text: fn(&Knots) -> String| Vec::from_iter(knots.iter().map(|it| text(it))).join(" x ");
    let degree = each(|knots| knots.degree().to_string());
    let poles = each(|knots| knots.pole_count().to_string());
    let domain = each(|it| range(it.domain()) + if it.is_periodic() { " periodic" } else { "" });
    let rational = if weights.is_some() { " rational" } else { "" };
    format!("degree {degree} with {poles}{rational} poles over {domain}")
}

pub fn mesh(mesh: &Triangulation) -> String {
    let (nodes, triangles) = (mesh.nodes().len(), mesh.triangles().len());
    format!(
        "mesh of {nodes} nodes and {triangles} triangles, deflection {}",
        number(mesh.deflection())
    )
}

pub fn matrix(location: &Location) -> String {
    let transform = location.transform();
    if transform.affine().matrix3 == DMat3::IDENTITY {
        return format!("translation {}", transform.affine().translation.text());
    }
    let mirror = if transform.is_mirror() { "mirroring " } else { "" };
    format!("{mirror}matrix {}", transform.rows().map(|row| tuple(&row)).join(" "))
}
