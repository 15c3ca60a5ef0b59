//! Keys to stored geometry, bare and placed.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::marker::PhantomData;

use slotmap::{Key, SlotMap};

use super::slots::slot_of;
use super::{Location, Model};
use crate::geom::{Curve, Curve2d, Polygon3d, PolygonOnTriangulation, Surface, Triangulation};

slotmap::new_key_type! {
    pub(crate) struct GeometryKey;
}

/// Tells the handles of one model from those of another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct ModelId(pub u32);

/// Where a model keeps one kind of [`Geometry`].
pub(crate) trait Stored: Sized {
    const NOUN: &'static str;
    /// Tells the six tables apart.
    const TABLE: usize;

    fn table(model: &Model) -> &SlotMap<GeometryKey, Self>;
    fn table_mut(model: &mut Model) -> &mut SlotMap<GeometryKey, Self>;
}

/// What a [`Model`] stores beside TShapes: curves, 2D curves, surfaces, both kinds of polygon, and triangulations.
///
/// No other type can implement it, and it gives no way into the model's tables:
///
/// ```compile_fail,E0624
/// use brepwright::topo::{Geometry, Model};
///
/// fn wipe<T: Geometry>(model: &mut Model) {
///     T::table_mut(model).clear();
/// }
/// ```
#[expect(private_bounds, reason = "only the model may reach its tables")]
pub trait Geometry: Stored + Clone + PartialEq + fmt::Debug + Send + Sync + 'static {}

macro_rules! geometry_tables {
    ($($index:literal $field:ident: $type:ty = $noun:literal,)*) => {
        /// One table for each kind of geometry.
        #[derive(Default)]
        pub(super) struct Tables {
            $($field: SlotMap<GeometryKey, $type>,)*
        }

        impl Tables {
            /// Keeps the entries for which `keep` holds.
            pub(super) fn retain(&mut self, keep: impl Fn(AnyId) -> bool) {
                $(self.$field.retain(|key, _| keep(AnyId { table: $index, key }));)*
            }

            pub(super) fn remove(&mut self, id: AnyId) {
                $(if id.table == $index {
                    self.$field.remove(id.key);
                })*
            }
        }

        $(impl Geometry for $type {}

        impl Stored for $type {
            const NOUN: &'static str = $noun;
            const TABLE: usize = $index;

            #[inline]
            fn table(model: &Model) -> &SlotMap<GeometryKey, Self> {
                &model.geometry.$field
            }

            #[inline]
            fn table_mut(model: &mut Model) -> &mut SlotMap<GeometryKey, Self> {
                &mut model.geometry.$field
            }
        })*
    };
}

geometry_tables! {
    0 curves: Curve = "curve",
    1 curves_2d: Curve2d = "2D curve",
    2 surfaces: Surface = "surface",
    3 polygons_3d: Polygon3d = "3D polygon",
    4 polygons_on_triangulation: PolygonOnTriangulation = "polygon on triangulation",
    5 triangulations: Triangulation = "triangulation",
}

/// The key to one piece of geometry in a [`Model`], from [`Model::insert`]. Sharing goes by key and never by value.
pub struct Id<T> {
    pub(super) key: GeometryKey,
    pub(super) model: ModelId,
    marker: PhantomData<fn() -> T>,
}

impl<T> Id<T> {
    #[inline]
    pub(super) fn new(key: GeometryKey, model: ModelId) -> Self {
        Self { key, model, marker: PhantomData }
    }

    /// Its place in its table, which no other live geometry of its type has.
    #[inline]
    pub(crate) fn slot(self) -> usize {
        slot_of(self.key)
    }

    /// This geometry at a location.
    #[inline]
    pub fn at(self, location: &Location) -> Placed<T> {
        Placed { id: self, location: location.clone() }
    }
}

/// A key into any of a model's six tables.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct AnyId {
    table: usize,
    key: GeometryKey,
}

impl<T: Geometry> Id<T> {
    pub(crate) fn erased(self) -> AnyId {
        AnyId { table: T::TABLE, key: self.key }
    }

    /// `other` as a key of this one's model, if it is of this one's type.
    pub(crate) fn sibling(self, other: AnyId) -> Option<Self> {
        (other.table == T::TABLE).then(|| Self::new(other.key, self.model))
    }
}

impl<T> Clone for Id<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Id<T> {}

impl<T> PartialEq for Id<T> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.key == other.key && self.model == other.model
    }
}

impl<T> Eq for Id<T> {}

impl<T> Hash for Id<T> {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.key.data().as_ffi());
    }
}

/// The kind of geometry and its slot in the model, as in `surface (slot 3)`.
impl<T: Geometry> fmt::Display for Id<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} (slot {})", T::NOUN, self.slot())
    }
}

impl<T> fmt::Debug for Id<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Id({:?})", self.key.data())
    }
}

/// A piece of geometry and a location, from [`Id::at`].
#[derive(Clone, Debug)]
pub struct Placed<T> {
    pub(crate) id: Id<T>,
    pub(crate) location: Location,
}

impl<T> Placed<T> {
    /// Which geometry.
    #[inline]
    pub fn id(&self) -> Id<T> {
        self.id
    }

    /// Where it is.
    #[inline]
    pub fn location(&self) -> &Location {
        &self.location
    }

    /// What a shape at `frame` stores for this.
    #[inline]
    pub(crate) fn relative_to(&self, frame: &Location) -> Self {
        Placed { id: self.id, location: self.location.relative_to(frame) }
    }

    /// Where this is when a shape at `by` stores it.
    #[inline]
    pub(crate) fn moved(&self, by: &Location) -> Self {
        Placed { id: self.id, location: by * &self.location }
    }
}

impl<T> PartialEq for Placed<T> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id && self.location == other.location
    }
}

impl<T> Eq for Placed<T> {}

impl<T> Hash for Placed<T> {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.id, &self.location).hash(state);
    }
}
