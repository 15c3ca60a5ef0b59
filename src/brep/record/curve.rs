//! The records of curves in the plane and in space.

use glam::DVec3;

use super::space::{Space, read_framed, write_framed};
use super::spline::{self, KnotCounts, Poles};
use super::{Built, Nesting, Record};
use crate::brep::Section;
use crate::brep::sink::Sink;
use crate::brep::source::{Parsed, Source};
use crate::geom::CurveIn;
use crate::topo::Geometry;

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
