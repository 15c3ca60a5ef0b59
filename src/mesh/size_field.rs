//! How finely a curved face must be cut along u and along v, from its curvature, twist and creases.

use std::f64::consts::TAU;

use glam::{DVec2, DVec3, dvec2};

use super::options::Accuracy;
use super::plan::FacePlan;
use super::spacing::{self, Spacing, Station};
use crate::geom::{Interval, Surface};
use crate::topo::Pcurve;

/// How many spans of a surface are probed in each direction. Refinement finds what lies between.
const MAX_SPANS: usize = 96;

/// What a curved face needs along u and along v, before any memory is spent on it.
pub(super) struct SizeField {
    pub spacings: [Spacing; 2],
    /// The face's lengths in space.
    pub lengths: DVec2,
}

impl SizeField {
    /// `None` for a plane that has wires, which needs nothing.
    pub fn of(face: &FacePlan) -> Option<Self> {
        let surface = face.surface.stored_geometry();
        if surface.plane_frame().is_some() && face.has_boundary() {
            return None;
        }
        let (ranges, target) = (uv_ranges(face), face.surface_target());
        Some(
            Self::elementary(surface.untrimmed(), ranges, target)
                .unwrap_or_else(|| Self::probed(surface, ranges, target)),
        )
    }

    pub fn triangles(&self) -> f64 {
        2.0 * self.spacings[0].segments() * self.spacings[1].segments()
    }

    fn elementary(surface: &Surface, [u, v]: [Interval; 2], target: Accuracy) -> Option<Self> {
        // A cell's diagonal sags by the sum of what its two sides do.
        let (whole, half) = (target.aim(), 0.5 * target.aim());
        let arc = |range: Interval, radius: f64, sag: f64| {
            let need = range.length() * (radius / (8.0 * sag)).sqrt().max(1.0 / target.angle);
            (need, radius * range.length())
        };
        let straight = (0.0, v.length());
        let (along_u, along_v) = match surface {
            Surface::Plane(_) => ((0.0, u.length()), straight),
            Surface::Cylinder(cylinder) => (arc(u, cylinder.radius(), whole), straight),
            Surface::Cone(cone) => {
                let slope = libm::sin(cone.half_angle());
                let [a, b] = [v.first, v.last].map(|v| (cone.radius() + v * slope).abs());
                (arc(u, a.max(b), whole), straight)
            }
            Surface::Sphere(sphere) => {
                let widest = sphere.radius() * largest_cosine(v).max(0.0);
                (arc(u, widest, half), arc(v, sphere.radius(), half))
            }
            Surface::Torus(torus) => {
                let widest = torus.radius() + torus.minor_radius() * largest_cosine(v);
                // Where the angle already cuts the tube finely, the ring may sag more.
                let tube = (torus.minor_radius() * target.angle * target.angle / 8.0).min(half);
                (arc(u, widest.abs(), whole - tube), arc(v, torus.minor_radius(), half))
            }
            _ => return None,
        };
        let spacings = [Spacing::even(u, along_u.0), Spacing::even(v, along_v.0)];
        Some(Self { spacings, lengths: dvec2(along_u.1, along_v.1) })
    }

    fn probed(surface: &Surface, ranges: [Interval; 2], target: Accuracy) -> Self {
        let breaks = [surface.u_breaks(ranges[0]), surface.v_breaks(ranges[1])];
        let stations = [0, 1].map(|axis| {
            let (per_span, in_all) = probe_counts(surface, axis);
            spacing::stations(&thinned(&breaks[axis]), per_span, in_all)
        });
        let lattice = Lattice::new(surface, stations);
        let lengths = DVec2::from([0, 1].map(|axis| lattice.length(axis)));
        let bends = [0, 1].map(|axis| lattice.is_bent(axis, target));
        let sag = if bends == [true; 2] { 0.5 * target.aim() } else { target.aim() };
        let mut stretches = [0, 1].map(|axis| lattice.stretches(axis, lengths[axis], sag, target));
        lattice.allow_for_twist(&mut stretches, target);
        let spacings = [0, 1].map(|axis| {
            Spacing::measured(ranges[axis], &lattice.stations[axis], |at| stretches[axis][at])
        });
        Self { spacings, lengths }
    }
}

/// The (u,v) box of a face, as far as samples of its boundary show it.
fn uv_ranges(face: &FacePlan) -> [Interval; 2] {
    let surface = face.surface.stored_geometry();
    if !face.has_boundary() {
        return [surface.u_domain(), surface.v_domain()];
    }
    let steps = |pcurve: &Pcurve| match pcurve.stored_geometry().and_then(|curve| curve.spline()) {
        Some(spline) if spline.poles().len() == 2 => 1,
        Some(spline) => (2 * spline.poles().len()).clamp(8, 128),
        None => 16,
    };
    let [low, high] = Pcurve::sampled_bounds(face.uses.iter().map(|used| used.pcurve()), steps);
    [0, 1].map(|axis| Interval::new(low[axis], high[axis]))
}

fn largest_cosine(angles: Interval) -> f64 {
    let holds_whole_turn = (angles.first / TAU).ceil() * TAU <= angles.last;
    if holds_whole_turn { 1.0 } else { libm::cos(angles.first).max(libm::cos(angles.last)) }
}

