//! Ruled and smooth lofts through wires.

mod folds;
mod pairing;
mod perimeter;
mod ruled;
mod smooth;
mod twist;

use std::borrow::Borrow;

use glam::DVec3;

use super::curve_chain::CurveChain;
use super::edge::segment_between;
use super::limits::{at_least, tolerance_for_points};
use super::parts::Parts;
use super::planar::planar_face_of_new;
use super::shell::shell_of;
use super::skin::Skin;
use super::solid::solid_of;
use super::{Error, Result};
use crate::geom::CONFUSION;
use crate::topo::{Edge, Face, Model, Shell, Solid, Vertex, Wire, owned};
use ruled::{Rim, pointed_face, ruled_face};
use smooth::Skinning;

/// How [`loft_with`] and [`loft_solid_with`] pass through their sections.
///
/// ```
/// use brepwright::make::{self, LoftOptions};
/// use brepwright::{geom::Frame, glam::DVec3, topo::{Face, Model}};
///
/// let mut model = Model::new();
/// let base = make::circle(&mut model, Frame::XYZ, 4.0)?;
/// let waist = make::circle(&mut model, Frame::at(6.0 * DVec3::Z)?, 3.0)?;
/// let options = LoftOptions::default().smooth(true).end_point(12.0 * DVec3::Z);
/// let nose = make::loft_solid_with(&mut model, [base, waist], &options)?;
/// assert_eq!(model.subshapes::<Face>(&nose)?.len(), 2);
/// # Ok::<(), brepwright::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct LoftOptions {
    smooth: bool,
    points: [Option<DVec3>; 2],
}

impl LoftOptions {
    /// Runs each face from the first section to the last, as a B-spline that is C2 along the loft. By default the loft
    /// is ruled from each section to the next, as it always is between just two.
    #[must_use]
    pub fn smooth(self, smooth: bool) -> Self {
        Self { smooth, ..self }
    }

    /// Starts at a point, before the first section.
    #[must_use]
    pub fn start_point(self, point: DVec3) -> Self {
        Self { points: [Some(point), self.points[1]], ..self }
    }

    /// Ends in a point, after the last section.
    #[must_use]
    pub fn end_point(self, point: DVec3) -> Self {
        Self { points: [self.points[0], Some(point)], ..self }
    }
}

/// The shell of straight lines from each section to the next. The sections are all open or all closed.
///
/// Each section is paired with the one before it in the direction, and from the start, that twists the loft least.
/// Where their numbers of edges differ, corners pair with corners nearby and the rest cut the other sections; edges
/// that join smoothly may then become one. Faces are planes, cylinders or cones where those fit, and otherwise
/// B-splines. The result shares nothing with the sections.
///
/// # Errors
/// [`Error::UnequalSections`]; [`Error::Folded`] if samples show it passing through itself; if there are fewer than two
/// sections, two in a row touch at a vertex or overlap in a plane, or one is not a chain of edges with 3D curves; a
/// dead handle.
#[doc(alias = "BRepOffsetAPI_ThruSections", alias = "BRepFill::Shell")]
pub fn loft(
    model: &mut Model,
    sections: impl IntoIterator<Item = impl Borrow<Wire>>,
) -> Result<Shell> {
    loft_with(model, sections, &LoftOptions::default())
}

/// A [`loft`] that is smooth, or starts or ends in a point, which counts as a section.
///
/// # Errors
/// As [`loft`]. A smooth loft is also [`Error::Folded`] wherever it turns back.
pub fn loft_with(
    model: &mut Model,
    sections: impl IntoIterator<Item = impl Borrow<Wire>>,
    options: &LoftOptions,
) -> Result<Shell> {
    let lofted = lofted(model, &owned(sections), options)?;
    shell_of(model, lofted.faces)
}

