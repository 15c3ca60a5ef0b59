//! Closing a list of wounds, in as few rebuilds as they allow.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::enlarge::enlargements;
use super::round::{Closures, Licence, Round};
use super::wound::Wound;
use crate::edit::local::{Adjacency, Failure};
use crate::edit::{Edited, Error, Result};
use crate::parallel;
use crate::progress::Progress;
use crate::topo::{DisjointSets, Edge, Face, Images, Inventory, Model, Shape, ShapeMap};

/// How many whole searches all the enlargements of one wound may cost.
const ENLARGED_WORK: f64 = 6.0;

/// Faces that go together.
struct Group {
    /// In the input.
    given: Vec<Face>,
    /// In the present shape.
    faces: Vec<Face>,
    /// Why the first try failed, with the shapes of the input.
    failure: Option<Failure>,
    /// The faces around it when it last failed. While they stay the same, it would fail again.
    failed_among: Option<Vec<Face>>,
    /// Whether its neighbours meet in a ring beside a hole of one of them, as at the root of a boss. What stands there
    /// must then stay, even if the closure is refused.
    is_root_blend: bool,
    /// Whether a closure has been traced, valid or not.
    has_closure: bool,
}

/// A shape, and groups of faces that are yet to be removed from it.
pub(in crate::edit) struct Healer {
    edited: Edited,
    groups: Vec<Group>,
    keep_solids: bool,
    pub progress: Progress,
}

impl Healer {
    pub fn new(
        model: &Model,
        root: &Shape,
        groups: Vec<Vec<Face>>,
        keep_solids: bool,
    ) -> Result<Self> {
        let edited =
            Edited::new(model, Inventory::of(model, root)?, (root.clone(), Images::default()))?;
        let mut healer =
            Self { edited, groups: Vec::new(), keep_solids, progress: Progress::default() };
        groups.into_iter().for_each(|faces| healer.add(faces));
        Ok(healer)
    }

    /// Adds a group of the input's faces.
    fn add(&mut self, given: Vec<Face>) {
        let faces = given.iter().flat_map(|face| self.edited.history.follow(face)).collect();
        self.groups.push(Group {
            given,
            faces,
            failure: None,
            failed_among: None,
            is_root_blend: false,
            has_closure: false,
        });
    }

    /// Tries the remaining groups together, where `links` gives the same shape for the faces of two.
    pub fn run_united(
        &mut self,
        model: &mut Model,
        links: impl Fn(&Model, &[Face]) -> Result<Vec<Shape>>,
    ) -> Result<()> {
        let (mut sets, mut owners) =
            (DisjointSets::new(self.groups.len()), ShapeMap::<Option<usize>>::default());
        for (group, faces) in self.remaining() {
            for link in links(model, faces)? {
                sets.join(group, *owners.entry(&link).get_or_insert(group));
            }
        }
        let mut unions = IndexMap::<usize, Vec<usize>, FxBuildHasher>::default();
        self.remaining()
            .for_each(|(group, _)| unions.entry(sets.find(group)).or_default().push(group));
        unions.retain(|_, members| members.len() > 1);
        if unions.is_empty() {
            return Ok(());
        }
        let count = self.groups.len();
        for members in unions.values() {
            self.add(members.iter().flat_map(|&group| self.groups[group].given.clone()).collect());
        }
        self.run_from(model, Licence::Named, count)?;
        // A union does not know what its members must spare.
        self.groups.truncate(count);
        Ok(())
    }

    pub fn shape(&self) -> &Shape {
        self.edited.shape()
    }

    pub fn into_edited(self) -> Edited {
        self.edited
    }

    /// The groups that are still there, by number, with their faces in the present shape.
    pub fn remaining(&self) -> impl Iterator<Item = (usize, &[Face])> {
        self.groups
            .iter()
            .map(|group| &group.faces[..])
            .enumerate()
            .filter(|(_, faces)| !faces.is_empty())
    }

    pub fn is_done(&self) -> bool {
        self.remaining().next().is_none()
    }

    pub fn has_root_blend(&self) -> bool {
        self.remaining().any(|(group, _)| self.groups[group].is_root_blend)
    }

    pub fn given(&self, group: usize) -> &[Face] {
        &self.groups[group].given
    }

    /// Why a group is still there.
    pub fn failure(&self, group: usize) -> Option<&Failure> {
        self.groups[group].failure.as_ref().filter(|_| !self.groups[group].faces.is_empty())
    }

