//! Comparing what two paired TShapes hold, their children aside.

use glam::DVec3;
use rustc_hash::{FxHashMap, FxHashSet};

use super::difference::{DifferenceKind, Note};
use super::fields::Fields;
use super::metric::{Change, Metric, Sensitivity};
use super::operand::{Ball, Operand, stretch, uv_samples};
use super::{DiffOptions, SHAPE_FLAGS, STATE_FLAGS};
use crate::geom::{CONFUSION, Surface, Triangulation};
use crate::topo::{
    Data, EdgeData, FaceData, Geometry, Id, Location, Placed, Shape, ShapeKey, VertexData,
};

pub(super) fn compare(
    operands: &[Operand; 2],
    pairs: &[[Shape; 2]],
    metric: &mut Metric,
    options: &DiffOptions,
) -> Vec<Note> {
    let mut contents = Contents {
        operands,
        metric,
        options,
        faces: Faces::new(operands, pairs),
        splines: FxHashMap::default(),
        subject: operands[0].root,
        notes: Vec::new(),
    };
    pairs.iter().for_each(|pair| contents.pair(pair));
    contents.notes
}

/// What the pairs of faces say about geometry that edges and vertices refer to.
#[derive(Default)]
pub(super) struct Faces<'s> {
    pub surfaces: FxHashSet<[Id<Surface>; 2]>,
    pub meshes: FxHashSet<[Id<Triangulation>; 2]>,
    /// On each side, the faces that have a partner.
    paired: [FxHashMap<ShapeKey, &'s Shape>; 2],
}

impl<'s> Faces<'s> {
    fn new(operands: &[Operand; 2], pairs: &'s [[Shape; 2]]) -> Self {
        let mut faces = Self::default();
        for [a, b] in pairs {
            if let (Data::Face(x), Data::Face(y)) =
                (&operands[0].tshape(a).data, &operands[1].tshape(b).data)
            {
                let surfaces = x.surface.as_ref().zip(y.surface.as_ref());
                faces.surfaces.extend(surfaces.map(|(x, y)| [x.id, y.id]));
                faces.meshes.extend(x.triangulation.zip(y.triangulation).map(<[_; 2]>::from));
                faces.paired[0].insert(a.key(), a);
                faces.paired[1].insert(b.key(), a);
            }
        }
        faces
    }
}

/// Whose surface something lies on.
pub(super) enum Owner<'s> {
    /// That of this face of the first shape, or of its partner.
    Face(&'s Shape),
    /// That of a face which has been reported as having no partner.
    UnpairedFace,
    Nobody,
}

pub(super) struct Contents<'s, 'g> {
    pub operands: &'s [Operand<'s>; 2],
    pub metric: &'g mut Metric,
    pub options: &'s DiffOptions,
    pub faces: Faces<'s>,
    /// Large surfaces can be named by many faces and edges, so each pair is compared once.
    splines: FxHashMap<[Id<Surface>; 2], Option<Change>>,
    /// The sub-shape of the first shape that is being compared.
    pub subject: &'s Shape,
    pub notes: Vec<Note>,
}