/// The solid inside a [`loft`] through closed sections, of which the first and the last are planar. Its faces are the
/// loft's, then the start and the end.
///
/// ```
/// use brepwright::glam::dvec3;
/// use brepwright::topo::Model;
/// use brepwright::{make, measure};
///
/// let mut model = Model::new();
/// let square = |r: f64, z| [dvec3(r, 0.0, z), dvec3(0.0, r, z), dvec3(-r, 0.0, z), dvec3(0.0, -r, z)];
/// let sections = [make::polygon(&mut model, &square(2.0, 0.0))?, make::polygon(&mut model, &square(1.0, 3.0))?];
/// let frustum = make::loft_solid(&mut model, &sections)?;
/// assert!((measure::volume(&model, &frustum)? - 14.0).abs() < 1e-9);
/// # Ok::<(), brepwright::Error>(())
/// ```
///
/// # Errors
/// As [`loft`], and as [`planar_face`](super::planar_face) for the first and the last section.
#[doc(alias = "BRepOffsetAPI_ThruSections")]
pub fn loft_solid(
    model: &mut Model,
    sections: impl IntoIterator<Item = impl Borrow<Wire>>,
) -> Result<Solid> {
    loft_solid_with(model, sections, &LoftOptions::default())
}

/// The solid inside a [`loft_with`].
///
/// # Errors
/// As [`loft_solid`] and [`loft_with`].
pub fn loft_solid_with(
    model: &mut Model,
    sections: impl IntoIterator<Item = impl Borrow<Wire>>,
    options: &LoftOptions,
) -> Result<Solid> {
    let sections: &[Wire] = &owned(sections);
    for section in sections {
        if !model.is_closed(section)? {
            return Err(Error::unsuitable(
                section,
                "is open, so it bounds no solid; `make::loft` makes a shell",
            ));
        }
    }
    // The first and the last are tested when they become faces.
    let [first, last] = options.points.map(|point| usize::from(point.is_none()));
    for section in sections.iter().rev().skip(last).rev().skip(first) {
        folds::refuse_crossed_section(model, section)?;
    }
    let Lofted { mut faces, rims: [start, end], skin } = lofted(model, sections, options)?;
    let (mut parts, mut caps) = (Parts::new(model, CONFUSION), Vec::new());
    if !start.is_empty() {
        caps.push((parts.closed_wire(start)?.reversed(), &skin.rows[0]));
    }
    if !end.is_empty() {
        caps.push((parts.closed_wire(end)?, &skin.rows[skin.rows.len() - 1]));
    }
    for (wire, row) in caps {
        faces.push(planar_face_of_new(&mut parts, &wire, &[])?);
        folds::refuse_pierced_cap(&skin, row)?;
    }
    let shell = shell_of(model, faces)?;
    solid_of(model, &[shell])
}

struct Lofted {
    /// They use the first section's edges forward.
    faces: Vec<Face>,
    /// The edges at the start and the end; none at a point.
    rims: [Vec<Edge>; 2],
    skin: Skin,
}

fn lofted(
    model: &mut Model,
    wires: &[Wire],
    &LoftOptions { smooth, points }: &LoftOptions,
) -> Result<Lofted> {
    let ends: Vec<DVec3> = points.into_iter().flatten().collect();
    at_least("a loft", 2, "two sections", wires.len() + ends.len())?;
    at_least("a loft", 1, "one wire", wires.len())?;
    let rounding = tolerance_for_points("point of a loft", &ends)?;
    let sections =
        wires.iter().map(|wire| CurveChain::of(model, wire)).collect::<Result<Vec<_>>>()?;
    let is_closed = sections[0].is_closed();
    if let Some(index) = sections.iter().position(|section| section.is_closed() != is_closed) {
        let (found, expected) = (sections[index].to_string(), sections[0].to_string());
        return Err(Error::UnequalSections {
            shape: wires[index].clone().into(),
            index,
            found,
            expected,
        });
    }
    let sections = pairing::paired(sections, smooth)?;
    let tolerance = sections.iter().map(CurveChain::tolerance).fold(rounding, f64::max);
    let rows = folds::rows(&sections, points);
    let mut skin =
        Skin { links: (0..rows[0].len() - 1).collect(), rows, is_ring: false, tolerance };
    let mut parts = Parts::new(model, rounding);
    let (faces, rims) = if smooth && skin.rows.len() > 2 {
        let skinning = Skinning::new(&sections, points, &skin.rows)?;
        skin.rows = skinning.refined(&skin.rows)?;
        folds::require_progress(&skin, is_closed)?;
        skinning.faces(&mut parts)?
    } else {
        ruled_faces(&mut parts, wires, &sections, points)?
    };
    folds::refuse_folds(&skin)?;
    Ok(Lofted { faces, rims, skin })
}

