//! The edges and vertices around moved faces, recomputed from the surfaces.
//!
//! Each edge first gets its new curve, and each vertex is then where one of its edges' curves meets one of its other
//! faces. That is well conditioned even where two of the faces are tangent.

use glam::DVec3;
use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;

use super::motion::{Motion, Supports};
use crate::edit::local::{
    Adjacency, Attempt, Draft, DraftEdge, DraftFace, DraftVertex, EdgePiece, End, Failure, Support,
    region, seam_crossing, span_on,
};
use crate::geom::bounds::Bounds;
use crate::geom::intersect::{Branch, Common, Region, flatten};
use crate::geom::{Curve, Interval};
use crate::topo::{Edge, Model, Vertex};
use crate::{measure, parallel};

/// How many points of an edge show whether its curve lies on a surface.
const PROBES: usize = 5;

/// How many times as far as the faces move a vertex is looked for first.
const SLIDE: f64 = 8.0;

/// The share of the size of a move by which a face may have to grow, however slight the move: nearly tangent faces slide far.
const LEAST_GROWTH: f64 = 0.1;

type Ordered<K, V> = IndexMap<K, V, FxBuildHasher>;

struct Follower<'a> {
    model: &'a Model,
    adjacency: &'a Adjacency,
    motion: Motion<'a>,
    supports: Ordered<usize, Supports>,
    region: Region,
}

/// A forward edge and its new curve.
struct Course<'s> {
    piece: EdgePiece,
    sides: [Option<usize>; 2],
    /// The same face twice at the border of a sheet.
    faces: [usize; 2],
    branch: Branch<'s>,
    /// Whether it is a straight edge that only divides a plane, and so may turn to follow its vertices.
    is_free: bool,
}

pub(super) fn draft(
    model: &Model,
    adjacency: &Adjacency,
    moved: &[usize],
    motion: Motion<'_>,
) -> Attempt<Draft> {
    let (mut vertices, mut edges) =
        (IndexSet::<Vertex, FxBuildHasher>::default(), IndexSet::<Edge, FxBuildHasher>::default());
    let (mut bounds, mut tolerance) = (Bounds::EMPTY, 0.0_f64);
    for face in moved.iter().map(|&face| &adjacency.faces[face]) {
        bounds = bounds.union(measure::LooseBounds::new(model, face)?.of(face));
        for vertex in model.explore::<Vertex>(face)? {
            tolerance = tolerance.max(model.tolerance(&vertex)?);
            let real = Vec::from_iter(
                adjacency.arriving(&vertex).iter().filter(|edge| !is_seam(adjacency, edge)),
            );
            if !real.is_empty() {
                vertices.insert(vertex.forward());
                edges.extend(real.into_iter().map(Edge::forward));
            }
        }
    }
    let travel = motion.travel(bounds);
    let bounds = motion.swept(bounds);
    let region = region(bounds, tolerance);
    let growth = region.size.min(SLIDE * travel + LEAST_GROWTH * region.size);
    let faces = moved.iter().copied().chain(edges.iter().flat_map(|edge| adjacency.around(edge)));
    let faces =
        Vec::from_iter(IndexSet::<usize, FxBuildHasher>::from_iter(faces).into_iter().enumerate());
    let supports = parallel::map(&faces, |&(index, face)| -> Attempt<_> {
        let before = Support::of(model, &adjacency.faces[face], bounds.centre(), region, growth)?;
        let moved = (index < moved.len())
            .then(|| motion.support(model, &adjacency.faces[face], &before, region))
            .transpose()?;
        Ok((face, Supports { before, moved }))
    });
    let supports = supports.into_iter().collect::<Attempt<_>>()?;
    let follower = Follower { model, adjacency, motion, supports, region };

    let edges = Vec::from_iter(edges);
    let courses = parallel::map(&edges, |edge| Ok((edge.clone(), follower.course(edge)?)));
    let courses: Ordered<Edge, Course<'_>> = courses.into_iter().collect::<Attempt<_>>()?;
    let placed = parallel::map(&Vec::from_iter(&vertices), |&vertex| {
        Ok(DraftVertex { point: follower.place(vertex, &courses)?, replaces: vec![vertex.clone()] })
    });
    let placed = placed.into_iter().collect::<Attempt<Vec<_>>>()?;
    let new_edges = parallel::map(&edges, |edge| {
        let [Some(start), Some(end)] = model.ends(edge)? else {
            return Err(Failure::new("{} lacks a vertex", [edge]).into());
        };
        let end_at = |vertex: Vertex| -> Attempt<_> {
            Ok(match vertices.get_index_of(&vertex.forward()) {
                Some(index) => (End::New(index), placed[index].point),
                None => (End::Old(vertex.clone()), model.point(&vertex)?),
            })
        };
        follower.edge(edge, &courses[edge], [end_at(start)?, end_at(end)?])
    });
    let edges = new_edges.into_iter().collect::<Attempt<Vec<_>>>()?;
    let reached = Bounds::around(edges.iter().flat_map(DraftEdge::points));
    let face = |(&face, supports): (&usize, &Supports)| DraftFace {
        members: vec![face],
        support: supports.after().clone(),
        closes: false,
    };
    Ok(Draft {
        vertices: placed,
        edges,
        faces: follower.supports.iter().map(face).collect(),
        regions: vec![bounds.union(reached).padded(region.tolerance)],
        tolerance: region.tolerance,
        ..Draft::default()
    })
}

