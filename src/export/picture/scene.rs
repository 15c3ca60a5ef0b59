//! What there is to draw.

use std::ops::Range;

use glam::{DVec3, Vec3};
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::RenderOptions;
use super::ink::Pen;
use crate::check::{self, Finding, Severity};
use crate::export::Result;
use crate::export::face_mesh::FaceMeshes;
use crate::export::parts::{Contents, parts};
use crate::measure::polyline;
use crate::topo::{Edge, Face, Model, Shape};

#[derive(Default)]
pub(super) struct Scene {
    /// The corners of the triangles, and then all other points.
    pub points: Vec<DVec3>,
    /// One for each corner of a triangle.
    pub normals: Vec<Vec3>,
    pub triangles: Vec<Triangle>,
    /// Polylines through `points`. One of a single point is a vertex.
    pub lines: Vec<(Pen, Range<usize>)>,
    /// Which of `points` are the places of errors, and which those of warnings.
    pub marks: [Range<usize>; 2],
    /// The findings that are marked.
    pub findings: Vec<Finding>,
}

pub(super) struct Triangle {
    pub corners: [u32; 3],
    /// The number of its face.
    pub face: u32,
    pub is_flagged: bool,
}

/// How faces use an edge.
#[derive(Default)]
struct Uses {
    count: usize,
    last_face: u32,
    is_seam: bool,
}

impl Scene {
    pub fn new(model: &Model, shape: &Shape, options: &RenderOptions) -> Result<Self> {
        let contents = Contents::of(model, &parts(model, shape)?)?;
        let findings = findings(model, shape, options)?;
        let of = |severity| findings.iter().filter(move |finding| finding.severity() == severity);
        let flagged =
            FxHashSet::from_iter(of(Severity::Error).map(|finding| finding.shape().forward()));
        let mut scene = Self::default();
        let mut edges = scene.add_faces(model, &contents.faces, &flagged)?;
        for edge in &contents.edges {
            edges.entry(edge.forward()).or_default();
        }
        for (edge, uses) in &edges {
            let pen = match uses.count {
                _ if flagged.contains::<Shape>(edge) => Pen::Error,
                0 => Pen::Loose,
                1 => Pen::Free,
                _ if uses.is_seam => Pen::Seam,
                _ => Pen::Edge,
            };
            scene.add_line(pen, edge_points(model, edge)?);
            if uses.count == 0 {
                for end in model.ends(edge)?.into_iter().flatten() {
                    scene.add_line(Pen::Vertex, vec![model.point(&end)?]);
                }
            }
        }
        for vertex in &contents.vertices {
            scene.add_line(Pen::Vertex, vec![model.point(vertex)?]);
        }
        let marks = [Severity::Error, Severity::Warning]
            .map(|severity| scene.add_points(of(severity).filter_map(Finding::point).collect()));
        Ok(Self { marks, findings, ..scene })
    }

    fn add_faces(
        &mut self,
        model: &Model,
        faces: &[Face],
        flagged: &FxHashSet<Shape>,
    ) -> Result<IndexMap<Edge, Uses, FxBuildHasher>> {
        let mut meshes = FaceMeshes::with_normals(model, faces)?;
        let (mut numbers, mut edges) = (FxHashMap::default(), IndexMap::<Edge, Uses, _>::default());
        for face in faces {
            let next = numbers.len() as u32 + 1;
            let number = *numbers.entry(face.forward()).or_insert(next);
            let (placed, base) = (meshes.sides_of(face)?, self.points.len() as u32);
            let is_flagged = flagged.contains::<Shape>(&face.forward());
            self.points.extend(placed.points);
            self.normals.extend(placed.normals);
            self.triangles.extend(placed.triangles.iter().map(|corners| Triangle {
                corners: corners.map(|corner| base + corner),
                face: number,
                is_flagged,
            }));
            for edge in model.explore::<Edge>(face)? {
                if !model.is_degenerated(&edge)? {
                    let uses = edges.entry(edge.forward()).or_default();
                    uses.is_seam = uses.count == 1 && uses.last_face == number;
                    uses.count += if edge.orientation().is_boundary() { 1 } else { 2 };
                    uses.last_face = number;
                }
            }
        }
        Ok(edges)
    }

    fn add_line(&mut self, pen: Pen, points: Vec<DVec3>) {
        let range = self.add_points(points);
        self.lines.push((pen, range));
    }

    fn add_points(&mut self, points: Vec<DVec3>) -> Range<usize> {
        let start = self.points.len();
        self.points.extend(points);
        start..self.points.len()
    }
}

/// The edge's polygon, or else points along its curve.
fn edge_points(model: &Model, edge: &Edge) -> Result<Vec<DVec3>> {
    const STEPS: usize = 96;
    if let Some(points) = polyline(model, edge)? {
        return Ok(points);
    }
    let curve = model.curve(edge)?.filter(|curve| curve.range().is_bounded());
    Ok(curve.map_or_else(Vec::new, |curve| {
        curve.range().steps(STEPS).map(|t| curve.point(t)).collect()
    }))
}

/// The errors, and if they are asked for the warnings that have a place.
fn findings(model: &Model, shape: &Shape, options: &RenderOptions) -> Result<Vec<Finding>> {
    if !options.check {
        return Ok(Vec::new());
    }
    let is_marked = |finding: &&Finding| {
        finding.severity() == Severity::Error || options.warnings && finding.point().is_some()
    };
    Ok(check::check(model, shape)?.findings().iter().filter(is_marked).cloned().collect())
}