    /// The shape of the input that one of the present shape stands for, or itself if there is none.
    pub fn original(&self, shape: &Shape) -> Shape {
        self.edited.history.origin(shape).unwrap_or_else(|| shape.clone())
    }

    /// A failure in the present shape, told with the shapes of the input.
    pub fn in_input(&self, mut failure: Failure) -> Failure {
        failure.shapes = failure.shapes.iter().map(|shape| self.original(shape)).collect();
        failure
    }

    /// Goes on from an edit of the present shape.
    pub fn accept(&mut self, edited: &Edited) {
        self.edited = self.edited.then(edited);
        for group in &mut self.groups {
            group.faces = group.faces.iter().flat_map(|face| edited.history.follow(face)).collect();
        }
    }

    /// Removes every group that it can, the earlier of two that touch first.
    pub fn run(&mut self, model: &mut Model, licence: Licence) -> Result<()> {
        self.run_from(model, licence, 0)
    }

    /// As [`run`](Self::run), but the groups before `first` are tried again only once their surroundings change.
    fn run_from(&mut self, model: &mut Model, licence: Licence, first: usize) -> Result<()> {
        self.groups[first..].iter_mut().for_each(|group| group.failed_among = None);
        while !self.is_done() {
            let (shape, adjacency) = (self.shape().clone(), Adjacency::of(model, self.shape())?);
            let round =
                Round { shape: &shape, adjacency: &adjacency, keep_solids: self.keep_solids };
            let edited = loop {
                self.report()?;
                let chosen = self.choose(model, &adjacency, licence)?;
                if chosen.is_empty() {
                    return Ok(());
                }
                let edited = match licence {
                    Licence::Enlarged => self.close_enlarged(model, &round, &chosen[0])?,
                    _ => self.close_together(model, &round, &chosen, licence)?,
                };
                if let Some(edited) = edited {
                    break edited;
                }
            };
            self.accept(&edited);
        }
        self.report()
    }

    fn report(&self) -> Result<()> {
        let is_settled = |group: &&Group| group.faces.is_empty() || group.failure.is_some();
        self.progress.report(
            self.groups.iter().filter(is_settled).count(),
            self.groups.len(),
            Error::Cancelled,
        )
    }

    /// Groups that are worth a try and leave each other's edges alone, with the numbers of their faces.
    fn choose(
        &self,
        model: &Model,
        adjacency: &Adjacency,
        licence: Licence,
    ) -> Result<Vec<(usize, Vec<usize>)>> {
        let (mut claimed, mut chosen) = (FxHashSet::<Edge>::default(), Vec::new());
        for (index, faces) in self.remaining() {
            let mut numbers =
                Vec::from_iter(faces.iter().filter_map(|face| adjacency.number(face)));
            numbers.sort_unstable();
            numbers.dedup();
            let edges = edges_at(model, adjacency, &numbers)?;
            let is_hopeless = self.groups[index]
                .failed_among
                .as_ref()
                .is_some_and(|then| *then == faces_at(adjacency, &edges));
            // Faces are given up so that the neighbours can meet, never to clear their way.
            let Group { is_root_blend, has_closure, failure, .. } = &self.groups[index];
            let could_meet = *is_root_blend
                || failure.as_ref().is_some_and(|failure| failure.crossing.is_some());
            let is_hopeless = is_hopeless
                || match licence {
                    Licence::Named => false,
                    Licence::Cutting => !has_closure,
                    Licence::Enlarged => could_meet,
                };
            if !is_hopeless && edges.iter().all(|edge| !claimed.contains(edge)) {
                claimed.extend(edges);
                chosen.push((index, numbers));
                if licence == Licence::Enlarged {
                    break;
                }
            }
        }
        Ok(chosen)
    }

    fn fail(
        &mut self,
        model: &Model,
        round: &Round<'_>,
        (group, faces): &(usize, Vec<usize>),
        failure: Failure,
    ) -> Result<()> {
        self.groups[*group].failed_among =
            Some(faces_at(round.adjacency, &edges_at(model, round.adjacency, faces)?));
        if self.groups[*group].failure.is_none() {
            self.groups[*group].failure = Some(self.in_input(failure));
        }
        Ok(())
    }

