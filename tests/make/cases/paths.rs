//! Wires with blended corners or gaps, and sweeps along them. A profile whose centre follows the path sweeps out its
//! area times the path's length.

use std::f64::consts::{PI, TAU};

use brepwright::geom::{Frame, InterpolateOptions};
use brepwright::glam::DVec3;
use brepwright::make::{self, CornerOptions, WireOptions};
use brepwright::measure;
use brepwright::topo::{Edge, Face, Wire};

use super::{Bench, Outcome, made};

super::cases! {
    blended_polygon, wires_with_gaps, bent_tube, mitred_rod, picture_frame, mitred_arc, coil, rod_along_spline,
    closed_spline_ring, skew_mitre, skew_frame, swept_wire, swept_dome,
}

fn blended_polygon(b: &mut Bench) -> Outcome {
    let ([x, y], share) = (b.sizes(), if b.toss() { 1.0 } else { b.between(0.1, 0.9) });
    let (points, r) =
        ([(x, y), (-x, y), (-x, -y), (x, -y)].map(|(x, y)| b.at(x, y, 0.0)), x.min(y) * share);
    let options = CornerOptions::default().round(r).chamfer_at(b.below(4), r);
    let outline = make::polygon_with(&mut b.model, &points, &options)?;
    made(b.face(&outline, &[])?, 4.0 * x * y - r * r * (3.5 - 0.75 * PI), "Plane")
}

/// The sides of two squares, in a heap, each of which stops short of its corner.
fn wires_with_gaps(b: &mut Bench) -> Outcome {
    let ([r], share, mut edges) = (b.sizes(), b.between(1e-3, 1e-2), Vec::new());
    for half in [r, 2.0 * r] {
        let corners = [(half, half), (-half, half), (-half, -half), (half, -half)];
        for (&(x, y), &(next_x, next_y)) in corners.iter().zip(corners.iter().cycle().skip(1)) {
            edges.push(b.segment([
                (x, y),
                (next_x + (x - next_x) * share, next_y + (y - next_y) * share),
            ])?);
        }
    }
    b.shuffle(&mut edges);
    let wires =
        make::wires_with(&mut b.model, &edges, &WireOptions::default().tolerance(r / 20.0))?;
    let faces = wires.iter().map(|wire| b.face(wire, &[])).collect::<Outcome<Vec<_>>>()?;
    let sides: Vec<Edge> =
        faces.iter().flat_map(|face| b.model.explore(face).into_iter().flatten()).collect();
    let again = make::wires(&mut b.model, &sides)?;
    made(make::compound(&mut b.model, again)?, 24.0 * r * (1.0 - share), "")
}

impl Bench {
    /// The path in disguise, running either way.
    fn path(&mut self, wire: Wire) -> Outcome<Wire> {
        let wire = if self.toss() { wire.reversed() } else { wire };
        self.disguised(&wire)
    }

    /// A disc, a ring or a square about the origin in the XY plane, with its area and whether it is round.
    fn section(&mut self, r: f64) -> Outcome<(Face, f64, bool)> {
        let is_round = self.toss();
        let (outer, area) = if is_round {
            (self.circle([0.0; 3], r)?, PI * r * r)
        } else {
            (self.rectangle([-r, r], [-r, r], 0.0)?, 4.0 * r * r)
        };
        if is_round && self.toss() {
            let bore = self.circle([0.0; 3], r / 2.0)?;
            return Ok((self.face(&outer, &[bore])?, 0.75 * area, true));
        }
        Ok((self.face(&outer, &[])?, area, is_round))
    }

    fn rod(
        &mut self,
        (face, area, _): &(Face, f64, bool),
        path: Wire,
        surfaces: &'static str,
    ) -> Outcome {
        let (length, path) = (measure::length(&self.model, &path)?, self.path(path)?);
        made(make::sweep_solid(&mut self.model, face, &path)?, area * length, surfaces)
    }

    /// Up from the origin, along X, then along Y.
    fn knee(&mut self, unit: f64) -> [DVec3; 4] {
        [(0.0, 0.0, 0.0), (0.0, 0.0, 5.0), (9.0, 0.0, 5.0), (9.0, 6.0, 5.0)]
            .map(|(x, y, z)| self.at(x * unit, y * unit, z * unit))
    }
}

fn bent_tube(b: &mut Bench) -> Outcome {
    let [r] = b.sizes();
    let (section, points, bend) = (b.section(r)?, b.knee(r), r * b.between(1.2, 4.0));
    let path = make::polyline_with(&mut b.model, &points, &CornerOptions::default().round(bend))?;
    b.rod(&section, path, if section.2 { "Plane Cylinder Torus" } else { "Plane Cylinder" })
}

fn mitred_rod(b: &mut Bench) -> Outcome {
    let [r] = b.sizes();
    let (section, mut points) = (b.section(r)?, b.knee(r));
    points[2..].iter_mut().for_each(|point| *point += b.vector() * r);
    let path = make::polyline(&mut b.model, &points)?;
    b.rod(&section, path, if section.2 { "Plane Cylinder" } else { "Plane" })
}

/// The profile stands at a corner, or in the middle of a side.
fn picture_frame(b: &mut Bench) -> Outcome {
    let ([r], low) = (b.sizes(), if b.toss() { 0.0 } else { -3.0 });
    let points =
        [(0.0, low), (0.0, 5.0), (7.0, 6.0), (6.0, low)].map(|(x, z)| b.at(x * r, 0.0, z * r));
    let (section, path) = (b.section(r)?, make::polygon(&mut b.model, &points)?);
    b.rod(&section, path, if section.2 { "Cylinder" } else { "Plane" })
}

