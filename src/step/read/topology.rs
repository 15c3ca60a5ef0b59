//! Shells, faces, loops, edges and vertices. Each entity is translated once in its body.

use glam::DVec3;
use rustc_hash::FxHashMap;

use super::draft::{Draft, DraftFace, DraftPcurve, diagonal, exactly};
use super::geometry::{Geometry, ParameterMap};
use super::pcurve::{SURFACE_CURVES, pcurve_on};
use super::surface::{is_turned_over, spindle_through};
use super::trim::{self, FAR_ORIGIN, Piece, Use, reverse};
use crate::geom::{CONFUSION, Curve, Frame, Interval, Surface};
use crate::make::plane_through;
use crate::step::error::Result;
use crate::step::part21::{Blame, Entity, Field};
use crate::step::{Problem, ReadError};

pub(super) const FACES: [&str; 3] = ["ADVANCED_FACE", "FACE_SURFACE", "FACE"];

/// How many uncertainties apart two vertices may be that a loop takes for one.
const JOINT_REACH: f64 = 10.0;

/// How many uses of an entity a face and an edge count for, by the room that they take.
const FACE_USES: usize = 16;
const EDGE_USES: usize = 4;

pub(super) struct Topology<'a> {
    pub geometry: Geometry<'a>,
    pub draft: Draft<'a>,
    pub omitted: Vec<ReadError>,
    vertices: FxHashMap<u64, usize>,
    edges: FxHashMap<u64, usize>,
    faces: FxHashMap<u64, Use>,
    /// For the edges that are on surface curves, by their indices: that curve, and the map of its parameter.
    curves: FxHashMap<usize, (Entity<'a>, ParameterMap)>,
    /// The vertices of poly loops, by their coordinates, and the edges between them.
    corners: FxHashMap<[u64; 3], usize>,
    sides: FxHashMap<[usize; 2], usize>,
}

/// What an oriented edge, face or shell stands for, and whether it reverses that. The element is the last attribute
/// but one.
fn unoriented<'a>(field: Field<'a>) -> Result<(Entity<'a>, bool)> {
    const MOST_WRAPPERS: usize = 8;
    let (mut entity, mut is_reversed) = (field.entity()?, false);
    for _ in 0..MOST_WRAPPERS {
        let at = match entity.kind() {
            "ORIENTED_EDGE" => 3,
            "ORIENTED_FACE" | "ORIENTED_CLOSED_SHELL" | "ORIENTED_OPEN_SHELL" => 2,
            _ => return Ok((entity, is_reversed)),
        };
        is_reversed ^= !entity.at(at + 1).boolean()?;
        entity = entity.at(at).entity()?;
    }
    Err(entity.error(Problem::Circular))
}

impl<'a> Topology<'a> {
    pub fn new(geometry: Geometry<'a>) -> Self {
        let (omitted, vertices, edges, faces, curves, corners, sides) = Default::default();
        Self {
            geometry,
            draft: Draft::new(),
            omitted,
            vertices,
            edges,
            faces,
            curves,
            corners,
            sides,
        }
    }

    /// Lists an error as an omission, unless it ends the read.
    pub fn tolerate<T>(&mut self, result: Result<T>) -> Result<Option<T>> {
        super::tolerate(result, &mut self.omitted)
    }

    /// The faces that can be read.
    pub fn shell(&mut self, field: Field<'a>) -> Result<Vec<Use>> {
        let (shell, is_reversed) = unoriented(field)?;
        if !["CLOSED_SHELL", "OPEN_SHELL", "CONNECTED_FACE_SET"].contains(&shell.kind()) {
            return Err(field.is_not("a shell"));
        }
        let mut faces = Vec::new();
        for field in shell.at(1).list()? {
            self.geometry.job.spend(shell, FACE_USES)?;
            self.geometry.job.advance(1)?;
            let face = self.face(field);
            faces.extend(self.tolerate(face)?.map(|(face, turned)| (face, turned != is_reversed)));
        }
        Ok(faces)
    }

    pub fn face(&mut self, field: Field<'a>) -> Result<Use> {
        let (entity, is_reversed) = unoriented(field)?;
        let (index, is_turned) = match self.faces.get(&entity.number()) {
            Some(&known) => known,
            None => self.new_face(entity).map_err(|error| error.within(entity.number()))?,
        };
        self.faces.insert(entity.number(), (index, is_turned));
        Ok((index, is_turned != is_reversed))
    }

