//! Planar faces: finding their plane, and nesting and winding their loops.

mod crossing;
mod cusp;
mod fit;
mod planar_loop;

use std::borrow::Borrow;

use super::limits::covering;
use super::parts::Parts;
use super::unscaled::unscaled;
use super::{Error, Result};
use crate::algo::LeastTolerances;
use crate::geom::{CONFUSION, Frame, Surface};
use crate::topo::{Edge, Face, Inventory, Model, Shape, Substitutions, Vertex, Wire};
pub(crate) use crossing::refuse_crossings;
pub(crate) use cusp::cusps_of_face;
pub(crate) use fit::plane_through;
pub(crate) use fit::{fit_plane, furthest_from_plane};
pub(crate) use planar_loop::{PlanarLoop, nest_loops};

/// The planar face inside a closed wire. Seen from the side that the face's normal points to, the wire runs
/// counter-clockwise.
///
/// The face shares the wire, so faces that are made from shared edges fit together. Only an edge whose tolerance has to
/// grow to reach the plane, or whose vertex's has to grow to hold a cusp, is copied, and a wire under a location that scales: faces from such wires must be sewn.
///
/// # Errors
/// [`Error::NotPlanar`] if the wire strays from a plane by more than its largest tolerance; [`Error::Crossing`] if it
/// crosses or touches itself; if it is open, or an edge has no 3D curve; a dead handle.
#[doc(alias = "BRepBuilderAPI_MakeFace")]
pub fn planar_face(model: &mut Model, outer: &Wire) -> Result<Face> {
    planar_face_with_holes(model, outer, None::<Wire>)
}

/// The [`planar_face`] inside `outer` and outside the `holes`, each of which may be wound either way.
///
/// ```
/// use brepwright::{geom::Frame, make, topo::Model};
///
/// let mut model = Model::new();
/// let rim = make::circle(&mut model, Frame::XYZ, 5.0)?;
/// let bore = make::circle(&mut model, Frame::XYZ, 2.0)?;
/// let washer = make::planar_face_with_holes(&mut model, &rim, [&bore])?;
/// assert_eq!(model.outer_wire(&washer)?, Some(rim));
/// # Ok::<(), brepwright::Error>(())
/// ```
///
/// # Errors
/// As [`planar_face`], for all the wires together, and [`Error::MisplacedHole`].
#[doc(alias = "BRepBuilderAPI_MakeFace::Add")]
pub fn planar_face_with_holes(
    model: &mut Model,
    outer: &Wire,
    holes: impl IntoIterator<Item = impl Borrow<Wire>>,
) -> Result<Face> {
    let outer = unscaled(model, outer)?;
    let holes = holes.into_iter().map(|hole| unscaled(model, hole.borrow()));
    let holes = holes.collect::<Result<Vec<_>>>()?;
    let (face, needs) = face_and_needs(model, &outer, &holes)?;
    widened(model, face, &needs)
}

/// A [`planar_face`] of edges that are still being built, and so may grow in place.
pub(super) fn planar_face_of_new(parts: &mut Parts, outer: &Wire, holes: &[Wire]) -> Result<Face> {
    let (face, needs) = face_and_needs(&mut parts.builder, outer, holes)?;
    needs.edges.iter().try_for_each(|(edge, tolerance)| parts.widen(edge, *tolerance))?;
    for (vertex, tolerance) in &needs.vertices {
        parts.builder.update_tolerance(vertex, *tolerance)?;
    }
    Ok(face)
}

/// As [`planar_face_of_new`], for other modules.
pub(crate) fn planar_face_in_place(model: &mut Model, outer: &Wire) -> Result<Face> {
    planar_face_of_new(&mut Parts::new(model, CONFUSION), outer, &[])
}

/// The larger tolerances that a face needs.
struct Needs {
    /// To reach the plane.
    edges: Vec<(Edge, f64)>,
    /// To hold a cusp.
    vertices: Vec<(Vertex, f64)>,
}

fn face_and_needs(model: &mut Model, outer: &Wire, holes: &[Wire]) -> Result<(Face, Needs)> {
    let wires: Vec<Wire> = std::iter::once(outer).chain(holes).cloned().collect();
    let loops = wires.iter().map(|wire| closed_loop(model, wire)).collect::<Result<Vec<_>>>()?;
    let frame = fit_plane(model, &loops[0])?;
    let edges = strays(model, &loops.concat(), &frame)?;
    let cusps = loops.iter().map(|edges| cusp::cusps(model, edges));
    let vertices = cusps.collect::<Result<Vec<_>, _>>()?.concat();
    let wires = wound(model, &wires, &loops, &frame)?;
    Ok((face_in_plane(model, frame, &wires)?, Needs { edges, vertices }))
}