fn ruled_faces(
    parts: &mut Parts,
    wires: &[Wire],
    sections: &[CurveChain],
    [start, end]: [Option<DVec3>; 2],
) -> Result<(Vec<Face>, [Vec<Edge>; 2])> {
    let mut below = Level::new(parts, &sections[0])?;
    let (mut faces, mut rims) = (Vec::new(), [below.edges.clone(), Vec::new()]);
    if let Some(point) = start {
        faces.extend(below.faces_to_point(parts, &wires[0], point)?.iter().map(Face::reversed));
        rims[0].clear();
    }
    for (wire, section) in wires.iter().zip(sections).skip(1) {
        let above = Level::new(parts, section)?;
        let rails = below.rails_to(parts, wire, &above.vertices)?;
        for leg in 0..below.edges.len() {
            let rails = [&rails[leg], &rails[(leg + 1) % rails.len()]];
            faces.push(ruled_face(parts, [below.rim(leg), above.rim(leg)], rails)?);
        }
        below = above;
    }
    match end {
        Some(point) => faces.extend(below.faces_to_point(parts, &wires[wires.len() - 1], point)?),
        None => rims[1] = below.edges,
    }
    Ok((faces, rims))
}

/// A section with the new vertices and edges that stand for it.
struct Level {
    section: CurveChain,
    vertices: Vec<Vertex>,
    edges: Vec<Edge>,
}

impl Level {
    fn new(parts: &mut Parts, section: &CurveChain) -> Result<Self> {
        let corners = section
            .corners
            .iter()
            .map(|&(point, tolerance)| parts.builder.make_vertex(point, tolerance));
        let vertices = corners.collect::<Result<Vec<_>, _>>()?;
        let edges = section.legs.iter().enumerate().map(|(index, leg)| {
            parts.sampled_edge(
                leg,
                [vertices[index].clone(), vertices[(index + 1) % vertices.len()].reversed()],
            )
        });
        Ok(Self { edges: edges.collect::<Result<_>>()?, section: section.clone(), vertices })
    }

    /// One vertex, with a degenerated edge for each leg of `section`.
    fn at_point(parts: &mut Parts, point: DVec3, section: &CurveChain) -> Result<Self> {
        let apex = parts.vertex(point)?;
        let edges = section
            .legs
            .iter()
            .map(|leg| parts.edge(None, leg.range, [apex.clone(), apex.reversed()]));
        let edges = edges.collect::<Result<_>>()?;
        Ok(Self { edges, section: section.clone(), vertices: vec![apex; section.corners.len()] })
    }

    fn rim(&self, leg: usize) -> Rim<'_> {
        Rim { edge: &self.edges[leg], sampled: &self.section.legs[leg] }
    }

    fn rails_to(&self, parts: &mut Parts, culprit: &Wire, ends: &[Vertex]) -> Result<Vec<Edge>> {
        let rail = |(from, to)| match segment_between(&mut parts.builder, from, to) {
            Err(Error::TooSmall { .. }) => Err(Error::unsuitable(
                culprit,
                "touches the section before it, or the point, at a vertex; move them apart",
            )),
            other => other,
        };
        self.vertices.iter().zip(ends).map(rail).collect()
    }

    /// They use this level's edges forward.
    fn faces_to_point(&self, parts: &mut Parts, wire: &Wire, point: DVec3) -> Result<Vec<Face>> {
        let apex = Self::at_point(parts, point, &self.section)?;
        let rails = self.rails_to(parts, wire, &apex.vertices)?;
        let face = |leg: usize| {
            let rails = [&rails[leg], &rails[(leg + 1) % rails.len()]];
            pointed_face(parts, self.rim(leg), (point, &apex.edges[leg]), rails)
        };
        (0..self.edges.len()).map(face).collect()
    }
}
