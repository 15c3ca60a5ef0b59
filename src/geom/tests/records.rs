//! The records that OpenCASCADE's answers were recorded for, built through the public constructors.

use std::sync::LazyLock;

use crate::geom::{Curve, Curve2d, CurveIn, Error, Frame, Frame2d, Knots, Point, Surface};
use glam::{DVec2, DVec3};
use serde_json::Value;

static RECORDED: LazyLock<Value> = LazyLock::new(|| {
    serde_json::from_str(include_str!("../../../fixtures/occt/geometry.json")).unwrap()
});

pub fn entries(section: &str) -> &'static [Value] {
    RECORDED[section].as_array().unwrap()
}

/// Every record of a section that OpenCASCADE accepts, with the start of its text as a name.
fn accepted<T>(
    section: &str,
    build: fn(&mut Fields) -> Result<T, Error>,
) -> Vec<(&'static str, T)> {
    let records = entries(section).iter().filter(|entry| entry.get("samples").is_some());
    let texts = records.map(|entry| entry["record"].as_str().unwrap());
    texts
        .map(|text| (&text[..text.len().min(70)], build(&mut Fields::new(text)).unwrap()))
        .collect()
}

pub static CURVES: LazyLock<Vec<(&str, Curve)>> =
    LazyLock::new(|| accepted("curves", Fields::curve));
pub static CURVES_2D: LazyLock<Vec<(&str, Curve2d)>> =
    LazyLock::new(|| accepted("curves2d", Fields::curve));
pub static SURFACES: LazyLock<Vec<(&str, Surface)>> =
    LazyLock::new(|| accepted("surfaces", Fields::surface));

/// The fields that differ between 2D and 3D records.
pub trait Dimension: Point {
    fn frame(fields: &mut Fields) -> Result<Self::Frame, Error>;
    fn offset(fields: &mut Fields) -> Result<CurveIn<Self>, Error>;
}

impl Dimension for DVec2 {
    fn frame(fields: &mut Fields) -> Result<Frame2d, Error> {
        Frame2d::from_axes(fields.point(), fields.point(), fields.point())
    }

    fn offset(fields: &mut Fields) -> Result<Curve2d, Error> {
        let distance = fields.real();
        Curve2d::offset(fields.curve()?, distance)
    }
}

impl Dimension for DVec3 {
    fn frame(fields: &mut Fields) -> Result<Frame, Error> {
        let (origin, z) = (fields.point(), fields.point());
        Frame::from_axes(origin, fields.point(), fields.point(), z)
    }

    fn offset(fields: &mut Fields) -> Result<Curve, Error> {
        let (distance, direction) = (fields.real(), fields.point());
        Curve::offset(fields.curve()?, distance, direction)
    }
}

pub struct Fields(std::str::SplitWhitespace<'static>);

impl Fields {
    pub fn new(record: &'static str) -> Self {
        Self(record.split_whitespace())
    }

    fn real(&mut self) -> f64 {
        self.0.next().unwrap().parse().unwrap()
    }

    fn integers<const N: usize>(&mut self) -> [usize; N] {
        std::array::from_fn(|_| self.real() as usize)
    }

    fn point<P: Point>(&mut self) -> P {
        P::from_3d(DVec3::new(
            self.real(),
            self.real(),
            if P::DIMENSION == 3 { self.real() } else { 0.0 },
        ))
    }

    fn poles<P: Point>(&mut self, count: usize, rational: bool) -> (Vec<P>, Option<Vec<f64>>) {
        let (poles, weights): (_, Vec<_>) =
            (0..count).map(|_| (self.point::<P>(), rational.then(|| self.real()))).unzip();
        (poles, weights.into_iter().collect())
    }

    fn knots(&mut self, degree: usize, periodic: usize, count: usize) -> Result<Knots, Error> {
        let knots: Vec<_> = (0..count).map(|_| (self.real(), self.real() as usize)).collect();
        if periodic == 1 { Knots::periodic(degree, &knots) } else { Knots::new(degree, &knots) }
    }

    pub fn curve<P: Dimension>(&mut self) -> Result<CurveIn<P>, Error> {
        match self.integers() {
            [1] => CurveIn::line(self.point(), self.point()),
            [2] => CurveIn::circle(P::frame(self)?, self.real()),
            [3] => CurveIn::ellipse(P::frame(self)?, self.real(), self.real()),
            [4] => CurveIn::parabola(P::frame(self)?, self.real()),
            [5] => CurveIn::hyperbola(P::frame(self)?, self.real(), self.real()),
            [6] => {
                let [rational, degree] = self.integers();
                let (poles, weights) = self.poles(degree + 1, rational == 1);
                CurveIn::bezier(poles, weights)
            }
            [7] => {
                let [rational, periodic, degree, poles, knots] = self.integers();
                let (poles, weights) = self.poles(poles, rational == 1);
                CurveIn::bspline(self.knots(degree, periodic, knots)?, poles, weights)
            }
            [8] => {
                let range = (self.real(), self.real());
                CurveIn::trimmed(self.curve()?, range)
            }
            _ => P::offset(self),
        }
    }

    pub fn surface(&mut self) -> Result<Surface, Error> {
        match self.integers() {
            [1] => DVec3::frame(self).map(Surface::plane),
            [2] => Surface::cylinder(DVec3::frame(self)?, self.real()),
            [3] => Surface::cone(DVec3::frame(self)?, self.real(), self.real()),
            [4] => Surface::sphere(DVec3::frame(self)?, self.real()),
            [5] => Surface::torus(DVec3::frame(self)?, self.real(), self.real()),
            [6] => {
                let direction = self.point();
                Surface::extrusion(self.curve()?, direction)
            }
            [7] => {
                let (origin, axis) = (self.point(), self.point());
                Surface::revolution(self.curve()?, origin, axis)
            }
            [8] => {
                let [u_rational, v_rational, u_degree, v_degree] = self.integers();
                let (poles, weights) =
                    self.poles((u_degree + 1) * (v_degree + 1), u_rational + v_rational > 0);
                Surface::bezier(u_degree, v_degree, poles, weights)
            }
            [9] => {
                let [rational, periodic, degree, poles, knots] =
                    [(); 5].map(|()| self.integers::<2>());
                let (poles, weights) = self.poles(poles[0] * poles[1], rational.contains(&1));
                let [u_knots, v_knots] =
                    [0, 1].map(|along| self.knots(degree[along], periodic[along], knots[along]));
                Surface::bspline(u_knots?, v_knots?, poles, weights)
            }
            [10] => {
                let (u_range, v_range) = ((self.real(), self.real()), (self.real(), self.real()));
                Surface::trimmed(self.surface()?, u_range, v_range)
            }
            _ => {
                let distance = self.real();
                Surface::offset(self.surface()?, distance)
            }
        }
    }
}
