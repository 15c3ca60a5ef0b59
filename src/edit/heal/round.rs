//! Trying the closures of wounds on one state of a shape.

use super::batch;
use super::closure::Closure;
use super::search::Search;
use super::wound::Wound;
use crate::edit::Edited;
use crate::edit::local::{Adjacency, Attempt, Failure, Stop};
use crate::topo::{Model, Shape};

/// How many closures of one wound are built and checked, at most.
const MAX_TRIALS: usize = 4;

/// What healing may do besides making the neighbours grow.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::edit) enum Licence {
    /// Nothing that would widen a hole, which is how a drilled hole's tip would outlive its wall.
    Named,
    /// That too, and removing a few more faces.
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

    /// The first closure of a wound that gives a valid shape. `failure` is that of the likeliest, if it has been tried.
    pub fn close(
        &self,
        model: &mut Model,
        faces: &[usize],
        licence: Licence,
        mut failure: Option<Failure>,
    ) -> Attempt<(Closure, Edited)> {
        let wound = Wound::of(model, self.adjacency, faces)?;
        let (mut closures, tried) =
            (Closures::new(&wound, licence), usize::from(failure.is_some()));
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
}

impl<'w> Closures<'w> {
    pub fn new(wound: &'w Wound, licence: Licence) -> Self {
        Self { search: Search::new(wound), licence }
    }

    pub fn next(&mut self, model: &Model, adjacency: &Adjacency) -> Attempt<Closure> {
        let mut failure = None;
        while let Some(state) = self.search.next_closure()? {
            match Closure::of(model, adjacency, &self.search, &state) {
                Ok(closure) if closure.widens_a_hole && self.licence == Licence::Named => {}
                Ok(closure) => return Ok(closure),
                Err(stop) => _ = failure.get_or_insert(stop.failure()?),
            }
        }
        Err(Stop::Failed(failure.unwrap_or_else(|| self.search.failure(adjacency))))
    }
}
