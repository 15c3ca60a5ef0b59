//! What lets one body of code serve curves in the plane and curves in space.

use std::fmt::Debug;
use std::ops::{Add, AddAssign, Mul, Neg, Sub, SubAssign};

use glam::{DVec2, DVec3};

use super::error::finite_point;
use super::{Error, Frame, Frame2d, ROUNDING};

/// The points and vectors of a curve: [`DVec2`] or [`DVec3`]. No other type can implement it.
#[expect(private_bounds, reason = "the arithmetic is no part of the public interface")]
pub trait Point: Copy + Debug + PartialEq + Send + Sync + 'static + Coordinates {
    /// What places a conic: [`Frame2d`] or [`Frame`].
    type Frame: Copy + Debug + PartialEq + Send + Sync;
}

impl Point for DVec2 {
    type Frame = Frame2d;
}

impl Point for DVec3 {
    type Frame = Frame;
}

/// What the crate does with a [`Point`].
pub(crate) trait Coordinates:
    Copy
    + Default
    + Add<Output = Self>
    + Sub<Output = Self>
    + Neg<Output = Self>
    + Mul<f64, Output = Self>
    + AddAssign
    + SubAssign
{
    const DIMENSION: usize;

    fn dot(self, other: Self) -> f64;

    #[inline]
    fn length(self) -> f64 {
        self.dot(self).sqrt()
    }

    /// The same point in space; the plane is z = 0.
    fn to_3d(self) -> DVec3;

    /// The coordinates of `point` that this type has room for.
    fn from_3d(point: DVec3) -> Self;

    /// The origin and the X and Y axes of a frame.
    fn frame_axes(frame: &Self::Frame) -> [Self; 3]
    where
        Self: Point;

    /// The frame with this origin and these perpendicular axes.
    fn frame_from(origin: Self, x: Self, y: Self) -> Result<Self::Frame, Error>
    where
        Self: Point;

    /// The frame as a conic understands it: in space, Y is always Z × X.
    fn conic_frame(frame: Self::Frame) -> Self::Frame
    where
        Self: Point;
}

impl Coordinates for DVec2 {
    const DIMENSION: usize = 2;

    #[inline]
    fn dot(self, other: Self) -> f64 {
        DVec2::dot(self, other)
    }

    #[inline]
    fn to_3d(self) -> DVec3 {
        self.extend(0.0)
    }

    #[inline]
    fn from_3d(point: DVec3) -> Self {
        point.truncate()
    }

    #[inline]
    fn frame_axes(frame: &Frame2d) -> [Self; 3] {
        let [x, y] = frame.axes();
        [frame.origin(), x, y]
    }

    fn frame_from(origin: Self, x: Self, y: Self) -> Result<Frame2d, Error> {
        Frame2d::from_axes(origin, x, y)
    }

    fn conic_frame(frame: Frame2d) -> Frame2d {
        frame
    }
}

impl Coordinates for DVec3 {
    const DIMENSION: usize = 3;

    #[inline]
    fn dot(self, other: Self) -> f64 {
        DVec3::dot(self, other)
    }

    #[inline]
    fn to_3d(self) -> DVec3 {
        self
    }

    #[inline]
    fn from_3d(point: DVec3) -> Self {
        point
    }

    #[inline]
    fn frame_axes(frame: &Frame) -> [Self; 3] {
        let [x, y, _] = frame.axes();
        [frame.origin(), x, y]
    }

    fn frame_from(origin: Self, x: Self, y: Self) -> Result<Frame, Error> {
        Frame::from_axes(origin, x, y, x.cross(y))
    }

    fn conic_frame(frame: Frame) -> Frame {
        frame.ignoring_stored_y()
    }
}

#[inline]
pub(super) fn is_unit<P: Point>(vector: P) -> bool {
    (vector.dot(vector) - 1.0).abs() <= ROUNDING
}

/// The unit vector along `vector`, which is returned unchanged if it is one already.
#[inline]
pub(super) fn unit<P: Point>(argument: &'static str, vector: P) -> Result<P, Error> {
    if is_unit(vector) {
        return Ok(vector);
    }
    let vector = finite_point(argument, vector)?.to_3d();
    // Dividing by the largest coordinate first keeps the squares from overflowing.
    let largest = vector.abs().max_element();
    if largest < f64::MIN_POSITIVE {
        return Err(Error::ZeroDirection { argument });
    }
    let scaled = vector / largest;
    Ok(P::from_3d(scaled / scaled.length()))
}

#[inline]
pub(crate) fn distance_to_segment<P: Point>(point: P, from: P, to: P) -> f64 {
    let chord = to - from;
    let along = (point - from).dot(chord) / chord.dot(chord);
    let along = if along > 0.0 { along.min(1.0) } else { 0.0 };
    (point - (from + chord * along)).length()
}

/// A direction as it was given and as it is evaluated.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Direction<P> {
    pub stored: P,
    pub unit: P,
}

impl<P: Point> Direction<P> {
    #[inline]
    pub fn new(argument: &'static str, stored: P) -> Result<Self, Error> {
        Ok(Self { stored, unit: unit(argument, stored)? })
    }
}
