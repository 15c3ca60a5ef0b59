//! Closing openings with new faces.

mod fill;
mod patch;
mod rim;

use std::fmt;

use rustc_hash::FxHashMap;

use super::assemble::{LooseFaces, Origin, assemble, image_of, sheets};
use super::transform::flatten_around;
use super::{Edited, Result};
use crate::algo::{Incidence, LeastTolerances};
use crate::make;
use crate::measure;
use crate::topo::{
    Data, Edge, Face, Flags, History, Inventory, Kind, Model, Shape, Substitutions, TShape, Wire,
};
use rim::Rim;

/// Why [`cap`] left an opening.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Obstacle {
    /// No plane holds its edges within their tolerances.
    NotPlanar,
    /// Its edges enclose nothing: they form no loop, lie on a line, or lack curves.
    NoArea,
    /// A face that lies in its plane covers part of it.
    Covered,
    /// Its edges cross or touch each other away from their ends.
    Crossing,
}

impl fmt::Display for Obstacle {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::NotPlanar => "is not planar",
            Self::NoArea => "encloses no area",
            Self::Covered => "is partly covered by a face in its plane",
            Self::Crossing => "crosses itself",
        })
    }
}

/// An opening that [`cap`] could not close.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Opening {
    edges: Vec<Edge>,
    obstacle: Obstacle,
}

impl Opening {
    /// The edges around it, head to tail, as they are in the input.
    pub fn edges(&self) -> &[Edge] {
        &self.edges
    }

    /// Why it stayed open.
    pub fn obstacle(&self) -> Obstacle {
        self.obstacle
    }
}

/// What [`cap`] made, and what it left open. It converts into an [`Edited`].
#[derive(Clone, Debug)]
#[must_use = "an edit leaves its input as it was and returns the new shape"]
pub struct Capped {
    edited: Edited,
    openings: Vec<Opening>,
}

impl Capped {
    /// The result.
    pub fn shape(&self) -> &Shape {
        &self.edited.shape
    }

    /// Leads from the input's sub-shapes to the result's.
    pub fn history(&self) -> &History {
        &self.edited.history
    }

    /// The result alone.
    pub fn into_shape(self) -> Shape {
        self.edited.shape
    }

    /// The openings that are left. The outline of a planar face is none.
    pub fn openings(&self) -> &[Opening] {
        &self.openings
    }
}

/// The result and its history, without the report.
impl From<Capped> for Edited {
    fn from(capped: Capped) -> Self {
        capped.edited
    }
}

/// Closes every planar opening with a new face, which the history lists as created.
///
/// Loops that lie inside one another in a plane make one face with holes, which joins the shells that they belong to.
/// Closed shells become outward solids, and nested ones cavities. Solids that are closed already stay as they are.
/// If a location scales an opening, its body is [flattened](super::flatten) first.
///
/// ```
/// use brepwright::{edit, make, topo::{Kind, Model}};
///
/// let mut model = Model::new();
/// let can = make::cylinder(&mut model, 10.0, 20.0)?;
/// let wall = model.face(&can, 1)?;
///
/// let capped = edit::cap(&mut model, &wall)?;
/// assert_eq!(capped.shape().kind(), Kind::Solid);
/// assert!(capped.openings().is_empty());
/// # Ok::<(), brepwright::Error>(())
/// ```
///
/// # Errors
/// If a face beside an opening cannot be measured, as when an edge lacks its pcurve; a dead handle. An opening that
/// cannot be closed is no error: see [`Capped::openings`].
pub fn cap(model: &mut Model, shape: &Shape) -> Result<Capped> {
    let mut loose = LooseFaces::of(model, shape, true, |_| Ok(true))?;
    let (rims, mut openings) = find_rims(model, &loose)?;
    let caps = rim::caps(model, rims, &mut openings)?;
    // OpenCASCADE projects a scaled curve onto a plane with its unscaled range.
    let mut scaled = Vec::new();
    for edge in caps.iter().flatten().flat_map(|rim| &rim.edges) {
        if model.curve(edge)?.is_some_and(|curve| curve.location().scale().is_some()) {
            scaled.push(edge.clone().into());
        }
    }
    if !scaled.is_empty() {
        let flat = flatten_around(model, shape, &scaled)?;
        return cap_after(model, shape, &flat);
    }
    let mut inventory = Inventory::of(model, shape)?;
    let (widened, images) = model.rebuild(&mut inventory, widening(model, &caps)?)?;
    loose.follow(&images)?;
    for rims in &caps {
        let mut wires: Vec<Wire> = Vec::new();
        for rim in rims {
            let edges = rim.edges.iter().map(|edge| image_of(&images, edge));
            wires.push(model.group(Kind::Wire, edges)?.cast()?);
        }
        loose.faces.push(make::face_in_plane(model, rims[0].frame, &wires)?);
        loose.origins.push(Origin { shell: None, ..loose.origins[rims[0].face] });
    }
    let incidence = Incidence::of(model, &loose.faces)?;
    let assembled = assemble(model, &widened, &loose, &incidence, images)?;
    Ok(Capped { edited: Edited::new(model, inventory, assembled)?, openings })
}

