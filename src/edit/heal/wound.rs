//! What a connected group of removed faces leaves behind.

use glam::DVec3;
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::edit::local::{Adjacency, Attempt, EdgePiece, Failure, Support, region};
use crate::geom::Implicit;
use crate::geom::bounds::Bounds;
use crate::geom::intersect::{CurvePoint, Region};
use crate::topo::{DisjointSets, Edge, Model, Vertex};

/// The total turn of a rim, in radians, under which it runs round a hole. That is -2π in a plane, 0 round a cylinder,
/// and 2π round the outside of a face.
const HOLE_TURN: f64 = -std::f64::consts::PI;

/// The cosine of the angle between two rims under which they run opposite ways.
const OPPOSITE: f64 = -0.4;

/// How many times the width of a wound its neighbours are expected to grow by.
const GROWTH: f64 = 3.0;

/// How many times that width an edge may be from the rims of its two faces together: enough for five degrees between them.
const STRAY: f64 = 24.0;

/// An edge between a face that stays and a removed one, or one side of an edge that is recomputed.
#[derive(Debug)]
pub(super) struct RimEdge {
    /// With the face that stays on its left.
    pub edge: Edge,
    pub face: usize,
    /// The face on its right.
    pub across: usize,
    pub points: Vec<CurvePoint>,
    /// In [`Wound::rings`].
    pub ring: Option<usize>,
}

impl RimEdge {
    pub fn length(&self) -> f64 {
        self.points.windows(2).map(|pair| pair[0].point.distance(pair[1].point)).sum()
    }

    /// The middle of its middle chord, and the tangent where that starts.
    pub fn middle(&self) -> (DVec3, DVec3) {
        let [from, to] = [0, 1].map(|step| self.points[(self.points.len() - 1) / 2 + step]);
        (from.point.midpoint(to.point), from.tangent)
    }
}

/// The faces around the wound that lie on one surface.
#[derive(Debug)]
pub(super) struct Neighbour {
    /// The faces and their supports, the first of which holds them all.
    pub faces: Vec<(usize, Support)>,
    /// In [`Wound::rim`].
    pub rim: Vec<usize>,
    /// Where a face touches the wound at a vertex.
    corners: Vec<(usize, DVec3)>,
}

/// An edge between two neighbours that ends at the wound.
#[derive(Debug)]
pub(super) struct Spoke {
    /// Oriented to end there.
    pub edge: Edge,
    pub piece: EdgePiece,
    pub vertex: Vertex,
    /// The faces on its left and right.
    pub faces: [usize; 2],
}

/// A loop of the rim that lies on one neighbour, so that no spoke ends at it.
#[derive(Debug)]
pub(super) struct Ring {
    pub neighbour: usize,
    pub rim: Vec<usize>,
    /// Whether the neighbour's surface closes over it.
    pub is_hole: bool,
}

/// The place on a neighbour's rim that is nearest to some point.
#[derive(Clone, Copy, Debug)]
pub(super) struct Nearest {
    pub distance: f64,
    pub point: DVec3,
    /// With the face on its left; zero at a corner.
    pub tangent: DVec3,
    pub face: usize,
    pub rim: Option<usize>,
}

#[derive(Debug)]
pub(super) struct Wound {
    pub removed: Vec<usize>,
    pub rim: Vec<RimEdge>,
    pub neighbours: Vec<Neighbour>,
    pub spokes: Vec<Spoke>,
    pub rings: Vec<Ring>,
    /// Edges that end at the wound and have one surface on both sides, with their faces. They go.
    pub splits: Vec<(Edge, [usize; 2])>,
    pub bounds: Bounds,
    pub region: Region,
    /// About how far it is across, at its widest. A chain of fillets is far longer than that.
    pub width: f64,
    neighbour_of: FxHashMap<usize, usize>,
}