    /// Tries the likeliest closure of every wound at once, and bisects to find those that need another.
    fn close_together(
        &mut self,
        model: &mut Model,
        round: &Round<'_>,
        chosen: &[(usize, Vec<usize>)],
        licence: Licence,
    ) -> Result<Option<Edited>> {
        let found = parallel::map(chosen, |(_, faces)| {
            let wound =
                Wound::of(model, round.adjacency, faces, &[]).map_err(|stop| (stop, false))?;
            let mut closures = Closures::new(&wound, licence);
            closures.next(model, round.adjacency).map_err(|stop| (stop, closures.work() < 1.0))
        });
        let (mut candidates, mut alone, mut extended) =
            (Vec::new(), Vec::new(), FxHashSet::default());
        for (wound, closure) in chosen.iter().zip(found) {
            self.groups[wound.0].is_root_blend |=
                closure.as_ref().is_ok_and(|closure| closure.keeps_a_hole);
            self.groups[wound.0].has_closure |= closure.is_ok();
            match closure {
                Ok(closure) if closure.extended_faces().all(|face| extended.insert(face)) => {
                    candidates.push((wound, closure))
                }
                Ok(_) => {}
                Err((stop, true)) => alone.push((wound, stop.failure().map(|_| None)?)),
                Err((stop, false)) => self.fail(model, round, wound, stop.failure()?)?,
            }
        }
        let (mut passed, mut first, mut parts) = (Vec::new(), None, vec![&candidates[..]]);
        while let Some(part) = parts.pop().filter(|part| !part.is_empty()) {
            self.report()?;
            let closures = Vec::from_iter(part.iter().map(|(_, closure)| closure.clone()));
            match (round.apply(model, &closures), part) {
                (Ok(edited), _) => {
                    passed.extend(closures);
                    first.get_or_insert((passed.len(), edited));
                }
                (Err(stop), [(wound, _)]) => alone.push((wound, Some(stop.failure()?))),
                (Err(stop), _) => {
                    stop.failure()?;
                    let (front, back) = part.split_at(part.len() / 2);
                    parts.extend([back, front]);
                }
            }
        }
        for (wound, failure) in alone {
            self.report()?;
            match round.close(model, &wound.1, licence, failure) {
                Ok((closure, edited)) => {
                    passed.push(closure);
                    first.get_or_insert((passed.len(), edited));
                }
                Err(stop) => self.fail(model, round, wound, stop.failure()?)?,
            }
        }
        match first {
            Some((count, edited)) if count < passed.len() => match round.apply(model, &passed) {
                Ok(all) => Ok(Some(all)),
                Err(stop) => stop.failure().map(|_| Some(edited)),
            },
            first => Ok(first.map(|(_, edited)| edited)),
        }
    }

    fn close_enlarged(
        &mut self,
        model: &mut Model,
        round: &Round<'_>,
        wound: &(usize, Vec<usize>),
    ) -> Result<Option<Edited>> {
        let pending = self
            .remaining()
            .flat_map(|(_, faces)| faces)
            .filter_map(|face| round.adjacency.number(face));
        let sets = enlargements(
            model,
            round.adjacency,
            &wound.1,
            &pending.collect(),
            self.groups[wound.0].has_closure,
        );
        let sets = sets.or_else(|stop| stop.failure().map(|_| vec![wound.1.clone()]))?;
        let (mut first_failure, mut work) = (None, 0.0);
        for set in sets {
            if work > ENLARGED_WORK {
                break;
            }
            let licence = if set == wound.1 { Licence::Enlarged } else { Licence::Named };
            self.report()?;
            match round.close_with(model, &set, &[], licence, &mut work) {
                Ok((_, edited)) => return Ok(Some(edited)),
                Err(stop) => _ = first_failure.get_or_insert(stop.failure()?),
            }
        }
        first_failure.map_or(Ok(()), |failure| self.fail(model, round, wound, failure))?;
        Ok(None)
    }
}

/// The forward edges at the vertices of some faces, which healing may change.
fn edges_at(model: &Model, adjacency: &Adjacency, faces: &[usize]) -> Result<Vec<Edge>> {
    let mut edges = Vec::new();
    for &face in faces {
        for vertex in model.explore(&adjacency.faces[face])? {
            edges.extend(adjacency.arriving(&vertex).iter().map(Edge::forward));
        }
    }
    Ok(edges)
}

fn faces_at(adjacency: &Adjacency, edges: &[Edge]) -> Vec<Face> {
    edges
        .iter()
        .flat_map(|edge| adjacency.around(edge))
        .map(|face| adjacency.faces[face].clone())
        .collect()
}
