//! Typed handles, which make a wrong parent and child pair a compile error.

use std::borrow::Borrow;
use std::fmt;
use std::hash::Hash;
use std::ops::Deref;

use super::kind::with_child_table;
use super::{Error, Kind, Location, Orientation, Shape};

/// What the crate does with a [`Handle`].
pub(crate) trait Wrapper {
    /// The kind that the handle stands for; `None` for any.
    const KIND: Option<Kind>;

    /// The caller vouches for the kind.
    fn wrap(shape: Shape) -> Self;
}

/// A [`Shape`], or one of the typed handles from [`Vertex`] to [`Compound`].
///
/// No other type can implement it, and it gives no way round the check in [`Shape::cast`]:
///
/// ```compile_fail,E0624
/// use brepwright::topo::{Handle, Shape};
///
/// fn forge<T: Handle>(shape: Shape) -> T {
///     T::wrap(shape)
/// }
/// ```
#[expect(private_bounds, reason = "a handle of the wrong kind must not be made")]
pub trait Handle:
    Wrapper + AsRef<Shape> + Into<Shape> + Clone + Eq + Hash + fmt::Debug + Send + Sync + 'static
{
}

/// Says that `Self` may hold a `Child`. Where either is an untyped [`Shape`], the kinds are checked at run time.
///
/// ```compile_fail
/// # let mut model = brepwright::topo::Model::new();
/// let mut builder = model.builder();
/// let (shell, wire) = (builder.make_shell(), builder.make_wire());
/// builder.add(&shell, &wire);
/// ```
#[diagnostic::on_unimplemented(
    message = "a `{Self}` cannot hold a `{Child}`",
    note = "a compound holds anything; compsolid: solids; solid: shells, edges, vertices; shell: faces; \
            face: wires, vertices; wire: edges; edge: vertices"
)]
pub trait Holds<Child: Handle>: Handle {}

/// The handles of a list that a caller gave by value or by reference.
pub(crate) fn owned<T: Handle>(list: impl IntoIterator<Item = impl Borrow<T>>) -> Vec<T> {
    list.into_iter().map(|handle| handle.borrow().clone()).collect()
}

macro_rules! placement_methods {
    () => {
        /// The same shape with another orientation.
        #[must_use]
        #[inline]
        pub fn oriented(&self, orientation: Orientation) -> Self {
            self.used(self.location.clone(), orientation)
        }

        /// The same shape, oriented forward.
        #[must_use]
        #[inline]
        pub fn forward(&self) -> Self {
            self.oriented(Orientation::Forward)
        }

        /// The same shape with forward and reversed swapped.
        #[must_use]
        #[inline]
        pub fn reversed(&self) -> Self {
            self.oriented(self.orientation.reversed())
        }

        /// The same shape with forward and reversed swapped, and internal and external too.
        #[must_use]
        pub fn complemented(&self) -> Self {
            self.oriented(self.orientation.complemented())
        }

        /// The same TShape at `location` instead of its own.
        #[must_use]
        #[inline]
        pub fn located(&self, location: &Location) -> Self {
            self.used(location.clone(), self.orientation)
        }

        /// The same TShape, moved from where it is by `by`.
        #[must_use]
        #[inline]
        pub fn moved(&self, by: &Location) -> Self {
            self.used(by * &self.location, self.orientation)
        }

        #[inline]
        fn used(&self, location: Location, orientation: Orientation) -> Self {
            <Self as $crate::topo::handles::Wrapper>::wrap(self.with(location, orientation))
        }
    };
}
pub(super) use placement_methods;

impl Wrapper for Shape {
    const KIND: Option<Kind> = None;

    #[inline]
    fn wrap(shape: Shape) -> Self {
        shape
    }
}

impl Handle for Shape {}
impl<Child: Handle> Holds<Child> for Shape {}

impl AsRef<Shape> for Shape {
    #[inline]
    fn as_ref(&self) -> &Shape {
        self
    }
}

macro_rules! typed_handles {
    ($($name:ident => [$($child:ident),*],)*) => {$(
        #[doc = concat!("A [`Shape`] that is known to be of [`Kind::", stringify!($name), "`]. It dereferences to that shape.")]
        #[derive(Clone, PartialEq, Eq, Hash)]
        pub struct $name(Shape);

        impl $name {
            placement_methods!();
        }

        impl Wrapper for $name {
            const KIND: Option<Kind> = Some(Kind::$name);

            #[inline]
            fn wrap(shape: Shape) -> Self {
                Self(shape)
            }
        }

        impl Handle for $name {}
        impl Holds<Shape> for $name {}
        $(impl Holds<$child> for $name {})*

        impl Deref for $name {
            type Target = Shape;

            #[inline]
            fn deref(&self) -> &Shape {
                &self.0
            }
        }

        impl AsRef<Shape> for $name {
            #[inline]
            fn as_ref(&self) -> &Shape {
                &self.0
            }
        }

        impl From<$name> for Shape {
            #[inline]
            fn from(handle: $name) -> Shape {
                handle.0
            }
        }

        impl TryFrom<Shape> for $name {
            type Error = Error;

            fn try_from(shape: Shape) -> Result<Self, Error> {
                shape.cast()
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                fmt::Display::fmt(&self.0, f)
            }
        }

        impl fmt::Debug for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                fmt::Debug::fmt(&self.0, f)
            }
        }
    )*};
}
with_child_table!(typed_handles);
