//! The whole run: dividing edges, meshing faces, and again where a face or a shell needs finer edges.

use glam::DVec3;

use super::grid::Grid;
use super::non_manifold::{Owner, clashes};
use super::options::Accuracy;
use super::plan::Plan;
use super::polyline::{EdgeSampler, Polyline};
use super::report::named;
use super::size_field::SizeField;
use super::spacing::Spacing;
use super::triangulate::{Attempt, FaceMesh, Job};
use super::{Error, Reason, Result, TessellateOptions};
use crate::parallel;
use crate::topo::{Edge, Face, Model, Shape, ShapeKey};

/// Each round may halve a segment, and one face's request may upset its neighbour.
const ROUNDS_OF_REQUESTS: usize = 16;
const MAX_ROUNDS: usize = ROUNDS_OF_REQUESTS + 4;
const FACES_PER_REPORT: usize = 1024;
/// The part of the limit that one face or edge may take, as triangulating needs many times the memory of its result.
const SHARE_OF_ONE: usize = 6;

pub(super) struct MeshedFace {
    pub face: Face,
    pub mesh: Box<FaceMesh>,
    /// For each of the mesh's paths: the edge as the face holds it, and its number in [`Meshes::edges`].
    pub edges: Vec<(Edge, usize)>,
}

pub(super) struct MeshedEdge {
    pub edge: Edge,
    /// With its deflection.
    pub line: Result<(Polyline, f64), Reason>,
}

/// Everything that is to be stored.
pub(super) struct Meshes {
    pub faces: Vec<MeshedFace>,
    pub edges: Vec<MeshedEdge>,
    pub failures: Vec<(ShapeKey, Reason)>,
    /// The largest deflection, as a multiple of the one asked for.
    pub excess: f64,
}

struct Mesher<'m> {
    model: &'m Model,
    plan: Plan<'m>,
    options: &'m TessellateOptions,
    grids: Vec<Option<Grid>>,
    samplers: Vec<Result<EdgeSampler<'m>, Reason>>,
    lines: Vec<Result<Polyline, Reason>>,
    /// For each face, the pairs of points that it may not join.
    banned: Vec<Vec<[DVec3; 2]>>,
    attempts: Vec<Attempt>,
}

pub(super) fn mesh(
    model: &Model,
    root: &Shape,
    target: Accuracy,
    options: &TessellateOptions,
) -> Result<Meshes> {
    let plan = Plan::new(model, root, target)?;
    let mut budget = Budget { model, root, limit: options.max_triangles, spent: 0.0 };

    let size_fields = parallel::map(&plan.faces, SizeField::of);
    let sizes =
        size_fields.iter().map(|size_field| size_field.as_ref().map_or(0.0, SizeField::triangles));
    budget.spend(plan.faces.iter().map(|face| face.face.key()).zip(sizes))?;
    let grids = parallel::map(&size_fields, |size_field| size_field.as_ref().map(Grid::new));

    let spaced = parallel::map(&plan.edges, |edge| {
        let sampler = EdgeSampler::new(model, edge)?;
        Ok(sampler.map(|sampler| (sampler.spacing(&plan, edge, &grids), sampler)))
    });
    let spaced =
        spaced.into_iter().collect::<Result<Vec<Result<(Spacing, EdgeSampler), Reason>>>>()?;
    let sizes = plan.edges.iter().zip(&spaced).map(|(edge, spaced)| {
        let segments = spaced.as_ref().map_or(0.0, |(spacing, _)| spacing.segments());
        (edge.edge.key(), segments * edge.uses.len().max(1) as f64)
    });
    budget.spend(sizes)?;
    let lines = parallel::map(&spaced, |spaced| {
        spaced.as_ref().map(|(spacing, sampler)| sampler.divide(spacing)).map_err(|reason| *reason)
    });

    let mut mesher = Mesher {
        model,
        options,
        grids,
        samplers: spaced.into_iter().map(|spaced| spaced.map(|(_, sampler)| sampler)).collect(),
        lines,
        banned: vec![Vec::new(); plan.faces.len()],
        attempts: plan.faces.iter().map(|_| Attempt::TooCoarse(Vec::new())).collect(),
        plan,
    };
    mesher.run()?;
    Ok(mesher.finish())
}

/// Counts triangles and segments before they are made.
struct Budget<'a> {
    model: &'a Model,
    root: &'a Shape,
    limit: usize,
    spent: f64,
}

impl Budget<'_> {
    fn spend(&mut self, sizes: impl Iterator<Item = (ShapeKey, f64)>) -> Result<()> {
        let mut largest = (None, 0.0);
        for (key, size) in sizes {
            self.spent += size;
            if size > largest.1 {
                largest = (Some(key), size);
            }
        }
        if self.spent > self.limit as f64 {
            return Err(Error::TooFine {
                shape: self.root.clone(),
                name: None,
                needed: self.spent,
                limit: self.limit,
            });
        }
        let limit = self.limit / SHARE_OF_ONE;
        if let (Some(key), needed) = largest
            && needed > limit as f64
        {
            let named = named(self.model, self.root, &[(key, ())].into_iter().collect())?;
            let (name, shape) =
                named.into_iter().map(|(name, shape, ())| (name, shape)).next().unzip();
            let shape = shape.unwrap_or_else(|| self.root.clone());
            return Err(Error::TooFine { shape, name, needed, limit });
        }
        Ok(())
    }
}

