//! Sweeping a profile along a path.

mod faces;
mod joint;
mod leg;
mod path;
pub(super) mod prism;
mod profile;
mod side;
mod stretch;

use std::f64::consts::TAU;

use glam::DVec3;
use rustc_hash::FxHashMap;

use super::caps::{edges_used_twice, normals, placed_surface};
use super::{refuse_internal_parts, revolve};
use crate::geom::{Frame, Interval, Transform};
use crate::make::curve_chain::CurveChain;
use crate::make::parts::Parts;
use crate::make::shell::{only, shells_of};
use crate::make::skin::Skin;
use crate::make::{Error, Result};
use crate::topo::{Edge, Face, Kind, Model, Shape, Shell, Solid, Wire};
use faces::{Band, Section};
use joint::Joint;
use leg::Leg;
use path::Path;
use profile::CarriedProfile;
use side::Travel;
use stretch::Stretch;

/// The share of the profile's size to which a free-form stretch without corners is followed.
const FREE_FORM_PRECISION: f64 = 1e-6;

/// Every sample of the profile must move at least this share of the path's speed, which covers what lies between them.
const LEAST_SPEED_SHARE: f64 = 0.005;

const TOO_TIGHT: &str = "the path is too tight for the profile; widen the bend, lengthen the stretch or make the profile smaller";

/// The shell that a wire sweeps out along a path, which may be closed.
///
/// The profile keeps its place against the path, as at the point where the path passes through its plane, or else at the
/// nearest one. It turns with the path's tangent and never about it: the frame is rotation-minimising. Only where that
/// would not bring it back round a closed path in space do the free-form stretches roll evenly to close it.
///
/// Straight and circular stretches give the surfaces of [`extrude`](crate::make::extrude) and
/// [`revolve`](crate::make::revolve), and others B-splines within a millionth of the profile's size. Corners are
/// mitred. Where the two sides of a corner would miss each other, as when a bend leaves the corner's plane, the profile
/// tilts towards the mitre on the curved side, which is then a B-spline. There is a face for each edge of the profile on
/// each stretch, and the result shares nothing with either.
///
/// # Errors
/// [`Error::Folded`] if the path bends too tightly, has a stretch too short for its mitres, or runs into itself as far
/// as samples show; [`Error::AlongProfile`] if it runs along the profile; if a closed path of lines and arcs would bring
/// back turned a profile that is not round; if a wire is not a chain of edges with 3D curves; a dead handle.
#[doc(alias = "BRepOffsetAPI_MakePipe", alias = "BRepOffsetAPI_MakePipeShell", alias = "pipe")]
pub fn sweep(model: &mut Model, profile: &Wire, path: &Wire) -> Result<Shell> {
    let pipe = Pipe::new(model, profile, path)?;
    if let Some((origin, axis)) = pipe.whole_turn() {
        return revolve(model, profile, origin, axis, TAU);
    }
    let edges: Vec<Edge> = model.explore(profile)?.collect();
    let (faces, _) = pipe.faces(model, &edges)?;
    only("the swept wire", shells_of(model, &faces)?)
}

/// The solid that a face, which may have holes, sweeps out along a path. It points outward, and its faces are those of
/// [`sweep`], then the start and the end. On a closed path, holes become cavities.
///
/// ```
/// use brepwright::glam::{DVec3, dvec3};
/// use brepwright::{geom::Frame, make, measure, topo::Model};
///
/// let mut model = Model::new();
/// let path = make::polyline(&mut model, &[DVec3::ZERO, dvec3(0.0, 0.0, 6.0), dvec3(4.0, 0.0, 6.0)])?;
/// let circle = make::circle(&mut model, Frame::XYZ, 1.0)?;
/// let disc = make::planar_face(&mut model, &circle)?;
/// let rod = make::sweep_solid(&mut model, &disc, &path)?;
/// assert!((measure::volume(&model, &rod)? - 10.0 * std::f64::consts::PI).abs() < 1e-5);
/// # Ok::<(), brepwright::Error>(())
/// ```
///
/// # Errors
/// As [`sweep`].
#[doc(alias = "BRepOffsetAPI_MakePipe", alias = "pipe")]
pub fn sweep_solid(model: &mut Model, profile: &Face, path: &Wire) -> Result<Solid> {
    let face = profile.forward();
    let (surface, pipe) = (placed_surface(model, &face)?, Pipe::new(model, &face, path)?);
    if let Some((origin, axis)) = pipe.whole_turn() {
        return revolve(model, profile, origin, axis, TAU);
    }
    let to_local = pipe.profile.to_local;
    let mut normals = normals(model, &face, &surface)?;
    normals.iter_mut().for_each(|(point, normal)| {
        (*point, *normal) =
            (to_local.transform_point3(*point), to_local.transform_vector3(*normal));
    });
    let advances = pipe.advances(&face, &normals)?;
    let inner = edges_used_twice(model, &face)?;
    let edges: Vec<Edge> =
        model.explore::<Edge>(&face)?.filter(|edge| !inner.contains(edge)).collect();
    let (mut faces, ends) = pipe.faces(model, &edges)?;
    let mut parts = Parts::new(model, pipe.profile.tolerance);
    for (end, (frame, copies)) in ends.into_iter().enumerate() {
        let moved = surface.transformed(&Transform::from_affine(frame * to_local)?)?;
        let cap = parts.cap(&face, moved, |edge| copies[edge].clone())?;
        faces.push(if end == 0 { cap.reversed() } else { cap });
    }
    if !advances {
        faces.iter_mut().for_each(|face| *face = face.reversed());
    }
    let shells = shells_of(model, &faces)?.into_iter().map(Shell::into);
    Ok(model.group(Kind::Solid, shells)?.cast()?)
}