    fn new_face(&mut self, entity: Entity<'a>) -> Result<Use> {
        if !FACES.contains(&entity.kind()) {
            return Err(entity.is_not("a face"));
        }
        let mut loops = Vec::new();
        for bound in entity.at(1).given().map(Field::list).transpose()?.into_iter().flatten() {
            let bound = bound.entity_of(&["FACE_BOUND", "FACE_OUTER_BOUND"])?;
            let mut edges = self.edge_loop(bound.at(1).entity()?)?;
            self.draft.close_slits(&mut edges);
            if !bound.at(2).boolean()? {
                reverse(&mut edges);
            }
            loops.push(edges);
        }
        if entity.kind() == "FACE" {
            let plane = self.plane_of(&loops).ok_or("its loops span no plane").blame(entity)?;
            return Ok(self.add_face(entity, plane, loops, false));
        }
        let geometry = entity.at(2).entity()?;
        let (mut surface, maps) = self.geometry.surface(geometry)?;
        let mut is_reversed = entity.at(3).boolean()? == is_turned_over(geometry)?;
        if let Surface::Trimmed(trimmed) = &surface
            && trimmed.basis().spline().is_none()
            && loops.iter().any(|edges| !edges.is_empty())
        {
            surface = trimmed.basis().clone();
        }
        if let (Surface::Plane(plane), Some(near)) = (&surface, self.midpoints(&loops).next())
            && plane.frame().origin().distance(near) > FAR_ORIGIN
        {
            let ([x, y, z], origin) = (plane.frame().axes(), plane.frame().origin());
            let foot = near - z * (near - origin).dot(z);
            surface = Surface::plane(Frame::from_axes(foot, x, y, z).blame(geometry)?);
        }
        if loops.len() > 1 && surface.plane_frame().is_some() {
            self.draft.join_touching(&loops);
        }
        let pcurves = if surface.frame().is_none() {
            self.pcurves(&loops, geometry, (&surface, maps))
        } else {
            Vec::new()
        };
        if let Surface::Torus(torus) = &surface
            && let Some(spindle) = spindle_through(torus, self.midpoints(&loops))
        {
            (surface, is_reversed) = (spindle, !is_reversed);
        }
        let used = self.add_face(entity, surface, loops, is_reversed);
        self.draft.faces[used.0].pcurves = pcurves;
        Ok(used)
    }

    /// The file's pcurves of these edges on a surface, as far as they fit.
    fn pcurves(
        &mut self,
        loops: &[Vec<Use>],
        entity: Entity<'a>,
        surface: (&Surface, [ParameterMap; 2]),
    ) -> Vec<DraftPcurve> {
        let reach = self.joint_reach();
        let pcurve = |&(edge, _): &Use| {
            let (&(curve, map), piece) =
                self.curves.get(&edge).zip(self.draft.edges[edge].piece.as_ref())?;
            let (curve, deviation) = self.geometry.fitting_pcurve(
                pcurve_on(curve, entity)?,
                (piece, map),
                surface,
                reach,
            )?;
            Some(DraftPcurve { edge, curve, deviation })
        };
        loops.iter().flatten().filter_map(pcurve).collect()
    }

    /// `loops` run as the face is oriented.
    pub fn add_face(
        &mut self,
        entity: Entity<'a>,
        surface: Surface,
        mut loops: Vec<Vec<Use>>,
        is_reversed: bool,
    ) -> Use {
        if is_reversed {
            loops.iter_mut().for_each(|edges| reverse(edges));
        }
        self.draft.faces.push(DraftFace { entity, surface, loops, pcurves: Vec::new() });
        (self.draft.faces.len() - 1, is_reversed)
    }

    fn midpoints(&self, loops: &[Vec<Use>]) -> impl Iterator<Item = DVec3> {
        let pieces =
            loops.iter().flatten().filter_map(|used| self.draft.edges[used.0].piece.as_ref());
        pieces.map(|piece| piece.curve.point(piece.range.at(0.5)))
    }

    /// The plane about whose normal the widest of some polygons runs counter-clockwise.
    fn plane_of(&self, loops: &[Vec<Use>]) -> Option<Surface> {
        let start = |&(edge, is_reversed): &Use| {
            self.draft.point(self.draft.edges[edge].ends[usize::from(is_reversed)])
        };
        let width = |points: &Vec<DVec3>| diagonal(points.iter().copied());
        let polygons = loops.iter().map(|edges| edges.iter().map(start).collect());
        plane_through(&polygons.max_by(|a, b| width(a).total_cmp(&width(b)))?).map(Surface::plane)
    }

