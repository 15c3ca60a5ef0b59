//! The untyped handle: a TShape, a location and an orientation.

use std::fmt;
use std::hash::{Hash, Hasher};

use slotmap::Key;

use super::handles::placement_methods;
use super::id::ModelId;
use super::{Error, Handle, Kind, Location, Orientation, Result, ShapeKey};

/// One use of a TShape: which one, where, and which way round.
///
/// It is cheap to clone and means something only to the [`Model`](super::Model) that made it. `==` and `Hash` are
/// OpenCASCADE's `IsEqual`; for a map keyed by [`is_same`](Self::is_same), use [`forward`](Self::forward) as the key.
///
/// ```
/// use brepwright::make;
/// use brepwright::topo::{Face, Model, Shape, Solid};
///
/// let mut model = Model::new();
/// let ball = Shape::from(make::sphere(&mut model, 1.0)?);
/// assert!(ball.reversed() != ball && ball.reversed().is_same(&ball));
/// assert!(ball.cast::<Solid>().is_ok() && ball.cast::<Face>().is_err());
/// # Ok::<(), brepwright::Error>(())
/// ```
#[doc(alias = "TopoDS_Shape")]
#[derive(Clone, PartialEq, Eq)]
pub struct Shape {
    pub(super) key: ShapeKey,
    pub(super) model: ModelId,
    pub(super) kind: Kind,
    pub(super) orientation: Orientation,
    pub(super) location: Location,
}

impl Shape {
    /// What kind of shape this is.
    #[doc(alias = "ShapeType")]
    #[inline]
    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// Which way round the shape is used.
    #[inline]
    pub fn orientation(&self) -> Orientation {
        self.orientation
    }

    /// Where the shape is placed.
    #[inline]
    pub fn location(&self) -> &Location {
        &self.location
    }

    /// Whether both refer to one TShape, wherever they are placed.
    #[doc(alias = "IsPartner")]
    #[inline]
    pub fn is_partner(&self, other: &Shape) -> bool {
        self.key == other.key && self.model == other.model
    }

    /// Whether both refer to one TShape at equal locations, whatever their orientations.
    #[doc(alias = "IsSame")]
    #[inline]
    pub fn is_same(&self, other: &Shape) -> bool {
        self.is_partner(other) && self.location == other.location
    }

    /// This shape as a typed handle: `shape.cast::<Face>()?`.
    ///
    /// # Errors
    /// [`Error::WrongKind`] if it is of another kind.
    #[doc(alias = "TopoDS::Face")]
    #[inline]
    pub fn cast<T: Handle>(&self) -> Result<T> {
        match T::KIND {
            Some(expected) if expected != self.kind => {
                Err(Error::WrongKind { shape: self.clone(), expected })
            }
            _ => Ok(T::wrap(self.clone())),
        }
    }

    placement_methods!();

    #[inline]
    pub(crate) fn key(&self) -> ShapeKey {
        self.key
    }

    /// The TShape's place in its model, which no other live one has.
    #[inline]
    pub(crate) fn slot(&self) -> usize {
        self.key.slot()
    }

    #[inline]
    pub(crate) fn is_reversed(&self) -> bool {
        self.orientation == Orientation::Reversed
    }

    /// The TShape alone: forward, at the identity.
    #[inline]
    pub(crate) fn bare(&self) -> Shape {
        self.with(Location::IDENTITY, Orientation::Forward)
    }

    /// The same TShape, used another way.
    #[inline]
    pub(crate) fn with(&self, location: Location, orientation: Orientation) -> Shape {
        Shape { key: self.key, model: self.model, kind: self.kind, orientation, location }
    }

    /// A stored child as it is seen through this parent.
    #[inline]
    pub(crate) fn compose(&self, stored: &Shape) -> Shape {
        stored.with(&self.location * &stored.location, self.orientation.compose(stored.orientation))
    }

    /// What this parent must store so that iterating it gives `child`.
    #[inline]
    pub(crate) fn stored_form(&self, child: &Shape) -> Shape {
        let orientation =
            if self.is_reversed() { child.orientation.reversed() } else { child.orientation };
        child.with(child.location.relative_to(&self.location), orientation)
    }
}

impl Hash for Shape {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.key.data().as_ffi() ^ (self.orientation as u64) << 62);
        self.location.hash(state);
    }
}

/// The kind and the TShape's slot in its model, as in `face (slot 12)`. The slot only tells TShapes apart; for names
/// such as `Face3`, see [`Names`](super::Names).
impl fmt::Display for Shape {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} (slot {})", self.kind, self.slot())
    }
}

impl fmt::Debug for Shape {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {self} at {:?}", self.orientation, self.location)
    }
}