impl Wound {
    /// The wound of some faces. It takes in the `overtaken` forward edges, as slits between the faces on their sides.
    pub fn of(
        model: &Model,
        adjacency: &Adjacency,
        removed: &[usize],
        overtaken: &[Edge],
    ) -> Attempt<Self> {
        let is_removed = FxHashSet::from_iter(removed.iter().copied());
        let rim = rim_of(model, adjacency, removed, &is_removed)?;
        if rim.is_empty() {
            return Err(Failure::new("no face would be left", []).into());
        }
        let (mut vertices, mut tolerance) =
            (IndexMap::<Vertex, DVec3, FxBuildHasher>::default(), 0.0_f64);
        for edge in rim.iter().map(|rim| &rim.edge).chain(overtaken) {
            for vertex in model.ends(edge)?.into_iter().flatten() {
                tolerance = tolerance.max(model.tolerance(&vertex)?);
                vertices.insert(vertex.forward(), model.point(&vertex)?);
            }
        }
        let bounds = Bounds::around(rim.iter().flat_map(|edge| &edge.points).map(|at| at.point));
        let mut wound = Self {
            removed: removed.to_vec(),
            rim,
            neighbours: Vec::new(),
            spokes: Vec::new(),
            rings: Vec::new(),
            splits: Vec::new(),
            bounds,
            region: region(bounds, tolerance),
            width: 0.0,
            neighbour_of: FxHashMap::default(),
        };
        wound.width = wound.measure_width();
        for edge in overtaken {
            wound.slit(model, adjacency, edge)?;
        }
        for index in 0..wound.rim.len() {
            let neighbour = wound.admit(model, adjacency, wound.rim[index].face)?;
            wound.neighbours[neighbour].rim.push(index);
        }
        for (vertex, &point) in &vertices {
            for edge in adjacency.arriving(vertex) {
                if adjacency.around(edge).any(|face| is_removed.contains(&face))
                    || overtaken.contains(&edge.forward())
                {
                    continue;
                }
                let faces = adjacency.sides(edge).ok_or_else(|| unshared(edge))?;
                let mut sides = [0; 2];
                for (side, face) in sides.iter_mut().zip(faces) {
                    *side = wound.admit(model, adjacency, face)?;
                    wound.neighbours[*side].corners.push((face, point));
                }
                if sides[0] == sides[1] {
                    wound.splits.push((edge.clone(), faces));
                } else {
                    let piece = EdgePiece::of(model, edge)?;
                    wound.spokes.push(Spoke {
                        edge: edge.clone(),
                        piece,
                        vertex: vertex.clone(),
                        faces,
                    });
                }
            }
        }
        wound.find_rings(model, &vertices)?;
        Ok(wound)
    }

    fn slit(&mut self, model: &Model, adjacency: &Adjacency, edge: &Edge) -> Attempt<()> {
        let [left, right] = adjacency.sides(edge).ok_or_else(|| unshared(edge))?;
        if self.admit(model, adjacency, left)? == self.admit(model, adjacency, right)? {
            self.splits.push((edge.clone(), [left, right]));
            return Ok(());
        }
        for (edge, face, across) in [(edge.clone(), left, right), (edge.reversed(), right, left)] {
            let points = EdgePiece::of(model, &edge)?.points();
            self.bounds = self.bounds.union(Bounds::around(points.iter().map(|at| at.point)));
            self.rim.push(RimEdge { edge, face, across, points, ring: None });
        }
        Ok(())
    }

    /// Whether an edge has one surface on both sides.
    pub fn divides(&self, model: &Model, adjacency: &Adjacency, edge: &Edge) -> Attempt<bool> {
        let Some([a, b]) = adjacency.sides(edge) else { return Ok(false) };
        Ok(adjacency.is_smooth(model, edge, [a, b])?
            && self
                .support(model, adjacency, a)?
                .holds(&self.support(model, adjacency, b)?, self.region.tolerance))
    }

    fn support(&self, model: &Model, adjacency: &Adjacency, face: usize) -> Attempt<Support> {
        let growth = self.region.size.min(GROWTH * self.width);
        Support::of(model, &adjacency.faces[face], self.bounds.centre(), self.region, growth)
    }

