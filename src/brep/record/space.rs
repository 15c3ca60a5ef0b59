//! Points and frames, in the plane and in space.

use glam::{DVec2, DVec3};

use super::Built;
use crate::brep::Section;
use crate::brep::sink::Sink;
use crate::brep::source::{Parsed, Source};
use crate::geom::{Frame, Frame2d, Point};

/// How points and frames of one dimension are stored.
pub(super) trait Space: Point {
    const CURVES: Section;
    /// Whether an offset curve has a reference direction.
    const IS_3D: bool;

    fn read(source: &mut impl Source) -> Parsed<Self>;
    fn write(self, sink: &mut impl Sink);
    fn read_frame(source: &mut impl Source) -> Parsed<Built<Self::Frame>>;
    fn write_frame(frame: &Self::Frame, sink: &mut impl Sink);
}

impl Space for DVec2 {
    const CURVES: Section = Section::Curves2d;
    const IS_3D: bool = false;

    #[inline]
    fn read(source: &mut impl Source) -> Parsed<Self> {
        source.reals().map(Self::from_array)
    }

    #[inline]
    fn write(self, sink: &mut impl Sink) {
        sink.reals(&self.to_array());
    }

    fn read_frame(source: &mut impl Source) -> Parsed<Built<Frame2d>> {
        Ok(Frame2d::from_axes(Self::read(source)?, Self::read(source)?, Self::read(source)?))
    }

    fn write_frame(frame: &Frame2d, sink: &mut impl Sink) {
        let [x, y] = frame.stored_axes();
        [frame.origin(), x, y].into_iter().for_each(|vector| vector.write(sink));
    }
}

impl Space for DVec3 {
    const CURVES: Section = Section::Curves;
    const IS_3D: bool = true;

    #[inline]
    fn read(source: &mut impl Source) -> Parsed<Self> {
        source.reals().map(Self::from_array)
    }

    #[inline]
    fn write(self, sink: &mut impl Sink) {
        sink.reals(&self.to_array());
    }

    fn read_frame(source: &mut impl Source) -> Parsed<Built<Frame>> {
        let (origin, z) = (Self::read(source)?, Self::read(source)?);
        Ok(Frame::from_axes(origin, Self::read(source)?, Self::read(source)?, z))
    }

    fn write_frame(frame: &Frame, sink: &mut impl Sink) {
        let [x, y, z] = frame.stored_axes();
        [frame.origin(), z, x, y].into_iter().for_each(|vector| vector.write(sink));
    }
}

/// Reads a conic or an elementary surface: a frame and `N` sizes.
pub(super) fn read_framed<P: Space, T, const N: usize>(
    source: &mut impl Source,
    build: impl FnOnce(P::Frame, [f64; N]) -> Built<T>,
) -> Parsed<Built<T>> {
    let (frame, sizes) = (P::read_frame(source)?, source.reals()?);
    Ok(frame.and_then(|frame| build(frame, sizes)))
}

pub(super) fn write_framed<P: Space>(
    sink: &mut impl Sink,
    kind: u8,
    frame: &P::Frame,
    sizes: &[f64],
) {
    sink.code(kind);
    P::write_frame(frame, sink);
    sink.reals(sizes);
    sink.end_line();
}
