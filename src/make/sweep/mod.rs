//! Extruding, revolving and sweeping along a path.

mod along;
mod caps;
mod motion;
mod sides;
mod swept_surface;

use glam::DVec3;
use rustc_hash::FxHashMap;

use super::shell::{only, shells_of};
use super::{Error, Result};
use crate::topo::{
    CompSolid, Compound, Edge, Face, Handle, Kind, Model, Shape, Shell, Solid, Vertex, Wire,
};
pub(crate) use along::prism::{PrismEnd, prism};
pub use along::{start_frame, sweep, sweep_solid};
pub(crate) use caps::edges_used_twice;
use motion::Motion;
use sides::Sweep;
pub(super) use swept_surface::conical;

/// What can be extruded or revolved. No other type can implement it.
#[diagnostic::on_unimplemented(
    message = "a `{Self}` cannot be swept",
    note = "a profile is a vertex, edge, wire, face, shell or compound; of a solid, sweep a face"
)]
pub trait Profile: Handle {
    /// What it sweeps out.
    type Swept: Handle;
}

macro_rules! profiles {
    ($($profile:ident => $swept:ident,)*) => {$(
        impl Profile for $profile {
            type Swept = $swept;
        }
    )*};
}

profiles! {
    Vertex => Edge,
    Edge => Face,
    Wire => Shell,
    Face => Solid,
    Shell => CompSolid,
    Compound => Compound,
    Shape => Shape,
}

/// What the profile sweeps out as it moves by `vector`: a vertex gives an edge, an edge a face, a wire a shell, a face
/// a solid, a shell a compsolid, and a compound the compound of what its children give.
///
/// Lines give planes, and circles that move along their axis cylinders. A solid points outward, and its faces are the
/// sides, then the start and the end. The result shares nothing with the profile, whose location is applied to it.
///
/// ```
/// use brepwright::glam::{DVec3, dvec3};
/// use brepwright::topo::Model;
/// use brepwright::{make, measure};
///
/// let mut model = Model::new();
/// let outline = make::polygon(&mut model, &[DVec3::ZERO, DVec3::X, DVec3::Y])?;
/// let triangle = make::planar_face(&mut model, &outline)?;
/// let prism = make::extrude(&mut model, &triangle, dvec3(0.0, 0.0, 4.0))?;
/// assert!((measure::volume(&model, &prism)? - 2.0).abs() < 1e-12);
/// # Ok::<(), brepwright::Error>(())
/// ```
///
/// # Errors
/// [`Error::AlongProfile`] if the vector runs along an edge or a face; if it is zero or not finite; if the profile is
/// unbounded, holds a solid or an internal sub-shape, or lacks geometry; a dead handle.
#[doc(alias = "BRepPrimAPI_MakePrism", alias = "prism")]
pub fn extrude<P: Profile>(model: &mut Model, profile: &P, vector: DVec3) -> Result<P::Swept> {
    Ok(Sweep::new(model, Motion::slide(vector)?).tree(profile.as_ref())?.cast()?)
}

/// What the profile sweeps out as it turns by `angle`, in radians, about the axis through `origin`. Seen from where
/// `axis` points to, a positive angle turns counter-clockwise. Kinds, order and sharing are as for [`extrude`].
///
/// The profile may touch the axis or run along it. Lines and circles in a plane with the axis give planes, cylinders,
/// cones, spheres and tori. Over a full turn, a face's holes become cavities.
///
/// ```
/// use brepwright::glam::DVec3;
/// use brepwright::make;
/// use brepwright::topo::{Face, Model};
///
/// let mut model = Model::new();
/// let outline = make::polygon(&mut model, &[DVec3::ZERO, DVec3::X, DVec3::Z])?;
/// let triangle = make::planar_face(&mut model, &outline)?;
/// let cone = make::revolve(&mut model, &triangle, DVec3::ZERO, DVec3::Z, std::f64::consts::TAU)?;
/// assert_eq!(model.subshapes::<Face>(&cone)?.len(), 2);
/// # Ok::<(), brepwright::Error>(())
/// ```
///
/// # Errors
/// [`Error::CrossesAxis`]; if the whole profile lies on the axis; if the axis is zero, or the angle is zero or over a
/// full turn; as [`extrude`] otherwise, a dead handle included.
#[doc(alias = "BRepPrimAPI_MakeRevol")]
pub fn revolve<P: Profile>(
    model: &mut Model,
    profile: &P,
    origin: DVec3,
    axis: DVec3,
    angle: f64,
) -> Result<P::Swept> {
    Ok(Sweep::new(model, Motion::turn(origin, axis, angle)?).tree(profile.as_ref())?.cast()?)
}