    /// A vertex loop has no edges: the pole that it marks is found from the surface.
    pub fn edge_loop(&mut self, entity: Entity<'a>) -> Result<Vec<Use>> {
        match entity.kind() {
            "VERTEX_LOOP" => return Ok(Vec::new()),
            "POLY_LOOP" => return self.poly_loop(entity),
            "EDGE_LOOP" | "PATH" | "OPEN_PATH" => {}
            _ => return Err(entity.is_not("a loop")),
        }
        let edges = self.edges(entity)?;
        self.draft.connect(&edges, self.joint_reach());
        Ok(edges)
    }

    pub fn joint_reach(&self) -> f64 {
        (JOINT_REACH * self.geometry.context.uncertainty).max(CONFUSION)
    }

    /// The edges that an entity lists after its name.
    pub fn edges(&mut self, entity: Entity<'a>) -> Result<Vec<Use>> {
        self.geometry.job.spend(entity, 1 + EDGE_USES * entity.at(1).list()?.len())?;
        entity.at(1).list()?.map(|field| self.edge(field)).collect()
    }

    fn poly_loop(&mut self, entity: Entity<'a>) -> Result<Vec<Use>> {
        let points = self.geometry.poles(entity, entity.at(1))?;
        self.geometry.job.spend(entity, EDGE_USES * points.len())?;
        let corner = |point: &DVec3| {
            *self.corners.entry(exactly(*point)).or_insert_with(|| self.draft.add_vertex(*point))
        };
        let corners: Vec<usize> = points.iter().map(corner).collect();
        let mut edges = Vec::with_capacity(corners.len());
        for (&from, &to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
            let ends = [from.min(to), from.max(to)];
            let edge = self.sides.entry(ends).or_insert_with(|| {
                self.draft.add_edge(segment(ends.map(|end| self.draft.point(end))), ends)
            });
            edges.push((*edge, from > to));
        }
        Ok(edges)
    }

    pub fn edge(&mut self, field: Field<'a>) -> Result<Use> {
        let (entity, is_reversed) = unoriented(field)?;
        if let Some(&known) = self.edges.get(&entity.number()) {
            return Ok((known, is_reversed));
        }
        if entity.kind() != "EDGE_CURVE" {
            return Err(entity.is_not("an edge with a curve"));
        }
        let ends = [self.vertex(entity.at(1))?, self.vertex(entity.at(2))?];
        let points = ends.map(|end| self.draft.point(end));
        let mut source = None;
        let piece = match entity.at(3).given() {
            None => segment(points),
            Some(curve) => {
                let given = curve.entity()?;
                let (curve, map) = self.geometry.curve(given)?;
                source = SURFACE_CURVES.contains(&given.kind()).then_some((given, map));
                let curve = if let Curve::Trimmed(trimmed) = curve {
                    trimmed.basis().clone()
                } else {
                    curve
                };
                trim::between_points(curve, points, entity.at(4).boolean()?).blame(entity)?
            }
        };
        let is_far = points[0].distance(points[1]) > self.joint_reach();
        if piece.is_none() && is_far {
            return Err(entity.error("its curve does not lead from one vertex to the other"));
        }
        let index = self.draft.add_edge(piece, ends);
        self.edges.insert(entity.number(), index);
        self.curves.extend(source.map(|source| (index, source)));
        Ok((index, is_reversed))
    }

    pub fn vertex(&mut self, field: Field<'a>) -> Result<usize> {
        let entity = field.entity_of(&["VERTEX_POINT"])?;
        if let Some(&known) = self.vertices.get(&entity.number()) {
            return Ok(known);
        }
        let index = self.draft.add_vertex(self.geometry.point(entity.at(1).entity()?)?);
        self.vertices.insert(entity.number(), index);
        Ok(index)
    }
}

/// `None` if the points are one.
fn segment([start, end]: [DVec3; 2]) -> Option<Piece> {
    let range =
        Some(Interval::new(0.0, start.distance(end))).filter(|range| range.last > CONFUSION)?;
    Some(Piece {
        curve: Curve::line(start, (end - start) / range.last).ok()?,
        range,
        is_reversed: false,
    })
}