    /// The furthest that the middle of a rim edge is from the rim of another face, or, for the longest on each removed
    /// face, from the rim that runs the other way.
    fn measure_width(&self) -> f64 {
        let mut longest = FxHashMap::<usize, usize>::default();
        for (index, rim) in self.rim.iter().enumerate() {
            let best = longest.entry(rim.across).or_insert(index);
            if rim.length() > self.rim[*best].length() {
                *best = index;
            }
        }
        let mut width = self.region.tolerance;
        for (index, rim) in self.rim.iter().enumerate() {
            let (middle, tangent) = rim.middle();
            let [mut beside, mut opposite] = [self.region.size; 2];
            for other in (0..self.rim.len()).filter(|&other| other != index) {
                let nearest = self.nearest_on(other, middle);
                if nearest.face != rim.face {
                    beside = beside.min(nearest.distance);
                }
                if nearest.tangent.dot(tangent) < OPPOSITE {
                    opposite = opposite.min(nearest.distance);
                }
            }
            width =
                width.max(beside).max(if longest[&rim.across] == index { opposite } else { 0.0 });
        }
        width
    }

    /// How far a new edge may be from the rims of its two faces together.
    pub fn stray(&self) -> f64 {
        self.region.reach.min(STRAY * self.width)
    }

    /// The [effort](Implicit::effort) that has gone into the neighbours' surfaces.
    pub fn effort(&self) -> usize {
        (0..self.neighbours.len()).map(|neighbour| self.surface(neighbour).effort()).sum()
    }

    /// The neighbour that a face around the wound belongs to.
    pub fn neighbour_of(&self, face: usize) -> usize {
        self.neighbour_of[&face]
    }

    pub fn surface(&self, neighbour: usize) -> &Implicit {
        &self.neighbours[neighbour].faces[0].1.implicit
    }

    fn admit(&mut self, model: &Model, adjacency: &Adjacency, face: usize) -> Attempt<usize> {
        if let Some(&known) = self.neighbour_of.get(&face) {
            return Ok(known);
        }
        let (support, tolerance) = (self.support(model, adjacency, face)?, self.region.tolerance);
        let holds =
            self.neighbours.iter().position(|other| other.faces[0].1.holds(&support, tolerance));
        let is_held =
            || self.neighbours.iter().position(|other| support.holds(&other.faces[0].1, tolerance));
        let index = match (holds, holds.is_none().then(is_held).flatten()) {
            (Some(index), _) => {
                self.neighbours[index].faces.push((face, support));
                index
            }
            (_, Some(index)) => {
                self.neighbours[index].faces.insert(0, (face, support));
                index
            }
            _ => {
                self.neighbours.push(Neighbour {
                    faces: vec![(face, support)],
                    rim: Vec::new(),
                    corners: Vec::new(),
                });
                self.neighbours.len() - 1
            }
        };
        self.neighbour_of.insert(face, index);
        Ok(index)
    }

