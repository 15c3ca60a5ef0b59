//! The ways in which a call takes geometry: by key, through a face, or by value.

use super::{Error, Face, Geometry, Id, Location, Model, Placed, Result};
use crate::geom::{Surface, Triangulation};

pub(crate) trait Resolve<T> {
    fn resolve(self, model: &Model) -> Result<Placed<T>>;

    /// Whether this is a reversed face, which swaps the two sides of a seam.
    fn is_reversed_face(&self) -> bool {
        false
    }
}

/// Geometry that a call may use. What is new is stored last, so that a failed call inserts nothing.
pub(crate) enum Given<T> {
    New(T),
    Stored(Placed<T>),
}

pub(crate) trait Give<T> {
    fn given(self, model: &Model) -> Result<Given<T>>;
}

/// Names geometry that the model holds already: an [`Id`] (at the identity), a [`Placed`], or a `&Face` for that face's
/// own surface or triangulation. The location is in the same frame as the shape that the call is about.
#[diagnostic::on_unimplemented(
    message = "`{Self}` does not name a stored `{T}`",
    label = "expected an `Id`, a `Placed`, or the `&Face` that has it",
    note = "this argument says which surface or mesh is meant, so it must be in the model: see `Model::insert`",
    note = "the surface or mesh comes before what lies on it, as in `set_pcurve(&edge, &face, pcurve, tolerance)`"
)]
#[expect(private_bounds, reason = "how an argument is resolved is no part of the public interface")]
pub trait ToPlaced<T>: Resolve<T> {}

/// Geometry to attach at a location: a value, which the call stores, or anything that [`ToPlaced`] takes, which is
/// shared.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be attached as a `{T}`",
    label = "expected the geometry by value, its `Id`, or a `Placed`",
    note = "the constructors of geometry return a `Result`, so a `?` may be missing"
)]
#[expect(private_bounds, reason = "how an argument is resolved is no part of the public interface")]
pub trait IntoPlaced<T>: Give<T> {}

/// Geometry to attach that has no location of its own: a value, which the call stores, or an [`Id`], which is shared.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be attached as a `{T}`",
    label = "expected the geometry by value, or its `Id`",
    note = "the constructors of geometry return a `Result`, so a `?` may be missing",
    note = "the surface or mesh comes before what lies on it, as in `set_pcurve(&edge, &face, pcurve, tolerance)`"
)]
#[expect(private_bounds, reason = "how an argument is resolved is no part of the public interface")]
pub trait IntoId<T>: Give<T> {}

impl<T: Geometry> Given<T> {
    /// The geometry, before any location.
    #[inline]
    pub(crate) fn get<'a>(&'a self, model: &'a Model) -> &'a T {
        match self {
            Self::New(geometry) => geometry,
            Self::Stored(placed) => model.stored(placed.id),
        }
    }

    #[inline]
    pub(crate) fn store(self, model: &mut Model) -> Placed<T> {
        match self {
            Self::New(geometry) => model.insert(geometry).at(&Location::IDENTITY),
            Self::Stored(placed) => placed,
        }
    }
}

impl<T: Geometry> IntoPlaced<T> for T {}
impl<T: Geometry> IntoId<T> for T {}
impl<T: Geometry> IntoId<T> for Id<T> {}
impl<T: Geometry> Give<T> for T {
    #[inline]
    fn given(self, _: &Model) -> Result<Given<T>> {
        Ok(Given::New(self))
    }
}

macro_rules! keys {
    ($([$($generics:tt)*] $key:ty => $geometry:ty,)*) => {$(
        impl<$($generics)*> ToPlaced<$geometry> for $key {}
        impl<$($generics)*> IntoPlaced<$geometry> for $key {}
        impl<$($generics)*> Give<$geometry> for $key {
            #[inline]
            fn given(self, model: &Model) -> Result<Given<$geometry>> {
                self.resolve(model).map(Given::Stored)
            }
        }
    )*};
}

keys! {
    [T: Geometry] Id<T> => T,
    [T: Geometry] Placed<T> => T,
    [T: Geometry] &Placed<T> => T,
    [] &Face => Surface,
    [] &Face => Triangulation,
}

impl<T: Geometry> Resolve<T> for Id<T> {
    #[inline]
    fn resolve(self, model: &Model) -> Result<Placed<T>> {
        Placed { id: self, location: Location::IDENTITY }.resolve(model)
    }
}

impl<T: Geometry> Resolve<T> for Placed<T> {
    #[inline]
    fn resolve(self, model: &Model) -> Result<Placed<T>> {
        model.get(self.id)?;
        Ok(self)
    }
}

impl<T: Geometry> Resolve<T> for &Placed<T> {
    #[inline]
    fn resolve(self, model: &Model) -> Result<Placed<T>> {
        self.clone().resolve(model)
    }
}

impl Resolve<Surface> for &Face {
    #[inline]
    fn resolve(self, model: &Model) -> Result<Placed<Surface>> {
        let stored = model.face_data(self)?.surface.as_ref();
        stored
            .map(|surface| surface.moved(self.location()))
            .ok_or_else(|| Error::missing(self, "surface"))
    }

    fn is_reversed_face(&self) -> bool {
        self.is_reversed()
    }
}

impl Resolve<Triangulation> for &Face {
    fn resolve(self, model: &Model) -> Result<Placed<Triangulation>> {
        let stored = model.face_data(self)?.triangulation;
        stored
            .map(|mesh| mesh.at(self.location()))
            .ok_or_else(|| Error::missing(self, "triangulation"))
    }

    fn is_reversed_face(&self) -> bool {
        self.is_reversed()
    }
}