fn is_seam(adjacency: &Adjacency, edge: &Edge) -> bool {
    adjacency.sides(edge).is_some_and(|[left, right]| left == right)
}

impl Follower<'_> {
    fn names(&self, faces: [usize; 2]) -> [&crate::topo::Shape; 2] {
        faces.map(|face| &*self.adjacency.faces[face])
    }

    fn course(&self, edge: &Edge) -> Attempt<Course<'_>> {
        let (sides, faces) =
            match (self.adjacency.sides(edge), &self.adjacency.incidence.edges[edge][..]) {
                (Some(faces), _) => (faces.map(Some), faces),
                (_, [only]) if only.is_reversed() => ([None, Some(only.face)], [only.face; 2]),
                (_, [only]) => ([Some(only.face), None], [only.face; 2]),
                _ => {
                    return Err(
                        Failure::new("{} does not lie between just two faces", [edge]).into()
                    );
                }
            };
        let (piece, supports) =
            (EdgePiece::of(self.model, edge)?, faces.map(|face| &self.supports[&face]));
        let branch = self.branch(edge, &piece, faces, supports)?;
        let [left, right] = supports.map(Supports::after);
        let is_free = faces[0] != faces[1]
            && branch.guide().is_straight()
            && left.surface().plane_frame().is_some()
            && left.holds(right, self.region.tolerance);
        Ok(Course { piece, sides, faces, branch, is_free })
    }

    /// The edge's curve as it is or as it is carried, if that lies on both new surfaces, and else their intersection.
    fn branch<'s>(
        &self,
        edge: &Edge,
        piece: &EdgePiece,
        faces: [usize; 2],
        supports: [&'s Supports; 2],
    ) -> Attempt<Branch<'s>> {
        let (pair, tolerance) =
            (supports.map(|face| &face.after().implicit), self.region.tolerance);
        let probes =
            || Interval::new(0.0, 1.0).parts(PROBES).map(|part| piece.at(part.at(0.5)).point);
        let Some(mover) = supports.into_iter().find(|face| face.moved.is_some()) else {
            return piece.prolonged(pair, self.region);
        };
        if probes().all(|point| {
            Common::at(pair, self.motion.carry(point, &[mover]), None).is_within(tolerance)
        }) {
            return self.motion.carry_edge(piece, mover, tolerance)?.prolonged(pair, self.region);
        }
        if probes().all(|point| Common::at(pair, point, None).is_within(tolerance)) {
            return piece.prolonged(pair, self.region);
        }
        let middle = piece.at(0.5);
        let mut near = self.motion.carry(middle.point, &supports);
        let is_smooth = self.adjacency.is_smooth(self.model, edge, faces)?;
        if let Some(side) =
            supports.iter().position(|face| face.moved.is_none()).filter(|_| is_smooth)
        {
            // Tangent surfaces that are pushed together meet twice. The edge moves into the face that stays.
            let into = pair[side].height(middle.point).normal.cross(middle.tangent)
                * if side == 0 { 1.0 } else { -1.0 };
            near += into * pair[0].radius().min(pair[1].radius()).min(self.region.size) / 4.0;
        }
        let found = Branch::near(pair, near, self.region)
            .into_iter()
            .map(|branch| (branch.closest(near).distance(), branch));
        let nearest = found
            .filter(|(distance, _)| *distance <= self.region.reach)
            .min_by(|a, b| a.0.total_cmp(&b.0));
        let advice = if is_smooth { "; they are tangent, so move both" } else { "" };
        nearest.map(|(_, branch)| branch).ok_or_else(|| {
            Failure::new(format!("{{}} and {{}} would no longer meet{advice}"), self.names(faces))
                .into()
        })
    }

    fn place(&self, vertex: &Vertex, courses: &Ordered<Edge, Course<'_>>) -> Attempt<DVec3> {
        let arriving = self.adjacency.arriving(vertex).iter();
        let mut courses = Vec::from_iter(arriving.filter_map(|edge| courses.get(&edge.forward())));
        let mut point = self.meeting_point(vertex, &courses)?;
        if point.is_none() && courses.iter().any(|course| course.is_free) {
            courses.retain(|course| !course.is_free);
            point = self.meeting_point(vertex, &courses)?;
        }
        point.ok_or_else(|| {
            Failure::new("the faces around {} would no longer meet at a point", [vertex]).into()
        })
    }

    fn meeting_point(&self, vertex: &Vertex, courses: &[&Course<'_>]) -> Attempt<Option<DVec3>> {
        let arriving = self.adjacency.arriving(vertex);
        let faces = IndexSet::<usize, FxBuildHasher>::from_iter(
            courses.iter().flat_map(|course| course.faces),
        );
        let (old, tolerance) = (self.model.point(vertex)?, self.region.tolerance);
        let near =
            self.motion.carry(old, &Vec::from_iter(faces.iter().map(|face| &self.supports[face])));
        let gap = |point: DVec3| {
            courses.iter().map(|course| course.branch.closest(point).distance()).fold(0.0, f64::max)
        };
        let nearest = |points: Vec<DVec3>| {
            points
                .into_iter()
                .filter(|&point| gap(point) <= tolerance)
                .min_by(|a, b| a.distance(near).total_cmp(&b.distance(near)))
        };
        for reach in [SLIDE * (near.distance(old) + tolerance), self.region.reach] {
            let mut found = Vec::new();
            for Course { branch, faces: carriers, .. } in courses {
                let t = branch.closest(near).parameter();
                let half = (reach / branch.roughly(t).1.length())
                    .min(branch.period().map_or(f64::INFINITY, |period| period / 2.0));
                let window = Interval::new(t - half, t + half);
                let window =
                    if branch.period().is_some() { window } else { window.within(branch.range()) };
                let points = flatten(|t| branch.roughly(t), &Vec::from_iter(window.steps(PROBES)));
                for face in faces.iter().filter(|face| !carriers.contains(face)) {
                    let hits =
                        branch.piercings(&points, &self.supports[face].after().implicit, tolerance);
                    found.extend(hits.iter().map(|hit| (hit.is_tangent, hit.point)));
                }
            }
            let crossings = nearest(
                found.iter().filter(|(is_tangent, _)| !is_tangent).map(|hit| hit.1).collect(),
            );
            // Where all the faces are tangent or move alike, no curve crosses a face.
            let unbound = || -> Attempt<_> {
                let slid = self.seam_points(arriving, &faces, near)?;
                Ok(nearest(slid).or_else(|| {
                    nearest(
                        courses.iter().map(|course| course.branch.closest(near).point()).collect(),
                    )
                }))
            };
            if let Some(point) = match crossings {
                None => unbound()?,
                some => some,
            }
            .or_else(|| nearest(found.iter().map(|hit| hit.1).collect()))
            {
                return Ok(Some(point));
            }
        }
        Ok(None)
    }

    /// Where a vertex that is there only for a seam goes, to stay on it.
    fn seam_points(
        &self,
        arriving: &[Edge],
        faces: &IndexSet<usize, FxBuildHasher>,
        near: DVec3,
    ) -> Attempt<Vec<DVec3>> {
        let mut points = Vec::new();
        for edge in arriving.iter().filter(|edge| is_seam(self.adjacency, edge)) {
            let Some(face) = self.adjacency.around(edge).next().filter(|face| faces.contains(face))
            else {
                continue;
            };
            let mut seam = EdgePiece::of(self.model, edge)?;
            if self.supports[&face].moved.is_some() {
                seam =
                    self.motion.carry_edge(&seam, &self.supports[&face], self.region.tolerance)?;
            }
            for other in faces.iter().filter(|&&other| other != face) {
                points.extend(seam_crossing(
                    &seam,
                    &self.supports[other].after().implicit,
                    near,
                    self.region,
                )?);
            }
        }
        Ok(points)
    }

    fn edge(
        &self,
        old: &Edge,
        Course { piece, sides, faces, branch, is_free }: &Course<'_>,
        [start, end]: [(End, DVec3); 2],
    ) -> Attempt<DraftEdge> {
        let is_off = |point: DVec3| branch.closest(point).distance() > self.region.tolerance;
        let turned;
        let branch = if *is_free && (is_off(start.1) || is_off(end.1)) {
            let reach = self.region.reach + piece.length();
            turned = Branch::exact(Curve::line(start.1, end.1 - start.1)?, start.1, reach);
            &turned
        } else {
            branch
        };
        let supports = faces.map(|face| &self.supports[&face]);
        let carried = |fraction: f64| self.motion.carry(piece.at(fraction).point, &supports);
        let along = Vec::from_iter(Interval::new(0.0, 1.0).steps(2 * PROBES).map(carried));
        let (before, _) = span_on(branch, &along);
        let at =
            |point: DVec3, near: f64| branch.nearest_turn(branch.closest(point).parameter(), near);
        let run = Interval::new(at(start.1, before.first), at(end.1, before.last));
        let length =
            run.length() * before.length().signum() * branch.roughly(run.at(0.5)).1.length();
        if length <= self.region.tolerance.min(piece.length() / 2.0) {
            let [a, b] = self.names(*faces);
            return Err(Failure::new("{}, between {} and {}, would vanish", [old, a, b]).into());
        }
        DraftEdge::along(branch, run, [start.0, end.0], *sides, vec![old.clone()])
    }
}
