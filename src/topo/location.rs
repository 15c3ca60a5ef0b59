//! Locations: words over datums, with OpenCASCADE's algebra and equality.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::Mul;
use std::sync::Arc;

use glam::DVec3;
use smallvec::SmallVec;

use super::{Error, Result};
use crate::geom::{self, Transform};

type Rows = [[f64; 4]; 3];

/// Where a shape is placed: a product of datums raised to powers.
///
/// A datum is an object that holds one [`Transform`]. Locations are equal when they have the same factors, by datum
/// identity and never by matrix. `a * b` applies `b` first. Clones share their chain, and the identity allocates
/// nothing.
///
/// ```
/// use brepwright::{geom::Transform, glam::DVec3, topo::Location};
///
/// let step = Transform::translation(DVec3::X)?;
/// let (a, b) = (Location::new(step), Location::new(step));
/// assert_ne!(a, b);
/// assert_eq!(&a * &b * b.inverse() * &a, a.pow(2)?);
/// assert_eq!(a.pow(3)?.point(DVec3::ZERO), DVec3::new(3.0, 0.0, 0.0));
/// # Ok::<(), brepwright::Error>(())
/// ```
#[doc(alias = "TopLoc_Location")]
#[derive(Clone, Default)]
pub struct Location(Option<Arc<Link>>);

struct Link {
    transform: Transform,
    word: Word,
}

enum Word {
    /// One datum to the power 1; `stored` is its matrix as read, where that was not a similarity.
    Datum { stored: Option<Box<Rows>> },
    /// `rest · datum^power`, so the head of the chain acts first and a child's location shares its parent's chain.
    Product { datum: Location, power: i32, rest: Location, len: u32, hash: u64 },
}

static IDENTITY: Location = Location::IDENTITY;

impl Location {
    /// By how much the location changes lengths, if it does.
    pub(crate) fn scale(&self) -> Option<f64> {
        /// Matrices written with 15 digits are this far from rigid by rounding alone.
        const RIGID_WITHIN: f64 = 1e-12;
        let scale = if self.is_identity() { 1.0 } else { self.transform().scale().abs() };
        ((scale - 1.0).abs() > RIGID_WITHIN).then_some(scale)
    }

    /// The empty product.
    pub const IDENTITY: Location = Location(None);

    /// The most factors that [`Location::pow`] produces.
    const LONGEST_POWER: usize = 1 << 16;

    /// A new datum. It differs from every other location, even from one with the same matrix.
    #[doc(alias = "TopLoc_Datum3D")]
    pub fn new(transform: Transform) -> Self {
        Self(Some(Arc::new(Link { transform, word: Word::Datum { stored: None } })))
    }

    /// A new datum that acts as OpenCASCADE makes `rows` act, and remembers them as they are.
    pub(crate) fn from_stored_rows(rows: Rows) -> Result<Self, geom::Error> {
        let transform = Transform::normalised(rows)?;
        let bits = |rows: Rows| rows.map(|row| row.map(f64::to_bits));
        let stored = (bits(transform.rows()) != bits(rows)).then(|| Box::new(rows));
        Ok(Self(Some(Arc::new(Link { transform, word: Word::Datum { stored } }))))
    }

    /// The 3×4 matrix of a datum as it was given or read, or `None` for any other location.
    pub fn datum_rows(&self) -> Option<[[f64; 4]; 3]> {
        let link = self.0.as_deref()?;
        match &link.word {
            Word::Datum { stored } => {
                Some(stored.as_deref().copied().unwrap_or_else(|| link.transform.rows()))
            }
            Word::Product { .. } => None,
        }
    }

    /// Whether there are no factors. A datum made from the identity matrix is not the identity.
    #[inline]
    pub fn is_identity(&self) -> bool {
        self.0.is_none()
    }

    /// The product of all the factors' matrices.
    #[doc(alias = "Transformation")]
    #[inline]
    pub fn transform(&self) -> &Transform {
        self.0.as_deref().map_or(&Transform::IDENTITY, |link| &link.transform)
    }

