//! Faces on any surface, inside wires in space.

use std::borrow::Borrow;

use glam::DVec3;

use super::limits::{at_least, in_range, require, tolerance_for_points};
use super::parts::Parts;
use super::planar::closed_loop;
use super::unscaled::unscaled;
use super::{Error, Result};
use crate::algo::{Completion, FaceDomain, complete_faces};
use crate::check::{self, Severity};
use crate::geom::{CONFUSION, Surface};
use crate::measure::{self, Containment};
use crate::topo::{Face, Given, IntoPlaced, Inventory, Model, Vertex, Wire};

/// By default, wires may stray from the surface by this many times their largest tolerance.
const SLACK: f64 = 10.0;

/// The share by which one face must be smaller than another to be preferred.
const TIE: f64 = 1e-6;

/// How [`face_on_surface_with`] reads its wires.
#[derive(Clone, Debug, Default)]
pub struct FaceOptions {
    containing: Option<DVec3>,
    tolerance: f64,
}

impl FaceOptions {
    /// Takes the side of the wires that holds the surface's nearest point to this one.
    #[must_use]
    pub fn containing(self, point: DVec3) -> Self {
        Self { containing: Some(point), ..self }
    }

    /// Lets the wires stray this far from the surface; by default, ten times their largest tolerance. An edge's
    /// tolerance grows only to the gap that it has.
    #[must_use]
    pub fn tolerance(self, tolerance: f64) -> Self {
        Self { tolerance, ..self }
    }
}

/// The face on a surface, or on that of another face, that closed wires bound: an outer one and its holes, or two that
/// go round the surface. They may come in any order and run either way. Pcurves, seams and degenerated edges are worked
/// out, and the face holds copies of the edges. It points as the surface does.
///
/// Where the wires leave a choice, as on a sphere or a torus, it is the smaller side. Of two equal sides, it is the one
/// to the left of the first wire.
///
/// ```
/// use brepwright::geom::{Frame, Surface};
/// use brepwright::{glam::DVec3, make, measure, topo::Model};
///
/// let mut model = Model::new();
/// let rim = make::circle(&mut model, Frame::new(3.0 * DVec3::X, DVec3::X)?, 4.0)?;
/// let dome = make::face_on_surface(&mut model, Surface::sphere(Frame::XYZ, 5.0)?, [rim])?;
/// assert!((measure::area(&model, &dome)? - 20.0 * std::f64::consts::PI).abs() < 1e-4);
/// # Ok::<(), brepwright::Error>(())
/// ```
///
/// # Errors
/// [`Error::NoFace`] if the wires leave the surface, cross, or bound no single finite part of it; if there is no wire, or
/// one is open; a dead handle.
#[doc(alias = "BRepBuilderAPI_MakeFace", alias = "ShapeFix_Face")]
pub fn face_on_surface(
    model: &mut Model,
    surface: impl IntoPlaced<Surface>,
    wires: impl IntoIterator<Item = impl Borrow<Wire>>,
) -> Result<Face> {
    face_on_surface_with(model, surface, wires, &FaceOptions::default())
}

/// A [`face_on_surface`] on a chosen side of its wires, or with a wider tolerance.
///
/// # Errors
/// As [`face_on_surface`]; if no side holds the point, or a number is out of range.
pub fn face_on_surface_with(
    model: &mut Model,
    surface: impl IntoPlaced<Surface>,
    wires: impl IntoIterator<Item = impl Borrow<Wire>>,
    options: &FaceOptions,
) -> Result<Face> {
    in_range("tolerance", options.tolerance)?;
    require(options.tolerance >= 0.0, "tolerance", "positive or zero", options.tolerance)?;
    tolerance_for_points("point", options.containing.as_slice())?;
    // On a surface of its own, the face cannot mistake another's pcurves for its own.
    let given = surface.given(model)?;
    let surface = match &given {
        Given::Stored(placed) => given.get(model).transformed(placed.location().transform())?,
        Given::New(surface) => surface.clone(),
    };
    let (mut loops, mut max_tolerance) = (Vec::new(), options.tolerance);
    for wire in wires {
        closed_loop(model, wire.borrow())?;
        let wire = unscaled(model, wire.borrow())?;
        for vertex in model.explore::<Vertex>(&wire)? {
            max_tolerance = max_tolerance.max(SLACK * model.tolerance(&vertex)?);
        }
        loops.push(wire);
    }
    at_least("a face", 1, "one wire", loops.len())?;

    // Completion rewinds whatever it can tell is wrong, so only the first two wires' directions can matter.
    let (mut best, mut refusal) = (None::<(f64, Face)>, None);
    for turned in 0..1 << loops.len().min(2) {
        let turn = |(index, wire): (usize, &Wire)| {
            if turned >> index.min(1) & 1 == 1 { wire.reversed() } else { wire.clone() }
        };
        let wires = loops.iter().enumerate().map(turn).collect();
        match completed(model, &surface, wires, max_tolerance, options.containing)? {
            Ok(face) => {
                let area = measure::area(model, &face)?;
                best = best.filter(|(least, _)| area >= least * (1.0 - TIE)).or(Some((area, face)));
            }
            Err(problem) => refusal = refusal.or(Some(problem)),
        }
    }
    best.map(|(_, face)| face).ok_or_else(|| Error::NoFace { problem: refusal.unwrap_or_default() })
}

/// The valid face, or why there is none.
fn completed(
    model: &mut Model,
    surface: &Surface,
    wires: Vec<Wire>,
    max_tolerance: f64,
    containing: Option<DVec3>,
) -> Result<Result<Face, String>> {
    let id = model.insert(surface.clone());
    let draft = Parts::new(model, CONFUSION).face(id, wires)?;
    let (inventory, completion) =
        (&mut Inventory::of(model, &draft)?, Completion { max_tolerance, several_regions: false });
    let completed = complete_faces(model, inventory, &[draft], &completion)?;
    if let Some(Err(problem)) = completed.outcomes.first() {
        return Ok(Err(problem.to_string()));
    }
    let face: Face = completed.shape.cast()?;
    let report = check::check(model, &face)?;
    if let Some(finding) =
        report.findings().iter().find(|finding| finding.severity() == Severity::Error)
    {
        return Ok(Err(finding.message().into()));
    }
    if let Some(point) = containing
        && let Some(domain) = FaceDomain::new(model, &face)?
        && domain.classify(
            surface.closest(point, surface.u_domain(), surface.v_domain()).parameter(),
            0.0,
        ) == Containment::Outside
    {
        return Ok(Err(format!("it would not hold the point {point}")));
    }
    Ok(Ok(face))
}