/// Into how many parts each span, and the whole range, is cut for probing.
fn probe_counts(surface: &Surface, axis: usize) -> (usize, usize) {
    match surface.spline().map(|spline| [spline.u_knots(), spline.v_knots()][axis].degree()) {
        Some(1) => (1, 1),
        Some(degree) => (degree.div_ceil(2).max(2), (2 * degree).min(12)),
        None => (2, 16),
    }
}

fn thinned(breaks: &[f64]) -> Vec<f64> {
    let (spans, kept) = (breaks.len() - 1, MAX_SPANS.min(breaks.len() - 1));
    (0..=kept).map(|index| breaks[index * spans / kept]).collect()
}

#[derive(Clone, Copy)]
struct Probe {
    point: DVec3,
    /// Unit vectors, or zero where there is none.
    tangents: [DVec3; 2],
    normal: DVec3,
}

/// A surface, probed at every pair of stations.
struct Lattice {
    stations: [Vec<Station>; 2],
    probes: Vec<Probe>,
}

/// The need from one station to the next, and whether the surface has a crease there.
type Stretch = (f64, bool);

impl Lattice {
    fn new(surface: &Surface, stations: [Vec<Station>; 2]) -> Self {
        let mut probes = Vec::with_capacity(stations[0].len() * stations[1].len());
        for u in &stations[0] {
            probes.extend(stations[1].iter().map(|v| {
                let (point, du, dv) = surface.d1(dvec2(u.t, v.t));
                let tangents = [du, dv].map(DVec3::normalize_or_zero);
                Probe {
                    point,
                    tangents,
                    normal: tangents[0].cross(tangents[1]).normalize_or_zero(),
                }
            }));
        }
        Self { stations, probes }
    }

    /// The probes at station `at` and at the next one along `axis`, in row `across` of the other axis.
    fn step(&self, axis: usize, at: usize, across: usize) -> [&Probe; 2] {
        let strides = [self.stations[1].len(), 1];
        let first = at * strides[axis] + across * strides[1 - axis];
        [&self.probes[first], &self.probes[first + strides[axis]]]
    }

    fn steps(&self, axis: usize) -> std::ops::Range<usize> {
        0..self.stations[axis].len() - 1
    }

    fn rows(&self, axis: usize) -> std::ops::Range<usize> {
        0..self.stations[1 - axis].len()
    }

    fn largest_sum(&self, axis: usize, term: impl Fn([&Probe; 2]) -> f64) -> f64 {
        let sum = |row| self.steps(axis).map(|at| term(self.step(axis, at, row))).sum();
        self.rows(axis).map(sum).fold(0.0, f64::max)
    }

    fn length(&self, axis: usize) -> f64 {
        self.largest_sum(axis, |[a, b]| a.point.distance(b.point))
    }

    /// Whether the lines along `axis` leave their chords by enough to claim a share of the deflection.
    fn is_bent(&self, axis: usize, target: Accuracy) -> bool {
        let root_of_sag =
            |[a, b]: [&Probe; 2]| (b.normal - a.normal).dot(b.point - a.point).abs().sqrt();
        self.largest_sum(axis, root_of_sag) > (8.0 * 0.02 * target.deflection).sqrt()
    }

    fn stretches(&self, axis: usize, size: f64, sag: f64, target: Accuracy) -> Vec<Stretch> {
        let finest = spacing::finest(size, target);
        let stretch = |at| {
            let (mut need, mut crease) = (0.0_f64, 0.0_f64);
            for [a, b] in self.rows(axis).map(|row| self.step(axis, at, row)) {
                let chord = b.point - a.point;
                let tilt = spacing::turn(a.normal, b.normal);
                let swerve = spacing::turn(a.tangents[axis], b.tangents[axis]);
                let length = chord.length() * spacing::arc_over_chord(swerve);
                let bend = (b.normal - a.normal).normalize_or_zero().dot(chord.normalize_or_zero());
                let (turn, bend) = (tilt.max(swerve), tilt * bend.abs());
                need = need.max(spacing::need(length, turn, bend, sag, target.angle, finest));
                crease = crease.max(turn);
            }
            (need, spacing::is_corner(crease, target))
        };
        self.steps(axis).map(stretch).collect()
    }

    /// A cell that is straight both ways can still be twisted, and its middle then leaves both diagonals.
    fn allow_for_twist(&self, stretches: &mut [Vec<Stretch>; 2], target: Accuracy) {
        let floors = [0, 1].map(|axis| 1.0 / stretches[axis].len() as f64);
        let before = stretches.clone();
        let is_span = |axis: usize, at: &usize| self.stations[axis][at + 1].knot.is_none();
        for i in self.steps(0).filter(|at| is_span(0, at)) {
            for j in self.steps(1).filter(|at| is_span(1, at)) {
                let ([a, b], [c, d]) = (self.step(0, i, j), self.step(0, i, j + 1));
                let normal = (a.normal + b.normal + c.normal + d.normal).normalize_or_zero();
                let twist = (a.point - b.point - c.point + d.point).dot(normal).abs();
                let needs = [before[0][i].0.max(floors[0]), before[1][j].0.max(floors[1])];
                let excess = (twist / (4.0 * target.aim() * needs[0] * needs[1])).sqrt();
                if excess > 1.0 {
                    stretches[0][i].0 = stretches[0][i].0.max(needs[0] * excess);
                    stretches[1][j].0 = stretches[1][j].0.max(needs[1] * excess);
                }
            }
        }
    }
}