/// The face of wires that are known to lie in the plane, to be clear of each other and to be wound rightly.
pub(crate) fn face_in_plane(model: &mut Model, frame: Frame, wires: &[Wire]) -> Result<Face> {
    let plane = model.insert(Surface::plane(frame));
    Parts::new(model, CONFUSION).face(plane, wires.iter().cloned())
}

/// The edges of a closed wire, head to tail.
pub(super) fn closed_loop(model: &Model, wire: &Wire) -> Result<Vec<Edge>> {
    let edges = chain(model, wire)?;
    if model.is_closed(wire)? {
        Ok(edges)
    } else {
        Err(Error::unsuitable(wire, "is open, so it bounds no face; add the edge that closes it"))
    }
}

/// The edges of a wire, head to tail.
pub(super) fn chain(model: &Model, wire: &Wire) -> Result<Vec<Edge>> {
    let edges = model.ordered_edges(wire, None)?;
    if edges.is_empty()
        || edges.len() < model.stored_children(wire)?.len()
        || !wire.orientation().is_boundary()
    {
        return Err(Error::unsuitable(
            wire,
            "is empty, or is or holds something internal or external; remake it with `make::wire`",
        ));
    }
    Ok(edges)
}

/// The edges that need a larger tolerance to reach the plane, with that tolerance.
fn strays(model: &Model, edges: &[Edge], frame: &Frame) -> Result<Vec<(Edge, f64)>> {
    let (mut strays, mut tolerance, mut worst) = (Vec::new(), 0.0_f64, (0.0, frame.origin()));
    for edge in edges {
        let (distance, point) = furthest_from_plane(model, edge, frame)?;
        let allowed = model.tolerance(edge)?;
        tolerance = tolerance.max(allowed);
        for vertex in model.explore::<Vertex>(edge)? {
            tolerance = tolerance.max(model.tolerance(&vertex)?);
        }
        if covering(distance) > allowed {
            strays.push((edge.clone(), covering(distance)));
        }
        if distance > worst.0 {
            worst = (distance, point);
        }
    }
    let (distance, point) = worst;
    if distance > tolerance {
        Err(Error::NotPlanar { point, distance, tolerance })
    } else {
        Ok(strays)
    }
}

/// The wires with the first counter-clockwise and the holes clockwise, provided that they bound one face.
fn wound(model: &Model, wires: &[Wire], loops: &[Vec<Edge>], frame: &Frame) -> Result<Vec<Wire>> {
    let rings = loops.iter().map(|edges| PlanarLoop::new(model, edges, frame));
    let rings = rings.collect::<Result<Vec<_>>>()?;
    refuse_crossings(&rings)?;
    if rings.len() > 1 {
        let nests = nest_loops(&rings);
        let held = nests.iter().find(|nest| nest.outer == 0).map_or(&[][..], |nest| &nest.inner);
        if let Some(hole) = (1..wires.len()).find(|hole| held.binary_search(hole).is_err()) {
            let is_inside = rings[0].holds(&rings[hole]);
            if is_inside
                && let Some(around) = (1..wires.len()).find(|&other| rings[other].holds(&rings[0]))
            {
                return Err(misplaced(&wires[around], "around the outer loop"));
            }
            return Err(misplaced(
                &wires[hole],
                if is_inside { "inside another hole" } else { "outside the outer loop" },
            ));
        }
    }
    let turned = |(index, wire): (usize, &Wire)| {
        if (rings[index].area() > 0.0) == (index == 0) { wire.clone() } else { wire.reversed() }
    };
    Ok(wires.iter().enumerate().map(turned).collect())
}

fn misplaced(wire: &Shape, place: &str) -> Error {
    Error::MisplacedHole { shape: wire.clone(), place: place.into() }
}

/// The face with copies of the edges and vertices that need more, and of those edges' vertices.
fn widened(model: &mut Model, face: Face, Needs { edges, vertices }: &Needs) -> Result<Face> {
    if edges.is_empty() && vertices.is_empty() {
        return Ok(face);
    }
    let widest = edges.iter().map(|(_, tolerance)| *tolerance).fold(0.0, f64::max);
    let (mut least, mut substitutions) = (LeastTolerances::default(), Substitutions::default());
    for (edge, tolerance) in edges {
        least.require(model, edge, *tolerance)?;
        model.children(edge)?.try_for_each(|vertex| least.require(model, &vertex, widest))?;
    }
    for (vertex, tolerance) in vertices {
        least.require(model, vertex, *tolerance)?;
    }
    least.raise(model, &mut substitutions);
    Ok(model.rebuild(&mut Inventory::of(model, &face)?, substitutions)?.0.cast()?)
}
