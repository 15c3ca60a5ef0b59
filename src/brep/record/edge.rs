//! The data of an edge's record.

use glam::DVec2;
use smallvec::SmallVec;

use super::numbering::Numbering;
use super::space::Space;
use super::superseded::without_superseded;
use super::tables::Resolver;
use crate::brep::Problem;
use crate::brep::sink::Sink;
use crate::brep::source::{Fault, Parsed, Source};
use crate::geom::{Curve2d, INFINITE, Interval, is_infinite};
use crate::topo::{EdgeData, EdgeRep, Id};

pub(super) fn read(source: &mut impl Source, resolver: &mut Resolver) -> Parsed<EdgeData> {
    let tolerance = source.real()?;
    let (same_parameter, same_range, degenerated) =
        (source.flag()?, source.flag()?, source.flag()?);
    let mut reps = SmallVec::<[EdgeRep; 6]>::new();
    while let kind @ 1.. = source.code_in(0..=7, "an edge representation's kind, 1 to 7, or 0")? {
        if let Some(rep) = read_rep(kind, source, resolver)? {
            reps.push(rep);
        }
    }
    let reps = without_superseded(&mut reps);
    Ok(EdgeData { tolerance, same_parameter, same_range, degenerated, reps, vacant_range: None })
}

/// Gives `None` for a representation whose geometry is missing.
#[inline]
fn read_rep(
    kind: i32,
    source: &mut impl Source,
    resolver: &mut Resolver,
) -> Parsed<Option<EdgeRep>> {
    Ok(match kind {
        1 => {
            let (curve, range) = (resolver.placed(source)?, read_range(source)?);
            curve.map(|curve| EdgeRep::Curve { curve, range })
        }
        2 => {
            let (on, range) =
                (resolver.id(source)?.zip(resolver.placed(source)?), read_range(source)?);
            let uv_ends = read_uv_ends(source, range)?;
            on.map(|(pcurve, surface)| EdgeRep::Pcurve { pcurve, surface, range, uv_ends })
        }
        3 => {
            let (pcurves, continuity) =
                (resolver.id(source)?.zip(resolver.id(source)?), source.continuity()?);
            let (surface, range) = (resolver.placed(source)?, read_range(source)?);
            let uv_ends = read_uv_ends(source, range)?;
            pcurves.zip(surface).map(|((forward, reversed), surface)| EdgeRep::Seam {
                forward,
                reversed,
                continuity,
                surface,
                range,
                uv_ends,
            })
        }
        4 => {
            let continuity = source.continuity()?;
            let surfaces = resolver.placed(source)?.zip(resolver.placed(source)?);
            surfaces.map(|surfaces| EdgeRep::Continuity { continuity, surfaces: surfaces.into() })
        }
        5 => resolver.placed(source)?.map(|polygon| EdgeRep::Polygon3d { polygon }),
        6 => {
            let on = resolver.id(source)?.zip(resolver.placed(source)?);
            on.map(|(polygon, triangulation)| EdgeRep::PolygonOnTriangulation {
                polygon,
                triangulation,
            })
        }
        _ => {
            let on = resolver.id(source)?.zip(resolver.id(source)?).zip(resolver.placed(source)?);
            on.map(|((forward, reversed), triangulation)| EdgeRep::SeamPolygons {
                forward,
                reversed,
                triangulation,
            })
        }
    })
}

#[inline]
fn read_range(source: &mut impl Source) -> Parsed<Interval> {
    let mut end = || match (source.align(), source.any_real()?) {
        (at, value) if value.is_nan() => Err(Fault::new(at, Problem::NotFinite { value })),
        (_, value) => Ok(if value.is_infinite() { INFINITE.copysign(value) } else { value }),
    };
    Ok(Interval::new(end()?, end()?))
}

#[inline]
fn read_uv_ends(source: &mut impl Source, range: Interval) -> Parsed<Option<Box<[DVec2; 2]>>> {
    if !source.format().holds_uv_ends() {
        return Ok(None);
    }
    if range.is_bounded() {
        return Ok(Some(Box::new([DVec2::read(source)?, DVec2::read(source)?])));
    }
    // Some writers evaluate the pcurve at infinity, and the result means nothing.
    let mut end = || Ok(DVec2::new(source.any_real()?, source.any_real()?));
    Ok(Some(Box::new([end()?, end()?].map(finite_or_zero))))
}

fn finite_or_zero(uv: DVec2) -> DVec2 {
    if uv.is_finite() { uv } else { DVec2::ZERO }
}

pub(super) fn write(edge: &EdgeData, numbering: &Numbering, sink: &mut impl Sink) {
    sink.real(edge.tolerance);
    [edge.same_parameter, edge.same_range, edge.degenerated]
        .into_iter()
        .for_each(|flag| sink.flag(flag));
    sink.end_line();
    for rep in numbering.edge_reps(edge) {
        write_rep(rep, numbering, sink);
        sink.end_line();
    }
    sink.code(0);
    sink.end_line();
}

#[inline]
fn write_rep(rep: &EdgeRep, numbering: &Numbering, sink: &mut impl Sink) {
    match rep {
        EdgeRep::Curve { curve, range } => {
            sink.code(1);
            numbering.write_placed(curve, sink);
            sink.reals(&[range.first, range.last]);
        }
        EdgeRep::Pcurve { pcurve, surface, range, uv_ends } => {
            sink.code(2);
            sink.integer(numbering.id(*pcurve));
            numbering.write_placed(surface, sink);
            write_pcurve_ends(*pcurve, *range, uv_ends.as_deref(), numbering, sink);
        }
        EdgeRep::Seam { forward, reversed, continuity, surface, range, uv_ends } => {
            sink.code(3);
            sink.integer(numbering.id(*forward));
            sink.integer(numbering.id(*reversed));
            sink.continuity(*continuity);
            numbering.write_placed(surface, sink);
            write_pcurve_ends(*reversed, *range, uv_ends.as_deref(), numbering, sink);
        }
        EdgeRep::Continuity { continuity, surfaces } => {
            sink.code(4);
            sink.continuity(*continuity);
            surfaces.iter().for_each(|surface| numbering.write_placed(surface, sink));
        }
        EdgeRep::Polygon3d { polygon } => {
            sink.code(5);
            numbering.write_placed(polygon, sink);
        }
        EdgeRep::PolygonOnTriangulation { polygon, triangulation } => {
            sink.code(6);
            sink.integer(numbering.id(*polygon));
            numbering.write_placed(triangulation, sink);
        }
        EdgeRep::SeamPolygons { forward, reversed, triangulation } => {
            sink.code(7);
            sink.integer(numbering.id(*forward));
            sink.integer(numbering.id(*reversed));
            numbering.write_placed(triangulation, sink);
        }
    }
}

/// Writes the range, and the points at its ends where the format has them.
#[inline]
fn write_pcurve_ends(
    pcurve: Id<Curve2d>,
    range: Interval,
    stored: Option<&[DVec2; 2]>,
    numbering: &Numbering,
    sink: &mut impl Sink,
) {
    let ends = [range.first, range.last];
    sink.reals(&ends);
    if sink.format().holds_uv_ends() {
        let curve = numbering.model().stored(pcurve);
        let point = |t| if is_infinite(t) { DVec2::ZERO } else { finite_or_zero(curve.point(t)) };
        sink.end_line();
        stored
            .copied()
            .unwrap_or_else(|| ends.map(point))
            .into_iter()
            .for_each(|uv| uv.write(sink));
    }
}