/// A square along a D: its volume is its height times the area between two offset Ds.
fn mitred_arc(b: &mut Bench) -> Outcome {
    let ([r], big) = (b.sizes(), b.between(5.0, 9.0));
    let [low, far, high] =
        [(0.0, -big), (big, 0.0), (0.0, big)].map(|(x, z)| b.at(x * r, 0.0, z * r));
    let edges = [make::segment(&mut b.model, low, high)?, make::arc(&mut b.model, high, far, low)?];
    let (path, square) = (b.wire(&edges)?, b.rectangle([-r, r], [-r, r], 0.0)?);
    let segment = |radius: f64, cut: f64| {
        radius * radius * libm::acos(cut / radius) - cut * (radius * radius - cut * cut).sqrt()
    };
    let (face, area) = (b.face(&square, &[])?, segment(big + 1.0, -1.0) - segment(big - 1.0, 1.0));
    made(make::sweep_solid(&mut b.model, &face, &path)?, 2.0 * area * r * r * r, "Plane Cylinder")
}

/// A line, and then at a corner an arc that leaves the corner's plane.
fn skew_mitre(b: &mut Bench) -> Outcome {
    let [r] = b.sizes();
    let [start, corner, middle, end] =
        [(0.0, 0.0, 0.0), (0.0, 0.0, 9.0), (9.0, 9.0, 9.0), (0.0, 18.0, 9.0)]
            .map(|(x, y, z)| b.at(x * r, y * r, z * r));
    let edges = [
        make::segment(&mut b.model, start, corner)?,
        make::arc(&mut b.model, corner, middle, end)?,
    ];
    let (path, ring) = (make::wire(&mut b.model, &edges)?, b.circle([0.0; 3], r)?);
    let face = b.face(&ring, &[])?;
    let volume = PI * r * r * r * (9.0 + 9.0 * PI);
    made(make::sweep_solid(&mut b.model, &face, &path)?, volume, "Plane Cylinder BSpline")
}

/// A closed polygon in space, round which a circle comes back turned.
fn skew_frame(b: &mut Bench) -> Outcome {
    let [r] = b.sizes();
    let points = [(0.0, 0.0, -4.0), (0.0, 0.0, 6.0), (10.0, 0.0, 6.0), (10.0, 10.0, 6.0)];
    let points = points.map(|(x, y, z)| b.at(x * r, y * r, z * r));
    let path = make::polygon(&mut b.model, &points)?;
    let ring = b.circle([0.0; 3], r)?;
    let (face, volume) = (b.face(&ring, &[])?, PI * r * r * r * (30.0 + 300_f64.sqrt()));
    made(make::sweep_solid(&mut b.model, &face, &path)?, volume, "Cylinder BSpline")
}

fn coil(b: &mut Bench) -> Outcome {
    let ([r], turns, sign) = (b.sizes(), b.between(0.3, 1.2), b.sign());
    let (radius, pitch) = (4.0 * r, 5.0 * r * sign);
    // The axis leans so that the helix sets out along Z.
    let frame = Frame::from_z_and_x(
        b.at(-radius, 0.0, 0.0),
        b.along(0.0, -TAU * radius, pitch),
        b.frame.x(),
    )?;
    let ((face, area, _), path) =
        (b.section(r)?, make::helix(&mut b.model, frame, radius, pitch, turns)?);
    let (length, path) = (turns * libm::hypot(TAU * radius, pitch), b.path(path)?);
    made(make::sweep_solid(&mut b.model, &face, &path)?, area * length, "Plane BSpline")
}

fn rod_along_spline(b: &mut Bench) -> Outcome {
    let [r] = b.sizes();
    let (section, points) = (b.section(r / 2.0)?, b.knee(2.0 * r));
    let options = InterpolateOptions::default().start_tangent(b.frame.z());
    let path = make::spline_with(&mut b.model, &points, &options)?;
    b.rod(&section, path, "Plane BSpline")
}

/// A closed curve in space, round which the profile must roll to meet itself.
fn closed_spline_ring(b: &mut Bench) -> Outcome {
    let [r] = b.sizes();
    let points =
        [(0.0, 0.0, 0.0), (4.0, 2.0, 6.0), (10.0, -1.0, 4.0), (11.0, 2.0, -3.0), (4.0, 1.0, -6.0)];
    let points = points.map(|(x, y, z)| b.at(x * r, y * r, z * r));
    let options = InterpolateOptions::default().closed(true).start_tangent(b.frame.z());
    let (section, path) =
        (b.section(r / 2.0)?, make::spline_with(&mut b.model, &points, &options)?);
    b.rod(&section, path, "BSpline")
}

fn swept_wire(b: &mut Bench) -> Outcome {
    let [r] = b.sizes();
    let (ring, points) = (b.circle([0.0; 3], r)?, b.knee(r));
    let path =
        make::polyline_with(&mut b.model, &points, &CornerOptions::default().round_at(1, 2.0 * r))?;
    let (length, path) = (measure::length(&b.model, &path)?, b.path(path)?);
    made(make::sweep(&mut b.model, &ring, &path)?, TAU * r * length, "Cylinder Torus")
}

/// A curved face with a seam and a pole, which sweeps out as much as its shadow does.
fn swept_dome(b: &mut Bench) -> Outcome {
    let [r] = b.sizes();
    let sphere = brepwright::geom::Surface::sphere(b.frame, r)?;
    let (dome, points) =
        (make::face(&mut b.model, sphere, (0.0, TAU), (PI / 3.0, PI / 2.0))?, b.knee(r));
    let path = make::polyline(&mut b.model, &points)?;
    let dome = b.disguised(&dome)?;
    b.rod(&(dome, PI * r * r / 4.0, true), path, "Cylinder Sphere")
}