/// How [`cap_with`] treats openings.
#[derive(Clone, Debug, Default)]
pub struct CapOptions {
    fill: bool,
}

impl CapOptions {
    /// Also closes openings that are not planar: on a neighbour's surface where the whole rim lies on one and bounds a
    /// part of it, and otherwise with a smooth B-spline patch that bends as little as it can. The rim's tolerances grow
    /// to its measured distance from the patch, which is at most a thousandth of its size. A rim across which the
    /// patch would fold stays open.
    #[must_use]
    pub fn fill(self, fill: bool) -> Self {
        Self { fill }
    }
}

/// As [`cap`], with options.
///
/// # Errors
/// As [`cap`].
#[doc(alias = "BRepOffsetAPI_MakeFilling", alias = "BRepFill_Filling")]
pub fn cap_with(model: &mut Model, shape: &Shape, options: &CapOptions) -> Result<Capped> {
    if !options.fill {
        return cap(model, shape);
    }
    let loose = LooseFaces::of(model, shape, true, |_| Ok(true))?;
    let (_, openings) = find_rims(model, &loose)?;
    let warped = openings.iter().filter(|opening| opening.obstacle == Obstacle::NotPlanar);
    match fill::filled(model, shape, &loose.faces, &Vec::from_iter(warped.map(Opening::edges)))? {
        Some(filled) => cap_after(model, shape, &filled),
        None => cap(model, shape),
    }
}

/// Caps what an `earlier` edit has made of `shape`, and reports in the terms of `shape`.
fn cap_after(model: &mut Model, shape: &Shape, earlier: &Edited) -> Result<Capped> {
    let Capped { edited, mut openings } = cap(model, earlier.shape())?;
    let mut sources = FxHashMap::default();
    for old in model.subshapes::<Edge>(shape)?.iter().map(Edge::forward) {
        sources.extend(
            earlier.history.follow(&old).into_iter().map(|new| (new.forward(), old.clone())),
        );
    }
    for edge in openings.iter_mut().flat_map(|opening| &mut opening.edges) {
        *edge = sources
            .get(&edge.forward())
            .map_or(edge.clone(), |old| old.oriented(edge.orientation()));
    }
    Ok(Capped { edited: earlier.then(&edited), openings })
}

/// The free boundaries that lie in a plane, and those that do not.
fn find_rims(model: &mut Model, loose: &LooseFaces) -> Result<(Vec<Rim>, Vec<Opening>)> {
    let incidence = Incidence::of(model, &loose.faces)?;
    let (sheets, sheet_of) = sheets(loose, &incidence);
    let children = sheets.iter().flat_map(|sheet| sheet.faces(loose)).map(Face::into).collect();
    let flags = Flags::initial(Kind::Compound);
    let oriented =
        model.insert_tshape(TShape::from_parts(Kind::Compound, flags, Data::None, children))?;
    let boundaries = measure::free_boundaries(model, &oriented);
    model.discard_tshape(oriented.key());

    let (mut rims, mut openings) = (Vec::new(), Vec::new());
    for boundary in boundaries? {
        match Rim::new(model, &loose.faces, &incidence, &boundary)? {
            Ok(rim) => {
                let is_lone = sheets[sheet_of[rim.face]].members.len() == 1;
                rims.push(Rim { is_lone, ..rim });
            }
            Err(obstacle) => openings.push(Opening { edges: boundary.edges().to_vec(), obstacle }),
        }
    }
    Ok((rims, openings))
}

/// Gives the edges that stray from their cap's plane, and their vertices, the tolerance to reach it.
fn widening(model: &Model, caps: &[Vec<Rim>]) -> Result<Substitutions> {
    let mut needed = LeastTolerances::default();
    for rims in caps {
        for edge in rims.iter().flat_map(|rim| &rim.edges) {
            let reach = make::covering(make::furthest_from_plane(model, edge, &rims[0].frame)?.0);
            if reach > model.tolerance(edge)? {
                needed.require(model, edge, reach)?;
            }
        }
    }
    let mut substitutions = Substitutions::default();
    needed.raise(model, &mut substitutions);
    Ok(substitutions)
}