    /// Where this location puts a point.
    #[inline]
    pub fn point(&self, point: DVec3) -> DVec3 {
        self.0.as_deref().map_or(point, |link| link.transform.point(point))
    }

    /// What this location makes of a vector.
    #[inline]
    pub fn vector(&self, vector: DVec3) -> DVec3 {
        self.0.as_deref().map_or(vector, |link| link.transform.vector(vector))
    }

    /// Each datum with its power, starting with the one that acts first.
    pub fn factors(&self) -> impl Iterator<Item = (&Location, i32)> + Clone {
        std::iter::successors(self.split(), |(_, _, rest)| rest.split())
            .map(|(datum, power, _)| (datum, power))
    }

    /// The location that undoes this one.
    #[doc(alias = "Inverted")]
    #[must_use]
    pub fn inverse(&self) -> Location {
        self.factors().fold(Self::IDENTITY, |product, (datum, power)| match power.checked_neg() {
            Some(negated) => product.times(datum, negated),
            None => product.times(datum, i32::MAX).times(datum, 1),
        })
    }

    /// `frame⁻¹ · self`: this location as seen from `frame`.
    #[doc(alias = "Predivided")]
    #[must_use]
    #[inline]
    pub fn relative_to(&self, frame: &Location) -> Location {
        if frame.is_identity() { self.clone() } else { self.relative_to_placed(frame) }
    }

    fn relative_to_placed(&self, frame: &Location) -> Location {
        // Usually `self` was made by appending to `frame`, and cutting that off needs no inverse.
        let extra = self.len().saturating_sub(frame.len());
        let tail =
            (0..extra).fold(self, |chain, _| chain.split().map_or(chain, |(_, _, rest)| rest));
        if tail == frame {
            Self::IDENTITY.times_all(self.factors().take(extra))
        } else {
            frame.inverse() * self
        }
    }

    /// This location applied `exponent` times; a negative exponent applies the inverse.
    ///
    /// # Errors
    /// [`Error::LocationTooLarge`] if the result has more than 65,536 factors, a power beyond 32 bits, or a matrix that
    /// overflows.
    #[doc(alias = "Powered")]
    pub fn pow(&self, exponent: i32) -> Result<Location> {
        let too_large = || Error::LocationTooLarge { exponent };
        let power = match self.split() {
            None => Self::IDENTITY,
            Some((datum, power, rest)) if rest.is_identity() => {
                Self::IDENTITY.times(datum, power.checked_mul(exponent).ok_or_else(too_large)?)
            }
            Some(_) => self.pow_by_squaring(exponent).ok_or_else(too_large)?,
        };
        let scale = power.transform().scale();
        if power.transform().affine().is_finite() && scale != 0.0 {
            Ok(power)
        } else {
            Err(too_large())
        }
    }

    fn pow_by_squaring(&self, exponent: i32) -> Option<Location> {
        let base = if exponent < 0 { self.inverse() } else { self.clone() };
        let count = exponent.unsigned_abs();
        (0..u32::BITS - count.leading_zeros()).rev().try_fold(Self::IDENTITY, |half, bit| {
            let square = &half * &half;
            let product = if count >> bit & 1 == 1 { square * &base } else { square };
            (count == 1 || product.len() <= Self::LONGEST_POWER).then_some(product)
        })
    }

    /// The number of factors.
    #[inline]
    pub(crate) fn len(&self) -> usize {
        match self.0.as_deref().map(|link| &link.word) {
            None => 0,
            Some(Word::Datum { .. }) => 1,
            Some(Word::Product { len, .. }) => *len as usize,
        }
    }

    /// The datum that acts first, its power, and the rest of the chain.
    #[inline]
    fn split(&self) -> Option<(&Location, i32, &Location)> {
        Some(match &self.0.as_deref()?.word {
            Word::Datum { .. } => (self, 1, &IDENTITY),
            Word::Product { datum, power, rest, .. } => (datum, *power, rest),
        })
    }

