//! Surfaces, and the curves in their (u,v) planes.

use std::f64::consts::TAU;

use glam::{DVec2, dvec2};

use super::curve::{UNKNOWN, UNSPECIFIED, knot_lists};
use crate::geom::net::{Net, transposed, weighted};
use crate::geom::{
    BSplineSurface, CONFUSION, Curve, Curve2d, Error, Frame, Interval, Knots, Surface,
};
use crate::step::part21::{Argument, Reference, Sink};

/// A surface as it was written.
#[derive(Clone, Copy)]
pub(super) struct WrittenSurface {
    pub entity: Reference,
    /// The model's (u,v), times `scale` and plus `shift`, is the entity's.
    scale: DVec2,
    shift: DVec2,
}

impl WrittenSurface {
    fn same(entity: Reference) -> Self {
        Self { entity, scale: DVec2::ONE, shift: DVec2::ZERO }
    }

    /// Whether its normal is opposite to that of the model's surface.
    pub fn is_turned_over(self) -> bool {
        self.scale.x * self.scale.y < 0.0
    }

    fn parameters(self, uv: DVec2) -> DVec2 {
        uv * self.scale + self.shift
    }
}

impl Sink {
    /// A surface that covers these ranges of u and v.
    pub(super) fn surface(
        &mut self,
        surface: &Surface,
        ranges: [Interval; 2],
    ) -> Result<WrittenSurface, Error> {
        let domains = [surface.u_domain(), surface.v_domain()];
        Ok(match surface.untrimmed() {
            Surface::Plane(plane) => {
                let frame = plane.frame();
                let placement =
                    self.placement(frame.origin(), frame.x().cross(frame.y()), frame.x());
                WrittenSurface::same(self.add("PLANE", ("", placement)))
            }
            Surface::Cylinder(elementary) => {
                self.round("CYLINDRICAL_SURFACE", elementary.frame(), &(elementary.radius(),), 1.0)
            }
            Surface::Sphere(elementary) => {
                self.round("SPHERICAL_SURFACE", elementary.frame(), &(elementary.radius(),), 1.0)
            }
            Surface::Cone(cone) => {
                // The standard's cone opens along its axis, and ends at its apex.
                let (frame, angle) = (cone.frame(), cone.half_angle());
                let rise = libm::cos(angle) * angle.signum();
                if cone.radius() + ranges[1].at(0.5) * libm::sin(angle) >= 0.0 {
                    return Ok(self.round(
                        "CONICAL_SURFACE",
                        frame,
                        &(cone.radius(), angle.abs()),
                        rise,
                    ));
                }
                let apex = -cone.radius() / libm::sin(angle);
                let origin = frame.origin() + frame.z() * (apex * libm::cos(angle));
                let beyond = Frame::from_axes(origin, -frame.x(), -frame.y(), frame.z())?;
                let written = self.round("CONICAL_SURFACE", &beyond, &(0.0, angle.abs()), -rise);
                WrittenSurface { shift: written.shift + dvec2(0.0, apex * rise), ..written }
            }
            Surface::Torus(torus) if torus.minor_radius() < torus.radius() => self.round(
                "TOROIDAL_SURFACE",
                torus.frame(),
                &(torus.radius(), torus.minor_radius()),
                1.0,
            ),
            // Systems disagree on the two parts of a torus that reaches its axis, but not on a turned arc.
            Surface::Torus(torus) => {
                let [x, y, z] = torus.frame().axes();
                let (origin, axis) = (torus.frame().origin(), x.cross(y));
                let tube = Frame::from_z_and_x(origin + x * torus.radius(), x.cross(z), x)?;
                let turned =
                    Surface::revolution(Curve::circle(tube, torus.minor_radius())?, origin, axis)?;
                self.surface(&turned, ranges)?
            }
            Surface::Extrusion(swept) => {
                let (curve, scale) = self.swept_curve(swept.curve(), ranges[0])?;
                let vector = self.vector(swept.direction());
                let entity = self.add("SURFACE_OF_LINEAR_EXTRUSION", ("", curve, vector));
                WrittenSurface { scale: dvec2(scale, 1.0), ..WrittenSurface::same(entity) }
            }
            Surface::Revolution(swept) => {
                let (curve, scale) = self.swept_curve(swept.curve(), ranges[1])?;
                let axis = ("", self.point(swept.origin()), self.direction(swept.axis()));
                let axis = self.add("AXIS1_PLACEMENT", axis);
                let entity = self.add("SURFACE_OF_REVOLUTION", ("", curve, axis));
                WrittenSurface { scale: dvec2(1.0, scale), ..WrittenSurface::same(entity) }
            }
            Surface::Offset(offset) => {
                let basis = self.surface(offset.basis(), ranges)?;
                let distance =
                    if basis.is_turned_over() { -offset.distance() } else { offset.distance() };
                WrittenSurface {
                    entity: self.add("OFFSET_SURFACE", ("", basis.entity, distance, UNKNOWN)),
                    ..basis
                }
            }
            Surface::Bezier(bezier) => self.spline_surface(bezier.spline(), ranges, domains)?,
            Surface::BSpline(spline) => self.spline_surface(spline, ranges, domains)?,
            Surface::Trimmed(trimmed) => self.surface(trimmed.basis(), ranges)?,
        })
    }

    /// A surface about the Z axis of a frame, whose v is `rise` times the model's. Placements are right-handed, so u
    /// may have to run the other way.
    fn round(
        &mut self,
        kind: &str,
        frame: &Frame,
        sizes: &dyn Argument,
        rise: f64,
    ) -> WrittenSurface {
        let placement = self.placement(frame.origin(), frame.z() * rise.signum(), frame.x());
        let entity = self.add_inheriting(kind, [&("", placement), sizes]);
        let (turn, start) =
            if frame.is_right_handed() == (rise > 0.0) { (1.0, 0.0) } else { (-1.0, TAU) };
        WrittenSurface { entity, scale: dvec2(turn, rise), shift: dvec2(start, 0.0) }
    }