    fn find_rings(
        &mut self,
        model: &Model,
        vertices: &IndexMap<Vertex, DVec3, FxBuildHasher>,
    ) -> Attempt<()> {
        // The edges of one neighbour's rim are linked where they share a vertex.
        let (mut loops, mut arriving) = (DisjointSets::new(self.rim.len()), FxHashMap::default());
        let mut starts = Vec::new();
        for (index, RimEdge { edge, face, .. }) in self.rim.iter().enumerate() {
            let key = |end: Option<Vertex>| {
                (
                    self.neighbour_of(*face),
                    end.and_then(|end| vertices.get_index_of(&end.forward())),
                )
            };
            let [start, end] = model.ends(edge)?.map(key);
            arriving.insert(end, index);
            starts.push(start);
        }
        let spoked = self.spokes.iter().flat_map(|spoke| {
            spoke.faces.map(|face| (self.neighbour_of(face), vertices.get_index_of(&spoke.vertex)))
        });
        let spoked = FxHashSet::from_iter(spoked);
        let before = Vec::from_iter(
            starts
                .iter()
                .map(|start| arriving.get(start).filter(|_| !spoked.contains(start)).copied()),
        );
        for (index, before) in before.iter().enumerate() {
            before.iter().for_each(|&before| _ = loops.join(index, before));
        }
        let mut groups = IndexMap::<usize, Vec<usize>, FxBuildHasher>::default();
        (0..self.rim.len())
            .for_each(|index| groups.entry(loops.find(index)).or_default().push(index));
        for rim in
            groups.into_values().filter(|rim| rim.iter().all(|&index| before[index].is_some()))
        {
            let neighbour = self.neighbour_of(self.rim[rim[0]].face);
            // The geodesic curvature, summed over the edges and their corners.
            let turn_of = |&index: &usize| -> f64 {
                let last = before[index].and_then(|before| self.rim[before].points.last());
                let points = Vec::from_iter(last.into_iter().chain(&self.rim[index].points));
                let turn = |pair: &[&CurvePoint]| {
                    let normal = pair
                        .iter()
                        .map(|at| self.surface(neighbour).height(at.point).normal)
                        .sum::<DVec3>();
                    let [from, to] = [pair[0].tangent, pair[1].tangent];
                    libm::atan2(from.cross(to).dot(normal.normalize_or_zero()), from.dot(to))
                };
                points.windows(2).map(turn).sum()
            };
            let is_hole = rim.iter().map(turn_of).sum::<f64>() < HOLE_TURN;
            rim.iter().for_each(|&index| self.rim[index].ring = Some(self.rings.len()));
            self.rings.push(Ring { neighbour, rim, is_hole });
        }
        Ok(())
    }

    pub fn nearest(&self, neighbour: usize, target: DVec3) -> Nearest {
        let Neighbour { rim, corners, faces, .. } = &self.neighbours[neighbour];
        let mut best = Nearest {
            distance: f64::INFINITY,
            point: target,
            tangent: DVec3::ZERO,
            face: faces[0].0,
            rim: None,
        };
        for &index in rim {
            let nearest = self.nearest_on(index, target);
            if nearest.distance < best.distance {
                best = nearest;
            }
        }
        for &(face, point) in corners {
            if point.distance(target) < best.distance - self.region.tolerance {
                best = Nearest {
                    distance: point.distance(target),
                    point,
                    tangent: DVec3::ZERO,
                    face,
                    rim: None,
                };
            }
        }
        best
    }

    /// On one edge of the rim.
    pub fn nearest_on(&self, rim: usize, target: DVec3) -> Nearest {
        let RimEdge { points, face, .. } = &self.rim[rim];
        let mut best = (f64::INFINITY, target, DVec3::ZERO);
        for pair in points.windows(2) {
            let (from, chord) = (pair[0].point, pair[1].point - pair[0].point);
            let along = ((target - from).dot(chord)
                / chord.length_squared().max(f64::MIN_POSITIVE))
            .clamp(0.0, 1.0);
            let point = from + chord * along;
            if point.distance_squared(target) < best.0 {
                best = (point.distance_squared(target), point, chord);
            }
        }
        Nearest {
            distance: best.0.sqrt(),
            point: best.1,
            tangent: best.2.normalize_or_zero(),
            face: *face,
            rim: Some(rim),
        }
    }
}

fn unshared(edge: &Edge) -> Failure {
    Failure::new("{} does not lie between just two faces", [edge])
}

fn rim_of(
    model: &Model,
    adjacency: &Adjacency,
    removed: &[usize],
    is_removed: &FxHashSet<usize>,
) -> Attempt<Vec<RimEdge>> {
    let mut rim = Vec::new();
    for &face in removed {
        for edge in adjacency.coedges(model, face)? {
            let [_, other] = adjacency.sides(&edge).ok_or_else(|| unshared(&edge))?;
            if !is_removed.contains(&other) {
                let edge = edge.reversed();
                let points = EdgePiece::of(model, &edge)?.points();
                rim.push(RimEdge { edge, face: other, across: face, points, ring: None });
            }
        }
    }
    Ok(rim)
}
