//! The low-level interface: making TShapes and editing them in place.

mod children;
mod clean;
mod edge;
mod face;
mod polygon;
mod vertex;

use std::ops::{Deref, DerefMut};

use super::handles::Wrapper;
use super::{
    CompSolid, Compound, Data, Edge, Error, Face, Flag, Handle, Kind, Model, Result, Shape, Shell,
    Solid, TShape, Wire,
};

/// Makes TShapes and edits them in place, as OpenCASCADE's `BRep_Builder` does. From [`Model::builder`].
///
/// It computes nothing and can build invalid shapes on purpose. An edit of a TShape shows through every shape that
/// holds it. Points and locations are given in the same frame as the shape being edited, and stored relative to it. A
/// failed call changes nothing. The builder dereferences to its model, so every query works on it too.
///
/// A setter takes the geometry that it attaches by value, or by [`Id`](super::Id) to share it. A surface or mesh that
/// only says where something lies is [named](super::ToPlaced) by its key or by its face.
///
/// ```
/// use brepwright::geom::{Curve2d, Frame, Surface};
/// use brepwright::{glam::DVec2, topo::Model};
///
/// let mut model = Model::new();
/// let mut builder = model.builder();
/// let (face, edge) = (builder.make_face(), builder.make_edge());
/// builder.set_surface(&face, Surface::cylinder(Frame::XYZ, 2.0)?, 1e-7)?;
/// builder.set_pcurve(&edge, &face, Curve2d::line(DVec2::ZERO, DVec2::X)?, 1e-7)?;
/// assert!(model.pcurve(&edge, &face)?.is_some());
/// # Ok::<(), brepwright::Error>(())
/// ```
#[doc(alias = "BRep_Builder", alias = "TopoDS_Builder")]
#[derive(Debug)]
pub struct Builder<'m> {
    model: &'m mut Model,
}

macro_rules! empty_shapes {
    ($($(#[$doc:meta])* $method:ident: $handle:ident = $alias:literal,)*) => {$(
        $(#[$doc])*
        #[doc(alias = $alias)]
        #[inline]
        pub fn $method(&mut self) -> $handle {
            $handle::wrap(self.model.insert_unchecked(TShape::new(Kind::$handle)))
        }
    )*};
}

impl<'m> Builder<'m> {
    pub(super) fn new(model: &'m mut Model) -> Self {
        Self { model }
    }

    empty_shapes! {
        /// A new edge without curves or vertices.
        make_edge: Edge = "MakeEdge",
        /// A new, empty wire.
        make_wire: Wire = "MakeWire",
        /// A new face without a surface or wires.
        make_face: Face = "MakeFace",
        /// A new, empty shell.
        make_shell: Shell = "MakeShell",
        /// A new, empty solid.
        make_solid: Solid = "MakeSolid",
        /// A new, empty compsolid.
        make_compsolid: CompSolid = "MakeCompSolid",
        /// A new, empty compound.
        make_compound: Compound = "MakeCompound",
    }

    /// A new, childless TShape with default flags, placed and oriented as `shape` is. A vertex keeps its point, an edge
    /// its three flags and everything but polygons, a face its surface; all three keep their tolerance.
    ///
    /// # Errors
    /// A dead handle.
    #[doc(alias = "EmptyCopied")]
    pub fn empty_copy<T: Handle>(&mut self, shape: &T) -> Result<T> {
        let shape = shape.as_ref();
        let mut data = self.tshape(shape)?.data.clone();
        match &mut data {
            Data::None => {}
            Data::Vertex(vertex) => vertex.reps = Box::default(),
            Data::Edge(edge) => edge.reps.retain(|rep| !rep.is_polygon()),
            Data::Face(face) => (face.natural_restriction, face.triangulation) = (false, None),
        }
        let copy = self.model.insert_unchecked(TShape { data, ..TShape::new(shape.kind) });
        Ok(T::wrap(copy.with(shape.location.clone(), shape.orientation)))
    }

    /// Sets or clears one flag. Setting [`Flag::Modified`] also clears [`Flag::Checked`].
    ///
    /// # Errors
    /// A dead handle.
    #[inline]
    pub fn set_flag(&mut self, shape: &Shape, flag: Flag, on: bool) -> Result<()> {
        let flags = &mut self.model.tshape_mut(shape)?.flags;
        *flags = if flag == Flag::Modified && on { flags.edited() } else { flags.with(flag, on) };
        Ok(())
    }

    /// Raises the tolerance of a vertex or an edge to at least `tolerance`, or overwrites that of a face.
    /// Neighbours are not adjusted.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] for a negative or non-finite tolerance; [`Error::Missing`] for any other kind of
    /// shape; a dead handle.
    #[doc(alias = "UpdateVertex", alias = "UpdateEdge", alias = "UpdateFace")]
    pub fn update_tolerance(&mut self, shape: &Shape, tolerance: f64) -> Result<()> {
        check_tolerance(tolerance)?;
        let tshape = self.model.tshape_mut(shape)?;
        match &mut tshape.data {
            Data::None => {
                return Err(Error::no_tolerance(shape));
            }
            Data::Vertex(vertex) => vertex.tolerance = vertex.tolerance.max(tolerance),
            Data::Edge(edge) => edge.tolerance = edge.tolerance.max(tolerance),
            Data::Face(face) => face.tolerance = tolerance,
        }
        tshape.flags = tshape.flags.edited();
        Ok(())
    }

    /// What could still fail in a setter, which must be known before it stores any geometry.
    #[inline]
    fn check_edit(&self, shape: &Shape, tolerance: f64) -> Result<()> {
        check_tolerance(tolerance)?;
        self.tshape(shape).map(drop)
    }
}

impl Deref for Builder<'_> {
    type Target = Model;

    #[inline]
    fn deref(&self) -> &Model {
        self.model
    }
}

impl DerefMut for Builder<'_> {
    #[inline]
    fn deref_mut(&mut self) -> &mut Model {
        self.model
    }
}

#[inline]
fn check_tolerance(value: f64) -> Result<()> {
    let valid = value >= 0.0 && value.is_finite();
    if valid {
        Ok(())
    } else {
        Err(Error::InvalidArgument {
            argument: "tolerance",
            rule: "finite and not negative",
            value,
        })
    }
}

#[inline]
fn check_finite<const N: usize>(argument: &'static str, values: [f64; N]) -> Result<()> {
    let wrong = values.into_iter().find(|value| !value.is_finite());
    wrong.map_or(Ok(()), |value| Err(Error::InvalidArgument { argument, rule: "finite", value }))
}
