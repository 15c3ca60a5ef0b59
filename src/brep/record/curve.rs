//! The records of curves in the plane and in space.

use glam::{DVec2, DVec3};

use super::spline::{self, KnotCounts, Poles};
use super::{Built, Nesting, Record};
use crate::brep::Section;
use crate::brep::sink::Sink;
use crate::brep::source::{Parsed, Source};
use crate::geom::{CurveIn, Frame, Frame2d, Point};
use crate::topo::Geometry;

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

impl<P: Space> Record for CurveIn<P>
where
    Self: Geometry,
{
    const SECTION: Section = P::CURVES;

    fn read(source: &mut impl Source, nesting: Nesting) -> Parsed<Built<Self>> {
        Ok(match source.code_in(1..=9, "a curve's kind, 1 to 9")? {
            1 => Self::line(P::read(source)?, P::read(source)?),
            2 => read_framed::<P, _, _>(source, |frame, [radius]| Self::circle(frame, radius))?,
            3 => read_framed::<P, _, _>(source, |frame, [a, b]| Self::ellipse(frame, a, b))?,
            4 => read_framed::<P, _, _>(source, |frame, [focal]| Self::parabola(frame, focal))?,
            5 => read_framed::<P, _, _>(source, |frame, [a, b]| Self::hyperbola(frame, a, b))?,
            6 => {
                let (rational, degree) = (source.flag()?, source.degree()?);
                let Poles { points, weights } = Poles::read(source, degree + 1, rational)?;
                Self::bezier(points, weights)
            }
            7 => {
                let rational = source.flag()?;
                let [counts] = KnotCounts::read(source)?;
                let Poles { points, weights } = Poles::read(source, counts.poles, rational)?;
                counts.read_knots(source)?.and_then(|knots| Self::bspline(knots, points, weights))
            }
            8 => {
                let [first, last] = source.reals()?;
                nesting.basis(source)?.and_then(|basis| Self::trimmed(basis, (first, last)))
            }
            _ => {
                let distance = source.real()?;
                let direction = if P::IS_3D { DVec3::read(source)? } else { DVec3::Z };
                nesting
                    .basis(source)?
                    .and_then(|basis| Self::offset_across(basis, distance, direction))
            }
        })
    }

    fn write(&self, sink: &mut impl Sink) {
        match self {
            Self::Line(line) => {
                sink.code(1);
                line.origin().write(sink);
                line.stored_direction().write(sink);
                sink.end_line();
            }
            Self::Circle(circle) => write_framed::<P>(sink, 2, circle.frame(), &[circle.radius()]),
            Self::Ellipse(conic) => {
                write_framed::<P>(
                    sink,
                    3,
                    conic.frame(),
                    &[conic.major_radius(), conic.minor_radius()],
                );
            }
            Self::Parabola(conic) => {
                write_framed::<P>(sink, 4, conic.frame(), &[conic.focal_length()])
            }
            Self::Hyperbola(conic) => {
                write_framed::<P>(
                    sink,
                    5,
                    conic.frame(),
                    &[conic.major_radius(), conic.minor_radius()],
                );
            }
            Self::Bezier(bezier) => {
                let curve = bezier.spline();
                sink.code(6);
                sink.flag(curve.weights().is_some());
                spline::write_bezier(sink, [curve.knots()], curve.poles(), curve.weights());
            }
            Self::BSpline(curve) => {
                sink.code(7);
                sink.flag(curve.weights().is_some());
                spline::write_bspline(sink, [curve.knots()], curve.poles(), curve.weights());
            }
            Self::Trimmed(trimmed) => {
                sink.code(8);
                sink.reals(&[trimmed.stored_range().first, trimmed.stored_range().last]);
                sink.end_line();
                trimmed.stored_basis().write(sink);
            }
            Self::Offset(offset) => {
                sink.code(9);
                sink.real(offset.stored_distance());
                if P::IS_3D {
                    offset.stored_direction().write(sink);
                }
                sink.end_line();
                offset.stored_basis().write(sink);
            }
        }
    }

    fn size(&self) -> usize {
        8 + self.spline().map_or(0, |spline| 4 * spline.poles().len())
    }
}