fn refuse_internal_parts(model: &Model, profile: &Shape) -> Result<()> {
    let problem = "is internal or external, which a profile cannot have; remove it";
    let inner = model.explore::<Shape>(profile)?.find(|part| !part.orientation().is_boundary());
    inner.map_or(Ok(()), |inner| Err(Error::unsuitable(&inner, problem)))
}

impl Sweep<'_> {
    /// Sweeps any shape. Compounds may nest deeply, so they are walked without recursion.
    fn tree(&mut self, root: &Shape) -> Result<Shape> {
        let (mut swept, mut pending) = (FxHashMap::<Shape, Shape>::default(), vec![root.clone()]);
        while let Some(shape) = pending.pop() {
            if swept.contains_key(&shape) {
                continue;
            }
            let result = if shape.kind() == Kind::Compound {
                let children = self.parts.builder.children(&shape)?;
                let waiting: Vec<_> =
                    children.clone().rev().filter(|child| !swept.contains_key(child)).collect();
                if !waiting.is_empty() {
                    pending.extend([shape].into_iter().chain(waiting));
                    continue;
                }
                let results: Vec<_> = children.map(|child| swept[&child].clone()).collect();
                self.parts.builder.group(Kind::Compound, results)?
            } else {
                self.leaf(&shape)?
            };
            swept.insert(shape, result);
        }
        Ok(swept[root].clone())
    }

    fn leaf(&mut self, shape: &Shape) -> Result<Shape> {
        refuse_internal_parts(&self.parts.builder, shape)?;
        let swept = match shape.kind() {
            Kind::Vertex => self.rail(&shape.cast()?)?.edge.map(Edge::into),
            Kind::Edge => self.side(&shape.cast()?)?.map(Face::into),
            Kind::Wire => self.shell(&shape.cast()?)?.map(Shell::into),
            Kind::Face => Some(self.solid(&shape.cast()?)?.0.into()),
            Kind::Shell => self.compsolid(shape)?,
            _ => return Err(Error::unsuitable(shape, "cannot be swept; sweep one of its faces")),
        };
        swept.ok_or_else(|| {
            Error::unsuitable(shape, "sweeps out nothing, because it is empty or lies on the axis")
        })
    }

    fn shell(&mut self, wire: &Wire) -> Result<Option<Shell>> {
        let edges: Vec<Edge> = self.parts.builder.explore(wire)?.collect();
        let faces = self.sides(&edges)?;
        self.require_one_side_of_axis(wire, &edges)?;
        if faces.is_empty() {
            return Ok(None);
        }
        Ok(Some(only("the swept wire", shells_of(&mut self.parts.builder, &faces)?)?))
    }

    /// The solid, and whether the face moves the way that it points.
    fn solid(&mut self, face: &Face) -> Result<(Solid, bool)> {
        let (forward, model) = (face.forward(), &self.parts.builder);
        let surface = caps::placed_surface(model, &forward)?;
        let advances = self.advances(&forward, &surface)?;
        let inner = caps::edges_used_twice(model, &forward)?;
        let edges = model.explore::<Edge>(&forward)?;
        let edges: Vec<Edge> = edges.filter(|edge| !inner.contains(edge)).collect();
        let mut faces = self.sides(&edges)?;
        faces.extend(self.caps(&forward, surface)?.into_iter().flatten());
        if !advances {
            faces.iter_mut().for_each(|face| *face = face.reversed());
        }
        let shells = shells_of(&mut self.parts.builder, &faces)?.into_iter().map(Shell::into);
        let solid = self.parts.builder.group(Kind::Solid, shells)?.cast()?;
        let is_flipped = face.is_reversed() != face.location().transform().is_mirror();
        Ok((solid, advances != is_flipped))
    }

    fn compsolid(&mut self, shell: &Shape) -> Result<Option<Shape>> {
        let (mut solids, mut way) = (Vec::new(), None);
        for face in self.parts.builder.subshapes::<Face>(shell)? {
            let (solid, advances) = self.solid(&face)?;
            if *way.get_or_insert(advances) != advances {
                let corner = self.parts.builder.vertex(&face, 1)?;
                return Err(Error::AlongProfile {
                    shape: shell.clone(),
                    point: self.parts.builder.point(&corner)?,
                });
            }
            solids.push(solid.into());
        }
        Ok(way.map(|_| self.parts.builder.group(Kind::CompSolid, solids)).transpose()?)
    }

    fn sides(&mut self, edges: &[Edge]) -> Result<Vec<Face>> {
        edges.iter().filter_map(|edge| self.side(edge).transpose()).collect()
    }
}
