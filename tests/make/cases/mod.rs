//! Every constructor over seeded random sizes and frames, each with its size in closed form.
//! The tests judge these shapes with `check` and `measure`, and `occt/checks/check_random_calls.py` with OpenCASCADE.

mod basics;
mod disguise;
mod features;
mod lofts;
mod paths;
mod sweeps;

use std::f64::consts::TAU;

use brepwright::geom::{Curve, Frame};
use brepwright::glam::{DVec3, dvec3};
use brepwright::make;
use brepwright::topo::{Edge, Face, Model, Shape, Wire};
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

pub type Outcome<T = Made> = Result<T, Box<dyn std::error::Error>>;
pub type Case = (&'static str, fn(&mut Bench) -> Outcome);

pub fn all() -> impl Iterator<Item = Case> {
    [basics::CASES, sweeps::CASES, lofts::CASES, paths::CASES, features::CASES]
        .into_iter()
        .flatten()
        .copied()
}

macro_rules! cases {
    ($($name:ident),* $(,)?) => {
        pub const CASES: &[super::Case] = &[$((stringify!($name), $name)),*];
    };
}
use cases;

/// A shape, and what it should be.
pub struct Made {
    pub shape: Shape,
    /// Its volume if it has solids, else its area if it has faces, else its length.
    pub size: f64,
    /// The kinds of its faces' surfaces, sorted and each named once.
    pub surfaces: &'static str,
}

pub fn made(shape: impl Into<Shape>, size: f64, surfaces: &'static str) -> Outcome {
    Ok(Made { shape: shape.into(), size, surfaces })
}

/// A model, dice, and a random frame in which the cases draw.
pub struct Bench {
    pub model: Model,
    frame: Frame,
    /// The order of magnitude of sizes.
    unit: f64,
    dice: ChaCha8Rng,
    disguises: bool,
}

impl Bench {
    pub fn new(seed: u64) -> Outcome<Self> {
        let dice = ChaCha8Rng::seed_from_u64(seed);
        let mut bench =
            Self { model: Model::new(), frame: Frame::XYZ, unit: 1.0, dice, disguises: false };
        if seed > 0 {
            bench.unit = libm::pow(10.0, bench.between(-2.0, 3.0));
            let origin = bench.vector() * 30.0 * bench.unit;
            bench.frame = Frame::from_z_and_x(origin, bench.vector(), bench.vector())?;
        }
        Ok(bench)
    }

    pub fn between(&mut self, low: f64, high: f64) -> f64 {
        low + (high - low) * f64::from(self.dice.next_u32()) / f64::from(u32::MAX)
    }

    /// A number from 0 to just below `count`.
    pub fn below(&mut self, count: usize) -> usize {
        self.dice.next_u32() as usize % count.max(1)
    }

    pub fn toss(&mut self) -> bool {
        self.between(0.0, 1.0) < 0.5
    }

    pub fn sign(&mut self) -> f64 {
        if self.toss() { 1.0 } else { -1.0 }
    }

    pub fn vector(&mut self) -> DVec3 {
        DVec3::from([(); 3].map(|()| self.between(-1.0, 1.0)))
    }

    /// Sizes between one and two units.
    fn sizes<const N: usize>(&mut self) -> [f64; N] {
        [(); N].map(|()| self.between(1.0, 2.0) * self.unit)
    }

    /// A full turn half of the time.
    pub fn angle(&mut self) -> f64 {
        if self.toss() { TAU } else { self.between(0.1, 6.2) }
    }

    fn shuffle<T>(&mut self, items: &mut [T]) {
        (1..items.len()).for_each(|last| items.swap(last, self.below(last + 1)));
    }

    fn at(&self, x: f64, y: f64, z: f64) -> DVec3 {
        self.frame.to_world(dvec3(x, y, z))
    }

    fn along(&self, x: f64, y: f64, z: f64) -> DVec3 {
        self.frame.x() * x + self.frame.y() * y + self.frame.z() * z
    }

    /// The frame, made left-handed half of the time.
    fn either_hand(&mut self) -> Outcome<Frame> {
        let [x, y, z] = self.frame.axes();
        Ok(Frame::from_axes(self.frame.origin(), x, y * self.sign(), z)?)
    }

    /// A frame about this point whose Z axis points up or down, and whose X axis points anywhere.
    fn level(&mut self, x: f64, y: f64, z: f64) -> Outcome<Frame> {
        let normal = self.frame.z() * self.sign();
        Ok(Frame::from_z_and_x(self.at(x, y, z), normal, self.vector())?)
    }

    /// The wire of edges that are shuffled and partly reversed.
    fn wire(&mut self, edges: &[Edge]) -> Outcome<Wire> {
        let mut edges: Vec<_> = edges
            .iter()
            .map(|edge| if self.toss() { edge.reversed() } else { edge.clone() })
            .collect();
        self.shuffle(&mut edges);
        let edges = edges.iter().map(|edge| self.disguised(edge)).collect::<Outcome<Vec<_>>>()?;
        let wire = make::wire(&mut self.model, &edges)?;
        self.disguised(&wire)
    }

    /// The polygon of (x, y) points at height `z`, wound either way from any corner.
    fn polygon(&mut self, corners: &[(f64, f64)], z: f64) -> Outcome<Wire> {
        let mut points: Vec<_> = corners.iter().map(|&(x, y)| self.at(x, y, z)).collect();
        points.rotate_left(self.below(corners.len()));
        if self.toss() {
            points.reverse();
        }
        let polygon = make::polygon(&mut self.model, &points)?;
        self.disguised(&polygon)
    }

    fn rectangle(
        &mut self,
        [left, right]: [f64; 2],
        [low, high]: [f64; 2],
        z: f64,
    ) -> Outcome<Wire> {
        self.polygon(&[(left, low), (right, low), (right, high), (left, high)], z)
    }

    fn whole(&mut self, curve: Curve) -> Outcome<Edge> {
        let range = curve.domain();
        Ok(make::edge(&mut self.model, curve, range)?)
    }

    fn ring(&mut self, curve: Curve) -> Outcome<Wire> {
        let edge = self.whole(curve)?;
        self.wire(&[edge])
    }

    fn circle(&mut self, [x, y, z]: [f64; 3], radius: f64) -> Outcome<Wire> {
        let frame = self.level(x, y, z)?;
        self.ring(Curve::circle(frame, radius)?)
    }

    /// The segment between two (x, y) points.
    fn segment(&mut self, points: [(f64, f64); 2]) -> Outcome<Edge> {
        let [start, end] = points.map(|(x, y)| self.at(x, y, 0.0));
        Ok(make::segment(&mut self.model, start, end)?)
    }

    /// The arc through three (x, y) points, drawn either way.
    fn arc(&mut self, points: [(f64, f64); 3]) -> Outcome<Edge> {
        let [start, through, end] = points.map(|(x, y)| self.at(x, y, 0.0));
        let (start, end) = if self.toss() { (start, end) } else { (end, start) };
        Ok(make::arc(&mut self.model, start, through, end)?)
    }

    /// The planar face, reversed half of the time.
    fn face(&mut self, outer: &Wire, holes: &[Wire]) -> Outcome<Face> {
        let face = make::planar_face_with_holes(&mut self.model, outer, holes)?;
        let face = if self.toss() { face.reversed() } else { face };
        self.disguised(&face)
    }

    fn face_of(&mut self, edges: &[Edge]) -> Outcome<Face> {
        let outer = self.wire(edges)?;
        self.face(&outer, &[])
    }

    /// The region between the Y axis, shifted to `x`, and a parabola that is `depth` deep and `height` high.
    fn parabolic_segment(&mut self, x: f64, depth: f64, height: f64, z: f64) -> Outcome<Wire> {
        let poles = vec![
            self.at(x, 0.0, z),
            self.at(x + 2.0 * depth, height / 2.0, z),
            self.at(x, height, z),
        ];
        let chord = make::segment(&mut self.model, poles[0], poles[2])?;
        let bow = self.whole(Curve::bezier(poles, None)?)?;
        self.wire(&[chord, bow])
    }
}
