//! The records of surfaces.

use glam::DVec3;

use super::space::{Space, read_framed, write_framed};
use super::spline::{self, KnotCounts, Poles};
use super::{Built, Nesting, Record};
use crate::brep::Section;
use crate::brep::sink::Sink;
use crate::brep::source::{Parsed, Source};
use crate::geom::{Curve, Surface};

impl Record for Surface {
    const SECTION: Section = Section::Surfaces;

    fn read(source: &mut impl Source, nesting: Nesting) -> Parsed<Built<Self>> {
        Ok(match source.code_in(1..=11, "a surface's kind, 1 to 11")? {
            1 => DVec3::read_frame(source)?.map(Self::plane),
            2 => {
                read_framed::<DVec3, _, _>(source, |frame, [radius]| Self::cylinder(frame, radius))?
            }
            3 => read_framed::<DVec3, _, _>(source, |frame, [radius, angle]| {
                Self::cone(frame, radius, angle)
            })?,
            4 => read_framed::<DVec3, _, _>(source, |frame, [radius]| Self::sphere(frame, radius))?,
            5 => read_framed::<DVec3, _, _>(source, |frame, [major, minor]| {
                Self::torus(frame, major, minor)
            })?,
            6 => {
                let direction = DVec3::read(source)?;
                Curve::read(source, nesting)?.and_then(|curve| Self::extrusion(curve, direction))
            }
            7 => {
                let (origin, axis) = (DVec3::read(source)?, DVec3::read(source)?);
                Curve::read(source, nesting)?
                    .and_then(|curve| Self::revolution(curve, origin, axis))
            }
            8 => read_bezier(source)?,
            9 => read_bspline(source)?,
            10 => {
                let [u1, u2, v1, v2] = source.reals()?;
                nesting.basis(source)?.and_then(|basis| Self::trimmed(basis, (u1, u2), (v1, v2)))
            }
            _ => {
                let distance = source.real()?;
                nesting.basis(source)?.and_then(|basis| Self::offset(basis, distance))
            }
        })
    }

    fn write(&self, sink: &mut impl Sink) {
        let framed = write_framed::<DVec3>;
        match self {
            Self::Plane(plane) => framed(sink, 1, plane.frame(), &[]),
            Self::Cylinder(cylinder) => framed(sink, 2, cylinder.frame(), &[cylinder.radius()]),
            Self::Cone(cone) => framed(sink, 3, cone.frame(), &[cone.radius(), cone.half_angle()]),
            Self::Sphere(sphere) => framed(sink, 4, sphere.frame(), &[sphere.radius()]),
            Self::Torus(torus) => {
                framed(sink, 5, torus.frame(), &[torus.radius(), torus.minor_radius()])
            }
            Self::Extrusion(swept) => {
                write_around(sink, 6, &swept.stored_direction().to_array(), swept.curve())
            }
            Self::Revolution(swept) => {
                let axis = [swept.origin().to_array(), swept.stored_axis().to_array()];
                write_around(sink, 7, axis.as_flattened(), swept.curve());
            }
            Self::Bezier(bezier) => {
                let patch = bezier.spline();
                sink.code(8);
                patch.rational_flags().into_iter().for_each(|flag| sink.flag(flag));
                spline::write_bezier(
                    sink,
                    [patch.u_knots(), patch.v_knots()],
                    patch.poles(),
                    patch.weights(),
                );
            }
            Self::BSpline(patch) => {
                sink.code(9);
                patch.rational_flags().into_iter().for_each(|flag| sink.flag(flag));
                spline::write_bspline(
                    sink,
                    [patch.u_knots(), patch.v_knots()],
                    patch.poles(),
                    patch.weights(),
                );
            }
            Self::Trimmed(trimmed) => {
                let [u, v] = trimmed.stored_ranges();
                write_around(sink, 10, &[u.first, u.last, v.first, v.last], trimmed.stored_basis());
            }
            Self::Offset(offset) => {
                write_around(sink, 11, &[offset.stored_distance()], offset.stored_basis())
            }
        }
    }

    fn size(&self) -> usize {
        14 + self.spline().map_or(0, |spline| 4 * spline.poles().len())
    }
}

fn read_bezier(source: &mut impl Source) -> Parsed<Built<Surface>> {
    let rational = [source.flag()?, source.flag()?];
    let (u, v) = (source.degree()?, source.degree()?);
    let Poles { points, weights } =
        Poles::read(source, (u + 1).saturating_mul(v + 1), rational.contains(&true))?;
    Ok(Surface::bezier(u, v, points, weights).map(|surface| surface.with_rational_flags(rational)))
}

fn read_bspline(source: &mut impl Source) -> Parsed<Built<Surface>> {
    let rational = [source.flag()?, source.flag()?];
    let [u, v] = KnotCounts::read(source)?;
    let Poles { points, weights } =
        Poles::read(source, u.poles.saturating_mul(v.poles), rational.contains(&true))?;
    let (u, v) = (u.read_knots(source)?, v.read_knots(source)?);
    Ok(u.and_then(|u| Ok(Surface::bspline(u, v?, points, weights)?.with_rational_flags(rational))))
}

/// Writes a record that ends in another.
fn write_around(sink: &mut impl Sink, kind: u8, fields: &[f64], inner: &impl Record) {
    sink.code(kind);
    sink.reals(fields);
    sink.end_line();
    inner.write(sink);
}