impl Mesher<'_> {
    fn run(&mut self) -> Result<()> {
        // Each face to mesh, and whether it may ask for finer edges.
        let mut pending: Vec<_> = (0..self.plan.faces.len()).map(|face| (face, true)).collect();
        for round in 1..=MAX_ROUNDS {
            let is_fresh = self.attempt(&pending, round)?;
            if round == MAX_ROUNDS {
                break;
            }
            pending = self.next_round(&is_fresh)?;
            if pending.is_empty() {
                break;
            }
        }
        Ok(())
    }

    /// Meshes faces, and marks which.
    fn attempt(&mut self, pending: &[(usize, bool)], round: usize) -> Result<Vec<bool>> {
        let mut is_fresh = vec![false; self.attempts.len()];
        for (number, batch) in pending.chunks(FACES_PER_REPORT).enumerate() {
            let attempts = parallel::map(batch, |&(face, may_ask)| {
                self.job(face, may_ask && round <= ROUNDS_OF_REQUESTS).run(self.model)
            });
            for (&(face, _), attempt) in batch.iter().zip(attempts) {
                (self.attempts[face], is_fresh[face]) = (attempt?, true);
            }
            // Later rounds are short.
            let done =
                if round == 1 { number * FACES_PER_REPORT + batch.len() } else { is_fresh.len() };
            self.options.progress.report(done, is_fresh.len(), Error::Cancelled)?;
        }
        Ok(is_fresh)
    }

    fn job(&self, face: usize, may_ask: bool) -> Job<'_> {
        Job {
            face: &self.plan.faces[face],
            grid: self.grids[face].as_ref(),
            lines: &self.lines,
            banned: &self.banned[face],
            may_ask,
            normals: self.options.normals,
        }
    }

    /// Grants what the fresh attempts call for, and gives the faces to mesh again.
    fn next_round(&mut self, is_fresh: &[bool]) -> Result<Vec<(usize, bool)>> {
        // Edges with one of their segments; faces with whether anything has changed for them.
        let (mut splits, mut pending) = (Vec::new(), Vec::new());
        for (face, attempt) in self.attempts.iter().enumerate() {
            if let Attempt::TooCoarse(sources) = attempt {
                let uses = &self.plan.faces[face].uses;
                splits.extend(
                    sources.iter().map(|&[used, at]| (uses[used as usize].index, at as usize)),
                );
                pending.push((face, false));
            }
        }
        for owner in self.clashes(is_fresh)? {
            match owner {
                Owner::Edge(edge) => splits.extend(
                    self.samplers[edge]
                        .as_ref()
                        .is_ok_and(EdgeSampler::is_curved)
                        .then_some((edge, 0)),
                ),
                Owner::Face { face, chord, .. } => {
                    let Attempt::Meshed(mesh) = &self.attempts[face] else { continue };
                    let ends =
                        mesh.chords[chord].map(|node| mesh.triangulation.nodes()[node as usize]);
                    self.banned[face].push(ends);
                    pending.push((face, true));
                }
            }
        }
        splits.sort_unstable();
        splits.dedup();
        for same_edge in splits.chunk_by(|a, b| a.0 == b.0) {
            let edge = same_edge[0].0;
            if let (Ok(sampler), Ok(line)) = (&self.samplers[edge], &mut self.lines[edge])
                && sampler.split(line, same_edge.iter().map(|split| split.1))
            {
                pending
                    .extend(self.plan.uses(&self.plan.edges[edge]).map(|(face, _)| (face, true)));
            }
        }
        pending.sort_unstable_by_key(|&(face, has_changed)| (face, !has_changed));
        pending.dedup_by_key(|entry| entry.0);
        Ok(pending)
    }

    fn clashes(&self, is_fresh: &[bool]) -> Result<Vec<Owner>> {
        let found = parallel::map(&self.plan.shells, |shell| {
            let mut faces = self.model.stored_children(shell)?.iter();
            if faces
                .any(|face| self.plan.face_numbers.get(&face.key()).is_some_and(|&at| is_fresh[at]))
            {
                clashes(self.model, &self.plan, &self.attempts, shell)
            } else {
                Ok(Vec::new())
            }
        });
        Ok(found.into_iter().collect::<Result<Vec<_>>>()?.concat())
    }

    fn finish(self) -> Meshes {
        let Self { plan, attempts, samplers, lines, .. } = self;
        let (mut faces, mut failures, mut excess) = (Vec::new(), plan.failures, 1.0_f64);
        for (face, attempt) in plan.faces.into_iter().zip(attempts) {
            match attempt {
                Attempt::Meshed(mesh) => {
                    excess = excess.max(mesh.triangulation.deflection() / face.target.deflection);
                    let edges = face.uses.into_iter().map(|used| (used.edge, used.index)).collect();
                    faces.push(MeshedFace { face: face.face, mesh, edges });
                }
                Attempt::TooCoarse(_) => failures.push((face.face.key(), Reason::CrossingWires)),
                Attempt::Failed(reason) => failures.push((face.face.key(), reason)),
            }
        }
        let edges =
            plan.edges.into_iter().zip(samplers).zip(lines).map(|((edge, sampler), line)| {
                let line = sampler.and_then(|sampler| {
                    let line = line?;
                    let deflection = sampler.deflection(&line);
                    let is_finite =
                        deflection.is_finite() && line.points.iter().all(|point| point.is_finite());
                    excess = excess.max(if is_finite {
                        deflection / edge.target.deflection
                    } else {
                        1.0
                    });
                    if is_finite { Ok((line, deflection)) } else { Err(Reason::NotFinite) }
                });
                MeshedEdge { edge: edge.edge, line }
            });
        let edges = edges.collect();
        Meshes { faces, edges, failures, excess }
    }
}
