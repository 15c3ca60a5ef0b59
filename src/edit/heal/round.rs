//! Trying the closures of wounds on one state of a shape.

use super::closure::Closure;
use super::search::Search;
use super::wound::Wound;
use super::{batch, overtaken};
use crate::edit::Edited;
use crate::edit::local::{Adjacency, Attempt, Failure, Stop};
use crate::topo::{Edge, Model, Shape};

/// How many closures of one wound are built and checked, at most.
const MAX_TRIALS: usize = 4;

/// How many whole searches one wound may cost, over all the edges that it takes in.
const MAX_WORK: f64 = 2.0;

/// What healing may do besides making the neighbours grow and shrink.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::edit) enum Licence {
    /// Nothing. No face flares out to widen a hole, which is how a drilled hole's tip would outlive its wall.
    Named,
    /// The new edges may cut across others, as where a sharp corner breaks through a thin wall.
    Cutting,
    /// A face may flare out, and a few more faces may go.
    Enlarged,
}

/// One rebuild's view of the shape.
pub(super) struct Round<'a> {
    pub shape: &'a Shape,
    pub adjacency: &'a Adjacency,
    pub keep_solids: bool,
}

impl Round<'_> {
    pub fn apply(&self, model: &mut Model, closures: &[Closure]) -> Attempt<Edited> {
        batch::draft(closures, self.adjacency.faces.len()).apply(
            model,
            self.shape,
            self.adjacency,
            self.keep_solids,
        )
    }

    /// The first closure of a wound that gives a valid shape, with the edges that it overtakes if there is none without.
    /// `failure` is that of the likeliest, if it has been tried.
    pub fn close(
        &self,
        model: &mut Model,
        faces: &[usize],
        licence: Licence,
        failure: Option<Failure>,
    ) -> Attempt<(Closure, Edited)> {
        let wound = Wound::of(model, self.adjacency, faces, &[])?;
        let mut closures = Closures::new(&wound, licence);
        let failure = match self.first_valid(model, &mut closures, failure) {
            Err(stop) => stop.failure()?,
            closed => return closed,
        };
        let (refused, mut work) = (closures.likeliest.as_ref(), closures.work());
        let may_cut = licence == Licence::Cutting;
        for edges in overtaken::edge_sets(model, self.adjacency, &wound, refused, may_cut)? {
            if work > MAX_WORK {
                break;
            }
            match self.close_with(model, faces, &edges, licence, &mut work) {
                Err(stop) => _ = stop.failure()?,
                closed => return closed,
            }
        }
        Err(failure.into())
    }

    /// The first valid closure of a wound with just these edges overtaken. Its search is added to `work`.
    pub fn close_with(
        &self,
        model: &mut Model,
        faces: &[usize],
        overtaken: &[Edge],
        licence: Licence,
        work: &mut f64,
    ) -> Attempt<(Closure, Edited)> {
        let wound = Wound::of(model, self.adjacency, faces, overtaken)?;
        let mut closures = Closures::new(&wound, licence);
        let closed = self.first_valid(model, &mut closures, None);
        *work += closures.work();
        closed
    }

    fn first_valid(
        &self,
        model: &mut Model,
        closures: &mut Closures<'_>,
        mut failure: Option<Failure>,
    ) -> Attempt<(Closure, Edited)> {
        let tried = usize::from(failure.is_some());
        for trial in 0..MAX_TRIALS {
            let closure = match closures.next(model, self.adjacency) {
                Ok(closure) => closure,
                Err(stop) => return Err(failure.unwrap_or(stop.failure()?).into()),
            };
            if trial >= tried {
                match self.apply(model, std::slice::from_ref(&closure)) {
                    Ok(edited) => return Ok((closure, edited)),
                    Err(stop) => _ = failure.get_or_insert(stop.failure()?),
                }
            }
        }
        Err(failure.unwrap_or_else(|| Failure::new("its neighbours do not meet", [])).into())
    }
}

/// The closures of one wound, the likeliest first.
pub(super) struct Closures<'w> {
    search: Search<'w>,
    licence: Licence,
    /// The first that was given.
    likeliest: Option<Closure>,
}

impl<'w> Closures<'w> {
    pub fn new(wound: &'w Wound, licence: Licence) -> Self {
        Self { search: Search::new(wound), licence, likeliest: None }
    }

    /// How much has been searched, in whole searches.
    pub fn work(&self) -> f64 {
        self.search.work()
    }

    pub fn next(&mut self, model: &Model, adjacency: &Adjacency) -> Attempt<Closure> {
        let mut failure = None;
        while let Some(state) = self.search.next_closure()? {
            match Closure::of(model, adjacency, &self.search, &state) {
                Ok(closure)
                    if closure.flares
                        && !closure.keeps_a_hole
                        && self.licence != Licence::Enlarged => {}
                Ok(closure) => {
                    self.likeliest.get_or_insert_with(|| closure.clone());
                    return Ok(closure);
                }
                Err(stop) => _ = failure.get_or_insert(stop.failure()?),
            }
        }
        Err(Stop::Failed(failure.unwrap_or_else(|| self.search.failure(adjacency))))
    }
}