/// The frame at the start of a path whose Z axis is its tangent, in which to draw a profile. The X axis points away
/// from the centre of the bend there, if there is one.
///
/// # Errors
/// If the wire is not a chain of edges with 3D curves; a dead handle.
pub fn start_frame(model: &Model, path: &Wire) -> Result<Frame> {
    let leg = Leg::new(
        CurveChain::of(model, path)?.legs.swap_remove(0),
        |tangent| tangent.any_orthogonal_vector(),
        0.0,
    )?;
    let start = leg.pose(leg.range().first);
    Ok(match start.tangent().cross(start.spin).try_normalize() {
        Some(outward) => Frame::from_z_and_x(start.origin(), start.tangent(), outward)?,
        None => Frame::new(start.origin(), start.tangent())?,
    })
}

struct Pipe {
    path: Path,
    profile: CarriedProfile,
}

/// The frame at one end of an open path, and the copies of the profile's edges there.
type End = (glam::DAffine3, FxHashMap<Edge, Edge>);

impl Pipe {
    fn new(model: &Model, profile: &Shape, wire: &Wire) -> Result<Self> {
        refuse_internal_parts(model, profile)?;
        let chain = CurveChain::of(model, wire)?;
        let along = |path: Path| -> Result<Self> {
            Ok(Self { profile: CarriedProfile::new(model, profile, &path, None)?, path })
        };
        let mut pipe = along(Path::new(wire, &chain)?)?;
        if pipe.comes_back_turned() && pipe.profile.is_round() {
            pipe = along(pipe.path.with_free_form_leg(wire, &chain)?)?;
        }
        if pipe.comes_back_turned() {
            let degrees = pipe.path.twist.to_degrees().abs();
            let problem = format!(
                "would bring the profile back turned by {degrees:.3}°; open it, or make a stretch of it a spline"
            );
            return Err(Error::unsuitable(wire, &problem));
        }
        for pose in pipe.path.legs.iter().flat_map(|leg| leg.tightest(pipe.profile.reach())) {
            let least = LEAST_SPEED_SHARE * pose.velocity.length();
            if let Some((point, _)) = pipe
                .profile
                .points
                .iter()
                .map(|&point| pose.carry(point))
                .find(|(_, velocity)| velocity.dot(pose.tangent()) < least)
            {
                return Err(Error::Folded { point, problem: TOO_TIGHT });
            }
        }
        Ok(pipe)
    }

    fn comes_back_turned(&self) -> bool {
        self.path.twist.abs() * self.profile.reach() > self.profile.tolerance
    }

    /// The axis, if the path is one whole circle.
    fn whole_turn(&self) -> Option<(DVec3, DVec3)> {
        let [Leg { motion: Some(motion), .. }] = &self.path.legs[..] else { return None };
        self.path.is_closed.then_some((motion.axis.origin, motion.axis.direction))
    }

    /// Whether a face with these points and normals moves the way that it points. All of it must, all along.
    fn advances(&self, face: &Face, normals: &[(DVec3, DVec3)]) -> Result<bool> {
        let mut way = None;
        for pose in
            self.path.legs.iter().flat_map(|leg| {
                leg.tightest(self.profile.reach()).chain([leg.pose(leg.range().first)])
            })
        {
            for &(local, normal) in normals {
                let (point, velocity) = pose.carry(local);
                let advance = velocity.normalize().dot(pose.frame.transform_vector3(normal));
                if advance * *way.get_or_insert(advance.signum()) * self.profile.size
                    <= self.profile.tolerance
                {
                    return Err(Error::AlongProfile { shape: face.clone().into(), point });
                }
            }
        }
        Ok(way == Some(1.0))
    }