    fn swept_curve(&mut self, curve: &Curve, range: Interval) -> Result<(Reference, f64), Error> {
        let whole = curve.untrimmed();
        let is_open_spline = whole.spline().is_some() && whole.period().is_none();
        self.curve(
            whole,
            if is_open_spline {
                whole.domain()
            } else {
                covered(range, whole.domain(), whole.period())
            },
        )
    }

    /// STEP has no periodic form, so a periodic direction is cut open around the face's `ranges`. Another is cut to
    /// its trim, so that no reader finds an edge on the part outside.
    fn spline_surface(
        &mut self,
        spline: &BSplineSurface,
        ranges: [Interval; 2],
        trims: [Interval; 2],
    ) -> Result<WrittenSurface, Error> {
        let row_length = spline.v_knots().pole_count();
        let poles = Vec::from_iter(weighted(spline.poles(), spline.weights()));
        let rows = poles.chunks(row_length).map(Vec::from).collect();
        let (v_knots, rows) = clamped(spline.v_knots(), rows, ranges[1], trims[1])?;
        let (u_knots, columns) = clamped(spline.u_knots(), transposed(&rows), ranges[0], trims[0])?;
        let rows = transposed(&columns);

        let poles: Vec<Vec<_>> =
            rows.iter().map(|row| row.iter().map(|pole| self.point(pole.0)).collect()).collect();
        let shape =
            (u_knots.degree(), v_knots.degree(), poles, UNSPECIFIED, UNKNOWN, UNKNOWN, UNKNOWN);
        let [u, v] = [&u_knots, &v_knots].map(knot_lists);
        let knots = (u.0, v.0, u.1, v.1, UNSPECIFIED);
        if spline.weights().is_none() {
            let entity =
                self.add_inheriting("B_SPLINE_SURFACE_WITH_KNOTS", [&("",), &shape, &knots]);
            return Ok(WrittenSurface::same(entity));
        }
        let weights: Vec<Vec<_>> =
            rows.iter().map(|row| row.iter().map(|pole| pole.1).collect()).collect();
        Ok(WrittenSurface::same(self.add_complex(&[
            ("BOUNDED_SURFACE", &()),
            ("B_SPLINE_SURFACE", &shape),
            ("B_SPLINE_SURFACE_WITH_KNOTS", &knots),
            ("GEOMETRIC_REPRESENTATION_ITEM", &()),
            ("RATIONAL_B_SPLINE_SURFACE", &(weights,)),
            ("REPRESENTATION_ITEM", &("",)),
            ("SURFACE", &()),
        ])))
    }

    /// The piece over `range` of a curve on a surface. `context` is the parametric one.
    pub(super) fn pcurve(
        &mut self,
        pcurve: &Curve2d,
        range: Interval,
        surface: WrittenSurface,
        context: Reference,
    ) -> Result<Reference, Error> {
        let curve = match pcurve.untrimmed() {
            Curve2d::Line(line) => {
                self.line(surface.parameters(line.origin()), line.direction() * surface.scale)
            }
            other => self.spline_curve(&other.to_bspline(range, CONFUSION)?.0, |pole| {
                surface.parameters(pole)
            }),
        };
        let definition = self.add("DEFINITIONAL_REPRESENTATION", ("", [curve], context));
        Ok(self.add("PCURVE", ("", surface.entity, definition)))
    }
}

/// What to keep of a domain for a face that covers `range`: that with a margin, or exactly one period if it goes round.
fn covered(range: Interval, domain: Interval, period: Option<f64>) -> Interval {
    /// As a share of the range.
    const MARGIN: f64 = 0.01;
    /// The share of a period that a face may fall short of it, or exceed it by, and still go round just once.
    const SLACK: f64 = 1e-4;
    let widened = |margin: f64| Interval::new(range.first - margin, range.last + margin);
    match period {
        None => {
            let wide = widened(MARGIN * range.length());
            Interval::new(domain.clamp(wide.first), domain.clamp(wide.last))
        }
        Some(period) if (range.length() - period).abs() <= SLACK * period => {
            let whole_periods = ((range.first - domain.first) / period).round() * period;
            let is_aligned = (domain.first + whole_periods - range.first).abs() <= SLACK * period;
            let first = if is_aligned { domain.first + whole_periods } else { range.first };
            Interval::new(first, first + period)
        }
        Some(period) => {
            widened((MARGIN * range.length()).min((period - range.length()) / 4.0).max(0.0))
        }
    }
}

/// The same rows on knots that are not periodic, for a face that covers `range` within a trim.
fn clamped(
    knots: &Knots,
    rows: Net,
    range: Interval,
    trim: Interval,
) -> Result<(Knots, Net), Error> {
    let domain = knots.domain();
    let range = if knots.is_periodic() {
        covered(range, domain, Some(domain.length()))
    } else {
        Interval::new(
            domain.clamp(trim.first.min(range.first)),
            domain.clamp(trim.last.max(range.last)),
        )
    };
    if range == domain && !knots.is_periodic() {
        return Ok((knots.clone(), rows));
    }
    let (mut new_knots, mut new_rows) = (knots.clone(), Vec::with_capacity(rows.len()));
    for row in rows {
        let (poles, weights) = row.into_iter().unzip();
        let (piece, _) =
            Curve::bspline(knots.clone(), poles, Some(weights))?.to_bspline(range, CONFUSION)?;
        new_rows.push(weighted(piece.poles(), piece.weights()).collect());
        new_knots = piece.knots().clone();
    }
    Ok((new_knots, new_rows))
}