impl<'s> Contents<'s, '_> {
    fn pair(&mut self, [a, b]: &'s [Shape; 2]) {
        self.subject = a;
        let (a, b) = (self.operands[0].tshape(a), self.operands[1].tshape(b));
        let state_flags = STATE_FLAGS.iter().filter(|_| self.options.state_flags);
        for &flag in SHAPE_FLAGS.iter().chain(state_flags) {
            if a.flags.contains(flag) != b.flags.contains(flag) {
                let name = format!("{flag:?}").to_lowercase();
                self.flag(&name, [a.flags.contains(flag), b.flags.contains(flag)]);
            }
        }
        match (&a.data, &b.data) {
            (Data::Vertex(a), Data::Vertex(b)) => self.vertex(a, b),
            (Data::Edge(a), Data::Edge(b)) => self.edge(a, b),
            (Data::Face(a), Data::Face(b)) => self.face(a, b),
            _ => {}
        }
    }

    fn vertex(&mut self, a: &'s VertexData, b: &'s VertexData) {
        let change = self.metric.position(a.point, b.point, DVec3::splat(self.scale()));
        self.note(DifferenceKind::Geometry, "{0}", change);
        self.tolerance([a.tolerance, b.tolerance]);
        self.vertex_reps([&a.reps, &b.reps]);
    }

    fn edge(&mut self, a: &'s EdgeData, b: &'s EdgeData) {
        // OpenCASCADE drops the tolerance of an edge without curves.
        let has_curves = a.range().is_some() || b.range().is_some();
        if has_curves {
            self.tolerance([a.tolerance, b.tolerance]);
        }
        self.flag("same parameter", [a.same_parameter, b.same_parameter]);
        self.flag("same range", [a.same_range, b.same_range]);
        self.flag("degenerated", [a.degenerated, b.degenerated]);
        self.edge_reps([&a.reps, &b.reps], has_curves);
    }

    fn face(&mut self, a: &FaceData, b: &FaceData) {
        let change = match (&a.surface, &b.surface) {
            (Some(x), Some(y)) => {
                self.tolerance([a.tolerance, b.tolerance]);
                self.flag("natural restriction", [a.natural_restriction, b.natural_restriction]);
                self.placement([&x.location, &y.location]).or_else(|| self.surface([x, y]))
            }
            (x, y) => presence([x.is_some(), y.is_some()]),
        };
        self.note(DifferenceKind::Geometry, "{0}: surface", change);

        let has_surface = a.surface.is_some() || b.surface.is_some();
        if self.options.meshes || !has_surface {
            let change = match (a.triangulation, b.triangulation) {
                (Some(x), Some(y)) => self.discrete([x, y]),
                (x, y) => presence([x.is_some(), y.is_some()]),
            };
            let kind = if has_surface { DifferenceKind::Mesh } else { DifferenceKind::Geometry };
            self.note(kind, "{0}: mesh", change);
        }
    }

    fn tolerance(&mut self, tolerances: [f64; 2]) {
        let [a, b] = tolerances.map(|tolerance| tolerance.max(CONFUSION));
        self.note(DifferenceKind::Tolerance, "{0}: tolerance", self.metric.number(a, b, 1.0));
    }

    fn flag(&mut self, name: &str, [a, b]: [bool; 2]) {
        if a != b {
            let change = Change::new(if b { "flag was set" } else { "flag was cleared" });
            self.note(DifferenceKind::Flag, "{0}:", Some(change.of(name)));
        }
    }

    pub fn note(&mut self, kind: DifferenceKind, what: &str, change: Option<Change>) {
        self.notes.extend(change.map(|change| self.noted(kind, what, change)));
    }

    pub fn noted(&self, kind: DifferenceKind, what: &str, change: Change) -> Note {
        let Change { text, distance } = change.of(what);
        Note::new(kind, self.subject, text).at_distance(distance)
    }

    /// The factor on lengths where the subject is placed.
    pub fn scale(&self) -> f64 {
        stretch(self.subject.location())
    }

    /// Where the subject lies, in the frame of geometry that it places by `location`.
    pub fn ball(&self, location: &Location) -> Ball {
        self.operands[0].ball(self.subject).seen_from(location)
    }

    pub fn stored<T: Geometry>(&self, [a, b]: [Id<T>; 2]) -> [&'s T; 2] {
        [self.operands[0].model.stored(a), self.operands[1].model.stored(b)]
    }

    /// The change in the location of some of the subject's geometry.
    pub fn placement(&mut self, locations: [&Location; 2]) -> Option<Change> {
        if locations.iter().all(|location| location.is_identity()) {
            return None;
        }
        self.metric.placement(locations, self.ball(locations[0]), self.scale())
    }

    /// The change in a surface, its location aside.
    pub fn surface(&mut self, [a, b]: [&Placed<Surface>; 2]) -> Option<Change> {
        let (ids, surfaces) = ([a.id, b.id], self.stored([a.id, b.id]));
        if let Some(known) = self.splines.get(&ids) {
            return known.clone();
        }
        let (ball, scale) = (self.ball(&a.location), self.scale() * stretch(&a.location));
        let change = self.metric.geometry(surfaces, || {
            let partials = uv_samples(surfaces[0]).map(|uv| surfaces[0].d1(uv));
            let speeds = partials.map(|(_, du, dv)| du.length().max(dv.length()));
            // The verdict on a spline serves all its faces, so it is measured over all of it.
            let whole = surfaces[0].spline().map(|it| Ball::around(it.poles().iter().copied()));
            let ball = whole.unwrap_or(ball);
            Sensitivity::uniform(ball, scale, speeds.fold(0.0, f64::max))
        });
        if surfaces[0].spline().is_some() {
            self.splines.insert(ids, change.clone());
        }
        change
    }

    /// The change in a triangulation or polygon.
    pub fn discrete<T: Geometry + Fields>(&mut self, ids: [Id<T>; 2]) -> Option<Change> {
        let sensitivity = Sensitivity::uniform(Ball::default(), self.scale(), 1.0);
        self.metric.geometry(self.stored(ids), || sensitivity)
    }

    pub fn owner(&self, side: usize, surface: Id<Surface>) -> Owner<'s> {
        match self.operands[side].faces.get(&surface).map(|face| self.faces.paired[side].get(face))
        {
            Some(Some(face)) => Owner::Face(face),
            Some(None) => Owner::UnpairedFace,
            None => Owner::Nobody,
        }
    }
}

/// The change, if only one side has something.
pub(super) fn presence([a, b]: [bool; 2]) -> Option<Change> {
    (a != b).then(|| Change::new(if b { "was added" } else { "was removed" }))
}