    fn joints(&self) -> Vec<Joint<'_>> {
        let (legs, CarriedProfile { points, tolerance, .. }) = (&self.path.legs, &self.profile);
        let (first, last) = (&legs[0], &legs[legs.len() - 1]);
        let mut joints = vec![if self.path.is_closed {
            Joint::between([last, first], points, *tolerance)
        } else {
            Joint::at_end(first, first.range().first, *tolerance)
        }];
        for pair in legs.windows(2) {
            joints.push(Joint::between([&pair[0], &pair[1]], points, *tolerance));
        }
        joints.extend(
            (!self.path.is_closed).then(|| Joint::at_end(last, last.range().last, *tolerance)),
        );
        joints
    }

    /// The sides of these uses of the profile's edges, leg by leg.
    fn faces(&self, model: &mut Model, edges: &[Edge]) -> Result<(Vec<Face>, Vec<End>)> {
        let (profile, joints) = (&self.profile, self.joints());
        let around = |leg: usize| [leg, (leg + 1) % joints.len()];
        let legs = self.path.legs.iter().enumerate();
        let travels =
            legs.map(|(index, leg)| self.travel(leg, around(index).map(|joint| &joints[joint])));
        let travels = travels.collect::<Result<Vec<_>>>()?;
        self.refuse_self_intersection(&joints)?;

        let mut parts = Parts::new(model, profile.tolerance);
        let sections = joints.iter().map(|joint| Section::new(&mut parts, profile, joint));
        let (sections, mut faces) = (sections.collect::<Result<Vec<_>>>()?, Vec::new());
        for (index, travel) in travels.into_iter().enumerate() {
            let mut band = Band::new(profile, travel, around(index).map(|joint| &sections[joint]));
            for edge in edges {
                faces.extend(band.side(&mut parts, edge)?);
            }
        }
        let ends = [0, sections.len() - 1].into_iter().filter(|_| !self.path.is_closed);
        Ok((faces, ends.map(|end| (joints[end].frame(), sections[end].copies(profile))).collect()))
    }

    /// The motion along a leg, provided that every point of the profile goes forward from one joint to the next.
    fn travel<'a>(&self, leg: &'a Leg, [start, end]: [&Joint; 2]) -> Result<Travel<'a>> {
        let CarriedProfile { points, centre, size, tolerance, .. } = &self.profile;
        let (stretch, mut covered) = (Stretch::new(leg, [start, end], points), leg.range());
        let is_mitred = start.is_mitred() || end.is_mitred();
        for (&local, part) in points.iter().zip(&stretch.parts) {
            let (point, velocity) = leg.pose(part.at(0.5)).carry(local);
            let least = if is_mitred { LEAST_SPEED_SHARE * size } else { 0.0 } + 2.0 * tolerance;
            let laps =
                leg.motion.as_ref().is_some_and(|motion| motion.turns && part.length() >= TAU);
            if part.length() * velocity.length() <= least || laps {
                return Err(Error::Folded { point, problem: TOO_TIGHT });
            }
            covered = Interval::new(covered.first.min(part.first), covered.last.max(part.last));
        }
        if let Some(point) = stretch.fold(points) {
            return Err(Error::Folded { point, problem: TOO_TIGHT });
        }
        // The profile may reach a little further between its samples.
        let range = leg.range();
        let covered = Interval::new(
            covered.first - (range.first - covered.first) / 8.0,
            covered.last + (covered.last - range.last) / 8.0,
        );
        let precision = if is_mitred { 0.0 } else { FREE_FORM_PRECISION * size / 4.0 };
        Travel::new(&stretch, covered, *centre, *size, precision.max(tolerance / 4.0))
    }

    fn refuse_self_intersection(&self, joints: &[Joint]) -> Result<()> {
        let (points, links) = self.profile.polylines();
        let mut rows = vec![points.iter().map(|&point| joints[0].point(point)).collect()];
        for (index, leg) in self.path.legs.iter().enumerate() {
            let (start, end, range) =
                (&joints[index], &joints[(index + 1) % joints.len()], leg.range());
            let stretch = Stretch::new(leg, [start, end], &points);
            for station in leg.stations().into_iter().skip(1) {
                let share = (station - range.first) / range.length();
                let carried =
                    |(&point, part): (&DVec3, &Interval)| stretch.point(part.at(share), point);
                rows.push(points.iter().zip(&stretch.parts).map(carried).collect());
            }
        }
        let skin =
            Skin { rows, links, is_ring: self.path.is_closed, tolerance: self.profile.tolerance };
        skin.refuse_self_intersection(
            "the sweep runs into itself; give the path more room, or make the profile smaller",
        )
    }
}