    #[inline]
    fn address(&self) -> usize {
        self.0.as_ref().map_or(0, |link| Arc::as_ptr(link).addr())
    }

    /// Datums that were made one after another get nearly consecutive hashes, as `Nearby` likes them. So do their
    /// products with one chain.
    #[inline]
    fn word_hash(&self) -> u64 {
        match self.0.as_deref().map(|link| &link.word) {
            Some(Word::Product { hash, .. }) => *hash,

            _ => (self.address() / size_of::<Link>()) as u64,
        }
    }

    fn times_all<'a>(
        self,
        first_acting_first: impl Iterator<Item = (&'a Location, i32)>,
    ) -> Location {
        let factors: SmallVec<[_; 8]> = first_acting_first.collect();
        factors.into_iter().rev().fold(self, |product, (datum, power)| product.times(datum, power))
    }

    /// `self · datum^power`. Powers whose sum overflows stay apart, which keeps the matrix right.
    fn times(self, datum: &Location, power: i32) -> Location {
        let merged = self.split().filter(|(head, ..)| head.address() == datum.address());
        let merged = merged
            .and_then(|(_, last_power, rest)| Some((rest.clone(), last_power.checked_add(power)?)));
        let (rest, power) = merged.unwrap_or((self, power));
        if power == 0 {
            return rest;
        }
        if power == 1 && rest.is_identity() {
            return datum.clone();
        }
        let factor = if power == 1 { *datum.transform() } else { datum.transform().pow(power) };
        let transform = if rest.is_identity() { factor } else { *rest.transform() * factor };
        let mut hasher = rustc_hash::FxHasher::default();
        (rest.word_hash(), power).hash(&mut hasher);
        let hash = hasher.finish().wrapping_add(datum.word_hash());
        let len = u32::try_from(rest.len() + 1).unwrap_or(u32::MAX);
        let word = Word::Product { datum: datum.clone(), power, rest, len, hash };
        Self(Some(Arc::new(Link { transform, word })))
    }

    fn has_same_factors(&self, other: &Location) -> bool {
        let (mut a, mut b) = (self, other);
        while a.address() != b.address() {
            match (a.split(), b.split()) {
                (Some(x), Some(y)) if x.0.address() == y.0.address() && x.1 == y.1 => {
                    (a, b) = (x.2, y.2)
                }
                _ => return false,
            }
        }
        true
    }
}

/// Unlinks in a loop, because dropping a long chain link by link would overflow the stack.
impl Drop for Link {
    fn drop(&mut self) {
        let take_rest = |link: &mut Link| match &mut link.word {
            Word::Product { rest, .. } => rest.0.take(),
            Word::Datum { .. } => None,
        };
        let mut next = take_rest(self);
        while let Some(mut link) = next.and_then(Arc::into_inner) {
            next = take_rest(&mut link);
        }
    }
}

impl PartialEq for Location {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.address() == other.address()
            || (self.word_hash() == other.word_hash() && self.has_same_factors(other))
    }
}

impl Eq for Location {}

impl Hash for Location {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.word_hash());
    }
}

impl Mul<&Location> for &Location {
    type Output = Location;

    #[inline]
    fn mul(self, first: &Location) -> Location {
        match (self.is_identity(), first.is_identity()) {
            (_, true) => self.clone(),
            (true, _) => first.clone(),
            _ => self.clone().times_all(first.factors()),
        }
    }
}

macro_rules! multiply_owned {
    ($($left:ty, $right:ty;)*) => {$(
        impl Mul<$right> for $left {
            type Output = Location;

            #[inline]
            fn mul(self, first: $right) -> Location {
                <&Location as Mul<&Location>>::mul(&self, &first)
            }
        }
    )*};
}
multiply_owned!(Location, Location; Location, &Location; &Location, Location;);

impl fmt::Debug for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_identity() {
            return f.write_str("identity");
        }
        f.debug_list()
            .entries(self.factors().map(|(datum, power)| (datum.transform().rows(), power)))
            .finish()
    }
}
